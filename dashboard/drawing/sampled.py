"""The numbers of a plot, in natural units."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from dashboard.model import Axis, Diagram, Expr, Landmark, LinePlot, MapPlot, Overlay, Plot, Series
from dashboard.model.page import PlotOptions

Span = tuple[float, float]

_NUMBER = re.compile(r"(?<== )[-+.e\d]+|\d+ of \d+|(?<=reach )[-+.e\d]+")


@dataclass(frozen=True)
class Window:
    """A frozen copy of `PlotOptions`."""

    log_x: bool | None = None
    log_y: bool | None = None
    log_z: bool | None = None
    x_range: Span | None = None
    y_range: Span | None = None
    z_range: Span | None = None
    overlays: tuple[str, ...] | None = None

    @classmethod
    def of(cls, options: PlotOptions) -> "Window":
        values = {name: value for name, value in options.param.values().items() if name != "name"}
        values["overlays"] = None if options.overlays is None else tuple(options.overlays)
        return cls(**values)

    def apply(self, axis: Axis, which: str) -> Axis:
        """The "x", "y" or "z" axis as the visitor wants it."""
        log, zoom = getattr(self, f"log_{which}"), getattr(self, f"{which}_range")
        log = axis.log if log is None or not may_be_log(axis) else log
        span = zoom or axis.span
        if span and log and span[0] <= 0:
            span = (
                (1.0 if axis.whole and span[1] > 1 else span[1] / 1e3, span[1]) if span[1] > 0 else axis.span
            )
        return replace(axis, span=span, log=log)

    def shows(self, overlay: Overlay) -> bool:
        return overlay.shown if self.overlays is None else overlay.name in self.overlays

    def for_sampling(self, plot: Plot | None) -> "Window":
        """Without the choices that need no new numbers."""
        if isinstance(plot, MapPlot):
            return replace(self, log_z=None, z_range=None)
        return self if plot is None else Window(self.log_x, x_range=self.x_range, overlays=self.overlays)


def may_be_log(axis: Axis) -> bool:
    return axis.log or axis.span is None or axis.span[0] >= 0


def axes_of(plot: Plot) -> tuple:
    """What must stay the same for a zoom or a pinned curve to keep its meaning."""
    if isinstance(plot, LinePlot | MapPlot | Diagram):
        return type(plot), getattr(plot, "polar", False), plot.x.quantity, plot.y.quantity
    return (type(plot),)


@dataclass(frozen=True, eq=False)
class Curve:
    """`bars`, of shape (2, points), holds the lower and upper ends of error bars."""

    series: Series
    x: np.ndarray
    y: np.ndarray
    valid: np.ndarray
    bars: np.ndarray | None = None

    def only(self, chosen: np.ndarray) -> "Curve":
        """The points picked by a mask or by indices."""
        bars = None if self.bars is None else self.bars[:, chosen]
        return Curve(self.series, self.x[chosen], self.y[chosen], self.valid[chosen], bars)


def thinned(curve: Curve, most: int) -> Curve:
    return curve if curve.x.size <= most else curve.only(np.linspace(0, curve.x.size - 1, most).astype(int))


@dataclass(eq=False)
class Sampled:
    """`grid` describes the x of the curves that have no `at`; `cell_points` those of a map's `cells`."""

    plot: Plot
    window: Window
    notes: list[str] = field(default_factory=list)
    grid: Expr | None = None
    curves: list[Curve] = field(default_factory=list)
    overlays: list[Curve] = field(default_factory=list)
    below: list[Curve] = field(default_factory=list)
    landmarks: list[Landmark] = field(default_factory=list)
    cells: np.ndarray | None = None
    cell_points: tuple[Expr, Expr] | None = None
    cell_spans: tuple[Span, Span] | None = None
    columns: list[Any] = field(default_factory=list)

    def add_warnings(self, warnings: Iterable[str]) -> None:
        """Of the library's warnings that differ only in their numbers, the last is kept."""
        by_wording = {_NUMBER.sub("", note): note for note in (*self.notes, *warnings)}
        self.notes = list(by_wording.values())
