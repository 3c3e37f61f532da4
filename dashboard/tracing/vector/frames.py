"""Finds the frames of plots among a page's straight lines, by the ticks along them."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dashboard.tracing import boxes
from dashboard.tracing.model import Box, Values
from dashboard.tracing.vector.content import Shape

# In points:
_STRAIGHT = 0.06
_THICKEST_RULE = 1.6  # of a line that is drawn as a filled rectangle
_SHORTEST_AXIS = 25
_SHORTEST_TICK, _LONGEST_TICK = 0.4, 22
_CORNER = 1.5  # by which two sides may miss or overshoot each other
_SET_OFF = 16  # from its frame, for an axis that stands apart
_MOST_CORNERS = 3000  # bounds the time for a page that is full of rectangles

Lines = NDArray[np.float64]
"""Rows of level, start, end, 1 if stroked, and the index of the shape. All run in one direction."""


class Spine(NamedTuple):
    """A line along an axis, with the places of its ticks, and how far each reaches to either side."""

    level: float
    ticks: Values
    lows: Values
    highs: Values
    shapes: tuple[int, ...] = ()


@dataclass(eq=False)
class Frame:
    """For x and for y: the spines, that at the bottom or left first, and the places of the grid's lines."""

    box: Box
    spines: tuple[list[Spine], list[Spine]]
    grid: tuple[Values, Values]
    rank: int
    furniture: set[Shape] = field(default_factory=set)

    def ticks(self, axis: int) -> Values:
        return next((spine.ticks for spine in self.spines[axis] if spine.ticks.size > 1), self.grid[axis])


def find_frames(shapes: list[Shape]) -> list[Frame]:
    lines = straight_lines(shapes)
    long = [each[each[:, 2] - each[:, 1] >= _SHORTEST_AXIS] for each in lines]
    if not all(map(len, long)):
        return []
    whole = [np.vstack([_distinct(each), _merged(own)]) for each, own in zip(long, lines, strict=True)]
    found = [_frame(box, lines, rank) for box, rank in _corners(whole).items()]
    found += [_frame(box, lines, 1, levels) for box, levels in _crossings(whole, lines)]
    kept: list[Frame] = []
    for frame in sorted(filter(None, found), key=lambda frame: (-frame.rank, boxes.area(frame.box))):
        if not any(_is_same_plot(frame.box, other.box) for other in kept):
            spines = [spine for spines in frame.spines for spine in spines]
            frame.furniture = {shapes[index] for spine in spines for index in spine.shapes}
            kept.append(frame)
    return kept


def _is_same_plot(box: Box, other: Box) -> bool:
    """Frames overlap only as an inset does, which shares no more than a corner."""
    shared, smaller = boxes.area(boxes.common(box, other)), min(boxes.area(box), boxes.area(other))
    flush = [abs(a - b) < _CORNER for a, b in zip(box, other, strict=True)]
    is_flush = (flush[0] and flush[3]) or (flush[0] and flush[2]) or (flush[1] and flush[3])
    return boxes.likeness(box, other) > 0.55 or (shared > 0.5 * smaller and is_flush)


def straight_lines(shapes: list[Shape]) -> tuple[Lines, Lines]:
    """The horizontal lines and the vertical."""
    found: tuple[list[tuple[float, ...]], ...] = [], []
    for index, shape in enumerate(shapes):
        box, is_stroked = shape.box, bool(shape.pen.stroke)
        if shape.is_curved and shape.size < _SHORTEST_AXIS:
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
        for a, b in pairwise(ends):
            for axis in (0, 1):
                level, clip = a[1 - axis], shape.clip
                if abs(level - b[1 - axis]) < _STRAIGHT and clip[1 - axis] - 1 < level < clip[3 - axis] + 1:
                    start = max(min(a[axis], b[axis]), clip[axis])
                    end = min(max(a[axis], b[axis]), clip[axis + 2])
                    if end - start > _SHORTEST_TICK:
                        found[axis].append((level, start, end, is_stroked, index))
    return np.array(found[0]).reshape(-1, 5), np.array(found[1]).reshape(-1, 5)


def _distinct(lines: Lines) -> Lines:
    return lines[np.unique(lines[:, :4].round(1), axis=0, return_index=True)[1]]


def _merged(lines: Lines) -> Lines:
    """Some programs draw an axis from each tick to the next."""
    merged: list[list[float]] = []
    stroked = lines[lines[:, 3] == 1]
    for level, start, end, _, index in stroked[np.lexsort((stroked[:, 1], stroked[:, 0].round(1)))].tolist():
        if merged and abs(level - merged[-1][0]) < 0.1 and merged[-1][1] <= start < merged[-1][2] + 0.1:
            merged[-1][2] = max(merged[-1][2], end)
        else:
            merged.append([level, start, end, 0.5, index])
    return np.array([line for line in merged if line[2] - line[1] >= _SHORTEST_AXIS]).reshape(-1, 5)


def _corners(lines: list[Lines]) -> dict[Box, int]:
    """The boxes spanned by a bottom and a left side that start together. Whole strokes rank highest."""
    found: dict[Box, int] = {}
    horizontal, vertical = lines
    for bottom, left, right, stroked, _ in horizontal[:_MOST_CORNERS].tolist():
        meets = (np.abs(vertical[:, 0] - left) < _CORNER) & (np.abs(vertical[:, 2] - bottom) < _CORNER)
        for level, top, _, also_stroked, _ in vertical[meets][:20].tolist():
            # The side of a bar or of a legend may lie along an axis, but the axis is longer.
            if _is_part(horizontal, bottom, left, right) or _is_part(vertical, level, top, bottom):
                continue
            box = Box(level, top, right, bottom)
            found[box] = max(found.get(box, 0), {1: 3, 0.5: 2, 0: 0}[min(stroked, also_stroked)])
    return found


def _is_part(lines: Lines, level: float, start: float, end: float) -> bool:
    along = lines[(np.abs(lines[:, 0] - level) < 0.3) & (lines[:, 3] == 1)]
    covers = (along[:, 1] < start + _CORNER) & (along[:, 2] > end - _CORNER)
    return bool((along[covers, 2] - along[covers, 1] > 1.1 * (end - start)).any())


def _crossings(whole: list[Lines], lines: tuple[Lines, Lines]) -> list[tuple[Box, tuple[float, float]]]:
    """Axes that cross, as Mathematica's do, or that stand apart."""
    ticked: list[list[list[float]]] = [
        [
            line
            for line in whole[axis][whole[axis][:, 3] > 0][:_MOST_CORNERS].tolist()
            if _spine(lines[1 - axis], *line[:3]).ticks.size > 2
        ]
        for axis in (0, 1)
    ]
    return [
        (Box(min(left, x), min(top, y), right, max(bottom, y)), (y, x))
        for y, left, right, *_ in ticked[0][:50]
        for x, top, bottom, *_ in ticked[1][:50]
        if left - _SET_OFF < x < right - _CORNER and top - _CORNER < y < bottom + _SET_OFF
    ]


def _spine(across: Lines, level: float, start: float, end: float) -> Spine:
    lengths = across[:, 2] - across[:, 1]
    is_short = (across[:, 3] == 1) & (lengths < min(_LONGEST_TICK, 0.2 * (end - start)))
    is_along = (start - 0.5 < across[:, 0]) & (across[:, 0] < end + 0.5)
    # A tick starts at its axis, or is halved by it.
    off = np.abs([across[:, 1] - level, across[:, 2] - level, (across[:, 1] + across[:, 2]) / 2 - level])
    ticks = across[is_short & is_along & (off.min(axis=0) < np.minimum(0.7, 0.4 * lengths))]
    shapes = tuple(ticks[:, 4].astype(int).tolist())
    ticks = ticks[np.argsort(ticks[:, 1] - ticks[:, 2], kind="stable")]
    ticks = ticks[np.unique(ticks[:, 0].round(1), return_index=True)[1]]  # the longest at each place
    return Spine(level, ticks[:, 0], level - ticks[:, 1], ticks[:, 2] - level, shapes)


def _frame(
    box: Box, lines: tuple[Lines, Lines], rank: int, crossing: tuple[float, float] | None = None
) -> Frame | None:
    spines, grid = [], []
    for axis, levels in enumerate([(box.bottom, box.top), (box.left, box.right)]):
        start, end, across = box[axis], box[axis + 2], lines[1 - axis]
        spines.append(
            [
                _spine(across, level, start, end)
                for level in (crossing[axis : axis + 1] if crossing else levels)
            ]
        )
        low, high = sorted(levels)
        spans = (np.abs(across[:, 1] - low) < 0.3 * (high - low)) & (
            np.abs(across[:, 2] - high) < 0.3 * (high - low)
        )
        spans &= (np.abs(across[:, 1] - low) < _CORNER) | (np.abs(across[:, 2] - high) < _CORNER)
        places = across[
            spans & (across[:, 3] == 1) & (start - 0.5 < across[:, 0]) & (across[:, 0] < end + 0.5), 0
        ]
        grid.append(places[np.unique(places.round(1), return_index=True)[1]])
    ticked = sum(any(spine.ticks.size > 1 for spine in own) for own in spines)
    is_gridded = all(
        places.size > 2 or own[0].ticks.size > 1 for places, own in zip(grid, spines, strict=True)
    )
    is_bar = max(box.width, box.height) > 7 * min(box.width, box.height)  # of colours
    if ticked < 2 and (is_bar or not (ticked or is_gridded)):
        return None
    return Frame(box, (spines[0], spines[1]), (grid[0], grid[1]), rank + 4 * ticked)
