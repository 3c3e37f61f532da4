"""A rule for ∫ f g dx, where g is smooth but costly, and f is cheap but has many kinks.

On each panel of `quadrature.py`, g is replaced by its Legendre series, whose terms are integrated against f
from kink to kink. So g is needed at no more nodes than its own shape asks for.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import legendre

from physics._calls.arguments import Array
from physics._numerics.batches import ragged_range
from physics.kernels.maths.batched_quadrature import Panel
from physics.kernels.maths.quadrature import NODES

_TO_SERIES = np.linalg.inv(legendre.legvander(legendre.leggauss(NODES)[0], NODES - 1))
_EDGES = -np.cos(np.linspace(0, np.pi, NODES + 1))  # of pieces on which the series hardly bends
_POSITIONS, _WEIGHTS = legendre.leggauss(5)  # in each piece


def product_sums(f: Callable[[Array], Array], kinks: Array, panels: Array, g: Array, noise: Array) -> Array:
    """A `quadrature.Rule`, given an f that is nowhere negative, and its rising `kinks`."""
    moments = _moments(f, kinks, Panel(*panels.T))
    series, weight = g @ _TO_SERIES.T, moments[:, 0]
    value, own_error = ((each * moments).sum(axis=-1) for each in (series, noise @ _TO_SERIES.T))
    # Where f is 0, g may be anything.
    return np.where(weight > 0, [value, np.abs(series[..., -2:]).sum(axis=-1) * weight, np.abs(own_error)], 0)


def _moments(f: Callable[[Array], Array], kinks: Array, panel: Panel) -> Array:
    """∫ f P_k(u) dx by panel and k, where u runs from −1 to 1 over the panel."""
    count, middle, radius = panel.start.size, 0.5 * (panel.start + panel.end), 0.5 * (panel.end - panel.start)
    first, stop = np.searchsorted(kinks, panel.centre + panel.width * np.sinh([panel.start, panel.end]))
    owner, step = ragged_range(stop - first)
    t = np.arcsinh((kinks[first[owner] + step] - panel.centre[owner]) / panel.width[owner])
    edges = np.r_[np.clip((t - middle[owner]) / radius[owner], -1, 1), np.tile(_EDGES, count)]
    owner = np.r_[owner, np.repeat(np.arange(count), _EDGES.size)]
    order = np.lexsort((edges, owner))
    owner, edges = owner[order][:-1], edges[order]

    half = 0.5 * np.maximum(
        np.diff(edges), 0
    )  # nothing lies between one panel's end and the next one's start
    u = edges[:-1] + half * (1 + _POSITIONS[:, None])
    t, width = middle[owner] + radius[owner] * u, panel.width[owner]
    term = f(panel.centre[owner] + width * np.sinh(t)) * np.cosh(t) * (width * radius[owner] * half)
    moments, before, term = np.empty((count, NODES)), np.zeros_like(term), term * _WEIGHTS[:, None]
    for k in range(NODES):
        moments[:, k] = np.bincount(owner, term.sum(axis=0), count)
        before, term = term, (2 * k + 1) / (k + 1) * u * term - k / (k + 1) * before
    return moments
