"""The refractive index of the vacuum: n − 1 = sin²θ (αb/4π) I, where

    I = ∫dT ∫da N coth z exp[−T(1 − k²h)]

Short times are integrated as they stand. The rest is a sum over pairs of Landau levels n and m, in which
the time integral is elementary and continues past the thresholds. With x = k²/2b, a pair gives

    P∫da w e^{−T₀Δ}/Δ          Δ = a(1 + 2nb) + (1 − a)(1 + 2mb) − k²a(1 − a)
    w_O = U[1 − g² + g(n − m)/x] − V          w_X = V − U g(n − m)/x + 8√(nm) D(n−1, m) D(n, m−1)/x

where U = D(n, m)² + D(n−1, m−1)² and V = D(n−1, m)² + D(n, m−1)².
"""

import cmath
import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lanes import lane, lane_sum, splat
from physics.kernels.compiler.rows import Array, Column, point_at
from physics.kernels.feynman.loop import arc, least_decay
from physics.kernels.maths import gauss
from physics.kernels.maths.elementary import exp
from physics.kernels.maths.laguerre import HIGHEST_LEVEL, Diagonal, start_diagonal, step_diagonal

_E_FOLDS = 30.0  # of accuracy: a term that has fallen by more does not count
_LONGEST_Z = 3.0  # bT₀ at most, which the fixed Gauss rules of the short times still follow
_SHORT_RULE, _LONG_RULE = gauss.ORDERS.index(16), gauss.ORDERS.index(32)


class Point(NamedTuple):
    b: Column
    k_perp: Column  # above 0


class Denominator(NamedTuple):
    """Δ = constant + linear · a + k²a²."""

    constant: float
    linear: float
    square: float
    discriminant: float


@routine
def _split_time(b: float, k: float) -> tuple[float, bool]:
    """T₀, and whether later times count. Past its saddle point the exponential grows, so T₀ is near that."""
    saddle = min(2 * math.atanh(2 / k), _LONGEST_Z) if k > 2 else _LONGEST_Z
    time = min(saddle / b, _E_FOLDS / 0.6)
    if least_decay(b, k, time) > _E_FOLDS:
        return time, False
    return min((saddle**3 + 64 * b / (k * k)) ** (1 / 3), _LONGEST_Z) / b, True


@routine
def _short_times(b: float, k: float, end: float) -> tuple[float, float]:
    ordinary, extraordinary = splat(0.0), splat(0.0)
    for node in range(gauss.order_of(_LONG_RULE)):
        time = end * gauss.NODES[_LONG_RULE, node]
        weight = end * gauss.WEIGHTS[_LONG_RULE, node] / math.tanh(b * time)
        for row in range(gauss.rows_of(_SHORT_RULE)):
            twice_a, weights = gauss.row_of(_SHORT_RULE, row)  # the integrand is even about a = ½
            loop = arc(b * time, 0.5 * twice_a, 1 - 0.5 * twice_a)
            common = weight * weights * exp(loop.h * (time * k * k) - time)
            ordinary, extraordinary = ordinary + common * loop.N_O, extraordinary + common * loop.N_X
    return lane_sum(ordinary), lane_sum(extraordinary)


@formula
def _denominator(b: float, k: float, high: int, low: int) -> Denominator:
    light, split = 1 + 2 * low * b, 2 * (high - low) * b
    total = math.sqrt(light) + math.sqrt(light + split)
    above = k - total if k != total else -1e-16 * total  # a threshold itself counts as closed
    return Denominator(light, split - k * k, k * k, above * (k + total) * (k * k - (split / total) ** 2))


@formula
def _least(d: Denominator) -> float:
    return -0.25 * d.discriminant / d.square if d.linear < 0 else d.constant


@formula
def _roots(d: Denominator, height: float) -> tuple[complex, complex]:
    """Where Δ = `height`."""
    discriminant = d.discriminant + 4 * d.square * height
    if discriminant < 0:
        root = complex(-d.linear, math.sqrt(-discriminant)) * (0.5 / d.square)
        return root, root.conjugate()
    larger = -0.5 * (d.linear + math.copysign(math.sqrt(discriminant), d.linear))
    one, other = larger / d.square, (d.constant - height) / larger
    return complex(min(one, other)), complex(max(one, other))


@routine
def _moments(d: Denominator, time: float, log_size: float) -> tuple[float, float, float]:
    """P∫da e^{log_size − TΔ}/Δ times 1, g and 1 − g².

    Gauss's rule covers the range that counts. What it makes of a pole is known, and is put right.
    """
    ends = _roots(d, (_E_FOLDS + log_size) / time)
    start, end = max(ends[0].real, 0.0), min(ends[1].real, 1.0)
    if end <= start:
        return 0.0, 0.0, 0.0
    poles, length = _roots(d, 0.0), end - start
    plain = odd = even = bare = bare_a = splat(0.0)
    for row in range(gauss.rows_of(_LONG_RULE)):
        nodes, weights = gauss.row_of(_LONG_RULE, row)
        a = start + length * nodes
        delta = d.square * ((a - poles[0].real) * (a - poles[1].real) + poles[0].imag ** 2)
        over = length * weights / delta
        damped = over * exp(log_size - time * delta)
        plain, odd, even = plain + damped, odd + damped * (1 - 2 * a), even + damped * (4 * a * (1 - a))
        bare, bare_a = bare + over, bare_a + over * a
    first, second, third = lane_sum(plain), lane_sum(odd), lane_sum(even)
    for pole, other in (poles, (poles[1], poles[0])):
        if abs(pole - 0.5 * (start + end)) < length:
            exact = cmath.log((end - pole) / (start - pole))
            exact = (exact if pole.imag else complex(exact.real)) / d.square
            missed = (exact - lane_sum(bare_a) + other * lane_sum(bare)) * (
                math.exp(log_size) / (pole - other)
            )
            first += missed.real
            second += (missed * (1 - 2 * pole)).real
            third += (missed * (4 * pole * (1 - pole))).real
    return first, second, third


@formula
def _pair(at: Diagonal, high: int, low: int, x: float, d: Denominator, time: float) -> tuple[float, float]:
    """The term of two levels, in the O and in the X mode."""
    laguerre = at.scaled
    kept = lane(laguerre.down_down * laguerre.down_down + laguerre.up_up * laguerre.up_up, 0)
    flipped = lane(laguerre.up_down * laguerre.up_down + laguerre.down_up * laguerre.down_up, 0)
    tilt, mixed = (
        kept * (high - low) / x,
        8 * math.sqrt(high * low) * lane(laguerre.up_down * laguerre.down_up, 0) / x,
    )
    size = kept + flipped + tilt + abs(mixed) + 1e-300
    log_size = math.log(size) + 2 * lane(at.log_factor, 0)
    if time * _least(d) > _E_FOLDS + log_size:
        return 0.0, 0.0
    plain, odd, even = _moments(d, time, log_size)
    return (kept * even + tilt * odd - flipped * plain) / size, (
        (flipped + mixed) * plain - tilt * odd
    ) / size


@routine
def _long_times(b: float, k: float, time: float) -> tuple[float, float]:
    """The sum over pairs of levels, one difference n − m after another."""
    x = 0.5 * k * k / b
    beta, ordinary, extraordinary = splat(math.sqrt(x)), 0.0, 0.0
    for distance in range(HIGHEST_LEVEL):
        at, counts = start_diagonal(distance, beta), False
        for low in range(HIGHEST_LEVEL - distance):
            d = _denominator(b, k, low + distance, low)
            if time * _least(d) > _E_FOLDS:
                break
            if low:
                at = step_diagonal(at, low + distance, low, beta)
            one, other = _pair(at, low + distance, low, x, d, time)
            ways = 2 if distance else 1
            ordinary, extraordinary = ordinary + ways * one, extraordinary + ways * other
            counts |= one != 0
        if distance > x and not counts:
            break
    return ordinary, extraordinary


@kernel
def needs_levels(points: Array, out: Array) -> None:
    """1 for each `Point` for which the Landau levels count."""
    for index in range(len(points)):
        point = point_at(Point, points, index)
        out[index] = _split_time(point.b, point.k_perp)[1]


@kernel
def integrals(points: Array, out: Array) -> None:
    """Re I at each `Point`, in the O and in the X mode."""
    for index in range(len(points)):
        b, k = point_at(Point, points, index)
        time, has_late_times = _split_time(b, k)
        early, late = _short_times(b, k, time), _long_times(b, k, time) if has_late_times else (0.0, 0.0)
        out[index, 0], out[index, 1] = early[0] + late[0], early[1] + late[1]
