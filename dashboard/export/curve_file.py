"""Writes the CSV of exported curves and rows: a header of commented settings, then the columns."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np

from dashboard.curves import Column, Curve
from dashboard.curves.formats.own_export import CELL_START, FORMAT_VERSION
from physics import __version__

CITATION = "O. Kiuru, Evaluation of QED cross sections in strong magnetic fields, arXiv:2603.26545"
_ROWS_VERSION = 1


@dataclass(frozen=True)
class Export:
    """The curves of one plot, in the units shown, and what is needed to compute them again."""

    title: str
    x_label: str
    x_unit: str
    y_label: str
    y_unit: str
    curves: Sequence[Curve]
    parameters: Mapping[str, object] = field(default_factory=dict)
    regulator: str = ""
    link: str = ""
    beside: Sequence[tuple[np.ndarray, Column]] = ()
    """Columns that are no curves, such as a ratio, each with its x."""
    notes: Sequence[str] = ()


def write_export(export: Export) -> str:
    """The text of the CSV file. Numbers keep every digit; curves with the same x share its column."""
    axes = {"x": export.x_label, "x unit": export.x_unit, "y": export.y_label, "y unit": export.y_unit}
    settings = {"link": export.link, "regulator": export.regulator, **axes}
    columns, choices = _lay_out(export)
    declared = [["# curve", escape_cell(name), *(i + 1 for i in indices)] for name, indices in choices]
    values = (np.asarray(column.values, dtype=float).tolist() for column in columns)
    head = [
        ["# magnetic-qed curves", "format", FORMAT_VERSION],
        *_head(export.title, settings, export.parameters, export.notes),
    ]
    return _text([*head, *declared], [column.name for column in columns], values)


def write_rows(
    title: str,
    link: str,
    parameters: Mapping[str, object],
    columns: Mapping[str, Sequence],
    notes: Sequence[str] = (),
) -> str:
    """The text of a table's CSV file."""
    cells = ([escape_cell(cell) if isinstance(cell, str) else cell for cell in c] for c in columns.values())
    head = [
        ["# magnetic-qed rows", "format", _ROWS_VERSION],
        *_head(title, {"link": link}, parameters, notes),
    ]
    return _text(head, columns, cells)


def _head(
    title: str, settings: dict[str, str], parameters: Mapping[str, object], notes: Sequence[str]
) -> list[list]:
    settings = {"title": title, "version": __version__, "citation": CITATION} | settings
    settings |= {f"note {number}": note for number, note in enumerate(notes, 1)}
    return [[f"# {key}", escape_cell(value)] for key, value in settings.items() if value] + [
        ["# parameter", escape_cell(name), escape_cell(str(value))] for name, value in parameters.items()
    ]


def _text(head: list[list], names: Iterable[str], columns: Iterable[list]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows(head)
    csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL).writerow(map(escape_cell, names))
    writer.writerows(zip_longest(*columns))
    return text.getvalue()


def _lay_out(export: Export) -> tuple[list[Column], list[tuple[str, list[int]]]]:
    """The columns, and for each curve those of its x, y and errors."""
    x_unit, y_unit = (f" [{unit}]" if unit else "" for unit in (export.x_unit, export.y_unit))
    columns: list[Column] = []
    choices, x = [], 0
    for curve in export.curves:
        if not columns or not np.array_equal(curve.x, columns[x].values):
            x = len(columns)
            columns.append(Column(export.x_label + x_unit, curve.x))
        y = len(columns)
        columns.append(Column(curve.name + y_unit, curve.y))
        if curve.error_below is not None and curve.error_above is not None:
            columns.append(Column(f"{curve.name} error -", curve.error_below))
            columns.append(Column(f"{curve.name} error +", curve.error_above))
        choices.append((curve.name, [x, *range(y, len(columns))]))
    for place, column in export.beside:
        if not np.array_equal(place, columns[x].values):
            x = len(columns)
            columns.append(Column(export.x_label + x_unit, place))
        columns.append(column)
    return columns, choices


def escape_cell(text: str) -> str:
    """Text on one line that no spreadsheet takes for a formula."""
    text = "".join(c if c.isprintable() and c != "\\" else c.encode("unicode_escape").decode() for c in text)
    is_number = re.fullmatch(r"-[\d.]+(e[+-]?\d+)?", text)
    return text if is_number else re.sub(CELL_START + r"(?=[=+\-@'])", r"\1'", text)
