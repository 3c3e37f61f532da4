"""Monte Carlo runs, which grow in rounds. All plots and visitors that make the same call share one run.

An expression gives the run's end, however long that takes. Only `as_far_as_known` does it give what is there.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache

from physics import collect_notes
from physics.tallies import Estimate

_KEPT = 64  # runs, of some 50 kB each

Call = Callable[..., Estimate]
"""`tallies.until_precise`, with all its arguments but `rounds` and `earlier`."""


class Run:
    """Whoever holds the `lock` adds rounds. Plots draw what was last `published`."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.latest: Estimate | None = None
        self.published: Estimate | None = None
        self.warnings: list[str] = []

    @property
    def progress(self) -> float:
        return self.latest.progress if self.latest else 0.0

    def add_round(self, call: Call) -> None:
        with collect_notes() as warned:
            self.latest = call(rounds=1, earlier=self.latest)
        self.warnings = [*self.warnings, *warned]

    def publish(self) -> None:
        self.published = self.latest


class NotBegun(Exception):
    """A run has nothing to show yet."""


class Seen:
    """The runs that a job has read, and in what state. It keeps them, so that none is begun twice."""

    def __init__(self) -> None:
        self.runs: dict[str, tuple[Run, Call]] = {}
        self.states: dict[str, Estimate | None] = {}

    def clear(self) -> None:
        self.states = {}

    @property
    def unfinished(self) -> list[str]:
        """The one that has come least far is first."""
        progress = {text: state.progress if state else 0.0 for text, state in self.states.items()}
        return sorted((text for text in progress if progress[text] < 1), key=progress.__getitem__)

    @property
    def is_whole(self) -> bool:
        return not self.unfinished


_seen: ContextVar[Seen | None] = ContextVar("seen", default=None)
_finding = threading.Lock()


@lru_cache(_KEPT)
def _kept(text: str) -> Run:
    return Run()


def _run_of(text: str) -> Run:
    if (seen := _seen.get()) and text in seen.runs:
        return seen.runs[text][0]
    with _finding:
        return _kept(text)


@contextmanager
def as_far_as_known(seen: Seen) -> Iterator[None]:
    """Within it no run grows, and each stays as it was first `seen`."""
    token = _seen.set(seen)
    try:
        yield
    finally:
        _seen.reset(token)


def estimate_of(text: str, call: Call) -> Estimate:
    """The value of the `call`, which is written as `text`."""
    run, seen = _run_of(text), _seen.get()
    if seen:
        seen.runs[text] = run, call
        state = seen.states.setdefault(text, run.published)
    else:
        with run.lock:
            while run.progress < 1:
                run.add_round(call)
            run.publish()
        state = run.published
    if state is None:
        raise NotBegun
    return state


def warnings_of(text: str) -> list[str]:
    """What the library said in the rounds so far."""
    return _run_of(text).warnings
