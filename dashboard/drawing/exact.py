"""A drawn curve at any x, computed anew and not read from its points."""

from dataclasses import replace

import numpy as np

from dashboard.drawing.sampled import SampledCurve
from dashboard.model import Expr, evaluate
from dashboard.model.evaluation import Evaluator
from dashboard.model.expressions import as_expr, walk
from physics import WorkLimitError

_ALL_DIGITS = 6  # the library's own tolerance
_BRACKETED = "estimates.contest", "estimates.scattering_cross_section", "estimates.splitting_rate"
_DIGITS_OF_A_BRACKET = 2  # those calls are good to 1% at best


class Exact:
    """Curves that are asked for the same x share their library calls.

    It goes past a limit that is only for speed if it is `patient`.
    """

    def __init__(self, *, patient: bool = True) -> None:
        self._is_patient = patient
        self._evaluators: dict[bytes, Evaluator] = {}

    def __call__(self, curve: SampledCurve, x: np.ndarray) -> SampledCurve:
        """With these points in place of its own, and NaN where it has no value."""
        if curve.series.at is not None or curve.plot is None:
            return _matched(curve, x)
        own, axis, limit = x / curve.stretch, curve.plot.x, curve.plot.limit
        own = np.where(np.abs(own - np.rint(own)) < 1e-9, np.rint(own), np.nan) if axis.whole else own
        low, high = axis.bounds or (-np.inf, np.inf)
        keep = np.isfinite(own) & (own >= low) & (own <= high)
        if limit and not (limit.for_speed and self._is_patient) and keep.any():
            keep[keep.copy()] = evaluate(limit.allowed, own[keep])
        y, valid = np.full(x.shape, np.nan), np.ones(x.shape, bool)
        while keep.any():
            points, places = np.unique(own[keep], return_inverse=True)
            evaluator = self._evaluators.setdefault(points.tobytes(), Evaluator(points))
            try:
                y[keep] = np.broadcast_to(evaluator(curve.series.y), points.shape)[places]
                valid[keep] = np.broadcast_to(evaluator(curve.series.valid), points.shape)[places]
                break
            except WorkLimitError as error:
                within = np.asarray(error.within)
                is_of_use = within.shape == points.shape and not within.all()
                keep[keep.copy()] = within[places] if is_of_use else False
        return replace(curve, x=x, y=y, valid=valid, bars=None)


def _matched(curve: SampledCurve, x: np.ndarray) -> SampledCurve:
    """A curve that exists only at some x, such as a line spectrum, at those of `x` that are among them.
    A histogram has a value all over each bin."""
    if not curve.x.size:
        return replace(
            curve, x=x, y=np.full(x.shape, np.nan), valid=np.ones(x.shape, bool), bars=None, bins=None
        )
    order = np.argsort(curve.x)
    if curve.bins is not None:
        lower, upper = curve.bins[:, order] * curve.stretch
        nearest = curve.only(order[np.searchsorted(lower[1:], x, "right")])
        y = np.where((lower[0] <= x) & (x <= upper[-1]), nearest.y, np.nan)
    else:
        nearest = curve.only(order[np.searchsorted((curve.x[order][1:] + curve.x[order][:-1]) / 2, x)])
        y = np.where(np.isclose(nearest.x, x, rtol=1e-3, atol=0), nearest.y, np.nan)
    return replace(nearest, x=x, y=y, bars=None, bins=None)


def digits_of(curve: SampledCurve) -> int:
    """As many as its tolerance vouches for."""
    calls = [node for node in walk(as_expr(curve.series.y)) if node.kind_ == "call"]
    if any(call.parts_[0].text_ in _BRACKETED for call in calls):
        return _DIGITS_OF_A_BRACKET
    loosest = max((_tolerance(call) for call in calls if "rtol" in call.detail_), default=10.0**-_ALL_DIGITS)
    return min(round(-np.log10(loosest)), _ALL_DIGITS)


def _tolerance(call: Expr) -> float:
    return evaluate(call.parts_[call.detail_.index("rtol") - len(call.detail_)])
