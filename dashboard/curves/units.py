"""The units that a user's curve may be in, and the way from them to natural units."""

from dataclasses import dataclass

import numpy as np

from dashboard.curves.model import Guess, Values
from physics.units import B_Q_GAUSS, LENGTH_CM, MC2_KEV, RATE_PER_SECOND, SIGMA_T_CM2


@dataclass(frozen=True)
class Unit:
    """What a unit measures, and its size in natural units (angles in radians)."""

    dimension: str
    size: float


def _family(dimension: str, natural: float, sizes: dict[str, float]) -> dict[str, Unit]:
    return {symbol: Unit(dimension, size / natural) for symbol, size in sizes.items()}


UNITS: dict[str, Unit] = {
    **_family("energy", 1, {"mc²": 1, "ω/b": 1, "mc": 1}),
    **_family("energy", MC2_KEV, {"eV": 1e-3, "keV": 1, "MeV": 1e3, "GeV": 1e6, "TeV": 1e9}),
    **_family("energy", MC2_KEV, {"keV/c": 1, "MeV/c": 1e3}),
    **_family("field", B_Q_GAUSS, {"B_Q": B_Q_GAUSS, "G": 1, "T": 1e4}),
    **_family("cross section", SIGMA_T_CM2, {"σ_T": SIGMA_T_CM2, "cm²": 1, "m²": 1e4, "barn": 1e-24}),
    **_family(
        "cross section", SIGMA_T_CM2, {"mb": 1e-27, "µb": 1e-30, "nb": 1e-33, "pb": 1e-36, "fb": 1e-39}
    ),
    # An attenuation coefficient is a rate divided by c.
    **_family("rate", 1, {"mc²/ħ": 1, "s⁻¹": 1 / RATE_PER_SECOND, "cm⁻¹": LENGTH_CM}),
    **_family("length", LENGTH_CM, {"ħ/mc": LENGTH_CM, "cm": 1, "m": 1e2, "km": 1e5}),
    **_family("angle", 1, {"degrees": np.pi / 180, "rad": 1, "cosθ": 1}),
}


def to_natural(values: Values, guess: Guess, b: Values | float) -> Values:
    """A column's values in natural units: NaN for a cosine beyond ±1, inf for a logarithm beyond 308.

    >>> to_natural(np.array([0.0, 1.0]), Guess("ω/b", log10=True), b=0.5).tolist()
    [0.5, 5.0]
    """
    with np.errstate(over="ignore", invalid="ignore"):
        values = guess.scale * (10.0**values if guess.log10 else values)
        if guess.unit == "cosθ":
            return np.arccos(values)
        if guess.unit == "ω/b":
            return values * b
        return values * UNITS[guess.unit].size if guess.unit else values
