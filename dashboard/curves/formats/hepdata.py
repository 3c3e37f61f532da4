"""HEPData tables, from YAML or JSON."""

from typing import Any

import numpy as np

from dashboard.curves import limits
from dashboard.curves.columns import numerals
from dashboard.curves.columns.errors import quadrature_sum
from dashboard.curves.columns.headers import guess
from dashboard.curves.columns.roles import TOTAL
from dashboard.curves.model import Choice, Column, CurveFileError, Table
from dashboard.curves.notes import Notes, quote


def read_hepdata(documents: list[Any], notes: Notes) -> list[Table]:
    """One table for each document with dependent variables; x is the first independent one with numbers."""
    try:
        found = [_from_page(doc) if "headers" in doc else doc for doc in documents if isinstance(doc, dict)]
        if not (found := [doc for doc in found if doc.get("dependent_variables")]):
            raise CurveFileError(
                "This HEPData file has no dependent variables. Choose one of the data tables."
            )
        limits.check_points(sum(len(v["values"]) for doc in found for v in doc["dependent_variables"]))
        return [_table(document, notes) for document in found]
    except CurveFileError:
        raise
    except (LookupError, TypeError, AttributeError, ValueError, StopIteration):
        raise CurveFileError(
            "This is not a valid HEPData table: each variable needs a header and a list of values, "
            "each with a value or with low and high."
        ) from None


def _from_page(page: dict[str, Any]) -> dict[str, Any]:
    """HEPData's pages serve a table by rows, with headers and qualifiers that span columns."""

    def spread(entries: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [
            entry
            for entry in entries
            for _ in range(int(min(_number(entry.get("colspan", 1)), limits.MAX_CURVES)))
        ]

    rows, qualifiers = page["values"], [spread(group) for group in (page.get("qualifiers") or {}).values()]
    headers = iter(spread(page["headers"]))
    x, y = (
        [{"header": next(headers), "values": v} for v in zip(*(row[a] for row in rows), strict=False)]
        for a in "xy"
    )
    for index, variable in enumerate(y):
        variable["qualifiers"] = [
            q | {"name": q["type"]} for group in qualifiers for q in group[index : index + 1]
        ]
    return {"name": page.get("name"), "independent_variables": x, "dependent_variables": y}


def _table(document: dict[str, Any], notes: Notes) -> Table:
    independent, dependent = document.get("independent_variables") or [], document["dependent_variables"]
    limits.check_curves(len(independent) + len(dependent))
    lengths = sorted({len(variable["values"]) for variable in independent + dependent})
    if len(lengths) > 1:
        raise CurveFileError(
            f"The variables of this HEPData table differ in length: {lengths[0]} and {lengths[-1]}."
        )
    columns = list(map(_column, independent))
    columns = [found for found in columns if np.isfinite(found.values).any()]
    if not columns:
        raise CurveFileError("This HEPData table has no independent variable with numbers to serve as x.")
    if len(columns) > 1:
        notes.add(f"The table has {len(columns)} independent variables; the first was taken as x.")
    choices = []
    qualifiers = [_qualifiers(variable) for variable in dependent]
    for variable, own in zip(dependent, qualifiers, strict=True):
        y = _column(variable)
        for index in np.flatnonzero(np.isnan(y.values + columns[0].values)).tolist():
            notes.at(f"In {quote(y.name)}, point").fault(index + 1, "was skipped: it has no finite x and y")
        differing = [text for text in own if not all(text in other for other in qualifiers)]
        errors = _errors(variable["values"], y)
        indices = range(len(columns), len(columns) + 1 + len(errors))
        choices.append(Choice(", ".join([y.name, *differing]), 0, *indices))
        columns += [y, *errors]
    return Table(_text(document.get("name")), tuple(columns), tuple(choices))


def _text(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:g}" if isinstance(value, float) else ""


def _number(value: Any) -> float:
    return np.nan if (number := numerals.parse(numerals.as_cell(value))) is None else number


def _column(variable: dict[str, Any]) -> Column:
    header = variable.get("header") or {}
    name, units = _text(header.get("name")), _text(header.get("units"))
    name = f"{name} [{units}]" if units else name
    return Column(name, np.array(list(map(_centre, variable["values"]))), guess(name))


def _qualifiers(variable: dict[str, Any]) -> list[str]:
    return [
        f"{_text(entry.get('name'))} = {_text(entry.get('value'))} {_text(entry.get('units'))}".strip()
        for entry in variable.get("qualifiers") or []
    ]


def _centre(entry: dict[str, Any]) -> float:
    value = _number(entry.get("value"))
    return value if np.isfinite(value) else _number(entry.get("low")) / 2 + _number(entry.get("high")) / 2


def _errors(entries: list[dict[str, Any]], y: Column) -> list[Column]:
    """The errors below and above each value, summed in quadrature; nothing if the variable has none."""
    if not any(entry.get("errors") for entry in entries):
        return []
    totals = np.zeros((len(entries), 2))
    for index, entry in enumerate(entries):
        errors = entry.get("errors") or []
        whole = [error for error in errors if TOTAL.fullmatch(_text(error.get("label")).lower())]
        if shifts := [_shifts(error, y.values[index]) for error in whole[:1] or errors]:
            totals[index] = quadrature_sum(list(np.array(shifts)))
    return [
        Column(f"{y.name} error {sign}", total, y.guess) for sign, total in zip("−+", totals.T, strict=True)
    ]


def _shifts(error: dict[str, Any], value: float) -> tuple[float, float]:
    """How far one source moves the value down and up. Its "plus" and "minus" are signed, and may agree."""

    def size(text: Any) -> float:
        amount = _number(text) * (abs(value) if str(text).strip().endswith("%") else 1)
        return 0.0 if np.isnan(amount) else amount

    if "asymerror" not in error:
        return size(error.get("symerror")), size(error.get("symerror"))
    moves = (0.0, size(error["asymerror"].get("minus")), size(error["asymerror"].get("plus")))
    return min(moves), max(moves)
