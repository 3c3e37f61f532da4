"""The optical depth of a ray to one-photon pair creation.

The rate has an inverse square root at every threshold, and a ray may cross any number of them. In the zones
that `pair_depth_zones` lays, each pair of levels is integrated by itself from where it opens. Between them
the mean rate is.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane, splat, with_lane
from physics.kernels.compiler.rows import lane_numbers, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman.kinematics import threshold_count
from physics.kernels.maths import quadrature
from physics.kernels.maths.quadrature import Goal, Quadrature, peak
from physics.kernels.processes.escape.mean_table import mean_rate
from physics.kernels.processes.escape.pair_depth_zones import (
    NEGLIGIBLE,
    Flight,
    Plan,
    are_joined,
    make_plan,
    rough_rate,
    steepest_rise,
    t_beside,
)
from physics.kernels.processes.escape.ray import place
from physics.kernels.processes.escape.ray_survey import (
    PairThreshold,
    Survey,
    field_and_k_per_omega,
    open_intervals,
)
from physics.kernels.processes.one_vertex.pair_creation import rates_into
from physics.kernels.processes.one_vertex.pair_creation_smooth import tunnelling

_ONE_PANEL = 1.01  # times a zone's length: the longest panel, so that rounding does not make two
_PAIR_SHARE, _MEAN_SHARE = 0.1, 0.3  # of the depth known so far, against which each part's error is judged
_STEEP = 100.0  # in e-folds of the rate: with more, all the depth up to a height can lie past the last node


class Zone(NamedTuple):
    """An interval in t, where a rate has the weight ½ erfc[(n* − middle)/spread]."""

    start: float
    end: float
    middle: float
    spread: float  # negative where the weight rises with n*


@formula
def _whole(start: float, end: float) -> Zone:
    return Zone(start, end, math.inf, 1.0)


@formula
def _weight(zone: Zone, b: float, k: float) -> float:
    return 0.5 * math.erfc((threshold_count(b, k) - zone.middle) / zone.spread)


@formula
def _goal(flight: Flight, floor: float) -> Goal:
    return Goal(flight.rtol, splat(floor), lane_numbers(), False)


@formula
def _depth_and_error(q: Quadrature) -> Lanes:
    """In the first two lanes, as all parts of the depth are."""
    value, error = quadrature.totals(q)
    return with_lane(value, 1, lane(error, 0))


@routine
def _of_interval(
    q: Quadrature, survey: Survey, flight: Flight, zone: Zone, pair: PairThreshold, floor: float
) -> Lanes:
    """Of one pair of levels that is open throughout. The map y²(3 − 2y) tames both ends."""
    length = zone.end - zone.start
    quadrature.begin(q, 0.0, 1.0)
    quadrature.lay_panels(q, _ONE_PANEL, flight.rtol)
    while quadrature.advance(q, _goal(flight, floor)):
        for row in range(quadrature.rows(q)):
            offset, jacobian = quadrature.nodes(q, row)
            y = offset + 0.5
            there = place(survey.ray, zone.start + length * y * y * (3 - 2 * y))
            energy = flight.omega * there.blueshift
            k = energy * there.sine
            ordinary, extraordinary = rates_into(int(pair.high), int(pair.low), there.b, k)
            values = flight.ordinary * ordinary + (1 - flight.ordinary) * extraordinary
            values *= there.path / energy * jacobian * (6 * length) * y * (1 - y)
            for i in range(LANES):
                weight = _weight(zone, lane(there.b, i), lane(k, i))
                store(q.samples, LANES * row + i, splat(weight * lane(values, i)))
        quadrature.close_panel(q)
    return _depth_and_error(q)


@routine
def _of_pair(
    q: Quadrature, survey: Survey, flight: Flight, zone: Zone, high: int, low: int, floor: float
) -> tuple[Lanes, bool]:
    """With either lepton on the higher level; and whether the pair opens in the zone at all."""
    pair, total = PairThreshold(flight.omega, float(high), float(low)), splat(0.0)
    intervals = open_intervals(survey, pair, zone.start, zone.end)
    for index in range(intervals):
        interval = Zone(
            survey.crossings[2 * index], survey.crossings[2 * index + 1], zone.middle, zone.spread
        )
        total += _of_interval(q, survey, flight, interval, pair, floor)
    return (2 if high > low else 1) * total, intervals > 0


@formula
def _highest_level(survey: Survey, omega: float, t: float, low: int) -> int:
    """That opens at t together with `low`, or else `low` itself."""
    b, k_per_omega = field_and_k_per_omega(survey.ray, t)
    mass = max(omega * k_per_omega - math.sqrt(1 + 2 * low * b), 0.0)
    return max(int((mass * mass - 1) / (2 * b)), low)


@routine
def _of_sawtooth(q: Quadrature, survey: Survey, flight: Flight, zone: Zone, known: float) -> Lanes:
    """For each lower level, the higher one goes up until it stays closed, and down until it has converged.

    All these pairs share the error that is allowed, which is reckoned from the depth `known` so far.
    """
    total, low, omega = splat(0.0), 0, flight.omega
    while True:
        first = max(
            _highest_level(survey, omega, zone.start, low), _highest_level(survey, omega, zone.end, low)
        )
        allowed = (known + lane(total, 0)) / (first + 4)
        high, is_open = first, True
        while is_open:
            part, is_open = _of_pair(q, survey, flight, zone, high, low, _PAIR_SHARE * allowed)
            total, high = total + part, high + 1
        if high == low + 1:
            return total
        last = 0.0
        for high in range(first - 1, low - 1, -1):
            part = _of_pair(q, survey, flight, zone, high, low, _PAIR_SHARE * allowed)[0]
            total, size = total + part, lane(part, 0)
            if size * size < 0.5 * flight.rtol * allowed * (last - size):  # the rest, as a geometric series
                break
            last = size
        low += 1


@routine
def _of_mean(
    q: Quadrature, survey: Survey, flight: Flight, zone: Zone, zeros: tuple[float, float], known: float
) -> Lanes:
    """At high energies the rate goes as a power of the distance from its `zeros`, one on either side."""
    quadrature.begin(q, zone.start, zone.end)
    quadrature.add_pole(q, peak(zeros[0], zone.start - zeros[0]))
    quadrature.add_pole(q, peak(zeros[1], zeros[1] - zone.end))
    b, k_per_omega = field_and_k_per_omega(survey.ray, zone.end)
    e_folds = tunnelling(b, flight.omega * k_per_omega)
    if e_folds > _STEEP:
        quadrature.add_pole(q, peak(zone.end, (zone.end - zone.start) / e_folds))
    quadrature.lay_panels(q, _ONE_PANEL * (zone.end - zone.start), flight.rtol)
    while quadrature.advance(q, _goal(flight, _MEAN_SHARE * known)):
        for row in range(quadrature.rows(q)):
            offset, jacobian = quadrature.nodes(q, row)
            there = place(survey.ray, quadrature.pole_of(q).centre + offset)
            energy = flight.omega * there.blueshift
            for i in range(LANES):
                b, k, value = lane(there.b, i), lane(energy * there.sine, i), 0.0
                weight = _weight(zone, b, k) * lane(there.path / energy, i)
                if weight * rough_rate(b, k) > NEGLIGIBLE * flight.rtol * known:
                    value = weight * mean_rate(flight, b, k)
                store(q.samples, LANES * row + i, splat(value * lane(jacobian, i)))
        quadrature.close_panel(q)
    return _depth_and_error(q)


@routine
def _of_zone_beside(
    q: Quadrature,
    survey: Survey,
    flight: Flight,
    points: np.ndarray,
    plan: Plan,
    ends: tuple[int, int],
    known: float,
) -> tuple[Lanes, float]:
    """The depth of the zone that runs from one breakpoint towards another, and the t where it ends."""
    own, other = ends
    point = points[own]
    if not point.is_summed:
        return splat(0.0), point.t
    inner = point.t
    if point.core or point.n_star == 1:
        inner = t_beside(survey, flight.omega, points, own, other, point.core)
    outer = t_beside(survey, flight.omega, points, own, other, point.core + plan.handover)
    start, end = min(point.t, outer), max(point.t, outer)
    if steepest_rise(survey, flight.omega, start, end) * (end - start) < NEGLIGIBLE * flight.rtol * known:
        return splat(0.0), outer
    sign = math.copysign(1.0, points[other].n_star - point.n_star)
    middle, spread = point.n_star + sign * (point.core + 0.5 * plan.handover), sign * plan.spread
    total = _of_sawtooth(q, survey, flight, Zone(start, end, middle, spread), known)
    fading = Zone(min(inner, outer), max(inner, outer), middle, -spread)
    return total + _of_mean(q, survey, flight, fading, (0.0, 1.0), max(known, lane(total, 0))), outer


@routine
def pair_depth(
    q: Quadrature, survey: Survey, flight: Flight, end: float, points: np.ndarray
) -> tuple[float, float]:
    """∫Γ dl over the stellar radius from t = 0 to `end`, and its error. `points` is room for breakpoints."""
    plan, total = make_plan(survey, flight, end, points), splat(0.0)
    for first in range(plan.breakpoints - 1):
        known = max(plan.least_depth, lane(total, 0)) + flight.floor
        if points[first].is_summed and are_joined(points, first, plan.handover):
            total += _of_sawtooth(q, survey, flight, _whole(points[first].t, points[first + 1].t), known)
            continue
        before, start = _of_zone_beside(q, survey, flight, points, plan, (first, first + 1), known)
        known = max(known, lane(before, 0))
        after, stop = _of_zone_beside(q, survey, flight, points, plan, (first + 1, first), known)
        one, other = points[first], points[first + 1]
        zeros = one.t if one.n_star == 1 else 0.0, other.t if other.n_star == 1 else 1.0
        total += before + after + _of_mean(q, survey, flight, _whole(start, stop), zeros, known)
    return lane(total, 0), lane(total, 1) + plan.remainder
