"""What is lost if the sum over virtual levels is cut short."""

import math
from typing import Any

import numpy as np

from dashboard.model import (
    Axis,
    Expr,
    LinePlot,
    MapPlot,
    Series,
    Values,
    X,
    Y,
    computed,
    evaluate,
    lib,
    radians,
    styles,
)
from dashboard.model.quantities import ENERGY, LEVEL, NUMBER
from dashboard.views.compton.totals import open_levels
from dashboard.views.shared.controls import accuracy, lepton
from dashboard.views.shared.ellipse import elliptical_photon, is_elliptical
from dashboard.views.shared.marker import holding_marker
from dashboard.views.shared.scattering import last_energy
from physics import collect_notes

HIGHEST_VIRTUAL = LEVEL.called("highest virtual level", "nmax", r"n_\mathrm{max}")
ERROR = NUMBER.called("relative error", "relative error", r"\mathrm{relative\;error}")
CUT = styles.Style("grey", width=7.5, alpha=0.35)

_FINEST = 1e-8  # the least error of a cut that is drawn, and the tolerance that resolves it
_PAST_OPEN = 7  # levels: so many past the last open one, the error is about `_FINEST`
_MOST_CUTS = 20
_MAP_RTOL, _MAP_ERRORS = (
    1e-3,
    (1e-3, 10.0),
)  # so that 100% is not the brightest colour, on which white would be lost
_ON_MAP = styles.Style("white", width=2.2)


def at_energy(p: Values) -> str:
    return f"at ω = {p.show(ENERGY, p.omega, 3)}"


def check_finite(total: float) -> None:
    if not total < math.inf:
        raise ValueError("Without a width the cross section is infinite here. Choose another regulator.")


def cut_sum(p: Values, highest: int | None, **changes: Any) -> Expr:
    cut = {} if highest is None else {"n_virtual_max": highest}
    return lib.compton.cross_section(
        p.b, lepton(p), elliptical_photon(p, p.mode), **accuracy(p, **changes), **cut
    )


def convergence(p: Values) -> LinePlot:
    last = max(open_levels(p) + _PAST_OPEN, p.n_virtual_max)
    levels = sorted({*range(0, last, math.ceil(last / _MOST_CUTS)), last, p.n_virtual_max})
    whole = computed(cut_sum(p, None, rtol=_FINEST))
    check_finite(evaluate(whole))
    with collect_notes():  # each would warn of the very error that is drawn
        cuts = computed(lib.np.array([cut_sum(p, n, rtol=_FINEST) for n in levels]))
    error = cuts / whole - 1

    def where(label: str, is_so: Expr, size: Any, style: styles.Style, is_main: bool = False) -> Series:
        y = lib.np.where(is_so, size, np.nan)
        return Series(label, y, style, mark="line+points", at=levels, optional=True, is_main=is_main)

    return LinePlot(
        f"Error of the cut sum {at_energy(p)}",
        Axis(HIGHEST_VIRTUAL, (0, last), whole=True, picks="n_virtual_max"),
        Axis(ERROR, log=True),
        [
            where("too low", error < -_FINEST, -error, styles.Style("indigo", width=2.2), is_main=True),
            where("too high", error > _FINEST, error, styles.Style("wine", width=2.2)),
            where("upper bound", lib.np.abs(error) <= _FINEST, _FINEST, styles.REFERENCE),
        ],
    )


def lowest_level(p: Values) -> MapPlot:
    """For a lepton at rest on level 0, which is what the approximation is meant for."""
    at_rest = p.but(n=0, pz=0)
    q, root_b = at_rest.but(omega=Y, theta=X), math.sqrt(p.b)
    top = min(2 * root_b, float(evaluate(last_energy(at_rest.but(theta=90)))))
    notes = ["The map is for a lepton at rest on n = 0."] * (p.read_as("n", bool) or p.read_as("pz", bool))
    notes += ["The approximation has no X mode, so it is 100% off."] * (
        p.mode == "X" and not is_elliptical(p)
    )
    notes += ["The paper's bound lies above the map. Raise “Lines shown” to reach it."] * (top < root_b)
    approximation = cut_sum(q, 0, rtol=_MAP_RTOL, n_final=0)
    return MapPlot(
        "Error of the lowest-level approximation",
        holding_marker(p, p.axis("theta", (0, 90)))[0],
        p.axis("omega", (min(p.b, 1) / 100, top)),
        Axis(ERROR, _MAP_ERRORS, log=True),
        lib.np.abs(approximation / cut_sum(q, None, rtol=_MAP_RTOL) - 1),
        series=[
            Series("k⊥ = √b", lib.np.sqrt(p.b) / lib.np.sin(radians(X)), _ON_MAP),
            Series(
                "ω = 0.1 b tanθ",
                0.1 * p.b * lib.np.abs(lib.np.tan(radians(X))),
                _ON_MAP.but(dash="dashed", width=1.4),
            ),
        ],
        notes=notes,
        cells=(54, 36),
    )
