"""The weights that fill a table of outcomes: those of `pair.py` and `beyond.py`, without the draws."""

from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import splat, split
from physics.kernels.compiler.rows import Array, Column, gather, load, scatter, store
from physics.kernels.maths.elementary import exp
from physics.kernels.processes.quasi_classical import currents
from physics.kernels.transport.pair import fill_levels, make_tables, weigh_diagonal


class Outcome(NamedTuple):
    """The arguments of `quasi_classical.currents`."""

    z: Column
    tau: Column
    total: Column
    difference: Column


@kernel
def densities(least_z: float, points: Array, out: Array) -> None:
    """By `Outcome` and mode: |EE′| times the quasi-classical rate per share and τ, but for a constant."""
    for start in range(0, len(points), LANES):
        z, tau, total, difference = gather(Outcome, points, start)
        halves = split(currents(z, tau, total, difference))
        by_spin = split(halves[0] + halves[1])
        ordinary, extraordinary = split(by_spin[0] + by_spin[1])
        factor = z * exp(least_z - z)
        scatter(out, start, 0, factor * ordinary)
        scatter(out, start, 1, factor * extraordinary)


@kernel
def add_pairs(
    b: float, k_perp: float, partners: np.ndarray, lower_bins: np.ndarray, gap_bins: np.ndarray, out: Array
) -> None:
    """Adds the exact rates, but for a common factor, by the two bins and the channel.

    `partners` is the highest open level beside each lower one. `gap_bins` is indexed by the gap below that.
    """
    size = partners[0] + 2
    tables = make_tables(size)
    fill_levels(tables, splat(b), size)
    for distance in range(size):
        ways = 2.0 if distance else 1.0  # either lepton may be the higher
        for low in range(min(weigh_diagonal(tables, b, k_perp, distance), len(lower_bins))):
            gap = min(max(partners[low] - low - distance, 0), len(gap_bins) - 1)
            cells, cell = out[lower_bins[low]], gap_bins[gap]
            store(cells, cell, load(cells, cell) + ways * load(tables.rates, low))
