"""A page's horizontal and vertical lines, and the ticks along one of them."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dashboard.tracing import boxes
from dashboard.tracing.model import Values
from dashboard.tracing.vector.content import Shape

# In points:
_STRAIGHT = 0.06
_THICKEST_RULE = 1.6  # of a line that is drawn as a filled rectangle
SHORTEST_AXIS = 25
_SHORTEST_TICK, _LONGEST_TICK = 0.4, 22

Lines = NDArray[np.float64]
"""Rows of level, start, end, 1 if stroked, the index of the shape, and 1 if grey or black."""


class Spine(NamedTuple):
    """A line along an axis, with the places of its ticks, and how far each reaches to either side."""

    level: float
    ticks: Values
    lows: Values
    highs: Values
    shapes: tuple[int, ...] = ()


def straight_lines(shapes: list[Shape]) -> tuple[Lines, Lines]:
    """The horizontal lines and the vertical."""
    found: tuple[list[tuple[float, ...]], ...] = [], []
    for index, shape in enumerate(shapes):
        box, is_stroked = shape.box, bool(shape.pen.stroke)
        if shape.is_curved and shape.size < SHORTEST_AXIS:
            continue
        if not is_stroked and len(shape.points) <= 6 and min(box.width, box.height) < _THICKEST_RULE:
            (x, y), is_stroked = boxes.centre(box), True
            ends = (
                [(box.left, y), (box.right, y)] if box.width > box.height else [(x, box.top), (x, box.bottom)]
            )
        elif len(shape.points) <= 6:
            ends = shape.points.tolist()
            ends += ends[:1] * (not is_stroked)
        elif is_stroked and (np.abs(np.diff(shape.points, axis=0)).min(axis=1) < _STRAIGHT).all():
            ends = shape.points.tolist()
        else:
            continue
        # The steps of a histogram are no ticks, but a tick may be drawn out and back along its axis.
        is_steps = len(ends) > 3 and len(set(map(tuple, ends))) >= len(ends) - 1
        is_grey = shape.colour[1:] == shape.colour[1:3] * 3
        for a, b in pairwise(ends):
            for axis in (0, 1):
                level, clip = a[1 - axis], shape.clip
                if abs(level - b[1 - axis]) < _STRAIGHT and clip[1 - axis] - 1 < level < clip[3 - axis] + 1:
                    start = max(min(a[axis], b[axis]), clip[axis])
                    end = min(max(a[axis], b[axis]), clip[axis + 2])
                    if end - start > (_LONGEST_TICK if is_steps else _SHORTEST_TICK):
                        found[axis].append((level, start, end, is_stroked, index, is_grey))
    horizontal, vertical = (np.array(each).reshape(-1, 6) for each in found)
    _reach_arrowheads(horizontal, vertical, shapes)
    return horizontal, vertical


def _reach_arrowheads(horizontal: Lines, vertical: Lines, shapes: list[Shape]) -> None:
    """An axis with an arrow stops short of the tip, where its last tick may be."""
    for axis, lines in enumerate((horizontal, vertical)):
        for line in (lines[row] for row in np.flatnonzero(lines[:, 2] - lines[:, 1] > SHORTEST_AXIS)):
            end = (line[0], line[1]) if axis else (line[2], line[0])
            for head in shapes[int(line[4]) + 1 : int(line[4]) + 2]:
                is_head = head.pen.fill and 3 < len(head.points) < 6 and head.size < _LONGEST_TICK / 2
                if (
                    is_head
                    and boxes.has_point(head.box, end)
                    and abs(boxes.centre(head.box)[1 - axis] - line[0]) < 0.1
                ):
                    line[2 - axis] = head.box.top if axis else head.box.right


def distinct(lines: Lines) -> Lines:
    return lines[np.unique(lines[:, [0, 1, 2, 3, 5]].round(1), axis=0, return_index=True)[1]]


def merged(lines: Lines) -> Lines:
    """Some programs draw an axis from each tick to the next."""
    joined: list[list[float]] = []
    stroked = lines[lines[:, 3] == 1]
    for level, start, end, _, index, is_grey in stroked[
        np.lexsort((stroked[:, 1], stroked[:, 0].round(1)))
    ].tolist():
        if joined and abs(level - joined[-1][0]) < 0.1 and joined[-1][1] <= start < joined[-1][2] + 0.1:
            joined[-1][2] = max(joined[-1][2], end)
        else:
            joined.append([level, start, end, 0.5, index, is_grey])
    return np.array([line for line in joined if line[2] - line[1] >= SHORTEST_AXIS]).reshape(-1, 6)


def spine_of(across: Lines, level: float, start: float, end: float) -> Spine:
    lengths = across[:, 2] - across[:, 1]
    is_short = (across[:, 3] == 1) & (lengths < min(_LONGEST_TICK, 0.2 * (end - start)))
    is_along = (start - 0.5 < across[:, 0]) & (across[:, 0] < end + 0.5)
    # A tick starts at its axis, or is halved by it.
    off = np.abs([across[:, 1] - level, across[:, 2] - level, (across[:, 1] + across[:, 2]) / 2 - level])
    ticks = across[is_short & is_along & (off.min(axis=0) < np.minimum(0.7, 0.4 * lengths))]
    if ticks[:, 5].sum() > 1:  # then what is in colour is data
        ticks = ticks[ticks[:, 5] == 1]
    # They all point in, or out, or both ways.
    ways = (level - ticks[:, 1] > 0.75) + 2 * (ticks[:, 2] - level > 0.75)
    ticks = ticks[(ways == np.bincount(ways, minlength=4)[1:].argmax() + 1) | (ways == 0)]
    shapes = tuple(ticks[:, 4].astype(int).tolist())
    ticks = ticks[np.argsort(ticks[:, 1] - ticks[:, 2], kind="stable")]
    ticks = ticks[np.unique(ticks[:, 0].round(1), return_index=True)[1]]  # the longest at each place
    return Spine(level, ticks[:, 0], level - ticks[:, 1], ticks[:, 2] - level, shapes)
