"""Bins for the outcomes of one point, which widen geometrically away from the ends of their range.

Even draws within bins that grow by the share Δ shift the mean of a smooth distribution by Δ²/6, wherever it
lies. So they need no survey. A bin of whole numbers holds those from its lower edge to below its upper one.
"""

from typing import Any

import numpy as np

from physics.kernels.maths.gauss import legendre_rule
from physics.tables.axes import Array

GROWTH = 0.1
_OFFSET = 1 / GROWTH  # with it the bins at an end hold one number each
_ALWAYS_APART = 64  # numbers, up to which each has its own bin


def count_for(numbers: Any, ends: int) -> Array:
    """The bins that so many whole numbers need, if they crowd at one end or at both."""
    needed = np.ceil(ends * np.log1p(numbers / _OFFSET) / GROWTH)
    return np.minimum(numbers, np.maximum(needed, _ALWAYS_APART))


def whole_edges(numbers: int, bins: int, ends: int) -> Array:
    """From 0 to `numbers`, of at most so many bins. With one end they crowd at 0."""
    if numbers <= bins:
        return np.arange(numbers + 1.0)
    reach = np.log1p(numbers / _OFFSET)
    if ends == 1:
        edges = _OFFSET * np.expm1(np.linspace(0, reach, bins + 1))
    else:
        edges = (numbers + 2 * _OFFSET) / (1 + np.exp(np.linspace(reach, -reach, bins + 1))) - _OFFSET
    return np.unique(np.r_[0, np.rint(edges[1:-1]), numbers])


def nodes_within(low: Array, high: Array, order: int) -> tuple[Array, Array]:
    """Gauss's nodes and weights, along a new last axis."""
    nodes, weights = legendre_rule(order)
    half = 0.5 * (high - low)[..., None]
    return low[..., None] + half * (1 + nodes), half * weights
