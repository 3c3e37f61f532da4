"""The curves taken from a figure, as JSON. The browser keeps these, and not the paper."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.curves import limits
from dashboard.curves.columns.headers import guess
from dashboard.curves.model import Choice, Column, CurveFileError, Table, Values

KEY, VERSION = "magnetic-qed-traced", 1
_DIGITS = 9  # a PDF holds its places to about seven


def table(
    name: str, x_title: str, y_title: str, columns: Sequence[Values], pixels: Sequence[Values] = ()
) -> Table:
    """One curve, from x and y, and perhaps the errors below and above. A picture has `pixels` in x and y."""
    names = [x_title or "x", y_title or "y", "error −", "error +"]
    guesses = [guess(x_title), *[guess(y_title)] * 3]
    choice = Choice(name, 0, 1, 2, 3) if len(columns) == 4 else Choice(name, 0, 1)
    return Table("", tuple(map(Column, names, columns, guesses, [*pixels, *[None] * 4])), (choice,))


def written(tables: Sequence[Table]) -> str:
    curves = [
        {
            "name": each.choices[0].name,
            "titles": [column.name for column in each.columns[:2]],
            "columns": [[float(f"{v:.{_DIGITS}g}") for v in column.values] for column in each.columns],
            "pixels": [[float(f"{v:.2g}") for v in c.pixel] for c in each.columns if c.pixel is not None],
        }
        for each in tables
    ]
    return json.dumps({KEY: VERSION, "curves": curves}, ensure_ascii=False, separators=(",", ":"))


def read_traced(document: dict[str, Any]) -> list[Table]:
    if isinstance(document[KEY], int | float) and document[KEY] > VERSION:
        raise CurveFileError("These curves were traced by a newer Magnetic QED. Update it to read them.")
    try:
        return limits.collect(map(_table, document["curves"]))
    except CurveFileError:
        raise
    except (LookupError, TypeError, ValueError, OverflowError):
        raise CurveFileError(
            "This file of traced curves is damaged. Take them from the figure again."
        ) from None


def _table(curve: dict[str, Any]) -> Table:
    columns, (x_title, y_title) = np.array(curve["columns"], dtype=float), map(str, curve["titles"])
    pixels = np.array(curve.get("pixels", ()), dtype=float)
    if columns.ndim != 2 or len(columns) not in (2, 4) or pixels.shape not in ((0,), columns[:2].shape):
        raise ValueError
    return table(str(curve["name"]), x_title, y_title, list(columns), list(pixels))
