"""Work off the event loop, where the newest request wins."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

import physics

PATIENCE = 0.3
"""Seconds a job may take before a coarse result is drawn first, or a newer request ends it."""

COARSEST = 3
"""Each level of coarseness has about a quarter of the points of the one before."""

_PROGRESS_INTERVAL = 0.25
_HEAD_START = 0.15

# Far more threads than cores, so that no visitor's job queues behind another's; the kernels release the GIL.
_THREADS = ThreadPoolExecutor(max_workers=128, thread_name_prefix="plot")

_LONGEST_WAIT = 60
_PLOTS_OF_A_PAGE = 3
_busy: set[object] = set()
_quiet = threading.Condition()

_log = logging.getLogger(__name__)

Result = TypeVar("Result")
Post = Callable[[Callable[[], None]], object]
"""Has a function called on the visitor's event loop. Any thread may use it."""


@dataclass(frozen=True)
class Failure:
    message: str


def _failure(error: Exception) -> Failure:
    """A ValueError is written for the visitor. Anything else is a fault of ours, and is logged too."""
    if isinstance(error, ValueError):
        return Failure(str(error))
    _log.error("A job failed", exc_info=error)
    return Failure(f"This could not be computed ({type(error).__name__}: {error}).")


def _crowding() -> float:
    """How much longer jobs take for sharing the cores. Coarse pictures would then only add to the load."""
    return max(len(_busy) / _PLOTS_OF_A_PAGE, 1)


def wait_for_quiet() -> None:
    """Until no plot is being computed, or a busy server has kept us waiting long enough."""
    with _quiet:
        _quiet.wait_for(lambda: not _busy, _LONGEST_WAIT)


def run_once(post: Post, job: Callable[[], Result], on_result: Callable[[Result | Failure], None]) -> None:
    """For a job that no later one replaces."""

    def work() -> None:
        try:
            post(partial(on_result, job()))
        except Exception as error:
            post(partial(on_result, _failure(error)))

    _THREADS.submit(work)


class _Superseded(Exception):
    pass


class _TooSlow(Exception):
    def __init__(self, done: float) -> None:
        self.done = done


class Worker(Generic[Result]):
    """Runs one job at a time, and remembers only the newest of those that wait.

    A job is a function of its coarseness, from 0 to `COARSEST`. A slow one is shown at the finest level that
    is quick, and then at each finer one. A quick one is left to finish even when a newer one waits, so that
    curves follow a slider; `on_result(result, final)` then gets `final=False`, as for a coarse result.
    It waits briefly for the worker that it comes `after`, so that the main plot has the cores first.
    """

    def __init__(
        self,
        post: Post,
        on_result: Callable[[Result | Failure, bool], None],
        on_progress: Callable[[float], None],
        after: "Worker | None" = None,
    ) -> None:
        self._post, self._on_result, self._on_progress = post, on_result, on_progress
        self._after = after
        self._lock = threading.Lock()
        self._newest: Callable[[int], Result] | None = None
        self._idle = threading.Event()
        self._idle.set()
        self._first_level = 0  # the finest that was quick last time

    def request(self, job: Callable[[int], Result]) -> None:
        with self._lock:
            self._newest = partial(job)  # a new object, also when a job is asked for twice
            if self._idle.is_set():
                self._idle.clear()
                _THREADS.submit(self._work)

    def cancel(self) -> None:
        """End the running job, and deliver nothing more of it."""
        self._newest = None

    def _work(self) -> None:
        with _quiet:
            _busy.add(ticket := object())
        try:
            self._follow_requests()
        finally:
            with _quiet:
                _busy.remove(ticket)
                _quiet.notify_all()

    def _follow_requests(self) -> None:
        job = None
        while True:
            if self._after and self._newest is not job:
                self._after._idle.wait(_HEAD_START)
            with self._lock:
                if self._newest is job or self._newest is None:
                    self._idle.set()
                    return
                job = self._newest
            for result, complete in self._results(job):
                self._post(partial(self._deliver, job, result, complete))

    def _deliver(self, job: Callable, result: Result | Failure, complete: bool) -> None:
        if self._newest is not None:
            self._on_result(result, complete and job is self._newest)

    def _results(self, job: Callable[[int], Result]) -> Iterator[tuple[Result | Failure, bool]]:
        try:
            first, result = self._first_picture(job)
            self._first_level = first
            yield result, not first
            for level in reversed(range(first)):
                if job is not self._newest:
                    return
                started = time.monotonic()
                result = self._run(job, level, is_first=False)
                if time.monotonic() - started < PATIENCE * _crowding():
                    self._first_level = level
                yield result, not level
        except _Superseded:
            return
        except Exception as error:
            yield _failure(error), True

    def _first_picture(self, job: Callable[[int], Result]) -> tuple[int, Result]:
        level = tried_first = self._first_level
        while True:
            try:
                return level, self._run(job, level, is_first=True)
            except _TooSlow as slow:
                # One more attempt, if that is likely to be quick; else the coarsest.
                is_near = level == tried_first and slow.done > 0.25
                level = self._first_level = level + 1 if is_near else COARSEST
                if job is not self._newest:
                    raise _Superseded from None

    def _run(self, job: Callable[[int], Result], level: int, *, is_first: bool) -> Result:
        started = reported = time.monotonic()
        # Once a coarse result is on the page, a finer one gives way to a newer request at once.
        grace, hurried = PATIENCE * is_first, is_first and level < COARSEST

        def check(fraction: float) -> None:
            nonlocal reported
            now = time.monotonic()
            spent = (now - started) / _crowding()
            if hurried and spent > PATIENCE and (fraction < 0.8 or spent > 1.5 * PATIENCE):
                raise _TooSlow(fraction)
            if job is not self._newest and (self._newest is None or now - started > grace):
                raise _Superseded
            if now - reported > _PROGRESS_INTERVAL * _crowding() and not hurried:
                reported = now
                self._post(partial(self._on_progress, fraction))

        with physics.watch_progress(check):
            return job(level)
