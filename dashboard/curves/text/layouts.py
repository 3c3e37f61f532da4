"""From rows of cells to tables, however they are laid out on the page or sheet."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from dashboard.curves import limits
from dashboard.curves.columns import numerals
from dashboard.curves.columns.choosing import make_table
from dashboard.curves.columns.numerals import direction
from dashboard.curves.model import CurveFileError, Table
from dashboard.curves.notes import Notes, quote
from dashboard.curves.text import separators
from dashboard.curves.text.blocks import Block, find_blocks
from dashboard.curves.text.grid import Grid, make_columns, report_faults, side_by_side
from dashboard.curves.text.groups import by_curve
from dashboard.curves.text.headings import Heading, find_heading
from dashboard.curves.text.rows import Kind, Row, commonest

_FEWEST_POINTS_ALONG_A_ROW = 10


def find_tables(rows: list[Row], separator: str, notes: Notes) -> list[Table]:
    """The tables among the rows. `separator` is "" if they come from no text."""
    blocks = find_blocks(rows, separator in (separators.WHITESPACE, "\t"), notes)
    headings = _headings(blocks, separator, notes)
    tables = []
    for block, heading in zip(blocks, headings, strict=True):
        title = _own_title(heading, headings)
        if _runs_along_rows(block, heading):
            notes.add("The values run along the rows, so the first row was taken as x.")
            grid = _transposed(block.data)
        else:
            grid = Grid(_of_fitting_length(block.data, heading, separator, notes), heading)
        tables += _labelled_tables(grid, title, notes)
        limits.check_curves(len(tables))
    return tables


def tables_of_lists(title: str, lists: Sequence[tuple[str, Sequence[Any]]], notes: Notes) -> list[Table]:
    """The tables, if there are any, whose columns are the named lists. None is a gap."""
    length = max((len(values) for _, values in lists), default=0)
    limits.check_points(length)
    limits.check_curves(len(lists) // 4)
    limits.check_cells(length * len(lists))
    cells = ([numerals.as_cell(value) for value in values] for _, values in lists)
    rows = [Row(line, row) for line, row in enumerate(zip_longest(*cells, fillvalue=""), start=1)]
    grid = Grid(rows, Heading([name for name, _ in lists])) if rows else None
    if not grid or sum(map(grid.is_numeric, range(grid.width))) < 2:
        return []
    return _labelled_tables(grid, title, notes.at(f"In {quote(title)}, point" if title else "Point"))


def _labelled_tables(grid: Grid, title: str, notes: Notes) -> list[Table]:
    return [
        table
        for label, part in by_curve(grid, notes).items()
        for table in _tables_of(part, label or title, notes)
    ]


def no_table(rows: list[Row], notes: Notes) -> CurveFileError:
    """The error that says why the rows hold no curve."""
    filled = [row for row in rows if row.kind in (Kind.DATA, Kind.TEXT)]
    if not filled:
        return CurveFileError("There is no data: only comments or empty cells.")
    row = next((row for row in filled if row.numbers), filled[min(1, len(filled) - 1)])
    cause = "There is only one column of numbers" if row.numbers else "There are no rows of numbers"
    if row.numbers > 1:
        cause = "No row has a number both for x and for y"
    return CurveFileError(f"{cause}, and a curve needs x and y. {notes.place} {row.line} is {quote(row)}.")


def _headings(blocks: list[Block], separator: str, notes: Notes) -> list[Heading]:
    """A block without a header of its own has that of the block before."""
    headings: list[Heading] = []
    for block in blocks:
        heading = find_heading(block, separator, notes)
        if headings and not heading.names and len(headings[-1].names) == len(block.data[0].cells):
            heading.names = headings[-1].names
        headings.append(heading)
    return headings


def _own_title(heading: Heading, headings: list[Heading]) -> str:
    """The last line above a table that is not above all the others too."""
    if len(headings) == 1:
        return ""
    own = (
        title for title in reversed(heading.titles) if not all(title in other.titles for other in headings)
    )
    return next(own, "")


def _runs_along_rows(block: Block, heading: Heading) -> bool:
    first = block.data[0]
    if heading.names or len(block.data) < 2 or len(block.data) >= first.numbers:
        return False
    labelled = all(row.has_word(0) for row in block.data)
    is_long = first.numbers >= max(_FEWEST_POINTS_ALONG_A_ROW, 3 * len(block.data))
    return (labelled or is_long) and direction([value for value in first.values if value is not None]) != 0


def _transposed(rows: list[Row]) -> Grid:
    start = 1 if rows[0].has_word(0) else 0
    turned = [
        Row(rows[0].line, [row.cell(i) if (value := row.value(i)) is None else value for row in rows])
        for i in range(start, len(rows[0].cells))
    ]
    return Grid(turned, Heading([row.labels()[0] for row in rows] if start else []))


def _of_fitting_length(rows: list[Row], heading: Heading, separator: str, notes: Notes) -> list[Row]:
    """Drop rows with too many numbers: a stray separator has shifted them, and nobody knows where."""
    if not separator:
        return rows
    usual = commonest(len(row.cells) for row in rows if row.numbers > 1 or len(rows) == 1 or row is rows[-1])
    width = max(usual, len(heading.names))
    # Data sets of unequal length make the first rows the longest.
    if len(rows) > 1 and len(rows[0].cells) == len(rows[1].cells):
        width = max(width, len(rows[0].cells))
    kept = []
    for row in rows:
        if len(row.cells) > width and any(value is not None for value in row.values[width:]):
            notes.fault(row.line, f"was skipped: {quote(row)} has {len(row.cells)} values, not {width}")
            continue
        if separator == separators.WHITESPACE and 1 < len(row.cells) < usual and not row.words:
            notes.fault(row.line, f"has {len(row.cells)} values, not {usual}: they went to the first columns")
        kept.append(row)
    return kept


def _tables_of(grid: Grid, title: str, notes: Notes) -> list[Table]:
    tables = []
    parts = [indices for indices in side_by_side(grid, notes) if len(indices) > 1]
    for indices in parts:
        columns, groups = make_columns(grid, indices)
        tables.append(make_table(title, columns, notes, groups))
        report_faults(grid, indices, tables[-1], len(parts) == 1, notes)
    if not parts:
        for row in grid.rows:
            notes.fault(row.line, f"was skipped: {quote(row)} is not an x and a y")
    return tables
