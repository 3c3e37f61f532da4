"""The plasma's modes against an eigenproblem, and the light of a star against a Jones vector."""

import math

import numpy as np

from benchmarks.identities.judging import Trial, check
from physics import Cold, Electron, Photon, compton, polarisation
from physics.units import ALPHA, LENGTH_CM
from tests.physics.brute_force import polarisation as brute_force

_PER_CM3 = 4 * math.pi * ALPHA * LENGTH_CM**3


def _cold(trial: Trial, density: float) -> Cold:
    return Cold(density, trial.pick(0.0, trial.even(0, 0.5)), trial.pick(None, 1.0, 2.0))


@check(300)
def normal_modes_solve_the_eigenproblem(trial: Trial) -> None:
    b, theta, mode, vacuum = trial.field(), trial.even(0.02, 3.12), trial.pick("O", "X"), trial.chance(0.7)
    omega = b * trial.log(1e-4, 10)
    cold = _cold(trial, trial.log(1e-6, 3) * omega**2 / _PER_CM3)
    found = trial.ask(polarisation.normal_mode, b, cold, Photon(omega, theta, mode), vacuum=vacuum)
    trial.agree(found, brute_force.normal_modes(b, cold, omega, theta, vacuum)[mode], 1e-6, 1e-15)


@check(200)
def modes_swap_at_the_resonance(trial: Trial) -> None:
    b = trial.field()
    omega, cold = min(b, 1) * trial.log(1e-7, 0.6), _cold(trial, 0)
    density = trial.ask(
        polarisation.resonance_density, b, omega, positrons=cold.positrons, ion_mass=cold.ion_mass
    )
    if cold.ion_mass is None or abs(omega / b * 1836 * cold.ion_mass - 1) > 0.1:  # beside the line it has two
        plasma = Cold(density, cold.positrons, cold.ion_mass)
        trial.agree(trial.ask(polarisation.resonance_energy, b, plasma), omega, 1e-9)
        sides = Photon(omega * np.array([1 - 1e-7, 1 + 1e-7]), 1.0, "O")
        trial.holds(polarisation.normal_mode(b, plasma, sides).ellipticity.prod() < 0, "χ changes its sign")


@check(40)
def conversion_solves_the_wave_equation(trial: Trial) -> None:
    b, theta, cold = trial.field(), trial.even(0.05, 3.1), _cold(trial, 1e20)
    omega = b * trial.log(0.01, 3)
    per_cm = math.pi * omega * sum(brute_force.vacuum_terms(b)) * math.sin(theta) ** 2 / LENGTH_CM
    height, ions = trial.log(1, 5) / per_cm, {"positrons": cold.positrons, "ion_mass": cold.ion_mass}
    found = trial.ask(polarisation.conversion_probability, b, Photon(omega, theta), height, **ions)
    trial.agree(found, brute_force.conversion(b, cold, omega, theta, height), 1e-3)


@check(80)
def rays_carry_a_jones_vector(trial: Trial) -> None:
    """With a phase that a general solver can follow."""
    b_pole, compactness = trial.field(), trial.pick(0.0, trial.even(0, 0.65))
    omega = trial.log(0.1, 100) / (brute_force.RADIUS * sum(brute_force.vacuum_terms(b_pole)))
    ray = (
        b_pole,
        trial.even(0, math.pi),
        omega,
        trial.even(0, 0.99),
        trial.pick(trial.even(-4, 4), trial.log(1e-3, 0.1)),
    )
    found = trial.ask(polarisation.from_point, *ray, compactness=compactness)
    trial.agree([*found[:3], found.colatitude], brute_force.from_point(*ray, compactness), 0, 1e-6)


@check(40)
def a_star_looks_alike_from_opposite_sides(trial: Trial) -> None:
    """Its two images are mirrored, and so are averaged over different rays."""
    obliquity, viewing, phase = trial.even(0, math.pi), trial.even(0, math.pi), trial.even(-7, 7)
    seen = trial.ask(
        polarisation.rotating_vector, obliquity, [viewing, math.pi - viewing], [phase, phase + math.pi]
    )
    trial.agree(seen.inclination.sum(), math.pi, 1e-12)
    star = {"omega": trial.log(1e-7, 0.1), "compactness": trial.even(0, 0.66)}
    trial.agree(*trial.ask(polarisation.from_star, trial.field(), seen.inclination, **star), 0, 1e-3)


@check(150)
def two_modes_scatter_as_unpolarised_light(trial: Trial) -> None:
    """Without the vacuum the two ellipses are orthogonal."""
    b, rtol = trial.field(), trial.rtol()
    photon = Photon(min(b, 1) * trial.log(1e-4, 1.9), trial.even(0, math.pi))
    cold = _cold(trial, trial.log(1e-8, 1e-3) * photon.omega**2 / _PER_CM3)
    found = trial.ask(polarisation.scattering_cross_section, b, cold, photon, vacuum=False, rtol=rtol)
    trial.agree(found, compton.cross_section(b, Electron(), photon, rtol=rtol), 2 * rtol)
