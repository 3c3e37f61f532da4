"""Teaches Numba a SIMD vector of doubles, with Python's arithmetic and comparison operators.

A formula written for numbers then runs on eight quadrature nodes at once, without relying on the
auto-vectoriser. LLVM maps the vectors to whatever registers the processor has. When two operands
differ in width, the narrower one is repeated.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba.core import cgutils, codegen, config, types
from numba.extending import lower_builtin, models, register_model, type_callable

LANES = 8
_CHOSEN = vars(config)["CPU_FEATURES"]
FEATURES = codegen.get_host_cpu_features() if _CHOSEN is None else _CHOSEN
_IS_ROOMY = "+avx512f" in FEATURES  # it has registers for 256 doubles, but AVX2 and NEON for 64
TILE = LANES * (8 if _IS_ROOMY else 2)
"""The doubles of an accumulator, of which an inner loop keeps two."""
STRIPS = 1 if _IS_ROOMY else 2
"""The parts in which a long formula takes its lanes."""
DOUBLE = ir.DoubleType()
INDEX = ir.IntType(32)


class Vector(types.Type):
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(name=f"Vector{width}")


class Mask(types.Type):
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(name=f"Mask{width}")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, ir.VectorType(DOUBLE, vector.width))


@register_model(Mask)
class _MaskModel(models.PrimitiveModel):
    def __init__(self, manager: Any, mask: Mask) -> None:
        super().__init__(manager, mask, ir.VectorType(ir.IntType(1), mask.width))


def widest(*operands: Any) -> Vector:
    return Vector(max((operand.width for operand in operands if hasattr(operand, "width")), default=LANES))


def shuffle(builder: Any, first: Any, second: Any, order: Sequence[int]) -> Any:
    return builder.shuffle_vector(first, second, ir.Constant(ir.VectorType(INDEX, len(order)), list(order)))


def widen(context: Any, builder: Any, value: Any, kind: Any, width: int) -> Any:
    """A number or a narrower vector, repeated up to `width`."""
    if not isinstance(kind, Vector):
        number = context.cast(builder, value, kind, types.float64)
        value = builder.insert_element(ir.Constant(ir.VectorType(DOUBLE, 1), None), number, INDEX(0))
    have = value.type.count
    return value if have == width else shuffle(builder, value, value, [i % have for i in range(width)])


def operands(context: Any, builder: Any, kinds: Sequence[Any], values: Sequence[Any]) -> list[Any]:
    width = widest(*kinds).width
    return [widen(context, builder, value, kind, width) for value, kind in zip(values, kinds, strict=True)]


def call_llvm(builder: Any, name: str, value: Any) -> Any:
    kind = ir.FunctionType(value.type, [value.type])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{value.type.count}f64")
    return builder.call(function, [value])


def _binary(operation: Any, emit: Callable[..., Any], result: Callable[..., Any]) -> None:
    def typer(a, b):  # type: ignore[no-untyped-def]  # Numba reads this signature
        numeric = all(isinstance(x, Vector | types.Float | types.Integer) for x in (a, b))
        return result(a, b) if numeric and Vector in (type(a), type(b)) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *operands(context, builder, signature.args, values))

    type_callable(operation)(lambda context: typer)
    for pair in ((Vector, Vector), (Vector, types.Number), (types.Number, Vector)):
        lower_builtin(operation, *pair)(lower)


def _unary(operation: Any, emit: Callable[..., Any]) -> None:
    type_callable(operation)(lambda context: lambda a: a if isinstance(a, Vector) else None)
    lower_builtin(operation, Vector)(lambda context, builder, signature, values: emit(builder, *values))


def _arithmetic(instruction: str) -> Callable[..., Any]:
    # Fused multiply-adds, but no reordering: the cancellation-free forms must stay as written.
    return lambda builder, a, b: getattr(builder, instruction)(a, b, flags=("contract",))


def _comparison(symbol: str) -> Callable[..., Any]:
    instruction = "fcmp_unordered" if symbol == "!=" else "fcmp_ordered"  # NaN differs from everything
    return lambda builder, a, b: getattr(builder, instruction)(symbol, a, b)


for _name, _instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    _binary(getattr(operator, _name), _arithmetic(_instruction), widest)
    _binary(getattr(operator, "i" + _name), _arithmetic(_instruction), widest)
for _name, _symbol in (("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">="), ("ne", "!=")):
    _binary(getattr(operator, _name), _comparison(_symbol), lambda a, b: Mask(widest(a, b).width))
_unary(operator.neg, lambda builder, a: builder.fneg(a))
_unary(abs, lambda builder, a: call_llvm(builder, "fabs", a))
