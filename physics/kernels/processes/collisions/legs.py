"""The external leptons of a collision. A kernel works on four channels of spin at once, a 2 × 2 array."""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula
from physics.kernels.compiler.lanes import join, splat
from physics.kernels.compiler.rows import Array, Column, point_at
from physics.kernels.compiler.vectors import Lanes, Modes
from physics.kernels.feynman.kinematics import Momentum
from physics.kernels.feynman.spinors import Spinor, level, spinor
from physics.kernels.feynman.virtual_photon import LegState

SPIN_DOWN, SPIN_UP = 0b0000, 0b1111
"""A lepton with one spin in all four channels. Each bit is its spin's index in one, the first lowest."""
FIRST_SPIN_AXIS, SECOND_SPIN_AXIS = 0b1100, 0b1010
"""A lepton whose spin runs along that axis of the array."""


class External(NamedTuple):
    n: Column
    plus: Column  # E + p_z, negative for a hole
    spins: Column


@formula
def _by_channel(spins: int, down: Lanes, up: Lanes) -> Modes:
    first = join(up if spins & 1 else down, up if spins & 2 else down)
    return join(first, join(up if spins & 4 else down, up if spins & 8 else down))


@formula
def leg_state(b: float, table: Array, index: int) -> LegState:
    n, plus, pattern = point_at(External, table, index)
    of, kind, spins = level(splat(b), int(n)), math.copysign(1.0, plus), int(pattern)
    p = Momentum(splat(abs(plus)), of.mass * of.mass / abs(plus))
    down, up = spinor(of, 0, p, kind), spinor(of, 1, p, kind)
    state = Spinor(
        _by_channel(spins, down.up, up.up),  # type: ignore[arg-type]
        _by_channel(spins, down.down, up.down),  # type: ignore[arg-type]
        _by_channel(spins, down.right, up.right),  # type: ignore[arg-type]
        _by_channel(spins, down.left, up.left),  # type: ignore[arg-type]
    )
    return LegState(int(n), state)
