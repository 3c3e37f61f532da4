"""Many particles at once, as events give and take them, and their way to and from the kernels' records."""

from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import MODES, SPINS, Array
from physics.kernels.transport.states import LEPTON, OPEN
from physics.particles import Electron, Photon, Positron, _Particle

HIGHEST_LEVEL = 2**62 - 1
"""That an integer of a kernel can hold, with room to double it."""


def _plain(values: Array) -> Any:
    return values if values.ndim else values.item()


def _whole(name: str, value: Any, low: int, high: int, allowed: str, step: int = 1) -> Any:
    """One or many of the integers low, low + step, … high."""
    is_exact = not np.ma.is_masked(value) and isinstance(value, int | np.integer | np.ndarray)
    array = np.asarray(value) if is_exact and np.asarray(value).dtype.kind in "iu" else None
    array = check.numbers(name, value) if array is None else array
    if array is None:
        raise ValueError(f"{name} = {value!r}: it must be {allowed}, or an array of them.")
    with np.errstate(invalid="ignore"):
        is_good = (array >= low) & (array < high + 1) & (array % step == low % step)
    if not is_good.all():
        raise ValueError(f"{name} = {str(array[~is_good][0]).removesuffix('.0')}: it must be {allowed}.")
    return _plain(array.astype(np.int64, copy=False))


@dataclass(frozen=True, eq=False)
class _Many(_Particle):
    @classmethod
    def unchecked(cls, **values: Any) -> Self:
        """Takes the arrays as its own, where the constructor would copy them."""
        made = object.__new__(cls)
        for name, value in values.items():
            if isinstance(value, np.ndarray | np.generic):
                value = np.asarray(value)
                value.flags.writeable = False
                value = _plain(value)
            object.__setattr__(made, name, value)
        return made

    def _arrays(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in fields(self) if field.name != "charge"}
        return {name: value for name, value in values.items() if value is not None}

    def __getitem__(self, index: Any) -> Self:
        shape = common_shape(**self._arrays())
        picked = {name: np.broadcast_to(value, shape)[index] for name, value in self._arrays().items()}
        return self.unchecked(**(vars(self) | picked))


@dataclass(frozen=True, eq=False)
class Photons(_Many):
    """Any number of photons, each with its own mode. An index picks some, as from an array.

    Parameters
    ----------
    omega : float or array_like
        The energy in mc², above 0.
    theta : float or array_like
        The angle from B, in radians from 0 to π.
    mode : int or array_like
        0 for O and 1 for X. "O" and "X" are taken for those, and None leaves all open.
    phi : float or array_like, default 0
        The azimuth around B, in radians. Events give it from 0 to 2π.

    Raises
    ------
    ValueError
        If a field is outside its range, or the shapes do not broadcast together.

    Examples
    --------
    >>> from physics.events import Photons
    >>> photons = Photons([0.1, 0.2, 0.3], 1.0, [0, 1, 1])
    >>> photons[photons.mode == 1].omega
    array([0.2, 0.3])
    """

    omega: Any
    theta: Any
    mode: Any
    phi: Any = 0.0

    def __post_init__(self) -> None:
        mode = self.mode
        if isinstance(mode, str):
            mode = MODES.index(check.mode("mode", mode))
        self._keep(
            omega=check.energy("omega", self.omega),
            theta=check.angle("theta", self.theta),
            mode=None if mode is None else _whole("mode", mode, 0, 1, "0 for O or 1 for X"),
            phi=check.azimuth("phi", self.phi),
        )
        common_shape(**self._arrays())


@dataclass(frozen=True, eq=False)
class Leptons(_Many):
    """Any number of electrons or of positrons, each in its own state. An index picks some, as from an array.

    Parameters
    ----------
    n : int or array_like
        The Landau level: 0, 1, 2, …
    spin : int or array_like
        The spin along B, −1 or +1. The lowest level has only that of the charge. None leaves all open.
    pz : float or array_like
        The momentum along B, in mc.
    charge : {-1, +1}, default -1
        −1 for electrons, and +1 for positrons.

    Raises
    ------
    ValueError
        If a field is outside its range, the lowest level lacks a spin, or the shapes do not broadcast.

    Examples
    --------
    >>> from physics.events import Leptons
    >>> leptons = Leptons([0, 3, 1], [-1, 1, -1], 0.5)
    >>> leptons[leptons.n > 0].spin
    array([ 1, -1])
    """

    n: Any
    spin: Any
    pz: Any
    charge: int = -1

    def __post_init__(self) -> None:
        self._keep(
            n=_whole("n", self.n, 0, HIGHEST_LEVEL, "a Landau level: 0, 1, 2, …"),
            spin=None if self.spin is None else _whole("spin", self.spin, *SPINS, "-1 or +1", step=2),
            pz=check.momentum("pz", self.pz),
            charge=check.charge(self.charge),
        )
        common_shape(**self._arrays())
        if np.any((self.n == 0) & (self.spin == -self.charge)):
            (Positron if self.charge > 0 else Electron)(0, -self.charge)  # which says what is wrong


def common_shape(**arguments: Any) -> tuple[int, ...]:
    """As `check.broadcast` finds it, but with no copy of the arguments."""
    try:
        return np.broadcast(*arguments.values()).shape
    except ValueError:
        return check.broadcast(**arguments)[0]  # which names the shapes


def photon_arguments(photon: Photon | Photons) -> dict[str, Any]:
    check.instance("photon", photon, Photon, Photons)
    mode = MODES.index(photon.mode) if isinstance(photon.mode, str) else photon.mode
    found = {"omega": photon.omega, "theta": photon.theta, "mode": OPEN if mode is None else mode}
    return found | {"phi": photon.phi, "ellipticity": getattr(photon, "ellipticity", 0.0)}  # for its shape


def lepton_arguments(lepton: Electron | Positron | Leptons) -> dict[str, Any]:
    """An open spin is 0."""
    return {"n": lepton.n, "spin": 0 if lepton.spin is None else lepton.spin, "pz": lepton.pz}


def lepton_records(n: Array, spin: Any, pz: Array, charge: int) -> Array:
    records = np.empty(n.size, LEPTON)
    records["n"], records["spin"], records["pz"] = n, np.where(spin == 0, OPEN, spin != charge), pz
    return records


def lepton_fields(records: Array, charge: int) -> dict[str, Array]:
    return {"n": records["n"], "spin": charge * (1 - 2 * records["spin"]), "pz": records["pz"]}


def photon_fields(records: Array) -> dict[str, Array]:
    plus, minus = records["plus"], records["minus"]
    omega, theta = 0.5 * (plus + minus), 2 * np.arctan2(np.sqrt(minus), np.sqrt(plus))
    return {"omega": omega, "theta": theta, "mode": records["mode"], "phi": records["phi"]}
