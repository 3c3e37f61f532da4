"""A drawing of the star, its field lines and one ray, in stellar radii."""

import math

import numpy as np

from dashboard.model import (
    Axis,
    Diagram,
    Outline,
    Segment,
    TableColumn,
    TablePlot,
    Values,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import ANGLE, DEPTH, FIELD, NUMBER, UNLABELLED
from dashboard.views.escape.plots import HEIGHT, depths, ray_energy, reach
from physics import escape

_LINE = styles.Style("grey", width=0.8, alpha=0.45)
_RADII = np.geomspace(1, 1e4, 100)
_STEP = 0.04  # between the points of a ray, as a share of the drawing
_CIRCLE = np.exp(1j * np.linspace(0, 2 * np.pi, 90))


def _points(radius: np.ndarray, colatitude: np.ndarray) -> np.ndarray:
    """x + iy, with the magnetic axis upwards."""
    return 1j * radius * np.exp(-1j * colatitude)


def _field_line(foot: float, flux: np.ndarray) -> np.ndarray:
    """The flux through a cap is constant along it. `flux` is its logarithm over sin²ϑ, at the `_RADII`."""
    colatitude = np.geomspace(foot, np.pi / 2, 50)
    colatitude = np.union1d(colatitude, np.linspace(foot, np.pi / 2, 30))
    wanted = flux[0] + 2 * np.log(np.sin(foot) / np.sin(colatitude))
    north = _points(np.exp(np.interp(-wanted, -flux, np.log(_RADII))), colatitude)
    return np.r_[north, north[::-1].conj()]


def _outline(points: np.ndarray, style: styles.Style, **drawn: bool | str) -> Outline:
    return Outline(points.real, points.imag, style, **drawn)  # type: ignore[arg-type]


def _field_lines(p: Values, size: float) -> list[Outline]:
    feet = np.arcsin(np.geomspace(1.35, 40 * size, 9) ** -0.5)
    flux = np.log(_RADII**2 * escape.ray(1, 0, _RADII - 1, compactness=p.compactness).b)
    lines = [_field_line(foot, flux) for foot in feet]
    family = np.concatenate([np.r_[side, np.nan] for line in lines for side in (line, -line.conj())])
    own = _field_line(math.radians(p.colatitude), flux)
    return [_outline(family, _LINE), _outline(own, _LINE.but(width=1.4, alpha=1.0), legend="Its field line")]


def _losses(ray: np.ndarray, found: dict[str, np.ndarray], size: float) -> list[Outline]:
    """A band round the ray, as wide as the share of photons lost there, blurred so that a wall shows too."""
    lengths = np.r_[0, np.cumsum(np.abs(np.diff(ray)))]
    even = np.linspace(0, lengths[-1], 100)
    line = np.interp(even, lengths, ray)
    blur = np.exp(-(((even[:, None] - (lengths[1:] + lengths[:-1]) / 2) / (0.04 * size)) ** 2))
    gains = np.maximum(np.diff(list(found.values())), 0)
    lost = np.diff(-np.expm1(-sum(found.values()))) * gains / np.maximum(gains.sum(axis=0), 1e-300)
    widths = lost @ blur.T
    across = 0.08j * size * np.exp(1j * np.angle(np.gradient(line))) / max(widths.max(), 1e-300)
    return [
        _outline(
            np.r_[line + across * width, (line - across * width)[::-1]],
            styles.PROCESS[process].but(alpha=0.6),
            filled=True,
            legend=f"Lost to {process}",
        )
        for process, width in sorted(zip(found, widths, strict=True), key=lambda each: -each[1].max())
        if width.max() > 1e-2 * widths.max()
    ]


def _heights(p: Values, top: float, size: float) -> np.ndarray:
    """Even along the ray, which may circle the star before it rises; and closer where photons are lost."""
    fine = (size - 1) * np.linspace(0, 1, 200) ** 3
    there = escape.ray(p.b, math.radians(p.colatitude), fine, compactness=p.compactness)
    lengths = np.r_[0, np.cumsum(np.abs(np.diff(_points(1 + fine, there.colatitude))))]
    lost = np.interp(1.5 * top, fine, lengths)
    wanted = np.r_[np.linspace(0, lost, 50), np.arange(0, lengths[-1], _STEP * size), lengths[-1]]
    return np.unique(np.interp(wanted, lengths, fine).round(9))


def star(p: Values) -> Diagram:
    omega = ray_energy(p)
    top = reach(p, omega)
    size = max(1 + 1.25 * top, 2.4)
    heights = _heights(p, top, size)
    there, along = (
        lib.escape.ray(p.b, radians(p.colatitude), heights, compactness=p.compactness),
        depths(p, omega, heights),
    )
    ray = _points(1 + heights, evaluate(there.colatitude))
    found = {process: evaluate(value) for process, value in along.items()}
    seen = np.r_[ray, _CIRCLE]
    across, up = ((part.min() - 0.12 * size, part.max() + 0.12 * size) for part in (seen.real, seen.imag))
    columns = [
        TableColumn(HEIGHT, heights),
        TableColumn(ANGLE.called("colatitude", "ϑ", r"\vartheta"), lib.np.degrees(there.colatitude)),
        TableColumn(FIELD, there.b),
        TableColumn(ANGLE, lib.np.degrees(there.theta)),
        TableColumn(NUMBER.called("blueshift", "blueshift", "1 + z"), there.blueshift),
        *(
            TableColumn(DEPTH.called("depth", f"τ, {process}", r"\tau"), value)
            for process, value in along.items()
        ),
    ]
    light = styles.MODE[p.mode]
    return Diagram(
        "Where the photons are lost",
        Axis(UNLABELLED, across),
        Axis(UNLABELLED, up),
        [Segment((ray[-3].real, ray[-3].imag), (ray[-1].real, ray[-1].imag), light, arrow=True)],
        TablePlot("Along the ray", columns),
        outlines=[
            *_losses(ray, found, size),
            _outline(_CIRCLE, styles.Style("grey", alpha=0.55), filled=True),
            *_field_lines(p, size),
            _outline(ray[:-2], light, legend="Ray"),
        ],
        to_scale=True,
    )
