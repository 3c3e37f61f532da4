"""The overlap of two levels under a photon's kick, and the harmonics that come of it."""

import math

from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    LinePlot,
    Series,
    Values,
    X,
    each,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import FINAL_LEVEL, NUMBER, pretty
from dashboard.views.shared.landmarks import is_along_field
from dashboard.views.shared.thresholds import transverse_momentum

KICK = NUMBER.called("kick across the field", "k⊥²/2b", r"x = k_\perp^2/2b")
OVERLAP = NUMBER.called("squared overlap", "I²", r"I^2_{n,n'}")
RELATIVE = NUMBER.called("against the first line", "strength", r"\mathrm{strength}")

_CURVES, _HARMONICS, _FEWEST_BARS = 5, 6, 8
_SPREAD = 3  # in √level: the tail beyond the classical range
_MOST_BARS = 400


def _kick(p: Values) -> Expr:
    return transverse_momentum(p) ** 2 / (2 * p.b)


def overlap(p: Values) -> LinePlot:
    first, own = max(p.n - 1, 0), evaluate(_kick(p))
    series = [
        Series(
            f"n′ = {final}",
            lib.landau.overlap(p.n, final, X),
            styles.TOTAL if final == p.n else styles.nth(final - first),
        )
        for final in range(first, first + _CURVES)
    ]
    # Whole decades, which hold the photon as far as that leaves the curves room.
    quiet = 0.05 / (2 * p.n + 1)  # up to here 95% stays on its level
    least = 10.0 ** math.floor(math.log10(max(min(quiet, own / 1.5 or quiet), 1e-6)))
    most = 10.0 ** math.ceil(math.log10(min(max(1.5 * own, 10), 1e4)))
    marks = [Landmark(own, "this photon"), Landmark(0.5, "k⊥ = √b", "line")]
    return LinePlot(
        f"From level {p.n} to level n′",
        Axis(KICK, (least, most), log=True, bounds=(1e-12, 1e6)),
        Axis(OVERLAP),
        series,
        landmarks=lambda low, high: [mark for mark in marks if low < mark.x < high],
        notes=[f"This photon’s kick, {pretty(own, 2)}, lies beyond the plot."] * (not least < own < most),
        points=240 + 30 * p.n,
    )


def final_levels(p: Values) -> LinePlot:
    own = evaluate(_kick(p))
    near, far = abs(math.sqrt(p.n) - math.sqrt(own)), math.sqrt(p.n) + math.sqrt(own)
    tail = _SPREAD * min(math.sqrt(own), 0.6)
    low = int(max(near - tail, 0) ** 2)
    high = max(math.ceil((far + tail) ** 2), low + _FEWEST_BARS)
    if high - low > _MOST_BARS:
        raise ValueError(
            f"This kick spreads the state over {high - low:,} levels. "
            "Choose a lower energy or a stronger field."
        )
    at = lib.np.arange(low, high + 1)
    shares = each(lib.landau.overlap(p.n, X, _kick(p)))
    return LinePlot(
        f"This photon: x = {pretty(own, 3)}",
        Axis(FINAL_LEVEL, whole=True),
        Axis(OVERLAP),
        [Series("Overlap", shares, styles.Style("indigo"), mark="bars", at=at)],
    )


def harmonics(p: Values) -> LinePlot:
    """A line's own energy sets its kick, so this plot does not follow ω."""
    state = p.b, lib.Electron(p.n), radians(p.theta)
    areas = lib.absorption.line_strength(*state, X), lib.absorption.line_strength(*state, p.n + 1)
    kick = _kick(p.but(omega=lib.absorption.line_energy(*state, X)))
    at = lib.np.arange(p.n + 1, p.n + _HARMONICS + 1)
    series = [
        Series("line’s area over the first’s", each(areas[0] / areas[1]), mark="line+points", at=at),
        Series(
            "overlap with n′ − 1",
            each(lib.landau.overlap(p.n, X - 1, kick)),
            styles.Style("indigo", "dashed"),
            mark="line+points",
            at=at,
        ),
    ]
    return LinePlot(
        "The harmonics follow it",
        Axis(FINAL_LEVEL, whole=True),
        Axis(RELATIVE, log=True, decades=30),
        series,
        notes=["Along the field there is no kick, and so only the first line."] * is_along_field(p),
    )
