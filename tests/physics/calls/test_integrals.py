"""The adaptive integrals of the averages, on functions in closed form."""

import numpy as np
import pytest

from physics import watch_progress
from physics._numerics.fits import interpolate_costly
from physics._numerics.quadrature import Breakpoints, integrate


@pytest.mark.parametrize("blunt_marks", [0, 3, 10])
def test_a_sharp_mark_is_not_hidden_by_others_in_its_place(blunt_marks):
    rounds, row, width = [], np.arange(1), 1e-5

    def integrand(rows, x):
        rounds.append(len(rows))
        return 1 / (x + width)[None], 0.0

    marks = [Breakpoints(row, 0.0, width), *[Breakpoints(row, -1.0, np.inf)] * blunt_marks]
    found = integrate(integrand, (np.zeros(1), np.ones(1)), marks, 1e-5)
    assert found.value.item() == pytest.approx(np.log1p(1 / width), rel=1e-8)
    assert len(rounds) == 1


def test_only_smooth_and_whole_panels_are_interpolated():
    x = np.tile(np.linspace(0, 1, 16), (3, 1))
    exact, wanted = np.array([np.exp(0.1 * x[0]), 1 / (x[0] + 0.05), np.exp(0.1 * x[0])]), x >= 0
    wanted[2, 3], computed = False, np.zeros(x.shape, int)

    def costly(chosen):
        computed[chosen] += 1
        return np.array([exact[chosen], 0 * exact[chosen]])

    values, errors = interpolate_costly(costly, x, wanted, 1e-5)
    assert computed.sum(axis=1).tolist() == [5, 16, 15]
    assert (np.abs(values - exact * wanted) <= errors + 1e-15).all()
    assert (errors <= 1e-5 * values).all()


def test_very_many_integrals_are_right_and_can_be_cancelled_on_the_way():
    top, fractions = np.linspace(0.1, 1, 25_000), []
    with watch_progress(fractions.append):
        found = integrate(
            lambda rows, x: ((top[rows, None] * np.cos(x))[None], 0.0), (0 * top, top), [], 1e-9
        )
    np.testing.assert_allclose(found.value[0], top * np.sin(top), rtol=1e-9)
    assert any(0 < fraction < 1 for fraction in fractions)
