"""What all averages over leptons share: the photon as one of rapidity y sees it, and where its lines lie.

`maxwellian.py` weighs the leptons of a thermal plasma, and `populations.py` any others. Each takes (p·k) σ as
a function, and lays the panels of `_numerics/quadrature.py` towards the two poles that each line has in y.
A lepton's exponent is the number of e-folds by which it is rarer than the commonest.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import MODES, Array
from physics._calls.channels import Channels
from physics._calls.estimate import Estimate
from physics._numerics.batches import ragged_range
from physics._numerics.quadrature import Breakpoints, Integral
from physics._processes.averages.compton import quality_factor, visible_harmonics
from physics._processes.leptons import rest_energy
from physics._processes.photons import check_elliptical, light_cone
from physics.particles import Photon

POINTS_AT_ONCE = 2048
SPARE_E_FOLDS = 3.0
"""In the tail that is left out, beyond those of the tolerance."""
BROAD = 0.3
"""Of the range of y: a pole that is wider needs no breakpoint."""

# The error budget, in shares of the tolerance. The errors are estimates, and seldom all at their limits.
QUADRATURE_SHARE, CROSS_SECTION_SHARE, _NEGLIGIBLE_LINE = 0.3, 0.5, 0.1

_X_MODE_POWER = 3  # of the Doppler factor, by which a soft X-mode photon's (p·k) σ grows
_BEAMING_POWER = 2  # by which it grows further, if the photon must leave in one direction


class Tail(NamedTuple):
    """The exponents up to which leptons count."""

    continuum: Array
    lines: Array  # further out, since a line's peak makes up for few leptons


class KnownLines(NamedTuple):
    """What the cross section is known to have, for its breakpoints."""

    widths: Callable[[int], Array]  # w on the poles of the levels up to one, by level and spin
    n_final: int | None = None
    has_threshold: bool = True  # below which `n_final` is closed. Otherwise that level has just one line
    has_crossed_poles: bool = True
    has_kinks: bool = False  # at the lines' centres


class Nodes(NamedTuple):
    """Leptons at which (p·k) σ is wanted, by panel and node."""

    points: "Photons"
    rows: Array  # the point of each panel
    y: Array
    small: Array  # of the photon's k±, as the lepton sees it
    large: Array
    rtol: Array

    @property
    def is_mirrored(self) -> Array:
        """Whether the lepton sees the photon go down B. It is then turned over, to go up."""
        with np.errstate(divide="ignore"):
            return self.y >= 0.5 * np.log(self.points.k_plus / self.points.k_minus)[self.rows, None]

    @property
    def ellipticity(self) -> Array | None:
        if (chi := self.points.ellipticity) is None:
            return None
        return np.where(self.is_mirrored, -chi[self.rows, None], chi[self.rows, None])


CrossSection = Callable[[Nodes], tuple[Array, Array]]
"""(p·k) σ and its error, by mode."""


@dataclass(frozen=True, eq=False)
class Photons(ABC):
    """The points of a call, as flat arrays. k± = ω ± k_z and y are in a frame that moves with the leptons."""

    b: Any
    k_plus: Array
    k_minus: Array
    rapidity: Array  # of that frame, in the laboratory
    omega: Array  # in the laboratory
    all_levels: bool = False  # are filled, and not only the lowest
    ellipticity: Array | None = None  # as an electron would feel it; None if all photons are linear
    theta_final: Array | None = None  # in the laboratory, if the photon must leave in one direction

    LAST_EXPONENT: ClassVar[float]
    """Up to which leptons count where no tolerance says."""

    def only(self, b: float, rows: Array) -> Self:
        every = {field.name: getattr(self, field.name) for field in fields(self)}
        columns: dict[str, Any] = {
            name: each[rows] for name, each in every.items() if isinstance(each, np.ndarray)
        }
        columns["b"] = b
        return replace(self, **columns)

    @property
    def size(self) -> int:
        return self.k_plus.size

    @property
    def at_once(self) -> int:
        """How many points an integral may take."""
        return POINTS_AT_ONCE

    @property
    def k_perp(self) -> Array:
        return np.sqrt(self.k_plus * self.k_minus)

    @property
    def doppler_power(self) -> int:
        """The most by which (p·k) σ grows with the Doppler factor, away from the lines."""
        return _X_MODE_POWER + _BEAMING_POWER * (self.theta_final is not None)

    def harmonic_at(self, n: Any, y: Array) -> Array:
        """(s − E₀²)/2b, which is m on the line to level n + m."""
        twice_omega = self.k_plus * np.exp(-y) + self.k_minus * np.exp(y)
        return (rest_energy(self.b, n) * twice_omega + self.k_perp**2) / (2 * self.b)

    def rapidities(self, rows: Array, mass: Any, s_minus_m2: Array) -> Breakpoints:
        """The two y at which s − E₀² has a complex value. Past a cut-off they leave the real axis."""
        plus, minus = self.k_plus[rows], self.k_minus[rows]
        omega = (s_minus_m2 - plus * minus) / (2 * mass) + 0j
        large = omega + np.sqrt(omega - np.sqrt(plus * minus)) * np.sqrt(omega + np.sqrt(plus * minus))
        size, width = np.abs(large), np.abs(np.angle(large))
        y = np.log(size / np.maximum(minus, 1e-200)), -np.log(size / np.maximum(plus, 1e-200))
        return Breakpoints(np.tile(rows, 2), np.concatenate(y), np.tile(width, 2))

    def harmonics(self, n: int, low: Array, high: Array, most: Any) -> tuple[Array, Array]:
        """Each point's index once for every line that it meets between these y; and those harmonics."""
        with np.errstate(divide="ignore", invalid="ignore"):
            y_softest = np.clip(np.nan_to_num(0.5 * np.log(self.k_plus / self.k_minus)), low, high)
        first = np.maximum(np.floor(self.harmonic_at(n, y_softest)), 1)
        last = np.ceil(np.maximum(self.harmonic_at(n, low), self.harmonic_at(n, high)))
        rows, step = ragged_range(np.minimum(last, most) - first + 1)
        return rows, step + first[rows].astype(int)

    def lines_met(
        self, n: int, ends: tuple[Array, Array], lines: KnownLines, rtol: Array
    ) -> tuple[Array, Array, Breakpoints]:
        """The `harmonics` that can show at this tolerance, and their poles."""
        if (rise := max((lines.n_final or 0) - n, 0)) and not lines.has_threshold:
            rows, m = np.arange(self.size), np.full(self.size, rise)
        else:
            faintest = _NEGLIGIBLE_LINE * rtol / quality_factor(self.b) ** 2
            rows, m = self.harmonics(n, *ends, visible_harmonics(self.b, n, self.k_perp, faintest) + rise)
        widths = lines.widths(n + int(m.max(initial=0)))[n + m].min(axis=1)
        return rows, m, self.rapidities(rows, math.sqrt(1 + 2 * n * self.b), 2 * self.b * m + 1j * widths)

    def line_centres(self, n: int, rows: Array, m: Array) -> tuple[Breakpoints, Array]:
        """As edges of panels; and which of them lie below their cut-offs."""
        centres = self.rapidities(rows, math.sqrt(1 + 2 * n * self.b), 2.0 * self.b * m)
        return centres._replace(width=np.inf + centres.width), centres.width < 1e-9

    @abstractmethod
    def tail(self, rtol: Any, n_final: int | None = None) -> Tail: ...

    @abstractmethod
    def norm(self) -> Array:
        """What a sum over leptons, each weighted by e to minus its exponent, is divided by."""

    @abstractmethod
    def exponent_at(self, n: int, doppler: Array) -> Array:
        """Of the leptons of level n with these e^y, by anything and point."""

    @abstractmethod
    def highest_filled(self, exponent: Any) -> Array:
        """The highest level that has leptons within this exponent."""

    @abstractmethod
    def highest_reached(self, exponent: Any) -> Array:
        """A level that the photon lifts none of those leptons past."""

    @abstractmethod
    def highest_energy(self, exponent: Any) -> Array:
        """Of those leptons."""

    @abstractmethod
    def products(self, q: Array, exponent: Any) -> tuple[Array, Array]:
        """Bounds on their p·q from below and from above, for these q±."""

    @abstractmethod
    def exponent_to_give(self, energy: Array) -> Array:
        """One that a lepton must have at least, to give up so much energy."""

    @abstractmethod
    def average(
        self,
        cross_section_of: Callable[[int], CrossSection],
        lines: KnownLines,
        rtol: Any,
        pz_max: Any = np.inf,
    ) -> Integral:
        """By mode, from each level's cross section. Leptons above `pz_max` in the laboratory are left out."""


def in_plasma_frame(omega: Any, theta: Array, rapidity: Array) -> tuple[Array, Array]:
    """The k± of a photon in the laboratory, for a plasma with this rapidity."""
    plus, minus = light_cone(omega, theta)
    return plus * np.exp(-rapidity), minus * np.exp(rapidity)


def flat_arguments(b: Any, photon: Photon, **others: Any) -> tuple[tuple[int, ...], dict[str, Array]]:
    """Checks the field and the photon. Returns the broadcast shape, and every argument as a flat array."""
    check_elliptical(photon)
    own = {name: getattr(photon, name) for name in ("omega", "theta", "phi", "ellipticity")}
    arguments = {"b": check.field("b", b), **others, **own}
    shape, columns = check.broadcast(**arguments)
    return shape, dict(zip(arguments, columns, strict=True))


def photon_fields(columns: dict[str, Array], charge: int, rapidity: Array) -> dict[str, Any]:
    """Those of `Photons`, from `flat_arguments`."""
    plus, minus = in_plasma_frame(columns["omega"], columns["theta"], rapidity)
    return {
        "b": columns["b"],
        "k_plus": plus,
        "k_minus": minus,
        "rapidity": rapidity,
        "omega": columns["omega"],
        "ellipticity": -charge * columns["ellipticity"] if columns["ellipticity"].any() else None,
    }


def by_mode(found: Array, shape: tuple[int, ...], rtol: float) -> Estimate:
    """From values and errors by incoming mode and point."""
    both = np.moveaxis(found, 1, -1).reshape(2, *shape, len(MODES))
    return Estimate(Channels(both, ("mode",), ("mode",)), rtol)
