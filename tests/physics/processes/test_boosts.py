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
    Channels,
    Electron,
    Photon,
    Positron,
    Thermal,
    collect_notes,
    compton,
    published,
)
from tests.physics.every_call import FUNCTIONS
from tests.physics.helpers import boosted, close, energy

# Their arguments are of the frame of zero total p_z, or they have none that a boost would change.
IN_THEIR_OWN_FRAME = ("two_photon_spectrum", "two_photon_angular_distribution", "widths")
# Planck light, a heat bath, a star and a fixed charge have no drift to be given: they single out a frame.
MOVABLE = [
    name
    for name in FUNCTIONS
    if not name.startswith(("inverse_compton", "self_energy.bath", "escape", "collisions.coulomb"))
]


COSTLY = ("synchrotron.two_photon_rate", "trident_rate", "trident_channels")
DECAYS = ("synchrotron", "self_energy", "pair_creation.trident")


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
            st.sampled_from(["lowest", "thermal"] if "cdf" not in name else ["lowest"]),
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


def boost_all(name, arguments, rapidity):
    """The arguments in the other frame, and the Doppler factor of the direction among them."""
    particles = (physics.particles.Lepton, Photon, Thermal)
    moved = {
        k: boosted(arguments["b"], v, rapidity) if isinstance(v, particles) else v
        for k, v in arguments.items()
    }
    doppler = 1.0
    for angle in {"theta", "theta_final"} & set(arguments) if not name.endswith(IN_THEIR_OWN_FRAME) else ():
        ray = boosted(0, Photon(1.0, arguments[angle]), rapidity)
        moved[angle], doppler = ray.theta, ray.omega
        moved |= {
            key: doppler * arguments[key] for key in {"omega", "omega_max", "omega_final"} & set(arguments)
        }
    if "theta_1" in arguments:
        one, two = (boosted(0, Photon(1.0, arguments[angle]), rapidity) for angle in ("theta_1", "theta_2"))
        moved |= {"theta_1": one.theta, "theta_2": two.theta, "omega_1": one.omega * arguments["omega_1"]}
        doppler = one.omega * two.omega**2
    elif "omega_1" in arguments:
        moved["omega_1"] = arguments["omega_1"] * moved["photon"].omega / arguments["photon"].omega
    if "pz" in arguments:
        moved["pz"] = boosted(1, Electron(pz=arguments["pz"]), rapidity).pz
    return moved, doppler


def expected_factor(name, before, after, doppler):
    """What a boost multiplies the result by: 1 for a cross section, and less for a slowed clock."""
    function = name.partition(".")[2]
    if function in ("resonances", "lines", "thresholds", "cut_offs") or function.endswith(
        ("energy", "width", "strength")
    ):
        return doppler
    if {"thermal", "photon"} <= set(before) and function != "momentum_cdf":
        # Per lepton, and their density grows with the plasma's γ.
        denser = np.hypot(1, after["thermal"].drift) / np.hypot(1, before["thermal"].drift)
        harder = after["photon"].omega / before["photon"].omega
        return (harder if function == "emissivity" else doppler / harder) / denser
    factor = 1.0
    if "theta_1" in before:
        factor = doppler
    elif "differential" in name:
        factor = doppler if "omega" in before else doppler**2
    if name.startswith(DECAYS) and "lepton" in before:
        factor *= energy(before["b"], before["lepton"]) / energy(before["b"], after["lepton"])
    if name.startswith(("pair_creation.one_photon", "splitting.rate")):
        factor *= before["photon"].omega / after["photon"].omega
    if name.startswith(("vacuum", "splitting.spectrum")):
        factor *= (before["photon"].omega / after["photon"].omega) ** 2
    return factor


def evaluate(name, arguments):
    with collect_notes():
        result = FUNCTIONS[name](**arguments)
    if isinstance(result, list):
        return np.array([[item.omega, getattr(item, "width", 0)] for item in result])
    return result.values if isinstance(result, Channels) else np.asarray(result)


@pytest.mark.parametrize("name", MOVABLE)
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.data(), st.sampled_from([-15, 15]) | numbers(-15, 15))
def test_a_boost_along_the_field_changes_only_the_frame(name, data, rapidity):
    fast, _ = boost_all(name, data.draw(arguments_of(name)), rapidity)
    # An angle near π has few digits, so it is the rounded one that is taken back to the slow frame.
    slow, doppler = boost_all(name, fast, -rapidity)
    expected = evaluate(name, slow) * expected_factor(name, slow, fast, 1 / doppler)
    noise = 1e-20 * np.max(abs(expected)[np.isfinite(expected)], initial=0)
    assert evaluate(name, fast) == pytest.approx(expected, rel=2e-7, abs=noise)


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
