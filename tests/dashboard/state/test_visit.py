"""Single journeys over the real pages, and storage that cannot be trusted."""

import copy
import json

import pytest

from dashboard.comparing.sources import Source
from dashboard.model import Lead
from dashboard.model.presets import field_of
from dashboard.model.quantities import CROSS_SECTION, ENERGY
from dashboard.state import files
from dashboard.state.visit import VERSION, Visit


def opened(**query):
    visit = Visit()
    visit.open_link(query)
    return visit


def test_a_field_is_shared_only_once_it_is_chosen_also_if_it_is_the_default():
    visit = opened(page="overview")
    (restored := Visit()).restore(visit.saved())
    for each in (visit, restored):
        each.go_to("opacity")
        assert each.page.value("b") == field_of("Her X-1")
    visit.page.update(b=0.1)
    visit.go_to("escape")
    assert visit.page.value("b") == 0.1


def test_a_lesson_leaves_the_field_and_the_units_alone_and_keeps_its_own():
    visit = opened(page="compton", b="0.07241", units="astro")
    visit.go_to("lessons")
    lesson = visit.page.value("b"), visit.page.value("units")
    visit.go_to("compton")
    assert (visit.page.value("b"), visit.page.value("units")) == (0.07241, "astro") != lesson
    visit.page.update(b=7)
    visit.go_to("lessons")
    assert (visit.page.value("b"), visit.page.value("units")) == lesson and not visit.page.has_strayed


def test_back_keeps_the_units_and_presenting():
    visit = opened(page="compton")
    entry = visit.entry()
    visit.go_to("absorption")
    visit.page.update(units="astro")
    visit.present(True)
    visit.return_to(entry)
    assert (visit.slug, visit.settings.units, visit.is_enlarged) == ("compton", "astro", True)


def test_a_lead_sets_a_zoom_aside_and_keeps_the_pins():
    visit = opened(page="opacity", **{"spectrum.pins": "theta:30", "spectrum.x_range": "0.1:0.2"})
    options = visit.page.plot_options["spectrum"]
    visit.go_to("overview")
    visit.follow(Lead("opacity", {"omega": 0.01}))
    assert options.x_range is None and options.pins[0]["theta"] == 30
    options.take_zoom_back()
    assert options.x_range == (0.1, 0.2)


def test_the_pins_of_a_link_join_those_of_the_tab():
    visit = opened(page="compton", **{"spectrum.pins": "b:1;b:2", "spectrum.names": "pin 1:mine"})
    visit.open_link({"page": "compton", "spectrum.pins": "b:3;b:2", "spectrum.names": "pin 1:theirs"})
    options = visit.page.plot_options["spectrum"]
    assert [pin["b"] for pin in options.pins] == [1, 2, 3]
    assert options.names == {"pin 1": "mine", "pin 3": "theirs"}
    visit.open_link({"page": "compton", "spectrum.pins": ";".join(f"b:{b}" for b in range(4, 10))})
    assert [pin["b"] for pin in options.pins] == [*range(1, 9)] and "1 of the newest" in visit.notes[0]


def test_each_comparison_of_validation_has_its_own_zoom():
    page = opened(page="validation", **{"overlay.x_range": "1:2", "overlay.hidden": "ours"}).page
    first, other = (
        page.comparison,
        next(name for name in page.parameters["comparison"].options if name != page.comparison),
    )
    page.update(comparison=other)
    assert (page.plot_options["overlay"].x_range, page.plot_options["overlay"].hidden) == (None, [])
    page.update(comparison=first)
    assert (page.plot_options["overlay"].x_range, page.plot_options["overlay"].hidden) == ((1, 2), ["ours"])


@pytest.fixture(scope="module")
def saved():
    link = {
        "spectrum.pins": "b:1",
        "spectrum.x_range": "0.1:2",
        "spectrum.names": "X mode:a",
        "spectrum.hidden": "O mode",
    }
    visit = opened(page="compton", theta="10", **link)
    source = Source.of("a.csv", "x,y\n1,2\n2,3", ENERGY, CROSS_SECTION, "natural").choosing(
        "1 y", {"y_column": 1}
    )
    visit.page.plot_options["spectrum"].update(
        sources=[source], caption="C", swept="b", sweep_ends={"b": (1, 2)}
    )
    visit.go_to("decay-rates")
    visit.page.update(n=3)
    return json.loads(json.dumps(visit.saved())), files.packed(source.content)


def paths(data, depth):
    """To every part, but only to the first two of a page's values or of a quantity."""
    keys = list(data) if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else []
    for key in keys if depth else []:
        yield (key,)
        inner = [(key, *rest) for rest in paths(data[key], depth - 1)]
        yield from (
            inner[:2]
            if key in ("values", "x_quantity", "y_quantity", 0) and "digest" not in str(inner)
            else inner
        )


@pytest.mark.parametrize("damage", [None, "?", -5, [[]], {"a": {}}])
def test_damage_to_one_page_leaves_the_others_and_a_state_that_can_be_saved(saved, damage):
    data, content = saved
    for *way, last in paths(data["pages"]["compton"], 9):
        damaged = copy.deepcopy(data)
        part = damaged["pages"]["compton"]
        for key in way:
            part = part[key]
        part[last] = damage
        visit = Visit()
        assert visit.restore(damaged) != bool(visit.notes)
        for source in visit.awaited():
            try:
                visit.settle(source, files.filled(source, content))
            except ValueError as error:
                visit.settle(source, str(error))
        assert (visit.slug, visit.page.n) == ("decay-rates", 3)
        visit.go_to("compton")
        assert json.dumps([visit.saved(), visit.entry()])


@pytest.mark.parametrize(
    ("data", "word"), [(None, "damaged"), ([], "damaged"), ({"version": VERSION + 1}, "later")]
)
def test_what_cannot_be_read_at_all_leaves_the_link(data, word):
    visit = opened(page="compton", b="2")
    assert not visit.restore(data) and word in visit.notes[0] and visit.page.value("b") == 2


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "no longer has it"), ("AAAA", "damaged"), (files.packed(b"1,2"), "damaged")]
)
def test_a_file_that_is_gone_or_changed_is_named(saved, content, cause):
    (visit := Visit()).restore(saved[0])
    (source,) = visit.awaited()
    with pytest.raises(ValueError, match=cause):
        files.filled(source, content)
    visit.settle(source, cause)
    assert not visit.sources() and "“a.csv” was not loaded again" in visit.notes[0]
