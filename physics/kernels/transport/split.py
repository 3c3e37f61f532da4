"""The channel of a photon's splitting, and how its daughters share the energy."""

import numpy as np

from physics.kernels.compiler.jit import formula, kernel
from physics.kernels.compiler.rows import Array
from physics.kernels.maths.random_draws import Stream, pick, weight_at


@formula
def _chebyshev(terms: Array, s: float) -> float:
    """By Clenshaw's recurrence."""
    last = before = 0.0
    for k in range(len(terms) - 1, 0, -1):
        last, before = terms[k] - before + 2 * s * last, last
    return terms[0] - before + s * last


@formula
def split(stream: Stream, series: Array, ceilings: Array) -> tuple[int, float]:
    """A channel and an s from −1 to 1, given each channel's Chebyshev series. `ceilings` is scratch."""
    total = 0.0
    for channel in range(len(series)):
        for term in series[channel]:
            total += abs(term)
        ceilings[channel] = total
    while True:
        channel, s = pick(stream, ceilings), 2 * stream.random() - 1
        if not stream.random() * weight_at(ceilings, channel) > _chebyshev(series[channel], s):
            return channel, s


@kernel
def splittings(stream: Stream, series: Array, channels: np.ndarray, places: Array) -> None:
    ceilings = np.empty(series.shape[1])
    for i in range(len(series)):
        channels[i], places[i] = split(stream, series[i], ceilings)
