"""The average over Planck light that travels between two angles from B, for one lepton.

    rate = (σ_T/2π²) ∫dcosθ (1 − v cosθ) ∫dω ω² n_B(ω) σ = (σ_T/2π²E) ∫ ½ dk₊ dk₋ n_B(ω) (p·k) σ

with σ in σ_T and k± = ω ± k_z. The outer variable is s − E₀², in which the lines lie at 2b, 4b, …; the inner
is k₊, in which all is smooth. An s that adds little gets fewer digits. B is turned so that the lepton moves
up it, and its momentum is kept as p± = E ± p_z: at p_z = 10⁵, 1 − v cosθ has no digits left.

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
from physics._processes.averages.compton import ComptonAtRest, quality_factor, visible_harmonics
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
_FAR_TAIL, _PROBE = 8.0, 3.0  # in kT: the last stretch below the highest ω, and the one before it
_STEEPEST_POWER = 5  # of ω before Wien's exponential, past the first lines

# The error budget, in shares of the tolerance. The rest is the cross section's.
_OUTER_SHARE, _INNER_SHARE, _NEGLIGIBLE = 0.2, 0.2, 0.1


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

    def least_s_minus_m2(self, omega_final: Array, k_plus: Any) -> Array:
        """With less, a photon with this k₊ cannot get the final energy even if it leaves along B."""
        with np.errstate(divide="ignore"):
            left = self.p_plus + k_plus - 2 * omega_final
            return np.where(left > 0, np.maximum(2 * omega_final / left - self.p_perp_squared, 0), np.inf)

    def omega_max(self, rtol: float, threshold: Any) -> Array:
        """The highest ω that matters, if only an s − E₀² above `threshold` does."""
        slope = self.largest_s_minus_m2(self.kT) / self.kT
        line, tail = 2 * self.b / slope, (math.log(1 / rtol) + _SPARE_E_FOLDS) * self.kT
        past_threshold = tail + np.minimum(threshold / slope, _UNDERFLOW * self.kT)
        past_line = np.where(
            line < WIEN_LIMIT * self.kT, line + tail - (_SPARE_E_FOLDS - _SPARE_PAST_LINE) * self.kT, 0
        )
        return np.maximum(np.maximum(past_threshold, past_line), np.minimum(line, _RISING_TAIL * tail))

    def omega_max_for(self, omega_final: Array, rtol: float, threshold: Any) -> Array:
        """The same for one final energy. Its least s lies between those for the most k₊ and for none."""
        least, most = (
            self.omega_max(rtol, np.maximum(self.least_s_minus_m2(omega_final, k_plus), threshold))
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
    omega_max = points.omega_max_for(omega_final, options.rtol, 2 * b * max((n_final or 0) - n, 0))
    reached = n + np.floor(points.largest_s_minus_m2(omega_max) / (2 * b))
    check_work(shape, options, b, n, points.largest_k_perp(omega_max), reached, n_final)
    state: dict[str, Any] = {"charge": lepton.charge, "n": n, "spin": lepton.spin, "n_final": n_final}
    return shape, points, omega_final, partial(ComptonAtRest, options=options, **state, **picks)


Integrand = Callable[[Array, Array, Array, Array], tuple[Array, Array]]
"""From each panel's point and s − E₀², and the nodes' k₊ and k₋: (p·k) σ or its like, and its error."""


def average(
    points: LeptonsInLight,
    compton: ComptonAtRest,
    integrand: Integrand,
    omega_max: Array,
    *,
    least_s_minus_m2: Any = 0.0,
    most_s_minus_m2: Any = np.inf,
    along_k_plus: Callable[[Array, Array], list[Breakpoints]] = lambda rows, s_minus_m2: [],
    along_s: tuple[Breakpoints, ...] = (),
    floor: Any = 0.0,
) -> Integral:
    """The rate. `along_s` and `along_k_plus` give the integrand's breakpoints besides the lines."""
    rtol = compton.options.rtol

    def over_k_plus(rows: Array, nodes: Array) -> tuple[Array, Array]:
        point, s_minus_m2 = np.repeat(rows, nodes.shape[1]), nodes.ravel()
        own = points.only(points.b, point)

        def weighted(each: Array, k_plus: Array) -> tuple[Array, Array]:
            plus, minus, kT = (column[each, None] for column in (own.p_plus, own.p_minus, own.kT))
            k_minus = _k_minus(plus, minus, s_minus_m2[each, None], k_plus)
            weight = 0.5 / ((plus + k_plus) * np.expm1(0.5 * (k_plus + k_minus) / kT))
            with threads.open_ended():
                values, errors = integrand(point[each], s_minus_m2[each], k_plus, k_minus)
            return (weight * values)[None], (weight * errors)[None]

        def mean_share(values: Array) -> Array:
            """An s that adds little to its point's sum needs few digits."""
            spacing = np.abs(np.gradient(nodes, axis=1)).ravel()
            mean = np.abs(np.bincount(point, values[0] * spacing)) / np.maximum(np.bincount(point), 1)
            return np.nan_to_num(0.5 * mean[point] / spacing, posinf=0.0)

        low = own.k_plus(s_minus_m2, own.far)
        hardest = 2 * omega_max[point]  # k₊ + k₋, of which k₋ takes the least at the highest k₊
        hardest -= _k_minus(own.p_plus, own.p_minus, s_minus_m2, hardest)
        high = np.minimum(own.k_plus(s_minus_m2, own.near), hardest)
        peak = Breakpoints(np.arange(point.size), low, np.minimum(s_minus_m2 / own.p_plus, _PEAK * own.kT))
        breakpoints = [peak, *along_k_plus(point, s_minus_m2)]
        found = integrate(weighted, (low, high), breakpoints, _INNER_SHARE * rtol, floor=mean_share)
        return found.value.reshape(1, *nodes.shape), found.error.reshape(1, *nodes.shape)

    high = np.minimum(points.largest_s_minus_m2(omega_max), most_s_minus_m2)
    poles = _poles(points, compton, omega_max)
    low = np.minimum(np.maximum(compton.threshold, least_s_minus_m2), high)
    ends, diverges = finite_intervals(low, high, poles)
    norm = THOMSON / (math.pi**2 * (points.p_plus + points.p_minus))
    breakpoints = [poles, _soft_end(points, compton, high), *along_s]
    found = integrate(over_k_plus, ends, breakpoints, _OUTER_SHARE * rtol, floor=floor / norm)
    return Integral(np.where(diverges, np.inf, found.value * norm), found.error * norm)


def average_sparing_tail(
    points: LeptonsInLight, compton: ComptonAtRest, integrand: Integrand, omega_max: Array
) -> Integral:
    """The `average`, whose far tail opens the most levels and so costs more than all the rest.

    The first lines usually outshine that tail. It is left out where the stretch before it shows so.
    """
    cut = omega_max - _FAR_TAIL * points.kT
    # With fewer than two lines in that stretch, it says nothing of the next one.
    can_probe = points.largest_s_minus_m2(0.5 * _PROBE * points.kT) >= 2 * points.b
    if not can_probe.any():
        return average(points, compton, integrand, omega_max)
    start, end = (
        np.where(can_probe, points.largest_s_minus_m2(omega), np.inf)
        for omega in (cut - _PROBE * points.kT, cut)
    )

    def size(*nodes: Array) -> tuple[Array, Array]:
        values, errors = integrand(*nodes)
        return np.abs(values), errors

    stages, over = threads.Stages(), partial(average, points, compton, omega_max=omega_max)
    with stages.take(0.4):
        found = over(integrand, most_s_minus_m2=end)
    with stages.take(0.1):
        probed = over(size, least_s_minus_m2=start, most_s_minus_m2=end, floor=np.abs(found.value))
    before, beyond = scipy.special.gammaincc(_STEEPEST_POWER + 1, [cut / points.kT - _PROBE, cut / points.kT])
    bound = probed.value * beyond / (before - beyond)
    matters = bound > _NEGLIGIBLE * compton.options.rtol * np.abs(found.value)
    with stages.take(1):
        tail = over(integrand, least_s_minus_m2=np.where(matters[0], end, np.inf), floor=np.abs(found.value))
    return Integral(found.value + tail.value, found.error + np.where(matters, tail.error, bound))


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


def _soft_end(points: LeptonsInLight, compton: ComptonAtRest, high: Array) -> Breakpoints:
    """The finest scale near s = E₀², where an excited lepton has its own level's pole."""
    own_width = pole_widths(compton.options, points.b, compton.n)[compton.n].min()
    of_pole = own_width + 1e-6 * high if compton.n else 0.1 * high
    # Planck's peak shows at the s of each edge. Within 1/γ of the axis that is γ² times lower, and the O mode
    # dips there. A feature holds about the share of the whole that its s − E₀² is of that at kT.
    of_peak = 2 * points.kT * np.minimum(*map(points.doppler, points.edges))
    negligible = _NEGLIGIBLE * compton.options.rtol * points.largest_s_minus_m2(points.kT)
    return Breakpoints(np.arange(high.size), 0.0, np.minimum(of_pole, np.maximum(of_peak, negligible)))
