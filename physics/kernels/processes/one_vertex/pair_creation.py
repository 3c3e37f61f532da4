"""One-photon pair creation: ωΓ = (αb/2) Σ |J|² / (E₋E₊|v₋ − v₊|), with ψ†ψ = 2E and the photon across B.

`rates_into` is one term of that sum, written plainly: read it first. `creation` takes the same steps for
every open pair of levels, arranged for speed. It runs along the diagonals of fixed n − n′, where each
Laguerre function follows from the last, and gets (n′, n) from (n, n′) by charge conjugation.
"""

from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, join, lane_max, maximum, splat, split, sqrt, where
from physics.kernels.compiler.rows import (
    Array,
    Column,
    add_channels,
    empty_rows,
    gather,
    load,
    store,
    zero_block,
)
from physics.kernels.compiler.vectors import Block, Lanes
from physics.kernels.feynman.kinematics import AT_THRESHOLD, Momentum, pair_level, pair_momenta
from physics.kernels.feynman.spinors import HOLE, Level, level
from physics.kernels.feynman.vertex import ABSORBED, Wave, all_currents, scaled_currents, wave
from physics.kernels.maths.laguerre import (
    Diagonal,
    Overlaps,
    magnitude,
    overlaps,
    overlaps_at,
    start_diagonal,
    step_diagonal,
)
from physics.units import ALPHA

_LOST_IN_SUM = 1e-8  # an overlap this much smaller than another adds less than rounding to their rates
ANY_LEVEL = -1
"""In place of a lepton's level: all are summed."""


class Decaying(NamedTuple):
    """A photon, as a point of these kernels."""

    b: Column
    k_perp: Column


class Scratch(NamedTuple):
    """Rows for each level, then for the pairs of levels (low + distance, low) of one diagonal.

    Each is filled by a short loop of its own, in which the processor can overlap the divisions.
    """

    levels: Array  # three rows for each: a `Level`
    overlaps: Array  # four: `Overlaps`
    motion: Array  # three: the electron's p₊, the positron's, and the factor from `scaled_currents`² to ωΓ


@routine
def rates_into(n_electron: int, n_positron: int, b: Lanes, k_perp: Lanes) -> tuple[Lanes, Lanes]:
    """ωΓ into one pair of levels and any spins, in the O and the X mode."""
    electron, positron = level(b, n_electron), level(b, n_positron)
    p, q, flux = pair_momenta(k_perp, electron.mass, positron.mass)
    photon = wave(b, Momentum(k_perp, k_perp), ABSORBED)
    d = overlaps(n_electron, n_positron, photon.beta)
    hole_down, hole_up = split(all_currents(electron, p, d, photon, positron, q, HOLE))
    down, up = split(hole_down + hole_up)
    weight = where(flux > 0, ALPHA * b / (2 * flux), 0.0)  # both roots for p_z, which give the same
    ordinary, extraordinary = split(down + up)
    return weight * ordinary, weight * extraordinary


@formula
def _exchange_spins(block: Block) -> Block:
    """Charge conjugation: the same rates, with the electron's and the positron's levels exchanged."""
    hole_down, hole_up = split(block)
    (down_down, down_up), (up_down, up_up) = split(hole_down), split(hole_up)
    return join(join(down_down, up_down), join(down_up, up_up))


@formula
def _level(work: Scratch, n: int) -> Level:
    return Level(load(work.levels, 3 * n), load(work.levels, 3 * n + 1), load(work.levels, 3 * n + 2))


@formula
def _overlaps(work: Scratch, low: int) -> Overlaps:
    rows, row = work.overlaps, 4 * low
    return Overlaps(load(rows, row), load(rows, row + 1), load(rows, row + 2), load(rows, row + 3))


@routine
def _fill_overlaps(work: Scratch, distance: int, top: int, k_perp: Lanes, beta: Lanes) -> int:
    """Leaves 0 where a pair of levels is closed, and returns how many are open."""
    at = start_diagonal(distance, beta)
    for low in range(top + 1 - distance):
        is_open = k_perp > (_level(work, low + distance).mass + _level(work, low).mass) * AT_THRESHOLD
        if not any_lane(is_open):
            return low
        if low:
            at = step_diagonal(at, low + distance, low, beta)
        where_open = Diagonal(at.scaled, at.log_factor, where(is_open, at.factor, 0.0))
        for row, value in enumerate(overlaps_at(where_open)):
            store(work.overlaps, 4 * low + row, value)
    return top + 1 - distance


@formula
def _fill_motion(work: Scratch, high: int, low: int, b: Lanes, k_perp: Lanes) -> None:
    p_electron, p_positron, flux = pair_momenta(k_perp, _level(work, high).mass, _level(work, low).mass)
    # The two roots for p_z are mirror images, and give the same.
    weight = where(flux > 0, 0.5 * ALPHA * b / (flux * p_electron.plus * p_positron.plus), 0.0)
    for row, value in enumerate((p_electron.plus, p_positron.plus, weight)):
        store(work.motion, 3 * low + row, value)


@formula
def _moving(of: Level, plus: Lanes) -> Momentum:
    return Momentum(plus, of.mass * of.mass / plus)


@formula
def _rates(work: Scratch, high: int, low: int, photon: Wave) -> Block:
    """ωΓ into an electron on `high` and a positron on `low`, by the hole's spin, its own and the mode."""
    electron, positron = _level(work, high), _level(work, low)
    p, q = _moving(electron, load(work.motion, 3 * low)), _moving(positron, load(work.motion, 3 * low + 1))
    currents = scaled_currents(electron, p, _overlaps(work, low), photon, positron, q, HOLE, False)
    return currents * (currents * load(work.motion, 3 * low + 2))


@formula
def _is_chosen(chosen: int, n: int) -> bool:
    return chosen in (ANY_LEVEL, n)


@kernel
def creation(n_electron: int, n_positron: int, size: int, points: Array, out: Array) -> None:
    """ωΓ of `Decaying` photons that have fewer than `size` levels open. `ANY_LEVEL` is summed over.

    `out` is indexed by point, size · n_electron + n_positron (summed if there is room for one only), the
    hole's spin, the electron's spin and the mode. All levels share β, so each costs one recurrence step.
    """
    work = Scratch(empty_rows(3 * size), empty_rows(4 * size), empty_rows(3 * size))
    by_level = out.shape[1] > 1
    for start in range(0, len(points), LANES):
        point = gather(Decaying, points, start)
        b, k_perp = point.b, point.k_perp
        photon = Wave(k_perp / sqrt(2 * b), splat(1.0), splat(0.0), ABSORBED)
        top = min(int(max(lane_max(pair_level(b, k_perp)), 0.0)) + 1, size - 1)
        for n in range(top + 1):
            for row, value in enumerate(level(b, n)):
                store(work.levels, 3 * n + row, value)
        total, both_ways, negligible = zero_block(), zero_block(), splat(0.0)
        least, most = min(n_electron, n_positron), max(n_electron, n_positron)
        for distance in range(top + 1):
            if least != ANY_LEVEL and distance != most - least:
                continue
            # A chosen level is the lower one, or lies `distance` above it.
            last = top if most == ANY_LEVEL else min(top, most + distance)
            first, stop = max(most - distance, 0), _fill_overlaps(work, distance, last, k_perp, photon.beta)
            while first < stop and not any_lane(magnitude(_overlaps(work, first)) > negligible):
                first += 1
            for low in range(first, stop):
                _fill_motion(work, low + distance, low, b, k_perp)
            for low in range(first, stop):
                high = low + distance
                direct = _is_chosen(n_electron, high) and _is_chosen(n_positron, low)
                conjugate = distance > 0 and _is_chosen(n_electron, low) and _is_chosen(n_positron, high)
                if not (direct or conjugate):
                    continue
                rates = _rates(work, high, low, photon)
                if by_level:
                    add_channels(out, start, size * high + low, int(direct) * rates)
                    add_channels(out, start, size * low + high, int(conjugate) * _exchange_spins(rates))
                elif direct and conjugate:
                    both_ways += rates
                else:
                    total += rates if direct else _exchange_spins(rates)
                    negligible = maximum(_LOST_IN_SUM * magnitude(_overlaps(work, low)), negligible)
        add_channels(out, start, 0, total + both_ways + _exchange_spins(both_ways))
