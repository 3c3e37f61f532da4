"""e γ → e."""

import numpy as np
from scipy.optimize import brentq

from . import common, synchrotron
from .dirac import Field, Leg, overlap


def line_energy(b, lepton, theta, n_final):
    """The root of s(ω) = E₀f², found numerically."""
    flux = common.energy(b, lepton.n, lepton.pz) - lepton.pz * np.cos(theta)
    gap = 2 * b * (n_final - lepton.n)
    return brentq(lambda w: 2 * w * flux + (w * np.sin(theta)) ** 2 - gap, 0, gap / flux, xtol=1e-300)


def _line(b, lepton, spin, theta, n_final, spin_final, mode, ellipticity):
    """(ω, area, FWHM) of one line."""
    charge, cos = common.charge(lepton), np.cos(theta)
    omega = line_energy(b, lepton, theta, n_final)
    pz_final = lepton.pz + omega * cos
    energy, energy_final = common.energy(b, lepton.n, lepton.pz), common.energy(b, n_final, pz_final)
    field = Field(b, n_final, omega * np.sin(theta), charge)
    kicked = field.vertex(Leg(omega, theta, 0, mode, 1, ellipticity), field.state(lepton.n, spin, lepton.pz))
    squared = abs(overlap(field.state(n_final, spin_final, pz_final), kicked)) ** 2
    flux, recoil = 1 - cos * lepton.pz / energy, 1 - cos * pz_final / energy_final
    area = 4 * np.pi**2 * common.ALPHA * squared / (omega * flux * recoil) / common.SIGMA_T

    def fwhm():
        initial = synchrotron.width(b, lepton.n, spin, charge) * common.energy(b, lepton.n) / energy
        final = synchrotron.width(b, n_final, spin_final, charge) * common.energy(b, n_final) / energy_final
        return (initial + final) / recoil

    return omega, area, fwhm


def _mean_over_lines(value, b, lepton, theta, n_final, spin_final, mode, ellipticity):
    finals = common.spins(n_final, common.charge(lepton), spin_final)
    incoming = [(spin, m) for spin in common.lepton_spins(lepton) for m in common.modes(mode)]
    lines = [
        _line(b, lepton, spin, theta, n_final, final, m, ellipticity)
        for spin, m in incoming
        for final in finals
    ]
    return sum(value(*line) for line in lines) / len(incoming)


def line_strength(b, lepton, theta, n_final, *, spin_final=None, mode=None, ellipticity=0):
    return _mean_over_lines(
        lambda omega, area, fwhm: area, b, lepton, theta, n_final, spin_final, mode, ellipticity
    )


def cross_section(b, lepton, photon, *, n_final, spin_final=None, profile="natural"):
    # The two levels' rates are added in the lepton's rest frame.
    photon = common.seen_moving(photon, common.rapidity(b, lepton))
    lepton = type(lepton)(lepton.n, lepton.spin)

    def lorentzian(omega, area, fwhm):
        half_width = fwhm() / 2
        area *= min(photon.omega / omega, 1) ** 2 if profile == "natural" else 1
        return area / np.pi * half_width / ((photon.omega - omega) ** 2 + half_width**2)

    return _mean_over_lines(
        lorentzian, b, lepton, photon.theta, n_final, spin_final, photon.mode, photon.ellipticity
    )
