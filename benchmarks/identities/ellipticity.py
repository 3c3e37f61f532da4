"""Elliptical photons, beyond the symmetries that `symmetries.py` tries on the elliptical families."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.identities import situations
from benchmarks.identities.drawing import lifting_energy, mass
from benchmarks.identities.judging import DEFAULT_RTOL, FAINTEST, ONE_PHOTON_RTOL, Trial, check
from benchmarks.identities.plasma import plain_average
from benchmarks.identities.scattering import sweep
from physics import MODES, Photon, absorption, compton, plasma, published, synchrotron
from physics.units import THOMSON
from tests.physics.helpers import boosted, energy

_POINTS_JUDGED = 10


@check(400)
def stokes_parameters_give_every_ellipse(trial: Trial) -> None:
    given = situations.elliptical(situations.emission, trial)
    arguments, chi = (given["b"], given["lepton"], given["theta"]), given["ellipticity"]
    picks = {"n_final": trial.pick(None, given["n_final"]), "spin_final": trial.spin()}
    light = trial.ask(synchrotron.stokes, *arguments, **picks)
    found = trial.ask(synchrotron.differential_rate, *arguments, mode="O", ellipticity=chi, **picks)
    expected = (light.I + light.Q * math.cos(2 * chi) + light.V * math.sin(2 * chi)) / 2
    trial.agree(found, expected, ONE_PHOTON_RTOL, 1e-14 * light.I)
    trial.holds(
        math.hypot(light.Q, light.V) <= light.I * (1 + 1e-12) + 1e-300, "no more than all is polarised"
    )


@check(400)
def elliptical_emission_balances_absorption(trial: Trial) -> None:
    b, theta, lower = trial.field(), trial.angle(), trial.pure_lepton(trial.level(300))
    chi = situations.elliptical(lambda _: {"theta": theta}, trial)["ellipticity"]
    state, n = {"mode": trial.pick(*MODES), "ellipticity": chi}, lower.n + trial.whole(1, trial.pick(3, 100))
    omega = absorption.line_energy(b, lower, theta, n)
    upper = type(lower)(n, trial.sign(), omega * math.cos(theta))
    back = {"n_final": lower.n, "spin_final": lower.spin}
    emitted = trial.ask(synchrotron.differential_rate, b, upper, theta, **back, **state)
    strength = trial.ask(absorption.line_strength, b, lower, theta, n, spin_final=upper.spin, **state)
    flux = (mass(b, lower.n) + omega * math.sin(theta) ** 2) / energy(b, upper)
    expected = 4 * math.pi**2 * emitted / (omega**2 * flux * THOMSON)
    # A faint ellipse is the difference of two amplitudes, and has their rounding.
    rounding = 1e-12 * math.sqrt(strength * absorption.line_strength(b, lower, theta, n))
    floor = rounding + FAINTEST * absorption.line_strength(b, lower, theta, n)
    trial.agree(strength, expected, 2 * ONE_PHOTON_RTOL, floor)


@check(400)
def elliptical_compton_reaches_thomson(trial: Trial) -> None:
    """In a field so weak that the recoil and the harmonics vanish, on both sides of the line."""
    b, lepton = trial.log(1e-10, 1e-9), trial.lepton(0, trial.pick(0.0, trial.even(-3, 3)))
    seen = Photon(
        b * trial.pick(trial.log(1e-6, 0.8), trial.even(1.2, 1.8)), trial.angle(), trial.pick(*MODES)
    )
    seen = situations.elliptical(lambda _: {"photon": seen}, trial)["photon"]
    found = trial.ask(compton.cross_section, b, lepton, boosted(b, seen, math.asinh(lepton.pz)))
    felt = -lepton.charge * seen.ellipticity
    trial.agree(
        found,
        published.magnetic_thomson(b, seen.omega, seen.theta, seen.mode, ellipticity=felt),
        DEFAULT_RTOL,
    )


@check(600)
def elliptical_curves_meet_exact_points(trial: Trial) -> None:
    """Along θ and p_z they are interpolated in k_z."""
    b, rtol, theta = trial.field(), trial.pick(1e-3, 1e-4, 1e-5), trial.angle()
    hardest = min(lifting_energy(b, 0, theta, trial.log(0.1, 8)), lifting_energy(b, 0, math.pi / 2, 12))
    chi = situations.elliptical(lambda _: {"theta": theta}, trial)["ellipticity"]
    pz, omega, theta = np.broadcast_arrays(*sweep(trial, float(hardest), theta))
    lepton, photon = trial.lepton(0, pz), Photon(omega, theta, trial.pick(*MODES), ellipticity=chi)
    found = trial.ask(compton.cross_section, b, lepton, photon, rtol=rtol)
    rows = np.r_[0, -1, trial.random.integers(pz.size, size=_POINTS_JUDGED)]
    some = replace(lepton, pz=pz[rows]), replace(photon, omega=omega[rows], theta=theta[rows])
    trial.agree(found[rows], compton.cross_section(b, *some, rtol=1e-9), rtol)


@check(150)
def elliptical_thermal_averages(trial: Trial) -> None:
    """Scattering is read from a long spectrum, which is fitted."""
    given = situations.elliptical(partial(situations.hot_plasma, levels="lowest"), trial)
    b, thermal, photon, rtol = given["b"], given["thermal"], given["photon"], given["rtol"]
    spectrum = replace(photon, omega=photon.omega * np.r_[np.linspace(0.3, 0.99, 60), 1])
    options = trial.pick({}, {}, {"n_final": 0}, {"mode_final": trial.pick(*MODES)})
    found = trial.ask(plasma.scattering_cross_section, b, thermal, spectrum, **options, rtol=rtol)[-1]
    sigma = partial(compton.cross_section, b, photon=photon, **options, rtol=min(0.01 * rtol, DEFAULT_RTOL))
    trial.agree(found, plain_average(b, thermal, photon, sigma, rtol), rtol)
    absorbed = trial.ask(plasma.absorption_cross_section, b, thermal, photon, rtol=rtol)
    floor = FAINTEST * plasma.absorption_cross_section(b, thermal, replace(photon, mode=None), rtol=rtol)
    sigma = partial(absorption.cross_section, b, photon=photon)
    trial.agree(absorbed, plain_average(b, thermal, photon, sigma, rtol), rtol, floor)
