"""The Feynman diagrams: the rules of QED, the labels, and the file."""

from collections import Counter
from xml.etree import ElementTree

import pytest

from dashboard.drawing import feynman
from dashboard.model import Choice, styles
from dashboard.model.lists import Listed
from dashboard.ui.introduction import Introduction
from dashboard.views import pages

SVG = "{http://www.w3.org/2000/svg}"
WITHOUT_A_PROCESS = {("validation", "overview")}
TABS = [
    (slug, name)
    for slug, page in pages().items()
    for name in page.tabs
    if (slug, name) not in WITHOUT_A_PROCESS and slug != "paper"
]


def graphs_of(slug, tab=None, **values):
    page = pages()[slug](**values)
    return (page.tabs[tab] if tab else page.open_tab).graphs(page.values())


def labels(graph):
    return [" / ".join(line.particle.label) for line in graph.lines if line.particle.label]


@pytest.mark.parametrize(("slug", "name"), TABS)
def test_every_process_has_diagrams_that_keep_the_rules_and_read_its_own_controls(slug, name):
    page = pages()[slug]()
    tab = page.tabs[name]
    menus = {
        key: page.parameters[key] for key in tab.control_names if isinstance(page.parameters[key], Choice)
    }
    for change in [{}, *({key: value} for key, menu in menus.items() for value in menu.options)]:
        values = page.values(**change)
        graphs = tab.graphs(values)
        assert graphs and set(values.used()) <= set(tab.control_names), change
        for graph in graphs:
            assert graph.vertices
            for vertex in graph.vertices:
                # One photon, and one arrow in and one out. A positron's runs against time.
                met = Counter(
                    "photon" if kind == "photon" else (line.end == vertex) != (kind == "positron")
                    for line in graph.lines
                    if vertex in (line.start, line.end)
                    for kind in [line.particle.kind]
                )
                assert met == {"photon": 1, True: 1, False: 1}, graph.caption


def test_the_u_diagram_is_the_s_diagram_with_its_photons_swapped():
    def vertices_of_photons(graph):
        taken, given = (line for line in graph.lines if line.particle.kind == "photon")
        return taken.end, given.start

    direct, crossed = map(vertices_of_photons, graphs_of("compton"))
    assert direct == crossed[::-1] and direct[0].real < direct[1].real


@pytest.mark.parametrize(
    ("slug", "values", "expected"),
    [
        ("compton", {"spin": 1}, "e⁻, n = 0 / spin −1"),
        ("compton", {"particle": "positron"}, "e⁺, n = 0 / spin +1"),
        ("compton", {"n": 3}, "e⁻, n = 3 / either spin"),
        ("compton", {"n": Listed([3, 1]), "spin": 1}, "e⁻, n = 1, 3 / spin +1"),
        ("compton", {"n": Listed([0, 1, 2]), "spin": 1}, "e⁻, n = 0…2 / spin +1 / (−1 on level 0)"),
        ("compton", {"n": Listed(range(0, 24, 2))}, "e⁻, 12 levels, 0 to 22 / either spin"),
        ("compton", {"mode": "X"}, "γ, X mode"),
        ("resonances", {"n": 2, "line": Listed([1, 3])}, "n″ = 3, 5 / both spins"),
        ("absorption", {"n": 1, "line": 2}, "e⁻, n′ = 3 / either spin"),
        ("synchrotron", {"n": 1}, "e⁻, n′ = 0 / spin −1"),
        ("synchrotron", {"n": 7}, "e⁻, n′ = 0…6 / either spin"),
        ("decay-rates", {"x": "n"}, "e⁻, any n / either spin"),
        ("annihilation", {"n_positron": 2, "spin_positron": -1}, "e⁺, n = 2 / spin −1"),
        ("inverse-compton", {"final": 0}, "e⁻, n′ = 0 / spin −1"),
    ],
)
def test_the_labels_follow_the_controls(slug, values, expected):
    assert expected in labels(graphs_of(slug, **values)[0])


def test_only_what_can_happen_is_drawn():
    def modes(**values):
        graphs = graphs_of("vacuum", "splitting", **values)
        return ["".join(line.particle.mode or "" for line in graph.lines) for graph in graphs]

    assert modes(selection="dispersion") == ["XOO"] and modes(selection="cp", parent="X") == ["XOO", "XXX"]
    assert "Closed" in graphs_of("vacuum", "splitting", parent="O", selection="dispersion")[0].caption
    assert "Emission" not in [graph.caption for graph in graphs_of("decay-rates", "heat-bath", bath_n=0)]


def test_the_file_stands_alone_and_has_double_lines():
    text = feynman.as_file(graphs_of("compton", mode="X"))
    root = ElementTree.fromstring(text.encode())
    assert not [word for word in ("class=", "var(", "href", "currentColor", "<style") if word in text]
    assert "γ, X mode" in ["".join(each.itertext()) for each in root.iter(f"{SVG}text")]
    strokes = Counter(path.get("stroke") for path in root.iter(f"{SVG}path"))
    # In each of two diagrams: three lepton lines of two strokes, and two photons.
    assert strokes == {styles.colour("ink", "light"): 2 * 7, styles.colour("vermilion", "light"): 2}


def test_diagrams_are_drawn_only_while_they_show_and_when_they_change(monkeypatch):
    drawn = []
    monkeypatch.setattr(
        feynman, "on_the_page", lambda graphs, theme: drawn.append((labels(graphs[0])[0], theme))
    )
    page = pages()["compton"]()
    introduction = Introduction(page, page.open_tab)
    introduction.active, toggle = True, introduction.view[1]
    page.update(n=1)
    assert drawn == []
    toggle.value = True
    page.update(b=1, theta=5, spin=1, theme="dark")
    toggle.value = False
    page.update(n=2)
    assert drawn == [
        ("e⁻, n = 1 / either spin", "light"),
        ("e⁻, n = 1 / spin +1", "light"),
        ("e⁻, n = 1 / spin +1", "dark"),
    ]
