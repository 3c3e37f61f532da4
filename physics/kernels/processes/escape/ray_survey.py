"""Where along a ray the photon is above a pair threshold."""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane, minimum, splat
from physics.kernels.compiler.rows import Array, empty_rows, lane_numbers, load, store
from physics.kernels.maths.bracket import best, bracket, guess, narrowed, width
from physics.kernels.processes.escape.ray import Ray, place
from physics.kernels.processes.one_vertex.one_photon_pairs import pair_mass

NODES = 6 * LANES
_FARTHEST = 1 - 1e-12  # in t, where b is not yet 0
_ZOOMS = 11  # each by 4.5, which leaves a smooth extremum's value to rounding


class Survey(NamedTuple):
    """A whole ray, at nodes in t that include the extrema of k⊥."""

    ray: Ray
    times: Array
    fields: Array
    slants: Array  # k⊥ over the energy at infinity
    paths: Array  # dl/dt over the blueshift, which turns ωΓ/ω_∞ into a depth
    crossings: Array  # filled by `open_stretches`


class Threshold(NamedTuple):
    """Of two levels, which need not be whole, for a photon with this energy at infinity."""

    omega: float
    high: float
    low: float


@formula
def _excess(threshold: Threshold, b: float, slant: float) -> float:
    return threshold.omega * slant / pair_mass(b, threshold.high, threshold.low) - 1


@routine
def field_and_slant(ray: Ray, t: float) -> tuple[float, float]:
    there = place(ray, splat(t))
    return lane(there.b, 0), lane(there.sine * there.blueshift, 0)


@formula
def _excess_at(ray: Ray, threshold: Threshold, t: float) -> float:
    b, slant = field_and_slant(ray, t)
    return _excess(threshold, b, slant)


@routine
def extremum(ray: Ray, threshold: Threshold, start: float, end: float, sign: float) -> float:
    """The t at which k⊥ is highest over the threshold if `sign` is 1, and lowest if it is −1."""
    for _ in range(_ZOOMS):
        step = (end - start) / (LANES + 1)
        times = start + step * (lane_numbers() + 1)
        there, top = place(ray, times), -math.inf
        for i in range(LANES):
            value = sign * _excess(threshold, lane(there.b, i), lane(there.sine * there.blueshift, i))
            if value > top:
                top, start, end = value, lane(times, i) - step, lane(times, i) + step
    return 0.5 * (start + end)


@formula
def turn(before: float, here: float, after: float) -> float:
    """1 at a maximum, −1 at a minimum, and otherwise 0."""
    return 1.0 if before < here >= after else -1.0 if before > here <= after else 0.0


@allocator
def survey(ray: Ray) -> Survey:
    rows = NODES // LANES
    seen = Survey(
        ray, empty_rows(rows), empty_rows(rows), empty_rows(rows), empty_rows(rows), np.empty(NODES)
    )
    for row in range(rows):
        left = 1 - (lane_numbers() + LANES * row) / (NODES - 1)
        store(seen.times, row, minimum(1 - left * left, _FARTHEST))
    _fill(seen)
    for node in range(1, NODES - 1):
        sign = turn(seen.slants[node - 1], seen.slants[node], seen.slants[node + 1])
        if sign:
            start, end = seen.times[node - 1], seen.times[node + 1]
            seen.times[node] = extremum(ray, Threshold(1 / seen.slants[node], 0.0, 0.0), start, end, sign)
            _fill(seen)
    return seen


@routine
def _fill(seen: Survey) -> None:
    for row in range(NODES // LANES):
        there = place(seen.ray, load(seen.times, row))
        store(seen.fields, row, there.b)
        store(seen.slants, row, there.sine * there.blueshift)
        store(seen.paths, row, there.path / there.blueshift)


@routine
def crossing(ray: Ray, threshold: Threshold, start: float, end: float) -> float:
    """The t at which k⊥ passes the threshold, which it does once between these."""
    found = bracket(start, _excess_at(ray, threshold, start), end, _excess_at(ray, threshold, end))
    while width(found) > 1e-15 * found.newest:
        value = _excess_at(ray, threshold, guess(found))
        found = narrowed(found, value if abs(value) > 3e-16 else 0.0, 1e-15 * guess(found))
    return best(found)


@formula
def _excess_of_node(seen: Survey, threshold: Threshold, node: int) -> float:
    node = min(max(node, 0), NODES - 1)
    return _excess(threshold, seen.fields[node], seen.slants[node])


@routine
def open_stretches(seen: Survey, threshold: Threshold, start: float, end: float) -> int:
    """Counts those between `start` and `end`, and leaves their ends, two each, in `seen.crossings`."""
    last, is_open, node = start, _excess_at(seen.ray, threshold, start) > 0, 0
    seen.crossings[0], count = start, 1 if is_open else 0
    while node < NODES - 1 and seen.times[node + 1] <= start:
        node += 1
    before, here = _excess_of_node(seen, threshold, node - 1), _excess_of_node(seen, threshold, node)
    while last < end:
        t, value, after = seen.times[min(node, NODES - 1)], here, _excess_of_node(seen, threshold, node + 1)
        sign = turn(before, here, after)
        if 0 < node < NODES - 1 and sign and sign * here <= 0:  # it may graze the threshold between two nodes
            t = extremum(seen.ray, threshold, seen.times[node - 1], seen.times[node + 1], sign)
            value = _excess_at(seen.ray, threshold, t)
        if t >= end or node == NODES:
            t, value = end, _excess_at(seen.ray, threshold, end)
        if t > last:
            if (value > 0) != is_open:
                seen.crossings[count] = crossing(seen.ray, threshold, last, t)
                count, is_open = count + 1, not is_open
            last = t
        node, before, here = node + 1, here, after
    seen.crossings[count] = end
    return (count + 1) // 2
