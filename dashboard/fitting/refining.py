"""From a place that a search has found to the best minimum near it, with all the points."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from dashboard.fitting.descent import Descent
from dashboard.fitting.misfits import FEW_POINTS, OUTLIER, Bars, Misfit, misfit_at
from dashboard.fitting.problem import Problem, check_count

_SHARP = 2e-3  # a shorter step of differences tells of a line or threshold between the points
_FIRST_HOP, _GROWTH = 10, 1.5  # in steps
_SHORTEST_HOP, _FURTHEST_HOP = 1e-7, 0.06  # in position
_RULING, _ALLOWED = 0.5, 15  # a point's leverage; the standard deviations by which a hop may move the others
_MOST_HOPS, _WELLS_TRIED = 3, 3
_BETTER, _HOPELESS = 0.5, 1e4  # gains in χ²
_LONGEST_STRIDE, _SIMPLEX_TRIALS = 0.01, 50


@dataclass(frozen=True, eq=False)
class Minimum:
    """The `rivals` are the other minima that were seen on the way."""

    descent: Descent
    place: np.ndarray
    rivals: list[np.ndarray]


def refined(problem: Problem, place: np.ndarray) -> Minimum:
    """Without the points at which our curve has no value."""
    known = np.isfinite(problem.ours(place))
    check_count(int(known.sum()), place.size)
    problem = problem if known.all() else problem.only(known)
    for _ in range(2):  # the scatter is known only once the curve is near
        robust = _robust(misfit_at(problem, place))
        place = robust(place, most_steps=12, tolerance=1e-4)
    rivals: list[np.ndarray] = []
    for _ in range(_MOST_HOPS):
        rivals += [place, *(robust(well, most_steps=12, tolerance=1e-4) for well in _wells(robust, place))]
        best = min(rivals, key=robust.cost)
        if robust.cost(best) > robust.cost(place) - _BETTER:
            break
        place, robust = best, _robust(misfit_at(problem, best))
    misfit = misfit_at(problem, place)
    final = Descent(misfit) if isinstance(misfit, Bars) else _robust(misfit)
    final.steps = robust.steps
    place = final(min(rivals, key=final.cost), most_steps=30, tolerance=1e-7)
    return Minimum(final, _along_cliff(final, place), rivals)


def _along_cliff(descent: Descent, place: np.ndarray) -> np.ndarray:
    """Least squares stall where a threshold meets a point, though the cost falls along that edge. A simplex
    needs no slopes."""
    jacobian, pull = descent.jacobian(place, central=True), descent.pull(place)
    directions, sizes, axes = np.linalg.svd(jacobian, full_matrices=False)
    gain = np.sum((directions.T @ pull) ** 2)
    if not _BETTER < gain < _HOPELESS:
        return place
    strides = axes / np.maximum(sizes, 1 / _LONGEST_STRIDE)[:, None]

    def moved(shares: np.ndarray) -> np.ndarray:
        return (place + shares @ strides).clip(descent.problem.low, descent.problem.high)

    simplex = np.sqrt(gain) * np.eye(place.size + 1, place.size, k=-1)
    options = {
        "initial_simplex": simplex,
        "maxfev": _SIMPLEX_TRIALS * place.size,
        "xatol": 0.1,
        "fatol": 0.05,
    }
    found = scipy.optimize.minimize(
        lambda shares: descent.cost(moved(shares)), simplex[0], method="Nelder-Mead", options=options
    )
    return moved(found.x)


def _robust(misfit: Misfit) -> Descent:
    spare = misfit.problem.y.size - misfit.problem.low.size
    return Descent(misfit, "cauchy" if spare >= FEW_POINTS else "linear", OUTLIER)


def _wells(descent: Descent, place: np.ndarray) -> list[np.ndarray]:
    """A line cannot pass a point without missing it by far, so there is a minimum between each two points.
    These are the best of those nearby."""
    wells = []
    for step, reach in _ways_past_a_point(descent, place):
        counts = np.exp(np.arange(np.log(_FIRST_HOP), np.log(reach), np.log(_GROWTH)))
        for side in (-1, 1):
            hops = (place + side * count * step for count in (0, *counts))
            places = [hop.clip(descent.problem.low, descent.problem.high) for hop in hops]
            costs = np.array([descent.cost(each) for each in places] + [np.inf])
            dips = np.flatnonzero((costs[1:-1] < costs[:-2]) & (costs[1:-1] <= costs[2:])) + 1
            wells += [(costs[dip], places[dip]) for dip in dips]
    return [well for _, well in sorted(wells, key=lambda well: well[0])[:_WELLS_TRIED]]


def _ways_past_a_point(descent: Descent, place: np.ndarray) -> Iterator[tuple[np.ndarray, float]]:
    """A step that changes a point slightly, and how many such steps are worth taking: along the parameter
    that moves the lines most, and then as each point that rules the fit changes at least cost to the rest."""
    steps = descent.steps[: len(descent.problem.unknowns)]
    if not steps.size or steps.min() > _SHARP:
        return
    step = max(steps.min(), _SHORTEST_HOP)
    yield step * np.eye(place.size)[np.argmin(steps)], _FURTHEST_HOP / step
    jacobian = descent.jacobian(place)
    leverages = np.sum(np.linalg.qr(jacobian)[0] ** 2, axis=1)
    for point in np.argsort(-leverages)[: place.size]:
        rest = np.delete(jacobian, point, axis=0)
        way = np.linalg.pinv(rest.T @ rest, hermitian=True) @ jacobian[point]
        if leverages[point] > _RULING and way.any():
            way /= way @ jacobian[point]  # one standard deviation of that point
            yield way, min(_FURTHEST_HOP / np.abs(way).max(), _ALLOWED / np.linalg.norm(rest @ way))
