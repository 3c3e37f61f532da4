"""How many visitors each worker has, and whether there is room for one more."""

import math
import mmap
import os
import time
from collections.abc import Hashable

from tornado.process import task_id

from dashboard.hosting.limits import MOST_WORKERS, VISITORS_A_WORKER, VISITORS_SETTING
from dashboard.live import building

_ON_THEIR_WAY = 15  # seconds from asking for the page until the browser connects


def this_worker() -> int:
    return task_id() or 0


class Seats:
    """Make it before the workers are forked, which then see each other's counts."""

    def __init__(self) -> None:
        self.workers = 1
        self._taken = memoryview(mmap.mmap(-1, 4 * MOST_WORKERS)).cast("i")
        self._until: dict[Hashable, float] = {}

    @property
    def limit(self) -> int:
        return int(os.environ.get(VISITORS_SETTING) or VISITORS_A_WORKER * self.workers)

    def is_full(self) -> bool:
        self.count()
        return sum(self._taken) >= self.limit

    def book(self) -> int:
        """The worker with the fewest visitors. It has one more until it counts them itself."""
        worker = min(range(self.workers), key=lambda each: (self._taken[each], each != this_worker()))
        self._taken[worker] += 1
        return worker

    def take(self, visitor: Hashable) -> None:
        self._until[visitor] = math.inf
        self.count()

    def reserve(self, visitor: Hashable) -> None:
        self._until[visitor] = time.monotonic() + _ON_THEIR_WAY
        self.count()

    def free(self, visitor: Hashable) -> None:
        self._until.pop(visitor, None)
        self.count()

    def count(self) -> None:
        now = time.monotonic()
        self._until = {visitor: until for visitor, until in self._until.items() if until > now}
        self._taken[this_worker()] = building.visitors = len(self._until)


SEATS = Seats()
