"""How far, and why, widths spoil the detailed balance of redistribution."""

import itertools

import numpy as np
import pytest
from scipy.optimize import brentq

from physics import MODES, Electron, Photon, Thermal, absorption, plasma
from tests.physics.brute_force import common
from tests.physics.brute_force import compton as slow_compton
from tests.physics.helpers import close

pytestmark = pytest.mark.usefixtures("notes")


def weighted(b, kT, start, end, levels="lowest", **options):
    thermal = Thermal(kT, levels=levels)
    rate = plasma.redistribution(b, thermal, start, end.omega, end.theta, mode_final=end.mode, **options)
    return start.omega**2 * np.exp(-start.omega / kT) * rate


def test_the_cause_is_the_frame_in_which_the_gauge_is_fixed():
    b, photon, final = 1.0, Photon(0.739244, 1.77494, "O"), Photon(0.67318, 1.316224, "X")
    theta = final.theta
    pz = brentq(
        lambda pz: slow_compton.final_energy(b, Electron(pz=pz), photon, 0, theta) - final.omega,
        -2,
        2,
        xtol=1e-15,
    )
    lepton = Electron(0, -1, pz)
    after = Electron(0, -1, lepton.pz + photon.omega * np.cos(photon.theta) - final.omega * np.cos(theta))

    def squared(lepton, start, end, rapidity):
        """Summed over the azimuth, with spinors of invariant norm and the gauge of the frame given."""
        start, end = (common.seen_moving(each, rapidity) for each in (start, end))
        lepton = Electron(0, -1, np.sinh(np.arcsinh(lepton.pz) - rapidity))
        phi, energy = np.linspace(0, 2 * np.pi, 12, endpoint=False), np.hypot(1, lepton.pz)
        amplitude = slow_compton.amplitude(b, lepton, start, (0, -1, end.mode), end.theta, phi, "running")
        return np.sum(np.abs(amplitude) ** 2) * energy * (energy + start.omega - end.omega)

    forth = squared(lepton, photon, final, np.arcsinh(lepton.pz))
    assert squared(after, final, photon, np.arcsinh(lepton.pz)) == close(forth, 1e-8)
    mismatch = forth / squared(after, final, photon, np.arcsinh(after.pz))
    assert abs(mismatch - 1) > 0.02
    assert weighted(b, 0.05, photon, final) / weighted(b, 0.05, final, photon) == close(mismatch, 1e-6)


@pytest.mark.parametrize(("b", "bound"), [(0.01, 5e-5), (0.1, 5e-5), (1, 3e-3), (3, 3e-3), (10, 3e-3)])
def test_the_stated_bound_holds_on_the_lowest_level(b, bound):
    random, kT = np.random.default_rng(0), 0.05
    (theta, theta_final), pz = np.arccos(random.uniform(-1, 1, (2, 3000))), random.normal(0, kT**0.5, 3000)
    detuning = random.normal(size=3000) * 0.007 * min(b, 1) * 10 ** random.uniform(-1, 1, 3000)
    omega = absorption.line_energy(b, Electron(pz=pz), theta, 1) * (1 + detuning)
    omega = np.minimum(omega, 1.95 / np.sin(theta))
    energy, momentum = np.hypot(1, pz) + omega, pz + omega * np.cos(theta)
    gain, linear = energy**2 - momentum**2 - 1, energy - momentum * np.cos(theta_final)
    final = gain / (linear + np.sqrt(linear**2 - gain * np.sin(theta_final) ** 2))
    kept = final * np.sin(theta_final) < 2
    pairs = [
        (Photon(omega[kept], theta[kept], one), Photon(final[kept], theta_final[kept], other))
        for one, other in itertools.product(MODES, MODES)
    ]
    forth, back = (np.array([weighted(b, kT, *pair[::way], n_final=0) for pair in pairs]) for way in (1, -1))
    assert 0.001 * bound * min(b, 1) < np.max(np.abs(forth - back) / forth.sum(axis=0)) < bound


def test_an_excitation_has_its_reverse_only_with_the_levels_filled():
    given, hard, soft = (0.03, 0.01), Photon(0.06, 1.3, "X"), Photon(0.03, 1.9, "X")
    exact = {"regulator": "none"}
    assert weighted(*given, hard, soft, **exact) > 1.1 * weighted(*given, soft, hard, **exact)
    for options in ({"n_final": 0}, {"levels": "thermal"}):
        forth, back = (weighted(*given, *pair, **exact, **options) for pair in ((hard, soft), (soft, hard)))
        assert forth == close(back, 1e-6)
