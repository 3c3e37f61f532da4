"""The limits and line shapes of `physics.estimates`, against the exact results and plain sums."""

import numpy as np
import pytest

from physics import (
    Electron,
    Photon,
    Positron,
    absorption,
    annihilation,
    collisions,
    double_compton,
    estimates,
    synchrotron,
)

pytestmark = pytest.mark.usefixtures("notes")


@pytest.mark.parametrize("lepton", [Electron(), Positron(pz=2.0)], ids=str)
def test_the_area_of_a_line_is_its_absorption_strength(lepton):
    area = estimates.line_area(0.5, lepton, 1.0, 2, mode="X")
    assert area == (pytest.approx(absorption.line_strength(0.5, lepton, 1.0, 2, mode="X"), rel=5e-3), "")


def test_an_area_that_cannot_be_measured_says_why():
    on_threshold = estimates.line_area(4, Electron(), np.pi / 2, 1)
    assert np.isnan(on_threshold.value) and on_threshold.obstacle == "a pair threshold"
    assert estimates.line_area(1, Electron(), 1.0, 1, regulator="none").value == np.inf
    with pytest.raises(ValueError, match="n_final = 1"):
        estimates.line_area(1, Electron(1), 1.0, 1)


def test_an_emission_line_has_the_width_of_both_levels():
    b, theta, lepton = 0.5, 0.7, Electron(2, -1, pz=0.4)
    omega, width, height = estimates.emission_line(b, lepton, theta, 1)
    energy, pz = np.sqrt(3.16) - omega, 0.4 - omega * np.cos(theta)
    assert energy**2 - pz**2 == pytest.approx(2)
    rates = synchrotron.rate(b, lepton) + synchrotron.rate(b, Electron(1)) * np.sqrt(2) / energy
    assert width == pytest.approx(rates / (1 - pz / energy * np.cos(theta)))
    area = synchrotron.differential_rate(b, lepton, theta, n_final=1)
    assert np.pi / 2 * height * width == pytest.approx(area)


@pytest.mark.parametrize(("b", "pz"), [(0.1, 0), (2, 1.5), (200, 0)])
def test_the_continuum_is_the_sum_over_the_other_photon(b, pz):
    lepton, (cosine, weights) = Electron(1, -1, pz), np.polynomial.legendre.leggauss(300)
    omega = 0.6 * synchrotron.photon_energy(b, lepton, 1.0, 0)
    rates = synchrotron.two_photon_differential_rate(
        b, lepton, omega, 1.0, np.arccos(cosine), None, mode_1="X"
    )
    found = estimates.two_photon_continuum(b, lepton, [omega, 2 * omega], 1.0, mode="X")
    assert found == pytest.approx([2 * rates @ weights, 0], rel=1e-3, abs=0)


def test_the_soft_photon_law_is_the_limit_of_double_compton():
    photon, theta_1 = Photon(0.6, 0.9), np.array([0.3, 1.4, 2.8])
    exact = double_compton.differential_cross_section(3, Electron(), photon, 1e-7, theta_1, 1.0, 2.1, 2.6)
    law = estimates.soft_photon_cross_section(3, photon, 1e-7, theta_1, 2.1, 2.6)
    assert law == pytest.approx(exact, rel=1e-4)
    assert estimates.soft_photon_cross_section(3, photon, 0.7, 1.4, 2.1, 2.6) == 0
    assert estimates.soft_photon_cross_section(3, Photon(0.6, np.pi / 2), 0.01, 1.4, np.pi / 2, 2.6) == 0


def test_bhabha_scattering_in_a_strong_field_is_half_of_annihilation():
    pair = Electron(pz=2), Positron(pz=-2)  # only the lowest levels are open
    found = estimates.bhabha_by_real_photon(30, 2)
    assert found == pytest.approx(annihilation.one_photon_cross_section(30, *pair) / 2)
    assert found == pytest.approx(collisions.bhabha_cross_section(30, *pair), rel=0.05)


@pytest.mark.parametrize("process", ["moller", "bhabha", "coulomb"])
def test_large_angles_forget_a_weak_field(process):
    b = 0.25 / (2 * np.array([16.5, 22.5, 30.5]))  # so many levels are open
    ratios = [estimates.large_angle_ratio(each, 0.5, process) for each in b]
    assert np.polynomial.polynomial.polyfit(b, ratios, 2)[0] == pytest.approx(1, abs=0.03)
