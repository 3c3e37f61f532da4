"""Emission, absorption and the self-energy."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
from scipy.special import expit

from benchmarks.identities.drawing import lifting_energy, mass
from benchmarks.identities.judging import DEFAULT_RTOL, FAINTEST, ONE_PHOTON_RTOL, Trial, UnjudgedError, check
from benchmarks.identities.quadrature import angle_at, integral, mesh
from physics import Electron, Photon, Positron, absorption, annihilation, compton, self_energy, synchrotron
from physics.particles import Lepton
from physics.units import ALPHA, THOMSON
from tests.physics.helpers import boosted, energy

_BEAM = 16.0  # in rapidity: a share of about e^−32 of the photons leaves nearer to the axis
_WINGS = 1.05  # the most by which natural lines, which do not interfere, pass Compton scattering
_MOST_LEVELS, _LINES_SUMMED = 1500, 400


def _rapidity(b: float, lepton: Lepton) -> float:
    return math.asinh(lepton.pz / mass(b, lepton.n))


@check(500)
def emission_integrates(trial: Trial) -> None:
    b, n = trial.field(), trial.whole(1, trial.pick(10, 200))
    lepton = trial.lepton(n, abs(trial.momentum()))
    picks = {"spin_final": trial.spin(), "mode": trial.mode()}
    picks["n_final"] = trial.pick(None, n - trial.whole(1, n)) if n < 30 else n - trial.whole(1, n)

    def integrand(y: np.ndarray) -> np.ndarray:
        return synchrotron.differential_rate(b, lepton, angle_at(y), **picks) / np.cosh(y) ** 2

    own = _rapidity(b, lepton)
    expected = integral(integrand, mesh(own - _BEAM, own + _BEAM, own, 0.1 / mass(b, n), 2), 1e-11)
    trial.agree(trial.ask(synchrotron.rate, b, lepton, **picks), expected, ONE_PHOTON_RTOL)


@check(200)
def power_integrates(trial: Trial) -> None:
    b, n = trial.field(), trial.whole(1, trial.pick(10, 200))
    lepton, n_final = trial.lepton(n, abs(trial.momentum())), n - trial.whole(1, n)
    picks = {"n_final": n_final, "spin_final": trial.spin(), "mode": trial.mode()}

    def integrand(y: np.ndarray) -> np.ndarray:
        omega = synchrotron.photon_energy(b, lepton, angle_at(y), n_final)
        return omega * synchrotron.differential_rate(b, lepton, angle_at(y), **picks) / np.cosh(y) ** 2

    own = _rapidity(b, lepton)
    expected = integral(integrand, mesh(own - _BEAM, own + _BEAM, own, 0.1 / mass(b, n), 2), 1e-11)
    trial.agree(trial.ask(synchrotron.power, b, lepton, **picks), expected, ONE_PHOTON_RTOL)


@check(400)
def self_energy_is_emission(trial: Trial) -> None:
    b, n = trial.field(), trial.whole(1, trial.pick(50, 300, 300, 4000))
    lepton = trial.pure_lepton(n, trial.momentum())
    emitted = trial.ask(synchrotron.rate, b, lepton)
    trial.agree(trial.ask(self_energy.rate, b, lepton), emitted, 2 * ONE_PHOTON_RTOL)
    if n <= 300:
        table = trial.ask(trial.in_turn([synchrotron.widths, self_energy.widths]), b, n + trial.level(200))
        at_rest = emitted * energy(b, lepton) / mass(b, n)
        trial.agree(table[n, int(lepton.spin != lepton.charge)], at_rest, 3 * ONE_PHOTON_RTOL)


@check(600)
def emission_balances_absorption(trial: Trial) -> None:
    b, theta, mode = trial.field(), trial.angle(), trial.pick("O", "X")
    lower = trial.pure_lepton(trial.level(2000))
    n = lower.n + trial.whole(1, trial.pick(3, 30, 1000))
    omega = trial.ask(absorption.line_energy, b, lower, theta, n)
    upper = type(lower)(n, trial.sign(), omega * math.cos(theta))
    final = {"n_final": lower.n, "spin_final": lower.spin, "mode": mode}
    emitted = trial.ask(synchrotron.differential_rate, b, upper, theta, **final)
    flux = (mass(b, lower.n) + omega * math.sin(theta) ** 2) / energy(b, upper)
    strength = trial.ask(absorption.line_strength, b, lower, theta, n, spin_final=upper.spin, mode=mode)
    both_spins = absorption.line_strength(b, lower, theta, n)
    expected = 4 * math.pi**2 * emitted / (omega**2 * flux * THOMSON)
    trial.agree(strength, expected, 2 * ONE_PHOTON_RTOL, FAINTEST * both_spins)
    trial.agree(trial.ask(synchrotron.photon_energy, b, upper, theta, lower.n), omega, ONE_PHOTON_RTOL)


@check(400)
def lines_conserve_energy(trial: Trial) -> None:
    """In exact arithmetic. The widths are those of the decay rates, and an invalid theory is flagged."""
    b, theta, lepton = trial.field(), trial.angle(), trial.lepton(trial.level(50))
    count, function = trial.whole(1, 60), trial.in_turn([absorption.lines, compton.resonances])
    found = trial.ask(function, b, lepton, theta, lifting_energy(b, lepton.n, theta, count + 0.5))
    trial.holds(len(found) == 2 * count, "every line is listed")
    if ALPHA * b * (2 * max(lepton.n, 1)) ** (1 / 3) > 1:
        trial.holds(trial.warned_of("higher orders"), "it warns of higher orders")
    line = trial.pick(*found)
    omega, rest = Fraction(line.omega), Fraction(float(mass(b, lepton.n)))
    gained = 2 * rest * omega + (omega * Fraction(math.sin(theta))) ** 2
    trial.agree(float(gained), 2 * b * (line.n - lepton.n), 1e-13)
    upper = type(lepton)(line.n, line.spin, line.omega * math.cos(theta))
    flux = float(rest + omega * Fraction(math.sin(theta)) ** 2) / energy(b, upper)
    rates = [self_energy.rate(b, each) for each in (upper, lepton)]
    width = trial.ask(absorption.line_width, b, lepton, theta, line.n, spin_final=line.spin)
    trial.agree(width, sum(rates) / flux, 3 * ONE_PHOTON_RTOL)
    trial.agree(
        line.width, sum(rates if function is absorption.lines else rates[:1]) / flux, 3 * ONE_PHOTON_RTOL
    )


@check(400)
def absorption_stays_below_scattering(trial: Trial) -> None:
    """On the lowest level an absorbed photon is emitted again, so it is one of those that scatter."""
    b = trial.field()
    theta = trial.angle()
    omega = trial.pick(trial.log(1e-10, 1), trial.even(0, 1)) * lifting_energy(b, 0, theta, 1)
    rapidity = trial.pick(0.0, trial.rapidity())
    lepton, photon = (
        boosted(b, each, rapidity) for each in (trial.lepton(0), Photon(omega, theta, trial.mode()))
    )
    absorbed, scattered = (trial.ask(each.cross_section, b, lepton, photon) for each in (absorption, compton))
    trial.holds(0 <= absorbed <= _WINGS * scattered, f"0 ≤ {absorbed:.6g} ≤ {_WINGS} × {scattered:.6g}")


@check(400)
def absorption_is_its_line(trial: Trial) -> None:
    b, lepton = trial.field(), trial.pure_lepton(trial.level(100))
    photon, spin = trial.photon_seen(b, lepton.n, 50), trial.sign()
    n = lepton.n + trial.whole(1, 50)
    line = b, lepton, photon.theta, n
    area = absorption.line_strength(*line, spin_final=spin, mode=photon.mode)
    centre, width = absorption.line_energy(*line), absorption.line_width(*line, spin_final=spin)

    def expected(nudge: float) -> float:
        omega = nudge * photon.omega
        return (
            area
            * width
            / (2 * math.pi)
            / ((omega - centre) ** 2 + width**2 / 4)
            * min(omega / centre, 1) ** 2
        )

    found = trial.ask(absorption.cross_section, b, lepton, photon, n_final=n, spin_final=spin)
    trial.agree(found, expected, 3 * ONE_PHOTON_RTOL)


@check(60)
def absorption_sums_its_lines(trial: Trial) -> None:
    """Far past the photon's energy the terms fall faster than 1/n², which bounds those left out."""
    b, lepton = trial.field(), trial.pure_lepton(trial.level(5))
    photon = trial.photon_seen(b, lepton.n, 10)
    found = trial.ask(absorption.cross_section, b, lepton, photon)
    levels = range(lepton.n + 1, lepton.n + _LINES_SUMMED)
    terms = [absorption.cross_section(b, lepton, photon, n_final=n) for n in levels]
    left_out = _LINES_SUMMED * terms[-1]
    trial.agree(found, sum(terms) + left_out / 2, DEFAULT_RTOL, left_out / 2)


def _until_converged(term: Callable[[int], float], first: int, past: float) -> float:
    """The sum over levels, once it is `past` the level at which the terms can last peak."""
    total, last = 0.0, math.inf
    for n in range(first, first + _MOST_LEVELS):
        new = term(n)
        total += new
        if n > past and (
            new == last == 0 or (new < last < math.inf and new / (1 - new / last) < 1e-9 * total)
        ):
            return total
        last = new
    raise UnjudgedError("the sum over levels does not converge")


@check(150)
def bath_is_its_three_processes(trial: Trial) -> None:
    part = trial.in_turn(["emission", "absorption", "annihilation"])
    b = trial.field(0.003 if part == "annihilation" else 1e-4)
    lepton = trial.lepton(trial.whole(1, 8) if part == "emission" else trial.level(4), trial.momentum(3))
    kT = float(mass(b, 1) - 1) * trial.log(0.01, 1)
    kT = max(kT, trial.log(0.01, 0.03)) if part == "annihilation" else kT
    mu = trial.pick(0.0, 0.0, trial.even(-1, 1) * float(mass(b, 2)))
    own, total, y_own = -lepton.charge * mu, energy(b, lepton), _rapidity(b, lepton)
    edges = mesh(min(y_own, 0) - 12, max(y_own, 0) + 12, step=1.5)

    def bose(omega: np.ndarray) -> np.ndarray:
        return np.exp(-omega / kT) / -np.expm1(-omega / kT)

    def emitted(n: int, y: np.ndarray) -> np.ndarray:
        omega = synchrotron.photon_energy(b, lepton, angle_at(y), n)
        rates = synchrotron.differential_rate(b, lepton, angle_at(y), n_final=n)
        return rates * (bose(omega) + expit((total - omega - own) / kT)) / np.cosh(y) ** 2

    def absorbed(n: int, y: np.ndarray) -> np.ndarray:
        omega = absorption.line_energy(b, lepton, angle_at(y), n)
        flux = np.cosh(y - y_own) / (np.cosh(y) * math.cosh(y_own)) * omega**2 / (2 * math.pi**2) * THOMSON
        rates = flux * absorption.line_strength(b, lepton, angle_at(y), n)
        return rates * (bose(omega) + expit((own - total - omega) / kT)) / np.cosh(y) ** 2

    def annihilated(n: int, y: np.ndarray) -> np.ndarray:
        other = (Positron if lepton.charge < 0 else Electron)(n, pz=mass(b, n) * np.sinh(y))
        pair, its = sorted([lepton, other], key=lambda each: each.charge), energy(b, other)
        flux = np.abs(np.sinh(y - y_own)) / (np.cosh(y) * math.cosh(y_own))
        rates = (
            (2 - (n == 0))
            * b
            / (4 * math.pi**2)
            * flux
            * THOMSON
            * annihilation.one_photon_cross_section(b, *pair)
        )
        return rates * (bose(total + its) + expit(-(its + own) / kT)) * its

    found = trial.ask(self_energy.bath_rate, b, lepton, kT, mu=mu, part=part)
    integrand = {"emission": emitted, "absorption": absorbed, "annihilation": annihilated}[part]
    if part == "annihilation":
        edges = mesh(-6, 6, y_own, step=0.5)

    def term(n: int) -> float:
        return float(integral(lambda y: integrand(n, y), edges, 1e-9))

    if part == "emission":
        expected = sum(map(term, range(lepton.n)))
    else:
        expected = _until_converged(term, lepton.n + 1 if part == "absorption" else 0, lepton.n + 4)
    trial.agree(found, expected, DEFAULT_RTOL)
