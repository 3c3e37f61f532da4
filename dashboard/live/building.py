"""Long steps on the event loop, such as making a page or a figure: one at a time, with room between them.

When a class arrives, those who are there already then wait for one step, and not for all.
"""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial

from dashboard.live import turns

_GLANCE = 0.002  # seconds

_waiting: list[tuple[float, asyncio.Event]] = []
_served: list[float] = []  # the `since` of the step that is running, or that ran last
_rests: set[asyncio.Task[None]] = set()


class Step(partial):
    """A callback that builds something. A mailbox runs it in a turn of its own."""


@asynccontextmanager
async def turn(since: float) -> AsyncIterator[None]:
    """Whoever has waited `since` the earliest time, by `time.monotonic`, comes first."""
    place, started = (since, asyncio.Event()), time.monotonic()
    try:
        if _served:
            _waiting.append(place)
            await place[1].wait()
        _served[:], started = [since], time.monotonic()
        yield
    finally:
        if place in _waiting:  # cancelled
            _waiting.remove(place)
        else:
            _rests.add(rest := asyncio.create_task(_rest(time.monotonic() - started)))
            rest.add_done_callback(_rests.discard)


async def _rest(seconds: float) -> None:
    """Until the loop and the plots have nothing left to do, but no longer than the step took."""
    end = time.monotonic() + seconds
    while (before := time.monotonic()) < end:
        await asyncio.sleep(_GLANCE)
        is_alone = all(since in _served for since, _ in _waiting) and not turns.is_crowded()
        if time.monotonic() < before + 2 * _GLANCE and (is_alone or turns.is_idle()):
            break
    if _waiting:
        _waiting.sort(key=lambda each: each[0])
        _waiting.pop(0)[1].set()
    else:
        _served.clear()
