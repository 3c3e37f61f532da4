"""Naming the curves that lie over a map."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dashboard.drawing import marks
from dashboard.drawing.sampled import SampledCurve
from dashboard.drawing.scene import Dots, Label, Look, Scene, Stroke

_PLACES = np.linspace(0.08, 0.92, 85)  # along x, as shares of the axis
_FLAT = 0.15  # the slope up to which a label can stand beside its curve
_CLEAR = 1.7  # in lines of text: with a neighbour nearer than this, a label needs a leader


def label_curves(
    scene: Scene, ridges: Sequence[SampledCurve], edges: Sequence[SampledCurve], look: Look
) -> None:
    """No label can be taken for a neighbour's: in a bundle it hangs underneath, on a leader to its curve."""
    curves, line = [*ridges, *edges], marks.LINE_HEIGHT * look.zoom
    heights = np.array([_heights(scene, curve) * look.height for curve in curves])
    for index, (curve, height) in enumerate(zip(curves, heights, strict=True)):
        with np.errstate(invalid="ignore"):
            slope = np.abs(np.gradient(height, _PLACES * look.width))
            gap = np.fmin.reduce(np.abs(np.delete(heights, index, 0) - height), initial=np.inf)
        # It stands beside a flat curve if the frame leaves room, and else lies on it.
        beside = height + (0.9 if index < len(ridges) else -0.9) * line * (slope < _FLAT)
        is_clear = gap / np.hypot(1, slope) > _CLEAR * line
        tries = (_add(scene, curve, np.where(is_clear, at, np.nan), slope, look) for at in (beside, height))
        if any(at is not None for at in tries):
            continue
        half_width = marks.width_of(curve.series.label, look) / 2
        under = np.fmin.reduce(heights) - 1.2 * line - slope * half_width
        turn = (index + 0.5) / len(curves)  # so that the labels of a bundle read from left to right
        at = _add(scene, curve, np.where(height < look.height, under, np.nan), np.abs(_PLACES - turn), look)
        if at is not None:
            x, style = scene.x.at(_PLACES[at]), curve.series.style.but(dash="solid", width=1.0, alpha=1.0)
            foot, top = (scene.y.at(each[at] / look.height) for each in (under, height))
            scene.strokes.append(Stroke([x, x], [foot, top], style))
            scene.dots.append(Dots([x], [top], style, [curve.series.label], size=4))


def _add(scene: Scene, curve: SampledCurve, heights: np.ndarray, cost: np.ndarray, look: Look) -> int | None:
    """Puts its label at the free place of least `cost`, and says which that is. `heights` are in pixels."""
    is_inside = np.abs(heights - look.height / 2) < look.height / 2 - 0.6 * marks.LINE_HEIGHT * look.zoom
    for at in sorted(np.flatnonzero(is_inside & np.isfinite(cost)), key=cost.__getitem__):
        place = scene.x.at(_PLACES[at]), scene.y.at(heights[at] / look.height)
        label = Label(*place, curve.series.label, curve.series.style.colour, backing="night")
        if marks.add_label(scene, label, look):
            return int(at)
    return None


def _heights(scene: Scene, curve: SampledCurve) -> np.ndarray:
    """As shares of the frame. NaN where the map is blank, since a white curve does not show there."""
    raster = scene.raster
    assert raster
    across, up = scene.x.share(scene.x.place(curve.x)), scene.y.share(scene.y.place(curve.y))
    cells = replace(scene.y, low=raster.y[0], high=raster.y[1]).share(scene.y.place(curve.y))
    rows, columns = raster.values.shape
    row = np.clip(np.nan_to_num(cells * rows), 0, rows - 1).astype(int)
    column = np.linspace(0, columns - 1, curve.x.size).round().astype(int)  # the curves span the cells
    is_blank = np.isnan(raster.values[row, column])
    return np.interp(_PLACES, across, np.where(is_blank, np.nan, up), left=np.nan, right=np.nan)
