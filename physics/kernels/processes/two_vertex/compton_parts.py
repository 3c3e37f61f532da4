"""The shares of the Compton cross section: 3/(16 p·k) Σ_{n'} ∫dy ⟨Re(M_p M*)⟩, for the parts M_p of M.

All are integrated on one mesh. The quadrature follows only eight numbers, so it refines that mesh for a
probe: the one part that is wanted, or else a sum of all shares with uneven weights, in which their errors do
not cancel as they do in the total.

A result is a column of rows, each with two quantities in the four pairs of modes:

    ALONE                     |M_s|²                |M_u|²
    WHOLE                     2 Re(M_s M_u*)        |M|²
    ROUNDING                  how far rounding may have moved the probe's two halves
    SHARES + 2n + diagram     that level's share    the share of its spin +1

With room for one level only, the part's levels are summed there. The error of the probe is in row 0.
"""

import math
from typing import Any, NamedTuple

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, join, lane, maximum, splat, split, transpose, where
from physics.kernels.compiler.rows import (
    Array,
    empty_rows,
    lane_numbers,
    load,
    repeat,
    row_sums,
    store,
    zero_block,
    zero_modes,
)
from physics.kernels.compiler.vectors import Block, Lanes, Modes
from physics.kernels.feynman import amplitude, parts
from physics.kernels.feynman.amplitude import Collision, Workspace
from physics.kernels.feynman.diagram import FIRST, STOP, term
from physics.kernels.feynman.kinematics import Momentum, dot, scale
from physics.kernels.feynman.parts import DIRECT, EXCHANGED, Part, diagram_of, real_product
from physics.kernels.feynman.propagator import Settings, is_wanted, level_at
from physics.kernels.feynman.spinors import PARTICLE, spin_count, spinor
from physics.kernels.maths import quadrature
from physics.kernels.maths.quadrature import Goal, Quadrature
from physics.kernels.processes.two_vertex import compton
from physics.kernels.processes.two_vertex.compton import Incoming, Point, States
from physics.kernels.processes.two_vertex.compton_level import (
    FinalLevel,
    Sums,
    final_level,
    lay_mesh,
    outgoing,
)
from physics.kernels.processes.two_vertex.compton_total import error_floor

ALONE, WHOLE, ROUNDING, SHARES = range(4)
ONE_SHARE, ONE_ALONE, EVERY_SHARE = range(3)
"""What is wanted. For a part alone, M is that part."""

_FOR_INTEGRAL, _FOR_INTEGRAL_IF_EXCITED = 0.2, 0.1  # of rtol: less than for the total, as a probe is a sum
_ROUNDING = 4e-16  # of the product of two terms
_KEPT_PANELS = 48  # each has a column of results. Any further ones are computed again once the mesh is final
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples, modulo 1, never fall into a pattern


class Request(NamedTuple):
    """With the final spins first ≤ index < stop."""

    wanted: int
    part: Part
    first_spin: int
    stop_spin: int
    cut: float  # on the sum over virtual levels, for `amplitude.cut_for`


class Scratch(NamedTuple):
    whole: Workspace
    up: Workspace
    columns: Array  # the results of each panel
    height: int  # of a column


@formula
def _add(rows: Array, row: int, value: Lanes) -> None:
    store(rows, row, load(rows, row) + value)


@formula
def _half_twice(row: Lanes, which: int) -> Any:
    """One of a row's two quantities, in both halves."""
    half = split(row)[which]
    return join(half, half)


@routine
def _set_states(
    s: Scratch, c: Collision, before: Incoming, k: Momentum, p: Momentum, spin_final: int
) -> None:
    """Fills in the terms, and those of spin +1."""
    propagator = s.whole.propagator
    final = spinor(level_at(propagator, c.n_final), spin_final, p, PARTICLE)
    width = join(before.pair_o, before.pair_x) + compton.added_width(
        propagator, before, c.n_final, spin_final
    )
    amplitude.set_final_state(s.up, c, final, (splat(0.0), width))
    if compton.needs_soft_terms(before):
        initial = spinor(level_at(propagator, before.n), before.spin, before.p, PARTICLE)
        kicks = before.k, scale(splat(-1.0), k)
        amplitude.set_soft_states(s.whole, c, kicks, (initial, final), (0 * width, width))
    else:
        amplitude.set_final_state(s.whole, c, final, (splat(0.0), width))
    amplitude.set_ellipse(s.up, c, before.ellipse)
    amplitude.set_ellipse(s.whole, c, before.ellipse)


@routine
def _add_shares(s: Scratch, request: Request, c: Collision, order: int, weight: Lanes, top: int) -> Block:
    """Adds the nodes' results to the column that starts at row `top`, and returns their probe."""
    probe, sizes, direct, exchanged, crossed = (
        zero_block(),
        zero_block(),
        zero_modes(),
        zero_modes(),
        zero_modes(),
    )
    is_every, centre = request.wanted == EVERY_SHARE, c.n_initial + c.n_final
    for which in range(2):
        own, up, other = diagram_of(s.whole, which), diagram_of(s.up, which), diagram_of(s.whole, 1 - which)
        alone = zero_modes()
        for n in range(own.window[FIRST], own.window[STOP]):
            both, across = term(own, n), parts.interfering(other, s.whole.bessel, order, n - centre)
            alone += real_product(both, both)
            crossed += real_product(both, across)
            row = SHARES + 2 * n * is_every + which
            if parts.includes(request.part, which, n) and row < s.height:
                share = join(real_product(both, both + across), real_product(term(up, n), both + across))
                _add(s.columns, top + row, row_sums(weight * share))
                turns = _GOLDEN * row
                probe += share * (0.5 + turns - int(turns) if is_every else 1.0)
                sizes += abs(share)
        direct, exchanged = (direct, alone) if which == EXCHANGED else (alone, exchanged)
    total: Modes = maximum(direct + exchanged + crossed, 0.0)
    if amplitude.diagrams_cancel(c):
        total = amplitude.average(s.whole, order, centre, True)
    (of_both, of_up), (size_both, size_up), part = split(probe), split(sizes), request.part
    noise = join(size_both, abs(part.of_both) * size_both + abs(part.of_up) * size_up) + (direct + exchanged)
    _add(s.columns, top + ALONE, row_sums(weight * join(direct, exchanged)))
    _add(s.columns, top + WHOLE, row_sums(weight * join(crossed, total)))
    _add(s.columns, top + ROUNDING, _ROUNDING * row_sums(weight * noise))
    return join(of_both if is_every else total, part.of_both * of_both + part.of_up * of_up)


@routine
def _integrate_panel(s: Scratch, request: Request, q: Quadrature, before: Incoming, after: FinalLevel) -> int:
    """Fills the open panel's column of results, and returns its first row."""
    b, top = s.whole.propagator.settings.b, s.height * min(quadrature.open_panel(q), _KEPT_PANELS)
    for row in range(s.height):
        store(s.columns, top + row, splat(0.0))
    initial = spinor(level_at(s.whole.propagator, before.n), before.spin, before.p, PARTICLE)
    for row in range(quadrature.rows(q)):
        offset, jacobian = quadrature.nodes(q, row)
        k, p, crossed = outgoing(b, before, after, quadrature.pole_of(q), offset)
        c, counts = compton.collision(b, before, after.n, k, crossed, compton.NEGLIGIBLE)
        probe, jacobian = zero_block(), where(counts, jacobian, 0.0)
        if any_lane(counts):
            order = amplitude.prepare(s.whole, c, splat(math.nan))
            amplitude.set_initial_state(s.whole, c, initial)
            parts.project_spin_up(s.whole.direct, s.up.direct)
            parts.project_spin_up(s.whole.exchanged, s.up.exchanged)
            for spin in range(request.first_spin, min(request.stop_spin, spin_count(after.n))):
                _set_states(s, c, before, k, p, spin)
                if request.wanted == ONE_ALONE:
                    parts.keep_only(request.part, DIRECT, s.whole.direct, s.up.direct)
                    parts.keep_only(request.part, EXCHANGED, s.whole.exchanged, s.up.exchanged)
                probe += _add_shares(s, request, c, order, jacobian * quadrature.weights(q, row), top)
        store(q.samples, row, transpose(jacobian * probe))
    return top


@formula
def _crossed_levels(request: Request, settings: Settings) -> tuple[int, int]:
    """Those whose poles are in the integrand."""
    part, stop = request.part, settings.n_virtual_max + 1
    if request.wanted != ONE_ALONE:
        return 0, stop
    return part.first_level, min(part.stop_level, stop) if part.stop_diagram > EXCHANGED else 0


@routine
def _to_level(
    s: Scratch, request: Request, q: Quadrature, before: Incoming, n_final: int, floor: Lanes, out: Array
) -> Lanes:
    """Adds ∫dy to `out`, and returns the error of the probe."""
    settings = s.whole.propagator.settings
    rtol = settings.rtol * (_FOR_INTEGRAL_IF_EXCITED if before.n else _FOR_INTEGRAL)
    after = final_level(settings.b, before, n_final, Sums(splat(0.0), False))
    by_spin = lay_mesh(s.whole, q, before, after, rtol, _crossed_levels(request, settings), True)
    divergent = splat(0.0)
    for spin in range(request.first_spin, request.stop_spin):
        divergent += _half_twice(by_spin, spin)
    while is_wanted(s.whole.propagator) and quadrature.advance(q, Goal(rtol, floor, divergent, False)):
        top = _integrate_panel(s, request, q, before, after)
        total = _half_twice(load(s.columns, top + WHOLE), 1)
        quadrature.close_signed_panel(q, total + load(s.columns, top + ROUNDING) / rtol)
    for index in range(quadrature.panel_count(q) if is_wanted(s.whole.propagator) else 0):
        quadrature.reopen(q, index)
        top = s.height * index if index < _KEPT_PANELS else _integrate_panel(s, request, q, before, after)
        for row in range(s.height):
            _add(out, row, load(s.columns, top + row))
    _add(out, WHOLE, divergent)
    _add(out, ALONE, where(lane_numbers() < LANES // 2, 0.0, divergent))  # only u has such a pole
    return quadrature.totals(q)[1]


@kernel
def shares(
    request: Request,
    states: States,
    settings: Settings,
    widths: Array,
    points: Array,
    out: Array,
    errors: Array,
) -> int:
    """In σ_T, summed over the final levels and spins."""
    n, b, height = states.n, settings.b, out.shape[1]
    work = compton.workspace_for(settings, widths, states, points, amplitude.cut_for(request.cut, n > 0))
    s = Scratch(work, parts.workspace_for_spin_up(work), empty_rows(height * (_KEPT_PANELS + 1)), height)
    q = quadrature.make_quadrature(2 * len(work.propagator.table))
    for i in range(len(points)):
        before = compton.incoming(b, n, states.spin, repeat(Point, points, i))
        s_minus_m2, error = lane(compton.s_minus_m2_of(before), 0), splat(0.0)
        for n_final in range(states.first_final + settings.piece, states.stop_final, settings.pieces):
            if not compton.is_open(b, s_minus_m2, n, n_final):
                break
            so_far = _half_twice(load(out[i], WHOLE), 1)
            floor = error_floor(so_far, splat(0.0), 1 + n + s_minus_m2 / (2 * b))
            error += _to_level(s, request, q, before, n_final, floor, out[i])
        prefactor = 3 / (16 * dot(before.p, before.k))
        for row in range(height):
            store(out[i], row, prefactor * load(out[i], row))
        total = _half_twice(load(out[i], WHOLE), 1)
        rounding = load(out[i], ROUNDING) + compton.soft_rounding(work.propagator, before) * total
        store(errors[i], 0, prefactor * error + rounding)
    return amplitude.highest_damped_level(work)
