"""One lepton line with any number of photons, in every order and without widths."""

from itertools import combinations, permutations

import numpy as np

from . import common
from .dirac import Field, Leg, overlap


def _amplitude(b, lepton, final, legs):
    field = Field(b, max(lepton.n, final[0]), sum(abs(leg.k_perp) for leg in legs), common.charge(lepton))
    total = 0
    for order in permutations(legs):
        psi, energy, pz = (
            field.state(lepton.n, lepton.spin, lepton.pz),
            common.energy(b, lepton.n, lepton.pz),
            lepton.pz,
        )
        for leg in order[:-1]:
            energy, pz = energy + leg.sign * leg.omega, pz + leg.k_z
            inverse = 1 / (energy**2 - pz**2 - 1 - 2 * b * field.level)
            psi = field.propagate(energy, pz, lambda _, inverse=inverse: inverse, field.vertex(leg, psi))
        phase = np.prod([field.guiding_centre_phase(*pair) for pair in combinations(order, 2)])
        total += phase * overlap(field.state(*final, pz + order[-1].k_z), field.vertex(order[-1], psi))
    return total


def weighted_square(b, lepton, final, known, last):
    """ω₂ |M|²/(1 − v′cosθ₂). `last` is the θ, φ and mode of the photon whose energy is left to follow."""
    energy = common.energy(b, lepton.n, lepton.pz) + sum(leg.sign * leg.omega for leg in known)
    pz = lepton.pz + sum(leg.k_z for leg in known)
    omega = common.emitted_energy(energy, pz, energy**2 - pz**2 - 1 - 2 * final[0] * b, last[0])
    leg = Leg(omega, *last, -1)
    speed = (pz + leg.k_z) / (energy - omega)
    return omega * abs(_amplitude(b, lepton, final, [*known, leg])) ** 2 / (1 - speed * np.cos(last[0]))
