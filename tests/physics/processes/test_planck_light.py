"""A lepton in Planck light or in a heat bath, against limits and sums over single processes."""

import numpy as np
import pytest
from scipy import special

from physics import (
    Blackbody,
    Electron,
    Photon,
    Positron,
    absorption,
    annihilation,
    clear_caches,
    compton,
    inverse_compton,
    self_energy,
    synchrotron,
    units,
)
from physics._processes.averages import heat_bath, planck
from tests.physics.helpers import boosted, close, energy
from tests.physics.processes.test_plasma import panels

pytestmark = pytest.mark.usefixtures("notes")


@pytest.mark.parametrize(
    ("pz", "edges"),
    [(100, (0, np.pi)), (100, (1.0, 2.0)), (-100, (0.3, 1.5)), (1e4, (0.02, 0.1)), (1e6, (1e-5, 2e-3))],
)
def test_the_resonant_thomson_limit(pz, edges):
    b, gamma = 1e-4, np.hypot(1, pz)
    x = b / boosted(0, Photon(1, np.array(edges)), -np.arcsinh(pz)).omega
    kT = x.min() / 2
    rate = units.ALPHA * b * kT / gamma**2 * abs(np.diff(np.log(-np.expm1(-x / kT))).item())
    arguments = b, Electron(pz=pz), Blackbody(kT, *edges)
    assert inverse_compton.rate(*arguments, n_final=0, rtol=1e-5) == close(rate, 5e-4)
    assert inverse_compton.loss_rate(*arguments, n_final=0, rtol=1e-5) == close(gamma * b * rate, 8e-4)


def test_a_lepton_at_rest_in_soft_light_scatters_the_o_mode():
    # Half of the light, with σ = sin²θ, whose mean is 2/3.
    photons = 2 * special.zeta(3) / np.pi**2 * 1e-8**3
    assert inverse_compton.rate(1, Electron(), Blackbody(1e-8)) == close(units.THOMSON * photons / 3, 1e-6)


@pytest.mark.parametrize(("pz", "edges"), [(0.5, (0, np.pi)), (-8, (0.3, 2.0))])
def test_the_rate_and_the_loss_are_plain_averages_below_the_line(pz, edges):
    b, kT, lepton = 30, 2e-3, Positron(pz=pz)
    (omega, steps), (mu, dmu) = panels(kT * np.array([0, 3, 10, 20, 36]), 10), panels(np.cos(edges)[::-1], 20)
    photon, v = Photon(omega[:, None, None], np.arccos(mu)[:, None]), pz / np.hypot(1, pz)
    own, d_own = panels([-1, 1], 20)  # the final cosine, as the lepton sees it
    final = (own + v) / (1 + v * own)
    sigma = compton.differential_cross_section(b, lepton, photon, np.arccos(final))
    sigma = sigma * d_own * (1 - v * v) / (1 + v * own) ** 2
    k_z, total = pz + photon.omega * mu[:, None], np.hypot(1, pz) + photon.omega
    linear, gain = total - k_z * final, total**2 - k_z**2 - 1
    gained = gain / (linear + np.sqrt(linear**2 - (1 - final**2) * gain)) - photon.omega

    def average(values):
        weights = units.THOMSON / (2 * np.pi**2) * steps * omega**2 / np.expm1(omega / kT)
        return weights @ values.sum(-1) @ (dmu * (1 - v * mu))

    light = Blackbody(kT, *edges)
    assert inverse_compton.rate(b, lepton, light) == close(average(sigma), 1e-5)
    assert inverse_compton.loss_rate(b, lepton, light) == close(average(sigma * gained), 1e-5)


def test_the_spectrum_adds_up_to_the_rate_and_the_loss():
    b, pz, kT = 0.5, 100, 1e-3
    arguments = b, Electron(pz=pz), Blackbody(kT, 0.5, 2.0)
    edge = 2 * pz * b / (1 + 2 * b)
    omega, weights = panels(edge * np.array([0, 0.002, 0.3, 0.8, 0.97, 0.997, 1, 1.003, 1.03, 1.5]), 5)
    photons = weights * inverse_compton.spectrum(*arguments, omega, n_final=0, rtol=1e-3)
    assert photons.sum() == close(inverse_compton.rate(*arguments, n_final=0, rtol=1e-4), 2e-3)
    assert photons @ omega == close(inverse_compton.loss_rate(*arguments, n_final=0, rtol=1e-4), 2e-3)


def test_the_loss_keeps_its_digits_where_it_changes_sign():
    arguments = 0.0065, Electron(pz=[1.9, 2.4, 3.0]), Blackbody(0.00123, 0.012, 0.405)
    tight = inverse_compton.loss_rate(*arguments, n_final=0, rtol=1e-7)
    assert tight[0] < 0 < tight[-1]
    assert inverse_compton.loss_rate(*arguments, n_final=0, rtol=1e-4) == close(tight, 1e-4)


@pytest.mark.parametrize("function", [inverse_compton.rate, inverse_compton.loss_rate])
@pytest.mark.parametrize("kind", [Electron, Positron])
def test_the_final_states_add_up(function, kind):
    arguments, options = (0.3, kind(pz=200), Blackbody(1e-3, 0.5, 2.0)), {"n_final": 1, "rtol": 1e-4}
    parts = {
        (spin, mode): function(*arguments, spin_final=spin, mode_final=mode, **options)
        for spin in (-1, 1)
        for mode in "OX"
    }
    assert sum(parts.values()) == close(function(*arguments, **options), 2e-4)
    kept = kind().charge  # the spin of the lowest level, which most scatterings keep
    assert all(parts[kept, mode] > parts[-kept, mode] > 0 for mode in "OX")


def test_light_of_no_extent_does_nothing_and_beams_add():
    rates = inverse_compton.rate(0.1, Electron(pz=30), Blackbody(1e-3, [1, 0, 1, 0], [1, 1, 2, 2]), n_final=0)
    assert rates[0] == 0 and rates[1] + rates[2] == close(rates[3], 2e-6)


@pytest.mark.parametrize("kT", [2e-5, 1e-4, 3e-4])
def test_the_lowest_level_has_a_width_in_a_bath(kT):
    b = 1e-4
    assert self_energy.rate(b, Electron(), kT=kT) == close(
        4 / 3 * units.ALPHA * b**2 / np.expm1(b / kT), 2e-4
    )


def test_a_cold_bath_is_the_vacuum():
    lepton = Electron(3, 1, 1e5)
    assert self_energy.rate(2, lepton, kT=1e-30) == close(synchrotron.rate(2, lepton), 1e-8)


@pytest.mark.parametrize(
    ("lepton", "mu"), [(Electron(2, 1, 0.4), 1.5), (Positron(1, 1, -2.0), 0.8), (Electron(pz=0.2), -1.2)]
)
def test_the_damping_is_emission_absorption_and_annihilation(lepton, mu):
    b, kT, levels = 4.0, 0.4, 30
    own, total = -lepton.charge * mu, energy(b, lepton)
    cosine, weights = panels(np.linspace(-1, 1, 9))
    theta = np.arccos(cosine)

    def bose(omega):
        return 1 / np.expm1(omega / kT)

    def fermi(excess):
        return special.expit(-excess / kT)

    emitted = absorbed = annihilated = 0
    for n in range(lepton.n):
        omega = synchrotron.photon_energy(b, lepton, theta, n)
        rates = synchrotron.differential_rate(b, lepton, theta, n_final=n)
        emitted += weights @ (rates * (1 + bose(omega) - fermi(total - omega - own)))
    for n in range(lepton.n + 1, levels):
        omega = absorption.line_energy(b, lepton, theta, n)
        flux = (1 - lepton.pz / total * cosine) * omega**2 / (2 * np.pi**2) * units.THOMSON
        rates = flux * absorption.line_strength(b, lepton, theta, n)
        absorbed += weights @ (rates * (bose(omega) + fermi(total + omega - own)))
    pz, steps = panels(np.linspace(-14, 14, 29))
    for n in range(levels):
        other = (Positron if lepton.charge < 0 else Electron)(n, pz=pz)
        its = energy(b, other)
        sigma = annihilation.one_photon_cross_section(b, *sorted([lepton, other], key=lambda p: p.charge))
        rates = (
            (2 - (n == 0)) * b / (4 * np.pi**2) * abs(lepton.pz / total - pz / its) * units.THOMSON * sigma
        )
        annihilated += steps @ (rates * (bose(total + its) + fermi(its + own)))
    parts = {"emission": emitted, "absorption": absorbed, "annihilation": annihilated}
    found = {part: self_energy.bath_rate(b, lepton, kT, mu=mu, part=part) for part in parts}
    assert found == close(parts, 1e-7)
    assert self_energy.rate(b, lepton, kT=kT, mu=mu) == close(sum(parts.values()), 1e-7)


@pytest.mark.parametrize("part", ["absorption", "annihilation"])
@pytest.mark.parametrize(("b", "lepton", "kT"), [(0.1, Electron(3, pz=2), 0.6), (3e-3, Positron(), 0.03)])
def test_strides_through_the_high_levels_give_the_whole_sum(b, lepton, kT, part, monkeypatch):
    found = self_energy.bath_rate(b, lepton, kT, mu=0.9, part=part)
    monkeypatch.setattr(heat_bath, "_is_smooth", lambda points: np.zeros(points.mu.size, bool))
    assert found == close(self_energy.bath_rate(b, lepton, kT, mu=0.9, part=part), 1e-8)


@pytest.mark.parametrize("rtol", [1e-3, 1e-4])
def test_a_final_energy_that_only_the_wien_tail_reaches_meets_rtol(rtol):
    given = 2.77, Electron(pz=6.135), Blackbody(0.013, 0.2, 2.7), np.array([5.0, 5.5, 5.7])
    exact = inverse_compton.spectrum(*given, n_final=0, rtol=1e-8)
    np.testing.assert_allclose(inverse_compton.spectrum(*given, n_final=0, rtol=rtol), exact, rtol=rtol)


@pytest.mark.parametrize("pz", [1e5, -1e6])
def test_a_fast_lepton_absorbs_from_the_rayleigh_jeans_tail(pz):
    """Those photons lie at one end of the integral, where n_B = kT/ω makes p_z²Γ linear in ln p_z."""
    momenta = pz * np.array([0.25, 0.5, 1])
    rates = self_energy.bath_rate(0.1, Electron(0, pz=momenta), 0.01, part="absorption") * momenta**2
    assert rates[2] - rates[1] == pytest.approx(rates[1] - rates[0], rel=1e-3)


@pytest.mark.parametrize("function", [inverse_compton.rate, inverse_compton.loss_rate])
def test_the_far_tail_of_the_light_is_left_out_only_if_it_does_not_count(function, monkeypatch):
    given = 0.3, Electron(pz=[3, 250, 400]), Blackbody(1e-3, 0, np.pi / 2)
    found = function(*given, rtol=1e-3)
    monkeypatch.setattr(planck, "sparing_tail", lambda over, *_: over()[:2])
    assert found == close(function(*given, rtol=3e-4), 5e-4)


@pytest.mark.parametrize("b", [0.01, 3])
@pytest.mark.parametrize("final", [(), (np.array([[0.002], [1], [12]]),)])
def test_three_photons_stand_for_all_directions_only_where_they_may(b, final, monkeypatch):
    function = inverse_compton.spectrum if final else inverse_compton.loss_rate
    given = b, Electron(pz=[15, 60, 1000]), Blackbody(1e-3, 0, 2.5), *final
    found = function(*given, n_final=0, rtol=1e-3)
    monkeypatch.setattr(planck, "_FAST", np.inf)
    assert found == close(function(*given, n_final=0, rtol=3e-5), 2e-4)


def test_the_spectrum_leaves_out_only_the_final_levels_that_do_not_count():
    given = 0.3, Electron(pz=300), Blackbody(1e-3, 0, np.pi / 2), np.array([0.01, 20, 150])
    levels = [inverse_compton.spectrum(*given, n_final=n, rtol=1e-3) for n in range(20)]
    assert inverse_compton.spectrum(*given, rtol=1e-3) == close(sum(levels), 2e-4)


def test_the_spectrum_of_an_excited_lepton_at_rest_has_its_photons_across_the_field():
    """Those of its own line run from 5/12 along the field to 1/2 across it."""
    given, options = (0.625, Electron(1, -1), Blackbody(1e-5)), {"n_final": 0, "rtol": 1e-2}
    cosine, weights = panels([0, 1], 5)
    omega = synchrotron.photon_energy(*given[:2], np.arccos(cosine), 0)
    per_cosine = omega**2 * cosine / (1.5 - omega * (1 - cosine**2))
    photons = weights * per_cosine @ inverse_compton.spectrum(*given, omega, **options)
    assert photons == close(inverse_compton.rate(*given, **options), 0.03)


def test_an_excited_lepton_scatters_the_wien_tail_as_one_that_stays_on_its_level():
    """Far below its own line. The light there falls by e for each kT, and the rest changes slowly."""
    omega, kT = np.array([0.15, 0.21, 0.27]), 0.006
    photons = inverse_compton.spectrum(1, Electron(1), Blackbody(kT), omega, rtol=1e-3)
    assert np.diff(np.log(photons)) == close([-0.06 / kT] * 2, 0.3)


def test_the_rate_is_the_same_after_the_loss():
    given = 3, Electron(pz=[30, 3000]), Blackbody(1e-3)
    inverse_compton.loss_rate(*given, rtol=1e-3)
    after = inverse_compton.rate(*given, rtol=1e-3)
    clear_caches()
    assert after.tolist() == inverse_compton.rate(*given, rtol=1e-3).tolist()
