"""Compton scattering without a field, and in the non-relativistic limit."""

from types import SimpleNamespace

import numpy as np

from physics.published._formula import Array, formula
from physics.published._kinematics import doppler, rest_frame_direction, rest_frame_ray

_KLEIN_NISHINA_SOURCE = "Klein & Nishina 1929"
_KLEIN_NISHINA_RANGE = "Unpolarised, between the lines, for b ≤ 0.05 and ω ≥ 20 b in the electron's frame"


def _field_is_negligible(at: SimpleNamespace) -> Array:
    return (at.b <= 0.05) & (at.omega * doppler(at.theta, at.pz) >= 20 * at.b)


@formula(
    "Klein–Nishina",
    source=_KLEIN_NISHINA_SOURCE,
    validity=_KLEIN_NISHINA_RANGE,
    holds=_field_is_negligible,
    compares_with="compton.cross_section",
)
def klein_nishina(b: Array, omega: Array, theta: Array, *, pz: Array | float = 0.0) -> Array:
    """The Compton cross section of a free electron, for unpolarised light.

    Returns
    -------
    float or ndarray
        The cross section in σ_T.

    Notes
    -----
    With x the photon's energy in the electron's frame, and L = ln(1 + 2x)::

        σ/σ_T = ¾ {(1 + x)/x³ [2x(1 + x)/(1 + 2x) − L] + L/2x − (1 + 3x)/(1 + 2x)²}

    b enters only the range of validity.

    Examples
    --------
    >>> from physics import published
    >>> round(published.klein_nishina(0.01, omega=1, theta=1), 4)
    0.4307
    """
    x = omega * doppler(theta, pz)
    log = np.log1p(2 * x)
    closed = (1 + x) / x**3 * (2 * x * (1 + x) / (1 + 2 * x) - log) + log / (2 * x)
    closed -= (1 + 3 * x) / (1 + 2 * x) ** 2
    # The closed form loses 1/x² of its digits.
    series = np.polyval([-544 / 7, 1144 / 35, -133 / 10, 26 / 5, -2, 1], x)
    return np.where(x < 5e-3, series, 0.75 * closed)


@formula(
    "Klein–Nishina",
    source=_KLEIN_NISHINA_SOURCE,
    validity=_KLEIN_NISHINA_RANGE,
    holds=_field_is_negligible,
    compares_with="compton.differential_cross_section",
)
def klein_nishina_differential(
    b: Array,
    omega: Array,
    theta: Array,
    theta_final: Array,
    delta_phi: Array | None = None,
    *,
    pz: Array | float = 0.0,
) -> Array:
    """The angular distribution of Compton scattering on a free electron.

    Returns
    -------
    float or ndarray
        dσ/dΩ′ in σ_T, or dσ/dcosθ′ without `delta_phi`.

    Notes
    -----
    In the electron's frame, with Θ the angle between the photons and r = ω′/ω = 1/[1 + ω(1 − cosΘ)]::

        dσ/dΩ′ = (3σ_T/16π) r² (r + 1/r − sin²Θ)

    Examples
    --------
    Straight ahead it is 3/8π at any energy:

    >>> from physics import published
    >>> round(published.klein_nishina_differential(0.01, 1, 1, theta_final=1, delta_phi=0), 4)
    0.1194
    """
    ray = rest_frame_ray(omega, theta, pz)
    cos, sin = rest_frame_direction(theta_final, pz)
    along, across = ray.cos * cos, ray.sin * sin
    if delta_phi is None:
        per_angle = _klein_nishina_over_azimuth(ray.omega, along, across)
    else:
        cosine = along + across * np.cos(delta_phi)
        ratio = 1 / (1 + ray.omega * (1 - cosine))
        per_angle = 3 / (16 * np.pi) * ratio**2 * (ratio + 1 / ratio - 1 + cosine**2)
    return per_angle / doppler(theta_final, pz) ** 2


def _klein_nishina_over_azimuth(omega: Array, along: Array, across: Array) -> Array:
    """The azimuth integral for cosΘ = along + across cosφ, where ω/ω' = p − q cosφ."""
    p, q = 1 + omega * (1 - along), omega * across
    root = np.sqrt((p - q) * (p + q))
    inverse, inverse_squared, inverse_cubed = 1 / root, p / root**3, (p**2 + q**2 / 2) / root**5
    cos_moment, cos_squared_moment = q / root**3, (p / root**3) - 1 / (root * (p + root))
    angular = (along**2 - 1) * inverse_squared + 2 * along * across * cos_moment
    return 3 / 8 * (inverse_cubed + inverse + angular + across**2 * cos_squared_moment)


def _recoil_is_negligible(at: SimpleNamespace) -> Array:
    omega = at.omega * doppler(at.theta, at.pz)
    return (omega <= 0.02) & (np.abs(omega - at.b) > 25 * omega**2)


@formula(
    "Magnetic Thomson",
    source="Canuto, Lodenquai & Ruderman 1971; Herold 1979",
    validity="Lowest level, ω ≤ 0.02 in the electron's frame, outside the line's core; it has no harmonics",
    holds=_recoil_is_negligible,
    compares_with="compton.cross_section",
)
def magnetic_thomson(
    b: Array,
    omega: Array,
    theta: Array,
    mode: str | None = None,
    *,
    pz: Array | float = 0.0,
    ellipticity: Array | float = 0.0,
) -> Array:
    """Compton scattering in a field, without recoil.

    Returns
    -------
    float or ndarray
        The cross section in σ_T.

    Notes
    -----
    In the electron's frame, with S = ½[ω²/(ω − b)² + ω²/(ω + b)²]::

        σ_X = σ_T S        σ_O = σ_T (sin²θ + S cos²θ)

    With the ellipticity χ, "O" has the following. For "X", take χ − π/2::

        σ = σ_T [sin²θ cos²χ + ½ Σ± ω² (cosθ cosχ ± sinχ)²/(ω ∓ b)²]

    Examples
    --------
    >>> from physics import published
    >>> round(published.magnetic_thomson(b=1e-3, omega=1e-4, theta=1, mode="X"), 6)
    0.010305
    """
    omega, cos, sin = rest_frame_ray(omega, theta, pz)

    def of_vector(in_plane: Array, across: Array) -> Array:
        with_electron, against = cos * in_plane + across, cos * in_plane - across
        resonant = np.where(with_electron == 0, 0, omega * with_electron / (omega - b))
        return (sin * in_plane) ** 2 + (resonant**2 + (omega * against / (omega + b)) ** 2) / 2

    own, other = np.sin(np.pi / 2 - np.abs(ellipticity)), np.sin(ellipticity)
    ordinary, extraordinary = of_vector(own, other), of_vector(other, -own)
    return {"O": ordinary, "X": extraordinary, None: (ordinary + extraordinary) / 2}[mode]


@formula(
    "Magnetic Thomson limit",
    source="Canuto, Lodenquai & Ruderman 1971; as coded in RPr.f90 of A. Mushtukov's 00MagAtm",
    validity="Without recoil: ω < 0.01 and ω² < 0.01 |ω − b|, for an electron at rest on level 0",
    holds=lambda at: (at.omega < 0.01) & (at.omega**2 < 0.01 * np.abs(at.omega - at.b)),
    compares_with="compton.differential_cross_section",
)
def magnetic_thomson_differential(
    b: Array,
    omega: Array,
    theta: Array,
    theta_final: Array,
    delta_phi: Array,
    mode: str | None = None,
    mode_final: str | None = None,
) -> Array:
    """The angular distribution of non-relativistic scattering in a field.

    Returns
    -------
    float or ndarray
        dσ/dΩ′ in σ_T.

    Notes
    -----
    With g = ω exp(iΔφ)/(ω + b) and f = ω exp(−iΔφ)/(ω − b), dσ/dΩ′ = (3σ_T/32π) |a|², where::

        O → O:  a = 2 sinθ sinθ′ + (f + g) cosθ cosθ′        O → X:  a = (f − g) cosθ
        X → O:  a = (f − g) cosθ′                            X → X:  a = f + g

    Examples
    --------
    Far below the line, an O photon has (3/8π) sin²θ sin²θ′:

    >>> from math import pi
    >>> from physics import published
    >>> round(published.magnetic_thomson_differential(1, 1e-4, pi / 2, pi / 2, 0, "O") * 8 * pi, 6)
    3.0
    """
    g, f = (omega / (omega + sign * b) * np.exp(1j * sign * delta_phi) for sign in (1, -1))
    amplitudes = {
        "OO": 2 * np.sin(theta) * np.sin(theta_final) + (f + g) * np.cos(theta) * np.cos(theta_final),
        "OX": (f - g) * np.cos(theta),
        "XO": (f - g) * np.cos(theta_final),
        "XX": f + g,
    }
    squared = sum(
        np.abs(amplitudes[one + other]) ** 2 for one in mode or "OX" for other in mode_final or "OX"
    )
    return np.where(omega == b, np.inf, 3 / (32 * np.pi) * squared / (1 if mode else 2))
