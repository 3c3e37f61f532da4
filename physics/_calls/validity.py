"""How the library says that a result is doubtful or out of reach."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np
from numpy.typing import NDArray

from physics._calls.arguments import largest
from physics.units import ALPHA

_notes: ContextVar[list[str] | None] = ContextVar("notes", default=None)


class ValidityWarning(UserWarning):
    """These parameters are outside the theory's validity, or the requested tolerance was not met."""


class Note(str):
    """A warning's text. Its `kind` and `numbers` let a program tell it from others, or word it anew."""

    kind: str
    numbers: dict[str, float]


class WorkLimitError(ValueError):
    """The call needs more Landau levels than the library will sum.

    `needed` and `limit` count levels. `within` has the call's broadcast shape, and marks the points
    that would be accepted.
    """

    def __init__(self, message: str, needed: int, limit: int, within: NDArray[np.bool_]) -> None:
        super().__init__(message)
        self.needed, self.limit, self.within = needed, limit, within

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.needed, self.limit, self.within)


@contextmanager
def collect_notes() -> Iterator[list[str]]:
    """Gathers this thread's validity warnings in a list, in place of issuing them.

    Unlike `warnings.catch_warnings`, it is safe in threads.

    >>> from physics import Electron, synchrotron
    >>> with collect_notes() as notes:
    ...     rate = synchrotron.rate(1000, Electron(0))
    >>> notes[0][:21]
    'b = 1000 is above 300'
    """
    notes: list[str] = []
    token = _notes.set(notes)
    try:
        yield notes
    finally:
        _notes.reset(token)


def warn(kind: str, message: str, **numbers: float) -> None:
    notes = _notes.get()
    if notes is not None:
        if message not in notes:
            note = Note(message)
            note.kind, note.numbers = kind, numbers
            notes.append(note)
        return
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("physics."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, ValidityWarning, stacklevel=level)


def check_field(b: NDArray[np.float64], *levels: int | None) -> None:
    strongest, n = largest(b), max((level or 0 for level in levels), default=0)
    if strongest > 300:
        warn(
            "strong field",
            f"b = {strongest:.4g} is above 300, where vacuum polarisation alters the O and X modes.",
        )
    expansion = ALPHA * strongest * (2 * n) ** (1 / 3)
    if expansion > 1:
        warn(
            "higher orders",
            f"αb(2n)^⅓ = {expansion:.3g} at b = {strongest:.4g}, n = {n}: "
            "above 1, higher orders of perturbation theory are not small.",
            b=strongest,
            n=n,
        )


def check_limits(shape: tuple[int, ...], *demands: tuple[Any, int, str]) -> None:
    """Each demand is the levels that the points need, the limit, and what kind of levels they are."""
    for needed, limit, kind in demands:
        most = largest(needed)
        if most > limit:
            within = np.ones(int(np.prod(shape)), bool)
            for levels, allowed, _ in demands:
                within &= levels <= allowed
            message = f"This needs {int(most)} {kind}, and the limit is {limit}."
            if not isinstance(needed, int):
                message += " A larger b or a lower energy needs fewer."
            raise WorkLimitError(message, int(most), limit, within.reshape(shape))
