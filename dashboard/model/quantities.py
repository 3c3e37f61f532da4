"""What an axis or a control can stand for, and its units in the two systems."""

from dataclasses import dataclass, replace

import numpy as np

from dashboard.units import Unit, named

UNIT_SYSTEMS = {"natural": "Natural (mc²)", "astro": "Astrophysical (keV, G)"}
_NO_UNIT = Unit()


@dataclass(frozen=True)
class Quantity:
    """`symbol` is plain text, `tex` the same for typesetting; `dimension` says which units can measure it."""

    name: str
    symbol: str
    tex: str
    dimension: str = "number"
    natural: Unit = _NO_UNIT
    astro: Unit = _NO_UNIT

    def called(self, name: str, symbol: str, tex: str) -> "Quantity":
        """Another quantity with the same units."""
        return replace(self, name=name, symbol=symbol, tex=tex)

    @property
    def period(self) -> float:
        """Values that differ by it mean the same. 0 if there is none."""
        return 180.0 if self.name == POSITION_ANGLE.name else 0.0

    def nearest(self, values: np.ndarray, to: np.ndarray) -> np.ndarray:
        """What means the same as `values`, and is nearest `to` others. Beside NaN they stay."""
        if not self.period:
            return values
        return values - self.period * np.nan_to_num(np.round((values - to) / self.period))

    def unit(self, system: str) -> Unit:
        return self.astro if system == "astro" else self.natural

    def choices(self, b: float | None = None) -> dict[str, Unit]:
        """The units that an axis can take, by their names in links. ω_B needs the field `b`."""
        if self.natural == self.astro:
            return {}
        found = {"natural": self.natural, "astro": self.astro}
        more = _MORE_UNITS.get(self.astro.text, {}) | _MORE_UNITS.get(self.name, {})
        found |= {key: named(name) for key, name in more.items()}
        if b and self.astro == _KEV:
            found[CYCLOTRON] = Unit("ωB", r"\omega_B", 1 / b, is_relative=True)
        return found

    def in_unit(self, unit: Unit) -> "Quantity":
        """The same, but shown in this unit in both systems."""
        return replace(self, natural=unit, astro=unit)

    def symbols(self, system: str) -> tuple[str, str]:
        """As text and as TeX. b is B/B_Q: with a unit, it is B again."""
        return ("B", "B") if self.symbol == "b" and self.unit(system).text else (self.symbol, self.tex)

    def label(self, system: str) -> str:
        """As in "ω [keV]"."""
        symbol, unit = self.symbols(system)[0], self.unit(system).text
        if self._is_ratio(system):
            return f"{symbol}/{unit}"
        return f"{symbol} [{unit}]" if unit else symbol

    def _is_ratio(self, system: str) -> bool:
        return self.unit(system).is_relative and self.symbol.isalpha()

    def tex_label(self, system: str, power: int = 0) -> str:
        """For an axis whose ticks count multiples of 10 to the `power`."""
        symbol, unit = self.symbols(system)[1], self.unit(system).tex
        if self._is_ratio(system) and not power:
            return f"{symbol}/{unit}"
        unit = rf"10^{{{power}}}\,{unit}".removesuffix(r"\,") if power else unit
        return rf"{symbol}\;\;[{unit}]" if unit else symbol

    def amount(self, value: float, system: str, digits: int = 4) -> str:
        """As in "51.1 keV"."""
        unit = self.unit(system)
        number = pretty(value * unit.factor, digits)
        return f"{number}°" if unit.text == "deg" else f"{number} {unit.text}".strip()

    def equation(self, value: float, system: str, digits: int = 4) -> str:
        """As in "ω = 51.1 keV"."""
        return f"{self.symbols(system)[0]} = {self.amount(value, system, digits)}"


_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_of_ten(exponent: int) -> str:
    return f"10{str(exponent).translate(_SUPERSCRIPTS)}"


def pretty(value: float, digits: int = 4) -> str:
    """A number for reading, as in 2.5×10⁻⁷."""
    mantissa, _, exponent = f"{value:z.{digits}g}".replace("inf", "∞").partition("e")
    if exponent and 0 < int(exponent) < 4:
        mantissa, exponent = f"{float(f'{mantissa}e{exponent}'):.0f}", ""
    power = f"×{power_of_ten(int(exponent))}" if exponent else ""
    return mantissa.replace("-", "−") + power


_MC2, _KEV, _SIGMA_T, _CM2, _DEGREE = map(named, ("mc²", "keV", "σ_T", "cm²", "degrees"))
_PER_CM3 = Unit("cm⁻³", r"\mathrm{cm}^{-3}")
_PER_CENT = Unit("%", r"\%", 100.0)
_TURNS = Unit("turns", r"\mathrm{turns}")
_STERADIAN = Unit("sr", r"\mathrm{sr}")

# An axis's further units: their names in links and in the table, by the astrophysical unit that they can
# stand in for, or by the one quantity that takes them.
_MORE_UNITS = {
    "keV": {"eV": "eV", "MeV": "MeV"},
    "keV/c": {"MeV": "MeV/c"},
    "G": {"T": "T"},
    "cm²": {"barn": "barn"},
    "cm": {"km": "km"},
    "temperature": {"K": "K"},
}
CYCLOTRON = "omega_B"
UNIT_NAMES = sorted({*UNIT_SYSTEMS, CYCLOTRON, *(name for more in _MORE_UNITS.values() for name in more)})

ANY_SCALE = "any scale"
"""The dimension of a quantity whose shape alone is compared: a visitor's curve is scaled to ours."""

UNLABELLED = Quantity("", "", "")
NUMBER = Quantity("ratio", "ratio", r"\mathrm{ratio}")
SHARE = Quantity("share of the rate", "share", r"\mathrm{share}")
LEVEL = Quantity("Landau level", "n", "n", "level")
REFRACTIVITY = Quantity("refractivity", "n − 1", "n - 1")
DEPTH = Quantity("optical depth", "τ", r"\tau")
FINAL_LEVEL = LEVEL.called("final level", "n′", "n'")
FIELD = Quantity("magnetic field", "b", r"b = B/B_\mathrm{Q}", "field", astro=named("G"))
ENERGY = Quantity("photon energy", "ω", r"\omega", "energy", _MC2, _KEV)
FINAL_ENERGY = ENERGY.called("energy of the scattered photon", "ω′", r"\omega'")
TEMPERATURE = ENERGY.called("temperature", "kT", "kT")
DENSITY = Quantity("density of leptons", "nₑ", "n_e", "density", _PER_CM3, _PER_CM3)
PROBABILITY = Quantity("probability", "P", "P")
STOKES = Quantity("Stokes parameter over I", "Stokes/I", r"\mathrm{Stokes}/I")
POLARISATION = Quantity("degree of polarisation", "Π", r"\Pi", "share", astro=_PER_CENT)
LIMITING_RADIUS = Quantity("limiting radius, in stellar radii", "r/R", r"r_\mathrm{pl}/R")
LORENTZ_FACTOR = Quantity("Lorentz factor", "γ", r"\gamma")
ANGLE = Quantity("angle", "θ", r"\theta", "angle", _DEGREE, _DEGREE)
FINAL_ANGLE = ANGLE.called("scattering angle", "θ′", r"\theta'")
AZIMUTH = ANGLE.called("azimuth", "Δφ", r"\Delta\varphi")
POSITION_ANGLE = ANGLE.called("angle of polarisation", "ψ", r"\psi")
PHASE = Quantity("rotational phase", "phase", r"\mathrm{phase}", "phase", _TURNS, _TURNS)
MOMENTUM = Quantity("momentum", "pz", "p_z", "momentum", named("mc"), named("keV/c"))
CROSS_SECTION = Quantity("cross section", "σ", r"\sigma", "cross section", _SIGMA_T, _CM2)
RATE = Quantity("rate", "Γ", r"\Gamma", "rate", named("mc²/ħ"), named("s⁻¹"))
LENGTH = Quantity("mean free path", "ℓ", r"\ell", "length", named("ħ/mc"), named("cm"))
PER_SOLID_ANGLE = Quantity(
    "differential cross section",
    "dσ/dΩ′",
    r"d\sigma/d\Omega'",
    "cross section",
    _SIGMA_T.per(_STERADIAN),
    _CM2.per(_STERADIAN),
)
PER_ENERGY = Quantity(
    "spectrum", "dσ/dω", r"d\sigma/d\omega", "cross section per energy", _SIGMA_T.per(_MC2), _CM2.per(_KEV)
)
PER_ENERGY_AND_TWO_ANGLES = Quantity(
    "differential cross section",
    "dσ/dω₁dΩ₁dΩ₂",
    r"d\sigma/d\omega_1 d\Omega_1 d\Omega_2",
    "cross section per energy",
    _SIGMA_T.per(_MC2),
    _CM2.per(_KEV),
)
LINE_STRENGTH = Quantity(
    "line strength", "∫σ dω", r"\mathrm{line\ area}", "line strength", _SIGMA_T.times(_MC2), _CM2.times(_KEV)
)
RATE_PER_ENERGY = Quantity(
    "photons per time and energy",
    "dΓ/dω",
    r"d\Gamma/d\omega",
    "rate per energy",
    Unit("1/ħ", r"1/\hbar"),
    Unit("s⁻¹ keV⁻¹", r"\mathrm{s}^{-1}\,\mathrm{keV}^{-1}", RATE.astro.factor / _KEV.factor),
)
