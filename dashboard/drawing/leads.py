"""Where a click on a scene leads."""

import numpy as np

from dashboard.drawing.scene import Area, Look, Scene, Stroke
from dashboard.model import Lead

_REACH = 8  # pixels


def lead_at(scene: Scene, x: float, y: float, look: Look) -> Lead | None:
    """Of the curve near this place, or else of the uppermost area under it. x and y are as shown."""
    if not (scene.x.shows(x / scene.x.factor) and scene.y.shows(y / scene.y.factor)):
        return None

    def offsets(shape: Stroke | Area) -> np.ndarray:
        across = (scene.x.share(shape.x) - scene.x.share(x)) * look.width
        return across + 1j * (scene.y.share(shape.y) - scene.y.share(y)) * look.height

    near = [(_distance(offsets(stroke)), stroke.lead) for stroke in scene.strokes if stroke.lead]
    leads: list[Lead | None] = [
        lead for distance, lead in sorted(near, key=lambda each: each[0]) if distance < _REACH
    ]
    leads += [area.lead for area in reversed(scene.areas or []) if _encloses(offsets(area))]
    return leads[0].at(x / scene.x.factor, y / scene.y.factor) if leads and leads[0] else None


def _distance(points: np.ndarray) -> float:
    starts, steps = points[:-1], np.diff(points)
    with np.errstate(all="ignore"):
        nearest = starts + steps * np.clip((-starts / steps).real, 0, 1)
    return float(np.nanmin(np.abs(nearest), initial=np.inf))


def _encloses(points: np.ndarray) -> bool:
    return bool(abs(np.angle(np.roll(points, 1) * points.conj()).sum()) > np.pi)
