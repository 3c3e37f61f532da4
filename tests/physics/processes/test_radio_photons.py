"""Compton scattering down to ω = 10⁻¹⁴, where each term of the amplitude is 1/ω times their sum."""

import numpy as np
import pytest

from physics import MODES, REGULATORS, Electron, Photon, Positron, compton, published, synchrotron
from physics.units import ALPHA, THOMSON
from tests.physics.brute_force import compton as slow_compton
from tests.physics.helpers import boosted, close

RADIO = np.array([1e-14, 3.3e-13, 1e-11, 1e-9])


@pytest.mark.parametrize("b", [1e-4, 0.1, 1, 300])
@pytest.mark.parametrize("theta", [0, 1e-3, 1.0, np.pi / 2, np.pi])
@pytest.mark.parametrize("mode", MODES)
def test_the_magnetic_thomson_limit(b, theta, mode):
    expected, photon = published.magnetic_thomson(b, RADIO, theta, mode), Photon(RADIO, theta, mode)
    assert compton.cross_section(b, Electron(), photon, regulator="none", rtol=1e-9) == close(expected, 1e-8)
    assert compton.cross_section(b, Positron(), photon) == close(expected, 1e-6)


@pytest.mark.parametrize("rapidity", [-14.0, 3.0, 14.0])
def test_the_limit_holds_for_a_fast_lepton(rapidity):
    particles = (boosted(1, each, rapidity) for each in (Electron(), Photon(RADIO, 1.0, "X")))
    assert compton.cross_section(1, *particles) == close(RADIO**2, 1e-6)


def test_each_channel_has_the_dipole_pattern():
    theta, out, phi = 1.0, 2.0, 0.7
    drift = (
        RADIO**2
        * np.array(
            [
                [0, (np.cos(theta) * np.cos(phi)) ** 2],
                [(np.cos(out) * np.cos(phi)) ** 2, np.sin(phi) ** 2],
            ]
        )[..., None]
    )
    drift[0, 0] = (np.sin(theta) * np.sin(out)) ** 2
    found = compton.differential_channels(1, Electron(), Photon(RADIO, theta), out, phi, regulator="none")
    assert np.moveaxis(found.values[:, 0, 0], 0, -1) == close(3 / (8 * np.pi) * drift, 1e-7)


@pytest.mark.parametrize("b", [1e-12, 1e-8])
def test_a_radio_photon_near_the_line_of_a_weak_field(b):
    omega = b * np.array([0.01, 0.7, 1.4, 5.5])
    for mode in MODES:
        expected = published.magnetic_thomson(b, omega, 1.0, mode)
        assert compton.cross_section(b, Electron(), Photon(omega, 1.0, mode)) == close(expected, 1e-6)


@pytest.mark.parametrize("regulator", REGULATORS)
@pytest.mark.parametrize(("b", "n_final"), [(2.9, 0), (3.1e-4, 0), (3.1e-4, 2)])
def test_soft_photons_against_dirac_matrices(b, n_final, regulator):
    for mode in MODES:
        for mode_final in MODES:
            arguments = b, Positron(), Photon(9e-4, 1.0, mode), 2.0, 0.7
            options = {"n_final": n_final, "mode_final": mode_final, "regulator": regulator}
            expected = slow_compton.differential_cross_section(*arguments, **options)
            assert compton.differential_cross_section(*arguments, **options) == close(expected, 1e-7)


def test_an_excited_lepton_meets_the_tolerance_or_says_that_it_does_not(notes):
    # Far below the level's width, a soft photon only adds its flux factor 1/ω to the decay.
    sigma = compton.cross_section(1, Electron(1, -1), Photon(RADIO[:3], 1.0, "O"))
    assert sigma * RADIO[:3] == close(sigma[0] * RADIO[0], 1e-6)
    assert not [note for note in notes if "rtol" in note]
    compton.cross_section(1, Electron(1, -1), Photon(1e-14, 1.0, "O"), regulator="none")
    assert [note for note in notes if "rtol" in note]


@pytest.mark.parametrize(("b", "n"), [(1, 1), (1e-3, 1), (0.005, 4)])
def test_an_excited_lepton_without_a_width_obeys_the_soft_photon_theorem(b, n, notes):
    """It decays, and the recoil v' takes up the photon: σ = (2πα/ω³) ∫dΓ [v' sinθ/(1 − v' cosθ)]²."""
    cosine, weights = np.polynomial.legendre.leggauss(40)
    energy, expected, omega = np.sqrt(1 + 2 * n * b), 0, np.array([1e-13, 1e-15, 1e-16, 1e-22, 1e-30])
    for lower in range(n):
        gap = 2 * (n - lower) * b
        emitted = gap / (energy + np.sqrt(energy**2 - gap * (1 - cosine**2)))
        v = -emitted * cosine / (energy - emitted)
        decay = synchrotron.differential_rate(b, Electron(n), np.arccos(cosine), n_final=lower)
        expected += weights @ (decay * (v * np.sin(1) / (1 - v * np.cos(1))) ** 2)
    found = compton.cross_section(b, Electron(n), Photon(omega, 1.0, "O"), regulator="none")
    assert found == close(2 * np.pi * ALPHA / THOMSON * expected / omega**3, 1e-6)
    assert [note for note in notes if "at 5 of 5 points" in note]  # the elastic channel has lost its digits
    towards = compton.differential_cross_section(b, Electron(n), Photon(omega, 1.0, "O"), 2, regulator="none")
    assert towards * omega**3 == close(towards[0] * omega[0] ** 3, 1e-6)
