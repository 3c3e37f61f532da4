"""From the columns of an astropy table, whose cells may hold whole vectors, to flat ones."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from dashboard.curves import limits
from dashboard.curves.columns.arguments import is_argument
from dashboard.curves.columns.headers import guess
from dashboard.curves.columns.roles import without_unit
from dashboard.curves.model import Column
from dashboard.curves.notes import Notes, quote

Columns = list[tuple[str, np.ma.MaskedArray]]
_MOST_NAMED = 10


def plain_columns(table: Any, notes: Notes) -> dict[str, Any]:
    """Without times and places on the sky."""
    columns = {name: values for name, values in table.items() if isinstance(values, np.ndarray)}
    left_out([name for name in table.colnames if name not in columns], "they are no plain numbers", notes)
    return columns


def heading(name: str, unit: object) -> str:
    return f"{name} [{unit}]" if unit is not None and str(unit) else name


def masked(values: Any) -> np.ma.MaskedArray:
    mask = getattr(values, "mask", False)
    return np.ma.masked_array(np.asarray(getattr(values, "unmasked", values)), mask)


def left_out(names: list[str], cause: str, notes: Notes) -> None:
    if names:
        notes.add(f"Left out, as {cause}: {', '.join(map(quote, names[:_MOST_NAMED]))}.")


def flattened(title: str, columns: Columns, notes: Notes) -> Iterator[tuple[str, Columns]]:
    """The table itself; or, where its cells hold x and y as vectors, a table for each row."""
    vectors = [(name, values) for name, values in columns if _holds_vectors(values)]
    settings = [(name, values) for name, values in columns if not _holds_vectors(values)]
    rows, has_x = len(columns[0][1]) if columns else 0, any(_is_argument(name) for name, _ in vectors)
    if len(vectors) < 2 or not (rows == 1 or has_x or sum(v.dtype.kind in "iuf" for _, v in settings) < 2):
        left_out([name for name, _ in vectors], "each cell holds several numbers", notes)
        yield title, settings
        return
    limits.check_curves(rows)
    left_out([name for name, _ in settings], "they hold one value for a whole curve", notes)
    differing = [(name, values) for name, values in settings if len(set(map(str, values))) > 1]
    for row in range(rows):
        cells = [(name, np.ma.masked_array(values[row]).squeeze()) for name, values in vectors]
        shapes = Counter(cell.shape for _, cell in cells if cell.ndim == 1)
        shape = max(shapes, key=lambda each: (shapes[each] > 1, each), default=None)
        left_out([name for name, cell in cells if cell.shape != shape], "they have another shape", notes)
        labels = [_label(name, values[row]) for name, values in differing] or [f"row {row + 1}"] * (rows > 1)
        yield ", ".join(filter(None, [title, *labels])), [each for each in cells if each[1].shape == shape]


def _holds_vectors(values: np.ndarray) -> bool:
    return values.ndim > 1 or (values.dtype == object and any(isinstance(v, np.ndarray) for v in values[:1]))


def _is_argument(name: str) -> bool:
    return is_argument(Column(name, np.empty(0), guess(name)))


def _label(name: str, value: Any) -> str:
    if isinstance(value, np.number):
        return f"{without_unit(name)} = {value:.7g}"
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)
