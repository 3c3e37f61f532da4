"""The brute-force calculation is itself held to the reference values and to gauge invariance."""

import numpy as np
import pytest

from physics import Electron, Photon, Positron
from tests.physics.brute_force import annihilation, common, compton, pair_creation
from tests.physics.brute_force.dirac import SIGMA_Z, Field, Leg, overlap
from tests.physics.brute_force.second_order import Line
from tests.physics.helpers import close, evaluate, reference_values


def is_quick(case):
    """Every value that needs no integral, the low widths, and one channel of each kind of Compton total."""
    kind, lepton = case["kind"], next(iter(case["args"][1].values()))
    if kind.startswith("compton total"):
        return case["kwargs"].get("n_final") == 0 and 10 < case["args"][0] < 11
    return "total" not in kind and "many" not in kind and lepton.get("n", 0) < 7


@pytest.mark.parametrize(
    "case", [case for case in reference_values() if is_quick(case)], ids=lambda case: str(case["line"])
)
def test_reference_value(case):
    assert evaluate("tests.physics.brute_force", case) == close(case["value"], 1e-7)


@pytest.mark.parametrize("charge", [-1, 1])
def test_states_have_a_definite_magnetic_moment_but_no_definite_sigma_z(charge):
    field = Field(2.0, 3, 0, charge)
    psi = field.state(3, 1, 0.7)
    assert field.hamiltonian(0.7, psi) == pytest.approx(np.sqrt(13.49) * psi)
    assert field.magnetic_moment(psi) == pytest.approx(np.sqrt(13) * psi)
    assert abs(overlap(psi, SIGMA_Z @ psi)) < 0.5


@pytest.mark.parametrize("lepton", [Electron(0, -1, 0.4), Electron(2, 1, -0.3), Positron(1, -1, 0.8)])
@pytest.mark.parametrize("b", [0.1, 3])
def test_ward_identity_in_compton_scattering(b, lepton):
    photon = Photon(4 * np.sqrt(b), 0.9, "O", 0.3)
    ordinary = compton.amplitude(b, lepton, photon, (1, 1, "O"), 2.0, 1.4)
    longitudinal = compton.amplitude(b, lepton, photon, (1, 1, "k"), 2.0, 1.4)
    assert abs(longitudinal) < 1e-10 * abs(ordinary)


@pytest.mark.parametrize("modes", [("k", "O"), ("X", "k")])
def test_ward_identity_in_the_two_photon_processes(modes):
    def amplitudes(mode_1, mode_2):
        one, other = Leg(1.9, 0.8, 0.2, mode_1, 1), Leg(2.2, 2.5, 1.7, mode_2, 1)
        total_pz = one.k_z + other.k_z
        pz = common.pair_momenta(0.7, 1, 2, 4.1, total_pz)[0]
        pair = (1, 1, pz), (2, -1, total_pz - pz)
        created = pair_creation.amplitude(0.7, one, other, *pair, Line())
        return np.abs(
            [
                created,
                annihilation.amplitude(0.7, *pair, one._replace(sign=-1), other._replace(sign=-1), Line()),
            ]
        )

    assert np.all(amplitudes(*modes) < 1e-10 * amplitudes("X", "O"))
