"""The parts of a scene as the columns of a figure's data sources."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dashboard.drawing.scene import Dots, Label, Scene, Stroke
from dashboard.model.styles import Style, colour, tint

_FEW = 64


def columns_of(scene: Scene, theme: str, zoom: float) -> dict[str, dict[str, Any]]:
    """By the name of the layer."""
    scene = _flattened(scene) if scene.x.asinh else scene
    layers = {
        "guides": _stroke_columns(_joined([s for s in scene.strokes if not s.name]), theme, zoom),
        "curves": _stroke_columns([s for s in scene.strokes if s.name], theme, zoom),
        "dots": _dot_columns(scene.dots, theme, zoom),
        "labels": _label_columns(scene.labels, theme, zoom),
    }
    if scene.areas is not None:
        layers["areas"] = {
            "xs": [[[area.x.tolist()]] for area in scene.areas],
            "ys": [[[area.y.tolist()]] for area in scene.areas],
            "fill": [tint(area.style, theme) for area in scene.areas],
            "edge": [colour("paper", theme)] * len(scene.areas),
        }
    if scene.raster:
        (left, right), (foot, top) = scene.raster.x, scene.raster.y
        place = {"x": [left], "y": [foot], "dw": [right - left], "dh": [top - foot]}
        layers["cells"] = {"image": [scene.raster.values], **place}
    return layers


def _flattened(scene: Scene) -> Scene:
    """Bokeh has no asinh axis, so it gets a linear one and asinh x."""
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


def _stroke_columns(strokes: Sequence[Stroke], theme: str, zoom: float) -> dict[str, Any]:
    return {
        "xs": [_packed(stroke.x) for stroke in strokes],
        "ys": [_packed(stroke.y) for stroke in strokes],
        "name": [stroke.name for stroke in strokes],
        "colour": [colour(stroke.style.colour, theme) for stroke in strokes],
        "width": [stroke.style.width * zoom for stroke in strokes],
        "alpha": [stroke.style.alpha for stroke in strokes],
        "dash": [[round(part * zoom) for part in stroke.style.pattern] for stroke in strokes],
    }


def _dot_columns(groups: Sequence[Dots], theme: str, zoom: float) -> dict[str, Any]:
    def repeated(value_of: Callable[[Dots], Any]) -> list:
        return [value for dots in groups for value in [value_of(dots)] * len(dots.names)]

    return {
        "x": _packed(np.concatenate([[], *(dots.x for dots in groups)])),
        "y": _packed(np.concatenate([[], *(dots.y for dots in groups)])),
        "name": [name for dots in groups for name in dots.names],
        "colour": repeated(lambda dots: colour(dots.style.colour, theme)),
        "fill": repeated(lambda dots: colour("paper" if dots.hollow else dots.style.colour, theme)),
        "alpha": repeated(lambda dots: dots.style.alpha),
        "marker": repeated(lambda dots: dots.marker),
        "size": repeated(lambda dots: dots.size * zoom),
        "angle": repeated(lambda dots: float(dots.angle)),
    }


def _label_columns(labels: Sequence[Label], theme: str, zoom: float) -> dict[str, Any]:
    columns = {name: [getattr(label, name) for label in labels] for name in ("x", "y", "align", "baseline")}
    return columns | {
        "backing": [colour(label.backing, theme) if label.backing else "transparent" for label in labels],
        "size": [f"{12 * zoom * label.size:g}px" for label in labels],
        "Label": [label.text for label in labels],
        "colour": [colour(label.colour, theme) for label in labels],
    }
