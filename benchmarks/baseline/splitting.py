"""X → OO in vectorised NumPy. All energies share the functions of the loop, as they do in the library."""

import numpy as np
from numpy.polynomial.legendre import leggauss

from benchmarks.baseline.vertex import Array
from physics.units import ALPHA


def _unit_rule(count: int) -> tuple[Array, Array]:
    nodes, weights = leggauss(count)
    return (nodes + 1) / 2, weights / 2


def _arc(z: float, a: Array) -> tuple[Array, ...]:
    """g, s, K, D, A and h. They cancel at small z, which long doubles make up for."""
    g = 1 - 2 * a.astype(np.longdouble)
    sinh, cosh, own_sinh, own_cosh = (f(np.longdouble(z) * x) for x in (1, g) for f in (np.sinh, np.cosh))
    h = (1 - g * g) / 4 - (cosh - own_cosh) / (2 * z * sinh)
    found = (
        g,
        own_sinh / cosh,
        own_cosh / cosh - 1,
        own_sinh / sinh - g,
        (own_cosh * cosh - 1) / (sinh * cosh),
        h,
    )
    return tuple(each.astype(float) for each in found)


def rate(b: float, k: Array, time_count: int, arc_count: int, share_count: int) -> Array:
    """At θ = 90°, with so many nodes in ln T, along each arc and in half the range of a daughter's energy."""
    u, du = _unit_rule(arc_count)
    u, du = np.sin(np.pi * u / 2) ** 2, du * np.pi / 2 * np.sin(np.pi * u)  # crowded into the edges
    a_0, a_1 = np.repeat(u, arc_count), np.outer(1 - u, u).ravel()
    area = np.outer(du * (1 - u), du).ravel()
    share, d_share = (part[:share_count] for part in _unit_rule(2 * share_count))
    k_0, k_1, k_2 = (np.outer(k, x).ravel() for x in (-np.ones(share_count), share, 1 - share))
    products, tilts = np.stack([k_1 * k_2, k_2 * k_0, k_0 * k_1], axis=1), np.stack([k_0, k_1, k_2], axis=1)
    times = np.geomspace(0.02 / max(b, 1), 10 * time_count * min(b, 1), time_count)
    amplitude = np.zeros(k_0.size)
    for time in times:
        (g, _, K_0, D_0, _, h_0), (_, s_1, K_1, D_1, A_1, h_1), (_, s_2, K_2, D_2, A_2, h_2) = (
            _arc(b * time, a) for a in (a_0, a_1, 1 - a_0 - a_1)
        )
        N = g * D_0 - K_0
        parts = np.stack([g * (A_1 * D_2 + D_1 * A_2) + s_1 * K_2 + K_1 * s_2, -N * A_2, -N * A_1]) * area
        decay = np.exp(-time * (1 + products @ np.stack([h_0, h_1, h_2])))
        amplitude += time**2 / np.tanh(b * time) * np.sum(decay @ parts.T * tilts, axis=1) / k_0
    amplitude *= np.log(times[1] / times[0]) / (2 * b * b)
    squares = ((k_1 * k_2 * amplitude) ** 2).reshape(k.size, -1)
    return ALPHA**3 / np.pi**2 * b**6 * k * (squares @ d_share)
