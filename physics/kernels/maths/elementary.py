"""exp, expm1, log and log1p of SIMD vectors, to about one rounding error.

LLVM would call the C library once for each lane, which costs as much as the rest of a simple integrand.
"""

import math

from physics.kernels.compiler.jit import formula
from physics.kernels.compiler.lanes import exponent, floor, maximum, minimum, power_of_two, where
from physics.kernels.compiler.vectors import Lanes

# ln 2 in two parts; the first times a small integer is exact.
_LN2_HEAD, _LN2_TAIL = 6.93147180369123816490e-01, 1.90821492927058770002e-10
_LEAST_EXPONENT, _MOST_EXPONENT = -708.0, 709.0  # between which eˣ is a normal double
_EXPM1_SERIES = tuple((1 / math.factorial(k), 1 / math.factorial(k + 1)) for k in range(12, 0, -2))
_ATANH_SERIES = tuple(1 / k for k in range(21, 0, -2))


@formula
def _reduce(x: Lanes) -> tuple[Lanes, Lanes]:
    """2^k and e^r − 1, where x = k ln 2 + r and |r| ≤ ½ ln 2."""
    x = minimum(maximum(x, _LEAST_EXPONENT), _MOST_EXPONENT)
    k = floor(x * (1 / math.log(2)) + 0.5)
    r = x - k * _LN2_HEAD - k * _LN2_TAIL
    series = 0 * r
    for even, odd in _EXPM1_SERIES:
        series = series * (r * r) + (even + odd * r)
    return power_of_two(k), r + r * r * series


@formula
def exp(x: Lanes) -> Lanes:
    scale, rest = _reduce(x)
    return where(x < _LEAST_EXPONENT, 0.0, scale + scale * rest)


@formula
def expm1(x: Lanes) -> Lanes:
    scale, rest = _reduce(x)
    return (scale - 1) + scale * rest


@formula
def log(x: Lanes) -> Lanes:
    """For 0 it gives −709 or less, whose `exp` is 0."""
    k = exponent(x * math.sqrt(2))
    mantissa = x * power_of_two(-k)
    ratio = (mantissa - 1) / (mantissa + 1)
    series = 0 * ratio
    for coefficient in _ATANH_SERIES:
        series = series * (ratio * ratio) + coefficient
    return k * _LN2_HEAD + (2 * ratio * series + k * _LN2_TAIL)


@formula
def log1p(x: Lanes) -> Lanes:
    rounded = 1 + x
    return log(rounded) + (x - (rounded - 1)) / rounded
