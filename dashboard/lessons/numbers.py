"""Answers that are numbers: the unit that a question asks for, and what a student types."""

import math
import re
from dataclasses import dataclass
from functools import cache

from dashboard import units
from dashboard.model import quantities
from dashboard.model.quantities import Quantity, Unit, pretty
from dashboard.model.typed import as_typed, meaning_of, number_and_unit, unit_factors

_OPENING = re.compile(r"^(?:[^=≈]*[=≈]|~|about)", re.IGNORECASE)
_CLOSING = re.compile(r"(?:times|[x×])$", re.IGNORECASE)
_FRACTION = re.compile(r"^\s*([-−]?)(\d{1,9})\s*/\s*([1-9]\d{0,8})(?![\d.,])")


@dataclass(frozen=True)
class _Kind:
    name: str
    examples: str
    factors: dict[str, float]


@cache
def _kinds() -> list[_Kind]:
    """A box takes a field in keV too. An answer does not, since the conversion may be the question."""

    def of(dimension: str) -> Quantity:
        return Quantity(dimension, "", "", dimension)

    seconds = Unit("s", factor=1 / units.named("s⁻¹").factor)
    listed = [
        ("a plain number", "%", of("number").in_unit(Unit("%", factor=100))),
        ("an energy", "eV, keV, MeV or mc²", quantities.ENERGY),
        ("a magnetic field", "G, T or BQ", quantities.FIELD),
        ("a momentum", "keV/c or mc", quantities.MOMENTUM),
        ("an angle", "degrees or rad", quantities.ANGLE),
        ("a cross section", "σT, cm² or barn", quantities.CROSS_SECTION),
        ("a rate", "s⁻¹ or mc²/ħ", quantities.RATE),
        ("a length", "mm, cm, km or ħ/mc", quantities.LENGTH),
        ("a time", "s, fs or ħ/mc²", Quantity("time", "", "", "time", Unit("ħ/mc²"), seconds)),
        ("a frequency", "Hz or GHz", of("frequency")),
        ("a temperature", "K or MK", of("temperature")),
        ("a density", "cm⁻³", quantities.DENSITY),
        ("a cross section per solid angle", "σT/sr or cm²/sr", quantities.PER_SOLID_ANGLE),
        ("a cross section per energy", "σT/mc² or cm²/keV", quantities.PER_ENERGY),
        ("a line strength", "σT mc² or cm² keV", quantities.LINE_STRENGTH),
        ("a rate per energy", "s⁻¹ keV⁻¹", quantities.RATE_PER_ENERGY),
    ]
    return [
        _Kind(name, examples, unit_factors(quantity, "energy" * (quantity is quantities.MOMENTUM)))
        for name, examples, quantity in listed
    ]


def _look_up(unit: str) -> tuple[_Kind, float] | None:
    """The first kind that has a unit, and its factor there."""
    found = ((kind, meaning_of(unit, kind.factors)) for kind in _kinds())
    return next(((kind, kind.factors[meaning]) for kind, meaning in found if meaning), None)


@dataclass(frozen=True)
class AnswerUnit:
    """`text` is as the lesson has it, and empty for a plain number. ValueError: there is no such unit."""

    text: str

    def __post_init__(self) -> None:
        self._kind_and_factor()

    def _kind_and_factor(self) -> tuple[_Kind, float]:
        found = _look_up(unit) if (unit := as_typed(self.text)) else (_kinds()[0], 1.0)
        if not found:
            raise ValueError("it is not a unit that the page knows. Name it in the question instead")
        return found

    @property
    def examples(self) -> str:
        """Of the units that fit."""
        return self._kind_and_factor()[0].examples

    def read(self, typed: str) -> float:
        """In this unit, as is a number that has none. ValueError: why it is no answer."""
        text = _CLOSING.sub("", _OPENING.sub("", typed.strip()).rstrip("."))
        text = _FRACTION.sub(lambda found: f"{found[1]}{int(found[2]) / int(found[3])!r}", text)
        value, unit = number_and_unit(text)
        if not unit:
            return value
        kind, factor = self._kind_and_factor()
        if meaning := meaning_of(unit, kind.factors):
            if not math.isfinite(value := value * (factor / kind.factors[meaning])):
                raise ValueError("it is not a finite number")
            return value
        other = _look_up(unit)
        cause = f"it is {other[0].name}" if other else "its unit is unknown"
        advice = f"Try {kind.examples}" if self.text else "Leave the unit out"
        raise ValueError(f"{cause}, and the answer is {kind.name}. {advice}")

    def amount(self, value: float) -> str:
        """As in "37 keV"."""
        return f"{pretty(value, 6)}{' ' * (self.text not in ('', '%', '°'))}{self.text}"


@dataclass(frozen=True)
class RightNumber:
    """`value` is in the step's unit, and `tolerance` is relative."""

    value: float
    tolerance: float

    def admits(self, given: float) -> bool:
        """The ends count, whatever a change of unit has done to their last digit."""
        return abs(given - self.value) <= (self.tolerance + 1e-12) * abs(self.value)
