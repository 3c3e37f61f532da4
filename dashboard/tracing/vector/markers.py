"""Finds markers, which are one small shape again and again, and their error bars."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np

from dashboard.tracing import boxes
from dashboard.tracing.model import Box
from dashboard.tracing.vector.content import Shape
from dashboard.tracing.vector.spelling import Word

_LARGEST, _LARGEST_SHARE = 18, 0.12  # in points, and of the frame
_WHITE = "#ffffff"
_SYMBOLS = set("●○■◆◇▲△▼▽★☆•◦✕✖✚∘⋄♦")

Outline = tuple[tuple[object, ...], tuple[float, float]]
"""What tells a marker's shape from others, and its centre as seen from that of its box."""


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
        is_bar = (
            len(shape.points) in (4, 5) and shape.is_closed and abs(shape.box.bottom - frame.bottom) < 0.02
        )
        if shape.size > largest or is_bar:  # a low one of a histogram
            continue
        if groups and _is_same_mark(groups[-1], shape):
            groups[-1].append(shape)
        else:
            groups.append([shape])
    outlines: dict[tuple[float, ...], Outline] = {}
    marks = _without_cells([mark for parts in groups if (mark := _mark(parts, outlines))])
    for letter in (letter for word in words for letter in word.letters if letter.text in _SYMBOLS):
        kind = letter.text, letter.colour
        marks.append(Mark(boxes.centre(letter.box), letter.box.width, kind, letter.colour, letter.order))
    return marks


def _is_same_mark(parts: list[Shape], shape: Shape) -> bool:
    """The arms of a cross, or an outline and its filling."""
    first, size = parts[0], max(parts[0].size, shape.size)
    is_centred = math.dist(boxes.centre(first.box), boxes.centre(shape.box)) <= 0.07 * size + 0.01
    if shape.order - parts[-1].order > 1 or len(parts) > 5 or not is_centred:
        return False
    is_as_large = abs(first.size - shape.size) <= (0.3 if first.is_closed else 0.08) * size + 0.01
    is_next_point = any(
        part.order != shape.order and part.pen == shape.pen and _form(part) == _form(shape) for part in parts
    )
    return is_as_large and not is_next_point


def _form(shape: Shape) -> tuple[float, ...]:
    (x, y), box = shape.points[0].tolist(), shape.box
    return len(shape.points), *(round(each, 1) for each in (box.width, box.height, x - box.left, y - box.top))


def _mark(parts: list[Shape], outlines: dict[tuple[float, ...], Outline]) -> Mark | None:
    """`outlines` remembers the forms, since a scatter plot has thousands of each."""
    # An error bar about as long as its marker is wide may have joined it.
    if any(part.is_closed and part.pen.fill for part in parts):
        parts = [part for part in parts if len(part.points) > 2]
    box, first = boxes.union(part.box for part in parts), parts[0]
    size = max(box.width, box.height)
    is_dot = size < 0.05 and first.pen.width > 0.5  # a stroke of no length, with round ends
    is_round = min(box.width, box.height) > 0.55 * size > 0
    is_solid = any(part.is_closed or part.pen.fill for part in parts if len(part.points) > 2)
    is_crossed = len(parts) > 1 and math.dist(first.points[0], parts[1].points[0]) > 0.01
    fill = next((part.pen.fill for part in parts if part.pen.fill not in ("", _WHITE)), "") * is_solid
    stroke = next((part.pen.stroke for part in parts[::-1] if part.pen.stroke not in ("", _WHITE)), "")
    if not (is_dot or (is_round and (is_solid or is_crossed))) or not (fill or stroke):
        return None
    if (form := _form(first)) not in outlines:
        outlines[form] = _outline(first)
    (outline, (across, down)), (x, y) = outlines[form], boxes.centre(box)
    if not outline:  # a letter, most likely
        return None
    kind = (*outline, 0 if is_solid else len(parts)), fill, stroke
    return Mark((x + across, y + down), size, kind, fill or stroke, first.order, parts)


def _outline(shape: Shape) -> Outline:
    if shape.is_curved or len(shape.points) > 14 or shape.size < 0.05:
        radii = np.hypot(*(shape.points - boxes.centre(shape.box)).T)
        return ("round",) if radii.min() >= 0.7 * radii.max() - 0.03 else (), (0.0, 0.0)
    is_repeated = math.dist(shape.points[0], shape.points[-1]) < 0.02
    corners = shape.points[: -1 if is_repeated else None] - boxes.centre(shape.box)
    mean, spread = corners.mean(axis=0), corners.var(axis=0)
    # Triangles that point up and down differ in their corners' mean, squares and diamonds in reach.
    lean = np.round(6 * mean / shape.size) + 0.0
    reach = len(corners) != 3 and np.abs(corners).sum(axis=1).max() > 0.9 * shape.size
    is_regular = len(corners) in (3, 5, 10) and spread.min() > 0.82 * spread.max()
    return (len(corners), *lean.tolist(), reach), (mean[0], mean[1]) if is_regular else (0.0, 0.0)


def _without_cells(marks: list[Mark]) -> list[Mark]:
    """Filled rectangles that share their corners are a map's cells."""
    cells = [m for m in marks if m.shapes and len(m.shapes[0].points) <= 5 and not m.shapes[0].pen.stroke]
    corners = {m: {(round(x, 1), round(y, 1)) for x, y in m.shapes[0].points.tolist()} for m in cells}
    counts = Counter(corner for own in corners.values() for corner in own)
    if sum(count > 2 for count in counts.values()) < max(4, 0.1 * len(cells)):
        return marks
    return [mark for mark in marks if mark not in corners]


def series_of(marks: list[Mark], named: set[tuple[object, ...]]) -> list[list[Mark]]:
    """One or two alike are taken for data only if the legend has them."""
    kinds, series = defaultdict(list), []
    for mark in marks:
        kinds[mark.kind].append(mark)
    rest = defaultdict[object, list[Mark]](list)
    for kind, alike in kinds.items():
        alike = list({(round(m.centre[0], 2), round(m.centre[1], 2)): m for m in alike}.values())
        if len(alike) > 2 or kind in named:
            series.append(alike)
        elif alike[0].shapes:
            rest[kind[0], round(alike[0].size, 1)] += alike
    series += [alike for alike in rest.values() if len(alike) > 5]  # coloured by a third quantity
    # A filling and its outline may each be painted for all points in turn.
    places = {
        (each[0].kind[0], frozenset((round(m.centre[0], 1), round(m.centre[1], 1)) for m in each)): each
        for each in series[::-1]
    }
    return list(places.values())[::-1]
