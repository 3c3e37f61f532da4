"""Helpers for the formats that hold lists of values rather than lines of text."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.curves import numerals
from dashboard.curves.choosing import make_table
from dashboard.curves.guessing import guess
from dashboard.curves.limits import check_cells, check_curves, check_points
from dashboard.curves.model import Column, Table
from dashboard.curves.notes import Notes, quote


def number(value: Any) -> float:
    """A value of a document as a number; NaN if it is none."""
    parsed = (
        numerals.parse(value.strip() if isinstance(value, str) else value)
        if isinstance(value, str | float)
        else None
    )
    return np.nan if parsed is None else parsed


def column(name: str, values: Sequence[Any], length: int) -> Column:
    numbers = np.full(length, np.nan)
    numbers[: len(values)] = [number(value) for value in values]
    return Column(name, numbers, guess(name))


def report_gaps(table: Table, notes: Notes) -> Table:
    """Report each point that lacks x or y, by its place in the list."""
    for choice in table.choices:
        label = " ".join(filter(None, (table.name, choice.name)))
        points = notes.at(f"In {quote(label)}, point" if label else "Point")
        for index in np.flatnonzero(~table.complete_rows(choice)):
            axis = "y" if np.isfinite(table.columns[choice.x].values[index]) else "x"
            points.fault(int(index) + 1, f"was skipped: its {axis} is not a finite number")
    return table


def table_of_lists(name: str, lists: Sequence[tuple[str, Sequence[Any]]], notes: Notes) -> list[Table]:
    """The table, if there is one, whose columns are the named lists."""
    length = max((len(values) for _, values in lists), default=0)
    check_points(length)
    check_curves(len(lists) // 4)
    check_cells(length * len(lists))
    columns = [column(label, values, length) for label, values in lists]
    columns = [found for found in columns if np.isfinite(found.values).any()]
    return [report_gaps(make_table(name, columns, notes), notes)] if len(columns) > 1 else []
