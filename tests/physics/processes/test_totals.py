"""Totals against a separate, careful quadrature of the differential forms: `rtol` must be met."""

import numpy as np
import pytest

from physics import Electron, Photon, Positron, annihilation, compton, published, synchrotron
from tests.physics.brute_force import compton as slow_compton
from tests.physics.brute_force.common import integrate
from tests.physics.helpers import close, energy

pytestmark = pytest.mark.usefixtures("notes")


def across(k_perp, mode, theta=1.0):
    return Photon(k_perp / np.sin(theta), theta, mode)


HARD_COMPTON = {
    "just below the pair threshold": (10, Electron(), across(1.99, "O"), {}),
    "a hair below it": (1, Electron(), across(2 - 1e-7, "O"), {}),
    "a hair above it": (1, Electron(), across(2 + 1e-7, "O"), {}),
    "above it in a weak field, where the poles are narrow": (
        0.25,
        Electron(),
        across(2.3, "O"),
        {"n_final": 0},
    ),
    "above it, in the mode that makes no pairs": (1, Electron(), across(2.4, "X"), {}),
    "past several thresholds": (1, Electron(pz=-0.7), across(4.6, None), {}),
    "below the second threshold": (3, Electron(), across(1 + np.sqrt(7) - 1e-4, "X"), {}),
    "far above it": (30, Positron(), across(25, "O", 0.3), {"regulator": "mass"}),
    "excited, in a weak field": (1e-3, Electron(2, 1), Photon(4e-4, 1.0, "X"), {}),
    "excited and long-lived": (0.01, Positron(1, -1, 0.5), Photon(0.012, 2.0, "O"), {"regulator": "energy"}),
    "highly excited": (0.3, Electron(12, -1), Photon(0.2, 0.7, "X"), {"n_final": 9}),
    "excited and above the pair threshold": (2, Electron(2, None, 0.4), across(3.9, "O"), {}),
    "a high final level in a weak field, where the diagrams cancel": (
        1.32e-4,
        Electron(),
        Photon(2.3e-3, 0.02, "O"),
        {"n_final": 17, "mode_final": "X", "spin_final": 1},
    ),
    "a high final level near the field, where one channel is far weaker than the terms": (
        0.0116,
        Electron(),
        Photon(0.1974, 0.0017, "O"),
        {"n_final": 17, "mode_final": "X", "spin_final": 1},
    ),
    "a faint pole in one channel": (
        0.45779,
        Positron(9),
        Photon(3.0191455086296957, 1.6947, "X"),
        {"regulator": "mass", "n_final": 4, "mode_final": "O", "spin_final": -1},
    ),
    "a faint pole at a high final level": (
        25.907,
        Electron(2),
        Photon(126.12028085286661, 0.1301, "O"),
        {"regulator": "mass", "n_final": 16, "mode_final": "O", "spin_final": -1},
    ),
    "a faint pole, with a moving lepton": (
        15.523,
        Electron(5, 1, -3.9696),
        Photon(13.448091651327031, 0.3815, "X"),
        {"regulator": "energy", "n_final": 2, "mode_final": "O", "spin_final": -1},
    ),
    "a faint pole in the sum of all channels": (
        43.779,
        Positron(2, -1, 0.2391),
        Photon(5.003132406585476, 2.1031, "O"),
        {"regulator": "energy"},
    ),
    "a photon that almost follows the field": (
        1.3459,
        Electron(),
        Photon(7.07428, 2.9948, "X"),
        {"regulator": "energy", "n_final": 1, "mode_final": "X"},
    ),
    "an oscillating integrand": (
        0.083112,
        Positron(7),
        Photon(0.984906, 0.5396, "X"),
        {"n_final": 6, "mode_final": "X", "spin_final": -1},
    ),
    "fast and head-on": (0.5, Electron(pz=300), Photon(0.004, 2.5, "X"), {}),
    "hard along the field": (3, Electron(), Photon(400.1, 0), {"n_final": 2}),
    "many levels": (0.01, Electron(), Photon(1.2, 1.3, "O"), {"n_final": 60}),
}


@pytest.mark.parametrize("name", HARD_COMPTON)
def test_compton_total(name):
    *arguments, options = HARD_COMPTON[name]
    expected = slow_compton.integrated(
        compton.differential_cross_section, *arguments, rtol=1e-10, accuracy=1e-10, **options
    )
    for rtol in (1e-3, 1e-5, 1e-6, 1e-8):
        assert compton.cross_section(*arguments, rtol=rtol, **options) == close(expected, rtol)


def photon_angle_edges(b, electron, positron, omega):
    """The range of photon 1's θ at zero total p_z, cut wherever a virtual lepton is on shell."""
    omega_2 = energy(b, electron) + energy(b, positron) - omega
    limit = min(omega, omega_2)
    k_z = [-limit, 0, limit]
    for lepton in (electron, positron):
        for photon_energy, sign in ((omega, 1), (omega_2, -1)):
            squares = (energy(b, lepton) - photon_energy) ** 2 - 1 - 2 * b * np.arange(lepton.n + 1)
            k_z += [
                sign * (lepton.pz + root * np.sqrt(square))
                for square in squares[squares > 0]
                for root in (-1, 1)
            ]
    return np.arccos(np.unique(np.clip(k_z, -limit, limit))[::-1] / omega)


ANNIHILATION = {
    "lowest level": (1, Electron(pz=0.5), Positron(pz=-0.5), {}),
    "fast": (20, Electron(pz=12), Positron(pz=-12), {"mode_1": "O", "mode_2": "X"}),
    "weak field": (0.1, Electron(pz=0.2), Positron(pz=-0.2), {}),
    "one excited": (2, Electron(1, -1, 0.6), Positron(pz=-0.6), {}),
    "both excited": (3, Electron(2, 1, 0.4), Positron(1, 1, -0.4), {"mode_1": "X"}),
}


@pytest.mark.parametrize("name", ANNIHILATION)
def test_annihilation_spectrum_is_the_integral_over_angle(name):
    *arguments, options = ANNIHILATION[name]
    b, electron, positron = arguments
    for omega in np.array([0.003, 0.17, 0.26, 0.49, 0.8]) * (energy(b, electron) + energy(b, positron)):

        def integrand(theta, omega=omega):
            sigma = annihilation.two_photon_differential_cross_section(
                *arguments, omega, theta, rtol=1e-9, **options
            )
            return np.sin(theta) * sigma

        expected = integrate(integrand, photon_angle_edges(*arguments, omega), rtol=1e-9)
        assert annihilation.two_photon_spectrum(*arguments, omega, omega_min=1e-3, **options) == close(
            expected, 1e-6
        )


@pytest.mark.parametrize("name", ANNIHILATION)
def test_annihilation_total_is_the_integral_of_spectrum_and_of_pattern(name):
    *arguments, options = ANNIHILATION[name]
    b, electron, positron = arguments
    options = options | {"omega_min": 0.01}
    top = energy(b, electron) + energy(b, positron)
    edges = np.array([0.01, 0.1, top / 2, top - 0.1, top - 0.01])
    spectrum = integrate(
        lambda omega: annihilation.two_photon_spectrum(*arguments, omega, rtol=1e-7, **options), edges, 1e-7
    )
    assert annihilation.two_photon_cross_section(*arguments, **options) == close(spectrum, 1e-6)
    assert annihilation.two_photon_cross_section(*arguments, rtol=1e-3, **options) == close(spectrum, 1e-3)

    def pattern(theta):
        return np.sin(theta) * annihilation.two_photon_angular_distribution(
            *arguments, theta, rtol=1e-5, **options
        )

    assert integrate(pattern, [0, np.pi / 2, np.pi], 1e-5) == close(spectrum, 1e-4)


def test_annihilation_total_with_a_faint_pole():
    arguments = 0.651, Electron(2, -1, 1.705), Positron(1, None, -1.705)
    options = {"omega_min": 2.439e-4, "mode_1": "X", "mode_2": "O"}
    top = energy(0.651, arguments[1]) + energy(0.651, arguments[2])
    soft = np.geomspace(options["omega_min"], top / 2, 5)

    def spectrum(omega):
        return annihilation.two_photon_spectrum(*arguments, omega, rtol=1e-8, **options)

    expected = integrate(spectrum, np.r_[soft, top - soft[-2::-1]], 1e-8)
    assert annihilation.two_photon_cross_section(*arguments, **options) == close(expected, 1e-6)


@pytest.mark.parametrize(("b", "lepton"), [(0.02, Electron(30, 1, 0.4)), (100, Positron(150, 1, -30))])
def test_synchrotron_total(b, lepton):
    beam = np.arccos(lepton.pz / energy(b, lepton))
    expected = integrate(
        lambda theta: np.sin(theta) * synchrotron.differential_rate(b, lepton, theta), [0, beam, np.pi]
    )
    assert synchrotron.rate(b, lepton) == close(expected, 1e-7)


@pytest.mark.parametrize("b", [1e-4, 0.03, 300])
def test_widths_of_high_levels_are_interpolated_to_nine_digits(b):
    widths = synchrotron.widths(b, 1000)
    for n in (129, 150, 200, 333, 700, 999):
        assert widths[n] == close([synchrotron.rate(b, Electron(n, spin)) for spin in (-1, 1)], 1e-9)


@pytest.mark.parametrize("omega", [30, 3e3, 1e6])
def test_one_final_level_is_within_reach_however_many_are_open(omega):
    sigma = compton.cross_section(0.07, Electron(), Photon(omega, 0), n_final=0, regulator="none")
    assert sigma == close(published.along_field(0.07, omega, 0), 1e-6)
