"""The tables that astropy reads: ECSV, IPAC, CDS and MRT, SExtractor, QDP, VOTable and FITS.

It is given lines or bytes, never a string, which it would take for a path or an address.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from dashboard.curves import limits
from dashboard.curves.formats import documents, plotters
from dashboard.curves.formats.cells import Columns, flattened, heading, masked, plain_columns
from dashboard.curves.formats.fits import fits_tables
from dashboard.curves.formats.votable import read_votable
from dashboard.curves.model import CurveFileError, Table
from dashboard.curves.notes import Notes, damaged, quote
from dashboard.curves.text.layouts import tables_of_lists

_SIGNS = {
    "ECSV": r"\A\s*# %ECSV",
    "VOTable": r"\A\s*<[^\0]{0,2000}?VOTABLE",
    "CDS": r"(?i)^Byte-by-byte Description",
    "IPAC": r"\A(?:\\.*\n|[ \t]*\n)*+\|.*\|[ \t]*\n"
    r"(?:\|[ -]*[cdfilr][-a-z |]*\n(?:\|.*\n){0,2})?\s*+[^|+\s][^|]*\Z",
    "SExtractor": r"\A# +1 (?:[A-Z_\d]{3,}|\w+ ) +\w.*\n(?:# +\d+ .*\n)+[^#]+\Z",
    "QDP": r"(?i)^ *(?:read +[st]err?(?: +\d+)+|no(?:[ ,]+no)*) *$",
}


def format_of(text: str) -> str | None:
    return next((name for name, sign in _SIGNS.items() if re.search(sign, text, re.MULTILINE)), None)


@contextmanager
def _offline(what: str) -> Iterator[None]:
    from astropy.utils.data import conf

    with damaged(f"{what} file"), conf.set_temp("allow_internet", False):
        yield


def read_text_table(kind: str, text: str, notes: Notes) -> list[Table]:
    from astropy.io import ascii

    limits.check_points(text.count("\n") - 5_000)
    with _offline(kind):
        if kind == "QDP":
            return plotters.read_qdp(
                text, lambda lines: ascii.read(lines, format="qdp", table_id=0, guess=False), notes
            )
        if kind == "VOTable":
            found = read_votable(text)
        else:
            lines = (_ecsv_lines if kind == "ECSV" else _ipac_lines if kind == "IPAC" else str.splitlines)(
                text
            )
            found = [("", ascii.read(lines, format=kind.lower(), guess=False))]
        return [table for title, each in found for table in _tables(title, _columns(each, notes), notes)]


def read_fits(data: bytes, notes: Notes) -> list[Table]:
    with _offline("FITS"):
        return [
            table for title, columns in fits_tables(data, notes) for table in _tables(title, columns, notes)
        ]


def _columns(table: Any, notes: Notes) -> Columns:
    return [
        (heading(name, getattr(values, "unit", None)), masked(values))
        for name, values in plain_columns(table, notes).items()
    ]


def _tables(title: str, columns: Columns, notes: Notes) -> list[Table]:
    """Where some columns have errors, those are the measurements and the rest are not curves."""
    tables = []
    for name, flat in flattened(title, columns, notes):
        lists = [(n, v.astype(str if v.dtype.kind == "S" else v.dtype).tolist()) for n, v in flat]
        for table in tables_of_lists(name, lists, notes):
            measured = tuple(c for c in table.choices if (c.error_below, c.error_above) != (None, None))
            others = [quote(choice.name) for choice in table.choices if choice not in measured]
            if measured and others:
                notes.add(f"Only columns with errors were taken as curves, not {', '.join(others[:10])}.")
            tables.append(replace(table, choices=measured or table.choices))
    return tables


def _ecsv_lines(text: str) -> list[str]:
    """astropy would write out the header's aliases, however many."""
    lines = text.strip().split("\n")
    documents.check_yaml("\n".join(line[2:] * line.startswith("# ") for line in ["", *lines[1:]]))
    if not re.search(r"(?m)^# *datatype:", text):
        raise CurveFileError("The ECSV header does not list the columns by name under “datatype”.")
    return lines


def _ipac_lines(text: str) -> list[str]:
    """astropy would drop a digit that stands under a bar."""
    lines = text.split("\n")
    bars = [
        index for index, letter in enumerate(next(line for line in lines if line[:1] == "|")) if letter == "|"
    ]
    for number, line in enumerate(lines, start=1):
        if line[:1] not in "|\\" and any(line[index : index + 1].strip() for index in bars):
            raise CurveFileError(
                f"Line {number} of the IPAC table does not fit between the bars of its header."
            )
    return lines
