"""e γ → e γ."""

from dataclasses import replace
from itertools import product

import numpy as np
from scipy.optimize import brentq

from . import common, pair_creation
from .dirac import Field, Leg, overlap
from .second_order import Line, Start, external_width, scattered_wave


def _total(b, lepton, photon):
    """P₀, P_z and s − E₀i²."""
    energy, k_z = common.energy(b, lepton.n, lepton.pz), photon.omega * np.cos(photon.theta)
    gained = 2 * (energy * photon.omega - lepton.pz * k_z) + (photon.omega * np.sin(photon.theta)) ** 2
    return energy + photon.omega, lepton.pz + k_z, gained


def final_levels(b, lepton, photon, chosen=None):
    return common.levels(b, np.sqrt(common.energy(b, lepton.n) ** 2 + _total(b, lepton, photon)[2]), chosen)


def final_energy(b, lepton, photon, n_final, theta_final):
    energy, pz, gained = _total(b, lepton, photon)
    return common.emitted_energy(energy, pz, gained + 2 * b * (lepton.n - n_final), theta_final)


def amplitude(b, lepton, photon, final, theta_final, phi_final, regulator="none", n_virtual_max=None, **line):
    """M for a lepton and a photon in pure states, into final = (level, spin, mode)."""
    n_final, spin_final, mode_final = final
    charge = common.charge(lepton)
    incoming = Leg(photon.omega, photon.theta, photon.phi, photon.mode, 1, photon.ellipticity)
    omega_final = final_energy(b, lepton, photon, n_final, theta_final)
    outgoing = Leg(omega_final, theta_final, phi_final, mode_final, -1)
    field = Field(b, max(lepton.n, n_final), np.maximum(incoming.k_perp, -outgoing.k_perp), charge)
    line = Line(regulator, n_virtual_max, **line)
    if regulator != "none":
        leptons = external_width(b, lepton.n, lepton.spin, charge) + external_width(b, *final[:2], charge)
        line = line._replace(crossed_width=leptons + photon.omega * pair_creation.one_photon_rate(b, photon))
    psi = field.state(lepton.n, lepton.spin, lepton.pz)
    start = Start(psi, lepton.n, common.energy(b, lepton.n, lepton.pz), lepton.pz)
    end = field.state(n_final, spin_final, lepton.pz + incoming.k_z + outgoing.k_z)
    return overlap(end, scattered_wave(field, start, incoming, outgoing, line))


def _channel(b, lepton, photon, final, theta_final, phi_final, **line):
    if phi_final is None:
        k_perp = final_energy(b, lepton, photon, final[0], theta_final) * np.sin(theta_final)
        twist = photon.omega * np.sin(photon.theta) * np.max(k_perp) / b
        count = int(2 * twist + 8 * np.sqrt(twist)) + 2 * (lepton.n + final[0]) + 6
        thetas = np.asarray(theta_final)[..., None]
        return common.over_azimuth(lambda phi: _channel(b, lepton, photon, final, thetas, phi, **line), count)
    omega_final = final_energy(b, lepton, photon, final[0], theta_final)
    pz_final = _total(b, lepton, photon)[1] - omega_final * np.cos(theta_final)
    flux = 1 - np.cos(photon.theta) * lepton.pz / common.energy(b, lepton.n, lepton.pz)
    recoil = 1 - np.cos(theta_final) * pz_final / common.energy(b, final[0], pz_final)
    squared = np.abs(amplitude(b, lepton, photon, final, theta_final, phi_final, **line)) ** 2
    return common.ALPHA**2 * omega_final / photon.omega * squared / (flux * recoil) / common.SIGMA_T


def differential_cross_section(
    b, lepton, photon, theta_final, phi_final=None, *, n_final=None, spin_final=None, mode_final=None, **line
):
    line = {"regulator": "running"} | line
    # The gauge is fixed in the lepton's rest frame.
    rapidity = common.rapidity(b, lepton)
    out = common.seen_moving(type(photon)(1.0, theta_final), rapidity)
    photon, theta_final = common.seen_moving(photon, rapidity), out.theta
    lepton = type(lepton)(lepton.n, lepton.spin)
    leptons = [type(lepton)(lepton.n, spin) for spin in common.lepton_spins(lepton)]
    photons = [replace(photon, mode=m) for m in common.modes(photon.mode)]
    finals = [
        (n, spin, mode)
        for n in final_levels(b, lepton, photon, n_final)
        for spin, mode in product(
            common.spins(n, common.charge(lepton), spin_final), common.modes(mode_final)
        )
    ]
    channels = (
        _channel(b, *each, theta_final, phi_final, **line) for each in product(leptons, photons, finals)
    )
    return sum(channels, 0 * theta_final) / (len(leptons) * len(photons) * out.omega**2)


def break_points(b, lepton, photon, n_final):
    """0, π and every θ' at which the crossed line is on shell or nearest to it, by a search."""
    energy = common.energy(b, lepton.n, lepton.pz)

    def crossed_level(theta):
        omega = final_energy(b, lepton, photon, n_final, theta)
        return ((energy - omega) ** 2 - (lepton.pz - omega * np.cos(theta)) ** 2 - 1) / (2 * b)

    grid = np.linspace(0, np.pi, 4001)
    level = crossed_level(grid)
    points = [0, grid[level.argmax()], grid[level.argmin()], np.pi]
    for n in range(int(max(level.max(), -1)) + 1):
        for i in np.flatnonzero(np.diff(level > n)):
            points.append(
                brentq(lambda theta, n=n: crossed_level(theta) - n, grid[i], grid[i + 1], xtol=1e-15)
            )
    return np.unique(points)


def integrated(differential, b, lepton, photon, *, n_final=None, accuracy=1e-7, **options):
    """∫ dcosθ' of any function with the arguments of `differential_cross_section`."""

    def level(n):
        def integrand(theta):
            return np.sin(theta) * differential(b, lepton, photon, theta, n_final=n, **options)

        return common.integrate(integrand, break_points(b, lepton, photon, n), accuracy)

    return sum(level(n) for n in final_levels(b, lepton, photon, n_final))


def cross_section(b, lepton, photon, **options):
    return integrated(differential_cross_section, b, lepton, photon, **options)


def contribution(
    b, lepton, photon, *, diagram=None, n_virtual=None, spin_virtual=None, alone=False, **options
):
    """Re(M_p M*) is a quarter of |M + M_p|² − |M − M_p|²."""

    def squared(of_whole, of_part):
        def weight(crossed, level, spin):
            inside = diagram in (None, "su"[crossed]) and spin_virtual in (None, spin)
            return of_whole + of_part * inside * (n_virtual is None or level == n_virtual)

        return cross_section(b, lepton, photon, weight=weight, **options)

    return squared(0, 1) if alone else (squared(1, 1) - squared(1, -1)) / 4
