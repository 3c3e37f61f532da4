"""Momenta along B in light-cone form, p± = E ± p_z, and conservation laws free of cancellation.

A boost along B only rescales p₊ and p₋, and p₊p₋ is E₀² for a lepton and k⊥² for a photon.
Amplitudes are taken in the frame where the incoming lepton, or the incoming pair, has no p_z: the vertex
fixes the gauge in the frame that it is given.
"""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula
from physics.kernels.compiler.lanes import maximum, sin, sqrt, where
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import expm1

AT_THRESHOLD = 1 + 1e-15
"""A channel is closed up to this multiple of its threshold: rounding must not open it."""


class Momentum(NamedTuple):
    plus: Lanes
    minus: Lanes


@formula
def add(p: Momentum, q: Momentum) -> Momentum:
    return Momentum(p.plus + q.plus, p.minus + q.minus)


@formula
def subtract(p: Momentum, q: Momentum) -> Momentum:
    return Momentum(p.plus - q.plus, p.minus - q.minus)


@formula
def scale(factor: Lanes, p: Momentum) -> Momentum:
    return Momentum(factor * p.plus, factor * p.minus)


@formula
def dot(p: Momentum, q: Momentum) -> Lanes:
    """The scalar product E E' − p_z p_z'."""
    return 0.5 * (p.plus * q.minus + p.minus * q.plus)


@formula
def square(p: Momentum) -> Lanes:
    return p.plus * p.minus


@formula
def energy(p: Momentum) -> Lanes:
    return 0.5 * (p.plus + p.minus)


@formula
def on_shell(mass_squared: Lanes, pz: Lanes) -> Momentum:
    larger = sqrt(mass_squared + pz * pz) + abs(pz)
    smaller = mass_squared / larger
    return Momentum(where(pz < 0, smaller, larger), where(pz < 0, larger, smaller))


@formula
def direction(theta: Lanes) -> Momentum:
    """A photon of unit energy: 1 ± cosθ, with an exact zero at both θ = 0 and π."""
    forward, backward = sin(0.5 * (math.pi - theta)), sin(0.5 * theta)
    half = 0.5 * (forward * forward + backward * backward)  # but for rounding, which would show at 90°
    return Momentum(forward * forward / half, backward * backward / half)


@formula
def at_rest(mass_squared: Lanes) -> Momentum:
    mass = sqrt(mass_squared)
    return Momentum(mass, mass)


@formula
def direction_at_rest(mass_squared: Lanes, pz: Lanes, theta: Lanes) -> Momentum:
    """`direction`, as a lepton with this p_z sees it. Its energy is then the Doppler factor."""
    way, boost = direction(theta), (sqrt(mass_squared + pz * pz) + abs(pz)) / sqrt(mass_squared)
    boost = where(pz < 0, 1 / boost, boost)
    return Momentum(way.plus / boost, way.minus * boost)


@formula
def in_frame_of(total: Momentum, p: Momentum) -> Momentum:
    """p in the frame where `total` has no p_z."""
    boost = sqrt(total.plus / total.minus)
    return Momentum(p.plus / boost, p.minus * boost)


@formula
def emit(total: Momentum, mass_squared: Lanes, excess: Lanes, way: Momentum) -> tuple[Momentum, Momentum]:
    """The photon that leaves in direction `way`, and the lepton it leaves behind; excess = s − E₀²."""
    skew = 0.5 * (total.plus * way.minus - total.minus * way.plus)
    root = sqrt(skew * skew + mass_squared * square(way))
    photon = scale(excess / (dot(total, way) + root), way)
    # The lepton's p₊ (1 − cosθ) and p₋ (1 + cosθ) are root ± skew.
    larger = (root + abs(skew)) / where(skew < 0, way.plus, way.minus)
    smaller = mass_squared / larger
    return photon, Momentum(where(skew < 0, smaller, larger), where(skew < 0, larger, smaller))


@formula
def absorbed_photon(lepton: Momentum, excess: Lanes, way: Momentum) -> Momentum:
    """The photon from direction `way` that raises the lepton's E₀² by `excess`."""
    doppler = dot(lepton, way)
    return scale(excess / (doppler + sqrt(doppler * doppler + excess * square(way))), way)


@formula
def rapidity_span(mass_squared: float, excess: float) -> float:
    """The largest rapidity, in the frame of zero total p_z, of a lepton that emits a photon."""
    return 0.5 * math.log1p(excess / mass_squared)


@formula
def emit_at_rapidity(
    total: Momentum, mass_squared: Lanes, span: float, y: Lanes
) -> tuple[Momentum, Momentum]:
    """The photon and the lepton, given the lepton's rapidity |y| ≤ span.

    Rates are entire functions of y apart from their poles, and ω dcosθ/(E − p_z cosθ) = dy.
    """
    forward, backward = maximum(-expm1(y - span), 0.0), maximum(-expm1(-y - span), 0.0)
    larger = where(y < 0, 1 - backward, 1 - forward)
    smaller = mass_squared / (square(total) * larger)
    lepton = Momentum(total.plus * where(y < 0, smaller, larger), total.minus * where(y < 0, larger, smaller))
    return Momentum(total.plus * forward, total.minus * backward), lepton


@formula
def share(root_s: Lanes, mass_1: Lanes, mass_2: Lanes) -> tuple[Momentum, Momentum, Lanes]:
    """A pair of energy √s with zero total p_z, the first moving up B, and their E₁E₂|v₁ − v₂|.

    Below its threshold the pair is at rest.
    """
    threshold, difference = mass_1 + mass_2, mass_1 - mass_2
    above = maximum(root_s - threshold, 0.0) * (root_s + threshold)
    flux = 0.5 * sqrt(maximum(above * (root_s - difference) * (root_s + difference), 0.0))
    over_root_s = 1 / maximum(root_s, threshold)
    first = (0.5 * above + flux + mass_1 * threshold) * over_root_s
    second = (0.5 * above + flux + mass_2 * threshold) * over_root_s
    return Momentum(first, mass_1 * mass_1 / first), Momentum(mass_2 * mass_2 / second, second), flux
