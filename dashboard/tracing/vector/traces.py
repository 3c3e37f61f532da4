"""What is drawn inside one frame: its lines and markers, with their names."""

from dataclasses import replace

import numpy as np

from dashboard.tracing import boxes
from dashboard.tracing.model import Box, Points, Trace
from dashboard.tracing.vector import legends, markers
from dashboard.tracing.vector.bars import bare_crosses, error_bars, upright_bars
from dashboard.tracing.vector.content import Shape
from dashboard.tracing.vector.legends import Entry
from dashboard.tracing.vector.lines import Line, chained, find_lines
from dashboard.tracing.vector.markers import Mark
from dashboard.tracing.vector.spelling import Word

_ON = 0.15  # points
_LARGEST_ARROWHEAD = 12


def find_legend(shapes: list[Shape], words: list[Word], frame: Box) -> list[Entry]:
    strokes = chained([shape for shape in shapes if shape.pen.stroke])
    return legends.find_entries(strokes, markers.find_marks(shapes, words, frame), words, frame)


def find_traces(
    shapes: list[Shape], words: list[Word], frame: Box, outside: list[Entry]
) -> list[tuple[Trace, int]]:
    """Each with its place in the order of painting. `outside` are the legends near the frame."""
    marks = markers.find_marks(shapes, words, frame)
    in_marks = {shape for mark in marks for shape in mark.shapes}
    strokes = chained([shape for shape in shapes if shape.pen.stroke and shape not in in_marks])
    entries = legends.find_entries(strokes, marks, words, frame)
    samples = [boxes.grown(e.box, 0.3) for e in entries]
    sampled = {mark for entry in entries for mark in entry.marks}
    strokes = [
        s for s in strokes if s.box.height > 0.05 or not any(boxes.holds(box, s.box) for box in samples)
    ]
    marks = [
        m
        for m in marks
        if m not in sampled and boxes.has_point(frame, m.centre, _ON) and not _repeats_sample(m, entries)
    ]
    # Another panel's black sample with a marker does not stand for any plain black line here.
    present = {mark.kind for mark in marks}
    entries = entries or [
        e
        for e in outside
        if not (e.line and e.line.colour == "#000000" and e.marks) or e.marks[0].kind in present
    ]

    series = markers.series_of(marks, {mark.kind for entry in entries for mark in entry.marks})
    in_series = {shape for each in series for mark in each for shape in mark.shapes}
    short = [
        s
        for s in shapes
        if s not in in_marks and s.box.width < 0.5 * frame.width and s.box.height < 0.95 * frame.height
    ]
    taken = np.array([mark.centre for mark in marks] + [boxes.centre(box) for box in samples]).reshape(-1, 2)
    series += markers.series_of(bare_crosses(short, taken), set())
    heads = [
        s
        for s in shapes
        if s not in in_series
        and s.size < _LARGEST_ARROWHEAD
        and 3 <= len(s.points) <= 6
        and min(s.box.width, s.box.height) > 0.5
    ]
    edges = [s for s in strokes if not s.pen.fill or not s.is_closed]  # not those of a shaded region
    ground = next(
        (s.pen.fill for s in shapes[::-1] if s.pen.fill and boxes.holds(s.box, frame, 1)), "#ffffff"
    )
    edges = [shape for shape in edges if shape.pen.stroke != ground]  # nor halos
    lines = find_lines(edges, heads, frame, {entry.line.pen for entry in entries if entry.line})

    bars = upright_bars(short)
    named = zip(lines, _line_names(lines, entries, words), strict=True)
    found = [(Trace(name, line.pen.stroke, tuple(line.pieces)), line.order) for line, name in named]
    for each in series:
        _add_markers(found, _markers(each, entries, bars), each[0].order)
    return sorted(found, key=lambda pair: pair[1])


def _repeats_sample(mark: Mark, entries: list[Entry]) -> bool:
    """Older legends show a marker two or three times."""
    return any(
        e.word
        and e.marks
        and e.marks[0].kind == mark.kind
        and abs(e.marks[0].order - mark.order) < 4
        and abs(e.marks[0].centre[1] - mark.centre[1]) < 0.3 * e.word.size
        and boxes.has_point(e.box, mark.centre, 2 * e.word.size)
        for e in entries
    )


def _line_names(lines: list[Line], entries: list[Entry], words: list[Word]) -> list[str]:
    names, pens = [], [line.pen for line in lines]
    for index, pen in enumerate(pens):
        alike = [entry for entry in legends.line_entries(pen, entries) if entry.name]
        alike = (
            [entry for entry in alike if not entry.marks] if len(alike) > 1 else alike
        )  # markers name those
        if len(alike) > 1:  # the colours have run out, and the legend has the order of painting
            alike = [alike[pens[:index].count(pen)]] if len(alike) == pens.count(pen) else []
        name = legends.name_in_parts(pen, entries, pens) or (alike[0].name if alike else "")
        if not entries and pen.stroke != "#000000":  # a curve may have a label in its own colour
            labels = [word.text for word in words if word.colour == pen.stroke and word.is_legible]
            name = labels[0] if len(labels) == 1 == [each.stroke for each in pens].count(pen.stroke) else ""
        names.append(name)
    return names


def _markers(series: list[Mark], entries: list[Entry], bars: Points) -> Trace:
    first, points = series[0], np.array([mark.centre for mark in series])
    alike = [entry for entry in entries if any(mark.kind == first.kind for mark in entry.marks)]
    if not alike and not first.shapes:
        alike = [entry for entry in entries if (entry.line or entry.marks[0]).colour == first.colour]
    ends = error_bars(points, [mark.size for mark in series], bars)
    return Trace(alike[0].name if len(alike) == 1 else "", first.colour, tuple(points[:, None]), True, ends)


def _add_markers(found: list[tuple[Trace, int]], new: Trace, order: int) -> None:
    """Markers on the vertices of a line are the same curve, unless the legend names them apart."""
    points = np.concatenate(new.pieces)
    for index in sorted(range(len(found)), key=lambda index: abs(found[index][1] - order)):
        line = found[index][0]
        if line.is_markers or (line.name != new.name and line.name and new.name):
            continue
        vertices = np.concatenate(line.pieces)
        sample = points[:: len(points) // 30 + 1]
        if len(points) > 1 and all(_distance(point, vertices) < _ON for point in sample):
            is_sparse = len(vertices) > 3 * len(points) and line.colour != new.colour
            if is_sparse or (new.bars is not None and len(vertices) > len(points) + 2 * len(line.pieces)):
                break  # data that a model's curve happens to pass through
            kept = line if new.bars is None else new
            found[index] = replace(kept, name=new.name or line.name), found[index][1]
            return
    found.append((new, order))


def _distance(point: Points, line: Points) -> float:
    steps = np.diff(line, axis=0)
    along = ((point - line[:-1]) * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-12)
    return float(np.hypot(*(line[:-1] + along.clip(0, 1)[:, None] * steps - point).T).min())
