"""Where along a ray the photon is above a pair threshold."""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane, minimum, splat
from physics.kernels.compiler.rows import Array, empty_rows, lane_numbers, load, store
from physics.kernels.feynman.kinematics import pair_threshold
from physics.kernels.maths.bracket import best, bracket, guess, narrowed, width
from physics.kernels.processes.escape.ray import Ray, place

NODES = 6 * LANES
_FARTHEST = 1 - 1e-12  # in t, where b is not yet 0
_ZOOMS = 11  # each by 4.5, which leaves a smooth extremum's value to rounding


class Survey(NamedTuple):
    """A whole ray, at nodes in t that include the extrema of k⊥."""

    ray: Ray
    t: Array
    fields: Array
    k_per_omega: Array  # k⊥ over the energy at infinity
    paths: Array  # dl/dt over the blueshift, which turns ωΓ/ω_∞ into a depth
    crossings: Array  # filled by `open_intervals`


class PairThreshold(NamedTuple):
    """Of two levels, which need not be whole, for a photon with this energy at infinity."""

    omega: float
    high: float
    low: float


@formula
def _excess(threshold: PairThreshold, b: float, k_per_omega: float) -> float:
    return threshold.omega * k_per_omega / pair_threshold(b, threshold.high, threshold.low) - 1


@routine
def field_and_k_per_omega(ray: Ray, t: float) -> tuple[float, float]:
    there = place(ray, splat(t))
    return lane(there.b, 0), lane(there.sine * there.blueshift, 0)


@formula
def _excess_at(ray: Ray, threshold: PairThreshold, t: float) -> float:
    b, k_per_omega = field_and_k_per_omega(ray, t)
    return _excess(threshold, b, k_per_omega)


@routine
def extremum(ray: Ray, threshold: PairThreshold, start: float, end: float, sign: float) -> float:
    """The t at which k⊥ is highest over the threshold if `sign` is 1, and lowest if it is −1."""
    for _ in range(_ZOOMS):
        step = (end - start) / (LANES + 1)
        t = start + step * (lane_numbers() + 1)
        there, top = place(ray, t), -math.inf
        for i in range(LANES):
            value = sign * _excess(threshold, lane(there.b, i), lane(there.sine * there.blueshift, i))
            if value > top:
                top, start, end = value, lane(t, i) - step, lane(t, i) + step
    return 0.5 * (start + end)


@formula
def extremum_sign(before: float, here: float, after: float) -> float:
    """1 at a maximum, −1 at a minimum, and otherwise 0."""
    return 1.0 if before < here >= after else -1.0 if before > here <= after else 0.0


@allocator
def make_survey(ray: Ray) -> Survey:
    rows = NODES // LANES
    survey = Survey(
        ray, empty_rows(rows), empty_rows(rows), empty_rows(rows), empty_rows(rows), np.empty(NODES)
    )
    for row in range(rows):
        left = 1 - (lane_numbers() + LANES * row) / (NODES - 1)
        store(survey.t, row, minimum(1 - left * left, _FARTHEST))
    _fill(survey)
    for node in range(1, NODES - 1):
        sign = extremum_sign(
            survey.k_per_omega[node - 1], survey.k_per_omega[node], survey.k_per_omega[node + 1]
        )
        if sign:
            start, end = survey.t[node - 1], survey.t[node + 1]
            survey.t[node] = extremum(
                ray, PairThreshold(1 / survey.k_per_omega[node], 0.0, 0.0), start, end, sign
            )
            _fill(survey)
    return survey


@routine
def _fill(survey: Survey) -> None:
    for row in range(NODES // LANES):
        there = place(survey.ray, load(survey.t, row))
        store(survey.fields, row, there.b)
        store(survey.k_per_omega, row, there.sine * there.blueshift)
        store(survey.paths, row, there.path / there.blueshift)


@routine
def crossing(ray: Ray, threshold: PairThreshold, start: float, end: float) -> float:
    """The t at which k⊥ passes the threshold, which it does once between these."""
    found = bracket(start, _excess_at(ray, threshold, start), end, _excess_at(ray, threshold, end))
    while width(found) > 1e-15 * found.newest:
        value = _excess_at(ray, threshold, guess(found))
        found = narrowed(found, value if abs(value) > 3e-16 else 0.0, 1e-15 * guess(found))
    return best(found)


@formula
def _excess_of_node(survey: Survey, threshold: PairThreshold, node: int) -> float:
    node = min(max(node, 0), NODES - 1)
    return _excess(threshold, survey.fields[node], survey.k_per_omega[node])


@routine
def open_intervals(survey: Survey, threshold: PairThreshold, start: float, end: float) -> int:
    """Counts those between `start` and `end`, and leaves their ends, two each, in `survey.crossings`."""
    last, is_open, node = start, _excess_at(survey.ray, threshold, start) > 0, 0
    survey.crossings[0], count = start, 1 if is_open else 0
    while node < NODES - 1 and survey.t[node + 1] <= start:
        node += 1
    before, here = _excess_of_node(survey, threshold, node - 1), _excess_of_node(survey, threshold, node)
    while last < end:
        t, value, after = survey.t[min(node, NODES - 1)], here, _excess_of_node(survey, threshold, node + 1)
        sign = extremum_sign(before, here, after)
        if 0 < node < NODES - 1 and sign and sign * here <= 0:  # it may graze the threshold between two nodes
            t = extremum(survey.ray, threshold, survey.t[node - 1], survey.t[node + 1], sign)
            value = _excess_at(survey.ray, threshold, t)
        if t >= end or node == NODES:
            t, value = end, _excess_at(survey.ray, threshold, end)
        if t > last:
            if (value > 0) != is_open:
                survey.crossings[count] = crossing(survey.ray, threshold, last, t)
                count, is_open = count + 1, not is_open
            last = t
        node, before, here = node + 1, here, after
    survey.crossings[count] = end
    return (count + 1) // 2
