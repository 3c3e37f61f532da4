"""The Laguerre functions D(n, m) for one external level m and every virtual level n, in O(n) work.

They are the unit vector that solves (n + β² − m) D(n) = β√(n+1) D(n+1) + β√n D(n−1). The ratios of
neighbours are stable from below up to the last maximum and from above down to it. Joined there and
normalised, they keep their relative accuracy far into both tails.
"""

import math

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import (
    any_lane,
    floor,
    lane,
    lane_max,
    maximum,
    minimum,
    splat,
    sqrt,
    where,
)
from physics.kernels.compiler.rows import Array, empty_rows, lane_numbers, load, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import exp
from physics.kernels.maths.laguerre import Overlaps, inverse_root, root

# A column starts with what it was last filled for. Then come D(n, m) and D(n, m − 1) from n = −1.
_BETA, _LEVEL, _TOP, _FIRST = 0, 1, 2, 5
_CLOSED_FORM = 30  # the β up to which the lowest level's e^{−β²/2} does not underflow
_SLACK = 2  # spare levels, so that the next nodes can often reuse the column
_NEVER_ZERO = 1e-150  # a function may vanish exactly, and its two ratios must still multiply out


@allocator
def empty_column(top: int) -> Array:
    column = empty_rows(_FIRST + 2 * (top + _SLACK + 2))
    for row in range(_FIRST):
        store(column, row, splat(0.0))
    return column


@formula
def _row(n: int) -> int:
    return _FIRST + 2 * n


@formula
def overlaps_in(column: Array, n: int) -> Overlaps:
    row = _row(n)
    return Overlaps(load(column, row - 1), load(column, row), load(column, row - 2), load(column, row + 1))


@formula
def top_of(column: Array) -> Lanes:
    """The level from which it was filled. Its last values depend on that."""
    return load(column, _TOP)


@formula
def size_in(column: Array, n: int) -> Lanes:
    """Half of the overlaps' `magnitude`; the other half is that of level n − 1."""
    return abs(load(column, _row(n))) + abs(load(column, _row(n) + 1))


@routine
def cutoff_level(m: int, beta: float, cutoff: float) -> int:
    """The level above which D(n, m) has fallen by the factor `cutoff`."""
    x = beta * beta
    n = int(m + x + 2 * beta * math.sqrt(m))
    size = 1.0
    while True:
        levels = n + 2 + 2 * lane_numbers()
        diagonal = levels + (x - m - 0.5)
        larger = diagonal + sqrt(maximum(diagonal * diagonal - 4 * x * levels, 0.0))
        falls = minimum(4 * x * levels / (larger * larger), 1.0)  # over two levels each
        for i in range(LANES):
            n, size = n + 2, size * lane(falls, i)
            if not size > cutoff:
                return n + 1


@formula
def joint_cutoff_level(levels: tuple[int, int], betas: tuple[Lanes, Lanes], cutoff: float) -> int:
    """How far to fill two columns, for their product to fall by the square of `cutoff`."""
    first, second = lane_max(betas[0]), lane_max(betas[1])
    if levels[0] + levels[1] == 0 and max(first, second) < _CLOSED_FORM:
        return cutoff_level(
            0, math.sqrt(lane_max(betas[0] * betas[1])), cutoff
        )  # the product goes as (β₁β₂)ⁿ/n!
    return max(cutoff_level(levels[0], first, cutoff), cutoff_level(levels[1], second, cutoff))


@formula
def _fill_lowest(column: Array, beta: Lanes, top: int) -> None:
    value = exp(-0.5 * beta * beta)
    for n in range(top + 1):
        store(column, _row(n), value)
        store(column, _row(n) + 1, splat(0.0))
        value *= beta * inverse_root(n + 1)


@formula
def _fill_ratios(column: Array, m: int, beta: Lanes, low: int, high: int, top: int) -> None:
    """D(n)/D(n+1) below `high` in the even rows, and D(n)/D(n−1) above `low` in the odd rows."""
    shift = beta * beta - m
    rising, falling = splat(0.0), splat(0.0)
    for step in range(max(high, top + 1 - low)):  # in one loop, as each waits for its own divisions
        if step < high:
            rising = beta * root(step + 1) / ((shift + step) - beta * root(step) * rising + _NEVER_ZERO)
            store(column, _row(step), rising)
        n = top + 1 - step
        if n > low:
            falling = beta * root(n) / ((shift + n) - beta * root(n + 1) * falling)
            store(column, _row(n) + 1, falling)


@formula
def _fill_any(column: Array, m: int, beta: Lanes, top: int) -> None:
    peak = floor(m + beta * (beta + 2 * math.sqrt(m)))
    low, high = int(-lane_max(-peak)), int(lane_max(peak))
    _fill_ratios(column, m, beta, low, high, top)
    value, norm = splat(1.0), splat(1.0)
    store(column, _row(high), value)
    for n in range(high - 1, -1, -1):
        value = where(n < peak, value * load(column, _row(n)), 1.0)
        norm += where(n < peak, value * value, 0.0)
        store(column, _row(n), value)
    value = splat(1.0)
    for n in range(low + 1, top + 2):
        value = where(n > peak, value * load(column, _row(n) + 1), 1.0)
        norm += where(n > peak, value * value, 0.0)
        store(column, _row(n), where(n > peak, value, load(column, _row(n))))
    scale, lowering = 1 / sqrt(norm), inverse_root(m) if m else 0.0
    value = scale * load(column, _row(0))
    for n in range(top + 1):
        above = scale * load(column, _row(n + 1))
        store(column, _row(n), value)
        store(column, _row(n) + 1, lowering * (root(n + 1) * above - beta * value))
        value = above


@routine
def fill_column(column: Array, m: int, beta: Lanes, top: int) -> None:
    """Fills levels 0 to `top`, from `joint_cutoff_level`. A column that holds them already is left alone."""
    same_level = lane(load(column, _LEVEL), 0) == m and lane(top_of(column), 0) >= top
    if same_level and not any_lane(abs(load(column, _BETA) - beta) > 0):
        return
    top += _SLACK
    if m == 0 and lane_max(beta) < _CLOSED_FORM:
        _fill_lowest(column, beta, top)
    else:
        _fill_any(column, m, beta, top)
    store(column, _BETA, beta)
    store(column, _LEVEL, splat(m))
    store(column, _TOP, splat(top))
