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
from physics.kernels.compiler.rows import Array
from physics.kernels.feynman.kinematics import threshold_count
from physics.kernels.processes.escape.ray import place
from physics.kernels.processes.escape.ray_survey import (
    NODES,
    PairThreshold,
    Survey,
    crossing,
    extremum,
    extremum_sign,
    field_and_k_per_omega,
)
from physics.kernels.processes.one_vertex.pair_creation_smooth import UNDERFLOW, tunnelling
from physics.units import ALPHA

HIGHEST_N_STAR = 600
"""The highest n* at which the sawtooth is summed, which takes about half a second there."""

NEGLIGIBLE = 1e-3
"""Of the tolerance: what is left out on the word of `rough_rate` alone."""

_SMOOTHING, _AT_END, _AT_TURN = 0.6, 0.1, 1.0
"""The power of n* by which the sawtooth fades, and its size at either kind of breakpoint. Sizes are about
twice the largest that the exact sum gave, for b from 0.003 to 300 and n* from 15 to 600."""

_LOW_ESTIMATE = 0.3  # of the depth that `rough_rate` gives, which may be too high by a small factor

# Within `core` of its n*, the sum has its whole weight.
_BREAKPOINT = np.dtype([("t", "f8"), ("n_star", "f8"), ("core", "f8"), ("is_summed", "i8")])


class Flight(NamedTuple):
    """A photon, by its energy at infinity, and how closely its depth is wanted."""

    omega: float
    ordinary: float  # the share of the O mode
    rtol: float
    floor: float  # a depth that does not count, with the star's radius as the unit of 1/rate
    table: Array  # of its mean rate: see `mean_table`


class Plan(NamedTuple):
    """n* is monotonic between two breakpoints. Their `n_star` is at least 1."""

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
def _n_star_and_rise(survey: Survey, omega: float, t: float) -> tuple[float, float]:
    """n*, and roughly dτ/dt."""
    there = place(survey.ray, splat(t))
    b, k = lane(there.b, 0), omega * lane(there.sine * there.blueshift, 0)
    return threshold_count(b, k), rough_rate(b, k) * lane(there.path / there.blueshift, 0) / omega


@formula
def _n_star_of_node(survey: Survey, omega: float, node: int) -> float:
    return threshold_count(survey.fields[node], omega * survey.k_per_omega[node])


@formula
def _rise_of_node(survey: Survey, omega: float, node: int) -> float:
    return rough_rate(survey.fields[node], omega * survey.k_per_omega[node]) * survey.paths[node] / omega


@routine
def steepest_rise(survey: Survey, omega: float, start: float, end: float) -> float:
    """Roughly, the largest dτ/dt between these."""
    largest = max(_n_star_and_rise(survey, omega, start)[1], _n_star_and_rise(survey, omega, end)[1])
    for node in range(NODES):
        if start < survey.t[node] < end:
            largest = max(largest, _rise_of_node(survey, omega, node))
    return largest


@routine
def _extent(survey: Survey, flight: Flight, end: float) -> tuple[float, float]:
    """A low estimate of the depth up to `end`, and the t beyond which nothing is added to it."""
    depth, last, last_t, reach = 0.0, 0.0, 0.0, 0.0
    for node in range(NODES):
        t = survey.t[node]
        n_star, slope = _n_star_of_node(survey, flight.omega, node), _rise_of_node(survey, flight.omega, node)
        if t > end:
            t, (n_star, slope) = end, _n_star_and_rise(survey, flight.omega, end)
        if slope > NEGLIGIBLE * flight.rtol * (depth + flight.floor):
            reach = survey.t[min(node + 1, NODES - 1)]
        slope = slope if n_star >= 1 else 0.0
        steepness = abs(math.log(slope / last)) if slope and last else UNDERFLOW
        depth += _LOW_ESTIMATE * (t - last_t) * max(slope, last) / (1 + steepness)
        last, last_t = slope, t
        if t >= end:
            break
    return depth, min(reach, end)


@formula
def _add_breakpoint(points: np.ndarray, index: int, t: float, n_star: float, core: float) -> int:
    point = points[index]
    point.t, point.n_star, point.core, point.is_summed = t, max(n_star, 1.0), core * (n_star > 1), n_star <= 1
    return index + 1


@routine
def _find_breakpoints(survey: Survey, omega: float, end: float, points: np.ndarray) -> int:
    found = _add_breakpoint(points, 0, 0.0, 0.0, 0.0)
    for node in range(1, NODES - 1):
        t, n_star = survey.t[node], _n_star_of_node(survey, omega, node)
        sign = extremum_sign(
            _n_star_of_node(survey, omega, node - 1), n_star, _n_star_of_node(survey, omega, node + 1)
        )
        if not sign or survey.t[node - 1] >= end:
            continue
        k = omega * survey.k_per_omega[node]
        for _ in range(3 if n_star > 0 else 0):  # n* is extreme where it only touches its own threshold
            start = max(survey.t[node - 1], points[found - 1].t)
            t = extremum(survey.ray, PairThreshold(omega, n_star, n_star), start, survey.t[node + 1], sign)
            b, k_per_omega = field_and_k_per_omega(survey.ray, t)
            n_star, k = max(threshold_count(b, omega * k_per_omega), 0.0), omega * k_per_omega
        if t < end:
            # The thresholds of unlike levels turn back a little way off.
            found = _add_breakpoint(
                points, found, t, n_star, 1 + 4 * n_star * ((k - 2) / max(k * k, 4.0)) ** 2
            )
    return _add_breakpoint(points, found, end, _n_star_and_rise(survey, omega, end)[0], 0.0)


@formula
def t_beside(
    survey: Survey, omega: float, points: np.ndarray, own: int, other: int, distance: float
) -> float:
    """The t at which n* is so far from that of one breakpoint, on the way to its neighbour."""
    n_star = points[own].n_star + math.copysign(distance, points[other].n_star - points[own].n_star)
    return crossing(survey.ray, PairThreshold(omega, n_star, n_star), points[own].t, points[other].t)


@formula
def are_joined(points: np.ndarray, first: int, handover: float) -> bool:
    """Whether there is no room for the mean between this breakpoint and the next."""
    one, other = points[first], points[first + 1]
    return abs(other.n_star - one.n_star) <= one.core + other.core + 2 * handover


@routine
def _remainder(survey: Survey, omega: float, points: np.ndarray, index: int) -> float:
    """What the mean may miss at a breakpoint: a share of the depth over one unit of n*."""
    point, length = points[index], points[index].t - points[index - 1].t
    if abs(point.n_star - points[index - 1].n_star) > 1:
        length = point.t - t_beside(survey, omega, points, index, index - 1, 1.0)
    b, k_per_omega = field_and_k_per_omega(survey.ray, point.t)
    roughness = ((1 + tunnelling(b, omega * k_per_omega)) / point.n_star) ** _SMOOTHING
    return (
        (_AT_TURN if point.core else _AT_END)
        * roughness
        * length
        * _n_star_and_rise(survey, omega, point.t)[1]
    )


@routine
def make_plan(survey: Survey, flight: Flight, end: float, points: np.ndarray) -> Plan:
    """Fills in the breakpoints up to `end`, and chooses those round which the sawtooth is summed."""
    least_depth, end = _extent(survey, flight, end)
    found, e_folds = _find_breakpoints(survey, flight.omega, end, points), -math.log(flight.rtol)
    frequency = 2.0  # of the sawtooth, in thresholds for each unit of n*
    for node in range(1, NODES):
        if survey.t[node - 1] < end and survey.k_per_omega[node] < survey.k_per_omega[node - 1]:
            frequency = 1.0  # where k⊥ falls, the thresholds of unlike levels pass more slowly
    spread = math.sqrt(e_folds) / (math.pi * frequency)
    handover, remainder = 2 * spread * math.sqrt(e_folds), 0.0
    for index in range(1, found):
        if not points[index].is_summed:
            missed = _remainder(survey, flight.omega, points, index)
            matters = missed > flight.rtol * (least_depth + flight.floor)
            points[index].is_summed = matters and points[index].n_star + points[index].core < HIGHEST_N_STAR
            remainder += 0.0 if points[index].is_summed else missed
    for _ in range(found):
        for first in range(found - 1):
            if are_joined(points, first, handover) and points[first].is_summed != points[first + 1].is_summed:
                points[first].is_summed = points[first + 1].is_summed = True
    return Plan(found, handover, spread, least_depth, remainder)
