"""The sentences under the ratio panel."""

from dashboard.comparing.comparison import Comparison
from dashboard.model.links import shorten

_MOST = 8


def verdicts(comparison: Comparison) -> list[str]:
    plot, ratios, units = comparison.plot, comparison.ratios, comparison.live.page.settings.units
    plot = plot and comparison.live.drawn_window.shown(plot)
    texts = [ratio.verdict(plot.x.quantity, units) for ratio in ratios[:_MOST] if plot]
    if len(ratios) > _MOST:
        texts.append(f"And {len(ratios) - _MOST} more curves: remove some to read their ratios.")
    if comparison.astray:
        names = ", ".join(shorten(curve.choice.name) for curve in comparison.astray[:_MOST])
        texts.append(
            f"No ratio yet for {names}: x lies far from the plotted range, and its unit is only assumed. "
            "Choose the unit, or zoom to the curve."
        )
    doubts = [
        f"It is not clear which column of {shorten(upload.name)} is x: choose it under Compare."
        for upload in dict.fromkeys(curve.upload for curve in comparison.own if curve.is_in_doubt)
    ]
    return doubts[:_MOST] + texts + [comparison.failure] * bool(comparison.failure)
