"""Rates at which an electron leaves its Landau level. For a positron, reverse the spin."""

import numpy as np
import scipy
from numpy.polynomial.legendre import leggauss

from physics.published._formula import Array, formula
from physics.units import ALPHA

_NODES, _WEIGHTS = leggauss(64)


def _energy(b: Array, n: Array | int, pz: Array | float) -> Array:
    return np.sqrt(1 + 2 * n * b + pz**2)


@formula(
    "Width of n = 1",
    source="Herold, Ruder & Wunner 1982; Baring, Gonthier & Harding 2005, astro-ph/0505327",
    validity="Exact for n = 1",
    holds=lambda at: True,
    compares_with="synchrotron.rate",
)
def first_level_width(b: Array, spin: int | None = None, *, pz: Array | float = 0.0) -> Array:
    """The decay rate of an electron on level 1, in any field.

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ.

    Notes
    -----
    With E₀ = √(1 + 2b) and Φ = (E₀ − 1)/(E₀ + 1)::

        Γ = (1 − spin/E₀) (αb/E) ∫ dκ exp(−κ) [1 − κ(Φ + 1/Φ)/2] / √((Φ − κ)(1/Φ − κ)),   κ from 0 to Φ

    Examples
    --------
    In a weak field it is (4/3)αb²:

    >>> from physics import published, units
    >>> round(published.first_level_width(1e-4, spin=-1) / (units.ALPHA * 1e-4**2), 2)
    1.33
    """
    rest_energy = _energy(b, 1, 0)
    phi = (2 * b / (rest_energy + 1) ** 2)[..., None]
    # κ = Φ(1 − t²) removes the square root at the upper end.
    t = (_NODES + 1) / 2
    kappa = phi * (1 - t**2)
    integrand = np.exp(-kappa) * (1 - kappa * (phi + 1 / phi) / 2) * np.sqrt(phi / (1 / phi - kappa))
    excess = 2 * b / (rest_energy + 1) if spin == 1 else rest_energy - (spin or 0)
    return excess / rest_energy * ALPHA * b / _energy(b, 1, pz) * (integrand @ _WEIGHTS)


@formula(
    "Weak-field width",
    source="Herold, Ruder & Wunner 1982",
    validity="Non-relativistic gyration: nb ≤ 0.01",
    holds=lambda at: at.n * at.b <= 0.01,
    compares_with="synchrotron.rate",
)
def weak_field_width(b: Array, n: Array, spin: int | None = None, *, pz: Array | float = 0.0) -> Array:
    """The decay rate of an electron that gyrates slowly.

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ.

    Notes
    -----
    For an electron with p_z = 0::

        Γ = (4/3) αb² n         for spin −1
        Γ = (4/3) αb² (n − 1)   for spin +1, except that level 1 has (2/3) αb³

    Motion along B multiplies it by E₀/E.

    Examples
    --------
    >>> from physics import published, units
    >>> round(published.weak_field_width(1e-3, n=3, spin=-1) / (units.ALPHA * 1e-3**2), 6)
    4.0
    """
    down = n
    up = np.where(n == 1, b / 2, np.maximum(n - 1, 0))
    quanta = {-1: down, 1: up, None: (down + up) / 2}[spin]
    return 4 / 3 * ALPHA * b**2 * quanta * _energy(b, n, 0) / _energy(b, n, pz)


@formula(
    "Quasi-classical synchrotron",
    source="Sokolov & Ternov 1968",
    validity="Spin-averaged, for n ≥ 100 and 2nb ≥ 100. The error falls as n^(−1/3): 20% at n = 120, b = 1",
    holds=lambda at: (at.n >= 100) & (2 * at.n * at.b >= 100),
    compares_with="synchrotron.rate",
)
def quasi_classical_synchrotron(b: Array, n: Array, *, pz: Array | float = 0.0) -> Array:
    """The rate at which an electron on a high level emits photons, averaged over its spin.

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ.

    Notes
    -----
    With χ = b√(2nb)::

        Γ = α/(3√3 πE) ∫₀^∞ du (5 + 7u + 5u²)/(1 + u)³ K_{2/3}(2u/3χ)

    Examples
    --------
    At small χ it is the classical 5αb/(2√3):

    >>> from physics import published, units
    >>> round(published.quasi_classical_synchrotron(1e-4, n=10**6) / (units.ALPHA * 1e-4), 2)
    1.44
    """
    chi = b * np.sqrt(2 * np.maximum(n, 1) * b)
    # In ln u the integrand is smooth and dies off at both ends, which suits the trapezoid rule.
    log_u = np.linspace(np.log(np.minimum(chi, 1)) - 70, np.log(70 * chi), 220)
    u = np.exp(log_u)
    integrand = u * (5 + 7 * u + 5 * u**2) / (1 + u) ** 3 * scipy.special.kv(2 / 3, 2 * u / (3 * chi))
    rate = ALPHA / (3 * np.sqrt(3) * np.pi * _energy(b, n, pz)) * np.trapezoid(integrand, log_u, axis=0)
    return np.where(n > 0, rate, 0)
