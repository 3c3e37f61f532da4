"""The panel that the visitor chooses to have below a plot: some curves over others, or their slopes.

Each of its curves has a formula like any other, so it is exact at its points and a script can compute it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dashboard.drawing.exact import Exact
from dashboard.drawing.sampled import SampledCurve, Span, Window
from dashboard.drawing.scales import drawable, full_span, padded
from dashboard.drawing.scene import Scale
from dashboard.model import Axis, Expr, LinePlot, Series, X, evaluate, lib
from dashboard.model.expressions import as_expr, at_x
from dashboard.model.options import LIVE, SLOPE
from dashboard.model.quantities import NUMBER, Quantity
from physics import collect_notes

_STEP = 1 / 8
"""Of the way to the nearest drawn point. Those resolve every line, so a central difference is then good to a
few parts in a thousand even in a line's wing."""

_DECADES = 6  # of a ratio, on either side of its usual value
_RARE = 0.2  # the share of x at either extreme that may leave a linear panel: at a line a slope is huge


@dataclass(frozen=True, eq=False)
class Lower:
    """It has a rule at `level`. `note` says why there are no curves."""

    y: Axis
    curves: Sequence[SampledCurve]
    level: float
    note: str = ""

    def span_within(self, x: Scale) -> Span:
        even = np.array([x.at(share) for share in np.linspace(0, 1, 101)]) / x.factor
        seen = [curve.only(x.shows(curve.x) & np.isfinite(curve.y)) for curve in self.curves]
        seen = [curve.only(np.argsort(curve.x)) for curve in seen if curve.x.size]
        values = drawable(np.concatenate([[], *(curve.y for curve in seen)]), self.y.log)
        spread = [np.interp(even, curve.x, curve.y, np.nan, np.nan) for curve in seen]
        usual = drawable(np.concatenate([[], *spread]), self.y.log)
        if usual.size and self.y.log:
            values = values.clip(*np.median(usual) * 10.0 ** np.array([-_DECADES, _DECADES]))
        elif usual.size:
            low, high = np.quantile(usual, [_RARE, 1 - _RARE])
            reach = max(high - low, 1)
            values = values.clip(low - reach, high + reach)
        # Rounding error about the level is not worth a magnifying glass.
        ends = np.r_[values, self.level - 1e-3, self.level + 1e-3]
        return padded(full_span(ends, self.y.log), self.y.log, 0.12, 0.12)


def lower_panel(
    choice: Sequence[str], plot: LinePlot, window: Window, curves: Sequence[SampledCurve]
) -> Lower:
    """`choice` is a plot option; `curves` are ours, published and pinned, hidden ones too."""
    with collect_notes():  # the plot has shown them
        if list(choice) == [SLOPE]:
            return _slopes(plot, [curve for curve in curves if not window.hides(curve)], window)
        return _ratios(choice[0], choice[1], window.apply(plot.y, "y").log, curves, window)


def failed_lower(failure: str) -> Lower | None:
    return Lower(Axis(NUMBER), [], 0.0, f"There is no panel below: {failure}") if failure else None


def _slopes(plot: LinePlot, curves: Sequence[SampledCurve], window: Window) -> Lower:
    x, y = plot.x.quantity, plot.y.quantity
    # A long symbol would not fit beside so low a panel.
    name, tex = ("y", "y") if len(y.symbol) > 2 else (y.symbol, y.tex)
    along = "b" if x.symbol == "b" else x.tex
    slope = Quantity("slope", f"d ln {name}/d ln {x.symbol}", rf"d\,\ln {tex}/d\,\ln {along}")
    exact = Exact()
    found = [
        _slope(curve, f"slope of {window.name_of(curve)}", exact) for curve in curves if curve.x.size > 1
    ]
    return Lower(Axis(slope), found, 0.0, "There is no curve to take the slope of." * (not found))


def _slope(curve: SampledCurve, label: str, exact: Exact) -> SampledCurve:
    if not _is_formula(curve):
        with np.errstate(all="ignore"):
            return _of_numbers(curve, label, np.gradient(np.log(np.abs(curve.y)), np.log(np.abs(curve.x))))
    grid, numpy = as_expr(curve.grid), lib.np
    gaps = numpy.minimum(numpy.diff(grid, prepend=-np.inf), numpy.diff(grid, append=np.inf))
    step = _STEP * numpy.minimum(numpy.interp(X, grid, gaps), numpy.abs(X) / 10)
    # At the ends of the curve the difference is one-sided.
    above = numpy.minimum(X + step, numpy.maximum(X, grid[-1]))
    below = numpy.maximum(X - step, numpy.minimum(X, grid[0]))
    y = numpy.log(at_x(curve.series.y, above) / at_x(curve.series.y, below)) / numpy.log(above / below)
    return exact(_derived(curve, label, y, curve.series.valid), curve.x)


def _ratios(upper: str, under: str, log: bool, curves: Sequence[SampledCurve], window: Window) -> Lower:
    """Each curve of one entry of the legend, over the curve of the other that is most akin to it."""
    divisors, exact, found = _named(under, curves), Exact(), []
    for curve in _named(upper, curves) if divisors else ():
        # What the choice names is meant even if it is hidden.
        is_hidden = any(key.name in window.hidden for key in curve.keys if key.name not in (upper, under))
        if curve not in divisors and not is_hidden:
            divisor = max(divisors, key=lambda other: _kinship(curve, other))
            if upper != LIVE or not curve.is_published:
                found.append(_ratio(curve, divisor, window, exact))
    note = "The panel below needs a curve that this plot does not have now. Choose it under Compare."
    return Lower(Axis(NUMBER, log=log), found, 1.0, note * (not found))


def _named(name: str, curves: Sequence[SampledCurve]) -> list[SampledCurve]:
    if name == LIVE:
        return [curve for curve in curves if not curve.pin]
    return [
        curve for curve in curves if name in [key.name for key in ([curve.pin] if curve.pin else curve.keys)]
    ]


def _kinship(one: SampledCurve, other: SampledCurve) -> tuple[bool, ...]:
    same = (mine == theirs for mine, theirs in zip(one.relations, other.relations, strict=True))
    return (*same, other.series.is_main)


def _ratio(curve: SampledCurve, divisor: SampledCurve, window: Window, exact: Exact) -> SampledCurve:
    label = f"{window.name_of(curve)} ÷ {window.name_of(divisor)}"
    if not (_is_formula(curve) and _is_formula(divisor)):
        x = divisor.x if _is_formula(curve) else curve.x
        with np.errstate(all="ignore"):
            at_points = exact(curve, x)
            return _of_numbers(at_points, label, at_points.y / exact(divisor, x).y)
    factor = curve.stretch / divisor.stretch
    at = X if factor == 1 else X * factor
    y, valid = as_expr(curve.series.y) / at_x(divisor.series.y, at), at_x(divisor.series.valid, at)
    ratio = _derived(curve, label, y, curve.series.valid & valid if valid is not True else curve.series.valid)
    if np.array_equal(curve.x, divisor.x):
        with np.errstate(all="ignore"):
            return replace(ratio, y=curve.y / divisor.y, valid=curve.valid & divisor.valid)
    # Each has its own lines, and may end before the other.
    mine, theirs = as_expr(curve.grid), as_expr(divisor.grid) / factor
    both, numpy = lib.np.union1d(mine, theirs), lib.np
    grid = both[(both >= numpy.maximum(mine[0], theirs[0])) & (both <= numpy.minimum(mine[-1], theirs[-1]))]
    return exact(replace(ratio, grid=grid), evaluate(grid) * curve.stretch)


def _is_formula(curve: SampledCurve) -> bool:
    """Whether it has values between its points."""
    return curve.series.at is None and curve.plot is not None and not curve.plot.x.whole


def _derived(curve: SampledCurve, label: str, y: Expr, valid: object) -> SampledCurve:
    return replace(curve, series=Series(label, y, curve.series.style, valid=valid))


def _of_numbers(curve: SampledCurve, label: str, y: np.ndarray) -> SampledCurve:
    mark = "points" if curve.series.mark in ("stems", "bars", "histogram", "steps") else curve.series.mark
    series = Series(label, y, curve.series.style, mark=mark, at=curve.x / curve.stretch, valid=curve.valid)
    return replace(curve, series=series, y=y, bars=None)
