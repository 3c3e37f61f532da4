"""The one table of units. Axes, typed values and users' files all take theirs from it.

Here the natural unit of an angle is the degree, as everywhere on the page.
"""

import math
from dataclasses import dataclass
from functools import cache

_NATURAL = None
_LIGHT_CM_PER_SECOND = 29_979_245_800

# By dimension, the size of each unit in the laboratory unit that has the size 1.
_SIZES: dict[str, dict[str, float | None]] = {
    "energy": {"mc²": _NATURAL, "ω/b": _NATURAL, "eV": 1e-3, "keV": 1, "MeV": 1e3, "GeV": 1e6, "TeV": 1e9},
    "momentum": {"mc": _NATURAL, "keV/c": 1, "MeV/c": 1e3},
    "field": {"B_Q": _NATURAL, "G": 1, "T": 1e4},
    "cross section": {"σ_T": _NATURAL, "cm²": 1, "m²": 1e4, "barn": 1e-24}
    | {"mb": 1e-27, "µb": 1e-30, "nb": 1e-33, "pb": 1e-36, "fb": 1e-39},
    # An attenuation coefficient is a rate divided by c.
    "rate": {"mc²/ħ": _NATURAL, "s⁻¹": 1, "cm⁻¹": _LIGHT_CM_PER_SECOND},
    "length": {"ħ/mc": _NATURAL, "cm": 1, "m": 1e2, "km": 1e5},
    "angle": {"degrees": _NATURAL, "rad": 1, "cosθ": _NATURAL},
    "frequency": {"Hz": 1, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9, "THz": 1e12},
    "temperature": {"K": 1, "MK": 1e6},
}
# As text and as TeX, where that is not the name itself, upright.
_WRITTEN = {
    "mc²": ("mc²", "mc^2"),
    "mc": ("mc", "mc"),
    "keV/c": ("keV/c", r"\mathrm{keV}/c"),
    "MeV/c": ("MeV/c", r"\mathrm{MeV}/c"),
    "σ_T": ("σT", r"\sigma_\mathrm{T}"),
    "cm²": ("cm²", r"\mathrm{cm}^2"),
    "mc²/ħ": ("mc²/ħ", r"mc^2/\hbar"),
    "s⁻¹": ("s⁻¹", r"\mathrm{s}^{-1}"),
    "ħ/mc": ("ħ/mc", r"\hbar/mc"),
    "degrees": ("deg", r"\mathrm{deg}"),
}

DIMENSION = {name: dimension for dimension, sizes in _SIZES.items() for name in sizes}
"""What each unit measures, by its name."""
NO_FIXED_SIZE = ("ω/b", "cosθ")
"""The first follows the field, and the second is no multiple of an angle."""


@dataclass(frozen=True)
class Unit:
    """A value in this unit is `factor` times the value in natural units.

    One that `is_relative` follows the field, and a range given in it stays as it is when b moves.
    """

    text: str = ""
    tex: str = ""
    factor: float = 1.0
    is_relative: bool = False

    def times(self, other: "Unit") -> "Unit":
        return Unit(f"{self.text} {other.text}", rf"{self.tex}\,{other.tex}", self.factor * other.factor)

    def per(self, other: "Unit") -> "Unit":
        return Unit(f"{self.text}/{other.text}", f"{self.tex}/{other.tex}", self.factor / other.factor)


def names_of(*dimensions: str) -> list[str]:
    return [name for name, dimension in DIMENSION.items() if dimension in dimensions]


@cache
def named(name: str) -> Unit:
    """One unit of the table."""
    size = _SIZES[DIMENSION[name]][name]
    text, tex = _WRITTEN.get(name, (name, rf"\mathrm{{{name}}}"))
    return Unit(text, tex, 1.0 if size is _NATURAL else _natural_size(DIMENSION[name]) / size)


def _natural_size(dimension: str) -> float:
    from physics import units  # only now, so that reading a file need not wait for the library

    return {
        "energy": units.MC2_KEV,
        "momentum": units.MC2_KEV,
        "field": units.B_Q_GAUSS,
        "cross section": units.SIGMA_T_CM2,
        "rate": units.RATE_PER_SECOND,
        "length": units.LENGTH_CM,
        "angle": math.pi / 180,
        "frequency": units.RATE_PER_SECOND / (2 * math.pi),  # of a photon: hν = mc²
        "temperature": units.KELVIN,
    }[dimension]
