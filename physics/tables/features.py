"""Where the lines and thresholds of a process lie along its energy axis."""

from typing import NamedTuple

import numpy as np

from physics import absorption, compton, pair_creation
from physics.tables.calls import Call


class InterpolationWarning(UserWarning):
    """Interpolating in this table would give wrong values."""


class Features(NamedTuple):
    """Lines as (centre, FWHM), and thresholds, up to some energy."""

    lines: list[tuple[float, float]]
    thresholds: list[float]


def absorption_lines(call: Call, omega_max: float) -> Features:
    found = absorption.lines(call.b, call.lepton(), call.at["theta"], omega_max)
    return Features([(line.omega, line.width) for line in found], [])


def one_photon_thresholds(call: Call, omega_max: float) -> Features:
    return Features(
        [], [found.omega for found in pair_creation.thresholds(call.b, call.at["theta"], omega_max)]
    )


def compton_features(call: Call, omega_max: float) -> Features:
    """Above the pair threshold the photon's own width, with its sawtooth, regulates the crossed line."""
    found = compton.resonances(call.b, call.lepton(), call.at["theta"], omega_max)
    return one_photon_thresholds(call, omega_max)._replace(lines=[(line.omega, line.width) for line in found])


def two_photon_thresholds(call: Call, omega_max: float) -> Features:
    """The ω₁ at which E² − p_z² of the two photons reaches the squared mass M² of a pair of levels."""
    theta_1, omega_2, theta_2 = (call.at[name] for name in ("theta_1", "omega_2", "theta_2"))
    square, linear = np.sin(theta_1) ** 2, omega_2 * (1 - np.cos(theta_1) * np.cos(theta_2))
    constant = (omega_2 * np.sin(theta_2)) ** 2
    heaviest = np.sqrt(square * omega_max**2 + 2 * linear * omega_max + constant)
    masses = (
        [found.omega for found in pair_creation.thresholds(call.b, np.pi / 2, heaviest)]
        if heaviest > 2
        else []
    )
    excess = np.array([mass**2 - constant for mass in masses if mass**2 > constant])
    roots = excess / (linear + np.sqrt(linear**2 + square * excess))
    alone = pair_creation.thresholds(call.b, theta_1, omega_max)
    return Features([], roots.tolist() + [found.omega for found in alone])
