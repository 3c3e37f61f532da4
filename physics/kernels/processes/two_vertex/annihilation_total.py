"""Integrals of two-photon annihilation, in the frame of zero total p_z, where the pair has energy W.

Photon 1 ranges over the square 0 ≤ k± ≤ W. Fixed energy and fixed angle are both straight paths across
it, along which each virtual line's s is a quadratic with known poles. The total integrates over the
half where photon 1 is the softer, in ω and then in cosθ.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane, lane_sum, maximum, splat, transpose, where, with_lane
from physics.kernels.compiler.rows import Array, point_at, row_sums, store
from physics.kernels.compiler.vectors import Block, Lanes
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.amplitude import Workspace
from physics.kernels.feynman.kinematics import Momentum, add, direction, dot, energy, scale, square
from physics.kernels.feynman.propagator import (
    LEAST_POLE_WIDTH,
    ON_A_POLE,
    Propagator,
    Settings,
    VirtualLine,
    is_wanted,
    narrowest_width,
)
from physics.kernels.maths import interpolation, quadrature
from physics.kernels.maths.elementary import exp, log1p
from physics.kernels.maths.quadrature import Goal, Pole, Quadrature
from physics.kernels.processes.two_vertex.annihilation import (
    Pair,
    Point,
    States,
    added_width,
    density,
    lines,
    make_pair,
    workspace_for,
)

# The error budget, in shares of rtol. Within the integrand, the cuts of `amplitude` end the virtual levels.
_FOR_INTERPOLATION = 0.45
_FOR_OUTER_INTEGRAL, _FOR_INNER_INTEGRAL = 0.5, 0.45  # the first is also that of a single integral
_SURVIVING = 0.7  # of the terms in a weak channel's amplitude; √b of that in a weak field
_ROUNDING = 5e-17  # of the pair's energy, in that of photon 2

# The first panels, fitted to the nodes that the integrals usually need.
_PANEL_PAST_KNEE, _SHORTEST_PANEL = 2000, 6.0  # in x, the first over the cube of the digits wanted
_KNEES_PER_RIDGE, _FEWEST_KNEES, _MOST_KNEES = 5, 4.0, 24.0  # that fit in the softer photon's range
_COSINE_PANEL, _NARROWING_FIELD = 2.8, 0.07  # at rest, and the b at which it is half as long
_ALL_COSINES = 2.01  # just over their range, so that one panel can hold it

_NEAR_SOFTER_HALF = 1.9  # W/ω, which is at least 2 for the softer photon
_NEVER_ZERO = 1e-150
_ELECTRON_LINE, _POSITRON_LINE = 1, 2  # as a `Pole` names them


class Path(NamedTuple):
    """k = origin + x · step for low ≤ x ≤ high; `radial` if it leads away from k = 0.

    With a `knee`, knee · ln(1 + eˣ) takes the place of x: logarithmic for soft photons, and linear for hard.
    """

    origin: Momentum
    step: Momentum
    low: float
    high: float
    radial: bool
    knee: float


@formula
def _at_energy(omega: float, largest_kz: float) -> Path:
    """x is cosθ."""
    step, cosine = Momentum(splat(omega), splat(-omega)), largest_kz / omega
    return Path(Momentum(splat(omega), splat(omega)), step, -cosine, cosine, False, 0.0)


@formula
def _at_angle(k_hat: Momentum, low: float, high: float) -> Path:
    """x is ω."""
    return Path(Momentum(splat(0.0), splat(0.0)), k_hat, low, high, True, 0.0)


@formula
def _point(path: Path, x: Lanes) -> Momentum:
    k = add(path.origin, scale(x, path.step))
    return Momentum(maximum(k.plus, 0.0), maximum(k.minus, 0.0))


@formula
def _from_pole(line: VirtualLine, lepton: Momentum, path: Path, pole: Pole, offset: Lanes) -> VirtualLine:
    """Measured from the pole, s resolves a peak of any width."""
    slope = 2 * (dot(path.origin, path.step) - dot(lepton, path.step) + pole.centre * square(path.step))
    return VirtualLine(line.momentum, pole.n, pole.gap + offset * (slope + offset * square(path.step)))


@routine
def _integrand(work: Workspace, pair: Pair, path: Path, pole: Pole, offset: Lanes) -> Block:
    x, slope = pole.centre + offset, splat(1.0)
    if path.knee:
        growth = exp(x)
        x, slope = path.knee * log1p(growth), path.knee * growth / (1 + growth)
    k = _point(path, x)
    first, second = lines(pair, k)
    if pole.line == _ELECTRON_LINE:
        first = _from_pole(first, pair.electron, path, pole, offset)
    elif pole.line == _POSITRON_LINE:
        second = _from_pole(second, pair.positron, path, pole, offset)
    return 2 * math.pi * slope * energy(k) * density(work, pair, k, (first, second), splat(math.nan))[0]


@formula
def _pole_levels(propagator: Propagator, states: States) -> int:
    """How many levels a virtual line can come near."""
    return min(max(states.n_electron, states.n_positron), propagator.settings.n_virtual_max) + 1


@routine
def _add_poles(work: Workspace, q: Quadrature, pair: Pair, path: Path) -> Lanes:
    """Hands the poles to the quadrature. Returns inf for each channel that diverges on an undamped one."""
    propagator, states, divergent = work.propagator, pair.states, splat(0.0)
    curvature = lane(square(path.step), 0)
    for line in range(_ELECTRON_LINE, _POSITRON_LINE + 1):
        lepton, level = (
            (pair.electron, states.n_electron)
            if line == _ELECTRON_LINE
            else (pair.positron, states.n_positron)
        )
        slope = lane(dot(path.origin, path.step) - dot(lepton, path.step), 0)
        constant = lane(square(path.origin) - 2 * dot(lepton, path.origin), 0)
        for n in range(_pole_levels(propagator, states)):
            width = added_width(propagator, states) + narrowest_width(propagator, n)
            value = complex(constant + 2 * (level - n) * propagator.settings.b, width)
            larger = -slope - math.copysign(1.0, slope) * cmath.sqrt(slope * slope - curvature * value)
            for which in range(2):
                if (curvature if which else abs(larger)) == 0:
                    continue
                x = larger / curvature if which else value / larger
                pole = Pole(x.real, max(abs(x.imag), LEAST_POLE_WIDTH), line, n, curvature * x.imag**2)
                if x.imag != 0 or not path.low < x.real < path.high:
                    quadrature.add_pole(q, pole)
                else:
                    divergent += row_sums(_integrand(work, pair, path, pole, splat(0.0)))
    return where(divergent > ON_A_POLE, math.inf, 0.0)


@formula
def _total_energy(pair: Pair) -> float:
    return lane(energy(add(pair.electron, pair.positron)), 0)


@routine
def _add_crossings(propagator: Propagator, q: Quadrature, pair: Pair) -> None:
    """Where both lines are on shell at once, their interference is a narrow peak in cosθ."""
    states, total, b = pair.states, _total_energy(pair), propagator.settings.b
    pz = 0.5 * lane(pair.electron.plus - pair.electron.minus, 0)
    slope = lane(energy(pair.electron) - energy(pair.positron), 0) / (2 * pz)
    levels, added = _pole_levels(propagator, states), added_width(propagator, states)
    for n in range(levels):
        for m in range(levels):
            # k⊥² − 2 p·k + c = 0 on both lines. Their difference is k_z = slope ω + shift.
            c_1 = complex(2 * (states.n_electron - n) * b, added + narrowest_width(propagator, n))
            c_2 = complex(2 * (states.n_positron - m) * b, -added - narrowest_width(propagator, m))
            shift = (c_2 - c_1) / (4 * pz)
            linear, constant = 0.5 * total + slope * shift, 0.5 * (c_1 + c_2) - shift * shift
            larger = linear + cmath.sqrt(linear * linear - (1 - slope * slope) * constant)
            roots = larger / (constant + _NEVER_ZERO), (1 - slope * slope) / (larger + _NEVER_ZERO)
            for inverse in roots:  # 1/ω
                cosine = slope + shift * inverse
                if inverse.real * total > _NEAR_SOFTER_HALF and cosine.imag != 0:
                    quadrature.add_peak(q, cosine.real, abs(cosine.imag))


@routine
def _along(work: Workspace, q: Quadrature, pair: Pair, path: Path, goal: Goal) -> tuple[Lanes, Lanes]:
    """The cross section per dω dcosθ, integrated along a path."""
    if path.low >= path.high:
        return splat(0.0), splat(0.0)
    quadrature.begin(q, path.low, path.high)
    # The photons share the energy to within the leptons' k⊥.
    ridge = 2 * math.sqrt(work.propagator.settings.b)
    if path.knee:
        divergent = splat(0.0)
        quadrature.trust_decay(q)
        quadrature.add_peak(q, path.high, ridge / path.knee)
        longest = max(_PANEL_PAST_KNEE / abs(math.log10(goal.rtol)) ** 3, _SHORTEST_PANEL)
        quadrature.lay_panels(q, longest, goal.rtol**4)
    else:
        divergent = _add_poles(work, q, pair, path)
        if path.radial:
            quadrature.add_peak(q, 0.5 * _total_energy(pair), ridge)
        quadrature.lay_panels(q, path.high - path.low + 1, goal.rtol)
    goal = Goal(goal.rtol, goal.floor, divergent, goal.pooled)
    while is_wanted(work.propagator) and quadrature.advance(q, goal):
        for row in range(quadrature.rows(q)):
            offset, jacobian = quadrature.nodes(q, row)
            values = _integrand(work, pair, path, quadrature.pole_of(q), offset)
            store(q.samples, row, transpose(jacobian * values))
        quadrature.close_panel(q)
    value, error = quadrature.totals(q)
    return value + divergent, error


@formula
def _softer_photon(b: float, pair: Pair, k_hat: Momentum, omega_min: float) -> Path:
    """On the lowest level it meets no pole. It is flat in ln ω at first, and ends in a rise √b wide."""
    half_energy = 0.5 * _total_energy(pair)
    if pair.states.n_electron + pair.states.n_positron:
        return _at_angle(k_hat, omega_min, half_energy)
    knee = half_energy / min(
        max(_KNEES_PER_RIDGE * half_energy / math.sqrt(b) - 1.0, _FEWEST_KNEES), _MOST_KNEES
    )
    low, high = math.log(math.expm1(omega_min / knee)), math.log(math.expm1(half_energy / knee))
    return Path(Momentum(splat(0.0), splat(0.0)), k_hat, low, high, True, knee)


@formula
def _add_exchanged(channels: Lanes) -> Lanes:
    """Adds the half in which photon 2 is the softer: OX and XO change places."""
    return channels + with_lane(with_lane(channels, 1, lane(channels, 2)), 2, lane(channels, 1))


@routine
def _total(
    work: Workspace,
    inner: Quadrature,
    outer: Quadrature,
    pair: Pair,
    omega_min: float,
    pooled: bool,
) -> tuple[Lanes, Lanes]:
    """The `inner` integral is over the softer photon's ω, and the `outer` over its cosθ."""
    half_energy, b, rtol = (
        0.5 * _total_energy(pair),
        work.propagator.settings.b,
        work.propagator.settings.rtol,
    )
    # Charge conjugation and a reflection turn θ into π − θ.
    symmetric = (
        pair.states.n_electron == pair.states.n_positron
        and pair.states.spin_electron == pair.states.spin_hole
    )
    halves = 2 if symmetric else 1
    quadrature.begin(outer, 0.0 if symmetric else -1.0, 1.0)
    if pair.states.n_electron + pair.states.n_positron == 0:
        quadrature.trust_decay(outer)
    divergent, inner_error = splat(0.0), splat(0.0)  # the second is the worst relative one
    for edge in (omega_min, half_energy):  # the inner integral steps where a pole crosses one of its ends
        divergent += _add_poles(work, outer, pair, _at_energy(edge, edge))
    _add_crossings(work.propagator, outer, pair)
    # Beaming and a weak field both narrow the pattern, so that eight nodes would be tried in vain.
    longest = _COSINE_PANEL / (half_energy**2 * (1 + _NARROWING_FIELD / b))
    quadrature.lay_panels(outer, max(longest, _ALL_COSINES / halves), rtol)
    each = Goal(_FOR_INNER_INTEGRAL * rtol, splat(0.0), splat(0.0), pooled)
    while is_wanted(work.propagator) and quadrature.advance(
        outer, Goal(_FOR_OUTER_INTEGRAL * rtol, splat(0.0), divergent, pooled)
    ):
        centre = quadrature.pole_of(outer).centre
        for node in range(LANES * quadrature.rows(outer)):
            offsets, jacobians = quadrature.nodes(outer, node // LANES)
            offset, jacobian = splat(lane(offsets, node % LANES)), lane(jacobians, node % LANES)
            k_hat = Momentum(maximum(1 + centre + offset, 0.0), maximum(1 - centre - offset, 0.0))
            value, error = _along(work, inner, pair, _softer_photon(b, pair, k_hat, omega_min), each)
            divergent = where(value > ON_A_POLE, math.inf, divergent)
            relative = splat(lane_sum(error) / lane_sum(value)) if pooled else error / value
            inner_error = maximum(relative, inner_error)
            store(outer.samples, node, jacobian * where(value > ON_A_POLE, 0.0, value))
        quadrature.close_panel(outer)
    value, error = quadrature.totals(outer)
    return halves * _add_exchanged(value + divergent), halves * _add_exchanged(error + inner_error * value)


@formula
def _integral(
    work: Workspace,
    inner: Quadrature,
    outer: Quadrature,
    states: States,
    point: Point,
    pooled: bool,
) -> tuple[Lanes, Lanes]:
    pair = make_pair(work.propagator.settings.b, states, splat(point.pz_electron), splat(point.pz_positron))
    total_energy, omega_min = _total_energy(pair), point.omega_min
    if math.isnan(point.omega) and math.isnan(point.theta):
        return _total(work, inner, outer, pair, omega_min, pooled)
    goal = Goal(_FOR_OUTER_INTEGRAL * work.propagator.settings.rtol, splat(0.0), splat(0.0), pooled)
    if math.isnan(point.theta):
        softer = min(point.omega, total_energy - point.omega)
        path = _at_energy(point.omega, softer if softer >= omega_min else 0.0)
        return _along(work, inner, pair, path, goal)
    k_hat = direction(splat(point.theta))
    highest = min(total_energy - omega_min, total_energy / lane(maximum(k_hat.plus, k_hat.minus), 0))
    value, error = _along(work, inner, pair, _at_angle(k_hat, omega_min, highest), goal)
    # Across B photon 2 can be very soft, and its energy is a difference.
    return value, error + value * (_ROUNDING * total_energy / max(total_energy - highest, omega_min))


@routine
def _end_of_curve(points: Array, start: int, log_energies: Array) -> int:
    """One past the last point that differs from `start` only by a steady change in energy."""
    stop = min(len(points), start + interpolation.LONGEST)
    for i in range(start, stop):
        point = point_at(Point, points, i)
        log_energies[i] = 0.5 * math.log1p(point.pz_electron**2)
        if i > start:
            steps = (log_energies[i] - log_energies[i - 1]) * (log_energies[start + 1] - log_energies[start])
            if not (steps > 0 and point.omega_min == point_at(Point, points, start).omega_min):
                return i
    return stop


@kernel
def integrals(
    is_curve: bool,
    pooled: bool,
    states: States,
    settings: Settings,
    widths: Array,
    points: Array,
    out: Array,
    errors: Array,
) -> int:
    """The spectrum at points that have an ω, the angular distribution at those with a θ, or the total.

    A total on the lowest level `is_curve`: it has no pole, and is analytic in ln W.
    """
    is_excited = states.n_electron + states.n_positron > 0
    cut = amplitude.cut_for(settings.rtol, True) if is_excited else amplitude.FULL_PRECISION
    work = workspace_for(settings, widths, states, points, cut)
    if not is_excited:
        amplitude.cut_for_mean(work, _SURVIVING * math.sqrt(min(settings.b, 1.0)), False)
    levels = _pole_levels(work.propagator, states) + 1
    # Room for the poles: two roots on each line and level, at both ends, and where two levels cross.
    inner, outer = quadrature.make_quadrature(8 * levels), quadrature.make_quadrature((8 + levels) * levels)
    curve, log_energies, end = interpolation.make_interpolation(len(points)), np.zeros(len(points)), 0
    of_curve = Goal(_FOR_INTERPOLATION * settings.rtol, splat(0.0), splat(0.0), pooled)
    while end < len(points):
        first = end
        end = _end_of_curve(points, first, log_energies) if is_curve else first + 1
        x = log_energies[first:end]
        interpolation.begin(curve, x, min(x[0], x[-1]) - 1, max(x[0], x[-1]) + 1)
        while interpolation.advance(curve, of_curve):
            point = point_at(Point, points, first + interpolation.node(curve))
            value, error = _integral(work, inner, outer, states, point, pooled)
            interpolation.supply(curve, value, error, of_curve)
        for i in range(first, end):
            value, error = interpolation.result(curve, i - first)
            store(out[i], 0, value)
            store(errors[i], 0, error)
    return amplitude.highest_damped_level(work)
