"""Cutting a range short where it would pass a limit."""

import numpy as np

from dashboard.drawing.sampled import Span
from dashboard.model import Axis, Limit, evaluate
from dashboard.model.runs import runs_of
from physics import WorkLimitError, grids

_PROBES = 257
CUT_SHORT = "Cut short at"


def computable_span(axis: Axis) -> Span:
    """The part of an axis that lies within its bounds."""
    if axis.span is None:
        raise TypeError(f"the axis of {axis.quantity.name} needs a span")
    low, high = axis.bounds or (-np.inf, np.inf)
    start, stop = max(axis.span[0], low), min(axis.span[1], high)
    if not start < stop:
        raise ValueError(f"The {axis.quantity.name} cannot lie in this range. Reset the zoom to go back.")
    return start, stop


def longest_run(x: np.ndarray, allowed: np.ndarray) -> Span | None:
    """The ends of the longest stretch of allowed points, if it has two or more."""
    starts, stops = runs_of(allowed).T
    if not (stops > starts).any():
        return None
    longest = np.argmax(stops - starts)
    return float(x[starts[longest]]), float(x[stops[longest]])


def allowed_span(limit: Limit, span: Span, axis: Axis) -> Span:
    probes = grids.plain(*span, _PROBES, **axis.spacing)
    run = longest_run(probes, np.broadcast_to(evaluate(limit.allowed, probes), probes.shape))
    if run is None:
        raise ValueError(f"Nothing is drawn in this range: {limit.reason}")
    return run


def accepted_span(error: WorkLimitError, x: np.ndarray) -> Span:
    """The range of x that the library would accept. Raises the error again if there is none."""
    within = np.asarray(error.within)
    run = longest_run(x, within) if within.shape == x.shape and not within.all() else None
    if run is None:
        raise error
    return run


def refusal(error: WorkLimitError) -> str:
    return f"the rest needs up to {error.needed:,} Landau levels, and the limit is {error.limit:,}."


def cut_note(axis: Axis, wanted: Span, kept: Span, reason: str, units: str) -> list[str]:
    """Says where a range was cut, and why."""
    ends = [
        axis.quantity.equation(new, units, 3) for old, new in zip(wanted, kept, strict=True) if old != new
    ]
    return [f"{CUT_SHORT} {' and '.join(ends)}: {reason}"] if ends else []
