"""Exact values as text, in the units shown."""

from collections.abc import Sequence

from dashboard.comparing.places import Place, Reading
from dashboard.drawing.sampled import Window
from dashboard.model import LinePlot
from dashboard.model.quantities import pretty

_ESTIMATE = "≈ "
ABOUT_ESTIMATES = f"A value with {_ESTIMATE}is an estimate, or lies outside the range of its formula."


class Wording:
    """For a plot as the visitor's window shows it."""

    def __init__(self, plot: LinePlot, window: Window, units: str) -> None:
        shown = window.shown(plot)
        self._x, self._y, self._window, self._units = shown.x.quantity, shown.y.quantity, window, units

    @property
    def y_label(self) -> str:
        return self._y.label(self._units)

    def where(self, place: Place) -> str:
        """As in "ω = 76.65 keV"."""
        return self._x.equation(place.x, self._units, place.digits)

    def values(self, place: Place) -> list[tuple[str, str]]:
        """Each curve's name and value."""
        return [(self._window.name_of(each.curve), self._number(each)) for each in place.readings]

    def has_estimates(self, places: Sequence[Place]) -> bool:
        return not all(each.is_valid for place in places for each in place.readings)

    def _number(self, reading: Reading) -> str:
        value = reading.y * self._y.unit(self._units).factor
        return _ESTIMATE * (not reading.is_valid) + pretty(value, reading.digits)
