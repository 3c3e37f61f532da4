"""The overlaps of an emission by their contour integral, against the recurrence."""

import numpy as np
import pytest

from physics.kernels.compiler.jit import uncached_kernel
from physics.kernels.compiler.rows import load, store
from physics.kernels.maths.laguerre import overlaps
from physics.kernels.maths.laguerre_contour import LONGEST_RECURRENCE, emission_overlaps


@uncached_kernel
def _both(n_final, n, betas, out):
    for row, value in enumerate(emission_overlaps(n_final, n, load(betas, 0))):
        store(out[0], row, value)
    for row, value in enumerate(overlaps(n_final, n, load(betas, 0))):
        store(out[1], row, value)


@pytest.mark.parametrize("n_final", [LONGEST_RECURRENCE + 1, 1000, 3900])
def test_the_integral_is_the_recurrence_at_any_harmonic_and_speed(n_final):
    random, out, worst = np.random.default_rng(n_final), np.empty((2, 4, 8)), 0.0
    for distance in np.unique(np.geomspace(1, 4000, 40).astype(int)):
        n = n_final + distance
        for speed in (1, 0.9999, 0.99, 0.95, 0.9, 0.7, 0.3, 0.01, 1e-6):
            spread = np.r_[0, 1, random.random(6) ** random.uniform(0.5, 8)]
            _both(n_final, n, speed * (np.sqrt(n) - np.sqrt(n_final)) * (1 - spread), out)
            largest = np.abs(out[1]).max(axis=1, keepdims=True)
            worst = np.maximum(worst, np.max(np.abs(out[0] - out[1]) / (largest + 1e-150)))
    assert worst < 1e-10
