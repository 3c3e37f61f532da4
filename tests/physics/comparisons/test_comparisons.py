"""The comparisons of the validation page, and the published limits at the points where they are quoted."""

import itertools
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from physics import MODES, Electron, Photon, compton, pair_creation, published, synchrotron
from physics.comparisons import COMPARISONS, Curve, Result
from physics.comparisons._comparison import EXACT
from physics.units import ALPHA
from tests.physics.helpers import close


@cache
def computed(name):
    return COMPARISONS[name].compute()


@pytest.mark.parametrize("name", COMPARISONS)
def test_comparison(name):
    result = computed(name)
    assert result.passed, f"worst deviation {result.worst_deviation:.2g}"
    tolerance = result.comparison.tolerance
    noisy = [curve for curve in result.curves if curve.error is not None]
    widest = max(
        (5 * np.max(curve.error / curve.published) for curve in noisy), default=3 * result.worst_deviation
    )
    assert tolerance == EXACT or tolerance < widest, "so wide a tolerance hides a change"
    for curve in noisy:
        assert np.all(np.abs(curve.ours - curve.published) < 4 * curve.error)
    for curve in result.curves:
        assert curve.ours.shape == curve.published.shape == result.x.shape
        assert curve.published.any()


@pytest.mark.parametrize("name", [name for name, each in COMPARISONS.items() if each.known_difference])
def test_a_known_difference_fails_if_any_point_moves_either_way(name):
    result = computed(name)
    for row, column, factor in itertools.product(
        range(len(result.curves)), range(result.x.size), (0.97, 1.03, 30)
    ):
        curves = [replace(curve, ours=curve.ours.copy()) for curve in result.curves]
        curves[row].ours[column] *= factor
        assert replace(result, curves=tuple(curves)).verdict == "disagrees"


def test_the_quasi_classical_formula_against_a_third_partys_table():
    """Γγ/αχ of Sarjomaa & Nättilä 2026, in T_Synch_tab030226.csv."""
    chi, n = np.array([0.010421216, 0.10394732, 1, 11.071898]), 1000
    b = np.cbrt(chi**2 / (2 * n))
    scaled = published.quasi_classical_synchrotron(b, n) * np.sqrt(1 + 2 * n * b) / (ALPHA * chi)
    assert scaled == close([1.4299973, 1.3396990, 1.0339139, 0.5944647], 5e-4)


@pytest.mark.parametrize("wrong", [2.2, 0.0, np.nan])
def test_a_comparison_fails_on_one_wrong_point(wrong):
    curve = Curve("O", np.array([0, 1, wrong]), np.array([0, 1, 2.0]))
    assert curve.residual[:2].tolist() == [0, 0]
    assert not Result(COMPARISONS["klein-nishina"], np.arange(3), (curve,)).passed


def test_klein_nishina():
    assert compton.cross_section(0.03, Electron(), Photon(1, 0.5)) == close(
        published.klein_nishina(0.03, 1, 0.5), 3e-3
    )


@pytest.mark.parametrize("mode", MODES)
def test_magnetic_thomson(mode):
    expected = published.magnetic_thomson(1e-4, 1e-5, 1, mode)
    assert compton.cross_section(1e-4, Electron(), Photon(1e-5, 1, mode)) == close(expected, 4e-5)


@pytest.mark.parametrize("spin", [-1, 1])
def test_weak_field_widths(spin):
    ours = [synchrotron.rate(1e-3, Electron(n, spin)) for n in (1, 2, 3)]
    assert ours == close(published.weak_field_width(1e-3, [1, 2, 3], spin), 8e-3)


def test_the_quasi_classical_synchrotron_rate_is_approached_as_the_cube_root_of_the_level():
    levels = np.array([10, 50, 120, 2000])
    ratios = [synchrotron.rate(1, Electron(n)) for n in levels] / published.quasi_classical_synchrotron(
        1, levels
    )
    assert ratios[:3] == pytest.approx([0.60, 0.77, 0.83], abs=0.006)
    assert (1 - ratios[3]) * 2000 ** (1 / 3) == close((1 - ratios[2]) * 120 ** (1 / 3), 0.02)


def test_quasi_classical_pair_creation_on_average_over_the_teeth():
    omega = 20 + np.linspace(-1, 1, 100) * np.sqrt(0.97)
    ours = pair_creation.one_photon_rate(0.1, Photon(omega, np.pi / 2))
    assert ours.mean() == close(published.quasi_classical_pair_creation(0.1, omega, np.pi / 2).mean(), 0.01)


def test_x_mode_pairs_open_at_the_second_threshold():
    threshold = (1 + np.sqrt(1 + 2 * 3)) / np.sin(1)
    below, above = pair_creation.one_photon_rate(
        3, Photon(threshold * np.array([1 - 1e-9, 1 + 1e-9]), 1, "X")
    )
    assert below == 0 < above
