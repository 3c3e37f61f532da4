"""An angular pattern drawn round a point, with B upwards and mirrored about it."""

from collections.abc import Sequence

import numpy as np

from dashboard.drawing.marks import FAINT, add_label, add_pin_marks, evenly_along
from dashboard.drawing.sampled import SampledCurve
from dashboard.drawing.scene import Dots, Key, Label, Look, Scale, Scene, Stroke
from dashboard.model import styles
from dashboard.model.quantities import pretty

_MARGIN = 22
"""Pixels round the outer ring, for the angles."""


def polar_scene(curves: Sequence[SampledCurve], radial: Scale, look: Look) -> Scene:
    radius = max(min(look.width, look.height) / 2 - _MARGIN * look.zoom, 10)
    across, up = look.width / 2 / radius, look.height / 2 / radius
    scene = Scene(Scale(-across, across), Scale(-up, up), radial=radial)
    _add_grid(scene, radial, 1 + 0.55 * _MARGIN * look.zoom / radius, look)
    for curve in curves:
        label, style = curve.series.label, curve.series.style
        shown = curve.y * radial.factor
        r = np.clip(np.nan_to_num(radial.share(shown)), 0, 1)
        x, y = r * np.sin(np.radians(curve.x)), r * np.cos(np.radians(curve.x))
        joined = curve.series.mark != "points"
        for chosen, alpha in ((curve.valid, style.alpha), (~curve.valid, FAINT))[: 2 * joined]:
            side = np.where(chosen, x, np.nan)
            scene.strokes.append(Stroke(np.r_[side, -side[::-1]], np.r_[y, y[::-1]], style.but(alpha=alpha)))
        names = [f"{label} at {a:.4g}°: {radial.text} = {b:.6g}" for a, b in zip(curve.x, shown, strict=True)]
        scene.dots.append(Dots(np.r_[x, -x], np.r_[y, y], style.but(alpha=float(not joined)), names * 2))
        if curve.pin:
            spaced = evenly_along(np.radians(curve.x) * radius, curve.pin)
            add_pin_marks(scene, curve, np.r_[x[spaced], -x[spaced]], np.r_[y[spaced], y[spaced]])
    scene.keys.append(Key(f"radius: {radial.text}", styles.GUIDE))
    return scene


def _add_grid(scene: Scene, radial: Scale, rim: float, look: Look) -> None:
    turn = np.linspace(0, 2 * np.pi, 97)
    for degrees in range(0, 360, 30):
        x, y = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
        scene.strokes.append(Stroke([0, x], [0, y], styles.GUIDE.but(alpha=0.6)))
        if degrees <= 180:
            text = f"{degrees}°" if degrees else "0° (along B)"
            add_label(scene, Label((rim + 0.04) * x, rim * y, text), look)
    for share in (1.0, 0.5):
        scene.strokes.append(Stroke(share * np.sin(turn), share * np.cos(turn), styles.GUIDE))
    corner = rim * np.sqrt(0.5)
    add_label(scene, Label(-corner, corner, f"rim {pretty(radial.high, 2)}", align="right"), look)
    if radial.log:
        add_label(scene, Label(-corner, -corner, f"centre {pretty(radial.low, 2)}", align="right"), look)
