"""Where to sample a costly function, and its fit. A matrix is given by column, in whole rows of `Lanes`.

LAPACK would start threads of its own for matrices of this size, which then spin against the library's.
"""

import numpy as np

from physics.kernels.compiler.jit import formula, kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane_sum, splat
from physics.kernels.compiler.rows import Array, load, store


@formula
def _subtract(column: Array, factor: float, other: Array) -> None:
    for row in range(len(column) // LANES):
        store(column, row, load(column, row) - factor * load(other, row))


@formula
def _dot(one: Array, other: Array) -> float:
    total = splat(0.0)
    for row in range(len(one) // LANES):
        total += load(one, row) * load(other, row)
    return lane_sum(total)


@kernel
def leja_points(columns: Array, chosen: np.ndarray) -> None:
    """For each column in turn, the new point at which those before it predict it worst. It uses them up."""
    is_free = np.ones(columns.shape[1], np.bool_)
    for k in range(len(columns)):
        column, largest = columns[k], -1.0
        for i in range(len(column)):
            if is_free[i] and abs(column[i]) > largest:
                chosen[k], largest = i, abs(column[i])
        is_free[chosen[k]] = False
        for j in range(k + 1, len(columns) if largest > 0 else 0):
            _subtract(columns[j], columns[j, chosen[k]] / column[chosen[k]], column)


@kernel
def nested_fits(columns: Array, fewer: int, out: Array) -> None:
    """Fits the last column with the others, which are independent, by Gram and Schmidt's modified method.

    `out` gets the coefficients, and then what they have gained over a fit with the first `fewer` alone.
    """
    count = len(columns) - 1
    shares = np.empty((count, count + 1))
    for k in range(count):
        norm = _dot(columns[k], columns[k])
        for j in range(k + 1, count + 1):
            shares[k, j] = _dot(columns[k], columns[j]) / norm
            _subtract(columns[j], shares[k, j], columns[k])
    for k in range(count - 1, -1, -1):
        every, gained = shares[k, count], shares[k, count] * (k >= fewer)
        for j in range(k + 1, count):
            every, gained = every - shares[k, j] * out[0, j], gained - shares[k, j] * out[1, j]
        out[0, k], out[1, k] = every, gained
