"""Compton scattering between two given photons, for averages: (p·k)(p'·k')(dσ/dcosθ')/ω'² = 3⟨|M|²⟩/16."""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, lane, lane_max, splat, transpose, where
from physics.kernels.compiler.rows import Array, Column, gather, load, row_sums
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.kinematics import Momentum, add, at_rest, emit, energy, scale
from physics.kernels.feynman.propagator import Settings
from physics.kernels.feynman.vertex import ellipse_of
from physics.kernels.processes.two_vertex.compton import (
    UNDERFLOWS,
    Incoming,
    States,
    bounds_of,
    crossed_line,
    excess_over,
    soft_rounding,
    squared_amplitudes,
)


class Transition(NamedTuple):
    """The photons' ω ± k_z, in the lepton's rest frame."""

    plus: Column
    minus: Column
    final_plus: Column
    final_minus: Column
    pair_o: Column
    pair_x: Column
    ellipticity: Column


@formula
def _incoming(b: float, states: States, point: Transition) -> Incoming:
    p, k = at_rest(splat(1 + 2 * states.n * b)), Momentum(point.plus, point.minus)
    return Incoming(states.n, states.spin, p, k, point.pair_o, point.pair_x, ellipse_of(point.ellipticity))


@kernel
def transitions(
    counted: Array,
    states: States,
    settings: Settings,
    widths: Array,
    points: Array,
    out: Array,
    errors: Array,
) -> int:
    """To the level `first_final`. Each row of `counted` has 1 for the channels that one result sums."""
    b, n_final, beta = settings.b, states.first_final, 0.0
    for start in range(0, len(points), LANES):
        before = _incoming(b, states, gather(Transition, points, start))
        beta = max(beta, lane_max(bounds_of(b, before, states.stop_final)[1]))
    work = amplitude.make_workspace(
        settings, widths, max(states.n, n_final) + 2, beta, amplitude.FULL_PRECISION
    )
    for start in range(0, len(points), LANES):
        point = gather(Transition, points, start)
        before, final = _incoming(b, states, point), Momentum(point.final_plus, point.final_minus)
        excess = excess_over(b, before, n_final)
        if not any_lane(excess > 0):
            continue
        # Only the direction is taken, so that the final lepton is on its shell to the last digit.
        direction = scale(1 / energy(final), final)
        k, p = emit(add(before.p, before.k), splat(1 + 2 * n_final * b), excess, direction)
        crossed = crossed_line(before, n_final, k, p)
        squared = squared_amplitudes(
            work, before, n_final, k, p, crossed, splat(math.nan), UNDERFLOWS, False
        )[0]
        by_point, rounding = (
            transpose(where(excess > 0, 3 / 16 * squared, 0.0)),
            soft_rounding(work.propagator, before),
        )
        for row in range(len(counted)):
            total = row_sums(where(load(counted, row) > 0, by_point, 0.0))
            for i in range(min(LANES, len(out) - start)):
                out[start + i, 0, row], errors[start + i, 0, row] = lane(total, i), lane(rounding * total, i)
    return amplitude.highest_damped_level(work)
