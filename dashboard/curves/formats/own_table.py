"""The tables of `magnetic-qed table`, as one curve for each mode and setting."""

import math
import re
from itertools import dropwhile
from typing import Any

import numpy as np

from dashboard.curves import limits
from dashboard.curves.columns.arguments import find_named, merit_as_x
from dashboard.curves.columns.headers import guess
from dashboard.curves.formats import netcdf
from dashboard.curves.model import Choice, Column, CurveFileError, Guess, Table
from dashboard.curves.notes import Notes, damaged, quote
from dashboard.curves.text.groups import several_axes
from dashboard.curves.text.lines import read_rows
from dashboard.curves.text.rows import Row

SIGNATURE = re.compile(r'\A(?:.*\n){0,6}"?# format: magnetic-qed table')
_VERSION, _NO_CURVE = "1", "interpolation_error"
Nodes = dict[str, np.ndarray]


def read_csv(text: str, decimal: str | None, notes: Notes) -> list[Table]:
    from physics.tables.axes import QUANTITIES  # reading another file should not wait for the library

    _check_version("".join(re.findall(r"# format_version: (\w*)", text)[:1]))
    spelling = {name.lower(): name for name in QUANTITIES}

    def known_as(name: str) -> str:
        name = "_".join(name.lower().split())
        return spelling.get(name, name)

    units = {known_as(name): unit for name, unit in re.findall(r"# column (\w+):.*\[(.*)\]", text)}
    with damaged("table"):
        rows = [row for row in read_rows(text, decimal, notes)[0] if any(row.cells)]
        rows = list(dropwhile(lambda row: not spelling.keys() & map(str.lower, row.labels()), rows))
        if len(rows) < 2:
            raise CurveFileError("The table has no rows, or has lost the line that names its columns.")
        header, *rows = rows
        places = {name: index for index, name in enumerate(map(known_as, header.labels())) if name}
        settings = [i for name, i in places.items() if name in QUANTITIES and not name.startswith("mode")]
        rows = [row for row in rows if _has_its_place(row, settings, notes)]
        columns = {
            name: np.array([row.cell(i) for row in rows], str)
            if name.startswith("mode")
            else np.array([row.value(i) for row in rows], float)
            for name, i in places.items()
        }
        axes = {name: _nodes_and_places(v) for name, v in columns.items() if name in QUANTITIES}
        shape, tables = [nodes.size for nodes, _ in axes.values()], []
        limits.check_cells(math.prod(shape))
        names = [
            name for name in columns if name not in (*axes, _NO_CURVE) and np.isfinite(columns[name]).any()
        ]
        for name in names:
            values = np.full(shape, np.nan)
            values[tuple(each for _, each in axes.values())] = columns[name]
            nodes = {axis: nodes for axis, (nodes, _) in axes.items()}
            while len(nodes) > 1 and _is_only_repeated(name, names, [*nodes][-1], values):
                values, _ = values[..., 0], nodes.popitem()
            tables.append(_table(name, values, nodes, units, len(names) > 1, notes))
    return tables


def _has_its_place(row: Row, settings: list[int], notes: Notes) -> bool:
    for index in settings:
        if row.value(index) is None:
            notes.fault(row.line, f"was skipped: {quote(row.cell(index))} is not a finite number")
            return False
    return True


def _is_only_repeated(name: str, names: list[str], last_axis: str, values: np.ndarray) -> bool:
    """In CSV a variable is repeated along the dimensions that only another one has."""
    if name == "line_energy":
        return last_axis.startswith(("mode", "spin_final"))
    return name != names[-1] and "final" in last_axis and bool((values == values[..., :1]).all())


def _nodes_and_places(column: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Its different values in the file's order, and the place of each row among them."""
    nodes, first, places = np.unique(column, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return nodes[order], np.argsort(order)[places]


def read_netcdf(data: bytes, notes: Notes) -> list[Table]:
    """Also after xarray has selected from the table, packed it or saved it in another version of NetCDF."""
    with damaged("NetCDF file"):
        dataset = netcdf.load(data, _check_attributes)
        units = {name: str(each.attrs.get("units", "")) for name, each in dataset.variables.items()}
        names = [
            name for name, each in dataset.data_vars.items() if name != _NO_CURVE and each.dtype.kind in "iuf"
        ]
        tables = []
        for name in names:
            # A selected setting is an axis with one node.
            variable = dataset[name].expand_dims([n for n, each in dataset.coords.items() if not each.ndim])
            # The numbers that xarray gives an axis without values only name curves.
            nodes = {
                d: variable[d].values.astype(variable[d].dtype if d in dataset.coords else str)
                for d in variable.dims
            }
            tables.append(_table(name, variable.values, nodes, units, len(names) > 1, notes))
    return tables


def _check_attributes(attributes: Any) -> None:
    if _text(attributes.get("format", "")) != "magnetic-qed table":
        raise CurveFileError(
            "The file is HDF5 or NetCDF, but no table of Magnetic QED, or one that has lost its attributes. "
            "Save the curve as CSV."
        )
    _check_version(_text(attributes["format_version"]))


def _text(value: Any) -> str:
    value = np.ravel(value)[0]
    return value.decode() if isinstance(value, bytes) else value if isinstance(value, str) else f"{value:g}"


def _check_version(version: str) -> None:
    if version != _VERSION:
        raise CurveFileError(f"This table has format {quote(version)}, not {_VERSION}. Update magnetic-qed.")


def _unit(name: str, units: dict[str, str]) -> Guess:
    return Guess("cosθ") if name.startswith("cos_") else guess(f"[{units.get(name)}]")


def _table(
    name: str, values: np.ndarray, nodes: Nodes, units: dict[str, str], is_named: bool, notes: Notes
) -> Table:
    axes = [
        Column(axis, each.astype(float), _unit(axis, units))
        for axis, each in nodes.items()
        if each.dtype.kind in "iuf" and not axis.startswith("mode")
    ]
    if not axes:
        raise CurveFileError(f"The table's {quote(name)} has no axis of numbers to serve as x.")
    axes.sort(key=lambda axis: merit_as_x(axis, axis.values.size), reverse=True)
    axes.insert(0, axes.pop(find_named([axis.name for axis in axes], notes.chosen_x) or 0))
    x, others = axes[0].name, [axis for axis in nodes if axis != axes[0].name]
    rows = np.moveaxis(values, list(nodes).index(x), -1)
    limits.check_curves(rows.size // nodes[x].size)
    if longer := [axis for axis in axes[1:] if axis.values.size > 1]:
        notes.offer_x([axes[0], *longer], several_axes(x))
    if gaps := np.count_nonzero(~np.isfinite(values)):
        notes.add(f"{gaps:,} of the values of {quote(name)} are missing or infinite, and give no point.")
    columns = axes[:1]
    for index in np.ndindex(rows.shape[:-1]):
        varying = sorted(
            (axis != "mode", axis, _text(nodes[axis][i]))
            for axis, i in zip(others, index, strict=True)
            if nodes[axis].size > 1 or axis == "mode"
        )
        label = ", ".join(
            [name] * is_named + [f"{axis} = " * is_setting + text for is_setting, axis, text in varying]
        )
        columns.append(Column(label or name, rows[index].astype(float), _unit(name, units)))
    return Table("", tuple(columns), tuple(Choice(c.name, 0, y) for y, c in enumerate(columns) if y))
