"""A visitor's curve divided by ours, which is computed anew at each of their x values."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dashboard.comparing.conventions import convention_hint
from dashboard.drawing.exact import Exact
from dashboard.drawing.sampled import Sampled, SampledCurve, Window, thinned
from dashboard.drawing.sampling import thinned_count
from dashboard.model.mode_labels import without_shape
from dashboard.model.quantities import Quantity, pretty
from physics import collect_notes

CLOSEST = "\tclosest"
"""In place of a label: the curve that is most alike."""

_MODE = re.compile(r"(?<![A-Z])(?<![a-z]{4})[OX](?![A-Za-z])|\b[ox](?=[- _]mode)")
_TRIAL_POINTS = 24
_COARSE_POINTS = 100


class Theirs(NamedTuple):
    """A visitor's curve, its name in their file, and the label of ours that they chose to divide it by."""

    curve: SampledCurve
    name: str
    against: str | None


@dataclass(frozen=True, eq=False)
class Ratio:
    """`curve` holds the ratio at the points that could be compared; `left_out` counts the others."""

    curve: SampledCurve
    against: str
    left_out: int
    closer: str = ""  # another of our curves that it resembles much more
    ours: SampledCurve | None = None  # the divisor, at every one of the visitor's x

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
    sampled: Sampled, curves: Sequence[Theirs], named: Mapping[str, SampledCurve], coarse: int
) -> list[Ratio]:
    """Each curve over one of those `named`. Where the visitor has chosen none, its name decides, or else the
    controls do, or else its shape."""
    with collect_notes():  # the plot has shown them
        exact, most = Exact(), thinned_count(_COARSE_POINTS, coarse - 1)
        return [
            _ratio(
                exact,
                sampled.curves,
                named,
                each._replace(curve=thinned(each.curve, most)) if coarse else each,
            )
            for each in curves
        ]


def _ratio(
    exact: Exact, curves: Sequence[SampledCurve], named: Mapping[str, SampledCurve], given: Theirs
) -> Ratio:
    theirs, name, against = given
    modes = {mode.upper() for mode in _MODE.findall(name)}
    mode = f"{modes.pop()} mode" if len(modes) == 1 else None
    named = {without_shape(label): curve for label, curve in named.items()}
    by_name = named.get(without_shape(name)) or named.get(mode or "")
    ours, closer = named.get(without_shape(against or "")) or (None if against == CLOSEST else by_name), ""
    if ours is None:
        of_mode = [curve for curve in curves if curve.relations[0] == mode and against != CLOSEST]
        distances = {curve: _distance(exact, theirs, curve) for curve in of_mode or curves}
        ranked = sorted(distances, key=distances.__getitem__)
        ours = next((curve for curve in ranked if curve.series.is_main and against != CLOSEST), ranked[0])
        closer = ranked[0].series.label * (distances[ours] > 3 * distances[ranked[0]] + 0.01)
    at_theirs = exact(ours, theirs.x)
    divisor = at_theirs.y
    with np.errstate(all="ignore"):
        ratio = theirs.y / divisor
        bars = None if theirs.bars is None else theirs.bars / divisor
    known = np.isfinite(ratio) & np.isfinite(divisor)
    return Ratio(
        replace(theirs, y=ratio, bars=bars).only(known),
        ours.series.label,
        int((~known).sum()),
        closer,
        at_theirs,
    )


def _distance(exact: Exact, theirs: SampledCurve, ours: SampledCurve) -> float:
    trial = thinned(theirs, _TRIAL_POINTS)
    with np.errstate(all="ignore"):
        logs = np.log(trial.y / exact(ours, trial.x).y)
    known = logs[np.isfinite(logs)]
    if not known.size:
        return np.inf
    # The shape counts for more than the height, which a convention may have changed.
    middle = np.median(known)
    return float(np.mean(np.abs(known - middle)) + 0.05 * abs(middle) + 1 - known.size / logs.size)
