"""The tables of a FITS file. astropy applies their scales, and the masks and units in their comments."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np

from dashboard.curves import limits
from dashboard.curves.formats import documents
from dashboard.curves.formats.cells import Columns, heading, masked, plain_columns
from dashboard.curves.model import CurveFileError
from dashboard.curves.notes import Notes

_YAML_MARKS = ("--BEGIN-ASTROPY-SERIALIZED-COLUMNS--", "--END-ASTROPY-SERIALIZED-COLUMNS--")
_COMMENT_WIDTH = 70  # astropy continues a longer line with a backslash


def fits_tables(data: bytes, notes: Notes) -> Iterator[tuple[str, Columns]]:
    """The title of each table, if there are several, and its columns."""
    from astropy.io import fits

    with fits.open(io.BytesIO(data), disable_image_compression=True) as file:
        parts = [part for part in file if isinstance(part, fits.BinTableHDU | fits.TableHDU)]
        if not parts:
            raise CurveFileError(
                "The FITS file holds no table, only images or headers. Save the curve as a table."
            )
        limits.check_cells(sum(map(_size, parts)))
        for part in parts:
            _check_comments(list(part.header.get("COMMENT", ())))
            yield part.name * (len(parts) > 1), _columns(part, notes)


def _stored(part: Any, column: Any) -> np.ndarray:
    """A column as it is in the file: unscaled, as text, or as places in the heap."""
    return part.data.view(np.ndarray)[column.name]


def _is_variable(column: Any) -> bool:
    return bool(getattr(column.format, "p_format", None))


def _size(part: Any) -> int:
    """The numbers in the vectors of variable length, which can all point at one large heap."""
    limits.check_points(part.header["NAXIS2"])
    return sum(sum(map(abs, _stored(part, c)[:, 0].tolist())) for c in part.columns if _is_variable(c))


def _check_comments(lines: list[str]) -> None:
    if all(mark in lines for mark in _YAML_MARKS):
        lines = lines[lines.index(_YAML_MARKS[0]) + 1 : lines.index(_YAML_MARKS[1])]
        documents.check_yaml(
            "".join(s[:_COMMENT_WIDTH] + "\n" * (len(s) != _COMMENT_WIDTH + 1) for s in lines)
        )


def _columns(part: Any, notes: Notes) -> Columns:
    from astropy.table import Table

    declared = {column.name: column for column in part.columns}
    scales = {name: _take_scale(column) for name, column in declared.items() if _is_variable(column)}
    nulls = {name: _take_null(part, column) for name, column in declared.items()}
    columns = []
    for name, values in plain_columns(Table.read(part, unit_parse_strict="silent"), notes).items():
        unit, numbers = getattr(values, "unit", None), masked(values)
        if (column := declared.get(name)) is not None:
            # As it is written, a unit that FITS does not allow, such as KEV, can still be understood.
            unit = column.unit or unit
            if name in scales:
                numbers = _vectors(numbers, nulls[name], *scales[name])
            elif numbers.dtype.kind in "iuf" and (column.ascii or nulls[name] is not None):
                numbers = np.ma.masked_array(numbers.data, _gaps(part, column, nulls[name], numbers.data))
        columns.append((heading(name, unit), numbers))
    return columns


def _take_null(part: Any, column: Any) -> Any:
    """TNULL is a stored value. astropy would seek it among the scaled ones, and fail on text and vectors."""
    part.data.field(column.name)  # text is turned into numbers while its null is still known
    null, column.null = column.null, None
    return null


def _gaps(part: Any, column: Any, null: Any, values: np.ndarray) -> np.ndarray:
    stored = _stored(part, column)
    if column.ascii:
        return np.isin(np.char.strip(stored), [b"", str(null or "").strip().encode()])
    gaps = (stored == null).reshape(len(stored), -1)[:, : values[:1].size].reshape(values.shape)
    # For an unsigned column astropy itself writes the scaled value as TNULL.
    return values == null if values.dtype.kind == "u" and not gaps.any() else gaps


def _take_scale(column: Any) -> tuple[float, float]:
    """astropy would scale only the first vector of variable length, and cut it to whole numbers again."""
    scale, column.bscale, column.bzero = (column.bscale or 1, column.bzero or 0), None, None
    return scale


def _vectors(cells: np.ma.MaskedArray, null: int | None, scale: float, zero: float) -> np.ma.MaskedArray:
    vectors = np.empty(len(cells), object)
    for row, cell in enumerate(cells.data):
        if cell.dtype.kind in "iuf":
            vectors[row] = np.where(cell == null, np.nan, cell.astype(float) * scale + zero)
        else:
            vectors[row] = "".join(map(str, cell))
    return np.ma.masked_array(vectors)
