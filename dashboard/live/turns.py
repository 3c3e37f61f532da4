"""Which jobs may compute now: a few at a time, in order of arrival, but a long one lets later ones pass.

With all running at once, the event loop would get no more of the processor than any one of them.
"""

import math
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

AT_ONCE = max(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, 2)
_OF_ONE_VISITOR = 4

_SETBACK = 10  # seconds in the queue that a second of work costs
_USUAL = 0.5  # seconds of work that cost nothing, or in a crowd a dearer page would always come last
_CROWD_LINGERS = 3
_SLICE = 0.05
_SILENCE = 0.5  # a job that has not called in for so long is compiling or waiting, and is passed over

_changed = threading.Condition()
_turns: list["Turn"] = []
_last_crowd = _last_work = -math.inf


class Turn:
    """`used` is how long its job has been let run."""

    def __init__(self, arrived: float | None = None) -> None:
        self.used = 0.0
        self._seen = self._sorted = time.monotonic()
        self._arrived = self._seen if arrived is None else arrived
        self._may_run, self._is_waiting, self._has_started = threading.Event(), False, False

    def wait(self) -> None:
        """Call it often. It returns at once unless others have a better claim."""
        now = time.monotonic()
        self.used, self._seen = self.used + (now - self._seen) * self._has_started, now
        if now > self._sorted + _SLICE:
            self._sorted = now
            _assign()
        self._is_waiting = True
        while not self._may_run.wait(_SILENCE):
            _assign()
        self._seen, self._is_waiting, self._has_started = time.monotonic(), False, True


def _assign() -> None:
    with _changed:
        now, places = time.monotonic(), AT_ONCE
        for each in sorted(_turns, key=lambda each: each._arrived + _SETBACK * max(each.used - _USUAL, 0)):
            (each._may_run.set if places > 0 else each._may_run.clear)()
            places -= each._is_waiting or now < each._seen + _SILENCE
        _changed.notify_all()


@contextmanager
def turn(arrived: float | None = None) -> Iterator[Turn]:
    """Its place in the queue is that of one who `arrived` then, by `time.monotonic`, or else now."""
    global _last_work
    own = Turn(arrived)
    with _changed:
        _turns.append(own)
        _assign()
    try:
        own.wait()
        yield own
    finally:
        with _changed:
            _turns.remove(own)
            _last_work = time.monotonic()
            _assign()


def is_crowded() -> bool:
    """Now, or a moment ago."""
    global _last_crowd
    if len(_turns) > max(AT_ONCE, _OF_ONE_VISITOR):
        _last_crowd = time.monotonic()
    return time.monotonic() < _last_crowd + _CROWD_LINGERS


def is_idle() -> bool:
    return not _turns


def last_work() -> float:
    """When a job last ran, by `time.monotonic`."""
    return time.monotonic() if _turns else _last_work


def share_cores(workers: int) -> None:
    """This process is one of so many."""
    global AT_ONCE
    AT_ONCE = max(AT_ONCE // workers, 1)


def wait_for_quiet(seconds: float) -> None:
    with _changed:
        _changed.wait_for(lambda: not _turns, seconds)
