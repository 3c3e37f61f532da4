import threading

import pytest

import physics
from dashboard.drawing.sampled import Window
from dashboard.drawing.sampling import COARSEST
from dashboard.live.plot import LivePlot, compute
from dashboard.model import Axis, LinePlot, Series, X
from dashboard.model.links import apply_link
from dashboard.model.quantities import NUMBER
from dashboard.views import pages
from tests.dashboard import support
from tests.dashboard.support import live_powers


def ends(live):
    return tuple(live.result.sampled.curves[0].x[[0, -1]])


def slope(live):
    curve = live.result.sampled.curves[0]
    return curve.y[0] / curve.x[0]


def test_the_last_value_wins():
    live, settle = live_powers()
    for b in (1, 2, 3):
        live.page.update(b=b)
    settle()
    assert slope(live) == pytest.approx(3)


@pytest.mark.parametrize("change", [{"theta": 10}, {"omega": 2}, {"theme": "dark"}])
def test_what_the_view_does_not_read_computes_nothing(change):
    live, settle = live_powers()
    before = live.result
    live.page.update(**change)
    live.options.update(log_y=False, y_range=(0, 1))
    settle()
    assert live.result is before


@pytest.mark.parametrize(("coarse", "expected"), [(COARSEST, 1e-3), (COARSEST - 1, 1e-6), (0, 1e-6)])
def test_only_the_first_picture_has_a_looser_tolerance(coarse, expected):
    def tolerance(p):
        return LinePlot("", Axis(NUMBER, (1, 2)), Axis(NUMBER), [Series("y", p.rtol + 0 * X)])

    page = pages()["compton"]()
    page.update(rtol=1e-6)
    result = compute(tolerance, page.values(), Window(), None, coarse)
    assert result.sampled.curves[0].y == pytest.approx(expected)
    assert result.values.rtol == 1e-6


def test_a_closed_plot_computes_nothing_until_it_opens():
    live, settle = live_powers()
    live.active = False
    live.page.update(b=7)
    settle()
    assert slope(live) == pytest.approx(0.1)
    live.active = True
    settle()
    assert slope(live) == pytest.approx(7)


def test_a_zoom_is_computed_anew_and_survives_a_slider():
    live, settle = live_powers()
    live.options.x_range = (2, 3)
    settle()
    live.page.update(b=4)
    settle()
    assert ends(live) == (2, 3) and live.result.sampled.curves[0].x.size == 200


def test_a_zoom_stays_in_other_units_and_waits_under_another_quantity():
    live, settle = live_powers()
    live.options.update(x_range=(2, 3), log_y=False)
    for change, span in (({"units": "astro"}, (2, 3)), ({"x": "b"}, (1e-4, 300)), ({"x": "omega"}, (2, 3))):
        live.page.update(**change)
        settle()
        assert ends(live) == span and live.window.log_y is (False if span == (2, 3) else None)


def test_the_range_of_a_link_is_for_the_axis_of_that_link():
    live, settle = live_powers()
    live.options.x_range = (5, 6)
    apply_link(live.page, {"powers.x_range": "2:3", "x": "b"})
    settle()
    assert ends(live) == (2, 3)
    live.page.update(x="omega")
    settle()
    assert ends(live) == (5, 6)


def test_letting_the_axes_go_frees_only_the_held_ranges():
    live, settle = live_powers(hold_axes=True)
    live.options.x_range = (2, 3)
    live.options.hold({"x_range": (2, 3), "y_range": (1, 5)})
    assert (live.window.x_range, live.window.y_range) == ((2, 3), (1, 5))
    live.page.update(hold_axes=False)
    settle()
    assert (live.window.x_range, live.window.y_range) == ((2, 3), None)


def test_a_failure_replaces_the_curve_until_the_cause_is_gone():
    live, settle = live_powers()
    live.page.update(b=200)
    settle()
    assert (live.result, live.failure) == (None, "b is too large for this plot")
    live.page.update(b=0.1)
    settle()
    assert live.failure == "" and slope(live) == pytest.approx(0.1)


def endless_plot(reached, go_on):
    """A live plot whose view waits before it reads b, and at b = 3 never ends."""

    def powers(p):
        if p.peek("theta") == 90:
            assert p.x == "omega"
        reached.set()
        go_on.wait(60)
        while p.b == 3:
            physics.synchrotron.rate(1, physics.Electron(1))
        return support.powers(p)

    loop, page = support.Loop(), support.Powers(b=3)
    page.views["powers"] = powers
    return LivePlot(page, "powers", loop.post), loop


@pytest.mark.parametrize("theta", [60, 90], ids=["nothing read yet", "another value read"])
def test_a_change_before_a_job_has_read_that_value_still_ends_the_job(theta):
    reached, go_on = threading.Event(), threading.Event()
    live, loop = endless_plot(reached, go_on)
    live.page.update(theta=theta)
    live.active = True
    try:
        assert reached.wait(60)
        live.page.update(b=2)
        loop.run_until(lambda: True)
        go_on.set()
        turns = iter(range(40))  # of the loop, which the job's progress keeps turning
        loop.run_until(lambda: not live.busy or next(turns, None) is None)
        assert not live.busy and slope(live) == pytest.approx(2)
    finally:
        live.active = False
