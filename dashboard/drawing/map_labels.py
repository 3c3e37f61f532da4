"""Naming the curves that lie over a map."""

from collections.abc import Sequence

import numpy as np

from dashboard.drawing import marks
from dashboard.drawing.sampled import Curve
from dashboard.drawing.scene import Label, Look, Scene

_FLAT = 0.15  # the slope up to which a label can stand beside its curve
_PLACES = np.linspace(0.08, 0.92, 43)  # along x, as shares of the axis


def label_curves(scene: Scene, ridges: Sequence[Curve], edges: Sequence[Curve], look: Look) -> None:
    """Each where it is furthest from the other curves, so that no label can be taken for a neighbour's."""
    curves, line = [*ridges, *edges], marks.LINE_HEIGHT * look.zoom
    heights = np.array([_heights(scene, curve) * look.height for curve in curves])
    for index, (curve, height) in enumerate(zip(curves, heights, strict=True)):
        with np.errstate(invalid="ignore"):
            slope = np.abs(np.gradient(height, _PLACES * look.width))
            gap = np.fmin.reduce(np.abs(np.delete(heights, index, 0) - height), initial=3 * line)
        # It lies on a steep curve, and beside a flat one if the next leaves room.
        offset = (0.9 if index < len(ridges) else -0.9) * line * (slope < _FLAT) * (gap > 2.4 * line)
        is_inside = np.abs(height + offset - look.height / 2) < look.height / 2 - 0.7 * line
        merit = gap / np.hypot(1, slope) / line - slope
        for at in sorted(np.flatnonzero(is_inside & np.isfinite(merit)), key=lambda at: -merit[at]):
            place = scene.x.at(_PLACES[at]), scene.y.at((height[at] + offset[at]) / look.height)
            label = Label(*place, curve.series.label, curve.series.style.colour, backing="night")
            if marks.add_label(scene, label, look):
                break


def _heights(scene: Scene, curve: Curve) -> np.ndarray:
    """As shares of the frame."""
    across, up = scene.x.share(scene.x.place(curve.x)), scene.y.share(scene.y.place(curve.y))
    return np.interp(_PLACES, across, up, left=np.nan, right=np.nan)
