"""The external particles and their distributions.

All are frozen. Their continuous fields may be arrays, which broadcast, or astropy quantities.
"""

import math
import sys
from dataclasses import dataclass, fields
from typing import Any, ClassVar

import numpy as np

from physics._calls import arguments as check

__all__ = [
    "Blackbody",
    "Cold",
    "Electron",
    "Lepton",
    "NonThermal",
    "Photon",
    "Positron",
    "Tabulated",
    "Thermal",
]

_DENSITY = check.Range("number", 0, sys.float_info.max, "a finite number, 0 or more")
_SLOWEST = 1e-30


@dataclass(frozen=True, eq=False)
class _Particle:
    def _keep(self, **checked: Any) -> None:
        for name, value in checked.items():
            if isinstance(value, np.ndarray) and value.ndim:
                value = value.copy()  # frozen, whatever the caller does to the original
                value.flags.writeable = False
            elif isinstance(value, (np.ndarray, np.floating)):  # quicker than a union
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
    """What `Electron` and `Positron` share: a Sokolov–Ternov state, of definite magnetic moment along B.

    Parameters
    ----------
    n : int, default 0
        The Landau level: 0, 1, 2, … With no p_z its energy is E₀ = √(1 + 2nb), in mc².
    spin : {-1, +1}, optional
        The spin along B. The lowest level has only that of the charge. None averages.
    pz : float or array_like, default 0
        The momentum along B, in mc, of either sign.

    Raises
    ------
    ValueError
        If a field is outside its range, or the lowest level lacks that spin.
    """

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
    """An electron in a Sokolov–Ternov state, of definite level, spin and momentum along B.

    Parameters
    ----------
    n : int, default 0
        The Landau level: 0, 1, 2, … With no p_z its energy is E₀ = √(1 + 2nb), in mc².
    spin : {-1, +1}, optional
        The spin along B. The lowest level has only −1. None averages the spins that the level has.
    pz : float or array_like, default 0
        The momentum along B, in mc, of either sign.

    Raises
    ------
    ValueError
        If a field is outside its range, or the lowest level lacks that spin.

    Examples
    --------
    >>> from physics import Electron
    >>> Electron(n=2, spin=+1)
    Electron(n=2, spin=1, pz=0.0)
    """

    charge: ClassVar[int] = -1


@dataclass(frozen=True, eq=False)
class Positron(Lepton):
    """A positron in a Sokolov–Ternov state, of definite level, spin and momentum along B.

    It behaves as an electron with the opposite spin, with all azimuths reversed.

    Parameters
    ----------
    n : int, default 0
        The Landau level: 0, 1, 2, … With no p_z its energy is E₀ = √(1 + 2nb), in mc².
    spin : {-1, +1}, optional
        The spin along B. The lowest level has only +1. None averages the spins that the level has.
    pz : float or array_like, default 0
        The momentum along B, in mc, of either sign.

    Raises
    ------
    ValueError
        If a field is outside its range, or the lowest level lacks that spin.

    Examples
    --------
    >>> from physics import Positron
    >>> Positron(pz=[0.5, 2.0])
    Positron(n=0, spin=None, pz=array([0.5, 2. ]))
    """

    charge: ClassVar[int] = 1


@dataclass(frozen=True, eq=False)
class Photon(_Particle):
    """A photon, with ω = k as in vacuum.

    Parameters
    ----------
    omega : float or array_like
        The energy in mc², above 0.
    theta : float or array_like
        The angle from B, in radians from 0 to π.
    mode : {"O", "X"}, optional
        The polarisation. The electric vector of the O mode lies in the plane of k and B, and that of the X
        mode across it. Along B the plane is the one at the azimuth `phi`. None averages both.
    phi : float or array_like, default 0
        The azimuth around B, in radians.
    ellipticity : float or array_like, default 0
        The angle χ, in radians from −π/2 to π/2, that makes the two modes elliptical. They are circular at
        ±π/4. `compton`, `absorption`, `plasma` and one-photon pair creation obey it, and every other
        function refuses any but 0.

    Raises
    ------
    ValueError
        If a field is outside its range, or has a unit that does not fit.

    Notes
    -----
    With fields that go as exp(−iωt), and the linear modes e_O = θ̂ and e_X = φ̂::

        "O" = cosχ e_O + i sinχ e_X        "X" = cosχ e_X + i sinχ e_O

    So V/I is sin 2χ for "O" and −sin 2χ for "X", where V > 0 is positive helicity. At θ = 0, "O" with
    χ = π/4 resonates with an electron, and "X" with a positron. A boost along B leaves χ as it is.

    Examples
    --------
    >>> from physics import Photon
    >>> Photon(0.1, 1, "X")
    Photon(omega=0.1, theta=1.0, mode='X', phi=0.0, ellipticity=0.0)

    With astropy's units:

    >>> from astropy import units as u
    >>> photon = Photon(511 * u.keV, 90 * u.deg)
    >>> round(photon.omega, 3), round(photon.theta, 3)
    (1.0, 1.571)
    """

    omega: Any
    theta: Any
    mode: str | None = None
    phi: Any = 0.0
    ellipticity: Any = 0.0

    def __post_init__(self) -> None:
        self._keep(
            omega=check.energy("omega", self.omega),
            theta=check.angle("theta", self.theta),
            mode=check.mode("mode", self.mode),
            phi=check.azimuth("phi", self.phi),
            ellipticity=check.ellipticity("ellipticity", self.ellipticity),
        )


@dataclass(frozen=True, eq=False)
class Thermal(_Particle):
    """A plasma of electrons or positrons, with a Maxwell–Jüttner distribution along B.

    Parameters
    ----------
    kT : float or array_like
        The temperature in the plasma's own frame, in mc², above 0.
    drift : float or array_like, default 0
        The γβ with which that frame moves along B, of either sign.
    levels : {"lowest", "thermal"}, default "lowest"
        "lowest" keeps every lepton on level 0, as where cooling outruns collisions. "thermal" fills all
        levels and spins.
    charge : {-1, +1}, default -1
        −1 for electrons, and +1 for positrons.

    Raises
    ------
    ValueError
        If a field is outside its range.

    Notes
    -----
    Each state is filled in proportion to::

        exp[−(√(1 + drift²) E − drift p_z) / kT]

    Examples
    --------
    >>> from physics import Thermal
    >>> Thermal(0.01, levels="thermal")
    Thermal(kT=0.01, drift=0.0, levels='thermal', charge=-1)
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
class NonThermal(_Particle):
    """Electrons or positrons on the lowest level, with a power law of momenta in one direction along B.

    Parameters
    ----------
    index : float or array_like
        dN/dp_z is in proportion to ``|p_z|**-index``. It may have either sign, up to 10,000 in size.
    pz_min, pz_max : float or array_like
        The momenta between which the leptons lie, in mc. Both are positive, or both negative.
    charge : {-1, +1}, default -1
        −1 for electrons, and +1 for positrons.

    Raises
    ------
    ValueError
        If a field is outside its range, `pz_min` is not below `pz_max`, or 0 lies between them.

    Examples
    --------
    Electrons that move down the field:

    >>> from physics import NonThermal
    >>> NonThermal(2, -100, -1)
    NonThermal(index=2.0, pz_min=-100.0, pz_max=-1.0, charge=-1)
    """

    index: Any
    pz_min: Any
    pz_max: Any
    charge: int = -1

    def __post_init__(self) -> None:
        self._keep(
            index=check.range_of("power_index")("index", self.index),
            **check.in_range(pz_min=self.pz_min, pz_max=self.pz_max),
            charge=check.charge(self.charge),
        )
        _, (_, low, high) = check.broadcast(index=self.index, pz_min=self.pz_min, pz_max=self.pz_max)
        for wrong, rule in (
            (low >= high, "pz_min must be below pz_max"),
            ((low < _SLOWEST) & (high > -_SLOWEST), "they must have one sign, and be at least 1e-30 in size"),
        ):
            if wrong.any():
                raise ValueError(f"pz_min = {low[wrong][0]:g} and pz_max = {high[wrong][0]:g}: {rule}.")


@dataclass(frozen=True, eq=False, repr=False)
class Tabulated(_Particle):
    """Electrons or positrons on the lowest level, with a table of their momenta along B.

    Parameters
    ----------
    pz : array_like
        Two or more momenta in mc, of either sign, each above the one before. They do not broadcast.
    density : array_like
        dN/dp_z at each, 0 or more, in any unit and normalisation. It is linear between the points, and 0
        outside them.
    charge : {-1, +1}, default -1
        −1 for electrons, and +1 for positrons.

    Raises
    ------
    ValueError
        If a value is outside its range, the two differ in length, the momenta do not rise, or every density
        is 0.

    Examples
    --------
    >>> from physics import Tabulated
    >>> Tabulated([-1, 0, 3], [0, 5, 0])
    Tabulated(3 points from pz=-1 to 3, charge=-1)
    """

    pz: Any
    density: Any
    charge: int = -1

    def __post_init__(self) -> None:
        pz = check.momentum("pz", self.pz)
        density = _DENSITY("density", getattr(self.density, "value", self.density))  # its unit cancels
        if pz.ndim != 1 or pz.size < 2 or density.shape != pz.shape:
            raise ValueError(
                f"pz has shape {pz.shape} and density {density.shape}: they must be two lists of one length, "
                "with at least 2 points."
            )
        if (falls := np.flatnonzero(np.diff(pz) <= 0)).size:
            before, after = pz[falls[0] : falls[0] + 2].tolist()
            raise ValueError(
                f"pz = {after} follows {before}: the momenta must be increasing, with no repeats."
            )
        if not density.any():
            raise ValueError("density is 0 everywhere: there are no leptons.")
        self._keep(pz=pz, density=density, charge=check.charge(self.charge))

    def __repr__(self) -> str:
        first, last = self.pz[[0, -1]]
        return f"Tabulated({self.pz.size} points from pz={first:g} to {last:g}, charge={self.charge})"


Population = Thermal | NonThermal | Tabulated


@dataclass(frozen=True, eq=False)
class Cold(_Particle):
    """A neutral plasma of electrons, positrons and ions, all at rest.

    Parameters
    ----------
    density_cm3 : float or array_like
        Electrons and positrons per cm³, 0 or more. Hydrogen has 6.0 × 10²³ in a gram.
    positrons : float or array_like, default 0
        The share of them that are positrons, from 0 to ½. Ions make up the charge.
    ion_mass : float or array_like or None, default 1
        The ions' mass per charge, in proton masses: 1 for hydrogen, 2 for helium. None holds them fixed.

    Raises
    ------
    ValueError
        If a field is outside its range.

    Examples
    --------
    >>> from physics import Cold
    >>> Cold(1e22, positrons=0.25)
    Cold(density_cm3=1e+22, positrons=0.25, ion_mass=1.0)
    """

    density_cm3: Any
    positrons: Any = 0.0
    ion_mass: Any = 1.0

    def __post_init__(self) -> None:
        ions = {} if self.ion_mass is None else {"ion_mass": self.ion_mass}
        self._keep(**check.in_range(density_cm3=self.density_cm3, positrons=self.positrons, **ions))


@dataclass(frozen=True, eq=False)
class Blackbody(_Particle):
    """Unpolarised Planck light that travels between two angles from B, and in no other direction.

    Parameters
    ----------
    kT : float or array_like
        The temperature in mc², above 0.
    theta_min, theta_max : float or array_like, default 0 and π
        The least and the greatest angle of the photons from B, in radians from 0 to π.

    Raises
    ------
    ValueError
        If a field is outside its range, or `theta_min` is above `theta_max`.

    Examples
    --------
    >>> from physics import Blackbody
    >>> Blackbody(0.002, theta_max=0.5)
    Blackbody(kT=0.002, theta_min=0.0, theta_max=0.5)
    """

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
