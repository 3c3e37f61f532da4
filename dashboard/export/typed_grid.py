"""A plot's curves at the x that the visitor has typed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dashboard.comparing.picture import Picture
from dashboard.drawing.exact import Exact
from dashboard.drawing.sampled import SampledCurve
from dashboard.drawing.wording import in_plain_words
from dashboard.model import LinePlot
from dashboard.model.lists import read_list
from physics import collect_notes

MOST_POINTS = 2000
_MOST_NAMED = 6


def read_grid(text: str, picture: Picture, units: str) -> np.ndarray:
    """In natural units, ascending. A bare number is in the unit of the axis. ValueError: it is no list."""
    plot = picture.window.shown(picture.sampled.plot)
    assert isinstance(plot, LinePlot)
    axis = plot.x
    x = np.sort(read_list(text, axis.quantity, units, log=axis.log, whole=axis.whole, most=MOST_POINTS))
    low, high = axis.bounds or (-np.inf, np.inf)
    if x[0] < low or x[-1] > high:
        ends = (axis.quantity.amount(end, units) for end in (low, high))
        raise ValueError("each must lie between {} and {}".format(*ends))
    return x


def on_grid(picture: Picture, x: np.ndarray, units: str) -> Picture:
    """The visitor's own points stay where they are. The notes are those of the new values."""
    exact, sampled, window = Exact(), picture.sampled, picture.window

    def moved(curves: Sequence[SampledCurve]) -> list[SampledCurve]:
        return [exact(curve, x) for curve in curves if not window.hides(curve)]

    with collect_notes() as warned:
        ours, published, pinned = map(moved, (sampled.curves, sampled.overlays, picture.pinned))
        below = [exact(curve, x) for curve in picture.below]
        lower = picture.lower and replace(picture.lower, curves=[exact(c, x) for c in picture.lower.curves])
    notes = [*sampled.plot.notes, *in_plain_words(warned, units).values()]
    anew = replace(sampled, curves=ours, overlays=published, below=below, notes=notes)
    picture = replace(picture, sampled=anew, pinned=pinned, lower=lower)
    anew.notes += _gaps(picture, units)
    return picture


def _gaps(picture: Picture, units: str) -> list[str]:
    plot, notes = picture.window.shown(picture.sampled.plot), []
    assert isinstance(plot, LinePlot)
    for name, curve in picture.visible():
        if not curve.identity and (missing := curve.x[~np.isfinite(curve.y)]).size:
            named = ", ".join(plot.x.quantity.amount(at, units, 7) for at in missing[:_MOST_NAMED])
            more = f" and {missing.size - _MOST_NAMED:,} more" * (missing.size > _MOST_NAMED)
            notes.append(f"“{name}” has no finite value, or is out of reach, at {named}{more}.")
    return notes
