"""Compton scattering with the real and the virtual electrons all on the lowest level."""

from types import SimpleNamespace

import numpy as np
import scipy

from physics.published._formula import Array, formula
from physics.published._kinematics import (
    Ray,
    doppler,
    over_final_angle,
    recoil,
    rest_frame_direction,
    rest_frame_ray,
    scattered,
)

_SOURCE = "Kostenko & Thompson 2018, as given in Kiuru 2026, arXiv:2603.26545"
_RANGE = (
    "The field dominates: k⊥ < √b and ω < b/3 in the electron's frame, below the pair threshold. "
    "Exact if the virtual and the final lepton are kept on level 0"
)


def _holds(at: SimpleNamespace) -> Array:
    ray = rest_frame_ray(at.omega, at.theta, at.pz)
    return (ray.k_perp < np.minimum(np.sqrt(at.b), 2)) & (ray.omega < at.b / 3)


def _share(mode: str | None, mode_final: str | None) -> float:
    """Only O → O scatters, which is half of an unpolarised beam."""
    return 0.0 if mode_final == "X" else {"O": 1.0, "X": 0.0, None: 0.5}[mode]


def _per_cosine(b: Array, ray: Ray, out: Ray, delta_phi: Array | None = None) -> Array:
    """dσ/dcosθ' of O → O, or 2π dσ/dΩ' at the given Δφ."""
    energy, momentum = recoil(ray, out)
    direct = (energy + 1 + ray.cos * momentum) / (2 + ray.omega * ray.sin**2)
    crossed = (energy + 1 + out.cos * momentum) / (2 - out.omega * out.sin**2)
    overlap = ray.k_perp * out.k_perp / b
    interference = scipy.special.j0(overlap) if delta_phi is None else np.cos(overlap * np.sin(delta_phi))
    squared = direct**2 + crossed**2 + 2 * direct * crossed * interference
    form_factor = (ray.sin * out.sin) ** 2 * np.exp(-(ray.k_perp**2 + out.k_perp**2) / (2 * b))
    phase_space = out.omega / (ray.omega * (energy + 1) * (energy - momentum * out.cos))
    return 3 / 8 * phase_space * form_factor * squared


@formula(
    "Lowest-level approximation",
    source=_SOURCE,
    validity=_RANGE,
    holds=_holds,
    compares_with="compton.differential_cross_section",
)
def lowest_level_differential(
    b: Array,
    omega: Array,
    theta: Array,
    theta_final: Array,
    delta_phi: Array | None = None,
    mode: str | None = None,
    mode_final: str | None = None,
    *,
    pz: Array | float = 0.0,
) -> Array:
    """The angular distribution of Compton scattering with every electron, real or virtual, on level 0.

    Returns
    -------
    float or ndarray
        dσ/dΩ′ in σ_T, or dσ/dcosθ′ without `delta_phi`.

    Notes
    -----
    Only O → O scatters. In the frame of the incoming electron, which leaves with E′ and p′::

        dσ/dΩ′ = (3σ_T/16π) (ω′/ω) sin²θ sin²θ′ exp(−(k⊥² + k⊥′²)/2b)
                 × [S² + U² + 2SU cos(k⊥k⊥′ sinΔφ/b)] / [(E′ + 1)(E′ − p′ cosθ′)]
        S = (E′ + 1 + p′ cosθ)/(2 + ω sin²θ)        U = (E′ + 1 + p′ cosθ′)/(2 − ω′ sin²θ′)

    Examples
    --------
    A soft photon has ¾ sin²θ sin²θ′:

    >>> from math import pi
    >>> from physics import published
    >>> round(published.lowest_level_differential(100, 1e-4, pi / 2, pi / 2, mode="O"), 2)
    0.75
    """
    ray = rest_frame_ray(omega, theta, pz)
    out = scattered(ray, *rest_frame_direction(theta_final, pz))
    per_cosine = _share(mode, mode_final) * _per_cosine(b, ray, out, delta_phi)
    return per_cosine / doppler(theta_final, pz) ** 2 / (1 if delta_phi is None else 2 * np.pi)


@formula(
    "Lowest-level approximation",
    source=_SOURCE,
    validity=_RANGE,
    holds=_holds,
    compares_with="compton.cross_section",
)
def lowest_level(
    b: Array,
    omega: Array,
    theta: Array,
    mode: str | None = None,
    mode_final: str | None = None,
    *,
    pz: Array | float = 0.0,
) -> Array:
    """The Compton cross section with every electron, real or virtual, on level 0.

    Returns
    -------
    float or ndarray
        The cross section in σ_T. It is inf from k⊥ = 2 on, where the u channel's electron can be real.

    Notes
    -----
    It is the integral of `lowest_level_differential`, without a width::

        σ = ∫ dcosθ′ dσ/dcosθ′

    Examples
    --------
    A soft O photon has sin²θ:

    >>> from math import pi
    >>> from physics import published
    >>> round(published.lowest_level(100, 1e-4, pi / 3, "O"), 2)
    0.75
    """
    share = _share(mode, mode_final)
    if share == 0:
        return np.zeros_like(b)
    ray = rest_frame_ray(omega, theta, pz)
    below = ray.k_perp < 2
    total = over_final_angle(_per_cosine, b, ray._replace(omega=np.where(below, ray.omega, 1)))
    return np.where(below, share * total, np.inf)
