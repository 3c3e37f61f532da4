"""Sine, cosine and arctangent of SIMD vectors, each to a few rounding errors of the angle or of 1.

LLVM would call the C library once for each lane.
"""

import math

from physics.kernels.compiler.jit import formula
from physics.kernels.compiler.lanes import floor, maximum, minimum, where
from physics.kernels.compiler.vectors import Lanes

_SINE_AND_COSINE_SERIES = tuple((1 / math.factorial(k + 1), 1 / math.factorial(k)) for k in range(20, -1, -2))
_ARCTAN_SERIES = tuple(1 / k for k in range(21, 0, -2))
_TAN_EIGHTH_PI = math.tan(math.pi / 8)
_TAN_LOW, _TAN_HIGH = math.tan(math.pi / 16), math.tan(3 * math.pi / 16)


@formula
def sine_and_cosine(angle: Lanes) -> tuple[Lanes, Lanes]:
    turns = angle * (0.5 / math.pi)
    half = math.pi * (turns - floor(turns + 0.5))
    square, odd, even = half * half, 0 * half, 0 * half
    for of_sine, of_cosine in _SINE_AND_COSINE_SERIES:
        odd, even = of_sine - odd * square, of_cosine - even * square
    return 2 * half * odd * even, even * even - square * odd * odd


@formula
def arctan2(y: Lanes, x: Lanes) -> Lanes:
    """For y ≥ 0, and not both 0."""
    small, large = minimum(abs(x), y), maximum(abs(x), y)
    # The series is for what is left past the nearer of π/16 and 3π/16.
    is_high = small > _TAN_EIGHTH_PI * large
    nearer: Lanes = where(is_high, _TAN_HIGH, _TAN_LOW)
    tangent = (small - nearer * large) / (large + nearer * small)
    series = 0 * tangent
    for coefficient in _ARCTAN_SERIES:
        series = coefficient - series * (tangent * tangent)
    angle = where(is_high, 3 * math.pi / 16, math.pi / 16) + tangent * series
    angle = where(y > abs(x), math.pi / 2 - angle, angle)
    return where(x < 0.0, math.pi - angle, angle)
