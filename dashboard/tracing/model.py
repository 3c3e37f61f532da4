"""What a page is read into: panels, their axes, and what is drawn in them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dashboard.curves.formats import traced
from dashboard.curves.model import Curve, CurveFileError, Table, Values

Points = NDArray[np.float64]
"""Places, of shape (n, 2)."""


class Box(NamedTuple):
    """A rectangle on the page.

    Attributes
    ----------
    left, top, right, bottom : float
        The places of its sides.
    """

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        """From left to right."""
        return self.right - self.left

    @property
    def height(self) -> float:
        """From top to bottom."""
        return self.bottom - self.top


@dataclass(frozen=True)
class Axis:
    """The scale that turns places into the figure's numbers.

    Attributes
    ----------
    ticks : tuple of (float, float)
        The place and the value of each labelled tick. The scale is fitted to all of them.
    log : bool
        Whether the scale is logarithmic.
    title : str
        The text beside the axis. Units are guessed from it, as from a table's header.
    """

    ticks: tuple[tuple[float, float], ...]
    log: bool = False
    title: str = ""

    @classmethod
    def from_ticks(cls, ticks: Sequence[Sequence[float]], log: bool = False, title: str = "") -> "Axis":
        """From two or more pairs of place and value. `CurveFileError` says why they give no scale."""
        try:
            places, values = np.array(ticks, dtype=float).T
            if len(places) < 2:
                raise ValueError
        except (TypeError, ValueError):
            raise CurveFileError("An axis needs two ticks, each as (place, value).") from None
        if not np.isfinite([places, values]).all():
            raise CurveFileError("A tick's place and value must be finite numbers.")
        if np.ptp(places) < 1:
            raise CurveFileError("The two ticks are at the same place. Take two that are far apart.")
        if np.ptp(values) == 0:
            raise CurveFileError("The two ticks have the same value.")
        if log and values.min() <= 0:
            raise CurveFileError("The ticks of a logarithmic axis must have positive values.")
        axis = cls(tuple(zip(places.tolist(), values.tolist(), strict=True)), bool(log), title)
        if np.abs(axis.places(values) - places).max() > max(2, 0.01 * np.ptp(places)):
            raise CurveFileError(f"The ticks do not lie on a {'logarithmic' if log else 'linear'} scale.")
        return axis

    def values(self, places: ArrayLike) -> Values:
        """The figure's numbers at these places."""
        place, level, slope = self._line()
        levels = level + slope * (np.asarray(places, dtype=float) - place)
        with np.errstate(over="ignore"):
            return 10.0**levels if self.log else levels

    def places(self, values: ArrayLike) -> Values:
        """Where these numbers lie."""
        place, level, slope = self._line()
        return place + ((np.log10(values) if self.log else np.asarray(values, dtype=float)) - level) / slope

    def _line(self) -> tuple[float, float, float]:
        places, values = np.array(self.ticks).T
        levels, offsets = np.log10(values) if self.log else values, places - places.mean()
        return places.mean(), levels.mean(), offsets @ (levels - levels.mean()) / (offsets @ offsets)


@dataclass(frozen=True, eq=False)
class Trace:
    """A curve as it is drawn, in places.

    Attributes
    ----------
    name : str
        From the legend, or else a number.
    colour : str
        As "#rrggbb".
    pieces : tuple of ndarray
        Its unbroken parts, each of shape (n, 2). Each marker is a piece.
    is_markers : bool
        Whether the points are the centres of markers.
    bars : ndarray or None
        For each point, the places in y of the two ends of its error bar.
    y, x : Axis or None
        The right axis or the top one, if the curve belongs to that and not to the panel's.
    pixel : float
        The side of one pixel, in places. It is 0 for a PDF's own paths.
    """

    name: str
    colour: str
    pieces: tuple[Points, ...]
    is_markers: bool = False
    bars: Points | None = None
    y: Axis | None = None
    pixel: float = 0.0
    x: Axis | None = None


@dataclass(frozen=True, eq=False)
class Panel:
    """One frame of a figure. Names, titles and notes hold the file's own text: show them as text.

    Attributes
    ----------
    frame, view : Box
        The frame, and a margin round it that holds its labels.
    traces : tuple of Trace
        What is drawn inside the frame.
    x, y : Axis or None
        None where the ticks and their labels do not settle the scale.
    x_ticks, y_ticks : tuple of float
        The places of the tick marks, labelled or not.
    x_title, y_title : str
        As far as they can be read.
    y_options : tuple of Axis
        The left axis and the right, if nothing says which of them the curves belong to.
    notes : tuple of str
        Why an axis was not read, and each guess that could be wrong.
    """

    frame: Box
    view: Box
    traces: tuple[Trace, ...]
    x: Axis | None = None
    y: Axis | None = None
    x_ticks: tuple[float, ...] = ()
    y_ticks: tuple[float, ...] = ()
    x_title: str = ""
    y_title: str = ""
    y_options: tuple[Axis, ...] = ()
    notes: tuple[str, ...] = ()

    def curves(
        self, x: Axis | None = None, y: Axis | None = None, dropped: Collection[tuple[int, int]] = ()
    ) -> list[Curve]:
        """The traces in the figure's numbers, by the given axes or else the panel's own.

        `dropped` holds the index of a trace and of its piece, for each piece to leave out.
        """
        return [table.curve(table.choices[0]) for table in self.tables(x, y, dropped)]

    def as_text(
        self, x: Axis | None = None, y: Axis | None = None, dropped: Collection[tuple[int, int]] = ()
    ) -> str:
        """The same curves as a file that `dashboard.curves.read_text` reads."""
        return traced.written(self.tables(x, y, dropped))

    def tables(
        self, x: Axis | None = None, y: Axis | None = None, dropped: Collection[tuple[int, int]] = ()
    ) -> list[Table]:
        """The same curves, each as a table whose columns have the axes' titles."""
        usual_x, usual_y, tables = x or self.x, y or self.y, []
        if not usual_x or not usual_y:
            raise CurveFileError(
                f"The scale of {'y' if usual_x else 'x'} is not known. Give two of its ticks."
            )
        for number, trace in enumerate(self.traces):
            is_kept = [(number, index) not in dropped for index in range(len(trace.pieces))]
            rows = np.repeat(is_kept, [len(piece) for piece in trace.pieces])
            if not rows.any():
                continue
            own_x = trace.x if trace.x and x in (None, self.x) else usual_x
            own_y = trace.y if trace.y and y in (None, self.y) else usual_y
            points = np.concatenate(trace.pieces)[rows]
            columns = [own_x.values(points[:, 0]), own_y.values(points[:, 1])]
            if trace.bars is not None:
                low, high = np.sort(own_y.values(trace.bars[rows])).T
                columns += [columns[1] - low, high - columns[1]]
            titles = own_x.title or self.x_title, own_y.title or self.y_title
            moved = own_x.values(points[:, 0] + trace.pixel), own_y.values(points[:, 1] + trace.pixel)
            pixels = list(np.abs(np.subtract(moved, columns[:2]))) if trace.pixel else []
            tables.append(traced.table(trace.name, *titles, columns, pixels))
        return tables


@dataclass(frozen=True, eq=False)
class Sheet:
    """A page of a PDF, or a picture.

    Attributes
    ----------
    box : Box
        Its edges.
    panels : tuple of Panel
        In reading order.
    notes : tuple of str
        What could not be read.
    """

    box: Box
    panels: tuple[Panel, ...] = ()
    notes: tuple[str, ...] = ()
