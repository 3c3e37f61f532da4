"""One pass gives every channel, and the channels add up. Lines and thresholds are where they are listed."""

from itertools import product

import numpy as np
import pytest

from physics import (
    MODES,
    SPINS,
    Electron,
    Photon,
    Positron,
    Thermal,
    absorption,
    annihilation,
    compton,
    pair_creation,
    plasma,
    self_energy,
    synchrotron,
)
from tests.physics.brute_force import absorption as slow_absorption
from tests.physics.helpers import boosted, close, velocity

pytestmark = pytest.mark.usefixtures("notes")

B = np.array([0.9, 1.4])
FINAL = {"n_final": (0, 1, 2), "spin_final": SPINS}
PAIR = {"n_electron": (0, 1), "spin_electron": SPINS, "n_positron": (0, 2), "spin_positron": SPINS}
BOTH_MODES = {"mode_1": MODES, "mode_2": MODES}
LEPTONS = Electron(1, None, 0.3), Positron(pz=-0.5)
HOT = Thermal(0.2, 0.3, "thermal")

# name: (all channels, one channel, the axes with values to try, the axes that are averaged)
PROCESSES = {
    "synchrotron": (
        lambda: synchrotron.channels(B, Positron(3, None, 0.3)),
        lambda **state: synchrotron.rate(B, Positron(3, None, 0.3), **state),
        FINAL | {"mode": MODES},
        (),
    ),
    "synchrotron by spin": (
        lambda: synchrotron.spin_channels(B, Positron(3, 1, 0.3)),
        lambda spin=None: synchrotron.rate(B, Positron(3, spin, 0.3)),
        {"spin": SPINS},
        ("spin",),
    ),
    "self-energy by spin": (
        lambda: self_energy.spin_channels(B, Electron(2, pz=0.3), p_parallel_squared=4),
        lambda spin=None: self_energy.rate(B, Electron(2, spin, 0.3), p_parallel_squared=4),
        {"spin": SPINS},
        ("spin",),
    ),
    "self-energy of the lowest level": (
        lambda: self_energy.spin_channels(B, Positron(), p_parallel_squared=4),
        lambda spin=None: self_energy.rate(B, Positron(), p_parallel_squared=4),
        {"spin": SPINS},
        ("spin",),
    ),
    "synchrotron at an angle": (
        lambda: synchrotron.differential_channels(B, Electron(3, 1), 1.0),
        lambda **state: synchrotron.differential_rate(B, Electron(3, 1), 1.0, **state),
        FINAL | {"mode": MODES},
        (),
    ),
    "absorption": (
        lambda: absorption.channels(B, Positron(), Photon(1.5, 1.0, "O")),
        lambda mode=None, **state: absorption.cross_section(B, Positron(), Photon(1.5, 1.0, mode), **state),
        FINAL | {"mode": MODES},
        ("mode",),
    ),
    "compton": (
        lambda: compton.channels(B, Positron(1), Photon(0.8, 1.0, "X")),
        lambda mode=None, **state: compton.cross_section(B, Positron(1), Photon(0.8, 1.0, mode), **state),
        FINAL | {"mode": MODES, "mode_final": MODES},
        ("mode",),
    ),
    "compton at an angle": (
        lambda: compton.differential_channels(B, Electron(), Photon(2.9, 1.0), 2.0, 0.4),
        lambda mode=None, **state: compton.differential_cross_section(
            B, Electron(), Photon(2.9, 1.0, mode), 2.0, 0.4, **state
        ),
        FINAL | {"mode": MODES, "mode_final": MODES},
        ("mode",),
    ),
    "absorption by a plasma": (
        lambda: plasma.absorption_channels(B, HOT, Photon(0.7, 1.0, "X"), profile="sharp"),
        lambda mode=None: plasma.absorption_cross_section(B, HOT, Photon(0.7, 1.0, mode), profile="sharp"),
        {"mode": MODES},
        ("mode",),
    ),
    "emission by a plasma": (
        lambda: plasma.emissivity_channels(B, HOT, Photon(0.7, 1.0, "X")),
        lambda mode=None: plasma.emissivity(B, HOT, Photon(0.7, 1.0, mode)),
        {"mode": MODES},
        (),
    ),
    "one-photon creation": (
        lambda: pair_creation.one_photon_channels(B, Photon(5.5, 1.0)),
        lambda mode=None, **state: pair_creation.one_photon_rate(B, Photon(5.5, 1.0, mode), **state),
        PAIR | {"mode": MODES},
        ("mode",),
    ),
    "two-photon creation": (
        lambda: pair_creation.two_photon_channels(B, Photon(2.6, 1.0), Photon(1.9, 2.0, None, 1)),
        lambda mode_1=None, mode_2=None, **state: pair_creation.two_photon_cross_section(
            B, Photon(2.6, 1.0, mode_1), Photon(1.9, 2.0, mode_2, 1), **state
        ),
        PAIR | BOTH_MODES,
        ("mode_1", "mode_2"),
    ),
    "one-photon annihilation": (
        lambda: annihilation.one_photon_channels(B, *LEPTONS),
        lambda **state: annihilation.one_photon_cross_section(B, *LEPTONS, **state),
        {"mode": MODES},
        (),
    ),
    "two-photon annihilation": (
        lambda: annihilation.two_photon_channels(B, Electron(), LEPTONS[1], omega_min=0.1),
        lambda **state: annihilation.two_photon_cross_section(
            B, Electron(), LEPTONS[1], omega_min=0.1, **state
        ),
        BOTH_MODES,
        (),
    ),
    "two-photon annihilation by energy": (
        lambda: annihilation.two_photon_spectrum_channels(B, *LEPTONS, 0.7, omega_min=0.1),
        lambda **state: annihilation.two_photon_spectrum(B, *LEPTONS, 0.7, omega_min=0.1, **state),
        BOTH_MODES,
        (),
    ),
    "two-photon annihilation by angle": (
        lambda: annihilation.two_photon_angular_channels(B, *LEPTONS, 1.0, omega_min=0.1),
        lambda **state: annihilation.two_photon_angular_distribution(
            B, *LEPTONS, 1.0, omega_min=0.1, **state
        ),
        BOTH_MODES,
        (),
    ),
    "two-photon annihilation at an angle": (
        lambda: annihilation.two_photon_differential_channels(B, *LEPTONS, 0.7, 1.0),
        lambda **state: annihilation.two_photon_differential_cross_section(B, *LEPTONS, 0.7, 1.0, **state),
        BOTH_MODES,
        (),
    ),
}


@pytest.mark.parametrize("name", PROCESSES)
def test_channels_equal_the_single_calls_and_add_up(name):
    all_channels, one_channel, axes, averaged = PROCESSES[name]
    channels = all_channels()
    assert tuple(channels.axes) == tuple(axes)
    total = channels.values.reshape(B.size, -1).sum(axis=1) / 2 ** len(averaged)
    assert channels.select() == close(total, 1e-12)
    assert one_channel() == close(total, 2e-6)
    singles = [{axis: value} for axis, values in axes.items() for value in values]
    for state in singles + [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]:
        assert channels.select(**state) == pytest.approx(one_channel(**state), rel=2e-6, abs=1e-25), state


def test_a_level_that_is_not_open_selects_zero_and_an_unknown_axis_is_refused():
    channels = compton.channels(1, Electron(), Photon(0.5, 1))
    assert channels.select(n_final=7) == 0
    assert type(channels.select()) is float
    with pytest.raises((TypeError, ValueError), match="n_electron"):
        channels.select(n_electron=0)


@pytest.mark.parametrize("lepton", [Electron(pz=0.4), Positron(1, 1, -0.2)])
def test_resonances_are_the_absorption_lines(lepton):
    lines = compton.resonances(0.3, lepton, 1.0, 1.0)
    energies = {n: slow_absorption.line_energy(0.3, lepton, 1.0, n) for n in range(lepton.n + 1, 12)}
    expected = [(n, spin) for n, omega in energies.items() for spin in SPINS if omega <= 1]
    assert sorted((line.n, line.spin) for line in lines) == expected
    assert [line.omega for line in lines] == close([energies[n] for n, _ in expected], 1e-12)
    rapidity = np.arctanh(velocity(0.3, lepton))
    for line, absorbed in zip(lines, absorption.lines(0.3, lepton, 1.0, 1.0), strict=True):
        # The upper level's decay rate, over the rate at which ω moves its energy off the mass shell.
        upper = type(lepton)(line.n, line.spin, lepton.pz + line.omega * np.cos(1))
        slope = 1 - velocity(0.3, upper) * np.cos(1)
        assert line.width == close(synchrotron.rate(0.3, upper) / slope, 1e-8)
        assert (absorbed.n, absorbed.spin, absorbed.omega) == (line.n, line.spin, line.omega)
        # The lower level's rate is added where it is at rest.
        resting = [boosted(0.3, each, -rapidity) for each in (lepton, upper, Photon(1.0, 1.0))]
        slope = (1 - velocity(0.3, resting[1]) * np.cos(resting[2].theta)) * resting[2].omega
        assert absorbed.width == close(line.width + synchrotron.rate(0.3, resting[0]) / slope, 1e-8)
        assert absorption.line_width(0.3, lepton, 1.0, line.n, spin_final=line.spin) == close(
            absorbed.width, 1e-9
        )


def test_thresholds_are_where_each_pair_of_levels_opens():
    thresholds = pair_creation.thresholds(1, 1.0, 5.0)
    masses = np.sqrt(1 + 2 * np.arange(10))
    expected = {
        (n, m) for n, m in product(range(10), repeat=2) if n <= m and masses[n] + masses[m] <= 5 * np.sin(1)
    }
    assert {(each.n_electron, each.n_positron) for each in thresholds} == expected
    assert np.all(np.diff([each.omega for each in thresholds]) >= 0)
    for each in thresholds:
        levels = {"n_electron": each.n_electron, "n_positron": each.n_positron}
        assert pair_creation.threshold_energy(1, 1.0, **levels) == close(each.omega, 1e-14)
        below, above = pair_creation.one_photon_rate(
            1, Photon(each.omega * np.array([1 - 1e-12, 1 + 1e-12]), 1.0), **levels
        )
        assert below == 0 < above


@pytest.mark.parametrize("theta", [0, np.pi])
def test_no_pair_is_made_along_the_field(theta):
    assert pair_creation.threshold_energy(1, theta) == np.inf
    assert pair_creation.thresholds(1, theta, 100) == []
