"""e → e γ."""

from functools import cache

import numpy as np

from . import common
from .dirac import Field, Leg, overlap


def _transition(b, charge, initial, n_final, spin_final, mode, theta, ellipticity=0):
    """dΓ/dcosθ from initial = (n, spin, p_z), summed over the final spins and modes left open."""
    n, _, pz = initial
    omega = common.emitted_energy(common.energy(b, n, pz), pz, 2 * b * (n - n_final), theta)
    pz_final = pz - omega * np.cos(theta)
    field = Field(b, n, omega * np.sin(theta), charge)
    kicked = [
        field.vertex(Leg(omega, theta, 0, m, -1, ellipticity), field.state(*initial))
        for m in common.modes(mode)
    ]
    finals = [field.state(n_final, s, pz_final) for s in common.spins(n_final, charge, spin_final)]
    squared = sum(np.abs(overlap(final, psi)) ** 2 for final in finals for psi in kicked)
    velocity = pz_final / common.energy(b, n_final, pz_final)
    return common.ALPHA * omega * squared / (1 - velocity * np.cos(theta))


def differential_rate(b, lepton, theta, *, n_final=None, spin_final=None, mode=None, ellipticity=0):
    def from_spin(spin):
        initial, charge = (lepton.n, spin, lepton.pz), common.charge(lepton)
        finals = [n for n in range(lepton.n) if n_final in (None, n)]
        return sum(
            (_transition(b, charge, initial, n, spin_final, mode, theta, ellipticity) for n in finals),
            0 * theta,
        )

    return np.mean([from_spin(spin) for spin in common.lepton_spins(lepton)], axis=0)


def rate(b, lepton, **options):
    def integrand(theta):
        return np.sin(theta) * differential_rate(b, lepton, theta, **options)

    return common.integrate(integrand, [0, np.pi / 2, np.pi], atol=1e-30)


@cache
def width(b, n, spin, charge=-1):
    """The rest-frame rate of a state; 0 for the spin that the lowest level lacks."""

    def integrand(theta):
        channels = (_transition(b, charge, (n, spin, 0.0), k, None, None, theta) for k in range(n))
        return 2 * np.sin(theta) * sum(channels)

    return common.integrate(integrand, [0, np.pi / 2], rtol=1e-6) if n else 0.0
