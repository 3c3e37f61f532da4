"""Where a straight line between two computed points would be false, and more points are needed."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dashboard.drawing.sampled import SampledCurve
from dashboard.drawing.scales import fitted_span, padded
from dashboard.drawing.scene import Scale
from dashboard.model import Axis

PIXEL = 1e-3
"""As a share of an axis. No narrower step is divided."""

_ERROR_ALONG_X = PIXEL / 10  # or a steep line would need ever more points
_RELATIVE_ERROR = 0.04  # that a line on a log axis may have: about its own width, over six decades
_SHARE_OF_HEIGHT = 4e-3  # the same on a linear axis
_MOST_PIECES = 4  # into which one round cuts a step
# A curve is jagged where, of so many points on either side of a step, two stand out each way.
_NEAR, _BENDS, _VISIBLE = 5, 2, 1.0
_JAGGED_STEP = 1.5 * PIXEL
_SPREAD = 0.5  # of a bend, which counts at the next point too: at an inflection there is none to be seen
_MARGIN = 0.05  # of the frame: a curve is followed this far beyond it


def is_joined(curve: SampledCurve) -> bool:
    """Whether it is a line through the points of the plot's grid."""
    return curve.series.at is None and "line" in curve.series.mark


def frame_of(curves: Sequence[SampledCurve], x: Scale, y: Axis) -> Scale:
    """The range of y that the plot opens with, and a margin."""
    return Scale(*padded(y.span or fitted_span(curves, x, y), y.log, _MARGIN, _MARGIN), y.log)


def heights(values: np.ndarray, frame: Scale) -> np.ndarray:
    """In units of the error that a line may have, from the foot of the frame. A log axis has ≤ 0 at −inf."""
    if not frame.log:
        return frame.share(values) / _SHARE_OF_HEIGHT
    error = max(_RELATIVE_ERROR / (np.log(frame.high) - np.log(frame.low)), PIXEL)
    return frame.share(np.maximum(values, 0)) / error


def missing_points(curves: Sequence[SampledCurve], x: Scale, frame: Scale, most: int) -> np.ndarray:
    """At most so many x between the points of the curves, where they are furthest from straight."""
    joined = [curve for curve in curves if is_joined(curve)]
    if not joined or joined[0].x.size < 3:
        return np.empty(0)
    places, top = x.share(joined[0].x), float(heights(np.array(frame.high), frame))
    with np.errstate(all="ignore"):
        errors = _errors(places, heights(np.array([curve.y for curve in joined]), frame), top).max(axis=0)
    steps = np.argsort(-errors, kind="stable")[: np.count_nonzero(errors > 1)]
    pieces = np.minimum(np.ceil(np.sqrt(errors[steps])), _MOST_PIECES).astype(int)  # an error goes as step²
    shares = [
        share
        for step, count in zip(steps, pieces, strict=True)
        for share in np.linspace(places[step], places[step + 1], count + 1)[1:-1]
    ]
    return np.sort([x.at(share) for share in shares[:most]])


def _is_jagged(places: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """By curve and step: whether it bends up and down nearby, so that three points in line are only luck."""
    widths, rises = np.diff(places), np.diff(heights)
    chords = (rises[:, :-1] + rises[:, 1:]) * widths[:-1] / (widths[:-1] + widths[1:])
    # Of each point, from the line between its neighbours.
    offsets = np.nan_to_num(rises[:, :-1] - chords, posinf=0, neginf=0)
    near = sliding_window_view(np.pad(offsets, ((0, 0), (_NEAR, _NEAR))), 2 * _NEAR, axis=1)
    above, below = (np.count_nonzero(side * near > _VISIBLE, axis=2) for side in (1, -1))
    return np.minimum(above, below) >= _BENDS


def _errors(places: np.ndarray, heights: np.ndarray, top: float) -> np.ndarray:
    """By curve and step: how far the line is likely to be from the curve, over what is allowed.

    That is judged by how the slope changes to the next steps. One narrower than a pixel may hold a threshold,
    and says nothing of its neighbours.
    """
    widths, left, right = np.diff(places), heights[:, :-1], heights[:, 1:]
    is_wide = widths > PIXEL
    slopes = np.where(is_wide & np.isfinite(left + right), (right - left) / widths, np.nan)
    bends = np.pad(np.abs(np.diff(slopes)) / (widths[:-1] + widths[1:]), ((0, 0), (2, 2)))
    bends = np.fmax(bends[:, 1:-1], _SPREAD * np.fmax(bends[:, :-2], bends[:, 2:]))
    sags = np.nan_to_num(np.fmax(bends[:, :-1], bends[:, 1:])) * widths**2 / 4
    # Where a curve drops to zero on a log axis, its line ends a whole step early.
    ends = np.isneginf(left) != np.isneginf(right)
    # Beside that it falls as a logarithm, which no slope from the other side foretells.
    ends |= np.pad(ends, ((0, 0), (1, 0)))[:, :-1] | np.pad(ends, ((0, 0), (0, 1)))[:, 1:]
    errors = np.where(ends, np.inf, sags / (1 + np.abs(slopes) * _ERROR_ALONG_X))
    errors = np.where(_is_jagged(places, heights), np.fmax(errors, (widths / _JAGGED_STEP) ** 2), errors)
    is_seen = (np.maximum(left, right) > 0) & (np.minimum(left, right) < top)
    return np.where(is_wide & is_seen & ~np.isnan(errors), errors, 0)
