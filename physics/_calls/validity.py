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

_STRONGEST_FIELD = 300  # the vacuum's n − 1, which is αb/6π, then reaches a tenth
_notes: ContextVar[list[str] | None] = ContextVar("notes", default=None)


class ValidityWarning(UserWarning):
    """The parameters are outside the theory's validity, or the requested tolerance was not met.

    The call still returns its result. The usual causes are:

    - b > 300, where vacuum polarisation alters the photon's modes;
    - αb(2n)^⅓ > 1, where the loops that are left out are not small;
    - an intermediate particle that can be real, so that the result includes a two-step process;
    - an `n_virtual_max` that is too low, or an `rtol` that was missed.

    Examples
    --------
    To make it an error:

    >>> import warnings
    >>> from physics import Electron, ValidityWarning, synchrotron
    >>> with warnings.catch_warnings(action="error", category=ValidityWarning):
    ...     try:
    ...         synchrotron.rate(1000, Electron())
    ...     except ValidityWarning as error:
    ...         print(error)
    b = 1000 is above 300, where vacuum polarisation alters the O and X modes.
    """


class InterpolationWarning(UserWarning):
    """Interpolating in a table, or sampling from it, would give wrong values.

    It comes for a grid that steps over a line or a threshold, for a node at which the value is infinite, for
    the axis of a cdf that does not follow its distribution, and for angles that look like radians.
    A table for XSPEC gets it where a line moves too far between neighbouring models.
    """


class Note(str):
    """A warning's text. Its `kind` and `numbers` let a program tell it from others, or word it anew."""

    kind: str
    numbers: dict[str, float]


class WorkLimitError(ValueError):
    """The call needs more Landau levels than the library will sum. It is raised before any work.

    Parameters
    ----------
    message : str
        What was needed, and the limit.
    needed, limit : int
        The two counts of levels. Like `within`, they are kept as attributes.
    within : ndarray of bool
        With the call's broadcast shape: True for the points that would be accepted.

    Notes
    -----
    ==================================================== =======
    Limit                                                Level
    ==================================================== =======
    A lepton in a process with one photon                4,000
    A real lepton beside a virtual one (`OPEN_LIMIT`)    400
    The width of a virtual lepton                        8,192
    A virtual lepton, or a partner in a heat bath        60,000
    ==================================================== =======

    A function with another limit states it.

    Examples
    --------
    >>> from physics import Electron, Photon, WorkLimitError, compton
    >>> try:
    ...     compton.cross_section(0.001, Electron(), Photon([0.01, 10], 1.0))
    ... except WorkLimitError as error:
    ...     print(error.limit, error.within)
    400 [ True False]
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

    Yields
    ------
    list of str
        It grows by each new warning's text. Each string also has a `kind`, and the `numbers` that it quotes.

    Examples
    --------
    >>> from physics import Electron, collect_notes, synchrotron
    >>> with collect_notes() as notes:
    ...     rate = synchrotron.rate(1000, Electron())
    >>> notes[0].kind, notes[0][:21]
    ('strong field', 'b = 1000 is above 300')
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
    """Warns if the field, or the field with the highest of these levels, is too strong for the theory."""
    strongest, n = largest(b), max((level or 0 for level in levels), default=0)
    if strongest > _STRONGEST_FIELD:
        warn(
            "strong field",
            f"b = {strongest:.4g} is above {_STRONGEST_FIELD}, where vacuum polarisation alters the O and X "
            "modes.",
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
    """Raises `WorkLimitError`. A demand is the levels that the points need, their limit, and their name."""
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
