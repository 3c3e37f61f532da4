"""Finds markers, which are one small shape again and again, and their error bars."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from dashboard.tracing import boxes
from dashboard.tracing.model import Box, Points
from dashboard.tracing.vector.content import Pen, Shape
from dashboard.tracing.vector.words import Word

_LARGEST, _LARGEST_SHARE = 18, 0.12  # in points, and of the frame
_ON = 0.25  # points
_SYMBOLS = set("●○■◆◇▲△▼▽★☆•◦✕✖✚∘⋄♦")


@dataclass(eq=False)
class Mark:
    """Marks of one `kind` have the same shape and colours, whatever their size."""

    centre: tuple[float, float]
    size: float
    kind: tuple[object, ...]
    colour: str
    order: int
    shapes: list[Shape] = field(default_factory=list)


def find_marks(shapes: list[Shape], words: list[Word], frame: Box) -> list[Mark]:
    largest = min(_LARGEST, _LARGEST_SHARE * max(frame.width, frame.height))
    groups: list[list[Shape]] = []
    for shape in shapes:
        if shape.size > largest:
            continue
        if groups and _is_same_mark(groups[-1], shape):
            groups[-1].append(shape)
        else:
            groups.append([shape])
    marks = list(filter(None, map(_mark, groups)))
    for letter in (letter for word in words for letter in word.letters if letter.text in _SYMBOLS):
        kind = letter.text, letter.colour
        marks.append(Mark(boxes.centre(letter.box), letter.box.width, kind, letter.colour, letter.order))
    return marks


def _is_same_mark(parts: list[Shape], shape: Shape) -> bool:
    """The arms of a cross, or an outline and its filling."""
    first, size = parts[0], max(parts[0].size, shape.size)
    apart = np.subtract(boxes.centre(first.box), boxes.centre(shape.box))
    if shape.order - parts[-1].order > 1 or len(parts) > 5:
        return False
    return (
        abs(apart).max() <= 0.06 * size + 0.01
        and abs(first.size - shape.size) <= (0.3 if first.is_closed else 0.08) * size + 0.01
    )


def _mark(parts: list[Shape]) -> Mark | None:
    box, first = boxes.union(part.box for part in parts), parts[0]
    size = max(box.width, box.height)
    is_dot = size < 0.05 and first.pen.width > 0.5  # a stroke of no length, with round ends
    is_round = min(box.width, box.height) > 0.55 * size > 0
    is_solid = any(part.is_closed or part.pen.fill for part in parts if len(part.points) > 2)
    is_crossed = len(parts) > 1 and not np.allclose(first.points[0], parts[1].points[0], atol=0.01)
    if not (is_dot or (is_round and (is_solid or is_crossed))):
        return None
    colours = [
        colour
        for part in parts
        for colour in (part.pen.fill, part.pen.stroke)
        if colour not in ("", "#ffffff")
    ]
    if not colours:
        return None
    corners = (
        first.points[:-1]
        if np.allclose(first.points[0], first.points[-1]) and first.is_closed
        else first.points
    )
    centre, mean = boxes.centre(box), corners.mean(axis=0)
    # Triangles that point up and down differ in their corners' mean, squares and diamonds in reach.
    lean = np.round(6 * (mean - centre) / max(size, 0.05)) + 0.0
    reach = (
        round(float(np.abs(first.points - centre).sum(axis=1).max()) / max(size, 0.05) * 1.6)
        if len(corners) < 9
        else 0
    )
    if first.is_closed and not first.is_curved and len(corners) in (3, 5, 10):
        spread = corners.var(axis=0)
        if spread.min() > 0.82 * spread.max():  # a regular polygon is centred on its mean
            centre = float(mean[0]), float(mean[1])
    outline = "round" if first.is_curved or len(corners) > 12 else len(corners)
    kind = (
        len(parts),
        outline,
        *lean.tolist(),
        reach,
        *((part.pen.stroke, part.pen.fill) for part in parts[:2]),
    )
    return Mark(centre, size, kind, colours[0], first.order, parts)


def series_of(marks: list[Mark], named: set[tuple[object, ...]]) -> list[list[Mark]]:
    """One or two alike are taken for data only if the legend has them."""
    kinds, series = defaultdict(list), []
    for mark in marks:
        kinds[mark.kind].append(mark)
    rest = defaultdict(list)
    for kind, alike in kinds.items():
        alike = list({(round(m.centre[0], 2), round(m.centre[1], 2)): m for m in alike}.values())
        if len(alike) > 2 or kind in named:
            series.append(alike)
        elif alike[0].shapes:
            rest[kind[:5], round(alike[0].size, 1)] += alike
    series += [alike for alike in rest.values() if len(alike) > 5]  # coloured by a third quantity
    # A filling and its outline may each be painted for all points in turn.
    places = {
        frozenset((round(m.centre[0], 1), round(m.centre[1], 1)) for m in each): each for each in series[::-1]
    }
    return list(places.values())[::-1]


def upright_bars(shapes: list[Shape]) -> Points:
    """Rows of x, top and bottom."""
    bars = [
        (s.box.left, s.box.top, s.box.bottom)
        for s in shapes
        if s.pen.stroke and s.box.width < 0.05 < s.box.height
    ]
    return np.array(sorted(bars)).reshape(-1, 3)


def error_bars(points: Points, sizes: list[float], bars: Points) -> Points | None:
    """The ends of each point's bar. ROOT draws it in two halves, which start at the marker's edge."""
    ends = points[:, [1, 1]]
    firsts, lasts = (np.searchsorted(bars[:, 0], points[:, 0] + off) for off in (-_ON, _ON))
    for index in np.flatnonzero(lasts > firsts):
        y, reach = points[index, 1], 0.75 * sizes[index] + _ON
        own = bars[firsts[index] : lasts[index], 1:]
        through = own[(own[:, 0] < y - _ON) & (own[:, 1] > y + _ON)]
        above, below = own[np.abs(own[:, 1] - y) < reach], own[np.abs(own[:, 0] - y) < reach]
        if len(through):  # of several series at this x, the bar that is centred best
            ends[index] = through[np.abs(through.mean(axis=1) - y).argmin()]
        elif len(above) and len(below):
            ends[index] = min(above[:, 0].min(), y), max(below[:, 1].max(), y)
    return ends if np.mean(ends[:, 1] > ends[:, 0]) > 0.3 else None


def bare_crosses(shapes: list[Shape], taken: Points) -> list[Mark]:
    """Points that are shown by their two error bars alone."""
    flat, marks = defaultdict[Pen, list[Box]](list), []
    for shape in shapes:
        if shape.pen.stroke and shape.box.height < 0.05 < shape.box.width:
            flat[shape.pen].append(shape.box)
    arms = {pen: np.array(found) for pen, found in flat.items()}
    for shape in shapes:
        if shape.pen in arms and shape.box.width < 0.05 < shape.box.height:
            (left, level, right, _), (x, top, _, bottom) = arms[shape.pen].T, shape.box
            crossing = level[
                (left < x - _ON) & (right > x + _ON) & (level > top + _ON) & (level < bottom - _ON)
            ]
            if len(crossing) == 1 and not (np.abs(taken - (x, crossing[0])).max(axis=1) < 1).any():
                marks.append(
                    Mark((x, float(crossing[0])), 0, ("cross", shape.pen), shape.colour, shape.order)
                )
    return marks
