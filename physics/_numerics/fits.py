"""Fits that stand in for a costly function. Each measures its own error."""

from collections.abc import Callable

import numpy as np
import scipy

from physics._calls.arguments import Array
from physics.kernels.maths.quadrature import NODES

_PROBES = [0, 5, 9, 12, 15]  # of a panel's nodes; not symmetric, so that an odd error cannot hide
_IS_PROBE = np.isin(np.arange(NODES), _PROBES)
_FIRST_DEGREE = 6
_TINY = 1e-250  # stands in for a sample of 0, which has no relative error
_SINGULAR = 1e-13  # of the largest singular value: under it, two terms are the same to rounding


def interpolate_costly(costly: Callable[[Array], Array], x: Array, wanted: Array, rtol: float) -> Array:
    """A factor of an integrand and its error at the `wanted` x [panel, node], as `costly(wanted)` gives them.

    Where five nodes of a panel show that a cubic would do, the others are interpolated.
    """
    out, is_whole = np.zeros((2, *x.shape)), wanted.all(axis=1)
    first, whole = wanted & (_IS_PROBE | ~np.reshape(is_whole, (-1, 1))), np.flatnonzero(is_whole)
    out[0][first], out[1][first] = costly(first)
    # By node and then panel: NumPy is slow along a short last axis.
    places, (terms, noise) = x[whole].T.copy(), out[..., _PROBES][:, whole].swapaxes(1, 2).copy()
    probes, values, basis = places[_PROBES], terms[0], 1.0
    for order in range(1, len(_PROBES)):  # Newton's divided differences
        terms = np.diff(terms, axis=0) / (probes[order:] - probes[:-order])
        basis = basis * (places - probes[order - 1])
        values = values + terms[0] * basis
    errors = np.abs(terms * basis) + noise.max(axis=0)
    is_smooth = (errors <= rtol * np.abs(values)).all(axis=0)
    out[0][whole[is_smooth]], out[1][whole[is_smooth]] = values.T[is_smooth], errors.T[is_smooth]
    if not is_smooth.all():
        left = np.zeros_like(wanted)
        left[whole[~is_smooth]] = ~_IS_PROBE
        out[0][left], out[1][left] = costly(left)
    return out


def relative_least_squares(design: Array, samples: Array, sizes: Array | None = None) -> tuple[Array, float]:
    """The terms that fit each column of `samples`, and the largest residual over them or their `sizes`.

    The columns share their weights, and so one factorisation. A column of `design` that is 0 gets the term 0.
    """
    sizes = np.maximum(samples if sizes is None else sizes, _TINY)
    weights = np.exp(-np.log(sizes / sizes.max(axis=0)).mean(axis=1, keepdims=True))
    scales = np.maximum(np.abs(design * weights).max(axis=0), 1e-300)
    terms = np.linalg.lstsq(design * weights / scales, samples * weights, rcond=_SINGULAR)[0]
    terms *= np.where(design.any(axis=0), 1 / scales, 0)[:, None]
    return terms, (np.abs(design @ terms - samples) / sizes).max()


def chebyshev_series(function: Callable[[Array, Array], Array], tolerance: float) -> Array:
    """The series of a function on the unit square. Each degree doubles until its last terms do not count."""
    values: Array = np.full((_FIRST_DEGREE + 1,) * 2, np.nan)
    while True:
        nodes = np.meshgrid(*(np.cos(np.linspace(0, np.pi / 2, n)) ** 2 for n in values.shape), indexing="ij")
        new = np.isnan(values)
        values[new] = function(*(each[new] for each in nodes))
        series = scipy.fft.dctn(values, type=1) / np.prod(np.subtract(values.shape, 1))
        series[[0, -1]] /= 2
        series[:, [0, -1]] /= 2
        sizes = [abs(series).sum(axis=1 - axis) for axis in (0, 1)]
        steps = [2 if each[-2:].sum() > tolerance / 2 else 1 for each in sizes]
        if steps == [1, 1]:
            rows, columns = (np.count_nonzero(np.cumsum(each[::-1]) > tolerance / 8) for each in sizes)
            return series[: max(rows, 1), : max(columns, 1)].copy()
        shape = [(size - 1) * step + 1 for size, step in zip(values.shape, steps, strict=True)]
        coarse, values = values, np.full(shape, np.nan)
        values[:: steps[0], :: steps[1]] = coarse
