"""Thermal averages against their limits, identities and plain quadrature."""

import numpy as np
import pytest
from scipy import integrate, special

from physics import (
    MODES,
    Electron,
    Photon,
    Positron,
    Thermal,
    absorption,
    clear_caches,
    compton,
    plasma,
    synchrotron,
    units,
    watch_progress,
)
from physics._processes.averages import fitted_compton
from tests.physics.helpers import boosted, close

pytestmark = pytest.mark.usefixtures("notes")
every_mode = pytest.mark.parametrize("mode", MODES)


def panels(edges, count=16):
    """The nodes and weights of a Gauss rule on each."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    half = np.diff(edges)[:, None] / 2
    return (np.asarray(edges)[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def flux(photon, rapidity):
    return boosted(0, photon, -rapidity).omega / (photon.omega * np.cosh(rapidity))


def plain_average(b, kT, photon, levels, reach, count=40, **options):
    """Over rapidities within `reach`, on even panels, which must resolve any line."""
    y, weights = panels(np.linspace(-reach, reach, count + 1))
    total = norm = 0
    for n in range(levels):
        mass = np.sqrt(1 + 2 * n * b)
        share = (2 - (n == 0)) * weights * mass * np.cosh(y) * np.exp(-(mass * np.cosh(y) - 1) / kT)
        sigma = compton.cross_section(b, Electron(n, pz=mass * np.sinh(y)), photon, rtol=1e-8, **options)
        total, norm = total + share @ (flux(photon, y) * sigma), norm + share.sum()
    return total / norm


@pytest.mark.parametrize(("drift", "theta"), [(0, 1.0), (-0.7, 2.0), (1e3, 1e-3), (1e6, 2e-6), (-1e6, 0.5)])
@pytest.mark.parametrize(
    ("hot", "cold"),
    [
        (plasma.scattering_cross_section, compton.cross_section),
        (plasma.absorption_cross_section, absorption.cross_section),
    ],
)
def test_a_cold_plasma_is_one_lepton(hot, cold, drift, theta):
    rapidity = np.arcsinh(drift)
    photon = Photon(np.array([1e-3, 0.3, 1.2]) / boosted(0, Photon(1, theta), -rapidity).omega, theta, "X")
    expected = flux(photon, rapidity) * cold(0.7, Positron(pz=drift), photon)
    assert hot(0.7, Thermal(1e-12, drift, charge=1), photon) == close(expected, 2e-6)


def test_a_line_in_a_cool_plasma_is_a_voigt_profile():
    b, kT, theta = 1e-3, 1e-10, 0.8
    centre = absorption.line_energy(b, Electron(), theta, 1)
    width = absorption.line_width(b, Electron(), theta, 1, spin_final=-1)
    strength = absorption.line_strength(b, Electron(), theta, 1, spin_final=-1, mode="X")
    flip = absorption.line_strength(b, Electron(), theta, 1, spin_final=1, mode="X")
    # dω/dv on the line s = 1 + 2b.
    doppler = centre * np.cos(theta) / (1 + centre * np.sin(theta) ** 2) * np.sqrt(kT)
    offset = np.linspace(-4, 4, 9) * doppler
    expected = strength * special.voigt_profile(offset, doppler, width / 2)
    expected += flip * special.voigt_profile(offset, doppler, width * b / 4)
    photon = Photon(centre + offset, theta, "X")
    assert plasma.absorption_cross_section(b, Thermal(kT), photon) == close(expected, 2e-4)
    assert plasma.scattering_cross_section(b, Thermal(kT), photon) == close(expected, 2e-3)


@pytest.mark.parametrize(
    ("b", "kT", "photon", "reach"),
    [
        (3, 1.0, Photon(0.01, 0.3, "X"), 4.0),
        (1, 0.05, Photon(0.8, 1.2, "O"), 1.8),
        (30, 0.3, Photon(1e-9, 2, "X"), 3.2),
    ],
)
def test_scattering_is_the_plain_average(b, kT, photon, reach):
    expected = plain_average(b, kT, photon, 1, reach, 400)
    assert plasma.scattering_cross_section(b, Thermal(kT), photon) == close(expected, 2e-6)


@pytest.mark.parametrize("rtol", [1e-3, 1e-4])
def test_the_few_excited_leptons_count_for_soft_photons(rtol):
    b, kT, photon = 0.076, 0.0055, Photon(0.001, 0.16, "X")
    expected = plain_average(b, kT, photon, 3, 0.55)
    assert expected > 1.005 * plain_average(b, kT, photon, 1, 0.55)
    assert plasma.scattering_cross_section(b, Thermal(kT, levels="thermal"), photon, rtol=rtol) == close(
        expected, rtol
    )


@pytest.mark.parametrize("final", [{"n_final": 2}, {"spin_final": 1}])
def test_a_final_state_that_only_the_rarest_leptons_reach(final):
    b, kT, photon = 0.3, 0.005, Photon(0.05, 1.0, "O")
    expected = plain_average(b, kT, photon, 4, 0.55, **final)
    assert 0 < expected < 1e-20
    assert plasma.scattering_cross_section(b, Thermal(kT, levels="thermal"), photon, **final) == close(
        expected, 2e-6
    )


@every_mode
def test_a_spectrum_read_from_fits_is_that_of_single_photons(mode):
    omega, thermal = np.geomspace(0.01, 0.45, 300), Thermal(0.02)
    spectrum = plasma.scattering_cross_section(0.1, thermal, Photon(omega, 1.05, mode), rtol=1e-4)
    single = [plasma.scattering_cross_section(0.1, thermal, Photon(w, 1.05, mode)) for w in omega[::23]]
    assert spectrum[::23] == close(single, 1e-4)


@pytest.mark.parametrize("points", [1, 300])
def test_a_faint_harmonic_counts_against_the_continuum(points):
    # The fifth is 10⁻⁷ of the first, which is 10⁶ times the continuum.
    b, thermal, photon = 0.004, Thermal(0.003), Photon(np.linspace(0.0199, 0.021, points), 1.13, "X")
    first = Photon(0.0199, 1.13, "X")
    line = plasma.absorption_cross_section(b, thermal, first, profile="sharp", n_final=5)
    y, weights = panels(np.linspace(-0.4, 0.4, 9))
    # The continuum is bridged from between the lines, where the cold cross section is smooth.
    share = weights * np.cosh(y) * np.exp(-np.cosh(y) / 0.003)
    between = compton.cross_section(b, Electron(), Photon(b * np.array([4.4, 5.4, 6.4]), 1.13, "X"))
    curve = np.polyfit(b * np.array([4.4, 5.4, 6.4]), between, 2)
    continuum = share @ (flux(first, y) * np.polyval(curve, boosted(0, first, -y).omega)) / share.sum()
    found = plasma.scattering_cross_section(b, thermal, photon, rtol=1e-3)[0]
    assert line > 0.02 * continuum and found == close(continuum + line, 5e-3)


def test_a_sharp_line_ends_at_its_cut_off():
    b, theta = 0.2, 1.3
    (cut_off,) = plasma.cut_offs(b, theta, 0.2)
    assert cut_off.omega == close((np.sqrt(1 + 2 * b) - 1) / np.sin(theta), 1e-14)
    photon = Photon(cut_off.omega * (1 + np.array([-1e-8, -1e-10, 1e-10])), theta)
    far, near, past = plasma.absorption_cross_section(b, Thermal(0.05), photon, profile="sharp", n_final=1)
    assert (near / far, past) == close((10, 0), 2e-3)


@every_mode
@pytest.mark.parametrize("drift", [0, -0.6, 1e4])
def test_kirchhoffs_law(mode, drift):
    b, thermal, rapidity = 0.3, Thermal(0.1, drift, "thermal"), np.arcsinh(drift)
    own = Photon(np.array([0.2, 0.25, 0.5]), 1.1, mode)
    photon = boosted(b, own, rapidity)
    sigma = plasma.absorption_cross_section(b, thermal, photon, profile="sharp")
    expected = photon.omega**2 / (4 * np.pi**2) * np.exp(-own.omega / 0.1) * units.THOMSON * sigma
    assert plasma.emissivity(b, thermal, photon) == close(expected, 1e-9)


def test_the_emissivity_adds_up_to_the_leptons_synchrotron_rates():
    b, kT, theta = 1.0, 0.04, 0.3  # the cut-offs lie far out in the tail
    omega, steps = panels(np.linspace(0.05, 2.5, 60))
    emitted = steps @ plasma.emissivity(b, Thermal(kT, levels="thermal"), Photon(omega, theta))
    pz, weights = panels(np.linspace(-4, 4, 41))
    share = [(2 - (n == 0)) * weights * np.exp(-np.sqrt(1 + 2 * n * b + pz**2) / kT) for n in range(4)]
    rates = sum(share[n] @ synchrotron.differential_rate(b, Electron(n, pz=pz), theta) for n in range(1, 4))
    assert emitted == close(rates / np.sum(share), 1e-5)


@every_mode
def test_redistribution_adds_up_to_the_cross_section(mode):
    b, thermal, photon = 1.0, Thermal(0.004, 0.2), Photon(0.1, 1.0, mode)
    # In the transfer of momentum along B, and the velocity that this takes, nothing is singular.
    cosine = np.cos(photon.theta)
    v, dv = panels(np.linspace(-0.35, 0.65, 13), 10)
    mu, dmu = panels([-1, 0, cosine, 1], 14)
    v, mu = v[:, None], mu[None]
    gamma = 1 / np.sqrt(1 - v * v)

    def final(v, gamma):
        linear = gamma * (1 - v * mu) + photon.omega * (1 - cosine * mu)
        gain = 2 * gamma * photon.omega * (1 - v * cosine) + photon.omega**2 * (1 - cosine**2)
        return gain / (linear + np.sqrt(linear**2 - (1 - mu * mu) * gain))

    step = v + 1e-30j
    slope = np.abs(final(step, 1 / np.sqrt(1 - step * step)).imag) / 1e-30
    values = plasma.redistribution(b, thermal, photon, final(v, gamma), np.arccos(mu))
    assert dv @ (values * slope) @ dmu == close(plasma.scattering_cross_section(b, thermal, photon), 1e-5)


@pytest.mark.parametrize(
    ("b", "regulator", "rel"), [(0.1, "none", 1e-9), (1, "none", 1e-9), (0.1, "running", 1e-3)]
)
@pytest.mark.parametrize("drift", [0, 0.4, 1e3])
def test_detailed_balance_of_redistribution(b, regulator, rel, drift):
    kT = 0.03
    own = Photon(0.4 * b, 1.0, "O"), Photon(0.47 * b, 2.1, "X")
    photons = [boosted(b, photon, np.arcsinh(drift)) for photon in own]

    def weighted(one, other):
        start, end = photons[one], photons[other]
        rate = plasma.redistribution(
            b,
            Thermal(kT, drift, "thermal"),
            start,
            end.omega,
            end.theta,
            mode_final=end.mode,
            regulator=regulator,
        )
        return start.omega**2 * np.exp(-own[one].omega / kT) * rate

    assert weighted(0, 1) == close(weighted(1, 0), rel)


@pytest.mark.parametrize("direction", ["parallel", "perpendicular"])
@pytest.mark.parametrize(("b", "kT"), [(0.01, 1e-6), (1, 1e-5), (100, 1e-6)])
def test_the_rosseland_mean_of_a_cool_plasma(b, kT, direction):
    assert plasma.rosseland_mean(b, Thermal(kT), direction) == close(8 * np.pi**2 / 5 * (kT / b) ** 2, 5e-5)


def rosseland_means_on_a_grid(b, kT, x_edges, mu_edges):
    (x, dx), (mu, dmu) = panels(x_edges, 4), panels(mu_edges, 5)
    channels = plasma.scattering_channels(b, Thermal(kT), Photon(x[:, None] * kT, np.arccos(mu)), rtol=1e-3)
    paths = (15 / (4 * np.pi**4) * dx * x**4 * np.exp(x) / np.expm1(x) ** 2) @ (1 / channels.values).mean(-1)
    return [1 / (paths @ (dmu * shape)) for shape in (3 * mu**2, 1.5 * (1 - mu**2))]


def test_the_rosseland_means_where_the_lines_carry_weight():
    b, kT = 0.004, 0.003
    x_edges = np.r_[0, np.linspace(0.5, 7, 66), 9, 12, 18]
    expected = rosseland_means_on_a_grid(b, kT, x_edges, [0, 0.05, 0.2, 0.6, 1])
    assert plasma.rosseland_means(b, Thermal(kT), rtol=3e-3) == close(expected, 5e-3)


@pytest.mark.parametrize(("b", "kT"), [(0.1, 0.05), (0.15, 0.08)])
def test_the_rosseland_means_where_the_lines_leave_only_the_tail_free(b, kT):
    x_edges = np.r_[0, np.geomspace(0.01, 0.3, 4), np.linspace(0.5, 10, 48), 11, 12, 14, 16, 18, 21]
    expected = rosseland_means_on_a_grid(b, kT, x_edges, [0, 0.2, 0.6, 0.9, 0.99, 0.999, 1])
    assert plasma.rosseland_means(b, Thermal(kT), rtol=1e-2) == close(expected, 1e-2)


def test_the_momenta_of_the_leptons_that_scatter():
    b, kT, photon = 1.0, 0.02, Photon(0.3, 0.5, "X")
    pz = np.linspace(-1.3, 1.3, 2601)
    weight = np.exp(-np.hypot(1, pz) / kT) * flux(photon, np.arcsinh(pz))
    expected = integrate.cumulative_simpson(weight * compton.cross_section(b, Electron(pz=pz), photon), x=pz)
    found = plasma.momentum_cdf(b, Thermal(kT), photon, pz[1::260])
    assert found == pytest.approx(expected[::260] / expected[-1], abs=2e-6)


def test_an_average_reports_progress_and_can_be_cancelled():
    def spectrum():
        clear_caches()
        return plasma.scattering_cross_section(0.1, Thermal(0.02), Photon(np.linspace(0.01, 0.4, 200), 1.0))

    def stop(fraction):
        if fraction > 0:
            raise InterruptedError

    progress = []
    with watch_progress(progress.append):
        whole = spectrum()
    assert len(set(progress)) > 3 and progress == sorted(progress) and progress[-1] == 1
    with watch_progress(stop), pytest.raises(InterruptedError):
        spectrum()
    assert np.array_equal(spectrum(), whole)


def test_remembered_fits_change_no_result_and_stay_within_their_bound(monkeypatch):
    def spectrum(kT):
        return plasma.scattering_cross_section(0.1, Thermal(kT), Photon(np.linspace(0.01, 0.4, 99), 1.0))

    clear_caches()
    fresh = spectrum(0.01)
    clear_caches()
    spectrum(0.02)
    assert np.array_equal(spectrum(0.01), fresh)
    monkeypatch.setattr(fitted_compton, "_fits", small := type(fitted_compton._fits)(1000, 20_000))
    assert np.array_equal(spectrum(0.01), fresh)
    assert 0 < sum(each.nbytes for each in small._kept.values()) <= 20_000


@pytest.mark.parametrize(
    ("b", "line", "rtol"), [(2.593, 1, 1e-3), (2.482, 1, 3e-5), (3, 1, 1e-6), (1.43, 2, 1e-6), (0.6, 2, 1e-7)]
)
def test_fits_between_the_broad_lines_of_a_strong_field_meet_rtol(b, line, rtol):
    gain, theta = 2 * b * (line + np.linspace(0.1, 0.45, 15))[:, None], np.linspace(0.02, 0.35, 12)
    photon = Photon(gain / (1 + np.sqrt(1 + gain * np.sin(theta) ** 2)), theta, "O")
    cold = compton.cross_section(b, Electron(), photon, rtol=1e-10)
    assert plasma.scattering_cross_section(b, Thermal(1e-12), photon, rtol=rtol) == close(cold, rtol)
