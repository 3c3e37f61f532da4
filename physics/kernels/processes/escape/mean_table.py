"""The mean rate of pair creation from a table, for depths that are wanted to a few digits.

The table holds the logarithm of the rate over `rough_rate`, which is smooth and of order 1, on a lattice in
ln b and ln n*. It is read by cubics in both. Where it has a NaN, or ends, the rate is computed.
"""

import math

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.rows import Array
from physics.kernels.feynman.kinematics import pair_threshold, threshold_count
from physics.kernels.processes.escape.pair_depth_zones import Flight, rough_rate
from physics.kernels.processes.one_vertex.pair_creation_smooth import mean_rates

SHAPE = 56, 64
_STEP, _FIRST_LOG_B, _FIRST_LOG_N_STAR = 0.35, -11.0, -1.05
ERROR = 1e-4
"""The relative error that the table may have."""
_READ_FROM = 10 * ERROR  # in the tolerance
_MARGIN = 1.2  # on the e-folds of the tolerance, which keeps the mean rate's own error well below it


@routine
def _computed(ordinary: float, b: float, k: float, rtol: float) -> float:
    of_ordinary, of_extraordinary = mean_rates(b, k, -_MARGIN * math.log(rtol))
    return ordinary * of_ordinary + (1 - ordinary) * of_extraordinary


@kernel
def tabulate(ordinary: float, out: Array) -> None:
    """For light with this share of the O mode. `out` has the `SHAPE`."""
    for row in range(out.shape[0]):
        for column in range(out.shape[1]):
            b, n_star = math.exp(_FIRST_LOG_B + _STEP * row), math.exp(_FIRST_LOG_N_STAR + _STEP * column)
            k = pair_threshold(b, n_star, n_star)
            rate = _computed(ordinary, b, k, 0.1 * ERROR)
            out[row, column] = math.log(rate / rough_rate(b, k)) if rate > 0 else math.nan


@formula
def _cubic_weights(t: float) -> tuple[float, float, float, float]:
    """Lagrange's, of the nodes −1, 0, 1 and 2."""
    inner, outer = t * (t - 1), (t + 1) * (t - 2)
    return -inner * (t - 2) / 6, outer * (t - 1) / 2, -outer * t / 2, inner * (t + 1) / 6


@formula
def _read(table: Array, b: float, k: float) -> float:
    x = (math.log(b) - _FIRST_LOG_B) / _STEP
    y = (math.log(max(threshold_count(b, k), 1e-300)) - _FIRST_LOG_N_STAR) / _STEP
    if not (1 <= x < table.shape[0] - 2 and 1 <= y < table.shape[1] - 2):
        return math.nan
    row, column, total = int(x), int(y), 0.0
    down, across = _cubic_weights(x - row), _cubic_weights(y - column)
    for i in range(4):
        for j in range(4):
            total += down[i] * across[j] * table[row - 1 + i, column - 1 + j]
    return rough_rate(b, k) * math.exp(total)


@routine
def mean_rate(flight: Flight, b: float, k: float) -> float:
    """ωΓ, to the flight's tolerance."""
    rate = _read(flight.table, b, k) if flight.rtol >= _READ_FROM else math.nan
    return _computed(flight.ordinary, b, k, flight.rtol) if math.isnan(rate) else rate
