"""Numbers computed by other people's codes."""

from importlib.resources import files
from typing import NamedTuple

import numpy as np

from physics.published._formula import Array
from physics.units import ALPHA


class TabulatedRates(NamedTuple):
    """Rates in mc²/ħ at scattered points (b, ω), all at one angle."""

    b: Array
    omega: Array
    theta: float
    rates: dict[str, Array]
    """By the photon's mode."""
    source: str


def tabulated_pair_creation() -> TabulatedRates:
    """One-photon pair creation at θ = 90°, found from the vacuum polarisation by a third party's code."""
    text = (files("assets") / "reference" / "one_photon_pair_creation.csv").read_text(encoding="utf-8")
    rows = [line for line in text.splitlines() if not line.startswith("#")]
    table = np.genfromtxt(rows, delimiter=",", names=True)
    return TabulatedRates(
        b=table["b"],
        omega=table["omega"],
        theta=np.pi / 2,
        rates={mode: ALPHA * table[f"rate_{mode}"] for mode in "OX"},
        source="The code kkimura0623/QGPstrongMatneticField; Ishikawa et al., arXiv:1304.3655",
    )
