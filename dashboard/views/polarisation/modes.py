"""The normal modes of a cold plasma, through the vacuum resonance."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    Limit,
    LinePlot,
    Series,
    Values,
    X,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import ANGLE, CROSS_SECTION, DENSITY, ENERGY, PROBABILITY, REFRACTIVITY
from dashboard.views.shared.controls import photon
from dashboard.views.shared.marker import marked
from dashboard.views.shared.published import published
from physics import MODES, collect_notes, grids, units

ELLIPTICITY = ANGLE.called("ellipticity", "χ", r"\chi")

_CLOSE, _WIDE = 8.0, math.log(10)  # to either side: in half widths of the resonance, and in ln x
_NARROWEST = 1e-5  # half width, in ln x: across the field, or among pairs alone, it has none
_GAP = 1e-3  # in half widths: the curves are broken there, where the modes swap their names
_LINE_WIDTH = 1e-3  # as a share of its energy: an undamped line has none, but the grid needs one
_MOST_HARMONICS = 20
_BOUNDS = {"density": (1e-25, 1e45), "omega": (1e-25, 1e3)}  # the resonance may lie beyond the controls' own
_FIXED = 1e30  # the mass of ions that do not move
_UNMIXED = "Across the field, or among pairs alone, the modes are linear and do not mix."
_STYLES = {
    "O": styles.MODE["O"].but(width=3.4),
    "X": styles.MODE["X"],
}  # their ellipticities all but coincide
_WITHOUT_RESONANCE = {
    "density": "There is no vacuum resonance at this energy: it needs one below the electrons’ cyclotron "
    "line, and not just above the ions’.",
    "omega": "There is no vacuum resonance at this density: it would lie too near a cyclotron line, or above "
    "the electrons’.",
}


class _Resonance(NamedTuple):
    x: float
    half_width: float  # in ln x


def _ions(p: Values) -> dict[str, Any]:
    return {"positrons": p.positrons, "ion_mass": p.ion_mass}


def _cold(p: Values) -> Expr:
    return lib.Cold(p.density, **_ions(p))


def _wave(p: Values, mode: str, **options: bool) -> Expr:
    return lib.polarisation.normal_mode(p.b, _cold(p), photon(p, mode), **options)


def _resonant_density(p: Values) -> Expr:
    return lib.polarisation.resonance_density(p.b, p.omega, **_ions(p))


def _along_x(p: Values) -> Values:
    """With `X` in place of the density, or in place of the energy at the density that is chosen."""
    if p.x == "omega" and p.tuned:
        with collect_notes():
            if evaluate(_resonant_density(p)) < math.inf:
                return p.but(omega=X, density=_resonant_density(p))
    return p.along(p.x)


def _resonance(p: Values) -> _Resonance | None:
    """Its width is that of the plasma's own ellipse, tan 2χ."""
    q = _along_x(p)
    where = _resonant_density(p) if p.x == "density" else lib.polarisation.resonance_energy(p.b, _cold(q))
    with collect_notes():
        if math.isinf(x := evaluate(where)):
            return None
        width = abs(math.tan(2 * evaluate(_wave(q, "O", vacuum=False).ellipticity, x)))
    return _Resonance(x, min(max(width / (2 if p.x == "omega" else 1), _NARROWEST), 1.0))


def _cyclotron_lines(p: Values) -> list[Landmark]:
    masses = {"electrons’ line": 1.0} | ({"ions’ line": units.PROTON_MASS * p.ion_mass} if p.ion_mass else {})
    return [Landmark(p.b / mass, name, "line", _LINE_WIDTH * p.b / mass) for name, mass in masses.items()]


def _plot(p: Values, title: str, y: Axis, values: dict[str, Expr], *, is_close: bool) -> LinePlot:
    """Of `values` by mode, on an x axis that is centred on the resonance."""
    x, resonance = replace(p.axis(p.x), picks=None), _resonance(p)
    marks, notes = _cyclotron_lines(p) if p.x == "omega" else [], [_WITHOUT_RESONANCE[p.x]]
    if resonance:
        (centre, width), notes = resonance, []
        reach = min(_CLOSE * width, _WIDE) if is_close else _WIDE
        span = centre * math.exp(-reach), centre * math.exp(reach)
        x = Axis(x.quantity, span, log=reach > 0.7, bounds=_BOUNDS[p.x])
        marks.append(Landmark(centre, "vacuum resonance", "line", 2 * width * centre))
        marks += [Landmark(centre, kind="threshold"), Landmark(centre, kind="closing")]  # for its cusp
        if is_close:
            is_apart = lib.np.abs(X / centre - 1) > _GAP * width
            values = {mode: lib.np.where(is_apart, each, math.nan) for mode, each in values.items()}

    def landmarks(low: float, high: float) -> list[Landmark]:
        return sorted((mark for mark in marks if low < mark.x < high), key=lambda mark: mark.x)

    series = [Series(f"{mode} mode", each, _STYLES[mode]) for mode, each in values.items()]
    return LinePlot(title, x, y, series, landmarks=landmarks, notes=notes)


def indices(p: Values) -> LinePlot:
    values = {mode: _wave(_along_x(p), mode).refractivity for mode in MODES}
    title = "Refractive index"
    if p.x == "omega":
        with collect_notes():
            title += f", at {DENSITY.equation(evaluate(_along_x(p).density), p.units, 3)}"
    plot = _plot(p, title, Axis(REFRACTIVITY), values, is_close=p.reach == "close")
    assert plot.x.span
    # The pole at a cyclotron line would leave the rest of the curves no room.
    with collect_notes():
        probes = np.ravel(evaluate(list(values.values()), grids.plain(*plot.x.span, 60, log=plot.x.log)))
    low, high = np.quantile(probes[np.isfinite(probes)], [0.03, 0.97])
    margin = 0.25 * (high - low)
    return replace(plot, y=Axis(REFRACTIVITY, (low - margin, high + margin))) if margin else plot


def shape(p: Values) -> LinePlot:
    values = {mode: lib.np.degrees(_wave(_along_x(p), mode).ellipticity) for mode in MODES}
    plot = _plot(p, "Shape of the modes", Axis(ELLIPTICITY, (-50, 62)), values, is_close=p.reach == "close")
    return replace(plot, if_empty=_UNMIXED)


def scattering(p: Values) -> LinePlot:
    q = _along_x(p)
    values = {
        mode: lib.polarisation.scattering_cross_section(q.b, _cold(q), photon(q, mode), rtol=1e-4)
        for mode in MODES
    }
    reason = f"the energy is over {_MOST_HARMONICS} times the cyclotron line’s. Lower it, or raise the field."
    limit = Limit(q.omega + 0 * X < _MOST_HARMONICS * p.b, reason, for_speed=True)
    return replace(_plot(p, "Scattering", Axis(CROSS_SECTION, log=True), values, is_close=False), limit=limit)


@marked
def conversion(p: Values) -> LinePlot:
    q = p.along("omega")
    ours = lib.polarisation.conversion_probability(p.b, photon(q), p.scale_height, **_ions(p))
    mass = p.ion_mass or _FIXED
    return LinePlot(
        "Conversion on the way up through an atmosphere",
        Axis(ENERGY, (1e-4, 0.1), log=True, bounds=(1e-15, 1), picks="omega"),
        Axis(PROBABILITY, (0, 1.05)),
        [Series("O leaves as X, or X as O", ours, is_main=True)],
        overlays=[
            published(
                "adiabatic_conversion", p.b, X, radians(p.theta), p.scale_height, mass, shown=not p.positrons
            )
        ],
        notes=[
            "This swaps the modes that leave a star only if the resonance lies above both photospheres. In a "
            "magnetar it seldom does."
        ],
        if_empty=_UNMIXED,
    )
