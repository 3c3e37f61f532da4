"""The adaptive rule, on integrals known in closed form."""

import numpy as np
import pytest

from physics.kernels.compiler.jit import uncached_kernel
from physics.kernels.compiler.lanes import cos, join, lane, splat, transpose
from physics.kernels.compiler.rows import store
from physics.kernels.maths import quadrature
from tests.physics.helpers import close


@uncached_kernel
def peak_and_wave(centre, width, frequency, rtol):
    """∫ from −1 to 1 of a Lorentzian and of 2 + cos(frequency x), and the first one's estimated error."""
    q = quadrature.make_quadrature(1)
    quadrature.begin(q, -1.0, 1.0)
    quadrature.add_pole(q, quadrature.Pole(centre, width, 1, 0, 0.0))
    quadrature.lay_panels(q, 3.0, rtol)
    while quadrature.advance(q, quadrature.Goal(rtol, splat(0.0), splat(0.0), False)):
        for row in range(quadrature.rows(q)):
            offset, jacobian = quadrature.nodes(q, row)
            distance = quadrature.pole_of(q).centre - centre + offset
            both = join(
                width / (distance * distance + width * width), 2 + cos(frequency * (centre + distance))
            )
            store(q.samples, row, transpose(jacobian * join(join(both, 0.0), 0.0)))
        quadrature.close_panel(q)
    value, error = quadrature.totals(q)
    return lane(value, 0), lane(value, 1), lane(error, 0)


@pytest.mark.parametrize("rtol", [1e-3, 1e-6, 1e-10])
@pytest.mark.parametrize("width", [1e-40, 1e-9, 1e-3, 2.0])
@pytest.mark.parametrize("centre", [0.3, -1.0, 1.001, 4.0])
def test_a_peak_of_any_width_beside_a_wave(centre, width, rtol):
    peak, wave, error = peak_and_wave(centre, width, 30.0, rtol)
    assert peak == close(np.arctan2(2 * width, width**2 + (centre - 1) * (centre + 1)), rtol)
    assert wave == close(4 + 2 * np.sin(30) / 30, rtol)
    assert error <= rtol * peak
