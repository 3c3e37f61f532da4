"""The mean rate of one-photon pair creation, against averages of the exact sum."""

import numpy as np
import pytest
from scipy.special import gamma

from physics import Photon, pair_creation, units
from tests.physics.brute_force.escape import pieces
from tests.physics.helpers import close


def energy(b, count):
    return 2 * np.sqrt(1 + 2 * b * count)


def count_of(b, omega):
    return (omega**2 / 4 - 1) / (2 * b)


def between_thresholds(b, low, high):
    """Nodes in ω and weights in n*, from n* = low to high."""
    low, high = energy(b, low), energy(b, high)
    opening = [found.omega for found in pair_creation.thresholds(b, np.pi / 2, high) if found.omega > low]
    omega, weights = pieces(np.unique(np.round([low, *opening, high], 13)), 24)
    return omega, weights * omega / (4 * b)


def mean_rate(b, omega, mode):
    return pair_creation.one_photon_mean_rate(b, Photon(omega, np.pi / 2, mode))


@pytest.mark.parametrize(("b", "count"), [(0.02, 30), (0.06, 6), (0.5, 22), (300, 22)])
def test_the_smooth_rate_is_the_mean_of_the_sawtooth(b, count):
    omega, weights = between_thresholds(b, count - 5, count + 5)
    even, even_weights = pieces(energy(b, np.linspace(count - 5, count + 5, 11)), 16)
    weights *= np.exp(-((count_of(b, omega) - count) ** 2))
    even_weights *= np.exp(-((count_of(b, even) - count) ** 2)) * even / (4 * b)
    for mode in "OX":
        exact = np.sum(weights * pair_creation.one_photon_rate(b, Photon(omega, np.pi / 2, mode)))
        assert np.sum(even_weights * mean_rate(b, even, mode)) == close(exact, 1e-6)


@pytest.mark.parametrize("mode", "OX")
@pytest.mark.parametrize("b", [0.061, 0.5, 10, 300])
@pytest.mark.parametrize(
    ("count", "rtol"), [(0.55, 2e-4), (4, 1e-5), (11.7, 1e-5), (14.2, 1e-2), (16.4, 1e-2)]
)
def test_in_a_strong_field_it_is_the_mean_over_the_stated_window(b, mode, count, rtol):
    half = min(0.75, count - (count_of(b, 1 + np.sqrt(1 + 2 * b)) if mode == "X" else 0))
    omega, weights = between_thresholds(b, count - half, count + half)
    weights *= np.cos(np.pi / 2 * (count_of(b, omega) - count) / half) ** 2 / half
    expected = np.sum(weights * omega * pair_creation.one_photon_rate(b, Photon(omega, np.pi / 2, mode)))
    assert mean_rate(b, energy(b, count), mode) * energy(b, count) == close(expected, rtol)


def test_a_value_among_the_first_thresholds():
    assert mean_rate(0.5, 4.472, "X") == close(1.20e-4, 1e-2)


@pytest.mark.parametrize("b", [0.005, 0.06, 0.061, 1, 10, 300])
def test_it_is_zero_where_the_mode_is_closed_and_nowhere_else(b):
    for mode, threshold in (("O", 2), ("X", 1 + np.sqrt(1 + 2 * b))):
        assert not mean_rate(b, threshold * np.array([0.1, 0.72, 1 - 1e-9, 1]), mode).any()
        assert (mean_rate(b, threshold * (1 + np.geomspace(1e-12, 1e12, 100)), mode) > 0).all()
    between = 1.5 + np.sqrt(0.25 + b / 2)
    assert mean_rate(b, between, None) == mean_rate(b, between, "O") / 2


@pytest.mark.parametrize(("b", "omega"), [(1e-4, 1e13), (1, 1e12), (300, 1e14)])
def test_it_falls_as_the_cube_root_at_the_highest_energies(b, omega):
    limit = 5 * gamma(5 / 6) * (2 / 3) ** (1 / 3) / (14 * gamma(7 / 6)) * units.ALPHA * b
    assert mean_rate(b, omega, None) == close(limit * (omega * b) ** (-1 / 3), 1e-5)
