"""Energy and momentum are checked against their plain definitions, and against the kernels' own."""

import numpy as np
import pytest

from physics import (
    Electron,
    Photon,
    Positron,
    Thermal,
    absorption,
    grids,
    kinematics,
    pair_creation,
    synchrotron,
)
from physics.kinematics import system

ANGLES = np.array([0, 0.4, np.pi / 2, 2.5, np.pi])


def test_a_system_has_the_sum_of_its_energies_and_momenta():
    total = system(0.3, Photon(0.7, ANGLES), Electron(2, pz=-1.5), Positron(pz=0.2))
    energy, pz = 0.7 + np.sqrt(1 + 1.2 + 2.25) + np.sqrt(1.04), 0.7 * np.cos(ANGLES) - 1.3
    assert total.energy == pytest.approx(energy) and total.pz == pytest.approx(pz)
    assert total.mass**2 == pytest.approx(energy**2 - pz**2) == total.s_minus_m2 + 1
    assert np.tanh(total.rapidity) == pytest.approx(pz / energy) == total.velocity
    assert total.flux_factor(1.0) == pytest.approx(1 - pz / energy * np.cos(1.0))


def test_fast_leptons_and_soft_photons_keep_their_digits():
    assert system(1, Electron(pz=1e9)).flux_factor(0) == pytest.approx(0.5e-18, rel=1e-12, abs=0)
    assert system(1, Electron(pz=-1e9)).flux_factor(np.pi) == pytest.approx(0.5e-18, rel=1e-12, abs=0)
    soft = system(1, Photon(1e-20, 1.0), Electron())
    assert soft.photon_energy(ANGLES) == pytest.approx(1e-20, rel=1e-12, abs=0)


@pytest.mark.parametrize("pz", [0, -2.0, 1e4])
def test_a_photon_leaves_the_lepton_on_its_level(pz):
    lepton = Electron(3, pz=pz)
    omega = system(0.4, lepton).photon_energy(ANGLES, 1)
    assert omega == pytest.approx(synchrotron.photon_energy(0.4, lepton, ANGLES, 1), rel=1e-9)
    assert system(0.4, lepton).after_emitting(omega, ANGLES).mass ** 2 == pytest.approx(1.8, rel=1e-9)
    assert system(0.4, lepton).photon_energy(1.0, 4) == 0


def test_a_level_opens_at_its_line():
    lepton = Electron(1, pz=0.6)
    omega = absorption.line_energy(0.2, lepton, 1.1, 5) * np.array([1 - 1e-9, 1 + 1e-9])
    assert system(0.2, lepton, Photon(omega, 1.1)).highest_level.tolist() == [4, 5]


def test_the_resonant_leptons_see_the_photon_on_the_line():
    for pz in kinematics.resonant_momenta(0.2, Photon(0.3, ANGLES[1:-1]), 2):
        assert absorption.line_energy(0.2, Electron(pz=pz), ANGLES[1:-1], 2) == pytest.approx(0.3)
    assert np.isnan(kinematics.resonant_momenta(0.2, Photon([0.35, 9], np.pi / 2), 2)).all()
    assert kinematics.resonant_momenta(0.2, Photon(0.2, 0), 1) == (pytest.approx(0), np.inf)


def test_aberration_and_the_momentum_of_an_energy():
    cosine = (np.cos(ANGLES) - 0.6) / (1 - 0.6 * np.cos(ANGLES))
    assert np.cos(kinematics.boosted_angle(ANGLES, np.arctanh(0.6))) == pytest.approx(cosine)
    assert system(0.3, Electron(2, pz=kinematics.momentum(0.3, 7, 2))).energy == pytest.approx(7)


def test_a_drifting_plasma_has_fallen_by_the_e_folds_at_both_momenta():
    pz = np.array(kinematics.thermal_momenta(Thermal(0.02, drift=3), 7))
    assert (np.hypot(1, 3) * np.hypot(1, pz) - 3 * pz - 1) / 0.02 == pytest.approx([7, 7])
    assert pz[0] < 3 < pz[1]


def test_the_searched_thresholds_are_the_listed_ones():
    listed = pair_creation.thresholds(0.3, 1.0, 6)
    found = sorted(kinematics.pair_thresholds_along(lambda omega: (0.3, omega * np.sin(1.0)), 1, 6))
    assert [each.x for each in found] == pytest.approx([each.omega for each in listed], rel=1e-10)
    assert {each[1:] for each in found} == {(each.n_electron, each.n_positron, True) for each in listed}
    near = kinematics.pair_thresholds_along(lambda omega: (0.3, omega), 1, 6, most=5, apart=0)
    assert [each[1:3] for each in near] == [(n, n) for n in range(5)]


def test_a_line_along_the_angle_has_its_width_there():
    def detuning(theta):
        return absorption.line_energy(1, Electron(), theta, 1) - 0.8

    lines = kinematics.lines_along(detuning, lambda theta: 1e-5, 0, np.pi)
    assert len(lines) == 2
    for theta, width in lines:
        assert np.abs(detuning(theta + np.array([-0.5, 0.5]) * width)) == pytest.approx(0.5e-5, rel=1e-3)
    assert kinematics.lines_along(detuning, lambda theta: theta, 0, 0.1) == []


def test_at_a_peak_of_scattering_the_first_photon_is_that_of_a_fall():
    lepton, photon = Electron(2, pz=0.3), Photon(0.097, 1.0)
    peaks = kinematics.scattering_peak_angles(0.1, lepton, photon)
    assert peaks
    for theta, middle, final in peaks:
        scattered = system(0.1, lepton, photon).photon_energy(theta, final)
        assert scattered == pytest.approx(synchrotron.photon_energy(0.1, lepton, theta, middle))


def test_the_peaks_of_annihilation_bound_the_photons_of_a_fall():
    pair, theta = (Electron(1, pz=0.3), Positron(pz=0.1)), np.linspace(0, np.pi, 4001)
    first, total = synchrotron.photon_energy(1, pair[0], theta, 0), np.sqrt(3.09) + np.sqrt(1.01)
    ends = np.array([first[0], first[-1], first.max()])
    found = [peak.place for peak in kinematics.annihilation_peak_energies(1, *pair)]
    assert sorted(found) == pytest.approx(sorted([*ends, *total - ends]), rel=1e-6)
    angles = [peak.place for peak in kinematics.annihilation_peak_angles(1, *pair)]
    assert np.cos(angles) == pytest.approx((0.4 - ends[:2] * [1, -1]) / (total - ends[:2]))


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: system(1), "at least one"),
        (lambda: system(0, Electron()), "b = 0"),
        (lambda: system(1, 0.5), "particle 1"),
        (lambda: system([1, 2], Electron(pz=[1, 2, 3])), "broadcast"),
        (lambda: system(1, Electron()).photon_energy(60), "radians"),
        (lambda: kinematics.momentum(4, 2, n=1), "at least 3"),
        (lambda: kinematics.rest_energy(1, -1), "n = -1"),
        (lambda: kinematics.scattering_peak_angles([1, 2], Electron(), Photon(1, 1)), "single number"),
        (lambda: kinematics.scattering_peak_angles(1e-4, Electron(), Photon(9, 1)), "levels"),
    ],
)
def test_bad_input_is_named(call, named):
    with pytest.raises(ValueError, match=named):
        call()


def test_the_rows_of_a_map_lie_on_every_harmonic():
    lines = np.outer([1, 2, 3], [0.01, 5, 60])
    rows = grids.following(1e-3, 100, 61, lines[0], harmonics=lines[1:])
    assert rows.shape == (61, 3) and (np.diff(rows, axis=0) >= 0).all()
    assert rows[[12, 18, 24]] == pytest.approx(np.minimum(lines, 100))
