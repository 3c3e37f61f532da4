"""The tables of `magnetic-qed table`, as one curve for each mode and setting."""

import io
import math
import re
from itertools import dropwhile
from typing import Any

import numpy as np

from dashboard.curves import limits
from dashboard.curves.columns.headers import guess
from dashboard.curves.model import Choice, Column, CurveFileError, Table
from dashboard.curves.notes import Notes, damaged, quote
from dashboard.curves.text.lines import read_rows

SIGNATURE = re.compile(r'\A(?:.*\n){0,6}"?# format: magnetic-qed table')
_VERSION, _NO_CURVE = "1", "interpolation_error"
Nodes = dict[str, np.ndarray]


def read_csv(text: str, decimal: str | None, notes: Notes) -> list[Table]:
    from physics.tables.axes import QUANTITIES  # reading another file should not wait for the library

    _check_version("".join(re.findall(r"# format_version: (\w*)", text)[:1]))
    spelling = {name.lower(): name for name in QUANTITIES}

    def known_as(name: str) -> str:
        return spelling.get(name.lower(), name.lower())

    units = {known_as(name): unit for name, unit in re.findall(r"# column (\w+):.*\[(.*)\]", text)}
    with damaged("table"):
        rows = [row for row in read_rows(text, decimal, notes)[0] if any(row.cells)]
        header, *rows = dropwhile(lambda row: "b" not in [cell.lower() for cell in row.labels()], rows)
        columns = {
            name: np.array([row.cell(i) for row in rows], str)
            if name.startswith("mode")
            else np.array([row.value(i) for row in rows], float)
            for i, name in enumerate(map(known_as, header.labels()))
            if name
        }
        axes = {name: np.unique(v, return_inverse=True) for name, v in columns.items() if name in QUANTITIES}
        shape, tables = [nodes.size for nodes, _ in axes.values()], []
        limits.check_cells(math.prod(shape))
        names = [name for name in columns if name not in (*axes, _NO_CURVE)]
        for name in names:
            values = np.full(shape, np.nan)
            values[tuple(places for _, places in axes.values())] = columns[name]
            nodes = {axis: nodes for axis, (nodes, _) in axes.items()}
            # A variable is repeated along the dimensions that only another one has.
            while (
                name != names[-1]
                and len(nodes) > 1
                and "final" in [*nodes][-1]
                and (values == values[..., :1]).all()
            ):
                values, _ = values[..., 0], nodes.popitem()
            tables.append(_table(name, values, nodes, units, len(names) > 1, notes))
    return tables


def read_netcdf(data: bytes, notes: Notes) -> list[Table]:
    import h5py  # unlike netCDF4, it shows whether a variable points into another file

    with damaged("NetCDF file"), h5py.File(io.BytesIO(data)) as file:
        if _text(file.attrs.get("format", "")) != "magnetic-qed table":
            raise CurveFileError(
                "The file is HDF5 or NetCDF, but no table of Magnetic QED. Save the curve as CSV."
            )
        _check_version(_text(file.attrs["format_version"]))
        found = {name: file[name] for name in file if isinstance(file.get(name, getlink=True), h5py.HardLink)}
        if len(found) < len(file) or any(each.external or each.is_virtual for each in found.values()):
            raise CurveFileError("The table refers to other files, which are not opened.")
        sizes = (
            max(each.size, math.prod(each.chunks or ())) * each.dtype.itemsize for each in found.values()
        )
        limits.check_bytes(sum(sizes), " once unpacked")
        units = {name: _text(each.attrs.get("units", "")) for name, each in found.items()}
        names = [name for name, each in found.items() if not each.is_scale and name != _NO_CURVE]
        return [
            _table(
                name,
                found[name][()],
                {axis[0].name[1:]: axis[0][()] for axis in found[name].dims},
                units,
                len(names) > 1,
                notes,
            )
            for name in names
        ]


def _text(value: Any) -> str:
    value = np.ravel(value)[0]
    return value.decode() if isinstance(value, bytes) else value if isinstance(value, str) else f"{value:g}"


def _check_version(version: str) -> None:
    if version != _VERSION:
        raise CurveFileError(f"This table has format {quote(version)}, not {_VERSION}. Update magnetic-qed.")


def _table(
    name: str, values: np.ndarray, nodes: Nodes, units: dict[str, str], is_named: bool, notes: Notes
) -> Table:
    """x is the longest axis. An energy counts for more, and a final state for less."""

    def merit(axis: str) -> float:
        is_state = axis.startswith(("mode", "spin", "n_final"))
        return (nodes[axis].size - 0.9) * (2.5 if "omega" in axis else 1) * (1e-6 if is_state else 1)

    x = max((axis for axis in nodes if not axis.startswith("mode")), key=merit)
    others = [axis for axis in nodes if axis != x]
    rows = np.moveaxis(values, list(nodes).index(x), -1)
    limits.check_curves(rows.size // nodes[x].size)
    if any(nodes[axis].size > 1 and not axis.startswith("mode") for axis in others):
        notes.add(
            f"The table has several axes: {quote(x)} was taken as x, with a curve for each other setting."
        )
    columns = [Column(x, nodes[x].astype(float), guess(f"[{units.get(x)}]"))]
    for index in np.ndindex(rows.shape[:-1]):
        varying = sorted(
            (axis != "mode", axis, _text(nodes[axis][i]))
            for axis, i in zip(others, index, strict=True)
            if nodes[axis].size > 1
        )
        label = ", ".join(
            [name] * is_named + [f"{axis} = " * is_setting + text for is_setting, axis, text in varying]
        )
        columns.append(Column(label or name, rows[index].astype(float), guess(f"[{units.get(name)}]")))
    return Table("", tuple(columns), tuple(Choice(c.name, 0, y) for y, c in enumerate(columns) if y))
