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


def is_along_field(p: Values) -> bool:
    """Such a photon has the first line alone: at the energies of the others, a final level merely opens."""
    return p.theta is not X and p.theta in (0, 180)


def line_energy(p: Values, n: int) -> Expr:
    """The photon energy that lifts the page's lepton to level n."""
    return lib.absorption.line_energy(p.b, lepton(p), radians(p.theta), n)


def line_width(p: Values, n: int, spin: int) -> Expr:
    return lib.absorption.line_width(p.b, lepton(p), radians(p.theta), n, spin_final=spin)


def _lines_along_energy(p: Values, count: int, span: Span) -> list[tuple[int, float, float]]:
    """There is nothing to search for, and one call lists them."""
    top = min(span[1], float(evaluate(line_energy(p, p.n + count)))) * (1 + 1e-12)
    lines = evaluate(lib.absorption.lines(p.b, lepton(p), radians(p.theta), top)) if top > 0 else []
    return [
        (one.n, one.omega, min(one.width, other.width))
        for one, other in zip(lines[::2], lines[1::2], strict=True)
        if span[0] <= one.omega <= span[1]
    ]


def _lines_by_search(p: Values, count: int, span: Span) -> list[tuple[int, float, float]]:
    return [
        (n, x, min(evaluate([line_width(p, n, spin) for spin in SPINS], x)) / abs(slope) if slope else 0.0)
        for n in range(p.n + 1, p.n + count + 1)
        for x, slope in zeros(line_energy(p, n) - p.omega, span)
    ]


def cyclotron_lines(p: Values, count: int, span: Span) -> list[Landmark]:
    """The lines of the first `count` levels above the lepton's, each as narrow as its narrower spin state."""
    count = 1 if is_along_field(p) else count
    found = (_lines_along_energy if p.omega is X else _lines_by_search)(p, count, span)
    return [
        Landmark(x, str(n) if index else f"n = {n}", "line", float(width))
        for index, (n, x, width) in enumerate(found)
    ]
