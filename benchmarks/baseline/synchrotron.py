"""Widths of the Landau levels."""

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.special import eval_genlaguerre, gammaln

from benchmarks.baseline.vertex import Array, spinors
from physics.units import ALPHA

_BLOCK = 400


def _transitions(b: float, n: Array, m: Array, nodes: Array, weights: Array) -> Array:
    """Γ(n → m) for both initial spins, as α ∫ dk_z Σ|J|² over the final rapidity."""
    initial, final = np.sqrt(1 + 2 * n * b), np.sqrt(1 + 2 * m * b)
    reach = np.log(initial / final)
    rapidity = reach * nodes
    omega, k_z = initial - final * np.cosh(rapidity), -final * np.sinh(rapidity)
    x = (omega - k_z) * (omega + k_z) / (2 * b)
    alpha, cos = np.sqrt(x), k_z / omega
    sin = alpha * np.sqrt(2 * b) / omega
    scale = np.exp((gammaln(m + 1) - gammaln(n + 1) + (n - m) * np.log(x) - x) / 2)
    down_down = scale * eval_genlaguerre(m, n - m, x)
    up_up = scale * eval_genlaguerre(m - 1, n - m, x) * np.sqrt(n / np.maximum(m, 1))
    up_down = (np.sqrt(m) * down_down - np.sqrt(n) * up_up) / -alpha
    down_up = (np.sqrt(m) * up_up - np.sqrt(n) * down_down) / -alpha
    k1, k2, k3, k4 = (part[:, None] for part in spinors(b, n, np.zeros((1, len(n)))))
    b1, b2, b3, b4 = spinors(b, m, rapidity)
    along = (b1 * k3 + b3 * k1) * up_up - (b2 * k4 + b4 * k2) * down_down
    raising, lowering = (b1 * k4 + b3 * k2) * up_down, (b2 * k3 + b4 * k1) * down_up
    squared = (sin * along - cos * (raising + lowering)) ** 2 + (raising - lowering) ** 2
    return 2 * ALPHA * reach * final * (weights * np.cosh(rapidity) * squared.sum(axis=1)).sum(axis=1)


def widths(b: float, n_max: int, node_count: int = 16) -> Array:
    """Rest-frame rates, shape (n_max + 1, 2). The integrand is even, so half of the nodes serve."""
    nodes, weights = (part[node_count:, None] for part in leggauss(2 * node_count))
    n, m = np.tril_indices(n_max + 1, -1)
    blocks = [slice(start, start + _BLOCK) for start in range(0, len(n), _BLOCK)]
    rates = np.hstack([_transitions(b, n[block], m[block], nodes, weights) for block in blocks])
    return np.stack([np.bincount(n, rate) for rate in rates], axis=-1)
