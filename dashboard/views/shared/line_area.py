"""The area of a line above the continuum, from a window that holds nothing else."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from dashboard.model import Expr, Values, X, computed, evaluate, lib
from dashboard.views.shared.thresholds import pair_thresholds, transverse_momentum

Curve = Callable[[Expr], Expr]

_FEWEST_WIDTHS = 2.0
"""In a narrower window, the wings cannot be told from the continuum."""
_AGREEMENT = 5e-3
"""An area counts only if a window a third narrower gives the same, to this share."""


@cache
def _gauss_rule() -> Expr:
    return computed(lib.np.polynomial.legendre.leggauss(64))


def _wing_rule() -> tuple[np.ndarray, np.ndarray]:
    """Nodes and weights that fit a continuum (1, d²) and wings (1/d², 1/d⁴) in the window |d| < 1.

    They take the first away from the window's integral, and add the second's tails beyond it.
    """
    nodes, powers = np.array([0.5, 0.65, 0.82, 1.0]), np.array([0, 2, -2, -4])
    weights = np.linalg.solve(nodes ** powers[:, None], -1 / (powers + 1))
    return np.r_[-nodes, nodes], np.r_[weights, weights]


def clear_reach(p: Values, centre: float, reach: float) -> float:
    """At most `reach`, and half way to the nearest pair threshold, where the continuum has a step."""
    k_perp = transverse_momentum(p.but(omega=centre + X))
    sides = [pair_thresholds(p.b, k_perp, span) for span in ((-2 * reach, 0), (0, 2 * reach))]
    return min([reach, *(abs(mark.x) / 2 for side in sides for mark in side)])


def _area(curve: Curve, centre: float, reach: float, scale: float) -> Expr:
    # Gauss's rule in t, where the distance is scale × sinh t: the nodes crowd into the core, however narrow.
    end = float(np.arcsinh(reach / scale))
    gauss, (far, far_weights) = _gauss_rule(), _wing_rule()
    nodes, weights = scale * lib.np.sinh(end * gauss[0]), end * scale * lib.np.cosh(end * gauss[0]) * gauss[1]
    values = curve(centre + lib.np.append(nodes, reach * far))
    return computed(lib.np.dot(lib.np.append(weights, reach * far_weights), values))


def line_areas(curves: Sequence[Curve], centre: float, widths: Sequence[float], reach: float) -> list[Expr]:
    """The area under each curve, or none if no window within `reach` is clean enough.

    `widths` are those of the line's spin states, narrowest first. An excited lepton that radiates first has
    lines of its own nearby, so a window that fails is tried again much narrower.
    """
    scale, least = max(widths[0], widths[-1] / 1e3) / 10, _FEWEST_WIDTHS * widths[-1]
    for window in (reach, 1.5 * least):
        if least <= window <= reach:
            area, check = (_area(curves[0], centre, each, scale) for each in (window, window / 1.5))
            if abs(evaluate(check / area) - 1) < _AGREEMENT:
                return [area, *(_area(curve, centre, window, scale) for curve in curves[1:])]
    return []
