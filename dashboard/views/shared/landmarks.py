"""Where lines and thresholds lie along x, whichever quantity runs there.

Each function takes the values with `X` in place of one parameter, and the range of x.
"""

from dataclasses import replace
from functools import partial
from typing import Any

from dashboard.model import Expr, Landmark, Values, X, computed, evaluate, lib, radians
from dashboard.model.expressions import function_of_x
from dashboard.views.shared.controls import lepton
from dashboard.views.shared.ranges import Span, spacing_over
from physics import SPINS, grids


def zeros(gap: Any, span: Span) -> list[tuple[float, float]]:
    """Each x in the range at which an expression vanishes, with the slope there."""
    return grids.crossings(partial(evaluate, gap), *span, **spacing_over(span))


def lines_where(detuning: Any, width: Any, span: Span, **described: str) -> list[Landmark]:
    """A line wherever the `detuning` vanishes. Its `width` is in the same unit."""
    search = computed(
        lib.kinematics.lines_along(function_of_x(detuning), function_of_x(width), *span, **spacing_over(span))
    )
    return [
        Landmark(x, kind="line", width=wide, listed_by=search, **described) for x, wide in evaluate(search)
    ]


def numbered(lines: list[Landmark], first: str) -> list[Landmark]:
    """The `first` words go before the number of the first line alone."""
    return [replace(line, label=f"{first} {line.label}") for line in lines[:1]] + lines[1:]


def is_along_field(p: Values) -> bool:
    """Such a photon has the first line alone: at the energies of the others, a final level merely opens."""
    return p.theta is not X and p.theta in (0, 180)


def line_energy(p: Values, n: int) -> Expr:
    """The photon energy that lifts the page's lepton to level n."""
    return lib.absorption.line_energy(p.b, lepton(p), radians(p.theta), n)


def line_width(p: Values, n: int, spin: int) -> Expr:
    return lib.absorption.line_width(p.b, lepton(p), radians(p.theta), n, spin_final=spin)


def _lines_along_energy(p: Values, count: int, span: Span) -> list[Landmark]:
    """There is nothing to search for, and one call lists them."""
    top = min(span[1], float(evaluate(line_energy(p, p.n + count + 1))) * (1 - 1e-9))
    listed = computed(lib.absorption.lines(p.b, lepton(p), radians(p.theta), top))
    lines = evaluate(listed)
    return [
        Landmark(one.omega, str(one.n), "line", min(one.width, other.width), listed_by=listed)
        for one, other in zip(lines[::2], lines[1::2], strict=True)
        if span[0] <= one.omega
    ]


def _lines_by_search(p: Values, count: int, span: Span) -> list[Landmark]:
    return [
        line
        for n in range(p.n + 1, p.n + count + 1)
        for line in lines_where(
            line_energy(p, n) - p.omega,
            lib.np.minimum(*(line_width(p, n, spin) for spin in SPINS)),
            span,
            label=str(n),
        )
    ]


def cyclotron_lines(p: Values, count: int, span: Span) -> list[Landmark]:
    """The lines of the first `count` levels above the lepton's, each as narrow as its narrower spin state."""
    if getattr(p, "ellipticity", None) is X:  # it moves no line
        return []
    count = 1 if is_along_field(p) else count
    return numbered((_lines_along_energy if p.omega is X else _lines_by_search)(p, count, span), "n =")
