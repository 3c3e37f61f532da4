"""How much a file may hold."""

import re
from collections.abc import Iterable
from itertools import islice

from dashboard.curves.model import CurveFileError, Table

MAX_BYTES = 5 * 2**20
"""The largest file that is read, also once it is unpacked."""
MAX_POINTS = 200_000
"""The most points that a file's curves may have together."""
MAX_CURVES = 1_000
MAX_DEPTH = 50
# A point takes at most x, y, its error bars and a label, so cells can be counted before any is parsed.
MAX_CELLS = 5 * MAX_POINTS


def check_bytes(count: int, when: str = "") -> None:
    if count > MAX_BYTES:
        raise CurveFileError(f"The file is larger than the limit of 5 MB{when}. Thin it out or split it.")


def check_points(count: int) -> None:
    if count > MAX_POINTS:
        raise CurveFileError(f"The file has more than {MAX_POINTS:,} points. Thin it out or split it.")


def check_pairs(text: str, opening: str) -> None:
    """Before any parsing: wherever two numbers follow the pattern `opening`, there is a point."""
    number = r"[-+]?\.?\d[-+.\w*^]{0,40}+"
    check_points(len(re.findall(rf'(?m){opening}[ \t"]*+{number}[ \t",;]++{number}', text)))


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise CurveFileError(
            f"The file has more cells than {MAX_POINTS:,} points take. Thin it out or split it."
        )


def check_curves(count: int) -> None:
    if count > MAX_CURVES:
        raise CurveFileError(f"The file has more than {MAX_CURVES:,} curves. Keep those you need.")


def collect(tables: Iterable[Table]) -> list[Table]:
    """The tables as a list, refused as soon as there are too many."""
    found = list(islice(tables, MAX_CURVES + 1))
    check_curves(len(found))
    return found


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise CurveFileError(f"The file's lists are nested more than {MAX_DEPTH} deep.")
