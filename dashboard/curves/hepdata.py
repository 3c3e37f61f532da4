"""HEPData tables, from YAML or JSON."""

from typing import Any

import numpy as np

from dashboard.curves import limits
from dashboard.curves.choosing import quadrature_sum
from dashboard.curves.model import Choice, Column, CurveFileError, Table
from dashboard.curves.notes import Notes
from dashboard.curves.records import column, number, report_gaps


def read_hepdata(documents: list[Any], notes: Notes) -> list[Table]:
    """One table for each document with dependent variables; x is the first independent one with numbers."""
    found = [doc for doc in documents if isinstance(doc, dict) and doc.get("dependent_variables")]
    if not found:
        raise CurveFileError("This HEPData file has no dependent variables. Choose one of the data tables.")
    try:
        limits.check_points(sum(len(v["values"]) for doc in found for v in doc["dependent_variables"]))
        return [report_gaps(_table(document, notes), notes) for document in found]
    except (KeyError, TypeError, AttributeError):
        raise CurveFileError(
            "This is not a valid HEPData table: each variable needs a header and a list of values, "
            "each with a value or with low and high."
        ) from None


def _table(document: dict[str, Any], notes: Notes) -> Table:
    independent, dependent = document.get("independent_variables") or [], document["dependent_variables"]
    limits.check_curves(len(independent) + len(dependent))
    lengths = sorted({len(variable["values"]) for variable in independent + dependent})
    if len(lengths) > 1:
        raise CurveFileError(
            f"The variables of this HEPData table differ in length: {lengths[0]} and {lengths[-1]}."
        )
    columns = [column(_name(v), [_centre(entry) for entry in v["values"]], lengths[0]) for v in independent]
    columns = [found for found in columns if np.isfinite(found.values).any()]
    if not columns:
        raise CurveFileError("This HEPData table has no independent variable with numbers to serve as x.")
    if len(columns) > 1:
        notes.add(f"The table has {len(columns)} independent variables; the first was taken as x.")
    choices = []
    qualifiers = [_qualifiers(variable) for variable in dependent]
    for variable, own in zip(dependent, qualifiers, strict=True):
        y = column(_name(variable), [entry.get("value") for entry in variable["values"]], lengths[0])
        differing = [text for text in own if not all(text in other for other in qualifiers)]
        errors = _errors(variable["values"], y)
        indices = range(len(columns), len(columns) + 1 + len(errors))
        choices.append(Choice(", ".join([y.name, *differing]), 0, *indices))
        columns += [y, *errors]
    return Table(_text(document.get("name")), tuple(columns), tuple(choices))


def _text(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:g}" if isinstance(value, float) else ""


def _name(variable: dict[str, Any]) -> str:
    header = variable.get("header") or {}
    name, units = _text(header.get("name")), _text(header.get("units"))
    return f"{name} [{units}]" if units else name


def _qualifiers(variable: dict[str, Any]) -> list[str]:
    return [
        f"{_text(entry.get('name'))} = {_text(entry.get('value'))} {_text(entry.get('units'))}".strip()
        for entry in variable.get("qualifiers") or []
    ]


def _centre(entry: dict[str, Any]) -> float:
    value = number(entry.get("value"))
    return value if np.isfinite(value) else number(entry.get("low")) / 2 + number(entry.get("high")) / 2


def _errors(entries: list[dict[str, Any]], y: Column) -> list[Column]:
    """The errors below and above each value, summed in quadrature; nothing if the variable has none."""
    if not any(entry.get("errors") for entry in entries):
        return []
    totals = np.zeros((len(entries), 2))
    for index, entry in enumerate(entries):
        if shifts := [_shifts(error, y.values[index]) for error in entry.get("errors") or []]:
            totals[index] = quadrature_sum(list(np.array(shifts)))
    return [
        Column(f"{y.name} error {sign}", total, y.guess) for sign, total in zip("−+", totals.T, strict=True)
    ]


def _shifts(error: dict[str, Any], value: float) -> tuple[float, float]:
    """How far one source moves the value down and up. Its "plus" and "minus" are signed, and may agree."""

    def size(text: Any) -> float:
        amount = number(text) * (abs(value) if str(text).strip().endswith("%") else 1)
        return 0.0 if np.isnan(amount) else amount

    if "asymerror" not in error:
        return size(error.get("symerror")), size(error.get("symerror"))
    moves = (0.0, size(error["asymerror"].get("minus")), size(error["asymerror"].get("plus")))
    return min(moves), max(moves)
