"""Fits of the squared amplitude of splitting in b and k⊥, for the many rates that a ray needs."""

import math
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.fft import dctn

from physics._calls import threads
from physics._calls.arguments import MODES, Array
from physics._calls.memory import Store
from physics._processes import costs
from physics._processes.loop import splitting
from physics.kernels.processes.escape.splitting_depth import Fit, field_at, k_at, strips_to

_FIRST_DEGREE, _COARSEST = 6, 1e-3
_FINEST = {"O": 1e-8, "X": 1e-10}  # what rounding allows, which near the threshold is less for an O parent
_SOFTEST = 1e-8  # a b or a k⊥ that stands for 0
_AMPLITUDES = 25_000  # about what one piece costs
_kept = Store(most=4096, most_bytes=2**23)


class Piece(NamedTuple):
    """The fit of one parent's channels in one strip of b."""

    mode: str
    weights: tuple[tuple[str, float], ...]
    strip: int
    tolerance: float
    low_frequency: bool


def pieces(weights: Counter[str], strongest: float, rtol: float, *, low_frequency: bool) -> list[Piece]:
    """Those that give these channels up to the field `strongest`, to `rtol`."""
    finest = _FINEST["O" if weights["OXO"] and not low_frequency else "X"]
    decade = 10.0 ** math.floor(math.log10(rtol) + 1e-9)  # so that calls share their fits
    return [
        Piece(mode, own, strip, min(max(decade, finest), _COARSEST), low_frequency)
        for mode in MODES
        if (own := tuple(each for each in sorted(weights.items()) if each[0].startswith(mode)))
        for strip in range(strips_to(strongest))
    ]


def microseconds(piece: Piece) -> float:
    """Roughly, what it still takes to fit."""
    if piece.low_frequency or _kept.get(piece) is not None:
        return costs.SPLITTING_DEPTH
    return _AMPLITUDES * costs.splitting(splitting.depth_for(piece.tolerance))


def fit(wanted: list[Piece]) -> tuple[Fit, float]:
    """ln M², and a bound on the relative error of M²."""
    found = threads.run(_series, wanted, parallel=False, costs=[microseconds(each) for each in wanted])
    strips = 1 + max((each.strip for each in wanted), default=0)
    shape = np.max([(1, 1), *(each.shape for each in found)], axis=0)
    whole = Fit(np.zeros((2, strips, *shape)), np.zeros((2, strips, 2), np.int64))
    for piece, series in zip(wanted, found, strict=True):
        mode = MODES.index(piece.mode)
        whole.series[mode, piece.strip, : len(series), : series.shape[1]] = series
        whole.terms[mode, piece.strip] = series.shape
    return whole, max((each.tolerance for each in wanted), default=0.0) / 2


def _series(piece: Piece) -> Array:
    if (series := _kept.get(piece)) is None:
        with threads.open_ended():
            series = _chebyshev(partial(_log_square, piece), piece.tolerance)
        _kept.keep(piece, series)
    return series


def _log_square(piece: Piece, across: Array, along: Array) -> Array:
    b, k = np.maximum(field_at(piece.strip + across), _SOFTEST), np.maximum(k_at(along), _SOFTEST)
    weights = Counter(dict(piece.weights))
    if piece.low_frequency:
        return np.log(splitting.soft_square(b, weights))
    return np.log(30 * splitting.mean_square(b, k, weights, splitting.depth_for(piece.tolerance)))


def _chebyshev(function: Callable[[Array, Array], Array], tolerance: float) -> Array:
    """The series of a function on the unit square. Each degree doubles until its last terms do not count."""
    values: Array = np.full((_FIRST_DEGREE + 1,) * 2, np.nan)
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
        shape = [(size - 1) * step + 1 for size, step in zip(values.shape, steps, strict=True)]
        coarse, values = values, np.full(shape, np.nan)
        values[:: steps[0], :: steps[1]] = coarse
