"""`ValidityWarning` marks the theory's limits or a missed tolerance. Any other test fails on one."""

from dataclasses import replace

import numpy as np
import pytest

from physics import (
    Electron,
    Photon,
    Positron,
    ValidityWarning,
    absorption,
    annihilation,
    collect_notes,
    compton,
    pair_creation,
    published,
    self_energy,
    synchrotron,
)
from tests.physics.every_call import CALLS, call
from tests.physics.helpers import close

KINEMATICS = ("synchrotron.photon_energy", "absorption.line_energy", "pair_creation.threshold_energy")


@pytest.mark.parametrize("name", [name for name in CALLS if not name.startswith(KINEMATICS)])
def test_a_field_above_300_is_flagged_at_the_callers_line(name):
    with pytest.warns(ValidityWarning) as caught:
        call(name, b=[1, 301])
    assert any("300" in str(warning.message) for warning in caught)
    assert all(warning.filename.endswith("every_call.py") for warning in caught)


def test_the_lowest_level_at_300_is_not_flagged():
    assert compton.cross_section(300, Electron(), Photon(0.5, 1)) > 0


@pytest.mark.parametrize("rate", [synchrotron.rate, self_energy.rate])
def test_a_large_expansion_parameter_is_flagged(rate):
    # αb(2n)^⅓ passes 1 between n = 10 and 11.
    assert rate(50, Electron(10)) > 0
    with pytest.warns(ValidityWarning):
        rate(50, Electron(11))


@pytest.mark.parametrize("listed", [compton.resonances, absorption.lines])
def test_a_list_of_lines_is_flagged_like_their_widths(listed):
    tenth, eleventh = (np.sqrt(1 + 2 * n * 50) - 1 for n in (10.5, 11.5))
    assert listed(50, Electron(), np.pi / 2, tenth)[-1].n == 10
    with pytest.warns(ValidityWarning, match="n = 11"):
        listed(50, Electron(), np.pi / 2, eleventh)
    with pytest.warns(ValidityWarning, match="n = 11"):
        listed(50, Electron(11), np.pi / 2, 1e-3)
    with pytest.warns(ValidityWarning, match="300"):
        listed(301, Electron(), 1.0, 1.0)


@pytest.mark.parametrize(
    ("b", "lepton", "photon"),
    [
        (1, Electron(), Photon(0.9, np.radians(5), "O")),  # ω ≫ b tanθ
        (1, Electron(), Photon(0.01, 0, "O")),
        (10, Electron(), Photon(0.01, 1.0, "X")),
        (1, Electron(), Photon(1.01, np.pi / 2)),  # k⊥ > √b
        (1, Electron(), Photon(np.sqrt(3) - 1, np.pi / 2, "O")),  # on the first line
        (1, Electron(pz=50), Photon(0.01, np.pi / 2, "O")),  # which the lepton sees nearly along B
    ],
)
def test_the_lowest_level_approximation_is_flagged_where_it_fails(b, lepton, photon):
    with pytest.warns(ValidityWarning, match="lowest-level"):
        compton.cross_section(b, lepton, photon, n_virtual_max=0, n_final=0)


@pytest.mark.parametrize(
    "photon", [Photon(1.9, np.pi / 2, "O"), Photon(0.01, np.radians(5), "O"), Photon(0.1, 1)]
)
def test_the_lowest_level_approximation_is_not_flagged_where_it_holds(photon):
    lowest = compton.cross_section(10, Electron(), photon, n_virtual_max=0)
    assert lowest == close(compton.cross_section(10, Electron(), photon), 0.05)


def test_the_lowest_level_approximation_is_flagged_past_its_bound_even_where_it_agrees(notes):
    given = 10, Electron(), Photon(3.2, np.pi / 2, "O")
    assert compton.cross_section(*given, n_virtual_max=0) == close(compton.cross_section(*given), 0.05)
    assert any("k⊥ > √b" in note for note in notes)


def test_the_lowest_level_approximation_is_judged_in_the_channel_asked_for():
    given = 10, Electron(), Photon(0.1, 1.0, "O")
    assert compton.differential_cross_section(*given, 2.0, n_virtual_max=0) > 0
    with pytest.warns(ValidityWarning, match="at 1 of 2 points"):
        compton.differential_cross_section(*given, [1e-3, 2.0], n_virtual_max=0)
    with pytest.warns(ValidityWarning, match="lowest-level"):
        compton.cross_section(*given, mode_final="X", n_virtual_max=0)
    with pytest.warns(ValidityWarning, match="lowest-level"):
        compton.channels(*given, n_virtual_max=0)


def test_any_cut_in_the_virtual_levels_is_flagged_until_the_sum_has_converged():
    given = 0.1, Electron(), Photon(0.5, np.pi / 3)  # just past line 5
    with pytest.warns(ValidityWarning, match="n_virtual_max = 5"):
        compton.cross_section(*given, n_virtual_max=5)
    assert compton.cross_section(*given, n_virtual_max=6) == close(compton.cross_section(*given), 1e-4)


def test_a_cut_that_cannot_be_checked_is_flagged():
    with pytest.warns(ValidityWarning, match="may be far off"):
        compton.differential_cross_section(
            1e-4, Electron(), Photon(1.5, 1.5), 1.0, n_final=0, n_virtual_max=0
        )


@pytest.mark.parametrize(
    "two_step",
    [
        lambda: compton.cross_section(1, Electron(), Photon(2.01, np.pi / 2)),
        lambda: compton.cross_section(1, Electron(1, -1), Photon(0.3, 1)),
        lambda: compton.differential_cross_section(1, Electron(), Photon(2.5, np.pi / 2), 1.0),
        lambda: pair_creation.two_photon_cross_section(1, Photon(2.5, np.pi / 2), Photon(0.5, 1)),
        lambda: annihilation.two_photon_cross_section(
            1, Electron(), Positron(1, 1, 0.5), omega_min=0.1, rtol=1e-3
        ),
    ],
)
def test_a_two_step_pole_is_flagged(two_step):
    with pytest.warns(ValidityWarning, match="two-step"):
        assert 0 < two_step() < np.inf


def test_an_x_photon_has_no_second_step_below_its_own_threshold():
    threshold = 1 + np.sqrt(1 + 2 * 4)
    closed = Photon(np.array([2.01, 2.5, 0.99 * threshold]), np.pi / 2, "X")
    # A pole in the physical region would be infinite without a width.
    bare = compton.cross_section(4, Electron(), closed, regulator="none")
    assert compton.cross_section(4, Electron(), closed)[1:] == close(bare[1:], 0.01)
    with pytest.warns(ValidityWarning, match="two-step"):
        compton.cross_section(4, Electron(), Photon(1.01 * threshold, np.pi / 2, "X"))


def test_no_pole_is_flagged_below_the_pair_threshold():
    assert compton.cross_section(1, Electron(), Photon(1.99, np.pi / 2)) > 0
    assert compton.cross_section(1, Electron(), Photon(30, 0.05)) > 0


@pytest.mark.parametrize("rtol", [1e-2, 1e-9, 1e-12, 1e-15, 1e-20])
def test_rtol_is_met_or_a_warning_says_so(rtol):
    expected = published.along_field(3, 40, 0)
    with collect_notes() as notes:
        found = compton.cross_section(3, Electron(), Photon(40, 0), n_final=0, regulator="none", rtol=rtol)
    assert found == close(expected, max(rtol, 1e-11))
    if rtol < 1e-16:
        assert any("rtol" in note or "tolerance" in note for note in notes)
    if rtol > 1e-10:
        assert not notes


def test_one_channel_that_misses_the_tolerance_is_flagged_among_all():
    given = 0.0355, Photon(5.2354, 0.27479), Photon(0.55094, 1.0885, phi=6.0765)
    weak = {"n_electron": 2, "spin_electron": -1, "n_positron": 1, "spin_positron": -1}
    ordinary = (replace(photon, mode="O") for photon in given[1:])
    with pytest.warns(ValidityWarning, match="not met"):
        pair_creation.two_photon_cross_section(given[0], *ordinary, **weak, rtol=1e-8)
    with pytest.warns(ValidityWarning, match="not met"):
        pair_creation.two_photon_channels(*given, rtol=1e-8)


def test_notes_replace_warnings_inside_their_block_only():
    with collect_notes() as notes:
        for _ in range(2):
            compton.cross_section(400, Electron(), Photon(0.1, 1))
    assert len(notes) == 1
    with pytest.warns(ValidityWarning):
        compton.cross_section(400, Electron(), Photon(0.1, 1))


@pytest.mark.parametrize("b", [1e-3, 1, 100])
@pytest.mark.parametrize("omega", [1e-10, 1e-14, 1e-22])
def test_a_photon_too_soft_for_an_excited_lepton_without_a_width(b, omega, notes):
    compton.cross_section(b, Electron(1), Photon(omega, 1, "X"), regulator="none")
    compton.differential_cross_section(b, Electron(1), Photon(omega, 1, "X"), 2, regulator="none", rtol=1e-7)
    assert {note[:12] for note in notes if "was not met" in note} == {"rtol = 1e-06", "rtol = 1e-07"}
