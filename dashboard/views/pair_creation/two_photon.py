"""The plots of pair creation by two photons."""

import math
from dataclasses import replace
from typing import Any

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    Limit,
    LinePlot,
    Series,
    Values,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import CROSS_SECTION, ENERGY
from dashboard.views.shared.controls import accuracy, main_curve
from dashboard.views.shared.landmarks import zeros
from dashboard.views.shared.marker import marked
from dashboard.views.shared.published import published
from dashboard.views.shared.ranges import field_axis
from dashboard.views.shared.real_intermediates import UNRESOLVED
from dashboard.views.shared.thresholds import highest_level, mass_between, pair_thresholds, photon_thresholds
from physics import MODES

_MOST_WORK = 8000
"""About as many microseconds for one point."""
_MOST_TEETH = 80


def _energies(p: Values) -> tuple[Any, Any]:
    return p.omega_1, p.omega_1 if p.equal else p.omega_2


def _photons(p: Values) -> tuple[Expr, Expr]:
    first, second = _energies(p)
    return lib.Photon(first, radians(p.theta_1)), lib.Photon(second, radians(p.theta_2))


def _mass(p: Values) -> Expr:
    """Of the two photons together, which the levels of a pair must share."""
    return lib.kinematics.system(p.b, *_photons(p)).mass


def _largest_k_perp(p: Values) -> Expr:
    return lib.np.maximum(*map(lib.kinematics.transverse_momentum, _photons(p)))


def _is_quick(p: Values) -> Expr:
    return highest_level(p.b, _mass(p)) ** 2 * (0.2 + _largest_k_perp(p) / p.b**0.5) <= _MOST_WORK


def _has_real_pairs(q: Values, x: Axis, limit: Limit) -> bool:
    """Whether, somewhere along x, one photon can make a pair that absorbs the other."""
    probes = lib.np.linspace(*x.span or (), 181)
    return bool(evaluate(lib.np.any((_largest_k_perp(q) > 2) & limit.allowed), evaluate(probes)))


def _thresholds(p: Values, span: tuple[float, float]) -> list[Landmark]:
    angles = (p.theta_1, p.theta_2)
    # A photon along B carries one unit of angular momentum, so two of them part the levels by at most 2.
    is_axial = all(not isinstance(theta, Expr) and theta in (0, 180) for theta in angles)
    alone = [
        replace(mark, label="", name=mark.name and f"{mark.name} to photon {number} alone")
        for number, photon in enumerate(_photons(p), 1)
        for mark in photon_thresholds(p.b, lib.kinematics.transverse_momentum(photon), span, _MOST_TEETH // 8)
    ]
    return pair_thresholds(p.b, _mass(p), span, _MOST_TEETH + 1, apart=2 if is_axial else None) + alone


def _series(p: Values) -> list[Series]:
    first, second = _energies(p)
    channels = lib.pair_creation.two_photon_channels(
        p.b,
        lib.Photon(first, radians(p.theta_1)),
        lib.Photon(second, radians(p.theta_2), phi=radians(p.delta_phi)),
        by_level=False,
        **accuracy(p),
    )
    modes = {name: mode for name, mode in (("mode_1", p.mode_1), ("mode_2", p.mode_2)) if mode}
    parts = [
        Series(f"{a} + {b}", channels.select(mode_1=a, mode_2=b), _style(a, b), is_main=len(modes) == 2)
        for a in p.mode_1 or MODES
        for b in p.mode_2 or MODES
        if p.pair_split == "mode"
    ]
    label = f"{p.mode_1 or 'unpolarised'} + {p.mode_2 or 'unpolarised'}" if modes else "Unpolarised"
    return parts + [main_curve(None, channels.select(**modes), label if parts else "total")] * (
        len(parts) != 1
    )


def _why_none(p: Values) -> str:
    return (
        f"A pair needs {p.show(ENERGY, 2)} in the frame where the photons have no net momentum along "
        "the field. "
        "In a weak field it needs that in their centre of mass, as a free pair does."
    )


def _plot(title: str, q: Values, x: Axis, limit: Limit, points: int, *, for_scale: bool = False) -> LinePlot:
    first, second = _energies(q)
    free = published(
        "breit_wheeler",
        q.b,
        first,
        radians(q.theta_1),
        second,
        radians(q.theta_2),
        radians(q.delta_phi),
        shown=for_scale,
    )
    return LinePlot(
        title,
        x,
        Axis(CROSS_SECTION, log=True),
        _series(q),
        landmarks=lambda *span: _thresholds(q, span),
        most_landmarks=_MOST_TEETH,
        limit=limit,
        overlays=[free],
        notes=[UNRESOLVED] * _has_real_pairs(q, x, limit),
        if_empty=_why_none(q),
        points=points,
    )


def _energy_for(p: Values, mass: float) -> float:
    """The ω₁ at which the photons together have this mass: 0 if they always have more, and inf if never."""
    excess, span = _mass(p.along("omega_1")) - mass, p.axis("omega_1").bounds
    assert span
    found = zeros(excess, span)
    return found[0][0] if found else 0.0 if evaluate(excess, span[0]) > 0 else math.inf


def _energy_axis(p: Values) -> Axis:
    first, last = _energy_for(p, 2), _energy_for(p, mass_between(p.b, p.pair_levels))
    if not 1e-6 < last < 1e4:
        return p.axis("omega_1", (0.1, 10))
    if last > 4 * first:
        return p.axis("omega_1", (max(0.9 * first, last / 1e3), last))
    return p.axis("omega_1", (first - 0.06 * (last - first), last), log=False)


@marked
def two_photon(p: Values) -> LinePlot:
    q = p.along(p.pair_x)
    reason = (
        f"levels above n = {p.pair_levels} would be open, or the sum would take too long in so weak a field. "
        "“Levels shown” sets the first limit."
    )
    limit = Limit((highest_level(q.b, _mass(q)) < p.pair_levels + 1) & _is_quick(q), reason, for_speed=True)
    if p.pair_x == "omega_1":
        x = _energy_axis(p)
    else:
        x = field_axis(p, limit, 1e-3) if p.pair_x == "b" else p.axis(p.pair_x)
    return _plot("Two-photon pair creation", q, x, limit, 160, for_scale=True)


def _beside(p: Values, name: str, title: str, points: int) -> LinePlot:
    q = p.along(name)
    reason = "so many levels are open that it would take too long. Choose a lower energy."
    plot = _plot(title, q, p.axis(name), Limit(_is_quick(q), reason, for_speed=True), points)
    return replace(plot, if_empty="These photons make no pair. Raise their energy.")


@marked
def by_angle(p: Values) -> LinePlot:
    return _beside(p, "theta_2", f"At ω₁ = {p.show(ENERGY, p.omega_1, 3)}", 60)


def by_azimuth(p: Values) -> LinePlot:
    # The thresholds do not depend on Δφ, so the curves are smooth.
    return replace(_beside(p, "delta_phi", "Round B", 73), y=Axis(CROSS_SECTION))


def _style(first: str, second: str) -> styles.Style:
    """O + X is a pale band, since X + O often lies on it."""
    if first + second == "OX":
        return styles.MODE["O"].but(width=4.5, alpha=0.35)
    return styles.channel(first, second).but(width=1.3)
