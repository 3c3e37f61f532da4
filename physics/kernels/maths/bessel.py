"""Bessel functions J_k(z) of all integer orders at once."""

import math

from physics.kernels.compiler.jit import routine
from physics.kernels.compiler.lanes import splat
from physics.kernels.compiler.rows import Array, load, store
from physics.kernels.compiler.vectors import Lanes

_NEVER_ZERO = 1e-150  # J_{k−1} may vanish exactly, and its two ratios must still multiply out


@routine
def highest_order(z: float, cutoff: float) -> int:
    """The order above which J_k(z) is under `cutoff`."""
    order, size = int(z) + 1, 1.0
    while size > cutoff:
        order += 2
        ratio = z / (order - 0.5 + math.sqrt((order - 0.5) ** 2 - z * z))
        size *= ratio * ratio
    return order


@routine
def fill_bessel(table: Array, z: Lanes, top: int) -> None:
    """Puts J_k(z) in row top + k for |k| ≤ top, by Miller's method on the ratios J_k/J_{k−1}."""
    ratio, even_sum = splat(0.0), splat(0.0)
    for k in range(top + top % 2, 0, -2):  # two at a time, so that only one division is waited for
        pivot = 2 * k - z * ratio + _NEVER_ZERO
        even, ratio = z / pivot, z * pivot / (2 * (k - 1) * pivot - z * z + _NEVER_ZERO)
        even_sum = ratio * even * (even_sum + 2.0)
        store(table, top + k - 1, ratio)
        if k <= top:
            store(table, top + k, even)
    value = 1 / (1 + even_sum)  # J₀ + 2J₂ + 2J₄ + … = 1
    store(table, top, value)
    for k in range(1, top + 1):
        value *= load(table, top + k)
        store(table, top + k, value)
        store(table, top - k, -value if k % 2 else value)
