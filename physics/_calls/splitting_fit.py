"""Fits of the squared amplitude of splitting in b and k⊥, for the many rates that a ray needs."""

import math
from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.fft import dctn

from physics._calls import splitting, threads
from physics._calls.arguments import MODES, Array
from physics._calls.memory import Store
from physics.kernels.processes.splitting_depth import Fit, field_at, k_at, strips_to

_FIRST_DEGREE, _COARSEST = 6, 1e-3
_FINEST = {"O": 1e-8, "X": 1e-10}  # what rounding allows, which near the threshold is less for an O parent
_SOFTEST = 1e-8  # a b or a k⊥ that stands for 0
_kept = Store(most=4096, most_bytes=2**23)


def fit(weights: Counter[str], strongest: float, rtol: float, *, low_frequency: bool) -> tuple[Fit, float]:
    """ln M² of these channels up to the field `strongest`, and a bound on the relative error of M²."""
    finest = _FINEST["O" if weights["OXO"] and not low_frequency else "X"]
    decade = 10.0 ** math.floor(math.log10(rtol) + 1e-9)  # so that calls share their fits
    tolerance = min(max(decade, finest), _COARSEST)
    strips = strips_to(strongest)
    pieces = [
        (mode, strip, own)
        for mode, name in enumerate(MODES)
        if (own := Counter({channel: weights[channel] for channel in weights if channel[0] == name}))
        for strip in range(strips)
    ]
    with threads.preparing():
        found = [_strip(own, strip, tolerance, low_frequency) for _, strip, own in pieces]
    shape = np.max([(1, 1), *(each.shape for each in found)], axis=0)
    whole = Fit(np.zeros((2, strips, *shape)), np.zeros((2, strips, 2), np.int64))
    for (mode, strip, _), series in zip(pieces, found, strict=True):
        whole.series[mode, strip, : len(series), : series.shape[1]] = series
        whole.terms[mode, strip] = series.shape
    return whole, tolerance / 2


def _strip(weights: Counter[str], strip: int, tolerance: float, low_frequency: bool) -> Array:
    key = tuple(sorted(weights.items())), strip, tolerance, low_frequency
    if (series := _kept.get(key)) is None:
        series = _chebyshev(partial(_log_square, weights, strip, tolerance, low_frequency), tolerance)
        _kept.keep(key, series)
    return series


def _log_square(
    weights: Counter[str], strip: int, tolerance: float, low_frequency: bool, across: Array, along: Array
) -> Array:
    b, k = np.maximum(field_at(strip + across), _SOFTEST), np.maximum(k_at(along), _SOFTEST)
    if low_frequency:
        return np.log(splitting.soft_square(b, weights))
    return np.log(30 * splitting.mean_square(b, k, weights, splitting.depth_for(tolerance)))


def _chebyshev(function: Callable[[Array, Array], Array], tolerance: float) -> Array:
    """The series of a function on the unit square. Each degree doubles until its last terms do not count."""
    values = np.full((_FIRST_DEGREE + 1,) * 2, np.nan)
    while True:
        nodes = np.meshgrid(*(np.cos(np.linspace(0, np.pi / 2, n)) ** 2 for n in values.shape), indexing="ij")
        new = np.isnan(values)
        values[new] = function(*(each[new] for each in nodes))
        series = dctn(values, type=1) / np.prod(np.subtract(values.shape, 1))
        series[[0, -1]] /= 2
        series[:, [0, -1]] /= 2
        sizes = [abs(series).sum(axis=1 - axis) for axis in (0, 1)]
        steps = [2 if each[-2:].sum() > tolerance / 2 else 1 for each in sizes]
        if steps == [1, 1]:
            rows, columns = (np.count_nonzero(np.cumsum(each[::-1]) > tolerance / 8) for each in sizes)
            return series[: max(rows, 1), : max(columns, 1)].copy()
        coarse, values = values, np.full(np.subtract(values.shape, 1) * steps + 1, np.nan)
        values[:: steps[0], :: steps[1]] = coarse
