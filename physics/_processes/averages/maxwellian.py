"""The average of (1 − v cosθ) σ over a plasma: for each level, an integral over the lepton's rapidity y.

All is in the plasma's own frame, where f dp_z = e^{−(E − 1)/kT} E dy/Z.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, table_of
from physics._numerics.quadrature import Breakpoints, Integral, finite_intervals, integrate, runs
from physics._processes import leptons
from physics._processes.averages.fitted_compton import live_lines, sharpness
from physics.kernels.processes.averages import maxwellian as kernels
from physics.particles import Photon, Thermal

DEPTH = 40.0
"""(E − 1)/kT past which lies under 10⁻¹⁴ of the leptons. A rare reaction may still need those."""

_LOOSEST = 0.1

Respond = Callable[[Array, Array, Array], tuple[Array, Array]]
"""(p·k) σ and its error by mode, from an rtol and the photon's smaller and larger k± as a lepton sees it."""


class Bath(NamedTuple):
    """Flat arrays. `rapidity` is the plasma's in the laboratory, and `omega` the photon's energy there."""

    b: Any
    kT: Array
    k_plus: Array
    k_minus: Array
    rapidity: Array
    omega: Array
    is_filled: bool

    def only(self, b: float, rows: Array) -> "Bath":
        return Bath(b, *(column[rows] for column in self[1:-1]), self.is_filled)  # type: ignore[index,call-arg,arg-type]

    @property
    def k_perp(self) -> Array:
        return np.sqrt(self.k_plus * self.k_minus)

    def highest_filled(self, depth: Any) -> Array:
        return np.floor(depth * self.kT * (2 + depth * self.kT) / (2 * self.b)) * self.is_filled

    def edge(self, n: Any, depth: Any) -> Array:
        """The rapidity at which level n has (E − 1)/kT = depth."""
        mass = leptons.rest_energy(self.b, n)
        return 2 * np.arcsinh(
            np.sqrt(np.maximum(depth * self.kT - 2 * n * self.b / (mass + 1), 0) / (2 * mass))
        )

    def line_at(self, n: Any, y: Array) -> Array:
        """x = (s − E₀²)/2b, which is m on the line to level n + m."""
        seen = self.k_plus * np.exp(-y) + self.k_minus * np.exp(y)
        return (leptons.rest_energy(self.b, n) * seen + self.k_perp**2) / (2 * self.b)

    def reached(self, depth: Any) -> Array:
        """A level that no lepton within `depth` passes: none has more energy or momentum than these."""
        total, (plus, minus) = 1 + depth * self.kT, (self.k_plus, self.k_minus)
        momentum = np.sqrt(depth * self.kT * (total + 1))
        gain = total * (plus + minus) + momentum * np.abs(plus - minus) + plus * minus
        return self.highest_filled(depth) + np.floor(gain / (2 * self.b))

    def norm(self) -> Array:
        """ω γ Z, by which the integrals are divided: the laboratory sees the leptons denser by γ."""
        from scipy.special import k1e  # slow to import

        _, distinct, which = np.unique(self.kT, return_index=True, return_inverse=True)
        row, n = runs(self.highest_filled(DEPTH)[distinct] + 1)
        mass, kT = leptons.rest_energy(self.b, n), self.kT[distinct][row]
        states = (2 - (n == 0)) * 2 * mass * k1e(mass / kT) * np.exp(-2 * n * self.b / ((mass + 1) * kT))
        return self.omega * np.cosh(self.rapidity) * np.bincount(row, states)[which]


def light_cone(omega: Array, theta: Array, rapidity: Any = 0.0) -> tuple[Array, Array]:
    """ω ± k_z for an observer with this rapidity."""
    forward, backward = np.sin(0.5 * (np.pi - theta)), np.sin(0.5 * theta)
    return 2 * omega * forward**2 * np.exp(-rapidity), 2 * omega * backward**2 * np.exp(rapidity)


def bath_of(b: Any, thermal: Thermal, photon: Photon, **more: Any) -> tuple[tuple[int, ...], Bath, Array]:
    """The broadcast shape, the points, and `more` as flat arrays."""
    check.instance("thermal", thermal, Thermal)
    check.instance("photon", photon, Photon)
    shape, columns = check.broadcast(
        b=check.field("b", b),
        kT=thermal.kT,
        drift=thermal.drift,
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        **more,
    )
    fields, kT, drift, omega, theta = columns[:5]
    rapidity = np.arcsinh(drift)
    bath = Bath(fields, kT, *light_cone(omega, theta, rapidity), rapidity, omega, thermal.levels == "thermal")
    return shape, bath, columns[6:]


def depths(bath: Bath, rtol: Any, n_final: int | None = None) -> tuple[Array, Array]:
    """To which E/kT the continuum is integrated, and within which a line can still count."""
    plain = np.log(1 / rtol) + 3
    plain = plain + 3 * bath.edge(0, plain)  # the X mode grows as the cube of the Doppler factor
    if bath.is_filled:
        # An excited lepton, on its way down, outdoes the lowest level for soft photons by (spacing/ω)³.
        spacing, final = (leptons.rest_energy(bath.b, n) - 1 for n in (1, n_final or 0))
        soft = 3 * np.log(np.maximum(2 * spacing / (bath.k_plus + bath.k_minus + 1e-300), 1))
        plain = (
            plain + np.minimum(soft, spacing / bath.kT) + np.where(final < 800 * bath.kT, final / bath.kT, 0)
        )
    return plain, plain + np.log(sharpness(bath.b) * np.minimum(sharpness(bath.b), 1 / bath.kT))


class Lines(NamedTuple):
    """What the integrand is known to have."""

    widths: Callable[[int], Array]  # w on the poles of the levels up to one, by level and spin
    n_final: int | None = None
    has_threshold: bool = True  # below which `n_final` is closed
    two_steps: bool = True
    has_kinks: bool = False  # at the lines' centres


def average(
    bath: Bath, respond: Callable[[int], Respond], lines: Lines, rtol: Any, upto: Any = np.inf
) -> Integral:
    """By mode. With `upto`, only over the leptons below that p_z in the laboratory."""
    rtol, total = np.broadcast_to(rtol, bath.kT.shape), np.zeros((2, 2, bath.kT.size))
    highest = bath.highest_filled(depths(bath, rtol, lines.n_final)[1])
    stages, levels = threads.Stages(), int(highest.max()) + 1
    for n in range(levels):
        rows, mass = np.flatnonzero(highest >= n), math.sqrt(1 + 2 * n * bath.b)
        part = bath.only(bath.b, rows)
        share = (2 - (n == 0)) * np.exp(-2 * n * bath.b / ((mass + 1) * part.kT))
        last = np.arcsinh(np.broadcast_to(upto, bath.kT.shape)[rows] / mass) - part.rapidity
        floor = total[0][:, rows] / (share * (1 + highest[rows]) * 4)
        with stages.take(1 / (levels - n)):
            found = _one_level(part, n, respond(n), lines, rtol[rows], last, floor, _LOOSEST)
        total[..., rows] += share * np.array(found)
    return Integral(*(total / bath.norm()))


def _one_level(
    bath: Bath, n: int, respond: Respond, lines: Lines, rtol: Array, last: Array, floor: Array, loosest: float
) -> Integral:
    """`loosest` is the tolerance of the cross section far out in the tail."""
    mass, points = math.sqrt(1 + 2 * n * bath.b), table_of(kernels.Point(bath.kT, bath.k_plus, bath.k_minus))
    low, high, breakpoints = _stretch(bath, n, lines, rtol)

    def integrand(rows: Array, y: Array) -> tuple[Array, Array]:
        kernels.as_leptons_see_it(mass, points, rows, y, seen := np.empty((3, *y.shape)))
        # Few leptons are out in the tail, which can do with fewer digits unless a line lies there.
        slack = np.clip(0.02 / seen[2], 1, np.maximum(loosest / rtol[rows, None], 1))
        values, errors = respond(seen[0], seen[1], 0.5 * rtol[rows, None] * slack)
        return values * seen[2], errors * seen[2]

    ends, diverges = finite_intervals(low, np.minimum(high, last), breakpoints[0])
    effort = (1 + bath.line_at(n, 0 * low)) ** 3  # open levels, times virtual ones squared
    found = integrate(integrand, ends, breakpoints, 0.3 * rtol, channels=2, floor=floor, effort=effort)
    again = np.flatnonzero((found.error > 0.9 * rtol * (found.value + floor)).any(axis=0))
    if loosest and again.size:
        found.value[:, again], found.error[:, again] = _one_level(
            bath.only(bath.b, again), n, respond, lines, rtol[again], last[again], floor[:, again], 0
        )
    return found._replace(value=np.where(diverges, np.inf, found.value))


def _roots(bath: Bath, rows: Array, mass: Any, gain: Array) -> Breakpoints:
    """The two rapidities at which s − E₀² has a complex value. Past a cut-off they leave the real axis."""
    plus, minus = bath.k_plus[rows], bath.k_minus[rows]
    omega = (gain - plus * minus) / (2 * mass) + 0j
    large = omega + np.sqrt(omega - np.sqrt(plus * minus)) * np.sqrt(omega + np.sqrt(plus * minus))
    y = np.r_[np.log(large / np.maximum(minus, 1e-200)), -np.log(large / np.maximum(plus, 1e-200))]
    return Breakpoints(np.r_[rows, rows], y.real, np.abs(y.imag))


def _stretch(bath: Bath, n: int, lines: Lines, rtol: Array) -> tuple[Array, Array, list[Breakpoints]]:
    """The rapidities that matter, and the features among them, the poles first."""
    b, mass, every = bath.b, math.sqrt(1 + 2 * n * bath.b), np.arange(bath.kT.size)
    plain, far = depths(bath, rtol, lines.n_final)
    climb = max((lines.n_final or 0) - n, 0)
    if climb and lines.has_threshold:  # the leptons that can reach it may all lie in the tail
        opens = _roots(bath, every, mass, np.full(every.size, 2.0 * b * climb)).centre
        opening = np.abs(opens).reshape(2, -1).min(axis=0)
        hidden = np.minimum(2 * mass * np.sinh(0.5 * np.minimum(opening, 50)) ** 2 / bath.kT, 800)
        hidden = np.where((bath.line_at(n, 0 * hidden) < climb) & (hidden < 800), hidden, 0)
        plain, far = plain + hidden, far + hidden
    widest = bath.edge(n, far)
    with np.errstate(divide="ignore", invalid="ignore"):
        nearest = np.clip(np.nan_to_num(0.5 * np.log(bath.k_plus / bath.k_minus)), -widest, widest)
    first = np.maximum(np.floor(bath.line_at(n, nearest)), 1)
    last = np.ceil(np.maximum(bath.line_at(n, widest), bath.line_at(n, -widest)))
    last = np.minimum(last, live_lines(b, n, bath.k_perp, 0.1 * rtol / sharpness(b) ** 2) + climb)
    if not lines.has_threshold and climb:
        first = last = np.full(every.size, climb)
    rows, m = runs(last - first + 1)
    m = m + first[rows].astype(int)
    widths = lines.widths(n + int(m.max(initial=0)))[n + m].min(axis=1)
    poles = _roots(bath, rows, mass, 2 * b * m + 1j * widths)
    # A line out in the tail counts if its peak makes up for the few leptons there, and for its few quanta.
    quanta = np.tile(np.maximum(m - 1 - climb, 0), 2)
    coupling = np.log(np.maximum(bath.k_perp**2 / (2 * b), 1e-300))[poles.interval]
    ladder = np.r_[0, np.cumsum(np.log((n + (each := np.arange(1, quanta.max(initial=0) + 1))) / each**2))]
    strength = np.minimum(quanta * coupling + ladder[quanta], 0)
    counts = np.abs(poles.centre) < bath.only(b, poles.interval).edge(n, far[poles.interval] + strength)
    past = (np.abs(poles.centre) + 4 * np.minimum(poles.width, 0.1 * widest[poles.interval])) * 1.05
    reach = np.copysign(np.minimum(past, widest[poles.interval]), poles.centre)[counts]
    low, high = -bath.edge(n, plain), bath.edge(n, plain)
    np.maximum.at(high, poles.interval[counts], reach)
    np.minimum.at(low, poles.interval[counts], reach)
    is_sharp = poles.width < 0.3 * (high - low)[poles.interval]
    keep = is_sharp & (strength > -far[poles.interval])
    breakpoints = [poles.only(keep)]
    if lines.has_kinks:
        centres = _roots(bath, rows, mass, 2.0 * b * m)
        breakpoints.append(
            centres._replace(width=np.inf + centres.width).only(counts & (centres.width < 1e-9))
        )
    return low, high, breakpoints + (_second_steps(bath, n, lines, rows, m) if n and lines.two_steps else [])


def _second_steps(bath: Bath, n: int, lines: Lines, rows: Array, m: Array) -> list[Breakpoints]:
    """An excited lepton can radiate along B and then absorb, from where its recoil takes it onto a line."""
    lower, mass = math.sqrt(1 + 2 * (n - 1) * bath.b), math.sqrt(1 + 2 * n * bath.b)
    rows, m = np.r_[rows, rows], np.r_[m, m + 1]
    poles = _roots(bath, rows, lower, 2 * bath.b * m + 1j * max(lines.widths(n)[n].min(), 1e-12))
    return [poles._replace(centre=poles.centre + sign * math.log(mass / lower)) for sign in (-1, 1)]
