"""The average over a thermal plasma: for each level, an integral over the lepton's rapidity y.

In the plasma's own frame, where E = E₀ cosh y and a level has g_n = 2 spins (the lowest has one),

    ⟨(1 − v cosθ) σ⟩ = (1/ωγZ) Σ_n g_n ∫dy e^{−(E − 1)/kT} (p·k) σ        Z = Σ_n g_n 2E₀ K₁(E₀/kT) e^{1/kT}

Here p·k = Eω − p_z k_z, ω is the photon's energy in the laboratory and γ the plasma's Lorentz factor there.
This is the Maxwell–Jüttner distribution along B. (E − 1)/kT is called the exponent throughout.

`average` takes (p·k) σ as a function, and lays the panels of `_numerics/quadrature.py` towards the two poles
that each line has in y. `kernels/processes/averages/maxwellian.py` boosts the photon to each lepton's frame.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array, table_of
from physics._calls.channels import Channels
from physics._calls.estimate import Estimate
from physics._numerics.batches import ragged_range
from physics._numerics.quadrature import Breakpoints, Integral, finite_intervals, integrate
from physics._processes.averages.compton import log_harmonic_factors, quality_factor, visible_harmonics
from physics._processes.leptons import rest_energy
from physics._processes.photons import check_elliptical, light_cone
from physics.kernels.processes.averages import maxwellian as kernels
from physics.particles import Photon, Thermal

TAIL = 40.0
"""The exponent past which lies under 10⁻¹⁴ of the leptons. A rare reaction may still need those."""
POINTS_AT_ONCE = 2048

_EMPTY = 800.0  # an exponent whose Boltzmann factor has underflowed
_SPARE_E_FOLDS = 3.0  # in the tail that is left out, beyond those of the tolerance
_X_MODE_POWER = 3  # of the Doppler factor, by which a soft X-mode photon's (p·k) σ grows

# The error budget, in shares of the tolerance. The errors are estimates, and seldom all at their limits.
_QUADRATURE_SHARE, _CROSS_SECTION_SHARE, _NEGLIGIBLE_LINE = 0.3, 0.5, 0.1
_ACCEPTED_SHARE = 0.9  # with more, a level is done again with the full tolerance in its tail
_LEVELS_SHARE = 0.25  # of the sum so far, which all later levels share as the floor of their tolerance
_BULK, _LOOSEST_IN_TAIL = 0.02, 0.1  # under this Boltzmann factor the tolerance widens, up to this

_BROAD = 0.3  # of the range of y: a pole that is wider needs no breakpoint
_WING_WIDTHS, _WING_MARGIN = 4, 1.05  # the range of y takes in so much beyond a line in the tail

CrossSection = Callable[[Array, Array, Array, Array | None], tuple[Array, Array]]
"""(p·k) σ and its error by mode, from the photon's smaller and larger k± as a lepton sees it, an rtol, and
`PhotonsInPlasma.ellipticity_at` those leptons."""


def excitation_energy(b: Any, n: Any) -> Any:
    """E₀ − 1, with all its digits in a weak field."""
    return 2 * n * b / (rest_energy(b, n) + 1)


def spin_count(n: Any) -> Any:
    return 2 - (n == 0)


class PhotonsInPlasma(NamedTuple):
    """The points of a call, as flat arrays. k± = ω ± k_z are in the plasma's frame."""

    b: Any
    kT: Array
    k_plus: Array
    k_minus: Array
    rapidity: Array  # of the plasma, in the laboratory
    omega: Array  # in the laboratory
    all_levels: bool  # are filled, and not only the lowest
    ellipticity: Array | None = None  # as an electron would feel it; None if all photons are linear

    def only(self, b: float, rows: Array) -> "PhotonsInPlasma":
        columns = self.kT[rows], self.k_plus[rows], self.k_minus[rows], self.rapidity[rows], self.omega[rows]
        ellipticity = None if self.ellipticity is None else self.ellipticity[rows]
        return PhotonsInPlasma(b, *columns, self.all_levels, ellipticity)

    @property
    def k_perp(self) -> Array:
        return np.sqrt(self.k_plus * self.k_minus)

    def highest_filled(self, exponent: Any) -> Array:
        """The highest level that has leptons within this exponent."""
        return np.floor(exponent * self.kT * (2 + exponent * self.kT) / (2 * self.b)) * self.all_levels

    def highest_reached(self, exponent: Any) -> Array:
        """A level that the photon lifts none of those leptons past."""
        energy, (plus, minus) = 1 + exponent * self.kT, (self.k_plus, self.k_minus)
        momentum = np.sqrt(exponent * self.kT * (energy + 1))
        s_minus_m2 = energy * (plus + minus) + momentum * np.abs(plus - minus) + plus * minus
        return self.highest_filled(exponent) + np.floor(s_minus_m2 / (2 * self.b))

    def rapidity_at(self, n: Any, exponent: Any) -> Array:
        """The |y| at which level n has this exponent."""
        kinetic = np.maximum(exponent * self.kT - excitation_energy(self.b, n), 0)
        return 2 * np.arcsinh(np.sqrt(kinetic / (2 * rest_energy(self.b, n))))

    def harmonic_at(self, n: Any, y: Array) -> Array:
        """(s − E₀²)/2b, which is m on the line to level n + m."""
        twice_omega = self.k_plus * np.exp(-y) + self.k_minus * np.exp(y)
        return (rest_energy(self.b, n) * twice_omega + self.k_perp**2) / (2 * self.b)

    def ellipticity_at(self, rows: Array, y: Array) -> Array | None:
        """For each row's leptons: reversed if they see the photon go down B, so that it can be mirrored."""
        if self.ellipticity is None:
            return None
        with np.errstate(divide="ignore"):
            y_across = 0.5 * np.log(self.k_plus[rows, None] / self.k_minus[rows, None])
        return np.where(y < y_across, self.ellipticity[rows, None], -self.ellipticity[rows, None])

    def norm(self) -> Array:
        """ωγZ. The laboratory sees the leptons denser by γ."""
        from scipy.special import k1e  # slow to import

        _, distinct, which = np.unique(self.kT, return_index=True, return_inverse=True)
        row, n = ragged_range(self.highest_filled(TAIL)[distinct] + 1)
        mass, kT = rest_energy(self.b, n), self.kT[distinct][row]
        states = spin_count(n) * 2 * mass * k1e(mass / kT) * np.exp(-excitation_energy(self.b, n) / kT)
        return self.omega * np.cosh(self.rapidity) * np.bincount(row, states)[which]


def in_plasma_frame(omega: Array, theta: Array, rapidity: Array) -> tuple[Array, Array]:
    """The k± of a photon in the laboratory, for a plasma with this rapidity."""
    plus, minus = light_cone(omega, theta)
    return plus * np.exp(-rapidity), minus * np.exp(rapidity)


def photons_in_plasma(
    b: Any, thermal: Thermal, photon: Photon, **more: Any
) -> tuple[tuple[int, ...], PhotonsInPlasma, Array]:
    """Checks the arguments. Returns their broadcast shape, the points, and `more` as flat arrays."""
    check.instance("thermal", thermal, Thermal)
    check_elliptical(photon)
    shape, columns = check.broadcast(
        b=check.field("b", b),
        kT=thermal.kT,
        drift=thermal.drift,
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        ellipticity=photon.ellipticity,
        **more,
    )
    fields, kT, drift, omega, theta = columns[:5]
    rapidity, all_levels = np.arcsinh(drift), thermal.levels == "thermal"
    ellipticity = -thermal.charge * columns[6] if check.is_nonzero(photon.ellipticity) else None
    points = PhotonsInPlasma(
        fields, kT, *in_plasma_frame(omega, theta, rapidity), rapidity, omega, all_levels, ellipticity
    )
    return shape, points, columns[7:]


def by_mode(found: Array, shape: tuple[int, ...], rtol: float) -> Estimate:
    """From values and errors by incoming mode and point."""
    both = np.moveaxis(found, 1, -1).reshape(2, *shape, len(MODES))
    return Estimate(Channels(both, ("mode",), ("mode",)), rtol)


class Tail(NamedTuple):
    """The exponents up to which leptons count."""

    continuum: Array
    lines: Array  # further out, since a line's peak makes up for few leptons


def tail_of(points: PhotonsInPlasma, rtol: Any, n_final: int | None = None) -> Tail:
    exponent = np.log(1 / rtol) + _SPARE_E_FOLDS
    exponent = exponent + _X_MODE_POWER * points.rapidity_at(0, exponent)
    if points.all_levels:
        # An excited lepton, on its way down, outdoes the lowest level for soft photons by (spacing/ω)³.
        spacing, final = (excitation_energy(points.b, n) for n in (1, n_final or 0))
        soft = 3 * np.log(np.maximum(2 * spacing / (points.k_plus + points.k_minus + 1e-300), 1))
        exponent = exponent + np.minimum(soft, spacing / points.kT)
        exponent = exponent + np.where(final < _EMPTY * points.kT, final / points.kT, 0)
    quality = quality_factor(points.b)
    return Tail(exponent, exponent + np.log(quality * np.minimum(quality, 1 / points.kT)))


class KnownLines(NamedTuple):
    """What the cross section is known to have, for its breakpoints."""

    widths: Callable[[int], Array]  # w on the poles of the levels up to one, by level and spin
    n_final: int | None = None
    has_threshold: bool = True  # below which `n_final` is closed. Otherwise that level has just one line
    has_crossed_poles: bool = True
    has_kinks: bool = False  # at the lines' centres


def average(
    points: PhotonsInPlasma,
    cross_section_of: Callable[[int], CrossSection],
    lines: KnownLines,
    rtol: Any,
    pz_max: Any = np.inf,
) -> Integral:
    """By mode, from each level's cross section. Leptons above `pz_max` in the laboratory are left out."""
    rtol, total = np.broadcast_to(rtol, points.kT.shape), np.zeros((2, len(MODES), points.kT.size))
    highest = points.highest_filled(tail_of(points, rtol, lines.n_final).lines)
    stages, levels = threads.Stages(), int(highest.max()) + 1
    for n in range(levels):
        rows = np.flatnonzero(highest >= n)
        part, mass = points.only(points.b, rows), rest_energy(points.b, n)
        weight = spin_count(n) * np.exp(-excitation_energy(points.b, n) / part.kT)
        y_max = np.arcsinh(np.broadcast_to(pz_max, points.kT.shape)[rows] / mass) - part.rapidity
        floor = _LEVELS_SHARE * total[0][:, rows] / (weight * (1 + highest[rows]))
        with stages.take(1 / (levels - n)):
            found = _over_rapidity(
                part, n, cross_section_of(n), lines, rtol[rows], y_max, floor, _LOOSEST_IN_TAIL
            )
        total[..., rows] += weight * np.array(found)
    return Integral(*(total / points.norm()))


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
    mass, table = (
        math.sqrt(1 + 2 * n * points.b),
        table_of(kernels.Point(points.kT, points.k_plus, points.k_minus)),
    )
    low, high, breakpoints = _range_and_breakpoints(points, n, lines, rtol)

    def integrand(rows: Array, y: Array) -> tuple[Array, Array]:
        kernels.as_leptons_see_it(mass, table, rows, y, seen := np.empty((3, *y.shape)))
        small, large, boltzmann = seen
        # Few leptons are out in the tail, which can do with fewer digits unless a line lies there.
        widening = np.clip(_BULK / boltzmann, 1, np.maximum(loosest / rtol[rows, None], 1))
        tolerance = _CROSS_SECTION_SHARE * rtol[rows, None] * widening
        values, errors = cross_section(small, large, tolerance, points.ellipticity_at(rows, y))
        return values * boltzmann, errors * boltzmann

    ends, diverges = finite_intervals(low, np.minimum(high, y_max), breakpoints[0])
    effort = (1 + points.harmonic_at(n, 0 * low)) ** 3  # open levels, times virtual ones squared
    found = integrate(
        integrand,
        ends,
        breakpoints,
        _QUADRATURE_SHARE * rtol,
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


def _rapidities(points: PhotonsInPlasma, rows: Array, mass: Any, s_minus_m2: Array) -> Breakpoints:
    """The two y at which s − E₀² has a complex value. Past a cut-off they leave the real axis."""
    plus, minus = points.k_plus[rows], points.k_minus[rows]
    omega = (s_minus_m2 - plus * minus) / (2 * mass) + 0j
    large = omega + np.sqrt(omega - np.sqrt(plus * minus)) * np.sqrt(omega + np.sqrt(plus * minus))
    y = np.r_[np.log(large / np.maximum(minus, 1e-200)), -np.log(large / np.maximum(plus, 1e-200))]
    return Breakpoints(np.r_[rows, rows], y.real, np.abs(y.imag))


def _threshold_exponent(points: PhotonsInPlasma, n: int, rise: int) -> Array:
    """Of the slowest lepton that the photon can lift by so many levels; 0 if there is none."""
    mass, every = math.sqrt(1 + 2 * n * points.b), np.arange(points.kT.size)
    both = _rapidities(points, every, mass, np.full(every.size, 2.0 * points.b * rise)).centre
    with np.errstate(over="ignore"):
        exponent = 2 * mass * np.sinh(0.5 * np.abs(both).reshape(2, -1).min(axis=0)) ** 2 / points.kT
    is_closed_at_rest = points.harmonic_at(n, np.zeros(every.size)) < rise
    return np.where(is_closed_at_rest & (exponent < _EMPTY), exponent, 0)


def _harmonics(points: PhotonsInPlasma, n: int, widest: Array, most: Array) -> tuple[Array, Array]:
    """Each point's index once for every line that it meets up to |y| = `widest`; and those harmonics."""
    with np.errstate(divide="ignore", invalid="ignore"):
        y_softest = np.clip(np.nan_to_num(0.5 * np.log(points.k_plus / points.k_minus)), -widest, widest)
    first = np.maximum(np.floor(points.harmonic_at(n, y_softest)), 1)
    last = np.ceil(np.maximum(points.harmonic_at(n, widest), points.harmonic_at(n, -widest)))
    rows, step = ragged_range(np.minimum(last, most) - first + 1)
    return rows, step + first[rows].astype(int)


def _range_and_breakpoints(
    points: PhotonsInPlasma, n: int, lines: KnownLines, rtol: Array
) -> tuple[Array, Array, list[Breakpoints]]:
    """The least and the greatest y that matter, and the features between them, the lines' poles first."""
    b, mass, rise = points.b, math.sqrt(1 + 2 * n * points.b), max((lines.n_final or 0) - n, 0)
    tail = tail_of(points, rtol, lines.n_final)
    if rise and lines.has_threshold:  # the leptons that can reach it may all lie in the tail
        start = _threshold_exponent(points, n, rise)
        tail = Tail(tail.continuum + start, tail.lines + start)
    widest = points.rapidity_at(n, tail.lines)
    if rise and not lines.has_threshold:
        rows, m = np.arange(widest.size), np.full(widest.size, rise)
    else:
        faintest = _NEGLIGIBLE_LINE * rtol / quality_factor(b) ** 2
        rows, m = _harmonics(points, n, widest, visible_harmonics(b, n, points.k_perp, faintest) + rise)
    widths = lines.widths(n + int(m.max(initial=0)))[n + m].min(axis=1)
    poles = _rapidities(points, rows, mass, 2 * b * m + 1j * widths)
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

    is_sharp, is_visible = poles.width < _BROAD * (high - low)[owner], log_strength > -tail.lines[owner]
    breakpoints = [poles.only(is_sharp & is_visible)]
    if lines.has_kinks:
        centres = _rapidities(points, rows, mass, 2.0 * b * m)
        is_real = centres.width < 1e-9
        breakpoints.append(centres._replace(width=np.inf + centres.width).only(counts & is_real))
    if n and lines.has_crossed_poles:
        breakpoints += _crossed_poles(points, n, lines, rows, m)
    return low, high, breakpoints


def _crossed_poles(
    points: PhotonsInPlasma, n: int, lines: KnownLines, rows: Array, m: Array
) -> list[Breakpoints]:
    """An excited lepton can radiate along B and then absorb, from where its recoil takes it onto a line."""
    lower, mass = math.sqrt(1 + 2 * (n - 1) * points.b), math.sqrt(1 + 2 * n * points.b)
    rows, m = np.r_[rows, rows], np.r_[m, m + 1]
    poles = _rapidities(points, rows, lower, 2 * points.b * m + 1j * max(lines.widths(n)[n].min(), 1e-12))
    return [poles._replace(centre=poles.centre + sign * math.log(mass / lower)) for sign in (-1, 1)]


EXAMPLES = {"plasma.*": {"b": 1.5, "thermal": Thermal(0.05, 0.3), "photon": Photon(1.1, 1.0, phi=0.2)}}
