"""Bad input is refused by name; a closed channel is 0; too much work is refused at once."""

import dataclasses

import numpy as np
import pytest

from physics import (
    Blackbody,
    Electron,
    Photon,
    Positron,
    Thermal,
    WorkLimitError,
    absorption,
    annihilation,
    compton,
    inverse_compton,
    pair_creation,
    plasma,
    self_energy,
    synchrotron,
    watch_progress,
)
from tests.physics.every_call import CALLS, TWO_VERTEX, call, numbers_of

OUT_OF_RANGE = {"b": [0, -1.25], "omega": [0, -1.25], "theta": [-0.25, 60], "kT": [-1.25]}
OUT_OF_RANGE |= {"density": [-1.25], "positrons": [-0.25, 0.7], "ion": [0], "scale": [0], "inclination": [60]}
OUT_OF_RANGE |= {name: [] for name in ("pz", "phi", "drift", "x")}
OUT_OF_RANGE |= {
    "colatitude": [-0.25, 60],
    "compactness": [-0.25, 0.7],
    "radius": [0, -1.25],
    "height": [-1.25],
    "ellipticity": [-1.6, 45],
}


@pytest.mark.parametrize(
    ("name", "number"), [(name, number) for name in CALLS for number in numbers_of(name)]
)
def test_a_bad_number_is_named_with_its_value(name, number):
    kind = number.split("_")[0]
    for bad in [np.nan, np.inf, -np.inf, *OUT_OF_RANGE[kind]]:
        for value in (bad, [numbers_of(name)[number], bad]):
            with pytest.raises(ValueError, match=rf"(\b|_){kind}(\b|_)") as error:
                call(name, **{number: value})
            assert f"{bad:g}" in str(error.value).replace("−", "-")
            assert bad not in (45, 60) or "radians" in str(error.value)


@pytest.mark.parametrize("value", ["strong", None, 1 + 1j, [1, [2, 3]], np.array([1 + 1j])])
def test_what_is_no_real_number_is_refused(value):
    with pytest.raises((ValueError, TypeError), match=r"\bb\b"):
        call("compton.cross_section", b=value)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Electron(1.5), r"\bn\b.*1\.5"),
        (lambda: Electron(-1), r"\bn\b.*1"),
        (lambda: Electron(np.nan), r"\bn\b.*nan"),
        (lambda: Electron(np.inf), r"\bn\b.*inf"),
        (lambda: Electron([1, 2]), r"\bn\b"),
        (lambda: Electron(0, 1), "spin"),
        (lambda: Positron(0, -1), "spin"),
        (lambda: Electron(1, 0), "spin.*0"),
        (lambda: Electron(1, 0.5), r"spin.*0\.5"),
        (lambda: Electron(1, "up"), "spin.*up"),
        (lambda: Photon(1, 1, "R"), "mode.*R"),
        (lambda: Photon(1, 1, 0), "mode.*0"),
        (lambda: Thermal(0), "kT.*0"),
        (lambda: Thermal(0.1, levels="all"), "levels.*all"),
        (lambda: Thermal(0.1, charge=2), "charge.*2"),
        (lambda: Blackbody(0), "kT.*0"),
        (lambda: Blackbody(0.1, [0, 2], 1), "theta_min = 2.*theta_max = 1"),
        (lambda: self_energy.rate(1, Electron(1), p_parallel_squared=2, kT=0.1), "p_parallel_squared"),
    ],
)
def test_a_bad_particle_is_refused(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize(
    ("name", "option", "value"),
    [
        *((name, "regulator", "width") for name in TWO_VERTEX),
        *((name, "widths", "guessed") for name in TWO_VERTEX),
        *((name, "n_virtual_max", value) for name in TWO_VERTEX for value in (-1, 1.5)),
        *((name, "rtol", value) for name in TWO_VERTEX for value in (0, np.nan)),
        ("compton.cross_section", "n_final", 1.5),
        ("compton.cross_section", "n_final", -1),
        ("compton.cross_section", "spin_final", 2),
        ("compton.cross_section", "mode_final", "R"),
        ("synchrotron.rate", "n_final", 0.5),
        ("synchrotron.rate", "mode", "R"),
        ("synchrotron.differential_rate", "spin_final", 0),
        ("absorption.line_strength", "mode", "R"),
        ("absorption.cross_section", "n_final", 1.5),
        ("pair_creation.one_photon_rate", "n_positron", -1),
        ("pair_creation.one_photon_rate", "spin_electron", 3),
        ("pair_creation.two_photon_cross_section", "n_electron", 0.5),
        ("annihilation.one_photon_cross_section", "mode", "R"),
        ("annihilation.two_photon_cross_section", "mode_2", "R"),
        ("plasma.absorption_cross_section", "profile", "voigt"),
        ("plasma.scattering_cross_section", "n_final", -1),
        ("plasma.rosseland_mean", "direction", "up"),
        ("inverse_compton.rate", "mode_final", "R"),
        ("self_energy.bath_rate", "part", "decay"),
    ],
)
def test_a_bad_option_is_named_with_its_value(name, option, value):
    for b in (1.5, []):
        with pytest.raises(ValueError, match=option) as error:
            call(name, b=b, **{option: value})
        assert str(value) in str(error.value).replace("−", "-")


@pytest.mark.parametrize(
    "wrong",
    [
        lambda: compton.cross_section(1, Photon(1, 1), Electron()),
        lambda: synchrotron.rate(1, 2),
        lambda: plasma.emissivity(1, Electron(), Photon(1, 1)),
        lambda: inverse_compton.rate(1, Electron(), Thermal(0.1)),
        lambda: pair_creation.one_photon_rate(1, 3.0),
        lambda: annihilation.one_photon_cross_section(1, Electron(), Electron(pz=1)),
        lambda: annihilation.two_photon_cross_section(1, Positron(), Electron(pz=1), omega_min=0.1),
    ],
)
def test_the_wrong_kind_of_particle_is_refused(wrong):
    with pytest.raises((TypeError, ValueError), match=r"Electron|Positron|Photon|Thermal|Blackbody"):
        wrong()


def test_whole_floats_and_lower_case_are_fine():
    expected = synchrotron.rate(1, Electron(2, 1), n_final=1, spin_final=-1, mode="X")
    assert synchrotron.rate(1, Electron(2.0, 1.0), n_final=np.int64(1), spin_final=-1.0, mode="x") == expected
    assert compton.cross_section(1, Electron(), Photon(1, 1, "o")) == compton.cross_section(
        1, Electron(), Photon(1, 1, "O")
    )


def test_particles_are_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        Electron().n = 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        Photon(1, 1).omega = 2


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("synchrotron.rate", {"n_final": 2}),
        ("synchrotron.rate", {"n_final": 10**6}),
        ("synchrotron.rate", {"n_final": 0, "spin_final": 1}),
        ("synchrotron.differential_rate of a positron", {"n_final": 0, "spin_final": -1}),
        ("absorption.cross_section", {"n_final": 0}),
        ("compton.cross_section", {"n_final": 5}),
        ("compton.cross_section", {"n_final": 10**6}),
        ("compton.cross_section", {"n_final": 0, "spin_final": 1}),
        ("compton.differential_cross_section", {"n_final": 5}),
        ("pair_creation.one_photon_rate", {"theta": 0}),
        ("pair_creation.one_photon_rate", {"n_electron": 10**6}),
        ("pair_creation.one_photon_rate", {"n_positron": 0, "spin_positron": -1}),
        ("pair_creation.two_photon_cross_section", {"n_positron": 50}),
        ("pair_creation.two_photon_cross_section", {"omega": 0.1, "omega_2": 0.1}),
        ("annihilation.two_photon_differential_cross_section", {"omega": 5}),
        ("annihilation.two_photon_differential_cross_section", {"omega": 1.9, "theta": 0.1}),
        ("annihilation.two_photon_cross_section", {"omega_min": 1.5}),
        ("annihilation.two_photon_spectrum", {"omega": 0.01}),
        ("annihilation.two_photon_spectrum", {"omega": 5}),
    ],
)
def test_a_closed_channel_is_zero(name, changes, notes):
    assert call(name, **changes) == 0


def test_the_lowest_level_is_stable_and_has_no_line_below_it():
    assert synchrotron.rate(1, Electron()) == self_energy.rate(1, Positron()) == 0
    assert absorption.line_strength(1, Electron(2, 1), 1.0, 1) == 0


@pytest.mark.parametrize(
    ("too_much", "needed", "least_limit"),
    [
        (lambda: synchrotron.rate(1e-3, Electron(10**6)), 10**6, 2000),
        (lambda: self_energy.rate(1e-3, Electron(10**6)), 10**6, 2000),
        (lambda: self_energy.rate(1e-3, Electron(1), p_parallel_squared=2001), 10**6, 2000),
        (lambda: absorption.line_strength(1e-3, Electron(), 1, 10**6), 10**6, 2000),
        (lambda: absorption.cross_section(1e-6, Electron(), Photon(1, 0.1)), 10**6, 2000),
        (lambda: pair_creation.one_photon_rate(1e-3, Photon(100, np.pi / 2)), 4.9e6, 2000),
        (lambda: compton.cross_section(1e-4, Electron(), Photon(1, np.pi / 2)), 15_000, 300),
        (lambda: compton.differential_cross_section(1e-4, Electron(), Photon(1, np.pi / 2), 1), 15_000, 300),
        (lambda: pair_creation.two_photon_cross_section(1e-4, Photon(2, 0), Photon(2, np.pi)), 40_000, 300),
        (lambda: compton.cross_section(1e-30, Electron(), Photon(1, 0)), 1e30, 300),
    ],
)
def test_too_much_work_is_refused_before_any_is_done(too_much, needed, least_limit, notes):
    progress = []
    with watch_progress(progress.append), pytest.raises(WorkLimitError) as error:
        too_much()
    assert 0.99 * needed <= error.value.needed < 3 * needed
    assert error.value.limit >= least_limit
    assert isinstance(error.value, ValueError)
    assert "level" in str(error.value)
    assert not progress


@pytest.mark.parametrize(
    "too_much",
    [
        lambda: plasma.scattering_cross_section(1e-4, Thermal(1), Photon(0.1, 1)),
        lambda: plasma.scattering_cross_section(1e-4, Thermal(0.1, levels="thermal"), Photon(1e-5, 1)),
        lambda: plasma.scattering_cross_section(0.1, Thermal(1e-3, 1e6), Photon(0.1, 1)),
        lambda: plasma.emissivity(1e-4, Thermal(1, levels="thermal"), Photon(1e-4, 1)),
        lambda: plasma.redistribution(1e-4, Thermal(1, levels="thermal"), Photon(1e-4, 1), 2e-4, 2),
        lambda: plasma.rosseland_mean(1e-3, Thermal(0.1), "parallel"),
        lambda: inverse_compton.rate(0.1, Electron(pz=1e6), Blackbody(1e-3)),
        lambda: self_energy.rate(1e-4, Electron(), kT=1),
    ],
)
def test_too_hot_an_average_is_refused_before_any_work(too_much, notes):
    progress = []
    with watch_progress(progress.append), pytest.raises(WorkLimitError, match="level"):
        too_much()
    assert not progress


def test_a_refusal_says_which_points_are_within_reach():
    omega = np.array([[0.001, 5], [7, 0.002]])
    with pytest.raises(WorkLimitError) as error:
        compton.cross_section(1e-3, Electron(), Photon(omega, 1))
    assert np.array_equal(error.value.within, omega < 1)


def test_the_stated_limits_are_reached(notes):
    assert synchrotron.rate(0.01, Electron(2000)) > 0
    assert absorption.line_strength(1, Electron(), np.pi / 2, 2000) > 0
    assert pair_creation.one_photon_rate(0.02, Photon(10, np.pi / 2), n_positron=0) > 0
    assert compton.differential_cross_section(0.005, Electron(), Photon(0.9999, np.pi / 2), 1.0, 1.0) > 0
    assert (
        pair_creation.two_photon_cross_section(
            0.005, Photon(1.5, 1), Photon(1.5, np.pi - 1, None, 3), n_positron=0
        )
        > 0
    )
