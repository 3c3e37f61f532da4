"""The published formulas on their own: against the brute-force calculation, their definitions, each other."""

import inspect

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import kv

from physics import Electron, Photon, Positron, published
from physics.units import ALPHA
from tests.physics.brute_force import annihilation, common, compton, pair_creation, synchrotron

CHANNELS = [("O", "O"), ("O", "X"), ("X", "O"), ("X", "X"), (None, None)]
TREE_LEVEL = {"n_final": 0, "regulator": "none"}
EXAMPLE = {
    "b": 0.8,
    "n": 3,
    "omega": 1.3,
    "omega_1": 1.3,
    "omega_2": 1.6,
    "theta": 1.1,
    "theta_1": 0.4,
    "theta_2": 2.6,
    "theta_final": 2.0,
    "pz_electron": 0.5,
    "pz_positron": -0.2,
    "pz": 0.0,
    "kT": 0.3,
    "scale_height_cm": 1e-8,
    "p_perp_squared": 0.1,
}
every_formula = pytest.mark.parametrize("formula", published.FORMULAS, ids=lambda formula: formula.name)


def example(formula, **changes):
    return {
        name: (EXAMPLE | changes)[name] for name in inspect.signature(formula).parameters if name in EXAMPLE
    }


def close(expected, rel):
    return pytest.approx(expected, rel=rel, abs=0)


def over_cosine(function):
    return common.integrate(lambda theta: np.sin(theta) * function(theta), [0, 1, 2, np.pi], rtol=1e-11)


@every_formula
def test_a_formula_broadcasts_and_says_where_it_holds(formula):
    fields = np.array([[0.8], [2.0], [300]])
    values = formula(**example(formula, b=fields, theta=[1.1, 0.3], n=[3, 1], pz_electron=[0.5, 1]))
    assert type(formula(**example(formula))) is float
    assert values[0, 0] == close(formula(**example(formula)), 1e-10)
    assert type(formula.holds(**example(formula))) is bool
    assert formula.holds(**example(formula, b=fields)).shape == (3, 1)
    assert formula(**example(formula, b=np.empty((0, 2)))).shape == (0, 2)
    assert getattr(published, formula.name) is formula


@every_formula
@pytest.mark.parametrize("b", [1e-4, 300])
@pytest.mark.parametrize("theta", [0, np.pi / 2, np.pi])
def test_a_formula_is_a_number_and_not_negative_at_the_extremes(formula, b, theta):
    omega = np.array([1e-9, 1e-3, 2 - 1e-12, 2, 2 + 1e-12, 500])
    arguments = example(formula, b=b, theta=theta, theta_1=theta, omega=omega, omega_1=omega)
    values = np.asarray(formula(**arguments))
    evaluated = formula.holds(**arguments) if formula is published.proper_time_differential else ...
    if formula is published.klein_nishina_loss:  # hot light heats a slow lepton
        values = np.abs(values)
    assert np.all(values[evaluated] >= 0)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"b": 0}, "b = 0.*positive"),
        ({"omega": [1, np.nan]}, "omega.*nan"),
        ({"theta": 60}, "theta = 60.*radians"),
        ({"mode": "R"}, "mode.*'R'"),
        ({"pz": "fast"}, "pz.*'fast'"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        published.magnetic_thomson(**{"b": 1, "omega": 0.1, "theta": 1} | change)


@pytest.mark.parametrize(
    ("formula", "inside", "outside"),
    [
        (published.klein_nishina, (0.01, 1, 1), (0.01, 0.02, 1)),
        (published.magnetic_thomson, (10, 0.002, 1), (1e-3, 1e-3, 1)),
        (published.along_field, (1, 3, np.pi), (1, 3, 0.1)),
        (published.along_field, (1, 0.5, 0), (1, 1.001, 0)),
        (published.lowest_level, (100, 1, 1), (1, 1.5, 1)),
        (published.proper_time_differential, (1, 1, 1, 1), (1e-3, 1, 1, 1)),
        (published.weak_field_width, (1e-3, 3), (1e-3, 30)),
        (published.quasi_classical_synchrotron, (1, 120), (1, 10)),
        (published.lowest_level_pair_creation, (10, 5.5, np.pi / 2), (10, 5.6, np.pi / 2)),
        (published.quasi_classical_pair_creation, (0.1, 20, 1.5), (0.1, 3, 1.5)),
        (published.breit_wheeler, (0.02, 1.3, 0, 1.3, np.pi), (1, 1.3, 0, 1.3, np.pi)),
        (published.dirac_annihilation, (0.04, 0.05, -0.05), (0.04, 1, -1)),
    ],
)
def test_range_of_validity(formula, inside, outside):
    assert formula.holds(*inside)
    assert not formula.holds(*outside)


@pytest.mark.parametrize(("mode", "mode_final"), CHANNELS)
@pytest.mark.parametrize("delta_phi", [None, 2.2])
@pytest.mark.parametrize(("b", "omega", "pz"), [(0.05, 0.73, 0), (1, 0.4, -0.8), (10, 6.0, 0.5)])
def test_proper_time_form_equals_the_sum_over_levels(b, omega, pz, delta_phi, mode, mode_final):
    arguments = b, Electron(pz=pz), Photon(omega, 0.9, mode), 2.1, delta_phi
    expected = compton.differential_cross_section(*arguments, mode_final=mode_final, **TREE_LEVEL)
    found = published.proper_time_differential(b, omega, 0.9, 2.1, delta_phi, mode, mode_final, pz=pz)
    assert found == close(expected, 1e-8)


def test_proper_time_form_is_finite_where_its_integral_is_zero_over_zero():
    # Forward along B, s − 1 = ±2ω on the two lines: a whole number of levels for ω = 2b.
    assert published.proper_time_differential(0.25, 0.5, 0, 0) == close(
        published.along_field_differential(0.25, 0.5, 0, 0), 1e-12
    )


@pytest.mark.parametrize("mode_final", ["O", "X", None])
@pytest.mark.parametrize(
    ("b", "omega", "theta", "pz"), [(0.1, 0.33, 0, 0), (3, 5, np.pi, 0.4), (100, 40, 0, 0)]
)
def test_along_field(b, omega, theta, pz, mode_final):
    def differential(theta_final):
        return published.along_field_differential(b, omega, theta, theta_final, mode_final, pz=pz)

    arguments = b, Electron(pz=pz), Photon(omega, theta), 0.7
    expected = compton.differential_cross_section(*arguments, mode_final=mode_final, **TREE_LEVEL)
    assert differential(0.7) == close(expected, 1e-10)
    assert published.along_field(b, omega, theta, mode_final, pz=pz) == close(over_cosine(differential), 1e-9)


@pytest.mark.parametrize(("mode", "mode_final"), CHANNELS)
@pytest.mark.parametrize("delta_phi", [None, 2.2])
def test_lowest_level_is_the_first_term_of_the_sum_over_levels(delta_phi, mode, mode_final):
    arguments = 2, Electron(), Photon(1.4, 0.9, mode), 2.1, delta_phi
    expected = compton.differential_cross_section(
        *arguments, mode_final=mode_final, n_virtual_max=0, **TREE_LEVEL
    )
    found = published.lowest_level_differential(2, 1.4, 0.9, 2.1, delta_phi, mode, mode_final)
    assert found == pytest.approx(expected, rel=1e-10, abs=1e-25)


@pytest.mark.parametrize("k_perp", [0.01, 1, 1.99])
def test_lowest_level_total(k_perp):
    omega = k_perp / np.sin(0.9)
    expected = over_cosine(lambda theta: published.lowest_level_differential(10, omega, 0.9, theta, pz=0.3))
    assert published.lowest_level(10, omega, 0.9, pz=0.3) == close(expected, 1e-8)


@pytest.mark.parametrize("omega", [1e-6, 3e-3, 7e-3, 1, 30])
def test_klein_nishina_forms_agree(omega):
    def differential(theta_final, delta_phi=None):
        return published.klein_nishina_differential(0.01, omega, 0.9, theta_final, delta_phi, pz=0.3)

    assert differential(2) == close(common.over_azimuth(lambda phi: differential(2, phi), 200), 1e-10)
    assert published.klein_nishina(0.01, omega, 0.9, pz=0.3) == close(over_cosine(differential), 1e-9)


def test_klein_nishina_at_the_electron_mass():
    assert published.klein_nishina(0.01, 1, 0) == close(0.75 * (20 / 9 - 1.5 * np.log(3)), 1e-14)


@pytest.mark.parametrize("mode", ["O", "X", None])
def test_magnetic_thomson(mode):
    expected = compton.cross_section(1e-4, Electron(pz=0.2), Photon(3e-5, 1, mode), regulator="none")
    assert published.magnetic_thomson(1e-4, 3e-5, 1, mode, pz=0.2) == close(expected, 2e-4)


@pytest.mark.parametrize("spin", [-1, 1, None])
def test_widths(spin):
    for b in (1e-4, 1, 300):
        expected = synchrotron.rate(b, Electron(1, spin, 0.7))
        assert published.first_level_width(b, spin, pz=0.7) == close(expected, 1e-9)
    expected = [synchrotron.rate(1e-4, Electron(n, spin, 0.7)) for n in (1, 2, 3)]
    assert published.weak_field_width(1e-4, [1, 2, 3], spin, pz=0.7) == close(expected, 1e-3)


def test_quasi_classical_synchrotron_equals_its_integral_and_its_classical_limit():
    chi = np.sqrt(200)
    integral = quad(
        lambda u: (5 + 7 * u + 5 * u * u) / (1 + u) ** 3 * kv(2 / 3, 2 * u / (3 * chi)), 0, np.inf
    )[0]
    expected = ALPHA * integral / (3 * np.sqrt(3) * np.pi * np.sqrt(201))
    assert published.quasi_classical_synchrotron(1, 100) == close(expected, 1e-7)
    assert published.quasi_classical_synchrotron(1e-8, 1e12) == close(5 * ALPHA * 1e-8 / np.sqrt(12), 1e-4)


@pytest.mark.parametrize(("mode", "sign"), [("O", 1), ("X", -1)])
@pytest.mark.parametrize("b", [0.02, 3])
def test_quasi_classical_pair_creation_equals_its_double_integral(b, mode, sign):
    def integrand(x):
        xi = 2 / (3 * b * 20 * np.sin(1) * x * (1 - x))
        tail = quad(lambda t: kv(1 / 3, t), xi, xi + 50, epsabs=0)[0]
        return (1 / (x * (1 - x)) - 2 + sign) * kv(2 / 3, xi) + tail

    expected = ALPHA / (np.sqrt(3) * np.pi * 20) * 2 * quad(integrand, 0, 0.5, epsabs=0)[0]
    assert published.quasi_classical_pair_creation(b, 20, 1, mode) == close(expected, 1e-7)


@pytest.mark.parametrize("mode", ["O", "X", None])
def test_lowest_level_pair_creation(mode):
    expected = pair_creation.one_photon_rate(3, Photon(4, 1, mode))
    assert published.lowest_level_pair_creation(3, 4, 1, mode) == pytest.approx(
        expected, rel=1e-11, abs=1e-25
    )


def test_lowest_level_annihilation():
    expected = annihilation.one_photon_cross_section(2, Electron(pz=0.9), Positron(pz=0.2))
    assert published.lowest_level_annihilation(2, 0.9, 0.2) == close(expected, 1e-11)


def test_breit_wheeler_has_its_known_threshold_and_peak():
    speed = 1e-3
    omega = 1 / np.sqrt(1 - speed**2)
    assert published.breit_wheeler(0.01, omega, 0, omega, np.pi) == close(3 / 8 * speed, 1e-5)
    assert published.breit_wheeler(0.01, 1.4, 1, 1.4, np.pi - 1, np.pi) == close(0.2556, 1e-3)


def test_tabulated_rates_are_in_the_library_units():
    table = published.tabulated_pair_creation()
    lowest = published.lowest_level_pair_creation.holds(table.b, table.omega, table.theta)
    expected = published.lowest_level_pair_creation(table.b, table.omega, table.theta, "O")
    assert (table.b.size, lowest.sum()) == (15, 4)
    assert table.rates["O"][lowest] == close(expected[lowest], 1e-9)
