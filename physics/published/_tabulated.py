"""Numbers computed by other people's codes."""

from importlib.resources import files
from typing import NamedTuple

import numpy as np

from physics.published._formula import Array
from physics.units import ALPHA, B_Q_GAUSS, MC2_KEV

_THOMSON_CM2_PER_GRAM = 0.347


class TabulatedRates(NamedTuple):
    """Rates in mc²/ħ at scattered points (b, ω), all at one angle."""

    b: Array
    omega: Array
    theta: float
    rates: dict[str, Array]
    """By the photon's mode."""
    source: str


class TabulatedMeans(NamedTuple):
    """Rosseland means in σ_T per electron, at scattered points (b, kT)."""

    b: Array
    kT: Array
    means: dict[str, Array]
    """By the direction of the flux."""
    source: str


def _read(name: str) -> Array:
    text = (files("assets") / "reference" / name).read_text(encoding="utf-8")
    return np.genfromtxt(
        [row for row in text.splitlines() if not row.startswith("#")], delimiter=",", names=True
    )


def tabulated_pair_creation() -> TabulatedRates:
    """One-photon pair creation at θ = 90°, found from the vacuum polarisation by a third party's code."""
    table = _read("one_photon_pair_creation.csv")
    return TabulatedRates(
        b=table["b"],
        omega=table["omega"],
        theta=np.pi / 2,
        rates={mode: ALPHA * table[f"rate_{mode}"] for mode in "OX"},
        source="The code kkimura0623/QGPstrongMatneticField; Ishikawa et al., arXiv:1304.3655",
    )


def tabulated_rosseland_means() -> TabulatedMeans:
    """Of a thin plasma with ions, without pairs. σ_T per electron is taken to be 0.347 cm²/g."""
    table = _read("rosseland_means.csv")
    return TabulatedMeans(
        b=10 ** table["lg_B_gauss"] / B_Q_GAUSS,
        kT=table["kT_keV"] / MC2_KEV,
        means={name: table[name] / _THOMSON_CM2_PER_GRAM for name in ("parallel", "perpendicular")},
        source="Suleimanov, Mushtukov, Ognev, Doroshenko & Werner 2022, arXiv:2210.09995",
    )
