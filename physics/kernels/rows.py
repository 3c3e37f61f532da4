"""Moves SIMD vectors in and out of arrays. Nothing here checks a bound."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba.core import types
from numpy.typing import NDArray

from physics.kernels.jit import allocator, formula, intrinsic
from physics.kernels.lane_type import DOUBLE, LANES, Vector
from physics.kernels.lanes import (
    Block,
    Lanes,
    Modes,
    add_neighbours,
    join,
    lane,
    splat,
    with_lane,
)

Array: TypeAlias = NDArray[np.float64]


def _address(context: Any, builder: Any, kind: Any, array: Any, row: Any, width: int) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.gep(builder.bitcast(data, ir.VectorType(DOUBLE, width).as_pointer()), [row])


def _loader(width: int) -> Callable[[Array, int], Any]:
    @intrinsic
    def function(typing: Any, array: Any, row: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return builder.load(_address(context, builder, array, values[0], values[1], width), align=8)

        return Vector(width)(array, types.intp), emit

    return function


@intrinsic
def _store(typing: Any, array: Any, row: Any, x: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _address(context, builder, array, values[0], values[1], x.width), align=8)
        return context.get_dummy_value()

    return types.none(array, types.intp, x), emit


# The array is read as consecutive rows, each as wide as the vector.
load: Callable[[Array, int], Lanes] = _loader(LANES)
load_modes: Callable[[Array, int], Modes] = _loader(4 * LANES)
load_block: Callable[[Array, int], Block] = _loader(LANES * LANES)
store: Callable[[Array, int, Any], None] = _store


_LANE_NUMBERS = np.arange(float(LANES))


@formula
def lane_numbers() -> Lanes:
    return load(_LANE_NUMBERS, 0)


@allocator
def empty_rows(count: int) -> Array:
    """Room for `count` rows of `Lanes`, each on one cache line."""
    memory = np.empty((count + 1) * LANES)
    return memory[(64 - np.int64(memory.ctypes.data) % 64) % 64 // 8 :]


@formula
def gather(points: Array, start: int, field: int) -> Lanes:
    """One field of the eight points from `start`; the last point fills the lanes past the end."""
    result = splat(0.0)
    for i in range(LANES):
        result = with_lane(result, i, points[min(start + i, len(points) - 1), field])
    return result


@formula
def scatter(out: Array, start: int, field: int, values: Lanes) -> None:
    """The reverse of `gather`."""
    for i in range(min(LANES, len(out) - start)):
        out[start + i, field] = lane(values, i)


@formula
def zero_modes() -> Modes:
    return join(join(0.0, 0.0), 0.0)


@formula
def zero_block() -> Block:
    return join(zero_modes(), 0.0)


@formula
def row_sums(block: Block) -> Lanes:
    """Eight channels at eight nodes, summed over the nodes: one channel to a lane."""
    return add_neighbours(add_neighbours(add_neighbours(block)))


@formula
def add_channels(out: Array, start: int, index: int, block: Block) -> None:
    """Adds eight channels at the eight points from `start` to out[point, index].

    If `out` has room for one index only, all are summed there.
    """
    index = min(index, out.shape[1] - 1)
    for i in range(min(LANES, len(out) - start)):
        for channel in range(LANES):
            out[start + i, index, channel] += lane(block, channel * LANES + i)
