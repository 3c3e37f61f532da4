"""One-photon pair creation, with the spin sums done by hand."""

import numpy as np

from benchmarks.baseline.vertex import Array
from physics.units import ALPHA

_BLOCK = 40


def _across_field(b: float, k: Array) -> Array:
    """Γ_O and Γ_X at θ = 90°, over the levels n ≤ m: one step of the recurrence gives every m − n."""
    k, top = k[:, None], k.max()
    x, k_squared = k**2 / (2 * b), k**2
    gap = np.arange(int(((top - 1) ** 2 - 1) / (2 * b)) + 3, dtype=k.dtype)
    current = np.exp((gap * np.log(x) - x - np.log(gap.clip(min=1)).cumsum()) / 2)
    previous = np.zeros_like(current)
    rates = np.zeros((2, len(k)), k.dtype)
    for n in range(int((top**2 / 4 - 1) / (2 * b)) + 1):
        first = np.sqrt(1 + 2 * n * b)
        count = max(int(((top - first) ** 2 - 1) / (2 * b)) - n + 1, 1)
        d, m = gap[: count + 1], n + gap[:count]
        current, previous = current[:, : count + 1], previous[:, : count + 1]
        second = np.sqrt(1 + 2 * m * b)
        p_squared = (
            (k_squared - (first + second) ** 2) * (k_squared - (second - first) ** 2) / (4 * k_squared)
        )
        is_open = k > first + second
        weight = is_open * np.where(m > n, 2.0, 1.0) / np.sqrt(np.where(is_open, p_squared, 1))
        same, both_lower, n_lower = current[:, :-1], previous[:, :-1], previous[:, 1:]
        m_lower = np.hstack([-previous[:, 1:2], current[:, :-2]])
        energies, mixing = (k_squared - (2 * b * (m - n) / k) ** 2) / 4 + 1, 4 * b * np.sqrt(n * m)
        ordinary = (energies - p_squared) * (same**2 + both_lower**2) + mixing * same * both_lower
        extraordinary = (energies + p_squared) * (n_lower**2 + m_lower**2) + mixing * n_lower * m_lower
        rates += np.einsum("km,km->k", weight, ordinary), np.einsum("km,km->k", weight, extraordinary)
        following = (2 * n + 1 + d - x) * current - np.sqrt(n * (n + d)) * previous
        previous, current = current, following / np.sqrt((n + 1) * (n + 1 + d))
    return ALPHA * b * rates / k_squared.T


def one_photon_rate(b: float, omega: Array, theta: Array | float) -> Array:
    """Γ_O and Γ_X along a first axis, for flat arrays with k⊥²/2b below 1,400, where e^{−x/2} underflows."""
    k = omega * np.sin(theta)
    rates = np.zeros((2, len(k)), k.dtype)
    above = np.flatnonzero(k > 2)
    above = above[np.argsort(k[above])]
    for start in range(0, len(above), _BLOCK):
        block = above[start : start + _BLOCK]
        rates[:, block] = _across_field(b, k[block])
    return rates * np.sin(theta)
