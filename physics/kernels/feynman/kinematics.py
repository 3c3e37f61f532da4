"""Momenta along B in light-cone form, p± = E ± p_z, and conservation laws free of cancellation.

A boost along B only rescales p₊ and p₋, and p₊p₋ is E₀² for a lepton and k⊥² for a photon.
Amplitudes are taken in the frame where the incoming lepton, or the incoming pair, has no p_z: the vertex
fixes the gauge in the frame that it is given. A direction `k_hat` is a photon's momentum over its energy.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, shared_formula
from physics.kernels.compiler.lanes import any_lane, lane, maximum, sin, splat, sqrt, where
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import expm1

AT_THRESHOLD = 1 + 1e-15
"""A channel is closed up to this multiple of its threshold: rounding must not open it."""
LOWEST_PAIR_THRESHOLD = 2.0
"""`pair_threshold` with both leptons on the lowest level."""


@shared_formula
def pair_threshold(b: Any, n_electron: Any, n_positron: Any) -> Any:
    """The √(E² − p_z²) from which a pair fits on these levels. For a single photon that is its k⊥."""
    return np.sqrt(1 + 2 * n_electron * b) + np.sqrt(1 + 2 * n_positron * b)


@shared_formula
def mode_threshold(b: Any, is_extraordinary: bool) -> Any:
    """The k⊥ from which a photon makes pairs. The X mode cannot put both leptons on the lowest level."""
    return pair_threshold(b, 1, 0) if is_extraordinary else LOWEST_PAIR_THRESHOLD


@shared_formula
def pair_level(b: Any, root_s: Any) -> Any:
    """The n, not rounded, whose `pair_threshold` with the lowest level is √s."""
    return root_s * (root_s - 2) / (2 * b)


@shared_formula
def threshold_count(b: Any, k_perp: Any) -> Any:
    """n*, the level that both leptons can just reach. The sawtooth has at least two peaks in each unit."""
    return (k_perp - 2) * (k_perp + 2) / (8 * b)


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
def _sine(x: Lanes) -> Lanes:
    """`sin` calls the C library for each lane, and the points of a spectrum share their angle."""
    return sin(x) if any_lane(x != lane(x, 0)) else splat(math.sin(lane(x, 0)))


@formula
def direction(theta: Lanes) -> Momentum:
    """A photon of unit energy: 1 ± cosθ, with an exact zero at both θ = 0 and π."""
    forward, backward = _sine(0.5 * (math.pi - theta)), _sine(0.5 * theta)
    half = 0.5 * (forward * forward + backward * backward)  # but for rounding, which would show at 90°
    return Momentum(forward * forward / half, backward * backward / half)


@formula
def at_rest(mass_squared: Lanes) -> Momentum:
    mass = sqrt(mass_squared)
    return Momentum(mass, mass)


@formula
def direction_at_rest(mass_squared: Lanes, pz: Lanes, theta: Lanes) -> Momentum:
    """`direction`, as a lepton with this p_z sees it. Its energy is then the Doppler factor."""
    k_hat, boost = direction(theta), (sqrt(mass_squared + pz * pz) + abs(pz)) / sqrt(mass_squared)
    boost = where(pz < 0, 1 / boost, boost)
    return Momentum(k_hat.plus / boost, k_hat.minus * boost)


@formula
def in_frame_of(total: Momentum, p: Momentum) -> Momentum:
    """p in the frame where `total` has no p_z."""
    boost = sqrt(total.plus / total.minus)
    return Momentum(p.plus / boost, p.minus * boost)


@formula
def emit(total: Momentum, mass_squared: Lanes, excess: Lanes, k_hat: Momentum) -> tuple[Momentum, Momentum]:
    """The photon that leaves along `k_hat`, and the lepton that it leaves behind; excess = s − E₀²."""
    skew = 0.5 * (total.plus * k_hat.minus - total.minus * k_hat.plus)
    root = sqrt(skew * skew + mass_squared * square(k_hat))
    photon = scale(excess / (dot(total, k_hat) + root), k_hat)
    # The lepton's p₊ (1 − cosθ) and p₋ (1 + cosθ) are root ± skew.
    larger = (root + abs(skew)) / where(skew < 0, k_hat.plus, k_hat.minus)
    smaller = mass_squared / larger
    return photon, Momentum(where(skew < 0, smaller, larger), where(skew < 0, larger, smaller))


@formula
def absorbed_photon(lepton: Momentum, excess: Lanes, k_hat: Momentum) -> Momentum:
    """The photon from direction `k_hat` that raises the lepton's E₀² by `excess`."""
    doppler = dot(lepton, k_hat)
    return scale(excess / (doppler + sqrt(doppler * doppler + excess * square(k_hat))), k_hat)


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
def pair_momenta(root_s: Lanes, mass_1: Lanes, mass_2: Lanes) -> tuple[Momentum, Momentum, Lanes]:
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
