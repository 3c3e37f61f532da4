"""Joins a panel's strokes into curves, and leaves out rules, boxes and arrows."""

import math
from dataclasses import dataclass, replace

import numpy as np

from dashboard.tracing import boxes
from dashboard.tracing.model import Box, Points
from dashboard.tracing.vector.content import Pen, Shape

_MEETS = 0.03  # points
# As shares of the frame's longer side:
_SHORTEST_CURVE = 0.05
_SHORTEST_STRAIGHT = 0.3  # a shorter line with no bend and no name points at something
_WIDEST_DASH_GAP = 0.04


@dataclass(eq=False)
class Line:
    pen: Pen
    order: int
    pieces: list[Points]
    last_order: int = 0


def chained(shapes: list[Shape]) -> list[Shape]:
    """Many programs break a long path, or paint each of its segments by itself."""
    chains: list[list[Shape]] = []
    for shape in shapes:
        last = chains[-1][-1] if chains else None
        if (
            last
            and last.pen == shape.pen
            and not last.is_closed
            and not shape.is_closed
            and math.dist(last.points[-1], shape.points[0]) < _MEETS
        ):
            chains[-1].append(shape)
        else:
            chains.append([shape])
    return [chain[0] if len(chain) == 1 else _joined(chain) for chain in chains]


def _joined(chain: list[Shape]) -> Shape:
    points = np.vstack([chain[0].points, *(shape.points[1:] for shape in chain[1:])])
    is_closed = len(points) > 3 and math.dist(points[0], points[-1]) < _MEETS
    clip = boxes.union(shape.clip for shape in chain)
    return replace(chain[0], points=points, box=boxes.around(points), clip=clip, is_closed=is_closed)


def is_rule(shape: Shape) -> bool:
    """A grid line, an error bar, a box or a bracket. A constant that was sampled at many x is a curve."""
    box, steps = shape.box, np.abs(np.diff(shape.points, axis=0))
    steps = steps[steps.max(axis=1) > _MEETS]
    if box.width < 0.05 or (box.height < 0.05 and len(steps) < 2):
        return True
    if (steps.min(axis=1) < 0.05).all() and box.height >= 0.05 and len(steps) <= 4:
        return True
    return shape.is_closed and _area(shape.points) > 0.93 * boxes.area(box)


def _area(points: Points) -> float:
    x, y = (points - points[0]).T
    return abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def find_lines(strokes: list[Shape], heads: list[Shape], frame: Box, named: set[Pen]) -> list[Line]:
    """`heads` are small shapes that could end an arrow, and `named` the pens in the legend."""
    scale, lines = max(frame.width, frame.height), list[Line]()
    latest: dict[Pen, Line] = {}
    tips = np.array([boxes.grown(head.box, 1) for head in heads]).reshape(-1, 4)
    # Cairo makes one segment of a constant. The legend tells it from a rule.
    constants = named - {shape.pen for shape in strokes if shape.box.height >= 0.05}
    for shape in strokes:
        is_dash = shape.size < _SHORTEST_CURVE * scale and not shape.is_closed and shape.box.width > 0.05
        line = latest.get(shape.pen)
        is_next = line is not None and _continues(line, shape, frame)
        is_constant = shape.pen in constants and shape.box.width > 0.5 * frame.width
        is_flat_part = shape.box.height < 0.05 and (is_constant or (is_dash and is_next))
        if is_rule(shape) and not is_flat_part:
            continue
        if (
            (len(shape.points) <= 3 or (shape.is_curved and len(shape.points) <= 17))
            and not is_dash
            and _has_head(shape, tips)
        ):
            continue
        if line and is_next:
            line.pieces.append(shape.points)
        else:
            lines.append(line := Line(shape.pen, shape.order, [shape.points]))
            latest[shape.pen] = line
        line.pieces[-1:] = boxes.clipped(shape.points, boxes.grown(boxes.common(frame, shape.clip), 0.01))
        line.last_order = shape.order
        if not line.pieces:
            del latest[shape.pen]
    lines = [
        line
        for line in lines
        if line.pieces and _is_curve(line, frame, line.pen.stroke in {pen.stroke for pen in named})
    ]
    # A curve that is painted twice, as for a halo, counts once.
    distinct = {
        (np.concatenate(line.pieces).round(2).tobytes(), line.pen.stroke, line.pen.dashes): line
        for line in lines
    }
    return [replace(line, pieces=_without_dash_gaps(line.pieces, scale)) for line in distinct.values()]


def _continues(line: Line, shape: Shape, frame: Box) -> bool:
    """A curve's next part goes on from its end. One that goes back over the same x is another curve."""
    last, start, scale = line.pieces[-1], shape.points[0], max(frame.width, frame.height)
    direction = np.sign(last[-1, 0] - line.pieces[0][0, 0])
    if min(direction * (start[0] - last[-1, 0]), direction * (shape.points[-1, 0] - start[0])) < -0.1:
        return False
    is_near = math.dist(last[-1], start) < _WIDEST_DASH_GAP * scale
    comes_back = all(np.abs(point[[0, 1, 0, 1]] - frame).min() < 0.3 for point in (last[-1], start))
    is_short = min(shape.size, np.ptp(last, axis=0).max()) < _SHORTEST_CURVE * scale
    # gnuplot starts a new object every hundred points or so.
    return is_near or comes_back or shape.order - line.last_order <= (0 if is_short else 1 + len(last) // 50)


def _has_head(shape: Shape, tips: Points) -> bool:
    ends = shape.points[[0, -1], None]
    return bool(((ends >= tips[:, :2]) & (ends <= tips[:, 2:])).all(axis=2).any())


def _is_curve(line: Line, frame: Box, is_named: bool) -> bool:
    points, scale = np.concatenate(line.pieces), max(frame.width, frame.height)
    middles = (points[1:] + points[:-1]) / 2
    edge = np.abs(middles[:, [0, 1, 0, 1]] - frame).min(axis=1)
    size = float(np.ptp(points, axis=0).max())
    if (edge < 0.3).all() and (np.abs(np.diff(points, axis=0)).min(axis=1) < 0.05).all():
        return False  # the frame itself
    if all(np.ptp(piece, axis=0).max() < _SHORTEST_CURVE * scale for piece in line.pieces):
        return (
            len(line.pieces) > 5 and size > 2 * _SHORTEST_CURVE * scale and float(np.ptp(points[:, 1])) > 0.05
        ) or (is_named and len(points) > 8 and line.pen.stroke != "#000000")
    if len(points) <= 5 and np.ptp(points[:, 0]) < 0.1 * frame.width and size < 0.2 * scale:
        return False  # the sign of a root, or a bracket
    is_straight = all(len(piece) == 2 for piece in line.pieces)
    return is_named or not is_straight or size > _SHORTEST_STRAIGHT * scale


def _without_dash_gaps(pieces: list[Points], scale: float) -> list[Points]:
    joined = [[pieces[0]]]
    for piece in pieces[1:]:
        if math.dist(joined[-1][-1][-1], piece[0]) < _WIDEST_DASH_GAP * scale and len(pieces) > 8:
            joined[-1].append(piece)
        else:
            joined.append([piece])
    return [np.concatenate(parts) for parts in joined]
