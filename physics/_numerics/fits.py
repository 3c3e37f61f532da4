"""Fits that stand in for a costly function. Each measures its own error."""

import math
from collections.abc import Callable

import numpy as np
import scipy

from physics._calls.arguments import Array
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.maths import least_squares
from physics.kernels.maths.quadrature import NODES

_PROBES = [0, 5, 9, 12, 15]  # of a panel's nodes; not symmetric, so that an odd error cannot hide
_IS_PROBE = np.isin(np.arange(NODES), _PROBES)
_FIRST_DEGREE = 6
_TINY = 1e-250  # stands in for a sample of 0, which has no relative error
_SINGULAR = 1e-13  # of a function's largest value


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


def telling_points(columns: Array) -> Array:
    """As many points as there are functions, at which those differ most. They are by function and point."""
    least_squares.leja_points(np.array(columns, order="C"), chosen := np.zeros(len(columns), int))
    return chosen


def nested_fits(columns: Array, samples: Array, sizes: Array, fewer: int) -> Array:
    """The functions' coefficients, by least squares relative to `sizes`; and what they have gained over a fit
    with the first `fewer` functions alone."""
    count, sizes = len(columns), np.maximum(sizes, _TINY)
    weighted = columns / sizes
    scales = np.maximum(np.abs(weighted).max(axis=1), _TINY)
    system = np.zeros((count + 1, LANES * math.ceil((samples.size + count) / LANES)))
    system[:count, : samples.size], system[count, : samples.size] = (
        weighted / scales[:, None],
        samples / sizes,
    )
    # Functions that are the same to rounding then share their coefficient.
    np.fill_diagonal(system[:count, samples.size :], _SINGULAR)
    least_squares.nested_fits(system, fewer, found := np.empty((2, count)))
    return found / scales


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
