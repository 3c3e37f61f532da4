"""What a file is read into: tables of named columns, and the curves chosen from them."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]


class CurveFileError(ValueError):
    """No curve can be read. The message names the cause, and may quote the file."""


class CurveFileWarning(UserWarning):
    """A row was skipped, or the file could be read in more than one way."""


@dataclass(frozen=True)
class Guess:
    """What a header says of its values: each, as a power of ten if `log10`, is `scale` times `unit`."""

    unit: str | None = None
    log10: bool = False
    scale: float = 1.0


@dataclass(frozen=True, eq=False)
class Column:
    """One column of numbers, NaN where a cell holds none."""

    name: str
    values: Values
    guess: Guess = Guess()


@dataclass(frozen=True)
class Choice:
    """Which columns of a table, by index, make a curve."""

    name: str
    x: int
    y: int
    error_below: int | None = None
    error_above: int | None = None


@dataclass(frozen=True, eq=False)
class Curve:
    """Points in the file's order and units. Error bars are distances from y, 0 where there is none."""

    name: str
    x: Values
    y: Values
    error_below: Values | None = None
    error_above: Values | None = None
    x_guess: Guess = Guess()
    y_guess: Guess = Guess()


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of equal length, and the curves that they most likely stand for."""

    name: str
    columns: tuple[Column, ...]
    choices: tuple[Choice, ...]

    def complete_rows(self, choice: Choice) -> NDArray[np.bool_]:
        """Which rows have both an x and a y."""
        return np.isfinite(self.columns[choice.x].values) & np.isfinite(self.columns[choice.y].values)

    def curve(self, choice: Choice) -> Curve:
        """The curve made of the chosen columns."""
        x, y, rows = self.columns[choice.x], self.columns[choice.y], self.complete_rows(choice)
        below = above = None
        if choice.error_below is not None or choice.error_above is not None:
            below, above = (self._errors(index)[rows] for index in (choice.error_below, choice.error_above))
        return Curve(choice.name, x.values[rows], y.values[rows], below, above, x.guess, y.guess)

    def _errors(self, index: int | None) -> Values:
        if index is None:
            return np.zeros_like(self.columns[0].values)
        return np.nan_to_num(np.abs(self.columns[index].values), posinf=0.0)


@dataclass(frozen=True, eq=False)
class Reading:
    """All that was found in a file. Names, notes and metadata hold the file's own text: show them as text.

    `x_options` has the columns that could each be x, with their units. Unless the names settle which it is,
    `doubt` is the note that says so.
    """

    format: str
    tables: tuple[Table, ...]
    notes: tuple[str, ...] = ()
    metadata: dict[str, str] = field(default_factory=dict)
    x_options: dict[str, Guess] = field(default_factory=dict)
    doubt: str = ""

    @property
    def curves(self) -> list[Curve]:
        """The most likely curves, in file order."""
        return [table.curve(choice) for table in self.tables for choice in table.choices]
