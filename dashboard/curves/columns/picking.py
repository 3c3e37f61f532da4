"""Puts the columns that a user names in place of the guessed ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from dashboard.curves.columns.arguments import find_named
from dashboard.curves.columns.errors import error_columns
from dashboard.curves.columns.roles import find_roles
from dashboard.curves.model import Choice, Column, CurveFileError, Table
from dashboard.curves.notes import Notes, quote

_MOST_LISTED = 30


@dataclass(frozen=True)
class Picks:
    """Names of columns. `errors` holds that below and that above, or nothing."""

    x: str | None
    y: Sequence[str]
    errors: Sequence[str]

    @classmethod
    def of(cls, x: Any, y: Any, error: Any) -> "Picks":
        """From the arguments of `read_curves`."""
        ys, errors = (list(each) if isinstance(each, list | tuple) else [each] for each in (y, error))
        for argument, names in {"x": [x] * (x is not None), "y": ys, "error": errors}.items():
            if not all(isinstance(name, str) for name in names):
                raise ValueError(f'{argument} takes names of columns, such as "E" or "column 2", not {names}')
        if len(errors) > 2:
            raise ValueError(f"error takes one column, or those below and above y, not {errors}")
        return cls(x, ys, errors[:1] + errors[-1:])


def with_picks(tables: list[Table], picks: Picks, notes: Notes) -> list[Table]:
    """Of several tables, one without the named x keeps its own, and one without a named y has no curve."""
    for name in (*filter(None, [picks.x]), *picks.y, *picks.errors):
        if tables and all(_find(table, name) is None for table in tables):
            names = [c.name or f"column {i}" for t in tables for i, c in enumerate(t.columns, start=1)]
            listed = ", ".join(map(quote, list(dict.fromkeys([*names, *notes.x_options]))[:_MOST_LISTED]))
            raise CurveFileError(f"The file has no column of numbers named {quote(name)}, only {listed}.")
    return [_picked(table, picks, notes) for table in tables]


def _find(table: Table, name: str | None) -> int | None:
    return find_named([column.name for column in table.columns], name)


def _picked(table: Table, picks: Picks, notes: Notes) -> Table:
    if not table.choices:
        return table
    columns, choices, guessed_x = list(table.columns), list(table.choices), table.choices[0].x
    if picks.y:
        known = {choice.y: choice for choice in choices}
        ys = [y for name in picks.y if (y := _find(table, name)) is not None]
        choices = [known.get(y) or _choice(columns, guessed_x, y, notes) for y in ys]
    if (x := _find(table, picks.x)) is not None:
        # The guessed x and the named one change places.
        choices = [_choice(columns, x, c.x, notes) if c.y == x and not picks.y else c for c in choices]
        # Data sets side by side each have an x of that name.
        choices = [c if columns[c.x].name == columns[x].name != "" else replace(c, x=x) for c in choices]
    elif any(choice.x == choice.y for choice in choices):
        choices = [replace(c, x=table.choices[0].y) if c.x == c.y else c for c in choices]
    if picks.errors and None not in (errors := [_find(table, name) for name in picks.errors]):
        choices = [c for c in choices if c.y not in errors]
        if len(choices) > 1:
            names = ", ".join(quote(columns[c.y].name or f"column {c.y + 1}") for c in choices[:_MOST_LISTED])
            raise CurveFileError(f"Name y too, to say whose errors these are: the curves are {names}.")
        choices = [replace(c, error_below=errors[0], error_above=errors[1]) for c in choices]
    return Table(table.name, tuple(columns), tuple(choices))


def _choice(columns: list[Column], x: int, y: int, notes: Notes) -> Choice:
    """For a column that was not taken for a curve, with the errors that names give it."""
    roles = {index: role for index, role in find_roles(columns).items() if role.owner == y and index != x}
    return Choice(columns[y].name, x, y, *error_columns(columns, y, roles, notes))
