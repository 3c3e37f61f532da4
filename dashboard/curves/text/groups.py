"""Splits a long table, in which labels and settings say which curve each row belongs to."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from dashboard.curves import limits
from dashboard.curves.columns import arguments
from dashboard.curves.columns.headers import guess
from dashboard.curves.columns.numerals import direction
from dashboard.curves.columns.roles import find_roles, without_unit
from dashboard.curves.model import Column
from dashboard.curves.notes import Notes, quote
from dashboard.curves.text.grid import Grid
from dashboard.curves.text.rows import Row


def by_curve(grid: Grid, notes: Notes) -> dict[str, Grid]:
    """One grid for each curve, by its name; or the whole grid, under ""."""
    columns = _varying_columns(grid)
    labels = [index for index in range(grid.width) if grid.word_counts[index] == len(grid.rows)]
    if not columns:
        return {"": grid}
    x, settings = _axes(columns, notes)
    xs = grid.numbers(x)
    if len(set(xs)) == len(xs) and not settings and (direction(xs) or not labels):
        return {"": grid}
    single = [[label] for label in labels]
    whole = [[index for index in labels if len({row.cells[index] for row in grid.rows}) > 1] + settings]
    attempts = [(keys, True) for keys in single + whole] + [(keys, False) for keys in single]
    for keys, must_differ in attempts:
        groups = _grouped(grid, keys) if keys else {}
        if _are_curves(list(groups.values()), x, must_differ):
            limits.check_curves(len(groups))
            if axes := [columns[index] for index in keys if index in settings]:
                notes.offer_x([columns[x], *axes], several_axes(columns[x].name))
            return {label: Grid(rows, grid.heading, keys) for label, rows in groups.items()}
    return {"": grid}


def several_axes(x: str) -> str:
    return f"The table has several axes: {quote(x)} was taken as x, with a curve for each other setting."


def _varying_columns(grid: Grid) -> dict[int, Column]:
    """By index, without the rows' numbers."""
    numeric = [index for index in range(grid.width) if grid.is_numeric(index)]
    columns = [Column(grid.name(index), grid.values[:, index], guess(grid.name(index))) for index in numeric]
    found = list(zip(numeric, columns, strict=True))[arguments.row_number_columns(columns) :]
    return {index: c for index, c in found if index == numeric[-1] or not arguments.is_steady(c)}


def _axes(columns: dict[int, Column], notes: Notes) -> tuple[int, list[int]]:
    """The index of x, and those of the arguments that keep one value along each curve."""
    indices, roles = list(columns), find_roles(list(columns.values()))
    plain = [index for place, index in enumerate(indices) if place not in roles]
    found = [index for index in plain if arguments.is_argument(columns[index])]
    if not found or (found[0] != plain[0] and not arguments.is_result(columns[plain[0]])):
        found = []
    elif len(found) == len(plain) > 1:
        found.pop()  # an energy, say, is the result
    nodes = {index: np.unique(columns[index].values).size for index in found}
    rows, x = columns[indices[0]].values.size, (found or indices)[0]
    # A grid shows in a first argument that repeats.
    axes = [i for i in found if nodes[x] < rows and (nodes[i] < rows or arguments.is_energy(columns[i]))]
    x = max(axes, key=lambda index: arguments.merit_as_x(columns[index], nodes[index]), default=x)
    if (chosen := arguments.find_named([c.name for c in columns.values()], notes.chosen_x)) is not None:
        x = indices[chosen]
    others = [index for index in axes if index != x and 2 * nodes[index] <= rows]
    return x, [index for index in others if not _follows(columns[index], columns[x])]


def _follows(column: Column, x: Column) -> bool:
    """Whether x fixes it, as it does the same energy in another unit."""
    return len(np.unique([x.values, column.values], axis=1).T) == np.unique(x.values).size < x.values.size


def _grouped(grid: Grid, keys: Sequence[int]) -> dict[str, list[Row]]:
    groups, names = defaultdict(list), {index: without_unit(grid.name(index)) for index in keys}
    for row in grid.rows:
        parts = (
            str(row.cell(i)) if (value := row.value(i)) is None else f"{names[i]} = {value:.12g}"
            for i in keys
        )
        groups[", ".join(parts)].append(row)
    return groups


def _are_curves(groups: list[list[Row]], x: int, must_differ: bool) -> bool:
    """Whether most rows are in groups along which x is in order, or is the same set of nodes each time."""
    several = [rows for rows in groups if len(rows) > 1]
    xs = [[value for row in rows if (value := row.value(x)) is not None] for rows in several]
    if 2 * sum(map(len, several)) <= sum(map(len, groups)):
        return False
    if must_differ and any(len(set(each)) < len(each) for each in xs):
        return False
    return all(map(direction, xs)) or (must_differ and len(xs) > 1 and all(each == xs[0] for each in xs))
