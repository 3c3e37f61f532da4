"""One-photon pair creation and annihilation, in the frame where the photon moves across B."""

from physics.kernels.jit import formula, kernel
from physics.kernels.kinematics import AT_THRESHOLD, Momentum, add, on_shell, share
from physics.kernels.laguerre import Overlaps, magnitude, overlaps, overlaps_at, start_diagonal, step_diagonal
from physics.kernels.lane_type import LANES
from physics.kernels.lanes import Block, Lanes, any_lane, join, lane_max, maximum, splat, split, where
from physics.kernels.rows import Array, add_channels, empty_rows, gather, load, store, zero_block
from physics.kernels.spinors import HOLE, Level, level
from physics.kernels.vertex import ABSORBED, Wave, all_currents, wave
from physics.units import ALPHA

_LOST_IN_SUM = 1e-11  # an overlap this much smaller than another adds less than rounding to their rates


@formula
def _rates(b: Lanes, k_perp: Lanes, photon: Wave, electron: Level, positron: Level, d: Overlaps) -> Block:
    """ωΓ into one pair of levels, by the hole's spin, the electron's spin and the mode."""
    p_electron, p_positron, flux = share(k_perp, electron.mass, positron.mass)
    currents = all_currents(electron, p_electron, d, photon, positron, p_positron, HOLE)
    # The two roots for p_z are mirror images, and give the same.
    weight = where(k_perp > (electron.mass + positron.mass) * AT_THRESHOLD, ALPHA * b / (2 * flux), 0.0)
    return weight * currents


@formula
def _exchange_spins(block: Block) -> Block:
    """Charge conjugation: the same rates, with the electron's and the positron's levels exchanged."""
    hole_down, hole_up = split(block)
    (down_down, down_up), (up_down, up_up) = split(hole_down), split(hole_up)
    return join(join(down_down, up_down), join(down_up, up_up))


@formula
def _level_from(table: Array, n: int) -> Level:
    return Level(load(table, 3 * n), load(table, 3 * n + 1), load(table, 3 * n + 2))


@kernel
def creation(n_electron: int, n_positron: int, size: int, points: Array, out: Array) -> None:
    """ωΓ at points (b, k⊥) with fewer than `size` levels open. A level of −1 is summed over.

    `out` is indexed by point, size · n_electron + n_positron (summed if there is room for one only), the
    hole's spin, the electron's spin and the mode. All levels share β, so each costs one recurrence step.
    """
    table, resolved = empty_rows(3 * (size + 1)), out.shape[1] > 1
    for start in range(0, len(points), LANES):
        b, k_perp = gather(points, start, 0), gather(points, start, 1)
        photon = wave(b, Momentum(k_perp, k_perp), ABSORBED)
        top = min(int(max(lane_max(k_perp * (k_perp - 2) / (2 * b)), 0.0)) + 1, size - 1)
        for n in range(top + 1):
            for row, value in enumerate(level(b, n)):
                store(table, 3 * n + row, value)
        electron_higher, positron_higher, largest = zero_block(), zero_block(), splat(0.0)
        for distance in range(top + 1):
            at = start_diagonal(distance, photon.beta)
            for low in range(top + 1 - distance):
                high = low + distance
                upper, lower = _level_from(table, high), _level_from(table, low)
                if not any_lane(k_perp > upper.mass + lower.mass):
                    break
                if low:
                    at = step_diagonal(at, high, low, photon.beta)
                straight = n_electron in (-1, high) and n_positron in (-1, low)
                mirrored = distance > 0 and n_electron in (-1, low) and n_positron in (-1, high)
                d = overlaps_at(at)
                strength = where(k_perp > (upper.mass + lower.mass) * AT_THRESHOLD, magnitude(d), 0.0)
                if not ((straight or mirrored) and (resolved or any_lane(strength > _LOST_IN_SUM * largest))):
                    continue
                rates, largest = _rates(b, k_perp, photon, upper, lower, d), maximum(strength, largest)
                if straight:
                    electron_higher += rates
                if mirrored:
                    positron_higher += rates
                if resolved:
                    add_channels(out, start, size * high + low, electron_higher)
                    add_channels(out, start, size * low + high, _exchange_spins(positron_higher))
                    electron_higher, positron_higher = zero_block(), zero_block()
        add_channels(out, start, 0, electron_higher + _exchange_spins(positron_higher))


@kernel
def annihilation(n_electron: int, n_positron: int, points: Array, out: Array) -> None:
    """|J|² at points (b, p_z of the electron), by the hole's spin, the electron's spin and the mode."""
    for start in range(0, len(points), LANES):
        b, pz = gather(points, start, 0), gather(points, start, 1)
        p_electron, p_positron = on_shell(1 + 2 * n_electron * b, pz), on_shell(1 + 2 * n_positron * b, -pz)
        photon = wave(b, add(p_electron, p_positron), ABSORBED)
        d = overlaps(n_electron, n_positron, photon.beta)
        currents = all_currents(
            level(b, n_electron), p_electron, d, photon, level(b, n_positron), p_positron, HOLE
        )
        add_channels(out, start, 0, currents)
