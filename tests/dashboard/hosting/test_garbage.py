import gc
import time
import weakref

import pytest

from dashboard.hosting.garbage import Collector
from dashboard.live import turns


class Ring:
    def __init__(self):
        self.itself = self


@pytest.fixture(autouse=True)
def thawed():
    yield
    gc.unfreeze()


@pytest.mark.parametrize(("idle", "departures", "is_freed"), [(60, 0, 0), (0, 1, 0), (60, 1, 1), (0, 30, 1)])
def test_what_a_visitor_leaves_waits_for_a_quiet_moment_but_not_for_ever(
    monkeypatch, idle, departures, is_freed
):
    monkeypatch.setattr(turns, "last_work", lambda: time.monotonic() - idle)
    collector, kept = Collector(), Ring()
    old, young = weakref.ref(kept), weakref.ref(Ring())
    collector.collect()
    assert young() is None
    del kept
    for _ in range(departures):
        collector.note_departure()
    collector.collect()
    assert (old() is None) == is_freed
