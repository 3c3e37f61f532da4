"""Gauss panels, laid beforehand, for ∫dx f(x)/(x − pole − iw) where f is a known band of waves in √x.

Panels shrink towards the pole. One that lies on the path gets a panel of its own, whose weights integrate
the polynomial through f exactly, however small w is.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lanes import splat
from physics.kernels.compiler.rows import Array, empty_rows, load, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.gauss import legendre_rule

_NODES, _WEIGHTS = legendre_rule(16)
_SHARES = np.ascontiguousarray((legendre.legvander(_NODES, 15) * _WEIGHTS[:, None] * (np.arange(16) + 0.5)).T)
_FAINTEST = 345.0  # the x of a pole beyond which e^−2x underflows
_GROWTH = 4.0  # a panel is at most this many times as long as its distance from the pole
_PHASE_OF_A_PANEL = 47.0  # 16 nodes err by e^−n on a wave whose phase changes by this times e^(−n/32)


class Band(NamedTuple):
    """f counts between these values of √x, and has no shorter waves than this number gives."""

    low: float
    high: float
    wavenumber: float


class Panels(NamedTuple):
    """Rows of nodes. If there is a panel on the pole, it has the first two."""

    x: Array
    offset: Array  # x − pole, with its own digits
    weight: Array


@allocator
def make_panels(most: int) -> Panels:
    return Panels(empty_rows(2 * most), empty_rows(2 * most), empty_rows(2 * most))


@formula
def _add(panels: Panels, rows: int, origin: float, pole: float, start: float, end: float) -> int:
    """`start` and `end` are measured from `origin`."""
    if 8 * (rows + 2) > len(panels.x):
        return rows
    for row in range(2):
        step = 0.5 * (start + end) + 0.5 * (end - start) * load(_NODES, row)
        store(panels.x, rows + row, origin + step)
        store(panels.offset, rows + row, (origin - pole) + step)
        store(panels.weight, rows + row, 0.5 * (end - start) * load(_WEIGHTS, row))
    return rows + 2


@routine
def lay_panels(panels: Panels, band: Band, pole: float, width: float, e_folds: float) -> tuple[int, float]:
    """For an error of e^−e_folds. Returns the number of rows, and the half-length of the pole's panel or 0.

    A pole at exactly 0, without a width, is taken to be cancelled by f.
    """
    stride = _PHASE_OF_A_PANEL * math.exp(-e_folds / 32) / band.wavenumber
    low, high = max(band.low, 0.0) ** 2, band.high**2
    rows, half, origin = 0, 0.0, min(max(pole, 0.0), high)
    if 0 < pole < max(high + 2, _FAINTEST):
        origin, half = pole, min(0.5 * pole, 0.4 * stride * math.sqrt(pole), 2.0)
        rows = _add(panels, rows, origin, pole, -half, half)
    start = max(half, low - origin)
    while origin + start < high:
        distance = math.hypot(origin - pole + start, width) if pole or width > 1e-100 else math.inf
        end = start + min(_GROWTH * distance, stride * (stride + 2 * math.sqrt(origin + start)))
        rows, start = _add(panels, rows, origin, pole, start, end), end
    end = min(-half, high - origin)
    while origin + end > low:
        root = math.sqrt(origin + end)
        step = min(
            _GROWTH * math.hypot(origin - pole + end, width), root * root - max(root - stride, 0.0) ** 2
        )
        start = end - step if step < 0.999 * (origin + end) else -origin
        rows, end = _add(panels, rows, origin, pole, start, end), start
    return rows, half


@routine
def _on_the_pole(row: int, height: float) -> tuple[Lanes, Lanes]:
    """From ∫dt P_k(t)/(t − i height), which is imaginary for even k and real for odd."""
    even, odd = 2 * math.atan2(1.0, height), 0.0
    real, imaginary = splat(0.0), splat(0.0)
    for k in range(0, 16, 2):
        odd = ((2 * k + 1) * (2 * (k == 0) - height * even) - k * odd) / (k + 1)
        imaginary += even * load(_SHARES, 2 * k + row)
        real += odd * load(_SHARES, 2 * k + 2 + row)
        even = ((2 * k + 3) * height * odd - (k + 1) * even) / (k + 2)
    return real, imaginary


@formula
def over_pole(panels: Panels, row: int, half: float, width: float) -> tuple[Lanes, Lanes]:
    """A row's weights for 1/(x − pole − i width), as real and imaginary part."""
    if row < 2 and width < half:
        return _on_the_pole(row, width / half)
    offset = load(panels.offset, row)
    weight = load(panels.weight, row) / (offset * offset + width * width)
    return weight * offset, weight * width
