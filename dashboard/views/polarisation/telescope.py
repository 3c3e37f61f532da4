"""The degree and the angle of the polarisation of a whole star."""

import math
from dataclasses import replace
from typing import Any

from dashboard.model import Axis, Expr, Landmark, LinePlot, Series, Values, X, evaluate, lib, radians, styles
from dashboard.model.quantities import ANGLE, LIMITING_RADIUS, PHASE, POLARISATION, POSITION_ANGLE
from dashboard.views.shared.marker import marked

CASES = {True: "Birefringent vacuum", False: "Plain vacuum"}
LEFT_OUT = (
    "Left out: the atmosphere, which sets the degree at the surface; hot spots; and scattering in the "
    "magnetosphere."
)

_PHASES = Axis(PHASE, (0, 1), bounds=(-10, 10))
_DEGREES = Axis(POLARISATION, (0, 1.05))
_POLES = Landmark(0, kind="threshold"), Landmark(180, kind="closing")  # the degree dips steeply there
_UNPOLARISED = "The surface emits both modes equally."


def star_of(p: Values, vacuum: bool = True) -> dict[str, Any]:
    """The library's options."""
    return {"compactness": p.compactness, "radius_km": p.radius, **({} if vacuum else {"vacuum": False})}


def style_of(p: Values, vacuum: bool) -> styles.Style:
    return styles.MODE[p.mode].but(width=2.4) if vacuum else styles.REFERENCE


def degree_of(p: Values, inclination: Any, vacuum: bool) -> Expr:
    whole = lib.polarisation.from_star(p.b, inclination, p.omega, **star_of(p, vacuum), rtol=p.rtol)
    return p.surface * lib.np.abs(whole)


def _both_degrees(p: Values, inclination: Any) -> list[Series]:
    return [
        Series(label, degree_of(p, inclination, vacuum), style_of(p, vacuum), is_main=vacuum)
        for vacuum, label in CASES.items()
    ]


def _energy_or_field(p: Values) -> Axis:
    return p.axis("omega", (1e-12, 0.1)) if p.versus == "omega" else p.axis("b")


@marked
def whole_star(p: Values) -> LinePlot:
    title = "From radio to X-rays" if p.versus == "omega" else "From weak fields to magnetars"
    series = _both_degrees(p.along(p.versus), radians(p.inclination))
    return LinePlot(title, _energy_or_field(p), _DEGREES, series, if_empty=_UNPOLARISED, points=48)


@marked
def against_inclination(p: Values) -> LinePlot:
    x = Axis(ANGLE.called("inclination", "i", "i"), (0, 90), bounds=(0, 180), picks="inclination")
    series = _both_degrees(p, radians(X))
    plot = LinePlot("From pole to equator", x, _DEGREES, series, if_empty=_UNPOLARISED, points=16)
    return replace(plot, landmarks=lambda low, high: [mark for mark in _POLES if low <= mark.x <= high])


@marked
def limiting_radius(p: Values) -> LinePlot:
    """Of a ray half-way to the limb, beside the axis."""
    q = p.along(p.versus)
    ray = lib.polarisation.from_point(q.b, radians(p.inclination), q.omega, 0.5, math.pi / 2, **star_of(p))
    return LinePlot(
        "How far it follows the field",
        _energy_or_field(p),
        Axis(LIMITING_RADIUS, log=True),
        [Series("Limiting radius", ray.limiting_radius)],
        points=24,
    )


def _orientation(p: Values, rotation: Any) -> Expr:
    return lib.polarisation.rotating_vector(radians(p.obliquity), radians(p.viewing_angle), rotation)


def degree(p: Values) -> LinePlot:
    series = _both_degrees(p, _orientation(p, 2 * lib.np.pi * (X - p.pole_phase)).inclination)
    return LinePlot(
        "Degree of polarisation",
        _PHASES,
        _DEGREES,
        series,
        notes=[LEFT_OUT],
        if_empty=_UNPOLARISED,
        points=65,
    )


def angle(p: Values) -> LinePlot:
    """An angle counts only up to half turns. Those are chosen so that the curve has no step."""
    turns = X - p.pole_phase
    seen = _orientation(p, 2 * lib.np.pi * turns)
    ends = evaluate(lib.np.degrees(_orientation(p, [1e-9, math.pi - 1e-9]).axis_angle))
    first, half_way = (90 * round(end / 90) for end in ends)
    trend = first + 2 * (half_way - first) * turns
    swing = trend + lib.np.mod(lib.np.degrees(seen.axis_angle) - trend + 90, 180) - 90
    values = p.spin_angle + (90 * (p.mode == "X") + 180 * (first == -180)) + swing
    # Seen along its axis, the star has no angle.
    y = lib.np.where(lib.np.sin(seen.inclination) > 1e-12, values, math.nan)
    series = [Series("Angle of the electric field", y, style_of(p, True), is_main=True)]
    reason = "A pole faces us all the time, so the light is unpolarised."
    return LinePlot("Angle on the sky", _PHASES, Axis(POSITION_ANGLE), series, if_empty=reason)
