"""The one definition of a regulated pole, in NumPy and in a kernel."""

import numpy as np
import pytest

from physics import REGULATORS
from physics.kernels.compiler.jit import uncached_kernel
from physics.kernels.feynman import regulators

B, N, RATE = 1.5, 2, 0.3
POLE, REST_ENERGY = 2 * N * B, np.sqrt(1 + 2 * N * B)
WIDTHS = {
    "running": lambda s: REST_ENERGY * RATE * (s - 1) / POLE,
    "energy": lambda s: REST_ENERGY * RATE,
    "mass": lambda s: RATE,
    "none": lambda s: 0,
}


def pole_of(regulator, rate):
    return regulators.complex_pole(regulator, POLE, regulators.width_on_pole(regulator, REST_ENERGY, rate))


compiled_pole_of = uncached_kernel(pole_of)


@pytest.mark.parametrize("name", WIDTHS)
@pytest.mark.parametrize(("find", "rate"), [(pole_of, np.full(3, RATE)), (compiled_pole_of, RATE)])
def test_the_denominator_vanishes_at_the_complex_pole(name, find, rate):
    centre, half_width = find(REGULATORS.index(name), rate)
    s = 1 + centre - 1j * half_width
    assert np.shape(s) == np.shape(rate)
    assert s - REST_ENERGY**2 + 1j * WIDTHS[name](s) == pytest.approx(0, abs=1e-14)
