"""γ → e⁻e⁺ and γγ → e⁻e⁺."""

from itertools import product

import numpy as np

from . import common
from .dirac import Field, Leg, overlap
from .second_order import Line, Start, external_width, scattered_wave


def _pairs(b, energy, pz, n_electron=None, spin_electron=None, n_positron=None, spin_positron=None):
    """Each open (electron, positron) as (n, spin, both roots of p_z), with |v₋ − v₊|."""
    mass = np.sqrt(max(energy**2 - pz**2, 0))
    for n in common.levels(b, mass - 1, n_electron):
        for m in common.levels(b, mass - common.energy(b, n), n_positron):
            momenta = common.pair_momenta(b, n, m, energy, pz)
            speed = common.relative_speed(b, n, momenta, m, pz - momenta)
            for spin, other in product(common.spins(n, -1, spin_electron), common.spins(m, 1, spin_positron)):
                yield (n, spin, momenta), (m, other, pz - momenta), speed


def one_photon_rate(b, photon, **states):
    total = 0.0
    for mode in common.modes(photon.mode):
        leg = Leg(photon.omega, photon.theta, photon.phi, mode, 1, photon.ellipticity)
        field = Field(b, max(leg.k_perp - 1, 0) ** 2 / (2 * b), leg.k_perp) if leg.k_perp > 2 else None
        for electron, positron, speed in _pairs(b, leg.omega, leg.k_z, **states):
            current = overlap(field.state(*electron), field.vertex(leg, field.hole(*positron)))
            total += np.sum(np.abs(current) ** 2 / speed)
    return common.ALPHA * b / photon.omega * total / len(common.modes(photon.mode))


def amplitude(b, one, other, electron, positron, line):
    """M of two absorbed legs making electron and positron, each (n, spin, p_z)."""
    field = Field(b, max(electron[0], positron[0]), max(one.k_perp, other.k_perp))
    n, _, pz = positron
    start = Start(field.hole(*positron), n, -common.energy(b, n, pz), -pz)
    return overlap(field.state(*electron), scattered_wave(field, start, one, other, line))


def two_photon_cross_section(b, photon_1, photon_2, *, regulator="running", n_virtual_max=None, **states):
    # The gauge is fixed in the frame of zero total p_z.
    k_z = sum(photon.omega * np.cos(photon.theta) for photon in (photon_1, photon_2))
    rapidity = np.arctanh(k_z / (photon_1.omega + photon_2.omega))
    photon_1, photon_2 = (common.seen_moving(photon, rapidity) for photon in (photon_1, photon_2))
    incoming = list(product(common.modes(photon_1.mode), common.modes(photon_2.mode)))
    total = 0.0
    for modes in incoming:
        one, other = (
            Leg(p.omega, p.theta, p.phi, m, 1) for p, m in zip((photon_1, photon_2), modes, strict=True)
        )
        for electron, positron, speed in _pairs(b, one.omega + other.omega, one.k_z + other.k_z, **states):
            line = Line(regulator, n_virtual_max)
            if regulator != "none":
                photons = sum(leg.omega * one_photon_rate(b, leg) for leg in (one, other))
                leptons = external_width(b, *electron[:2], -1) + external_width(b, *positron[:2], 1)
                line = line._replace(crossed_width=photons + leptons)
            total += np.sum(np.abs(amplitude(b, one, other, electron, positron, line)) ** 2 / speed)
    flux = (
        one.omega * other.omega
        - one.k_z * other.k_z
        - one.k_perp * other.k_perp * np.cos(one.phi - other.phi)
    )
    return 2 * np.pi * common.ALPHA**2 * b * total / flux / len(incoming) / common.SIGMA_T
