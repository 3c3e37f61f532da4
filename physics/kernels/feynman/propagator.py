"""The lepton propagator Q (P₀ + H)/D, one level and Sokolov–Ternov spin at a time.

D = s − E₀² + iw, with the w of `regulators.py`. A crossed line, which can be real on the stable level 0, adds
to its w the E₀Γ of each external lepton and the ωΓ_pair of each incoming photon.
"""

from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula
from physics.kernels.compiler.lanes import join, lane, maximum, splat
from physics.kernels.compiler.rows import Array
from physics.kernels.compiler.vectors import Block, Lanes, Modes
from physics.kernels.feynman.kinematics import Momentum, add, dot, square
from physics.kernels.feynman.regulators import is_running, width_on_pole
from physics.kernels.feynman.spinors import Level, level
from physics.kernels.feynman.vertex import Doublet

LEAST_WIDTH = 1e-120
"""Stands in for no width, so that a pole with zero residue gives 0 and not NaN."""
LEAST_POLE_WIDTH = 1e-100
"""The same along a path of integration, where a width of 0 would stand for no pole."""
ON_A_POLE = 1e150
"""A result above this came from `LEAST_WIDTH`, and is infinite."""
_TAN, _DAMPING = len(Level._fields), len(Level._fields) + 1  # columns of a `Propagator`'s table


class Settings(NamedTuple):
    """What the caller chose, for one value of b."""

    b: float
    regulator: int  # its place in `regulators.REGULATORS`
    n_virtual_max: int
    rtol: float
    piece: int  # a costly point is split: this call takes every `pieces`-th final level
    pieces: int
    stop: Array = np.zeros(1)  # the caller sets it once the result is no longer wanted


class Propagator(NamedTuple):
    """The levels that a virtual lepton can take, with their widths."""

    settings: Settings
    table: Array  # per level: the three numbers of a `Level`, sin/cos, then the damping of each spin
    widths: Array  # rest-frame rates by level and spin; levels past its end are left undamped


class VirtualLine(NamedTuple):
    """A virtual lepton. Its s = P₀² − P_z² is E₀² of level `n` plus `gap`, which is exact near that pole."""

    momentum: Momentum
    n: int
    gap: Lanes


@formula
def virtual_line(n: int, p: Momentum, kick: Momentum) -> VirtualLine:
    """A lepton on level n, after it has taken up the momentum `kick`."""
    return VirtualLine(add(p, kick), n, 2 * dot(p, kick) + square(kick))


@allocator
def make_propagator(settings: Settings, widths: Array, top: int) -> Propagator:
    table = np.empty((top + 1, _DAMPING + 2))
    for n in range(top + 1):
        mass, cos, sin = level(splat(settings.b), n)
        table[n, 0], table[n, 1], table[n, 2] = lane(mass, 0), lane(cos, 0), lane(sin, 0)
        table[n, _TAN] = table[n, 2] / table[n, 1]
        at_pole = 2 * max(n, 1) * settings.b if is_running(settings.regulator) else 1.0  # `running_factor`
        for spin in range(2):
            rate = widths[n, spin] if n < len(widths) else 0.0
            table[n, _DAMPING + spin] = width_on_pole(settings.regulator, table[n, 0], rate) / at_pole
    return Propagator(settings, table, widths)


@formula
def is_wanted(propagator: Propagator) -> bool:
    """False once the call is cancelled. Long loops ask, and stop."""
    return not propagator.settings.stop[0]


@formula
def level_at(propagator: Propagator, n: int) -> Level:
    return Level(splat(propagator.table[n, 0]), splat(propagator.table[n, 1]), splat(propagator.table[n, 2]))


@formula
def scaled_level_at(propagator: Propagator, n: int) -> Level:
    """Its orientation is divided by the cosine. The 1 that this leaves spares products at both vertices."""
    return Level(splat(propagator.table[n, 0]), splat(1.0), splat(propagator.table[n, _TAN]))


@formula
def projector_scale(propagator: Propagator, n: int) -> float:
    """What a term lacks if both of its vertices took `scaled_level_at`."""
    return propagator.table[n, 1] ** 2


@formula
def damping(propagator: Propagator, n: int, spin: int) -> float:
    """The w in D = s − E₀² + iw, apart from the `running_factor`."""
    return propagator.table[n, _DAMPING + spin]


@formula
def undamp(propagator: Propagator, n: int) -> None:
    propagator.table[n, _DAMPING] = propagator.table[n, _DAMPING + 1] = 0.0


@formula
def pole_width(propagator: Propagator, n: int, spin: int) -> float:
    """The w of a level and spin, on its pole."""
    settings = propagator.settings
    return damping(propagator, n, spin) * (2 * n * settings.b if is_running(settings.regulator) else 1.0)


@formula
def narrowest_width(propagator: Propagator, n: int) -> float:
    return min(pole_width(propagator, n, 0), pole_width(propagator, n, 1))


@formula
def running_factor(settings: Settings, line: VirtualLine) -> Lanes:
    """The part of w that depends on s, which all levels share."""
    return maximum(line.gap + 2 * line.n * settings.b, 0.0) if is_running(settings.regulator) else splat(1.0)


@formula
def external_width(propagator: Propagator, n: int, spin: int) -> float:
    """E₀Γ of an external lepton, which a crossed line adds to its own w."""
    return propagator.table[n, 0] * propagator.widths[n, spin] if n < len(propagator.widths) else 0.0


@formula
def detuning(settings: Settings, line: VirtualLine, n: int) -> Lanes:
    """s − E₀² of level n."""
    return line.gap + 2 * (line.n - n) * settings.b


@formula
def propagate(p: Momentum, signed_mass: Lanes, h: Doublet) -> Doublet:
    """(P₀ + H) h within one level and spin."""
    return Doublet(p.plus * h.right + signed_mass * h.left, signed_mass * h.right + p.minus * h.left)


@formula
def over_denominator(numerator: Modes, factor: float, detuned: Lanes, width: Modes) -> Block:
    """The real and imaginary parts of factor × numerator/(detuned + i width)."""
    inverse = factor / (detuned * detuned + width * width)
    return join(numerator * (detuned * inverse), numerator * (-width * inverse))
