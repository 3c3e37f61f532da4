"""Zooms, scales and units. Each is stored with what its axis stood for, so nothing has to reset it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from dashboard.model.plots import Plot
from dashboard.model.quantities import CYCLOTRON

LOGS = ("log_x", "log_y", "log_z")
RANGES = ("x_range", "y_range", "z_range")
UNITS = ("unit_x", "unit_y", "unit_z")
ON_AXES = (*LOGS, *RANGES, *UNITS)
_PLACES = {name: place for names in (LOGS, RANGES, UNITS) for place, name in enumerate(names)}
_LAYERS = ("own", "held", "home", "aside")

Layer = Mapping[tuple[str, str], Any]
"""Values by an option's name and what its axis stands for. A link does not say that, and leaves it empty."""


class Axes(NamedTuple):
    """What each axis stands for. σ against ω is not σ against θ, so each names those before it too."""

    x: str = ""
    y: str = ""
    z: str = ""

    @classmethod
    def of(cls, plot: Plot) -> "Axes":
        quantities = (getattr(plot, which).quantity for which in "xyz" if hasattr(plot, which))
        names = [f"{quantity.name} {quantity.symbol}" for quantity in quantities]
        kind = ["polar"] * getattr(plot, "polar", False)
        return cls(*(" | ".join(kind + names[:count]) for count in (1, 2, 3)))

    def key(self, name: str) -> tuple[str, str]:
        return name, self[_PLACES[name]]

    def pick(self, layer: Layer) -> dict[str, Any]:
        """What a layer says of these axes."""
        named = {name: value for (name, axis), value in layer.items() if axis == self[_PLACES[name]]}
        return named | {name: value for (name, axis), value in layer.items() if not axis}

    def put(self, layer: Layer, values: Mapping[str, Any]) -> Layer:
        """The layer with these values for these axes. None takes a value away."""
        replaced = {key for name in values for key in (self.key(name), (name, ""))}
        rest = {key: value for key, value in layer.items() if key not in replaced}
        return rest | {self.key(name): value for name, value in values.items() if value is not None}


@dataclass(frozen=True)
class AxisChoices:
    """Ranges are in natural units, or in ω_B on an axis of that unit."""

    own: Layer = field(default_factory=dict)
    held: Layer = field(default_factory=dict)
    """The ranges at which "Hold the axes still" found them."""
    home: Layer = field(default_factory=dict)
    """What a lesson sets."""
    aside: Layer = field(default_factory=dict)
    """Zooms that would have hidden what a link came to show. The visitor can take them back."""

    def in_force(self, axes: Axes, playing: Layer | None = None) -> dict[str, Any]:
        """The visitor's choice, or else the held range, Play's frame or the lesson's. None is automatic."""
        own, home = axes.pick(self.own), axes.pick(self.home)
        for span, unit in zip(RANGES, UNITS, strict=True):
            if unit in own and (own[unit] == CYCLOTRON) != (home.get(unit) == CYCLOTRON):
                home.pop(span, None)  # it counts in another unit
        return dict.fromkeys(ON_AXES) | home | axes.pick(playing or {}) | axes.pick(self.held) | own

    @property
    def has_unnamed(self) -> bool:
        return any(not axis for layer in _LAYERS for _, axis in getattr(self, layer))

    def named(self, axes: Axes) -> "AxisChoices":
        """With what a link left unnamed given to these axes."""
        layers = {name: getattr(self, name) for name in _LAYERS}
        return AxisChoices(**{name: axes.put(layer, Axes().pick(layer)) for name, layer in layers.items()})

    def zoom_set_aside(self) -> "AxisChoices":
        zooms = {key: value for key, value in self.own.items() if key[0] in RANGES}
        rest = {key: value for key, value in self.own.items() if key not in zooms}
        return replace(self, own=rest, held={}, aside={**self.aside, **zooms})

    def over(self, earlier: "AxisChoices") -> "AxisChoices":
        """With the earlier choices wherever these make none."""
        both = {name: {**getattr(earlier, name), **getattr(self, name)} for name in _LAYERS}
        return AxisChoices(**both)

    def rescaled(self, axes: Axes, name: str, factor: float) -> "AxisChoices":
        """With one axis's ranges multiplied, for a unit that they count in."""
        layers = {}
        for layer in ("own", "held", "aside"):
            span = axes.pick(getattr(self, layer)).get(name)
            layers[layer] = axes.put(getattr(self, layer), {name: span and tuple(e * factor for e in span)})
        return replace(self, **layers)
