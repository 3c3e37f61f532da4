"""Flat arrays of many small problems, and ways to take them in batches of bounded memory."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import threads
from physics._calls.arguments import Array


def ragged_range(counts: Array) -> tuple[Array, Array]:
    """Each index as often as its count says, and 0, 1, 2, … within each.

    >>> ragged_range(np.array([2, 0, 3]))
    (array([0, 0, 2, 2, 2]), array([0, 1, 0, 1, 2]))
    """
    counts = np.maximum(counts, 0).astype(int)
    owner = np.repeat(np.arange(counts.size), counts)
    return owner, np.arange(owner.size) - (np.cumsum(counts) - counts)[owner]


def split_evenly(items: Array, most: int, axis: int = 0) -> list[Array]:
    """As few parts as have at most so many items each."""
    return np.array_split(items, -(-items.shape[axis] // most), axis)


def split_by_size(sizes: Array, most: int) -> list[Array]:
    """Runs of indices whose `sizes` add up to about `most`."""
    starts = np.flatnonzero(np.diff(np.cumsum(sizes) // most)) + 1
    return np.split(np.arange(sizes.size), starts) if sizes.size else []


def in_batches(work: Callable[[float, Array], ArrayLike], keys: Array, channels: int, most: int) -> Array:
    """Values and errors by channel and point, from `work(key, indices)`.

    That gets at most so many points at a time, which all have one key.
    """
    order = np.argsort(keys, kind="stable")
    alike = np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if keys.size else []
    batches = [part for rows in alike for part in split_evenly(rows, most)]
    out = np.zeros((2, channels, keys.size))

    def run(rows: Array) -> None:
        with threads.Stages().take(1):
            out[..., rows] = work(float(keys[rows[0]]), rows)

    # The kernels inside have the threads.
    threads.run(run, batches, parallel=False, costs=[rows.size for rows in batches])
    return out
