"""The average over a thermal plasma: for each level, an integral over the lepton's rapidity y.

In the plasma's own frame, where E = E₀ cosh y and a level has g_n = 2 spins (the lowest has one),

    ⟨(1 − v cosθ) σ⟩ = (1/ωγZ) Σ_n g_n ∫dy e^{−(E − 1)/kT} (p·k) σ        Z = Σ_n g_n 2E₀ K₁(E₀/kT) e^{1/kT}

Here p·k = Eω − p_z k_z, ω is the photon's energy in the laboratory and γ the plasma's Lorentz factor there.
This is the Maxwell–Jüttner distribution along B. (E − 1)/kT is called the exponent throughout.

`rapidity.py` finds the lines. `kernels/processes/averages/maxwellian.py` boosts the photon to each lepton's
frame.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array, table_of
from physics._calls.estimate import UNDERFLOW
from physics._numerics.batches import ragged_range
from physics._numerics.quadrature import Breakpoints, Integral, finite_intervals, integrate
from physics._processes.averages.compton import e_folds_past_threshold, log_harmonic_factors, quality_factor
from physics._processes.averages.rapidity import (
    BROAD,
    CROSS_SECTION_SHARE,
    QUADRATURE_SHARE,
    SPARE_E_FOLDS,
    CrossSection,
    KnownLines,
    Nodes,
    Photons,
    Tail,
    flat_arguments,
    in_plasma_frame,
    photon_fields,
)
from physics._processes.leptons import excitation_energy, rest_energy
from physics.kernels.processes.averages import maxwellian as kernels
from physics.particles import Photon, Thermal

TAIL = 40.0
"""The exponent past which lies under 10⁻¹⁴ of the leptons. A rare reaction may still need those."""

_EMPTY = 800.0  # an exponent whose Boltzmann factor has underflowed

# In shares of the tolerance.
_ACCEPTED_SHARE = 0.9  # with more, a level is done again with the full tolerance in its tail
_LEVELS_SHARE = 0.25  # of the sum so far, which all later levels share as the floor of their tolerance

_LOOSEST_IN_TAIL = 0.1  # up to which the tolerance widens where leptons are few

_WING_WIDTHS, _WING_MARGIN = 4, 1.05  # the range of y takes in so much beyond a line in the tail


def spin_count(n: Any) -> Any:
    return 2 - (n == 0)


@dataclass(frozen=True, eq=False)
class _Plasma:
    b: Any
    kT: Array


@dataclass(frozen=True, eq=False)
class PhotonsInPlasma(Photons, _Plasma):
    """In the plasma's own frame."""

    LAST_EXPONENT = TAIL

    def highest_filled(self, exponent: Any) -> Array:
        return np.floor(exponent * self.kT * (2 + exponent * self.kT) / (2 * self.b)) * self.all_levels

    def highest_reached(self, exponent: Any) -> Array:
        energy, (plus, minus) = self.highest_energy(exponent), (self.k_plus, self.k_minus)
        momentum = np.sqrt(exponent * self.kT * (energy + 1))
        s_minus_m2 = energy * (plus + minus) + momentum * np.abs(plus - minus) + plus * minus
        return self.highest_filled(exponent) + np.floor(s_minus_m2 / (2 * self.b))

    def rapidity_at(self, n: Any, exponent: Any) -> Array:
        """The |y| at which level n has this exponent."""
        kinetic = np.maximum(exponent * self.kT - excitation_energy(self.b, n), 0)
        return 2 * np.arcsinh(np.sqrt(kinetic / (2 * rest_energy(self.b, n))))

    def highest_energy(self, exponent: Any) -> Array:
        return 1 + exponent * self.kT

    def products(self, q: Array, exponent: Any) -> tuple[Array, Array]:
        energy, q0, qz = self.highest_energy(exponent), 0.5 * (q[0] + q[1]), 0.5 * np.abs(q[0] - q[1])
        along = np.sqrt(energy * energy - 1) * qz
        return np.minimum(energy * q0, q0) - along, energy * q0 + along

    def exponent_at(self, n: int, doppler: Array) -> Array:
        kinetic = 0.5 * rest_energy(self.b, n) * (doppler - 1) ** 2 / doppler
        return (excitation_energy(self.b, n) + kinetic) / self.kT

    def exponent_to_give(self, energy: Array) -> Array:
        return np.maximum(energy / self.kT, 0)

    def norm(self) -> Array:
        """ωγZ. The laboratory sees the leptons denser by γ."""
        from scipy.special import k1e  # slow to import

        _, distinct, which = np.unique(self.kT, return_index=True, return_inverse=True)
        row, n = ragged_range(self.highest_filled(TAIL)[distinct] + 1)
        mass, kT = rest_energy(self.b, n), self.kT[distinct][row]
        states = spin_count(n) * 2 * mass * k1e(mass / kT) * np.exp(-excitation_energy(self.b, n) / kT)
        return self.omega * np.cosh(self.rapidity) * np.bincount(row, states)[which]

    def tail(self, rtol: Any, n_final: int | None = None) -> Tail:
        return tail_of(self, rtol, n_final)

    def average(
        self,
        cross_section_of: Callable[[int], CrossSection],
        lines: KnownLines,
        rtol: Any,
        pz_max: Any = np.inf,
    ) -> Integral:
        rtol, total = np.broadcast_to(rtol, self.size), np.zeros((2, len(MODES), self.size))
        highest = self.highest_filled(self.tail(rtol, lines.n_final).lines)
        stages, levels = threads.Stages(), int(highest.max()) + 1
        for n in range(levels):
            rows = np.flatnonzero(highest >= n)
            part, mass = self.only(self.b, rows), rest_energy(self.b, n)
            weight = spin_count(n) * np.exp(-excitation_energy(self.b, n) / part.kT)
            y_max = np.arcsinh(np.broadcast_to(pz_max, self.size)[rows] / mass) - part.rapidity
            floor = _LEVELS_SHARE * total[0][:, rows] / np.maximum(weight * (1 + highest[rows]), UNDERFLOW)
            with stages.take(1 / (levels - n)):
                found = _over_rapidity(
                    part, n, cross_section_of(n), lines, rtol[rows], y_max, floor, _LOOSEST_IN_TAIL
                )
            total[..., rows] += weight * np.array(found)
        return Integral(*(total / self.norm()))


def tail_of(points: PhotonsInPlasma, rtol: Any, n_final: int | None = None) -> Tail:
    exponent = np.log(1 / rtol) + SPARE_E_FOLDS
    exponent = exponent + points.doppler_power * points.rapidity_at(0, exponent)
    if points.all_levels:
        # An excited lepton, on its way down, outdoes the lowest level for soft photons by (spacing/ω)³.
        spacing, final = (excitation_energy(points.b, n) for n in (1, n_final or 0))
        soft = 3 * np.log(np.maximum(2 * spacing / (points.k_plus + points.k_minus + 1e-300), 1))
        exponent = exponent + np.minimum(soft, spacing / points.kT)
        exponent = exponent + np.where(final < _EMPTY * points.kT, final / points.kT, 0)
    quality = quality_factor(points.b)
    return Tail(exponent, exponent + np.log(quality * np.minimum(quality, 1 / points.kT)))


def photons_in_plasma(
    b: Any, thermal: Thermal, photon: Photon, **more: Any
) -> tuple[tuple[int, ...], PhotonsInPlasma, list[Array]]:
    """Checks the arguments. Returns their broadcast shape, the points, and `more` as flat arrays."""
    check.instance("thermal", thermal, Thermal)
    shape, columns = flat_arguments(b, photon, kT=thermal.kT, drift=thermal.drift, **more)
    fields = photon_fields(columns, thermal.charge, np.arcsinh(columns["drift"]))
    points = PhotonsInPlasma(kT=columns["kT"], all_levels=thermal.levels == "thermal", **fields)
    return shape, points, [columns[name] for name in more]


def _over_rapidity(
    points: PhotonsInPlasma,
    n: int,
    cross_section: CrossSection,
    lines: KnownLines,
    rtol: Array,
    y_max: Array,
    floor: Array,
    loosest: float,
) -> Integral:
    """∫dy e^{−(E − E₀)/kT} (p·k) σ on level n. `loosest` is the tolerance of σ far out in the tail."""
    mass = math.sqrt(1 + 2 * n * points.b)
    tolerances = CROSS_SECTION_SHARE * rtol, CROSS_SECTION_SHARE * loosest
    table = table_of(kernels.Point(points.kT, points.k_plus, points.k_minus, *tolerances), points.kT.shape)
    low, high, breakpoints = _range_and_breakpoints(points, n, lines, rtol)

    def integrand(rows: Array, y: Array) -> tuple[Array, Array]:
        kernels.as_leptons_see_it(mass, table, rows, y, seen := np.empty((4, *y.shape)))
        small, large, boltzmann, tolerance = seen
        values, errors = cross_section(Nodes(points, rows, y, small, large, tolerance))
        values *= boltzmann
        errors *= boltzmann
        return values, errors

    ends, diverges = finite_intervals(low, np.minimum(high, y_max), breakpoints[0])
    effort = (1 + points.harmonic_at(n, 0 * low)) ** 3  # open levels, times virtual ones squared
    found = integrate(
        integrand,
        ends,
        breakpoints,
        QUADRATURE_SHARE * rtol,
        channels=len(MODES),
        floor=floor,
        effort=effort,
    )
    again = np.flatnonzero((found.error > _ACCEPTED_SHARE * rtol * (found.value + floor)).any(axis=0))
    if loosest and again.size:
        found.value[:, again], found.error[:, again] = _over_rapidity(
            points.only(points.b, again),
            n,
            cross_section,
            lines,
            rtol[again],
            y_max[again],
            floor[:, again],
            0,
        )
    return found._replace(value=np.where(diverges, np.inf, found.value))


def _threshold_exponent(points: PhotonsInPlasma, n: int, rise: int) -> Array:
    """Of the slowest lepton that the photon can lift by so many levels; 0 if there is none."""
    mass, every = math.sqrt(1 + 2 * n * points.b), np.arange(points.kT.size)
    both = points.rapidities(every, mass, np.full(every.size, 2.0 * points.b * rise)).centre
    with np.errstate(over="ignore"):
        exponent = 2 * mass * np.sinh(0.5 * np.abs(both).reshape(2, -1).min(axis=0)) ** 2 / points.kT
    is_closed_at_rest = points.harmonic_at(n, np.zeros(every.size)) < rise
    return np.where(is_closed_at_rest & (exponent < _EMPTY), exponent, 0)


def _range_and_breakpoints(
    points: PhotonsInPlasma, n: int, lines: KnownLines, rtol: Array
) -> tuple[Array, Array, list[Breakpoints]]:
    """The least and the greatest y that matter, and the features between them, the lines' poles first."""
    b, rise = points.b, max((lines.n_final or 0) - n, 0)
    tail = points.tail(rtol, lines.n_final)
    if rise and lines.has_threshold:  # the leptons that can reach it may all lie in the tail
        start = _threshold_exponent(points, n, rise) + e_folds_past_threshold(rise, rtol)
        tail = Tail(tail.continuum + start, tail.lines + start)
    widest = points.rapidity_at(n, tail.lines)
    rows, m, poles = points.lines_met(n, (-widest, widest), lines, rtol)
    owner = poles.interval

    # A line out in the tail counts if its peak makes up for the few leptons there, and for its weakness.
    order = np.tile(np.maximum(m - 1 - rise, 0), 2)
    log_coupling = np.log(np.maximum(points.k_perp**2 / (2 * b), 1e-300))[owner]
    log_strength = np.minimum(order * log_coupling + log_harmonic_factors(n, order.max(initial=0))[order], 0)
    counts = np.abs(poles.centre) < points.only(b, owner).rapidity_at(n, tail.lines[owner] + log_strength)
    wing = (np.abs(poles.centre) + _WING_WIDTHS * np.minimum(poles.width, 0.1 * widest[owner])) * _WING_MARGIN
    past_line = np.copysign(np.minimum(wing, widest[owner]), poles.centre)[counts]
    low, high = -points.rapidity_at(n, tail.continuum), points.rapidity_at(n, tail.continuum)
    np.maximum.at(high, owner[counts], past_line)
    np.minimum.at(low, owner[counts], past_line)

    breakpoints = [poles.only(counts & (poles.width < BROAD * (high - low)[owner]))]
    if lines.has_kinks or (rise and lines.has_threshold):
        centres, is_real = points.line_centres(n, rows, m)
        breakpoints.append(centres.only(counts & is_real))
    if n and lines.has_crossed_poles:
        crossed = _crossed_poles if points.theta_final is None else _crossed_poles_towards
        breakpoints += crossed(points, n, lines, rows, m)
    return low, high, breakpoints


def _crossed_poles(
    points: PhotonsInPlasma, n: int, lines: KnownLines, rows: Array, m: Array
) -> list[Breakpoints]:
    """An excited lepton can radiate along B and then absorb, from where its recoil takes it onto a line."""
    lower, mass = math.sqrt(1 + 2 * (n - 1) * points.b), math.sqrt(1 + 2 * n * points.b)
    rows, m = np.r_[rows, rows], np.r_[m, m + 1]
    poles = points.rapidities(rows, lower, 2 * points.b * m + 1j * max(lines.widths(n)[n].min(), 1e-12))
    return [poles._replace(centre=poles.centre + sign * math.log(mass / lower)) for sign in (-1, 1)]


def _crossed_poles_towards(
    points: PhotonsInPlasma, n: int, lines: KnownLines, rows: Array, m: Array
) -> list[Breakpoints]:
    """The same at `theta_final`, by way of any lower level: each lepton on a line, before it emitted."""
    assert points.theta_final is not None
    rows, final = np.tile(rows, 2), n + np.r_[m - 1, m]
    rows, final = np.unique(np.array([rows, final]), axis=1)
    width = max(lines.widths(n)[n].min(), 1e-12)
    found = []
    for lower in range(n):
        mass, gap = math.sqrt(1 + 2 * lower * points.b), 2 * points.b * (n - lower)
        poles = points.rapidities(rows, mass, 2 * points.b * (final - lower) + 1j * width)
        owner = poles.interval
        plus, minus = in_plasma_frame(1.0, points.theta_final[owner], points.rapidity[owner] + poles.centre)
        p_dot_k = 0.5 * mass * (plus + minus)
        omega = gap / (p_dot_k + np.hypot(p_dot_k, np.sqrt(gap * plus * minus)))
        recoil = 0.5 * np.log((mass + omega * plus) / (mass + omega * minus))
        found.append(poles._replace(centre=poles.centre + recoil))
    return found


EXAMPLES = {"plasma.*": {"b": 1.5, "thermal": Thermal(0.05, 0.3), "photon": Photon(1.1, 1.0, phi=0.2)}}
