"""Averages over thermal light, in a weak field."""

from types import SimpleNamespace

import numpy as np

from physics.published._formula import Array, formula
from physics.units import ALPHA, THOMSON

_DERMER = "Dermer 1990, ApJ 360, 197"
_RESONANT = (
    "b ≤ 0.01 and γ ≥ 10, while the line outshines the rest: (5b)^(1/3) ≤ ω/kT ≤ 10 for its softest light"
)


def _resonant_energy(b: Array, pz: Array, theta: Array | float) -> Array:
    """Of the photon at this angle that the lepton sees at ω = b."""
    gamma, theta = np.hypot(1, pz), np.where(pz < 0, np.pi - theta, theta)
    return b / (1 / (gamma + np.abs(pz)) + 2 * np.abs(pz) * np.sin(theta / 2) ** 2)


def _line_dominates(at: SimpleNamespace) -> Array:
    softest = np.minimum(*(_resonant_energy(at.b, at.pz, edge) for edge in (at.theta_min, at.theta_max)))
    return (
        (at.b <= 0.01)
        & (np.abs(at.pz) >= 10)
        & ((softest / at.kT) ** 3 >= 5 * at.b)
        & (softest <= 10 * at.kT)
    )


@formula(
    "Resonant Thomson",
    source=_DERMER,
    validity=_RESONANT,
    holds=_line_dominates,
    compares_with="inverse_compton.rate",
)
def resonant_thomson_rate(
    b: Array, pz: Array, kT: Array, theta_min: Array | float = 0.0, theta_max: Array | float = np.pi
) -> Array:
    """Γ = (αb kT/γ²) ln[(1 − e^−x₂)/(1 − e^−x₁)], with x = b/(γ(1 − v cosθ) kT) at the light's edges."""
    one, other = (_resonant_energy(b, pz, edge) / kT for edge in (theta_min, theta_max))
    # Written so that it keeps its digits in the Wien tail too.
    logarithm = np.log1p(-np.expm1(-np.abs(one - other)) / np.expm1(np.minimum(np.minimum(one, other), 709)))
    return ALPHA * b * kT / (1 + pz**2) * logarithm


@formula(
    "Resonant Thomson cooling",
    source=_DERMER,
    validity=_RESONANT,
    holds=_line_dominates,
    compares_with="inverse_compton.loss_rate",
)
def resonant_thomson_loss(
    b: Array, pz: Array, kT: Array, theta_min: Array | float = 0.0, theta_max: Array | float = np.pi
) -> Array:
    """Each of the scatterings of `resonant_thomson_rate` takes γb on average."""
    return np.hypot(1, pz) * b * resonant_thomson_rate(b, pz, kT, theta_min, theta_max)


def _crowded_rule(count: int, power: int) -> tuple[Array, Array]:
    """Gauss's nodes and weights from 0 to 1, crowded towards 0 by a power."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    share = 0.5 * (nodes + 1)
    return share**power, 0.5 * weights * power * share ** (power - 1)


def _energy_transfer(omega: Array) -> Array:
    """∫(ω − ω′) dσ/σ_T on a free electron at rest, as an integral over ln(ω/ω′)."""
    (shares, weights), span = _crowded_rule(12, 1), np.log1p(2 * omega)[..., None]
    excess = np.expm1(span * shares)  # ω/ω′ − 1
    versine, ratio = excess / omega[..., None], 1 + excess
    return 3 / 8 * (span * excess / ratio**2 * (ratio + 1 / ratio - versine * (2 - versine))) @ weights


def _field_is_weak(at: SimpleNamespace) -> Array:
    softest = np.minimum(*(_resonant_energy(at.b, at.pz, edge) for edge in (at.theta_min, at.theta_max)))
    given = at.b, at.pz, at.kT, at.theta_min, at.theta_max
    return (100 * softest <= at.kT) & (
        10 * resonant_thomson_loss(*given) <= np.abs(klein_nishina_loss(*given))
    )


@formula(
    "Klein–Nishina cooling",
    source="The cross section of Klein & Nishina 1929, averaged over the light",
    validity="The lepton sees kT over 100 b, and the line adds under a tenth",
    holds=_field_is_weak,
    compares_with="inverse_compton.loss_rate",
)
def klein_nishina_loss(
    b: Array, pz: Array, kT: Array, theta_min: Array | float = 0.0, theta_max: Array | float = np.pi
) -> Array:
    """The cooling without a field, to 10⁻⁴.

    A photon that the lepton sees with the energy x, and that gives it Δ there, gains on average
    Δ[(γ − 1/D)(1 + 1/x) − γ], where D = γ(1 − v cosθ).
    """
    gamma, (shares, weights) = np.hypot(1, pz), _crowded_rule(24, 3)
    near, far = np.sort(
        [1 / _resonant_energy(1 + 0 * b, pz, edge) for edge in (theta_min, theta_max)], axis=0
    )
    total = np.zeros_like(gamma)
    omega = 40 * kT[..., None] * shares  # past 40 kT lies under 10⁻¹² of the power
    photons = 40 * kT[..., None] * weights * omega**2 / np.expm1(40 * shares)
    for share, weight in zip(shares, weights, strict=True):
        doppler = (near + share * (far - near))[..., None]
        seen, energy = doppler * omega, gamma[..., None]
        gained = _energy_transfer(seen) * ((energy - 1 / doppler) / seen - 1 / doppler)
        total += weight * (doppler / energy * photons * gained).sum(axis=-1)
    width = 2 * np.sin(0.5 * (theta_max + theta_min)) * np.abs(np.sin(0.5 * (theta_max - theta_min)))
    return THOMSON / (2 * np.pi**2) * width * total


@formula(
    "Cool limit",
    source="The mean of the cross sections of Canuto, Lodenquai & Ruderman 1971",
    validity="kT ≤ 0.003 b and kT ≤ 0.001, in both directions",
    holds=lambda at: (at.kT <= 0.003 * at.b) & (at.kT <= 1e-3),
    compares_with="plasma.rosseland_mean",
)
def cool_rosseland_mean(b: Array, kT: Array) -> Array:
    """κ = (8π²/5)(kT/b)², since the X mode carries all the flux."""
    return 8 * np.pi**2 / 5 * (kT / b) ** 2
