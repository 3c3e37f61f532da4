"""Families of curves, on the page and through every export."""

import base64
import gzip
import json
import re

import holoviews as hv
import numpy as np
import pytest

from dashboard import notebook
from dashboard.comparing.comparison import Comparison
from dashboard.comparing.picture import Picture
from dashboard.comparing.waiting import finished_picture
from dashboard.curves import read_curves
from dashboard.drawing.sampled import Window
from dashboard.drawing.sampling import COARSEST
from dashboard.drawing.scene import Look
from dashboard.export.figures import figure_bytes
from dashboard.export.frames import Film
from dashboard.export.numbers import csv_text
from dashboard.export.scripts import script
from dashboard.live.plot import compute
from dashboard.live.sweep import sweepable
from dashboard.model import Number
from dashboard.model.lists import Listed
from dashboard.model.styles import colour
from dashboard.ui.plots import slides
from dashboard.views import pages
from dashboard.views.by_name import page_from
from physics import Electron, Photon, compton
from tests.dashboard.support import by_label, live_powers, roughened


def picture_of(link, view="spectrum"):
    page = page_from(link, {})
    return page, finished_picture(page, view)


def cross_section(b, omega, theta, mode):
    return compton.cross_section(b, Electron(), Photon(omega, np.radians(theta), mode))


def lightness(style, theme):
    return np.dot(list(bytes.fromhex(colour(style.colour, theme)[1:])), [0.21, 0.72, 0.07])


@pytest.fixture(scope="module")
def stacked():
    return picture_of("page=compton&lines=2&theta=80,10,45&b=0.02,0.05")


def test_each_curve_is_the_library_s_at_its_own_values(stacked):
    curves = by_label(stacked[1].sampled.curves)
    assert len(curves) == 3 * 3 * 2
    for b, theta, mode in [(0.02, 10, "O"), (0.05, 45, "X"), (0.05, 80, "O")]:
        curve = curves[f"{mode} mode, θ = {theta}°, b = {b}"]
        assert curve.y == pytest.approx(cross_section(b, curve.x, theta, mode), rel=3e-4)
        line = 2 * b / (1 + np.sqrt(1 + 2 * b * np.sin(np.radians(theta)) ** 2))
        assert curve.x[curve.y.argmax()] == pytest.approx(line, rel=1e-4)


def test_a_colour_is_a_value_and_a_dash_a_mode(stacked):
    scenes = stacked[1].scenes(Look(), 100)
    labels = [key.label for key in scenes[0].keys]
    assert labels[:3] == ["θ = 10°", "θ = 45°", "θ = 80°"] and len(set(labels)) == len(labels) == 7
    for theme in ("light", "dark"):
        assert np.all(np.diff([lightness(key.style, theme) for key in scenes[0].keys[:3]]) > 0)
    styles = {key.label: key.style for key in scenes[0].keys}
    assert len({styles[name].dash for name in ("O mode", "X mode", "Unpolarised")}) == 3
    for curve in stacked[1].sampled.curves:
        kind, angle, _ = curve.series.label.split(", ")
        assert (curve.series.style.dash, curve.series.style.colour) == (
            styles[kind].dash,
            styles[angle].colour,
        )
    alone = picture_of("page=compton&lines=1&theta=10,45&mode=O")[1].sampled.curves
    assert {curve.series.style.dash for curve in alone} == {styles["O mode"].dash}


def test_a_second_list_gives_panels_on_one_axis(stacked):
    scenes = stacked[1].scenes(Look(), 100)
    assert len(scenes) == 2 and scenes[0].x == scenes[1].x
    for scene, heading in zip(scenes, ("b = 0.02", "b = 0.05"), strict=True):
        assert heading in [label.text for label in scene.labels]
        names = {stroke.name for stroke in scene.strokes if "mode" in stroke.name}
        assert len(names) == 6 and all(name.endswith(heading) for name in names)
        # It depends on neither list.
        assert len({stroke.name for stroke in scene.strokes if stroke.name.endswith("Nishina")}) == 1


def test_in_cyclotron_units_each_field_counts_in_its_own():
    _, picture = picture_of("page=compton&lines=1&theta=1&mode=X&b=0.001,0.1&spectrum.unit_x=omega_B")
    scene = picture.scene(Look())
    peaks = [s.x[np.nanargmax(s.y)] for s in scene.strokes if s.name.startswith("X mode")]
    assert peaks == pytest.approx([1, 1], rel=1e-3)


def test_a_family_follows_the_other_controls_and_its_entries_can_be_hidden():
    live, settle = live_powers(b=Listed([1, 2]), x="omega")
    comparison = Comparison(live)
    live.page.update(b=Listed([1, 3]))
    live.options.hidden = ["b=1", "square"]
    settle()
    ((name, curve),) = Picture.of(comparison).visible()
    assert name == "linear, b = 3" and curve.y == pytest.approx(3 * curve.x)
    live.page.update(x="b", omega=2)
    settle()
    assert [c.series.label for c in live.current.sampled.curves] == ["linear", "square"]
    assert "b" not in sweepable(live.page)


def test_a_member_that_is_refused_is_named_and_the_others_are_drawn():
    live, settle = live_powers(b=Listed([200, 2, 3]))
    assert {curve.relations[1] for curve in live.current.sampled.curves} == {"b=2", "b=3"}
    assert live.current.sampled.notes == ["For b = 200: b is too large for this plot"]
    live.page.update(b=Listed([200, 300]))
    settle()
    assert live.failure == "b is too large for this plot"


def test_a_list_that_a_plot_cannot_show_is_named():
    page = page_from("page=compton&lines=1&theta=10,45&b=0.1,0.2&pz=0,1", {})
    for view, why in (("spectrum", "alone. A plot takes two lists"), ("sky", "alone. Only curves")):
        notes = compute(page.views[view], page.values(), Window(), None, COARSEST).sampled.notes
        assert any(why in note for note in notes), notes


def test_a_list_along_x_is_a_list_of_markers_that_are_all_in_view():
    page, picture = picture_of("page=compton&lines=1&mode=X&omega=0.05,1e-6")
    scene = picture.scene(Look(), page.omega)
    markers = [dots.x[0] for dots in scene.dots if dots.style.colour == "amber"]
    assert markers == [0.05, 1e-6] and scene.x.shows(markers).all() and not picture.sampled.members


def test_a_pin_keeps_a_whole_family_and_a_visitor_s_curve_finds_its_member():
    live, settle = live_powers(b=Listed([1, 2]))
    comparison = Comparison(live)
    comparison.pin()
    live.page.update(b=Listed([5, 7]))
    comparison.load("mine", "x,y\n1,7\n2,28\n3,63")
    settle(lambda: comparison.is_settled and comparison.ratios)
    pinned = by_label(comparison.pinned_curves())["square, b = 2 (b = 1, 2)"]
    assert pinned.y == pytest.approx(2 * pinned.x**2)
    assert comparison.ratios[0].against == "square, b = 7"
    assert comparison.ratios[0].curve.y == pytest.approx(1)


def test_the_csv_and_the_script_have_every_member(stacked, tmp_path):
    page, picture = stacked
    (file := tmp_path / "family.csv").write_text(csv_text(picture, page, page.values()), "utf-8")
    read = {curve.name: curve for curve in read_curves(file)}
    made = {"__name__": "test"}
    exec(script(picture, "natural"), made)
    assert set(read) == set(made["curves"]) == {name for name, _ in picture.visible()}
    name = "X mode, θ = 80°, b = 0.05"
    for x, y in ((read[name].x, read[name].y), made["curves"][name]):
        assert y == pytest.approx(cross_section(0.05, x, 80, "X"), rel=3e-4)
    upper, lower = made["draw"]().axes
    assert "b = 0.05" in [text.get_text() for text in lower.texts]
    legend = [text.get_text() for text in upper.get_legend().get_texts()]
    assert sorted(legend) == sorted(key.label for key in picture.keys())  # noqa: SIM118


def test_the_figure_has_the_panels_and_the_legend(stacked):
    svg = figure_bytes(stacked[1], "natural", "svg").decode()
    assert svg.count('id="axes_') == 2
    assert all(f">{text}<" in svg for text in ("θ = 10°", "θ = 80°", "O mode", "b = 0.02", "b = 0.05"))


def test_a_notebook_takes_sequences():
    with pytest.warns(notebook.PlotWarning):
        layout = notebook.plot("compton", lines=1, mode="X", theta=np.array([10, 45]), b=(0.02, 0.05))
    assert isinstance(layout, hv.Layout) and len(layout) == 2
    curve = next(c for c in layout.values()[1].traverse(specs=[hv.Curve]) if "θ = 45°" in c.label)
    x, y = curve.array().T
    assert y == pytest.approx(cross_section(0.05, x, 45, "X"), rel=3e-4)
    assert len(hv.render(layout).children) == 2


def test_the_page_for_slides_has_the_panels(monkeypatch):
    monkeypatch.setattr("dashboard.export.frames._MOST_FRAMES", 3)
    page = page_from("page=compton&lines=1&mode=X&theta=10,45&pz=0,0.1&spectrum.lower=slope", {})
    live, settle = live_powers(page=page, view="spectrum")
    comparison = Comparison(live)
    live.param.trigger("changed")
    settle(lambda: comparison.is_settled)
    stills = Film(comparison, slides.LOOK).shoot(lambda _: None)
    assert [[scene.is_strip for scene in still.scenes] for still in stills] == [[False, True] * 2] * 3
    packed = re.search('application/gzip">([^<]*)', slides.slides_html(stills, 0, "T", "", "light"))[1]
    film = json.loads(gzip.decompress(base64.b64decode(packed)))
    assert len(film["document"]["roots"][0]["attributes"]["children"]) == 4
    assert "θ = 45°" in film["frames"][2]["legend"]


@pytest.mark.parametrize("b", [0.0731, 0.25])
def test_the_page_for_slides_opens_on_the_pages_value_and_names_no_control(monkeypatch, b):
    monkeypatch.setattr("dashboard.export.frames._MOST_FRAMES", 3)
    page = page_from(f"page=compton&lines=1&b={b}&spectrum.x_range=0.01:3", {})
    live, settle = live_powers(page=page, view="spectrum")
    comparison = Comparison(live)
    live.param.trigger("changed")
    settle(lambda: comparison.is_settled)
    film = Film(comparison, slides.LOOK)
    opening = film.shoot(lambda _: None)[film.first]
    assert opening.value == f"b = {b}"
    assert "Raise “Lines shown”" in " ".join(live.current.sampled.notes)
    assert "Cut short" in " ".join(opening.notes) and "Raise" not in " ".join(opening.notes)


@pytest.mark.parametrize("slug", [slug for slug, kind in pages().items() if kind.tabs])
def test_every_number_of_every_tab_takes_a_list(slug):
    kind = pages()[slug]
    for tab in kind.tabs:
        page = roughened(kind(**{"tab": tab} if len(kind.tabs) > 1 else {}))
        if "count" in page.open_tab.control_names:
            page.update(count=100)
        numbers = [name for name in page.open_tab.control_names if isinstance(page.parameters[name], Number)]
        for name in numbers:
            value, number = page.value(name), page.parameters[name]
            other = value + 1 if number.whole else value * 0.99 or 0.01
            page.update(**{name: Listed([value, min(max(other, number.limits[0]), number.limits[1])])})
            assert isinstance(page.disabled(), dict)
            page.update(**{name: value})
        page.update(b=Listed([page.value("b"), 1.1 * page.value("b")]))
        for view in page.open_tab.views if "b" in numbers else ():
            sampled = compute(view, page.values(), Window(), None, COARSEST).sampled
            if sampled.members:
                picture = Picture(sampled, Window(), [], [], [])
                assert len(sampled.members) == 2 and picture.scenes(Look(), 100)[0].keys
                assert len({name for name, _ in picture.visible()}) == len(picture.visible())
