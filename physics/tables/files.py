"""Puts the boxes of a table together: as a Dataset, a NetCDF-4 file or a CSV file."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from physics.tables.axes import Array
from physics.tables.contents import Contents, size_text, value_count
from physics.tables.refining import Axis
from physics.tables.request import Box, Request

if TYPE_CHECKING:
    import xarray

Parts = Iterable[tuple[Box, dict[str, Array]]]

_NETCDF_SUFFIXES = (".nc", ".nc4", ".h5", ".hdf5")


def check_target(path: Path, overwrite: bool) -> None:
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder: name a file, such as table.nc")
    if path.suffix.lower() not in (*_NETCDF_SUFFIXES, ".csv"):
        raise ValueError(f"{path} must end in .csv, or for NetCDF-4 in {', '.join(_NETCDF_SUFFIXES)}")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"the folder {path.parent} does not exist")
    if os.path.lexists(path) and not overwrite:
        raise FileExistsError(f"{path} exists: choose another name, or pass --overwrite (overwrite=True)")


def check_space(path: Path, request: Request, journal: Path) -> None:
    """The journal and the table are on disk together at the end."""
    row = 12 * len(request.grid) + 30 if path.suffix.lower() == ".csv" else 8
    needed = (8 + row) * value_count(request) - (journal.stat().st_size if journal.exists() else 0)
    if needed > (free := shutil.disk_usage(path.parent).free):
        raise OSError(f"writing this table takes {size_text(needed)}, and {size_text(free)} is free")


def as_dataset(contents: Contents, values: dict[str, Array]) -> "xarray.Dataset":
    import xarray  # Slow to import, and neither a worker nor a NetCDF file needs it.

    request = contents.request
    variables = {
        name: ((*request.grid, *variable.channels), values[name], vars(variable.quantity))
        for name, variable in request.variables.items()
    }
    return xarray.Dataset({**variables, **contents.fixed_variables()})


def save(path: Path, contents: Contents, parts: Parts, overwrite: bool) -> None:
    """The file takes its name only once it is whole and on disk."""
    scratch = path.with_name(path.name + ".writing")
    try:
        (_write_csv if path.suffix.lower() == ".csv" else _write_netcdf)(scratch, contents, parts)
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        check_target(path, overwrite)
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def _write_netcdf(path: Path, contents: Contents, parts: Parts) -> None:
    import netCDF4

    request = contents.request
    with netCDF4.Dataset(path, "w", format="NETCDF4") as file:
        for name in contents.dimensions():
            file.createDimension(name, request.nodes(name).size)
        for name, (dimension, values, attributes) in contents.fixed_variables().items():
            is_text = values.dtype.kind == "U"
            fixed = file.createVariable(name, str if is_text else values.dtype, (dimension,))  # type: ignore[type-var]
            fixed.setncatts(attributes)
            fixed[:] = values.astype(object) if is_text else values
        for name, variable in request.variables.items():
            created = file.createVariable(name, "f8", (*request.grid, *variable.channels), fill_value=False)
            created.setncatts(vars(variable.quantity))
        for box, arrays in parts:
            for name in request.variables:
                file[name][box] = arrays[name]
        # Last, so that even the scratch file does not claim to be a table before it is one.
        file.setncatts(contents.attributes())


def _write_csv(path: Path, contents: Contents, parts: Parts) -> None:
    """One row for each combination of all dimensions, the last fastest."""
    request, dimensions = contents.request, contents.dimensions()
    described = {name: attributes for name, (_, _, attributes) in contents.fixed_variables().items()}
    described |= {name: vars(variable.quantity) for name, variable in request.variables.items()}
    header = contents.attributes() | {
        f"column {n}": f"{a['long_name']} [{a['units']}]" for n, a in described.items()
    }
    columns = [*request.variables, *(["interpolation_error"] if contents.axis else [])]
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(
            f"# {key}: {line}\n" for key, text in header.items() for line in str(text).splitlines()
        )
        file.write(",".join([*dimensions, *columns]) + "\n")
        for box, arrays in parts:
            part = contents._replace(request=request.part(box))
            if contents.axis:
                span = box[list(request.grid).index(request.process.energy_axis)]
                part = part._replace(axis=Axis(*(array[span] for array in contents.axis)))
            frame = as_dataset(part, arrays).to_dataframe(dimensions)[columns]
            frame.to_csv(file, header=False, na_rep="nan", lineterminator="\n")
