"""Long steps on the event loop, such as making a page or a figure: one at a time, with room between them.

When a class arrives, those who are there already then wait for one step, and not for all.
"""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial

from dashboard.live import turns

visitors = 0
"""How many this process serves. One who is alone has no use for the pauses."""

_GLANCE = 0.002  # seconds
_REST = 0.5  # of a step's time, at most

_waiting: list[tuple[float, asyncio.Event]] = []
_is_taken = asyncio.Event()
_rests: set[asyncio.Task[None]] = set()


class Step(partial):
    """A callback that builds something. A mailbox runs it in a turn of its own."""


@asynccontextmanager
async def turn(since: float) -> AsyncIterator[None]:
    """Whoever has waited `since` the earliest time, by `time.monotonic`, comes first."""
    place, started = (since, asyncio.Event()), time.monotonic()
    try:
        if _is_taken.is_set():
            _waiting.append(place)
            await place[1].wait()
        _is_taken.set()
        started = time.monotonic()
        yield
    finally:
        if place in _waiting:  # cancelled
            _waiting.remove(place)
        else:
            _rests.add(rest := asyncio.create_task(_rest(_REST * (time.monotonic() - started))))
            rest.add_done_callback(_rests.discard)


async def _rest(seconds: float) -> None:
    """Until the loop and the plots have nothing left to do, or for so many `seconds`."""
    end = time.monotonic() + seconds
    while (before := time.monotonic()) < end:
        await asyncio.sleep(_GLANCE)
        if time.monotonic() < before + 2 * _GLANCE and (turns.is_idle() or visitors < 2):
            break
    if _waiting:
        _waiting.sort(key=lambda each: each[0])
        _waiting.pop(0)[1].set()
    else:
        _is_taken.clear()
