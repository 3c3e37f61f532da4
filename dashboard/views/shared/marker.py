"""Keeping the marker in view, on the axis along which a click picks a value."""

import functools
import math
from collections.abc import Callable
from dataclasses import replace

from dashboard.model import Axis, Limit, LinePlot, Values
from dashboard.views.shared.ranges import Span
from dashboard.views.shared.stretches import allows, with_every_stretch

BEYOND = "The marker lies beyond this plot"

_STEP = math.sqrt(2)  # an end moves by this factor, so that it stays put while the marker moves a little
_MARGIN = 0.2  # in steps: the least that the marker keeps from the frame


def _above(value: float) -> float:
    """The next step."""
    if not value:
        return 0.0
    sign = math.copysign(1, value)
    return sign * _STEP ** (sign * math.ceil(sign * math.log(abs(value), _STEP) + _MARGIN))


def _span_for(axis: Axis, limit: Limit | None, value: float) -> Span | str:
    """The range that holds the value, or why there is none."""
    assert axis.span
    (start, stop), (least, most) = axis.span, axis.bounds or (-math.inf, math.inf)
    if start <= value <= stop:
        return axis.span
    if limit and not allows(limit, value):
        return f"{BEYOND}: {limit.reason} A click on the plot brings the marker back."
    if not least <= value <= most:
        return f"{BEYOND}, which cannot go so far. A click on the plot brings the marker back."
    end = min(_above(value), most) if value > stop else max(-_above(-value), least)
    if limit and not allows(limit, end):
        end = value
    return min(start, end), max(stop, end)


def holding_marker(p: Values, axis: Axis, limit: Limit | None = None) -> tuple[Axis, list[str]]:
    """The axis, widened as far as the marker; or, where nothing can be drawn there, a note that says so."""
    if not (axis.picks and axis.span):
        return axis, []
    found = p.read_as(axis.picks, functools.partial(_span_for, axis, limit))
    return (axis, [found]) if isinstance(found, str) else (replace(axis, span=found), [])


def marked(view: Callable[[Values], LinePlot]) -> Callable[[Values], LinePlot]:
    """For every view with a marker: its plot opens on the marker, and on all that its limit allows."""

    @functools.wraps(view)
    def with_marker(p: Values) -> LinePlot:
        plot = view(p)
        if plot.polar:
            return plot
        x, notes = holding_marker(p, plot.x, plot.limit)
        return with_every_stretch(p, replace(plot, x=x, notes=[*plot.notes, *notes]))

    return with_marker
