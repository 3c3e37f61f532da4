"""The average over leptons on the lowest level with any distribution f = dN/dp_z: a power law, or a table.

    ⟨(1 − v cosθ) σ⟩ = (1/ω) ∫dy f (p·k) σ        ∫dp_z f = 1

The panels are graded towards the lines as `rapidity.py` says, and end at the knots of a short table. A long
one has `_numerics/product_rule.py`, so that σ is computed no more often for more knots. Rapidities count from
that of one of the leptons, so that a narrow beam keeps its digits at any speed.
"""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import MODES, Array
from physics._numerics.product_rule import product_sums
from physics._numerics.quadrature import Breakpoints, Integral, Rule, finite_intervals, integrate
from physics._processes.averages.compton import quality_factor
from physics._processes.averages.maxwellian import photons_in_plasma
from physics._processes.averages.rapidity import (
    BROAD,
    CROSS_SECTION_SHARE,
    POINTS_AT_ONCE,
    QUADRATURE_SHARE,
    SPARE_E_FOLDS,
    CrossSection,
    KnownLines,
    Nodes,
    Photons,
    Tail,
    flat_arguments,
    photon_fields,
)
from physics.particles import NonThermal, Photon, Population, Tabulated, Thermal

_KNOTS_AT_ONCE = 200_000  # of all points together
_FEW_KNOTS = 24


def photons_among(
    b: Any, leptons: Population, photon: Photon, **more: Any
) -> tuple[tuple[int, ...], Photons, list[Array]]:
    """Checks the arguments. Returns their broadcast shape, the points, and `more` as flat arrays."""
    check.instance("thermal", leptons, Thermal, NonThermal, Tabulated)
    if isinstance(leptons, Thermal):
        return photons_in_plasma(b, leptons, photon, **more)
    points: Photons
    if isinstance(leptons, Tabulated):
        shape, columns = flat_arguments(b, photon, **more)
        table = _Table(leptons)
        origin = np.full(columns["b"].size, table.origin)
        fields = photon_fields(columns, leptons.charge, np.arcsinh(origin))
        points = _InTable(origin=origin, table=table, **fields)
    else:
        ends = {"pz_min": leptons.pz_min, "pz_max": leptons.pz_max}
        shape, columns = flat_arguments(b, photon, index=leptons.index, **ends, **more)
        low, high = columns["pz_min"], columns["pz_max"]
        slowest, fastest = np.where(low > 0, [low, high], [high, low])
        fields = photon_fields(columns, leptons.charge, np.arcsinh(slowest))
        points = _InPowerLaw(origin=slowest, fastest=fastest, index=columns["index"], **fields)
    return shape, points, [columns[name] for name in more]


def _rapidity_from(origin: Any, pz: Any) -> Array:
    """asinh(pz) − asinh(origin), with all its digits where the two are close."""
    with np.errstate(all="ignore"):
        sinh = (pz - origin) * (pz + origin) / (pz * np.hypot(1, origin) + origin * np.hypot(1, pz))
        is_close = np.isfinite(pz) & (pz * origin > 0)
        return np.where(is_close, np.arcsinh(sinh), np.arcsinh(pz) - np.arcsinh(origin))


def _momentum_gained(start: Array, rise: Array) -> Array:
    """sinh(start + rise) − sinh(start)."""
    return 2 * np.cosh(start + 0.5 * rise) * np.sinh(0.5 * rise)


@dataclass(frozen=True, eq=False, kw_only=True)
class PhotonsInPopulation(Photons):
    """A lepton's exponent is ln(f_max/f), and infinite where there is none."""

    origin: Array  # the p_z at y = 0

    LAST_EXPONENT = np.inf

    @abstractmethod
    def density(self, rows: Array, y: Array) -> Array:
        """f/f_max, at `y` of these points. The two broadcast."""

    @abstractmethod
    def ends(self, exponent: Any) -> tuple[Array, Array]:
        """The y between which all leptons within this exponent lie."""

    @property
    @abstractmethod
    def _breadth(self) -> Any:
        """1/f_max, in mc."""

    @abstractmethod
    def _features(self, low: Array, high: Array) -> Breakpoints:
        """Those of f between these y."""

    @property
    def _rule(self) -> Rule | None:
        """One that has f and its features in it, if there is one."""
        return None

    def norm(self) -> Array:
        return self.omega * self._breadth

    def exponent_at(self, n: int, doppler: Array) -> Array:
        with np.errstate(all="ignore"):
            return -np.log(self.density(np.arange(self.size), np.log(doppler))) + (np.inf if n else 0)

    def tail(self, rtol: Any, n_final: int | None = None) -> Tail:
        """A final level may be open to the rarest leptons alone, so then all of them count."""
        low, high = self.ends(np.inf)
        spread = np.log(_momentum_gained(self.rapidity + low, high - low) / self._breadth)
        exponent = np.log(1 / rtol) + SPARE_E_FOLDS + spread + self.doppler_power * (high - low)
        return Tail(exponent, exponent + (np.inf if n_final else 2 * np.log(quality_factor(self.b))))

    def highest_filled(self, exponent: Any) -> Array:
        return np.zeros(self.size)

    def highest_reached(self, exponent: Any) -> Array:
        return np.floor(np.maximum(*(self.harmonic_at(0, y) for y in self.ends(exponent))))

    def highest_energy(self, exponent: Any) -> Array:
        return np.cosh(self.ends(exponent)).max(axis=0)

    def products(self, q: Array, exponent: Any) -> tuple[Array, Array]:
        (plus, minus), (low, high) = q, self.ends(exponent)
        with np.errstate(all="ignore"):
            turning = np.clip(np.nan_to_num(0.5 * np.log(plus / minus)), low, high)
        y = np.array([low, turning, high])
        p_dot_q = 0.5 * (plus * np.exp(-y) + minus * np.exp(y))
        return p_dot_q.min(axis=0), p_dot_q.max(axis=0)

    def exponent_to_give(self, energy: Array) -> Array:
        return np.zeros(self.size)

    def average(
        self,
        cross_section_of: Callable[[int], CrossSection],
        lines: KnownLines,
        rtol: Any,
        pz_max: Any = np.inf,
    ) -> Integral:
        rtol, cross_section, rule = np.broadcast_to(rtol, self.size), cross_section_of(0), self._rule

        def integrand(rows: Array, y: Array) -> tuple[Array, Array]:
            density = np.ones(y.shape) if rule else self.density(rows[:, None], y)
            found = np.zeros((2, len(MODES), *y.shape))
            if (is_filled := density.any(axis=1)).any():  # a table may have gaps
                rows, y = rows[is_filled], y[is_filled]
                plus, minus = self.k_plus[rows, None] * np.exp(-y), self.k_minus[rows, None] * np.exp(y)
                tolerance = CROSS_SECTION_SHARE * rtol[rows, None]
                nodes = Nodes(self, rows, y, np.minimum(plus, minus), np.maximum(plus, minus), tolerance)
                found[:, :, is_filled] = np.array(cross_section(nodes)) * density[is_filled]
            return found[0], found[1]

        low, high = self.ends(self.tail(rtol, lines.n_final).lines)
        rows, m, poles = self.lines_met(0, (low, high), lines, rtol)
        poles = poles.only(poles.width < BROAD * (high - low)[poles.interval])
        breakpoints = [poles] if rule else [poles, self._features(low, high)]
        if lines.has_kinks or lines.n_final or rule:
            centres, is_real = self.line_centres(0, rows, m)
            breakpoints.append(centres.only(is_real))
        high = np.minimum(high, _rapidity_from(self.origin, pz_max))
        has_leptons: Array = self.density(poles.interval, poles.centre) > 0
        ends, diverges = finite_intervals(low, high, poles.only(has_leptons))
        effort = (1 + self.highest_reached(np.inf)) ** 3
        found = integrate(
            integrand,
            ends,
            breakpoints,
            QUADRATURE_SHARE * rtol,
            channels=len(MODES),
            effort=effort,
            rule=rule,
        )
        return Integral(np.where(diverges, np.inf, found.value) / self.norm(), found.error / self.norm())


@dataclass(frozen=True, eq=False, kw_only=True)
class _InPowerLaw(PhotonsInPopulation):
    """Its origin is the slowest lepton."""

    index: Array
    fastest: Array

    @cached_property
    def _e_folds(self) -> Array:
        """Of |p_z|, from end to end."""
        return np.log1p((self.fastest - self.origin) / self.origin)

    @cached_property
    def _commonest(self) -> Array:
        return np.where(self.index > 0, self.origin, self.fastest)

    @cached_property
    def _support(self) -> tuple[Array, Array]:
        return self.ends(np.inf)

    @property
    def _breadth(self) -> Array:
        from scipy.special import exprel  # slow to import

        # In logarithms, and from the end that has more leptons in an e-fold, so that nothing overflows.
        slope, heaviest = 1 - self.index, np.where(self.index > 1, self.origin, self.fastest)
        rarity = self.index * np.log(heaviest / self._commonest)
        return np.abs(heaviest) * np.exp(-rarity) * self._e_folds * exprel(-np.abs(slope) * self._e_folds)

    def density(self, rows: Array, y: Array) -> Array:
        low, high = (end[rows] for end in self._support)
        with np.errstate(all="ignore"):
            f = (np.sinh(self.rapidity[rows] + y) / self._commonest[rows]) ** -self.index[rows]
        return np.where((low <= y) & (y <= high), f, 0)

    def ends(self, exponent: Any) -> tuple[Array, Array]:
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            rarest = self._commonest * np.exp(exponent / self.index)
        other = np.where(self.index > 0, self.fastest, self.origin)
        rarest = np.where(exponent < np.abs(self.index) * self._e_folds, rarest, other)
        y = _rapidity_from(self.origin, np.array([self._commonest, rarest]))
        return y.min(axis=0), y.max(axis=0)

    def _features(self, low: Array, high: Array) -> Breakpoints:
        """At either end, f changes by an e-fold within |v|/index."""
        rows, y = np.tile(np.arange(self.size), 2), np.r_[low, high]
        speed = np.abs(np.tanh(self.rapidity[rows] + y))
        return Breakpoints(rows, y, speed / np.maximum(np.abs(self.index[rows]), 1))


class _Table:
    """The knots in y, and f/f_max on them. Its origin is a knot of the step that has the most leptons."""

    def __init__(self, leptons: Tabulated) -> None:
        self.f, self._steps = leptons.density / leptons.density.max(), np.diff(leptons.pz)
        counts = 0.5 * (self.f[1:] + self.f[:-1]) * self._steps
        self.origin, self.breadth = leptons.pz[counts.argmax()], counts.sum()
        self.y = np.maximum.accumulate(_rapidity_from(self.origin, leptons.pz))
        self._starts = np.arcsinh(leptons.pz)

    def density(self, y: Array) -> Array:
        step = np.clip(np.searchsorted(self.y, y, "right") - 1, 0, self._steps.size - 1)
        with np.errstate(all="ignore"):
            share = np.minimum(_momentum_gained(self._starts[step], y - self.y[step]) / self._steps[step], 1)
            f = self.f[step] * (1 - share) + self.f[step + 1] * share
        return np.where((self.y[0] <= y) & (y <= self.y[-1]), f, 0)

    def ends(self, exponent: Array) -> tuple[Array, Array]:
        """The last knots on either side that are too rare, or else the table's own ends."""
        least = np.minimum(np.exp(-exponent), 0.5)
        left, right = (
            np.searchsorted(np.maximum.accumulate(f), least, "right") for f in (self.f, self.f[::-1])
        )
        return self.y[np.maximum(left - 1, 0)], self.y[-np.maximum(right, 1)]


@dataclass(frozen=True, eq=False, kw_only=True)
class _InTable(PhotonsInPopulation):
    table: _Table

    @property
    def at_once(self) -> int:
        return min(max(_KNOTS_AT_ONCE // self.table.y.size, 1), POINTS_AT_ONCE)

    @property
    def _breadth(self) -> float:
        return self.table.breadth

    @property
    def _rule(self) -> Rule | None:
        table = self.table
        return partial(product_sums, table.density, table.y) if table.y.size > _FEW_KNOTS else None

    def density(self, rows: Array, y: Array) -> Array:
        return self.table.density(y)

    def ends(self, exponent: Any) -> tuple[Array, Array]:
        return self.table.ends(np.broadcast_to(exponent, self.size))

    def _features(self, low: Array, high: Array) -> Breakpoints:
        rows = np.repeat(np.arange(self.size), self.table.y.size)
        return Breakpoints(rows, np.tile(self.table.y, self.size), np.full(rows.size, np.inf))
