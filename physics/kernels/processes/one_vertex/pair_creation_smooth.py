"""One-photon pair creation without the sawtooth of its thresholds, in any field.

ωΓ = (αbk²/2π) Im I, where I is the loop integral of `vacuum`. With z₁ ≤ z₂ the two arcs times bT, their sum
z, their difference d and x = k²/2b,

    ωΓ = (αk²/π) ∫₀^∞ dd Im ∫dz₁ (N coth z/z) exp(2xzh − z/b)

Past its saddle point the inner integral turns off the real axis. The part up to z = iπ gives the mean rate,
and all that follows oscillates with the number of open levels. Since d stays real, the levels of the lepton
with less energy stay discrete, as a strong field needs.
"""

import cmath
import math
from typing import Any, NamedTuple

from physics.kernels.compiler.jit import formula, routine
from physics.units import ALPHA

UNDERFLOW = 700.0  # e-folds
_SLOPE = math.tan(3 * math.pi / 8)  # of the contour: midway between 45° and 90°, where the integrand falls
_SERIES_BELOW = 0.01  # |z|², under which coth z − 1/z would lose digits
_SMALL = 1e-3  # an argument whose leading term serves, where the whole form cancels
_NEWTON_STEPS, _LONGEST_MOVE, _LAST_MOVE = 100, 2.0, 0.1  # in ln[w/(1 − w)]
_INNER_STRIP, _OUTER_STRIP = 0.5, 1.2  # how far from the real axis each integrand still falls: see `_step`
_SLOWEST_FALL = 0.9  # from node to node, as assumed for the rest of the outer integral


class Loop(NamedTuple):
    """Real at a saddle point, and complex along the contour."""

    z: Any
    phase: Any  # 2zh
    slope: Any  # of zh against z₁
    ordinary: Any  # N coth z
    extraordinary: Any


class Saddle(NamedTuple):
    """In w = (1 − e^−2z₁)/(1 + e^−2z₁−d), which puts z = iπ at infinity."""

    w: float
    curvature: float  # of the exponent


@formula
def tunnelling(b: float, k: float) -> float:
    """The e-folds by which the rate is suppressed: 2/b at the threshold and below, and 8/3kb far above."""
    ratio = 2 / k
    if not ratio < 1:
        return 2 / b
    if ratio < _SMALL:
        return 8 / (3 * k * b)
    return 0.5 * k * k / b * (ratio - (1 - ratio * ratio) * math.atanh(ratio))


@formula
def _inverse(z: Any) -> Any:
    return z.conjugate() * (1 / (z.real * z.real + z.imag * z.imag))


@formula
def _langevin(z: Any, coth: Any, over_z: Any) -> Any:
    """coth z − 1/z."""
    if z.real * z.real + z.imag * z.imag > _SERIES_BELOW:
        return coth - over_z
    square = z * z
    return z * (1 / 3 - square * (1 / 45 - square * (2 / 945 - square * (1 / 4725))))


@formula
def _loop(z_1: Any, tanh_1: Any, d: float, tanh_d: float) -> Loop:
    """The functions of `feynman.loop`, in forms that do not cancel however unlike the arcs are."""
    over_1, over_2 = _inverse(z_1), _inverse(z_1 + d)
    coth_1, coth_2 = _inverse(tanh_1), (1 + tanh_1 * tanh_d) * _inverse(tanh_1 + tanh_d)
    rest_1, rest_2 = _langevin(z_1, coth_1, over_1), _langevin(z_1 + d, coth_2, over_2)
    rest, product = rest_1 + rest_2, coth_1 * coth_2 + 1
    reduced, over_sum = _inverse(over_1 + over_2), _inverse(coth_1 + coth_2)
    cross, excess = over_1 * rest_2 + over_2 * rest_1 + rest_1 * rest_2, rest * reduced
    slope = 2 * (cross + 1 - over_1 * over_2 * reduced * rest * (2 + excess)) * over_sum * over_sum
    gD = 2 * d * over_1 * over_2 * reduced * reduced * (rest_1 * over_2 - rest_2 * over_1) * over_sum
    coth = product * over_sum
    ordinary = gD * coth + 2 * over_sum
    return Loop(
        2 * z_1 + d, 2 * excess * over_sum, slope, ordinary, 4 * over_sum - 2 * slope * coth - ordinary
    )


@formula
def _tanh_at(w: Any, fall: float) -> Any:
    """tanh z₁, where `fall` is e^−d."""
    return w * (1 + fall) * _inverse(2 - w * (1 - fall))


@routine
def _imbalance(b: float, k: float, d: float, logit: float) -> float:
    """Zero at the saddle point. The integrand's 1/w counts too, which keeps that off 0 at high energies."""
    w = 1 / (1 + math.exp(-logit))
    tanh_1 = _tanh_at(w, math.exp(-d))
    return math.log(_loop(math.atanh(tanh_1), tanh_1, d, math.tanh(d)).slope * k * k / (2 + b * (1 - w) / w))


@routine
def _saddle(b: float, k: float, d: float, start: float) -> Saddle:
    """By Newton's method in ln[w/(1 − w)], from w = `start`. It need not be exact: the contour may move."""
    logit, nudge, rise = math.log(start / (1 - start)), 1e-3, 1.0
    for _ in range(_NEWTON_STEPS):
        value = _imbalance(b, k, d, logit)
        rise = (value - _imbalance(b, k, d, logit - nudge)) / nudge
        move = max(value / rise, -_LONGEST_MOVE) if rise > 0 else 1.0
        logit -= min(move, _LONGEST_MOVE)
        if abs(move) < _LAST_MOVE:
            break
    w, fall = 1 / (1 + math.exp(-logit)), math.exp(-d)
    dz_dw = 0.5 * (1 + fall) / ((1 - w) * (1 + w * fall))
    return Saddle(w, (2 / b + (1 - w) / w) * rise * dz_dw / (w * (1 - w)))


@formula
def _step(height: float, strip: float, e_folds: float) -> float:
    """Of the trapezoid rule for exp(−height · cosh t), which falls within `strip` of the real axis."""
    return 2 * math.pi / math.sqrt(((e_folds + 2) / strip) ** 2 + 2.5 * height * (e_folds + 2))


@routine
def _through_saddle(b: float, k: float, d: float, saddle: Saddle, e_folds: float) -> tuple[float, float]:
    """Im ∫dz₁ in each mode, along a hyperbola in w that follows the steepest descent."""
    radius, x = saddle.w * (1 - saddle.w) / (1 + saddle.w), 0.5 * k * k / b
    step = _step(saddle.curvature * (_SLOPE * radius) ** 2, _INNER_STRIP, e_folds)
    fall, tanh_d, rising, growth = math.exp(-d), math.tanh(d), math.exp(0.5 * step), math.exp(step)
    ordinary, extraordinary, peak, size = 0.0, 0.0, -math.inf, 0.0
    while size > peak - e_folds or peak == -math.inf:
        cosh, sinh = 0.5 * (rising + 1 / rising), 0.5 * (rising - 1 / rising)
        w = complex(saddle.w + radius * (cosh - 1), _SLOPE * radius * sinh)
        tanh_1 = _tanh_at(w, fall)
        loop = _loop(cmath.atanh(tanh_1), tanh_1, d, tanh_d)
        power = x * loop.phase - loop.z * (1 / b)
        common = complex(sinh, _SLOPE * cosh) * _inverse((1 - w) * (1 + w * fall) * loop.z) * cmath.exp(power)
        ordinary += (common * loop.ordinary).imag
        extraordinary += (common * loop.extraordinary).imag
        peak, size, rising = max(peak, power.real), power.real, rising * growth
    weight = 0.5 * (1 + fall) * radius * step
    return ordinary * weight, extraordinary * weight


@routine
def mean_rates(b: float, k: float, e_folds: float) -> tuple[float, float]:
    """ωΓ in the O and in the X mode, to about e^−e_folds. The nodes are even in arsinh(d/z₁ at d = 0)."""
    if not (k > 2 and tunnelling(b, k) < UNDERFLOW):
        return 0.0, 0.0
    x = 0.5 * k * k / b
    saddle = _saddle(b, k, 0.0, min(max(2 / k, min(x ** (-1 / 3), 0.5)), 1 - 1e-12))
    scale = math.atanh(saddle.w)
    bend = 1 - 2 * scale / math.sinh(2 * scale) if scale > _SMALL else 2 * scale * scale / 3
    step = _step(0.5 * x * scale * bend, _OUTER_STRIP, e_folds)
    ordinary, extraordinary, u, last = 0.0, 0.0, 0.5 * step, 0.0
    while True:
        d, weight = scale * math.sinh(u), scale * math.cosh(u) * step * (ALPHA / math.pi) * k * k
        saddle = _saddle(b, k, d, saddle.w)
        one, other = _through_saddle(b, k, d, saddle, e_folds)
        ordinary, extraordinary = ordinary + weight * one, extraordinary + weight * other
        size = weight * (abs(one) + abs(other))
        fall = min(size / last, _SLOWEST_FALL) if last else _SLOWEST_FALL
        if not size * fall / (1 - fall) > math.exp(-e_folds) * min(ordinary, abs(extraordinary)):
            return ordinary, extraordinary
        u, last = u + step, size
