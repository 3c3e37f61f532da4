"""Grids that do not step over narrow lines and thresholds, and a way to find where those lie."""

import itertools
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from physics._calls.arguments import flag
from physics._calls.docstrings import documented_with
from physics._calls.quantities import without_unit

__all__ = ["cells", "crossings", "following", "plain", "resolved"]

_Array = NDArray[np.float64]

_GROWTH = 1.6
"""Ratio of successive distances from a feature: a Lorentzian wing falls by 2.6 from point to point."""

_PROBES, _ZOOMS = 257, 3
_EDGE_CELLS = 2
_NEAR_LINE = 0.03  # the step beside a line, over that of an even grid
_ROWS_A_GAP = 6  # between two harmonics: enough for a contour on either side of each

_documented = documented_with(
    range="""start, stop : float
        The ends of the range, finite and with `start` < `stop`, in any unit.""",
    log="""log : bool, default False
        Even steps in the logarithm; `start` must then be positive.""",
    asinh="""asinh : bool, default False
        Even steps in asinh x, as for a momentum: logarithmic in both directions, and through 0.""",
)


@_documented
def plain(start: float, stop: float, count: int, *, log: bool = False, asinh: bool = False) -> _Array:
    """Evenly spaced points.

    Parameters
    ----------
    $range
    count : int
        The number of points, at least 2.
    $log $asinh

    Returns
    -------
    ndarray
        Ascending, with both ends exact.

    Examples
    --------
    >>> from physics import grids
    >>> grids.plain(1, 100, 3, log=True).tolist()
    [1.0, 10.0, 100.0]
    """
    start, stop = without_unit("start", start, "number"), without_unit("stop", stop, "number")
    log, asinh = flag("log", log), flag("asinh", asinh)
    if not (np.isfinite(start) and np.isfinite(stop) and start < stop):
        raise ValueError(f"start = {start} and stop = {stop} must be finite, with start < stop")
    if log and start <= 0:
        raise ValueError(f"start = {start} must be positive on a logarithmic grid")
    if count < 2:
        raise ValueError(f"count = {count} must be at least 2")
    points = np.geomspace(start, stop, count) if log else np.linspace(start, stop, count)
    if asinh and not log:
        points[1:-1] = np.sinh(np.linspace(np.arcsinh(start), np.arcsinh(stop), count)[1:-1])
    return np.clip(points, start, stop)


@_documented
def resolved(
    start: float,
    stop: float,
    count: int,
    *,
    log: bool = False,
    asinh: bool = False,
    lines: Iterable[Any] = (),
    thresholds: Iterable[float] = (),
    closings: Iterable[float] = (),
    finest: float = 1e-6,
) -> _Array:
    """A `plain` grid with more points wherever a line or a threshold needs them.

    Parameters
    ----------
    $range
    count : int
        The number of points before any are added, at least 2.
    $log $asinh
    lines : iterable of (float, float) or of Resonance
        The centre and the full width at half maximum of each, in the unit of the range. Of several with one
        centre, such as a line's spin states, the narrowest counts.
    thresholds : iterable of float
        Places above which a channel is open.
    closings : iterable of float
        Places below which one is.
    finest : float, default 1e-6
        The least distance from a line or a threshold, as a share of the range (of its logarithm, if `log`),
        between 0 and 1. For a plot, take a fraction of a pixel.

    Returns
    -------
    ndarray
        Ascending, with both ends exact.

    Notes
    -----
    A line gets its centre, so that the peak has its true height, and points on both wings at distances that
    grow by 1.6 from an eighth of its width until they match the plain spacing. A threshold gets the nearest
    such point on its closed side and all those on its open side. No point but a centre or an end lies nearer
    on that side, where the height of a peak would be an accident.

    Examples
    --------
    >>> from physics import Electron, absorption, grids
    >>> lines = absorption.lines(0.1, Electron(), 1.0, 0.3)
    >>> grid = grids.resolved(0.01, 0.3, 50, log=True, lines=lines)
    >>> all(line.omega in grid for line in lines)
    True
    """
    if not 0 < finest < 1:
        raise ValueError(f"finest = {finest} must lie between 0 and 1")
    pieces = [plain(start, stop, count, log=log, asinh=asinh)]

    def distances(position: float, nearest: float) -> _Array:
        span = np.hypot(1, position) * (np.arcsinh(stop) - np.arcsinh(start)) if asinh else stop - start
        span = position * np.log(stop / start) if log else span
        nearest = max(nearest, finest * span, 4 * np.spacing(abs(position)))
        farthest = span / (count - 1) / (_GROWTH - 1)
        steps = max(int(np.ceil(np.log(farthest / nearest) / np.log(_GROWTH))), 1)
        return nearest * _GROWTH ** np.arange(steps)

    kept, edges = [start, stop], []
    for centre, width in _narrowest(lines).items():
        if centre > 0 or not log:
            wing = distances(centre, width / 8)
            pieces += [centre - wing, centre + wing]
            kept.append(centre)
    for side, places in ((1, thresholds), (-1, closings)):
        for threshold in (without_unit("a threshold", place, "number") for place in places):
            if start <= threshold <= stop:
                beyond = side * distances(threshold, 0.0)
                pieces += [threshold - beyond[:1], threshold + beyond]
                edges.append(sorted(threshold + beyond[0] * np.array([-1e-3, 0.9])))
    points = np.concatenate(pieces)
    starts, stops = np.sort(np.reshape(edges, (-1, 2)), axis=0).T
    is_clear = np.searchsorted(starts, points) == np.searchsorted(stops, points)
    points = np.union1d(points[is_clear], kept)
    return points[(points >= start) & (points <= stop)]


def _narrowest(lines: Iterable[Any]) -> dict[float, float]:
    """The least width at each centre."""
    widths: dict[float, float] = {}
    for line in lines:
        pair = (line.omega, line.width) if hasattr(line, "omega") else line
        centre, width = (float(without_unit("a line", each, "number")) for each in pair)
        if not (np.isfinite(centre) and 0 <= width < np.inf):
            raise ValueError(f"line ({centre}, {width}) needs a finite centre and a finite width ≥ 0")
        widths[centre] = min(width, widths.get(centre, np.inf))
    return widths


@_documented
def cells(
    start: float,
    stop: float,
    count: int,
    *,
    log: bool = False,
    asinh: bool = False,
    lines: ArrayLike | None = None,
    edges: ArrayLike | None = None,
) -> _Array:
    """One point in each of a map's equal cells: the centre, or the line that passes through the cell.

    Parameters
    ----------
    $range
    count : int
        The number of cells, at least 1.
    $log $asinh
    lines : array_like, optional
        ``lines[k, j]`` is the position of line k in column j of the map. Where two share a cell, the first
        counts.
    edges : array_like, optional
        Thresholds, laid out alike. A cell beside one takes the point two cells away from it, on its own side:
        nearer, its value would be an accident of the grid.

    Returns
    -------
    ndarray
        Of shape (count,), or (count, columns) with `lines` or `edges`.

    Examples
    --------
    >>> from physics import grids
    >>> grids.cells(0, 3, 3, lines=[[0.9, 2.1]]).tolist()
    [[0.9, 0.5], [1.5, 1.5], [2.5, 2.1]]
    """
    halves = plain(start, stop, 2 * count + 1, log=log, asinh=asinh)
    if lines is None and edges is None:
        return halves[1::2]
    given = [
        np.atleast_2d(np.asarray(without_unit("lines", each, "number"), float)) for each in (lines, edges)
    ]
    points = np.repeat(halves[1::2, None], max(each.shape[1] for each in given), axis=1)
    steps = np.arange(halves.size) / 2
    for edge in given[1][::-1]:
        place = np.interp(edge, halves, steps, left=np.nan, right=np.nan)
        distance = steps[1::2, None] - place
        away = np.interp(place + np.copysign(_EDGE_CELLS, distance), steps, halves)
        points = np.where(np.abs(distance) < _EDGE_CELLS, away, points)
    for line in given[0][::-1]:  # where two share a cell, the first wins
        columns = np.flatnonzero((line >= start) & (line < stop))
        points[np.searchsorted(halves[::2], line[columns], side="right") - 1, columns] = line[columns]
    return points


@_documented
def following(start: float, stop: float, count: int, line: ArrayLike, *, harmonics: ArrayLike = ()) -> _Array:
    """The rows of a logarithmic map, bent to follow a narrow line, so that a contour round it has no beads.

    Parameters
    ----------
    $range
    count : int
        The number of rows: odd, and at least 3.
    line : array_like
        Its position in each column of the map.
    harmonics : array_like, optional
        ``harmonics[k, j]`` is the position of further line k in column j, ascending from `line`. With these a
        fifth of the rows lie below the line, each harmonic takes six as far as a quarter of the rows go, and
        the rest are evenly spaced.

    Returns
    -------
    ndarray
        Of shape (count, columns). A row lies on each line, the middle one if there is one line, and the
        rows crowd towards them.

    Examples
    --------
    >>> from physics import grids
    >>> grids.following(1, 100, 3, [5, 20]).round(9).tolist()
    [[1.0, 1.0], [5.0, 20.0], [100.0, 100.0]]
    """
    first, last = np.log(plain(start, stop, 2, log=True))
    line = np.atleast_1d(without_unit("line", line, "number"))
    harmonics = np.reshape(without_unit("harmonics", harmonics, "number"), (-1, line.size))
    lines = np.log(np.clip([line, *harmonics[: count // (4 * _ROWS_A_GAP)]], start, stop))

    def away(centre: _Array, end: float, rows: int) -> _Array:
        steps = np.linspace(0, 1, rows)[:, None]
        return centre + (end - centre) * steps * (_NEAR_LINE + (1 - _NEAR_LINE) * np.sqrt(steps))

    shares = np.sin(0.5 * np.pi * np.arange(_ROWS_A_GAP) / _ROWS_A_GAP)[:, None] ** 2
    gaps = [low + shares * (high - low) for low, high in itertools.pairwise(lines)]
    below = away(lines[0], first, count // (5 if gaps else 2) + 1)[:0:-1]
    above = (np.linspace if gaps else away)(lines[-1], last, count - len(below) - _ROWS_A_GAP * len(gaps))
    return np.clip(np.exp(np.concatenate([below, *gaps, above])), start, stop)


@_documented
def crossings(
    gap: Callable[[_Array], ArrayLike], start: float, stop: float, *, log: bool = False, asinh: bool = False
) -> list[tuple[float, float]]:
    """The zeros of a smooth function in a range, each with the function's slope there.

    Parameters
    ----------
    gap : callable
        Takes a flat array of x, and returns the function's values. It is called five times.
    $range
    $log $asinh

    Returns
    -------
    list of (float, float)
        Each zero, ascending, with the slope.

    Notes
    -----
    The range is probed at 257 places, and so is every step in which the values change sign or bend enough to
    hide two zeros, three times over. Zeros are told apart down to 10⁻⁷ of the range.

    Examples
    --------
    >>> from physics import grids
    >>> [round(zero, 12) for zero, slope in grids.crossings(lambda x: x**2 - 4, 0, 5)]
    [2.0]
    """
    probes = plain(start, stop, _PROBES, log=log, asinh=asinh)

    def at(x: _Array) -> _Array:
        # A threshold can recede to infinity, which cannot be interpolated.
        return np.clip(np.broadcast_to(gap(x.ravel()), x.size), -1e100, 1e100).reshape(x.shape)

    x = probes[None]
    for _ in range(_ZOOMS):
        if not (x := _zoomed(x, at(x))).size:
            return []
    values = at(x)
    changes = np.diff(values > 0)
    rows = np.flatnonzero(changes.any(axis=1))
    if not rows.size:
        return []
    first = changes[rows].argmax(axis=1)
    (left, right), (low, high) = (each[rows, [first, first + 1]] for each in (x, values))
    zeros = left + (right - left) * low / (low - high)
    spacing = np.diff(probes)[np.searchsorted(probes[1:-1], zeros)]
    step = np.maximum(1e-3 * spacing, 4 * np.spacing(np.abs(zeros)))
    sides = np.clip([zeros - step, zeros + step], start, stop)
    slopes = np.diff(at(sides), axis=0)[0] / (sides[1] - sides[0])
    return list(zip(zeros.tolist(), slopes.tolist(), strict=True))


def _zoomed(x: _Array, values: _Array) -> _Array:
    """A row of probes for each step in which the values change sign, or bend enough to hide two zeros.

    A call costs about the same for many x as for one, so this beats a root finder's dozen calls.
    """
    bend = np.pad(np.abs(np.diff(values, 2)), ((0, 0), (1, 1)), "edge")
    nearest = np.minimum(np.abs(values[:, :-1]), np.abs(values[:, 1:]))
    may_cross = np.diff(values > 0) | (2 * nearest < np.maximum(bend[:, :-1], bend[:, 1:]))
    rows, steps = (each[:_PROBES] for each in np.nonzero(may_cross))  # only noise has more
    return np.linspace(x[rows, steps], x[rows, steps + 1], _PROBES, axis=-1)
