"""Curves in JSON: WebPlotDigitizer projects, Plotly traces, named lists and lists of records."""

from collections.abc import Iterator
from typing import Any

from dashboard.curves import limits
from dashboard.curves.formats import traced
from dashboard.curves.formats.hepdata import read_hepdata
from dashboard.curves.model import CurveFileError, Table
from dashboard.curves.notes import Notes, quote
from dashboard.curves.text.layouts import tables_of_lists
from dashboard.curves.text.lists import tables_in


def read_json(document: Any, notes: Notes) -> tuple[str, list[Table]]:
    """The name of the document's format, and its tables."""
    if isinstance(document, dict) and traced.KEY in document:
        return "traced figure", traced.read_traced(document)
    if isinstance(document, dict) and (
        "dependent_variables" in document or {"headers", "x_count"} <= document.keys()
    ):
        return "HEPData", read_hepdata([document], notes)
    if isinstance(document, dict) and ("datasetColl" in document or "wpd" in document):
        try:
            return "WebPlotDigitizer project", _project(document, notes)
        except (KeyError, TypeError, AttributeError):
            raise CurveFileError(
                "This WebPlotDigitizer project is damaged: its data sets cannot be read."
            ) from None
    tables = limits.collect(_search(document, "", 0, notes))
    if not tables:
        raise CurveFileError(
            "The JSON holds no curve. It should be a WebPlotDigitizer project, a list of points, "
            'or lists such as {"x": [...], "y": [...]}.'
        )
    return "JSON", tables


def _project(project: dict[str, Any], notes: Notes) -> list[Table]:
    datasets = project["datasetColl"] if "datasetColl" in project else project["wpd"]["dataSeries"]
    limits.check_curves(len(datasets))
    tables = []
    for dataset in datasets:
        name = str(dataset.get("name") or "")
        # A point's own "x" and "y" are pixels.
        values = [point.get("value") or [] for point in dataset["data"]]
        lists = [("", [value[axis] if len(value) > axis else None for value in values]) for axis in (0, 1)]
        found = tables_of_lists(name, lists, notes)
        if not found:
            cause = (
                "only pixels: calibrate its axes and export again"
                if values and not any(values)
                else "no points"
            )
            notes.add(f"The data set {quote(name)} has {cause}.")
        tables += found
    return tables


def _search(node: Any, name: str, depth: int, notes: Notes) -> Iterator[Table]:
    limits.check_depth(depth)
    if isinstance(node, dict):
        name = node["name"] if isinstance(node.get("name"), str) else name
        if tables := tables_of_lists(name, _lists_in(node), notes):
            yield from tables
            return
        for key, value in node.items():
            yield from _search(value, name if key in ("data", "points", "values") else key, depth + 1, notes)
    elif not isinstance(node, list):
        return
    elif not any(isinstance(item, dict) for item in node):
        yield from tables_in(node, name, notes)
    elif all(isinstance(item, dict) and _is_flat(item.values()) for item in node):
        keys = dict.fromkeys(key for item in node for key in item)
        limits.check_cells(len(keys) * len(node))
        yield from tables_of_lists(name, [(key, [item.get(key) for item in node]) for key in keys], notes)
    else:
        for item in node:
            yield from _search(item, name, depth + 1, notes)


def _lists_in(node: dict[str, Any]) -> list[tuple[str, Any]]:
    """Its columns, also as pandas writes a frame and Plotly its error bars."""
    if isinstance(node.get("columns"), list) and isinstance(rows := node.get("data"), list):
        columns = zip(*(row for row in rows if isinstance(row, list)), strict=False)
        return list(zip(map(str, node["columns"]), columns, strict=False))
    if node and all(isinstance(value, dict) and _is_flat(value.values()) for value in node.values()):
        inner = dict.fromkeys(key for value in node.values() for key in value)
        limits.check_cells(len(inner) * len(node))
        if all(key.isdigit() for key in inner):
            return [(name, [value.get(key) for key in inner]) for name, value in node.items()]
        if all(key.isdigit() for key in node):
            return [(key, [value.get(key) for value in node.values()]) for key in inner]
    if isinstance(bars := node.get("error_y"), dict):
        node = node | {"y error": bars.get("array"), "y error below": bars.get("arrayminus")}
    return [(key, value) for key, value in node.items() if isinstance(value, list) and _is_flat(value)]


def _is_flat(values: Any) -> bool:
    return not any(isinstance(value, list | dict) for value in values)
