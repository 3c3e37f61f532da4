"""How well the error estimates hold: random calls against the same calls run far past their tolerance."""

from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks.measure import print_table
from physics import (
    REGULATORS,
    Electron,
    Photon,
    Positron,
    Thermal,
    absorption,
    annihilation,
    collect_notes,
    collisions,
    compton,
    escape,
    plasma,
    splitting,
)

_COLD_TOLERANCES = (1e-3, 1e-4, 1e-5, 1e-6, 1e-8)
_CURVE_TOLERANCES = (1e-3, 1e-4, 1e-5, 2e-6)
_THERMAL_TOLERANCES = (1e-3, 1e-4, 1e-6)
_ESCAPE_TOLERANCES = (1e-3, 1e-4, 1e-5, 1e-6)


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


def _cold_errors(random: np.random.Generator) -> list[float]:
    def pick(*options: Any) -> Any:
        return options[random.integers(len(options))]

    b, theta = np.exp(random.uniform(np.log(3e-3), np.log(100))), random.uniform(0, np.pi)
    n = pick(0, 0, random.integers(1, 3), random.integers(1, 10))
    lepton = Electron(n, pick(None, -1, 1) if n else None, pick(0.0, 2 * random.normal()))
    line = absorption.line_energy(b, lepton, theta, n + 1 + random.integers(pick(3, 12, 30)))
    photon = Photon(
        line * pick(10 ** random.uniform(-3, 0), random.uniform(0.5, 1)), theta, pick(None, *"OX")
    )
    channel = {
        "n_final": pick(None, random.integers(n + 4)),
        "spin_final": pick(None, -1, 1),
        "mode_final": pick(None, *"OX"),
    }
    options = {"regulator": pick(*REGULATORS[:3]), **pick({}, channel)}

    def call(rtol: float) -> Any:
        return compton.cross_section(b, lepton, photon, rtol=rtol, **options)

    return _in_units_of(_COLD_TOLERANCES, call, call(1e-10))


def _curve_errors(random: np.random.Generator) -> list[float]:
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
    options = {"regulator": random.choice(REGULATORS[:3]), "n_final": random.choice([None, None, 0, 2])}

    def call(rtol: float) -> Any:
        channels = compton.channels(b, lepton, photon, by_level=False, rtol=rtol, **options)
        total = compton.cross_section(b, lepton, photon, rtol=rtol, **options)
        return np.c_[channels.values.reshape(-1, 8), total]

    return _in_units_of(_CURVE_TOLERANCES, call, call(1e-9))


def _annihilation_errors(random: np.random.Generator) -> list[float]:
    b, omega_min, top = np.exp(random.uniform(np.log([0.05, 1e-6, 0.1]), np.log([100, 0.9, 8])))
    p = np.geomspace(top * 10 ** random.uniform(-4, -0.1), top, random.choice([15, 60]))
    modes = random.choice([{}, {"mode_1": "O", "mode_2": "X"}, {"mode_1": "X", "mode_2": "X"}])

    def call(rtol: float) -> Any:
        pair = Electron(pz=p), Positron(pz=-p)
        return annihilation.two_photon_cross_section(b, *pair, omega_min=omega_min, rtol=rtol, **modes)

    return _in_units_of(_CURVE_TOLERANCES, call, call(1e-9))


def _thermal_errors(random: np.random.Generator) -> list[float]:
    """A spectrum is long enough to be read from fits. Every twentieth energy is checked by itself."""
    b, kT = np.exp(random.uniform(np.log([3e-3, 1e-6]), np.log([30, 0.1])))
    thermal, theta = Thermal(min(kT, b), random.choice([0, 0.5 * random.normal()])), random.uniform(0, np.pi)
    top = absorption.line_energy(b, Electron(pz=thermal.drift), theta, random.integers(1, 6))
    omega, mode = np.geomspace(0.1, 1, 200) * min(1.2 * top, 1.5), random.choice(["O", "X"])

    def call(energies: Any, rtol: float) -> Any:
        return plasma.scattering_cross_section(b, thermal, Photon(energies, theta, mode), rtol=rtol)

    converged = np.array([call(each, 1e-8) for each in omega[19::20]])
    return _in_units_of(_THERMAL_TOLERANCES, lambda rtol: call(omega, rtol)[19::20], converged)


def _splitting_errors(random: np.random.Generator) -> list[float]:
    b, k = np.exp(random.uniform(np.log(1e-4), np.log(300))), 2 - 2 * 10 ** random.uniform(-4, 0)
    mode, mode_1 = random.choice(["XO", "XX", "OX"])

    def call(rtol: float) -> Any:
        return splitting.rate(b, Photon(k, np.pi / 2, mode), mode_1=mode_1, selection="cp", rtol=rtol)

    return _in_units_of(_COLD_TOLERANCES, call, call(1e-12))


def _escape_errors(random: np.random.Generator) -> list[float]:
    """The worse of the escape energy and of the depth just above it."""
    b, colatitude = np.exp(random.uniform(np.log([1e-4, 1e-2]), np.log([300, np.pi / 2])))
    mode, compactness = random.choice(["O", "X"]), max(random.uniform(-0.2, 0.66), 0)
    star: dict[str, Any] = {"process": "pair creation", "compactness": compactness}
    limit = escape.energy(b, colatitude, mode, rtol=1e-9, **star)

    def energy(rtol: float) -> Any:
        return escape.energy(b, colatitude, mode, rtol=rtol, **star)

    def depth(rtol: float) -> Any:
        return escape.optical_depth(b, colatitude, limit * (1 + 1e-5), mode, rtol=rtol, **star)

    errors = (
        _in_units_of(_ESCAPE_TOLERANCES, energy, limit),
        _in_units_of(_ESCAPE_TOLERANCES, depth, depth(1e-9)),
    )
    return [*map(max, *errors)]


def _collision_errors(random: np.random.Generator) -> list[float]:
    b, highest = np.exp(random.uniform(np.log(1e-3), np.log(300))), random.choice([1, 3, 12, 40])
    before, after = (
        random.integers(highest, size=2) * (random.random(2) < 0.6),
        random.integers(highest + 1, size=2),
    )
    pz = np.sqrt(b * (1 + after.sum())) * 10 ** random.uniform(-0.3, 1.5)
    spins = [random.choice([-1, 1]) if n else None for n in (*before, *after)]
    pair = Electron(before[0], spins[0], pz), Electron(before[1], spins[1], -pz)
    finals = {"n_1": after[0], "spin_1": spins[2], "n_2": after[1], "spin_2": spins[3]}

    def call(rtol: float) -> Any:
        return collisions.moller_cross_section(b, *pair, **finals, rtol=rtol)

    return _in_units_of(_COLD_TOLERANCES, call, call(1e-12))


def silent_misses() -> None:
    for title, cases, errors_of, tolerances in (
        ("Compton totals", 5000, _cold_errors, _COLD_TOLERANCES),
        ("Compton curves", 1000, _curve_errors, _CURVE_TOLERANCES),
        ("annihilation curves", 200, _annihilation_errors, _CURVE_TOLERANCES),
        ("thermal spectra", 200, _thermal_errors, _THERMAL_TOLERANCES),
        ("splitting rates", 1000, _splitting_errors, _COLD_TOLERANCES),
        ("escape energies and depths for pair creation", 1000, _escape_errors, _ESCAPE_TOLERANCES),
        ("Møller channels", 1000, _collision_errors, _COLD_TOLERANCES),
    ):
        random = np.random.default_rng(0)
        errors = np.array([errors_of(random) for _ in range(cases)]).T
        rows = (
            [f"{rtol:.0e}", np.count_nonzero(each > 1), f"{each.max():.2g}"]
            for rtol, each in zip(tolerances, errors, strict=True)
        )
        header = ["rtol", "Missed without a warning", "Worst error / rtol"]
        print_table(f"{cases:,} random {title}", header, rows)
