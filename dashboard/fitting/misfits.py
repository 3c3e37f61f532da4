"""How far our curve lies from the points, in units of their errors."""

from dataclasses import dataclass

import numpy as np
import scipy

from dashboard.fitting.problem import Problem

OUTLIER = 3.0
"""In standard deviations: further out, a point without an error bar counts less and less."""
FEW_POINTS = 10
"""With fewer to spare, an outlier cannot be told from the scatter."""

_LEAST_SCATTER = 1e-6  # the library's own accuracy
_PIXEL = 5e-4  # as a share of the range of x
_MOST_JITTER = 1e-2
_TAILS = 4  # the degrees of freedom of Student's t, whose likelihood the scatter is found by
_WORTH_JITTER, _WORTH_A_FLOOR = 1, 4  # the gains in log likelihood for which the scatter gets these terms
_FLOORS = 10


@dataclass(frozen=True, eq=False)
class Scatter:
    """For points without error bars: asinh(y/floor) has the error `sigma`. It is the logarithm above the
    floor and linear below, and so suits points read off either kind of axis."""

    problem: Problem
    floor: np.ndarray | float
    sigma: np.ndarray | float

    def __call__(self, place: np.ndarray) -> np.ndarray:
        return self.gaps(place) / self.sigma

    def gaps(self, place: np.ndarray) -> np.ndarray:
        return np.arcsinh(self.problem.y / self.floor) - np.arcsinh(self.problem.ours(place) / self.floor)


@dataclass(frozen=True, eq=False)
class Bars:
    """Each point's error is that on the side where our curve lies."""

    problem: Problem

    def __call__(self, place: np.ndarray) -> np.ndarray:
        assert self.problem.bars is not None
        gaps = self.problem.y - self.problem.ours(place)
        return gaps / np.where(gaps > 0, *self.problem.bars)


Misfit = Scatter | Bars


def telling(problem: Problem, place: np.ndarray) -> np.ndarray:
    """Which points say anything of the scatter. Below a threshold both curves are exactly zero."""
    return (problem.y != 0) | (problem.ours(place) != 0)


def misfit_at(problem: Problem, place: np.ndarray) -> Misfit:
    """By the error bars, or else by the likeliest scatter about our curve at this place.

    A digitised point is off in x too, which on the flank of a line is a large error in y.
    """
    if problem.bars is not None:
        return Bars(problem)
    used = telling(problem, place)
    if used.sum() < FEW_POINTS + place.size:
        floor = problem.floor if problem.theory.plot.y.log else np.abs(problem.y).max() * 100 or 1.0
        gaps = Scatter(problem, floor, 1.0)(place)
        return Scatter(problem, floor, max(float(np.sqrt(np.mean(gaps**2))), _LEAST_SCATTER))
    sizes = np.abs(problem.y[problem.y != 0])
    floors = np.geomspace(np.min(problem.floor), 10 * sizes.max(), _FLOORS) if sizes.size else [1.0]
    usual = floors[0] if problem.theory.plot.y.log else floors[-1]
    ours, shifted = problem.ours(place), np.array([problem.ours(place, side * _PIXEL) for side in (-1, 1)])

    def slopes_for(floor: float) -> np.ndarray:
        steps = np.abs(np.arcsinh(shifted / floor) - np.arcsinh(ours / floor))
        return np.nan_to_num(steps, posinf=0).max(axis=0) / _PIXEL

    # The fit goes through the steepest points whatever their errors, so they would hide those in x.
    used[np.argsort(-slopes_for(usual))[: len(problem.unknowns)]] = False
    candidates = []
    for floor in floors:
        gaps, slopes = Scatter(problem, floor, 1.0)(place)[used], slopes_for(floor)
        stretch = np.log(np.hypot(problem.y[used], floor)).sum()  # which makes likelihoods comparable
        for has_jitter in (False, True):
            cost, sigma, jitter = _likeliest(gaps, slopes[used] if has_jitter else None)
            cost += stretch + _WORTH_JITTER * has_jitter + _WORTH_A_FLOOR * int(floor != usual)
            candidates.append((cost, Scatter(problem, floor, np.hypot(sigma, jitter * slopes))))
    return min(candidates, key=lambda candidate: candidate[0])[1]


def _likeliest(gaps: np.ndarray, slopes: np.ndarray | None) -> tuple[float, float, float]:
    """Less the log likelihood, with the errors in y and in x that give it."""
    weights = np.array([np.ones_like(gaps)] + ([] if slopes is None else [slopes**2]))

    def cost(logs: np.ndarray) -> tuple[float, np.ndarray]:
        parts = np.exp(2 * logs)[:, None] * weights
        variance = parts.sum(axis=0)
        squares = gaps**2 / (_TAILS * variance)
        total = np.sum(np.log(variance) + (_TAILS + 1) * np.log1p(squares)) / 2
        return total, parts @ ((1 - (_TAILS + 1) * squares / (1 + squares)) / variance)

    typical = max(float(np.median(np.abs(gaps))), _LEAST_SCATTER)
    starts, bounds = [typical], [(_LEAST_SCATTER, 1e3)]
    if slopes is not None:
        starts.append(float(np.clip(typical / (np.median(slopes) or 1) / 2, 1e-12, _MOST_JITTER)))
        bounds.append((1e-12, _MOST_JITTER))
    found = scipy.optimize.minimize(cost, np.log(starts), jac=True, bounds=np.log(bounds), tol=1e-4)
    errors = np.exp(found.x)
    return found.fun, errors[0], 0.0 if slopes is None else errors[1]
