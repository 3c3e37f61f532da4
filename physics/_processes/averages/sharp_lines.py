"""Absorption in lines of no width: σ = Σ f 4π²α |J|²/(ω |v − v'|), over the leptons that resonate."""

import math

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array, table_of
from physics._numerics.quadrature import Integral
from physics._processes import costs
from physics._processes.averages.maxwellian import DEPTH, Bath
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes.averages import sharp_lines as kernels
from physics.units import ALPHA, THOMSON


def absorption(bath: Bath, n_final: int | None) -> Integral:
    """By mode. The sum has converged to rounding, so its error is 0."""
    points, is_wanted = table_of(kernels.Point(bath.kT, bath.k_plus, bath.k_minus)), True
    filled = bath.highest_filled(DEPTH)
    harmonics = bath.reached(DEPTH) - filled + 1

    def work(part: slice) -> Array:
        own, usual = points[part], harmonics[part].max()
        state = np.zeros(-(-len(own) // LANES))
        sums = np.zeros((state.size, 4, 2, LANES))
        final = kernels.ALL_LEVELS if n_final is None else n_final
        while is_wanted and not kernels.sharp_lines(bath.b, bath.is_filled, final, own, state, sums):
            threads.report(np.where(state == kernels.FINISHED, 1, np.minimum(state / usual, 0.9)).mean())
        return sums.sum(axis=1).swapaxes(0, 1).reshape(2, -1)[:, : len(own)]

    parts = threads.chunks(costs.SHARP_LINE * (filled + 1) * harmonics, len(points), LANES)
    try:
        sums = np.concatenate(threads.run(work, parts), axis=1)
    finally:
        is_wanted = False  # stops the other threads, if this one was interrupted
    sigma = math.pi**2 * ALPHA / THOMSON * sums / bath.norm()
    return Integral(sigma, 0 * sigma)
