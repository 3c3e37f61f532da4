"""NumPy's .npy and .npz."""

import io

import numpy as np

from dashboard.curves import limits
from dashboard.curves.model import Table
from dashboard.curves.notes import Notes, damaged, quote
from dashboard.curves.text.layouts import tables_of_lists

MAGIC = b"\x93NUMPY"


def read_arrays(files: dict[str, bytes], notes: Notes) -> list[Table]:
    """Flat arrays of one length are the columns of a table, which a matrix of that length joins."""
    arrays = {name.removesuffix(".npy"): _array(name, content, notes) for name, content in files.items()}
    lengths = {array.size for array in arrays.values() if array.ndim == 1 and not array.dtype.names}
    tables: dict[str | int, list[tuple[str, list]]] = {}
    for name, array in sorted(arrays.items(), key=lambda item: item[1].ndim):
        if array.dtype.names and array.ndim == 1:
            tables[name] = [(field, array[field].tolist()) for field in array.dtype.names]
        elif array.ndim == 1:
            tables.setdefault(array.size, []).append((name, array.tolist()))
        elif array.ndim == 2:
            rows, width = array.shape
            if rows not in lengths and (width in lengths or 1 < rows < width):
                notes.add("The values run along the rows of a matrix, so each row was taken as a column.")
                array, rows = array.T, width
            limits.check_curves(array.shape[1] // 4)
            columns = [(f"{name} {i + 1}" * (rows in lengths), v) for i, v in enumerate(array.T.tolist())]
            tables.setdefault(rows if rows in lengths else name, []).extend(columns)
    named = ((key if isinstance(key, str) else "", lists) for key, lists in tables.items())
    return limits.collect(table for title, lists in named for table in tables_of_lists(title, lists, notes))


def _array(name: str, content: bytes, notes: Notes) -> np.ndarray:
    """What cannot be used gives a scalar, as a setting would."""
    if b"'|O'" in content.partition(b"\n")[0]:
        notes.add(f"The array {quote(name)} holds Python objects. Pickles are not opened: save it as floats.")
        return np.array(0)
    with damaged("NumPy file"):
        array = np.lib.format.read_array(io.BytesIO(content), allow_pickle=False)
    limits.check_cells(max(array.size, *array.shape, 0))
    if array.squeeze().ndim > 2 or array.dtype.kind == "c":
        notes.add(f"The array {quote(name)} is complex or has more than two dimensions, and was left out.")
        return np.array(0)
    return (
        array if array.ndim == 1 or (array.ndim == 2 and array.shape[1] > 1 and not name) else array.squeeze()
    )
