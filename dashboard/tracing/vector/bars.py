"""Finds the error bars of points."""

from collections import defaultdict

import numpy as np

from dashboard.tracing.model import Box, Points
from dashboard.tracing.vector.content import Pen, Shape
from dashboard.tracing.vector.markers import Mark

_ON = 0.25  # points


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
