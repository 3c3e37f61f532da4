"""Tells a file's format from its content, and reads it."""

import os
import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any, BinaryIO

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
    page: int | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    x: str | None = None,
    y: str | Sequence[str] = (),
    error: str | Sequence[str] = (),
) -> list[Curve]:
    """Read the curves in a file. Its format is told from its content, not from its name.

    Parameters
    ----------
    path : str or path-like
        The file, of up to 5 MB, 200,000 points and 1,000 curves. docs/curve-files.md lists the formats.
        A PDF may have 30 MB and 300 pages, and gives the curves of each panel whose axes can be read.
    page : int, optional
        Of a PDF, counted from 1. By default all are read.
    encoding : str, optional
        Of a text file, such as "cp932". By default it is the likeliest of UTF-8, UTF-16, UTF-32,
        Windows-1252, -1251, -1253 and KOI8-R. Another code page garbles the names, but not the numbers.
    decimal : {".", ","}, optional
        The decimal mark. By default the file's other numbers settle what 1,234 means.
    x : str, optional
        The column of x, or the axis of one of our tables. A name needs neither its unit nor its case.
        Without a header the columns are "column 1", "column 2" and so on, or just "1" and "2".
    y : str or list of str, optional
        The columns of the curves; the others are left out.
    error : str or pair of str, optional
        For one curve, the column of the distances from y, or the two of those below and above.

    Returns
    -------
    list of Curve
        In the file's order and units, each with `Curve.name`, `Curve.x` and `Curve.y`.

    Raises
    ------
    CurveFileError
        If the file holds no curve, or is past a limit.

    Warns
    -----
    CurveFileWarning
        For a skipped row, an ambiguous spelling, or a column whose role is in doubt.

    Notes
    -----
    The first column is x and each other column a curve, unless the table has one of these:

    - Names that repeat (X,Y,X,Y; x1,y1,x2,y2), or tables parted by an empty column. Each group has its own x.
    - Columns such as ``err``, ``error +``, ``err_dn``, ``dy``, ``e_y``, ``E_y``, ``stat``, ``sys``,
      ``y_min``, ``y_max`` or ``error (%)``. They are the error bars of the column that they name, or else
      of the one before.
    - E_min and E_max in place of x, or ranges such as 2-10. These are bins, with x at the stated centre
      (E_ref, E_mid, E), or else at the middle.
    - A column such as b or theta with one value throughout. It is a setting, and is left out.
    - First columns that count the rows, as pandas and R write. They are left out.
    - A result (y, sigma) or a channel's number first, and an argument (x, omega, E) later. That is x.
    - Columns of labels or settings, with x starting again for each. Each label and setting is a curve.
    - A few long rows, such as x,1,2,3 over y,4,5,6. The rows are read as columns.

    A new curve starts at a new header, or where x starts again after a blank line or a comment. In tables
    split by spaces or tabs, two blank lines always start one.

    No error is counted twice, and a note says which columns were used:

    - A two-sided error is preferred to a symmetric one, and a total to its parts.
    - Parts, such as stat and sys or HEPData's labelled pairs, are added in quadrature. Where the lower error
      is negative, each sign gives its side.
    - Of errors that are not called parts, such as err68 and err95, the first is taken.
    - An error in another unit than y is converted.

    Titles, blank rows, a row of units, Origin's row of labels, a first line that counts the rows, and
    comments after #, %, ! or // are recognised. MATLAB's common factor is applied. Numbers may be written::

        1,5    1 234,5    −2    1.0D-3    0.26-101    2.5*^-3    3×10⁻⁵    1/2    1.10(-3)
        1.5 ± 0.2    1.5(2)    $1.5^{+0.3}_{-0.2}$

    Accountants' negatives, (2) and 2-, are reported and not read. The row 749,49,0,63 is two decimals if the
    header or the digits show it, and else four whole numbers. The row 1,2,5 under two names is an error.

    Examples
    --------
    >>> from pathlib import Path
    >>> from dashboard.curves import read_curves
    >>> _ = Path("run.csv").write_text("snr,E (GeV),sigma,scatter\\n11,1,0.11,0.01\\n7.7,4,0.23,0.03")
    >>> (curve,) = read_curves("run.csv", x="E", y="sigma", error="scatter")
    >>> curve.x.tolist(), curve.x_guess.unit, curve.error_above.tolist()
    ([1.0, 4.0], 'GeV', [0.01, 0.03])
    """
    reading = read_file(path, page, encoding=encoding, decimal=decimal, x=x, y=y, error=error)
    for note in reading.notes:
        warnings.warn(note, CurveFileWarning, stacklevel=2)
    return reading.curves


def read_file(
    path: str | os.PathLike[str],
    page: int | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    **columns: Any,
) -> Reading:
    """Like `read_curves`, but with all the columns, and with notes in place of warnings.

    Parameters
    ----------
    path : str or path-like
        The file.
    page : int, optional
        As in `read_curves`.
    encoding, decimal : str, optional
        As in `read_curves`.
    **columns : dict
        Any of ``x``, ``y`` and ``error``, as in `read_curves`.

    Returns
    -------
    Reading
        Its tables, its most likely curves and its notes.

    Examples
    --------
    >>> from pathlib import Path
    >>> from dashboard.curves import read_file
    >>> _ = Path("modes.csv").write_text("E,O,X\\n1,0.7,0.01\\n2,0.6,0.04")
    >>> [column.name for column in read_file("modes.csv").tables[0].columns]
    ['E', 'O', 'X']
    """
    with Path(path).expanduser().open("rb") as file:
        data = content_of(file)
    return read_bytes(data, Path(path).name, page=page, encoding=encoding, decimal=decimal, **columns)


def content_of(file: BinaryIO) -> bytes:
    """At most a byte more than the limit for its kind."""
    from dashboard.tracing import MAX_FIGURE_BYTES, kind_of  # it needs this package

    data = file.read(limits.MAX_BYTES + 1)
    return data + file.read(MAX_FIGURE_BYTES - limits.MAX_BYTES) if kind_of(data) == "PDF" else data


def read_bytes(
    data: bytes,
    name: str = "",
    *,
    page: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    x: str | None = None,
    y: str | Sequence[str] = (),
    error: str | Sequence[str] = (),
) -> Reading:
    """Like `read_file`, for a file's content.

    Parameters
    ----------
    data : bytes
        The content, in any of the formats.
    name : str, optional
        Serves only to name curves that have no name.
    page : int, optional
        As in `read_curves`.
    encoding, decimal, x, y, error : str, optional
        As in `read_curves`.

    Returns
    -------
    Reading
        Its tables, its most likely curves and its notes.

    Examples
    --------
    >>> from dashboard.curves import read_bytes
    >>> read_bytes(b'{"x": [1, 2], "y": [3, 4]}').curves[0].y.tolist()
    [3.0, 4.0]
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f'decimal must be ".", "," or None, not {decimal!r}')
    picks, notes = Picks.of(x, y, error), Notes(chosen_x=x)
    with np.errstate(over="ignore", invalid="ignore"):
        format_name, tables, metadata = _read(data, page, encoding, decimal, notes)
        tables = _finished(with_picks(tables, picks, notes), name.removesuffix(".gz"), notes)
    return Reading(
        format_name, tuple(tables), notes.all(), metadata, notes.x_options, "".join(notes.doubts[:1])
    )


def read_text(text: str, name: str = "", *, decimal: str | None = None, **columns: Any) -> Reading:
    """Like `read_file`, for pasted text.

    Parameters
    ----------
    text : str
        The content, in any of the formats that are text.
    name : str, optional
        Serves only to name curves that have no name.
    decimal : {".", ","}, optional
        As in `read_curves`.
    **columns : dict
        Any of ``x``, ``y`` and ``error``, as in `read_curves`.

    Returns
    -------
    Reading
        Its tables, its most likely curves and its notes.

    Examples
    --------
    >>> from dashboard.curves import read_text
    >>> read_text("1;1,234\\n2;2,468", decimal=",").curves[0].y.tolist()
    [1.234, 2.468]
    """
    limits.check_bytes(len(text))
    return read_bytes(text.encode(errors="replace"), name, encoding="utf-8", decimal=decimal, **columns)


def _read(
    data: bytes, page: int | None, encoding: str | None, decimal: str | None, notes: Notes
) -> tuple[str, list[Table], dict[str, str]]:
    """The name of the format, the tables, and the settings that our own export records."""
    from dashboard.tracing import kind_of  # it needs this package
    from dashboard.tracing.reading import read_pdf

    if not kind_of(data):
        limits.check_bytes(len(data))
        data = archives.unpacked(data)
    if kind_of(data) == "PDF":
        return "PDF", read_pdf(data, page, notes), {}
    if page is not None and not kind_of(data):
        raise CurveFileError("Only a PDF has pages, and this file is not one.")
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
