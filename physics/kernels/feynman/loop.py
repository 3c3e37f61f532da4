"""The closed lepton line in Schwinger's proper time T, on which the photon's index and splitting are built.

Photons cut the loop into arcs. With z = bT, an arc's share a and g = 1 − 2a:

    S = sinh zg / sinh z     s = sinh zg / cosh z     C = cosh zg / cosh z     K = C − 1     D = S − g
    A = (cosh zg cosh z − 1)/(sinh z cosh z)          h = (1 − g²)/4 − (cosh z − cosh zg)/(2z sinh z)
    N_O = gD − K                                      N_X = C − gS + 2K/sinh²z

As written they cancel at small z and overflow at large z, so each has two other forms here.
"""

import math
from typing import Any, NamedTuple

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import exp

_SINH_SERIES = tuple(1 / math.factorial(k) for k in range(19, 1, -2))
_SERIES_BELOW = 0.5  # in z: the series of sinh y holds to rounding up to y = 2z = 1


class Arc(NamedTuple):
    """The functions above, on one arc."""

    g: Lanes
    S: Lanes
    s: Lanes
    C: Lanes
    K: Lanes
    D: Lanes
    A: Lanes
    h: Lanes
    N_O: Lanes
    N_X: Lanes


@formula
def _sinhc_less_1(y: Any) -> Any:
    """sinh y / y − 1, for |y| ≤ 1."""
    series = 0 * y
    for coefficient in _SINH_SERIES:
        series = (series + coefficient) * (y * y)
    return series


@formula
def _short_arc(z: float, a: Lanes, rest: Lanes) -> Arc:
    g, both = rest - a, a * rest
    own, other, of_g = _sinhc_less_1(z * a), _sinhc_less_1(z * rest), _sinhc_less_1(z * g)
    whole, double = _sinhc_less_1(z), _sinhc_less_1(2 * z)
    over_cosh = (1 + whole) / (1 + double)
    D = g * (of_g - whole) * (1 / (1 + whole))
    K = both * (1 + own) * (1 + other) * (-2 * z * z * over_cosh)
    sinh_own, sinh_other = a * (1 + own), rest * (1 + other)  # over z
    A = (sinh_own * sinh_own + sinh_other * sinh_other) * (z / (1 + double))
    h = both * (whole - own - other - own * other) * (1 / (1 + whole))
    N_O = g * D - K
    N_X = (h + both * double) * (4 / (1 + double)) - N_O
    return Arc(g, g + D, g * (1 + of_g) * (z * over_cosh), 1 + K, K, D, A, h, N_O, N_X)


@formula
def _long_arc(z: float, a: Lanes, rest: Lanes, X: Lanes, Y: Lanes, XY: float) -> Arc:
    g, over_sinh, over_cosh = rest - a, 1 / (1 - XY), 1 / (1 + XY)  # each over 2e^−z
    S, C, K = (X - Y) * over_sinh, (X + Y) * over_cosh, (1 - X) * (Y - 1) * over_cosh
    A = (Y * (1 - X) * (1 - X) + X * (1 - Y) * (1 - Y)) * (over_sinh * over_cosh)
    h = a * rest - (1 - X) * (1 - Y) * (0.5 * over_sinh / z)
    N_X = C - g * S + K * (8 * XY * over_sinh * over_sinh)
    return Arc(g, S, (X - Y) * over_cosh, C, K, S - g, A, h, g * (S - g) - K, N_X)


@routine
def arc(z: float, a: Lanes, rest: Lanes) -> Arc:
    """`rest` is 1 − a, with its own digits."""
    if z < _SERIES_BELOW:
        return _short_arc(z, a, rest)
    return _long_arc(z, a, rest, exp(-2 * z * a), exp(-2 * z * rest), math.exp(-2 * z))


@formula
def least_decay(b: float, k: float, time: float) -> float:
    """T(1 − k²h) at a = ½, where the integrands' exponential is largest. k is the photon's k⊥."""
    y = 0.5 * b * time
    if y < _SERIES_BELOW:  # 4h = 1 − tanh y / y
        bend = (2 * math.sinh(0.5 * y) ** 2 - _sinhc_less_1(y)) / math.cosh(y)
        return time * (1 - 0.25 * k * k * bend)
    return time * (1 - 0.5 * k) * (1 + 0.5 * k) + 0.5 * k * k * math.tanh(y) / b


@formula
def time_step(e_folds: float) -> float:
    """Of the trapezoid rule in ln T. The poles in z and the growth of e^−T both lie π/2 off its axis."""
    return math.pi**2 / (1.25 * e_folds + 4.2 * math.log(e_folds) - 1)


@formula
def first_time_node(e_folds: float) -> int:
    """The index of the first node, for an integrand that starts as T³dT."""
    return -int(math.log(0.2 * e_folds) / time_step(e_folds)) - 1


@formula
def time_node(step: float, index: int) -> tuple[float, float]:
    """T and dT, over min(1, 1/b): even in ln T, but double-exponential towards 0."""
    squeeze = math.exp(-step * index)
    time = 0.5 * math.exp(step * index - squeeze)
    return time, step * time * (1 + squeeze)


@formula
def has_decayed(b: float, k: float, time: float, e_folds: float) -> bool:
    """Whether later times add less than e^−e_folds, for k < 2. The decay slows as k nears 2."""
    lifetime = 1 / ((1 - 0.5 * k) * (1 + 0.5 * k))
    growth = 1.5 * math.log(time + lifetime) + 2.5 * math.log(1 + min(time, 1 / b))
    return not least_decay(b, k, time) <= e_folds + growth
