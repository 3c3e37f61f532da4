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
    """What a header says of its values. It is never guessed from the values themselves.

    Parameters
    ----------
    unit : str or None
        A unit's name, such as "keV" or "σ_T"; None if the header names none that is known.
    log10 : bool
        Whether the values are logarithms to base 10.
    scale : float
        The factor before the unit, such as 1e12 for "B / 10¹² G".
    """

    unit: str | None = None
    log10: bool = False
    scale: float = 1.0


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a file.

    Attributes
    ----------
    name : str
        Its header.
    values : ndarray
        Its numbers, with NaN where a cell holds none.
    guess : Guess
        The unit that the header names.
    pixel : ndarray or None
        If it was traced from a picture: by how much one pixel changes each number.
    """

    name: str
    values: Values
    guess: Guess = Guess()
    pixel: Values | None = None


@dataclass(frozen=True)
class Choice:
    """Which columns of a `Table` make a curve. Columns count from 0.

    Parameters
    ----------
    name : str
        The curve's name.
    x, y : int
        The columns of its points.
    error_below, error_above : int, optional
        The columns of the distances from y to the ends of its error bars.
    """

    name: str
    x: int
    y: int
    error_below: int | None = None
    error_above: int | None = None


@dataclass(frozen=True, eq=False)
class Curve:
    """Points in the file's order and units.

    Attributes
    ----------
    name : str
        From the file's header, or else from the file's name.
    x, y : ndarray
        The points. A row that lacks either is left out.
    error_below, error_above : ndarray or None
        The distances from y to the ends of the error bars, with 0 where a point has none.
    x_guess, y_guess : Guess
        The units that the headers name. `dashboard.curves.units.to_natural` converts from them.
    x_pixel, y_pixel : ndarray or None
        If it was traced from a picture: by how much one pixel changes each x and y.
    """

    name: str
    x: Values
    y: Values
    error_below: Values | None = None
    error_above: Values | None = None
    x_guess: Guess = Guess()
    y_guess: Guess = Guess()
    x_pixel: Values | None = None
    y_pixel: Values | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of equal length, and the curves that they most likely stand for.

    Attributes
    ----------
    name : str
        That of the sheet, block or data set.
    columns : tuple of Column
        All of them, whether or not a curve uses them.
    choices : tuple of Choice
        The most likely curves.

    Examples
    --------
    >>> from dashboard.curves import Choice, read_text
    >>> (table,) = read_text("b,E,sigma,scatter\\n10,1,0.5,0.01\\n10,2,0.7,0.02").tables
    >>> table.curve(Choice("mine", x=1, y=2, error_below=3, error_above=3)).error_above.tolist()
    [0.01, 0.02]
    """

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
        pixels = (None if each.pixel is None else each.pixel[rows] for each in (x, y))
        return Curve(choice.name, x.values[rows], y.values[rows], below, above, x.guess, y.guess, *pixels)

    def _errors(self, index: int | None) -> Values:
        if index is None:
            return np.zeros_like(self.columns[0].values)
        return np.nan_to_num(np.abs(self.columns[index].values), posinf=0.0)


@dataclass(frozen=True, eq=False)
class Reading:
    """All that was found in a file. Names, notes and metadata hold the file's own text: show them as text.

    Attributes
    ----------
    format : str
        The name of the file's format.
    tables : tuple of Table
        In the file's order.
    notes : tuple of str
        Each row that was skipped, and each guess that could be wrong.
    metadata : dict
        The settings that one of our own exports records.
    x_options : dict
        The names of the columns that could each be x, with the `Guess` of their units.
    doubt : str
        The note that says that x is in doubt; empty if the names settle it.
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
