"""Adaptive Gauss–Legendre quadrature of many integrals at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander

from benchmarks.baseline.vertex import Array


class Segments(NamedTuple):
    """Pieces of the integrals numbered `owner`, in t, where y = centre + scale sinh t."""

    owner: Array
    centre: Array
    scale: Array
    low: Array
    high: Array

    def take(self, index: Array | slice) -> "Segments":
        return Segments(*(part[index] for part in self))

    def halves(self) -> "Segments":
        twice, middle = self.take(np.repeat(np.arange(len(self.owner)), 2)), (self.low + self.high) / 2
        twice.high[::2] = twice.low[1::2] = middle
        return twice


def around_poles(low: Array, high: Array, poles: Array) -> Segments:
    """Cut each range midway between the complex poles (a row each) that lie near it."""
    low, high = low[:, None], high[:, None]
    centre = poles.real.clip(low, high)
    scale = np.abs(poles - centre)
    centre[~(scale < (high - low) / 4)] = np.inf
    smooth = np.isinf(centre).all(axis=1)
    centre[smooth, :1], scale[smooth, :1] = (low + high)[smooth] / 2, 10 * (high - low)[smooth]
    order = np.argsort(centre, axis=1)
    centre, scale = np.take_along_axis(centre, order, 1), np.take_along_axis(scale, order, 1)
    edges = np.hstack([low, np.minimum((centre[:, 1:] + centre[:, :-1]) / 2, high), high])
    owner, column = np.nonzero(edges[:, 1:] > edges[:, :-1])
    centre, scale = centre[owner, column], scale[owner, column]
    return Segments(
        owner, centre, scale, *(np.arcsinh((edges[owner, column + i] - centre) / scale) for i in (0, 1))
    )


def integrate(
    function: Callable[[Array, Array], Array], segments: Segments, total: Array, rtol: float, order: int
) -> None:
    """Add the integrals to `total` (channels × owners), against which their errors are judged.

    `function(owner, y)` takes y of shape (nodes, segments), and puts the channels on a new first axis.
    """
    nodes, weights = leggauss(order)
    last_coefficients = (legvander(nodes, order - 1)[:, -2:] * weights[:, None]).T * np.sqrt(order)
    while len(segments.owner):
        half = (segments.high - segments.low) / 2
        t = segments.low + half * (1 + nodes[:, None])
        values = function(segments.owner, segments.centre + segments.scale * np.sinh(t))
        values *= half * segments.scale * np.cosh(t)
        pieces, tail = weights @ values, np.abs(last_coefficients @ values).max(axis=1)
        # The rule is exact to twice the degree of the last coefficients, so its error is near their square.
        error = tail * np.sqrt(tail / (pieces + 1e-300)).clip(max=1)
        estimate = total + [np.bincount(segments.owner, piece, total.shape[1]) for piece in pieces]
        rough = (error > rtol * estimate[:, segments.owner]).any(axis=0)
        np.add.at(total.T, segments.owner[~rough], pieces.T[~rough])
        segments = segments.take(rough).halves()
