"""Hypothesis tries the library against explicit Dirac matrices."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from physics import (
    MODES,
    REGULATORS,
    SPINS,
    Electron,
    Photon,
    Positron,
    absorption,
    annihilation,
    collect_notes,
    compton,
    pair_creation,
    self_energy,
    synchrotron,
)
from tests.physics.brute_force import absorption as slow_absorption
from tests.physics.brute_force import annihilation as slow_annihilation
from tests.physics.brute_force import compton as slow_compton
from tests.physics.brute_force import pair_creation as slow_pair_creation
from tests.physics.brute_force import self_energy as slow_self_energy
from tests.physics.brute_force import synchrotron as slow_synchrotron
from tests.physics.helpers import energy


def tries(count):
    return settings(max_examples=count, derandomize=True, deadline=None, database=None)


def numbers(low, high):
    """Evenly spread, and never round: on a pole of zero residue the brute-force calculation gives 0/0."""
    return st.integers(0, 10**6).map(lambda i: low + (high - low) * ((i + 1) * 0.6180339887498949 % 1))


def fields(low):
    """Few, so that the brute-force widths are computed few times."""
    return st.sampled_from([b for b in (1.3e-3, 0.047, 0.41, 2.9, 37.0) if b >= low])


@st.composite
def leptons(draw, kinds=(Electron, Positron), highest=2):
    kind, n = draw(st.sampled_from(kinds)), draw(st.integers(0, highest))
    # Unequal ranges keep a pair from moving together, where annihilation is infinite.
    pz = draw(numbers(-1.5, 1.5) if kind is Electron else numbers(-1.4, 1.7))
    return kind(n, draw(spins) if n else None, pz)


spins = st.sampled_from([*SPINS, None])
modes = st.sampled_from([*MODES, None])
polar = numbers(0.05, np.pi - 0.05)
azimuth = numbers(-7, 7)
virtual_line = st.fixed_dictionaries(
    {"regulator": st.sampled_from(REGULATORS), "n_virtual_max": st.sampled_from([None, None, 0, 2])}
)


def agree(ours, slow, *args, floor, **options):
    """`floor` is what the brute-force calculation's rounding can leave in a channel that is 0."""
    with collect_notes():
        found = ours(*args, **options)
    assert found == pytest.approx(slow(*args, **options), rel=1e-6, abs=floor)


@tries(60)
@given(fields(0), leptons(highest=6), polar, st.none() | st.integers(0, 5), spins, modes)
def test_synchrotron(b, lepton, theta, n_final, spin_final, mode):
    options = {"n_final": n_final, "spin_final": spin_final, "mode": mode, "floor": 1e-26}
    agree(synchrotron.differential_rate, slow_synchrotron.differential_rate, b, lepton, theta, **options)
    agree(synchrotron.rate, slow_synchrotron.rate, b, lepton, **options)


@tries(30)
@given(fields(0.01), leptons(highest=4), numbers(-0.9, 2.5))
def test_self_energy_off_the_mass_shell(b, lepton, offset):
    p_parallel_squared = 1 + 2 * b * (lepton.n + offset) if lepton.n else 1 + 2 * b * abs(offset)
    agree(
        self_energy.rate, slow_self_energy.rate, b, lepton, p_parallel_squared=p_parallel_squared, floor=1e-16
    )


@tries(40)
@given(fields(0), leptons(), polar, st.integers(1, 3), spins, modes, numbers(0.98, 1.02))
def test_absorption(b, lepton, theta, step, spin_final, mode, detuning):
    n_final = lepton.n + step
    line = b, lepton, theta, n_final
    agree(absorption.line_energy, slow_absorption.line_energy, *line, floor=0)
    agree(
        absorption.line_strength,
        slow_absorption.line_strength,
        *line,
        spin_final=spin_final,
        mode=mode,
        floor=1e-20,
    )
    photon = Photon(detuning * slow_absorption.line_energy(*line), theta, mode)
    options = {"n_final": n_final, "spin_final": spin_final, "floor": 1e-20}
    for profile in ("natural", "lorentz"):
        options["profile"] = profile
        agree(absorption.cross_section, slow_absorption.cross_section, b, lepton, photon, **options)


@tries(150)
@given(fields(0), leptons(), numbers(0, 3.5), polar, modes, azimuth, polar, st.none() | azimuth, st.data())
def test_compton(b, lepton, levels, theta, mode, phi, theta_final, phi_final, data):
    photon = Photon(slow_absorption.line_energy(b, lepton, theta, lepton.n + levels), theta, mode, phi)
    final = {"n_final": st.integers(0, lepton.n + int(levels)), "spin_final": spins, "mode_final": modes}
    options = data.draw(st.fixed_dictionaries(final)) | data.draw(virtual_line)
    arguments = b, lepton, photon, theta_final, phi_final
    agree(
        compton.differential_cross_section,
        slow_compton.differential_cross_section,
        *arguments,
        floor=1e-20,
        **options,
    )


pair_states = st.fixed_dictionaries(
    {
        "n_electron": st.none() | st.integers(0, 2),
        "spin_electron": spins,
        "n_positron": st.none() | st.integers(0, 2),
        "spin_positron": spins,
    }
)


@tries(50)
@given(fields(0.1), numbers(0, 5), polar, modes, pair_states)
def test_one_photon_pair_creation(b, levels, theta, mode, states):
    photon = Photon((1 + np.sqrt(1 + 2 * b * levels)) / np.sin(theta), theta, mode)
    agree(pair_creation.one_photon_rate, slow_pair_creation.one_photon_rate, b, photon, floor=1e-26, **states)


@tries(50)
@given(
    fields(0.1),
    numbers(0, 3),
    numbers(0.1, 0.9),
    polar,
    polar,
    modes,
    modes,
    azimuth,
    pair_states,
    virtual_line,
)
def test_two_photon_pair_creation(b, levels, share, theta_1, theta_2, mode_1, mode_2, phi, states, line):
    k_z = share * np.cos(theta_1) + (1 - share) * np.cos(theta_2)
    total = (1 + np.sqrt(1 + 2 * b * levels)) / np.sqrt(1 - k_z**2)
    photons = Photon(share * total, theta_1, mode_1, 0.4), Photon((1 - share) * total, theta_2, mode_2, phi)
    functions = pair_creation.two_photon_cross_section, slow_pair_creation.two_photon_cross_section
    agree(*functions, b, *photons, floor=1e-20, **states, **line)


@tries(50)
@given(fields(0.1), leptons([Electron], highest=4), leptons([Positron], highest=4), modes)
def test_one_photon_annihilation(b, electron, positron, mode):
    functions = annihilation.one_photon_cross_section, slow_annihilation.one_photon_cross_section
    agree(*functions, b, electron, positron, mode=mode, floor=1e-20)


@tries(80)
@given(
    fields(0.1),
    leptons([Electron]),
    leptons([Positron]),
    numbers(0, 0.7),
    polar,
    st.none() | azimuth,
    st.data(),
)
def test_two_photon_annihilation(b, electron, positron, share, theta, delta_phi, data):
    omega = share * (energy(b, electron) + energy(b, positron))
    options = data.draw(st.fixed_dictionaries({"mode_1": modes, "mode_2": modes})) | data.draw(virtual_line)
    functions = (
        annihilation.two_photon_differential_cross_section,
        slow_annihilation.two_photon_differential_cross_section,
    )
    agree(*functions, b, electron, positron, omega, theta, delta_phi, floor=1e-20, **options)
