"""The vacuum's index and photon splitting, against limits and methods that the kernels do not use."""

import mpmath
import numpy as np
import pytest

from physics import Photon, ValidityWarning, WorkLimitError, pair_creation, splitting, tables, vacuum
from physics.units import ALPHA
from tests.physics.helpers import close

ACROSS = np.pi / 2


def square_at_low_frequency(b, **channel):
    rate = splitting.rate(b, Photon(1, ACROSS, "X"), selection="cp", low_frequency=True, **channel)
    return rate / (ALPHA**3 / (60 * np.pi**2) * b**6)


def test_a_weak_field_gives_euler_and_heisenberg():
    b, theta = 1e-4, 0.7
    law = ALPHA * (b * np.sin(theta)) ** 2 / (90 * np.pi)
    assert vacuum.refractivity_channels(b, Photon(1.0, theta)).values == close([7 * law, 4 * law], 1e-7)
    assert square_at_low_frequency(b, mode_1="O") == close((26 / 315) ** 2, 1e-6)
    assert square_at_low_frequency(b, mode_1="X") == close((48 / 315) ** 2, 1e-6)
    exact = splitting.rate(b, Photon(1.9, ACROSS, "X"))
    assert exact == close(ALPHA**3 / (60 * np.pi**2) * 1.9**5 * b**6 * (26 / 315) ** 2, 1e-6)


def test_the_index_in_a_strong_field(notes):
    b, law = 1e8, ALPHA * np.sin(0.7) ** 2 / (6 * np.pi)
    assert vacuum.refractivity_channels(b, Photon(1e-4, 0.7)).values == close([b * law, law], 1e-6)


@pytest.mark.parametrize("k", [0.3, 1.5, 1.99, 2 - 1e-6])
def test_splitting_in_a_strong_field(k, notes):
    def h(k):
        return 4 * np.arcsin(k / 2) / (k * np.sqrt(4 - k * k)) - 1

    k_1 = k * np.array([1e-3, 0.2, 0.5, 1 - 1e-3])
    k_2 = k - k_1
    expected = ALPHA**3 / (2 * np.pi**2) * ((k_1 * h(k_2) + k_2 * h(k_1)) / k) ** 2
    assert splitting.spectrum(1e10, Photon(k, ACROSS, "X"), k_1) == close(expected, 1e-6)


def test_the_index_of_ishikawa_and_kimura():
    n_0, n_1, n_2 = 6.807079475672921e-3, -4.506875863157404e-2, 2.244039654627479e-2
    expected = [ALPHA * (n_0 - n_1) / 2, ALPHA * (n_2 - n_0) / 2]
    assert vacuum.refractivity_channels(1, Photon(1.5, ACROSS)).values == close(expected, 1e-8)


@pytest.mark.parametrize("b", [0.05, 1, 300])
def test_low_frequencies_follow_from_the_heisenberg_euler_lagrangian(b, notes):
    """Its closed form at E = 0, and its term in (E·B)², have Hurwitz's ζ and no proper time in them."""

    def lagrangian(b):
        x = 1 / (2 * b)
        return (
            4
            * b**2
            * (
                mpmath.zeta(-1, x, 1)
                + x**2 / 4
                - (x**2 / 2 - x / 2 + 1 / mpmath.mpf(12)) * mpmath.log(x)
                - mpmath.mpf(1) / 12
            )
        )

    def ordinary(b):
        """B² ∂²L/∂(E·B)², as Karbstein and Shaisultanov give it (Phys. Rev. D 91, 085027)."""
        x = 1 / (2 * b)
        terms = 4 * mpmath.zeta(-1, x, 1) - x * (2 * mpmath.zeta(0, x, 1) - mpmath.log(x) + x)
        return terms - (2 * mpmath.digamma(x) + 1 / x + 1) / 6

    with mpmath.workdps(30):
        field = mpmath.mpf(b)
        _, first, second, third = mpmath.diffs(lagrangian, field, 3)
        n_o, n_x = ordinary(field), (second - first / field) / 2
        m_oo = (mpmath.diff(ordinary, field) - 2 * n_o / field) / (2 * field**3)
        m_xx = (third / 2 - 3 * n_x / field) / (2 * field**3)
    found = vacuum.refractivity_channels(b, Photon(1e-6, ACROSS)).values
    assert found == close([float(n) * ALPHA / (2 * np.pi) for n in (n_o, n_x)], 1e-9)
    assert square_at_low_frequency(b, mode_1="O") == close(float(m_oo**2), 2e-9)
    assert square_at_low_frequency(b, mode_1="X") == close(float(m_xx**2), 2e-9)


@pytest.mark.parametrize("mode", "OX")
@pytest.mark.parametrize("b", [0.3, 3.318, 40])
def test_the_index_is_the_kramers_kronig_transform_of_the_pair_rate(b, mode, notes):
    """Four subtractions below threshold leave little to the energies beyond the first 100 levels."""
    known = np.array([0.2, 1.0, 1.5, 1.8])
    first, second = 1 + np.sqrt(1 + 2 * b), 2 * np.sqrt(1 + 2 * b)
    sought = np.array(
        [1.961, 1.9999, (2 + first) / 2, 0.7 * first + 0.3 * min(second, 1 + np.sqrt(1 + 4 * b))]
    )
    top = 1 + np.sqrt(1 + 200 * b)
    edges = np.unique([found.omega for found in pair_creation.thresholds(b, ACROSS, top)])
    edges = np.unique([*edges, *(2 + np.geomspace(1e-4, 0.1, 4))])
    y, weights = np.polynomial.legendre.leggauss(32)
    angle, lengths = (y + 1) * np.pi / 4, np.diff(edges)[:, None]
    q = (edges[:-1, None] + lengths * np.sin(angle) ** 2).ravel()
    weights = (lengths * np.sin(2 * angle) * weights * np.pi / 4).ravel()

    def subtracted(k):
        return pair_creation.one_photon_rate(b, Photon(k, ACROSS, mode)) / np.prod(
            k[:, None] ** 2 - known**2, axis=1
        )

    below = np.polynomial.Polynomial.fit(known**2, vacuum.refractivity(b, Photon(known, ACROSS, mode)), 3)
    along_cut = subtracted(q)
    for k, at_pole in zip(sought, subtracted(sought), strict=True):
        integral = np.sum(weights * (along_cut - at_pole) / (q * q - k * k))
        integral += at_pole * np.diff(np.log(abs((edges[[0, -1]] - k) / (edges[[0, -1]] + k))))[0] / (2 * k)
        expected = below(k * k) + np.prod(k * k - known**2) * integral / np.pi
        assert vacuum.refractivity(b, Photon(k, ACROSS, mode)) == close(expected, 1e-7 if k < 2 else 1e-3)


def test_the_index_warns_where_it_is_large_and_is_finite_on_a_threshold():
    with pytest.warns(ValidityWarning, match="one loop"):
        near, on = vacuum.refractivity(1, Photon([2 - 1e-8, 2], ACROSS, "O"))
    assert near == close(ALPHA * np.exp(-2) / 8 / np.sqrt(1e-8), 1e-2)
    assert near < on < np.inf


def test_the_index_needs_no_levels_where_they_do_not_count():
    photon = Photon(100, ACROSS, "O")  # 5e7 levels are open
    assert vacuum.refractivity(1e-4, photon) == close(7 * ALPHA * 1e-8 / (90 * np.pi), 1e-4)
    with pytest.raises(WorkLimitError):
        vacuum.refractivity(1e-2, photon)


def test_a_table_of_the_index_is_refined_through_its_zeros():
    with pytest.warns(ValidityWarning, match="one loop"):
        data = tables.table("refractivity", b=1, omega=[1.5, 3.3], theta=90, refine=1e-2)
    omega = np.array([1.9, 2.3, 2.6, 3.0])
    curve = data.refractivity.sel(mode="O").squeeze()
    assert curve.min() < 0 and curve.size < 3000
    assert np.interp(omega, curve.omega, curve) == close(
        vacuum.refractivity(1, Photon(omega, ACROSS, "O")), 1e-2
    )


@pytest.mark.parametrize("k", [0.3, 1.5, 1.9999])
@pytest.mark.parametrize("b", [1e-4, 0.3, 300])
def test_the_splitting_rate_is_the_integral_of_its_spectrum(b, k):
    y, weights = np.polynomial.legendre.leggauss(120)
    share = (1 + np.tanh(9 * y)) / 2
    photon, options = Photon(k, ACROSS), {"selection": "cp"}
    spectrum = splitting.spectrum(b, photon, k * share, **options, rtol=1e-7)
    integral = np.sum(spectrum * weights * 18 * k * share * (1 - share))
    for rtol in (1e-3, 1e-4, 1e-6):
        assert splitting.rate(b, photon, **options, rtol=rtol) == close(integral, rtol)


def test_the_channels_add_up_and_mirror_each_other():
    def spectrum(mode, omega_1, **channel):
        return splitting.spectrum(2, Photon(1.7, 1.2, mode), omega_1, selection="cp", **channel)

    parts = [spectrum(mode, 0.3, mode_1=one, mode_2=two) for mode in "OX" for one in "OX" for two in "OX"]
    assert np.count_nonzero(parts) == 4
    assert spectrum(None, 0.3) == close(sum(parts) / 2, 1e-12)
    assert spectrum("O", 0.3, mode_1="X") == close(spectrum("O", 1.4, mode_2="X"), 1e-9)
    assert spectrum("X", [1.7, 2.5]).tolist() == [0, 0]


@pytest.mark.parametrize("low_frequency", [False, True])
def test_splitting_is_refused_from_the_pair_threshold_on(low_frequency):
    with pytest.raises(ValueError, match=r"sinθ = 2: .*pair threshold"):
        splitting.rate(1, Photon([1, 2], ACROSS), low_frequency=low_frequency)


@pytest.mark.parametrize(
    ("option", "value"), [("selection", "all"), ("low_frequency", "no"), ("mode_1", "R")]
)
def test_a_bad_option_is_named(option, value):
    with pytest.raises(ValueError, match=f"{option} = '{value}'"):
        splitting.spectrum(1, Photon(1, 1), 0.5, **{option: value})
