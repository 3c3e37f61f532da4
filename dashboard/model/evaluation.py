"""Making the calls that an expression describes."""

import importlib
from functools import partial
from typing import Any

import numpy as np

import physics
from dashboard.model import growth
from dashboard.model.expressions import OPERATORS, Expr, as_expr
from physics import tallies


class Evaluator:
    """Evaluates expressions at given `x` and `y`. A call that several of them share is made once."""

    def __init__(self, x: Any = None, y: Any = None) -> None:
        self._known: dict[str, Any] = {"x": x, "y": y}
        self._constants: dict[str, Any] = {}
        self._at_points: dict[int, Evaluator] = {}  # so that two `each` share their calls too

    def at(self, x: Any) -> "Evaluator":
        """One for another x, which need not make again the calls that do not depend on it."""
        other = Evaluator(x)
        other._constants = self._constants
        return other

    def __call__(self, expression: Any) -> Any:
        # A ratio of two closed channels is a gap in the curve, not a warning.
        with np.errstate(all="ignore"):
            return self._value(as_expr(expression))

    def _value(self, node: Expr) -> Any:
        known = self._known if node.varies_ else self._constants
        if node.text_ not in known:
            known[node.text_] = self._compute(node)
        return known[node.text_]

    def _compute(self, node: Expr) -> Any:
        if node.kind_ == "each":
            return self._each(node.parts_[0])
        if node.kind_ == "function":
            return lambda x: self.at(x)(node.parts_[0])
        if node.kind_ == "computed":
            return node.detail_
        parts = [self._value(part) for part in node.parts_]
        match node.kind_:
            case "constant":
                return node.detail_
            case "name":
                return _look_up(node.detail_)
            case "attribute":
                return getattr(parts[0], node.detail_)
            case "index":
                return parts[0][parts[1]]
            case "operator":
                return OPERATORS[node.detail_](*parts)
            case "list":
                return parts
            case "tuple":
                return tuple(parts)
        first_option = len(parts) - len(node.detail_)
        options = dict(zip(node.detail_, parts[first_option:], strict=True))
        call = partial(parts[0], *parts[1:first_option], **options)
        return growth.estimate_of(node.text_, call) if parts[0] is tallies.until_precise else call()

    def _each(self, body: Expr) -> np.ndarray:
        points = np.asarray(self._known["x"])
        values = []
        for index, point in enumerate(points.tolist()):
            try:
                values.append(self._at_points.setdefault(index, self.at(point))(body))
            except physics.WorkLimitError as error:
                error.within = np.arange(points.size) < index
                raise
        return np.array(values)


def _look_up(name: str) -> Any:
    if name == "np":
        return np
    return getattr(physics, name, None) or importlib.import_module(f"physics.{name}")


def evaluate(expression: Any, x: Any = None, y: Any = None) -> Any:
    """The value of an expression, at `x` (and `y`) if it depends on them."""
    return Evaluator(x, y)(expression)


def computed(expression: Expr) -> Expr:
    """The same expression, evaluated now and only now: for a view that must know a result to describe it."""
    return Expr("computed", evaluate(expression), expression)
