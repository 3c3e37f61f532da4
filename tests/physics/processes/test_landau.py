"""The Landau states: reference values, sum rules, and exact arithmetic at high levels."""

import math
from decimal import Decimal, localcontext

import numpy as np
import pytest
from astropy import units as u

from physics import Electron, Photon, Positron, WorkLimitError, landau, units
from tests.physics.helpers import boosted, close, evaluate, reference_values


@pytest.mark.parametrize("case", reference_values("landau"), ids=lambda case: str(case["line"]))
def test_reference_value(case):
    assert evaluate("physics", case) == close(case["value"], case["rtol"])


def exact_overlap(low, high, x):
    """Laguerre's polynomial in whole numbers, for a whole x."""
    terms = (math.comb(high, low - k) * (-x) ** k * math.perm(low, low - k) for k in range(low + 1))
    square = sum(terms) ** 2 * x ** (high - low)
    with localcontext(Emax=10**9, Emin=-(10**9)):
        return float(Decimal(square) / (math.factorial(low) * math.factorial(high)) * Decimal(-x).exp())


def exact_oscillator(n, x):
    """φ², from Hermite's polynomial in whole numbers."""
    below, own = 0, 1
    for k in range(n):
        below, own = own, 2 * x * own - 2 * k * below
    with localcontext(Emax=10**9, Emin=-(10**9)):
        return float(Decimal(own**2) / (2**n * math.factorial(n)) * Decimal(-x * x).exp()) / math.sqrt(
            math.pi
        )


@pytest.mark.parametrize(
    ("low", "high", "x"), [(600, 600, 2000), (600, 900, 3), (600, 900, 3300), (3, 9000, 8500), (0, 0, 600)]
)
def test_overlaps_of_high_levels_keep_their_digits_in_the_tails(low, high, x):
    expected = exact_overlap(low, high, x)
    assert expected > 0
    assert [landau.overlap(low, high, x), landau.overlap(high, low, x)] == close([expected] * 2, 1e-9)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 51, 2000, 4001])
@pytest.mark.parametrize("spin", [-1, 1])
def test_the_density_of_any_level_keeps_its_digits_in_the_tail(n, spin):
    b, places = 0.25, [0, 1, -int(n**0.5), int((2 * n) ** 0.5) + 8]
    up = (1 + spin / math.sqrt(1 + 2 * n * b)) / 2
    expected = [0.5 * (up * exact_oscillator(n - 1, x) + (1 - up) * exact_oscillator(n, x)) for x in places]
    assert landau.density(b, Electron(n, spin, 3.0), 2 * np.array(places)).tolist() == close(expected, 1e-9)
    assert landau.density(b, Positron(n, -spin), 2 * np.array(places)).tolist() == close(expected, 1e-9)


def test_the_small_component_survives_a_weak_field():
    """At the node of φ₁, spin −1 has only (b/2) φ₀²."""
    b = 1e-20
    assert landau.density(b, Electron(1, -1), 0) == close(b / 2 * math.sqrt(b / math.pi), 1e-12)


@pytest.mark.parametrize("n", [0, 1, 30, 700])
def test_the_density_integrates_to_one_and_its_transform_is_the_overlap(n):
    b, k_perp, step = 0.3, 0.2, 0.03
    x = step * np.arange(-3000, 3001)
    weights = landau.density(b, Electron(n), x) * step
    assert weights.sum() == close(1, 1e-11)
    # Averaged over the spins it is half of each oscillator, and here both transforms have the same sign.
    halves = [math.sqrt(landau.overlap(k, k, k_perp**2 / (2 * b))) / 2 for k in (max(n - 1, 0), n)]
    assert abs(weights @ np.cos(k_perp * x)) == close(sum(halves), 1e-9)


@pytest.mark.parametrize("n", [0, 7, 400])
def test_overlaps_sum_to_one_with_the_mean_and_variance_of_a_kick(n):
    x, finals = np.array([0, 1e-9, 0.5, 40]), np.arange(1100)[:, None]
    weights = np.array([landau.overlap(n, final, x) for final in finals.ravel()])
    assert weights.sum(axis=0) == close(np.ones(4), 1e-11)
    assert (weights * finals).sum(axis=0) == close(n + x, 1e-11)
    assert (weights * (finals - n - x) ** 2).sum(axis=0) == close((2 * n + 1) * x, 1e-9)


def test_the_highest_level_is_classical():
    """Averaged over its waves, the density at the centre of an orbit of radius r is 1/πr."""
    n, b = 60_000, 0.01
    assert landau.density(b, Electron(n), 0) == close(1 / (math.pi * math.sqrt(2 * n / b)), 1e-5)
    assert landau.overlap(n, n, 1e-12) == close(1 - (2 * n + 1) * 1e-12, 1e-10)


@pytest.mark.parametrize("n", [0, 1, 2, 501])
def test_far_out_there_is_nothing(n):
    assert not landau.density([[1e-30], [1]], Electron(n), [-1e30, 1e20]).any()
    assert not landau.overlap(n, 500, [1e6, 1e30]).any()


def test_the_energy_boosts_as_that_of_a_mass():
    fast = boosted(4, Positron(3), np.array([0, -1, 15]))
    assert landau.energy(4, fast) == close(5 * np.cosh([0, -1, 15]), 1e-14)


def test_the_overlap_takes_any_shape():
    x = np.arange(6.0).reshape(2, 3)
    assert landau.overlap(0, 1.0, x.T) == close(x.T * np.exp(-x.T), 1e-14)
    assert type(landau.overlap(0, 0, 1)) is float
    assert landau.overlap(1, 2, np.empty((2, 0))).shape == (2, 0)


def test_a_distance_may_be_a_length():
    given = landau.density(1, Electron(), (0.5 * units.LENGTH_CM * u.cm).to(u.fm))
    assert given == close(math.exp(-0.25) / math.sqrt(math.pi), 1e-12)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: landau.overlap(1.5, 0, 1), r"\bn = 1\.5"),
        (lambda: landau.overlap(0, -1, 1), "n_final = -1"),
        (lambda: landau.overlap(0, None, 1), "n_final = None"),
        (lambda: landau.overlap(0, [1, 2], 1), "n_final"),
        (lambda: landau.overlap(0, 1, [1, -2]), "x = -2"),
        (lambda: landau.overlap(0, 1, np.nan), "x = nan"),
        (lambda: landau.overlap(0, 1, 1 * u.cm), "x has the unit"),
        (lambda: landau.density(1, Electron(), 1 * u.keV), "x has the unit .* a length"),
        (lambda: landau.energy(1, Photon(1, 1)), "lepton"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_a_level_past_the_limit_is_refused():
    for make in (
        lambda: landau.overlap(0, 60_001, [1, 2]),
        lambda: landau.density(1, Electron(60_001), [1, 2]),
    ):
        with pytest.raises(WorkLimitError, match="60001") as error:
            make()
        assert error.value.within.tolist() == [False, False]
