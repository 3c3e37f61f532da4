"""Tells a file's format from its content, and reads it."""

import io
import os
import re
import tarfile
import warnings
from dataclasses import replace
from pathlib import Path, PureWindowsPath

import numpy as np

from dashboard.curves import decoding, documents, limits, nested_lists, own_export
from dashboard.curves.ecsv import read_ecsv
from dashboard.curves.hepdata import read_hepdata
from dashboard.curves.json_curves import read_json
from dashboard.curves.layouts import find_tables, no_table
from dashboard.curves.model import Curve, CurveFileError, CurveFileWarning, Reading, Table
from dashboard.curves.naming import with_names
from dashboard.curves.notes import Notes, quote
from dashboard.curves.text_table import read_rows
from dashboard.curves.workbook import read_workbook

_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*(?:["\'}]\w*["\']?\s*:|"[^"\n]*"\s*:|\})')
_HEPDATA_YAML = re.compile(r"(?m)^[ {]*[\"']?(?:(?:in)?dependent_variables|data_file)[\"']?:")
_OTHER_YAML = re.compile(r"(?m)^[\w-]+: +&\w+")


def read_curves(
    path: str | os.PathLike[str], *, encoding: str | None = None, decimal: str | None = None
) -> list[Curve]:
    """The curves in a file, in file order, each with `.name`, `.x` and `.y`.

    A skipped row or an ambiguous spelling gives a `CurveFileWarning`; a file with no curve in it, or past the
    limits, raises `CurveFileError`. `encoding` and `decimal` ("." or ",") settle what a file leaves open.
    """
    reading = read_file(path, encoding=encoding, decimal=decimal)
    for note in reading.notes:
        warnings.warn(note, CurveFileWarning, stacklevel=2)
    return reading.curves


def read_file(
    path: str | os.PathLike[str], *, encoding: str | None = None, decimal: str | None = None
) -> Reading:
    """Like `read_curves`, but with all the columns, and with notes in place of warnings."""
    with Path(path).expanduser().open("rb") as file:
        data = file.read(limits.MAX_BYTES + 1)
    return read_bytes(data, Path(path).name, encoding=encoding, decimal=decimal)


def read_bytes(
    data: bytes, name: str = "", *, encoding: str | None = None, decimal: str | None = None
) -> Reading:
    """Read a file's content. Its `name` serves only to name curves that have none."""
    limits.check_bytes(len(data))
    _check_decimal(decimal)
    notes = Notes()
    with np.errstate(over="ignore", invalid="ignore"):
        if data.startswith(b"PK\x03\x04"):
            return _finish("Excel workbook", read_workbook(data, decimal, notes), name, notes)
        if data[257:262] == b"ustar":
            data = _project_in_archive(data)
        return _read(decoding.tidy(decoding.decode(data, encoding, notes)), name, decimal, notes)


def read_text(text: str, name: str = "", *, decimal: str | None = None) -> Reading:
    """Read pasted text."""
    limits.check_bytes(len(text))
    return read_bytes(text.encode(errors="replace"), name, encoding="utf-8", decimal=decimal)


def _check_decimal(decimal: str | None) -> None:
    if decimal not in (None, ".", ","):
        raise ValueError(f'decimal must be ".", "," or None, not {decimal!r}')


def _project_in_archive(data: bytes) -> bytes:
    """WebPlotDigitizer saves a project with its picture as a tar archive."""
    try:
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            for member in archive:
                if (
                    member.isfile()
                    and member.name.endswith("wpd.json")
                    and (file := archive.extractfile(member))
                ):
                    limits.check_bytes(member.size, " once unpacked")
                    return file.read()
    except tarfile.TarError as error:
        raise CurveFileError(f"The tar archive is damaged: {error}.") from None
    raise CurveFileError("The file is a tar archive but no WebPlotDigitizer project. Unpack it first.")


def _read(text: str, name: str, decimal: str | None, notes: Notes) -> Reading:
    start = text.lstrip()[:200]
    if not start:
        raise CurveFileError("The file is empty.")
    if signature := own_export.SIGNATURE.match(text):
        tables, metadata = own_export.read_export(text, signature, notes)
        return replace(_finish("Magnetic QED export", tables, name, notes), metadata=metadata)
    if start.startswith("# %ECSV"):
        return _finish("ECSV", read_ecsv(text, decimal, notes), name, notes)
    if re.match(r"(?i)<(\?xml|!doctype|html|svg)", start):
        raise CurveFileError(
            "The file is a web page or XML document. Export or download the data itself, as CSV."
        )
    if _JSON.match((uncommented := re.sub(r"(?m)^[ \t]*//.*", "", text)).lstrip()[:200]):
        return _finish(*read_json(documents.load_json(uncommented), notes), name, notes)
    if _HEPDATA_YAML.search(text) or _OTHER_YAML.search(text):
        return _finish("HEPData", read_hepdata(documents.load_yaml(text), notes), name, notes)
    if nested_lists.looks_like_lists(text):
        limits.check_pairs(text, r"[{\[(]")
        return _finish("lists of points", nested_lists.read_lists(text, notes), name, notes)
    limits.check_pairs(text, "^")
    rows, separator = read_rows(text, decimal, notes)
    tables = find_tables(rows, separator, notes)
    if not any(table.complete_rows(choice).any() for table in tables for choice in table.choices):
        raise no_table(rows, notes)
    return _finish("text table", tables, name, notes)


def _finish(format_name: str, tables: list[Table], file_name: str, notes: Notes) -> Reading:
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
    return Reading(format_name, tuple(kept), notes.all())
