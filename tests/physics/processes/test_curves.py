"""At a loose tolerance a curve is interpolated. At a tight one each point stands alone, and is the judge."""

import numpy as np
import pytest

from physics import Electron, Photon, Positron, absorption, annihilation, compton, set_threads, synchrotron

pytestmark = pytest.mark.filterwarnings("ignore:Above k⊥ = 2")


def _round_the_lines(b, pz, theta, count):
    lines = np.array([absorption.line_energy(b, Electron(pz=pz), theta, n + 1) for n in range(count)])
    near = np.geomspace(1e-7, 0.03, 10)
    crowds = np.outer(lines, 1 + np.r_[near, 0, -near]).ravel()
    return b, pz, np.unique(np.r_[np.geomspace(lines[0] / 10, 1.1 * lines[-1], 250), crowds]), theta


def _with_a_stray(values, stray):
    return np.where(np.arange(len(values)) == 37, stray, values)


ENERGIES = np.geomspace(0.01, 0.5, 300)
CURVES = {
    "thirteen lines": (0.1, 0, np.geomspace(0.01, 1, 1000), np.pi / 3),
    "falling": (0.1, 0, ENERGIES[::-1], 1.0),
    "from radio waves": (1, 0, np.geomspace(1e-12, 1.5, 300), 2.0),
    "through the pair threshold": (4, 0, np.linspace(0.5, 2.6, 200), np.pi / 2),
    "narrow lines near B": _round_the_lines(0.00728, 0.31, 0.0117, 4),
    "along B": _round_the_lines(1.09, 0, 0.0, 6),
    "weak field": _round_the_lines(1e-4, 0, 1.2, 3),
    "many faint lines": _round_the_lines(8.04e-4, 0, 1.53, 23),
    "fast lepton": _round_the_lines(0.0189, 1e4, 1.03, 2),
    "just past thresholds": (0.489, 0, np.linspace(5.6, 0.9, 60), 0.00565),
    "angles": (0.00773, 0, 0.004, np.linspace(0, np.pi, 250)),
    "angles of a moving lepton": (0.1, 0.3, 0.6, np.linspace(0, np.pi, 250)),
    "momenta": (0.0836, np.sinh(np.linspace(-3, 3, 250)), 0.05, 2.6),
    "map": (0.1, 0, np.geomspace(0.01, 0.6, 12)[:, None], np.linspace(0.02, 1.5, 60)),
    "one stray angle": (0.1, 0, ENERGIES, _with_a_stray(np.ones(300), 1.2)),
    "one stray momentum": (0.1, _with_a_stray(np.zeros(300), 1e-2), ENERGIES, 1.0),
    "angles within rounding of 90°": (3, 0, 0.5, np.pi / 2 + np.linspace(1e-9, 1e-7, 100)),
    "momenta within rounding of rest": (3, np.linspace(1e-9, 1e-7, 100), 0.5, np.pi / 2),
    "repeated energies": (0.1, 0, np.repeat(ENERGIES[::3], 2), 1.0),
}


@pytest.mark.parametrize("regulator", ["running", "energy", "mass"])
@pytest.mark.parametrize("name", CURVES)
def test_a_compton_curve_meets_rtol_everywhere(name, regulator):
    b, pz, omega, theta = CURVES[name]
    given = b, Electron(pz=pz), Photon(omega, theta)
    exact = compton.channels(*given, by_level=False, regulator=regulator, rtol=1e-9)
    for rtol in (1e-3, 1e-4, 1e-5, 2e-6):
        channels = compton.channels(*given, by_level=False, regulator=regulator, rtol=rtol)
        np.testing.assert_allclose(channels.values, exact.values, rtol=rtol, atol=1e-200)
        total = compton.cross_section(*given, regulator=regulator, rtol=rtol)
        np.testing.assert_allclose(total, exact.select(), rtol=rtol)


@pytest.mark.parametrize("b", [0.1, 10])
def test_a_curve_along_the_angle_of_a_radio_photon(b):
    """The angle enters s − 1 = 2ω + k⊥² only in its last digits."""
    theta = np.linspace(0, np.pi, 361)
    sine = np.sin(np.minimum(theta, np.pi - theta))
    for omega in [4.6e-12, *np.geomspace(1e-14, 1e-6, 60)]:
        found = compton.cross_section(b, Electron(), Photon(omega, theta, "O"), rtol=1e-3)
        np.testing.assert_allclose(found, sine**2 + (omega / b * np.cos(theta)) ** 2, rtol=1e-3)


def test_a_weak_line_counts_where_the_two_diagrams_cancel():
    b, theta = 6.94e-4, 3.044
    omega = absorption.line_energy(b, Electron(), theta, 4) * (1 + np.geomspace(1e-9, 1e-3, 60))
    given, options = (b, Electron(), Photon(omega, theta)), {"n_final": 2, "by_level": False}
    exact = compton.channels(*given, **options, rtol=1e-10).values
    np.testing.assert_allclose(compton.channels(*given, **options, rtol=1e-3).values, exact, rtol=1e-3)


def test_a_curve_does_not_depend_on_the_threads():
    def curve(threads):
        set_threads(threads)
        return compton.cross_section(0.1, Electron(), Photon(np.geomspace(0.01, 1, 600), 1.0), rtol=1e-4)

    np.testing.assert_array_equal(curve(1), curve(None))


@pytest.mark.parametrize("b", [0.1, 1, 10, 100])
@pytest.mark.parametrize("omega_min", [1e-8, 1e-2, 1.2, _with_a_stray(np.full(50, 0.01), 0.02)], ids=np.size)
def test_an_annihilation_curve_meets_rtol_everywhere(b, omega_min):
    p = np.geomspace(1e-3, 3, 50)
    given = b, Electron(pz=p), Positron(pz=-p)
    exact = annihilation.two_photon_channels(*given, omega_min=omega_min, rtol=1e-9)
    for rtol in (1e-3, 1e-5):
        channels = annihilation.two_photon_channels(*given, omega_min=omega_min, rtol=rtol)
        np.testing.assert_allclose(channels.values, exact.values, rtol=rtol)
        total = annihilation.two_photon_cross_section(*given, omega_min=omega_min, rtol=rtol)
        np.testing.assert_allclose(total, exact.select(), rtol=rtol)


@pytest.mark.filterwarnings("ignore:αb")
@pytest.mark.parametrize("b", [1e-6, 1e-3, 0.1, 10, 100])
def test_interpolated_widths_are_the_rates_of_their_levels(b):
    exact = [[synchrotron.rate(b, Electron(n, spin)) for spin in (-1, 1)] for n in range(38, 129)]
    np.testing.assert_allclose(synchrotron.widths(b, 128)[38:], exact, rtol=1e-11)
