"""`physics.estimates` against the exact results that it stands in for."""

import numpy as np
import pytest

from physics import (
    MODES,
    Electron,
    Photon,
    Thermal,
    compton,
    estimates,
    pair_creation,
    plasma,
    splitting,
    units,
)
from tests.physics.helpers import close

pytestmark = pytest.mark.usefixtures("notes")

PER_SIGMA = units.SIGMA_T_CM2 * units.LENGTH_CM
SCATTERING, SPLITTING, PAIRS, OPEN = 0, 1, 2, -1


def line(b, n, theta):
    return 2 * n * b / (1 + np.sqrt(1 + 2 * n * b * np.sin(theta) ** 2))


def bounds(b, kT, photon):
    """So few electrons cannot compete with splitting, or so many cannot fail to: both leave the bounds."""
    few, many = (estimates.contest(b, kT, n, photon, selection="cp", only_winner=True) for n in (1e-30, 1e40))
    is_bare = np.isnan(few.scattering.value)
    ends = zip(few.scattering[1:3], many.scattering[1:3], strict=True)
    return [np.where(is_bare, one / 1e-30, other / 1e40) / PER_SIGMA for one, other in ends]


def test_a_magnetars_line_above_the_threshold_and_a_pulsars_fifth():
    magnetar = estimates.scattering_cross_section(4.939, 0.02, Photon(2.6, np.pi / 3, "X"))
    assert magnetar.is_exact and magnetar.value == close(247, 0.01)
    pulsar = estimates.scattering_cross_section(37 / 511, 0.02, Photon(0.33, np.pi / 3, "X"))
    assert not pulsar.is_exact and pulsar.value == close(14.2, 0.03)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("b", "kT", "degrees", "error"),
    [
        (1e-4, 0.02, 60, 0.05),
        (1e-3, 0.2, 80, 0.05),
        (0.0724, 0.02, 60, 0.1),
        (0.0724, 1e-6, 60, 0.25),
        (0.0724, 0.05, 90, 0.25),
        (0.25, 1e-3, 30, 0.25),
        (3, 0.02, 1, 0.4),
        (300, 0.02, 0, 0.5),
    ],
)
def test_the_estimate_past_four_lines(b, kT, degrees, error, mode):
    theta = np.radians(degrees)
    photon = Photon(line(b, np.array([4.6, 5, 5.01, 5.5, 6, 7.3]), theta), theta, mode)
    found = estimates.scattering_cross_section(b, kT, photon)
    exact = plasma.scattering_cross_section(b, Thermal(kT), photon, rtol=1e-2)
    assert not found.is_exact.any()
    assert exact == close(found.value, error)
    assert np.all((found.low < exact) & (exact < found.high))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("b", [1e-4, 0.05, 1, 2.9, 40, 1000])
def test_the_bounds_hold_on_lines_between_them_and_at_thresholds(b, mode):
    """So cool a plasma moves no line of a strong field, and only lowers those of a weak one."""
    for theta in (0.1, 1.0, np.pi / 2):
        k_perp = np.outer([2, 1 + np.sqrt(1 + 2 * b)], [0.9, 1 - 1e-6, 1 + 1e-6, 1.05]).ravel()
        omega = np.r_[
            line(b, np.array([1e-4, 0.11, 0.45, 0.9, 1, 1.5, 2, 3, 7]), theta), k_perp / np.sin(theta)
        ]
        photon = Photon(omega[omega < line(b, 16, theta)], theta, mode)
        exact, (low, high) = compton.cross_section(b, Electron(), photon, rtol=1e-3), bounds(b, 1e-6, photon)
        assert np.all((low < exact) & (exact < high))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("b", [1e-4, 0.1, 100])
def test_the_bounds_hold_where_only_the_fastest_leptons_reach_the_line(b, mode):
    photon = Photon(line(b, 1, 0.3) * np.geomspace(1e-3, 0.5, 12), 0.3, mode)
    exact, (low, high) = (
        plasma.scattering_cross_section(b, Thermal(0.2), photon, rtol=1e-2),
        bounds(b, 0.2, photon),
    )
    assert np.all((low < exact) & (exact < high))


def test_there_is_no_estimate_where_pairs_are_nearly_real():
    found = estimates.scattering_cross_section(0.8, 0.02, Photon([1.999, 3], np.pi / 2, "O"))
    assert np.isnan(found.value).all() and np.isfinite(found.high).all()


@pytest.mark.parametrize(("selection", "mode"), [("dispersion", "X"), ("cp", "X"), ("cp", "O")])
def test_splitting_goes_on_through_the_threshold_of_a_weak_field(selection, mode):
    b, k_perp = np.array([[0.0199], [0.05], [0.0999]]), np.array([1.998, 2.0001])
    found = estimates.contest(
        b, 0.02, 1, Photon(k_perp, np.pi / 2, mode), selection=selection, only_winner=True
    )
    exact = splitting.rate(b[:, 0], Photon(k_perp[0], np.pi / 2, mode), selection=selection, rtol=1e-3)
    assert found.splitting.value[:, 0] == close(exact, 0.01)
    onward = exact * (k_perp[1] / k_perp[0]) ** 5
    assert np.all((found.splitting.low[:, 1] < onward) & (onward < found.splitting.high[:, 1]))
    assert found.splitting.is_exact[:, 1].tolist() == [True, False, False]


def test_splitting_in_a_weak_field_is_adlers_far_above_the_threshold():
    found = estimates.contest(1e-3, 0.02, 1e10, Photon(60, np.pi / 2, "X"))
    assert found.splitting.value == close(
        units.ALPHA**3 / (60 * np.pi**2) * (26 / 315) ** 2 * 60**5 * 1e-18, 1e-3
    )
    assert found.winner == SPLITTING


@pytest.mark.parametrize("b", [0.101, 0.3, 1.6, 30, 1000])
@pytest.mark.parametrize("mode", MODES)
def test_pairs_open_far_ahead_of_splitting(b, mode):
    photon = Photon(
        (2 if mode == "O" else 1 + np.sqrt(1 + 2 * b)) * np.linspace(1.001, 1.5, 9), np.pi / 2, mode
    )
    found = estimates.contest(b, 0.02, 1, photon, selection="cp", only_winner=True)
    last = splitting.rate(b, Photon(1.99, np.pi / 2, mode), selection="cp", rtol=1e-2)
    assert np.all(10 * last < found.splitting.high) and np.all(found.winner == PAIRS)


@pytest.mark.parametrize("density", [1, 1e17, 1e24, 1e32])
def test_no_winner_is_named_where_splitting_is_not_known(density):
    photon = Photon(np.array([2.001, 2.19, 4.29]), np.pi / 2, "X")  # X makes pairs from 4.298
    found = estimates.contest(4.939, 0.02, density, photon)
    assert np.all(found.winner == OPEN) and np.isnan(found.splitting.value).all()
    assert not pair_creation.one_photon_rate(4.939, photon).any()


@pytest.mark.parametrize("density", [1e10, 1e17, 1e24, 1e30])
@pytest.mark.parametrize("mode", MODES)
def test_the_bounds_name_the_winner_that_the_rates_do(density, mode):
    given = np.array([[1e-3], [0.3], [20]]), 0.005, density, Photon(np.geomspace(1e-3, 1e3, 25), 1.0, mode)
    quick, full = (estimates.contest(*given, selection="cp", only_winner=each) for each in (True, False))
    assert np.array_equal(quick.winner, full.winner)
    rates = np.array([rate.value for rate in full[:3]])
    is_known = np.isfinite(rates).all(axis=0)
    assert np.array_equal(full.winner[is_known], rates[:, is_known].argmax(axis=0))


def test_only_scattering_is_left_along_the_field():
    found = estimates.contest([[1e-4], [1e3]], 0.02, 1, Photon([1e-6, 1e6], [[[0]], [[np.pi]]], "X"))
    assert found.winner.shape == (2, 2, 2) and np.all(found.winner == SCATTERING)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("b", {"b": 1e-5}),
        ("kT", {"kT": 0.3}),
        ("density_cm3", {"density_cm3": -1}),
        ("mode", {"photon": Photon(1, 1)}),
        ("selection", {"selection": "all"}),
        ("only_winner", {"only_winner": None}),
    ],
)
def test_bad_input_is_named(name, change):
    with pytest.raises(ValueError, match=f"^{name} = "):
        estimates.contest(**{"b": 1, "kT": 0.02, "density_cm3": 1, "photon": Photon(1, 1, "X")} | change)
