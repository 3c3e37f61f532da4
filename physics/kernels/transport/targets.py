"""Scattering on a moving lepton or in a thermal plasma, by null collisions.

A lepton sees a photon through two invariants: k⊥, and x = (s − 1)/2b, in which line n lies at x = n. A table
of `Ceilings` covers a narrow range of k⊥, in cells along x. In a plasma each cell is two ranges of the
lepton's rapidity y, one on either side of that which sees the photon across B. So one table serves every kT
and drift.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, kernel, routine, shared_formula
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import (
    any_lane,
    floor,
    lane,
    lane_sum,
    maximum,
    minimum,
    power_of_two,
    sqrt,
    where,
)
from physics.kernels.compiler.rows import Array, Column, empty_rows, load, point_at, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.propagator import Settings, is_wanted
from physics.kernels.maths.random_draws import Stream, coin, pick, pick_lane
from physics.kernels.transport.scatter import (
    MISSED,
    Scatterer,
    Target,
    at_rest_with,
    fill_ceilings,
    make_scatterer,
    try_scattering,
)
from physics.kernels.transport.states import OPEN, LeptonState, PhotonState, put_lepton, put_photon

_WEIGHT, _LOW, _HIGH, _HEIGHT = range(4)
SOFT_OCTAVES = 4
"""Of x, in a segment below the first line."""
_LEAST = 1e-200  # stands in for the k± of a photon along B
MOST_TRIALS = 10**6
"""Only a cross section that is lost in rounding uses up so many."""


class Ceilings(NamedTuple):
    """Over the integrals of `scatter.try_scattering`. The cells fill whole rows: spare ones have no width."""

    edges: Array  # in x; the first is 0
    by_level: Array  # by cell and mode, running sums over the final levels
    totals: Array  # by mode, `OPEN` too, and cell


class Encounter(NamedTuple):
    """A photon in the frame of its lepton or plasma."""

    plus: Column
    minus: Column
    pair_o: Column  # ωΓ of its decay into a pair, in each mode
    pair_x: Column
    mode: Column = 0.0
    phi: Column = 0.0
    boost: Column = 1.0  # e to the rapidity of that frame
    kT: Column = 0.0  # 0 for a lepton
    fastest: Column = 0.0  # the largest |y| that counts


class Ranges(NamedTuple):
    """Those of the shift e^{±y} − 1, whose sign is the side's, for one photon in a plasma."""

    larger: Array  # the photon's larger k±, as the leptons at each edge see it
    rows: Array  # by row of cells and side: the weights, both ends, and a ceiling over the density
    running: Array  # the sum of the weights, up to each such row


class Scattered(NamedTuple):
    photons: np.ndarray
    leptons: np.ndarray
    rapidities: Array  # of the targets, in the plasma's frame


@shared_formula
def segment_of(x: Any) -> Any:
    """Segment m > 0 lies between the lines m and m + 1, and those from 0 down lie below the first."""
    return np.floor(np.minimum(np.log2(2 * x) / SOFT_OCTAVES, 0.0) + x * (x >= 1))


@allocator
def make_ranges(rows: int) -> Ranges:
    """For so many rows of edges."""
    return Ranges(empty_rows(rows + 1), empty_rows(8 * rows), np.empty(2 * rows))


@formula
def _kinetic(shift: Any) -> Any:
    """E − 1 of a lepton whose e^{±y} is 1 + `shift`."""
    return 0.5 * shift * shift / (1 + shift)


@formula
def _above_boltzmann(exponent: Lanes) -> Lanes:
    """At most 6% above e^{−exponent}: its chords between powers of 2."""
    power = maximum(exponent * (-1 / math.log(2)), -1000.0)
    whole = floor(power)
    return power_of_two(whole) * (1 + power - whole)


@routine
def weigh_ranges(ranges: Ranges, edges: Array, totals: Array, b: float, photon: Encounter) -> int:
    """Returns the number of rows, whose last running sum is a ceiling over ∫dy e^{−(E − 1)/kT} ∫dy ⟨|M|²⟩.

    `edges` and `totals` are those of `Ceilings`, for the photon's mode.
    """
    plus, minus = max(photon.plus, _LEAST), max(photon.minus, _LEAST)
    k_perp, rows = math.sqrt(plus * minus), len(edges) // LANES
    for row in range(rows):
        omega = maximum(b * load(edges, row) - 0.5 * k_perp * k_perp, k_perp)
        store(ranges.larger, row, omega + sqrt((omega - k_perp) * (omega + k_perp)))
    most, coldness, total = math.expm1(photon.fastest), 1 / photon.kT, 0.0
    least = -most / (1 + most)
    for row in range(2 * rows - 2):
        own = minus if row % 2 else plus
        low = maximum((load(ranges.larger, row // 2) - own) * (1 / own), least)
        high = minimum((load(ranges.larger[1:], row // 2) - own) * (1 / own), most)
        if any_lane(low < high):
            slowest = maximum(low, minimum(high, 0.0))
            height = _above_boltzmann(_kinetic(slowest) * coldness) / (1 + low)
            weights = where(low < high, (high - low) * height * load(totals, row // 2), 0.0)
            for part, value in enumerate((weights, low, high, height)):
                store(ranges.rows, 4 * row + part, value)
            total += lane_sum(weights)
        ranges.running[row] = total
    return 2 * rows - 2


@routine
def draw_target(stream: Stream, ranges: Ranges, rows: int, kT: float) -> tuple[int, float, bool]:
    """After `weigh_ranges`: a cell, a rapidity in it, and whether that passes its Boltzmann factor."""
    row = pick(stream, ranges.running[:rows])
    i = pick_lane(stream, load(ranges.rows, 4 * row + _WEIGHT))
    low, high = lane(load(ranges.rows, 4 * row + _LOW), i), lane(load(ranges.rows, 4 * row + _HIGH), i)
    shift = low + stream.random() * (high - low)
    height = stream.random() * lane(load(ranges.rows, 4 * row + _HEIGHT), i)
    is_there = height * (1 + shift) < math.exp(-_kinetic(shift) / kT)
    return LANES * (row // 2) + i, (2 * (row % 2) - 1) * math.log1p(shift), is_there


@formula
def try_on_target(
    stream: Stream, s: Scatterer, ceilings: Array, photon: Encounter, mode: int, y: float, charge: int
) -> tuple[PhotonState, LeptonState]:
    """`try_scattering` on a lepton that has the rapidity y in the frame of the `Encounter`."""
    doppler = math.exp(y)
    before = at_rest_with(photon.plus / doppler, photon.minus * doppler, photon.pair_o, photon.pair_x)
    return try_scattering(
        stream, s, before, ceilings, mode, photon.phi, Target(photon.boost * doppler, charge)
    )


@routine
def _ceilings_at(s: Scatterer, ceilings: Ceilings, photon: Encounter, out: Array) -> None:
    """For a lepton: from the table, or if that is empty for this very photon."""
    if len(ceilings.by_level):
        x = (photon.plus + photon.minus + photon.plus * photon.minus) / (2 * s.work.propagator.settings.b)
        cell = 0
        while cell + 1 < len(ceilings.by_level) and x >= ceilings.edges[cell + 1]:
            cell += 1
        for mode in range(2):
            for n in range(out.shape[1]):
                out[mode, n] = ceilings.by_level[cell, mode, n]
        return
    fill_ceilings(s, at_rest_with(photon.plus, photon.minus, photon.pair_o, photon.pair_x), out)
    for mode in range(2):
        for n in range(1, out.shape[1]):
            out[mode, n] += out[mode, n - 1]


@formula
def _differ(one: Encounter, other: Encounter) -> bool:
    """In what their ceilings depend on."""
    is_same = one.plus == other.plus and one.minus == other.minus and one.mode == other.mode
    return not (is_same and one.kT == other.kT)


@kernel
def ceilings_of(settings: Settings, widths: Array, beta: float, photons: Array, out: Array) -> int:
    """`fill_ceilings` for each `Encounter`. Returns the highest level whose width mattered."""
    s = make_scatterer(settings, widths, out.shape[2], beta, np.zeros(1))
    for i in range(len(photons)):
        photon = point_at(Encounter, photons, i)
        fill_ceilings(s, at_rest_with(photon.plus, photon.minus, photon.pair_o, photon.pair_x), out[i])
    return amplitude.highest_damped_level(s.work)


@kernel
def scatterings(
    settings: Settings,
    widths: Array,
    beta: float,
    stream: Stream,
    ceilings: Ceilings,
    charge: int,
    trials: int,
    photons: Array,
    out: Scattered,
    overshoot: Array,
) -> int:
    """One for each `Encounter`, which is `MISSED` if so many trials fail.

    Equal encounters should follow each other. It returns as `ceilings_of` does.
    """
    levels = ceilings.by_level.shape[2]
    s, ranges = (
        make_scatterer(settings, widths, levels, beta, overshoot),
        make_ranges(len(ceilings.edges) // LANES),
    )
    own, rows = np.empty((2, levels)), 0
    for i in range(len(photons)):
        photon = point_at(Encounter, photons, i)
        if i == 0 or _differ(photon, point_at(Encounter, photons, i - 1)):
            if photon.kT:
                rows = weigh_ranges(
                    ranges, ceilings.edges, ceilings.totals[int(photon.mode)], settings.b, photon
                )
            else:
                _ceilings_at(s, ceilings, photon, own)
        scattered, lepton, y = PhotonState(0.0, 0.0, 0, 0.0), LeptonState(MISSED, 0, 0.0), 0.0
        for _ in range(trials):
            if lepton.n != MISSED or not is_wanted(s.work.propagator):
                break
            by_level, mode = own, int(photon.mode)
            if photon.kT:
                cell, y, is_there = draw_target(stream, ranges, rows, photon.kT)
                if not is_there:
                    continue
                by_level = ceilings.by_level[cell]
            if mode == OPEN:
                mode = coin(stream, by_level[0, -1], by_level[1, -1])
            scattered, lepton = try_on_target(stream, s, by_level[mode], photon, mode, y, charge)
        put_photon(out.photons, i, scattered)
        put_lepton(out.leptons, i, lepton)
        out.rapidities[i] = y
        if lepton.n == MISSED and trials == MOST_TRIALS:
            break
    return amplitude.highest_damped_level(s.work)
