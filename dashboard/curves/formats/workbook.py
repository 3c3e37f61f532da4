"""Excel workbooks (xlsx)."""

import io
import re
from collections.abc import Iterator

from dashboard.curves import limits
from dashboard.curves.columns.numerals import Cell, as_cell
from dashboard.curves.model import CurveFileError, Table
from dashboard.curves.notes import Notes, damaged, quote
from dashboard.curves.text.commas import thousands_mark
from dashboard.curves.text.layouts import find_tables
from dashboard.curves.text.lines import read_rows
from dashboard.curves.text.rows import Row

_FORMULA_WITHOUT_VALUE = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
# Empty cells cost little, but a sheet can claim billions of them.
_MOST_CELLS_VISITED = 3_000_000
_LAST_ROW = 2**20


def read_workbook(data: bytes, members: dict[str, bytes], decimal: str | None, notes: Notes) -> list[Table]:
    """The tables of all visible sheets."""
    _inspect(members, notes)
    with damaged("workbook"):
        sheets = dict(_sheets(data, notes))
    tables = []
    for title, cells in sheets.items():
        sheet_notes = notes.at(f"Sheet {quote(title)}, row")
        found = find_tables(*_rows(cells, decimal, sheet_notes), sheet_notes)
        if cells and not found:
            notes.add(f"Sheet {quote(title)} has no two columns of numbers.")
        prefix = title if len(sheets) > 1 else ""
        tables += [Table(f"{prefix} {table.name}".strip(), table.columns, table.choices) for table in found]
    return tables


def _inspect(members: dict[str, bytes], notes: Notes) -> None:
    if not any(name.startswith("xl/") and name.endswith(".xml") for name in members):
        raise CurveFileError(
            "The file is a zip archive but no xlsx or npz file. Unpack it, or save as xlsx or CSV."
        )
    if any(b"<!ENTITY" in content.replace(b"\0", b"") for content in members.values()):
        raise CurveFileError("The workbook defines XML entities, which no spreadsheet program does.")
    if any(map(_FORMULA_WITHOUT_VALUE.search, members.values())):
        notes.add("Some formulas have no stored result. Open the workbook in a spreadsheet and save it.")


def _sheets(data: bytes, notes: Notes) -> Iterator[tuple[str, dict[int, list[Cell]]]]:
    """The title of each sheet, and its rows that hold anything, by number."""
    import openpyxl  # Slow to import, and most files are text.

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    visited = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            notes.add(f"The hidden sheet {quote(sheet.title)} was left out.")
            continue
        sheet.reset_dimensions()
        cells = {}
        for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
            if number > _LAST_ROW:
                raise CurveFileError(f"The workbook is damaged: it has more than Excel's {_LAST_ROW:,} rows.")
            if not values:
                continue
            visited += len(values)
            limits.check_cells(visited * limits.MAX_CELLS // _MOST_CELLS_VISITED)
            row = list(map(as_cell, values))
            if row.count("") < len(row):
                cells[number] = row
        yield sheet.title, cells


def _rows(cells: dict[int, list[Cell]], decimal: str | None, notes: Notes) -> tuple[list[Row], str]:
    if cells and all(isinstance(row[0], str) and not any(c != "" for c in row[1:]) for row in cells.values()):
        # A text table that was pasted into the first column.
        lines = (str(cells[n][0]).replace("\n", " ") if n in cells else "" for n in range(1, max(cells) + 1))
        return read_rows("\n".join(lines), decimal, notes)
    texts = {number: [cell for cell in row if isinstance(cell, str)] for number, row in cells.items()}
    thousands = thousands_mark(texts, "", decimal, notes)
    rows, previous = [], 0
    for number, row in cells.items():
        rows += [Row(number, ())] * min(2, number - previous - 1)
        rows.append(Row(number, row, thousands=thousands))
        previous = number
    return rows, ""
