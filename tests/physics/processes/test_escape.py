"""Rays that leave a star, against a general solver and the limits."""

import numpy as np
import pytest
from scipy.special import beta

from physics import Photon, ValidityWarning, escape, pair_creation, units
from tests.physics.brute_force import escape as plain
from tests.physics.helpers import close

PAIRS = {"process": "pair creation"}


@pytest.mark.parametrize("compactness", [0, 0.41, 0.66])
@pytest.mark.parametrize("colatitude", [1e-3, 0.7, np.pi / 2])
def test_the_ray_is_the_geodesic(colatitude, compactness):
    r, *expected = plain.ray(30, colatitude, compactness)(np.array([0.05, 0.7, 4, 300]))
    assert np.array(escape.ray(30, colatitude, r - 1, compactness=compactness)) == close(
        np.array(expected), 1e-7
    )


def test_the_southern_hemisphere_mirrors_the_northern():
    north, south = (escape.ray(3, angle, 2.0, compactness=0.3) for angle in (0.4, np.pi - 0.4))
    assert south == close((np.pi - north.colatitude, north.b, np.pi - north.theta, north.blueshift), 1e-12)
    assert escape.energy(3, np.pi - 0.4, "X", **PAIRS) == close(escape.energy(3, 0.4, "X", **PAIRS), 1e-6)


@pytest.mark.parametrize(
    ("b_pole", "colatitude", "mode", "compactness"),
    [(1e-4, 0.3, "O", 0), (200, 0.02, "X", 0.4), (9, 1.5, None, 0.6)],
)
def test_the_depth_to_splitting_is_the_integral_of_its_rate(b_pole, colatitude, mode, compactness):
    arguments, options = (b_pole, colatitude, 0.4, mode), {"compactness": compactness, "selection": "cp"}
    assert escape.optical_depth(*arguments, **options) == close(
        plain.splitting_depth(*arguments, compactness), 1e-6
    )
    height = plain.ray(b_pole, colatitude, compactness)(0.8)[0] - 1
    part = plain.splitting_depth(*arguments, compactness, end=0.8)
    assert escape.optical_depth(*arguments, height=height, **options) == close(part, 1e-6)


def test_splitting_near_the_pole_of_a_weak_dipole():
    b_pole, colatitude, omega = 1e-4, 1e-4, 3.0
    expected = units.ALPHA**3 / (60 * np.pi**2) * (26 / 315) ** 2 * (0.75 * b_pole * colatitude) ** 6
    expected *= omega**5 * plain.RADIUS * beta(7, 17)
    assert escape.optical_depth(b_pole, colatitude, omega, "X") == close(expected, 1e-6)


@pytest.mark.parametrize(
    ("b_pole", "colatitude", "mode", "compactness"),
    [
        (300, 0.05, "X", 0),  # within the first few thresholds
        (0.25, 0.3, "O", 0.41),  # across the handover to the mean rate
        (0.22, 0.3, None, 0),
        (0.0723, 1.5, "X", 0.51),  # the thresholds close again
    ],
)
def test_at_the_escape_energy_thepieces_between_thresholds_add_up_to_one(
    b_pole, colatitude, mode, compactness
):
    star = {"compactness": compactness, **PAIRS}
    omega = escape.energy(b_pole, colatitude, mode, **star) * np.array([1 - 1e-6, 1, 1 + 1e-6])
    below, at, above = escape.optical_depth(b_pole, colatitude, omega, mode, **star)
    assert below < 1 < above
    assert at == close(plain.pair_depth(b_pole, colatitude, omega[1], mode, compactness), 1e-6)


def test_the_step_from_the_teeth_to_their_mean_is_resolved_at_every_tolerance():
    # Nearly all of this depth comes from where the teeth are dense, so the mean rate gives it.
    photon, compactness = (0.05065, 0.02271, 773.6, "X"), 0.631
    length, weights = plain.pieces(np.linspace(0, 3, 61), 16)
    *_, b, theta, blueshift = plain.ray(*photon[:2], compactness)(length)
    rates = pair_creation.one_photon_mean_rate(b, Photon(photon[2] * blueshift, theta, "X"))
    expected = plain.RADIUS * np.sum(weights * rates)
    for rtol in (1e-4, 3e-5, 1e-5, 3e-6):
        assert escape.optical_depth(*photon, compactness=compactness, rtol=rtol, **PAIRS) == close(
            expected, rtol
        )


def test_a_ray_that_grazes_the_threshold_in_a_strong_field_is_stopped_at_once():
    there = escape.ray(50, 1.5, np.linspace(1e-3, 1, 20_001), compactness=0.5)
    slant = np.sin(there.theta) * there.blueshift
    assert 0 < slant.argmax() < slant.size - 1
    assert escape.energy(50, 1.5, "O", compactness=0.5, **PAIRS) == close(2 / slant.max(), 1e-6)


@pytest.mark.parametrize("process", ["splitting", "pair creation"])
def test_nothing_stops_a_photon_on_the_axis(process):
    assert escape.energy(100, [0, np.pi], "X", process=process).tolist() == [np.inf] * 2
    assert escape.optical_depth(100, [0, 1], 5, "X", height=[9, 0], process=process).tolist() == [0, 0]


def test_there_is_no_escape_energy_where_the_depth_stays_below_one():
    assert escape.energy(100, 0.5, "O") == np.inf
    assert escape.energy(1e-4, 1e-12, "O", **PAIRS) == np.inf


def test_the_low_frequency_rate_warns_above_the_pair_threshold():
    with pytest.warns(ValidityWarning, match="above the pair threshold"):
        escape.energy(0.05, 0.3, "X")
