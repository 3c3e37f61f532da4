"""The limits of the photon loop."""

import numpy as np

from physics.published._formula import Array, formula
from physics.units import ALPHA


@formula(
    "Euler–Heisenberg",
    source="Adler 1971, Ann. Phys. 67, 599",
    validity="b ≤ 0.1 and bω sinθ ≤ 0.1, to about 2%",
    holds=lambda at: (at.b <= 0.1) & (at.b * at.omega * np.sin(at.theta) <= 0.1),
    compares_with="vacuum.refractivity",
)
def weak_field_refractivity(b: Array, omega: Array, theta: Array, mode: str | None = None) -> Array:
    """The vacuum's refractive index in a weak field.

    Returns
    -------
    float or ndarray
        n − 1.

    Notes
    -----
    For a soft photon::

        n − 1 = (7 for O, 4 for X) αb² sin²θ / 90π

    Examples
    --------
    >>> from physics import published
    >>> o, x = (published.weak_field_refractivity(0.01, 0.1, 1, mode) for mode in "OX")
    >>> round(o / x, 6)
    1.75
    """
    return {"O": 7, "X": 4, None: 5.5}[mode] * ALPHA * (b * np.sin(theta)) ** 2 / (90 * np.pi)


@formula(
    "Strong-field limit",
    source="Heyl & Hernquist 1997, J. Phys. A 30, 6485",
    validity="b ≥ 100 and ω sinθ ≤ 0.3, to about 7%",
    holds=lambda at: (at.b >= 100) & (at.omega * np.sin(at.theta) <= 0.3),
    compares_with="vacuum.refractivity",
)
def strong_field_refractivity(b: Array, omega: Array, theta: Array, mode: str | None = None) -> Array:
    """The vacuum's refractive index in a very strong field.

    Returns
    -------
    float or ndarray
        n − 1.

    Notes
    -----
    For a soft photon::

        n − 1 = (b for O, 1 for X) α sin²θ / 6π

    Examples
    --------
    >>> from math import pi
    >>> from physics import published
    >>> round(published.strong_field_refractivity(100, 0.1, pi / 2, "O"), 4)
    0.0387
    """
    return {"O": b, "X": 1, None: (b + 1) / 2}[mode] * ALPHA * np.sin(theta) ** 2 / (6 * np.pi)


@formula(
    "Weak-field X → OO",
    source="Adler 1971, Ann. Phys. 67, 599",
    validity="b ≤ 0.05 and ω sinθ < 2, to about 3%",
    holds=lambda at: (at.b <= 0.05) & (at.omega * np.sin(at.theta) < 2),
    compares_with="splitting.rate",
)
def weak_field_splitting(b: Array, omega: Array, theta: Array) -> Array:
    """The rate at which an X photon splits into two O photons, in a weak field.

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ.

    Notes
    -----
    The hexagon diagram gives::

        Γ = (α³/60π²) (26/315)² ω⁵ (b sinθ)⁶

    Examples
    --------
    >>> from math import pi
    >>> from physics import published
    >>> print(f"{published.weak_field_splitting(0.01, 1, pi / 2):.1e}")
    4.5e-24
    """
    return ALPHA**3 / (60 * np.pi**2) * (26 / 315) ** 2 * omega**5 * (b * np.sin(theta)) ** 6
