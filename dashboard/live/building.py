"""Long steps on the event loop, such as making a page or a figure: one at a time, with room between them.

When a class arrives, those who are there already then wait for one step, and not for all.
"""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from weakref import WeakKeyDictionary

from dashboard.live import turns

visitors = 0
"""How many this process serves. One who is alone has no use for the pauses."""

_GLANCE = 0.002  # seconds
_REST = 0.5  # of a step's time, at most


class Step(partial):
    """A callback that builds something. A mailbox runs it in a turn of its own."""


class _Line:
    """The steps of one event loop."""

    def __init__(self) -> None:
        self.waiting: list[tuple[float, asyncio.Event]] = []
        self.is_taken = False
        self._resting: asyncio.Task[None] | None = None

    def pass_on(self, after: float) -> None:
        self._resting = asyncio.create_task(self._rest(after))

    async def _rest(self, seconds: float) -> None:
        """Until the loop and the plots have nothing left to do, or for so many `seconds`."""
        end = time.monotonic() + seconds
        while (before := time.monotonic()) < end:
            await asyncio.sleep(_GLANCE)
            if time.monotonic() < before + 2 * _GLANCE and (turns.is_idle() or visitors < 2):
                break
        self.is_taken, self._resting = bool(self.waiting), None
        if self.waiting:
            self.waiting.sort(key=lambda each: each[0])
            self.waiting.pop(0)[1].set()


_lines: WeakKeyDictionary[asyncio.AbstractEventLoop, _Line] = WeakKeyDictionary()


@asynccontextmanager
async def turn(since: float) -> AsyncIterator[None]:
    """Whoever has waited `since` the earliest time, by `time.monotonic`, comes first."""
    line = _lines.setdefault(asyncio.get_running_loop(), _Line())
    place, started = (since, asyncio.Event()), time.monotonic()
    try:
        if line.is_taken:
            line.waiting.append(place)
            await place[1].wait()
        line.is_taken, started = True, time.monotonic()
        yield
    finally:
        if place in line.waiting:  # cancelled
            line.waiting.remove(place)
        else:
            line.pass_on(after=_REST * (time.monotonic() - started))
