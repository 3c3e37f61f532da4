"""Averages that only leptons far out in the thermal tail contribute to. No sum may end before they do."""

import numpy as np
import pytest
from scipy import special

from physics import (
    Blackbody,
    Electron,
    Photon,
    Positron,
    Thermal,
    absorption,
    annihilation,
    collect_notes,
    compton,
    inverse_compton,
    kinematics,
    plasma,
    self_energy,
    synchrotron,
    units,
    watch_progress,
)
from tests.physics.helpers import close, energy
from tests.physics.processes.test_plasma import panels

pytestmark = pytest.mark.usefixtures("notes")


def partition(b, kT, levels):
    """Σ∫dp_z e^{−(E − 1)/kT}."""
    mass = np.sqrt(1 + 2 * b * np.arange(levels))
    return (4 - 2 * (mass == 1)) * mass * special.k1e(mass / kT) @ np.exp(-(mass - 1) / kT)


def emission_across(b, kT, omega, mode, harmonics):
    """At 90°, harmonic m comes from the leptons with E = (mb + ω²/2)/ω, and dω/dE = −ω/(E − ω)."""
    total = 0
    for m in harmonics:
        upper = (m * b + omega**2 / 2) / omega
        for n in range(m, int((upper**2 - 1) / (2 * b)) + 1):
            pz = np.sqrt(upper**2 - 1 - 2 * n * b)
            rate = synchrotron.differential_rate(b, Electron(n, pz=pz), np.pi / 2, n_final=n - m, mode=mode)
            total += 4 * np.exp(-(upper - 1) / kT) * rate * (upper - omega) / omega * upper / pz
    return total / partition(b, kT, 400)


@pytest.mark.parametrize("mode", "OX")
@pytest.mark.parametrize(("kT", "omega"), [(0.01, 0.047), (0.002, 0.047), (0.01, 0.02), (0.004, 0.079)])
def test_emission_between_the_lines_is_that_of_the_leptons(kT, omega, mode):
    b, filled = 0.07, Thermal(kT, 0, "thermal")
    expected = emission_across(b, kT, omega, mode, range(1, 4 - (omega < 0.04) * 2))
    assert 0 < expected < 1e-20
    photon = Photon(omega, np.pi / 2, mode)
    assert plasma.emissivity(b, filled, photon) == close(expected, 1e-8)
    kirchhoff = omega**2 / (4 * np.pi**2) * np.exp(-omega / kT) * units.THOMSON
    assert plasma.absorption_cross_section(b, filled, photon, profile="sharp") == close(
        expected / kirchhoff, 1e-8
    )


def test_a_sharp_line_of_the_lowest_level_reaches_far_into_the_tail():
    b, kT, omega = 0.07, 0.001, 0.09  # the second harmonic, on leptons with E − 1 = 510 kT
    lower = (2 * b - omega**2 / 2) / omega
    pz = np.sqrt(lower**2 - 1)
    area = absorption.line_strength(b, Electron(pz=pz), np.pi / 2, 2, mode="X")
    expected = 2 * np.exp(-(lower - 1) / kT) * area * (lower + omega) / omega * lower / pz
    found = plasma.absorption_cross_section(b, Thermal(kT), Photon(omega, np.pi / 2, "X"), profile="sharp")
    assert found == close(expected / partition(b, kT, 1), 1e-9)


def test_sharp_lines_add_up_over_their_upper_levels():
    given = 0.05, Thermal(0.03, 0.2, "thermal"), Photon(np.linspace(0.02, 0.2, 11), 1.0)
    parts = [plasma.absorption_cross_section(*given, profile="sharp", n_final=n) for n in range(150)]
    assert plasma.absorption_cross_section(*given, profile="sharp") == close(sum(parts), 1e-12)


def test_the_lowest_level_alone_has_no_emissivity():
    with pytest.raises(ValueError, match='levels="thermal"'):
        plasma.emissivity(0.07, Thermal(0.01), Photon(0.065, np.pi / 3))


@pytest.mark.parametrize(
    ("b", "kT", "photons"),
    [
        (0.1, 0.005, (Photon(0.03, 1.0, "O"), Photon(0.45, 2.1, "X"))),
        (0.3, 0.002, (Photon(0.1, 1.5, "X"), Photon(0.31, 1.6, "X"))),
        (0.05, 0.004, (Photon(0.02, 1e-6, "X"), Photon(0.24, np.pi - 1e-6, "O"))),
    ],
)
def test_detailed_balance_for_transfers_of_many_kT(b, kT, photons):
    def weighted(start, end):
        rate = plasma.redistribution(
            b, Thermal(kT, 0, "thermal"), start, end.omega, end.theta, mode_final=end.mode, regulator="none"
        )
        return start.omega**2 * np.exp(-start.omega / kT) * rate

    assert 0 < weighted(*photons) == close(weighted(*photons[::-1]), 1e-6)


@pytest.mark.parametrize("rtol", [1e-2, 1e-3, 1e-6])
def test_excited_leptons_that_outdo_the_rest_are_warned_of(rtol):
    photon = Photon(0.1 / 511, 1.0, "O")
    with collect_notes() as notes:
        plasma.scattering_cross_section(37 / 511, Thermal(5 / 511, levels="thermal"), photon, rtol=rtol)
    assert "radiates first" in [note.kind for note in notes]


@pytest.mark.parametrize(("b", "levels"), [(0.01, range(5, 700, 5)), (0.003, range(200, 3600, 40))])
def test_annihilation_in_a_weak_field_takes_the_hottest_partners(b, levels):
    kT, lepton = 0.03, Electron()
    pz, steps = panels(np.linspace(0, 0.9, 4), 12)
    total = 0
    for n in levels:  # the terms are smooth, and vanish at both ends: every few levels give their sum
        partner = Positron(n, pz=pz)
        its, sigma = energy(b, partner), annihilation.one_photon_cross_section(b, lepton, partner)
        occupied = 1 / np.expm1((1 + its) / kT) + special.expit(-its / kT)
        total += levels.step * steps @ (b / np.pi**2 * pz / its * units.THOMSON * sigma * occupied)
    assert self_energy.bath_rate(b, lepton, kT, part="annihilation") == close(total, 1e-6)


@pytest.mark.parametrize(("pz", "rtol"), [(20, 1e-6), (100, 1e-6), (200, 1e-6), (-60, 1e-5)])
def test_the_light_that_travels_with_a_fast_lepton_is_resolved(pz, rtol):
    b, kT, gamma = 2, 2e-3 / abs(pz), np.hypot(1, pz)
    omega, steps = panels(kT * np.array([0, 3, 10, 20, 40]), 12)
    theta, widths = panels(np.r_[0, np.geomspace(0.1 / gamma, np.pi / 2, 12)], 8)
    sigma = compton.cross_section(b, Electron(pz=abs(pz)), Photon(omega[:, None], theta), rtol=1e-8)
    flux = 1 - abs(pz) / gamma * np.cos(theta)
    expected = (steps * omega**2 / np.expm1(omega / kT)) @ sigma @ (widths * np.sin(theta) * flux)
    light = Blackbody(kT, *((0, np.pi / 2) if pz > 0 else (np.pi / 2, np.pi)))
    found = inverse_compton.rate(b, Electron(pz=pz), light, rtol=rtol)
    assert found == close(units.THOMSON / (2 * np.pi**2) * expected, rtol)


def test_the_microwave_background_is_scattered_as_any_soft_light(notes):
    # Far below the line nothing sets a scale but kT, so the spectrum is kT² times a function of ω'/kT.
    shares = np.array([1e-6, 2e-4, 1e-2, 1, 100])
    cold, warm = (
        inverse_compton.spectrum(1, Electron(pz=100), Blackbody(kT), shares * kT, rtol=1e-4) / kT**2
        for kT in (4.6e-10, 1e-8)
    )
    assert cold == close(warm, 3e-4) and not notes


def test_one_long_point_of_sharp_lines_can_be_cancelled():
    def stop(fraction):
        if 0 < fraction < 1:
            raise InterruptedError

    with watch_progress(stop), pytest.raises(InterruptedError):
        plasma.emissivity(1e-3, Thermal(0.04, 0, "thermal"), Photon(0.02, 1.0, "X"))


@pytest.mark.parametrize("kT", [1e-6, 1e-8])
def test_a_lepton_at_rest_gives_soft_light_its_own_spectrum_back(kT, notes):
    # Half of the light, with σ = sin²θ, whose mean is 2/3. The recoil changes it by about kT.
    expected = units.THOMSON / (3 * np.pi**2) * (0.8 * kT) ** 2 / np.expm1(0.8)
    assert inverse_compton.spectrum(3.5, Positron(), Blackbody(kT), 0.8 * kT) == close(expected, 2e-6)
    assert not notes


@pytest.mark.parametrize(
    "call",
    [
        lambda: plasma.rosseland_mean(0.01, Thermal(0.003), "parallel", rtol=1e-2),
        lambda: plasma.absorption_cross_section(0.05, Thermal(0.02, 0, "thermal"), Photon(0.04, 1.0)),
    ],
    ids=["Rosseland mean", "filled levels"],
)
def test_progress_does_not_run_ahead_of_the_work(call):
    # Each chunk of work reports once, so the reports measure the work.
    reports = []
    with watch_progress(reports.append):
        call()
    assert np.all(np.diff(reports) > -1e-12) and reports[-1] == 1
    assert 0.1 < reports[len(reports) // 2] < 0.9 and reports[9 * len(reports) // 10] < 0.99


def test_a_faint_transfer_whose_sum_has_converged_is_not_warned_of(notes):
    given = 0.003, Thermal(0.02), Photon(0.3, np.pi / 3, "X"), 0.03, 2.0
    parts = [plasma.redistribution(*given, n_final=n, rtol=1e-3) for n in range(300)]
    assert 0 < plasma.redistribution(*given, rtol=1e-3) == close(sum(parts), 1e-3)
    assert not notes


def test_beams_add_up_for_a_lepton_at_rest():
    light = Blackbody(9.095e-6, [0, 0, 0.3405], [np.pi / 2, 0.3405, np.pi / 2])
    found = inverse_compton.spectrum(12.49, Positron(), light, 4.33e-6)
    assert found[0] == close(found[1] + found[2], 5e-7)


def test_light_that_a_fast_lepton_sees_below_the_least_energy():
    # With σ = sin²θ in its frame, the flux times σ is sin²θ/γ²(1 − cosθ), whose integral is 3/2γ².
    pz, kT = 9e5, 9e-29
    expected = units.THOMSON / (2 * np.pi**2) * special.zeta(3) * kT**3 * 1.5 / pz**2
    assert inverse_compton.rate(3e-4, Positron(pz=pz), Blackbody(kT, 0, np.pi / 2), rtol=1e-8) == close(
        expected, 1e-8
    )


@pytest.mark.parametrize("rtol", [1e-2, 1e-6])
@pytest.mark.parametrize(("n_final", "omega"), [(6, 0.06), (4, 0.1), (1, 0.02)])
def test_scattering_to_a_high_level_counts_the_leptons_far_past_its_threshold(n_final, omega, rtol):
    # Near B, σ rises from there as a high power.
    b, kT, photon = 0.026, 0.006, Photon(omega, 0.02, "X")
    lines = np.arcsinh([min(kinematics.resonant_momenta(b, photon, n_final + m), key=abs) for m in range(4)])
    steps = np.geomspace(1e-9, 0.9, 30)
    edges = np.unique(lines[:, None] + np.r_[-steps, 0, steps])
    y, weights = panels(edges[(edges <= lines[0]) & (edges >= lines[0] - 0.9)], 8)
    sigma = compton.cross_section(b, Electron(pz=np.sinh(y)), photon, n_final=n_final, rtol=1e-8)
    flux = np.cosh(y) - np.sinh(y) * np.cos(photon.theta)
    expected = weights @ (np.exp(-(np.cosh(y) - 1) / kT) * flux * sigma) / partition(b, kT, 1)
    found = plasma.scattering_cross_section(b, Thermal(kT), photon, n_final=n_final, rtol=rtol)
    assert found == close(expected, rtol)


@pytest.mark.parametrize("rtol", [1e-2, 1e-5])
@pytest.mark.parametrize(("pz", "kT", "n_final"), [(100, 1e-4, 4), (30, 2e-4, 6), (200, 2e-4, 6)])
def test_light_lifts_a_lepton_to_a_high_level_from_far_past_its_threshold(pz, kT, n_final, rtol):
    # In a narrow beam that meets the lepton head-on, σ rises from there as a high power.
    b, cone, lepton = 0.1, 1e-4, Electron(pz=pz)
    doppler = np.hypot(1, pz) + pz
    omega, weights = panels(n_final * b / doppler + kT * np.r_[0, np.geomspace(1e-3, 100, 40)], 8)
    sigma = compton.cross_section(b, lepton, Photon(omega, np.pi), n_final=n_final, rtol=1e-8)
    per_solid_angle = weights @ (omega**2 / np.expm1(omega / kT) * sigma) / (4 * np.pi**3)
    expected = units.THOMSON * doppler / np.hypot(1, pz) * np.pi * cone**2 * per_solid_angle
    found = inverse_compton.rate(b, lepton, Blackbody(kT, np.pi - cone), n_final=n_final, rtol=rtol)
    assert found == close(expected, rtol)


@pytest.mark.parametrize("below", [3e-8, 1e-7, 2e-7, 5e-7])
def test_a_final_level_s_threshold_is_found_within_a_line_that_is_broader_than_the_plasma(below):
    b, kT, theta, n_final = 0.0082, 1e-10, 1.55, 5
    photon = Photon(absorption.line_energy(b, Electron(), theta, n_final) * (1 - below), theta, "X")
    start = np.arcsinh(min(kinematics.resonant_momenta(b, photon, n_final), key=abs))
    y, weights = panels(np.linspace(start - 1e-4, start, 21))
    sigma = compton.cross_section(b, Electron(pz=np.sinh(y)), photon, n_final=n_final, rtol=1e-9)
    flux = np.cosh(y) - np.sinh(y) * np.cos(photon.theta)
    expected = weights @ (np.exp(-2 * np.sinh(y / 2) ** 2 / kT) * flux * sigma) / partition(b, kT, 1)
    assert plasma.scattering_cross_section(b, Thermal(kT), photon, n_final=n_final) == close(expected, 1e-6)
