"""The shares of Compton scattering by diagram, virtual level and virtual spin."""

from itertools import product

import numpy as np
import pytest

from physics import (
    REGULATORS,
    SPINS,
    Electron,
    Photon,
    Positron,
    ValidityWarning,
    WorkLimitError,
    absorption,
    compton,
)
from tests.physics.brute_force import compton as slow
from tests.physics.helpers import boosted, close, evaluate, reference_values

EXTREMES = {
    "soft": (10, Electron(), Photon(1e-12, 1.0)),
    "weak field": (1e-4, Electron(), Photon(5.3e-4, 0.7)),
    "many levels": (0.02, Electron(), Photon(0.6, 1.2)),
    "strong field": (300, Electron(), Photon(1.9, 1.5)),
    "on a line": (0.1, Electron(), Photon(absorption.line_energy(0.1, Electron(), 1.0, 2), 1.0)),
    "along B": (1, Electron(), Photon(3.3, 0.0)),
    "against B": (1, Electron(pz=2), Photon(0.4, np.pi)),
    "pairs are open": (1, Electron(), Photon(3.2, 1.3)),
    "excited": (0.5, Electron(3, None, 0.4), Photon(0.7, 2.0)),
    "excited and soft": (0.5, Electron(1, 1), Photon(1e-3, 1.0)),
}
PARTS = [
    {"diagram": "u"},
    {"n_virtual": 1},
    {"diagram": "s", "n_virtual": 2, "spin_virtual": -1},
]
every_extreme = pytest.mark.parametrize("given", EXTREMES.values(), ids=EXTREMES)


def within(expected, total, rtol=2e-6):
    return pytest.approx(expected, rel=rtol, abs=rtol * total)


def no_tolerance_is_missed(notes):
    return "tolerance" not in [note.kind for note in notes]


@pytest.mark.parametrize("case", reference_values("amplitude_parts"), ids=lambda case: case["line"])
def test_reference_value(case):
    assert abs(evaluate("physics", case) - case["value"]) <= case["rtol"] * abs(case["value"]) + case["atol"]


@pytest.mark.parametrize(
    ("lepton", "options"),
    [
        (Positron(pz=0.5), {"diagram": "u", "n_virtual": 1, "spin_virtual": 1, "regulator": "energy"}),
        (Electron(), {"spin_virtual": 1, "alone": True, "n_final": 1, "spin_final": 1, "regulator": "mass"}),
        (Positron(1, -1), {"n_virtual": 2, "spin_virtual": -1, "n_final": 1, "spin_final": 1}),
    ],
)
def test_a_part_is_that_of_dirac_matrices(lepton, options, notes):
    given = 0.8, lepton, Photon(0.9, 1.1, "O")
    expected = slow.contribution(*given, mode_final="X", **options)
    assert compton.contribution(*given, mode_final="X", **options) == close(expected, 1e-6)


@every_extreme
@pytest.mark.parametrize("regulator", REGULATORS[:3])
def test_the_shares_add_up(given, regulator, notes):
    shares = compton.contribution_channels(*given, regulator=regulator)
    totals = compton.channels(*given, regulator=regulator)
    for mode, final in product("OX", repeat=2):
        modes = {"mode": mode, "mode_final": final}
        by_diagram = sum(shares.select(diagram=each, **modes) for each in "su")
        by_level = sum(shares.select(n_virtual=n, **modes) for n in range(shares.values.shape[1]))
        squares = shares.alone("s", **modes) + shares.alone("u", **modes) + shares.interference(**modes)
        assert [shares.select(**modes), by_diagram, by_level, squares] == close(
            [totals.select(**modes)] * 4, 2e-6
        )
    assert no_tolerance_is_missed(notes)


@every_extreme
def test_one_pass_gives_what_single_calls_give(given, notes):
    b, lepton, photon = given
    shares, given = (
        compton.contribution_channels(*given),
        (b, lepton, Photon(photon.omega, photon.theta, "X")),
    )
    total = compton.cross_section(*given)
    for part in PARTS:
        assert shares.select(mode="X", **part) == within(compton.contribution(*given, **part), total)
    for diagram in "su":
        alone = compton.contribution(*given, diagram=diagram, alone=True)
        assert shares.alone(diagram, mode="X") == within(alone, total)
    assert no_tolerance_is_missed(notes)


@pytest.mark.parametrize("name", ["many levels", "along B", "pairs are open", "excited"])
@pytest.mark.parametrize("rapidity", [-3, 12])
def test_a_boost_changes_no_share(name, rapidity, notes):
    b, *particles = EXTREMES[name]
    still = compton.contribution_channels(b, *particles)
    moving = compton.contribution_channels(b, *(boosted(b, each, rapidity) for each in particles))
    assert moving.values == within(still.values, still.select())


def test_a_positron_has_the_opposite_spins(notes):
    photon = Photon(0.9, 1.0)
    electron = compton.contribution_channels(0.4, Electron(1, 1), photon, spin_final=-1)
    positron = compton.contribution_channels(0.4, Positron(1, -1), photon, spin_final=1)
    for n, spin in product(range(3), SPINS):
        mirrored = electron.select(n_virtual=n, spin_virtual=-spin)
        assert positron.select(n_virtual=n, spin_virtual=spin) == close(mirrored, 1e-12)
    assert positron.select(n_virtual=0, spin_virtual=-1) == 0 != positron.select(n_virtual=0, spin_virtual=1)
    assert electron.select() == close(compton.cross_section(0.4, Electron(1, 1), photon, spin_final=-1), 2e-6)


@pytest.mark.parametrize("b", [1e-3, 10])
@pytest.mark.parametrize("regulator", ["running", "none"])
def test_the_spins_of_a_soft_photon_keep_their_digits(b, regulator):
    # The spins of level 1 have the numerators ½(1 ± 1/E₀)(1 + ω ∓ E₀): ∓b/E₀, with the sum ω.
    omega = np.array([1e-11, 1e-13, 1e-15])
    given, total = (b, Electron(), Photon(omega, 1.0, "X")), (omega / b) ** 2
    shares = compton.contribution_channels(*given, regulator=regulator)
    for (diagram, sign), spin in product((("s", -1), ("u", 1)), SPINS):
        expected = sign * spin * total * b / (2 * omega * np.sqrt(1 + 2 * b))
        part = {"diagram": diagram, "n_virtual": 1, "spin_virtual": spin}
        assert compton.contribution(*given, regulator=regulator, **part) == close(expected, 1e-6)
        assert shares.select(mode="X", **part) == close(expected, 1e-6)
    assert shares.select(mode="X", diagram="s", n_virtual=1) == close(total / 2, 1e-6)
    assert compton.contribution(*given, regulator=regulator, n_virtual=1) == close(total, 1e-6)


def test_a_spin_summed_over_both_diagrams_warns_where_rounding_takes_its_digits():
    def share(omega):
        return (
            compton.contribution(10, Electron(), Photon(omega, 1.0, "X"), spin_virtual=1) * (10 / omega) ** 2
        )

    assert share(1e-8) == within(share(2e-8), 1)
    with pytest.warns(ValidityWarning, match="rtol"):
        share(1e-13)


def test_along_the_field_a_photon_is_absorbed_into_the_first_level_alone():
    shares = compton.contribution_channels(1, Electron(), Photon(1.4, 0.0), regulator="none")
    assert shares.select(diagram="s", n_virtual=1) == close(shares.select(diagram="s"), 1e-12)
    assert shares.select(diagram="s", n_virtual=2) == 0 < abs(shares.select(diagram="u", n_virtual=2))


def test_the_lowest_level_alone_is_the_lowest_level_approximation(notes):
    given = 1, Electron(), Photon(np.array([0.1, 0.6, 1.5]), 1.0, "O")
    expected = compton.cross_section(*given, n_final=0, n_virtual_max=0)
    assert compton.contribution(*given, n_final=0, n_virtual=0, alone=True) == close(expected, 2e-6)
    assert compton.contribution(*given, n_final=0, n_virtual=0, n_virtual_max=0) == close(expected, 2e-6)


def test_a_cut_is_judged_by_the_cross_section():
    given = 10, Electron(), Photon(0.02, 1.0, "X")
    assert compton.contribution(*given, n_virtual=2, n_virtual_max=1) == 0
    with pytest.warns(ValidityWarning, match="lowest-level"):
        compton.contribution(*given, diagram="s", n_virtual_max=0)


def test_without_widths_an_infinite_cross_section_has_no_shares(notes):
    given, bare = (1, Electron(), Photon(2.5, 1.3, "O")), {"regulator": "none"}
    shares = compton.contribution_channels(*given, **bare)
    assert compton.cross_section(*given, **bare) == np.inf
    assert compton.contribution(*given, diagram="s", **bare) == shares.select(n_virtual=3, mode="O") == np.inf
    assert compton.contribution(*given, diagram="u", alone=True, **bare) == shares.alone("u") == np.inf
    assert shares.alone("s", mode="O") == close(
        compton.contribution(*given, diagram="s", alone=True, **bare), 1e-6
    )
    assert 0 < compton.contribution(*given, n_virtual=3, alone=True, **bare) < np.inf
    on_a_pole = compton.contribution_channels(1.5, Electron(), Photon(1.0, np.pi / 2), **bare)
    assert not np.isnan(shares.values).any() and not np.isnan(on_a_pole.values).any()


def test_channels_broadcast_and_closed_ones_are_zero():
    b, omega = np.array([[0.3], [2.0]]), np.array([0.1, 0.5, 0.9])
    shares = compton.contribution_channels(b, Electron(), Photon(omega, 1.0))
    assert shares.values.shape[:3] == (2, 3, 2)
    assert shares.select(diagram="U")[1, 2] == close(
        compton.contribution(2, Electron(), Photon(0.9, 1.0), diagram="u"), 2e-6
    )
    assert not shares.select(n_virtual=10**6).any()
    assert compton.contribution(1, Electron(), Photon(0.1, 1.0), n_virtual=10**9) == 0
    assert compton.contribution(1, Electron(), Photon(0.1, 1.0), diagram="s", n_final=2) == 0
    assert compton.contribution_channels(1, Electron(), Photon(np.empty((2, 0)), 1.0)).select().shape == (
        2,
        0,
    )


@pytest.mark.parametrize(
    "bad", [{"diagram": "t"}, {"diagram": 0}, {"n_virtual": -1}, {"n_virtual": 1.5}, {"spin_virtual": 0}]
)
def test_a_bad_part_is_refused_by_name(bad):
    given, (name,) = (1, Electron(), Photon(0.5, 1.0)), bad
    with pytest.raises(ValueError, match=f"^{name} = "):
        compton.contribution(*given, **bad)
    with pytest.raises(ValueError, match=f"^{name} = "):
        compton.contribution_channels(*given).select(**bad)


def test_too_many_levels_are_refused():
    with pytest.raises(WorkLimitError, match="open Landau levels"):
        compton.contribution_channels(1e-3, Electron(), Photon(10, 1.0))
