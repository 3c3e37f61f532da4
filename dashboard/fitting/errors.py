"""The errors of a minimum, and how well it fits."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from dashboard.fitting.descent import Descent
from dashboard.fitting.misfits import Bars, Scatter, telling
from dashboard.fitting.problem import Problem
from dashboard.fitting.refining import Minimum

_UNLIKELY = 1e-3  # the chance of so large a χ², below which a fit is poor
_SINGULAR = 1e-6  # 1 − R² of a column on the others, below which only rounding tells them apart
_NEGLIGIBLE = 1e-7  # the relative change of the curve for a step of 1
_VISIBLE, _SHAPELESS = 0.02, 0.35  # in ln y: a systematic departure, and a scatter, that make a fit poor
_BASELINE, _STEEP = 0.1, 3  # a share of the floor; by how much an error in x raises that of a point
_LEAST_PULL = 0.5  # below the mean square of any noise: it keeps exact points at the least scatter
_MOST_CORRELATION = 0.95
_TICK_ERROR = 0.5  # in pixels: a program draws a tick on the nearest one, and a click may miss that
_STRIDES, _STRIDE = 20, 1.5


@dataclass(frozen=True)
class Quality:
    """`scatter` is the typical relative distance of a point, and `trend` the correlation of neighbouring
    residuals, or 0 if chance explains it. Without error bars there is no `chi_square`."""

    chi_square: float | None
    spare: int
    scatter: float
    trend: float

    @classmethod
    def of(cls, minimum: Minimum) -> "Quality":
        descent, place = minimum.descent, minimum.place
        used = telling(descent.problem, place)
        residuals = descent.residuals(place)
        return cls(
            float(residuals @ residuals) if isinstance(descent.misfit, Bars) else None,
            max(int(used.sum()) - place.size, 1),
            _scatter(minimum, used),
            _trend(descent.pull(place)[used]),
        )

    @property
    def is_poor(self) -> bool:
        if self.chi_square is not None:
            return bool(scipy.special.chdtrc(self.spare, self.chi_square) < _UNLIKELY)
        return self.scatter > _SHAPELESS or self.scatter * self.trend**0.5 > _VISIBLE


def _scatter(minimum: Minimum, used: np.ndarray) -> float:
    """On a linear axis a distance counts as a share of the greatest value. A long, empty baseline must then
    not hide a line that does not fit, unless errors in x explain that."""
    misfit, problem = minimum.descent.misfit, minimum.descent.problem
    floor, is_steady = problem.floor, True
    if isinstance(misfit, Scatter):
        floor = np.minimum(misfit.floor, np.abs(problem.y).max() or 1.0)
        is_steady = misfit.sigma < _STEEP * np.min(misfit.sigma)
    gaps = np.abs(np.nan_to_num(Scatter(problem, floor, 1.0)(minimum.place)))
    groups = (used, used & is_steady & (np.abs(problem.y) > _BASELINE * floor))
    return max((float(np.quantile(gaps[group], 0.68)) for group in groups if group.any()), default=0.0)


def _trend(pull: np.ndarray) -> float:
    correlation = float(pull[1:] @ pull[:-1] / (pull @ pull or 1))
    return correlation if correlation**2 * pull.size > min(9, pull.size / 3) and correlation > 0 else 0.0


def errors_of(minimum: Minimum, quality: Quality) -> tuple[np.ndarray, np.ndarray]:
    """The standard errors of the positions, with inf for one that is not fixed at all; their correlations."""
    descent, place = minimum.descent, minimum.place
    jacobian = descent.jacobian(place, central=True)
    lengths = np.linalg.norm(jacobian, axis=0)
    matters = np.array([_matters(minimum, index) for index in range(place.size)]) & (lengths > 0)
    lengths = np.where(matters, lengths, 1.0)
    columns = jacobian / lengths * matters
    inverse = np.linalg.inv(columns.T @ columns + np.diag(np.where(matters, 1e-3 * _SINGULAR, 1.0)))
    inflations = np.diag(inverse)
    errors = np.sqrt(_variances(minimum, quality, columns, inverse)) / lengths
    is_fixed = matters & (inflations < 1 / _SINGULAR)
    for index in np.flatnonzero(is_fixed):
        valley = inverse[index] / lengths * lengths[index] / inflations[index]
        errors[index] *= _flattening(minimum, jacobian, 2 * errors[index] * valley)
    errors = np.hypot(np.maximum(errors, _to_rivals(minimum, quality)), _of_calibration(minimum))
    return np.where(is_fixed, errors, np.inf), inverse / np.sqrt(np.outer(inflations, inflations))


def _of_calibration(minimum: Minimum) -> np.ndarray:
    """All the points of a picture share the error of its ticks, which no number of them averages out."""
    descent, problem = minimum.descent, minimum.descent.problem
    curve, squares = problem.theory.curve, np.zeros(minimum.place.size)
    for axis, pixel in (("x", curve.x_pixel), ("y", curve.y_pixel)):
        if pixel is not None:
            moved = replace(curve, **{axis: getattr(curve, axis) + _TICK_ERROR * pixel})
            theory = replace(problem.theory, curve=moved)
            other = Problem(theory, problem.unknowns, problem.has_factor, problem.rows, quick=False)
            again = Descent(replace(descent.misfit, problem=other), descent.loss, descent.outlier)
            squares += (again(minimum.place, most_steps=8, tolerance=1e-4) - minimum.place) ** 2
    return np.sqrt(squares)


def _matters(minimum: Minimum, index: int) -> bool:
    descent, place = minimum.descent, minimum.place
    here, step = descent.problem.ours(place), descent.steps[index]
    moved = np.array([descent.problem.ours(descent.moved(place, index, side * step)) for side in (1, -1)])
    return not np.allclose(moved, here, rtol=_NEGLIGIBLE * step, atol=0)


def _variances(minimum: Minimum, quality: Quality, columns: np.ndarray, inverse: np.ndarray) -> np.ndarray:
    """Error bars are believed unless the fit is poor. Without them the scatter is measured, both as one
    number and point by point, and the larger result is taken."""
    trend = min(quality.trend, _MOST_CORRELATION)
    if quality.chi_square is not None:
        excess = quality.chi_square / quality.spare * (1 + trend) / (1 - trend)
        return np.diag(inverse) * (excess if quality.is_poor else 1.0)
    descent, pull = minimum.descent, minimum.descent.pull(minimum.place)
    used = telling(descent.problem, minimum.place)
    squares = (descent.residuals(minimum.place)[used] / descent.outlier) ** 2
    curvature = 1.0 if descent.loss == "linear" else max(np.mean((1 - squares) / (1 + squares) ** 2), 0.2)
    influence = columns @ inverse
    leverage = np.sum(influence * columns, axis=1).clip(max=0.9)
    # An error in x is known from few points, so it is not scaled down to what the others suggest.
    has_jitter = isinstance(descent.misfit, Scatter) and np.ptp(descent.misfit.sigma) > 0
    as_one = np.diag(inverse) * max(pull @ pull / quality.spare, 1.0 if has_jitter else _LEAST_PULL)
    by_point = (pull**2 / (1 - leverage)) @ influence**2
    students = scipy.special.stdtrit(quality.spare, scipy.special.ndtr(1))
    return np.maximum(as_one, by_point) * (students / curvature) ** 2 * (1 + trend) / (1 - trend)


def _flattening(minimum: Minimum, jacobian: np.ndarray, stride: np.ndarray) -> float:
    """By how much a stride must grow until the curve changes as the Jacobian promised, as it does not beside
    a line or a threshold."""
    descent, place, problem = minimum.descent, minimum.place, minimum.descent.problem
    promised, here, growth = np.linalg.norm(jacobian @ stride), descent.residuals(place), 1.0
    for side in (-1, 1):
        for _ in range(_STRIDES):
            there = place + side * growth * stride
            if (there < problem.low).any() or (there > problem.high).any() or np.abs(there - place).max() > 1:
                break
            if np.linalg.norm(descent.residuals(there) - here) > 0.7 * promised:
                break
            growth *= _STRIDE
    return growth


def _to_rivals(minimum: Minimum, quality: Quality) -> np.ndarray:
    """A minimum that is worse by n² in χ² must lie within n errors, up to n = 3."""
    descent, place = minimum.descent, minimum.place
    unit = quality.chi_square / quality.spare if quality.chi_square and quality.is_poor else 1.0
    least, errors = descent.cost(place), np.zeros(place.size)
    for rival in minimum.rivals:
        if (excess := (descent.cost(rival) - least) / unit) < 9:
            errors = np.maximum(errors, np.abs(rival - place) / np.sqrt(max(excess, 1)))
    return errors
