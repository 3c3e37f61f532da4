"""Averages over power laws and tables, and at one final angle, against plain averages for one lepton."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.baseline.vertex import Array
from benchmarks.identities import situations
from benchmarks.identities.drawing import Dice
from benchmarks.identities.judging import DEFAULT_RTOL, Trial, check
from benchmarks.identities.lines import resonant_rapidities
from benchmarks.identities.plasma import plain_average
from benchmarks.identities.quadrature import integral, mesh, rapidity_of
from physics import Electron, NonThermal, Photon, Positron, Tabulated, absorption, compton, plasma
from tests.physics.helpers import boosted

_NARROWEST = 1e-10  # of a line: a double's rapidity has no more digits to give


def draw(dice: Dice, lines: int = 12) -> tuple[float, NonThermal | Tabulated, Photon]:
    """The lepton that meets the photon hardest sees it anywhere from far below its first line to the last."""
    b, theta = dice.field(), dice.angle()
    leptons: NonThermal | Tabulated
    if dice.chance(0.5):
        slowest = dice.sign() * dice.pick(dice.log(1e-6, 1e4), dice.log(0.1, 10))
        pz = np.sort([slowest, slowest * (1 + dice.pick(dice.log(1e-3, 1), dice.log(1, 1e3)))])
        leptons = NonThermal(dice.pick(0, 1, dice.even(-3, 6), dice.even(1, 3), 30), *pz, dice.sign())
    else:
        count = dice.pick(dice.whole(2, 24), dice.whole(25, 300))
        spread = dice.log(1e-3, 4) * np.sort(dice.random.uniform(-1, 1, count))
        pz, density = np.sinh(math.asinh(dice.momentum(1e4)) + spread), dice.random.random(count) ** 4
        density[1:] *= dice.random.random(count - 1) < 0.7
        leptons = Tabulated(pz, density * dice.log(1e-30, 1e30), dice.sign())
    doppler = boosted(0, Photon(1.0, theta), -np.arcsinh(pz)).omega.max()
    gain = 2 * b * dice.pick(dice.log(1e-6, 1), dice.even(0.5, 3), dice.even(1, lines))
    omega = gain / (doppler + math.sqrt(doppler**2 + gain * math.sin(theta) ** 2))
    chi = dice.pick(0.0, dice.even(-1.5, 1.5))
    return b, leptons, Photon(omega, theta, dice.mode(), ellipticity=chi)


def _knots(leptons: NonThermal | Tabulated) -> Array:
    return leptons.pz if isinstance(leptons, Tabulated) else np.array([leptons.pz_min, leptons.pz_max])


def _density(leptons: NonThermal | Tabulated, pz: Array) -> Array:
    """Normalised, between the first knot and the last."""
    if isinstance(leptons, Tabulated):
        return np.interp(pz, leptons.pz, leptons.density) / np.trapezoid(leptons.density, leptons.pz)
    (slow, fast), power = np.sort(np.abs(_knots(leptons))), 1 - leptons.index
    total = ((fast / slow) ** power - 1) / power if power else math.log(fast / slow)
    return (np.abs(pz) / slow) ** -leptons.index / (slow * total)


def _lepton(leptons: NonThermal | Tabulated, pz: Array | float) -> Electron | Positron:
    return (Electron if leptons.charge < 0 else Positron)(pz=pz)


def plain_mean(
    b: float,
    leptons: NonThermal | Tabulated,
    photon: Photon,
    sigma: Callable,
    rtol: float,
    upto: float = math.inf,
) -> float:
    """⟨(1 − v cosθ) σ⟩, over the rapidities below `upto`."""
    knots, own = np.arcsinh(_knots(leptons)), np.clip(rapidity_of(photon.theta), -70, 70)
    k_perp, hardest = photon.omega / math.cosh(own), boosted(0, photon, -knots).omega.max()
    levels = np.arange(1, 2 + int((hardest + k_perp**2 / 2) / b))
    apart, widths = resonant_rapidities(b, 0, k_perp, levels)
    opening = np.arccosh(np.maximum((b * levels - k_perp**2 / 2) / k_perp, 1))  # of each level
    kinks = np.r_[knots, own + opening, own - opening]
    places = np.r_[own + apart, own - apart, kinks, 0]
    sizes = np.r_[np.maximum(np.r_[widths, widths], _NARROWEST), np.inf + kinks, np.abs(knots).min()]

    def integrand(y: Array) -> Array:
        flux = boosted(0, photon, -y).omega / photon.omega
        return _density(leptons, np.sinh(y)) * flux * sigma(_lepton(leptons, np.sinh(y)))

    edges = mesh(knots[0], min(knots[-1], upto), places, sizes, (knots[-1] - knots[0]) / 6)
    return integral(integrand, edges, 0.03 * rtol)


@check(300)
def population_scattering_averages(trial: Trial) -> None:
    """Half of the draws are read from a long spectrum, which is fitted."""
    (b, leptons, photon), rtol = draw(trial), trial.rtol()
    finals = [
        {"n_final": trial.whole(0, 2)},
        {"mode_final": trial.pick("O", "X")},
        {"spin_final": trial.sign()},
    ]
    options = trial.pick({}, {}, *finals)
    spectrum = replace(photon, omega=photon.omega * np.r_[np.linspace(0.3, 0.99, trial.pick(0, 100)), 1])
    found = trial.ask(plasma.scattering_cross_section, b, leptons, spectrum, **options, rtol=rtol)[-1]
    sigma = partial(compton.cross_section, b, photon=photon, **options, rtol=min(0.01 * rtol, DEFAULT_RTOL))
    trial.agree(found, plain_mean(b, leptons, photon, sigma, rtol), rtol)


@check(200)
def population_absorption_averages(trial: Trial) -> None:
    (b, leptons, photon), rtol = draw(trial), trial.rtol()
    options = trial.pick({}, {"n_final": trial.whole(1, 4)}, {"profile": "lorentz"})
    found = trial.ask(plasma.absorption_cross_section, b, leptons, photon, **options, rtol=rtol)
    sigma = partial(absorption.cross_section, b, photon=photon, **options)
    trial.agree(found, plain_mean(b, leptons, photon, sigma, rtol), rtol)


@check(100)
def population_momenta_accumulate(trial: Trial) -> None:
    (b, leptons, photon), rtol = draw(trial, 4), trial.rtol(1e-6)
    y = trial.even(*np.arcsinh(_knots(leptons))[[0, -1]])
    found = trial.ask(plasma.momentum_cdf, b, leptons, photon, math.sinh(y), rtol=rtol)
    sigma = partial(compton.cross_section, b, photon=photon, rtol=1e-8)
    mean = partial(plain_mean, b, leptons, photon, sigma, rtol)
    trial.agree(found, mean(y) / mean(), 0, rtol)


@check(200)
def population_redistributes(trial: Trial) -> None:
    """On level 0 one lepton gives each final photon. It counts with dp_z/dω′, from the Compton shift."""
    (b, leptons, photon), rtol = draw(trial), trial.rtol(1e-6)
    y = trial.even(*np.arcsinh(_knots(leptons))[[0, -1]])
    theta = float(boosted(0, Photon(1.0, trial.even(0.1, 3)), y).theta)
    lepton = _lepton(leptons, math.sinh(y))

    def final_energy(rapidity: float) -> float:
        return trial.ask(compton.final_energy, b, _lepton(leptons, math.sinh(rapidity)), photon, theta, 0)

    slope = np.dot([1, -8, 8, -1], [final_energy(y + step) for step in (-2e-3, -1e-3, 1e-3, 2e-3)]) / 12e-3
    found = trial.ask(plasma.redistribution, b, leptons, photon, final_energy(y), theta, n_final=0, rtol=rtol)
    sigma = compton.differential_cross_section(b, lepton, photon, theta, n_final=0, rtol=1e-8)
    flux = boosted(0, photon, -y).omega / photon.omega
    trial.agree(found, _density(leptons, lepton.pz) * flux * sigma / abs(slope), rtol)


@check(200)
def population_angles_average(trial: Trial) -> None:
    (b, leptons, photon), rtol, theta = draw(trial, 5), trial.rtol(1e-6), trial.angle()
    found = trial.ask(plasma.differential_cross_section, b, leptons, photon, theta, rtol=rtol)
    sigma = partial(compton.differential_cross_section, b, photon=photon, theta_final=theta, rtol=1e-8)
    trial.agree(found, plain_mean(b, leptons, photon, sigma, rtol), rtol)


@check(100)
def thermal_angles_average(trial: Trial) -> None:
    given = situations.hot_plasma(trial, trial.pick(*["lowest"] * 3, "thermal"))
    b, thermal, photon, theta, rtol = (
        given[name] for name in ("b", "thermal", "photon", "theta_final", "rtol")
    )
    found = trial.ask(plasma.differential_cross_section, b, thermal, photon, theta, rtol=rtol)
    sigma = partial(compton.differential_cross_section, b, photon=photon, theta_final=theta, rtol=0.01 * rtol)
    trial.agree(found, plain_average(b, thermal, photon, sigma, rtol), rtol)
