"""The star's image with its polarisation drawn on it, with and without the vacuum's birefringence."""

from typing import Any

import numpy as np
from contourpy import contour_generator

from dashboard.model import (
    Axis,
    Caption,
    Diagram,
    Expr,
    Outline,
    Segment,
    TableColumn,
    TablePlot,
    Values,
    computed,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import ANGLE, NUMBER, STOKES, UNLABELLED
from dashboard.views.polarisation.telescope import CASES, LEFT_OUT, degree_of, star_of

_CENTRES = {True: -1.12, False: 1.12}
_STROKES = 6  # along a radius
_SPACING = 0.165
_HALF_STROKE = 0.4 * _SPACING
_TURN = np.linspace(0, 2 * np.pi, 97)
_PARALLELS = np.radians([10, 30, 60, 90, 120, 150, 170])
_FAINT = styles.Style("grey", width=0.8, alpha=0.5)


def _places() -> tuple[np.ndarray, np.ndarray]:
    """Impacts and azimuths in degrees, of a square lattice. None is on the meridian, where rays cross B."""
    steps = np.arange(-_STROKES, _STROKES) + 0.5
    lattice = np.ravel(steps + 1j * steps[:, None]) * _SPACING
    inside = lattice[np.abs(lattice) < 1 - 0.3 * _SPACING]
    return np.abs(inside).round(4), np.angle(inside, deg=True).round(3)


def _outline(points: np.ndarray, style: styles.Style, centre: float, **drawn: Any) -> Outline:
    """`points` are complex: along the dipole's axis, which is drawn upwards, and anticlockwise from it."""
    return Outline(centre - points.imag, points.real, style, **drawn)


def _joined(lines: Any) -> np.ndarray:
    return np.concatenate([np.r_[line, complex(np.nan, np.nan)] for line in lines])


def _ellipses(centres: np.ndarray, Q: np.ndarray, U: np.ndarray, V: np.ndarray) -> np.ndarray:
    """Their size is the degree of polarisation."""
    linear = np.hypot(Q, U)
    chi, turn = 0.5 * np.arctan2(V, linear)[:, None], _TURN[::6]
    size = _HALF_STROKE * np.hypot(linear, V) * np.exp(0.5j * np.arctan2(U, Q))
    return _joined(
        centres[:, None] + size[:, None] * (np.cos(chi) * np.cos(turn) + 1j * np.sin(chi) * np.sin(turn))
    )


def _parallels(p: Values) -> np.ndarray:
    """Lines of magnetic latitude, as gravity shows them."""
    impact = np.sin(np.linspace(0, np.pi / 2, 28))[:, None]
    seen = lib.polarisation.from_point(
        p.b, radians(p.inclination), p.omega, impact, _TURN, **star_of(p, False)
    )
    contours = contour_generator(impact * np.cos(_TURN), impact * np.sin(_TURN), evaluate(seen.colatitude))
    lines: Any = contours.multi_lines(_PARALLELS)
    return _joined(line @ [1, 1j] for level in lines for line in level)


def _stokes(p: Values, impact: np.ndarray, azimuth: np.ndarray, vacuum: bool) -> dict[str, Expr]:
    star = p.b, radians(p.inclination), p.omega
    seen = computed(lib.polarisation.from_point(*star, impact, radians(azimuth), **star_of(p, vacuum)))
    return {name: (1 if p.mode == "X" else -1) * p.surface * getattr(seen, name) for name in "QUV"}


def image(p: Values) -> Diagram:
    (impact, azimuth), parallels, light = _places(), _parallels(p), styles.MODE[p.mode].but(width=2.2)
    columns = [
        TableColumn(NUMBER.called("impact", "impact", r"\mathrm{impact}"), impact),
        TableColumn(ANGLE.called("azimuth", "azimuth", r"\mathrm{azimuth}"), azimuth),
    ]
    outlines = []
    for vacuum, centre in _CENTRES.items():
        stokes, case = _stokes(p, impact, azimuth, vacuum), "" if vacuum else " without birefringence"
        columns += [
            TableColumn(STOKES.called(STOKES.name, f"{name}/I{case}", name), values)
            for name, values in stokes.items()
        ]
        ellipses = _ellipses(impact * np.exp(1j * np.radians(azimuth)), *evaluate(list(stokes.values())))
        outlines += [
            _outline(np.exp(1j * _TURN), styles.Style("grey", alpha=0.14), centre, filled=True),
            _outline(parallels, _FAINT, centre, legend="Magnetic latitudes"),
            _outline(ellipses, light, centre, legend="Electric field"),
        ]
    axes = [Segment((x, 1.02), (x, 1.2), arrow=True, legend="Magnetic axis") for x in _CENTRES.values()]
    whole = {vacuum: evaluate(degree_of(p, radians(p.inclination), vacuum)) for vacuum in CASES}
    return Diagram(
        "The light that arrives, point by point",
        Axis(UNLABELLED, (-2.2, 2.2)),
        Axis(UNLABELLED, (-1.38, 1.25)),
        axes if 0 < p.inclination < 180 else [],
        TablePlot("Stokes parameters on the image", columns),
        outlines=outlines,
        captions=[
            Caption(centre, -1.12, text, below=row)
            for vacuum, centre in _CENTRES.items()
            for row, text in enumerate([CASES[vacuum], f"{whole[vacuum]:.0%} polarised in all"])
        ],
        to_scale=True,
        notes=[LEFT_OUT],
    )
