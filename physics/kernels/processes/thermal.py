"""A photon among leptons with a Maxwell–Jüttner distribution along B, in the plasma's own frame."""

from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, lane_max, maximum, minimum, splat, sqrt, where
from physics.kernels.compiler.rows import Array, Column, add_channels, gather, load, repeat, store, zero_block
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman.kinematics import Momentum, add, at_rest
from physics.kernels.feynman.spinors import PARTICLE, level
from physics.kernels.feynman.vertex import ABSORBED, all_currents, wave
from physics.kernels.maths.elementary import exp
from physics.kernels.maths.laguerre import overlaps


class Point(NamedTuple):
    kT: Column
    k_plus: Column
    k_minus: Column
    highest_lower: Column = 0.0
    highest_upper: Column = 0.0


@formula
def _kinetic(mass: Lanes, growth: Lanes) -> Lanes:
    """E − E₀ at the rapidity ln(growth)."""
    return 0.5 * mass * (growth - 1) * (growth - 1) / growth


@kernel
def encounters(mass: float, points: Array, rows: Array, rapidity: Array, out: Array) -> None:
    """For the leptons of one level, at the nodes of a panel for each of `rows`: the photon's smaller and
    larger k± as each sees it, and its Boltzmann factor over that at rest."""
    per_panel = rapidity.shape[1] // LANES
    for i in range(len(rows) * per_panel):
        point, growth = repeat(Point, points, int(rows[i // per_panel])), exp(load(rapidity, i))
        plus, minus = point.k_plus / growth, point.k_minus * growth
        store(out[0], i, minimum(plus, minus))
        store(out[1], i, maximum(plus, minus))
        store(out[2], i, exp(-_kinetic(splat(mass), growth) / point.kT))


@kernel
def sharp_lines(b: float, first_upper: int, points: Array, out: Array) -> None:
    """Σ e^{−(E − 1)/kT} |J|²/|p_z ω − k_z E| over the lower leptons that absorb the photon, with ψ†ψ = 2E.

    It is by initial spin, final spin and mode. Two rapidities resonate, which merge at a line's cut-off.
    """
    field = splat(b)
    for start in range(0, len(points), LANES):
        point, total = gather(Point, points, start), zero_block()
        k_squared = point.k_plus * point.k_minus
        for n in range(int(lane_max(point.highest_lower)) + 1):
            mass = sqrt(1 + 2 * n * field)
            for upper in range(max(n + 1, first_upper), int(lane_max(point.highest_upper)) + 1):
                omega = ((upper - n) * b - 0.5 * k_squared) / mass  # as the lepton sees it
                is_open = where(point.highest_upper >= upper, omega, 0.0) >= sqrt(k_squared) + 1e-300
                kz = sqrt(maximum(omega * omega - k_squared, 0.0))
                one, other = (
                    (omega + kz) / maximum(point.k_plus, 1e-150),
                    (omega + kz) / maximum(point.k_minus, 1e-150),
                )
                rest = 2 * n * b / (mass + 1)
                weight = exp(-(rest + _kinetic(mass, one)) / point.kT) + exp(
                    -(rest + _kinetic(mass, other)) / point.kT
                )
                weight = where(is_open, where(point.highest_lower >= n, weight, 0.0), 0.0)
                if any_lane(weight > 0):
                    p, k = at_rest(mass * mass), Momentum(omega + kz, k_squared / (omega + kz))
                    photon = wave(field, k, ABSORBED)
                    d = overlaps(upper, n, where(weight > 0, photon.beta, 0.0))
                    currents = all_currents(
                        level(field, upper), add(p, k), d, photon, level(field, n), p, PARTICLE
                    )
                    total += where(
                        weight > 0, where(currents > 0, currents * (weight / (mass * kz)), 0.0), 0.0
                    )
        add_channels(out, start, 0, total)
