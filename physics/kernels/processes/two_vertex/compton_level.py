"""Compton scattering to one final level: an integral over the final lepton's rapidity y.

The crossed line has u = E₀'² + k⊥² − (forward e^y + backward e^{−y}), so its poles are known in advance.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.lanes import any_lane, join, lane, splat, transpose, where
from physics.kernels.compiler.rows import load, row_sums, store
from physics.kernels.compiler.vectors import Block, Lanes
from physics.kernels.feynman.amplitude import Workspace
from physics.kernels.feynman.kinematics import (
    Momentum,
    add,
    emit_at_rapidity,
    energy,
    rapidity_span,
    square,
)
from physics.kernels.feynman.propagator import (
    LEAST_POLE_WIDTH,
    ON_A_POLE,
    VirtualLine,
    external_width,
    is_wanted,
    narrowest_width,
)
from physics.kernels.feynman.regulators import NONE
from physics.kernels.maths import quadrature
from physics.kernels.maths.elementary import expm1
from physics.kernels.maths.quadrature import Goal, Pole, Quadrature
from physics.kernels.processes.two_vertex.compton import (
    NEGLIGIBLE,
    Incoming,
    crossed_line,
    excess_over,
    squared_amplitudes,
    widest_beta,
)

_NARROW = 0.1  # in y: around a narrower pole, u is measured from the pole itself
_ON_THE_AXIS = 1e-7  # in y. At k⊥ = 2 the two roots meet, and rounding alone can move them so far off
_GAUGE_PEAK = 1e-12  # of the span: the width given to a zero of ω', which has none
_IS_EXTRAORDINARY = np.tile([0.0, 0.0, 1.0, 1.0], 2)  # the incoming photon, in each of the eight channels


class Sums(NamedTuple):
    """What `to_level` gives in place of the eight channels, if any are `counted`."""

    counted: Lanes
    with_interference: bool


class FinalLevel(NamedTuple):
    n: int
    span: float  # of y, on either side of 0
    root_s_over_mass: float  # e^span
    forward: float
    backward: float
    sums: Sums


@formula
def final_level(b: float, before: Incoming, n_final: int, sums: Sums) -> FinalLevel:
    mass_squared, excess = 1 + 2 * n_final * b, lane(excess_over(b, before, n_final), 0)
    total, ratio = add(before.p, before.k), math.sqrt(1 + excess / mass_squared)
    forward, backward = total.plus * before.k.minus, total.minus * before.k.plus
    return FinalLevel(
        n_final,
        rapidity_span(mass_squared, excess),
        ratio,
        lane(forward, 0) / ratio,
        lane(backward, 0) / ratio,
        sums,
    )


@formula
def outgoing(
    b: float, before: Incoming, after: FinalLevel, pole: Pole, offset: Lanes
) -> tuple[Momentum, Momentum, VirtualLine]:
    """The photon, the lepton and the crossed line at y = the pole's centre + `offset`."""
    k, p = emit_at_rapidity(
        add(before.p, before.k), splat(1 + 2 * after.n * b), after.span, pole.centre + offset
    )
    crossed = crossed_line(before, after.n, k, p)
    if pole.line:  # measured from the pole, u resolves a peak of any width
        growth = math.exp(pole.centre)
        change = after.forward * growth * expm1(offset) + after.backward / growth * expm1(-offset)
        crossed = VirtualLine(crossed.momentum, pole.n, pole.gap - change)
    return k, p, crossed


@formula
def _summed(channels: Block, counted: Lanes) -> Lanes:
    return row_sums(where(counted > 0, transpose(channels), 0.0))


@routine
def _integrand(work: Workspace, before: Incoming, after: FinalLevel, pole: Pole, offset: Lanes) -> Block:
    """⟨|M|²⟩ at y = the pole's centre + `offset`."""
    k, p, crossed = outgoing(work.propagator.settings.b, before, after, pole, offset)
    counted, with_interference = after.sums
    squared, mixed = squared_amplitudes(
        work, before, after.n, k, p, crossed, splat(math.nan), NEGLIGIBLE, with_interference
    )
    if not any_lane(counted > 0):
        return squared
    if with_interference:
        is_x = load(_IS_EXTRAORDINARY, 0)
        modes = join(_summed(squared, counted * (1 - is_x)), _summed(squared, counted * is_x))
        interference = _summed(mixed, counted * is_x)
        return join(join(modes, join(interference, -interference)), 0.0)
    # The moments: see `to_level`.
    pz = 0.5 * (before.k.plus - before.k.minus - k.plus + k.minus)
    recoil = (pz * pz + 2 * after.n * work.propagator.settings.b) / (energy(p) + 1)
    total = _summed(squared, counted)
    return join(join(join(total, recoil * total), join(k.minus * total, 0.0)), 0.0)


@formula
def _root(forward: float, backward: float, value: complex, which: int) -> complex:
    """One of the two y at which forward e^y + backward e^{−y} = value."""
    half_sum = 0.5 * (value + cmath.sqrt(value * value - 4 * forward * backward))
    coefficient = forward if which else backward
    return (2 * which - 1) * (cmath.log(half_sum) - math.log(max(coefficient, 1e-300)))


@formula
def _added_widths(work: Workspace, before: Incoming, n_final: int) -> tuple[float, float]:
    """The least that the leptons add to the crossed line's width, and that an open pair channel does."""
    propagator = work.propagator
    final = min(external_width(propagator, n_final, 0), external_width(propagator, n_final, 1))
    pair_o, pair_x = lane(before.pair_o, 0), lane(before.pair_x, 0)
    pair = min(pair_o, pair_x) if pair_x else pair_o
    return final + external_width(propagator, before.n, before.spin), pair


@formula
def _out_of_reach(forward: float, backward: float, value: float, growth: float) -> bool:
    """Whether both `_root`s are further from 0 than ln(growth): a cheap test that spares finding them."""
    sinh, cosh_less_one = 0.5 * (growth - 1 / growth), 0.5 * (growth - 1) ** 2 / growth
    return (
        abs(value - forward - backward)
        > (forward + backward) * cosh_less_one + abs(forward - backward) * sinh
    )


@formula
def _lay_panels(b: float, q: Quadrature, before: Incoming, after: FinalLevel, rtol: float) -> None:
    # The Laguerre functions have structure on the scale of 1 in β' (less on high levels),
    # which rises to this and falls again.
    largest_beta = math.sqrt((1 + 2 * after.n * b) / (2 * b)) * (after.root_s_over_mass - 1)
    widest = lane(widest_beta(b, before, after.n, NEGLIGIBLE), 0)
    if largest_beta > 2 * widest:  # all is in two narrow cones around B, at the ends
        largest_beta, cone = 2 * widest, b * widest * widest / (8 * lane(square(add(before.p, before.k)), 0))
        for side in range(2):
            quadrature.add_peak(q, (2 * side - 1) * after.span, cone)
    longest = 8 * after.span / (largest_beta * (1 + 0.5 * math.sqrt(before.n)) + after.span)
    # Eight nodes can miss an excited lepton's oscillations, and are seldom enough for a whole interval.
    quadrature.lay_panels(q, longest, rtol**2 if before.n or not quadrature.has_poles(q) else rtol)


@routine
def lay_mesh(
    work: Workspace,
    q: Quadrature,
    before: Incoming,
    after: FinalLevel,
    rtol: float,
    crossed_levels: tuple[int, int],
    depends_on_gauge: bool,
) -> Lanes:
    """Begins the integral, with panels graded towards the poles of the levels first ≤ n < stop.

    Returns inf for each channel that diverges on an undamped pole.
    """
    quadrature.begin(q, -after.span, after.span)
    settings, k_perp_squared = work.propagator.settings, lane(square(before.k), 0)
    leptons, pair = _added_widths(work, before, after.n)
    divergent, growth = splat(0.0), math.exp(quadrature.NEAR * after.span)
    for n in range(crossed_levels[0], min(crossed_levels[1], len(work.propagator.table))):
        value = 2 * (after.n - n) * settings.b + k_perp_squared
        if value <= 0:
            break
        if _out_of_reach(after.forward, after.backward, value, growth):
            continue
        width = leptons + narrowest_width(work.propagator, n)
        if lane(before.pair_x, 0) or not width:  # otherwise the X mode's pole is the narrower, without it
            width += pair
        for which in range(2):
            y = _root(after.forward, after.backward, complex(value, width), which)
            narrow = abs(y.imag) < _NARROW
            gap = -2 * value * math.sin(0.5 * y.imag) ** 2 / math.cos(y.imag) if narrow else 0.0
            pole = Pole(y.real, max(abs(y.imag), LEAST_POLE_WIDTH), int(narrow), n, gap)
            if width == 0 and abs(y.imag) < _ON_THE_AXIS and abs(y.real) < after.span:
                divergent += row_sums(
                    _integrand(work, before, after, Pole(y.real, 0.0, 1, n, 0.0), splat(0.0))
                )
            else:
                quadrature.add_pole(q, pole)
        if value * value < 4 * after.forward * after.backward:
            break  # u never reaches this level, and the higher ones are further still
    # Without gauge invariance, the 1/ω' of ε' shows.
    total = add(before.p, before.k)
    plus, minus = lane(total.plus, 0), lane(total.minus, 0)
    value = (plus + minus) * after.root_s_over_mass
    if depends_on_gauge and not _out_of_reach(plus, minus, value, growth):
        for which in range(2):
            y = _root(plus, minus, complex(value, 0.0), which)
            quadrature.add_peak(q, y.real, _GAUGE_PEAK * after.span)
    _lay_panels(settings.b, q, before, after, rtol)
    return where(divergent > ON_A_POLE, math.inf, 0.0)


@formula
def to_level(
    work: Workspace, q: Quadrature, before: Incoming, n_final: int, goal: Goal, sums: Sums, is_checked: bool
) -> tuple[Lanes, Lanes]:
    """∫dy ⟨|M|²⟩ in the eight channels, and its error.

    If any channels are counted, the first three lanes have their sum's moments instead. These are weighted,
    in the lepton's frame, by 1, by E' − 1 and by the photon's ω' − k_z'. Or, with the interference, four
    lanes have the sums of the incoming "O" and "X", and then Re(M_O M_X*) with either sign.

    A result `is_checked` on a curve, where an error would show against its neighbours.
    """
    settings = work.propagator.settings
    after, levels = final_level(settings.b, before, n_final, sums), (0, settings.n_virtual_max + 1)
    divergent = lay_mesh(work, q, before, after, goal.rtol, levels, settings.regulator != NONE)
    if is_checked:
        quadrature.trust_decay(q)
    goal = Goal(goal.rtol, goal.floor, goal.ignored + divergent, goal.pooled)
    while is_wanted(work.propagator) and quadrature.advance(q, goal):
        for row in range(quadrature.rows(q)):
            offset, jacobian = quadrature.nodes(q, row)
            values = _integrand(work, before, after, quadrature.pole_of(q), offset)
            store(q.samples, row, transpose(jacobian * values))
        quadrature.close_panel(q)
    value, error = quadrature.totals(q)
    return value + divergent, error
