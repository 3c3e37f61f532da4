"""The sentences under the ratio panel."""

import numpy as np

from dashboard.comparing.comparison import Comparison
from dashboard.model import LinePlot
from dashboard.model.links import shorten

_MOST = 8
_FAR = 1e6  # more than any convention explains


def _differences(comparison: Comparison, plot: LinePlot) -> list[str]:
    """In place of the ratios of an angle."""
    units, window, texts = comparison.live.page.settings.units, comparison.live.drawn_window, []
    x, y = plot.x.quantity, plot.y.quantity
    own = {points.identity: points for points in comparison.own_curves().values()}
    for ratio in comparison.ratios:
        theirs, ours = own.get(ratio.curve.identity), ratio.ours
        if not (theirs and ours and np.array_equal(theirs.x, ours.x, equal_nan=True)):
            continue  # it is still being computed
        gaps = y.nearest(theirs.y, ours.y) - ours.y
        if count := np.isfinite(gaps).sum():
            worst = np.nanargmax(np.abs(gaps))
            texts.append(
                f"{window.name_of(theirs)} − {window.name_of(ours)}: median difference "
                f"{y.amount(np.nanmedian(gaps), units, 3)} over {count:,} points; worst "
                f"{y.amount(gaps[worst], units, 3)} at {x.equation(theirs.x[worst], units)}. Each point is "
                f"drawn nearest to our curve, since {y.amount(y.period, units)} more or less means the same."
            )
    return texts


def verdicts(comparison: Comparison) -> list[str]:
    plot, ratios, units = comparison.plot, comparison.ratios, comparison.live.page.settings.units
    window = comparison.live.drawn_window
    plot = plot and window.shown(plot)
    if plot and plot.y.quantity.period:
        texts, ratios = _differences(comparison, plot)[:_MOST], []
    else:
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
    if any(curve.y.is_free for curve in here):
        texts.append("Your spectrum is scaled to ours, so only the shapes are compared.")
    return refusals[:_MOST] + doubts[:_MOST] + texts + [comparison.failure] * bool(comparison.failure)
