"""Decides whether 1,234 and 1.234 are a little over one or over a thousand."""

from collections.abc import Iterator

from dashboard.curves.notes import Notes, quote
from dashboard.curves.numerals import EITHER_WAY, parse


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
