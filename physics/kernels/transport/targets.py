"""Scattering on a moving lepton or in a thermal plasma, by null collisions.

A lepton sees a photon through two invariants: k⊥, and x = (s − 1)/2b, in which line n lies at x = n. A table
of `Ceilings` covers a narrow range of k⊥, in cells along x. In a plasma each cell is two ranges of the
lepton's rapidity y, one on either side of that which sees the photon across B. So one table serves every kT
and drift.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, lane, lane_sum, maximum, minimum, splat, sqrt
from physics.kernels.compiler.rows import Array, Column, empty_rows, load, point_at, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.propagator import Settings, is_wanted
from physics.kernels.maths.elementary import exp, expm1, log
from physics.kernels.maths.random_draws import Stream, pick, pick_lane
from physics.kernels.transport.scatter import (
    MISSED,
    Scatterer,
    Target,
    at_rest_with,
    fill_ceilings,
    make_scatterer,
    try_scattering,
)
from physics.kernels.transport.states import LeptonState, PhotonState, put_lepton, put_photon

_WEIGHT, _LOW, _HIGH, _BOLTZMANN = range(4)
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
    """Those of y, for one photon in a plasma."""

    logarithms: Array  # of the photon's larger k±, as the leptons at each edge see it
    rows: Array  # by row of cells and side: the weights, both ends, and the largest Boltzmann factors
    running: Array  # the sum of the weights, up to each such row


class Scattered(NamedTuple):
    photons: np.ndarray
    leptons: np.ndarray
    rapidities: Array  # of the targets, in the plasma's frame


@allocator
def make_ranges(ceilings: Ceilings) -> Ranges:
    rows = len(ceilings.edges) // LANES
    return Ranges(empty_rows(rows + 1), empty_rows(8 * rows), np.empty(2 * rows))


@formula
def _boltzmann(y: Lanes, kT: float) -> Lanes:
    rise = expm1(abs(y))
    return exp(-0.5 * rise * rise / ((1 + rise) * kT))


@routine
def weigh_ranges(ranges: Ranges, ceilings: Ceilings, b: float, photon: Encounter) -> int:
    """Returns the number of rows, whose last running sum is a ceiling over ∫dy e^{−(E − 1)/kT} ∫dy ⟨|M|²⟩."""
    plus, minus = max(photon.plus, _LEAST), max(photon.minus, _LEAST)
    k_perp, rows = math.sqrt(plus * minus), len(ceilings.edges) // LANES
    for row in range(rows):
        omega = maximum(b * load(ceilings.edges, row) - 0.5 * k_perp * k_perp, k_perp)
        store(ranges.logarithms, row, log(omega + sqrt((omega - k_perp) * (omega + k_perp))))
    log_plus, log_minus = math.log(plus), math.log(minus)
    total = 0.0
    for row in range(2 * rows - 2):
        inner, outer = load(ranges.logarithms, row // 2), load(ranges.logarithms[1:], row // 2)
        low, high = (
            (inner - log_minus, outer - log_minus) if row % 2 else (log_plus - outer, log_plus - inner)
        )
        low, high = maximum(low, -photon.fastest), minimum(high, photon.fastest)
        if any_lane(low < high):
            largest = _boltzmann(maximum(low, minimum(high, 0.0)), photon.kT)
            weights = maximum(high - low, 0.0) * largest * load(ceilings.totals[int(photon.mode)], row // 2)
            for part, value in enumerate((weights, low, high, largest)):
                store(ranges.rows, 4 * row + part, value)
            total += lane_sum(weights)
        ranges.running[row] = total
    return 2 * rows - 2


@routine
def _draw_target(stream: Stream, ranges: Ranges, rows: int, kT: float) -> tuple[int, float, bool]:
    """A cell, a rapidity in it, and whether that passes its Boltzmann factor."""
    row = pick(stream, ranges.running[:rows])
    i = pick_lane(stream, load(ranges.rows, 4 * row + _WEIGHT))
    low, high = lane(load(ranges.rows, 4 * row + _LOW), i), lane(load(ranges.rows, 4 * row + _HIGH), i)
    y = low + stream.random() * (high - low)
    height = stream.random() * lane(load(ranges.rows, 4 * row + _BOLTZMANN), i)
    return LANES * (row // 2) + i, y, height < lane(_boltzmann(splat(y), kT), 0)


@formula
def _try_at(
    stream: Stream, s: Scatterer, ceilings: Array, photon: Encounter, doppler: float, charge: int
) -> tuple[PhotonState, LeptonState]:
    before = at_rest_with(photon.plus / doppler, photon.minus * doppler, photon.pair_o, photon.pair_x)
    target = Target(photon.boost * doppler, charge)
    return try_scattering(stream, s, before, ceilings, int(photon.mode), photon.phi, target)


@routine
def try_in_plasma(
    stream: Stream,
    s: Scatterer,
    ceilings: Ceilings,
    ranges: Ranges,
    rows: int,
    photon: Encounter,
    charge: int,
) -> tuple[PhotonState, LeptonState, float]:
    """After `weigh_ranges`: one collision, which may be `MISSED`, and the target's rapidity in the plasma."""
    cell, y, is_there = _draw_target(stream, ranges, rows, photon.kT)
    if not is_there:
        return PhotonState(0.0, 0.0, 0, 0.0), LeptonState(MISSED, 0, 0.0), y
    scattered, lepton = _try_at(stream, s, ceilings.by_level[cell], photon, math.exp(y), charge)
    return scattered, lepton, y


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
    s, ranges = make_scatterer(settings, widths, levels, beta, overshoot), make_ranges(ceilings)
    own, rows = np.empty((2, levels)), 0
    for i in range(len(photons)):
        photon = point_at(Encounter, photons, i)
        if i == 0 or _differ(photon, point_at(Encounter, photons, i - 1)):
            if photon.kT:
                rows = weigh_ranges(ranges, ceilings, settings.b, photon)
            else:
                _ceilings_at(s, ceilings, photon, own)
        scattered, lepton, y = PhotonState(0.0, 0.0, 0, 0.0), LeptonState(MISSED, 0, 0.0), 0.0
        for _ in range(trials):
            if lepton.n != MISSED or not is_wanted(s.work.propagator):
                break
            if photon.kT:
                scattered, lepton, y = try_in_plasma(stream, s, ceilings, ranges, rows, photon, charge)
            else:
                scattered, lepton = _try_at(stream, s, own, photon, 1.0, charge)
        put_photon(out.photons, i, scattered)
        put_lepton(out.leptons, i, lepton)
        out.rapidities[i] = y
        if lepton.n == MISSED and trials == MOST_TRIALS:
            break
    return amplitude.highest_damped_level(s.work)
