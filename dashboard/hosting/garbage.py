"""Collecting garbage without stopping the class.

Panel has Python search every object whenever a visitor has left, which takes a second with twenty on the
server. So what has survived one search is set aside, and searched again when nobody is working.
"""

import gc
import sys
import time

from dashboard.live import turns

_QUIET = 8  # seconds in which nothing was computed
_MOST_DEPARTURES, _MOST_GROWTH = 30, 5  # that wait for a quiet moment; a full class triples the objects


class Collector:
    def __init__(self) -> None:
        self._blocks, self._departures = sys.getallocatedblocks(), 0

    def note_departure(self) -> None:
        self._departures += 1

    def collect(self) -> None:
        """Call it every few seconds."""
        is_owed = self._departures and time.monotonic() > turns.last_work() + _QUIET
        has_grown = sys.getallocatedblocks() > _MOST_GROWTH * self._blocks
        is_thorough = is_owed or has_grown or self._departures >= _MOST_DEPARTURES
        if is_thorough:
            gc.unfreeze()
        gc.collect()
        gc.freeze()
        if is_thorough:
            self._blocks, self._departures = sys.getallocatedblocks(), 0
