"""Where opposite sides of a frame have different scales, tells which curve belongs to which."""

import numpy as np

from dashboard.tracing import boxes
from dashboard.tracing.model import Box, Trace
from dashboard.tracing.vector.axes import Side
from dashboard.tracing.vector.content import Shape


def has_other_scale(sides: list[Side]) -> bool:
    if len(sides) < 2 or not sides[0].axis:
        return False
    if not sides[1].axis:
        return sides[1].has_numbers
    places, values = np.array(sides[1].axis.ticks).T
    return not np.allclose(sides[0].axis.values(places), values, rtol=0, atol=5e-3 * np.ptp(values))


def left_side_order(frame: Box, shapes: list[Shape]) -> int:
    """When the frame's left side is first painted, if it is a stroke of its own."""
    side = Box(frame.left, frame.top, frame.left, frame.bottom)
    strokes = (s for s in shapes if boxes.holds(side, s.box, 0.1) and boxes.holds(s.box, side, 0.1))
    return min((stroke.order for stroke in strokes), default=-1)


def on_opposite(painted: list[tuple[Trace, int]], sides: list[Side], frame_order: int) -> list[bool] | None:
    """Whether each curve belongs to the right or top axis, by its colour or by the order of painting."""
    colours = [{word.colour for word in (*side.labels, side.title) if word} for side in sides]
    own_usual, own_opposite = colours[0] - colours[1], colours[1] - colours[0]
    if all(trace.colour in own_usual | own_opposite for trace, _ in painted):
        return [trace.colour in own_opposite for trace, _ in painted]
    orders = [order for _, order in painted]
    usual, opposite = (min(word.order for word in side.labels) for side in sides)
    # Matplotlib paints scattered points, labels, lines and frame, and then all that again for a twin.
    if opposite < usual < frame_order:  # a mere second scale comes first of all
        return [False] * len(painted)
    if usual < frame_order < opposite:
        is_between = any(frame_order < order < opposite for order in orders)  # a raised line, or the twin's
        return None if is_between else [order > opposite for order in orders]
    # Others paint each axis together with its curves, either before them or after.
    stages = [(order > usual) + (order > opposite) for order in orders]
    if 1 in stages and not {0, 2} <= set(stages):
        later = 1 if 0 in stages else 2
        return [(stage == later) == (usual < opposite) for stage in stages]
    # With a single curve, both scales are its own.
    return [False] * len(painted) if len(painted) == 1 or (set(stages) == {2} and opposite < usual) else None
