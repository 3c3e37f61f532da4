"""Random arguments over the documented ranges, crowded where results are hard to get right."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from physics import MODES, REGULATORS, SPINS, Electron, Photon, Positron, synchrotron
from physics.particles import Lepton

WEAKEST, STRONGEST = 1e-4, 300.0
FASTEST = 1e6
RADIO = 1e-14
"""The photon energy of about 1 MHz."""


def mass(b: Any, n: Any) -> Any:
    return np.sqrt(1 + 2 * n * b)


def lifting_energy(b: Any, n: int, theta: Any, levels: Any) -> Any:
    """Of the photon that gives a lepton at rest the mass of so many more levels, whole or not."""
    gain, rest = 2 * b * levels, mass(b, n)
    return gain / (rest + np.sqrt(rest**2 + gain * np.sin(theta) ** 2))


class Dice:
    def __init__(self, stream: int, seed: int) -> None:
        self.seed, self.random = seed, np.random.default_rng([stream, seed])

    def pick(self, *options: Any) -> Any:
        return options[self.random.integers(len(options))]

    def in_turn(self, options: Sequence[Any]) -> Any:
        """Consecutive seeds leave none out."""
        return options[self.seed % len(options)]

    def chance(self, probability: float) -> bool:
        return bool(self.random.random() < probability)

    def even(self, low: float, high: float) -> float:
        return float(self.random.uniform(low, high))

    def log(self, low: float, high: float) -> float:
        return math.exp(self.even(math.log(low), math.log(high)))

    def whole(self, low: int, high: int) -> int:
        """Both ends included, and evenly in the logarithm."""
        return low - 1 + int(self.log(1, high - low + 2))

    def sign(self) -> int:
        return self.pick(-1, 1)

    def field(self, weakest: float = WEAKEST, strongest: float = STRONGEST) -> float:
        return self.pick(weakest, strongest) if self.chance(0.06) else self.log(weakest, strongest)

    def oblique(self) -> float:
        """Any angle but 0 and π; a third of them graze the field."""
        grazing = self.log(1e-7, 0.1)
        anywhere = [self.even(0.1, math.pi - 0.1) for _ in range(3)]
        return self.pick(*anywhere, grazing, math.pi - grazing, self.pick(math.pi / 2, anywhere[0]))

    def angle(self) -> float:
        return self.pick(0.0, math.pi) if self.chance(0.06) else self.oblique()

    def azimuth(self) -> float:
        return self.pick(0.0, math.pi) if self.chance(0.1) else self.even(0, 2 * math.pi)

    def momentum(self, fastest: float = FASTEST) -> float:
        return self.pick(0.0, self.even(-2, 2), self.sign() * self.log(1e-3, fastest), self.log(1, fastest))

    def rapidity(self) -> float:
        return self.sign() * math.asinh(self.pick(self.log(1e-2, 10), self.log(10, FASTEST), FASTEST))

    def mode(self) -> str | None:
        return self.pick(None, *MODES)

    def spin(self) -> int | None:
        return self.pick(None, *SPINS)

    def rtol(self, tightest: float = 1e-8) -> float:
        return self.pick(*(each for each in (1e-3, 1e-4, 1e-5, 1e-6, 1e-6, 1e-8) if each >= tightest))

    def regulator(self) -> str:
        return self.pick("running", "running", *REGULATORS)

    def level(self, highest: int) -> int:
        return 0 if self.chance(0.5) or not highest else self.whole(1, highest)

    def lepton(self, n: int, pz: Any = 0.0, kind: Any = None) -> Lepton:
        return (kind or self.pick(Electron, Positron))(n, self.spin() if n else None, pz)

    def pure_lepton(self, n: int, pz: Any = 0.0, kind: Any = None) -> Lepton:
        kind = kind or self.pick(Electron, Positron)
        return kind(n, self.sign() if n else kind.charge, pz)

    def near(self, place: float, closest: float = 1e-9) -> float:
        return place * (1 + self.sign() * self.log(closest, 0.03))

    def energy_seen(self, b: float, n: int, theta: float, lines: int) -> float:
        """By a lepton at rest: radio, below its lines, between them, beside one, on one, or near k⊥ = 2."""
        line = self.whole(1, lines)
        first, centre, last = (float(lifting_energy(b, n, theta, each)) for each in (1, line, lines))
        kind = self.pick("radio", "below", "between", "between", "beside", "on", "threshold")
        if kind == "radio":
            return self.log(RADIO, 1e-3 * first)
        if kind == "below":
            return first * self.log(1e-3, 1)
        if kind == "beside":
            return self.near(centre, 1e-6)
        if kind == "on":
            width = synchrotron.rate(b, Electron(n + line, self.sign()))
            return centre + min(width, 0.1 * first) * self.even(-2, 2)
        if kind == "threshold" and last * math.sin(theta) > 2:
            return self.near(2 / math.sin(theta), 1e-7)
        return float(lifting_energy(b, n, theta, line + self.even(0, 1)))

    def photon_seen(self, b: float, n: int, lines: int, mode: Any = "any") -> Photon:
        theta = self.angle()
        mode = self.mode() if mode == "any" else mode
        return Photon(self.energy_seen(b, n, theta, lines), theta, mode, self.azimuth())

    def pair_mass(self, b: float, levels: int) -> float:
        """Of two leptons on levels up to `levels`: between their thresholds, or close to one."""
        high = self.level(levels)
        threshold = float(mass(b, high) + mass(b, self.level(min(high, levels - high))))
        return self.pick(
            self.near(threshold), 1 + float(mass(b, self.log(0.01, levels))), self.near(threshold, 1e-3)
        )
