"""Coloured regions: of a map, and under the lowest of several curves."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from contourpy import contour_generator

from dashboard.drawing import marks, scales
from dashboard.drawing.sampled import Sampled, SampledCurve, Window
from dashboard.drawing.scene import Area, Key, Label, Look, Scene, Stroke
from dashboard.model import Landmark, RegionMap, evaluate
from dashboard.model.styles import Style

_SHADE = 0.16
_TITLE_SIZES = (1.5, 1.0)  # the first that fits
_MOST_FOR_FLAGS = 0.18  # of the height


def region_scene(plot: RegionMap, sampled: Sampled, window: Window, look: Look) -> Scene:
    assert sampled.cell_points and sampled.cell_spans and sampled.cells is not None
    window = replace(window, log_x=True, log_y=True)
    axes = window.apply(plot.x, "x"), window.apply(plot.y, "y")
    x_scale, y_scale = (
        scales.scale_of(axis, axis.span or span, look.units)
        for axis, span in zip(axes, sampled.cell_spans, strict=True)
    )
    scene = Scene(x_scale, y_scale)
    columns = evaluate(sampled.cell_points[0])
    x, y = np.broadcast_arrays(
        scene.x.place(columns), scene.y.place(evaluate(sampled.cell_points[1], columns))
    )
    pieces = [
        (ring, region)
        for region, inside in zip(plot.regions, sampled.insides, strict=True)
        for ring in _outlines(np.log(x), np.log(y), inside)
    ]
    pieces.sort(key=lambda piece: -np.ptp(piece[0], axis=0).prod())  # an island after what surrounds it
    scene.areas = [
        Area(np.exp(ring[:, 0]), np.exp(ring[:, 1]), region.style, region.label, region.lead)
        for ring, region in pieces
    ]
    _add_marks(scene, plot.marks, look)
    marks.add_curve(scene, sampled.curves[0], look)
    for index, region in enumerate(plot.regions):
        _label_region(scene, region.label, np.stack([x, y], axis=-1), sampled.cells == index, look)
    scene.keys = [Key(region.label, region.style, "bars", lead=region.lead) for region in plot.regions]
    scene.keys.append(Key(plot.follow.label, plot.follow.style))
    return scene


def _outlines(x: np.ndarray, y: np.ndarray, inside: np.ndarray) -> list[np.ndarray]:
    """The outer one of each piece: other regions fill its holes."""
    filled: Any = contour_generator(x, y, inside, fill_type="OuterOffset").filled(0, np.inf)
    return [piece[: starts[1]] for piece, starts in zip(*filled, strict=True)]


def _add_marks(scene: Scene, landmarks: Sequence[Landmark], look: Look) -> None:
    """Rules from the foot, each with its label as a flag to the left, and under those of the rules beside it.

    A label that would hang far into the map is left out. Its rule still gives its name on hover.
    """
    row = marks.LINE_HEIGHT * look.zoom / look.height
    depths = np.arange(0.3, max(_MOST_FOR_FLAGS / row - 1, 1), 1.0)
    flags: list[tuple[float, float]] = []  # the left end of each, as a share of the axis, and its depth
    for mark in sorted((mark for mark in landmarks if scene.x.shows(mark.x)), key=lambda mark: -mark.x):
        x = mark.x * scene.x.factor
        place, text = float(scene.x.share(x)), f"{mark.label} "
        left = place - marks.width_of(text, look) / look.width
        depth = max((over + 1 for start, over in flags if start < place), default=depths[0])
        for tried in depths[depths > depth - 0.5] if left > 0 else ():
            label = Label(x, scene.y.at(1 - tried * row), text, "ink", "right", "top", backing="")
            if marks.add_label(scene, label, look):
                flags.append((left, depth := tried))
                break
        rule = [scene.y.low, scene.y.at(1 - depth * row)]
        scene.strokes.append(Stroke([x, x], rule, Style("ink", "dotted", 1.0, 0.45), mark.name or mark.label))
    scene.ceiling = 1 - max((depth + 1 for _, depth in flags), default=0) * row


def _beside(cells: np.ndarray) -> np.ndarray:
    return np.any([np.roll(cells, step, axis) for step in (-1, 1) for axis in (0, 1)], axis=0)


def _label_region(scene: Scene, text: str, points: np.ndarray, own: np.ndarray, look: Look) -> None:
    """At the point furthest from the frame, the other regions and the labels, if it fits there."""
    drawn = [(label.x, label.y) for label in scene.labels]
    drawn += np.c_[scene.strokes[-1].x, scene.strokes[-1].y].tolist()  # the line that the rows follow
    taken = np.vstack([points[~own & _beside(own)], drawn])
    frame, line = np.array([look.width, look.height]), marks.LINE_HEIGHT * look.zoom
    free, taken = (
        np.c_[scene.x.share(p[:, 0]), scene.y.share(p[:, 1])] * frame for p in (points[own][::7], taken)
    )
    half = np.array([0.25 * len(text), 0.8]) * line
    room = (np.abs(free[:, None] - taken) / half).max(axis=2).min(axis=1, initial=np.inf)
    room = np.minimum(room, (np.minimum(free, frame - free) / half).min(axis=1))
    if size := next((size for size in _TITLE_SIZES if room.max(initial=0) > 0.9 * size), None):
        across, up = free[room.argmax()] / frame
        marks.add_label(
            scene, Label(scene.x.at(across), scene.y.at(up), text, "ink", backing="", size=size), look
        )


def under_the_lowest(
    scene: Scene, curves: Sequence[SampledCurve], is_settled: np.ndarray | bool
) -> list[Area]:
    """The curves share their x. Nothing is shaded where one that is missing might be lower."""
    if not curves:
        return []
    x = scene.x.place(curves[0].x)
    heights = np.nan_to_num([scene.y.place(curve.y) for curve in curves], nan=np.inf)
    lowest = np.where(is_settled & np.isfinite(heights).any(axis=0), heights.argmin(axis=0), -1)
    top = np.clip(heights.min(axis=0), scene.y.low, scene.y.high)
    starts = [0, *(np.flatnonzero(np.diff(lowest)) + 1)]
    areas = []
    for start, stop in zip(starts, [*starts[1:], x.size], strict=True):
        if lowest[start] < 0:
            continue
        meets_next = stop < x.size and lowest[stop] >= 0
        series, part = curves[lowest[start]].series, slice(start, stop + meets_next)
        outline = np.r_[x[start], x[part], x[part][-1]], np.r_[scene.y.low, top[part], scene.y.low]
        areas.append(Area(*outline, series.style.but(alpha=_SHADE), series.label, series.lead))
    return areas
