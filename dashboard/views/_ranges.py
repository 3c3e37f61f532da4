"""The range that an axis opens with."""

import numpy as np

from dashboard.model import Axis, Limit, Values, evaluate
from physics import grids


def field_axis(p: Values, limit: Limit, weakest: float = 1e-4) -> Axis:
    """b from `weakest`, or from the weakest field that the limit allows, up to 300."""
    fields = grids.plain(weakest, 300, 400, log=True)
    allowed = fields[np.broadcast_to(evaluate(limit.allowed, fields), fields.shape)]
    return p.axis("b", (float(allowed[0]) if allowed.size > 1 else weakest, 300))
