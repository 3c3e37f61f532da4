"""Where along a ray the sawtooth of pair creation must be summed, and where its mean will do.

n* = (k²/4 − 1)/2b counts the thresholds. The sawtooth averages out wherever n* runs steadily through them. It
does not at a breakpoint: among the first thresholds, where n* turns back, and where the ray is left. Round
each, an error function in n* hands over from the exact sum to the mean, and leaves a remainder that falls as
a Gaussian in its width.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lanes import lane, splat
from physics.kernels.processes.escape.ray import place
from physics.kernels.processes.escape.ray_survey import (
    NODES,
    Survey,
    Threshold,
    crossing,
    extremum,
    field_and_slant,
    turn,
)
from physics.kernels.processes.one_vertex.one_photon_pairs import threshold_count
from physics.kernels.processes.one_vertex.smooth_pairs import UNDERFLOW, tunnelling
from physics.units import ALPHA

MOST_COUNT = 600
"""The highest n* at which the sawtooth is summed, which takes about half a second there."""

NEGLIGIBLE = 1e-3
"""Of the tolerance: what is left out on the word of `rough_rate` alone."""

_SMOOTHING, _AT_END, _AT_TURN = 0.6, 0.1, 1.0
"""The power of n* by which the sawtooth fades, and its size at either kind of breakpoint. Sizes are about
twice the largest that the exact sum gave, for b from 0.003 to 300 and n* from 15 to 600."""

_BREAKPOINT = np.dtype([("t", "f8"), ("count", "f8"), ("core", "f8"), ("is_summed", "i8")])


class Flight(NamedTuple):
    omega: float
    ordinary: float  # the share of the O mode
    rtol: float
    floor: float  # a depth that does not count, with the star's radius as the unit of 1/rate


class Plan(NamedTuple):
    """n* is monotonic between two breakpoints. Their `count` is n*, but at least 1."""

    breakpoints: int
    handover: float  # its width in n*
    spread: float  # of its error function
    least_depth: float  # a low estimate of the whole
    remainder: float  # a bound on what the mean misses at the breakpoints that are not summed


@allocator
def make_breakpoints() -> np.ndarray:
    return np.empty(NODES, _BREAKPOINT)


@formula
def rough_rate(b: float, k: float) -> float:
    """ωΓ within a small factor, from n* = 1 up (after Erber 1966). Below, it is rather too high."""
    k = max(k, 2.0)
    return 0.23 * ALPHA * b * k * math.exp(-tunnelling(b, k)) / (1 + 0.1 * b * k) ** (1 / 3)


@routine
def _at(seen: Survey, omega: float, t: float) -> tuple[float, float]:
    """n*, and roughly dτ/dt."""
    there = place(seen.ray, splat(t))
    b, k = lane(there.b, 0), omega * lane(there.sine * there.blueshift, 0)
    return threshold_count(b, k), rough_rate(b, k) * lane(there.path / there.blueshift, 0) / omega


@formula
def _count_of_node(seen: Survey, omega: float, node: int) -> float:
    return threshold_count(seen.fields[node], omega * seen.slants[node])


@formula
def _rise_of_node(seen: Survey, omega: float, node: int) -> float:
    return rough_rate(seen.fields[node], omega * seen.slants[node]) * seen.paths[node] / omega


@routine
def steepest_rise(seen: Survey, omega: float, start: float, end: float) -> float:
    """Roughly, the largest dτ/dt between these."""
    largest = max(_at(seen, omega, start)[1], _at(seen, omega, end)[1])
    for node in range(NODES):
        if start < seen.times[node] < end:
            largest = max(largest, _rise_of_node(seen, omega, node))
    return largest


@routine
def _extent(seen: Survey, flight: Flight, end: float) -> tuple[float, float]:
    """A low estimate of the depth up to `end`, and the t beyond which nothing is added to it."""
    depth, last, last_t, reach = 0.0, 0.0, 0.0, 0.0
    for node in range(NODES):
        t = seen.times[node]
        count, slope = _count_of_node(seen, flight.omega, node), _rise_of_node(seen, flight.omega, node)
        if t > end:
            t, (count, slope) = end, _at(seen, flight.omega, end)
        if slope > NEGLIGIBLE * flight.rtol * (depth + flight.floor):
            reach = seen.times[min(node + 1, NODES - 1)]
        slope = slope if count >= 1 else 0.0
        steepness = abs(math.log(slope / last)) if slope and last else UNDERFLOW
        depth += 0.3 * (t - last_t) * max(slope, last) / (1 + steepness)
        last, last_t = slope, t
        if t >= end:
            break
    return depth, min(reach, end)


@formula
def _keep(points: np.ndarray, index: int, t: float, count: float, core: float) -> int:
    point = points[index]
    point.t, point.count, point.core, point.is_summed = t, max(count, 1.0), core * (count > 1), count <= 1
    return index + 1


@routine
def _find_breakpoints(seen: Survey, omega: float, end: float, points: np.ndarray) -> int:
    found = _keep(points, 0, 0.0, 0.0, 0.0)
    for node in range(1, NODES - 1):
        t, count = seen.times[node], _count_of_node(seen, omega, node)
        sign = turn(_count_of_node(seen, omega, node - 1), count, _count_of_node(seen, omega, node + 1))
        if not sign or seen.times[node - 1] >= end:
            continue
        k = omega * seen.slants[node]
        for _ in range(3 if count > 0 else 0):  # n* is extreme where it only touches its own threshold
            start = max(seen.times[node - 1], points[found - 1].t)
            t = extremum(seen.ray, Threshold(omega, count, count), start, seen.times[node + 1], sign)
            b, slant = field_and_slant(seen.ray, t)
            count, k = max(threshold_count(b, omega * slant), 0.0), omega * slant
        if t < end:
            # The thresholds of unlike levels turn back a little way off.
            found = _keep(points, found, t, count, 1 + 4 * count * ((k - 2) / max(k * k, 4.0)) ** 2)
    return _keep(points, found, end, _at(seen, omega, end)[0], 0.0)


@formula
def time_beside(seen: Survey, omega: float, points: np.ndarray, own: int, other: int, counts: float) -> float:
    """The t at which n* is so far from that of one breakpoint, on the way to its neighbour."""
    count = points[own].count + math.copysign(counts, points[other].count - points[own].count)
    return crossing(seen.ray, Threshold(omega, count, count), points[own].t, points[other].t)


@formula
def are_joined(points: np.ndarray, first: int, handover: float) -> bool:
    """Whether there is no room for the mean between this breakpoint and the next."""
    one, other = points[first], points[first + 1]
    return abs(other.count - one.count) <= one.core + other.core + 2 * handover


@routine
def _remainder(seen: Survey, omega: float, points: np.ndarray, index: int) -> float:
    """What the mean may miss at a breakpoint: a share of the depth over one unit of n*."""
    point, length = points[index], points[index].t - points[index - 1].t
    if abs(point.count - points[index - 1].count) > 1:
        length = point.t - time_beside(seen, omega, points, index, index - 1, 1.0)
    b, slant = field_and_slant(seen.ray, point.t)
    roughness = ((1 + tunnelling(b, omega * slant)) / point.count) ** _SMOOTHING
    return (_AT_TURN if point.core else _AT_END) * roughness * length * _at(seen, omega, point.t)[1]


@routine
def plan(seen: Survey, flight: Flight, end: float, points: np.ndarray) -> Plan:
    """Fills in the breakpoints up to `end`, and chooses those round which the sawtooth is summed."""
    least_depth, end = _extent(seen, flight, end)
    found, e_folds, frequency = (
        _find_breakpoints(seen, flight.omega, end, points),
        -math.log(flight.rtol),
        2.0,
    )
    for node in range(1, NODES):
        if seen.times[node - 1] < end and seen.slants[node] < seen.slants[node - 1]:
            frequency = 1.0  # where k⊥ falls, the thresholds of unlike levels pass more slowly
    spread = math.sqrt(e_folds) / (math.pi * frequency)
    handover, remainder = 2 * spread * math.sqrt(e_folds), 0.0
    for index in range(1, found):
        if not points[index].is_summed:
            missed = _remainder(seen, flight.omega, points, index)
            matters = missed > flight.rtol * (least_depth + flight.floor)
            points[index].is_summed = matters and points[index].count + points[index].core < MOST_COUNT
            remainder += 0.0 if points[index].is_summed else missed
    for _ in range(found):
        for first in range(found - 1):
            if are_joined(points, first, handover) and points[first].is_summed != points[first + 1].is_summed:
                points[first].is_summed = points[first + 1].is_summed = True
    return Plan(found, handover, spread, least_depth, remainder)
