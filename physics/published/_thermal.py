"""Averages over thermal light, in a weak field."""

from functools import cache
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
    """The rate at which a fast electron scatters Planck light in the cyclotron line.

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ.

    Notes
    -----
    With x = b/(γ(1 − v cosθ) kT) at the two edges of the light, x₁ < x₂::

        Γ = (αb kT/γ²) ln[(1 − exp(−x₂))/(1 − exp(−x₁))]

    Examples
    --------
    >>> from physics import published
    >>> print(f"{published.resonant_thomson_rate(1e-3, pz=100, kT=1e-5):.1e}")
    6.8e-15
    """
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
    """The cooling of a fast electron that scatters Planck light in the cyclotron line.

    Returns
    -------
    float or ndarray
        The energy lost per time, in (mc²)²/ħ.

    Notes
    -----
    Each of the scatterings of `resonant_thomson_rate` takes γb on average::

        −dγ/dt = γb Γ

    Examples
    --------
    >>> from physics import published
    >>> print(f"{published.resonant_thomson_loss(1e-3, pz=100, kT=1e-5):.1e}")
    6.8e-16
    """
    return np.hypot(1, pz) * b * resonant_thomson_rate(b, pz, kT, theta_min, theta_max)


@cache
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
    is_weak = np.array(100 * softest <= at.kT)
    given = [each[is_weak] for each in (at.b, at.pz, at.kT, at.theta_min, at.theta_max)]
    if is_weak.any():
        is_weak[is_weak.copy()] = 10 * resonant_thomson_loss(*given) <= np.abs(klein_nishina_loss(*given))
    return is_weak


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
    """The cooling of an electron in Planck light, without a field.

    Returns
    -------
    float or ndarray
        The energy lost per time, in (mc²)²/ħ, to 10⁻⁴. It is negative where the light heats the electron.

    Notes
    -----
    With D = γ(1 − v cosθ), the electron sees a photon with the energy x = Dω, and takes ω − ω′ = Δ from it
    there::

        −dγ/dt = (1/2π²) ∫ dcosθ (D/γ) ∫ dω ω² n_B(ω) ∫ dσ Δ [(γ − 1/D)(1 + 1/x) − γ]

    Examples
    --------
    In soft light of the energy density U it is (4/3) σ_T p² U:

    >>> from math import pi
    >>> from physics import published, units
    >>> density = pi**2 / 15 * 1e-7**4
    >>> loss = published.klein_nishina_loss(1e-12, pz=100, kT=1e-7)
    >>> round(loss / (units.THOMSON * 100**2 * density), 2)
    1.33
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
    """The Rosseland mean of scattering in a plasma with kT far below the cyclotron energy.

    Returns
    -------
    float or ndarray
        The mean cross section per electron, in σ_T.

    Notes
    -----
    The X mode carries all the flux, so along and across B alike::

        κ = (8π²/5) (kT/b)² σ_T

    Examples
    --------
    >>> from physics import published
    >>> print(f"{published.cool_rosseland_mean(b=1, kT=1e-3):.2e}")
    1.58e-05
    """
    return 8 * np.pi**2 / 5 * (kT / b) ** 2
