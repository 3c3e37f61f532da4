"""The sentences under the ratio panel."""

import numpy as np

from dashboard.comparing.comparison import Comparison
from dashboard.model.links import shorten

_MOST = 8
_FAR = 1e6  # more than any convention explains


def verdicts(comparison: Comparison) -> list[str]:
    plot, ratios, units = comparison.plot, comparison.ratios, comparison.live.page.settings.units
    window = comparison.live.drawn_window
    plot = plot and window.shown(plot)
    texts = [ratio.verdict(plot.x.quantity, units, window) for ratio in ratios[:_MOST] if plot]
    assumed = {curve.identity: curve.y.guess.unit for curve in comparison.own if curve.y.is_assumed}
    texts += [
        f"The y of {shorten(window.name_of(ratio.curve))} is taken as {assumed[ratio.curve.identity]}, which "
        "puts it far from ours. Choose its unit under Compare."
        for ratio in ratios[:_MOST]
        if ratio.curve.identity in assumed and ratio.curve.y.size
        if not 1 / _FAR < abs(np.median(ratio.curve.y)) < _FAR
    ]
    if len(ratios) > _MOST:
        texts.append(f"And {len(ratios) - _MOST} more curves: remove some to read their ratios.")
    if comparison.astray:
        names = ", ".join(shorten(curve.label) for curve in comparison.astray[:_MOST])
        texts.append(
            f"No ratio yet for {names}: x lies far from the plotted range, and its unit is only assumed. "
            "Choose the unit, or zoom to the curve."
        )
    here = [curve for curve in comparison.own if plot and curve.suits(plot)]
    refusals = [
        f"{shorten(curve.label)} is not drawn. {curve.wrong_unit} If that is wrong, choose under Compare."
        for curve in here
        if curve.wrong_unit
    ]
    doubts = [
        f"It is not clear which column of {shorten(name)} is x: choose it under Compare."
        for name in dict.fromkeys(curve.source.name for curve in here if curve.is_in_doubt)
    ]
    return refusals[:_MOST] + doubts[:_MOST] + texts + [comparison.failure] * bool(comparison.failure)
