"""Compton scattering from the lowest level to the lowest level, for a photon that arrives along B."""

from functools import partial
from types import SimpleNamespace

import numpy as np

from physics.published._decay import first_level_width
from physics.published._formula import Array, formula
from physics.published._kinematics import (
    Ray,
    doppler,
    over_final_angle,
    rest_frame_direction,
    rest_frame_ray,
    scattered,
)

_SOURCE = "Gonthier et al. 2000, astro-ph/0005072"
_RANGE = "Exact for θ = 0 or π and n = 0 → 0, without a width: so not within 10 widths of the line"


def _holds(at: SimpleNamespace) -> Array:
    ray = rest_frame_ray(at.omega, at.theta, at.pz)
    line_width = np.sqrt(1 + 2 * at.b) * first_level_width(at.b, -1)
    return (np.maximum(ray.sin, ray.k_perp) < 1e-3) & (np.abs(ray.omega - at.b) > 10 * line_width)


def _nearest_ray_along_field(omega: Array, theta: Array, pz: Array | float) -> Ray:
    ray = rest_frame_ray(omega, theta, pz)
    return Ray(ray.omega, np.where(ray.cos < 0, -1.0, 1.0), np.zeros_like(ray.sin))


def _per_cosine(b: Array, ray: Ray, out: Ray, mode_final: str | None) -> Array:
    omega = ray.omega
    zeta = omega * out.omega * (1 - ray.cos * out.cos)
    extraordinary = omega * (omega - zeta)
    # The same as (2 + ω)(ω − ζ) − 2ω', by energy conservation, without the cancellation at small ω.
    ordinary = extraordinary - out.k_perp**2
    t = {"O": ordinary, "X": extraordinary, None: ordinary + extraordinary}[mode_final]
    poles = 1 / (omega - b) ** 2 + 1 / (omega + b - zeta) ** 2
    form_factor = np.exp(-(out.k_perp**2) / (2 * b))
    return 3 / 16 * out.omega**2 * form_factor * t * poles / (omega * (2 * omega - out.omega - zeta))


@formula(
    "Along B, 0 → 0",
    source=_SOURCE,
    validity=_RANGE,
    holds=_holds,
    compares_with="compton.differential_cross_section",
)
def along_field_differential(
    b: Array,
    omega: Array,
    theta: Array,
    theta_final: Array,
    mode_final: str | None = None,
    *,
    pz: Array | float = 0.0,
) -> Array:
    """The angular distribution of a photon that arrives along B, with the electron kept on level 0.

    Returns
    -------
    float or ndarray
        dσ/dcosθ′ in σ_T, the same for both incoming modes.

    Notes
    -----
    In the electron's frame, where θ is rounded to 0 or π, and with ζ = ωω′(1 − cosθ cosθ′)::

        dσ/dcosθ′ = (3σ_T/16) ω′² exp(−k⊥′²/2b) T [1/(ω − b)² + 1/(ω + b − ζ)²] / [ω(2ω − ω′ − ζ)]

    T is ω(ω − ζ) for an outgoing X photon, and that less k⊥′² for an O photon.

    Examples
    --------
    Far below the line it is (3/8)(1 + cos²θ′)(ω/b)²:

    >>> from physics import published
    >>> print(f"{published.along_field_differential(1, 1e-3, theta=0, theta_final=0):.1e}")
    7.5e-07
    """
    ray = _nearest_ray_along_field(omega, theta, pz)
    out = scattered(ray, *rest_frame_direction(theta_final, pz))
    return _per_cosine(b, ray, out, mode_final) / doppler(theta_final, pz) ** 2


@formula(
    "Along B, 0 → 0", source=_SOURCE, validity=_RANGE, holds=_holds, compares_with="compton.cross_section"
)
def along_field(
    b: Array, omega: Array, theta: Array, mode_final: str | None = None, *, pz: Array | float = 0.0
) -> Array:
    """The cross section for a photon that arrives along B, with the electron kept on level 0.

    Returns
    -------
    float or ndarray
        The cross section in σ_T. It is inf on the line, which has no width here.

    Notes
    -----
    It is the integral of `along_field_differential`::

        σ = ∫ dcosθ′ dσ/dcosθ′

    Examples
    --------
    Far below the line it is (ω/b)²:

    >>> from physics import published
    >>> print(f"{published.along_field(1, 1e-3, theta=0):.1e}")
    1.0e-06
    """
    ray = _nearest_ray_along_field(omega, theta, pz)
    total = over_final_angle(partial(_per_cosine, mode_final=mode_final), b, ray)
    return np.where(ray.omega == b, np.inf, total)
