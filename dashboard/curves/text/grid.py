"""Turns the rows of a block into columns of numbers, and reports the cells that hold none."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dashboard.curves import limits
from dashboard.curves.columns import numerals
from dashboard.curves.columns.headers import guess
from dashboard.curves.columns.numerals import direction
from dashboard.curves.columns.roles import StatedError, find_roles
from dashboard.curves.model import Column, Table, Values
from dashboard.curves.notes import Notes, quote
from dashboard.curves.text.headings import Heading
from dashboard.curves.text.rows import Row


@dataclass
class Grid:
    """The data rows of one table, with their numbers as an array (NaN where there is none)."""

    rows: list[Row]
    heading: Heading
    label_columns: Sequence[int] = ()

    def __post_init__(self) -> None:
        self.width = max(len(row.cells) for row in self.rows)
        limits.check_curves(self.width // 20)
        limits.check_cells(self.width * len(self.rows) // 5)
        padding = [None] * self.width
        self.values: Values = np.array(
            [(row.values + padding)[: self.width] for row in self.rows], dtype=float
        )
        self.counts = np.isfinite(self.values).sum(axis=0)
        self.word_counts = np.zeros(self.width, dtype=int)
        for row in self.rows:
            if row.words:
                self.word_counts[: len(row.cells)] += [row.has_word(i) for i in range(len(row.cells))]

    def name(self, index: int) -> str:
        return self.heading.names[index] if index < len(self.heading.names) else ""

    def label(self, index: int) -> str:
        return f"column {quote(self.name(index)) if self.name(index) else index + 1}"

    def is_numeric(self, index: int) -> bool:
        return bool(self.counts[index] >= max(1, self.word_counts[index]))

    def numbers(self, index: int) -> list[float]:
        return self.values[np.isfinite(self.values[:, index]), index].tolist()


def side_by_side(grid: Grid, notes: Notes) -> list[list[int]]:
    """The numeric columns of each table, where empty columns set several apart. Stray cells are left out."""
    islands: list[list[int]] = [[]]
    orphans = _errors_of_nothing(grid)
    for index in range(grid.width):
        if index in grid.label_columns:
            what = "numbers in {} were" if grid.is_numeric(index) else "text in {} was"
            notes.add(f"The {what.format(grid.label(index))} taken to name the curves.")
        elif index in orphans:
            notes.add(f"The errors in {grid.label(index)} were left out, as their values are no numbers.")
        elif grid.is_numeric(index):
            islands[-1].append(index)
        elif grid.word_counts[index]:
            notes.add(f"There is text in {grid.label(index)}, which was left out.")
        elif grid.name(index):
            notes.add(f"There are no numbers in {grid.label(index)}.")
        elif islands[-1]:
            islands.append([])
    tables: list[list[int]] = []
    for island in filter(None, islands):
        if grid.counts[island].max() == 1 < grid.counts.max():
            notes.add(f"The lone number in {grid.label(island[0])} was left out.")
        elif tables and not (len(tables[-1]) > 1 and _has_own_x(grid, island, tables[-1][0])):
            tables[-1] += island
        else:
            tables.append(island)
    return tables


def _errors_of_nothing(grid: Grid) -> set[int]:
    """Errors that name a column without numbers. They would go to the curve before."""
    if all(map(grid.is_numeric, range(grid.width))):
        return set()
    roles = find_roles([Column(grid.name(index), grid.values[:, index]) for index in range(grid.width)])
    named = {i: role.owner for i, role in roles.items() if not (role.is_by_place or role.is_bound)}
    return {i for i, owner in named.items() if grid.is_numeric(i) and not grid.is_numeric(owner)}


def _has_own_x(grid: Grid, island: list[int], other_x: int) -> bool:
    same_name = grid.name(island[0]) == grid.name(other_x)
    return len(island) > 1 and (same_name or direction(grid.numbers(island[0])) != 0)


def make_columns(grid: Grid, indices: list[int]) -> tuple[list[Column], list[str]]:
    """The columns, with "1.5 ± 0.2" as two and errors in per cent made absolute; and the data set of each."""
    columns, groups = [], []
    plain = [Column(grid.name(i), grid.values[:, i], guess(grid.name(i))) for i in indices]
    roles = find_roles(plain)
    for position, index in enumerate(indices):
        found, name = [plain[position]], grid.name(index)
        cells = [row.cell(index) for row in grid.rows]
        text = "".join(cell for cell in cells if isinstance(cell, str))
        if "%" in text and position in roles:
            is_percent, values = np.array([str(cell).endswith("%") for cell in cells]), found[0].values
            relative_to = np.abs(plain[roles[position].owner].values)
            scale = (100 if "%" in name else 1) if roles[position].is_relative else relative_to
            found = [Column(name, np.where(is_percent, values * scale, values), found[0].guess)]
        if re.search(r"[±(^_]|\+/?-|\\pm|[ \d]\+\d*\.", text):
            _, below, above = np.array([numerals.measurement(cell) or [np.nan] * 3 for cell in cells]).T
            sides = (
                {"": below}
                if np.array_equal(below, above, equal_nan=True)
                else {" below": below, " above": above}
            )
            errors = [
                StatedError(f"{name} error{side}".strip(), v, found[0].guess) for side, v in sides.items()
            ]
            found += errors * bool(np.isfinite(below).any())
        columns += found
        groups += (grid.heading.groups[index : index + 1] or [""]) * len(found)
    return columns, groups


def report_faults(grid: Grid, indices: list[int], table: Table, alone: bool, notes: Notes) -> None:
    """Report each row that gave no point, and each unreadable cell in the others."""
    used = np.any([table.complete_rows(choice) for choice in table.choices], axis=0)
    gaps = np.isnan(grid.values[:, indices])
    for position in np.flatnonzero(gaps.any(axis=1) & (alone | ~gaps.all(axis=1))):
        row = grid.rows[position]
        missing = [index for index, gap in zip(indices, gaps[position], strict=True) if gap]
        unreadable = next((index for index in missing if row.cell(index) != ""), None)
        if unreadable is not None:
            cause = f"{quote(row.cell(unreadable))} in {grid.label(unreadable)} is not a finite number"
            notes.fault(row.line, f"was {'partly ' if used[position] else ''}skipped: {cause}")
        elif not used[position]:
            notes.fault(row.line, f"was skipped: {grid.label(missing[0])} is empty")
        elif len(missing) == 1 and grid.counts[missing[0]] >= 0.9 * len(grid.rows):
            notes.fault(row.line, f"was partly skipped: {grid.label(missing[0])} is empty")
    for choice in table.choices:
        x, y = table.columns[choice.x], table.columns[choice.y]
        for position in np.flatnonzero(np.isnan(x.values) & np.isfinite(y.values)):
            notes.fault(grid.rows[position].line, "was partly skipped: a y value has no x")
