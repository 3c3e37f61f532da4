"""Identities that need no outside number."""

from itertools import product

import numpy as np
import pytest

from physics import (
    MODES,
    SPINS,
    Electron,
    Photon,
    Positron,
    absorption,
    annihilation,
    compton,
    pair_creation,
    self_energy,
    synchrotron,
)
from physics.units import ALPHA
from tests.physics.brute_force.common import SIGMA_T, pair_momenta
from tests.physics.brute_force.compton import final_energy
from tests.physics.helpers import close, velocity

pytestmark = pytest.mark.usefixtures("notes")

# Widths break gauge invariance at order α², and with it these identities.
TREE = {"regulator": "none", "rtol": 1e-9}
B = 0.8
every_spin_pair = pytest.mark.parametrize(("spin", "other_spin"), list(product(SPINS, SPINS)))
every_mode_pair = pytest.mark.parametrize(("mode", "other_mode"), list(product(MODES, MODES)))


@every_spin_pair
@pytest.mark.parametrize("mode", MODES)
def test_detailed_balance_of_emission_and_absorption(spin, other_spin, mode):
    lower, theta = Electron(1, spin, 0.3), 1.1
    omega = absorption.line_energy(B, lower, theta, 3)
    upper = Electron(3, other_spin, lower.pz + omega * np.cos(theta))
    emission = synchrotron.differential_rate(B, upper, theta, n_final=1, spin_final=spin, mode=mode)
    expected = 4 * np.pi**2 * emission / (omega**2 * (1 - velocity(B, upper) * np.cos(theta))) / SIGMA_T
    assert absorption.line_strength(B, lower, theta, 3, spin_final=other_spin, mode=mode) == close(
        expected, 1e-9
    )
    assert synchrotron.photon_energy(B, upper, theta, 1) == close(omega, 1e-12)


def pairs_born(photons, spin, other_spin):
    """Both pairs on levels 1 and 2 that the photons can make."""
    total_pz = sum(photon.omega * np.cos(photon.theta) for photon in photons)
    momenta = pair_momenta(B, 1, 2, sum(photon.omega for photon in photons), total_pz)
    states = {"n_electron": 1, "spin_electron": spin, "n_positron": 2, "spin_positron": other_spin}
    return Electron(1, spin, momenta), Positron(2, other_spin, total_pz - momenta), states


@every_spin_pair
@pytest.mark.parametrize("mode", MODES)
def test_detailed_balance_of_the_one_photon_processes(spin, other_spin, mode):
    photon = Photon(5.3, 1.0, mode)
    *pair, states = pairs_born([photon], spin, other_spin)
    reverse = annihilation.one_photon_cross_section(B, *pair, mode=mode).sum()
    expected = B**2 / (4 * np.pi**2 * photon.omega) * reverse * SIGMA_T
    assert pair_creation.one_photon_rate(B, photon, **states) == close(expected, 1e-9)


@every_spin_pair
@every_mode_pair
def test_detailed_balance_of_the_two_photon_processes(spin, other_spin, mode, other_mode):
    one, other = Photon(1.9, 1.0, mode), Photon(2.4, 2.4, other_mode, 1.1)
    *pair, states = pairs_born([one, other], spin, other_spin)
    reverse = annihilation.two_photon_differential_cross_section(
        B, *pair, one.omega, one.theta, other.phi, mode_1=mode, mode_2=other_mode, **TREE
    ).sum()
    cosine = np.cos(one.theta) * np.cos(other.theta) + np.sin(one.theta) * np.sin(other.theta) * np.cos(
        other.phi
    )
    expected = 4 * np.pi * B**2 * reverse / (one.omega**2 * other.omega * (1 - cosine))
    assert pair_creation.two_photon_cross_section(B, one, other, **states, **TREE) == close(expected, 1e-8)


@every_spin_pair
@every_mode_pair
def test_detailed_balance_of_compton_scattering(spin, other_spin, mode, other_mode):
    def one_way(lepton, photon, final, out):
        options = {"n_final": final.n, "spin_final": final.spin, "mode_final": out.mode}
        sigma = compton.differential_cross_section(B, lepton, photon, out.theta, out.phi, **options, **TREE)
        return sigma * photon.omega / out.omega

    lepton, photon = Electron(1, spin, 0.3), Photon(1.6, 1.0, mode, 0.2)
    out = Photon(final_energy(B, lepton, photon, 2, 2.2), 2.2, other_mode, 1.5)
    final = Electron(2, other_spin, 0.3 + photon.omega * np.cos(photon.theta) - out.omega * np.cos(out.theta))
    assert one_way(lepton, photon, final, out) == close(one_way(final, out, lepton, photon), 1e-8)


@pytest.mark.parametrize("b", [1e-4, 0.03, 1, 300])
def test_self_energy_equals_synchrotron_on_shell(b):
    assert self_energy.widths(b, 60) == close(synchrotron.widths(b, 60), 1e-6)
    lepton = Positron(700, 1, 2.0)
    assert self_energy.rate(b, lepton) == close(synchrotron.rate(b, lepton), 1e-6)


@pytest.mark.parametrize(("b", "pz"), [(1, 0.5), (10, 2.0)])
def test_soft_photon_slope(b, pz):
    pair = Electron(pz=pz), Positron(pz=-pz)
    low, high = annihilation.two_photon_cross_section(b, *pair, omega_min=np.array([1e-8, 1e-6]), rtol=1e-8)
    v = pz / np.hypot(1, pz)
    radiator = 2 * ALPHA / np.pi * ((1 + v**2) / v * np.arctanh(v) - 1)
    expected = annihilation.one_photon_cross_section(b, *pair) * radiator
    assert (low - high) / np.log(100) == close(expected, 1e-5)


@every_spin_pair
def test_a_positron_is_an_electron_with_spin_and_azimuth_reversed(spin, other_spin):
    def results(lepton, sign):
        final, photon = {"n_final": 1, "spin_final": sign * other_spin}, Photon(1.6, 1.0, "X")
        return [
            compton.differential_cross_section(B, lepton, photon, 2.2, sign * 0.9, mode_final="O", **final),
            compton.cross_section(B, lepton, photon, **final),
            synchrotron.differential_rate(B, lepton, 2.2, **final),
            self_energy.rate(B, lepton),
            absorption.cross_section(B, lepton, photon, spin_final=sign * other_spin),
        ]

    assert results(Positron(2, -spin, 0.3), -1) == close(results(Electron(2, spin, 0.3), 1), 1e-9)


def test_identical_photons_can_be_exchanged():
    one, other = Photon(1.9, 1.0, "O", 0.3), Photon(2.9, 2.0, "X", 1.1)
    exchanged = pair_creation.two_photon_cross_section(B, other, one)
    assert pair_creation.two_photon_cross_section(B, one, other) == close(exchanged, 1e-7)
