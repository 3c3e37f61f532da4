"""All the channels of a process, as one pass computes them."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import MODES, SPINS, Array, Values

DIAGRAMS = ("s", "u")
"""The two orders of a photon that comes in and one that goes out. In "s" it is absorbed first."""


def _index(name: str, value: Any) -> int | None:
    if value is None:
        return None
    if name == "diagram":
        return DIAGRAMS.index(check.one_of(name, value, DIAGRAMS))
    if name.startswith("mode"):
        return MODES.index(check.mode(name, value))
    return SPINS.index(check.spin(name, value)) if name.startswith("spin") else check.level(name, value)


def check_options(**options: Any) -> None:
    """Refuses a bad channel before any work is done."""
    for name, value in options.items():
        _index(name, value)


@dataclass(frozen=True, eq=False)
class Channels:
    """A rate or cross section, resolved by level, spin and polarisation.

    Attributes
    ----------
    values : ndarray
        The call's broadcast shape, then one axis for each name in `axes`. Levels count from 0, spins are in
        the order of `SPINS` and modes in that of `MODES`.
    axes : tuple of str
        The names of those last axes, such as "n_final" or "mode".
    incoming : tuple of str
        Those of them that belong to incoming photons, and so are averaged rather than summed.

    Examples
    --------
    >>> from physics import Electron, synchrotron
    >>> rates = synchrotron.channels(1, Electron(3, -1))
    >>> rates.axes, rates.values.shape
    (('n_final', 'spin_final', 'mode'), (3, 2, 2))
    """

    values: Array
    axes: tuple[str, ...]
    incoming: tuple[str, ...] = ()

    def select(self, **options: Any) -> Values:
        """One channel, or a sum of them.

        Parameters
        ----------
        **options : int or str
            A level, spin or mode for any of the `axes`. An axis that is left out, or None, is averaged if it
            is incoming, and otherwise summed.

        Returns
        -------
        float or ndarray
            With the call's broadcast shape. A level past the last gives 0.

        Raises
        ------
        ValueError
            If a name is not one of the `axes`, or its value is no level, spin or mode.

        Examples
        --------
        >>> from physics import Electron, synchrotron
        >>> rates = synchrotron.channels(1, Electron(3, -1))
        >>> rates.select(n_final=0, spin_final=-1, mode="X") == rates.values[0, 0, 1].item()
        True
        """
        for name in options:
            if name not in self.axes:
                raise ValueError(f"{name} = {options[name]!r}: the channels are {', '.join(self.axes)}.")
        picks: list[Any] = []
        weight = 1.0
        for name in self.axes:
            index = _index(name, options.get(name))
            picks.append(slice(None) if index is None else slice(index, index + 1))  # empty if closed
            weight *= 0.5 if index is None and name in self.incoming else 1.0
        chosen = self.values[(..., *picks)]
        points = chosen.shape[: chosen.ndim - len(picks)]
        # einsum, because `sum` is slow over a short last axis
        flat = chosen.reshape(*points, math.prod(chosen.shape[len(points) :]))
        return check.result(weight * np.einsum("...i->...", flat))


@cache
def _arrangement(
    given: tuple[str, ...], wanted: tuple[str, ...], flipped: tuple[str, ...], leading: int
) -> tuple[tuple[Any, ...], tuple[int, ...]]:
    index = (slice(None, None, -1 if name in flipped else 1) if name in wanted else 0 for name in given)
    kept = [name for name in given if name in wanted]
    return (..., *index), (*range(leading), *(leading + kept.index(name) for name in wanted))


def from_kernel(
    values: Array,
    given: tuple[str, ...],
    wanted: tuple[str, ...],
    *,
    flipped: tuple[str, ...] = (),
    incoming: tuple[str, ...] = (),
) -> Channels:
    """Puts the last axes of `values`, which are named `given`, in the order `wanted`.

    One that is not wanted has length 1, and is dropped. Those that are `flipped` are reversed, as a
    positron's spin is.
    """
    index, order = _arrangement(given, wanted, flipped, values.ndim - len(given))
    return Channels(values[index].transpose(order), wanted, incoming)
