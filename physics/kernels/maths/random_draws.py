"""Draws from discrete weights and from smooth densities. A stream is one of NumPy's generators.

A smooth density is drawn with a comb: eight evenly spaced teeth, one to a lane, under one random shift.
Their sum is accepted against a ceiling, and a tooth is then picked by its value. That is exact, as plain
rejection is. But the sum is nearly the integral at any shift, so a ceiling a little above that will do.
"""

from typing import TypeAlias

import numpy as np

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane, lane_sum, splat, transpose, where, with_lane
from physics.kernels.compiler.rows import Array, lane_numbers, row_sums
from physics.kernels.compiler.vectors import Block, Lanes

Stream: TypeAlias = np.random.Generator


@formula
def teeth(shift: float) -> Lanes:
    """From 0 to 1, as is the shift."""
    return (lane_numbers() + shift) * (1 / LANES)


@routine
def uniforms(stream: Stream) -> Lanes:
    values = splat(0.0)
    for i in range(LANES):
        values = with_lane(values, i, stream.random())
    return values


@formula
def coin(stream: Stream, first: float, second: float) -> int:
    """0 or 1, by these weights."""
    return int(stream.random() * (first + second) >= first)


@formula
def accepts(stream: Stream, value: float, ceiling: float, overshoot: Array) -> bool:
    """With the probability value/ceiling. What passes 1 is a bias, and is added to `overshoot`."""
    overshoot[0] += max(value / ceiling - 1, 0.0)
    return stream.random() * ceiling < value


@routine
def pick(stream: Stream, cumulative: Array) -> int:
    """An index, by the running sum of the weights."""
    target, low, high = stream.random() * cumulative[-1], 0, len(cumulative) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if target < cumulative[middle] else (middle + 1, high)
    return low


@formula
def weight_at(cumulative: Array, index: int) -> float:
    return cumulative[index] - (cumulative[index - 1] if index else 0.0)


@routine
def pick_lane(stream: Stream, weights: Lanes) -> int:
    left, picked = stream.random() * lane_sum(weights), 0
    for i in range(LANES):
        if left >= 0 and lane(weights, i) > 0:  # so that rounding cannot pick a lane with no weight
            picked = i
        left -= lane(weights, i)
    return picked


@routine
def pick_channel_and_tooth(stream: Stream, block: Block, allowed: Lanes) -> tuple[int, int]:
    """From eight channels at eight teeth. `allowed` is 1 or 0 for each channel."""
    channel = pick_lane(stream, allowed * row_sums(block))
    by_tooth = row_sums(where(abs(lane_numbers() - channel) < 0.5, transpose(block), 0.0))
    return channel, pick_lane(stream, by_tooth)
