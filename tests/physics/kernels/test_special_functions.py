"""The kernels' own special functions, against mpmath, SciPy and NumPy."""

import mpmath
import numpy as np
import pytest
from scipy import special

from physics.kernels.compiler.jit import uncached_kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.rows import empty_rows, load, store
from physics.kernels.maths import bessel, columns, elementary, laguerre, trigonometry
from tests.physics.helpers import close


@uncached_kernel
def elementary_functions(x, out):
    for row in range(len(x) // LANES):
        store(out[0], row, elementary.exp(load(x, row)))
        store(out[1], row, elementary.expm1(load(x, row)))
        store(out[2], row, elementary.log(abs(load(x, row))))
        store(out[3], row, elementary.log1p(abs(load(x, row))))


@uncached_kernel
def trigonometric_functions(angle, y, x, out):
    for row in range(len(x) // LANES):
        sine, cosine = trigonometry.sine_and_cosine(load(angle, row))
        store(out[0], row, sine)
        store(out[1], row, cosine)
        store(out[2], row, trigonometry.arctan2(load(y, row), load(x, row)))


@uncached_kernel
def along_diagonal(n, m, beta, out):
    for row, value in enumerate(laguerre.overlaps(n, m, load(beta, 0))):
        store(out, row, value)


@uncached_kernel
def down_column(n, m, beta, out):
    top = max(columns.cutoff_level(m, beta.max(), 1e-9), n + 200)
    column = columns.empty_column(top)
    columns.fill_column(column, m, load(beta, 0), top)
    for row, value in enumerate(columns.overlaps_in(column, n)):
        store(out, row, value)


@uncached_kernel
def reach(m, beta, depth):
    return columns.cutoff_level(m, beta, depth)


@uncached_kernel
def bessel_table(z, depth):
    top = bessel.highest_order(np.abs(z).max(), depth)
    table = empty_rows(2 * top + 1)
    bessel.fill_bessel(table, load(z, 0), top)
    return table[: (2 * top + 1) * LANES]


def displacement(n, m, beta):
    if min(n, m) < 0:
        return 0.0
    if n < m:
        return (-1) ** (m - n) * displacement(m, n, beta)
    with mpmath.workdps(60):
        beta = mpmath.mpf(beta)
        norm = mpmath.sqrt(mpmath.factorial(m) / mpmath.factorial(n))
        return float(norm * beta ** (n - m) * mpmath.exp(-(beta**2) / 2) * mpmath.laguerre(m, n - m, beta**2))


def test_exp_expm1_and_log_are_good_to_rounding():
    x = np.outer([-1, 1], np.geomspace(1e-30, 700, 2000)).ravel()
    out = np.empty((4, len(x)))
    elementary_functions(x, out)
    np.testing.assert_allclose(out, [np.exp(x), np.expm1(x), np.log(abs(x)), np.log1p(abs(x))], rtol=1e-15)


def test_sine_cosine_and_arctangent_are_good_to_rounding():
    angle = np.linspace(0, np.pi, 1601)[np.r_[:1601, :7]]  # with every multiple of π/16, in whole rows
    y, x = np.geomspace(1e-100, 1e100, angle.size) * np.array([np.sin(angle), np.cos(angle)])
    angle, out = 4 * angle - 2 * np.pi, np.empty((3, angle.size))
    trigonometric_functions(angle, y, x, out)
    np.testing.assert_allclose(out, [np.sin(angle), np.cos(angle), np.arctan2(y, x)], rtol=0, atol=2e-15)


@pytest.mark.parametrize("method", [along_diagonal, down_column])
@pytest.mark.parametrize(("n", "m"), [(0, 0), (7, 0), (0, 7), (3, 4), (40, 25), (600, 600), (30, 2000)])
def test_laguerre_functions(method, n, m):
    beta, out = np.array([1e-3, 0.1, 0.9, 3.1, 7.7, 19.3, 33.0, 52.0]), np.empty((4, LANES))
    method(n, m, beta, out)
    pairs = (n - 1, m - 1), (n, m), (n - 1, m), (n, m - 1)
    expected = [[displacement(*pair, each) for each in beta] for pair in pairs]
    np.testing.assert_allclose(out, expected, rtol=1e-9, atol=1e-140)


@pytest.mark.parametrize("method", [along_diagonal, down_column])
def test_a_laguerre_function_whose_factors_overflow(method):
    out = np.empty((4, LANES))
    method(600, 600, np.full(LANES, np.sqrt(2000)), out)
    assert abs(out[1, 0]) == close(0.02321062609, 1e-9)


@pytest.mark.parametrize(("m", "beta"), [(0, 0.01), (0, 2.0), (5, 0.3), (12, 4.0), (200, 25.0)])
def test_a_column_has_fallen_at_its_reach(m, beta):
    assert abs(displacement(reach(m, beta, 1e-8), m, beta)) < 1e-8


def test_bessel_functions_of_every_order():
    z = np.array([0.0, 1e-8, -0.3, 2.404825557695773, -9.0, 40.0, 123.4, 300.0])
    table = bessel_table(z, 1e-17).reshape(-1, LANES)
    orders = np.arange(len(table))[:, None] - len(table) // 2
    np.testing.assert_allclose(table, special.jv(orders, z), atol=1e-13, rtol=0)
