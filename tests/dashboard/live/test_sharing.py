"""Visitors who ask for the same plot."""

import threading
from typing import ClassVar

import pytest

import physics
from dashboard.live.plot import LivePlot
from dashboard.live.sharing import BOARD
from dashboard.model import Axis, LinePlot, Number, Page, Series, Tab, X
from dashboard.model.quantities import NUMBER
from tests.dashboard.support import Loop

runs, may_go_on = [], threading.Event()


def ramp(p):
    runs.append(slope := p.slope)
    while not may_go_on.wait(0.01):
        physics.compton.cross_section(1, physics.Electron(), physics.Photon(0.1, 1))  # where it can be ended
    if slope == 13:
        raise ValueError("unlucky")
    return LinePlot("", Axis(NUMBER, (1, 2)), Axis(NUMBER), [Series("y", slope * X + p.offset)])


class Ramp(Page):
    slug, title, order = "ramp", "Ramp", 0
    slope, offset, unread = (Number(1.0, NUMBER, (0, 100), doc="") for _ in range(3))
    tabs: ClassVar = {"only": Tab("Only", ramp, summary="", controls={})}


class Visitor:
    def __init__(self, **values):
        self._loop = Loop()
        self.live = LivePlot(Ramp(**values), "ramp", self._loop.post)
        self.live.active = True

    def settle(self):
        self._loop.run_until(lambda: not self.live.busy)
        return self

    def ends(self):
        (curve,) = self.settle().live.current.sampled.curves
        return curve.x[-1], curve.y[-1]


@pytest.fixture(autouse=True)
def board(monkeypatch):
    monkeypatch.setattr(BOARD, "capacity", 3)
    monkeypatch.setattr(BOARD, "_posted", [])
    monkeypatch.setattr("dashboard.live.previews.PATIENCE", 60)  # a preview would run the view again
    monkeypatch.setattr("dashboard.live.previews._EARLY", 60)
    runs.clear()
    may_go_on.set()


def begun(**values):
    may_go_on.clear()
    first = Visitor(**values)
    while not runs:
        threading.Event().wait(0.01)
    return first


def test_a_class_shares_one_computation_while_it_runs_and_after():
    visitors = [begun(slope=2), *(Visitor(slope=2, unread=each) for each in range(5))]
    may_go_on.set()
    assert [each.ends() for each in visitors] == [(2, 5)] * 6
    assert Visitor(slope=2).ends() == (2, 5)
    assert runs == [2]


def test_a_difference_that_the_view_reads_late_is_not_shared():
    first, second = begun(slope=2), Visitor(slope=2, offset=7)
    threading.Event().wait(0.1)
    may_go_on.set()
    assert (first.ends(), second.ends()) == ((2, 5), (2, 11))


def test_a_zoom_is_ones_own_and_a_shared_plot_still_follows_its_controls():
    first, second = Visitor(slope=2).settle(), Visitor(slope=2).settle()
    second.live.options.update(x_range=(1, 4))
    assert (first.ends(), second.ends()) == ((2, 5), (4, 9))
    second.live.page.update(offset=3)
    assert (first.ends(), second.ends()) == ((2, 5), (4, 11))


def test_the_others_go_on_when_the_first_leaves():
    first, second = begun(slope=2), Visitor(slope=2)
    first.live.active = False
    while len(runs) < 2:
        threading.Event().wait(0.01)
    may_go_on.set()
    assert second.ends() == (2, 5)


def test_everyone_hears_of_a_failure():
    visitors = [begun(slope=13), Visitor(slope=13)]
    may_go_on.set()
    assert [each.settle().live.failure for each in visitors] == ["unlucky"] * 2


def test_only_the_plots_last_asked_for_are_kept():
    for slope in (1, 2, 3, 1, 4, 1, 2):
        assert Visitor(slope=slope).ends() == (2, 2 * slope + 1)
        threading.Event().wait(0.02)  # the result is sent before its computation has ended
    assert runs == [1, 2, 3, 4, 2]
