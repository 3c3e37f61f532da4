"""The geometry of rectangles."""

import math
from collections.abc import Iterable

import numpy as np

from dashboard.tracing.model import Box, Points


def around(points: Points) -> Box:
    return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


def union(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def common(a: Box, b: Box) -> Box:
    """Its width or height is negative if they do not meet."""
    return Box(max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3]))


def grown(box: Box, margin: float) -> Box:
    return Box(box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin)


def area(box: Box) -> float:
    return max(box.width, 0) * max(box.height, 0)


def centre(box: Box) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def holds(outer: Box, inner: Box, slack: float = 0.0) -> bool:
    return (
        outer[0] - slack <= inner[0]
        and outer[1] - slack <= inner[1]
        and inner[2] <= outer[2] + slack
        and inner[3] <= outer[3] + slack
    )


def has_point(box: Box, point: Iterable[float], slack: float = 0.0) -> bool:
    x, y = point
    return box[0] - slack <= x <= box[2] + slack and box[1] - slack <= y <= box[3] + slack


def distance(a: Box, b: Box) -> float:
    return math.hypot(max(a[0] - b[2], b[0] - a[2], 0), max(a[1] - b[3], b[1] - a[3], 0))


def likeness(a: Box, b: Box) -> float:
    """The share of the larger that they have in common."""
    return area(common(a, b)) / max(area(a), area(b), 1e-9)


def view_of(frame: Box, page: Box) -> Box:
    """With room for ticks' labels and titles, which take about the same share of any figure."""
    margin = 0.25 * min(max(frame.width, frame.height), 2 * min(frame.width, frame.height))
    wide = Box(frame.left - margin, frame.top - margin / 2, frame.right + margin / 2, frame.bottom + margin)
    return common(wide, page)


def reading_order(frames: list[Box]) -> list[int]:
    """Row by row, and in each from the left."""
    rows: list[list[int]] = []
    for index in sorted(range(len(frames)), key=lambda index: frames[index].top):
        if rows and frames[index].top < centre(frames[rows[-1][0]])[1]:
            rows[-1].append(index)
        else:
            rows.append([index])
    return [index for row in rows for index in sorted(row, key=lambda index: frames[index].left)]


def clipped(points: Points, box: Box) -> list[Points]:
    """The parts of a polyline that lie inside, each ending where it crosses the edge."""
    low, high = np.array(box[:2]), np.array(box[2:])
    if ((points >= low) & (points <= high)).all():
        return [points]
    starts, steps = points[:-1], np.diff(points, axis=0)
    steps = np.where(steps == 0, 1e-30, steps)
    at_low, at_high = (low - starts) / steps, (high - starts) / steps
    enter = np.maximum(np.minimum(at_low, at_high).max(axis=1), 0)
    leave = np.minimum(np.maximum(at_low, at_high).min(axis=1), 1)
    seen = np.flatnonzero(enter < leave)
    runs = np.split(seen, np.flatnonzero((np.diff(seen) > 1) | (leave[seen[:-1]] < 1)) + 1)
    ends = starts + leave[:, None] * steps
    return [
        np.vstack([starts[run[0]] + enter[run[0]] * steps[run[0]], ends[run]]) for run in runs if run.size
    ]
