"""The external particles and their distributions. Continuous fields may be arrays, which broadcast."""

import math
from dataclasses import dataclass, fields
from typing import Any, ClassVar

import numpy as np

from physics._calls import arguments as check

__all__ = ["Blackbody", "Electron", "Lepton", "Photon", "Positron", "Thermal"]


@dataclass(frozen=True, eq=False)
class _Particle:
    def _keep(self, **checked: Any) -> None:
        for name, value in checked.items():
            if isinstance(value, np.ndarray) and value.ndim:
                value = value.copy()  # frozen, whatever the caller does to the original
                value.flags.writeable = False
            elif isinstance(value, np.ndarray | np.floating):
                value = float(value)
            object.__setattr__(self, name, value)

    def _key(self) -> tuple[Any, ...]:
        values = (getattr(self, field.name) for field in fields(self))
        return tuple((v.shape, v.tobytes()) if isinstance(v, np.ndarray) else v for v in values)

    def __eq__(self, other: Any) -> bool:
        return type(other) is type(self) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())


@dataclass(frozen=True, eq=False)
class Lepton(_Particle):
    """A Sokolov–Ternov state: level `n`, `spin` ±1 (None averages) and momentum `pz` along B, in mc."""

    n: int = 0
    spin: int | None = None
    pz: Any = 0.0
    charge: ClassVar[int]
    """In units of e. It is also the only spin of the lowest level."""

    def __post_init__(self) -> None:
        self._keep(
            n=check.level("n", self.n), spin=check.spin("spin", self.spin), pz=check.momentum("pz", self.pz)
        )
        if self.n == 0 and self.spin == -self.charge:
            name = type(self).__name__.lower()
            raise ValueError(
                f"spin = {self.spin:+d}: on the lowest level, n = 0, the {name} has only {self.charge:+d}."
            )


@dataclass(frozen=True, eq=False)
class Electron(Lepton):
    """An electron on level `n`, with `spin` ±1 (−1 on n = 0; None averages) and `pz` in mc.

    >>> Electron(n=2.0, spin=+1)
    Electron(n=2, spin=1, pz=0.0)
    """

    charge: ClassVar[int] = -1


@dataclass(frozen=True, eq=False)
class Positron(Lepton):
    """A positron on level `n`, with `spin` ±1 (+1 on n = 0; None averages) and `pz` in mc."""

    charge: ClassVar[int] = 1


@dataclass(frozen=True, eq=False)
class Photon(_Particle):
    """A photon of energy `omega` in mc², at `theta` from B and azimuth `phi`, both in radians.

    `mode` is "O" (electric vector in the k–B plane), "X" (across it) or None, which averages.

    >>> Photon(0.1, 1, "x")
    Photon(omega=0.1, theta=1.0, mode='X', phi=0.0)
    """

    omega: Any
    theta: Any
    mode: str | None = None
    phi: Any = 0.0

    def __post_init__(self) -> None:
        self._keep(
            omega=check.energy("omega", self.omega),
            theta=check.angle("theta", self.theta),
            mode=check.mode("mode", self.mode),
            phi=check.azimuth("phi", self.phi),
        )


@dataclass(frozen=True, eq=False)
class Thermal(_Particle):
    """Leptons with a Maxwell–Jüttner distribution along B, f ∝ exp[−(√(1 + drift²) E − drift·p_z)/kT].

    `kT` is in mc², in the plasma's own frame, and `drift` is that frame's γβ. `levels` is "lowest", as where
    cooling outruns collisions, or "thermal", which fills all levels and spins. `charge` is −1 or +1.
    """

    kT: Any
    drift: Any = 0.0
    levels: str = "lowest"
    charge: int = -1

    def __post_init__(self) -> None:
        self._keep(
            kT=check.temperature("kT", self.kT),
            drift=check.real("drift", self.drift),
            levels=check.one_of("levels", self.levels, ("lowest", "thermal")),
            charge=check.charge(self.charge),
        )


@dataclass(frozen=True, eq=False)
class Blackbody(_Particle):
    """Unpolarised Planck light of `kT` in mc² that travels between two angles from B, and none elsewhere."""

    kT: Any
    theta_min: Any = 0.0
    theta_max: Any = math.pi

    def __post_init__(self) -> None:
        self._keep(
            kT=check.temperature("kT", self.kT),
            theta_min=check.angle("theta_min", self.theta_min),
            theta_max=check.angle("theta_max", self.theta_max),
        )
        _, (least, most) = check.broadcast(theta_min=self.theta_min, theta_max=self.theta_max)
        if (wrong := least > most).any():
            low, high = least[wrong][0], most[wrong][0]
            raise ValueError(f"theta_min = {low:g}: it must not be above theta_max = {high:g}.")
