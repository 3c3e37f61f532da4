"""Library calls written down but not yet made.

`lib.compton.cross_section(b, lib.Electron(), lib.Photon(X, radians(60)))` computes nothing: it is an `Expr`.
The same expression gives the plotted curve, the value at a user's own x and the text of a Python script.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": np.true_divide,
    "**": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "&": operator.and_,
    "|": operator.or_,
}


def _binary(symbol: str, *, reflected: bool = False) -> Callable[[Expr, Any], Expr]:
    return lambda self, other: Expr("operator", symbol, *((other, self) if reflected else (self, other)))


def _equality(symbol: str) -> Callable[[Expr, Any], Expr]:
    """`inspect` compares whatever it is given with classes, which no expression can hold."""
    return lambda self, other: NotImplemented if isinstance(other, type) else _binary(symbol)(self, other)


class Expr:
    """A node of an expression. Attributes, calls, indices, arithmetic and comparisons make further nodes.

    The fields end in an underscore so that they hide no attribute of the library.
    """

    __slots__ = ("detail_", "kind_", "parts_", "text_", "varies_")
    __array_ufunc__ = None  # NumPy numbers then leave arithmetic to us
    __iter__ = None

    def __init__(self, kind: str, detail: Any, *parts: Any) -> None:
        self.kind_ = kind
        self.detail_ = detail
        self.parts_: tuple[Expr, ...] = tuple(as_expr(part) for part in parts)
        self.text_: str = spell(self, [part.text_ for part in self.parts_])
        self.varies_: bool = kind in ("variable", "each") or any(part.varies_ for part in self.parts_)

    def __getattr__(self, name: str) -> Expr:
        if name.startswith("_"):
            raise AttributeError(name)
        return Expr("attribute", name, self)

    def __call__(self, *args: Any, **options: Any) -> Expr:
        return Expr("call", tuple(options), self, *args, *options.values())

    def __getitem__(self, index: Any) -> Expr:
        return Expr("index", None, self, index)

    def __bool__(self) -> bool:
        raise TypeError(f"{self.text_} has no value yet: evaluate it first")

    def __neg__(self) -> Expr:
        return -1 * self

    def __repr__(self) -> str:
        return self.text_

    __add__, __radd__ = _binary("+"), _binary("+", reflected=True)
    __sub__, __rsub__ = _binary("-"), _binary("-", reflected=True)
    __mul__, __rmul__ = _binary("*"), _binary("*", reflected=True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", reflected=True)
    __pow__, __rpow__ = _binary("**"), _binary("**", reflected=True)
    __and__, __rand__ = _binary("&"), _binary("&", reflected=True)
    __or__, __ror__ = _binary("|"), _binary("|", reflected=True)
    __lt__, __le__, __gt__, __ge__ = _binary("<"), _binary("<="), _binary(">"), _binary(">=")
    __eq__, __ne__ = _equality("=="), _equality("!=")  # type: ignore[assignment]
    __hash__ = object.__hash__


def as_expr(value: Any) -> Expr:
    """Wrap a number, text, array, slice or a list or tuple (of expressions too)."""
    if isinstance(value, Expr):
        return value
    if isinstance(value, list | tuple):
        return Expr("list" if isinstance(value, list) else "tuple", None, *value)
    if isinstance(value, np.ndarray):
        return lib.np.array(Expr("constant", value.tolist()))
    return Expr("constant", value.item() if isinstance(value, np.generic) else value)


def _literal(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, float) and not math.isfinite(value):
        return f"float('{value}')"
    if isinstance(value, int | float) and value < 0:
        return f"({value!r})"
    if value is None or value is Ellipsis or isinstance(value, int | float | str | slice):
        return repr(value)
    raise TypeError(f"{value!r} cannot be part of an expression; build it from `lib`")


def spell(node: Expr, parts: list[str]) -> str:
    """The Python text of one node, given that of its parts."""
    match node.kind_:
        case "constant":
            return _literal(node.detail_)
        case "variable" | "name":
            return node.detail_
        case "attribute":
            return f"{parts[0]}.{node.detail_}"
        case "index":
            return f"{parts[0]}[{parts[1]}]"
        case "operator":
            return f"({parts[0]} {node.detail_} {parts[1]})"
        case "list":
            return f"[{', '.join(parts)}]"
        case "tuple":
            return f"({''.join(f'{part}, ' for part in parts)})"
        case "computed":
            return parts[0]
        case "each":
            return f"np.array([{parts[0]} for x in x])"
        case "function":
            return f"(lambda x: {parts[0]})"
    first_option = len(parts) - len(node.detail_)
    options = [f"{name}={part}" for name, part in zip(node.detail_, parts[first_option:], strict=True)]
    return f"{parts[0]}({', '.join(parts[1:first_option] + options)})"


def walk(node: Expr) -> Iterator[Expr]:
    """Every node of an expression, once, though several may have it as a part."""
    waiting, seen = [node], {id(node)}
    while waiting:
        yield (node := waiting.pop())
        for part in node.parts_:
            if id(part) not in seen:
                seen.add(id(part))
                waiting.append(part)


def at_x(expression: Any, x: Expr) -> Any:
    """The expression with another in place of `X`."""
    if expression is X:
        return x
    if not (isinstance(expression, Expr) and expression.varies_):
        return expression
    return Expr(expression.kind_, expression.detail_, *(at_x(part, x) for part in expression.parts_))


class _Library:
    def __getattr__(self, name: str) -> Expr:
        if name.startswith("_"):
            raise AttributeError(name)
        return Expr("name", name)


lib = _Library()
"""Stands for `physics`; `lib.np` stands for NumPy."""

X = Expr("variable", "x")
"""What runs along the horizontal axis, in natural units; angles in degrees."""

Y = Expr("variable", "y")
"""What runs along the vertical axis of a map."""


def radians(degrees: Any) -> Expr:
    """An angle of the page, as the library wants it."""
    return lib.np.radians(degrees)


def each(expression: Expr) -> Expr:
    """The expression at one `X` after another: for Landau levels, which do not broadcast."""
    return Expr("each", None, expression)


def function_of_x(expression: Any) -> Expr:
    """For a library call that searches along x, and chooses its own."""
    return Expr("function", None, expression)
