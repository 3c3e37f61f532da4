"""Adds photons to a Monte Carlo run between two pictures of it, with what the other visitors leave.

A run's first step has an ordinary turn. For its later ones, all runs together get one thread, and each step
queues behind the short jobs. The plots that wait for a step hold no turn.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

from dashboard.live import turns
from dashboard.live.previews import Superseded
from dashboard.model.growth import Call, Run, Seen
from physics import one_thread, watch_progress

_FIRST_STEP, _STEP, _STEP_IN_A_CROWD = 0.12, 0.7, 1.5  # seconds of work between two pictures
_FIRST_PHOTONS = 1000  # the first step ends sooner with these: fewer would leave most bins empty
_AFTER_PLOTS = 4  # seconds of the queue, which is more than a side plot's
_GLANCE = 0.03

_later_steps = threading.Lock()


def await_more(seen: Seen, report: Callable[[float], object], is_outdated: Callable[[], bool]) -> None:
    """Returns when the run that lags most has more to show, by this thread's work or another's."""
    text = seen.unfinished[0]
    (run, call), shown = seen.runs[text], seen.states[text]

    def check() -> None:
        if is_outdated():
            raise Superseded

    check()
    report(shown.progress if shown else 0.0)
    while run.published is shown:
        check()
        with _if_free(run.lock) as is_ours:
            if is_ours and run.published is shown:
                with _if_free(_later_steps) if shown else nullcontext(True) as may_work:
                    if may_work:
                        _step(run, call, check)


@contextmanager
def _if_free(lock: threading.Lock) -> Iterator[bool]:
    """It waits a moment for that."""
    is_taken = lock.acquire(timeout=_GLANCE)
    try:
        yield is_taken
    finally:
        if is_taken:
            lock.release()


def _step(run: Run, call: Call, check: Callable[[], None]) -> None:
    length = (_STEP_IN_A_CROWD if turns.is_crowded() else _STEP) if run.published else _FIRST_STEP
    with turns.turn(time.monotonic() + _AFTER_PLOTS * bool(run.published)) as turn, one_thread():

        def between_chunks(_: float) -> None:
            check()
            turn.wait()

        def is_worth_showing() -> bool:
            if run.latest is None or run.latest is run.published:
                return False
            return turn.used >= length or (not run.published and run.latest.result.photons >= _FIRST_PHOTONS)

        with watch_progress(between_chunks):
            while run.progress < 1 and not is_worth_showing():
                run.add_round(call)
    run.publish()
