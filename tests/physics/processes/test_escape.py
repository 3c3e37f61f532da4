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
@pytest.mark.parametrize("height", [None, 0.6])
def test_the_soft_depth_to_splitting_is_the_integral_of_its_rate(
    b_pole, colatitude, mode, compactness, height
):
    photon = b_pole, colatitude, 0.4, mode
    options = {"compactness": compactness, "height": height, "selection": "cp", "low_frequency": True}
    assert escape.optical_depth(*photon, **options) == close(plain.splitting_depth(*photon, **options), 1e-6)


@pytest.mark.parametrize(
    ("photon", "options", "rtol"),
    [
        ((9.878, 0.52, 3.5, "X"), {"compactness": 0.41}, 1e-6),
        ((0.3, 1.2, 1.6, "X"), {"compactness": 0.1, "height": 0.4}, 1e-6),
        ((2, 1.5, 1.5, "O"), {"compactness": 0.5, "selection": "cp"}, 1e-3),  # it nears the pole at k⊥ = 2
    ],
)
def test_the_depth_to_splitting_is_the_integral_of_the_exact_rate(photon, options, rtol):
    expected = plain.splitting_depth(*photon, **options, rtol=rtol / 10)
    assert escape.optical_depth(*photon, **options, rtol=rtol) == close(expected, rtol)
    assert expected > 1.01 * escape.optical_depth(*photon, **options, low_frequency=True)


@pytest.mark.parametrize("mode", "OX")
def test_above_the_threshold_the_stated_amplitude_stands_in_and_it_warns(mode):
    photon, options = (2, 0.9, 4.5, mode), {"compactness": 0.41, "selection": "cp", "rtol": 1e-3}
    with pytest.warns(ValidityWarning, match="only an estimate.*above the pair threshold"):
        found = escape.optical_depth(*photon, **options)
    assert found == close(plain.splitting_depth(*photon, **options), 2e-3)


def test_in_a_weak_field_the_threshold_does_not_matter_to_splitting():
    exact, soft = (escape.optical_depth(1e-5, 0.5, 30, "X", low_frequency=each) for each in (False, True))
    assert exact == close(soft, 1e-6)


def test_the_defaults_are_the_exact_rate_and_a_star_with_mass():
    assert escape.optical_depth(50, np.pi / 6, 3.6, "X") == close(163_061, 1e-5)
    assert escape.optical_depth(50, np.pi / 6, 3.6, "X", low_frequency=True) == close(115_459, 1e-5)
    assert escape.energy(4.939, np.pi / 6, "X") == close(1.004, 5e-4)
    assert escape.energy(4.939, np.pi / 6, "X", compactness=0, low_frequency=True) == close(1.486, 5e-4)
    assert escape.ray(1, 0.5, 0).blueshift == close(0.59**-0.5, 1e-12)


@pytest.mark.parametrize(("mode", "rtol"), [("X", 1e-6), ("O", 1e-3), (None, 1e-3)])
def test_the_depth_to_splitting_is_one_at_its_escape_energy(mode, rtol, notes):
    star = np.array([[0.05], [0.7], [8]]), np.array([0.02, 0.6, 1.5])
    options = {"selection": "dispersion" if mode == "X" else "cp", "rtol": rtol}
    omega = escape.energy(*star, mode, **options)
    below, above = (
        escape.optical_depth(*star, omega * (1 + side * rtol), mode, **options) for side in (-1, 1)
    )
    assert (below < 1).all()
    assert (above > 1).all()


def test_splitting_near_the_pole_of_a_weak_dipole():
    b_pole, colatitude, omega = 1e-4, 1e-4, 3.0
    expected = units.ALPHA**3 / (60 * np.pi**2) * (26 / 315) ** 2 * (0.75 * b_pole * colatitude) ** 6
    expected *= omega**5 * plain.RADIUS * beta(7, 17)
    assert escape.optical_depth(b_pole, colatitude, omega, "X", compactness=0) == close(expected, 1e-6)


@pytest.mark.parametrize(
    ("b_pole", "colatitude", "mode", "compactness"),
    [
        (300, 0.05, "X", 0),  # within the first few thresholds
        (0.25, 0.3, "O", 0.41),  # across the handover to the mean rate
        (0.22, 0.3, None, 0),
        (0.0723, 1.5, "X", 0.51),  # the thresholds close again
    ],
)
def test_at_the_escape_energy_the_pieces_between_thresholds_add_up_to_one(
    b_pole, colatitude, mode, compactness
):
    star = {"compactness": compactness, **PAIRS}
    omega = escape.energy(b_pole, colatitude, mode, **star) * np.array([1 - 1e-6, 1, 1 + 1e-6])
    below, at, above = escape.optical_depth(b_pole, colatitude, omega, mode, **star)
    assert below < 1 < above
    assert at == close(plain.pair_depth(b_pole, colatitude, omega[1], mode, compactness), 1e-6)


def test_the_step_from_the_peaks_to_their_mean_is_resolved_at_every_tolerance():
    # Nearly all of this depth comes from where the thresholds are dense, so the mean rate gives it.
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


@pytest.mark.parametrize("low_frequency", [False, True])
def test_an_escape_energy_for_splitting_far_above_the_pair_threshold_warns(low_frequency):
    with pytest.warns(ValidityWarning, match=r"Up to [\d.]+% .* above the pair threshold"):
        escape.energy(0.05, 0.3, "X", low_frequency=low_frequency)


def test_the_thresholds_near_the_end_of_the_ray_are_not_smoothed():
    flat = {"compactness": 0, **PAIRS}
    assert escape.optical_depth(0.17, np.pi / 6, 25, "O", height=0.3, **flat) == close(850.367, 2e-6)
    assert escape.optical_depth(0.1, 0.3, 60.76, "O", height=0.2244, **flat) == close(0.46693, 2e-5)


@pytest.mark.parametrize(
    ("photon", "compactness", "height"),
    [
        ((30, 0.4, 150, "X"), 0.2, 0.45),  # many thresholds in a strong field
        ((3, 1.0, 9, None), 0.41, 0.7),
        ((0.12, 1.5, 3.6, "O"), 0.6, None),  # the thresholds close again, and the ray turns along the field
    ],
)
def test_a_depth_far_above_one_is_the_sum_of_the_pieces_between_thresholds(photon, compactness, height):
    found = escape.optical_depth(*photon, compactness=compactness, height=height, **PAIRS)
    assert found > 1e3
    assert found == close(plain.pair_depth(*photon, compactness, height), 3e-6)


@pytest.mark.parametrize("excess", [1e-7, 2e-5, 1e-2, 0.5])
@pytest.mark.parametrize(("b_pole", "colatitude"), [(4.939, np.pi / 3), (88, 1.5), (0.2, 1.3)])
def test_the_depth_never_falls_with_height(b_pole, colatitude, excess):
    omega = escape.energy(b_pole, colatitude, "O", rtol=1e-8, **PAIRS) * (1 + excess)
    heights = np.linspace(0, 3, 150)
    depths = escape.optical_depth(b_pole, colatitude, omega, "O", height=heights, rtol=1e-4, **PAIRS)
    assert depths[-1] > 0.99
    assert (np.diff(depths) >= -1e-4 * depths[1:]).all()


def test_the_depth_stays_after_the_ray_has_grazed_the_threshold():
    photon = 4.939, np.pi / 3, 1.835446, "O"
    found = escape.optical_depth(*photon, height=[1.514, 1.54, 9], **PAIRS)
    assert found == close(plain.pair_depth(*photon, 0.41, 1.514), 1e-6)


def test_too_many_thresholds_to_sum_at_the_end_of_the_ray_bring_a_warning_only_if_they_matter():
    photon = 0.02131, 1.155, 257.378, "X"
    options = {"compactness": 0.2, "height": 0.01303, **PAIRS}
    rough = escape.optical_depth(*photon, rtol=1e-2, **options)
    with pytest.warns(ValidityWarning, match="rtol = 1e-06 was not met"):
        assert escape.optical_depth(*photon, **options) == close(rough, 1e-2)


@pytest.mark.parametrize("height", [0.004, 0.007, 0.011])
def test_a_depth_that_lies_all_at_the_end_of_the_ray_follows_erbers_rate(height):
    b_pole, colatitude, omega = 1e-4, np.pi / 6, 21310.0
    at = plain.ray(b_pole, colatitude, 0.41)
    length, weights = plain.pieces(np.linspace(0.8, 1, 30) * plain.length_at(at, height), 8)
    *_, b, theta, blueshift = at(length)
    k = omega * blueshift * np.sin(theta)
    e_folds = 8 / (3 * b * k) * (1 + 0.8 / k**2)  # with the first term for a finite k⊥
    rate = 3 * np.sqrt(1.5) / 16 * units.ALPHA * b * np.sin(theta) * np.exp(-e_folds)
    found = escape.optical_depth(
        b_pole, colatitude, omega, None, height=height, compactness=0.41, rtol=1e-2, **PAIRS
    )
    assert found / (plain.RADIUS * np.sum(weights * rate)) == close(1, 1e-2)


@pytest.mark.parametrize("mode", ["O", "X", None])
def test_a_rough_depth_reads_the_mean_rate_from_a_table_and_meets_its_tolerance(mode):
    b_pole, colatitude = np.geomspace(1e-5, 250, 15), np.resize([0.1, 0.6, 1.4], 15)
    omega = escape.energy(b_pole, colatitude, mode, rtol=1e-5, **PAIRS)
    assert escape.energy(b_pole, colatitude, mode, rtol=1e-3, **PAIRS) == close(omega, 2e-4)
    photons = b_pole, colatitude, np.outer([1, 30], omega), mode
    computed = escape.optical_depth(*photons, rtol=1e-4, **PAIRS)
    assert escape.optical_depth(*photons, rtol=4e-3, **PAIRS) == close(computed, 1e-3)
