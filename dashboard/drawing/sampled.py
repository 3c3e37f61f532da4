"""The numbers of a plot, in natural units."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from dashboard.drawing.scene import Key
from dashboard.model import Axis, Diagram, Expr, Landmark, LinePlot, MapPlot, Overlay, Plot, Series
from dashboard.model.mode_labels import without_shape
from dashboard.model.options import PlotOptions
from dashboard.model.quantities import Quantity, Unit

Span = tuple[float, float]
Drawn = TypeVar("Drawn", bound=Plot)
Room = tuple[tuple[Quantity, Span], ...]
"""Ranges that an x axis of each quantity must cover, unless it is zoomed."""


@dataclass(frozen=True)
class Window:
    """A frozen copy of `PlotOptions`. `b` is the field, where an axis counts in ω_B."""

    log_x: bool | None = None
    log_y: bool | None = None
    log_z: bool | None = None
    x_range: Span | None = None
    y_range: Span | None = None
    z_range: Span | None = None
    overlays: tuple[str, ...] | None = None
    unit_x: str | None = None
    unit_y: str | None = None
    unit_z: str | None = None
    hidden: tuple[str, ...] = ()
    room: Room = ()
    b: float | None = None
    names: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, options: PlotOptions, b: float | None = None, room: Room = ()) -> "Window":
        overlays = None if options.overlays is None else tuple(options.overlays)
        return cls(
            **options.on_axes.in_force(options.axes),
            overlays=overlays,
            hidden=tuple(options.hidden),
            names=tuple(options.names.items()),
            room=room,
            b=b,
        )

    def unit(self, axis: Axis, which: str) -> Unit | None:
        """Of the "x", "y" or "z" axis, if it has its own."""
        return axis.quantity.choices(self.b).get(getattr(self, f"unit_{which}"))

    def range_size(self, axis: Axis, which: str) -> float:
        """What 1 in the axis's range stands for, in natural units."""
        unit = self.unit(axis, which)
        return 1 / unit.factor if unit and unit.is_relative else 1.0

    def zoom(self, axis: Axis, which: str) -> Span | None:
        span, size = getattr(self, f"{which}_range"), self.range_size(axis, which)
        return span and (span[0] * size, span[1] * size)

    def apply(self, axis: Axis, which: str) -> Axis:
        """The axis as the visitor wants it."""
        log, unit = getattr(self, f"log_{which}"), self.unit(axis, which)
        log = axis.log if log is None or not may_be_log(axis) else log
        span = self.zoom(axis, which) or (self._with_room(axis) if which == "x" else axis.span)
        if span and log and span[0] <= 0:
            span = (
                (1.0 if axis.whole and span[1] > 1 else span[1] / 1e3, span[1]) if span[1] > 0 else axis.span
            )
        return replace(
            axis, span=span, log=log, quantity=axis.quantity.in_unit(unit) if unit else axis.quantity
        )

    def _with_room(self, axis: Axis) -> Span | None:
        size = self.range_size(axis, "x")
        ends = [end * size for quantity, span in self.room if quantity == axis.quantity for end in span]
        if not (ends and axis.span) or (axis.log and min(ends) <= 0):
            return axis.span
        return min(axis.span[0], *ends), max(axis.span[1], *ends)

    def shown(self, plot: Drawn) -> Drawn:
        """The plot with all its axes as the visitor wants them."""
        axes: dict[str, Any] = {w: self.apply(getattr(plot, w), w) for w in "xyz" if hasattr(plot, w)}
        return replace(plot, **axes)

    def called(self, key: Key) -> str:
        """The label of a legend's entry, or the visitor's name for it."""
        return dict(self.names).get(key.name, key.label)

    def name_of(self, curve: "SampledCurve") -> str:
        """The name that a curve goes by. That of a pin's has the pin's in brackets."""
        if curve.kin and not (curve.pin or curve.identity):
            return ", ".join(filter(None, map(self.called, curve.kin.keys)))
        label, called = curve.series.label, self.called(curve.key)
        return f"{label.removesuffix(f' ({curve.key.label})')} ({called})" if curve.pin else called

    def hides(self, curve: "SampledCurve") -> bool:
        """Whether any of its entries in the legend is switched off."""
        return any(key.name in self.hidden for key in curve.keys)

    def shows(self, overlay: Overlay) -> bool:
        return overlay.shown if self.overlays is None else overlay.name in self.overlays

    def for_sampling(self, plot: Plot | None) -> "Window":
        """Without the choices that need no new numbers."""
        if plot is None:
            return self
        needed = replace(self, log_z=None, z_range=None, unit_z=None, hidden=(), names=())
        return needed if isinstance(plot, MapPlot) else replace(needed, log_y=None, y_range=None, unit_y=None)


def may_be_log(axis: Axis) -> bool:
    return axis.log or axis.span is None or axis.span[0] >= 0


def axes_of(plot: Plot) -> tuple:
    """What must stay the same for a zoom or a pinned curve to keep its meaning."""
    if isinstance(plot, LinePlot | MapPlot | Diagram):
        return type(plot), getattr(plot, "polar", False), plot.x.quantity, plot.y.quantity
    return (type(plot),)


@dataclass(frozen=True)
class Kin:
    """Where a curve stands in a family: its series, the value that gives its colour, and that of its panel.
    A list on which it does not depend has no key."""

    kind: Key
    coloured: Key | None
    panel: Key | None = None

    @property
    def keys(self) -> list[Key]:
        return [key for key in (self.kind, self.coloured, self.panel) if key]


@dataclass(frozen=True, eq=False)
class SampledCurve:
    """`bars`, of shape (2, points), holds the lower and upper ends of error bars, and `bins` those of a
    histogram's bins, before any `stretch`. The curves of one `pin` share its entry in the legend.

    One of ours knows the `plot` that describes it, and the `grid` that its x come from. Where x counts in ω_B
    and it has a field of its own, it is drawn at `stretch` times those.
    """

    series: Series
    x: np.ndarray
    y: np.ndarray
    valid: np.ndarray
    bars: np.ndarray | None = None
    pin: Key | None = None
    identity: str = ""  # of a visitor's curve, whose label may change
    plot: LinePlot | None = None
    grid: Expr | None = None
    stretch: float = 1.0
    kin: Kin | None = None
    is_published: bool = False
    bins: np.ndarray | None = None

    @property
    def key(self) -> Key:
        series = self.series
        name = self.identity or without_shape(series.label)
        return self.pin or Key(series.label, series.style, series.mark, name, lead=series.lead)

    @property
    def keys(self) -> list[Key]:
        """Its entries in the legend."""
        if self.pin or self.identity or not self.kin:
            return [self.key]
        return [key for key in (self.kin.coloured, self.kin.kind) if key]

    @property
    def relations(self) -> tuple[str, ...]:
        """The names of its series, its colour's value and its panel's. A pinned curve keeps them."""
        if not self.kin:
            label = self.series.label.removesuffix(f" ({self.pin.label})" if self.pin else "")
            return without_shape(label), "", ""
        return tuple(key.name if key else "" for key in (self.kin.kind, self.kin.coloured, self.kin.panel))

    def belongs_on(self, panel: Key, panels: Sequence[Key]) -> bool:
        """One that has no place among the `panels` is drawn on them all."""
        own = self.relations[-1]
        return own == panel.name or all(own != other.name for other in panels)

    def only(self, chosen: np.ndarray) -> "SampledCurve":
        """The points picked by a mask or by indices."""
        bars, bins = (None if ends is None else ends[:, chosen] for ends in (self.bars, self.bins))
        return replace(
            self, x=self.x[chosen], y=self.y[chosen], valid=self.valid[chosen], bars=bars, bins=bins
        )


def thinned(curve: SampledCurve, most: int) -> SampledCurve:
    return curve if curve.x.size <= most else curve.only(np.linspace(0, curve.x.size - 1, most).astype(int))


@dataclass(frozen=True, eq=False)
class Member:
    """A family's plot for one value of each list, which its `keys` name: the colour's, then the panel's."""

    keys: tuple[Key, ...]
    sampled: "Sampled"
    stretch: float

    @staticmethod
    def label_of(keys: Sequence[Key]) -> str:
        return " at ".join(key.label for key in keys)

    @property
    def label(self) -> str:
        return self.label_of(self.keys)

    def has(self, curve: SampledCurve) -> bool:
        """Whether a curve of the family is this member's, alone or with others."""
        return not curve.pin and set(curve.relations[1:]) <= {"", *(key.name for key in self.keys)}


@dataclass(eq=False)
class Sampled:
    """`grid` describes the x of the curves that have no `at`; `cell_points` those of a map's `cells`.
    A family has the curves of all its `members`, and each of those curves its own grid."""

    plot: Plot
    window: Window
    notes: list[str] = field(default_factory=list)
    validity: list[str] = field(default_factory=list)  # those of the notes that are the library's warnings
    grid: Expr | None = None
    curves: list[SampledCurve] = field(default_factory=list)
    overlays: list[SampledCurve] = field(default_factory=list)
    edges: list[SampledCurve] = field(default_factory=list)
    below: list[SampledCurve] = field(default_factory=list)
    landmarks: list[Landmark] = field(default_factory=list)
    contest: np.ndarray | bool = False  # where the lowest curve wins
    cells: np.ndarray | None = None
    cell_points: tuple[Expr, Expr] | None = None
    insides: list[np.ndarray] = field(default_factory=list)  # of each region, at the cells
    cell_spans: tuple[Span, Span] | None = None
    columns: list[Any] = field(default_factory=list)
    members: list[Member] = field(default_factory=list)

    @property
    def panels(self) -> list[Key]:
        """The values of a second list."""
        return list(dict.fromkeys(key for member in self.members for key in member.keys[1:]))

    def sign_curves(self) -> None:
        """Tells each line where it comes from, so that it can be computed anew wherever it ends up."""
        if isinstance(plot := self.plot, LinePlot):
            self.curves, self.overlays, self.below = (
                [
                    replace(curve, plot=plot, grid=self.grid, is_published=group is self.overlays)
                    for curve in group
                ]
                for group in (self.curves, self.overlays, self.below)
            )
