"""The Laguerre functions D(n, m) = ⟨n| e^{ik·ρ} |m⟩ of β = k⊥/√(2b), real at φ = 0.

For n ≥ m, D(n, m) = √(m!/n!) β^{n−m} e^{−β²/2} L_m^{n−m}(β²), and D(m, n) = (−1)^{n−m} D(n, m).
Up to a sign this is the paper's I_{n,m}(β²). Here they are found along a diagonal of fixed n − m,
with the ladder relations

    √m D(n, m) = √n D(n−1, m−1) − β D(n, m−1),    √n D(n, m) = √m D(n−1, m−1) + β D(n−1, m),

which never divide by β and are stable in that direction.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.lanes import any_lane, where
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import exp, log

HIGHEST_LEVEL = 8192
_ROOT = np.sqrt(np.arange(HIGHEST_LEVEL + 2.0))
_INVERSE_ROOT = 1 / np.maximum(_ROOT, 1)
_LOG_ROOT_FACTORIAL = np.array([0.5 * math.lgamma(n + 1) for n in range(HIGHEST_LEVEL + 1)])
_LARGE = 1e100  # a recurrence is rescaled by this, long before it could overflow
_NEGLIGIBLE_E_FOLDS = 27  # 12 decades


class Overlaps(NamedTuple):
    """The four functions between levels n (out) and m (in); spin up gyrates with one quantum less."""

    up_up: Lanes  # D(n−1, m−1)
    down_down: Lanes  # D(n, m)
    up_down: Lanes  # D(n−1, m)
    down_up: Lanes  # D(n, m−1)


class Diagonal(NamedTuple):
    """The overlaps at one place on a diagonal, apart from a factor that may be too small for a double."""

    scaled: Overlaps
    log_factor: Lanes
    factor: Lanes


@formula
def root(n: int) -> float:
    return _ROOT[n] if n <= HIGHEST_LEVEL else math.sqrt(n)


@formula
def inverse_root(n: int) -> float:
    return _INVERSE_ROOT[n] if n <= HIGHEST_LEVEL else 1 / math.sqrt(n)


@formula
def log_root_factorial(n: int) -> float:
    return _LOG_ROOT_FACTORIAL[n] if n <= HIGHEST_LEVEL else 0.5 * math.lgamma(n + 1.0)


@formula
def _times(d: Overlaps, factor: Lanes) -> Overlaps:
    return Overlaps(d.up_up * factor, d.down_down * factor, d.up_down * factor, d.down_up * factor)


@formula
def start_diagonal(n: int, beta: Lanes) -> Diagonal:
    """The overlaps of level n with level 0."""
    zero, one = 0 * beta, 0 * beta + 1
    log_factor = -0.5 * beta * beta
    if n > 1:
        log_factor += (n - 1) * log(beta) - log_root_factorial(n - 1)
    scaled = Overlaps(zero, beta * inverse_root(n), one, zero) if n else Overlaps(zero, one, zero, zero)
    return Diagonal(scaled, log_factor, exp(log_factor))


@formula
def step_diagonal(at: Diagonal, n: int, m: int, beta: Lanes) -> Diagonal:
    """From (n − 1, m − 1) to (n, m)."""
    return _step(at, root(n - 1), inverse_root(n), m, beta)


@formula
def _step(at: Diagonal, root_below_n: float, over_n: float, m: int, beta: Lanes) -> Diagonal:
    """Given √(n − 1) and 1/√n, so that n need not be whole."""
    d, over_m = at.scaled, inverse_root(m)
    up_down = (root_below_n * over_m) * d.up_down - (beta * over_m) * d.down_down
    down_up = (root(m - 1) * over_n) * d.down_up + (beta * over_n) * d.down_down
    down_down = (root(m) * over_n) * d.down_down + (beta * over_n) * up_down
    d = Overlaps(d.down_down, down_down, up_down, down_up)
    large = abs(up_down) > _LARGE
    if not any_lane(large):
        return Diagonal(d, at.log_factor, at.factor)
    log_factor = at.log_factor + where(large, math.log(_LARGE), 0.0)
    return Diagonal(_times(d, where(large, 1 / _LARGE, 1.0)), log_factor, exp(log_factor))


@formula
def magnitude(d: Overlaps) -> Lanes:
    return abs(d.up_up) + abs(d.down_down) + abs(d.up_down) + abs(d.down_up)


@formula
def overlaps_at(at: Diagonal) -> Overlaps:
    return _times(at.scaled, at.factor)


@formula
def transposed(d: Overlaps, distance: int) -> Overlaps:
    """With the two levels exchanged."""
    sign = -1.0 if distance % 2 else 1.0
    return Overlaps(sign * d.up_up, sign * d.down_down, -sign * d.down_up, -sign * d.up_down)


@routine
def overlaps(n: int, m: int, beta: Lanes) -> Overlaps:
    """The overlaps of any two levels, in min(n, m) steps."""
    distance = abs(n - m)
    at = start_diagonal(distance, beta)
    for lower in range(1, min(n, m) + 1):
        at = step_diagonal(at, lower + distance, lower, beta)
    return overlaps_at(at) if n >= m else transposed(overlaps_at(at), distance)


@routine
def oscillator_functions(n: int, x: Lanes) -> tuple[Lanes, Lanes]:
    """The harmonic oscillator's normalised φₙ₋₁(x) and φₙ(x), up to their signs.

    Hermite's polynomials are Laguerre's of the orders ∓½: at β = x, φ₂ₘ and φ₂ₘ₊₁ are √β D(m ∓ ½, m).
    """
    zero, gaussian = 0 * x, start_diagonal(0, x)
    lowest = zero + math.pi**-0.25
    at = Diagonal(
        Overlaps(zero, math.sqrt(2) * x * lowest, lowest, zero), gaussian.log_factor, gaussian.factor
    )
    for m in range(1, n // 2 + 1):
        at = _step(at, math.sqrt(m - 0.5), 1 / math.sqrt(m + 0.5), m, x)
    d = overlaps_at(at)
    if n % 2:
        return d.up_down, d.down_down
    return d.up_up, d.up_down


@formula
def negligible_below(n: int, m: int, x: float) -> float:
    """A β² under which D(n, m)² is 12 decades smaller than anywhere near β² = x.

    Under the turning point x₋ the slope of ln D² is √((x₋ − x)(x₊ − x))/x, with x± = (√n ± √m)².
    """
    near, far = (_ROOT[n] - _ROOT[m]) ** 2, (_ROOT[n] + _ROOT[m]) ** 2
    x = min(x, near)
    below = near - x
    slope = math.sqrt(max(far - x, 1.0)) / max(x, 1e-300)
    fall = 1.5 * _NEGLIGIBLE_E_FOLDS / slope
    if below * math.sqrt(below) + fall >= near * math.sqrt(near):
        return 0.0
    return max(near - (below * math.sqrt(below) + fall) ** (2 / 3), 0.0)
