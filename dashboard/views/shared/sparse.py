"""A curve that is computed on a part of its axis alone."""

import math
from typing import Any

from dashboard.model import Expr, X, lib
from dashboard.model.expressions import at_x


def only_where(wanted: Any, curve: Any, elsewhere: float | bool = math.nan) -> Expr:
    """An expression in `X`, which is not evaluated at the x that are not `wanted`."""
    wanted = lib.np.broadcast_to(wanted, lib.np.shape(X))
    x = lib.np.asarray(X)[wanted]
    found = lib.np.append(elsewhere, lib.np.broadcast_to(at_x(curve, x), x.shape))
    return found[lib.np.cumsum(wanted).reshape(wanted.shape) * wanted]
