"""A visitor's curve divided by ours, which is computed anew at each of their x values."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dashboard.comparing.conventions import convention_hint
from dashboard.drawing.sampled import Curve, Sampled, Window, thinned
from dashboard.drawing.sampling import thinned_count
from dashboard.model import LinePlot, evaluate
from dashboard.model.evaluation import Evaluator
from dashboard.model.quantities import Quantity, pretty
from physics import WorkLimitError, collect_notes

CLOSEST = "\tclosest"
"""In place of a label: the curve that is most alike."""

_MODE = re.compile(r"(?<![A-Z])(?<![a-z]{4})[OX](?![A-Za-z])|\b[ox](?=[- _]mode)")
_TRIAL_POINTS = 24
_COARSE_POINTS = 100


class Theirs(NamedTuple):
    """A visitor's curve, its name in their file, and the label of ours that they chose to divide it by."""

    curve: Curve
    name: str
    against: str | None


@dataclass(frozen=True, eq=False)
class Ratio:
    """`curve` holds the ratio at the points that could be compared; `left_out` counts the others."""

    curve: Curve
    against: str
    left_out: int
    closer: str = ""  # another of our curves that it resembles much more
    ours: Curve | None = None  # the divisor, at every one of the visitor's x

    def verdict(self, quantity: Quantity, units: str, window: Window | None = None) -> str:
        """The `window` has the names that the visitor has given."""
        window = window or Window()
        name, ratios = window.name_of(self.curve), self.curve.y
        against = window.name_of(self.ours) if self.ours else self.against
        skipped = "they lie where our result is zero, infinite or out of reach"
        if not ratios.size:
            return f"{name}: no point could be compared, as {skipped}. Check the columns and units."
        worst = int(np.argmax(np.abs(ratios - 1)))
        deviations = np.abs(ratios - 1)
        sentences = [
            f"{name} ÷ {against}: median ratio {pretty(float(np.median(ratios)), 6)} over "
            f"{ratios.size:,} points; "
            f"median deviation {_percent(float(np.median(deviations)))}, worst {_percent(deviations[worst])} "
            f"at {quantity.equation(self.curve.x[worst], units)}.",
            f"It looks more like {self.closer}: choose that under “Compare with”." * bool(self.closer),
            "" if self.closer else convention_hint(ratios),
            f"Left out: {self.left_out:,}, as {skipped}." if self.left_out else "",
        ]
        return " ".join(filter(None, sentences))


def _percent(deviation: float) -> str:
    return "below 10⁻⁷%" if deviation < 1e-9 else f"{pretty(100 * float(deviation), 3)}%"


def ratios(
    sampled: Sampled, curves: Sequence[Theirs], named: Mapping[str, Curve], coarse: int
) -> list[Ratio]:
    """Each curve over one of those `named`. Where the visitor has chosen none, its name decides, or else the
    controls do, or else its shape."""
    with collect_notes():  # the plot has shown them
        values, most = _OurValues(sampled), thinned_count(_COARSE_POINTS, coarse - 1)
        return [
            _ratio(values, named, each._replace(curve=thinned(each.curve, most)) if coarse else each)
            for each in curves
        ]


class _OurValues:
    """Our curves at any x: NaN where they have no value."""

    def __init__(self, sampled: Sampled) -> None:
        assert isinstance(sampled.plot, LinePlot)
        self._plot = sampled.plot
        self.curves = sampled.curves
        self._evaluators: dict[bytes, Evaluator] = {}

    def __call__(self, curve: Curve, x: np.ndarray) -> np.ndarray:
        if curve.series.at is not None:
            return _matched(curve, x)
        if curve.pin and curve.grid is not None and curve.x.any():  # in ω_B a pin counts in its own
            x = x * (np.abs(evaluate(curve.grid)).max() / np.abs(curve.x).max())
        x = np.where(np.abs(x - np.rint(x)) < 1e-9, np.rint(x), np.nan) if self._plot.x.whole else x
        low, high = self._plot.x.bounds or (-np.inf, np.inf)
        keep = np.isfinite(x) & (x >= low) & (x <= high)
        limit = None if curve.pin else self._plot.limit
        if limit and not limit.for_speed and keep.any():
            keep[keep.copy()] = evaluate(limit.allowed, x[keep])
        values = np.full(x.shape, np.nan)
        while keep.any():
            points, places = np.unique(x[keep], return_inverse=True)
            # Curves of one file often share their x, and ours one library call.
            evaluator = self._evaluators.setdefault(points.tobytes(), Evaluator(points))
            try:
                values[keep] = np.broadcast_to(evaluator(curve.series.y), points.shape)[places]
                break
            except WorkLimitError as error:
                within = np.asarray(error.within)
                keep[keep.copy()] = (
                    within[places] if within.shape == points.shape and not within.all() else False
                )
        return values


def _matched(curve: Curve, x: np.ndarray) -> np.ndarray:
    """A curve that exists only at some x, such as a line spectrum, at those of `x` that are among them."""
    if not curve.x.size:
        return np.full(x.shape, np.nan)
    order = np.argsort(curve.x)
    nearest = order[np.searchsorted((curve.x[order][1:] + curve.x[order][:-1]) / 2, x)]
    return np.where(np.isclose(curve.x[nearest], x, rtol=1e-3, atol=0), curve.y[nearest], np.nan)


def _ratio(values: _OurValues, named: Mapping[str, Curve], given: Theirs) -> Ratio:
    theirs, name, against = given
    modes = {mode.upper() for mode in _MODE.findall(name)}
    by_name = named.get(name) or named.get(f"{modes.pop()} mode" if len(modes) == 1 else "")
    ours, closer = named.get(against or "") or (None if against == CLOSEST else by_name), ""
    if ours is None:
        distances = {curve: _distance(values, theirs, curve) for curve in values.curves}
        closest = min(distances, key=distances.__getitem__)
        ours = next((curve for curve in distances if curve.series.is_main and against != CLOSEST), closest)
        closer = closest.series.label * (distances[ours] > 3 * distances[closest] + 0.01)
    divisor = values(ours, theirs.x)
    with np.errstate(all="ignore"):
        ratio = theirs.y / divisor
        bars = None if theirs.bars is None else theirs.bars / divisor
    known = np.isfinite(ratio) & np.isfinite(divisor)
    return Ratio(
        replace(theirs, y=ratio, bars=bars).only(known),
        ours.series.label,
        int((~known).sum()),
        closer,
        Curve(ours.series, theirs.x, divisor, theirs.valid, pin=ours.pin),
    )


def _distance(values: _OurValues, theirs: Curve, ours: Curve) -> float:
    trial = thinned(theirs, _TRIAL_POINTS)
    with np.errstate(all="ignore"):
        logs = np.log(trial.y / values(ours, trial.x))
    known = logs[np.isfinite(logs)]
    if not known.size:
        return np.inf
    # The shape counts for more than the height, which a convention may have changed.
    middle = np.median(known)
    return float(np.mean(np.abs(known - middle)) + 0.05 * abs(middle) + 1 - known.size / logs.size)
