"""Visitors who ask for the same plot share one computation, while it runs and for a while after."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Self


class Shareable(ABC):
    """A job whose result is good for others too."""

    @abstractmethod
    def __call__(self, coarse: int) -> Any: ...

    @abstractmethod
    def is_answered_by(self, other: Self) -> bool:
        """As far as is known: one that is still running may yet turn out to differ."""

    @abstractmethod
    def adopt(self, other: Self) -> None:
        """Its result now stands for this one's."""


@dataclass(eq=False)
class Computation:
    """`latest` is a preview, or the result once it `is_complete`."""

    job: Any
    latest: Any = None
    is_complete: bool = False
    fraction: float | None = None
    has_ended: threading.Event = field(default_factory=threading.Event)


class Board:
    """The computations that are running, and the `capacity` finished ones that were last asked for."""

    def __init__(self, capacity: int = 0) -> None:
        self.capacity = capacity
        self._posted: list[Computation] = []
        self._lock = threading.Lock()

    @contextmanager
    def computation_for(self, job: object) -> Iterator[Computation]:
        """Another's, to follow; or else a new one of the `job` itself, to carry out within the block."""
        found = own = Computation(job)
        if self.capacity and isinstance(job, Shareable):
            with self._lock:
                if answers := [each for each in self._posted if job.is_answered_by(each.job)]:
                    self._posted.remove(found := max(answers, key=lambda each: each.is_complete))
                self._posted.append(found)
        try:
            yield found
        finally:
            with self._lock:
                own.has_ended.set()
                running = [each for each in self._posted if not each.has_ended.is_set()]
                complete = [each for each in self._posted if each.has_ended.is_set() and each.is_complete]
                self._posted = complete[-self.capacity :] + running


BOARD = Board()
