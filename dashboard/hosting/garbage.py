"""Collecting garbage without stopping the class.

Panel has Python search every object whenever a visitor has left, which takes a second with twenty on the
server. So what has survived one search is set aside, until nobody is working or there is twice as much.
"""

import gc
import sys
import time

from dashboard.live import turns

_QUIET = 8  # seconds in which nothing was computed


class Collector:
    def __init__(self) -> None:
        self._blocks, self._is_owed = sys.getallocatedblocks(), False

    def note_departure(self) -> None:
        self._is_owed = True

    def collect(self) -> None:
        """Call it every few seconds."""
        is_quiet = time.monotonic() > turns.last_work() + _QUIET
        is_thorough = (self._is_owed and is_quiet) or sys.getallocatedblocks() > 2 * self._blocks
        if is_thorough:
            gc.unfreeze()
        gc.collect()
        gc.freeze()
        if is_thorough:
            self._blocks, self._is_owed = sys.getallocatedblocks(), False
