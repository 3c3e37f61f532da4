"""Work off the event loop, where the newest request wins."""

import itertools
import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from dashboard.live import building, growing, turns, warm_up
from dashboard.live.previews import Previews, Superseded
from dashboard.live.sharing import BOARD, Computation
from dashboard.model import growth
from physics import one_thread

_HEAD_START, _IN_A_CROWD, _WHILE_COMPILING = 0.15, 2, 30
_AFTER_MAIN_PLOTS = 3  # seconds of the queue, so that on a server past its strength they stay quick
_GLANCE = 0.05  # seconds between two looks at another visitor's computation

# Far more threads than cores, so that `turns` decides which job runs. The kernels release the GIL.
_THREADS = ThreadPoolExecutor(max_workers=128, thread_name_prefix="plot")

_log = logging.getLogger(__name__)

Result = TypeVar("Result")
Post = Callable[[Callable[[], None]], object]
"""Has a function called on the visitor's event loop. Any thread may use it."""


@dataclass(frozen=True)
class Failure:
    message: str


def failure_of(error: Exception) -> Failure:
    """A ValueError is written for the visitor. Anything else is a fault of ours, and is logged too."""
    if isinstance(error, ValueError):
        return Failure(str(error))
    _log.error("A job failed", exc_info=error)
    return Failure(f"This could not be computed ({type(error).__name__}: {error}).")


def run_once(post: Post, job: Callable[[], Result], on_result: Callable[[Result | Failure], None]) -> None:
    """For a job that no later one replaces."""

    def work() -> None:
        try:
            post(partial(on_result, job()))
        except Exception as error:
            post(partial(on_result, failure_of(error)))

    _THREADS.submit(work)


class Worker(Generic[Result]):
    """Runs one job at a time, and remembers only the newest of those that wait.

    A job is a function of its coarseness; see `Previews`. A quick one is left to finish even when a newer one
    waits, so that curves follow a slider; `on_result(result, final)` then gets `final=False`.
    A job that reads a Monte Carlo run is done again whenever that has grown, until the run ends.
    It waits briefly for the worker that it comes `after`, so that the main plot has the cores first.
    If it `builds`, making something of its first result is a long step; see `building`.
    """

    def __init__(
        self,
        post: Post,
        on_result: Callable[[Result | Failure, bool], None],
        on_progress: Callable[[float], None],
        after: "Worker | None" = None,
        *,
        builds: bool = False,
    ) -> None:
        self._post, self._on_result, self._on_progress = post, on_result, on_progress
        self._after, self._builds = after, builds
        self._numbers, self._delivered = itertools.count(1), 0
        self._lock = threading.Lock()
        self._newest: partial[Result] | None = None
        self._is_idle = True
        self._lets_pass = threading.Event()  # while it is idle, or only adds to a run that it has shown
        self._lets_pass.set()
        self._is_compiled = threading.Event()  # once it has had anything to show, or has given up
        self._quick_level: int | None = None
        self._arrived: float | None = None  # in the queue, where a newer job takes the place of one not begun

    def request(self, job: Callable[[int], Result]) -> None:
        with self._lock:
            self._newest = partial(job)  # a new object, also when a job is asked for twice
            self._lets_pass.clear()
            if self._is_idle:
                self._is_idle = False
                _THREADS.submit(self._work)

    def cancel(self) -> None:
        """End the running job, and deliver nothing more of it."""
        self._newest = None

    def _work(self) -> None:
        job = None
        while True:
            if self._after and self._newest is not job:
                self._after._lead()
            with self._lock:
                if self._newest is job or self._newest is None:
                    self._arrived, self._is_idle = None, True
                    self._lets_pass.set()
                    self._is_compiled.set()
                    return
                job = self._newest
            self._compute(job)

    def _lead(self) -> None:
        """Holds up the worker that comes after this one."""
        if warm_up.is_compiling() and not self._is_idle:
            self._is_compiled.wait(_WHILE_COMPILING)
        self._lets_pass.wait(_HEAD_START)
        if turns.is_crowded():  # no core is idle, and side by side both would make the fits that they share
            self._lets_pass.wait(_IN_A_CROWD)

    def _deliver(self, number: int, job: Callable, result: Result | Failure, complete: bool) -> None:
        """One that has waited for its turn to be built may have been overtaken."""
        if self._newest is not None and number > self._delivered:
            self._delivered = number
            self._on_result(result, complete and job is self._newest)

    def _show(self, job: Callable, result: Result | Failure, complete: bool) -> None:
        self._is_compiled.set()
        kind = building.Step if self._builds and not self._delivered else partial
        self._post(kind(self._deliver, next(self._numbers), job, result, complete))

    def _compute(self, job: partial[Result]) -> None:
        while self._newest is job:
            with BOARD.computation_for(job.func) as computation:
                if computation.job is job.func:
                    return self._carry_out(job, computation)
                if self._follow(job, computation):
                    return None

    def _follow(self, job: partial[Result], other: Computation) -> bool:
        """Shows what it shows. False if it gives no result, or turns out to be of something else."""
        shown = reported = None
        request: Any = job.func
        while self._newest is job:
            has_ended, latest = other.has_ended.wait(_GLANCE), other.latest
            if not request.is_answered_by(other.job):
                break
            if has_ended:
                if other.is_complete:
                    request.adopt(other.job)
                    self._show(job, latest, True)
                return other.is_complete
            if latest is not shown:
                self._show(job, shown := latest, False)
            if other.fraction != reported:
                self._post(partial(self._on_progress, reported := other.fraction or 0.0))
        return False

    def _carry_out(self, job: partial[Result], computation: Computation) -> None:
        seen = growth.Seen()

        def show(result: Result, complete: bool) -> None:
            complete = complete and seen.is_whole
            computation.latest, computation.is_complete = result, complete
            self._show(job, result, complete)

        def report(fraction: float) -> None:
            computation.fraction = fraction
            self._post(partial(self._on_progress, fraction))

        with growth.as_far_as_known(seen):
            try:
                while True:
                    seen.clear()
                    with suppress(growth.NotBegun):
                        self._take_turn(job, show, report)
                    if seen.is_whole:
                        break
                    if computation.latest is not None and self._newest is job:
                        self._lets_pass.set()
                    growing.await_more(seen, report, is_outdated=lambda: self._newest is not job)
            except Superseded:
                pass
            except Exception as error:
                self._show(job, failure_of(error), True)

    def _take_turn(
        self, job: partial[Result], show: Callable[[Result, bool], None], report: Callable[[float], None]
    ) -> None:
        self._arrived = self._arrived or time.monotonic() + _AFTER_MAIN_PLOTS * bool(self._after)
        with turns.turn(self._arrived) as turn, one_thread() if turns.is_crowded() else nullcontext():
            if self._newest is not job:
                return
            self._arrived = None
            previews = Previews(
                job,
                turn,
                show,
                report,
                is_outdated=lambda: self._newest is not job,
                is_cancelled=lambda: self._newest is None,
                quick_level=self._quick_level,
            )
            try:
                previews.run()
            finally:
                self._quick_level = previews.quick_level
