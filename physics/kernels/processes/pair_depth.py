"""The optical depth of a ray to one-photon pair creation.

The rate has an inverse square root at every threshold, and a ray may cross any number of them. Let
n* = (k²/4 − 1)/2b count them. While n* is small, each pair of levels is integrated by itself from where it
opens. Further on the teeth are so close that only their mean counts. An error function in n* hands over from
one to the other, and leaves a remainder that falls as a Gaussian in its width.
"""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane, splat, with_lane
from physics.kernels.compiler.rows import Array, empty_rows, lane_numbers, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths import quadrature
from physics.kernels.maths.bracket import best, bracket, guess, narrowed, width
from physics.kernels.maths.quadrature import Goal, Pole, Quadrature
from physics.kernels.processes.one_photon_pairs import rates_into
from physics.kernels.processes.ray import Ray, place
from physics.kernels.processes.smooth_pairs import mean_rates

GRID = 5 * LANES
_MOST_TEETH = 30


class Survey(NamedTuple):
    """A ray, with b and k⊥/ω at even steps of t from 0 to `end`."""

    ray: Ray
    end: float
    fields: Array
    slants: Array


class Flight(NamedTuple):
    omega: float
    ordinary: float  # the share of the O mode
    rtol: float
    floor: float  # a depth that does not count, with the star's radius as the unit of 1/rate


class Handover(NamedTuple):
    """In n*."""

    first: float
    last: float
    spread: float


class Mark(NamedTuple):
    """Where k⊥ reaches the mass of these two levels, which need not be whole."""

    high: float
    low: float


@allocator
def survey(ray: Ray, end: float) -> Survey:
    fields, slants = empty_rows(GRID // LANES), empty_rows(GRID // LANES)
    for row in range(GRID // LANES):
        there = place(ray, (lane_numbers() + LANES * row) * (end / (GRID - 1)))
        store(fields, row, there.b)
        store(slants, row, there.sine * there.blueshift)
    return Survey(ray, end, fields, slants)


@formula
def _excess(mark: Mark, b: float, k: float) -> float:
    return k / (math.sqrt(1 + 2 * mark.high * b) + math.sqrt(1 + 2 * mark.low * b)) - 1


@routine
def _excess_at(ray: Ray, omega: float, mark: Mark, t: float) -> float:
    there = place(ray, splat(t))
    return _excess(mark, lane(there.b, 0), omega * lane(there.sine * there.blueshift, 0))


@routine
def _turning_point(ray: Ray, omega: float, mark: Mark, t: float, reach: float, sign: float) -> float:
    """Of the excess, within `reach` of t: its maximum if `sign` is 1, and its minimum if −1."""
    for _ in range(12):
        times = t + (lane_numbers() - 3.5) * (reach / 3.5)
        there, top = place(ray, times), -math.inf
        for i in range(LANES):
            value = sign * _excess(mark, lane(there.b, i), omega * lane(there.sine * there.blueshift, i))
            if value > top:
                top, t = value, lane(times, i)
        reach /= 3.5
    return t


@routine
def _next_crossing(seen: Survey, omega: float, mark: Mark, start: float, is_open: bool) -> float:
    """The first t after `start` where the mark opens, or closes if it `is_open`; else the ray's end."""
    step, sign = seen.end / (GRID - 1), -1.0 if is_open else 1.0
    before = here = -math.inf
    first = int(start / step) + 1
    for node in range(max(first - 2, 0), GRID):
        t, value = node * step, sign * _excess(mark, seen.fields[node], omega * seen.slants[node])
        if (
            node > 1 and before < here > value and -0.05 < here <= 0
        ):  # it may graze the mark between two nodes
            peak = _turning_point(seen.ray, omega, mark, t - step, step, sign)
            if peak > start and sign * _excess_at(seen.ray, omega, mark, peak) > 0:
                return _crossing(seen.ray, omega, mark, max(t - 2 * step, start), peak, sign)
        if value > 0 and t > start:
            return _crossing(seen.ray, omega, mark, max(t - step, start), t, sign)
        before, here = here, value
    return seen.end


@routine
def _crossing(ray: Ray, omega: float, mark: Mark, start: float, end: float, sign: float) -> float:
    """The excess times `sign` rises through 0 once, though it may have fallen through 0 at `start`."""
    low = sign * _excess_at(ray, omega, mark, start)
    found = bracket(start, low if low < -1e-12 else -1.0, end, sign * _excess_at(ray, omega, mark, end))
    while width(found) > 1e-15 * found.newest:
        value = sign * _excess_at(ray, omega, mark, guess(found))
        found = narrowed(found, value if abs(value) > 3e-16 else 0.0, 1e-15 * guess(found))
    return best(found)


@formula
def _count(b: float, k: float) -> float:
    return (0.25 * k * k - 1) / (2 * b)


@routine
def _handover(seen: Survey, flight: Flight) -> Handover:
    """The teeth come at least once in each unit of n*. They do not average out where n* turns back."""
    first, depth, least, before, here = 1.0, -math.log(flight.rtol), math.inf, -math.inf, -math.inf
    for node in range(1, GRID - 1):
        b, k = seen.fields[node], flight.omega * seen.slants[node]
        least, count = min(least, _e_folds(b, k)), _count(b, k)
        if before < here > count and here < _MOST_TEETH and _e_folds(b, k) < least + depth + 10:
            first = max(first, here + 1)
        before, here = here, count
    return Handover(first, first + 2 * depth / math.pi, math.sqrt(depth) / math.pi)


@formula
def _e_folds(b: float, k: float) -> float:
    """Roughly, by which the rate is suppressed."""
    return 8 / (3 * k * b)


@formula
def _exact_share(b: float, k: float, handover: Handover) -> float:
    return 0.5 * math.erfc((_count(b, k) - 0.5 * (handover.first + handover.last)) / handover.spread)


@formula
def _goal(flight: Flight, floor: float) -> Goal:
    return Goal(flight.rtol, splat(flight.floor + floor), lane_numbers(), False)


@routine
def _of_levels(
    q: Quadrature,
    ray: Ray,
    flight: Flight,
    handover: Handover,
    mark: Mark,
    ends: tuple[float, float],
    floor: float,
) -> Lanes:
    """The depth and its error, in the first two lanes. The map y²(3 − 2y) tames both ends."""
    start, end = ends
    quadrature.begin(q, 0.0, 1.0)
    quadrature.lay_panels(q, 1.01, flight.rtol)
    while quadrature.advance(q, _goal(flight, floor)):
        for row in range(quadrature.rows(q)):
            offset, jacobian = quadrature.nodes(q, row)
            y = offset + 0.5
            there = place(ray, start + (end - start) * y * y * (3 - 2 * y))
            energy = flight.omega * there.blueshift
            k = energy * there.sine
            ordinary, extraordinary = rates_into(int(mark.high), int(mark.low), there.b, k)
            values = flight.ordinary * ordinary + (1 - flight.ordinary) * extraordinary
            values *= there.path / energy * jacobian * (6 * (end - start)) * y * (1 - y)
            for i in range(LANES):
                share = _exact_share(lane(there.b, i), lane(k, i), handover)
                store(q.samples, LANES * row + i, splat(share * lane(values, i)))
        quadrature.close_panel(q)
    value, error = quadrature.totals(q)
    return with_lane(value, 1, lane(error, 0))


@routine
def _of_mean(
    q: Quadrature, seen: Survey, flight: Flight, handover: Handover, start: float, handed_over: float
) -> Lanes:
    """The depth and its error, in the first two lanes."""
    there, depth, doubt = place(seen.ray, splat(start)), -math.log(flight.rtol), 0.0
    largest = lane(there.b * there.sine * there.blueshift, 0)
    for node in range(int(start / seen.end * (GRID - 1)) + 1, GRID):
        largest = max(largest, seen.fields[node] * seen.slants[node])
    faintest = _e_folds(largest, flight.omega) + 2 * depth + 10
    quadrature.begin(q, start, seen.end)
    there = place(seen.ray, splat(handed_over))
    if _e_folds(lane(there.b, 0), flight.omega * lane(there.sine * there.blueshift, 0)) < faintest:
        # The hand-over is a step, which a long panel can pass over with a small estimate of its error.
        quadrature.add_pole(q, Pole(0.5 * (start + handed_over), 0.5 * (handed_over - start), 0, 0, 0.0))
    quadrature.lay_panels(q, 0.51 * (seen.end - start), flight.rtol)
    while quadrature.advance(q, _goal(flight, doubt / flight.rtol)):
        doubtful = 0.0
        for row in range(quadrature.rows(q)):
            offset, jacobian = quadrature.nodes(q, row)
            t = quadrature.pole_of(q).centre + offset
            there = place(seen.ray, t)
            energy = flight.omega * there.blueshift
            for i in range(LANES):
                b, k, value, error = lane(there.b, i), lane(energy * there.sine, i), 0.0, 0.0
                if _e_folds(b, k) < faintest:
                    mean = mean_rates(b, k, depth)
                    value = flight.ordinary * mean[0] + (1 - flight.ordinary) * mean[1]
                    value *= lane(there.path / energy * jacobian, i)
                    value *= 1 - _exact_share(b, k, handover) * (lane(t, i) < handed_over)
                store(q.samples, LANES * row + i, with_lane(splat(value), 1, error))
                doubtful += error / LANES
        doubt = max(doubt, doubtful)
        quadrature.close_panel(q)
    sums, errors = quadrature.totals(q)
    return with_lane(sums, 1, lane(sums, 1) + lane(errors, 0))


@formula
def _teeth_count(seen: Survey, flight: Flight, last: float, total: float) -> bool:
    """In a weak field the first thresholds add nothing."""
    b = seen.fields[0]
    k = 2 * math.sqrt(1 + 2 * b * last)
    return b > 0.1 or 1e3 * math.exp(-_e_folds(b, k)) > flight.rtol * (total + flight.floor)


@routine
def pair_depth(q: Quadrature, seen: Survey, flight: Flight) -> tuple[float, float]:
    """∫Γ dl over the stellar radius, and its error."""
    omega, handover, total = flight.omega, _handover(seen, flight), splat(0.0)
    first, last = handover.first, handover.last
    start = _next_crossing(seen, omega, Mark(first, first), 0.0, False)
    end = _next_crossing(seen, omega, Mark(last, last), 0.0, False)
    if start < seen.end:
        total = _of_mean(q, seen, flight, handover, start, end)
    for low in range(int(last) + 1 if _teeth_count(seen, flight, last, lane(total, 0)) else 0):
        for high in range(low, 4 * int(last) + 5):
            mark = Mark(float(high), float(low))
            opens = _next_crossing(seen, omega, mark, 0.0, False)
            if opens >= end:
                break
            while opens < end:
                closes = _next_crossing(seen, omega, mark, opens, True)
                ends, floor = (opens, min(closes, end)), 0.03 * lane(total, 0)
                part = _of_levels(q, seen.ray, flight, handover, mark, ends, floor)
                total += (2 if high > low else 1) * part
                opens = _next_crossing(seen, omega, mark, closes, False) if opens < closes < end else end
    return lane(total, 0), lane(total, 1)
