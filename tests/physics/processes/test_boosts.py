"""Every function of every process under boosts along B. A new one is tested here without being named."""

import inspect
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import physics
from physics import (
    MODES,
    REGULATORS,
    SPINS,
    Electron,
    Photon,
    Positron,
    Thermal,
    collect_notes,
    compton,
    published,
)
from tests.physics.every_call import FUNCTIONS
from tests.physics.frames import DECAYS, boost_all, expected_factor, numbers_in
from tests.physics.helpers import close

# Planck light, a heat bath, a cold plasma, a star and a fixed charge have no drift to be given: they single
# out a frame. A Landau state is no process, and test_landau.py boosts it.
MOVABLE = [
    name
    for name in FUNCTIONS
    if not name.startswith(
        ("inverse_compton", "self_energy.bath", "escape", "collisions.coulomb", "landau", "polarisation")
    )
]


LEVELS_FILLED = {
    "plasma.momentum_cdf": ["lowest"],
    "plasma.emissivity": ["thermal"],
    "plasma.emissivity_channels": ["thermal"],
}
COSTLY = ("synchrotron.two_photon_rate", "trident_rate", "trident_channels")


def numbers(low, high):
    """Evenly spread, and never round."""
    return st.integers(0, 10**6).map(lambda i: low + (high - low) * ((i + 1) * 0.6180339887498949 % 1))


near_the_axis = numbers(-6, -2).map(lambda power: 10**power)
polar = st.one_of(numbers(0.1, 3), numbers(0.1, 3), near_the_axis, near_the_axis.map(lambda a: np.pi - a))
modes, spins = st.sampled_from([None, *MODES]), st.sampled_from([None, *SPINS])


@st.composite
def leptons(draw, kinds, levels, low, high):
    n = draw(st.sampled_from(levels))
    return draw(st.sampled_from(kinds))(n, draw(spins) if n else None, draw(numbers(low, high)))


def photons(low, high):
    return st.builds(Photon, numbers(low, high), polar, modes, numbers(0, 6))


ENERGIES = {"pair": (3, 9), "vacuum": (0.01, 9), "plasma": (0.01, 1), "splitting": (0.01, 1.99)}


def arguments_of(name):
    """A strategy for each argument, known by its name."""
    only_decays = name.startswith(DECAYS)
    known = {
        "b": st.sampled_from([0.41, 2.9, 37.0]),
        "lepton": leptons([Electron, Positron], [2, 3] if only_decays else [0, 0, 1], -1, 1),
        "lepton_1": leptons([Electron], [0, 0, 1], 0.5, 3),
        "lepton_2": leptons([Electron], [0, 0, 1], -3, 0),
        "theta_1": polar,
        "theta_2": numbers(0.1, 3),
        "phi_1": numbers(0, 6),
        "phi_2": numbers(0, 6),
        "electron": leptons([Electron], [0, 0, 1], 0.1, 1),
        "positron": leptons([Positron], [0, 0, 1], -1, 0),
        "photon": photons(*next((span for word, span in ENERGIES.items() if word in name), (0.01, 2.5))),
        "omega_1": numbers(0.005, 1),
        "selection": st.just("cp"),
        "photon_1": photons(0.8, 2.5),
        "photon_2": photons(1.2, 2.5),
        "thermal": st.builds(
            Thermal,
            numbers(-6, -2.5 if "rosseland" in name else -1.5).map(lambda power: 10**power),
            numbers(-1, 1),
            st.sampled_from(LEVELS_FILLED.get(name, ["lowest", "thermal"])),
            st.sampled_from([-1, 1]),
        ),
        "direction": st.just("parallel")
        if "plasma" in name
        else st.sampled_from([None, "forward", "backward"]),
        "pz": numbers(-1, 1),
        "omega_final": numbers(0.01, 1),
        "theta": polar,
        "theta_final": polar,
        "phi_final": st.none() | numbers(0, 6),
        "delta_phi": st.none() | numbers(0, 6),
        "omega": numbers(0.1, 1),
        "omega_min": numbers(0.05, 0.5),
        "omega_max": numbers(2, 6),
        "rtol": st.just(1e-2 if name.endswith(COSTLY) or "rosseland" in name else 1e-6),
        "n_max": st.just(3),
        "regulator": st.sampled_from(REGULATORS),
        "n_virtual_max": st.sampled_from([None, None, 0, 2]),
    }
    parameters = inspect.signature(FUNCTIONS[name]).parameters.values()
    required = {"n_final": st.just(1 if only_decays else 2)}
    return st.fixed_dictionaries(
        {
            each.name: (known | required)[each.name]
            for each in parameters
            if each.name in known or each.default is each.empty
        }
    )


def evaluate(name, arguments):
    with collect_notes():
        return numbers_in(FUNCTIONS[name](**arguments))


@pytest.mark.parametrize("name", MOVABLE)
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.data(), st.sampled_from([-15, 15]) | numbers(-15, 15))
def test_a_boost_along_the_field_changes_only_the_frame(name, data, rapidity):
    fast, _ = boost_all(name, data.draw(arguments_of(name)), rapidity)
    # An angle near π has few digits, so it is the rounded one that is taken back to the slow frame.
    slow, doppler = boost_all(name, fast, -rapidity)
    expected = evaluate(name, slow) * expected_factor(name, slow, fast, 1 / doppler)
    rounding = 1e-15 if name == "synchrotron.stokes" else 1e-20  # Q is a difference of the modes' rates
    noise = rounding * np.max(abs(expected)[np.isfinite(expected)], initial=0)
    may_be_nan = name == "compton.final_energy"  # where a level is closed
    assert evaluate(name, fast) == pytest.approx(expected, rel=2e-7, abs=noise, nan_ok=may_be_nan)


def test_a_fast_lepton_scatters_as_the_one_at_rest_that_sees_the_same_photon():
    lepton, photon = Electron(pz=1e5), Photon(2.5e-5, np.pi / 2, "O")
    seen = Photon(2.5e-5 * np.hypot(1, 1e5), np.pi - np.arctan(1e-5), "O")
    assert compton.cross_section(1, lepton, photon) == close(compton.cross_section(1, Electron(), seen), 1e-9)
    assert compton.cross_section(1, lepton, photon) == close(0.3945, 2e-4)


def test_a_pair_that_moves_fast_and_almost_together_keeps_its_digits():
    # Their rapidities differ by ln(1 + 10⁻⁹), to 10⁻¹² of that.
    fast = Electron(pz=2.0**20 + 2.0**-10), Positron(pz=2.0**20)
    slow = replace(fast[0], pz=np.log1p(2.0**-30)), Positron()
    sigma = physics.annihilation.one_photon_cross_section
    assert sigma(3, *fast) == close(sigma(3, *slow), 1e-10)


@pytest.mark.parametrize("pz", [-1e6, 1e6])
def test_the_published_formulas_follow_a_fast_lepton(pz, notes):
    photon = Photon(1e-6, 1.0, "O")
    ours = compton.cross_section(3, Electron(pz=pz), photon, n_final=0, regulator="none")
    assert published.along_field.holds(3, 1e-6, 1.0, pz=pz)
    assert published.along_field(3, 1e-6, 1.0, pz=pz) == close(ours, 1e-6)
    lowest = compton.cross_section(3, Electron(pz=pz), photon, n_final=0, n_virtual_max=0)
    assert published.lowest_level(3, 1e-6, 1.0, "O", pz=pz) == close(lowest, 1e-6)
