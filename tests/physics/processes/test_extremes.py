"""Along the field, on thresholds, and at b = 1e-4 and 300: no NaN, and nothing negative."""

import numpy as np
import pytest

from physics import REGULATORS, Electron, Photon, Positron, absorption, annihilation, compton, pair_creation
from tests.physics.every_call import CALLS, TWO_VERTEX, call
from tests.physics.helpers import close, energy

pytestmark = pytest.mark.usefixtures("notes")

ANGLES = np.array([0, 1e-9, np.pi / 2, np.pi - 1e-9, np.pi])
AROUND = 1 + np.array([-1e-12, -2e-16, 0, 3e-16, 1e-12])
both_ends = pytest.mark.parametrize("b", [1e-4, 300])
every_regulator = pytest.mark.parametrize("regulator", REGULATORS)


def assert_sound(values, regulator="running"):
    """Only a calculation without widths may be infinite."""
    assert np.all(values >= 0)
    assert regulator == "none" or np.all(np.isfinite(values))


def energies_within_reach(name, b):
    """Energies with a few levels open, or a narrow window around the free annihilation line."""
    if name == "pair_creation.two_photon_cross_section":
        return {"omega": np.sqrt(1 + 3 * b), "omega_2": np.sqrt(1 + 3 * b)}
    if "annihilation" in name:
        return {"omega": 1.0, "omega_min": 0.995, "pz": 0.02, "pz_2": -0.01}
    if name.startswith("collisions"):
        return {"pz": 2 * np.sqrt(b), "pz_2": -np.sqrt(b)}
    if name.startswith("synchrotron.two_photon"):
        return {"omega": 0.3 * min(b, 1), "omega_min": 0.1 * min(b, 1)}
    if name.startswith("double_compton"):
        return {"omega": min(0.7 * b, 1.5), "omega_2": min(0.2 * b, 0.4)}
    if name.startswith(("splitting", "vacuum")):
        return {"omega": 1.999}
    if name.startswith(("plasma", "inverse_compton", "self_energy.bath")):
        return {"omega": min(2.3 * b, 1.5), "omega_2": min(2.2 * b, 1.4), "kT": min(b / 300, 2e-3)}
    return {"omega": 1 + np.sqrt(1 + 7 * b) if "pair_creation" in name else min(2.3 * b, 30)}


# A threshold is inf along B, and so is a resonance where there is none.
FINITE = [
    name for name in CALLS if not name.startswith(("pair_creation.threshold_e", "polarisation.resonance"))
]


@both_ends
@pytest.mark.parametrize("name", FINITE)
def test_every_function_along_and_across_the_field(name, b):
    options = {"rtol": 1e-3} if name in TWO_VERTEX else {}
    values = call(
        name, b=b, theta=ANGLES[:, None], theta_2=ANGLES, **energies_within_reach(name, b), **options
    )
    assert_sound(values)


@pytest.mark.parametrize("name", [name for name in FINITE if name != "pair_creation.one_photon_rate"])
def test_the_value_along_the_field_is_the_limit(name):
    changes = {"omega": 0.9} if "annihilation" in name else {}
    along = call(name, theta=np.array([0, np.pi]), theta_2=np.array([np.pi, 0]), **changes)
    near = call(name, theta=np.array([1e-8, np.pi - 1e-8]), theta_2=np.array([np.pi - 1e-8, 1e-8]), **changes)
    assert along == pytest.approx(near, rel=3e-6, abs=1e-12)


@both_ends
@every_regulator
@pytest.mark.parametrize("lepton", [Electron(), Positron(1, None, 0.3)])
def test_compton_scattering_where_a_level_opens(b, lepton, regulator):
    theta = ANGLES[:, None]
    photon = Photon(absorption.line_energy(b, lepton, theta, lepton.n + 1) * AROUND, theta)
    assert_sound(compton.cross_section(b, lepton, photon, regulator=regulator, rtol=1e-3), regulator)
    for phi in (None, 0.5):
        values = compton.differential_cross_section(
            b, lepton, photon, ANGLES[:, None, None], phi, regulator=regulator
        )
        assert_sound(values, regulator)
    assert_sound(absorption.cross_section(b, lepton, photon))


@every_regulator
@pytest.mark.parametrize("b", [0.3, 4, 300])
def test_compton_scattering_on_a_pair_threshold(b, regulator):
    photon = Photon(np.outer([2, 1 + np.sqrt(1 + 2 * b)], AROUND), np.pi / 2)
    values = compton.cross_section(b, Electron(), photon, regulator=regulator, rtol=1e-3)
    assert np.all(values > 0)
    assert_sound(
        compton.differential_cross_section(b, Electron(), photon, np.pi / 2, regulator=regulator), "none"
    )


@both_ends
@pytest.mark.parametrize("levels", [(0, 0), (0, 1), (2, 2)])
def test_one_photon_pair_creation_on_a_threshold(b, levels):
    theta = np.array([[1e-3], [1.0], [np.pi / 2]])
    assert_sound(
        pair_creation.one_photon_rate(
            b, Photon(pair_creation.threshold_energy(b, theta, *levels) * AROUND, theta)
        )
    )


@both_ends
@every_regulator
@pytest.mark.parametrize("level", [0, 1])
def test_two_photon_pair_creation_on_a_threshold(b, level, regulator):
    omega, theta = (1 + np.sqrt(1 + 2 * level * b)) / 2 * AROUND, np.array([[0], [0.01], [np.pi]])
    photons = Photon(omega, theta), Photon(omega, np.pi - theta, None, 1.0)
    assert_sound(pair_creation.two_photon_cross_section(b, *photons, regulator=regulator), regulator)


def test_parallel_photons_give_no_nan():
    # They have no flux, while the field lets them make a pair together.
    photon = Photon(1.5, np.array([0, 1.0, np.pi / 2]))
    assert_sound(pair_creation.two_photon_cross_section(1, photon, photon), "none")


@every_regulator
@pytest.mark.parametrize("b", [0.05, 300])
@pytest.mark.parametrize("electron", [Electron(pz=0.5), Electron(1, None, 0.5)])
def test_two_photon_annihilation_at_the_edges_of_phase_space(b, electron, regulator):
    pair = electron, Positron(pz=-0.5)
    total = energy(b, pair[0]) + energy(b, pair[1])
    omega = (total / (1 + np.abs(np.cos(ANGLES))))[:, None] * AROUND
    for delta_phi in (None, 0, np.pi):
        arguments = b, *pair, omega, ANGLES[:, None], delta_phi
        assert_sound(
            annihilation.two_photon_differential_cross_section(*arguments, regulator=regulator), regulator
        )
    sliver = annihilation.two_photon_cross_section(
        b, *pair, omega_min=total / 2 * AROUND, regulator=regulator
    )
    assert_sound(sliver, regulator)


def test_two_photon_annihilation_in_the_weakest_field():
    # Along B a free pair would give ω = E; the field lets ω differ from it only by about √b.
    pair = Electron(pz=0.01), Positron(pz=-0.01)
    values = annihilation.two_photon_differential_cross_section(1e-4, *pair, np.array([[0.5], [1.0]]), ANGLES)
    assert_sound(values)
    assert values[1].min() > 0


@pytest.mark.parametrize("pz", [-1e4, 1e6])
def test_a_very_fast_lepton_scatters_as_it_does_at_rest(pz):
    # Across the field and in the X mode, the boost needs no change of gauge.
    rapidity = np.arcsinh(pz)
    theta = 2 * np.arctan(np.exp(-rapidity))
    moving = compton.cross_section(
        1, Electron(pz=pz), Photon(0.5 / np.sin(theta), theta, "X"), mode_final="X"
    )
    assert moving == close(
        compton.cross_section(1, Electron(), Photon(0.5, np.pi / 2, "X"), mode_final="X"), 2e-6
    )
