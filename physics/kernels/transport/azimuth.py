"""The azimuth of a scattered photon, once all else is drawn.

The amplitude is the Fourier series M = Σ c_n e^{inΔ} of `amplitude.average`, so |M|² is never above
(Σ|c_n|)².
"""

import cmath
import math

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.feynman.amplitude import Workspace
from physics.kernels.feynman.diagram import FIRST, STOP, Diagram
from physics.kernels.maths.random_draws import Stream


@allocator
def empty_series(work: Workspace) -> np.ndarray:
    return np.empty(3 * len(work.propagator.table) + len(work.bessel) // LANES, np.complex128)


@formula
def _term(diagram: Diagram, n: int, modes: int) -> complex:
    """In the first lane."""
    start = LANES * (LANES * (n - diagram.window[FIRST]) + modes)
    return complex(diagram.terms[start], diagram.terms[start + 4 * LANES])


@formula
def _square(value: complex) -> float:
    return value.real * value.real + value.imag * value.imag


@routine
def draw_azimuth(
    stream: Stream, work: Workspace, series: np.ndarray, order: int, centre: int, modes: int
) -> float:
    """Δ, from the terms that `work` holds. `order` and `centre` are those of `amplitude.average`."""
    direct, exchanged = work.direct.window, work.exchanged.window
    first = min(direct[FIRST], centre - order - exchanged[STOP] + 1)
    count = max(direct[STOP], centre + order - exchanged[FIRST] + 1) - first
    for n in range(count):
        series[n] = 0
    for n in range(direct[FIRST], direct[STOP]):
        series[n - first] = _term(work.direct, n, modes)
    for m in range(exchanged[FIRST], exchanged[STOP]):
        term, start = _term(work.exchanged, m, modes), centre - order - m - first
        for row in range(2 * order + 1):
            bessel = work.bessel[LANES * row]
            series[start + row] += complex(bessel * term.real, bessel * term.imag)
    size = 0.0
    for n in range(count):
        size += math.sqrt(_square(series[n]))
    while True:
        delta = 2 * math.pi * stream.random()
        turn, amplitude = cmath.rect(1.0, delta), 0j
        for n in range(count - 1, -1, -1):
            amplitude = amplitude * turn + series[n]
        if not stream.random() * size * size > _square(amplitude):
            return delta
