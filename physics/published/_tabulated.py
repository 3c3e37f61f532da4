"""Numbers computed by other people's codes."""

from importlib.resources import files
from typing import NamedTuple

import numpy as np

from physics.published._formula import Array
from physics.units import ALPHA, B_Q_GAUSS, MC2_KEV

_THOMSON_CM2_PER_GRAM = 0.347


class TabulatedRates(NamedTuple):
    """Another code's rates at scattered points (b, ω), all at one angle.

    Attributes
    ----------
    b, omega : ndarray
        The field in B_Q and the photon's energy in mc², at each point.
    theta : float
        The photon's angle from B, in radians.
    rates : dict
        For "O" and "X", the rate at each point in mc²/ħ.
    source : str
        Whose numbers they are.
    """

    b: Array
    omega: Array
    theta: float
    rates: dict[str, Array]
    source: str


class TabulatedMeans(NamedTuple):
    """Another code's Rosseland means at scattered points (b, kT).

    Attributes
    ----------
    b, kT : ndarray
        The field in B_Q and the temperature in mc², at each point.
    means : dict
        For a flux "parallel" and "perpendicular" to B, the mean at each point in σ_T per electron.
    source : str
        Whose numbers they are.
    """

    b: Array
    kT: Array
    means: dict[str, Array]
    source: str


def _read(name: str) -> Array:
    text = (files("assets") / "reference" / name).read_text(encoding="utf-8")
    return np.genfromtxt(
        [row for row in text.splitlines() if not row.startswith("#")], delimiter=",", names=True
    )


def tabulated_pair_creation() -> TabulatedRates:
    """One-photon pair creation at θ = 90°, as a third party's code gives it.

    Returns
    -------
    TabulatedRates
        15 points, with b from 0.1 to 100.

    Notes
    -----
    That code finds the rate from the vacuum polarisation, as Γ = 2ω Im n.

    References
    ----------
    The code kkimura0623/QGPstrongMatneticField; Ishikawa et al., arXiv:1304.3655.

    Examples
    --------
    >>> from physics import published
    >>> published.tabulated_pair_creation().rates["O"].shape
    (15,)
    """
    table = _read("one_photon_pair_creation.csv")
    return TabulatedRates(
        b=table["b"],
        omega=table["omega"],
        theta=np.pi / 2,
        rates={mode: ALPHA * table[f"rate_{mode}"] for mode in "OX"},
        source="The code kkimura0623/QGPstrongMatneticField; Ishikawa et al., arXiv:1304.3655",
    )


def tabulated_rosseland_means() -> TabulatedMeans:
    """The Rosseland means of a thin plasma with ions and without pairs, from a published table.

    Returns
    -------
    TabulatedMeans
        For fields from 10¹² to 10¹⁵ G.

    Notes
    -----
    The table is in cm²/g, and σ_T per electron is taken to be 0.347 cm²/g. It differs from
    `plasma.rosseland_mean`, by up to a factor of 22 at 10¹⁵ G; docs/validation.md has the likely cause.

    References
    ----------
    Suleimanov, Mushtukov, Ognev, Doroshenko & Werner 2022, arXiv:2210.09995.

    Examples
    --------
    >>> from physics import published
    >>> sorted(published.tabulated_rosseland_means().means)
    ['parallel', 'perpendicular']
    """
    table = _read("rosseland_means.csv")
    return TabulatedMeans(
        b=10 ** table["lg_B_gauss"] / B_Q_GAUSS,
        kT=table["kT_keV"] / MC2_KEV,
        means={name: table[name] / _THOMSON_CM2_PER_GRAM for name in ("parallel", "perpendicular")},
        source="Suleimanov, Mushtukov, Ognev, Doroshenko & Werner 2022, arXiv:2210.09995",
    )
