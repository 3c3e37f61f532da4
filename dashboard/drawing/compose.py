"""From the numbers of a plot to its scene."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dashboard.drawing import marks, regions, scales
from dashboard.drawing.diagrams import diagram_scene
from dashboard.drawing.map_labels import label_curves
from dashboard.drawing.polar import polar_scene
from dashboard.drawing.ridges import following, ridge_strokes
from dashboard.drawing.sampled import Sampled, SampledCurve, Window
from dashboard.drawing.scene import Dots, Key, Label, Look, Raster, Scale, Scene, Stroke
from dashboard.model import Axis, Diagram, Expr, LinePlot, MapPlot, RegionMap
from dashboard.model.lists import each_value
from dashboard.model.styles import Style

_CURSOR = "The value chosen for the other plots. Click to move it."


def compose(
    sampled: Sampled,
    window: Window,
    look: Look,
    extra: Sequence[SampledCurve] = (),
    picked: float | None = None,
) -> Scene:
    """`extra` curves are the visitor's own, and `picked` is the x to mark."""
    plot = sampled.plot
    if isinstance(plot, RegionMap):
        scene = regions.region_scene(plot, sampled, window, look)
        _add_markers(scene, picked, look, "The value chosen for the other plots.")
        return scene
    if isinstance(plot, MapPlot):
        return _map_scene(plot, sampled, window, look, picked)
    if isinstance(plot, Diagram):
        return diagram_scene(plot, window, look)
    if not isinstance(plot, LinePlot):
        raise TypeError(f"a {type(plot).__name__} has no scene")
    x, y = x_scale(plot, sampled, window, look, extra), window.apply(plot.y, "y")
    # The visitor's curves lie underneath, and end the legend.
    keys = legend_of([*sampled.curves, *sampled.overlays, *extra], window)
    theirs, ours, overlays = (
        [curve for curve in group if not window.hides(curve)]
        for group in (extra, sampled.curves, sampled.overlays)
    )
    span = y.span or scales.fitted_span([*ours, *theirs] or overlays, x, y)
    if plot.polar:
        scene = polar_scene([*overlays, *theirs, *ours], scales.scale_of(y, span, look.units), look)
        scene.keys[:0] = keys
        return scene
    at_marker = marks.values_at(ours, x, picked)
    if y.span is None:
        span = scales.holding(span, np.array([*at_marker.values()]), y) if y.log else span
        rows = len({mark.kind == "line" for mark in sampled.landmarks if mark.label})
        headroom = 0.05 + min(rows * marks.LINE_HEIGHT * look.zoom / look.height * 1.3, 0.4)
        span = scales.padded(span, y.log, 0.04 if span[0] else 0.0, headroom)
    scene = Scene(x, scales.scale_of(y, span, look.units), keys=keys)
    marks.add_landmarks(scene, sampled.landmarks, look)
    _add_markers(scene, picked, look)
    if plot.contest is not False:
        rivals = [curve for curve in ours if curve.series.fitted]
        scene.areas = regions.under_the_lowest(scene, rivals, sampled.contest)
    for curve in [*theirs, *ours, *overlays]:
        marks.add_curve(scene, curve, look)
    if picked is not None:
        marks.add_pointers(scene, picked, at_marker, look)
    return scene


def legend_of(curves: Sequence[SampledCurve], window: Window) -> list[Key]:
    """The colours of a family come before its dashes."""
    colours = [curve.kin.coloured for curve in curves if curve.kin and curve.kin.coloured and not curve.pin]
    return marks.keys_of([*colours, *(key for curve in curves for key in curve.keys)], window.hidden)


def add_heading(scene: Scene, text: str, look: Look) -> None:
    """Names a panel, in the corner that the fewest lines pass through."""
    line = marks.LINE_HEIGHT * look.zoom
    wide, high = (len(text) + 2) * 0.55 * line / look.width, 1.6 * line / look.height
    shares = np.linspace(0, 1, 101)
    across, up = [np.empty(0)], [np.empty(0)]
    for stroke in (stroke for stroke in scene.strokes if stroke.name):
        across.append(shares)
        up.append(np.interp(shares, scene.x.share(stroke.x), scene.y.share(stroke.y), np.nan, np.nan))
    x, y = np.concatenate(across), np.concatenate(up)
    inset = 0.6 * line / look.width + wide / 2
    corners = [(side, level) for level in (scene.ceiling - high / 2, high) for side in (inset, 1 - inset)]
    side, level = min(
        corners, key=lambda at: np.sum((abs(x - at[0]) < wide / 2) & (abs(y - at[1]) < high / 2))
    )
    scene.labels.append(Label(scene.x.at(side), scene.y.at(level), text, "ink", size=1.1))


def strip_scene(x: Scale, y: Axis, curves: Sequence[SampledCurve], look: Look, level: float = 0.0) -> Scene:
    """A low panel under a plot, with a rule at `level`."""
    seen = [curve.only(x.shows(curve.x)) for curve in curves]
    # Rounding error about 1 is not worth a magnifying glass.
    least = level * np.array([0.999, 1.001])
    values = np.concatenate(
        [least, *(np.ravel(curve.y if curve.bars is None else curve.bars) for curve in seen)]
    )
    span = y.span or scales.padded(scales.full_span(values, y.log), y.log, 0.15, 0.15)
    scene = Scene(x, scales.scale_of(y, span, look.units), is_strip=True)
    scene.strokes.append(Stroke([x.low, x.high], scene.y.place([level, level]), Style("grey", width=1.0)))
    for curve in curves:
        marks.add_curve(scene, curve, look)
    return scene


def x_scale(
    plot: LinePlot, sampled: Sampled, window: Window, look: Look, extra: Sequence[SampledCurve] = ()
) -> Scale:
    axis = plot.x if plot.polar else window.apply(plot.x, "x")
    span = axis.span
    if span is None:
        curves = [*sampled.curves, *(curve for curve in extra if curve.pin)]
        span = scales.full_span(np.concatenate([[], *(curve.x for curve in curves)]), axis.log)
    if axis.span is None or (axis.whole and window.x_range is None):
        span = scales.padded(span, axis.log, 0.04, 0.04)
    return scales.scale_of(axis, span, look.units)


def _add_markers(scene: Scene, picked: float | None, look: Look, hint: str = _CURSOR) -> None:
    style = Style("amber", width=1.4)
    for value in () if picked is None else each_value(picked):
        x, name = value * scene.x.factor, f"{scene.x.quantity.equation(value, scene.x.units, 7)}. {hint}"
        scene.strokes.append(Stroke([x, x], [scene.y.low, scene.y.at(scene.ceiling)], style))
        scene.dots.append(Dots([x], [scene.y.at(5 / look.height)], style, [name], "triangle", 11))


def _map_scene(plot: MapPlot, sampled: Sampled, window: Window, look: Look, picked: float | None) -> Scene:
    assert sampled.cells is not None and sampled.cell_spans is not None
    # The cells are evenly spaced on the scales they were computed for.
    computed = sampled.window if isinstance(plot.values, Expr) else Window()
    window = replace(window, log_x=computed.log_x, log_y=computed.log_y)
    x, y, z = window.apply(plot.x, "x"), window.apply(plot.y, "y"), window.apply(plot.z, "z")
    across, up = sampled.cell_spans
    scene = Scene(
        scales.scale_of(x, x.span or across, look.units), scales.scale_of(y, y.span or up, look.units)
    )
    colours = scales.scale_of(z, z.span or scales.useful_span(sampled.cells, sampled.cells, z), look.units)
    shown = sampled.cells * colours.factor
    scene.raster = Raster(
        np.where(shown >= 0, shown, np.nan) if z.log else shown,  # 0 has the lowest colour
        (across[0] * scene.x.factor, across[1] * scene.x.factor),
        (up[0] * scene.y.factor, up[1] * scene.y.factor),
        colours,
    )
    if plot.ridges:
        for curve in sampled.curves:
            scene.strokes += ridge_strokes(scene, scene.raster, curve, look)
        scene.raster = following(scene, scene.raster, [*sampled.curves, *sampled.edges])
    for curve in [*sampled.curves, *sampled.edges]:
        marks.add_curve(scene, curve, look)
    label_curves(scene, sampled.curves, sampled.edges, look)
    _add_markers(scene, picked, look)
    return scene
