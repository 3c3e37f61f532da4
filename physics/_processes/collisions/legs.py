"""The external leptons of a collision, as the kernels take them. A row is one set of levels and momenta."""

from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array, table_of
from physics._numerics.batches import ragged_range
from physics.kernels.processes.collisions.legs import SPIN_DOWN, SPIN_UP, External

ROWS_AT_ONCE = 50_000
_SIGNS = {"forward": 1, "backward": -1}


class Leg(NamedTuple):
    """A lepton with its own momentum. It is a `hole` where it is a positron on an electron's line.

    A kernel gives a 2 × 2 array of channels. `spins` is one spin in all, or the axis along which it runs.
    """

    n: Any
    pz: Any
    spins: int
    hole: bool = False

    def light_cone(self, b: Array) -> tuple[Array, Array]:
        """E ± p_z, both negative for a hole."""
        square = 1 + 2 * self.n * b
        larger = (np.sqrt(square + self.pz**2) + np.abs(self.pz)) * (-1 if self.hole else 1)
        return np.where(self.pz < 0, square / larger, larger), np.where(self.pz < 0, larger, square / larger)


def spin_pattern(index: int) -> int:
    """The `spins` of a leg that has one spin, by the kernels' index."""
    return SPIN_UP if index else SPIN_DOWN


def table_of_leg(b: Array, leg: Leg) -> Array:
    return table_of(External(n=leg.n, plus=leg.light_cone(b)[0], spins=leg.spins), b.shape)


def directions(direction: Any) -> tuple[int, ...]:
    """The signs of a lepton's final p_z, over that of its initial one, that the option asks for."""
    if direction is None:
        return tuple(_SIGNS.values())
    return (_SIGNS[check.one_of("direction", direction, tuple(_SIGNS))],)


def final_levels(highest: Array, only: int | None) -> tuple[Array, Array]:
    """Each index once for every level up to its `highest`, or for the `only` one; and those levels."""
    if only is None:
        return ragged_range(highest + 1)
    owner = np.flatnonzero(highest >= only)
    return owner, np.full(owner.size, only)


def state_axes(*names: str, by_level: bool = True) -> tuple[str, ...]:
    """The axes of the outgoing leptons with these names."""
    return tuple(f"{kind}_{name}" for name in names for kind in (("n", "spin") if by_level else ("spin",)))
