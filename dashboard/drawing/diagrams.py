"""The scene of a diagram."""

import numpy as np

from dashboard.drawing import marks, scales
from dashboard.drawing.sampled import Span, Window
from dashboard.drawing.scene import Area, Dots, Key, Label, Look, Scene, Stroke
from dashboard.model import Diagram, Outline, Segment

_NARROW = 450  # pixels, as on a phone


def diagram_scene(plot: Diagram, window: Window, look: Look) -> Scene:
    x, y = window.apply(plot.x, "x"), window.apply(plot.y, "y")
    if x.span is None or y.span is None:
        raise TypeError("both axes of a diagram need a span")
    across, up = _to_scale(x.span, y.span, look) if plot.to_scale else (x.span, y.span)
    scene = Scene(scales.scale_of(x, across, look.units), scales.scale_of(y, up, look.units))
    scene.areas = [] if plot.outlines else None
    for outline in plot.outlines:
        if outline.legend not in window.hidden:
            _add_outline(scene, outline)
    for segment in plot.segments:
        if segment.legend not in window.hidden:
            _add_segment(scene, segment, look)
    size = 1.25 if look.width > _NARROW else 0.9
    for caption in plot.captions:
        drop = caption.below * size * marks.LINE_HEIGHT * look.zoom * (up[1] - up[0]) / look.height
        left, high = caption.x * scene.x.factor, (caption.y - drop) * scene.y.factor
        scene.labels.append(Label(left, high, caption.text, "ink", backing="", size=size))
    keys = (Key(s.legend, s.style.but(width=2.5, alpha=1.0), name=s.legend) for s in plot.segments)
    named = (Key(o.legend, o.style, "bars" if o.filled else "line", o.legend) for o in plot.outlines)
    scene.keys = marks.keys_of([*keys, *named], window.hidden)
    return scene


def _to_scale(across: Span, up: Span, look: Look) -> tuple[Span, Span]:
    pixel = max((across[1] - across[0]) / look.width, (up[1] - up[0]) / look.height)

    def grown(span: Span, pixels: float) -> Span:
        return (sum(span) - pixel * pixels) / 2, (sum(span) + pixel * pixels) / 2

    return grown(across, look.width), grown(up, look.height)


def _add_outline(scene: Scene, outline: Outline) -> None:
    x, y = scene.x.place(outline.x), scene.y.place(outline.y)
    if outline.filled and scene.areas is not None:
        scene.areas.append(Area(x, y, outline.style, outline.legend))
    else:
        scene.strokes.append(Stroke(x, y, outline.style))


def _add_segment(scene: Scene, segment: Segment, look: Look) -> None:
    x = scene.x.place([segment.start[0], segment.end[0]])
    y = scene.y.place([segment.start[1], segment.end[1]])
    style = segment.style
    (left, right), (foot, top) = scene.x.share(x), scene.y.share(y)

    def point(share: float) -> tuple[float, float]:
        return scene.x.at(left + share * (right - left)), scene.y.at(foot + share * (top - foot))

    if segment.name:
        places = np.array([point(share) for share in np.linspace(0.1, 0.9, 7)])
        scene.dots.append(Dots(places[:, 0], places[:, 1], style.but(alpha=0.0), [segment.name] * 7, size=12))
    if segment.label and 0 <= top <= 1 and segment.arrow:
        under_tip = scene.x.at(right + 5 / look.width), scene.y.at(top - 3 / look.height)
        marks.add_label(scene, Label(*under_tip, segment.label, style.colour, "right", "top"), look)
    elif segment.label and 0 <= top <= 1:
        marks.add_label(scene, Label(x[1], y[1], f" {segment.label}", style.colour, "left"), look)
    if segment.arrow:
        across, up, size = (right - left) * look.width, (top - foot) * look.height, 7 + 1.6 * style.width
        # A triangle's tip lies 0.58 of its size from its centre.
        x[1], y[1] = point(max(1 - 0.58 * size * look.zoom / max(np.hypot(across, up), 1), 0))
        scene.dots.append(
            Dots(x[1:], y[1:], style, [segment.name], "triangle", size, np.arctan2(-across, up))
        )
    scene.strokes.append(Stroke(x, y, style))
