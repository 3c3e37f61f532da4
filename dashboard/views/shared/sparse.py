"""A costly curve, computed on a part of its axis alone."""

import math
from collections.abc import Callable
from typing import Any

from dashboard.model import Expr, Values, X, lib


def only_where(wanted: Any, p: Values, along: str, curve: Callable[[Values], Expr]) -> Expr:
    """`curve` at the `wanted` values of the parameter `along`, and NaN at the others."""
    wanted = lib.np.broadcast_to(wanted, lib.np.shape(X))
    found = curve(p.but(**{along: lib.np.asarray(X)[wanted]}))
    return lib.np.where(wanted, lib.np.append(math.nan, found)[lib.np.cumsum(wanted)], math.nan)
