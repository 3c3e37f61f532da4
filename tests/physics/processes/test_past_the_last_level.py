"""Rates with beyond="quasi-classical", and how they join the exact sums."""

import numpy as np
import pytest
from scipy import integrate, special

from physics import (
    MODES,
    Electron,
    Photon,
    Positron,
    ValidityWarning,
    WorkLimitError,
    absorption,
    pair_creation,
    published,
    synchrotron,
    tables,
)
from physics.units import ALPHA
from tests.physics.helpers import close

BEYOND = {"beyond": "quasi-classical"}
ACROSS = np.pi / 2


def soft_excess(b, n):
    return 1.5 * ALPHA * b * np.sqrt(2 * n * b) / (1 + 2 * n * b)


@pytest.mark.parametrize(
    ("function", "b", "error"),
    [
        (synchrotron.rate, 0.01, 6e-3),
        (synchrotron.rate, [0.1, 30], 4e-4),
        (synchrotron.power, 0.01, 0.012),
        (synchrotron.power, [0.1, 1], 4e-3),
    ],
)
@pytest.mark.parametrize("mode", MODES)
def test_emission_joins_the_exact_sum(function, b, error, mode, notes):
    after, further = (function(b, Electron(n), mode=mode, **BEYOND) for n in (4001, 4002))
    assert 2 * after - further == close(function(b, Electron(4000), mode=mode), error)


@pytest.mark.parametrize(
    ("chi", "theirs"),
    [(0.010421216, 1.4299973), (0.10394732, 1.3396990), (1, 1.0339139), (11.071898, 0.5944647)],
)
def test_the_rate_is_that_of_sarjomaa_and_nattila(chi, theirs, notes):
    """Their Γγ/αχ is the limit of a large γ."""
    n = 10**18
    b = np.cbrt(chi**2 / (2 * n))
    rate = synchrotron.rate(b, Electron(n), **BEYOND)
    assert rate * np.sqrt(1 + 2 * n * b) / (ALPHA * chi) == close(theirs, 5e-4)


@pytest.mark.parametrize(("b", "n"), [(1e-12, 10**15), (1e-4, 10**6), (0.1, 4001), (1, 10**9), (300, 10**7)])
def test_the_rate_is_the_published_one_less_its_soft_end(b, n, notes):
    expected = published.quasi_classical_synchrotron(b, n) - soft_excess(b, n)
    assert synchrotron.rate(b, Positron(n), **BEYOND) == close(expected, 1e-6)


def test_limits_of_rate_and_power(notes):
    lepton = Electron(4 * 10**18)
    b = np.array([1e-15, 1e30])
    chi, gamma = b * np.sqrt(2 * lepton.n * b), np.sqrt(1 + 2 * lepton.n * b)
    strong = ALPHA * special.gamma(2 / 3) * (3 * chi[1]) ** (2 / 3)
    rates = np.array([5 / np.sqrt(12) * ALPHA * chi[0], 14 / 27 * strong]) / gamma
    assert synchrotron.rate(b, lepton, **BEYOND) == close(rates - soft_excess(b, lepton.n), 1e-7)
    powers = [2 / 3 * ALPHA * chi[0] ** 2, 32 / 243 * strong]
    assert synchrotron.power(b, lepton, **BEYOND) == close(powers, 1e-7)
    assert synchrotron.power(b[0], lepton, mode="X", **BEYOND) == close(7 / 8 * powers[0], 1e-7)


@pytest.mark.parametrize("state", [{}, {"n_final": 1, "spin_final": -1, "mode": "O"}])
def test_the_exact_power_is_the_integral_of_the_light_in_any_frame(state):
    b, lepton = 0.7, Positron(3, -1, pz=1.3)

    def light(theta):
        return np.sin(theta) * sum(
            synchrotron.photon_energy(b, lepton, theta, n)
            * synchrotron.differential_rate(b, lepton, theta, **state | {"n_final": n})
            for n in ([state["n_final"]] if state else range(3))
        )

    assert synchrotron.power(b, lepton, **state) == close(
        integrate.fixed_quad(light, 0, np.pi, n=80)[0], 1e-8
    )


def test_motion_along_the_field_slows_only_the_rate(notes):
    b, pz, n = np.array([[0.1], [2]]), np.array([0, -1e3, 1e9]), 10**5
    slowing = 1 / np.sqrt(1 + pz**2 / (1 + 2 * n * b))
    for function, factor in ((synchrotron.rate, slowing), (synchrotron.power, np.ones((2, 3)))):
        at_rest = function(b, Electron(n), **BEYOND)
        assert function(b, Electron(n, pz=pz), **BEYOND) == close(at_rest * factor, 1e-12)


@pytest.mark.parametrize(("b", "error"), [(0.01, 0.03), (0.3, 0.01)])
def test_pair_creation_joins_the_mean_of_the_exact_sum(b, error, notes):
    """Under the last threshold the exact rate is averaged, and the rate above is continued down to it."""
    join = 1 + np.sqrt(1 + 2 * 4001 * b)
    below, above = join * np.linspace(0.96, 0.9999, 64), join * np.linspace(1.0001, 1.04, 5)
    exact = pair_creation.one_photon_rate(b, Photon(below, ACROSS, "X"))
    past = pair_creation.one_photon_rate(b, Photon(above, ACROSS, "X"), **BEYOND)
    continued = np.exp(np.polynomial.Polynomial.fit(1 / above, np.log(past), 2)(1 / below))
    assert np.mean(exact / continued) == close(1, error)


@pytest.mark.parametrize(("b", "k_perp"), [(0.1, 30), (1, 91), (100, 900), (1e-4, 1e4), (1e-3, 1e6)])
@pytest.mark.parametrize("mode", [*MODES, None])
def test_pair_creation_is_the_integral_of_its_spectrum(b, k_perp, mode, notes):
    omega, theta = k_perp / np.sin(0.3), 0.3
    expected = published.quasi_classical_pair_creation(b, omega, theta, mode)
    assert pair_creation.one_photon_rate(b, Photon(omega, theta, mode), **BEYOND) == close(expected, 4e-3)


def test_each_photon_of_an_array_is_exact_if_it_can_be():
    b, omega, chi = np.array([[0.1], [2]]), np.array([1, 5, 40, 1e15]), np.array([0.1, 0.2, 0.3, 0.4])
    with pytest.warns(ValidityWarning, match="quasi-classical.* 1%") as caught:
        rates = pair_creation.one_photon_rate(b, Photon(omega, 1.2, "X", ellipticity=chi), **BEYOND)
    assert len(caught) == 1 and caught[0].filename == __file__
    for row, column in np.ndindex(rates.shape):
        function = pair_creation.one_photon_mean_rate if column > 1 + row else pair_creation.one_photon_rate
        photon = Photon(omega[column], 1.2, "X", ellipticity=chi[column])
        assert rates[row, column] == close(function(b[row, 0], photon), 1e-12)


def test_within_the_limit_the_option_changes_nothing():
    lepton, photon = Electron(30, -1), Photon(10.02, ACROSS)
    assert synchrotron.rate(1e-4, lepton, n_final=29, **BEYOND) == synchrotron.rate(1e-4, lepton, n_final=29)
    levels = {"n_electron": 1200, "n_positron": 1190}
    exact = pair_creation.one_photon_rate(0.01, photon, **levels)
    assert pair_creation.one_photon_rate(0.01, photon, **levels, **BEYOND) == exact > 0


@pytest.mark.parametrize(("b", "words"), [([0.01, 1], "0.6%"), (0.1, "0.05%")])
def test_the_warning_states_the_worst_error(b, words):
    with pytest.warns(ValidityWarning, match=f"quasi-classical.* {words}"):
        synchrotron.rate(b, Electron(4001), **BEYOND)


@pytest.mark.parametrize(
    ("function", "arguments", "options", "words", "within"),
    [
        (synchrotron.rate, (0.1, Electron(4001)), {}, "limit is 4000. With beyond=", False),
        (synchrotron.rate, ([1e-3, 1], Electron(4001)), BEYOND, "γ = 3 at b = 0.001", [False, True]),
        (synchrotron.power, (1, Electron(4001, 1)), BEYOND, "spin = 1 must be None", False),
        (synchrotron.rate, (1, Electron(4001)), BEYOND | {"n_final": 0}, "n_final = 0", False),
        (synchrotron.rate, (1, Electron(4001)), BEYOND | {"spin_final": -1}, "spin_final = -1", False),
        (pair_creation.one_photon_rate, (0.1, Photon([5, 50], 1.5)), {}, "beyond=", [True, False]),
        (pair_creation.one_photon_rate, (1e-3, Photon([3, 6, 20], 1.5)), BEYOND, "γ", [True, False, True]),
        (pair_creation.one_photon_rate, (1, Photon(500, 1.5)), BEYOND | {"n_electron": 0}, "n_elec", False),
    ],
)
def test_what_is_refused(function, arguments, options, words, within):
    with pytest.raises(WorkLimitError, match=words) as caught:
        function(*arguments, **options)
    assert caught.value.within.tolist() == within


@pytest.mark.filterwarnings("ignore::physics.tables.InterpolationWarning")
def test_tables_go_on_too(notes):
    levels, omega = [2, 5000, 10**12], np.array([100, 1e6])
    with pytest.warns(ValidityWarning, match="quasi-classical"):
        emission = tables.table("synchrotron", b=0.01, n=levels, pz=5, **BEYOND)
        pairs = tables.table("one-photon-pair-creation", b=0.1, omega=omega, theta=90, **BEYOND)
    assert emission.n.values.tolist() == levels and pairs.attrs["beyond"] == "quasi-classical"
    for mode in MODES:
        rates = [synchrotron.rate(0.01, Electron(n, pz=5), mode=mode, **BEYOND) for n in levels]
        assert emission.rate.sel(mode=mode).values.ravel() == close(rates, 1e-12)
        rates = pair_creation.one_photon_rate(0.1, Photon(omega, ACROSS, mode), **BEYOND)
        assert pairs.rate.sel(mode=mode).values.ravel() == close(rates, 1e-12)


@pytest.mark.parametrize(
    ("process", "arguments", "words"),
    [
        ("synchrotron", {"b": 1, "n": 5000}, "--beyond quasi-classical"),
        ("synchrotron", {"b": 1, "n": 5000, "resolve": "spin"} | BEYOND, "none can be resolved"),
        ("one-photon-pair-creation", {"b": 1e-3, "omega": "3,6,20", "theta": 90} | BEYOND, "omega = 6"),
    ],
)
def test_a_table_is_refused_before_its_work(process, arguments, words):
    with pytest.raises(WorkLimitError, match=words):
        tables.describe(process, **arguments)


def test_a_function_without_the_option_does_not_offer_it():
    with pytest.raises(WorkLimitError, match=r"limit is 4000\.$"):
        absorption.line_width(1, Electron(), 1.0, 4001)
