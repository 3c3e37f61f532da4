"""Synchrotron emission and pair creation on levels too high to sum, after Baier and Katkov.

In the frame of p_z = 0, with γ = E₀, T(z) = ∫ K_⅓ from z to ∞, and the upper sign for the X mode:

    a photon's share f of γ      dΓ/df = α/(2√3πγ) [(1 − f + 1/(1 − f) ± 1) K_⅔(z) − T(z)]
                                 z = 2f/(3χ(1 − f)),  χ = b√(2nb)
    a lepton's share ε of k⊥     ω dΓ/dε = α/(√3π) [(ε/(1 − ε) + (1 − ε)/ε ∓ 1) K_⅔(z) + T(z)]
                                 z = 2/(3χε(1 − ε)),  χ = bk⊥

The first is averaged over the lepton's spin. Every share comes with its `rest`, 1 − share, which would lose
its digits at a large χ. Pairs of results are for the O and the X mode.
"""

import math
from typing import Any

import numpy as np

from physics.kernels.compiler.jit import formula, kernel, routine, shared_formula
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import join, lane_sum, splat, sqrt
from physics.kernels.compiler.rows import Array, load
from physics.kernels.compiler.vectors import Block, Lanes
from physics.kernels.maths.elementary import exp, expm1, log1p
from physics.kernels.maths.macdonald import Macdonald, macdonald
from physics.units import ALPHA

LEAST_GAMMA = 9.0
"""Below it the spectra err by more than a per cent."""
SOFT_EXCESS = (0.226, 1.274)
"""Emission overcounts the photons that are softer than the first harmonic, by this times αχ/γ².

These two numbers were fitted to the exact rates.
"""
SOFT_LIMIT = math.gamma(2 / 3) / 2 ** (1 / 3)
"""z^⅔ K_⅔(z) at z = 0, where it is largest."""
HARDEST_Z = 40.0
"""Past it nothing is emitted."""

_PREFACTOR = ALPHA / (math.sqrt(3) * math.pi)
_FIRST_SOFT_Z = tuple(
    (c * ALPHA / (2.25 * _PREFACTOR * SOFT_LIMIT * weight)) ** 3
    for c, weight in zip(SOFT_EXCESS, (1, 3), strict=True)
)
_STEP, _SOFT_E_FOLDS = 0.4, 66.0  # in ln z, of a trapezoid rule that is good to 10⁻⁹
_ROW = _STEP * np.arange(float(LANES))


@shared_formula
def lepton_chi(b: float, n: float) -> float:
    return b * math.sqrt(2 * n * b)


@shared_formula
def emission_z(b: float, n: float, share: Any, rest: Any) -> Any:
    return 2 * share / (3 * lepton_chi(b, n) * rest)


@shared_formula
def pair_z(b: float, k_perp: float, share: Any, rest: Any) -> Any:
    return 2 / (3 * b * k_perp * share * rest)


@shared_formula
def softest_z(gamma: float) -> tuple[float, float]:
    """The z below which the spectrum of emission holds just its `SOFT_EXCESS`."""
    return _FIRST_SOFT_Z[0] / gamma**3, _FIRST_SOFT_Z[1] / gamma**3


@formula
def emission_brackets(k: Macdonald, rest: Lanes) -> tuple[Lanes, Lanes]:
    """The square bracket of dΓ/df, times eᶻ."""
    both = (rest + 1 / rest) * k.two_thirds - k.tail
    return both - k.two_thirds, both + k.two_thirds


@formula
def pair_brackets(k: Macdonald, share: Lanes, rest: Lanes) -> tuple[Lanes, Lanes]:
    """The square bracket of dΓ/dε, times eᶻ."""
    both = (share / rest + rest / share) * k.two_thirds + k.tail
    return both + k.two_thirds, both - k.two_thirds


@formula
def emission_spectrum(b: float, n: float, share: Lanes, rest: Lanes) -> tuple[Lanes, Lanes]:
    """dΓ/df, with the `SOFT_EXCESS` still in it."""
    z = emission_z(b, n, share, rest)
    ordinary, extraordinary = emission_brackets(macdonald(z), rest)
    factor = _PREFACTOR / (2 * math.sqrt(1 + 2 * n * b)) * exp(-z)
    return factor * ordinary, factor * extraordinary


@kernel
def emission_totals(n: float, is_power: bool, fields: Array, out: Array) -> None:
    """By field and mode: the rate less its `SOFT_EXCESS`, or else the power, of a lepton with no p_z."""
    for i in range(len(fields)):
        b = fields[i, 0]
        chi, gamma = lepton_chi(b, n), math.sqrt(1 + 2 * n * b)
        ordinary = extraordinary = splat(0.0)
        start = math.log(1.5 * chi * HARDEST_Z)  # ln(f/(1 − f)), which is ln z but for a constant
        while start > min(math.log(1.5 * chi), 0.0) - _SOFT_E_FOLDS:
            odds = exp(start - load(_ROW, 0))
            share, rest = odds / (1 + odds), 1 / (1 + odds)
            weight = _STEP * share * rest * (gamma * share if is_power else splat(1.0))
            spectrum = emission_spectrum(b, n, share, rest)
            ordinary, extraordinary = ordinary + weight * spectrum[0], extraordinary + weight * spectrum[1]
            start -= LANES * _STEP
        excess = 0.0 if is_power else ALPHA * chi / gamma**2
        out[i, 0] = lane_sum(ordinary) - SOFT_EXCESS[0] * excess
        out[i, 1] = lane_sum(extraordinary) - SOFT_EXCESS[1] * excess


@routine
def currents(z: Lanes, tau: Lanes, total: Lanes, difference: Lanes) -> Block:
    """|J|² but for a common factor, in the order of `vertex.all_currents` (Sokolov and Ternov).

    τ is γ times the angle out of the orbit's plane. `total` and `difference` are E ± E′ of the lepton before
    and after, in any unit. For a pair, E is the positron's energy and E′ minus the electron's. The first
    spin is then the positron's own, and not its hole's. The rate per share and τ is z e⁻ᶻ/|EE′| times this,
    with the energies in units of the parent's.
    """
    spread = 1 + tau * tau
    rise = 0.5 * z * expm1(1.5 * log1p(tau * tau))
    k, fall = macdonald(0.5 * z + rise), exp(-rise)
    even, odd = fall * spread * k.two_thirds, fall * sqrt(spread) * k.third
    kept_o, flipped_x = total * tau * odd, difference * tau * odd
    amplitudes = join(
        join(join(kept_o, total * even + difference * odd), join(difference * (even - odd), flipped_x)),
        join(join(difference * (even + odd), flipped_x), join(kept_o, total * even - difference * odd)),
    )
    return amplitudes * amplitudes
