"""Thermal averages, against plain averages of the functions for one lepton."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.special import k1e

from benchmarks.baseline.vertex import Array
from benchmarks.identities import situations
from benchmarks.identities.drawing import lifting_energy, mass
from benchmarks.identities.judging import DEFAULT_RTOL, Trial, check
from benchmarks.identities.lines import resonant_rapidities
from benchmarks.identities.quadrature import integral, mesh, rapidity_of
from physics import MODES, Electron, Photon, Positron, Thermal, absorption, compton, plasma, synchrotron
from physics.units import THOMSON
from tests.physics.helpers import boosted

_DEPTH = 60.0  # in kT: e^−60 outweighs the contrast of any line with its continuum
_NARROWEST = 1e-10  # of a Doppler profile: a double's rapidity has no more digits to give


def _excess(b: float, n: int, y: Array) -> Array:
    """E − 1, without cancelling."""
    return 2 * n * b / (mass(b, n) + 1) + 2 * mass(b, n) * np.sinh(y / 2) ** 2


def _filled(b: float, thermal: Thermal, depth: float = _DEPTH) -> range:
    top = depth * thermal.kT
    return range(int(top * (2 + top) / (2 * b)) + 1 if thermal.levels == "thermal" else 1)


def _partition(b: float, thermal: Thermal) -> float:
    """Σ ∫dp_z exp[−(E − 1)/kT] over levels and spins."""
    n = np.array(_filled(b, thermal))
    return float(
        np.sum(
            (4 - 2 * (n == 0))
            * mass(b, n)
            * k1e(mass(b, n) / thermal.kT)
            * np.exp(-_excess(b, n, 0) / thermal.kT)
        )
    )


def plain_average(
    b: float, thermal: Thermal, photon: Photon, sigma: Callable, rtol: float, upto: float = math.inf
) -> float:
    """⟨(1 − v cosθ) σ⟩ of a plasma at rest, over the rapidities below `upto`."""
    kind, total = Electron if thermal.charge < 0 else Positron, 0.0
    theta = float(np.clip(photon.theta, 1e-9, math.pi - 1e-9))
    k_perp = photon.omega * math.sin(theta)
    for n in _filled(b, thermal):
        rest = float(mass(b, n))
        reach = 2 * math.asinh(math.sqrt((_DEPTH * thermal.kT - _excess(b, n, 0)) / (2 * rest)))
        hardest = boosted(0, photon, np.array([-reach, reach])).omega.max()
        levels = np.arange(n + 1, n + 2 + int((2 * rest * hardest + k_perp**2) / (2 * b)))
        apart, widths = resonant_rapidities(b, n, k_perp, levels)
        places = rapidity_of(theta) + np.r_[apart, -apart]

        def integrand(y: Array, n: int = n, rest: float = rest) -> Array:
            flux = boosted(0, photon, -y).omega / photon.omega
            return rest * np.exp(-_excess(b, n, y) / thermal.kT) * flux * sigma(kind(n, pz=rest * np.sinh(y)))

        if upto > -reach:
            edges = mesh(
                -reach, min(reach, upto), places, np.maximum(np.r_[widths, widths], _NARROWEST), reach / 6
            )
            total += (2 - (n == 0)) * integral(integrand, edges, 0.03 * rtol, atol=0.01 * rtol * total)
    return total / _partition(b, thermal)


@check(150)
def thermal_scattering_averages(trial: Trial) -> None:
    """Half of the draws are read from a long spectrum, which is fitted."""
    given = situations.hot_plasma(trial, trial.pick(*["lowest"] * 7, "thermal"))
    b, thermal, photon, rtol = given["b"], given["thermal"], given["photon"], given["rtol"]
    options = trial.pick({}, {}, {"n_final": 0}, {"mode_final": trial.pick("O", "X")})
    before = trial.pick(0, 100) if thermal.levels == "lowest" else 0
    spectrum = replace(photon, omega=photon.omega * np.r_[np.linspace(0.3, 0.99, before), 1])
    found = trial.ask(plasma.scattering_cross_section, b, thermal, spectrum, **options, rtol=rtol)[-1]
    sigma = partial(compton.cross_section, b, photon=photon, **options, rtol=min(0.01 * rtol, DEFAULT_RTOL))
    trial.agree(found, plain_average(b, thermal, photon, sigma, rtol), rtol)


@check(200)
def thermal_absorption_averages(trial: Trial) -> None:
    given = situations.hot_plasma(trial)
    b, thermal, photon, rtol = given["b"], given["thermal"], given["photon"], given["rtol"]
    options = trial.pick({}, {"n_final": trial.whole(1, 4)})
    found = trial.ask(plasma.absorption_cross_section, b, thermal, photon, **options, rtol=rtol)
    sigma = partial(absorption.cross_section, b, photon=photon, **options)
    trial.agree(found, plain_average(b, thermal, photon, sigma, rtol), rtol)


@check(60)
def scatterer_momenta_accumulate(trial: Trial) -> None:
    given = situations.hot_plasma(trial, "lowest")
    b, thermal, photon, rtol = given["b"], given["thermal"], given["photon"], given["rtol"]
    found = trial.ask(plasma.momentum_cdf, b, thermal, photon, given["pz"], rtol=rtol)
    average = partial(
        plain_average, b, thermal, photon, partial(compton.cross_section, b, photon=photon, rtol=1e-8), rtol
    )
    trial.agree(found, average(math.asinh(given["pz"])) / average(), 0, rtol)


@check(60)
def excited_leptons_are_flagged(trial: Trial) -> None:
    """Where the steps of excited leptons change the result, the warning comes at any `rtol`."""
    b = trial.field(0.01)
    kT = float(mass(b, 1) - 1) / trial.even(5, 20)
    photon = Photon(kT * trial.log(1e-3, 1), trial.oblique(), trial.mode())
    filled = trial.ask(plasma.scattering_cross_section, b, Thermal(kT, 0, "thermal"), photon, rtol=1e-3)
    lowest = plasma.scattering_cross_section(b, Thermal(kT), photon, rtol=1e-3)
    trial.holds(
        filled < 1.1 * lowest or trial.warned_of("radiates first"),
        f"{filled:.4g} for {lowest:.4g} is flagged",
    )


def _emitted(b: float, thermal: Thermal, photon: Photon) -> float:
    """Each line's two leptons that emit this photon, summed until the Boltzmann factor has ended the sum."""
    k, own = photon.omega * math.sin(photon.theta), float(rapidity_of(photon.theta))
    total, n = 0.0, 0
    while math.exp(-_excess(b, n + 1, 0) / thermal.kT) > max(1e-13 * total, 1e-280):
        n += 1
        cosh = (2 * b * np.arange(1, n + 1) + k * k) / (2 * mass(b, n) * k)
        for fall in np.flatnonzero((cosh > 1) & (mass(b, n) - k > mass(b, n - np.arange(1, n + 1)))).tolist():
            apart = math.acosh(cosh[fall])
            y = own + np.array([-apart, apart])
            boltzmann = np.exp(-_excess(b, n, y) / thermal.kT)
            if boltzmann.max() > 1e-13 * total:
                lepton = (Electron if thermal.charge < 0 else Positron)(n, pz=mass(b, n) * np.sinh(y))
                rates = synchrotron.differential_rate(
                    b,
                    lepton,
                    photon.theta,
                    n_final=n - 1 - fall,
                    mode=photon.mode,
                    ellipticity=photon.ellipticity,
                )
                slope = photon.omega * mass(b, n) * math.sinh(apart) / (mass(b, n) * cosh[fall] - k)  # dω/dy
                total += 2 * mass(b, n) * np.sum(np.cosh(y) * boltzmann * rates) / slope
    return total / _partition(b, thermal)


@check(300)
def emissivity_is_the_leptons_emission(trial: Trial) -> None:
    """Between the lines only high levels or fast leptons emit. Kirchhoff's law then gives the absorption."""
    b, theta = trial.field(), trial.even(0.05, math.pi - 0.05) if trial.chance(0.7) else math.pi / 2
    thermal = Thermal(
        float(mass(b, 1) - 1) * trial.log(0.02, 0.3) / max(b, 1) ** 0.3, 0.0, "thermal", trial.sign()
    )
    own = Photon(float(lifting_energy(b, 0, theta, trial.even(0.5, 4))), theta, trial.pick("O", "X"))
    own = replace(own, ellipticity=trial.pick(0.0, trial.even(-math.pi / 2, math.pi / 2)))
    rapidity = trial.pick(0.0, abs(trial.rapidity()))
    photon, moving = boosted(b, own, rapidity), boosted(b, thermal, rapidity)
    expected = _emitted(b, thermal, own) * photon.omega / own.omega / math.cosh(rapidity)
    trial.agree(trial.ask(plasma.emissivity, b, moving, photon), expected, DEFAULT_RTOL)
    channels = trial.ask(plasma.emissivity_channels, b, moving, photon)
    trial.agree(channels.select(mode=photon.mode), expected, DEFAULT_RTOL)
    sigma = trial.ask(plasma.absorption_cross_section, b, moving, photon, profile="sharp")
    planck = photon.omega**2 / (4 * math.pi**2) * math.exp(-own.omega / thermal.kT) * THOMSON
    trial.agree(planck * sigma, expected, DEFAULT_RTOL)


@check(300)
def redistribution_balances(trial: Trial) -> None:
    """With every level filled, and at tree level, since widths break the identity."""
    given = situations.hot_plasma(trial, "thermal")
    b, thermal, rtol = given["b"], given["thermal"], trial.rtol()
    one = replace(given["photon"], mode=trial.pick("O", "X"))
    other = Photon(given["omega_final"], given["theta_final"], trial.pick("O", "X"))

    def weighted(start: Photon, end: Photon) -> float:
        options = {"mode_final": end.mode, "regulator": "none", "rtol": rtol}
        rate = trial.ask(plasma.redistribution, b, thermal, start, end.omega, end.theta, **options)
        return start.omega**2 * math.exp((min(one.omega, other.omega) - start.omega) / thermal.kT) * rate

    trial.agree(
        weighted(one, other), lambda nudge: weighted(replace(other, omega=nudge * other.omega), one), 2 * rtol
    )


@check(200)
def widths_spoil_the_balance_little(trial: Trial) -> None:
    """The docs' bounds: on the lowest level, below k⊥ = 2, and as a share of the sum over all modes."""
    given = situations.hot_plasma(trial, "lowest")
    b, thermal = given["b"], given["thermal"]
    photons = given["photon"], Photon(given["omega_final"], given["theta_final"])
    if max(each.omega * math.sin(each.theta) for each in photons) >= 2:
        return

    def by_modes(start: Photon, end: Photon) -> Array:
        rate = partial(trial.ask, plasma.redistribution, b, thermal, n_final=0)
        rates = [
            [rate(replace(start, mode=mode), end.omega, end.theta, mode_final=other) for other in MODES]
            for mode in MODES
        ]
        softer = min(start.omega, end.omega)
        return start.omega**2 * math.exp((softer - start.omega) / thermal.kT) * np.array(rates)

    reverse = by_modes(*photons[::-1]).T
    trial.agree(by_modes(*photons), reverse, 0, (5e-5 if b <= 0.1 else 3e-3) * reverse.sum())


@check(100)
def sharp_lines_end_at_their_cut_offs(trial: Trial) -> None:
    b, theta, count = trial.field(), trial.even(1.2, math.pi - 1.2), trial.whole(1, 30)
    found = trial.ask(plasma.cut_offs, b, theta, float(mass(b, count + 0.5) - 1) / math.sin(theta))
    trial.holds(len(found) == count, "every cut-off is listed")
    line = trial.pick(*found)
    photon = Photon(line.omega * np.array([1 - 1e-9, 1 + 1e-9]), theta)
    below, above = trial.ask(
        plasma.absorption_cross_section, b, Thermal(0.05), photon, profile="sharp", n_final=line.n
    )
    trial.holds(above == 0 < below, "the line ends there")


@check(30)
def rosseland_mean_of_a_cool_plasma(trial: Trial) -> None:
    """(8π²/5)(kT/b)² in both directions. The first corrections are of order kT and kT/b."""
    b, rtol = trial.field(), trial.rtol(1e-5)
    kT = 0.003 * rtol * min(b, 1) * trial.log(1e-3, 1)
    direction = trial.pick("parallel", "perpendicular")
    found = trial.ask(plasma.rosseland_mean, b, Thermal(kT, trial.momentum()), direction, rtol=rtol)
    trial.agree(found, 8 * math.pi**2 / 5 * (kT / b) ** 2, rtol)


@check(12)
def rosseland_means_integrate(trial: Trial) -> None:
    """Up to temperatures at which the first line carries weight."""
    b, rtol = trial.field(0.01), 1e-3
    thermal = Thermal(float(mass(b, 1) - 1) * trial.log(0.003, 0.1) / max(b, 1) ** 0.5)
    found = trial.ask(plasma.rosseland_means, b, thermal, rtol=rtol)
    nodes, weights = np.polynomial.legendre.leggauss(6)
    edges = mesh(0, math.pi / 2, 0, 1e-3, 0.4)
    half = np.diff(edges)[:, None] / 2
    theta, steps = (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()
    shapes = np.array([3 * np.cos(theta) ** 2, 1.5 * np.sin(theta) ** 2]) * np.sin(theta) * steps

    def paths(x: Array) -> Array:
        channels = plasma.scattering_channels(b, thermal, Photon(x * thermal.kT, theta[:, None]), rtol=1e-4)
        return (
            15
            / (4 * math.pi**4)
            * x**4
            * np.exp(x)
            / np.expm1(x) ** 2
            * (shapes @ (1 / channels.values).mean(-1))
        )

    trial.agree(found, 1 / integral(paths, np.array([0, 1, 4, 10, 22]), 0.1 * rtol), rtol)
