"""How much of a disk a table takes while it is written."""

import math
import shutil
from pathlib import Path

import numpy as np

from physics.tables.computing import points_per_box
from physics.tables.request import Request
from physics.tables.storage.contents import size_text, value_count

_HEADER_BYTES = 50_000
_BYTES_PER_BOX = 2600  # its header, and the half of a page that SQLite may leave empty
_LONGEST_NUMBER = len("-1.2345678901234567e-100,")


def check_space(path: Path, request: Request, journal: Path) -> None:
    """The journal and the table are on disk together at the end."""
    table = _csv_bytes(request) if path.suffix.lower() == ".csv" else _netcdf_bytes(request)
    check_room(path, table + _journal_bytes(request), journal)


def check_room(path: Path, total: int, journal: Path) -> None:
    needed = total - (journal.stat().st_size if journal.exists() else 0)
    if needed > (free := shutil.disk_usage(path.parent).free):
        raise OSError(f"writing this table takes {size_text(needed)}, and {size_text(free)} is free")


def _netcdf_bytes(request: Request) -> int:
    nodes = sum(request.sizes(request.dimensions))
    return _HEADER_BYTES + 8 * (value_count(request) + nodes * (2 if request.refine else 1))


def _csv_bytes(request: Request) -> int:
    axes = [request.nodes(name) for name in request.dimensions]
    widths = [np.mean([len(str(node)) + 1 for node in nodes[:: 1 + nodes.size // 997]]) for nodes in axes]
    row = sum(widths) + _LONGEST_NUMBER * (len(request.variables) + bool(request.refine))
    return _HEADER_BYTES + math.ceil(row) * math.prod(nodes.size for nodes in axes)


def _journal_bytes(request: Request) -> int:
    boxes = request.box_count(points_per_box(request))
    # A refined axis has its errors, and is on disk twice while it is replaced.
    axes = 32 * sum(request.sizes(request.dimensions)) if request.refine else 0
    return _HEADER_BYTES + 8 * value_count(request) + _BYTES_PER_BOX * boxes + axes
