"""Choosing the range of an axis."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dashboard.drawing.sampled import SampledCurve, Span
from dashboard.drawing.scene import Scale
from dashboard.model import Axis

SMALLEST = 1e-250
"""Anything less is drawn as zero."""

_LARGEST = 1e250
_WIDEST_LOG = (1e-295, 1e295)


def scale_of(axis: Axis, span: Span, units: str) -> Scale:
    factor = axis.quantity.unit(units).factor
    low, high = float(span[0]) * factor, float(span[1]) * factor
    if axis.log:
        low, high = max(low, _WIDEST_LOG[0]), min(high, _WIDEST_LOG[1])
    return Scale(low, high, axis.log, axis.quantity, units, axis.whole, axis.asinh and not axis.log)


def padded(span: Span, log: bool, below: float, above: float) -> Span:
    scale = Scale(*span, log)
    return scale.at(-below), scale.at(1 + above)


def drawable(values: np.ndarray, log: bool) -> np.ndarray:
    return values[(np.abs(values) < _LARGEST) & ((values > SMALLEST) | (not log))]


def full_span(values: np.ndarray, log: bool) -> Span:
    """From the least value to the greatest, and never of zero length."""
    values = drawable(values, log)
    if not values.size:
        return (0.1, 10.0) if log else (0.0, 1.0)
    low, high = float(values.min()), float(values.max())
    if high - low > 1e-9 * max(abs(low), abs(high)):
        return low, high
    return (low / 2, high * 2) if log else (low - (abs(low) or 1) / 2, high + (abs(high) or 1) / 2)


def room_for(axis: Axis, values: np.ndarray) -> Span | None:
    """A range that holds the values, with a margin where they pass the axis's span. Those that lie several
    spans away, or out of bounds, are more likely in a wrong unit, and get none."""
    if axis.span is None:
        return None
    scale, (low, high) = scale_of(axis, axis.span, "natural"), axis.bounds or (-np.inf, np.inf)
    shares = scale.share(values[(values >= low) & (values <= high)])
    near = shares[np.abs(shares - 0.5) < (2.5 if axis.log else 5)]
    if not near.size:
        return None
    first, last = near.min(), near.max()
    margin = 0.02 * (max(last, 1) - min(first, 0))
    start = scale.at(first - margin) if first < -1e-6 else max(scale.at(first), axis.span[0])
    stop = scale.at(last + margin) if last > 1 + 1e-6 else min(scale.at(last), axis.span[1])
    return float(max(start, low)), float(min(stop, high))


def useful_span(values: np.ndarray, typical: np.ndarray, axis: Axis) -> Span:
    """The range of the values, less the decades far from the `typical` ones. A linear one starts at 0."""
    low, high = full_span(values, axis.log)
    if not axis.log:
        return (0.0, high) if (drawable(values, False) >= 0).all() else (low, max(high, 0.0))
    typical = drawable(typical, True)
    if axis.keeps == "least":
        low, high = useful_span(1 / drawable(values, True), 1 / typical, replace(axis, keeps="greatest"))
        return 1 / high, 1 / low
    if typical.size:
        lower, upper = np.quantile(typical, [0.1, 0.9], method="nearest")
        low = max(low, lower / 1e3, upper / 10**axis.decades)
    return min(low, high / 3), high


def fitted_span(curves: Sequence[SampledCurve], x: Scale, y: Axis) -> Span:
    """A y range for the part of the curves that is in view."""
    if y.log and y.keeps == "least":
        with np.errstate(all="ignore"):
            inverted = [replace(curve, y=1 / curve.y) for curve in curves]
        low, high = fitted_span(inverted, x, replace(y, keeps="greatest"))
        return 1 / high, 1 / low
    values, envelopes = [np.empty(0)], [np.full(101, np.nan)]
    for curve in (curve for curve in curves if curve.series.fitted):
        share = x.share(curve.x * x.factor)
        seen = x.shows(curve.x) & np.isfinite(curve.y) & curve.valid
        values += [
            curve.y[seen],
            *([] if curve.bins is None or curve.bars is None else [curve.bars[1, seen]]),
        ]
        # Points crowd around lines, so what is typical is judged over even steps in x.
        envelopes.append(np.full(101, np.nan))
        np.fmax.at(envelopes[-1], np.rint(share[seen] * 100).astype(int), curve.y[seen])
    typical = np.fmax.reduce(envelopes)
    low, high = useful_span(np.concatenate(values), typical, y)
    if not (y.log and (typical := drawable(typical, True)).size):
        return low, high
    # A curve far below the others is held whole if that is within reach, and else shows its top if that is.
    floor = np.quantile(typical, 0.9, method="nearest") / 10**y.decades
    for envelope in (found for each in envelopes if (found := drawable(each, True)).size):
        least, top = envelope.min(), envelope.max()
        if top > floor:
            low = min(low, least if least > floor else max(top / 30, least))
    return low, high


def holding(span: Span, values: np.ndarray, y: Axis) -> Span:
    """A log range, widened by whole decades to hold those of the values that are within its `decades`."""
    values = drawable(values, True)
    near = values[(values > span[0] / 10**y.decades) & (values < span[1] * 10**y.decades)]
    least, most = near.min(initial=span[0]), near.max(initial=span[1])
    return span[0] / 10 ** np.ceil(np.log10(span[0] / least)), span[1] * 10 ** np.ceil(
        np.log10(most / span[1])
    )
