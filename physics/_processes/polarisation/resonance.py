"""The vacuum resonance, where the plasma's birefringence cancels the vacuum's, and conversion at it.

It lies at W = 0 of `dielectric.py`, at every angle. W is a quadratic in the density. Times its poles, it is a
quartic in ω². In an atmosphere whose density falls as exp(−l/H) along the ray, the wave equation to first
order in the density has an exact solution. By it, light from deep down leaves in the other linear mode with

    probability = (1 − exp(−κ sin²ψ))/(1 − exp(−κ))
    κ = πωH(q + m) sin²θ sign(S − P)        tan 2ψ = 2D cosθ/((P − S) sin²θ)

where S, D and P are the plasma's alone, and |ψ| ≤ π/4.
"""

from typing import Any

import numpy as np
from scipy.special import exprel

from physics._calls import arguments as check
from physics._calls.arguments import Array, Values
from physics._processes.entries import TableKind
from physics._processes.polarisation import dielectric
from physics._processes.polarisation.dielectric import PLASMA_ENERGY_SQUARED_CM3, Medium
from physics.particles import Cold, Photon
from physics.units import LENGTH_CM

_FURTHEST = 1.5  # in ratio from ω_p/√(q + m): a root beyond is not the vacuum resonance
_BELOW_THE_LINE = 1 - 1e-9  # of b, where the quartic has a root that is only its pole
_DEGREE = 4
_CIRCLE = 0.7 * np.exp(2j * np.pi * (np.arange(_DEGREE + 1) + 0.25) / (_DEGREE + 1))
"""Where the quartic is sampled: off the real axis, which has the poles of W."""
_TO_COEFFICIENTS = np.linalg.inv(np.vander(_CIRCLE))


def density(b: Any, omega: Any, positrons: Any, ion_mass: Any) -> Values:
    shape, medium, (omega,) = dielectric.medium_of(b, positrons, ion_mass, omega=omega)
    dielectric.check_soft(omega)
    constant, linear, square = dielectric.splitting_terms(medium, dielectric.susceptibilities(medium, omega))
    with np.errstate(divide="ignore", invalid="ignore"):
        larger = -0.5 * (linear + np.copysign(np.sqrt(linear**2 - 4 * square * constant), linear))
        roots = np.array([constant / larger, larger / square])
    lowest = np.where((roots > 0) & (omega < medium.b), roots, np.inf).min(axis=0)
    return check.result((lowest / PLASMA_ENERGY_SQUARED_CM3).reshape(shape))


def energy(b: Any, cold: Cold) -> Values:
    check.instance("cold", cold, Cold)
    shape, medium, (leptons,) = dielectric.medium_of(
        b, cold.positrons, cold.ion_mass, density_cm3=cold.density_cm3
    )
    estimate = np.sqrt(PLASMA_ENERGY_SQUARED_CM3 * leptons / (medium.q + medium.m))
    possible = (estimate > 0) & (estimate < _FURTHEST * medium.b)
    found = np.full(estimate.shape, np.inf)
    found[possible] = _nearest_root(
        Medium(*(each[possible, None] for each in medium)), estimate[possible, None]
    )
    dielectric.check_soft(found[np.isfinite(found)])
    return check.result(found.reshape(shape))


def _nearest_root(medium: Medium, estimate: Array) -> Array:
    """The quartic is taken in w = 1/(1 + ω²/estimate²), in which no root is far away."""
    omega = estimate * np.sqrt(1 / _CIRCLE - 1)
    plasma = dielectric.susceptibilities(medium, omega, estimate**2 * (medium.q + medium.m))
    quartic: Any = sum(dielectric.splitting_terms(medium, plasma))
    for pole in (0, medium.b, medium.b, medium.mass_ratio * medium.b):
        quartic = quartic * _CIRCLE * (omega**2 - pole**2) / (estimate**2 + pole**2)
    coefficients = (quartic[:, None] * _TO_COEFFICIENTS).sum(axis=-1).real
    companions = np.tile(np.eye(_DEGREE, k=-1), (len(estimate), 1, 1))
    companions[:, 0] = -coefficients[:, 1:] / coefficients[:, :1]
    w = np.linalg.eigvals(companions)
    with np.errstate(divide="ignore", invalid="ignore"):
        roots = estimate * np.sqrt(1 / w.real - 1)
        distance = np.abs(np.log(roots / estimate))
    counts = (w.imag == 0) & (distance <= np.log(_FURTHEST)) & (roots < _BELOW_THE_LINE * medium.b)
    nearest = np.where(counts, distance, np.inf).argmin(axis=1, keepdims=True)
    return np.take_along_axis(np.where(counts, roots, np.inf), nearest, axis=1)[:, 0]


def conversion_probability(
    b: Any, photon: Photon, scale_height_cm: Any, positrons: Any, ion_mass: Any
) -> Values:
    shape, medium, (omega, s, c, height) = dielectric.photon_in(
        b, photon, positrons, ion_mass, scale_height_cm=scale_height_cm
    )
    plasma = dielectric.susceptibilities(medium, omega)
    mixing = np.sin(0.5 * np.arctan2(np.abs(2 * plasma.D * c), np.abs(plasma.anisotropy) * s**2)) ** 2
    size = np.pi * omega * (height / LENGTH_CM) * (medium.q + medium.m) * s**2  # |κ|
    values = np.minimum(mixing * exprel(-size * mixing) / exprel(-size), 1)  # which rounding can pass
    values *= np.exp(-size * (1 - mixing) * (plasma.anisotropy > 0))  # for κ < 0
    return check.result(values.reshape(shape))


_IONS = {"positrons": 0.1, "ion_mass": 2.0}
EXAMPLES = {
    "polarisation.conversion_probability": {"scale_height_cm": 2.0, **_IONS},
    "polarisation.resonance_density": {"omega": 0.004, **_IONS},
}
TABLES = {
    "resonance-energy": TableKind("energy of the vacuum resonance", "m c^2", "polarisation.resonance_energy"),
    "resonance-density": TableKind(
        "leptons per volume at the vacuum resonance", "cm^-3", "polarisation.resonance_density"
    ),
    "mode-conversion": TableKind(
        "probability of leaving an atmosphere in the other mode", "1", "polarisation.conversion_probability"
    ),
}
