"""Excel workbooks (xlsx)."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from dashboard.curves import limits
from dashboard.curves.layouts import find_tables
from dashboard.curves.model import CurveFileError, Table
from dashboard.curves.notes import Notes, quote
from dashboard.curves.numerals import Cell
from dashboard.curves.rows import Row
from dashboard.curves.text_table import read_rows
from dashboard.curves.thousands import thousands_mark

_LONGEST_CELL = 500
_FORMULA_WITHOUT_VALUE = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
# Empty cells cost little, but a sheet can claim billions of them.
_MOST_CELLS_VISITED = 3_000_000
_LAST_ROW = 2**20


def read_workbook(data: bytes, decimal: str | None, notes: Notes) -> list[Table]:
    """The tables of all visible sheets."""
    try:
        _inspect(data, notes)
        sheets = dict(_sheets(data, notes))
    except CurveFileError:
        raise
    except Exception as error:  # Damage shows as any exception of zipfile, zlib, the XML parser or openpyxl.
        raise CurveFileError(f"The workbook is damaged and cannot be opened: {quote(error)}.") from None
    tables = []
    for title, cells in sheets.items():
        sheet_notes = notes.at(f"Sheet {quote(title)}, row")
        found = find_tables(*_rows(cells, decimal, sheet_notes), sheet_notes)
        if cells and not found:
            notes.add(f"Sheet {quote(title)} has no two columns of numbers.")
        prefix = title if len(sheets) > 1 else ""
        tables += [Table(f"{prefix} {table.name}".strip(), table.columns, table.choices) for table in found]
    return tables


def _inspect(data: bytes, notes: Notes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not any(name.startswith("xl/") and name.endswith(".xml") for name in archive.namelist()):
            raise CurveFileError(
                "The file is a zip archive but no xlsx workbook. Unpack it, or save as xlsx or CSV."
            )
        # zipfile never unpacks more than the size that the archive states.
        limits.check_bytes(sum(member.file_size for member in archive.infolist()), " once unpacked")
        for member in archive.infolist():
            content = archive.read(member)
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise CurveFileError("The workbook defines XML entities, which no spreadsheet program does.")
            if _FORMULA_WITHOUT_VALUE.search(content):
                notes.add(
                    "Some formulas have no stored result. Open the workbook in a spreadsheet and save it."
                )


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
            row = [_cell(value) for value in values]
            if row.count("") < len(row):
                cells[number] = row
        yield sheet.title, cells


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)[:_LONGEST_CELL].strip()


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
