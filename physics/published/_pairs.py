"""Creation and annihilation of pairs."""

from types import SimpleNamespace

import numpy as np
import scipy

from physics.published._formula import Array, formula
from physics.units import ALPHA


@formula(
    "Lowest-level pair creation",
    source="Daugherty & Harding 1983",
    validity="Exact until the next level opens, at k⊥ = 1 + √(1 + 2b)",
    holds=lambda at: at.omega * np.sin(at.theta) <= 1 + np.sqrt(1 + 2 * at.b),
    compares_with="pair_creation.one_photon_rate",
)
def lowest_level_pair_creation(b: Array, omega: Array, theta: Array, mode: str | None = None) -> Array:
    """The rate at which one photon makes a pair with both leptons on level 0.

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ.

    Notes
    -----
    Above the threshold k⊥ = ω sinθ = 2::

        Γ_O = 4αb sinθ exp(−k⊥²/2b) / (k⊥² √(k⊥² − 4))        Γ_X = 0

    Examples
    --------
    >>> from math import pi
    >>> from physics import published
    >>> published.lowest_level_pair_creation(10, [1.9, 3], pi / 2, "O").round(4).tolist()
    [0.0, 0.0092]
    """
    k = omega * np.sin(theta)
    rate = 4 * ALPHA * b * np.sin(theta) * np.exp(-(k**2) / (2 * b)) / (k**2 * np.sqrt((k - 2) * (k + 2)))
    return {"O": 1.0, "X": 0.0, None: 0.5}[mode] * np.where(k > 2, rate, 0)


def _many_levels_are_open(at: SimpleNamespace) -> Array:
    k = at.omega * np.sin(at.theta)
    return (k >= 10) & (k**2 >= 200 * at.b) & (at.b * k**3 >= 50)


@formula(
    "Quasi-classical pair creation",
    source="Erber 1966; Baier & Katkov",
    validity="On average over the sawtooth, with many levels open: k⊥ ≥ 10, k⊥²/2b ≥ 100 and bk⊥³ ≥ 50",
    holds=_many_levels_are_open,
    compares_with="pair_creation.one_photon_rate",
)
def quasi_classical_pair_creation(b: Array, omega: Array, theta: Array, mode: str | None = None) -> Array:
    """The rate at which one photon makes pairs when many levels are open.

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ.

    Notes
    -----
    With ξ = 2/(3b k⊥ x(1 − x)), and + for the O mode::

        Γ = α/(√3 πω) ∫₀¹ dx [(1/(x(1 − x)) − 2 ± 1) K_{2/3}(ξ) + ∫_ξ^∞ K_{1/3}]

    Examples
    --------
    At small bk⊥ the O mode makes pairs twice as fast:

    >>> from math import pi
    >>> from physics import published
    >>> o, x = (published.quasi_classical_pair_creation(1e-3, 20, pi / 2, mode) for mode in "OX")
    >>> round(o / x, 1)
    2.0
    """
    # Past ξ = 1000 the rate underflows; the cap keeps θ = 0 finite.
    least_xi = np.minimum(8 / (3 * b * omega * np.sin(theta)), 1e3)
    # With 1 − 2x = tanh t, and the inner integral taken by parts.
    t = np.linspace(0, np.arcsinh(np.sqrt(40 / least_xi)), 48)
    xi = least_xi * np.cosh(t) ** 2
    polarisation = {"O": 1, "X": -1, None: 0}[mode]
    integrand = (4 + (polarisation - 2) / np.cosh(t) ** 2) * scipy.special.kv(2 / 3, xi)
    integrand += 2 * np.tanh(t) ** 2 * xi * scipy.special.kv(1 / 3, xi)
    return ALPHA / (np.sqrt(3) * np.pi * omega) * np.trapezoid(integrand, t, axis=0)


def _invariant(
    omega_1: Array, omega_2: Array, theta_1: Array, theta_2: Array, delta_phi: Array | float
) -> Array:
    """s = 2ω₁ω₂(1 − cosθ₁₂)."""
    across = np.sin(theta_1) * np.sin(theta_2) * np.sin(delta_phi / 2) ** 2
    return 4 * omega_1 * omega_2 * (np.sin((theta_1 - theta_2) / 2) ** 2 + across)


def _free_pairs_dominate(at: SimpleNamespace) -> Array:
    s = _invariant(at.omega_1, at.omega_2, at.theta_1, at.theta_2, at.delta_phi)
    k_perp = np.maximum(at.omega_1 * np.sin(at.theta_1), at.omega_2 * np.sin(at.theta_2))
    return (at.b <= 0.05) & (s - 4 >= 80 * at.b) & (k_perp < 2)


@formula(
    "Breit–Wheeler",
    source="Breit & Wheeler 1934",
    validity="Unpolarised and on average over the sawtooth, for b ≤ 0.05, s ≥ 4 + 80 b and each k⊥ < 2",
    holds=_free_pairs_dominate,
    compares_with="pair_creation.two_photon_cross_section",
)
def breit_wheeler(
    b: Array, omega_1: Array, theta_1: Array, omega_2: Array, theta_2: Array, delta_phi: Array | float = 0.0
) -> Array:
    """The cross section for two unpolarised photons to make a pair, without a field.

    Returns
    -------
    float or ndarray
        The cross section in σ_T.

    Notes
    -----
    With s = 2ω₁ω₂(1 − cosθ₁₂) and v = √(1 − 4/s)::

        σ = (3σ_T/4s) [(3 − v⁴) ln((1 + v)/(1 − v)) − 2v(2 − v²)]

    b enters only the range of validity.

    Examples
    --------
    Its peak, for photons that meet head-on:

    >>> from math import pi
    >>> from physics import published
    >>> round(published.breit_wheeler(0.01, 1.4, 0, 1.4, pi), 2)
    0.26
    """
    s = _invariant(omega_1, omega_2, theta_1, theta_2, delta_phi)
    v = np.sqrt(1 - 4 / s)
    sigma = 3 / (4 * s) * ((3 - v**4) * 2 * np.arccosh(np.sqrt(s) / 2) - 2 * v * (2 - v**2))
    return np.where(s > 4, sigma, 0)


def _rapidity(pz_electron: Array, pz_positron: Array) -> Array:
    """Of either lepton, on the lowest level, in the frame of zero total p_z."""
    return np.abs(np.arcsinh(pz_electron) - np.arcsinh(pz_positron)) / 2


@formula(
    "Lowest-level annihilation",
    source="Wunner 1979",
    validity="Exact for both leptons on the lowest level",
    holds=lambda at: True,
    compares_with="annihilation.one_photon_cross_section",
)
def lowest_level_annihilation(b: Array, pz_electron: Array, pz_positron: Array) -> Array:
    """The cross section for a pair on level 0 to annihilate into one photon.

    Returns
    -------
    float or ndarray
        The cross section in σ_T.

    Notes
    -----
    The photon is in the O mode. With E and p of either lepton in the frame of zero total p_z::

        σ = 3π σ_T exp(−2E²/b) / (4αbEp)

    Examples
    --------
    >>> from physics import published
    >>> round(published.lowest_level_annihilation(3, pz_electron=1, pz_positron=-1), 1)
    20.1
    """
    rapidity = _rapidity(pz_electron, pz_positron)
    energy, momentum = np.cosh(rapidity), np.sinh(rapidity)
    sigma = 3 * np.pi * np.exp(-2 * energy**2 / b) / (4 * ALPHA * b * energy * momentum)
    return np.where(momentum > 0, sigma, np.inf)


@formula(
    "Dirac annihilation",
    source="Dirac 1930, doubled: half of the lowest level's spin state is singlet",
    validity="A slow pair on the lowest level of a weak field: b ≤ 0.05, and velocities within 0.2",
    holds=lambda at: (at.b <= 0.05) & (np.tanh(_rapidity(at.pz_electron, at.pz_positron)) <= 0.1),
    compares_with="annihilation.two_photon_cross_section",
)
def dirac_annihilation(b: Array, pz_electron: Array, pz_positron: Array) -> Array:
    """The cross section for a slow pair on level 0 to annihilate into two photons, in a weak field.

    Returns
    -------
    float or ndarray
        The cross section in σ_T.

    Notes
    -----
    In the frame of zero total p_z::

        σ = 3σ_T / (4 |v₋ − v₊|)

    b enters only the range of validity.

    Examples
    --------
    >>> from physics import published
    >>> round(published.dirac_annihilation(0.01, pz_electron=0.01, pz_positron=-0.01), 1)
    37.5
    """
    return 3 / (8 * np.tanh(_rapidity(pz_electron, pz_positron)))
