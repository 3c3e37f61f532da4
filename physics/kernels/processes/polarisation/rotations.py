"""Rotations of the Stokes vector S = (Q, U, V), as unit quaternions."""

from typing import NamedTuple

from physics.kernels.compiler.jit import formula
from physics.kernels.compiler.lanes import maximum, sqrt, where
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.trigonometry import sine_and_cosine

_SERIES_BELOW = 0.02  # the half angle under which sin θ − θ cos θ cancels


class Stokes(NamedTuple):
    Q: Lanes
    U: Lanes
    V: Lanes


class Rotation(NamedTuple):
    scalar: Lanes
    Q: Lanes
    U: Lanes
    V: Lanes


@formula
def after(outer: Rotation, inner: Rotation) -> Rotation:
    return Rotation(
        outer.scalar * inner.scalar - outer.Q * inner.Q - outer.U * inner.U - outer.V * inner.V,
        outer.scalar * inner.Q + outer.Q * inner.scalar + outer.U * inner.V - outer.V * inner.U,
        outer.scalar * inner.U + outer.U * inner.scalar + outer.V * inner.Q - outer.Q * inner.V,
        outer.scalar * inner.V + outer.V * inner.scalar + outer.Q * inner.U - outer.U * inner.Q,
    )


@formula
def turned(by: Rotation, S: Stokes) -> Stokes:
    found = after(after(by, Rotation(0 * S.Q, S.Q, S.U, S.V)), Rotation(by.scalar, -by.Q, -by.U, -by.V))
    return Stokes(found.Q, found.U, found.V)


@formula
def precession(phase: Lanes, twist: Lanes, phase_slope: Lanes, twist_slope: Lanes) -> Rotation:
    """Solves dS/dτ = S × (phase + τ phase_slope, 0, twist + τ twist_slope), from τ = −½ to ½.

    The mean is an exact rotation, however many turns it makes. The slopes add a small one about U half-way,
    whose oscillating integral is in closed form. That is Iserles's modified Magnus method.
    """
    half = maximum(0.5 * sqrt(phase * phase + twist * twist), 1e-100)
    sine, cosine = sine_and_cosine(half)
    over = 1 / half
    moment = where(half < _SERIES_BELOW, 1 / 3 - half * half / 30, (sine * over - cosine) * over * over)
    about_U = 0.125 * moment * (phase * twist_slope - twist * phase_slope)
    norm = 1 / sqrt(1 + about_U * about_U)
    along = -0.5 * norm * sine * over
    return Rotation(norm * cosine, along * phase, norm * about_U, along * twist)
