"""A visitor's curves: which columns of which file, in which units."""

from dataclasses import dataclass, field, replace

import numpy as np

from dashboard.comparing.units import convert, settle, unit_names
from dashboard.curves import MAX_BYTES, MAX_POINTS, Choice, Guess, Reading, Table, read_bytes, read_text
from dashboard.drawing.sampled import Curve
from dashboard.drawing.scene import Scale
from dashboard.model import Axis, LinePlot, Series, styles
from dashboard.model.quantities import Quantity

_COLOURS = ("ink", "green", "indigo", "amber", "purple", "olive", "sky")
_MOST_POINTS, MOST_BYTES = 2 * MAX_POINTS, 4 * MAX_BYTES


@dataclass(frozen=True, eq=False)
class Upload:
    """A file or pasted text. Its content is kept, to be read again with another decimal mark or x."""

    name: str
    content: bytes | str
    reading: Reading
    decimal: str | None = None
    x: str | None = None


@dataclass(frozen=True, eq=False)
class OwnCurve:
    """`against` is the label of our curve that it is divided by; `None` leaves that to `ratios`.
    `assumed_x` is the unit that x was given for want of one in the header."""

    upload: Upload
    table: Table
    choice: Choice
    x_quantity: Quantity
    y_quantity: Quantity
    x: Guess = field(default_factory=Guess)
    y: Guess = field(default_factory=Guess)
    x_origin: str = ""
    y_origin: str = ""
    against: str | None = None
    assumed_x: Guess | None = None

    @property
    def size(self) -> int:
        return int(self.table.complete_rows(self.choice).sum())

    @property
    def is_in_doubt(self) -> bool:
        """Whether x is still the reader's doubtful guess."""
        return bool(self.upload.reading.doubt) and any(c.x == self.choice.x for c in self.table.choices)

    def fits(self, plot: LinePlot) -> bool:
        ours = (self.x_quantity.dimension, self.y_quantity.dimension)
        return ours == (plot.x.quantity.dimension, plot.y.quantity.dimension)

    def is_astray(self, x: np.ndarray, axis: Axis) -> bool:
        """Whether its points `x` lie so far from an axis that the assumed unit is probably wrong."""
        if self.x != self.assumed_x or axis.span is None:
            return False
        distance = np.abs(Scale(*axis.span, axis.log).share(x) - 0.5)
        return bool(not (distance <= 0.5 + 1e-9).any() or np.mean(distance <= 1) < 0.5)

    def with_column(self, axis: str, index: int, system: str) -> "OwnCurve":
        """With another column for "x" or "y", and the units that its header suggests."""
        declared = self.upload.reading.metadata.get(f"{axis} unit", "")
        guess, origin, is_assumed = settle(
            self.table.columns[index].guess, declared, getattr(self, f"{axis}_quantity"), system
        )
        changes = {"choice": replace(self.choice, **{axis: index}), axis: guess, f"{axis}_origin": origin}  # type: ignore[arg-type]
        if axis == "y":  # the error bars were those of the old column
            known = next((c for c in self.table.choices if c.y == index), Choice("", self.choice.x, index))
            changes["choice"] = replace(known, name=self.choice.name, x=self.choice.x)
        if axis == "x":
            changes["assumed_x"] = guess if is_assumed else None
        return replace(self, **changes)  # type: ignore[arg-type]

    def points(self, place: int, b: float) -> Curve:
        """In natural units. `place`, its number among the visitor's curves, sets its colour."""
        read = self.table.curve(self.choice)
        x, y = convert(read.x, self.x, self.x_quantity, b), convert(read.y, self.y, self.y_quantity, b)
        bars = None
        if read.error_below is not None and read.error_above is not None:
            ends = (read.y - read.error_below, read.y + read.error_above)
            bars = np.array([convert(end, self.y, self.y_quantity, b) for end in ends])
        series = Series(
            self.choice.name, None, styles.Style(_COLOURS[place % len(_COLOURS)], width=1.0), mark="points"
        )
        return Curve(series, x, y, np.ones(x.shape, bool), bars)


def curves_in(upload: Upload, plot: LinePlot, system: str) -> list[OwnCurve]:
    return curves_between(upload, plot.x.quantity, plot.y.quantity, system)


def curves_between(upload: Upload, x: Quantity, y: Quantity, system: str) -> list[OwnCurve]:
    """The likeliest curves of a file. Where a header names no unit, that of the axis is assumed."""
    return [
        OwnCurve(upload, table, choice, x, y)
        .with_column("x", choice.x, system)
        .with_column("y", choice.y, system)
        for table in upload.reading.tables
        for choice in table.choices
    ]


def read_upload(name: str, content: bytes | str, decimal: str | None, x: str | None = None) -> Upload:
    if isinstance(content, str):
        return Upload(name, content, read_text(content, name, decimal=decimal, x=x), decimal, x)
    return Upload(name, content, read_bytes(content, name, decimal=decimal, x=x), decimal, x)


def fitted_to_axes(upload: Upload, x: Quantity, y: Quantity) -> Upload:
    """Read again if x is in doubt or in a unit of something else, and just one column fits its axis."""
    reading, table = upload.reading, upload.reading.tables[0]
    units = {name: guess.unit for name, guess in reading.x_options.items() if guess.unit}
    fitting = [name for name, unit in units.items() if unit in unit_names(x) and unit not in unit_names(y)]
    taken = table.columns[table.choices[0].x]
    is_open = reading.doubt or (taken.guess.unit and taken.name not in fitting)
    if upload.x is None and is_open and len(fitting) == 1:
        return read_upload(upload.name, upload.content, upload.decimal, fitting[0])
    return upload


def why_too_much(own: list[OwnCurve]) -> str:
    """Empty if one plot can hold them."""
    held = sum(len(file.content) for file in {curve.upload for curve in own})
    if sum(curve.size for curve in own) <= _MOST_POINTS and held <= MOST_BYTES:
        return ""
    return f"A plot holds at most {_MOST_POINTS:,} points and 20 MB of files. Remove some curves first."
