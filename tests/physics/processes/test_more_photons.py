"""Two-photon emission and double Compton scattering: against Dirac matrices, identities and limits."""

import numpy as np
import pytest

from physics import (
    Electron,
    Photon,
    Positron,
    WorkLimitError,
    collect_notes,
    compton,
    double_compton,
    synchrotron,
    tables,
    watch_progress,
)
from physics.units import ALPHA
from tests.physics.brute_force import common
from tests.physics.brute_force.dirac import Leg
from tests.physics.brute_force.more_photons import weighted_square
from tests.physics.helpers import close, velocity

pytestmark = pytest.mark.usefixtures("notes")

LEPTONS = [
    (Electron(2, 1, 0.6), (0, -1), "OX"),
    (Positron(3, 1, -2.0), (2, -1), "XX"),
    (Electron(1, -1), (0, -1), "OO"),
]


@pytest.mark.parametrize(("lepton", "final", "modes"), LEPTONS)
def test_two_photon_emission_against_dirac_matrices(lepton, final, modes):
    picks = {"n_final": final[0], "spin_final": final[1], "mode_1": modes[0], "mode_2": modes[1]}
    ours = synchrotron.two_photon_differential_rate(
        0.8, lepton, 0.1, 1.1, 2.3, 0.9, **picks, regulator="none"
    )
    square = weighted_square(0.8, lepton, final, [Leg(0.1, 1.1, 0.0, modes[0], -1)], (2.3, 0.9, modes[1]))
    assert ours == close(ALPHA**2 / (8 * np.pi**2) * 0.1 * square, 1e-7)


@pytest.mark.parametrize(("lepton", "final", "modes"), LEPTONS)
def test_double_compton_scattering_against_dirac_matrices(lepton, final, modes):
    picks = {"n_final": final[0], "spin_final": final[1], "mode_1": modes[0], "mode_2": modes[1]}
    ours = double_compton.differential_cross_section(
        0.8, lepton, Photon(0.9, 0.7, "O", 0.4), 0.2, 1.1, 2.0, 2.3, 5.1, **picks, regulator="none"
    )
    known = [Leg(0.9, 0.7, 0.4, "O", 1), Leg(0.2, 1.1, 2.0, modes[0], -1)]
    square = weighted_square(0.8, lepton, final, known, (2.3, 5.1, modes[1]))
    assert ours == close(
        3 * ALPHA / (64 * np.pi**3) * 0.2 * square / (0.9 * (1 - velocity(0.8, lepton) * np.cos(0.7))), 1e-7
    )


def test_the_plain_amplitude_obeys_the_ward_identity():
    def square(mode):
        known = [Leg(0.9, 0.7, 0.4, "O", 1), Leg(0.2, 1.1, 2.0, mode, -1)]
        return weighted_square(0.8, Electron(1, 1, 0.3), (0, -1), known, (2.3, 5.1, "X"))

    assert square("k") < 1e-22 * square("O")


def soft_factor(omega, theta, before, after):
    """Per dω dΩ, with the ½ for identical photons."""
    current = after / (1 - after * np.cos(theta)) - before / (1 - before * np.cos(theta))
    return ALPHA / (8 * np.pi**2 * omega) * (np.sin(theta) * current) ** 2


@pytest.mark.parametrize("softness", [1e-8, 1e-20])
@pytest.mark.parametrize(("b", "pz"), [(1e-2, 0.0), (2, 0.5), (300, -30)])
def test_a_soft_photon_beside_a_synchrotron_photon(b, pz, softness):
    lepton, soft = Electron(1, -1, pz), softness * min(b, 1) ** 2
    omega = synchrotron.photon_energy(b, lepton, 2.2, 0)
    after = velocity(b, Electron(pz=pz - omega * np.cos(2.2)))
    expected = synchrotron.differential_rate(b, lepton, 2.2) * soft_factor(
        soft, 1.0, velocity(b, lepton), after
    )
    assert synchrotron.two_photon_differential_rate(b, lepton, soft, 1.0, 2.2, 0.7, mode_1="O") == close(
        expected, 1e-5
    )


@pytest.mark.parametrize(("b", "pz", "omega"), [(0.05, 0.0, 0.03), (2, 0.5, 0.8), (300, -30, 0.05)])
def test_a_soft_photon_beside_compton_scattering(b, pz, omega):
    lepton, photon, soft = Electron(pz=pz), Photon(omega, 0.8, "O"), 1e-8 * omega
    total, momentum = np.hypot(1, pz) + omega, pz + omega * np.cos(0.8)
    scattered = common.emitted_energy(total, momentum, total**2 - momentum**2 - 1, 2.2)
    after = (momentum - scattered * np.cos(2.2)) / (total - scattered)
    expected = compton.differential_cross_section(b, lepton, photon, 2.2, 1.5, n_final=0)
    ours = double_compton.differential_cross_section(
        b, lepton, photon, soft, 1.0, 0.3, 2.2, 1.5, n_final=0, mode_1="O"
    )
    assert ours == close(expected * soft_factor(soft, 1.0, velocity(b, lepton), after), 1e-5)


def test_the_channels_of_one_final_level_are_those_among_all():
    given = 0.3, Electron(), Photon(1.3, 0.8), 0.3, 1.0, 0.5, 2.2, 3.0
    every = double_compton.differential_channels(*given).values
    assert double_compton.differential_channels(*given, n_final=1, by_level=False).values == close(
        every[1], 1e-12
    )


def test_the_two_photons_may_be_exchanged():
    b, lepton, photon = 0.6, Electron(), Photon(1.3, 0.8, "X", 0.2)
    total, momentum = 2.3 - 0.3, 1.3 * np.cos(0.8) - 0.3 * np.cos(1.0)
    omega_2 = common.emitted_energy(total, momentum, total**2 - momentum**2 - 1, 2.2)
    speed = (momentum - omega_2 * np.cos(2.2)) / (total - omega_2)
    one = double_compton.differential_channels(b, lepton, photon, 0.3, 1.0, 0.5, 2.2, 3.0).values[0]
    other = double_compton.differential_channels(b, lepton, photon, omega_2, 2.2, 3.0, 1.0, 0.5).values[0]
    assert one * (1 - speed * np.cos(2.2)) == close(other.swapaxes(-1, -2) * (1 - speed * np.cos(1.0)), 1e-10)


def test_the_azimuth_is_integrated_exactly():
    arguments, angles = (2, Electron(3, 1, 0.4), 0.5, 1.0, 2.0), np.arange(64) * np.pi / 32
    mean = synchrotron.two_photon_differential_rate(*arguments, angles).mean()
    assert synchrotron.two_photon_differential_rate(*arguments, None) == close(2 * np.pi * mean, 1e-10)


@pytest.mark.parametrize("b", [0.01, 1])
def test_a_cascade_is_the_rate_of_its_first_step(b):
    lepton = Electron(2, -1)
    ours = synchrotron.two_photon_rate(b, lepton, omega_min=0.05 * b, n_final=0, rtol=1e-4)
    assert ours == close(synchrotron.rate(b, lepton, n_final=1), ALPHA * b)
    assert synchrotron.two_photon_rate(b, lepton, omega_min=0.05 * b, regulator="none", rtol=1e-2) == np.inf


def test_the_total_grows_with_the_logarithm_of_the_softest_photon():
    b, lepton, (cosine, weights) = 3.0, Electron(1, 1), np.polynomial.legendre.leggauss(40)
    omega = synchrotron.photon_energy(b, lepton, np.arccos(cosine), 0)
    speed = np.abs(velocity(b, Electron(pz=omega * cosine)))
    photons = 2 * ALPHA / np.pi * (np.arctanh(speed) / speed - 1)
    slope = weights @ (photons * synchrotron.differential_rate(b, lepton, np.arccos(cosine)))
    softer, harder = synchrotron.two_photon_rate(b, lepton, omega_min=[1e-7, 1e-6], rtol=1e-7)
    assert softer - harder == close(slope * np.log(10), 1e-5)
    assert synchrotron.two_photon_rate(b, lepton, omega_min=1.0) == 0


def test_two_real_steps_and_a_bare_pole_are_flagged():
    def kinds(function, *arguments, **options):
        with collect_notes() as notes:
            value = function(*arguments, **options)
        return [note.kind for note in notes], value

    emission, scattering = synchrotron.two_photon_differential_rate, double_compton.differential_cross_section
    assert kinds(emission, 1, Electron(3), 0.1, 1, 2, 3, n_final=2)[0] == []
    assert kinds(emission, 1, Electron(3), 0.1, 1, 2, 3, n_final=1)[0] == ["cascade"]
    assert kinds(scattering, 1, Electron(), Photon(0.3, 1), 0.1, 1, 2, 2, 3)[0] == []
    # At b = 4 a photon of energy 2 takes level 1 to level 0 exactly.
    found, value = kinds(scattering, 4, Electron(1), Photon(0.5, 1), 2, np.pi / 2, 1, 2, 3, n_final=0)
    assert found == ["scatters first", "pole"] and value == np.inf


@pytest.mark.parametrize("omega", [1e-10, 1e-14])
def test_double_scattering_of_radio_photons_keeps_its_digits(omega, notes):
    """Thomson scattering along B, and the recoil's photon."""
    speed = omega * (np.cos(0.8) - np.cos(2.2))
    thomson = 3 / (8 * np.pi) * (np.sin(0.8) * np.sin(2.2)) ** 2
    ours = double_compton.differential_cross_section(
        1, Electron(), Photon(omega, 0.8, "O"), 1e-9 * omega, 1.0, 0.3, 2.2, 1.5
    )
    assert ours == close(thomson * soft_factor(1e-9 * omega, 1.0, 0, speed), 1e-6) and not notes


def test_a_radio_photon_beside_a_fall_keeps_its_digits():
    """With two soft photons the cross section grows as a power of their common scale."""
    scale = np.array([1e-10, 1e-16])
    harder, softer = double_compton.differential_cross_section(
        3, Electron(1, 1), Photon(scale, 0.8, "O"), 0.3 * scale, 1.0, 0.3, 2.2, 1.5, n_final=0
    )
    assert softer / harder == close(1e24, 1e-6)


def test_a_total_reaches_any_soft_photon(notes):
    low, middle, high = synchrotron.two_photon_rate(3, Electron(1), omega_min=[1e-25, 1e-17, 1e-9])
    assert low - middle == close(middle - high, 1e-5) and not notes


@pytest.mark.parametrize("delta_phi", [None, 0.7])
def test_a_channel_that_rounding_decides_is_flagged(delta_phi, notes):
    """A photon across B leaves the lepton at rest, so a soft one beside it has no pole."""
    synchrotron.two_photon_differential_rate(1, Electron(1), 1e-4, 1.0, np.pi / 2, delta_phi, mode_1="O")
    assert not notes
    synchrotron.two_photon_differential_rate(1, Electron(1), 1e-14, 1.0, np.pi / 2, delta_phi, mode_1="O")
    assert [note.kind for note in notes] == ["tolerance"]


def test_a_deep_fall_is_refused_before_any_work():
    progress = []
    for options in ({}, {"n_final": 39}):
        with (
            watch_progress(progress.append),
            pytest.raises(WorkLimitError, match="n_final, and the limit is 20"),
        ):
            synchrotron.two_photon_rate(1, Electron(60), omega_min=1e-3, **options)
    with pytest.raises(WorkLimitError, match="n = 400"):
        tables.describe("two-photon-emission", b=1, n=[1, 400], omega_min=1e-3)
    assert not progress
    assert synchrotron.two_photon_rate(1, Electron(60), omega_min=1e-3, n_final=59, rtol=1e-3) > 0


def test_a_compton_channel_that_rounding_decides_is_flagged(notes):
    """A radio photon is absorbed in a fall by three levels, which is all but forbidden along B."""
    channel = {"n_final": 0, "mode_final": "O", "regulator": "none", "rtol": 1e-5}
    photon = Photon(3e-10, 3.1396, "X")
    compton.differential_cross_section(1e-4, Positron(3, -1), photon, 1.0, 0.4, **channel)
    compton.differential_cross_section(1e-4, Positron(3, -1), photon, 1e-7, 0.4, **channel)
    assert [note.kind for note in notes] == ["radiates first", "tolerance"]
