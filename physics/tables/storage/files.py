"""Puts the boxes of a table together: as a Dataset, a NetCDF-4 file or a CSV file."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from physics._calls.files import check_writable, written_whole
from physics.tables.axes import Array
from physics.tables.refining import RefinedAxis
from physics.tables.request import Box
from physics.tables.storage.contents import Contents

if TYPE_CHECKING:
    import xarray

Parts = Iterable[tuple[Box, dict[str, Array]]]

_NETCDF_SUFFIXES = (".nc", ".nc4", ".h5", ".hdf5")


def check_target(path: Path, overwrite: bool) -> None:
    if path.suffix.lower() not in (*_NETCDF_SUFFIXES, ".csv") and not path.is_dir():
        raise ValueError(f"{path} must end in .csv, or for NetCDF-4 in {', '.join(_NETCDF_SUFFIXES)}")
    check_writable(path, overwrite, "table.nc")


def as_dataset(contents: Contents, values: dict[str, Array]) -> "xarray.Dataset":
    import xarray  # Slow to import, and neither a worker nor a NetCDF file needs it.

    request = contents.request
    variables = {
        name: ((*request.grid, *variable.channels), values[name], vars(variable.quantity))
        for name, variable in request.variables.items()
    }
    return xarray.Dataset({**variables, **contents.fixed_variables()})


def save(path: Path, contents: Contents, parts: Parts, overwrite: bool) -> None:
    with written_whole(path, overwrite) as scratch:
        (_write_csv if path.suffix.lower() == ".csv" else _write_netcdf)(scratch, contents, parts)


def _write_netcdf(path: Path, contents: Contents, parts: Parts) -> None:
    """NetCDF-4 is HDF5 with a dimension scale for each dimension.

    h5py writes it, since the NetCDF library is not safe in threads, and on Windows takes only ASCII folders.
    """
    import h5py

    request = contents.request
    # Through Python's file, HDF5 needs no lock on the disk, and a full one raises a plain error.
    with path.open("w+b") as stream, h5py.File(stream, "w", track_order=True) as file:

        def create(name: str, dimensions: tuple[str, ...], attributes: dict[str, str], **how: Any) -> None:
            created = file.create_dataset(name, request.sizes(dimensions), track_order=True, **how)
            created.attrs.update(_as_netcdf(attributes))
            if dimensions == (name,):
                created.make_scale(name)
                return
            for axis, dimension in zip(created.dims, dimensions, strict=True):
                axis.attach_scale(file[dimension])

        for name, (dimension, values, attributes) in contents.fixed_variables().items():
            data = values.astype(h5py.string_dtype()) if values.dtype.kind == "U" else values
            create(name, (dimension,), attributes, data=data)
        for name, variable in request.variables.items():
            create(name, (*request.grid, *variable.channels), vars(variable.quantity), dtype="f8")
        for box, arrays in parts:
            for name in request.variables:
                file[name][box] = arrays[name]
        # Last, so that even the scratch file does not claim to be a table before it is one.
        file.attrs.update(_as_netcdf(contents.attributes()))


def _as_netcdf(attributes: dict[str, Any]) -> dict[str, Any]:
    """Text as characters in UTF-8, which Fortran can read as well, and a number as a list of one."""
    return {
        name: np.bytes_(value.encode()) if isinstance(value, str) else np.atleast_1d(value)
        for name, value in attributes.items()
    }


def _write_csv(path: Path, contents: Contents, parts: Parts) -> None:
    """One row for each combination of all dimensions, the last fastest."""
    request, dimensions = contents.request, contents.request.dimensions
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
                part = part._replace(axis=RefinedAxis(*(array[span] for array in contents.axis)))
            frame = as_dataset(part, arrays).to_dataframe(dimensions)[columns]
            frame.to_csv(file, header=False, na_rep="nan", lineterminator="\n")
