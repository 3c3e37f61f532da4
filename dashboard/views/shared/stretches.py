"""Plots whose limit leaves more than one stretch of x, or past whose limit an estimate goes on."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from dashboard.model import Axis, Expr, Landmark, Limit, LinePlot, Series, Values, evaluate, lib
from dashboard.model.runs import runs_of
from dashboard.views.shared.ranges import Span
from dashboard.views.shared.sparse import only_where
from physics import grids

_PROBES = 513
_AROUND_MARKER = 1e-3  # of its value: the width within which the grid gets points of its own


def allows(limit: Limit, x: Any) -> np.ndarray:
    return np.broadcast_to(evaluate(limit.allowed, x), np.shape(x))


def _stretches(limit: Limit, axis: Axis, span: Span) -> list[Span]:
    """Those that the limit allows, each with one probe more on either side."""
    probes = grids.plain(*span, _PROBES, **axis.spacing)
    ends = np.clip(runs_of(allows(limit, probes)) + np.array([-1, 1]), 0, _PROBES - 1)
    return [(start, stop) for start, stop in probes[ends].tolist()]


def _restricted(series: Sequence[Series], wanted: Expr) -> list[Series]:
    return [
        replace(
            each,
            y=only_where(wanted, each.y),
            valid=each.valid is True or only_where(wanted, each.valid, elsewhere=True),
        )
        for each in series
    ]


def _blank_past_limit(plot: LinePlot) -> LinePlot:
    """The same plot, but not cut short."""
    limit, listed = plot.limit, plot.landmarks
    assert limit

    def landmarks(start: float, stop: float) -> list[Landmark]:
        parts = _stretches(limit, plot.x, (start, stop))
        marks = [mark for part in parts for mark in listed(*part)] if listed else []
        kept = allows(limit, np.array([mark.x for mark in marks])) if marks else ()
        return [mark for mark, is_kept in zip(marks, kept, strict=True) if is_kept]

    below = plot.below and replace(plot.below, series=_restricted(plot.below.series, limit.allowed))
    series = _restricted(plot.series, limit.allowed)
    return replace(plot, series=series, below=below, landmarks=landmarks, limit=None)


def _noting(series: Sequence[Series], note: str) -> list[Series]:
    """As the curves' own note, it stays with them when they are pinned."""
    return [replace(each, note=each.note or note) for each in series]


def with_every_stretch(p: Values, plot: LinePlot) -> LinePlot:
    """If the limit allows several, the plot gets blanks between them, and is not cut short to one."""
    if not (plot.limit and plot.x.span):
        return plot
    parts = _stretches(plot.limit, plot.x, plot.x.span)
    if len(parts) < 2:
        return plot
    start, stop = (plot.x.quantity.equation(end, p.units, 3) for end in (parts[0][1], parts[1][0]))
    note = f"Left blank from {start} to {stop}{' and elsewhere' * (len(parts) > 2)}: {plot.limit.reason}"
    blanked = _blank_past_limit(plot)
    return replace(blanked, series=_noting(blanked.series, note))


def continued(
    p: Values, plot: LinePlot, estimates: Sequence[Series], note: str, along: Collection[str] = ("omega",)
) -> LinePlot:
    """If the marker lies past the plot's limit, `along` one of these: the `estimates` go on from there, and
    reach it."""
    limit, name = plot.limit, plot.x.picks or ""
    assert limit and plot.x.span
    if name not in along or p.read_as(name, lambda value: bool(allows(limit, value))):
        return plot
    exact, place = _blank_past_limit(plot), getattr(p, name)
    marker = Landmark(place, kind="line", width=_AROUND_MARKER * place)

    def landmarks(start: float, stop: float) -> list[Landmark]:
        assert exact.landmarks
        return [marker] * (start < marker.x < stop) + list(exact.landmarks(start, stop))

    return replace(
        exact,
        x=replace(plot.x, log=plot.x.log or name == "omega"),
        series=[*exact.series, *_restricted(estimates, lib.np.logical_not(limit.allowed))],
        landmarks=landmarks,
        notes=[*plot.notes, note],
    )
