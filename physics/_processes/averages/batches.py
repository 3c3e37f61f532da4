"""Runs an average on batches of points that share b, with one progress and one check of the tolerance."""

from collections.abc import Callable

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._calls.channels import Channels
from physics._calls.estimate import Estimate
from physics._numerics.quadrature import Integral


def in_batches(work: Callable[[float, Array], Integral], b: Array, channels: int, most: int) -> Integral:
    """`work(b, indices)` gets at most so many points at a time, which bounds its memory."""
    order = np.argsort(b, kind="stable")
    alike = np.split(order, np.flatnonzero(np.diff(b[order])) + 1) if b.size else []
    batches = [part for rows in alike for part in np.array_split(rows, -(-rows.size // most))]
    out = np.zeros((2, channels, b.size))

    def run(rows: Array) -> None:
        with threads.Stages().take(1):
            out[..., rows] = work(float(b[rows[0]]), rows)

    # The kernels inside have the threads.
    threads.run(run, batches, parallel=False, costs=[rows.size for rows in batches])
    return Integral(*out)


def checked(found: Integral, shape: tuple[int, ...], rtol: float, channel: int = 0) -> Values:
    """One channel in the caller's shape, with a warning if it misses `rtol`."""
    return Estimate(Channels(np.array(found)[:, channel].reshape(2, *shape), ()), rtol).select()
