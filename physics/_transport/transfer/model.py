"""The region, the source and the bins of a run, and their checks."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array
from physics._calls.validity import check_field
from physics._transport.scatter import check_lowest
from physics.kernels.transport.flights import Walls
from physics.particles import Thermal, _Particle

PLACES, LAWS = ("centre", "volume", "bottom"), ("isotropic", "lambert")

_DEPTH = replace(check.energy, dimension="number")
_HEIGHT = replace(_DEPTH, high=math.inf, allowed="a positive number (from 1e-30), or inf")
_CUTOFF = replace(_HEIGHT, dimension="energy")
_OMEGA_EDGE = check.Range("energy", 0, math.inf, "an energy from 0 to inf")
_COS_EDGE = check.Range("number", -1, 1, "a cosine, from −1 to 1", check.angle.rounding)
_MOST_BINS = 10**7


def _one(name: str, value: Any, allowed: check.Range) -> float:
    try:
        return check.single(name, allowed(name, value))
    except ValueError as error:
        raise ValueError(str(error).replace(", or an array of them", "")) from None


def _limits(omega_min: Any, omega_max: Any) -> dict[str, float]:
    low, high = _one("omega_min", omega_min, check.energy), _one("omega_max", omega_max, check.energy)
    if not low < high:
        raise ValueError(
            f"omega_min = {low:g}: it must be below omega_max = {high:g}. For one energy, give the source a "
            "plain number."
        )
    return {"omega_min": low, "omega_max": high}


@dataclass(frozen=True, eq=False)
class Slab(_Particle):
    """An endless layer, with B along its normal. It lies between z = 0 and `tau`.

    Parameters
    ----------
    tau : float
        The whole thickness as a Thomson depth nσ_T l, above 0. A line is thousands of times deeper.

    Raises
    ------
    ValueError
        If `tau` is not one positive number.

    Examples
    --------
    >>> from physics.transfer import Slab
    >>> Slab(3e-3)
    Slab(tau=0.003)
    """

    tau: float

    def __post_init__(self) -> None:
        self._keep(tau=_one("tau", self.tau, _DEPTH))


@dataclass(frozen=True, eq=False)
class Cylinder(_Particle):
    """A column, with B along its axis. If it has ends, they lie at z = 0 and `height`.

    Parameters
    ----------
    tau : float
        The radius as a Thomson depth nσ_T r, above 0.
    height : float, default inf
        The length, as a Thomson depth too.

    Raises
    ------
    ValueError
        If either is not one positive number.

    Examples
    --------
    >>> from physics.transfer import Cylinder
    >>> Cylinder(1e-3)
    Cylinder(tau=0.001, height=inf)
    """

    tau: float
    height: float = math.inf

    def __post_init__(self) -> None:
        self._keep(tau=_one("tau", self.tau, _DEPTH), height=_one("height", self.height, _HEIGHT))


@dataclass(frozen=True, eq=False)
class PowerLaw(_Particle):
    """The spectrum dN/dω ∝ ω^−index exp(−ω/cutoff), between two energies.

    Parameters
    ----------
    index : float
        The photon index, of either sign.
    omega_min, omega_max : float
        The limits in mc², above 0.
    cutoff : float, default inf
        In mc².

    Raises
    ------
    ValueError
        If a field is not one number in its range, or the limits do not rise.

    Examples
    --------
    >>> from physics.transfer import PowerLaw
    >>> PowerLaw(1, 0.02, 0.2)
    PowerLaw(index=1.0, omega_min=0.02, omega_max=0.2, cutoff=inf)
    """

    index: float
    omega_min: float
    omega_max: float
    cutoff: float = math.inf

    def __post_init__(self) -> None:
        self._keep(
            index=_one("index", self.index, check.real),
            **_limits(self.omega_min, self.omega_max),
            cutoff=_one("cutoff", self.cutoff, _CUTOFF),
        )


@dataclass(frozen=True, eq=False)
class Planck(_Particle):
    """The spectrum dN/dω ∝ ω²/(exp(ω/kT) − 1), between two energies.

    Parameters
    ----------
    kT : float
        The temperature in mc², above 0.
    omega_min, omega_max : float
        The limits in mc², above 0.

    Raises
    ------
    ValueError
        If a field is not one positive number, or the limits do not rise.

    Examples
    --------
    >>> from physics.transfer import Planck
    >>> Planck(0.01, 0.001, 0.2)
    Planck(kT=0.01, omega_min=0.001, omega_max=0.2)
    """

    kT: float
    omega_min: float
    omega_max: float

    def __post_init__(self) -> None:
        self._keep(kT=_one("kT", self.kT, check.temperature), **_limits(self.omega_min, self.omega_max))


@dataclass(frozen=True, eq=False)
class Source(_Particle):
    """The photons that are put in, as the walls see them.

    Parameters
    ----------
    spectrum : PowerLaw or Planck or float
        A number is one energy, in mc².
    place : {"centre", "volume", "bottom"}, default "centre"
        "centre" is a slab's mid-plane, or evenly along a cylinder's axis. "volume" is even throughout.
        "bottom" is even over the lower face, and emits all its photons at θ < π/2.
    law : {"isotropic", "lambert"}, default "isotropic"
        dN/dcosθ is constant, or ∝ the size of cosθ, which is an isotropic intensity.
    mode : {"O", "X"}, optional
        None is half and half.
    theta_min, theta_max : float, default 0 and π
        The angles from B between which it emits, in radians. Equal ones give a cone.

    Raises
    ------
    ValueError
        If a field is outside its range, or no angle is left.

    Examples
    --------
    >>> from physics.transfer import Source
    >>> Source(0.07, "bottom", "lambert").spectrum
    0.07
    """

    spectrum: PowerLaw | Planck | float
    place: str = "centre"
    law: str = "isotropic"
    mode: str | None = None
    theta_min: float = 0.0
    theta_max: float = math.pi

    def __post_init__(self) -> None:
        if not isinstance(self.spectrum, PowerLaw | Planck):
            one_energy = replace(check.energy, allowed="a PowerLaw, a Planck or one positive energy")
            self._keep(spectrum=_one("spectrum", self.spectrum, one_energy))
        self._keep(
            place=check.one_of("place", self.place, PLACES),
            law=check.one_of("law", self.law, LAWS),
            mode=check.mode("mode", self.mode),
            theta_min=_one("theta_min", self.theta_min, check.angle),
            theta_max=_one("theta_max", self.theta_max, check.angle),
        )
        if self.theta_min > self.theta_max:
            raise ValueError(
                f"theta_min = {self.theta_min:g}: it must not pass theta_max = {self.theta_max:g}."
            )
        if self.place == "bottom" and self.theta_min >= math.pi / 2:
            raise ValueError(
                f"theta_min = {self.theta_min:g}: it must be below π/2, as place = 'bottom' emits upwards."
            )


class Model(NamedTuple):
    b: float
    thermal: Thermal
    region: Slab | Cylinder
    source: Source

    @property
    def walls(self) -> Walls:
        if isinstance(self.region, Slab):
            return Walls(math.inf, 0.0, self.region.tau)
        return Walls(self.region.tau, 0.0 if self.region.height < math.inf else -math.inf, self.region.height)


def checked_model(b: Any, thermal: Any, region: Any, source: Any) -> Model:
    model = Model(_one("b", b, check.field), thermal, region, source)
    check.instance("thermal", thermal, Thermal)
    check_lowest(thermal)
    for name in ("kT", "drift"):
        check.single(name, np.asarray(getattr(thermal, name)))
    check.instance("region", region, Slab, Cylinder)
    check.instance("source", source, Source)
    if source.place == "bottom" and math.isinf(model.walls.bottom):
        raise ValueError("place = 'bottom': an endless cylinder has none. Give it a finite height.")
    check_field(np.array([model.b]))
    return model


def _edges(name: str, value: Any, allowed: check.Range) -> Array:
    edges = np.array(allowed(name, value))
    if edges.ndim != 1 or edges.size < 2:
        raise ValueError(f"{name} has shape {edges.shape}: it must be a list of two or more edges of bins.")
    if (stalls := np.flatnonzero(edges[1:] <= edges[:-1])).size:
        raise ValueError(
            f"{name} has {edges[stalls[0] + 1]:g} after {edges[stalls[0]]:g}: the edges must rise."
        )
    edges.flags.writeable = False
    return edges


def checked_edges(omega_edges: Any, cos_edges: Any) -> tuple[Array, Array]:
    omega, cos = _edges("omega_edges", omega_edges, _OMEGA_EDGE), _edges("cos_edges", cos_edges, _COS_EDGE)
    if (bins := (omega.size - 1) * (cos.size - 1)) > _MOST_BINS:
        raise ValueError(f"omega_edges and cos_edges make {bins:,} bins, and the limit is {_MOST_BINS:,}.")
    return omega, cos


def checked_count(name: str, value: Any) -> int:
    number = check.numbers(name, value)
    if number is None or number.ndim or not (1 <= number <= 1e18 and number % 1 == 0):
        raise ValueError(f"{name} = {value!r}: it must be one whole number, from 1 to 1e18.")
    return int(value)
