"""Reads the CSV that the dashboard exports."""

import csv
import io
import re
from dataclasses import astuple

import numpy as np

from dashboard.curves import limits
from dashboard.curves.columns import numerals
from dashboard.curves.columns.headers import guess
from dashboard.curves.model import Choice, Column, CurveFileError, Table
from dashboard.curves.notes import Notes, quote

FORMAT_VERSION = 1
# A spreadsheet, or its user, may have put a few lines above it.
SIGNATURE = re.compile(
    r'\A(?P<above>(?:.*\n){0,6}?)\s*"?\s*#\smagnetic-qed\scurves\s*"?(?P<separator>[,;\t])'
    r' *"? *format *"?(?P=separator) *"?(?P<version>[^,;\t\n"]*)'
)

# Where a spreadsheet may start a cell, whichever separator it assumes.
CELL_START = r'((?:^|[,;])[\s"]*)'


def _unescape(text: str) -> str:
    escape = r"\\(?:[\\nrt]|x[0-9a-f]{2}|u[0-9a-f]{4}|U00(?:0[0-9a-f]|10)[0-9a-f]{4})"
    text = re.sub(CELL_START + "'", r"\1", text)
    return re.sub(escape, lambda match: match[0].encode().decode("unicode_escape"), text)


def read_export(text: str, signature: re.Match[str], notes: Notes) -> tuple[list[Table], dict[str, str]]:
    """The table and settings of an export, also after a spreadsheet has saved it again."""
    if (version := signature["version"].strip()) != str(FORMAT_VERSION):
        raise CurveFileError(
            f"This export has format {quote(version)}, and this version reads format {FORMAT_VERSION}. "
            "Update magnetic-qed."
        )
    limits.check_cells(text.count(signature["separator"]) // 5)
    limits.check_points(text.count("\n") - 2 * limits.MAX_CURVES)
    text = "\n" * signature["above"].count("\n") + text[signature.end("above") :]
    body: dict[int, list[str]] = {}
    metadata, declared = {}, []
    for line, row in _rows(text, signature["separator"]):
        key, values = (
            " ".join(row[0].split()).removeprefix("# "),
            [*map(_unescape, row[1:]), "", ""] if row[0].lstrip()[:1] == "#" else [],
        )
        if key == "curve" and values:
            declared.append((line, values))
        elif key == "parameter" and values:
            metadata[f"parameter {values[0]}"] = values[1]
        elif values and (body or not declared) and key != "magnetic-qed curves":
            metadata[key] = values[0]
        elif not values or declared:
            body[line] = row
    if len(body) < 2 or not declared:
        raise CurveFileError(
            "This export has no points, or has lost the “# curve” lines that name its columns."
        )
    names = [_unescape(name) for name in body.pop(min(body))]
    choices = tuple(_choice(line, values, len(names)) for line, values in declared)
    xs = {choice.x for choice in choices}
    limits.check_cells(len(names) * len(body) // 5)
    guesses = [
        guess(f"[{metadata.get('x unit' if index in xs else 'y unit', '')}]") for index in range(len(names))
    ]
    used = {index for choice in choices for index in astuple(choice)[1:]}
    columns = [
        Column(name, _values(body, i, notes), guesses[i])
        if i in used
        else Column(name, _values(body, i, Notes()), guess(name))
        for i, name in enumerate(names)
    ]
    return [Table("", tuple(columns), choices)], metadata


def _rows(text: str, separator: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator)
    try:
        return [(reader.line_num, row) for row in reader if any(cell.strip() for cell in row)]
    except csv.Error as error:
        raise CurveFileError(f"Line {reader.line_num} of this export is damaged: {error}.") from None


def _choice(line: int, values: list[str], width: int) -> Choice:
    numbers = [numerals.parse(value.strip()) for value in values[1:] if value.strip()]
    if len(numbers) not in (2, 4) or not all(number in range(1, width + 1) for number in numbers):
        raise CurveFileError(f"Line {line} of this export names columns that the file does not have.")
    return Choice(values[0], *(int(number) - 1 for number in numbers if number))


def _values(body: dict[int, list[str]], index: int, notes: Notes) -> np.ndarray:
    values = []
    for line, row in body.items():
        cell = row[index].strip() if index < len(row) else ""
        values.append(numerals.parse(cell))
        if cell and values[-1] is None:
            notes.fault(
                line, f"was partly skipped: {quote(cell)} in column {index + 1} is not a finite number"
            )
    return np.array(values, dtype=float)
