"""Places from which a fit is worth refining. A line is far narrower than the error of a first guess."""

from dataclasses import dataclass

import numpy as np
import scipy

from dashboard.fitting.descent import Descent
from dashboard.fitting.misfits import Scatter
from dashboard.fitting.problem import Problem

_NOISE = 0.05  # in ln y: a search cares for no smaller difference
_NO_VALUE = 30.0
_HOMESICKNESS = 1e-6  # so that of places that are as good, the nearest to the start wins
_APART = 0.03  # in position
_STEP, _ALIGNED, _ALIGNING_STEPS = 1e-5, 1e-4, 5
_POPULATION = 12  # for each unknown


@dataclass(frozen=True)
class Effort:
    """How far off the field may be, as a `factor`; the `trials` for each unknown, and to how many of the
    curve's peaks they are `aligned` in turn; the `generations` for which the best then evolve; and the number
    of `descents`."""

    factor: float
    trials: int
    aligned: tuple[int, ...]
    generations: int
    descents: int


EFFORTS = (
    Effort(2.4, 48, (0, 0, 0, 1), 0, 3),
    Effort(2.4, 96, (0, 2), 10, 4),
    Effort(4, 72, (0, 1, 2), 10, 3),
)
"""Each is made only if those before it have left a doubt."""


def _peaks(problem: Problem) -> np.ndarray:
    """The curve's rows at its peaks, the most prominent first."""
    found, details = scipy.signal.find_peaks(np.arcsinh(problem.y / problem.floor.max()), prominence=0)
    return problem.rows[found[np.argsort(-details["prominences"])]]


class Search:
    """It remembers every place that it has tried."""

    def __init__(self, problem: Problem) -> None:
        problem = problem.affordable()
        self._few = few = problem.thinned()
        self._gaps, self._count = Scatter(few, few.floor, 1.0), len(few.unknowns)
        self._peaks = _peaks(problem)
        self._tried: list[tuple[float, np.ndarray]] = []
        self._descended: list[np.ndarray] = []
        self._random = np.random.default_rng(0)

    def __call__(self, effort: Effort) -> list[np.ndarray]:
        """The minima that this effort finds, the best first."""
        self._try(self._few.start[: self._count])
        if self._count:
            self._explore(effort)
        minima = [self._descend(place) for place in self._promising(effort.descents)]
        return sorted(minima, key=self.cost)

    def cost(self, place: np.ndarray) -> float:
        """It grows slowly with a point's distance, so that a line that is missed hides no wing that fits."""
        gaps = np.nan_to_num(self._gaps(place), nan=_NO_VALUE, posinf=_NO_VALUE, neginf=_NO_VALUE)
        distance = np.abs(place - self._few.start)[: self._count].sum()
        return float(np.mean(np.arcsinh(np.hypot(gaps, _NOISE))) + _HOMESICKNESS * distance)

    def _try(self, positions: np.ndarray) -> float:
        place = np.r_[positions, [0.0] * self._few.has_factor]
        if self._few.has_factor:
            ratios = self._few.y / self._few.ours(place)
            usable = np.isfinite(ratios) & (ratios > 0)
            clear = usable & (np.abs(self._few.y) > self._few.floor)
            ratios = ratios[clear if clear.any() else usable]
            place[-1] = np.median(np.log(ratios)) if ratios.size else 0.0
        self._tried.append((cost := self.cost(place), place))
        return cost

    def _explore(self, effort: Effort) -> None:
        box = np.array([each.searched(effort.factor) for each in self._few.unknowns])
        shares = scipy.stats.qmc.Halton(self._count, rng=self._random).random(effort.trials * self._count)
        for number, positions in enumerate(box[:, 0] + shares * np.ptp(box, axis=1)):
            # In runs, since every nth point of the sequence lies in one part of the box.
            aligned = effort.aligned[number * len(effort.aligned) // len(shares)]
            peaks = self._peaks[: min(aligned, self._count)]
            self._try(self._aligned(positions, peaks, box) if peaks.size else positions)
        if effort.generations:
            best = sorted(self._tried, key=lambda tried: tried[0])[: _POPULATION * self._count]
            scipy.optimize.differential_evolution(
                self._try,
                box,
                strategy="rand1bin",
                init=[place[: self._count] for _, place in best],
                maxiter=effort.generations,
                tol=0,
                polish=False,
                rng=self._random,
            )

    def _aligned(self, positions: np.ndarray, peaks: np.ndarray, box: np.ndarray) -> np.ndarray:
        """Moved as little as will put a line or a threshold on each of these rows of the curve. Chance would
        never hit a narrow one."""
        few = self._few

        def gaps(at: np.ndarray) -> np.ndarray:
            x = few.theory.x(trial := few.trial(at))[peaks]
            logs = np.log(np.array(few.theory.landmarks(trial, x.min(), x.max()) or [np.nan])[:, None] / x)
            return logs[np.abs(logs).argmin(axis=0), np.arange(x.size)]

        now = gaps(positions)
        if not np.isfinite(now).all():
            return positions
        slopes = np.transpose(
            [(gaps(positions + step) - now) / _STEP for step in _STEP * np.eye(self._count)]
        )
        inverse, moved = np.linalg.pinv(np.nan_to_num(slopes), rtol=1e-3), positions
        for _ in range(_ALIGNING_STEPS):
            moved = moved - inverse @ now
            if not ((box[:, 0] <= moved) & (moved <= box[:, 1])).all():
                return positions
            if np.abs(now).max() < _ALIGNED or not np.isfinite(now := gaps(moved)).all():
                break
        return moved

    def _promising(self, count: int) -> list[np.ndarray]:
        """The best places that lie apart from each other. None is taken twice."""
        found: list[np.ndarray] = []
        for _, place in sorted(self._tried, key=lambda tried: tried[0]):
            is_apart = all(np.abs(place - other)[: self._count].max(initial=0) > _APART for other in found)
            if is_apart and not any(np.array_equal(place, other) for other in self._descended):
                found.append(place)
            if len(found) == count:
                break
        self._descended += found
        return found

    def _descend(self, place: np.ndarray) -> np.ndarray:
        return Descent(self._gaps, "soft_l1", 2 * _NOISE)(place, most_steps=14, tolerance=1e-3)
