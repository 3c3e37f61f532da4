"""Saying why a plot, or one of its curves, has nothing to draw."""

import numpy as np

from dashboard.drawing.sampled import Curve, Sampled
from dashboard.drawing.scales import SMALLEST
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
    return [f"Nothing to draw for {', '.join(names)}: {why}" for why, names in labels.items()]


def _is_seen(values: np.ndarray) -> bool:
    return bool((np.isfinite(values) & (np.abs(values) > SMALLEST)).any())


def _reason(curve: Curve, diverges: bool) -> str:
    if diverges:
        return "it is infinite here, as on a pole without a width or with no flux."
    return curve.series.if_zero or "it is zero here."
