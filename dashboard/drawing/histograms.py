"""A series that has a value for each bin, as steps with a fill and a band of errors."""

import numpy as np

from dashboard.drawing.sampled import SampledCurve
from dashboard.drawing.scene import Area, Dots, Scene, Stroke

FILL, BAND = 0.22, 0.45
"""Their opacities, as shares of the series's."""


def corners(curve: SampledCurve, heights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of the steps that have these heights."""
    assert curve.bins is not None
    return curve.bins.T.ravel() * curve.stretch, np.repeat(heights, 2)


def add_histogram(scene: Scene, curve: SampledCurve) -> None:
    """Tints are opaque, so a pin has none."""
    style, foot = curve.series.style, scene.y.low if scene.y.log else 0.0

    def placed(heights: np.ndarray) -> np.ndarray:
        x, y = corners(curve, heights)
        return np.array([scene.x.place(x), np.nan_to_num(scene.y.place(y), nan=foot)])

    def tint(upper: np.ndarray, lower: np.ndarray, opacity: float) -> Area:
        x, y = np.hstack([placed(upper), placed(lower)[:, ::-1]])
        return Area(x, y, style.but(alpha=opacity * style.alpha), edged=False)

    if not curve.pin:
        tints = [tint(curve.y, np.zeros_like(curve.y), FILL)] * (curve.series.mark == "histogram")
        tints += [] if curve.bars is None else [tint(curve.bars[1], curve.bars[0], BAND)]
        scene.areas = [*(scene.areas or []), *tints]
    x, y = placed(curve.y)
    scene.strokes.append(Stroke(np.r_[x[0], x, x[-1]], np.r_[foot, y, foot], style))
    names = _names(scene, curve, x)
    scene.dots.append(Dots(scene.x.place(curve.x), y[::2], style.but(alpha=0.0), names, size=10))


def _names(scene: Scene, curve: SampledCurve, ends: np.ndarray) -> list[str]:
    values = [f"{value:.4g}" for value in curve.y * scene.y.factor]
    if curve.bars is not None:
        errors = (curve.bars[1] - curve.y) * scene.y.factor
        values = [f"{value} ± {error:.2g}" for value, error in zip(values, errors, strict=True)]
    return [
        f"{curve.series.label}, {scene.x.text} from {start:.6g} to {stop:.6g}: {scene.y.text} = {value}"
        for (start, stop), value in zip(ends.reshape(-1, 2), values, strict=True)
    ]
