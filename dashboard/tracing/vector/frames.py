"""Finds the frames of plots among a page's straight lines, by the ticks along them."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from dashboard.tracing import boxes
from dashboard.tracing.model import Box, Values
from dashboard.tracing.vector.content import Shape
from dashboard.tracing.vector.rules import (
    SHORTEST_AXIS,
    Lines,
    Spine,
    distinct,
    merged,
    spine_of,
    straight_lines,
)

# In points:
_CORNER = 1.5  # by which two sides may miss or overshoot each other
_SET_OFF = 16  # from its frame, for an axis that stands apart
_MOST_CORNERS = 3000  # bounds the time for a page that is full of rectangles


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
    long = [each[each[:, 2] - each[:, 1] >= SHORTEST_AXIS] for each in lines]
    if not all(map(len, long)):
        return []
    whole = [np.vstack([distinct(each), merged(own)]) for each, own in zip(long, lines, strict=True)]
    found = [_frame(box, lines, rank) for box, rank in _corners(whole, lines).items()]
    found += [_frame(box, lines, 0, levels) for box, levels in _crossings(whole, lines)]
    kept: list[Frame] = []
    for frame in sorted(
        filter(None, found),
        key=lambda frame: (-frame.rank, -frame.ticks(0).size - frame.ticks(1).size, boxes.area(frame.box)),
    ):
        if not any(_is_same_plot(frame, other.box) for other in kept):
            spines = [spine for spines in frame.spines for spine in spines]
            for marks in ([shapes[index] for index in spine.shapes] for spine in spines):
                # The arm of a marker or an error bar may lie on the frame as a tick does.
                usual = Counter(mark.colour for mark in marks).most_common(1)
                frame.furniture.update(
                    mark for mark in marks if usual[0][1] > 1 and mark.colour == usual[0][0]
                )
            kept.append(frame)
    return kept


def _is_same_plot(frame: Frame, other: Box) -> bool:
    """Frames overlap only as an inset does, which shares no more than a corner."""
    box, is_crossed = frame.box, len(frame.spines[0]) == 1
    shared, smaller = boxes.area(boxes.common(box, other)), min(boxes.area(box), boxes.area(other))
    flush = [abs(a - b) < _CORNER for a, b in zip(box, other, strict=True)]
    is_flush = (flush[0] and flush[3]) or (flush[0] and flush[2]) or (flush[1] and flush[3])
    is_inset = (boxes.holds(other, box) or boxes.holds(box, other)) and boxes.likeness(box, other) < 0.3
    levels = [spines[0].level for spines in frame.spines]
    has_its_spine = min(abs(levels[0] - other.bottom), abs(levels[1] - other.left)) < _CORNER
    if is_crossed and shared > 0.2 * smaller and (has_its_spine or not is_inset):
        return True
    return boxes.likeness(box, other) > 0.55 or (shared > 0.5 * smaller and is_flush)


def _corners(whole: list[Lines], lines: tuple[Lines, Lines]) -> dict[Box, int]:
    """The boxes spanned by a bottom and a left side that start together. Whole strokes rank highest."""
    found: dict[Box, int] = {}
    horizontal, vertical = whole
    for bottom, left, right, stroked, _, grey in horizontal[:_MOST_CORNERS].tolist():
        meets = (np.abs(vertical[:, 0] - left) < _CORNER) & (np.abs(vertical[:, 2] - bottom) < _CORNER)
        for level, top, _, also_stroked, _, also_grey in vertical[meets][:20].tolist():
            # The side of a bar or of a legend may lie along an axis, but the axis and its ticks go on.
            if _is_part(horizontal, lines[1], bottom, left, right) or _is_part(
                vertical, lines[0], level, top, bottom
            ):
                continue
            box = Box(level, top, right, bottom)
            rank = {1: 3 if grey == also_grey else 2, 0.5: 2, 0: 1}[min(stroked, also_stroked)]
            found[box] = max(found.get(box, 0), rank)
    return found


def _is_part(lines: Lines, across: Lines, level: float, start: float, end: float) -> bool:
    # Lines that only follow one another are the sides of two panels, unless each runs from tick to tick.
    least = 1 if spine_of(across, level, start, end).ticks.size > 2 else 0.5
    along = lines[(np.abs(lines[:, 0] - level) < 0.3) & (lines[:, 3] >= least)]
    covers = (along[:, 1] < start + _CORNER) & (along[:, 2] > end - _CORNER)
    longer = along[covers & (along[:, 2] - along[:, 1] > 1.1 * (end - start))]
    if not len(longer):
        return False
    ticks = spine_of(across, level, longer[:, 1].min(), longer[:, 2].max()).ticks
    return bool(((ticks < start - _CORNER) | (ticks > end + _CORNER)).sum() >= 2 * least)


def _crossings(whole: list[Lines], lines: tuple[Lines, Lines]) -> list[tuple[Box, tuple[float, float]]]:
    """Axes that cross, as Mathematica's do, or that stand apart."""
    stroked = [each[each[:, 3] > 0][:_MOST_CORNERS].tolist() for each in whole]
    ticked = [
        [line for line in stroked[axis] if spine_of(lines[1 - axis], *line[:3]).ticks.size > 2][:50]
        for axis in (0, 1)
    ]
    pairs = list(product(*ticked))
    # An axis in arbitrary units has no ticks.
    pairs += [
        (x, y)
        for x in ticked[0]
        for y in stroked[1]
        if abs(y[0] - x[1]) + abs(y[2] - x[0]) < 0.1 * (x[2] - x[1])
    ]
    return [
        (Box(min(left, x), min(top, y), right, max(bottom, y)), (y, x))
        for (y, left, right, *_), (x, top, bottom, *_) in pairs
        if 1.3 * left - 0.3 * right < x < right - _CORNER and top - _CORNER < y < 1.3 * bottom - 0.3 * top
    ]


def drawn_within(frame: Frame, shapes: list[Shape]) -> Box:
    """Axes that are trimmed to their ticks, as R's and seaborn's may be, end before the curves do."""
    if len(frame.spines[0]) > 1:
        return frame.box
    curves = [
        boxes.common(s.box, s.clip) for s in shapes if len(s.points) > 5 and s.pen.stroke and not s.is_closed
    ]
    most = boxes.grown(frame.box, 0.3 * max(frame.box.width, frame.box.height))
    own = [box for box in curves if boxes.area(boxes.common(box, frame.box)) > 0.6 * boxes.area(box) > 0]
    return boxes.union([frame.box, *(box for box in own if boxes.holds(most, box))])


def _frame(
    box: Box, lines: tuple[Lines, Lines], rank: int, crossing: tuple[float, float] | None = None
) -> Frame | None:
    spines, grid = [], []
    for axis, levels in enumerate([(box.bottom, box.top), (box.left, box.right)]):
        start, end, across = box[axis], box[axis + 2], lines[1 - axis]
        spines.append(
            [
                spine_of(across, level, start, end)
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
