"""SciPy's least squares from one place, with differences short enough for the narrowest line."""

import numpy as np
import scipy

from dashboard.fitting.misfits import Misfit, Scatter

_CHANGE = 0.02
"""What a difference changes the most sensitive point by: far above the library's tolerance, and still
within the linear range."""
_STEPS = (1e-10, 0.05)
_FIRST_STEP = 1e-4
_NO_VALUE = 1e3  # the residual of a point at which our curve has none
_FIRST_STRIDE = 0.1
_JUMP = 3  # by how much the slopes on the two sides must differ


class Descent:
    """`outlier` is the residual beyond which the `loss` grows more slowly than a square."""

    def __init__(self, misfit: Misfit, loss: str = "linear", outlier: float = 1.0) -> None:
        self.misfit, self.problem, self.loss, self.outlier = misfit, misfit.problem, loss, outlier
        self.steps = np.full(self.problem.low.size, _FIRST_STEP)
        self._relative = Scatter(self.problem, self.problem.floor, 1.0)

    def residuals(self, place: np.ndarray) -> np.ndarray:
        return np.nan_to_num(self.misfit(place), nan=_NO_VALUE).clip(-1e60, 1e60)

    def cost(self, place: np.ndarray) -> float:
        """χ², or what the loss makes of it."""
        squares = (self.residuals(place) / self.outlier) ** 2
        losses = {"linear": squares, "cauchy": np.log1p(squares), "soft_l1": 2 * (np.sqrt(1 + squares) - 1)}
        return float(losses[self.loss].sum() * self.outlier**2)

    def __call__(self, start: np.ndarray, most_steps: int, tolerance: float) -> np.ndarray:
        """The nearest minimum. The `tolerance` is that of the cost."""
        low, high = self.problem.low, self.problem.high
        # SciPy's first stride is as long as the vector that it starts from.
        origin = start.clip(low, high) - _FIRST_STRIDE
        found = scipy.optimize.least_squares(
            lambda offset: self.residuals(origin + offset),
            np.full(start.size, _FIRST_STRIDE).clip(low - origin, high - origin),
            lambda offset: self.jacobian(origin + offset),
            bounds=(low - origin, high - origin),
            loss=self.loss,
            f_scale=self.outlier,
            max_nfev=most_steps,
            ftol=tolerance,
            xtol=1e-10,
            gtol=None,
        )
        return origin + found.x

    def pull(self, place: np.ndarray) -> np.ndarray:
        """The residuals, as far as Cauchy's loss lets them count."""
        residuals = self.residuals(place)
        return residuals / (1 + (residuals / self.outlier) ** 2) if self.loss == "cauchy" else residuals

    def jacobian(self, place: np.ndarray, *, central: bool = False) -> np.ndarray:
        """A `central` one takes the gentler side of a point at which the curve jumps."""
        columns = []
        for index in range(place.size):
            step = self._fitting_step(place, index)
            slopes = self._slopes(place, index, step)
            if central and not np.array_equal(self.moved(place, index, -step), place):
                other = self._slopes(place, index, -step)
                gentler = np.where(np.abs(slopes) < np.abs(other), slopes, other)
                jumps = np.abs(slopes - other) > _JUMP * np.abs(gentler)
                slopes = np.where(jumps, gentler, (slopes + other) / 2)
            columns.append(slopes)
        return np.transpose(columns)

    def _slopes(self, place: np.ndarray, index: int, step: float) -> np.ndarray:
        there = self.moved(place, index, step)
        slopes = (self.misfit(there) - self.misfit(place)) / (there - place)[index]
        return np.nan_to_num(slopes, posinf=0, neginf=0).clip(-1e60, 1e60)

    def moved(self, place: np.ndarray, index: int, step: float) -> np.ndarray:
        return (place + step * (np.arange(place.size) == index)).clip(self.problem.low, self.problem.high)

    def _fitting_step(self, place: np.ndarray, index: int) -> float:
        """The last one, unless that is far too short or too long here. It points away from a bound."""
        for _ in range(3):
            size = self.steps[index]
            step = size if place[index] + size < self.problem.high[index] else -size
            changes = np.abs(self._relative(self.moved(place, index, step)) - self._relative(place))
            change = np.nan_to_num(changes, posinf=0).max()
            better = np.clip(size * _CHANGE / max(change, 1e-3 * _CHANGE), *_STEPS)
            if 1 / 8 < better / size < 8:
                break
            self.steps[index] = better
        return step
