"""The range that an axis opens with, and how a range is searched."""

import math

import numpy as np

from dashboard.model import Axis, Limit, Values, evaluate
from physics import grids

Span = tuple[float, float]

_BEAM_WIDTHS = 5
_NARROW_BEAM = 30
"""In degrees: an axis closes in on a beam that fills less than this."""


def allowed_axis(p: Values, name: str, limit: Limit, span: Span | None = None) -> Axis:
    """The axis of a parameter, without the ends of `span` that the limit cuts off."""
    axis = p.axis(name, span)
    assert axis.span
    probes = grids.plain(*axis.span, 400, **axis.spacing)
    allowed = probes[np.broadcast_to(evaluate(limit.allowed, probes), probes.shape)]
    return p.axis(name, (float(allowed[0]), float(allowed[-1]))) if allowed.size > 1 else axis


def field_axis(p: Values, limit: Limit, weakest: float = 1e-4) -> Axis:
    """b from `weakest`, or from the weakest field that the limit allows, up to 300."""
    span = allowed_axis(p, "b", limit, (weakest, 300)).span
    return p.axis("b", span and (span[0], 300))


def spacing_over(span: Span) -> dict[str, bool]:
    """How to probe a range of any quantity. Only a momentum is negative, or starts at 0 and passes 360."""
    return {"log": span[0] > 0, "asinh": span[0] < 0 or span[1] > 360}


def beam(rapidity: float) -> Span:
    """The angles, in degrees, into which a source with this rapidity along B sends its light."""
    width = math.degrees(_BEAM_WIDTHS / math.cosh(rapidity))
    if width > _NARROW_BEAM:
        return 0, 180
    return (0, width) if rapidity > 0 else (180 - width, 180)
