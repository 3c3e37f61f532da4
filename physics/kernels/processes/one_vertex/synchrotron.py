"""Synchrotron emission: Γ = (α/4E) ∫dy |J|² over the rapidity of the final lepton."""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, join, lane, splat, split, sqrt
from physics.kernels.compiler.rows import (
    Array,
    Column,
    add_channels,
    gather,
    load,
    point_at,
    row_sums,
    scatter,
    store,
    zero_block,
)
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman.kinematics import (
    Momentum,
    at_rest,
    direction_at_rest,
    dot,
    emit,
    emit_at_rapidity,
    energy,
    rapidity_span,
)
from physics.kernels.feynman.spinors import PARTICLE, Level, level
from physics.kernels.feynman.vertex import EMITTED, all_currents, ellipse_of, elliptical_currents, wave
from physics.kernels.maths.gauss import legendre_rule
from physics.kernels.maths.laguerre import Overlaps, negligible_below, overlaps
from physics.units import ALPHA

# The integrand is even in y, so the positive half of a Gauss rule serves: 16 nodes, or 32 for a long range.
_NODES, _WEIGHTS = map(np.copy, np.hstack([np.array(legendre_rule(2 * half))[:, half:] for half in (16, 32)]))
_LONG_RANGE = 1.5  # in y
_SHORT_RULE, _LONG_RULE = (0, 2), (2, 6)  # their first rows of eight nodes, and one past their last
_CONVERGED = 1e-18  # of a sum over harmonics


class AtRest(NamedTuple):
    b: Column
    n: Column


class Emission(NamedTuple):
    b: Column
    pz: Column
    theta: Column
    ellipticity: Column = 0.0


@formula
def _pick(d: Overlaps, half: int) -> Overlaps:
    return Overlaps(
        split(d.up_up)[half], split(d.down_down)[half], split(d.up_down)[half], split(d.down_up)[half]
    )


@formula
def rapidity_range(b: float, n: int, initial: Level, n_final: int, final: Level) -> tuple[float, float]:
    """The largest |y| of the final lepton, and the largest that counts."""
    mass, final_mass, excess = lane(initial.mass, 0), lane(final.mass, 0), 2 * (n - n_final) * b
    span = rapidity_span(final_mass * final_mass, excess)
    # β² = largest − 2 E₀E₀' sinh²(y/2)/b, and high harmonics live only near the largest.
    largest = (excess / (mass + final_mass)) ** 2 / (2 * b)
    least = negligible_below(n, n_final, largest)
    return span, 2 * math.asinh(math.sqrt((largest - least) * b / (2 * mass * final_mass))) if least else span


@routine
def _transition(b: float, n: int, initial: Level, n_final: int, is_power: bool) -> Lanes:
    """Rest-frame rates or powers of n → n_final, by initial spin, final spin and mode."""
    final, mass, p = level(splat(b), n_final), lane(initial.mass, 0), Momentum(initial.mass, initial.mass)
    span, end = rapidity_range(b, n, initial, n_final, final)
    total = zero_block()
    first_row, stop_row = _SHORT_RULE if end < _LONG_RANGE else _LONG_RULE
    for row in range(first_row, stop_row, 2):
        k_1, p_1 = emit_at_rapidity(p, final.mass * final.mass, span, end * load(_NODES, row))
        k_2, p_2 = emit_at_rapidity(p, final.mass * final.mass, span, end * load(_NODES, row + 1))
        photon_1, photon_2 = wave(splat(b), k_1, EMITTED), wave(splat(b), k_2, EMITTED)
        # Two rows of nodes share one recurrence, whose steps would otherwise wait on each other.
        d = overlaps(n_final, n, join(photon_1.beta, photon_2.beta))  # type: ignore[arg-type]
        first = all_currents(final, p_1, _pick(d, 0), photon_1, initial, p, PARTICLE)
        second = all_currents(final, p_2, _pick(d, 1), photon_2, initial, p, PARTICLE)
        if is_power:
            first, second = energy(k_1) * first, energy(k_2) * second
        total += load(_WEIGHTS, row) * first + load(_WEIGHTS, row + 1) * second
    return ALPHA * end / (2 * mass) * row_sums(total)


@kernel
def rates(first: int, stop: int, is_power: bool, points: Array, out: Array) -> None:
    """Rates, or else powers, of leptons `AtRest` to the levels first ≤ n' < stop.

    `out` is indexed by point, n' − first, initial spin, final spin and mode. If it has room for one
    level only, they are summed.
    """
    summed = out.shape[1] == 1
    for i in range(len(points)):
        point = point_at(AtRest, points, i)
        b, n = point.b, int(point.n)
        initial, total = level(splat(b), n), splat(0.0)
        for n_final in range(min(stop, n) - 1, first - 1, -1):
            rate = _transition(b, n, initial, n_final, is_power)
            total += rate
            store(out[i], 0 if summed else n_final - first, total if summed else rate)
            if summed and not any_lane(rate > _CONVERGED * total):
                break  # in a weak field the higher harmonics only fall further


@kernel
def differential_rates(n: int, first: int, stop: int, points: Array, out: Array) -> None:
    """dΓ/dcosθ of each `Emission`, with `out` as for `rates`."""
    for start in range(0, len(points), LANES):
        point = gather(Emission, points, start)
        b, pz, ellipse = point.b, point.pz, ellipse_of(point.ellipticity)
        initial, p = level(b, n), at_rest(1 + 2 * n * b)
        k_hat = direction_at_rest(1 + 2 * n * b, pz, point.theta)
        per_omega = ALPHA / (4 * sqrt(1 + 2 * n * b + pz * pz) * energy(k_hat))
        for n_final in range(first, min(stop, n)):
            k, p_final = emit(p, 1 + 2 * n_final * b, 2 * (n - n_final) * b, k_hat)
            photon = wave(b, k, EMITTED)
            d = overlaps(n_final, n, photon.beta)
            currents = elliptical_currents(level(b, n_final), p_final, d, photon, initial, p, ellipse)
            weight = per_omega * energy(k) / dot(p_final, k_hat)
            add_channels(out, start, n_final - first, weight * currents)


@kernel
def photon_energies(n: int, n_final: int, points: Array, out: Array) -> None:
    """ω of each `Emission`."""
    for start in range(0, len(points), LANES):
        point = gather(Emission, points, start)
        b = point.b
        k_hat = direction_at_rest(1 + 2 * n * b, point.pz, point.theta)
        k, _ = emit(at_rest(1 + 2 * n * b), 1 + 2 * n_final * b, 2 * (n - n_final) * b, k_hat)
        scatter(out, start, 0, energy(k) / energy(k_hat))
