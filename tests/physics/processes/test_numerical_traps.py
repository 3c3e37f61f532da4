"""Places where a plain implementation overflows, cancels, stops too early or steps over a peak."""

import mpmath
import numpy as np
import pytest

from benchmarks.baseline import pair_creation as baseline
from physics import (
    MODES,
    REGULATORS,
    Electron,
    Photon,
    Positron,
    ValidityWarning,
    absorption,
    annihilation,
    collect_notes,
    compton,
    double_compton,
    pair_creation,
    published,
)
from physics.kernels.processes.three_vertex import double_compton as three_photons
from physics.kernels.processes.two_vertex import annihilation_total
from physics.units import ALPHA
from tests.physics.brute_force import compton as slow_compton
from tests.physics.helpers import close


def laguerre_function(n, x):
    with mpmath.workdps(50):
        return float(mpmath.exp(-mpmath.mpf(x) / 2) * mpmath.laguerre(n, 0, x))


def test_the_laguerre_function_holds_where_its_factors_overflow():
    # The O-mode rate into levels (600, 600) in closed form, at k⊥²/2b = 2500: e^{−1250} is no double.
    assert abs(laguerre_function(600, 2000)) == close(0.02321062609, 1e-9)
    b, omega = 0.02, 10.0001
    same, lower = (laguerre_function(n, omega**2 / (2 * b)) for n in (600, 599))
    momentum = np.sqrt(omega**2 / 4 - 25)
    expected = ALPHA * b / (omega**2 * momentum) * (26 * (same**2 + lower**2) + 48 * same * lower)
    rate = pair_creation.one_photon_rate(b, Photon(omega, np.pi / 2, "O"), n_electron=600, n_positron=600)
    assert rate == close(expected, 1e-7)


@pytest.mark.skipif(np.finfo(np.longdouble).maxexp <= 1024, reason="needs extended precision")
@pytest.mark.parametrize(("b", "omega"), [(0.1, 20.0), (0.02, 8.0)])
def test_pair_creation_with_thousands_of_levels(b, omega):
    # Extended precision holds e^{−k⊥²/4b} without rescaling.
    omega = omega + 1e-3 * np.pi
    expected = baseline.one_photon_rate(np.longdouble(b), np.array([omega], np.longdouble), np.pi / 2)
    found = [pair_creation.one_photon_rate(b, Photon(omega, np.pi / 2, mode)) for mode in MODES]
    assert found == close(expected.astype(float).ravel().tolist(), 1e-8)


def test_the_virtual_sum_reaches_its_peak_far_from_the_lowest_level():
    # k⊥²/2b = 90, and the term of level 0 is e^{−90}.
    arguments = 0.01, Electron(), Photon(1.35, 1.47, "O"), 1.4, 0.1
    options = {"n_final": 0, "mode_final": "O", "regulator": "none"}
    expected = slow_compton.differential_cross_section(*arguments, **options)
    assert expected > 1e-3
    assert compton.differential_cross_section(*arguments, **options) == close(expected, 1e-6)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("pz", [0, 3.0])
@pytest.mark.parametrize("b", [1e-4, 300])
def test_soft_photons_keep_their_digits(b, pz, mode):
    omega = 1e-4 * min(b, 1e-4)
    expected = published.magnetic_thomson(b, omega, 1.0, mode, pz=pz)
    assert compton.cross_section(b, Electron(pz=pz), Photon(omega, 1.0, mode)) == close(expected, 1e-6)


def test_momenta_near_a_threshold_keep_their_digits():
    omega = 2 + 2.0 ** -np.array([20, 30, 40, 45])
    expected = published.lowest_level_pair_creation(1, omega, np.pi / 2, "O")
    assert pair_creation.one_photon_rate(1, Photon(omega, np.pi / 2, "O")) == close(expected, 1e-9)


def test_slow_relative_motion_keeps_its_digits():
    pz = np.array([1e-6, 1e-12])
    expected = published.lowest_level_annihilation(1, pz, -pz)
    assert annihilation.one_photon_cross_section(1, Electron(pz=pz), Positron(pz=-pz)) == close(
        expected, 1e-9
    )


@pytest.mark.parametrize("theta", [0, np.pi])
@pytest.mark.parametrize("regulator", REGULATORS)
def test_a_pole_with_zero_residue_is_no_pole(regulator, theta):
    below, on, above = compton.cross_section(
        10, Electron(), Photon(20 + np.array([-1e-7, 0, 1e-7]), theta), regulator=regulator
    )
    assert on == close(below, 1e-5)
    assert on == close(above, 1e-5)


def test_a_true_pole_is_infinite_at_tree_level():
    assert compton.cross_section(10, Electron(), Photon(10, 0), regulator="none") == np.inf


def test_a_crossed_pole_in_the_physical_region_is_infinite_at_tree_level(notes):
    assert compton.cross_section(10, Electron(), Photon(2.5, np.pi / 2, "O"), regulator="none") == np.inf


def test_a_narrow_line_has_its_true_place_width_and_height():
    b, electron = 1e-3, Electron()
    (line,) = [each for each in compton.resonances(b, electron, 1.0, 1.5 * b) if each.spin == -1]
    assert line.width / line.omega == close(4 / 3 * ALPHA * b, 5e-3)
    left, peak, right = compton.cross_section(
        b, electron, Photon(line.omega + line.width * np.array([-0.5, 0, 0.5]), 1.0)
    )
    widths = {spin: absorption.line_width(b, electron, 1.0, 1, spin_final=spin) for spin in (-1, 1)}
    heights = {
        s: 2 * absorption.line_strength(b, electron, 1.0, 1, spin_final=s) / (np.pi * w)
        for s, w in widths.items()
    }
    assert peak == close(heights[-1] + heights[1], 1e-4)
    assert [left, right] == close([heights[-1] / 2] * 2, 1e-4)


def test_a_rate_is_zero_at_and_below_its_threshold():
    # At b = 4 the thresholds are whole numbers: E₀ = 1, 3 for n = 0, 1.
    at_and_below = np.array([1, 1 - 1e-12, 0.5])
    assert not pair_creation.one_photon_rate(4, Photon(2 * at_and_below, np.pi / 2)).any()
    assert not pair_creation.one_photon_rate(4, Photon(4 * at_and_below, np.pi / 2, "X")).any()
    assert not pair_creation.two_photon_cross_section(
        4, Photon(at_and_below, 0), Photon(at_and_below, np.pi)
    ).any()
    assert not compton.cross_section(4, Electron(), Photon(4 * at_and_below, 0), n_final=1).any()


@pytest.mark.parametrize("pz", [0, 0.7])
def test_a_pair_at_relative_rest_annihilates_with_infinite_cross_section(pz):
    pair = Electron(pz=pz), Positron(pz=pz)
    assert annihilation.one_photon_cross_section(1, *pair) == np.inf
    assert annihilation.two_photon_cross_section(1, *pair, omega_min=0.01) == np.inf
    assert annihilation.two_photon_differential_cross_section(1, *pair, 0.5, 1.0) == np.inf
    assert annihilation.one_photon_cross_section(1, *pair, mode="X") >= 0


def test_the_pair_sum_drops_only_what_rounding_would():
    """Unlike photons share a vector here, and the resolved pass keeps every term."""
    fields, omega = np.array([0.02, 5, 0.1, 0.02, 0.3, 0.01, 1, 0.1]), [2.001, 30, 9, 3.5, 2.3, 2.6, 2.8, 2.2]
    photon = Photon(omega, np.pi / 2)
    every_term = pair_creation.one_photon_channels(fields, photon).values.sum(axis=(1, 3))
    summed = pair_creation.one_photon_channels(fields, photon, by_level=False).values
    np.testing.assert_allclose(summed, every_term, rtol=1e-13)


@pytest.mark.parametrize(("b", "n_electron", "n_positron"), [(1, 1, 0), (0.1, 3, 2), (56, 8, 6)])
def test_an_excited_pair_has_enough_widths_for_its_kernel_to_run_once(monkeypatch, b, n_electron, n_positron):
    runs, kernel = [], annihilation_total.integrals
    monkeypatch.setattr(annihilation_total, "integrals", lambda *given: runs.append(1) or kernel(*given))
    pair = Electron(n_electron, spin=-1, pz=0.3), Positron(n_positron, spin=1, pz=-0.3)
    with collect_notes():
        annihilation.two_photon_angular_distribution(b, *pair, 1.0, omega_min=1e-3)
    assert len(runs) == 1


@pytest.mark.parametrize("b", [0.03, 1, 200])
def test_soft_photons_add_the_same_to_annihilation_in_every_decade(b):
    cuts = np.array([1e-9, 1e-14, 1e-19, 1e-24])
    totals = annihilation.two_photon_cross_section(b, Electron(pz=0.7), Positron(pz=-0.7), omega_min=cuts)
    assert np.diff(totals, 2) == pytest.approx(0, abs=4e-6 * totals[-1])
    assert b < 1 or (np.diff(totals) > 0.1 * totals[0]).all()


def test_a_second_photon_lost_in_rounding_is_reported():
    pair = Electron(pz=0.3346), Positron(pz=-0.3346)
    with pytest.warns(ValidityWarning, match="was not met"):
        annihilation.two_photon_angular_distribution(23.5, *pair, np.pi / 2, omega_min=1.629e-12)


@pytest.mark.parametrize(("b", "omega"), [(0.1, 0.6), (0.02, 0.5), (30, 0.01), (3, 5)])
def test_double_compton_scattering_has_enough_widths_for_its_kernel_to_run_once(monkeypatch, b, omega):
    runs, kernel = [], three_photons.differential
    monkeypatch.setattr(three_photons, "differential", lambda *given: runs.append(1) or kernel(*given))
    with collect_notes():
        double_compton.differential_channels(
            b, Electron(), Photon(omega, 0.9), 0.1 * omega, 1, 1, 2, 3, n_final=0
        )
    assert len(runs) == 1
