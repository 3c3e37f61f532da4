"""Moves SIMD vectors in and out of arrays. Nothing here checks a bound."""

from collections.abc import Callable
from typing import Any, Protocol, TypeAlias, TypeVar

import numpy as np
from llvmlite import ir
from numba.core import types
from numpy.typing import NDArray

from physics.kernels.compiler.jit import allocator, formula, intrinsic
from physics.kernels.compiler.lane_type import DOUBLE, LANES, TILE, Vector
from physics.kernels.compiler.lanes import add_neighbours, join, lane
from physics.kernels.compiler.vectors import Block, Lanes, Modes

Array: TypeAlias = NDArray[np.float64]
Column: TypeAlias = Any
"""A field of a kernel's point: an array where a call fills it in, and `Lanes` or a float in the kernel."""
Point = TypeVar("Point")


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
load_tile: Callable[[Array, int], Block] = _loader(TILE)
store: Callable[[Array, int, Any], None] = _store


_CACHE_LINE, _DOUBLE_BYTES = 64, 8
_LANE_NUMBERS = np.arange(float(LANES))


@formula
def lane_numbers() -> Lanes:
    return load(_LANE_NUMBERS, 0)


@allocator
def empty_rows(count: int) -> Array:
    """Room for `count` rows of `Lanes`, each on one cache line."""
    memory = np.empty((count + 1) * LANES)
    return memory[(_CACHE_LINE - np.int64(memory.ctypes.data) % _CACHE_LINE) % _CACHE_LINE // _DOUBLE_BYTES :]


def _reader(offsets: list[int]) -> Any:
    """Reads one row of a table, or a row for each lane, into the named tuple that names its columns."""

    @intrinsic
    def function(typing: Any, kind: Any, points: Any, start: Any) -> Any:
        assert points.layout == "C"
        count, index = len(kind.instance_class._fields), ir.IntType(64)
        column = Vector(LANES) if len(offsets) > 1 else types.float64

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            table = context.make_array(points)(context, builder, values[1])
            last = builder.sub(builder.extract_value(table.shape, 0), index(1))
            columns = [ir.Constant(context.get_value_type(column), None)] * count
            for i, offset in enumerate(offsets):
                row = builder.add(values[2], index(offset))
                row = builder.select(builder.icmp_signed("<", row, last), row, last)
                cells = builder.gep(table.data, [builder.mul(row, index(count))])
                for j in range(count):
                    cell = builder.load(builder.gep(cells, [index(j)]))
                    columns[j] = builder.insert_element(columns[j], cell, index(i)) if offsets[1:] else cell
            return context.make_tuple(builder, signature.return_type, columns)

        return types.NamedUniTuple(column, count, kind.instance_class)(kind, points, types.intp), emit

    return function


class _Reader(Protocol):
    def __call__(self, kind: type[Point], points: Array, start: int, /) -> Point: ...


point_at: _Reader = _reader([0])
gather: _Reader = _reader(list(range(LANES)))  # eight points; the last fills the lanes past the end
repeat: _Reader = _reader([0] * LANES)  # one point, in every lane
gather_twice: _Reader = _reader([i // 2 for i in range(LANES)])  # four points, each in two lanes


@formula
def scatter(out: Array, start: int, field: int, values: Lanes) -> None:
    """Writes one result of the eight points from `start`."""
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
