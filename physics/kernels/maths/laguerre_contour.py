"""The `overlaps` of an emission between high levels, in a time that does not grow with them.

With x = β², each of the four is a coefficient of one function, and so an integral round a circle in t:

    L_m^{n−m}(x) = ⟨(1 + t)ⁿ t⁻ᵐ e^{−xt}⟩

An emission has x ≤ (√n − √m)², where the saddle point is real. On a circle just inside it the integrand falls
as a Gaussian, and the trapezoid rule needs about 20 nodes. The error is 10⁻¹⁰ of the largest lane's value.
"""

import math

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane, lane_max, lane_sum, minimum, splat, where
from physics.kernels.compiler.rows import lane_numbers
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import exp, log, log1p
from physics.kernels.maths.laguerre import Overlaps, log_root_factorial, overlaps, transposed
from physics.kernels.maths.trigonometry import sine_and_cosine

LONGEST_RECURRENCE = 400
"""In steps. The integral takes as long as these."""
_E_FOLDS = 27.0  # by which the integrand has fallen at the last node
_INSET = 1.8  # of the circle from the turning point's saddle, in Airy's unit


@formula
def _circle(n: int, m: int, x: float) -> tuple[float, int]:
    """The radius, and the nodes on the upper half."""
    distance = n - m
    turning = math.sqrt(m) * (math.sqrt(n) + math.sqrt(m)) / distance
    airy = (n * turning**2 / (1 + turning) ** 3) ** (1 / 3)
    saddle = 2 * m / (distance - x + math.sqrt(max((distance - x) ** 2 - 4 * x * m, 0.0)))
    radius = min(saddle, turning * math.exp(-_INSET / airy))
    curvature = radius * (n / (1 + radius) ** 2 - x)
    return radius, int(max(4 * math.sqrt(curvature), 12 * airy)) + 8


@routine
def emission_overlaps(n_final: int, n: int, beta: Lanes) -> Overlaps:
    """`overlaps(n_final, n, beta)`, for n_final < n and β ≤ √n − √n_final."""
    if n_final <= LONGEST_RECURRENCE:
        return overlaps(n_final, n, beta)
    m, x = n_final, beta * beta
    largest = lane_max(x)
    r, nodes = _circle(n, m, largest)
    # The means of (1 + t)ⁿ⁻¹ t⁻ᵐ e^{−xt} times 1, t and t², over its value at t = r.
    plain = linear = square = splat(0.0)
    for first in range(0, nodes, LANES):
        angle = (first + 0.5 + lane_numbers()) * (math.pi / nodes)
        half_sine, half_cosine = sine_and_cosine(0.5 * minimum(angle, math.pi))
        sine, versine = 2 * half_sine * half_cosine, 2 * half_sine * half_sine
        size = 0.5 * (n - 1) * log1p(-2 * r * versine / (1 + r) ** 2)
        high_enough = lane_sum(where(size + largest * r * versine > -_E_FOLDS, splat(1.0), 0.0))
        count = min(int(high_enough), nodes - first)
        for i in range(count):
            s, v = lane(sine, i), lane(versine, i)
            height = exp(lane(size, i) + x * (r * v))
            phase = (n - 1) * math.atan2(r * s, 1 + r - r * v) - m * lane(angle, i)
            imaginary, real = sine_and_cosine(phase - x * (r * s))
            turned = real * (1 - v) - imaginary * s
            plain, linear = plain + height * real, linear + height * r * turned
            square += height * r * r * (2 * (1 - v) * turned - real)
        if count < LANES:
            break
    at_radius = (n - 1) * math.log1p(r) - m * math.log(r) + log_root_factorial(m) - log_root_factorial(n)
    factor = exp(at_radius + (n - m - 1) * log(beta) - x * (0.5 + r)) * (1 / nodes)
    found = Overlaps(
        factor * beta * math.sqrt(n / m) * linear,
        factor * beta * (plain + linear),
        factor * math.sqrt(n) * plain,
        factor * x * (linear + square) / math.sqrt(m),
    )
    return transposed(found, n - m)
