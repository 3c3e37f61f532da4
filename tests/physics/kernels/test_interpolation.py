"""Interpolation between exact points, on functions in closed form."""

import numpy as np
import pytest

from physics.kernels.compiler.jit import uncached_kernel
from physics.kernels.compiler.lanes import splat
from physics.kernels.compiler.rows import load, store
from physics.kernels.maths import interpolation
from physics.kernels.maths.quadrature import Goal

RTOL = 1e-5
POLES = np.array([[1, 1e-6], [2, 1e-3], [3, 0.05]])
NEAR = np.geomspace(1e-7, 0.1, 12)
X = np.unique(np.r_[np.linspace(0.5, 3.5, 150), np.add.outer(POLES[:, 0], np.r_[NEAR, -NEAR]).ravel()])


@uncached_kernel
def _follow(x, poles, exact, out):
    s, goal, nodes = interpolation.make_interpolation(len(x)), Goal(RTOL, splat(0.0), splat(0.0), False), 0
    interpolation.begin(s, x, 0.0, 5.0)
    for pole in poles:
        interpolation.add_pole(s, pole[0], pole[1])
    while interpolation.advance(s, goal):
        interpolation.supply(s, load(exact, interpolation.node(s)), splat(0.0), goal)
        nodes += 1
    for i in range(len(x)):
        store(out, i, interpolation.result(s, i)[0])
    return nodes


def _lines(x, faintest=0.1):
    """Eight channels, with lines of falling strength."""
    peaks = (1 / ((x[:, None] - POLES[:, 0]) ** 2 + POLES[:, 1] ** 2)).sum(axis=1)
    return np.exp(-x)[:, None] * (1 + np.outer(peaks, np.geomspace(1, faintest, 8)))


def _nodes_needed(x, exact):
    out = np.empty_like(exact)
    nodes = _follow(x.copy(), POLES, exact, out)
    np.testing.assert_allclose(out, exact, rtol=RTOL)
    return nodes


@pytest.mark.parametrize("x", [X, X[::-1]], ids=["rising", "falling"])
def test_lines_of_any_width_take_few_nodes(x):
    assert _nodes_needed(x, _lines(x)) < len(x) / 6


@pytest.mark.parametrize("seed", range(10))
def test_noise_on_a_peak_does_not_spread_to_its_wings(seed):
    noise = np.random.default_rng(seed).uniform(-0.01, 0.01, (len(X), 8)) * RTOL
    assert _nodes_needed(X, _lines(X) * (1 + noise)) < len(X) / 3


@pytest.mark.parametrize("spoiler", [1 + np.abs(X - 2.5), 1 + 1e-3 * (X > 1.5), np.where(X > 3, np.inf, 1)])
def test_a_function_that_is_not_smooth_is_still_right(spoiler):
    assert _nodes_needed(X, _lines(X) * spoiler[:, None]) > len(X) / 6


def test_channels_that_want_different_nodes_are_all_right():
    assert _nodes_needed(X, _lines(X, faintest=1e-30)) > 2 * len(POLES)


@pytest.mark.parametrize("count", range(1, 5))
def test_a_few_points_are_all_nodes(count):
    assert _nodes_needed(X[:count], _lines(X[:count])) == count
