"""Computing the numbers that a plot describes."""

import functools
import math
import operator
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import scipy

from dashboard.drawing import limits, refining
from dashboard.drawing.sampled import Sampled, SampledCurve, Span, Window
from dashboard.drawing.scales import scale_of
from dashboard.drawing.scene import Scale
from dashboard.drawing.unseen import why_unseen
from dashboard.drawing.wording import how_far, in_plain_words
from dashboard.model import (
    Axis,
    Expr,
    Landmark,
    LinePlot,
    MapPlot,
    Plot,
    RegionMap,
    Series,
    TablePlot,
    X,
    evaluate,
    growth,
    lib,
)
from dashboard.model.evaluation import Evaluator
from dashboard.model.quantities import TEMPERATURE
from physics import WorkLimitError, collect_notes, grids

_FINEST = 3e-4
"""The least distance of a point from a line or threshold, as a share of the axis: a third of a pixel."""

_SHARES = ((1, 5), (4, 5), (16, 5), (64, 5), (256, 3))
"""For each coarseness: by what the points are divided, and the fewest that are kept."""
COARSEST = len(_SHARES) - 1
_RESOLVED = 1  # up to this coarseness there are points on every line and threshold
_CROWD = 20
_PROBES, _HALVINGS = 129, 3  # in the search for a cheap part
_MOST_LEVELS = 120
_MOST_ROUNDS = 4  # each cuts a step into four at most, so these take the widest down to a pixel
_MOST_ADDED = 300  # in one round

CROWDED = "The curves step over the crowded peaks and thresholds that have no tick. Zoom in for those."


def sample(
    plot: Plot,
    window: Window | None = None,
    units: str = "natural",
    *,
    coarse: int = 0,
    warned: Iterable[str] = (),
) -> Sampled:
    """`units` are those of the notes. Each level of `coarse` has fewer points, each as exact as ever.

    `warned` is what the library said while the plot was described.
    """
    if coarse and plot.preview:
        plot = plot.preview(thinned_count(_MOST_LEVELS, coarse))
    result = Sampled(plot, window or Window(), list(plot.notes))
    with collect_notes() as validity:
        if isinstance(plot, LinePlot):
            _sample_lines(plot, result, units, coarse)
        elif isinstance(plot, RegionMap):
            _sample_regions(plot, result, coarse)
        elif isinstance(plot, MapPlot):
            _sample_map(plot, result, coarse)
        elif isinstance(plot, TablePlot):
            evaluator = Evaluator()
            result.columns = [evaluator(column.values) for column in plot.columns]
    if isinstance(plot, LinePlot) and plot.estimate is not None:
        result.notes.insert(0, how_far(evaluate(plot.estimate)))
        warned = [*warned, *growth.warnings_of(plot.estimate.text_)]
    drawn = [*result.curves, *result.overlays]
    result.notes += dict.fromkeys(curve.series.note for curve in drawn if curve.series.note)
    if coarse <= _RESOLVED:  # fewer points may miss all there is
        result.notes[:0] = why_unseen(result)
    result.validity = list(in_plain_words([*validity, *warned], units).values())
    result.notes += result.validity
    result.sign_curves()
    return result


def _sample_lines(plot: LinePlot, result: Sampled, units: str, coarse: int) -> None:
    axis = plot.x if plot.polar else result.window.apply(plot.x, "x")
    overlays = [
        series for overlay in plot.overlays if result.window.shows(overlay) for series in overlay.series
    ]
    groups = (plot.series, overlays, plot.below.series if plot.below else ())
    evaluator = Evaluator()
    if axis.span is None:  # every series brings its own x
        result.curves, result.overlays, result.below = (_curves(group, evaluator, None) for group in groups)
        return
    span = wanted = limits.computable_span(axis)
    reason = ""
    if plot.limit:
        span, reason = limits.allowed_span(plot.limit, span, axis), plot.limit.reason
    # The search can take longer than a first picture's few points.
    result.landmarks = list(plot.landmarks(*span)) if plot.landmarks and coarse < COARSEST else []
    if len(result.landmarks) > plot.most_landmarks:
        result.landmarks = _until_crowded(
            result.landmarks[: plot.most_landmarks], scale_of(axis, span, "natural")
        )
        result.notes.append(CROWDED)
    points = (coarse == COARSEST and plot.first_points) or plot.points
    while True:
        try:
            for drawn in _cheap_parts(plot, axis, span) if coarse == COARSEST else [span]:
                result.grid = _grid(axis, drawn, points, result.landmarks, coarse)
                x = evaluate(result.grid).astype(float)
                evaluator = evaluator.at(x)
                result.curves, result.overlays, result.below = (
                    _curves(each, evaluator, x) for each in groups
                )
                if any(np.count_nonzero(np.abs(curve.y) > 0) > 1 for curve in result.curves):
                    break
            result.contest = np.broadcast_to(evaluator(plot.contest), x.shape)
            break
        except WorkLimitError as error:
            span = (coarse and _around_lone_point(error, x, axis)) or limits.accepted_span(error, x)
            reason = limits.refusal(error)
    if not (coarse or axis.whole or CROWDED in result.notes):
        _refine(plot, result, Scale(*wanted, axis.log, asinh=axis.asinh and not axis.log), x, evaluator)
    result.notes += limits.cut_note(axis, wanted, span, reason, units)
    if plot.crossing and coarse <= _RESOLVED:
        result.landmarks += [Landmark(x, plot.crossing) for x in _crossings(*result.curves[:2])]


def _around_lone_point(error: WorkLimitError, x: np.ndarray, axis: Axis) -> Span | None:
    """If the library accepts only one of a preview's few: the range half way to its neighbours."""
    if axis.whole or np.shape(error.within) != x.shape or np.count_nonzero(error.within) != 1:
        return None
    place = int(np.argmax(error.within))
    before, own, after = x[np.clip([place - 1, place, place + 1], 0, x.size - 1)].tolist()
    start, stop = _middle((before, own), axis), _middle((own, after), axis)
    return (start, stop) if stop - start < after - before else None


def _middle(span: Span, axis: Axis) -> float:
    return float(grids.plain(*span, 3, **axis.spacing)[1]) if span[0] < span[1] else span[0]


def _add_points(
    plot: LinePlot, result: Sampled, known: np.ndarray, more: np.ndarray, evaluator: Evaluator
) -> None:
    """Computes the curves, which have the `known` x, at `more`."""
    evaluator, order = evaluator.at(more), np.argsort(np.r_[known, more])

    def extended(curve: SampledCurve) -> SampledCurve:
        if curve.series.at is not None:
            return curve
        new = _curve(curve.series, evaluator, more)
        both = np.r_[known, more], np.r_[curve.y, new.y], np.r_[curve.valid, new.valid]
        return SampledCurve(curve.series, *both).only(order)

    for group in (result.curves, result.overlays, result.below):
        group[:] = map(extended, group)
    result.contest = np.r_[result.contest, np.broadcast_to(evaluator(plot.contest), more.shape)][order]


def _refine(plot: LinePlot, result: Sampled, scale: Scale, planned: np.ndarray, evaluator: Evaluator) -> None:
    """Adds points until the lines between them are true."""
    x = planned
    for _ in range(_MOST_ROUNDS):
        frame = refining.frame_of(result.curves, scale, plot.y)
        more = refining.missing_points([*result.curves, *result.overlays], scale, frame, _MOST_ADDED)
        if not (more := np.setdiff1d(more, x)).size:
            break
        _add_points(plot, result, x, more, evaluator)
        x = np.union1d(x, more)
    if x.size > planned.size:
        result.grid = lib.np.union1d(result.grid, np.setdiff1d(x, planned))


def _until_crowded(landmarks: list[Landmark], scale: Scale) -> list[Landmark]:
    """Those before they come about one to a pixel, where their peaks would merge into a blot."""
    shares = scale.share([mark.x for mark in landmarks])
    crowded = np.flatnonzero(np.abs(shares[_CROWD:] - shares[:-_CROWD]) < _CROWD / 600)
    return landmarks[: crowded[0]] if crowded.size else landmarks


def _crossings(one: SampledCurve, other: SampledCurve) -> list[float]:
    """Where two curves cross, of which neither is zero nearby."""

    def gap(x: float) -> float:
        return float(evaluate(lib.np.log(one.series.y / other.series.y), np.array([x]))[0])

    with np.errstate(all="ignore"):
        gaps = np.log(one.y / other.y)
    before = np.flatnonzero(np.isfinite(gaps[:-1] + gaps[1:]) & ((gaps[:-1] > 0) != (gaps[1:] > 0)))
    return [scipy.optimize.brentq(gap, *one.x[step : step + 2], rtol=1e-6) for step in before]


def thinned_count(count: int, coarse: int) -> int:
    divisor, fewest = _SHARES[coarse]
    return max(count // divisor, min(count, fewest))


def _cheap_parts(plot: LinePlot, axis: Axis, span: Span) -> Iterator[Span]:
    """Those that a first picture tries, until one holds a line. The point at a costly end can take longer
    than all others together."""
    if plot.quick is not None:
        probes = grids.plain(*span, _PROBES, **axis.spacing)
        if quick := limits.longest_run(probes, evaluate(plot.quick, probes)):
            yield quick
    end = "high" if axis.quantity == TEMPERATURE else plot.costly_end
    for _ in range(_HALVINGS if end else 0):
        if axis.whole and span[1] - span[0] < 4:
            break
        middle = _middle(span, axis)
        low, high = (span[0], middle), (middle, span[1])
        cheap, span = (low, high) if end == "high" else (high, low)
        yield cheap
    yield span


def _grid(axis: Axis, span: Span, count: int, landmarks: list[Landmark], coarse: int) -> Expr:
    if axis.whole:
        return _levels(axis, span, thinned_count(_MOST_LEVELS, coarse))
    features = {
        "thresholds": [mark.x for mark in landmarks if mark.kind == "threshold"],
        "closings": [mark.x for mark in landmarks if mark.kind == "closing"],
    }
    count = thinned_count(count, coarse)
    present: dict[str, Any] = {name: found for name, found in features.items() if found}
    if lines := [mark for mark in landmarks if mark.kind == "line"]:
        present["lines"] = _listed(lines)
    if coarse > _RESOLVED or not present:
        return lib.grids.plain(*span, count, **axis.spacing)
    return lib.grids.resolved(*span, count, **axis.spacing, finest=_FINEST * (10 if coarse else 1), **present)


def _listed(lines: list[Landmark]) -> Any:
    """By the calls that found them where there are such, so that a script finds them for its own values."""
    calls = {line.listed_by.text_: line.listed_by for line in lines if line.listed_by is not None}
    others = [(line.x, line.width) for line in lines if line.listed_by is None]
    return functools.reduce(operator.add, [*calls.values(), *[others] * bool(others)])


def _levels(axis: Axis, span: Span, most: int) -> Expr:
    first, last = math.ceil(span[0]), math.floor(span[1])
    if first > last:
        raise ValueError("No whole number lies in this range. Reset the zoom to go back.")
    if last - first < most:
        return lib.np.arange(first, last + 1)
    return lib.np.unique(lib.np.round(lib.grids.plain(first, last, most, log=axis.log)))


def _curves(group: Iterable[Series], evaluator: Evaluator, grid: np.ndarray | None) -> list[SampledCurve]:
    curves = [_curve(series, evaluator, grid) for series in group]
    return [curve for curve in curves if not (curve.series.optional and np.isnan(curve.y).all())]


def _curve(series: Series, evaluator: Evaluator, x: np.ndarray | None) -> SampledCurve:
    if series.at is not None:
        x = np.atleast_1d(np.asarray(evaluator(series.at), float))
        # A histogram is no function of x, and those of one plot may share their events.
        evaluator = evaluator.at(x) if series.edges is None else evaluator
    if x is None:
        raise TypeError(f"the series {series.label!r} needs `at`, or the x axis a span")
    y = np.broadcast_to(np.asarray(evaluator(series.y), float), x.shape)
    bars = None if series.error is None else y + np.array([[-1], [1]]) * evaluator(series.error)
    bins = None if series.edges is None else np.array([(edges := evaluator(series.edges))[:-1], edges[1:]])
    return SampledCurve(series, x, y, np.broadcast_to(evaluator(series.valid), x.shape), bars, bins=bins)


def _cell_counts(plot: MapPlot, coarse: int) -> list[int]:
    return [max(count // (1, 3, 6, 12, 24)[coarse], min(count, 3)) for count in plot.cells]


def _sample_map(plot: MapPlot, result: Sampled, coarse: int) -> None:
    if isinstance(plot.values, Expr):
        axes = (result.window.apply(plot.x, "x"), result.window.apply(plot.y, "y"))
        columns, rows = _cell_counts(plot, coarse)
        ridges = {"lines": [series.y + 0 * X for series in plot.series]} if plot.ridges else {}
        ridges |= {"edges": [series.y + 0 * X for series in plot.edges]} if plot.edges else {}
        across, _, x_points = _cell_centres(axes[0], columns)
        up, rows, y_points = _cell_centres(axes[1], rows, **ridges)
        result.cell_points = (x_points, y_points.reshape(rows, -1))
        x = evaluate(x_points)
        result.cells = _cells(plot, result, *np.broadcast_arrays(x, evaluate(result.cell_points[1], x)))
        spacing = axes[0].spacing
    else:
        across, up, spacing = limits.computable_span(plot.x), limits.computable_span(plot.y), plot.x.spacing
        result.cells = np.asarray(plot.values, float)
    result.cell_spans = (across, up)
    result.grid = lib.grids.plain(*across, 120, **spacing)
    x = evaluate(result.grid)
    result.curves, result.edges = (_curves(group, Evaluator(x), x) for group in (plot.series, plot.edges))


def _sample_regions(plot: RegionMap, result: Sampled, coarse: int) -> None:
    window = replace(result.window, log_x=True, log_y=True)
    across, up = (limits.computable_span(window.apply(getattr(plot, w), w)) for w in "xy")
    columns, rows = _cell_counts(plot, coarse)
    result.cell_spans = across, up
    result.cell_points = (
        lib.grids.plain(*across, columns, log=True),
        lib.grids.following(*up, rows | 1, plot.follow.y, harmonics=list(plot.harmonics)),
    )
    x = evaluate(result.cell_points[0])
    result.curves = _curves([plot.follow], Evaluator(x), x)
    x, y = np.broadcast_arrays(x, evaluate(result.cell_points[1], x))
    evaluator = Evaluator(x.ravel(), y.ravel())
    result.cells, *result.insides = (
        np.broadcast_to(evaluator(each), x.size).reshape(x.shape).astype(float)
        for each in (plot.values, *(region.inside for region in plot.regions))
    )


def _cell_centres(axis: Axis, count: int, **ridges: list[Expr]) -> tuple[Span, int, Expr]:
    """The range that the cells cover, their number and their centres."""
    span = limits.computable_span(axis)
    if not axis.whole:
        return span, count, lib.grids.cells(*span, count, **axis.spacing, **ridges)
    first, last = math.floor(span[0] + 0.5), math.ceil(span[1] - 0.5)
    span, count = (first - 0.5, last + 0.5), min(count, last - first + 1)
    return span, count, lib.np.round(lib.grids.cells(*span, count))


def _cells(plot: MapPlot, result: Sampled, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    keep, reason = np.ones(x.shape, bool), ""
    if plot.limit:
        keep &= evaluate(plot.limit.allowed, x, y)
        reason = plot.limit.reason
    cells = np.full(x.shape, np.nan)
    while keep.any():
        try:
            cells[keep] = evaluate(plot.values, x[keep], y[keep])
            if not keep.all():
                result.notes.append(f"Part of the map is left blank: {reason}")
            return cells
        except WorkLimitError as error:
            if np.shape(error.within) != (keep.sum(),) or np.all(error.within) or not np.any(error.within):
                raise
            keep[keep.copy()], reason = error.within, limits.refusal(error)
    raise ValueError(f"Nothing is drawn in this range: {reason}")
