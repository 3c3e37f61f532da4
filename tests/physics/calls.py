"""Every numerical function of the library as a function of plain numbers, with values that work."""

import inspect

from physics import (
    Electron,
    Photon,
    Positron,
    absorption,
    annihilation,
    compton,
    pair_creation,
    self_energy,
    synchrotron,
)

DEFAULTS = {
    "b": 1.5,
    "pz": 0.3,
    "pz_2": -0.4,
    "omega": 1.1,
    "omega_2": 2.1,
    "hard_omega": 5.2,
    "omega_min": 0.05,
    "theta": 1.0,
    "theta_2": 2.3,
    "phi": 0.2,
    "phi_2": 1.4,
}

CALLS = {
    "synchrotron.rate": lambda b, pz, **more: synchrotron.rate(b, Electron(2, None, pz), **more),
    "synchrotron.differential_rate": lambda b, pz, theta, **more: synchrotron.differential_rate(
        b, Positron(2, 1, pz), theta, **more
    ),
    "synchrotron.photon_energy": lambda b, pz, theta: synchrotron.photon_energy(
        b, Electron(2, 1, pz), theta, 1
    ),
    "self_energy.rate": lambda b, pz: self_energy.rate(b, Electron(2, None, pz)),
    "absorption.line_energy": lambda b, pz, theta: absorption.line_energy(b, Electron(1, 1, pz), theta, 2),
    "absorption.line_strength": lambda b, pz, theta, **more: absorption.line_strength(
        b, Electron(1, 1, pz), theta, 2, **more
    ),
    "absorption.line_width": lambda b, pz, theta: absorption.line_width(
        b, Electron(pz=pz), theta, 2, spin_final=1
    ),
    "absorption.cross_section": lambda b, pz, omega, theta, phi, **more: absorption.cross_section(
        b, Electron(pz=pz), Photon(omega, theta, None, phi), **more
    ),
    "compton.cross_section": lambda b, pz, omega, theta, phi, **more: compton.cross_section(
        b, Electron(pz=pz), Photon(omega, theta, None, phi), **more
    ),
    "compton.differential_cross_section": lambda b, pz, omega, theta, phi, theta_2, phi_2, **more: (
        compton.differential_cross_section(
            b, Electron(pz=pz), Photon(omega, theta, None, phi), theta_2, phi_2, **more
        )
    ),
    "compton.differential_cross_section per cosine": lambda b, pz, omega, theta, theta_2, **more: (
        compton.differential_cross_section(b, Positron(pz=pz), Photon(omega, theta), theta_2, **more)
    ),
    "pair_creation.one_photon_rate": lambda b, hard_omega, theta, phi, **more: pair_creation.one_photon_rate(
        b, Photon(hard_omega, theta, None, phi), **more
    ),
    "pair_creation.two_photon_cross_section": lambda b, omega, theta, phi, omega_2, theta_2, phi_2, **more: (
        pair_creation.two_photon_cross_section(
            b, Photon(omega, theta, None, phi), Photon(omega_2, theta_2, None, phi_2), **more
        )
    ),
    "annihilation.one_photon_cross_section": lambda b, pz, pz_2, **more: (
        annihilation.one_photon_cross_section(b, Electron(1, None, pz), Positron(pz=pz_2), **more)
    ),
    "annihilation.two_photon_differential_cross_section": lambda b, pz, pz_2, omega, theta, phi_2, **more: (
        annihilation.two_photon_differential_cross_section(
            b, Electron(pz=pz), Positron(pz=pz_2), omega, theta, phi_2, **more
        )
    ),
    "annihilation.two_photon_cross_section": lambda b, pz, pz_2, omega_min, **more: (
        annihilation.two_photon_cross_section(
            b, Electron(pz=pz), Positron(pz=pz_2), omega_min=omega_min, **more
        )
    ),
    "annihilation.two_photon_spectrum": lambda b, pz, pz_2, omega, omega_min, **more: (
        annihilation.two_photon_spectrum(
            b, Electron(pz=pz), Positron(pz=pz_2), omega, omega_min=omega_min, **more
        )
    ),
    "annihilation.two_photon_angular_distribution": lambda b, pz, pz_2, theta, omega_min, **more: (
        annihilation.two_photon_angular_distribution(
            b, Electron(pz=pz), Positron(pz=pz_2), theta, omega_min=omega_min, **more
        )
    ),
}

TWO_VERTEX = [name for name in CALLS if "compton" in name or "two_photon" in name]


def numbers_of(name):
    return [argument for argument in inspect.signature(CALLS[name]).parameters if argument in DEFAULTS]


def call(name, **changes):
    """Make a call with its default numbers. A change to a number that it does not take is dropped."""
    options = {option: value for option, value in changes.items() if option not in DEFAULTS}
    return CALLS[name](**{number: (DEFAULTS | changes)[number] for number in numbers_of(name)}, **options)
