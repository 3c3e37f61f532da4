"""The refractive index of the vacuum."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from dashboard.model import (
    Axis,
    Landmark,
    Limit,
    LinePlot,
    Overlay,
    Series,
    Values,
    X,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import ENERGY, FIELD, LENGTH, REFRACTIVITY
from dashboard.views.shared.controls import photon
from dashboard.views.shared.marker import marked
from dashboard.views.shared.published import published
from dashboard.views.shared.ranges import Span, field_axis
from dashboard.views.shared.thresholds import (
    energy_for,
    highest_level,
    mass_between,
    pair_thresholds,
    transverse_momentum,
)
from physics import MODES, collect_notes, grids

WAVE_PLATE = LENGTH.called("length of a half-wave plate", "L", "L")

_ALONG = "Along the field the vacuum does not refract."
_SMOOTH = 0.08
"""Below this b ω sinθ, pairs are too rare to leave a mark on the index."""


def _modes(p: Values) -> list[Series]:
    both = lib.vacuum.refractivity_channels(p.b, photon(p))
    return [Series(f"{mode} mode", both.select(mode=mode), styles.MODE[mode]) for mode in MODES]


def _laws(p: Values, *, shown: bool) -> list[Overlay]:
    arguments = p.b, p.omega, radians(p.theta)
    return [
        published("weak_field_refractivity", *arguments, modes=MODES, shown=shown),
        published("strong_field_refractivity", *arguments, modes=MODES),
    ]


def _x_axis(p: Values, limit: Limit) -> Axis:
    if p.x == "b":
        return field_axis(p, limit)
    if p.x == "theta":
        return p.axis("theta")
    last = min(energy_for(p, max(mass_between(p.b, p.levels), 2.6)), 1e4)
    return p.axis("omega", (last / 500, last), log=False)


def _y_axis(series: list[Series], x: Axis, limit: Limit) -> Axis:
    """The poles would leave the rest of the curves no room."""
    assert x.span
    probes = grids.plain(*x.span, 80, **x.spacing)
    probes = probes[np.broadcast_to(evaluate(limit.allowed, probes), probes.shape)]
    with collect_notes():
        values = np.ravel(evaluate([each.y for each in series], probes))
    if not values.any():
        return Axis(REFRACTIVITY)
    if x.log and values.min() > 0:
        return Axis(REFRACTIVITY, log=True, decades=14)
    low, high = np.quantile(values, [0.03, 0.93])
    return Axis(REFRACTIVITY, (min(1.8 * low, 0), 1.6 * max(high, -low)))


def _poles(p: Values, span: Span) -> list[Landmark]:
    """The index diverges on the closed side of a threshold."""
    marks = pair_thresholds(p.b, transverse_momentum(p), span)
    felt = evaluate(p.b * transverse_momentum(p) + 0 * X, np.array([mark.x for mark in marks])) > _SMOOTH
    return [
        replace(mark, kind="closing" if mark.kind == "threshold" else "threshold")
        for mark, is_felt in zip(marks, felt, strict=True)
        if is_felt or mark.label
    ]


def _affordable(p: Values, levels: int) -> Limit:
    k = transverse_momentum(p)
    reason = f"levels above n = {levels} would be open. Raise “Levels shown” to go on."
    return Limit(
        (highest_level(p.b, k) < levels + 1) | (p.b * k < _SMOOTH) | (k < 2.61), reason, for_speed=True
    )


@marked
def index(p: Values) -> LinePlot:
    q = p.along(p.x)
    limit, series = _affordable(q, p.levels), _modes(q)
    x = _x_axis(p, limit)
    return LinePlot(
        "Refractive index of the vacuum",
        x,
        _y_axis(series, x, limit),
        series,
        landmarks=lambda *span: _poles(q, span),
        limit=limit,
        overlays=_laws(q, shown=p.x == "b" or p.b < 1),
        if_empty=_ALONG,
        points=300,
    )


@marked
def soft_index(p: Values) -> LinePlot:
    q = p.but(b=X, omega=1e-6)
    x = Axis(FIELD, (1e-2, 200), log=True, bounds=(1e-4, 1e3), picks="b")
    y = Axis(REFRACTIVITY, log=True)
    return LinePlot(
        "Soft photons", x, y, _modes(q), overlays=_laws(q, shown=True), if_empty=_ALONG, points=60
    )


@marked
def dephasing(p: Values) -> LinePlot:
    ordinary, extraordinary = (series.y for series in _modes(p.along("omega")))
    length: Any = lib.np.pi / (X * (ordinary - extraordinary))
    last = energy_for(p, 1.99)
    return LinePlot(
        "Half-wave plate",
        Axis(ENERGY, (1e-6, last), log=True, bounds=(1e-12, last), picks="omega"),
        Axis(WAVE_PLATE, log=True, keeps="least"),
        [Series("Path that puts O half a wave behind X", lib.np.where(ordinary > 0, length, math.nan))],
        if_empty=_ALONG,
        points=80,
    )
