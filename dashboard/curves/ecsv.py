"""Astropy's ECSV: a text table under a YAML header that gives the units."""

from dataclasses import replace

from dashboard.curves.documents import load_yaml
from dashboard.curves.layouts import find_tables, no_table
from dashboard.curves.model import CurveFileError, Table
from dashboard.curves.notes import Notes, quote
from dashboard.curves.text_table import read_rows


def read_ecsv(text: str, decimal: str | None, notes: Notes) -> list[Table]:
    """The table. Where some columns have errors, those are the measurements and the rest are not curves."""
    rows, separator = read_rows(text, decimal, notes)
    tables = find_tables(rows, separator, notes, _names(text))
    if not tables:
        raise no_table(rows, notes)
    return [_measurements_only(table, notes) for table in tables]


def _names(text: str) -> list[str]:
    # Other lines are left empty so that an error in the header has the file's line number.
    header = [
        line[2:] if line.startswith("# ") and "%ECSV" not in line else "" for line in text.split("\n")[:5_000]
    ]
    try:
        columns = load_yaml("\n".join(header))[0]["datatype"]
        return [f"{c['name']} [{c['unit']}]" if c.get("unit") else str(c["name"]) for c in columns]
    except (IndexError, KeyError, TypeError, AttributeError):
        raise CurveFileError("The ECSV header does not list the columns by name under “datatype”.") from None


def _measurements_only(table: Table, notes: Notes) -> Table:
    measured = tuple(choice for choice in table.choices if choice.error_above is not None)
    others = [quote(choice.name) for choice in table.choices if choice not in measured]
    if measured and others:
        notes.add(f"Only columns with errors were taken as curves, not {', '.join(others[:10])}.")
    return replace(table, choices=measured or table.choices)
