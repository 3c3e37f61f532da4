"""One-photon pair creation averaged over the teeth of its thresholds: ωΓ = (αbk²/2π) Im I.

I is the loop integral of `vacuum`. Past its saddle point the time integral turns off the real axis. The
stretch to z = iπ gives the mean rate, and all that follows oscillates with the number of open levels.
"""

import cmath
import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.rows import Array, point_at
from physics.kernels.feynman.loop import complex_arc
from physics.kernels.processes.one_photon_pairs import Decaying
from physics.units import ALPHA

_DEPTH, _UNDERFLOW = 16.0, 700.0
# In a stronger field much of the rate leaves one lepton on its lowest levels, whose sum is not smooth.
# There the rate at this field and the same χ = kb/2 stands in, and is good to about a tenth.
_STRONGEST, _ROUGH = 0.2, 0.15


class Mean(NamedTuple):
    """ωΓ in each mode, and how large its relative error may be."""

    ordinary: float
    extraordinary: float
    doubt: float


@formula
def _step(height: float, depth: float) -> float:
    """Of the trapezoid rule for exp(−height · cosh t)."""
    return math.pi / math.sqrt((depth / math.pi) ** 2 + 0.5 * height * depth)


@routine
def _through_saddle(b: float, k: float, a: float, depth: float) -> tuple[float, float]:
    """Im ∫dT, along a hyperbola in ζ = tanh(z/2) that follows the steepest descent."""
    y, threshold = 4 * a * (1 - a), 4 / (k * k)
    saddle = math.sqrt(threshold / (y * y + threshold * (1 - y)))
    radius = saddle * (1 - saddle) / (1 + saddle)
    height = 4 * radius * radius / (3 * b * saddle * (1 - saddle * saddle))
    step = _step(height, depth) / 3
    ordinary = extraordinary = first = 0.0
    for node in range(200):
        cosh, sinh = math.cosh(step * (node + 0.5)), math.sinh(step * (node + 0.5))
        zeta = complex(saddle + radius * (cosh - 1), math.sqrt(3) * radius * sinh)
        z = 2 * cmath.atanh(zeta)
        loop = complex_arc(z, a)
        power = z / b * (k * k * loop.h - 1)
        slope = (
            complex(sinh, math.sqrt(3) * cosh) * (1 + zeta * zeta) / (zeta * (1 - zeta * zeta))
        )  # coth z dz
        common = slope * cmath.exp(power)
        ordinary, extraordinary = (
            ordinary + (common * loop.N_O).imag,
            extraordinary + (common * loop.N_X).imag,
        )
        first = first if node else power.real
        if power.real < first - depth + 2:
            break
    return ordinary * step * radius / b, extraordinary * step * radius / b


@routine
def mean_rates(b: float, k: float, depth: float) -> Mean:
    """To about e^−depth. The arcs are a = 1/(1 + e^2η)."""
    if not (k > 2 and 8 / (3 * k * b) < _UNDERFLOW):
        return Mean(0.0, 0.0, 0.0)
    doubt = _ROUGH if b > _STRONGEST else 0.0
    b, k = min(b, _STRONGEST), k * max(b / _STRONGEST, 1.0)
    z, x = 2 * math.atanh(2 / k), 0.5 * k * k / b
    bend = 1 - z / math.sinh(z) if z > 1e-3 else z * z / 6
    step = _step(0.25 * x * z * bend, depth) / 2
    ordinary = extraordinary = last = 0.0
    for node in range(1000):
        a = 1 / (1 + math.exp(2 * step * (node + 0.5)))
        if k * k * a * (1 - a) < 1.02:  # these arcs have no saddle point
            break
        one, other = _through_saddle(b, k, a, depth)
        weight = 4 * a * (1 - a) * step * (ALPHA / math.pi * b * b * x)
        ordinary, extraordinary = ordinary + weight * one, extraordinary + weight * other
        fall, last = abs(weight * one) / last if last else 1.0, abs(weight * one)
        if last * min(fall, 1.0) <= math.exp(-depth) * ordinary:
            return Mean(ordinary, extraordinary, doubt)
    return Mean(
        ordinary, extraordinary, max(doubt, min(5 * last / ordinary, _ROUGH)) if ordinary > 0 else 1.0
    )


@kernel
def creation(points: Array, out: Array) -> None:
    """The mean ωΓ of `Decaying` photons, in the O and in the X mode."""
    for index in range(len(points)):
        point = point_at(Decaying, points, index)
        mean = mean_rates(point.b, point.k_perp, _DEPTH)
        out[index, 0], out[index, 1] = mean.ordinary, mean.extraordinary
