"""A flying photon's null collisions with a thermal plasma, from an atlas of ceilings that grows on demand.

The atlas has a sheet for each range of k⊥ and each segment of x. A photon takes only the sheets that its
leptons reach, so nothing depends on what else the atlas holds.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine, shared_formula
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import splat
from physics.kernels.compiler.rows import Array, empty_rows, load, store
from physics.kernels.feynman.kinematics import LOWEST_PAIR_THRESHOLD
from physics.kernels.maths.random_draws import Stream
from physics.kernels.transport.flights import Packet
from physics.kernels.transport.scatter import MISSED, Scatterer
from physics.kernels.transport.states import LeptonState, PhotonState
from physics.kernels.transport.targets import (
    Encounter,
    Ranges,
    draw_target,
    make_ranges,
    segment_of,
    try_on_target,
    weigh_ranges,
)

SHEET = np.dtype([("key", "i8"), ("start", "i8"), ("cells", "i8"), ("levels", "i8")])
"""From its start, a sheet's numbers are the cells' upper edges, their totals in either mode, and then by cell
and mode the running sums over the final levels. The cells fill whole rows."""

_KEYS_OF_A_RANGE = 1024
_STEPS = 16  # of a narrow range, in an octave of k⊥/(2 − k⊥). So they crowd towards the pair threshold
_ALONG_B, _SMALL_BETA = 0.25, 0.4  # below this sinθ and β = k⊥/√(2b), a range is a whole octave
_LEAST_K_PERP = 1e-100
_ROUNDING = 1 + 1e-12


class Atlas(NamedTuple):
    sheets: np.ndarray  # by rising key
    numbers: Array
    most_rows: int  # of all the sheets in one range


class Plasma(NamedTuple):
    kT: float
    boost: float  # e to its rapidity
    fastest: float  # the largest |y| that counts, in its own frame
    opacity: float  # ω σ/σ_T for each unit of the sum of `weigh_ranges`
    charge: int


class Reach(NamedTuple):
    """What one photon needs of the atlas."""

    k_range: int
    first: int  # segment
    last: int


class Targets(NamedTuple):
    """Scratch space: the cells that one photon reaches, side by side."""

    edges: Array
    totals: Array
    origins: np.ndarray  # of each row: where its first cell's running sums start, and how many there are
    ranges: Ranges


@allocator
def make_targets(atlas: Atlas) -> Targets:
    rows = atlas.most_rows + 1
    return Targets(empty_rows(rows + 1), empty_rows(rows), np.empty((rows, 2), np.int64), make_ranges(rows))


@shared_formula
def key_of(k_range: Any, segment: Any) -> Any:
    return _KEYS_OF_A_RANGE * k_range + segment


def ends_of(k_range: int) -> tuple[float, float]:
    """The least and the greatest k⊥ of a range of `reach_of`."""
    step, is_wide = divmod(k_range, 2)
    low, high = (2.0 ** (-each / _STEPS) for each in (step, step + (_STEPS if is_wide else 1)))
    highest = math.nextafter(LOWEST_PAIR_THRESHOLD, 0)
    return min(LOWEST_PAIR_THRESHOLD / (1 + low), highest), min(LOWEST_PAIR_THRESHOLD / (1 + high), highest)


@shared_formula
def makes_pairs(plus: Any, minus: Any) -> Any:
    return np.sqrt(plus * minus) >= LOWEST_PAIR_THRESHOLD


@shared_formula
def harmonics_met(b: float, plasma: Plasma, plus: Any, minus: Any) -> tuple[Any, Any]:
    """The least and the greatest x over the leptons, for a photon with these k± in the frame of the walls."""
    larger = np.maximum(plus / plasma.boost, minus * plasma.boost)
    square, doppler = plus * minus, math.exp(plasma.fastest)
    softest, hardest = np.maximum(larger / doppler, np.sqrt(square)), larger * doppler
    least, most = softest + square / softest + square, hardest + square / hardest + square
    return least / (2 * b * _ROUNDING), most * _ROUNDING / (2 * b)


@formula
def reach_of(b: float, k_perp: float, least: float, most: float) -> Reach:
    k_perp = max(k_perp, _LEAST_K_PERP)
    step = math.floor(_STEPS * math.log2(k_perp / (LOWEST_PAIR_THRESHOLD - k_perp)))
    is_wide = k_perp < _ALONG_B * min(b * least, 1.0) and k_perp * k_perp < 2 * b * _SMALL_BETA**2
    k_range = 2 * (step - step % _STEPS) + 1 if is_wide else 2 * step
    return Reach(k_range, int(segment_of(least)), int(segment_of(min(most, 1e18))))


@routine
def find_sheets(atlas: Atlas, reach: Reach) -> int:
    """The index of the first, or −1 if any is missing."""
    key, index, count = key_of(reach.k_range, reach.first), 0, len(atlas.sheets)
    while count > 1:
        half = count // 2
        index += half * (atlas.sheets[index + half].key <= key)
        count -= half
    last = index + reach.last - reach.first
    if last >= len(atlas.sheets) or atlas.sheets[index].key != key:
        return -1
    return index if atlas.sheets[last].key == key_of(reach.k_range, reach.last) else -1


@formula
def encounter_of(plasma: Plasma, packet: Packet) -> Encounter:
    plus, minus = packet.plus / plasma.boost, packet.minus * plasma.boost
    return Encounter(
        plus, minus, 0.0, 0.0, float(packet.mode), packet.phi, plasma.boost, plasma.kT, plasma.fastest
    )


@routine
def weigh_targets(
    targets: Targets, atlas: Atlas, first: int, b: float, photon: Encounter, least: float, most: float
) -> int:
    """`weigh_ranges` over the rows of cells between these x, from the sheet `first` on."""
    rows, mode, edge = 0, int(photon.mode), 0.0
    targets.edges[0] = edge
    for index in range(first, len(atlas.sheets)):
        sheet = atlas.sheets[index]
        edges, totals = atlas.numbers[sheet.start :], atlas.numbers[sheet.start + (1 + mode) * sheet.cells :]
        for row in range(sheet.cells // LANES):
            if edge >= most:
                break
            edge = edges[LANES * row + LANES - 1]
            if edge >= least:
                store(targets.edges[1:], rows, load(edges, row))
                store(targets.totals, rows, load(totals, row))
                start = sheet.start + 3 * sheet.cells + (2 * LANES * row + mode) * sheet.levels
                targets.origins[rows, 0], targets.origins[rows, 1] = start, sheet.levels
                rows += 1
        if edge >= most:
            break
    store(targets.edges[1:], rows, splat(edge))
    return weigh_ranges(targets.ranges, targets.edges[: LANES * (rows + 1)], targets.totals, b, photon)


@formula
def collide(
    stream: Stream, s: Scatterer, targets: Targets, atlas: Atlas, rows: int, photon: Encounter, charge: int
) -> tuple[PhotonState, LeptonState]:
    """After `weigh_targets`: the photon and the lepton in the frame of the walls, or `MISSED`."""
    cell, y, is_there = draw_target(stream, targets.ranges, rows, photon.kT)
    if not is_there:
        return PhotonState(0.0, 0.0, 0, 0.0), LeptonState(MISSED, 0, 0.0)
    levels = targets.origins[cell // LANES, 1]
    start = targets.origins[cell // LANES, 0] + 2 * levels * (cell % LANES)
    return try_on_target(
        stream, s, atlas.numbers[start : start + levels], photon, int(photon.mode), y, charge
    )
