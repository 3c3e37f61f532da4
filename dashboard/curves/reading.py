"""Tells a file's format from its content, and reads it."""

import os
import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any

import numpy as np

from dashboard.curves import decoding, limits
from dashboard.curves.columns.picking import Picks, with_picks
from dashboard.curves.formats import (
    archives,
    arrays,
    astropy_tables,
    documents,
    netcdf,
    own_export,
    own_table,
    plotters,
)
from dashboard.curves.formats.hepdata import read_hepdata
from dashboard.curves.formats.json_curves import read_json
from dashboard.curves.formats.workbook import read_workbook
from dashboard.curves.model import Curve, CurveFileError, CurveFileWarning, Reading, Table
from dashboard.curves.naming import with_names
from dashboard.curves.notes import Notes, quote
from dashboard.curves.text import lists
from dashboard.curves.text.layouts import find_tables, no_table
from dashboard.curves.text.lines import read_rows

_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*(?:["\'}]\w*["\']?\s*:|"[^"\n]*"\s*:|\})')
_HEPDATA_YAML = re.compile(r"(?m)^[ {]*[\"']?(?:(?:in)?dependent_variables|data_file)[\"']?:")
_OTHER_YAML = re.compile(r"(?m)^[\w-]+: +&\w+")


def read_curves(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    x: str | None = None,
    y: str | Sequence[str] = (),
    error: str | Sequence[str] = (),
) -> list[Curve]:
    """The curves in a file, in file order, each with `.name`, `.x` and `.y`.

    A skipped row, an ambiguous spelling or a column whose role is in doubt gives a `CurveFileWarning`; a file
    with no curve in it, or past the limits, raises `CurveFileError`. These settle what a file leaves open:

    - `encoding`, such as "cp1251", and `decimal`, "." or ",".
    - `x`: the name of a column, with or without its unit; "column 2" if the file gives it none.
    - `y`: one such name or several.
    - `error`: the column of the distances from y, or the two of those below and above.
    """
    reading = read_file(path, encoding=encoding, decimal=decimal, x=x, y=y, error=error)
    for note in reading.notes:
        warnings.warn(note, CurveFileWarning, stacklevel=2)
    return reading.curves


def read_file(
    path: str | os.PathLike[str], *, encoding: str | None = None, decimal: str | None = None, **columns: Any
) -> Reading:
    """Like `read_curves`, but with all the columns, and with notes in place of warnings."""
    with Path(path).expanduser().open("rb") as file:
        data = file.read(limits.MAX_BYTES + 1)
    return read_bytes(data, Path(path).name, encoding=encoding, decimal=decimal, **columns)


def read_bytes(
    data: bytes,
    name: str = "",
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    x: str | None = None,
    y: str | Sequence[str] = (),
    error: str | Sequence[str] = (),
) -> Reading:
    """Like `read_file`, for a file's content. Its `name` serves only to name curves that have none."""
    limits.check_bytes(len(data))
    if decimal not in (None, ".", ","):
        raise ValueError(f'decimal must be ".", "," or None, not {decimal!r}')
    picks, notes = Picks.of(x, y, error), Notes(chosen_x=x)
    with np.errstate(over="ignore", invalid="ignore"):
        format_name, tables, metadata = _read(archives.unpacked(data), encoding, decimal, notes)
        tables = _finished(with_picks(tables, picks, notes), name.removesuffix(".gz"), notes)
    return Reading(
        format_name, tuple(tables), notes.all(), metadata, notes.x_options, "".join(notes.doubts[:1])
    )


def read_text(text: str, name: str = "", *, decimal: str | None = None, **columns: Any) -> Reading:
    """Like `read_bytes`, for pasted text."""
    limits.check_bytes(len(text))
    return read_bytes(text.encode(errors="replace"), name, encoding="utf-8", decimal=decimal, **columns)


def _read(
    data: bytes, encoding: str | None, decimal: str | None, notes: Notes
) -> tuple[str, list[Table], dict[str, str]]:
    """The name of the format, the tables, and the settings that our own export records."""
    if found := _read_binary(data, decimal, notes):
        return *found, {}
    text = decoding.tidy(decoding.decode(data, encoding, notes))
    if signature := own_export.SIGNATURE.match(text):
        return "Magnetic QED export", *own_export.read_export(text, signature, notes)
    return *(_read_declared(text, decimal, notes) or _read_loose(text, decimal, notes)), {}


def _read_binary(data: bytes, decimal: str | None, notes: Notes) -> tuple[str, list[Table]] | None:
    if data.startswith(b"PK\x03\x04"):
        members = archives.zip_members(data)
        if all(content.startswith(arrays.MAGIC) for content in members.values()):
            return "NumPy arrays", arrays.read_arrays(members, notes)
        return "Excel workbook", read_workbook(data, members, decimal, notes)
    if data.startswith(arrays.MAGIC):
        return "NumPy array", arrays.read_arrays({"": data}, notes)
    if data.startswith(b"SIMPLE  ="):
        return "FITS", astropy_tables.read_fits(data, notes)
    return (
        ("Magnetic QED table", own_table.read_netcdf(data, notes)) if data.startswith(netcdf.MAGIC) else None
    )


def _read_declared(text: str, decimal: str | None, notes: Notes) -> tuple[str, list[Table]] | None:
    if not text.strip():
        raise CurveFileError("The file is empty.")
    if own_table.SIGNATURE.match(text):
        return "Magnetic QED table", own_table.read_csv(text, decimal, notes)
    if kind := astropy_tables.format_of(text):
        return kind, astropy_tables.read_text_table(kind, text, notes)
    if re.match(r"(?i)\s*<(\?xml|!doctype|html|svg)", text):
        raise CurveFileError(
            "The file is a web page or XML document. Export or download the data itself, as CSV."
        )
    if _JSON.match((uncommented := re.sub(r"(?m)^[ \t]*//.*", "", text)).lstrip()[:200]):
        return read_json(documents.load_json(uncommented), notes)
    if _HEPDATA_YAML.search(text) or _OTHER_YAML.search(text):
        return "HEPData", read_hepdata(documents.load_yaml(text), notes)
    if plotters.GRACE.search(text):
        limits.check_pairs(text, "^")
        return "Grace", plotters.read_grace(text, notes)
    return None


def _read_loose(text: str, decimal: str | None, notes: Notes) -> tuple[str, list[Table]]:
    text = re.sub(r"\b(?:np|numpy)\.(?:float|u?int)\d+\(([^()]{1,40})\)", r"\1", text)
    if lists.looks_like_lists(text):
        limits.check_pairs(text, r"[{\[(]")
        return "lists of points", lists.read_lists(text, notes)
    limits.check_pairs(text, "^")
    rows, separator = read_rows(text, decimal, notes)
    tables = find_tables(rows, separator, notes)
    if not any(table.complete_rows(choice).any() for table in tables for choice in table.choices):
        raise no_table(rows, notes)
    return "text table", tables


def _finished(tables: list[Table], file_name: str, notes: Notes) -> list[Table]:
    limits.check_curves(sum(len(table.choices) for table in tables))
    kept, points = [], 0
    # Windows rules split at both kinds of slash.
    for table in with_names(tables, PureWindowsPath(file_name).stem):
        counts = {choice: int(table.complete_rows(choice).sum()) for choice in table.choices}
        for choice in (choice for choice, count in counts.items() if not count):
            notes.add(f"The curve {quote(choice.name)} has no points and was left out.")
        points += sum(counts.values())
        if any(counts.values()):
            kept.append(replace(table, choices=tuple(choice for choice, count in counts.items() if count)))
    limits.check_points(points)
    if not kept:
        raise CurveFileError(
            " ".join(["No curve was found: one needs numbers for x and y.", *notes.all()[:3]])
        )
    return kept
