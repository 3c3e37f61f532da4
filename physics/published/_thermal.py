"""Averages over thermal light, in a weak field."""

from types import SimpleNamespace

import numpy as np

from physics.published._formula import Array, formula
from physics.units import ALPHA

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
