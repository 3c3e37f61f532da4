"""The 0 → 0 Compton amplitude with Schwinger's proper time in place of the sum over virtual levels.

The amplitude is equation (86) of Kiuru 2026, with the sign of its terms in p'_z k⊥ reversed. For O → O that
is (D24) and (D25), with the sign before exp(−2ibs) reversed (docs/physics.md).
"""

from types import SimpleNamespace

import numpy as np
import scipy
from numpy.polynomial.legendre import leggauss

from physics.published._formula import Array, formula
from physics.published._kinematics import (
    Ray,
    doppler,
    recoil,
    rest_frame_direction,
    rest_frame_ray,
    scattered,
)

_MAX_TURNS = 200
"""The most oscillations of the proper-time integrand that are followed."""

_TURNS_PER_PANEL = 6
_NODES, _WEIGHTS = leggauss(32)
_Modes = list[tuple[str, str]]


def _level_sum(a: Array, z: Array, exponent: Array) -> Array:
    """e^exponent Σ zⁿ/(n!(a − n)), as an integral over one period of the proper time u = 2bs."""
    nearest = np.round(a)
    detuning = a - nearest
    period = np.expm1(2j * np.pi * detuning)
    panels = int(np.max(np.abs(a) + np.abs(z), initial=0) + 8) // _TURNS_PER_PANEL + 1
    regular = np.zeros(a.shape, complex)
    for panel in range(panels):
        u = np.pi / panels * (2 * panel + 1 + _NODES)[:, None]
        kernel = np.where(period == 0, u / (2 * np.pi), np.expm1(1j * u * detuning) / period)
        regular += _WEIGHTS @ (kernel * np.exp(1j * u * nearest + exponent + z * np.exp(-1j * u)))
    # The kernel leaves out e^{iu·nearest}, whose integral is known: where it is 0, a whole `a` is no pole.
    power = np.maximum(nearest, 0)
    residue = (nearest >= 0) * np.exp(
        exponent + scipy.special.xlogy(power, np.abs(z)) - scipy.special.gammaln(power + 1)
    )
    pole = np.where(residue == 0, 0, residue * np.exp(1j * power * np.angle(z)) / period)
    return 1j * np.pi * (regular / panels + 2 * pole)


def _polarisation(ray: Ray, mode: str, helicity: int) -> tuple[Array | float, Array | complex]:
    """The paper's f^z and f^±."""
    return (ray.sin, -ray.cos) if mode == "O" else (0.0, -1j * helicity)


def _amplitudes(b: Array, ray: Ray, out: Ray, delta_phi: Array, modes: _Modes, as_printed: bool) -> Array:
    """The sum of both diagrams for each pair of modes, along the first axis."""
    energy, momentum = recoil(ray, out)
    exponent = -(ray.k_perp**2 + out.k_perp**2) / (4 * b)
    diagrams = []
    for sign, photon in ((1, ray), (-1, out)):
        turn = np.exp(1j * sign * delta_phi)
        z = ray.k_perp * out.k_perp / (2 * b) * turn
        a = (2 * sign * photon.omega + photon.k_perp**2) / (2 * b)
        same_spin, flipped = _level_sum(a, z, exponent), turn * _level_sum(a - 1, z, exponent)
        temporal, spatial = sign * photon.omega * (energy + 1), sign * photon.k_z * momentum
        terms = []
        for mode, mode_final in modes:
            f_z, f = _polarisation(ray, mode, -sign)
            g_z, g = _polarisation(out, mode_final, sign)
            mixed = sign * momentum * (out.k_perp * f * g_z + ray.k_perp * f_z * g)
            transverse = (f * g * (temporal - spatial) + mixed) * (-1 if as_printed else 1)
            terms.append(f_z * g_z * (temporal + spatial) * same_spin + transverse * flipped)
        diagrams.append(np.exp(-1j * z.imag) * np.array(terms) / (2 * b))
    return diagrams[0] + diagrams[1]


def _per_solid_angle(
    b: Array, ray: Ray, out: Ray, delta_phi: Array, modes: _Modes, as_printed: bool
) -> Array:
    energy, momentum = recoil(ray, out)
    squared = (np.abs(_amplitudes(b, ray, out, delta_phi, modes, as_printed)) ** 2).sum(axis=0)
    return 3 / (16 * np.pi) * out.omega / ray.omega * squared / ((energy + 1) * (energy - momentum * out.cos))


def _per_cosine(b: Array, ray: Ray, out: Ray, modes: _Modes, as_printed: bool) -> Array:
    """The midpoint rule over half a turn, as the integrand is even and periodic in Δφ."""
    count = 6 + int(1.5 * np.max(ray.k_perp * out.k_perp / b, initial=0))
    azimuths = np.pi * (np.arange(count) + 0.5) / count
    return (
        2
        * np.pi
        * np.mean([_per_solid_angle(b, ray, out, phi, modes, as_printed) for phi in azimuths], axis=0)
    )


def _within_reach(b: Array, ray: Ray, out: Ray) -> Array:
    """Past these bounds the integrand oscillates too fast, or cancels to rounding error."""
    turns = (2 * np.maximum(ray.omega, out.omega) + ray.k_perp**2) / (2 * b)
    return (turns <= _MAX_TURNS) & (ray.k_perp**2 + out.k_perp**2 <= 40 * b)


def _holds(at: SimpleNamespace) -> Array:
    ray = rest_frame_ray(at.omega, at.theta, at.pz)
    return _within_reach(at.b, ray, scattered(ray, *rest_frame_direction(at.theta_final, at.pz)))


@formula(
    "Proper-time form, 0 → 0",
    source="Kiuru 2026, arXiv:2603.26545, with one sign corrected",
    validity=(
        "Exact for n = 0 → 0 without widths. "
        f"Evaluated while the lines below ω number at most {_MAX_TURNS} and k⊥² + k'⊥² ≤ 40 b"
    ),
    holds=_holds,
    compares_with="compton.differential_cross_section",
)
def proper_time_differential(
    b: Array,
    omega: Array,
    theta: Array,
    theta_final: Array,
    delta_phi: Array | None = None,
    mode: str | None = None,
    mode_final: str | None = None,
    *,
    pz: Array | float = 0.0,
    as_printed: bool = False,
) -> Array:
    """The angular distribution of Compton scattering from level 0 to level 0, with all virtual levels.

    Returns
    -------
    float or ndarray
        dσ/dΩ′ in σ_T, or dσ/dcosθ′ without `delta_phi`. It is NaN outside its range, where the integrand
        oscillates too fast to follow.

    Notes
    -----
    The sum over virtual levels is replaced by one period of Schwinger's proper time s::

        Σ zⁿ / (n! (A − 2nb)) = −i/(1 − exp(iπA/b)) ∫ ds exp(isA) exp(z exp(−2ibs)),   s from 0 to π/b

    Here z = k⊥k⊥′ exp(±iΔφ)/2b, and A = 2ω + k⊥² in the s channel and k⊥′² − 2ω′ in the u channel.

    Examples
    --------
    A soft O photon has ¾ sin²θ sin²θ′:

    >>> from math import pi
    >>> from physics import published
    >>> round(published.proper_time_differential(10, 1e-4, pi / 2, pi / 2, mode="O"), 2)
    0.75
    """
    if as_printed and not mode == mode_final == "O":
        raise ValueError("as_printed needs mode and mode_final 'O': the paper writes out only O → O.")
    ray = rest_frame_ray(omega, theta, pz)
    out = scattered(ray, *rest_frame_direction(theta_final, pz))
    reach = np.asarray(_within_reach(b, ray, out))
    ray, out = (Ray(*(np.asarray(part)[reach] for part in photon)) for photon in (ray, out))
    modes = [(first, second) for first in mode or "OX" for second in mode_final or "OX"]
    values = np.full(b.shape, np.nan)
    if delta_phi is None:
        values[reach] = _per_cosine(b[reach], ray, out, modes, as_printed)
    else:
        values[reach] = _per_solid_angle(b[reach], ray, out, delta_phi[reach], modes, as_printed)
    values[reach & np.isnan(values)] = np.inf
    return values / (1 if mode else 2) / doppler(theta_final, pz) ** 2
