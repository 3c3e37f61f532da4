"""Panels in a row or a column may share an axis, which only the outermost has labels for."""

import numpy as np

from dashboard.tracing import boxes
from dashboard.tracing.model import Values
from dashboard.tracing.vector.axes import Side
from dashboard.tracing.vector.frames import Frame
from dashboard.tracing.vector.titles import gap_to


def shared_axis(frame: Frame, axis: int, read: dict[Frame, list[list[Side]]]) -> Side | None:
    """That of the next panel below or to the left, if it is as wide, is close, and has the same ticks."""
    for direction in (1, -1) if axis == 0 else (-1, 1):
        here = frame
        while neighbour := _neighbour(here, axis, direction, list(read)):
            if not _has_ticks_of(frame.ticks(axis), neighbour.ticks(axis)):
                break
            side, here = next((s for s in read[neighbour][axis] if s.labels), None), neighbour
            if side:
                is_facing = (side is read[neighbour][axis][0]) != (direction == (1, -1)[axis])
                if side.axis and not is_facing:
                    return side
                break
    return None


def _neighbour(frame: Frame, axis: int, direction: int, frames: list[Frame]) -> Frame | None:
    box, level = frame.box, frame.box[3 - axis if direction > 0 else 1 - axis]
    for other in sorted(frames, key=lambda other: boxes.distance(box, other.box)):
        is_in_line = all(abs(box[side] - other.box[side]) < 0.7 for side in (axis, axis + 2))
        depth = max(each[3 - axis] - each[1 - axis] for each in (box, other.box))
        if other is not frame and is_in_line and -2 < gap_to(other.box, axis, level, direction) < 0.5 * depth:
            return other
    return None


def _has_ticks_of(own: Values, other: Values) -> bool:
    if min(own.size, other.size) < 2:
        return False
    apart = np.abs(own[:, None] - other) < 0.4
    fewer, more = sorted([apart.any(axis=0).mean(), apart.any(axis=1).mean()])
    # One of them may leave out its minor ticks, as ROOT's do.
    return bool(fewer > 0.8 or (more == 1 and min(own.size, other.size) > 3))
