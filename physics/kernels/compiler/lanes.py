"""Functions of SIMD vectors: elementwise maths, reductions, and joining and splitting."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import types

from physics.kernels.compiler.jit import intrinsic
from physics.kernels.compiler.lane_type import (
    INDEX,
    LANES,
    STRIPS,
    Vector,
    call_llvm,
    operands,
    shuffle,
    widen,
    widest,
)
from physics.kernels.compiler.vectors import Block, Join, Lanes, Split, Strip, Wide


def _elementwise(name: str) -> Callable[[Wide], Wide]:
    @intrinsic
    def function(typing: Any, x: Any) -> Any:
        return x(x), lambda context, builder, signature, values: call_llvm(builder, name, values[0])

    return function


sqrt, floor, sin, cos = map(_elementwise, ("sqrt", "floor", "sin", "cos"))


def _integers(width: int, value: int) -> Any:
    return ir.Constant(ir.VectorType(ir.IntType(64), width), [value] * width)


@intrinsic
def _power_of_two(typing: Any, k: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        # Adding 2⁵² leaves the biased exponent in the low bits.
        shifted = builder.fadd(values[0], ir.Constant(values[0].type, [2.0**52 + 1023] * k.width))
        shift = _integers(k.width, 52)
        return builder.bitcast(builder.shl(builder.bitcast(shifted, shift.type), shift), values[0].type)

    return k(k), emit


@intrinsic
def _exponent(typing: Any, x: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        shift = _integers(x.width, 52)
        biased = builder.lshr(builder.bitcast(values[0], shift.type), shift)
        return builder.sitofp(builder.sub(biased, _integers(x.width, 1023)), values[0].type)

    return x(x), emit


@intrinsic
def _splat(typing: Any, x: Any) -> Any:
    return widest(x)(x), lambda context, builder, _, values: operands(context, builder, [x], values)[0]


@intrinsic
def _where(typing: Any, mask: Any, a: Any, b: Any) -> Any:
    result = widest(mask, a, b)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        repeated = shuffle(builder, values[0], values[0], [i % mask.width for i in range(result.width)])
        return builder.select(
            repeated,
            *[widen(context, builder, v, k, result.width) for v, k in zip(values[1:], (a, b), strict=True)],
        )

    return result(mask, a, b), emit


def _choose(builder: Any, symbol: str, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(symbol, a, b), a, b)


def _extremum(symbol: str) -> Callable[[Wide, Wide | float], Wide]:
    @intrinsic
    def function(typing: Any, a: Any, b: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return _choose(builder, symbol, *operands(context, builder, [a, b], values))

        return widest(a, b)(a, b), emit

    return function


def _halves(builder: Any, value: Any) -> list[Any]:
    half = value.type.count // 2
    return [shuffle(builder, value, value, range(start, start + half)) for start in (0, half)]


def _reduction(combine: Callable[..., Any]) -> Callable[[Lanes], float]:
    @intrinsic
    def function(typing: Any, x: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            value = values[0]
            while value.type.count > 1:
                value = combine(builder, *_halves(builder, value))
            return builder.extract_element(value, INDEX(0))

        return types.float64(x), emit

    return function


@intrinsic
def _any_lane(typing: Any, mask: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = ir.IntType(mask.width)
        return builder.icmp_unsigned("!=", builder.bitcast(values[0], bits), bits(0))

    return types.boolean(mask), emit


@intrinsic
def _lane(typing: Any, x: Any, index: Any) -> Any:
    return types.float64(x, types.intp), lambda context, builder, _, values: builder.extract_element(*values)


@intrinsic
def _with_lane(typing: Any, x: Any, index: Any, number: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.insert_element(values[0], values[2], values[1])

    return x(x, types.intp, types.float64), emit


@intrinsic
def _join(typing: Any, a: Any, b: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first, second = operands(context, builder, [a, b], values)
        return shuffle(builder, first, second, range(2 * first.type.count))

    return Vector(2 * widest(a, b).width)(a, b), emit


@intrinsic
def _split(typing: Any, x: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return context.make_tuple(builder, signature.return_type, _halves(builder, values[0]))

    return types.UniTuple(Vector(x.width // 2), 2)(x), emit


def _strip_type(kind: Any) -> Any:
    if isinstance(kind, Vector):
        return Vector(kind.width // STRIPS)
    if hasattr(kind, "types"):
        return types.BaseTuple.from_types(
            [*map(_strip_type, kind.types)], getattr(kind, "instance_class", None)
        )
    return kind


@intrinsic
def _strip(typing: Any, whole: Any, which: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def take(kind: Any, value: Any) -> Any:
            if hasattr(kind, "types"):  # a tuple
                fields = [take(each, builder.extract_value(value, i)) for i, each in enumerate(kind.types)]
                return context.make_tuple(builder, _strip_type(kind), fields)
            if not isinstance(kind, Vector) or STRIPS == 1:
                return value
            first = [i for i in range(kind.width) if i % LANES < LANES // 2]
            low = shuffle(builder, value, value, first)
            high = shuffle(builder, value, value, [i + LANES // 2 for i in first])
            return builder.select(builder.trunc(values[1], ir.IntType(1)), high, low)

        return take(whole, values[0])

    return _strip_type(whole)(whole, types.intp), emit


@intrinsic
def _add_neighbours(typing: Any, x: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.fadd(*(shuffle(builder, values[0], values[0], range(i, x.width, 2)) for i in (0, 1)))

    return Vector(x.width // 2)(x), emit


@intrinsic
def _transpose(typing: Any, x: Any) -> Any:
    order = [LANES * (i % LANES) + i // LANES for i in range(LANES * LANES)]
    return x(x), lambda context, builder, _, values: shuffle(builder, values[0], values[0], order)


power_of_two: Callable[[Lanes], Lanes] = _power_of_two  # of a whole number from −1022 to 1023
exponent: Callable[[Lanes], Lanes] = _exponent  # ⌊log₂ x⌋ of x ≥ 0
splat: Callable[[float], Lanes] = _splat
where: Callable[[Any, Wide | float, Wide | float], Wide] = _where
maximum, minimum = _extremum(">"), _extremum("<")  # each gives its second argument if either is NaN
lane_sum = _reduction(lambda builder, a, b: builder.fadd(a, b))
lane_max = _reduction(lambda builder, a, b: _choose(builder, ">", a, b))
any_lane: Callable[[Any], bool] = _any_lane
lane: Callable[[Block, int], float] = _lane
with_lane: Callable[[Lanes, int, float], Lanes] = _with_lane
join: Join = _join
split: Split = _split
strip: Strip = _strip  # one of the `STRIPS` of every `Lanes` in a vector or a tuple
add_neighbours: Callable[[Any], Any] = _add_neighbours
transpose: Callable[[Block], Block] = _transpose
