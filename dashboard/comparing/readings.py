"""Exact values as text, in the units shown."""

from collections.abc import Sequence

from dashboard.comparing.places import Place, Reading
from dashboard.drawing.sampled import SampledCurve, Window
from dashboard.drawing.scene import Key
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
        """Each curve's name, less what they have `in_common`, and its value."""
        common = self._common(place)
        return [(self._name(each.curve, common), self._number(each)) for each in place.readings]

    def in_common(self, place: Place) -> str:
        """What all the curves of a family share here, as in "X mode"."""
        return ", ".join(filter(None, map(self._window.called, self._common(place))))

    @staticmethod
    def _common(place: Place) -> list[Key]:
        related = [each.curve.kin.keys for each in place.readings if each.curve.kin and not each.curve.pin]
        common = [key for key in related[0] if all(key in keys for keys in related)] if related else []
        return common if len(related) > 1 else common[1:]

    def _name(self, curve: SampledCurve, common: Sequence[Key]) -> str:
        if curve.pin or not curve.kin:
            return self._window.name_of(curve)
        return ", ".join(
            self._window.called(key) for key in curve.kin.keys if key.label and key not in common
        )

    def has_estimates(self, places: Sequence[Place]) -> bool:
        return not all(each.is_valid for place in places for each in place.readings)

    def _number(self, reading: Reading) -> str:
        value = reading.y * self._y.unit(self._units).factor
        return _ESTIMATE * (not reading.is_valid) + pretty(value, reading.digits)
