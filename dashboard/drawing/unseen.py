"""Saying why a plot, or one of its curves, has nothing in view."""

import numpy as np

from dashboard.drawing.sampled import Sampled, SampledCurve
from dashboard.drawing.scales import SMALLEST, fitted_span, full_span
from dashboard.drawing.scene import Scale
from dashboard.model import LinePlot, RegionMap


def why_unseen(result: Sampled) -> list[str]:
    plot = result.plot
    if isinstance(plot, RegionMap):
        return []
    if not isinstance(plot, LinePlot):
        return [] if result.cells is None or _is_seen(result.cells) else [plot.if_empty]
    unseen = [curve for curve in result.curves if not _is_seen(curve.y)]
    diverging = [curve for curve in unseen if np.isinf(curve.y).any()]
    if len(unseen) == len(result.curves) and not diverging:
        return [plot.if_empty]
    labels: dict[str, list[str]] = {}
    for curve in unseen:
        labels.setdefault(_reason(curve, curve in diverging), []).append(f"“{curve.series.label}”")
    notes = [f"Nothing to draw for {', '.join(names)}: {why}" for why, names in labels.items()]
    seen = [curve for curve in result.curves if curve not in unseen]
    return notes + _outside(plot, [curve for curve in seen if not is_mirrored(curve, seen)])


def is_mirrored(curve: SampledCurve, curves: list[SampledCurve]) -> bool:
    """Whether it is negative throughout, and another curve draws its size."""
    return any(
        np.array_equal(-curve.y, other.y, equal_nan=True) for other in curves if not (curve.y > 0).any()
    )


def _outside(plot: LinePlot, curves: list[SampledCurve]) -> list[str]:
    """Names those that have no value in the range of y that the plot opens with."""
    if not curves:
        return []
    x = Scale(*full_span(np.concatenate([curve.x for curve in curves]), plot.x.log), plot.x.log)
    frame = Scale(*(plot.y.span or fitted_span(curves, x, plot.y)), plot.y.log)
    names = [
        f"“{c.series.label}”" for c in curves if c.series.fitted and not frame.shows(c.y[c.y != 0]).any()
    ]
    return [f"Outside the range that the plot opens with: {', '.join(names)}. “Axes” widens it."] * bool(
        names
    )


def _is_seen(values: np.ndarray) -> bool:
    return bool((np.isfinite(values) & (np.abs(values) > SMALLEST)).any())


def _reason(curve: SampledCurve, diverges: bool) -> str:
    if diverges:
        return "it is infinite here, as on a pole without a width or with no flux."
    return curve.series.if_zero or "it is zero here."
