"""The lepton propagator Q (P₀ + H)/D, one level and Sokolov–Ternov spin at a time."""

from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula
from physics.kernels.compiler.lanes import join, lane, maximum, splat
from physics.kernels.compiler.rows import Array
from physics.kernels.compiler.vectors import Block, Lanes, Modes
from physics.kernels.feynman.kinematics import Momentum, add, dot, square
from physics.kernels.feynman.spinors import Level, level
from physics.kernels.feynman.vertex import Doublet

RUNNING, ENERGY, MASS, NONE = range(4)

LEAST_WIDTH = 1e-120
"""Stands in for no width, so that a pole with zero residue gives 0 and not NaN."""
ON_A_POLE = 1e150
"""A result above this came from `LEAST_WIDTH`, and is infinite."""


class Rules(NamedTuple):
    """What the caller chose, for one value of b."""

    b: float
    regulator: int
    n_virtual_max: int
    rtol: float
    piece: int  # a costly point is split: this call takes every `pieces`-th final level
    pieces: int
    stop: Array = np.zeros(1)  # the caller sets it once the result is no longer wanted


class Ladder(NamedTuple):
    """The levels that a virtual line can take."""

    rules: Rules
    table: Array  # per level: the three numbers of a `Level`, then the damping of each spin
    widths: Array  # rest-frame rates by level and spin; levels past its end are left undamped


class Line(NamedTuple):
    """A virtual line. Its s = P₀² − P_z² is E₀² of level `n` plus `gap`, which is exact near that pole."""

    momentum: Momentum
    n: int
    gap: Lanes


@formula
def kicked(n: int, p: Momentum, kick: Momentum) -> Line:
    """The line that a kick makes of a lepton on level n."""
    return Line(add(p, kick), n, 2 * dot(p, kick) + square(kick))


@allocator
def make_ladder(rules: Rules, widths: Array, top: int) -> Ladder:
    table = np.empty((top + 1, 5))
    for n in range(top + 1):
        mass, cos, sin = level(splat(rules.b), n)
        table[n, 0], table[n, 1], table[n, 2] = lane(mass, 0), lane(cos, 0), lane(sin, 0)
        factor = 1.0 if rules.regulator == MASS else table[n, 0]
        if rules.regulator == RUNNING:
            factor /= 2 * max(n, 1) * rules.b
        for spin in range(2):
            table[n, 3 + spin] = factor * widths[n, spin] if n < len(widths) else 0.0
    return Ladder(rules, table, widths)


@formula
def is_wanted(ladder: Ladder) -> bool:
    return not ladder.rules.stop[0]


@formula
def rung(ladder: Ladder, n: int) -> Level:
    return Level(splat(ladder.table[n, 0]), splat(ladder.table[n, 1]), splat(ladder.table[n, 2]))


@formula
def damping(ladder: Ladder, n: int, spin: int) -> float:
    """The w in D = s − E₀² + iw, apart from the `running_factor`."""
    return ladder.table[n, 3 + spin]


@formula
def undamp(ladder: Ladder, n: int) -> None:
    ladder.table[n, 3] = ladder.table[n, 4] = 0.0


@formula
def narrowest_width(ladder: Ladder, n: int) -> float:
    """The smaller w of a level's two spins, on its pole."""
    running = 2 * n * ladder.rules.b if ladder.rules.regulator == RUNNING else 1.0
    return running * min(damping(ladder, n, 0), damping(ladder, n, 1))


@formula
def running_factor(rules: Rules, line: Line) -> Lanes:
    return maximum(line.gap + 2 * line.n * rules.b, 0.0) if rules.regulator == RUNNING else splat(1.0)


@formula
def external_width(ladder: Ladder, n: int, spin: int) -> float:
    """E₀Γ of an external lepton, which a crossed line adds to its own w."""
    return ladder.table[n, 0] * ladder.widths[n, spin] if n < len(ladder.widths) else 0.0


@formula
def detuning(rules: Rules, line: Line, n: int) -> Lanes:
    """s − E₀² of level n."""
    return line.gap + 2 * (line.n - n) * rules.b


@formula
def propagate(p: Momentum, signed_mass: Lanes, h: Doublet) -> Doublet:
    """(P₀ + H) h within one level and spin."""
    return Doublet(p.plus * h.right + signed_mass * h.left, signed_mass * h.right + p.minus * h.left)


@formula
def over_denominator(numerator: Modes, sign: float, detuned: Lanes, width: Modes) -> Block:
    """The real and imaginary parts of sign × numerator/(detuned + i width)."""
    inverse = sign / (detuned * detuned + width * width)
    return join(numerator * (detuned * inverse), numerator * (-width * inverse))
