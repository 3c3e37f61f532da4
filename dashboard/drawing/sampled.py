"""The numbers of a plot, in natural units."""

from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from dashboard.drawing.scene import Key
from dashboard.model import Axis, Diagram, Expr, Landmark, LinePlot, MapPlot, Overlay, Plot, Series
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

    def name_of(self, curve: "Curve") -> str:
        """The name that a curve goes by. That of a pin's has the pin's in brackets."""
        label, called = curve.series.label, self.called(curve.key)
        return f"{label.removesuffix(f' ({curve.key.label})')} ({called})" if curve.pin else called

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


@dataclass(frozen=True, eq=False)
class Curve:
    """`bars`, of shape (2, points), holds the lower and upper ends of error bars. The curves of one `pin`
    share its entry in the legend."""

    series: Series
    x: np.ndarray
    y: np.ndarray
    valid: np.ndarray
    bars: np.ndarray | None = None
    pin: Key | None = None
    grid: Expr | None = None  # of a pin, whose x are its own
    identity: str = ""  # of a visitor's curve, whose label may change

    @property
    def key(self) -> Key:
        series = self.series
        name = self.identity or series.label
        return self.pin or Key(series.label, series.style, series.mark, name, lead=series.lead)

    def only(self, chosen: np.ndarray) -> "Curve":
        """The points picked by a mask or by indices."""
        bars = None if self.bars is None else self.bars[:, chosen]
        return replace(self, x=self.x[chosen], y=self.y[chosen], valid=self.valid[chosen], bars=bars)


def thinned(curve: Curve, most: int) -> Curve:
    return curve if curve.x.size <= most else curve.only(np.linspace(0, curve.x.size - 1, most).astype(int))


@dataclass(eq=False)
class Sampled:
    """`grid` describes the x of the curves that have no `at`; `cell_points` those of a map's `cells`."""

    plot: Plot
    window: Window
    notes: list[str] = field(default_factory=list)
    validity: list[str] = field(default_factory=list)  # those of the notes that are the library's warnings
    grid: Expr | None = None
    curves: list[Curve] = field(default_factory=list)
    overlays: list[Curve] = field(default_factory=list)
    edges: list[Curve] = field(default_factory=list)
    below: list[Curve] = field(default_factory=list)
    landmarks: list[Landmark] = field(default_factory=list)
    contest: np.ndarray | bool = False  # where the lowest curve wins
    cells: np.ndarray | None = None
    cell_points: tuple[Expr, Expr] | None = None
    insides: list[np.ndarray] = field(default_factory=list)  # of each region, at the cells
    cell_spans: tuple[Span, Span] | None = None
    columns: list[Any] = field(default_factory=list)
