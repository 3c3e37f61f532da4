"""The approach to the cross sections without a field."""

from dataclasses import replace

import numpy as np

from dashboard.model import Axis, Expr, LinePlot, Series, Values, X, each, evaluate, lib, styles
from dashboard.model.quantities import CROSS_SECTION, FIELD, NUMBER
from dashboard.views.collisions.levels import NAMES, by_level_and_spin, channels, reached, to_level
from dashboard.views.shared.marker import marked
from dashboard.views.shared.published import published

ACROSS = NUMBER.called("momentum across the field, squared", "p⊥²/p²", r"p_\perp^2/p^2")
PER_SHARE = CROSS_SECTION.called("differential cross section", "p² dσ/dp⊥²", r"p^2\,d\sigma/dp_\perp^2")
RATIO = NUMBER.called("with over without the field", "ratio", r"\sigma/\sigma_{b = 0}")

_MOST_LEVELS, _RTOL = 200, 1e-3
_FORMULAS = {"moller": "free_moller", "bhabha": "free_bhabha", "coulomb": "mott"}


def _points(p: Values, levels: Expr, values: Expr) -> Series:
    """From final levels of the electron, and their cross sections."""
    return Series(
        "In the field",
        values * p.pz**2 / (2 * p.b),
        styles.TOTAL.but(width=2.6),
        mark="points",
        at=2 * p.b * levels / p.pz**2,
    )


def _every_level(p: Values) -> Series:
    """But for level 0: it has no momentum across the field, and the formulas diverge there."""
    values = by_level_and_spin(channels(p, _RTOL)).sum(axis=1)
    return _points(p, lib.np.arange(1, values.size), values[1:])


def _some_levels(p: Values, most: int) -> Series:
    """From the middles of equal parts of the range, since the lowest levels have the most partners."""
    levels = np.unique(np.ceil(p.pz**2 // (2 * p.b) * (np.arange(most) + 0.5) / most).astype(int))
    values = lib.np.array([to_level(p, n, _RTOL) for n in levels.tolist()])
    return _points(p, lib.np.array(levels.tolist()), values)


def _why_no_points(p: Values) -> str:
    """What to change, if the levels are too few to draw or too many to compute."""
    if p.pz**2 <= 2 * p.b:
        strongest = FIELD.equation(p.pz**2 / 20, p.units, 2)
        return (
            "In this field the levels lie too far apart to trace the curve. Choose a weaker one, such as "
            f"{strongest}, or a higher momentum."
        )
    highest = float(evaluate(reached(p)))
    if highest > _MOST_LEVELS:
        weakest = FIELD.equation(1.06 * p.b * highest / _MOST_LEVELS, p.units, 2)
        return (
            f"{highest:,.0f} levels are open, and this plot takes {_MOST_LEVELS}. For their points choose "
            f"{weakest} or more, or a lower momentum."
        )
    return ""


def by_angle(p: Values) -> LinePlot:
    q = p.but(pz=p.free_pz, n=0)
    free = published(_FORMULAS[p.process], q.b, q.pz, X * q.pz**2, shown=True)
    scaled = [Series(one.label, one.y * q.pz**2, one.style.but(colour="vermilion")) for one in free.series]
    plot = LinePlot(
        f"{NAMES[p.process]} scattering, level by level",
        Axis(ACROSS, (0.002, 1.1), bounds=(1e-6, 10)),
        Axis(PER_SHARE, log=True, decades=4),
        [_every_level(q)],
        overlays=[replace(free, series=scaled)],
    )
    if why_not := _why_no_points(q):
        return replace(plot, series=scaled, overlays=[], notes=[why_not])
    return replace(plot, preview=lambda most: replace(plot, series=[_some_levels(q, most)]))


@marked
def approach(p: Values) -> LinePlot:
    square = p.free_pz**2  # the levels reach p⊥² = 2nb up to this
    return LinePlot(
        "At large angles",
        Axis(FIELD, (square / 70, square / 5), log=True, bounds=(square / 200, square), picks="b"),
        Axis(RATIO),
        [
            Series("In the field", each(lib.estimates.large_angle_ratio(X, p.free_pz, p.process))),
            Series("No field", 1, styles.REFERENCE),
        ],
        points=24,
    )
