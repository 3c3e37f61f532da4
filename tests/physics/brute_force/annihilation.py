"""e⁻e⁺ → γ and e⁻e⁺ → γγ."""

from dataclasses import replace
from itertools import product

import numpy as np

from physics import Photon

from . import common
from .dirac import Field, Leg, overlap
from .second_order import Line, Start, external_width, scattered_wave


def _total(b, electron, positron):
    """P₀, P_z and |v₋ − v₊|."""
    energy = common.energy(b, electron.n, electron.pz) + common.energy(b, positron.n, positron.pz)
    speed = common.relative_speed(b, electron.n, electron.pz, positron.n, positron.pz)
    return energy, electron.pz + positron.pz, speed


def _spins(electron, positron):
    return list(product(common.lepton_spins(electron), common.lepton_spins(positron)))


def one_photon_cross_section(b, electron, positron, *, mode=None):
    omega, k_z, speed = _total(b, electron, positron)
    legs = [Leg(omega, np.arccos(k_z / omega), 0, m, -1) for m in common.modes(mode)]
    field = Field(b, max(electron.n, positron.n), -legs[0].k_perp)

    def squared(spin, other):
        start, end = field.state(electron.n, spin, electron.pz), field.hole(positron.n, other, positron.pz)
        return sum(abs(overlap(end, field.vertex(leg, start))) ** 2 for leg in legs)

    mean = np.mean([squared(*spins) for spins in _spins(electron, positron)])
    return 4 * np.pi**2 * common.ALPHA * mean / (b * speed) / common.SIGMA_T


def partner(b, electron, positron, omega, theta):
    """ω and θ of photon 2, or None where photon 1 leaves no room for it."""
    energy, pz, _ = _total(b, electron, positron)
    omega_2, k_z = energy - omega, pz - omega * np.cos(theta)
    return (omega_2, np.arccos(k_z / omega_2)) if abs(k_z) < omega_2 else None


def amplitude(b, electron, positron, one, other, line):
    """M of electron and positron, each (n, spin, p_z), becoming two emitted legs."""
    field = Field(b, max(electron[0], positron[0]), max(-one.k_perp, -other.k_perp))
    n, _, pz = electron
    start = Start(field.state(*electron), n, common.energy(b, n, pz), pz)
    return overlap(field.hole(*positron), scattered_wave(field, start, one, other, line))


def two_photon_differential_cross_section(b, electron, positron, omega, theta, delta_phi=None, **options):
    """The gauge is fixed in the frame of zero total p_z, and ω dω dcosθ is the same in every frame."""
    energy, pz, _ = _total(b, electron, positron)
    rapidity = np.arctanh(pz / energy)
    pair = [
        replace(each, pz=common.energy(b, each.n) * np.sinh(common.rapidity(b, each) - rapidity))
        for each in (electron, positron)
    ]
    photon = common.seen_moving(Photon(omega, theta), rapidity)
    return omega / photon.omega * _in_this_frame(b, *pair, photon.omega, photon.theta, delta_phi, **options)


def _in_this_frame(b, electron, positron, omega, theta, delta_phi, *, mode_1=None, mode_2=None, **line):
    second = partner(b, electron, positron, omega, theta)
    if second is None:
        return 0.0
    line = Line(**{"regulator": "running"} | line)

    def squared(spin, other, phi):
        external = 0.0
        if line.regulator != "none":
            external = external_width(b, electron.n, spin, -1) + external_width(b, positron.n, other, 1)
        leptons = (electron.n, spin, electron.pz), (positron.n, other, positron.pz)
        crossed = line._replace(crossed_width=external)
        return sum(
            np.abs(amplitude(b, *leptons, Leg(omega, theta, 0, m_1, -1), Leg(*second, phi, m_2, -1), crossed))
            ** 2
            for m_1, m_2 in product(common.modes(mode_1), common.modes(mode_2))
        )

    def per_azimuth(phi):
        mean = np.mean([squared(*spins, phi) for spins in _spins(electron, positron)], axis=0)
        return common.ALPHA**2 * omega * mean / (2 * b * _total(b, electron, positron)[2]) / common.SIGMA_T

    if delta_phi is not None:
        return per_azimuth(delta_phi)
    twist = omega * np.sin(theta) * second[0] * np.sin(second[1]) / b
    return common.over_azimuth(
        per_azimuth, int(2 * twist + 8 * np.sqrt(twist)) + 2 * (electron.n + positron.n) + 6
    )
