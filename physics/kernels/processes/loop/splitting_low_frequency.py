"""The amplitudes of splitting at low frequency: M = b⁻⁴ ∫(dT/T) e^−T F(bT).

With c = z coth z and q = z²/sinh²z,

    z²F_OO = (z²/6 − ¾)c + (¼ + z²/6 + c/2)q        z²F_XX = ¾c + (¾ − z²)q − 3q²/2

Both start as z⁶, so below z = 1 they are summed as series.
"""

from typing import Any, NamedTuple

from numpy.polynomial import Polynomial

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, minimum, splat, where
from physics.kernels.compiler.rows import Array, Column, gather, scatter
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman.loop import first_time_node, time_node, time_step
from physics.kernels.maths.elementary import exp

_E_FOLDS = 27.0  # of accuracy: about 10⁻¹²
_LAST_TIME = _E_FOLDS + 12  # T⁴ delays the fall of e^−T
_TERMS = 22  # of the series in z², each about π² smaller than the last


class Point(NamedTuple):
    b: Column


def _integrands(square: Any, c: Any, q: Any) -> tuple[Any, Any]:
    ordinary = (square * (1 / 6) - 0.75) * c + (0.25 + square * (1 / 6) + 0.5 * c) * q
    return ordinary, 0.75 * c + (0.75 - square - 1.5 * q) * q


def _series() -> tuple[tuple[float, float], ...]:
    """Of F/z⁴ in z², highest first. Those of c follow from zc' = c − c² + z²."""
    terms = [1.0, 1 / 3]
    for n in range(2, _TERMS):
        terms.append(-sum(terms[i] * terms[n - i] for i in range(1, n)) / (2 * n + 1))
    c, square = Polynomial(terms), Polynomial([0, 1])
    both = (each.coef[_TERMS - 1 : 2 : -1].tolist() for each in _integrands(square, c, c * c - square))
    return tuple(zip(*both, strict=True))


_SERIES = _series()
_closed_forms = formula(_integrands)


@routine
def _amplitudes(b: Lanes) -> tuple[Lanes, Lanes]:
    """M_OO and M_XX."""
    scale, node, step = minimum(1 / b, 1.0), first_time_node(_E_FOLDS), time_step(_E_FOLDS)
    ordinary, extraordinary = splat(0.0), splat(0.0)
    while True:
        stretch, interval = time_node(step, node)
        time, node = scale * stretch, node + 1
        if not any_lane(time < _LAST_TIME):
            return ordinary, extraordinary
        z = b * time
        square, short = z * z, z < 1
        first, second = splat(0.0), splat(0.0)
        if any_lane(short):
            for one, other in _SERIES:
                first, second = first * square + one, second * square + other
        if any_lane(z >= 1):
            fall = exp(-2 * z)
            ratio, over = z / (1 - fall), 1 / (square * square * square)
            closed = _closed_forms(square, ratio * (1 + fall), 4 * fall * ratio * ratio)
            first, second = where(short, first, closed[0] * over), where(short, second, closed[1] * over)
        weight = exp(-time) * (time * time) * (time * time) * (interval / stretch)
        ordinary, extraordinary = ordinary + weight * first, extraordinary + weight * second


@kernel
def amplitudes(points: Array, out: Array) -> None:
    """M_OO and M_XX at each `Point`."""
    for start in range(0, len(points), LANES):
        for index, values in enumerate(_amplitudes(gather(Point, points, start).b)):
            scatter(out, start, index, values)
