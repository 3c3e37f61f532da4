"""A few photons on their way out, seen from the side."""

from collections.abc import Iterator

import numpy as np

from dashboard.model import Axis, Diagram, Outline, Segment, Values, evaluate, lib, styles
from dashboard.model.quantities import DEPTH
from dashboard.views.transfer import model
from physics.transfer import Path

_PHOTONS, _MOST_POINTS = 4, 600
_ACROSS = DEPTH.called("place across the field", "x/τ", r"x/\tau")
_ALONG = DEPTH.called("place along the field", "z/τ", r"z/\tau")
_PLASMA = styles.Style("amber", alpha=0.15)
_PAIRS = 2  # the least ω sinθ that makes one
_FAR = 1000  # the plasma is drawn so far, in its own size
_BEYOND = 0.2  # the length of an arrow


def _flights(path: Path, points: np.ndarray) -> Iterator[Outline]:
    """One broken line for each mode, in a colour of its own for a spawned photon."""
    ends = np.stack([points[:-1], points[1:], np.full_like(points[1:], np.nan)], axis=1)
    for place, mode in enumerate("OX"):
        x, z = ends[path.photon.mode[:-1] == place].reshape(-1, 2).T
        legend, style = (
            ("Spawned", styles.Style("green")) if path.is_spawned else (f"{mode} mode", styles.MODE[mode])
        )
        yield Outline(x, z, style.but(width=1.2), legend=legend)


def _way_out(points: np.ndarray) -> Segment:
    flight = points[-1] - points[-2]
    tip = points[-1] + _BEYOND * flight / (np.hypot(*flight) or 1)
    return Segment(tuple(points[-1]), tuple(tip), styles.TOTAL.but(width=1.2), arrow=True)


def paths(p: Values) -> Diagram:
    plasma, is_column = model.plasma(p), p.region == "column"
    theta = model.middle_of(model.viewed(p))
    omega = model.line_energy(p, p.line)
    if evaluate(omega * lib.np.sin(theta)) >= _PAIRS:
        raise ValueError("In this field a photon of that line turns into a pair. Choose a weaker one.")
    source = model.placed(p, omega, theta_min=theta, theta_max=theta)
    found = evaluate(
        lib.transfer.paths(*plasma, source, photons=_PHOTONS, most_points=_MOST_POINTS, seed=p.seed)
    )
    x, z = ((-1, 1), (-_FAR, _FAR)) if is_column else ((-_FAR, _FAR), (0, 1))
    outlines, arrows = (
        [Outline(np.repeat(x, 2), np.r_[z, z[::-1]], _PLASMA, filled=True, legend="Plasma")],
        [],
    )
    for path in found:
        points = path.points[:, ::2] / p.tau
        outlines += _flights(path, points)
        arrows += [_way_out(points)] if path.fate == "escaped" else []
    is_cut = any(path.fate == "inside" for path in found)
    corners = np.concatenate([path.points for path in found]) / p.tau
    endless = max(np.abs(corners[:, 2 if is_column else 0]).max(), 0.7) + 1.5 * _BEYOND
    across, up = ((-1.3, 1.3), (-endless, endless)) if is_column else ((-endless, endless), (-0.3, 1.3))
    return Diagram(
        f"{_PHOTONS} photons born in line {p.line}",
        Axis(_ACROSS, across),
        Axis(_ALONG, up),
        arrows,
        outlines=outlines,
        notes=[
            "Each corner is a scattering. They set out towards the observer, and the field points up.",
            *[f"A path with no arrow is cut short, at {_MOST_POINTS} corners."] * is_cut,
        ],
    )
