"""Synchrotron emission: Γ = (α/4E) ∫dy |J|² over the rapidity of the final lepton."""

import math

import numpy as np

from physics.kernels.jit import kernel, routine
from physics.kernels.kinematics import (
    Momentum,
    direction,
    dot,
    emit,
    emit_at_rapidity,
    energy,
    on_shell,
    rapidity_span,
)
from physics.kernels.laguerre import negligible_below, overlaps
from physics.kernels.lane_type import LANES
from physics.kernels.lanes import Lanes, any_lane, lane, splat
from physics.kernels.rows import Array, add_channels, gather, load, row_sums, scatter, store, zero_block
from physics.kernels.spinors import PARTICLE, level
from physics.kernels.vertex import EMITTED, all_currents, wave
from physics.units import ALPHA

# The integrand is even in y, so the positive half of a Gauss rule serves.
_NODES, _WEIGHTS = (half[24:].copy() for half in np.polynomial.legendre.leggauss(48))


@routine
def _transition(b: float, n: int, n_final: int) -> Lanes:
    """Rest-frame rates of n → n_final, by initial spin, final spin and mode."""
    initial, final = level(splat(b), n), level(splat(b), n_final)
    mass, final_mass = lane(initial.mass, 0), lane(final.mass, 0)
    at_rest, excess = Momentum(initial.mass, initial.mass), 2 * (n - n_final) * b
    span = rapidity_span(final_mass * final_mass, excess)
    # β² = largest − 2 E₀E₀' sinh²(y/2)/b, and high harmonics live only near the largest.
    largest = (excess / (mass + final_mass)) ** 2 / (2 * b)
    least = negligible_below(n, n_final, largest)
    end = 2 * math.asinh(math.sqrt((largest - least) * b / (2 * mass * final_mass))) if least else span
    total = zero_block()
    for row in range(len(_NODES) // LANES):
        k, p = emit_at_rapidity(at_rest, span, end * load(_NODES, row))
        photon = wave(splat(b), k, EMITTED)
        d = overlaps(n_final, n, photon.beta)
        total += load(_WEIGHTS, row) * all_currents(final, p, d, photon, initial, at_rest, PARTICLE)
    return ALPHA * end / (2 * mass) * row_sums(total)


@kernel
def rates(first: int, stop: int, points: Array, out: Array) -> None:
    """Rest-frame rates of points (b, n) to the levels first ≤ n' < stop.

    `out` is indexed by point, n' − first, initial spin, final spin and mode. If it has room for one
    level only, they are summed.
    """
    summed = out.shape[1] == 1
    for i in range(len(points)):
        b, n = points[i, 0], int(points[i, 1])
        total = splat(0.0)
        for n_final in range(min(stop, n) - 1, first - 1, -1):
            rate = _transition(b, n, n_final)
            total += rate
            store(out[i], 0 if summed else n_final - first, total if summed else rate)
            if summed and not any_lane(rate > 1e-18 * total):
                break  # in a weak field the higher harmonics only fall further


@kernel
def differential_rates(n: int, first: int, stop: int, points: Array, out: Array) -> None:
    """dΓ/dcosθ of points (b, p_z, θ), with `out` as for `rates`."""
    for start in range(0, len(points), LANES):
        b, way = gather(points, start, 0), direction(gather(points, start, 2))
        initial, p = level(b, n), on_shell(1 + 2 * n * b, gather(points, start, 1))
        for n_final in range(first, min(stop, n)):
            k, p_final = emit(p, 1 + 2 * n_final * b, 2 * (n - n_final) * b, way)
            photon = wave(b, k, EMITTED)
            d = overlaps(n_final, n, photon.beta)
            currents = all_currents(level(b, n_final), p_final, d, photon, initial, p, PARTICLE)
            weight = ALPHA * energy(k) / (4 * energy(p) * dot(p_final, way))
            add_channels(out, start, n_final - first, weight * currents)


@kernel
def photon_energies(n: int, n_final: int, points: Array, out: Array) -> None:
    """ω of points (b, p_z, θ)."""
    for start in range(0, len(points), LANES):
        b, way = gather(points, start, 0), direction(gather(points, start, 2))
        p = on_shell(1 + 2 * n * b, gather(points, start, 1))
        k, _ = emit(p, 1 + 2 * n_final * b, 2 * (n - n_final) * b, way)
        scatter(out, start, 0, energy(k))
