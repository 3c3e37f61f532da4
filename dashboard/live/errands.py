"""Long work that a visitor has asked for by name, such as an export."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from typing import TypeVar

from dashboard.live import turns
from dashboard.live.workers import Failure, failure_of
from physics import one_thread, watch_progress

Result = TypeVar("Result")
Report = Callable[[float], None]
"""Takes the fraction done. It waits while others have their turn, and raises once the job is cancelled."""


class Errands:
    """One visitor's jobs: one at a time, in order, and taking turns with everyone's plots."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="errand")

    def start(
        self, job: Callable[[Report], Result], on_progress: Report, is_wanted: Callable[[], bool]
    ) -> "asyncio.Future[Result | Failure]":
        """The job ends when its future is cancelled, or it is no longer wanted."""
        is_over = threading.Event()

        def work() -> Result | Failure:
            with turns.turn() as turn, one_thread() if turns.is_crowded() else nullcontext():

                def check(_: float) -> None:
                    turn.wait()
                    if is_over.is_set() or not is_wanted():
                        raise asyncio.CancelledError

                def report(fraction: float) -> None:
                    check(fraction)
                    on_progress(fraction)

                try:
                    with watch_progress(check):
                        report(0.0)
                        return job(report)
                except Exception as error:
                    return failure_of(error)

        future = asyncio.wrap_future(self._thread.submit(work))
        future.add_done_callback(lambda _: is_over.set())
        return future
