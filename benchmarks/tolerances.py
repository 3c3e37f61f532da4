"""How well tolerances hold: every point of random long curves, and random stars, against finer work."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from benchmarks.identities import populations
from benchmarks.identities.drawing import Dice
from benchmarks.measure import print_table
from physics import (
    REGULATORS,
    Cold,
    Electron,
    Photon,
    Positron,
    Thermal,
    absorption,
    annihilation,
    collect_notes,
    compton,
    plasma,
    polarisation,
)

_CURVE_TOLERANCES = (1e-3, 1e-4, 1e-5, 2e-6)
_POINT_TOLERANCES = (1e-3, 1e-4, 1e-5, 1e-6)
_THERMAL_TOLERANCES = (1e-3, 1e-4, 1e-6)
_STAR_TOLERANCES = (1e-2, 3e-3, 1e-3)
_LATTICE = (
    28_657,
    17_711,
)  # Fibonacci numbers: the points of a star's image, and the step between their azimuths


def _in_units_of(tolerances: tuple[float, ...], call: Callable[[float], Any], converged: Any) -> list[float]:
    """The worst error of a call at each tolerance; 0 where a warning owned up to a miss."""
    errors = []
    for rtol in tolerances:
        with collect_notes() as notes:
            value = call(rtol)
        warned = any("rtol" in note for note in notes)
        error = np.abs(value - converged) / np.where(converged < 1e-200, np.inf, converged)
        errors.append(0 if warned else np.max(error) / rtol)
    return errors


def _ellipticity(random: np.random.Generator) -> float:
    """Circular, any, or nearly linear."""
    return random.choice([-1, 1]) * random.choice(
        [np.pi / 4, random.uniform(0, np.pi / 2), 10 ** random.uniform(-6, 0)]
    )


def _curve_errors(random: np.random.Generator, is_elliptical: bool = False) -> list[float]:
    """Along ω, with points that crowd round the lines; along θ; or along p_z."""
    b, theta = np.exp(random.uniform(np.log(1e-4), np.log(100))), random.uniform(0, np.pi)
    lepton, count = Electron(pz=random.choice([0, 0, 2 * random.normal(), 1e3])), random.choice([20, 60, 400])
    levels = range(1, 2 + random.integers(random.choice([2, 7, 20])))
    lines = np.array([absorption.line_energy(b, lepton, theta, n) for n in levels])
    top, along = min(lines[-1] * random.uniform(0.7, 1.3), 2.2 / np.sin(theta)), random.integers(4)
    omega = np.geomspace(top * 10 ** random.uniform(-6, -0.1), top, count)
    if along == 1:
        near = np.geomspace(10 ** random.uniform(-8, -3), 0.03, 10)
        omega = np.unique(np.r_[omega, np.outer(lines[lines < top], 1 + np.r_[near, 0, -near]).ravel()])
    photon = Photon(omega, theta)
    if along == 2:
        lepton, photon = (
            Electron(),
            Photon(min(len(lines) * b, 2.1) * random.random(), np.linspace(0, np.pi, count)),
        )
    elif along == 3:
        lepton, photon = (
            Electron(pz=np.sinh(np.linspace(-3, 3, count))),
            Photon(min(b, 2) * random.random(), theta),
        )
    photon = replace(photon, ellipticity=_ellipticity(random)) if is_elliptical else photon
    options = {"regulator": random.choice(REGULATORS[:3]), "n_final": random.choice([None, None, 0, 2])}

    def call(rtol: float) -> Any:
        channels = compton.channels(b, lepton, photon, by_level=False, rtol=rtol, **options)
        total = compton.cross_section(b, lepton, photon, rtol=rtol, **options)
        return np.c_[channels.values.reshape(-1, 8), total]

    return _in_units_of(_CURVE_TOLERANCES, call, call(1e-9))


def _level_errors(random: np.random.Generator) -> list[float]:
    """Single points, up to 20 open levels and past the pair threshold: each level and channel, and sums."""
    b = 10 ** random.uniform(-4, 2)
    theta = random.choice([random.uniform(0, np.pi), 10 ** random.uniform(-4, 0)], p=[0.7, 0.3])
    beside_lines = random.integers(1, 12, 2) * (1 + random.normal(size=2) * 10 ** random.uniform(-6, -2))
    s_minus_1 = 2 * b * np.r_[10 ** random.uniform(-3, 0), random.uniform(0, 20, 3), beside_lines]
    photon = Photon(s_minus_1 / (1 + np.sqrt(1 + s_minus_1 * np.sin(theta) ** 2)), theta)
    options = {"regulator": random.choice(REGULATORS[:3]), "by_level": random.random() < 0.5}

    def call(rtol: float) -> Any:
        return compton.channels(b, Electron(), photon, rtol=rtol, **options).values

    return _in_units_of(_POINT_TOLERANCES, call, call(1e-10))


def _annihilation_errors(random: np.random.Generator) -> list[float]:
    b, omega_min, top = np.exp(random.uniform(np.log([0.05, 1e-6, 0.1]), np.log([100, 0.9, 8])))
    p = np.geomspace(top * 10 ** random.uniform(-4, -0.1), top, random.choice([15, 60]))
    modes = random.choice([{}, {"mode_1": "O", "mode_2": "X"}, {"mode_1": "X", "mode_2": "X"}])

    def call(rtol: float) -> Any:
        pair = Electron(pz=p), Positron(pz=-p)
        return annihilation.two_photon_cross_section(b, *pair, omega_min=omega_min, rtol=rtol, **modes)

    return _in_units_of(_CURVE_TOLERANCES, call, call(1e-9))


def _thermal_errors(random: np.random.Generator, is_elliptical: bool = False) -> list[float]:
    """A spectrum is long enough to be read from fits. Every twentieth energy is checked by itself."""
    b, kT = np.exp(random.uniform(np.log([3e-3, 1e-6]), np.log([30, 0.1])))
    thermal, theta = Thermal(min(kT, b), random.choice([0, 0.5 * random.normal()])), random.uniform(0, np.pi)
    top = absorption.line_energy(b, Electron(pz=thermal.drift), theta, random.integers(1, 6))
    omega, mode = np.geomspace(0.1, 1, 200) * min(1.2 * top, 1.5), random.choice(["O", "X"])
    chi = _ellipticity(random) if is_elliptical else 0.0

    def call(energies: Any, rtol: float) -> Any:
        photon = Photon(energies, theta, mode, ellipticity=chi)
        return plasma.scattering_cross_section(b, thermal, photon, rtol=rtol)

    converged = np.array([call(each, 1e-8) for each in omega[19::20]])
    return _in_units_of(_THERMAL_TOLERANCES, lambda rtol: call(omega, rtol)[19::20], converged)


def _population_errors(random: np.random.Generator) -> list[float]:
    """The same for a power law or a table, with photons that are linear or elliptical."""
    b, leptons, photon = populations.draw(Dice(0, random.integers(2**32)))
    omega = np.geomspace(0.03, 1, 200) * min(photon.omega, 1.9 / max(np.sin(photon.theta), 1e-9))

    def call(energies: Any, rtol: float) -> Any:
        return plasma.scattering_cross_section(b, leptons, replace(photon, omega=energies), rtol=rtol)

    converged = np.array([call(each, 1e-8) for each in omega[19::20]])
    return _in_units_of(_THERMAL_TOLERANCES, lambda rtol: call(omega, rtol)[19::20], converged)


def _mode_errors(random: np.random.Generator) -> list[float]:
    """Along ω or the density, with points that crowd round the vacuum resonance, where χ jumps."""
    b, theta = np.exp(random.uniform(np.log(1e-3), np.log(100))), random.uniform(0, np.pi)
    omega, positrons = min(b, 0.5) * 10 ** random.uniform(-3, -0.3), random.choice([0, 0.5 * random.random()])
    near, density = (
        np.geomspace(1e-6, 1.5, random.choice([20, 150])),
        polarisation.resonance_density(b, omega),
    )
    factors = np.exp(np.r_[-near[::-1], near])
    omega, density = (omega * factors, density) if random.integers(2) else (omega, density * factors)
    arguments = b, Cold(density, positrons), Photon(omega, theta, random.choice(["O", "X"]))

    def call(rtol: float) -> Any:
        return polarisation.scattering_cross_section(*arguments, rtol=rtol)

    return _in_units_of(_CURVE_TOLERANCES, call, call(1e-9))


def _star_errors(random: np.random.Generator) -> list[float]:
    """Against the mean of `from_point` on a lattice. Half are seen near a pole, where there are fringes."""
    b_pole, omega, near_pole = 10 ** random.uniform([-3.5, -7, -2], [2.4, -1, 0])
    star = b_pole, random.choice([near_pole, random.uniform(0, np.pi)]), omega
    options = {
        "compactness": random.choice([0, 0.41, random.uniform(0, 0.66)]),
        "vacuum": random.random() < 0.9,
    }
    count, stride = _LATTICE
    index = np.arange(count) + 0.5
    points = polarisation.from_point(
        *star, np.sqrt(index / count), np.pi * (index * stride / count % 1), **options
    )
    return [
        abs(polarisation.from_star(*star, **options, rtol=rtol) - points.Q.mean()) / rtol
        for rtol in _STAR_TOLERANCES
    ]


def silent_misses() -> None:
    for title, cases, errors_of, tolerances in (
        ("Compton curves", 1000, _curve_errors, _CURVE_TOLERANCES),
        ("sets of single Compton totals", 1000, _level_errors, _POINT_TOLERANCES),
        ("annihilation curves", 200, _annihilation_errors, _CURVE_TOLERANCES),
        ("thermal spectra", 200, _thermal_errors, _THERMAL_TOLERANCES),
        ("spectra of power laws and tables", 200, _population_errors, _THERMAL_TOLERANCES),
        ("elliptical Compton curves", 1000, partial(_curve_errors, is_elliptical=True), _CURVE_TOLERANCES),
        (
            "elliptical thermal spectra",
            200,
            partial(_thermal_errors, is_elliptical=True),
            _THERMAL_TOLERANCES,
        ),
        ("curves of a normal mode's scattering", 200, _mode_errors, _CURVE_TOLERANCES),
        ("whole stars", 24, _star_errors, _STAR_TOLERANCES),
    ):
        random = np.random.default_rng(0)
        errors = np.array([errors_of(random) for _ in range(cases)]).T
        rows = (
            [f"{rtol:.0e}", np.count_nonzero(each > 1), f"{each.max():.2g}"]
            for rtol, each in zip(tolerances, errors, strict=True)
        )
        header = ["rtol", "Missed without a warning", "Worst error / rtol"]
        print_table(f"{cases:,} random {title}", header, rows)
