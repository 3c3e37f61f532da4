"""The total Compton cross section: for each final level, an integral over the final lepton's rapidity y.

The crossed line has u = E₀'² + k⊥² − (forward e^y + backward e^{−y}), so its poles are known in advance.
"""

import cmath
import math
from typing import NamedTuple

from physics.kernels import amplitude, quadrature
from physics.kernels.amplitude import Workspace
from physics.kernels.compton import (
    Incoming,
    crossed_gap,
    excess_over,
    incoming,
    squared_amplitudes,
    workspace_for,
)
from physics.kernels.jit import formula, kernel, routine
from physics.kernels.kinematics import add, dot, emit_at_rapidity, rapidity_span, square, subtract
from physics.kernels.lanes import Block, Lanes, expm1, lane, splat, transpose, where
from physics.kernels.propagator import NONE, ON_A_POLE, Line, Rules, external_width, narrowest_width
from physics.kernels.quadrature import Pole, Quadrature
from physics.kernels.rows import Array, load, row_sums, store


class Exit(NamedTuple):
    """One final level."""

    n: int
    span: float
    forward: float
    backward: float


@formula
def _exit(b: float, before: Incoming, n_final: int) -> Exit:
    span = rapidity_span(1 + 2 * n_final * b, lane(excess_over(b, before, n_final), 0))
    total, shrink = add(before.p, before.k), math.exp(-span)
    forward, backward = total.plus * before.k.minus, total.minus * before.k.plus
    return Exit(n_final, span, shrink * lane(forward, 0), shrink * lane(backward, 0))


@routine
def _integrand(work: Workspace, before: Incoming, after: Exit, pole: Pole, offset: Lanes) -> Block:
    k, p = emit_at_rapidity(add(before.p, before.k), after.span, pole.centre + offset)
    crossed = Line(subtract(before.p, k), before.n, crossed_gap(before, k))
    if pole.line:  # measured from the pole, u resolves a peak of any width
        growth = math.exp(pole.centre)
        change = after.forward * growth * expm1(offset) + after.backward / growth * expm1(-offset)
        crossed = Line(crossed.momentum, pole.n, pole.gap - change)
    return squared_amplitudes(work, before, after.n, k, p, crossed, splat(math.nan))[0]


@formula
def _root(forward: float, backward: float, value: complex, which: int) -> complex:
    """One of the two y at which forward e^y + backward e^{−y} = value."""
    half_sum = 0.5 * (value + cmath.sqrt(value * value - 4 * forward * backward))
    coefficient = forward if which else backward
    return (2 * which - 1) * (cmath.log(half_sum) - math.log(max(coefficient, 1e-300)))


@formula
def _added_widths(work: Workspace, before: Incoming, n_final: int) -> tuple[float, float]:
    """The least that the leptons add to the crossed line's width, and that an open pair channel does."""
    ladder = work.ladder
    final = min(external_width(ladder, n_final, 0), external_width(ladder, n_final, 1))
    pair_o, pair_x = lane(before.pair_o, 0), lane(before.pair_x, 0)
    return final + external_width(ladder, before.n, before.spin), min(pair_o, pair_x) if pair_x else pair_o


@routine
def _mark_poles(work: Workspace, q: Quadrature, before: Incoming, after: Exit) -> Lanes:
    """Hands the poles to the quadrature. Returns inf for each channel that diverges on an undamped one."""
    rules, k_perp_squared = work.ladder.rules, lane(square(before.k), 0)
    leptons, pair = _added_widths(work, before, after.n)
    divergent = splat(0.0)
    for n in range(min(rules.n_virtual_max + 1, len(work.ladder.table))):
        value = 2 * (after.n - n) * rules.b + k_perp_squared
        if value <= 0:
            break
        width = leptons + narrowest_width(work.ladder, n)
        width += pair if lane(before.pair_x, 0) or not width else 0.0
        for which in range(2):
            y = _root(after.forward, after.backward, complex(value, width), which)
            narrow = abs(y.imag) < 0.1
            gap = -2 * value * math.sin(0.5 * y.imag) ** 2 / math.cos(y.imag) if narrow else 0.0
            pole = Pole(y.real, max(abs(y.imag), 1e-100), int(narrow), n, gap)
            if y.imag == 0 and abs(y.real) < after.span:
                divergent += row_sums(_integrand(work, before, after, pole, splat(0.0)))
            else:
                quadrature.add_pole(q, pole)
        if value * value < 4 * after.forward * after.backward:
            break  # u never reaches this level, and the higher ones are further still
    if rules.regulator != NONE:  # a width spoils gauge invariance, and the 1/ω' of ε' then shows
        total = add(before.p, before.k)
        plus, minus = lane(total.plus, 0), lane(total.minus, 0)
        for which in range(2):
            y = _root(plus, minus, complex((plus + minus) * math.exp(after.span), 0.0), which)
            quadrature.add_pole(q, Pole(y.real, 1e-12 * after.span, 0, 0, 0.0))
    return where(divergent > ON_A_POLE, math.inf, 0.0)


@routine
def _integrate(
    work: Workspace, q: Quadrature, before: Incoming, after: Exit, ignored: Lanes
) -> tuple[Lanes, Lanes]:
    rules = work.ladder.rules
    quadrature.begin(q, -after.span, after.span)
    divergent = _mark_poles(work, q, before, after)
    # The Laguerre functions have structure on the scale of 1 in β', which rises to this and falls again.
    largest_beta = math.sqrt((1 + 2 * after.n * rules.b) / (2 * rules.b)) * math.expm1(after.span)
    quadrature.lay_panels(q, 2 * after.span * 4 / largest_beta)
    while quadrature.advance(q, 0.5 * rules.rtol, ignored + divergent):
        for half in range(2):
            offset, jacobian = quadrature.nodes(q, half)
            values = _integrand(work, before, after, quadrature.pole_of(q), offset)
            store(q.samples, half, transpose(jacobian * values))
        quadrature.close_panel(q)
    value, error = quadrature.totals(q)
    weight = 3 / (16 * dot(before.p, before.k))
    return weight * value + divergent, weight * error


@kernel
def cross_sections(
    ignored: Array,
    state: tuple[int, int, int, int],
    rules: Rules,
    widths: Array,
    points: Array,
    out: Array,
    errors: Array,
) -> int:
    """σ, laid out as in `compton.differential`. The tolerance is not enforced on `ignored` channels."""
    n, spin, first, stop = state
    work = workspace_for(rules, widths, n, points, 1e-2 * rules.rtol)
    q = quadrature.make_quadrature(2 * len(work.ladder.table))
    for i in range(len(points)):
        before = incoming(rules.b, n, spin, points[i : i + 1], 0)
        for n_final in range(first, stop):
            if lane(excess_over(rules.b, before, n_final), 0) == 0:
                break
            value, error = _integrate(work, q, before, _exit(rules.b, before, n_final), load(ignored, 0))
            row = min(n_final - first, out.shape[1] - 1)
            store(out[i], row, load(out[i], row) + value)
            store(errors[i], row, load(errors[i], row) + error)
    return amplitude.highest_damped_level(work)
