"""The average over Planck light that travels between two angles from B, for one lepton.

    rate = (σ_T/2π²) ∫dcosθ (1 − v cosθ) ∫dω ω² n_B(ω) σ = (σ_T/2π²E) ∫ ½ dk₊ dk₋ n_B(ω) (p·k) σ

with σ in σ_T and k± = ω ± k_z. The outer variable is s − E₀², in which the lines lie at 2b, 4b, …; the inner
is k₊, in which all is smooth, and for a fast lepton often so flat that three photons do. An s that adds
little gets fewer digits. B is turned so that the lepton moves up it, and its momentum is kept as
p± = E ± p_z: at p_z = 10⁵, 1 − v cosθ has no digits left.

`inverse_compton.py` and `inverse_compton_spectrum.py` supply (p·k) σ, or what stands in its place.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array
from physics._numerics.batches import ragged_range
from physics._numerics.quadrature import Breakpoints, Integral, finite_intervals, integrate
from physics._processes import leptons
from physics._processes.averages.compton import (
    ComptonAtRest,
    e_folds_past_threshold,
    quality_factor,
    visible_harmonics,
)
from physics._processes.leptons import rest_energy
from physics._processes.two_vertex.compton import check_work
from physics._processes.two_vertex.virtual_lepton import Options, pole_widths
from physics.particles import Blackbody, Lepton
from physics.units import THOMSON

WIEN_LIMIT = 60.0
"""ω/kT up to which the first line can outshine the continuum."""

_SPARE_E_FOLDS = 12.0  # in Wien's tail beyond those of the tolerance, for the powers of ω before it
_SPARE_PAST_LINE = 5.0  # the same past the first line, where σ no longer grows
_RISING_TAIL = 1.4  # times longer below that line, where σ grows with ω
_UNDERFLOW = 700.0  # ω/kT
_PEAK = 4.0  # k₊/kT within which the light lies
_STRETCH, _STRETCHES = 3.0, 5  # in kT, and how many of them lie below the highest ω
_STEEPEST_POWER = 5  # of ω before Wien's exponential, past the first lines

_FLANK = 12.0  # in widths of the first line

_FAST = 20.0  # in p₊
_LAGUERRE_NODES, _LAGUERRE_WEIGHTS = np.polynomial.laguerre.laggauss(3)
_SHARES_BELOW = -np.expm1(-_LAGUERRE_NODES)  # so that in Wien's tail the rule is Laguerre's
_ERROR_OF_SPREAD = 0.2  # that rule's error, over the mean deviation among its three values

# The error budget, in shares of the tolerance. The rest is the cross section's.
_OUTER_SHARE, _INNER_SHARE, _NEGLIGIBLE = 0.2, 0.2, 0.1
_SPENT_AT_MOST = 0.5  # the tail that is left out may take what the others have not used of this


class Edge(NamedTuple):
    """Of the light: sin²(θ/2) and cos²(θ/2), each with its own digits."""

    sin2: Array
    cos2: Array


class LeptonsInLight(NamedTuple):
    """The points of a call, as flat arrays."""

    b: Any
    p_plus: Array
    p_minus: Array
    pz: Array
    p_perp_squared: Array  # E₀² − 1
    kT: Array
    near: Edge  # to the lepton's direction
    far: Edge

    def only(self, b: float, rows: Array) -> "LeptonsInLight":
        columns = (
            self.p_plus[rows],
            self.p_minus[rows],
            self.pz[rows],
            self.p_perp_squared[rows],
            self.kT[rows],
        )
        near, far = (Edge(edge.sin2[rows], edge.cos2[rows]) for edge in self.edges)
        return LeptonsInLight(b, *columns, near, far)

    @property
    def edges(self) -> tuple[Edge, Edge]:
        return self.near, self.far

    def doppler(self, edge: Edge) -> Array:
        """p·k/ω."""
        return self.p_plus * edge.sin2 + self.p_minus * edge.cos2

    def largest_k_perp(self, omega: Array) -> Array:
        at_edges = np.maximum(*(4 * edge.sin2 * edge.cos2 for edge in self.edges))
        holds_90_degrees = (self.near.sin2 < 0.5) & (self.far.sin2 > 0.5)
        return omega * np.sqrt(np.where(holds_90_degrees, 1, at_edges))

    def largest_s_minus_m2(self, omega: Array) -> Array:
        """That a photon of the light with at most this energy gives."""
        return 2 * omega * np.maximum(*map(self.doppler, self.edges)) + self.largest_k_perp(omega) ** 2

    def k_plus(self, s_minus_m2: Array, edge: Edge) -> Array:
        """Of the photon on this edge that gives this s − E₀²."""
        doppler = self.doppler(edge)
        return (
            2
            * edge.cos2
            * s_minus_m2
            / (doppler + np.sqrt(doppler**2 + 4 * edge.sin2 * edge.cos2 * s_minus_m2))
        )

    def least_s_minus_m2(self, omega_final: Array, k_plus: Any, n_final: Any) -> Array:
        """With less, a photon with at most this k₊ cannot get the final energy. The best way out for it is
        along B, or else that which leaves the lepton at rest."""
        plus, final = self.p_plus + k_plus, 2 * n_final * self.b
        left, mass = plus - 2 * omega_final, np.sqrt(1 + final)
        along_b = 2 * omega_final * (1 + final) / np.maximum(left, mass) + (final - self.p_perp_squared)
        least = np.where(left >= mass, along_b, plus * (2 * mass - left) - 1 - self.p_perp_squared)
        return np.where(plus >= mass + omega_final, np.maximum(least, 0), np.inf)

    def omega_max(self, rtol: float, threshold: Any, rise: int = 0) -> Array:
        """The highest ω that matters, if only s − E₀² above `threshold` does and the lepton must `rise`."""
        slope = self.largest_s_minus_m2(self.kT) / self.kT
        line, tail = 2 * self.b / slope, (math.log(1 / rtol) + _SPARE_E_FOLDS) * self.kT
        start = np.minimum(threshold / slope, _UNDERFLOW * self.kT)
        # Where the threshold lies below the light's peak, σ has already levelled off in the tail.
        past_threshold = tail + start + np.minimum(3 * start, e_folds_past_threshold(rise, rtol) * self.kT)
        past_line = np.where(
            line < WIEN_LIMIT * self.kT, line + tail - (_SPARE_E_FOLDS - _SPARE_PAST_LINE) * self.kT, 0
        )
        return np.maximum(np.maximum(past_threshold, past_line), np.minimum(line, _RISING_TAIL * tail))

    def omega_max_for(
        self, omega_final: Array, rtol: float, threshold: Any, n: int, n_final: int | None
    ) -> Array:
        """The same for one final energy. Its least s lies between those for the most k₊ and for none."""
        # A fall to a still lower level gives harder photons, even against the lepton's motion.
        lowest = np.maximum(n - np.floor(omega_final * self.p_plus / self.b), 0)
        level = lowest if n_final is None else n_final
        rise = max((n_final or 0) - n, 0)
        least, most = (
            self.omega_max(
                rtol, np.maximum(self.least_s_minus_m2(omega_final, k_plus, level), threshold), rise
            )
            for k_plus in (2 * WIEN_LIMIT * self.kT, 0.0)
        )
        return np.minimum(most, 2 * least)


def leptons_in_light(
    b: Any,
    lepton: Lepton,
    light: Blackbody,
    finals: tuple[Any, Any, Any],
    options: Options,
    omega_final: Any = 0.0,
) -> tuple[tuple[int, ...], LeptonsInLight, Array, Callable[[float], ComptonAtRest]]:
    """The broadcast shape, the points, their final energies, and the scattering in any field.

    `finals` are n_final, spin_final and mode_final. It refuses and warns as Compton scattering does, for the
    hardest photon that matters.
    """
    leptons.check_lepton(lepton)
    check.instance("light", light, Blackbody)
    n, n_final = lepton.n, check.optional_level("n_final", finals[0])
    picks: dict[str, Any] = {
        "spin_final": check.spin("spin_final", finals[1]),
        "mode_final": check.mode("mode_final", finals[2]),
    }
    shape, (b, pz, kT, theta_min, theta_max, omega_final) = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        kT=light.kT,
        theta_min=light.theta_min,
        theta_max=light.theta_max,
        omega_final=omega_final,
    )
    plus = np.hypot(rest_energy(b, n), pz) + np.abs(pz)
    low, high = (np.sin(0.5 * np.array([theta, np.pi - theta])) ** 2 for theta in (theta_min, theta_max))
    near, far = Edge(*np.where(pz < 0, high[::-1], low)), Edge(*np.where(pz < 0, low[::-1], high))
    points = LeptonsInLight(b, plus, (1 + 2 * n * b) / plus, np.abs(pz), 2 * n * b, kT, near, far)
    omega_max = points.omega_max_for(omega_final, options.rtol, 0.0, n, n_final)
    reached = n + np.floor(points.largest_s_minus_m2(omega_max) / (2 * b))
    check_work(shape, options, b, n, points.largest_k_perp(omega_max), reached, n_final)
    state: dict[str, Any] = {"charge": lepton.charge, "n": n, "spin": lepton.spin, "n_final": n_final}
    return shape, points, omega_final, partial(ComptonAtRest, options=options, **state, **picks)


Integrand = Callable[[Array, Array, Array, Array], tuple[Array, Array]]
"""From each panel's point and s − E₀², and the nodes' k₊ and k₋: (p·k) σ or its like, and its error, both by
channel, panel and node."""


class Average(NamedTuple):
    """By channel and point. `size` is roughly ∫ds |d value/ds|, in which gains and losses do not cancel."""

    value: Array
    error: Array
    size: Array


def average(
    points: LeptonsInLight,
    compton: ComptonAtRest,
    integrand: Integrand,
    omega_max: Array,
    *,
    channels: int = 1,
    least_s_minus_m2: Any = 0.0,
    most_s_minus_m2: Any = np.inf,
    along_k_plus: Callable[[Array, Array], list[Breakpoints]] = lambda rows, s_minus_m2: [],
    along_s: tuple[Breakpoints, ...] = (),
    floor: Any = 0.0,
) -> Average:
    """The rate. `along_s` and `along_k_plus` give the integrand's breakpoints besides the lines."""
    rtol, norm = compton.options.rtol, THOMSON / (math.pi**2 * (points.p_plus + points.p_minus))
    floors = np.full((2, channels, norm.size), np.inf)  # the sizes need no digits
    floors[0] = floor / norm

    def over_k_plus(rows: Array, nodes: Array) -> tuple[Array, Array]:
        point, s_minus_m2 = np.repeat(rows, nodes.shape[1]), nodes.ravel()
        spacing = np.abs(np.gradient(nodes, axis=1)).ravel()
        share = np.nan_to_num(0.5 / (np.bincount(point)[point] * spacing), posinf=0.0)

        def mean_share(values: Array) -> Array:
            """An s that adds little to its point's sum needs few digits."""
            sums = np.abs([np.bincount(point, each * spacing, norm.size) for each in values])
            return (sums + floors[0]).take(point, axis=1) * share

        def at(each: Array, k_plus: Array, k_minus: Array) -> tuple[Array, Array]:
            with threads.open_ended():
                return integrand(point[each], s_minus_m2[each], k_plus, k_minus)

        inner = _AtFixedS(points.only(points.b, point), s_minus_m2, omega_max[point], at, channels)
        value, error = inner.integral(along_k_plus(point, s_minus_m2), _INNER_SHARE * rtol, mean_share)
        shape = -1, *nodes.shape
        return np.reshape([value, np.abs(value)], shape), np.reshape([error, error], shape)

    high = np.minimum(points.largest_s_minus_m2(omega_max), most_s_minus_m2)
    poles = _poles(points, compton, omega_max)
    low = np.minimum(np.maximum(compton.threshold, least_s_minus_m2), high)
    ends, diverges = finite_intervals(low, high, poles)
    breakpoints = [poles, *_flanks(poles, points.b), _soft_end(points, compton, high), *along_s]
    found = integrate(
        over_k_plus,
        ends,
        breakpoints,
        _OUTER_SHARE * rtol,
        channels=2 * channels,
        floor=np.concatenate(floors),
    )
    (value, size), (error, _) = np.reshape(found, (2, *floors.shape)) * norm
    return Average(np.where(diverges, np.inf, value), error, size)


class _AtFixedS:
    """The inner integrals, one for each of `points` and its s − E₀²."""

    def __init__(
        self,
        points: LeptonsInLight,
        s_minus_m2: Array,
        omega_max: Array,
        integrand: Callable[[Array, Array, Array], tuple[Array, Array]],
        channels: int,
    ) -> None:
        self._points, self._s_minus_m2, self._integrand = points, s_minus_m2, integrand
        self._channels = channels
        hardest = 2 * omega_max  # k₊ + k₋, of which k₋ takes the least at the highest k₊
        hardest -= _k_minus(points.p_plus, points.p_minus, s_minus_m2, hardest)
        self._low = points.k_plus(s_minus_m2, points.far)
        self._high = np.minimum(points.k_plus(s_minus_m2, points.near), hardest)

    def integral(self, breakpoints: list[Breakpoints], rtol: float, floor: Callable[[Array], Array]) -> Array:
        """Values and errors, to rtol × (its size + the `floor` that follows from all values)."""
        points, low, high = self._points, self._low, self._high
        value, error, noise = rough = np.zeros((3, self._channels, low.size))
        is_done = ~(low < high)
        if (rows := np.flatnonzero(self._may_be_flat(breakpoints) & ~is_done)).size:
            rough[..., rows] = self._by_three_photons(rows)
            is_done[rows] = (error <= rtol * (np.abs(value) + floor(value))).all(axis=0)[rows]
        found = np.where(is_done, [value, error + noise], 0.0)
        if is_done.all():
            return found
        width = np.minimum(self._s_minus_m2 / points.p_plus, _PEAK * points.kT)
        return found + integrate(
            self._weighted,
            (low, np.where(is_done, low, high)),
            [Breakpoints(np.arange(low.size), low, width).only(~is_done), *breakpoints],
            rtol,
            channels=self._channels,
            floor=lambda first: floor(found[0] + first),
        )

    def _weighted(self, rows: Array, k_plus: Array) -> tuple[Array, Array]:
        columns = self._points.p_plus, self._points.p_minus, self._points.kT, self._s_minus_m2
        plus, minus, kT, s_minus_m2 = (column[rows, None] for column in columns)
        k_minus = _k_minus(plus, minus, s_minus_m2, k_plus)
        weight = 0.5 / ((plus + k_plus) * np.expm1(0.5 * (k_plus + k_minus) / kT))
        values, errors = self._integrand(rows, k_plus, k_minus)
        return weight * values, weight * errors

    def _may_be_flat(self, breakpoints: list[Breakpoints]) -> Array:
        """A fast lepton meets nearly all light head-on, so that σ hardly depends on k₊."""
        points = self._points
        may = (points.p_plus > _FAST) & (points.p_perp_squared == 0)
        may &= self._low + self._s_minus_m2 / points.p_plus < _UNDERFLOW * points.kT
        for rows, centre, width in breakpoints:
            low, high = self._low[rows], self._high[rows]
            clearance = np.where(np.isfinite(width), high - low, 0)
            may[rows[(low - clearance < centre) & (centre < high + clearance)]] = False
        return may

    def _by_three_photons(self, rows: Array) -> Array:
        """Values, the rule's errors and the integrand's. The variable is ∫n_B dω, for a constant k₋."""
        points, low = self._points, self._low[rows]
        scale = 2 * points.kT[rows]
        k_minus = _k_minus(points.p_plus[rows], points.p_minus[rows], self._s_minus_m2[rows], low)
        softest = (low + k_minus) / scale  # ω/kT
        photons = np.log1p(-np.expm1((low - self._high[rows]) / scale) / np.expm1(softest))
        # By node and then row: NumPy is slow along a short last axis.
        beyond = -np.log1p(-np.expm1(softest) * np.expm1(_SHARES_BELOW[:, None] * photons))
        jacobian = scale * photons * np.expm1(softest + beyond)
        values, noise = (each.mT * jacobian for each in self._weighted(rows, (low + scale * beyond).T))
        mean = _LAGUERRE_WEIGHTS @ values
        spread = _LAGUERRE_WEIGHTS @ np.abs(values - mean[:, None])
        return np.array([mean, _ERROR_OF_SPREAD * spread, _LAGUERRE_WEIGHTS @ noise])


def sparing_tail(
    over: Callable[..., Average], points: LeptonsInLight, omega_max: Array, rtol: float
) -> Integral:
    """`over` is the `average`, whose far tail opens the most levels and so costs more than all the rest.

    The first lines usually outshine that tail. It is taken in stretches, until one shows that the rest is
    negligible.
    """
    # With fewer than two lines in a stretch, it says nothing of the next one.
    is_open = points.largest_s_minus_m2(0.5 * _STRETCH * points.kT) >= 2 * points.b
    cuts = omega_max / points.kT - _STRETCH * np.arange(_STRETCHES, -1, -1)[:, None]
    edges, stages = points.largest_s_minus_m2(cuts * points.kT), threads.Stages()
    beyond = scipy.special.gammaincc(_STEEPEST_POWER + 1, np.maximum(cuts, 0))
    with stages.take(0.3 if is_open.any() else 1):
        value, error, _ = over(most_s_minus_m2=np.where(is_open, edges[0], np.inf))
    for start in range(_STRETCHES):
        if not is_open.any():
            break
        with stages.take(0.4):
            more = over(
                least_s_minus_m2=np.where(is_open, edges[start], np.inf),
                most_s_minus_m2=edges[start + 1],
                floor=np.abs(value) / _STRETCHES,
            )
        value, error = value + more.value, error + more.error
        rest = more.size * beyond[start + 1] / (beyond[start] - beyond[start + 1])
        allowed = rtol * np.abs(value)
        is_open &= (rest > np.maximum(_SPENT_AT_MOST * allowed - error, _NEGLIGIBLE * allowed)).any(axis=0)
        error += np.where(is_open, 0, rest)
    return Integral(value, error)


def _k_minus(p_plus: Array, p_minus: Array, s_minus_m2: Array, k_plus: Array) -> Array:
    return np.maximum(s_minus_m2 - p_minus * k_plus, 0) / (p_plus + k_plus)


def _poles(points: LeptonsInLight, compton: ComptonAtRest, omega_max: Array) -> Breakpoints:
    b, n, options = points.b, compton.n, compton.options
    faintest = _NEGLIGIBLE * options.rtol / quality_factor(b)
    visible = visible_harmonics(b, n, points.largest_k_perp(omega_max), faintest) + compton.threshold / (
        2 * b
    )
    rows, below = ragged_range(np.minimum(np.ceil(points.largest_s_minus_m2(omega_max) / (2 * b)), visible))
    widths = pole_widths(options, b, n + 1 + int(below.max(initial=0)))[n + 1 + below].min(axis=1)
    return Breakpoints(rows, 2 * b * (below + 1), widths)


def _flanks(poles: Breakpoints, b: float) -> list[Breakpoints]:
    """The first line has nearly all the weight, and one panel on either side would not do."""
    first = poles.only((poles.centre == 2 * b) & (_FLANK * poles.width < 0.2 * b))
    return [Breakpoints(first.interval, 2 * b + side * first.width, np.inf) for side in (-_FLANK, _FLANK)]


def _soft_end(points: LeptonsInLight, compton: ComptonAtRest, high: Array) -> Breakpoints:
    """The finest scale near s = E₀², where an excited lepton has its own level's pole."""
    own_width = pole_widths(compton.options, points.b, compton.n)[compton.n].min()
    of_pole = own_width + 1e-6 * high if compton.n else 0.1 * high
    # Planck's peak shows at the s of each edge. Within 1/γ of the axis that is γ² times lower, and the O mode
    # dips there. A feature holds about the share of the whole that its s − E₀² is of that at kT.
    of_peak = 2 * points.kT * np.minimum(*map(points.doppler, points.edges))
    negligible = _NEGLIGIBLE * compton.options.rtol * points.largest_s_minus_m2(points.kT)
    return Breakpoints(np.arange(high.size), 0.0, np.minimum(of_pole, np.maximum(of_peak, negligible)))
