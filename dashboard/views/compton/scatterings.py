"""Single scatterings, drawn at random."""

from dashboard.model import Expr, LinePlot, Values, X, lib, radians
from dashboard.model.quantities import ENERGY, FINAL_LEVEL
from dashboard.views.compton.totals import final_angles, open_levels, peaks_of
from dashboard.views.shared import events
from dashboard.views.shared.controls import lepton, photon
from dashboard.views.shared.ellipse import is_elliptical

_RTOL = 1e-4


def why_no_scatterings(p: Values) -> str:
    if p.n > 0:
        return "Events need a lepton on n = 0: an excited one can radiate first. Choose that level."
    # Unpolarised light is the same at every ellipticity.
    if p.mode and is_elliptical(p):
        return "Events need a linear mode or unpolarised light. Set χ to 0° to draw them."
    return ""


def _scatterings(p: Values) -> tuple[Expr, tuple]:
    """The events, and the arguments of their cross section."""
    events.refuse(why_no_scatterings(p))
    particles = lepton(p), photon(p, p.mode)
    return events.drawn(p, lib.events.scatter, *particles), (p.b, *particles)


def scattered_angles(p: Values) -> LinePlot:
    drawn, given = _scatterings(p)
    points, peaks = 181 if open_levels(p) < 100 else 61, peaks_of(p)
    per_cosine = lib.compton.differential_cross_section(*given, radians(X), rtol=_RTOL)
    return events.by_angle(
        p,
        f"{events.counted(p, 'scattering')} at ω = {p.show(ENERGY, p.omega, 3)}",
        final_angles(p),
        drawn.photon,
        per_cosine / lib.compton.cross_section(*given, rtol=_RTOL),
        landmarks=lambda low, high: [peak for peak in peaks if low < peak.x < high],
        points=points,
    )


def scattered_levels(p: Values) -> LinePlot:
    drawn, given = _scatterings(p)
    highest, channels = open_levels(p), lib.compton.channels(*given, rtol=_RTOL)
    rates = lib.np.array([channels.select(n_final=n, mode=p.mode) for n in range(highest + 1)])
    title = f"The lepton's level, N = {p.count:,}"
    return events.by_level(p, title, FINAL_LEVEL, highest, drawn.lepton.n, rates, log=highest > 1)
