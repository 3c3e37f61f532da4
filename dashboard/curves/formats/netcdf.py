"""Opens a NetCDF file in memory, for xarray to decode.

The NetCDF library is left out: it follows links into other files, and is not safe in the server's threads.
h5py shows the links, and takes a lock of its own.
"""

import io
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from dashboard.curves import limits
from dashboard.curves.model import CurveFileError

_CLASSIC = (b"CDF\x01", b"CDF\x02")
MAGIC = (b"\x89HDF", *_CLASSIC)
_NO_VARIABLE = b"This is a netCDF dimension but not a netCDF variable"
_OF_HDF5 = ("CLASS", "NAME", "DIMENSION_LIST", "REFERENCE_LIST")
_NOT_TIMES: dict[str, Any] = {"decode_times": False, "decode_timedelta": False}


def load(data: bytes, check: Callable[[Any], None]) -> Any:
    """The Dataset, with scales, offsets and fill values applied. `check` first gets the file's attributes."""
    import h5py
    import xarray

    if data.startswith(_CLASSIC):
        with xarray.open_dataset(io.BytesIO(data), engine="scipy", **_NOT_TIMES) as dataset:
            check(dataset.attrs)
            return dataset.load()
    with h5py.File(io.BytesIO(data)) as file:
        check(file.attrs)
        found = _arrays(file)
        variables = {
            name: (_dimensions(name, each), _values(each), _attributes(each))
            for name, each in found.items()
            if not bytes(each.attrs.get("NAME", b"")).startswith(_NO_VARIABLE)
        }
    return xarray.decode_cf(xarray.Dataset(variables), **_NOT_TIMES)


def _arrays(file: Any) -> dict[str, Any]:
    """Those at the top of the file. Nothing else is ever read."""
    import h5py

    found = {name: file[name] for name in file if isinstance(file.get(name, getlink=True), h5py.HardLink)}
    if len(found) < len(file) or any(
        not isinstance(each, h5py.Dataset) or each.is_virtual or each.external for each in found.values()
    ):
        raise CurveFileError("The table has groups, or refers to other files, which are not opened.")
    sizes = (max(each.size, math.prod(each.chunks or ())) * each.dtype.itemsize for each in found.values())
    limits.check_bytes(sum(sizes), " once unpacked")
    return found


def _dimensions(name: str, array: Any) -> list[str]:
    """A coordinate is its own dimension. In the classic model its texts have a second one, of letters."""
    return [
        axis[0].name[1:] if len(axis) else name + " letters" * place for place, axis in enumerate(array.dims)
    ]


def _values(array: Any) -> np.ndarray:
    return np.array(array.asstr()[()], str) if array.dtype.kind == "O" else np.asarray(array[()])


def _attributes(array: Any) -> dict[str, Any]:
    """HDF5 has an array of one where NetCDF has a number, and bytes where it has text."""
    values = {key: np.ravel(array.attrs[key]) for key in array.attrs if key not in _OF_HDF5}
    single = {key: each[0] if each.size == 1 else each for key, each in values.items()}
    return {
        key: each.decode(errors="replace") if isinstance(each, bytes) else each
        for key, each in single.items()
    }
