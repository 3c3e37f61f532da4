"""For each family of functions, random arguments in a frame where the particles are slow.

A function takes those that its signature names.
"""

import inspect
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from benchmarks.identities.drawing import RADIO, Dice, lifting_energy, mass
from physics import Blackbody, Electron, Photon, Positron, Thermal
from tests.physics.brute_force.common import emitted_energy
from tests.physics.every_call import FUNCTIONS
from tests.physics.helpers import boosted

Arguments = dict[str, Any]


def emission(dice: Dice) -> Arguments:
    n = dice.whole(1, dice.pick(5, 100, 100, 1000))
    return {
        "b": dice.field(),
        "lepton": dice.lepton(n),
        "theta": dice.angle(),
        "n_final": n - dice.whole(1, n),
    }


def absorption(dice: Dice) -> Arguments:
    b, n = dice.field(), dice.level(100)
    photon = dice.photon_seen(b, n, 100)
    return {
        "b": b,
        "lepton": dice.lepton(n),
        "photon": photon,
        "theta": photon.theta,
        "n_final": n + dice.whole(1, 100),
        "omega_max": float(lifting_energy(b, n, photon.theta, dice.whole(1, 100) + 0.5)),
    }


def scattering(dice: Dice, lines: int = 30) -> Arguments:
    b, n = dice.field(), dice.level(12)
    return {
        "b": b,
        "lepton": dice.lepton(n),
        "photon": dice.photon_seen(b, n, lines),
        "theta_final": dice.angle(),
        "phi_final": dice.pick(None, dice.azimuth()),
        "regulator": dice.regulator(),
        "widths": dice.pick("synchrotron", "synchrotron", "self-energy"),
        "rtol": dice.rtol(),
    }


def hard_photon(dice: Dice) -> Arguments:
    b = dice.field()
    k = dice.pair_mass(b, 300) if dice.chance(0.8) else dice.log(RADIO, 2)
    return {
        "b": b,
        "photon": Photon(k, math.pi / 2, dice.mode()),
        "theta": math.pi / 2,
        "omega_max": 1 + float(mass(b, dice.log(0.1, 30))),
    }


def two_photons(dice: Dice) -> Arguments:
    """Of unlike energies too. In a weak field they meet nearly head-on, or else they make no pair."""
    b, ratio, theta = dice.field(), dice.pick(1.0, dice.log(1e-6, 1), dice.even(0.1, 1)), dice.angle()
    other, turn = dice.angle(), dice.azimuth()
    if b < 0.03 * dice.log(0.3, 3) or abs(theta - other) < 0.1:
        theta, other, turn = (
            dice.log(1e-3, 1) * min(b, 1) ** 0.5,
            math.pi - dice.log(1e-3, 1) * min(b, 1) ** 0.5,
            math.pi,
        )
    plus, minus = (2 * (part(theta / 2) ** 2 + ratio * part(other / 2) ** 2) for part in (math.cos, math.sin))
    omega = dice.pair_mass(b, 12) / math.sqrt(plus * minus)
    return {
        "b": b,
        "photon_1": Photon(omega, theta, dice.mode()),
        "photon_2": Photon(ratio * omega, other, dice.mode(), turn),
        "regulator": dice.regulator(),
        "rtol": dice.rtol(),
    }


def annihilating_pair(dice: Dice, weakest: float = 1e-4, highest: int = 8) -> Arguments:
    """With no total p_z. In a weak field, photons near the axis are those that need few virtual levels."""
    b, levels = dice.field(weakest), (dice.level(highest), dice.level(highest))
    pz = dice.log(1e-4, 5 * max(b, 0.1) ** 0.5)
    energy = float(sum(np.hypot(mass(b, n), pz) for n in levels))
    return {
        "b": b,
        "electron": dice.lepton(levels[0], pz, Electron),
        "positron": dice.lepton(levels[1], -pz, Positron),
        "omega": energy / 2 * dice.pick(dice.log(1e-9, 1), dice.even(0, 1), dice.near(1, 1e-3 * min(b, 1))),
        "theta": dice.angle(),
        "delta_phi": dice.pick(None, math.pi, dice.azimuth()),
        "omega_min": dice.log(1e-9, 0.9),
        "regulator": dice.regulator(),
        "rtol": dice.rtol(),
    }


def annihilation_total(dice: Dice) -> Arguments:
    return annihilating_pair(dice, dice.pick(0.01, 0.1, 0.3), dice.pick(0, 0, 1)) | {
        "regulator": dice.pick("running", "energy", "mass"),
        "rtol": dice.rtol(1e-6),
    }


def _closing_momentum(dice: Dice, b: float, levels: int) -> float:
    """Of each of two leptons that meet: slow, near a threshold, or between."""
    opened = dice.whole(1, levels)
    half = (1 + float(mass(b, opened))) / 2
    threshold = math.sqrt(half * half - 1)
    return threshold * dice.pick(dice.log(1e-4, 1), dice.near(1, 1e-7), dice.even(1, 1.5), dice.even(1, 1.5))


def colliding_pair(dice: Dice) -> Arguments:
    b, kind, levels = dice.field(), dice.pick(Electron, Positron), (dice.level(3), dice.level(3))
    pz = _closing_momentum(dice, b, 6)
    return {
        "b": b,
        "lepton": dice.lepton(levels[0], math.sqrt(2 * b * dice.log(1e-6, 200))),
        "lepton_1": dice.lepton(levels[0], pz, kind),
        "lepton_2": dice.lepton(levels[1], -pz, kind),
        "electron": dice.lepton(levels[0], pz, Electron),
        "positron": dice.lepton(levels[1], -pz, Positron),
        "direction": dice.pick(None, "forward", "backward"),
        "rtol": dice.rtol(),
    }


def trident(dice: Dice) -> Arguments:
    """With a few levels open, since the work grows as their sixth power."""
    b = dice.field(0.02)
    heaviest = 2 + float(mass(b, dice.even(0, 2.5)))
    return {"b": b, "lepton": dice.lepton(math.ceil((heaviest**2 - 1) / (2 * b))), "rtol": dice.rtol(1e-6)}


def two_photon_emission(dice: Dice) -> Arguments:
    b, n, theta = dice.field(), dice.whole(1, 30), dice.angle()
    hardest = emitted_energy(mass(b, n), 0, 2 * b * dice.whole(1, n), theta)
    return {
        "b": b,
        "lepton": dice.lepton(n),
        "omega_1": float(hardest) * dice.pick(dice.log(1e-9, 1), dice.even(0, 1), 1 - dice.log(1e-6, 1)),
        "theta_1": theta,
        "theta_2": dice.angle(),
        "delta_phi": dice.pick(None, dice.azimuth()),
        "regulator": dice.regulator(),
        "rtol": dice.rtol(),
    }


def two_photon_decay(dice: Dice) -> Arguments:
    b, n = dice.field(), dice.pick(1, 1, 1, 2)
    return {
        "b": b,
        "lepton": dice.lepton(n),
        "omega_min": float(mass(b, 1) - 1) * dice.log(1e-6, 0.4),
        "rtol": 1e-3 if n > 1 else dice.rtol(1e-5),
    }


def double_scattering(dice: Dice) -> Arguments:
    b, n = dice.field(), dice.level(4)
    photon = dice.photon_seen(b, n, 6)
    return {
        "b": b,
        "lepton": dice.lepton(n),
        "photon": photon,
        "omega_1": photon.omega / (1 + 2 * photon.omega) * dice.pick(dice.log(1e-6, 1), dice.even(0, 1)),
        "theta_1": dice.angle(),
        "phi_1": dice.azimuth(),
        "theta_2": dice.angle(),
        "phi_2": dice.azimuth(),
        "regulator": dice.regulator(),
        "rtol": dice.rtol(),
    }


def splitting_photon(dice: Dice) -> Arguments:
    k = dice.pick(dice.log(RADIO, 1), dice.even(0, 2), 2 - dice.log(1e-6, 0.1))
    return {
        "b": dice.field(),
        "photon": Photon(k, math.pi / 2, dice.pick("X", dice.mode())),
        "omega_1": k * dice.pick(dice.even(0, 1), dice.log(1e-6, 1), 1 - dice.log(1e-6, 1)),
        "selection": dice.pick("cp", "cp", "dispersion"),
        "low_frequency": dice.chance(0.2),
        "rtol": dice.rtol(),
    }


def temperature(dice: Dice, b: float, levels: str) -> float:
    """From cold to as hot as keeps the work small: a few levels filled, or tens within a photon's reach."""
    hottest = float(mass(b, 1) - 1) / 6 if levels == "thermal" else min(10 * b, 1)
    return hottest * dice.pick(dice.log(1e-6, 1), dice.log(0.03, 1))


def hot_plasma(dice: Dice, levels: str | None = None) -> Arguments:
    b, levels = dice.field(), levels or dice.pick("lowest", "lowest", "thermal")
    photon, kT, theta = dice.photon_seen(b, 0, 3), temperature(dice, b, levels), dice.angle()
    kT = min(kT, 0.1 * b / photon.omega)  # or else the fastest leptons see it open hundreds of levels
    speed = math.sqrt(kT) * dice.even(-3, 3)
    seen = boosted(0, photon, -speed)
    gain = seen.omega * (2 + seen.omega * math.sin(seen.theta) ** 2)
    leaving = boosted(0, Photon(1.0, theta), -speed)
    scattered = emitted_energy(1 + seen.omega, seen.omega * math.cos(seen.theta), gain, leaving.theta)
    return {
        "b": b,
        "thermal": Thermal(kT, 0.0, levels, dice.sign()),
        "photon": photon,
        "omega_final": float(scattered / leaving.omega),
        "theta_final": theta,
        "pz": math.sinh(speed),
        "rtol": dice.rtol(1e-6 if levels == "lowest" else 1e-4),
    }


def planck_light(dice: Dice, highest: int = 2, hottest: float = 0.15) -> Arguments:
    """The lepton sees the light's peak anywhere from far below its first line to above it."""
    b, pz, n = dice.field(), dice.momentum(), dice.pick(0, 0, 0, dice.level(highest))
    edges = dice.pick((0, math.pi), (0, math.pi / 2), sorted([dice.oblique(), dice.oblique()]))
    edges = edges if edges[0] < edges[1] else (0, edges[1])  # both can be 90°
    bluest = boosted(0, Photon(1.0, np.array(edges)), -math.asinh(pz / mass(b, n))).omega.max()
    seen = min(float(lifting_energy(b, n, math.pi / 2, 1)), 1.0) * dice.pick(
        dice.log(1e-7, 0.01), dice.log(0.01, hottest)
    )
    return {
        "b": b,
        "lepton": dice.lepton(n, pz),
        "light": Blackbody(seen / bluest, *edges),
        "omega_final": seen * max(abs(pz), 1) / (1 + seen) * dice.log(0.01, 3),
        "rtol": dice.rtol(1e-4 if n else 1e-6),
    }


def elliptical(situation: Callable[[Dice], Arguments], dice: Dice) -> Arguments:
    """The same, with an ellipticity: often circular, nearly linear, or the one that misses the line."""
    given = situation(dice)
    theta = given["photon"].theta if "photon" in given else given["theta"]
    size = dice.pick(
        math.pi / 4, dice.even(0, math.pi / 2), dice.log(1e-9, 1), math.atan(abs(math.cos(theta)))
    )
    chi = dice.sign() * size
    photon = {"photon": replace(given["photon"], ellipticity=chi)} if "photon" in given else {}
    return given | photon | {"ellipticity": chi}


class Family(NamedTuple):
    situation: Callable[[Dice], Arguments]
    functions: list[str]
    draws: int


def _of(module: str, *functions: str) -> list[str]:
    return [f"{module}.{function}" for function in functions]


FAMILIES = {
    "emission": Family(
        emission,
        [
            *_of("synchrotron", "rate", "channels", "differential_rate", "differential_channels"),
            *_of("synchrotron", "spin_channels", "photon_energy"),
            *_of("self_energy", "rate", "spin_channels"),
        ],
        400,
    ),
    "absorption": Family(
        absorption,
        [
            *_of("absorption", "cross_section", "channels", "lines"),
            *_of("absorption", "line_energy", "line_strength", "line_width"),
            "compton.resonances",
        ],
        400,
    ),
    "compton": Family(
        scattering,
        _of("compton", "cross_section", "channels", "differential_cross_section", "differential_channels"),
        500,
    ),
    "hard-photon": Family(
        hard_photon,
        [
            *_of("pair_creation", "one_photon_rate", "one_photon_channels", "one_photon_mean_rate"),
            *_of("pair_creation", "threshold_energy", "thresholds"),
            *_of("vacuum", "refractivity", "refractivity_channels"),
        ],
        400,
    ),
    "two-photons": Family(
        two_photons, _of("pair_creation", "two_photon_cross_section", "two_photon_channels"), 300
    ),
    "annihilation": Family(
        annihilating_pair,
        [
            *_of("annihilation", "one_photon_cross_section", "one_photon_channels"),
            *_of("annihilation", "two_photon_differential_cross_section", "two_photon_differential_channels"),
        ],
        400,
    ),
    "annihilation-total": Family(
        annihilation_total,
        [
            *_of("annihilation", "two_photon_cross_section", "two_photon_channels"),
            *_of("annihilation", "two_photon_spectrum", "two_photon_angular_distribution"),
            *_of("annihilation", "two_photon_spectrum_channels", "two_photon_angular_channels"),
        ],
        240,
    ),
    "collision": Family(
        colliding_pair,
        [
            f"collisions.{kind}_{end}"
            for kind in ("moller", "bhabha", "coulomb")
            for end in ("cross_section", "channels")
        ],
        300,
    ),
    "trident": Family(
        trident, _of("pair_creation", "trident_rate", "trident_channels", "trident_two_step_rate"), 24
    ),
    "two-photon-emission": Family(
        two_photon_emission, _of("synchrotron", "two_photon_differential_rate", "two_photon_channels"), 300
    ),
    "two-photon-decay": Family(two_photon_decay, ["synchrotron.two_photon_rate"], 12),
    "double-compton": Family(
        double_scattering, _of("double_compton", "differential_cross_section", "differential_channels"), 300
    ),
    "splitting": Family(splitting_photon, _of("splitting", "rate", "spectrum"), 200),
    "plasma": Family(
        hot_plasma,
        [
            *_of("plasma", "scattering_cross_section", "scattering_channels"),
            *_of("plasma", "absorption_cross_section", "absorption_channels", "redistribution"),
        ],
        160,
    ),
    "inverse-compton": Family(planck_light, _of("inverse_compton", "rate", "loss_rate", "spectrum"), 45),
}
_OBEYING = (
    "differential",
    "cross_section",
    "line_strength",
    "one_photon",
    "plasma",
    "absorption.channels",
    "compton.channels",
)
FAMILIES |= {
    f"elliptical-{name}": Family(
        partial(elliptical, family.situation),
        [each for each in family.functions if any(word in each for word in _OBEYING)],
        family.draws // 2,
    )
    for name, family in FAMILIES.items()
    if name in ("emission", "absorption", "compton", "hard-photon", "plasma")
}


def taken_by(name: str, arguments: Arguments) -> Arguments:
    """A final level is passed only where it is required."""
    parameters = inspect.signature(FUNCTIONS[name]).parameters
    return {
        key: arguments[key]
        for key, each in parameters.items()
        if key in arguments and (key != "n_final" or each.default is each.empty)
    }
