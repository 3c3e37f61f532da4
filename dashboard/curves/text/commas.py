"""Commas that can be read two ways: 749,49,0,63 for (749.49, 0.63), and 1,234 for over one or a thousand."""

import re
from collections.abc import Iterator
from statistics import median

from dashboard.curves.columns.numerals import EITHER_WAY, direction, parse
from dashboard.curves.model import CurveFileError
from dashboard.curves.notes import Notes, quote
from dashboard.curves.text.rows import commonest

_WHOLE = re.compile(r"[+\-−]?\d{1,30}([eE][+-]?\d{1,3})?")
_START_OF_NUMBER = re.compile(r"[+\-−.]?\d")
_CAUSE = "the comma may be both the separator and the decimal mark"


def rejoin(cells: dict[int, list[str]], decimal: str | None, notes: Notes) -> dict[int, list[str]]:
    """The cells of each line, with the halves of each number joined if they evidently were split."""
    numeric = [line for line, row in cells.items() if _START_OF_NUMBER.match(row[0])]
    if decimal == "." or any("." in cell for line in numeric for cell in cells[line]):
        return cells
    rows = {line: _trimmed(cells[line]) for line in numeric}
    whole = {line: row for line, row in rows.items() if all(map(_WHOLE.fullmatch, row))}
    if len(whole) <= 0.8 * len(rows):
        return cells
    first = min(whole)
    header = next((_trimmed(row) for line, row in reversed(cells.items()) if line < first and any(row)), [])
    width, where = commonest(map(len, whole.values())), f"Line {first} ({quote(','.join(whole[first]))})"
    halves = [row for row in whole.values() if len(row) == width]
    if width < 4 or width % 2 or any(cell[0] in "+-−" for row in halves for cell in row[1::2]):
        if 2 <= len(header) < width <= 2 * len(header):
            raise CurveFileError(
                f"{where} has {width} values under {len(header)} names: {_CAUSE}, and where each number ends "
                "cannot be told. Save the file with semicolons or with decimal points."
            )
        return cells
    if decimal != "," and 2 * len(header) != width and not _look_split(halves):
        if len(header) != width:
            notes.add(f"{where} is ambiguous: {_CAUSE}. It was read as {width} whole numbers. {_advice(',')}")
        return cells
    if decimal is None:
        notes.add(f"{where} is ambiguous: {_CAUSE}. It was read as {width // 2} decimals. {_advice('.')}")
    return {line: _joined(line, row, width, line in rows, notes) for line, row in cells.items()}


def _advice(mark: str) -> str:
    return f"If that is wrong, set the decimal mark to “{mark}”."


def _trimmed(row: list[str]) -> list[str]:
    return row[: max((index + 1 for index, cell in enumerate(row) if cell), default=0)]


def _look_split(rows: list[list[str]]) -> bool:
    """Whether every other column looks like the digits after a decimal mark."""
    if any(re.match(r"0\d", cell) for row in rows for cell in row[1::2]):
        return True
    if any(cell == "-0" for row in rows for cell in row[::2]):
        return True
    columns = list(zip(*rows, strict=True))
    return (
        all(median(map(len, column)) >= 3 for column in columns[1::2])
        and not direction([float(cell) for cell in columns[1]])
        and any(column.count("0") > len(rows) / 2 for column in columns[::2])
    )


def _joined(line: int, row: list[str], width: int, is_data: bool, notes: Notes) -> list[str]:
    row = _trimmed(row)
    if len(row) == width:
        return [
            f"{left}{'.' if is_data else ','}{right}" for left, right in zip(row[::2], row[1::2], strict=True)
        ]
    if is_data:
        notes.fault(line, f"was skipped: which commas in {quote(','.join(row))} are decimal marks is unclear")
        return []
    return row


def thousands_mark(cells: dict[int, list[str]], separator: str, decimal: str | None, notes: Notes) -> str:
    """The mark that groups thousands, going by the other numbers on the numbered lines; or "" for neither."""
    if decimal:
        return "," if decimal == "." else "."
    decimals, doubtful, has_hundreds = _evidence(cells)
    for mark in (mark for mark in ",." if mark in doubtful and decimals != {mark}):
        # A point is a decimal point unless the file shows a continental habit.
        if mark == "." and not decimals and separator != ";":
            continue
        groups = mark not in decimals and (bool(decimals) or (mark == "," and has_hundreds))
        line, cell = doubtful[mark]
        notes.add(
            f"{notes.place} {line}: {quote(cell)} is ambiguous, since “{mark}” may be a decimal mark or "
            f"group thousands. It was read as {parse(cell, mark if groups else ''):g}. "
            "If that is wrong, set the decimal mark."
        )
        return mark if groups else ""
    return ""


def _evidence(cells: dict[int, list[str]]) -> tuple[set[str], dict[str, tuple[int, str]], bool]:
    """The marks that are surely decimal; the first doubtful cell of each; whether 100 to 999 stand bare."""
    decimals: set[str] = set()
    doubtful: dict[str, tuple[int, str]] = {}
    has_hundreds = False
    for line, cell in _cells_among_numbers(cells):
        marks = "." * ("." in cell) + "," * ("," in cell)
        if not marks:
            has_hundreds = has_hundreds or (len(cell) == 3 and cell.isdigit())
        elif EITHER_WAY.fullmatch(cell):
            doubtful.setdefault(marks, (line, cell))
        elif not decimals.issuperset(marks) and parse(cell) is not None:
            last = max(marks, key=cell.rfind)
            decimals.add(last if cell.count(last) == 1 else ".,".replace(last, ""))
    return decimals, doubtful, has_hundreds


def _cells_among_numbers(cells: dict[int, list[str]]) -> Iterator[tuple[int, str]]:
    """The numbers in a title say nothing of those in the table."""
    for line, row in cells.items():
        if not row or not row[0][:1].isalpha() or 2 * sum(cell[:1].isdigit() for cell in row) >= len(row):
            yield from ((line, cell) for cell in row)
