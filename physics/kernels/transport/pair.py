"""The pair that one photon makes, drawn from the rates of all open levels.

There can be millions of those, so they are drawn in two steps: the distance between the two levels, and then
the place on that diagonal, along which each Laguerre function follows from the last. The rates are taken over
their common tunnelling factor, which underflows in a weak field.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, lane, lane_max, lane_sum, splat, split, where, with_lane
from physics.kernels.compiler.rows import (
    Array,
    Column,
    empty_rows,
    gather,
    load,
    point_at,
    row_sums,
    store,
    zero_block,
)
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman.kinematics import AT_THRESHOLD, Momentum, pair_level, pair_momenta
from physics.kernels.feynman.spinors import HOLE, Level, level
from physics.kernels.feynman.vertex import ABSORBED, all_currents, wave
from physics.kernels.maths.elementary import exp
from physics.kernels.maths.laguerre import Diagonal, magnitude, overlaps_at, start_diagonal, step_diagonal
from physics.kernels.maths.random_draws import Stream, coin, pick, pick_lane
from physics.kernels.processes.one_vertex.pair_creation_smooth import tunnelling
from physics.kernels.transport.beyond import pair_beyond
from physics.kernels.transport.states import (
    OPEN,
    LeptonState,
    boosted_lepton,
    channels_with,
    labels_of,
    put_lepton,
)

_NEGLIGIBLE = 1e-9  # an overlap, over the root of the tunnelling factor


class Parent(NamedTuple):
    b: Column
    k_perp: Column
    boost: Column  # from the frame in which it moves across B


class PairTables(NamedTuple):
    levels: Array  # three rows for each: a `Level`
    by_distance: Array  # running sums, by photon, mode and distance between the levels
    rates: Array  # a row of channels for each lower level of one diagonal
    by_level: Array  # their running sums, by mode


@allocator
def make_tables(size: int) -> PairTables:
    """For photons that have fewer than `size` levels open."""
    return PairTables(empty_rows(3 * size), np.empty((LANES, 2, size)), empty_rows(size), np.empty((2, size)))


@routine
def fill_levels(tables: PairTables, b: Lanes, size: int) -> None:
    for n in range(size):
        for row, value in enumerate(level(b, n)):
            store(tables.levels, 3 * n + row, value)


@formula
def _level(tables: PairTables, n: int) -> Level:
    return Level(load(tables.levels, 3 * n), load(tables.levels, 3 * n + 1), load(tables.levels, 3 * n + 2))


@routine
def _along_diagonal(
    tables: PairTables, b: Lanes, k_perp: Lanes, e_folds: Lanes, distance: int, size: int, is_kept: bool
) -> tuple[Lanes, Lanes, int]:
    """The O and the X mode's sum, and the number of open pairs. If `is_kept`, their rates are stored."""
    photon, total = wave(b, Momentum(k_perp, k_perp), ABSORBED), zero_block()
    at, low = start_diagonal(distance, photon.beta), 0
    at = Diagonal(at.scaled, at.log_factor + 0.5 * e_folds, exp(at.log_factor + 0.5 * e_folds))
    while low + distance < size:
        upper, lower = _level(tables, low + distance), _level(tables, low)
        is_open = k_perp > (upper.mass + lower.mass) * AT_THRESHOLD
        if not any_lane(is_open):
            break
        if low:
            at = step_diagonal(at, low + distance, low, photon.beta)
        if any_lane(magnitude(overlaps_at(at)) > _NEGLIGIBLE):
            p, q, flux = pair_momenta(k_perp, upper.mass, lower.mass)
            currents = all_currents(upper, p, overlaps_at(at), photon, lower, q, HOLE)
            rates = where(is_open, currents * (1 / flux), 0.0)
            total += rates
            if is_kept:
                store(tables.rates, low, row_sums(rates))
        elif is_kept:
            store(tables.rates, low, splat(0.0))
        low += 1
    by_spin = split(total)[0] + split(total)[1]
    ordinary, extraordinary = split(split(by_spin)[0] + split(by_spin)[1])
    return ordinary, extraordinary, low


@routine
def weigh_distances(tables: PairTables, b: Lanes, k_perp: Lanes) -> int:
    """For eight photons. Returns the number of distances."""
    size = min(int(lane_max(pair_level(b, k_perp))) + 2, tables.by_level.shape[1])
    fill_levels(tables, b, size)
    e_folds = sum_o = sum_x = splat(0.0)
    for i in range(LANES):
        e_folds = with_lane(e_folds, i, tunnelling(lane(b, i), lane(k_perp, i)))
    for distance in range(size):
        ordinary, extraordinary, _ = _along_diagonal(tables, b, k_perp, e_folds, distance, size, False)
        ways = 2 if distance else 1  # either lepton may be the higher
        sum_o, sum_x = sum_o + ways * ordinary, sum_x + ways * extraordinary
        for i in range(LANES):
            tables.by_distance[i, 0, distance] = lane(sum_o, i)
            tables.by_distance[i, 1, distance] = lane(sum_x, i)
    return size


@formula
def draw_distance(stream: Stream, tables: PairTables, photon: int, size: int, mode: int) -> tuple[int, int]:
    """After `weigh_distances`, for the photon of one lane: its mode, and the distance between the levels."""
    sums = tables.by_distance[photon]
    mode = coin(stream, sums[0, size - 1], sums[1, size - 1]) if mode == OPEN else mode
    return mode, pick(stream, sums[mode, :size])


@routine
def weigh_diagonal(tables: PairTables, b: float, k_perp: float, distance: int) -> int:
    """After `fill_levels` for this b. Returns the number of open pairs."""
    e_folds, size = splat(tunnelling(b, k_perp)), tables.by_level.shape[1]
    count = _along_diagonal(tables, splat(b), splat(k_perp), e_folds, distance, size, True)[2]
    for mode in range(2):
        total = 0.0
        for low in range(count):
            total += lane_sum(channels_with(2, mode) * load(tables.rates, low))
            tables.by_level[mode, low] = total
    return count


@formula
def draw_levels(
    stream: Stream, tables: PairTables, distance: int, count: int, mode: int
) -> tuple[int, int, int, int]:
    """After `weigh_diagonal`: the level and the spin of the higher lepton, then those of the lower one."""
    low = pick(stream, tables.by_level[mode, :count])
    low_spin, high_spin, _ = labels_of(pick_lane(stream, channels_with(2, mode) * load(tables.rates, low)))
    return low + distance, high_spin, low, low_spin


@routine
def pair_on(
    stream: Stream, parent: Parent, states: tuple[int, int, int, int]
) -> tuple[LeptonState, LeptonState]:
    """The electron and the positron. Either takes either state, and either moves up B."""
    n_1, spin_1, n_2, spin_2 = states
    masses = splat(math.sqrt(1 + 2 * parent.b * n_1)), splat(math.sqrt(1 + 2 * parent.b * n_2))
    p, q, _ = pair_momenta(splat(parent.k_perp), masses[0], masses[1])
    if coin(stream, 1.0, 1.0):
        p, q = Momentum(p.minus, p.plus), Momentum(q.minus, q.plus)
    one = boosted_lepton(p, 0, parent.boost, n_1, spin_1)
    other = boosted_lepton(q, 0, parent.boost, n_2, spin_2)
    return (one, other) if coin(stream, 1.0, 1.0) else (other, one)


@kernel
def distances(
    stream: Stream, size: int, parents: Array, starts: np.ndarray, modes: np.ndarray, out: np.ndarray
) -> None:
    """The events of each of the `parents` begin at its place in `starts`. Open `modes` are drawn too."""
    tables = make_tables(size)
    for first in range(0, len(parents), LANES):
        parent = gather(Parent, parents, first)
        count = weigh_distances(tables, parent.b, parent.k_perp)
        for photon in range(min(LANES, len(parents) - first)):
            for i in range(starts[first + photon], starts[first + photon + 1]):
                modes[i], out[i] = draw_distance(stream, tables, photon, count, modes[i])


@kernel
def pairs(
    stream: Stream, size: int, parents: Array, modes: np.ndarray, distance: np.ndarray, out: np.ndarray
) -> None:
    """Fills `out` by charge and event. Events that share their diagonal should follow each other."""
    tables, b, k_perp, count = make_tables(size), 0.0, 0.0, 0
    for i in range(len(parents)):
        parent = point_at(Parent, parents, i)
        if parent.b != b:
            fill_levels(tables, splat(parent.b), size)
        if parent.b != b or parent.k_perp != k_perp or distance[i] != distance[i - 1]:
            b, k_perp = parent.b, parent.k_perp
            count = weigh_diagonal(tables, b, k_perp, distance[i])
        electron, positron = pair_on(
            stream, parent, draw_levels(stream, tables, distance[i], count, modes[i])
        )
        put_lepton(out[0], i, electron)
        put_lepton(out[1], i, positron)


@kernel
def pairs_beyond(stream: Stream, parents: Array, modes: np.ndarray, out: np.ndarray) -> None:
    """`pairs`, past the last level."""
    for i in range(len(parents)):
        parent = point_at(Parent, parents, i)
        electron, positron = pair_on(stream, parent, pair_beyond(stream, parent.b, parent.k_perp, modes[i]))
        put_lepton(out[0], i, electron)
        put_lepton(out[1], i, positron)
