"""Conversion between the modes at the vacuum resonance."""

from types import SimpleNamespace
from typing import Any

import numpy as np

from physics.published._formula import Array, formula
from physics.units import ALPHA, LENGTH_CM, PROTON_MASS

_STEP = 0.25
_TIMES = np.exp(np.arange(-24, 4, _STEP))  # proper times, for the trapezoid rule in their logarithm
_SERIES_BELOW = 0.03  # the z under which the integrand cancels


def _birefringence(b: Array) -> Array:
    """q + m = (α/π) ∫(dT/T) exp(−T) coth z (z/3 − 1/z + z/sinh²z), with z = bT."""
    total = np.zeros(np.shape(b))
    for time in _TIMES:
        z = b * time
        coth = 1 / np.tanh(z)
        closed = z / 3 - 1 / z + z / np.sinh(np.minimum(z, 100)) ** 2
        total += np.exp(-time) * coth * np.where(z < _SERIES_BELOW, z**3 / 15 - 2 * z**5 / 189, closed)
    return ALPHA / np.pi * _STEP * total


def _ion_term(b: Array, omega: Array, ion_mass: Any) -> Array:
    """1 − ω_i²/ω²."""
    return 1 - (b / (PROTON_MASS * ion_mass * omega)) ** 2


def _holds(at: SimpleNamespace) -> Array:
    ions, across = np.abs(_ion_term(at.b, at.omega, at.ion_mass)), np.sin(at.theta) ** 2
    mixes_little = at.omega * np.abs(np.cos(at.theta)) <= 0.1 * at.b * across * ions
    kappa = np.pi * at.omega * at.scale_height_cm / LENGTH_CM * _birefringence(at.b) * across
    return mixes_little & (kappa >= 5) & (at.omega <= 0.1 * at.b) & (ions >= 0.1)


@formula(
    "Lai & Ho",
    source="Lai & Ho 2002, ApJ 566, 373",
    validity="no positrons, ω ≤ b/10 and 5% off the ions' line, ψ ≤ 0.1 and κ ≥ 5, to about 4%",
    holds=_holds,
    compares_with="polarisation.conversion_probability",
)
def adiabatic_conversion(
    b: Array, omega: Array, theta: Array, scale_height_cm: Array, ion_mass: Any = 1.0
) -> Array:
    """The probability that a photon follows its mode through the vacuum resonance, from O to X or back.

    Returns
    -------
    float or ndarray
        From 0 to 1.

    Notes
    -----
    It is Landau and Zener's formula. With ω_i the ions' cyclotron energy, and q + m = 2(n_O − n_X) of the
    vacuum across B::

        probability = 1 − exp[−(π/2)(ω/ω_ad)³]        ω_ad³ = b² tan²θ (1 − ω_i²/ω²)²/(2H(q + m))

    Along B it gives 1, where the wave equation gives ½. `polarisation.conversion_probability` has ψ and κ.

    Examples
    --------
    In a weak field, at 45° and with H = 1 cm, ω_ad is 2.55 keV:

    >>> from math import pi
    >>> from physics import published, units
    >>> round(published.adiabatic_conversion(0.05, 2.55 / units.MC2_KEV, pi / 4, 1.0), 2)
    0.79
    """
    adiabatic_cubed = (b * np.tan(theta) * _ion_term(b, omega, ion_mass)) ** 2 * LENGTH_CM
    adiabatic_cubed = adiabatic_cubed / (2 * scale_height_cm * _birefringence(b))
    return -np.expm1(-0.5 * np.pi * omega**3 / adiabatic_cubed)
