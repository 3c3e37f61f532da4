"""The parameters that a fit varies, each on a scale on which a step of 1 is a large one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from dashboard.model import LinePlot, Number, Page, Values

FACTOR = "factor"
"""Among the parameters' names: the number by which our curve is multiplied."""
MOST_UNKNOWNS = 4  # besides the factor; no affordable search covers more

_STEPS_IN_A_SLIDER = 3


@dataclass(frozen=True)
class Unknown:
    """Its position is its logarithm, its asinh or a share of its slider."""

    name: str
    number: Number
    start: float

    @property
    def _step(self) -> float:
        low, high = self.number.span
        return (high - low) / _STEPS_IN_A_SLIDER

    def position(self, value: float) -> float:
        number = self.number
        return number.position(value) * math.log(10) if number.is_wide else value / self._step

    def value_at(self, position: float) -> float:
        number = self.number
        value = number.value_at(position / math.log(10)) if number.is_wide else position * self._step
        return float(min(max(value, self.number.limits[0]), self.number.limits[1]))

    def error_of(self, value: float, error: float) -> float:
        """From the error of its position."""
        if not self.number.is_wide:
            return error * self._step
        return error * (value if self.number.log else math.hypot(1, value))

    @property
    def bounds(self) -> tuple[float, float]:
        return self.position(self.number.limits[0]), self.position(self.number.limits[1])

    def searched(self, factor: float) -> tuple[float, float]:
        """The positions at which the field is within a `factor` of its start. A paper says less of any other
        wide parameter, and may say nothing of an angle."""
        low, high = self.bounds
        start = self.position(self.start)
        if self.number.is_wide:
            reach = math.log(factor) * (1 if self.name == "b" else 2)
            return max(start - reach, low), min(start + reach, high)
        first, last = map(self.position, self.number.span)
        return max(min(first, start), low), min(max(last, start), high)


class MirroredAngle(Unknown):
    """One for which θ and 180° − θ give the same curve. It stays on its side, and its position is its sine,
    since the curve does not change with θ itself at 90°."""

    def position(self, value: float) -> float:
        return math.sin(math.radians(value))

    def value_at(self, position: float) -> float:
        acute = math.degrees(math.asin(min(max(position, 0), 1)))
        return acute if self.start <= 90 else 180 - acute

    def error_of(self, value: float, error: float) -> float:
        ends = (self.value_at(self.position(value) + side * error) for side in (-1, 1))
        return max(abs(end - value) for end in ends) if math.isfinite(error) else error

    @property
    def bounds(self) -> tuple[float, float]:
        return 0.0, 1.0

    def searched(self, factor: float) -> tuple[float, float]:
        return self.bounds


def variable(page: Page, values: Values, plot: LinePlot) -> list[str]:
    """The continuous parameters among the `values` that a plot has read, but for the one along x.
    A Monte Carlo run has none: each trial would take seconds, and have other noise."""
    if plot.estimate is not None:
        return []
    read = [name for name in values.used() if _is_continuous(page, name) and name != plot.x.picks]
    controls = page.open_tab.control_names
    return sorted(read, key=lambda name: (*controls, name).index(name))


def _is_continuous(page: Page, name: str) -> bool:
    return isinstance(number := page.parameters.get(name), Number) and not number.whole


def unknowns_of(page: Page, vary: Sequence[str], offered: Sequence[str]) -> list[Unknown]:
    """All but the factor, the field first. ValueError: they cannot be varied."""
    choose = f"A fit of this plot can vary {', '.join([*offered, FACTOR])}."
    if not vary:
        raise ValueError(f"Nothing is varied. {choose}")
    for name in vary:
        if name != FACTOR and not _is_continuous(page, name):
            kind = "is not continuous" if name in page.parameters else "is no parameter of this page"
            raise ValueError(f"{name!r} {kind}. {choose}")
    names = sorted(dict.fromkeys(name for name in vary if name != FACTOR), key=lambda name: name != "b")
    if len(names) > MOST_UNKNOWNS:
        raise ValueError(f"A fit varies at most {MOST_UNKNOWNS} parameters, and the factor.")
    numbers = {name: number for name in names if isinstance(number := page.parameters[name], Number)}
    return [Unknown(name, number, page.value(name)) for name, number in numbers.items()]
