"""The marked value is in view, or a sentence says what to change."""

import numpy as np
import pytest

from dashboard.model import Along, LinePlot, MapPlot, evaluate
from dashboard.model.presets import presets
from dashboard.views import pages
from dashboard.views.shared.marker import BEYOND
from physics import Photon, vacuum
from tests.dashboard.support import by_label, sampled
from tests.dashboard.views.test_every_page import TABS, open_tab

pytestmark = pytest.mark.usefixtures("notes")


def marker_states(page):
    """Each quantity along x, at every preset and at both ends of the marker's slider."""
    names = page.open_tab.control_names
    along = [name for name in names if isinstance(page.parameters[name], Along)]
    fields = [{"b": page.field_of(preset)} for preset in presets()]
    for x in [{name: value} for name in along for value in page.parameters[name].options] or [{}]:
        ends = [{name: end} for name in x.values() for end in page.parameters[name].span]
        yield from (x | state for state in [{}, *fields, *ends])


@pytest.mark.parametrize(("slug", "tab"), TABS)
def test_a_main_plot_holds_its_marker_or_says_what_to_change(slug, tab):
    page = open_tab(slug, tab)
    if "b" not in page.open_tab.control_names:  # Validation has no marker, and is slow to describe
        return
    for state in marker_states(page):
        values = page.values(**state)
        plot = page.open_tab.main(values)
        if not isinstance(plot, LinePlot | MapPlot) or not plot.x.picks:
            continue
        (start, stop), marker = plot.x.span, values.peek(plot.x.picks)
        is_said = any(note.startswith(BEYOND) for note in plot.notes)
        assert (start <= marker <= stop) != is_said, state
        if is_said:  # only where no curve could be drawn
            assert not evaluate(plot.limit.allowed, marker), state


@pytest.mark.parametrize(
    ("slug", "view", "values"),
    [
        ("opacity", "spectrum", {"b": 4.939}),
        ("collisions", "by_level", {"b": 4.939, "process": "coulomb"}),
        ("collisions", "by_level", {"b": 4.939, "pz": 4.5, "levels": 8}),
        ("inverse-compton", "cooling", {"b": 44.4, "gamma": 100}),
        ("compton", "spectrum", {"pz": 1e5, "omega": 1.133e-11}),
    ],
)
def test_the_curves_reach_the_marker(slug, view, values):
    found = sampled(slug, view, **values)
    x = found.curves[0].x
    assert x[0] < pages()[slug](**values).value(found.plot.x.picks) < x[-1]


def test_a_plot_is_computed_again_only_when_the_marker_moves_its_axis():
    page = pages()["compton"]()
    values = page.values()
    page.views["spectrum"](values)
    assert "omega" not in values.used()
    assert values.agrees_with(page.values(omega=0.3))
    assert not values.agrees_with(page.values(omega=1e-6))
    assert not values.agrees_with(page.values(omega=50))


def test_a_limit_leaves_out_only_what_is_past_it():
    found = sampled("vacuum", "index", x="theta", omega=10)
    curve = by_label(found.curves)["O mode"]
    highest = (k := 10 * np.sin(np.radians(curve.x))) * (k - 2) / (2 * 3.036)
    assert np.isnan(curve.y[highest > 7.01]).all() and not np.isnan(curve.y[highest < 6.99]).any()
    assert any(note.startswith("Left blank from θ = 49") for note in found.notes)
    last = curve.x > 170
    b = pages()["vacuum"]().value("b")
    assert curve.y[last] == pytest.approx(vacuum.refractivity(b, Photon(10, np.radians(curve.x[last]), "O")))
    assert {mark.x > 90 for mark in found.landmarks} == {False, True}


@pytest.mark.parametrize(
    ("slug", "view", "omega"), [("pair-creation", "sawtooth", 4), ("compton", "spectrum", 0.9)]
)
def test_both_ends_of_the_angles_are_drawn(slug, view, omega):
    curve = sampled(slug, view, x="theta", omega=omega).curves[0]
    drawn = curve.x[~np.isnan(curve.y)]
    assert (drawn[0], drawn[-1]) == (0, 180) and np.diff(drawn).max() > 10
