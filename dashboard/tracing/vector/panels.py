"""Puts a page's frames, axes and traces together."""

from dataclasses import replace

import numpy as np

from dashboard.tracing import boxes
from dashboard.tracing.model import Axis, Box, Panel, Trace
from dashboard.tracing.vector.axes import Side, read_all
from dashboard.tracing.vector.content import Content, Shape
from dashboard.tracing.vector.frames import Frame, drawn_within, find_frames
from dashboard.tracing.vector.sharing import shared_axis
from dashboard.tracing.vector.spelling import Word
from dashboard.tracing.vector.traces import find_legend, find_traces
from dashboard.tracing.vector.words import find_words

_SIDES = ("bottom", "top"), ("left", "right")


def find_panels(content: Content) -> list[Panel]:
    frames = find_frames(content.shapes)
    if not frames:
        return []
    furniture = {
        shape for frame in frames for shape in frame.furniture if min(shape.box.width, shape.box.height) < 2
    }
    words, letters = find_words(content, furniture)
    shapes = [shape for shape in content.shapes if shape not in letters and shape not in furniture]
    read = read_all(frames, words)
    # A legend's box or a bar may look like a frame, but has no labels.
    frames = [
        f
        for f in frames
        if _is_labelled(read[f]) or not any(o is not f and boxes.holds(o.box, f.box, 1) for o in frames)
    ]
    read = read_all(frames, words) if len(frames) < len(read) else read
    labels = {
        word
        for sides in read.values()
        for each in sides
        for side in each
        if side.axis
        for word in side.labels
    }
    words = [word for word in words if word not in labels]
    panels = []
    for frame in frames:
        insets = [
            other.box for other in frames if other is not frame and boxes.holds(frame.box, other.box, 1)
        ]
        box = drawn_within(frame, shapes)
        panel = replace(_panel(frame, read, _traces(shapes, words, box, insets), content.box), frame=box)
        if panel.traces or (panel.x and panel.y):
            panels.append(panel)
    return panels


def panel_in(content: Content, box: Box) -> Panel:
    words, letters = find_words(content, set())
    traces = _traces([shape for shape in content.shapes if shape not in letters], words, box, [])
    return Panel(box, boxes.view_of(box, content.box), _numbered([trace for trace, _ in traces]))


def _is_labelled(sides: list[list[Side]]) -> bool:
    return all(any(len(side.labels) > 1 for side in each) for each in sides) or any(
        side.axis for each in sides for side in each
    )


def _traces(shapes: list[Shape], words: list[Word], frame: Box, insets: list[Box]) -> list[tuple[Trace, int]]:
    own, near, reach = [], [], 1.3 * max(frame.width, frame.height)
    for shape in shapes:
        seen = boxes.common(shape.box, shape.clip)
        apart = boxes.distance(seen, frame)
        if not apart and not any(boxes.holds(inset, seen, 3) for inset in insets):
            # A neighbour's curve may end on a common side.
            if (
                boxes.has_point(frame, boxes.centre(seen), 0.3)
                or boxes.area(boxes.common(seen, frame)) > 0.1 * boxes.area(seen) > 0
            ):
                own.append(shape)
        elif apart < reach:
            near.append(shape)
    inside = [word for word in words if not boxes.distance(word.box, frame)]
    others = [word for word in words if 0 < boxes.distance(word.box, frame) < reach and len(word.text) < 60]
    legend = find_legend(near, others, frame) if len(near) < 5000 else []
    nearest = {
        entry.name: entry for entry in sorted(legend, key=lambda entry: -boxes.distance(entry.box, frame))
    }
    return find_traces(own, inside, frame, [entry for entry in legend if nearest[entry.name] is entry])


def _numbered(traces: list[Trace]) -> tuple[Trace, ...]:
    return tuple(
        replace(trace, name=trace.name or f"curve {number}") for number, trace in enumerate(traces, start=1)
    )


def _panel(
    frame: Frame, read: dict[Frame, list[list[Side]]], painted: list[tuple[Trace, int]], page: Box
) -> Panel:
    chosen, notes, traces = [], [], [trace for trace, _ in painted]
    options: tuple[Axis, ...] = ()
    for axis, sides in enumerate(read[frame]):
        side = next((side for side in sides if len(side.labels) > 1 or side.axis), sides[0])
        if not side.labels and (shared := shared_axis(frame, axis, read)):
            side = shared
            notes.append(f"The {'xy'[axis]} axis has no labels, and was taken from the panel that shares it.")
        if not side.axis:
            notes.append(f"The {'xy'[axis]} axis {side.fault}.")
        chosen.append(side)
    x, y = (side.axis for side in chosen)
    if x and chosen[0] is read[frame][0][0] and _has_other_scale(read[frame][0]):
        notes.append("The top axis has another scale. The bottom one was used.")
    if y and chosen[1] is read[frame][1][0] and _has_other_scale(read[frame][1]):
        left, right = read[frame][1]
        on_right = _on_right(painted, left, right)
        if on_right is None or (any(on_right) and not right.axis):
            y, options = None, tuple(side.axis for side in (left, right) if side.axis)
            notes.append("The left and right axes differ, and nothing says which a curve belongs to.")
        else:
            traces = [
                replace(t, y=right.axis) if is_right else t
                for t, is_right in zip(traces, on_right, strict=True)
            ]
            which = "Each curve was read by its own." if any(on_right) else "The left one was used."
            notes.append(f"The right axis has another scale. {which}")
    text = [
        word.box for sides in read[frame] for side in sides for word in (*side.labels, side.title) if word
    ]
    view = boxes.common(
        boxes.union([boxes.view_of(frame.box, page), *(boxes.grown(box, 4) for box in text)]), page
    )
    x_ticks, y_ticks = (tuple(frame.ticks(axis).tolist()) for axis in (0, 1))
    x_title, y_title = (side.title.text if side.title else "" for side in chosen)
    return Panel(
        frame.box, view, _numbered(traces), x, y, x_ticks, y_ticks, x_title, y_title, options, tuple(notes)
    )


def _has_other_scale(sides: list[Side]) -> bool:
    if len(sides) < 2 or not sides[0].axis:
        return False
    if not sides[1].axis:
        return sides[1].has_numbers
    places, values = np.array(sides[1].axis.ticks).T
    return not np.allclose(sides[0].axis.values(places), values, rtol=0, atol=5e-3 * np.ptp(values))


def _on_right(painted: list[tuple[Trace, int]], left: Side, right: Side) -> list[bool] | None:
    """Whether each curve belongs to the right axis, by its colour or by the order of painting."""
    colours = [{word.colour for word in (*side.labels, side.title) if word} for side in (left, right)]
    own_left, own_right = colours[0] - colours[1], colours[1] - colours[0]
    if all(trace.colour in own_left | own_right for trace, _ in painted):
        return [trace.colour in own_right for trace, _ in painted]
    # Matplotlib and pgfplots paint each axis together with its curves, either before them or after.
    starts = [min(word.order for word in side.labels) for side in (left, right)]
    stages = [sum(order > start for start in starts) for _, order in painted]
    is_right_last = starts[0] < starts[1]
    if 1 in stages and not {0, 2} <= set(stages):
        later = 1 if 0 in stages else 2
        return [(stage == later) == is_right_last for stage in stages]
    # A mere second scale of Matplotlib's comes first of all. With a single curve, both scales are its own.
    return [False] * len(painted) if len(painted) == 1 or (set(stages) == {2} and not is_right_last) else None
