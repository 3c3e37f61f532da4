"""Puts a page's frames, axes and traces together."""

from dataclasses import replace

from dashboard.tracing import boxes
from dashboard.tracing.model import Axis, Box, Panel, Trace
from dashboard.tracing.vector import twins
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
        panel = replace(_panel(frame, read, _traces(shapes, words, box, insets), content), frame=box)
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
    frame: Frame, read: dict[Frame, list[list[Side]]], painted: list[tuple[Trace, int]], content: Content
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
    for axis, sides in enumerate(read[frame]):
        if chosen[axis] is not sides[0] or not twins.has_other_scale(sides):
            continue
        (usual, opposite), scale = _SIDES[axis], sides[1].axis
        owners = twins.on_opposite(painted, sides, twins.left_side_order(frame.box, content.shapes))
        if axis == 0 and (owners is None or not scale):  # nearly always the same quantity in other terms
            owners = [False] * len(traces)
        if owners is None or (any(owners) and not scale):
            y, options = None, tuple(side.axis for side in sides if side.axis)
            notes.append("The left and right axes differ, and nothing says which a curve belongs to.")
            continue
        for index in (index for index, is_opposite in enumerate(owners) if is_opposite):
            traces[index] = replace(traces[index], y=scale) if axis else replace(traces[index], x=scale)
        which = "Each curve was read by its own." if any(owners) else f"The {usual} one was used."
        notes.append(f"The {opposite} axis has another scale. {which}")
    text = [
        word.box
        for sides in read[frame]
        for side in sides
        for word in (*side.labels, side.title, side.factor)
        if word
    ]
    view = boxes.common(
        boxes.union([boxes.view_of(frame.box, content.box), *(boxes.grown(box, 4) for box in text)]),
        content.box,
    )
    x_ticks, y_ticks = (tuple(frame.ticks(axis).tolist()) for axis in (0, 1))
    x_title, y_title = (side.heading for side in chosen)
    return Panel(
        frame.box, view, _numbered(traces), x, y, x_ticks, y_ticks, x_title, y_title, options, tuple(notes)
    )
