"""The mean rate of one-photon pair creation over its threshold sawtooth.

n* = (k²/4 − 1)/2b counts the thresholds. In a strong field the first of them lie far apart, so there the
exact sum is averaged over a window in n*. Elsewhere `pair_creation_smooth` gives the mean.
"""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane, lane_sum, splat, sqrt, with_lane
from physics.kernels.compiler.rows import Array, Column, point_at
from physics.kernels.feynman.kinematics import AT_THRESHOLD, mode_threshold, pair_threshold, threshold_count
from physics.kernels.maths import gauss
from physics.kernels.processes.one_vertex.pair_creation import rates_into
from physics.kernels.processes.one_vertex.pair_creation_smooth import mean_rates

_WEAK = 0.06  # the b up to which the smooth rate is the mean from the first threshold on
_HALF_WINDOW = 0.75
"""In n*. The spectrum of cos² then vanishes at the sawtooth's main frequencies, 2 and 8/3."""
_BLEND_FROM, _BLEND_TO = 12.0, 16.0  # n*, where the window's mean and the smooth rate agree to 1%
_E_FOLDS = 16.0  # of the smooth rate's precision: seven digits
_RULE = gauss.ORDERS.index(16)  # for one pair of levels within the window


class Mixed(NamedTuple):
    """A photon, with the shares of it that are in the O and in the X mode."""

    b: Column
    k_perp: Column
    ordinary: Column
    extraordinary: Column


@routine
def _over_window(b: float, count: float, half: float, is_ordinary: bool) -> float:
    """The mean ωΓ over n* = count ± half, with the weight cos². It is smooth in √(n* − a threshold's)."""
    top, total = count + half, 0.0
    for low in range(int(top) + 1):
        for high in range(low, int(4 * top) + 1):
            opens = threshold_count(b, pair_threshold(b, high, low))
            if opens >= top:
                break
            start = math.sqrt(max(count - half - opens, 0.0))
            length = math.sqrt(top - opens) - start
            for row in range(gauss.rows_of(_RULE)):
                nodes, weights = gauss.row_of(_RULE, row)
                root = start + length * nodes
                counts, window = opens + root * root, splat(0.0)
                for i in range(LANES):
                    window = with_lane(window, i, 1 + math.cos(math.pi * (lane(counts, i) - count) / half))
                rates = rates_into(high, low, splat(b), 2 * sqrt(1 + 2 * b * counts))
                part = lane_sum(rates[0 if is_ordinary else 1] * window * weights * root) * length / half
                total += 2 * part if high > low else part
    return total


@formula
def _mean_rate(b: float, k: float, is_ordinary: bool, smooth: float, smooth_share: float) -> float:
    threshold = mode_threshold(b, not is_ordinary)
    if not k > threshold * AT_THRESHOLD:
        return 0.0
    if smooth_share == 1:
        return smooth
    count = threshold_count(b, k)
    half = min(_HALF_WINDOW, count - threshold_count(b, threshold))  # it ends where the mode closes
    return smooth_share * smooth + (1 - smooth_share) * _over_window(b, count, half, is_ordinary)


@kernel
def creation(points: Array, out: Array) -> None:
    """The mean ωΓ of `Mixed` photons."""
    for index in range(len(points)):
        b, k, ordinary, extraordinary = point_at(Mixed, points, index)
        share = (threshold_count(b, k) - _BLEND_FROM) / (_BLEND_TO - _BLEND_FROM)
        share = min(max(share, 0.0), 1.0) if b > _WEAK else 1.0
        smooth = mean_rates(b, k, _E_FOLDS) if share else (0.0, 0.0)
        if ordinary > 0:
            out[index] += ordinary * _mean_rate(b, k, True, smooth[0], share)
        if extraordinary > 0:
            out[index] += extraordinary * _mean_rate(b, k, False, smooth[1], share)
