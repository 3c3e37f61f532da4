"""The points of a fit, and our curve at them as a function of the unknowns' positions."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from dashboard.fitting.theory import Theory
from dashboard.fitting.unknowns import MirroredAngle, Unknown
from dashboard.model import evaluate

MOST_POINTS = 2000
_SEARCHED_POINTS, _ENOUGH_TO_SEARCH = 64, 40
_FACTOR_BOUNDS = (-300.0, 300.0)  # of its logarithm
_LINEAR_FLOOR = 0.03  # the share of a linear axis below which a value counts by its difference
_PROBED_ANGLE = 50.0


class Problem:
    """The points are sorted by x. A `place` holds the unknowns' positions, and then the logarithm of the
    factor if that is free. `bars` holds the errors below and above, or is None.

    A `quick` problem is computed to a loose tolerance.
    """

    def __init__(
        self, theory: Theory, unknowns: Sequence[Unknown], has_factor: bool, rows: np.ndarray, quick: bool
    ) -> None:
        self.theory, self.unknowns, self.has_factor, self.rows = theory, list(unknowns), has_factor, rows
        self._is_quick = quick
        self.x, self.y = theory.x({})[rows], theory.natural(theory.curve.y)[rows]
        self.bars = _bars(theory, rows)
        self.floor = _floor(self.y, self.bars, theory.plot.y.log)
        self._unscaled = lru_cache(256)(self._computed)
        bounds = [each.bounds for each in unknowns] + [_FACTOR_BOUNDS] * has_factor
        self.low, self.high = np.transpose(bounds)

    @classmethod
    def of(cls, theory: Theory, unknowns: Sequence[Unknown], has_factor: bool) -> "Problem":
        x = theory.x({})
        rows = np.flatnonzero(np.isfinite(x) & np.isfinite(theory.natural(theory.curve.y)))
        rows = rows[np.argsort(x[rows], kind="stable")]
        rows = rows[np.unique(np.linspace(0, rows.size - 1, min(rows.size, MOST_POINTS)).astype(int))]
        check_count(rows.size, len(unknowns) + has_factor)
        few = cls(theory, unknowns, has_factor, rows, quick=False).affordable().thinned()
        return cls(theory, [few._without_mirror(each) for each in unknowns], has_factor, rows, quick=False)

    def only(self, chosen: np.ndarray) -> "Problem":
        return Problem(self.theory, self.unknowns, self.has_factor, self.rows[chosen], self._is_quick)

    def affordable(self) -> "Problem":
        """The points that the page itself draws at the start, if they are enough for a search. Beyond them a
        point can cost a thousand times more."""
        limit = self.theory.plot.limit
        allowed = np.broadcast_to(evaluate(limit.allowed, self.x) if limit else True, self.x.shape)
        return self.only(allowed) if allowed.sum() >= _ENOUGH_TO_SEARCH else self

    def thinned(self) -> "Problem":
        """Evenly along the axis: a published curve crowds its points on the lines, but it is their wings that
        lead a search there."""
        along = self.along(self.x)
        even = np.searchsorted(along, np.linspace(0, 1, _SEARCHED_POINTS)).clip(max=along.size - 1)
        by_row = np.linspace(0, along.size - 1, _SEARCHED_POINTS // 4).astype(int)
        chosen = np.union1d(even, by_row) if along.size > _SEARCHED_POINTS else slice(None)
        return Problem(self.theory, self.unknowns, self.has_factor, self.rows[chosen], quick=True)

    @property
    def is_log(self) -> bool:
        """Whether x is best counted by its logarithm."""
        return self.theory.plot.x.log and self.x[0] > 0

    def along(self, x: np.ndarray) -> np.ndarray:
        """From 0 at the first point to 1 at the last."""
        scale = np.log if self.is_log else np.asarray
        first, last = scale(self.x[[0, -1]])
        return (scale(x) - first) / ((last - first) or 1)

    @property
    def start(self) -> np.ndarray:
        return np.array([each.position(each.start) for each in self.unknowns] + [0.0] * self.has_factor)

    def trial(self, place: Sequence[float] | np.ndarray) -> dict[str, float]:
        return {each.name: each.value_at(at) for each, at in zip(self.unknowns, place, strict=False)}

    def ours(self, place: np.ndarray, shift: float = 0.0) -> np.ndarray:
        """At the points, or a share of their range further along x."""
        factor = np.exp(place[-1]) if self.has_factor else 1.0
        values = factor * self._unscaled(tuple(place[: len(self.unknowns)]), shift)
        return self.theory.plot.y.quantity.nearest(values, self.y)

    def _computed(self, place: tuple[float, ...], shift: float) -> np.ndarray:
        trial = self.trial(place)
        x = self.theory.x(trial)[self.rows]
        if shift:
            x = x * (x[-1] / x[0]) ** shift if self.is_log else x + shift * (x[-1] - x[0])
        return self.theory(trial, x, quick=self._is_quick)

    def _without_mirror(self, unknown: Unknown) -> Unknown:
        if unknown.number.limits != (0, 180):
            return unknown
        one, other = (
            self.theory({unknown.name: angle}, self.x, quick=True)
            for angle in (_PROBED_ANGLE, 180 - _PROBED_ANGLE)
        )
        if not (np.nan_to_num(one).any() and np.allclose(one, other, rtol=0.02, atol=0, equal_nan=True)):
            return unknown
        return MirroredAngle(unknown.name, unknown.number, unknown.start)


def check_count(points: int, unknowns: int) -> None:
    if points <= unknowns:
        raise ValueError(
            f"A fit needs more points than parameters: {points} can be compared, and {unknowns} are varied. "
            "Check the curve's columns and units."
        )


def _bars(theory: Theory, rows: np.ndarray) -> np.ndarray | None:
    """A missing side is as the other, and a point with neither gets the median relative error."""
    curve = theory.curve
    if curve.error_below is None and curve.error_above is None:
        return None
    below, above = (0 if side is None else side for side in (curve.error_below, curve.error_above))
    y = theory.natural(curve.y)
    ends = np.array([theory.natural(curve.y - below), theory.natural(curve.y + above)])
    bars = np.nan_to_num(np.abs(ends - y), posinf=0)
    bars = np.where(bars > 0, bars, bars[::-1])
    known = bars[0] > 0
    if not known.any():
        return None
    sized = known & (y != 0)
    usual = np.median(bars[0, sized] / np.abs(y[sized])) * np.abs(y) if sized.any() else 0 * y
    return np.where(known, bars, np.where(usual > 0, usual, bars[0, known].min()))[:, rows]


def _floor(y: np.ndarray, bars: np.ndarray | None, log: bool) -> np.ndarray:
    """Above it a search compares values by their ratio, and below it by their difference."""
    sizes = np.abs(y[y != 0])
    floor = (sizes.min() / 3 if log else _LINEAR_FLOOR * sizes.max()) if sizes.size else 1.0
    if (y < 0).any() and log:  # noise about zero
        floor = max(floor, -3 * float(np.median(y[y < 0])))
    return np.maximum(max(floor, 1e-290), np.zeros_like(y) if bars is None else 2 * bars.max(axis=0))
