"""The parts of a scene as columns, named and laid out as HoloViews would hand them to Bokeh."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dashboard.drawing.scene import Area, Dots, Label, Scene, Stroke
from dashboard.model.styles import Style, colour, tint

Columns = dict[str, Any]

_FEW = 64
# No layer is left empty: HoloViews would send its colours and fonts as floats, which the browser refuses.
_NO_STROKE = Stroke([np.nan], [np.nan], Style(alpha=0.0))
_NO_DOTS = Dots([np.nan], [np.nan], _NO_STROKE.style, [""])
_NO_LABEL = Label(np.nan, np.nan, "", backing="")


def columns_of(scene: Scene, names: Sequence[str], theme: str, zoom: float) -> dict[str, Columns]:
    """By the name of the layer, the lowest first. `names` are those of the dimensions along x and y."""
    scene, (x, y, *_) = _flattened(scene) if scene.x.asinh else scene, names
    layers = {}
    if scene.raster:
        (left, right), (foot, top) = scene.raster.x, scene.raster.y
        place = {"x": [left], "y": [foot], "dw": [right - left], "dh": [top - foot]}
        layers["cells"] = {"image": [scene.raster.values], **place}
    if scene.areas is not None:
        layers["areas"] = _area_columns(scene.areas or [_no_area(scene)], theme)
    strokes = [stroke for stroke in scene.strokes if np.size(stroke.x)]
    return layers | {
        "guides": _stroke_columns(_joined([s for s in strokes if not s.name]) or [_NO_STROKE], theme, zoom),
        "curves": _stroke_columns([s for s in strokes if s.name] or [_NO_STROKE], theme, zoom),
        "dots": _dot_columns([dots for dots in scene.dots if dots.names] or [_NO_DOTS], x, y, theme, zoom),
        "labels": _label_columns(scene.labels or [_NO_LABEL], x, y, theme, zoom),
    }


def _flattened(scene: Scene) -> Scene:
    flat = scene.x.flatten
    return replace(
        scene,
        strokes=[replace(stroke, x=flat(stroke.x)) for stroke in scene.strokes],
        areas=scene.areas and [replace(area, x=flat(area.x)) for area in scene.areas],
        dots=[replace(dots, x=flat(dots.x)) for dots in scene.dots],
        labels=[replace(label, x=float(flat(label.x))) for label in scene.labels],
        raster=scene.raster and replace(scene.raster, x=tuple(flat(scene.raster.x).tolist())),
    )


def _packed(values: ArrayLike) -> np.ndarray | list[float]:
    """An array costs the browser two messages of its own; a list travels with the rest."""
    array = np.asarray(values, float)
    return array if array.size > _FEW else array.tolist()


def _joined(strokes: Sequence[Stroke]) -> list[Stroke]:
    """One broken line for each style."""
    points: dict[Style, list[np.ndarray]] = {}
    for stroke in strokes:
        points.setdefault(stroke.style, []).extend([np.array([stroke.x, stroke.y]), np.full((2, 1), np.nan)])
    return [Stroke(x, y, style) for style, parts in points.items() for x, y in [np.hstack(parts[:-1])]]


def _area_columns(areas: Sequence[Area], theme: str) -> Columns:
    outlines = [_closed(area) for area in areas]
    return {
        "xs": [[[x.tolist()]] for x, _ in outlines],
        "ys": [[[y.tolist()]] for _, y in outlines],
        "name": [area.name for area in areas],
        "fill": [tint(area.style, theme) for area in areas],
        "edge": [colour("paper", theme) if area.edged else tint(area.style, theme) for area in areas],
    }


def _no_area(scene: Scene) -> Area:
    return Area(np.full(3, scene.x.flatten(scene.x.low)), np.full(3, scene.y.low), _NO_STROKE.style)


def _closed(area: Area) -> np.ndarray:
    """To HoloViews a gap would start another polygon."""
    points = np.array([area.x, area.y])
    points = points[:, np.isfinite(points).all(axis=0)]
    return points if np.array_equal(points[:, :1], points[:, -1:]) else np.hstack([points, points[:, :1]])


def _stroke_columns(strokes: Sequence[Stroke], theme: str, zoom: float) -> Columns:
    dashes = (" ".join(str(round(part * zoom)) for part in stroke.style.pattern) for stroke in strokes)
    return {
        "xs": [_packed(stroke.x) for stroke in strokes],
        "ys": [_packed(stroke.y) for stroke in strokes],
        "name": [stroke.name for stroke in strokes],
        "colour": [colour(stroke.style.colour, theme) for stroke in strokes],
        "width": [stroke.style.width * zoom for stroke in strokes],
        "alpha": [stroke.style.alpha for stroke in strokes],
        "dash": [lengths or "solid" for lengths in dashes],
    }


def _dot_columns(groups: Sequence[Dots], x: str, y: str, theme: str, zoom: float) -> Columns:
    def repeated(value_of: Callable[[Dots], Any]) -> list:
        return [value for dots in groups for value in [value_of(dots)] * len(dots.names)]

    return {
        x: _packed(np.concatenate([dots.x for dots in groups])),
        y: _packed(np.concatenate([dots.y for dots in groups])),
        "name": [name for dots in groups for name in dots.names],
        "colour": repeated(lambda dots: colour(dots.style.colour, theme)),
        "fill": repeated(lambda dots: colour("paper" if dots.hollow else dots.style.colour, theme)),
        "alpha": repeated(lambda dots: dots.style.alpha),
        "marker": repeated(lambda dots: dots.marker),
        "size": repeated(lambda dots: dots.size * zoom),
        "turn": repeated(lambda dots: float(dots.angle)),
    }


def _label_columns(labels: Sequence[Label], x: str, y: str, theme: str, zoom: float) -> Columns:
    return {
        x: [float(label.x) for label in labels],
        y: [float(label.y) for label in labels],
        "Label": [label.text for label in labels],
        "colour": [colour(label.colour, theme) for label in labels],
        "backing": [colour(label.backing, theme) if label.backing else "transparent" for label in labels],
        "size": [f"{12 * zoom * label.size:g}px" for label in labels],
        "align": [label.align for label in labels],
        "baseline": [label.baseline for label in labels],
    }
