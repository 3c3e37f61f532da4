"""Where lines and thresholds lie along x, whichever quantity runs there.

Each function takes the values with `X` in place of one parameter, and the range of x.
"""

from functools import partial
from typing import Any

from dashboard.model import Expr, Landmark, Values, X, evaluate, lib, radians
from dashboard.views.shared.controls import lepton
from dashboard.views.shared.ranges import Span, spacing_over
from physics import SPINS, grids


def zeros(gap: Any, span: Span) -> list[tuple[float, float]]:
    """Each x in the range at which an expression vanishes, with the slope there."""
    return grids.crossings(partial(evaluate, gap), *span, **spacing_over(span))


def line_energy(p: Values, n: int) -> Expr:
    """The photon energy that lifts the page's lepton to level n."""
    return lib.absorption.line_energy(p.b, lepton(p), radians(p.theta), n)


def line_width(p: Values, n: int, spin: int) -> Expr:
    return lib.absorption.line_width(p.b, lepton(p), radians(p.theta), n, spin_final=spin)


def _line_places(p: Values, n: int, span: Span) -> list[tuple[float, float]]:
    if p.omega is not X:
        return zeros(line_energy(p, n) - p.omega, span)
    energy = float(evaluate(line_energy(p, n)))  # along ω there is nothing to search for
    return [(energy, -1.0)] if span[0] <= energy <= span[1] else []


def cyclotron_lines(p: Values, count: int, span: Span) -> list[Landmark]:
    """The lines of the first `count` levels above the lepton's, each as narrow as its narrower spin state."""
    found: list[Landmark] = []
    for n in range(p.n + 1, p.n + count + 1):
        for x, slope in _line_places(p, n, span):
            width = min(evaluate([line_width(p, n, spin) for spin in SPINS], x))
            label = str(n) if found else f"n = {n}"
            found.append(Landmark(x, label, "line", float(width / abs(slope)) if slope else 0.0))
    return found
