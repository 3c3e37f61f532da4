"""The total Compton cross section: a sum over the final levels, at one point or along a curve.

For a lepton on the lowest level, each final level's share is analytic in g = s − 1 from its threshold on,
but for the poles of the lines. So a curve needs about four exact points for each line.
"""

from typing import NamedTuple

from physics.kernels.compiler.jit import allocator, formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane_sum, splat, sqrt, where
from physics.kernels.compiler.rows import Array, empty_rows, gather, load, point_at, repeat, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.kinematics import dot, square
from physics.kernels.feynman.propagator import (
    ON_A_POLE,
    Propagator,
    Settings,
    narrowest_width,
    pole_width,
)
from physics.kernels.feynman.regulators import NONE, complex_pole
from physics.kernels.maths import interpolation, quadrature
from physics.kernels.maths.interpolation import Interpolation
from physics.kernels.maths.quadrature import Goal
from physics.kernels.processes.two_vertex.compton import (
    Point,
    States,
    incoming,
    is_open,
    s_minus_m2_of,
    soft_rounding,
    workspace_for,
)
from physics.kernels.processes.two_vertex.compton_level import to_level

NONE_SHARE, LEVELS_SHARE, ALL_SHARE, MOMENTS = range(4)
"""Whether each level and channel must meet the tolerance alone, or only the sums over them.
The last gives the moments of the sum, as `to_level` describes."""

K_PERP_MAX = 1.8
"""Curves are interpolated only well below the pair threshold, past which every pair of levels is a cusp."""
_LONGEST_STEP = 0.2  # in lines
_DROWNED = 1e-24  # a channel so far under the total may be rounding noise, which no refining lessens


class Seen(NamedTuple):
    """What the lepton sees of each point's photon."""

    s_minus_m2: Array
    k_perp: Array
    weight: Array
    rounding: Array


@allocator
def _seen(propagator: Propagator, states: States, points: Array) -> Seen:
    rows = len(points) // LANES + 1
    seen = Seen(empty_rows(rows), empty_rows(rows), empty_rows(rows), empty_rows(rows))
    for row in range(rows):
        before = incoming(propagator.settings.b, states.n, states.spin, gather(Point, points, LANES * row))
        store(seen.s_minus_m2, row, s_minus_m2_of(before))
        store(seen.k_perp, row, sqrt(square(before.k)))
        store(seen.weight, row, 3 / (16 * dot(before.p, before.k)))
        store(seen.rounding, row, soft_rounding(propagator, before))
    return seen


@routine
def _end_of_curve(b: float, points: Array, seen: Seen, start: int) -> int:
    """One past the last point that follows from `start` in small steps of one quantity alone."""
    first, stop = point_at(Point, points, start), min(len(points), start + interpolation.LONGEST)
    in_omega = in_pz = in_theta = False
    for i in range(start + 1, stop):
        point, step = point_at(Point, points, i), seen.s_minus_m2[i] - seen.s_minus_m2[i - 1]
        in_omega |= point.omega != first.omega
        in_pz |= point.pz != first.pz
        in_theta |= point.theta != first.theta
        # For a moving lepton, g can turn round as θ grows.
        is_smooth = in_omega + in_pz + in_theta == 1 and not (in_theta and point.pz)
        is_step = interpolation.goes_on(seen.s_minus_m2, start, i) and abs(step) < 2 * b * _LONGEST_STEP
        if not (is_smooth and is_step and max(seen.k_perp[start], seen.k_perp[i]) < K_PERP_MAX):
            return i
    return stop


@routine
def _begin_curve(
    curve: Interpolation, propagator: Propagator, seen: Seen, first: int, stop: int, n_final: int
) -> None:
    settings, spacing = propagator.settings, 2 * propagator.settings.b
    low, high = (first, stop - 1) if seen.s_minus_m2[first] < seen.s_minus_m2[stop - 1] else (stop - 1, first)
    below, above = int(seen.s_minus_m2[low] / spacing), int(seen.s_minus_m2[high] / spacing) + 1
    left = max(n_final * spacing - narrowest_width(propagator, n_final), (below - 1) * spacing)
    right = min((above + 1) * spacing, seen.s_minus_m2[high] * 2 / seen.k_perp[high])
    interpolation.begin(curve, seen.s_minus_m2[first:stop], left, right)
    for n in range(max(below, 1), min(above + 1, settings.n_virtual_max + 1, len(propagator.table))):
        for spin in range(2 * (stop - first > 1)):
            centre, half_width = complex_pole(
                settings.regulator, n * spacing, pole_width(propagator, n, spin)
            )
            interpolation.add_pole(curve, centre, half_width)


@formula
def _add(sums: Array, row: int, part: Lanes) -> None:
    store(sums, row, load(sums, row) + part)


@kernel
def cross_sections(
    ignored: Array,
    sharing: int,
    states: States,
    settings: Settings,
    widths: Array,
    points: Array,
    out: Array,
    errors: Array,
) -> int:
    """σ, laid out as in `compton.differential`. The tolerance is not enforced on `ignored` channels."""
    n, b, pooled = states.n, settings.b, sharing == ALL_SHARE
    work = workspace_for(settings, widths, states, points, amplitude.cut_for(settings.rtol, n > 0))
    q, curve = (
        quadrature.make_quadrature(2 * len(work.propagator.table)),
        interpolation.make_interpolation(len(points)),
    )
    seen, counted = _seen(work.propagator, states, points), (1 - load(ignored, 0)) * int(sharing == MOMENTS)
    interpolated = Goal(0.45 * settings.rtol, splat(0.0), load(ignored, 0) * int(sharing != MOMENTS), pooled)
    has_curves = NONE_SHARE < sharing < MOMENTS and n == 0 and settings.regulator != NONE
    end = 0
    while end < len(points):
        first = end
        stop = end = _end_of_curve(b, points, seen, first) if has_curves else first + 1
        # An oscillating integrand's error is estimated less surely, and interpolation needs its share.
        rtol = (0.1 if n else 0.45 if stop == first + 1 else 0.3) * settings.rtol
        for n_final in range(states.first_final + settings.piece, states.stop_final, settings.pieces):
            while first < stop and not is_open(b, seen.s_minus_m2[first], n, n_final):
                first += 1
            while first < stop and not is_open(b, seen.s_minus_m2[stop - 1], n, n_final):
                stop -= 1
            if first == stop:
                break
            _begin_curve(curve, work.propagator, seen, first, stop, n_final)
            for i in range(first, stop * (sharing != NONE_SHARE)):
                # In a sum, a weak level needs fewer digits of its own.
                so_far = where(interpolated.ignored > 0, 0.0, load(out[i], 0))
                so_far += _DROWNED * lane_sum(where(so_far < ON_A_POLE, so_far, 0.0))
                store(curve.floors, i - first, so_far / (1 + n + seen.s_minus_m2[i] / (2 * b)))
            while interpolation.advance(curve, interpolated):
                point = repeat(Point, points, first + interpolation.node(curve))
                goal = Goal(rtol, load(curve.floors, interpolation.node(curve)), interpolated.ignored, pooled)
                value, error = to_level(work, q, incoming(b, n, states.spin, point), n_final, goal, counted)
                interpolation.supply(curve, value, error, interpolated)
            for i in range(first, stop):
                value, error = interpolation.result(curve, i - first)
                _add(out[i], min(n_final, out.shape[1] - 1), value)
                _add(errors[i], min(n_final, out.shape[1] - 1), error)
    for i in range(len(points)):
        for row in range(out.shape[1]):
            store(
                errors[i], row, seen.weight[i] * (load(errors[i], row) + seen.rounding[i] * load(out[i], row))
            )
            store(out[i], row, seen.weight[i] * load(out[i], row))
    return amplitude.highest_damped_level(work)
