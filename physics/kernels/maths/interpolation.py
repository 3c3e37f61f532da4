"""Eight channels of a function at many x, from its exact values at some of them.

The function is taken to be a polynomial over its known poles, built in Newton's form. Each new node is the x
where the error can be largest, so the term that it adds tests those before it. An x is served once the last
three terms, and the nodes' noise as it arrives there, are within its tolerance, and the outermost x
on either side have come out as predicted. Any other x is computed.

    begin(curve, x, left, right); add_pole(curve, centre, width) for each; store any curve.floors
    while advance(curve, goal):
        supply(curve, the value and error at the index `node(curve)`, goal)
    result(curve, index)
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lanes import lane_max, lane_sum, splat, where
from physics.kernels.compiler.rows import Array, empty_rows, load, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.quadrature import Goal

LONGEST = 256
"""The most x in one curve."""
_TESTS = 3  # the last terms whose sizes estimate the error: one or two can be small by accident
_SAFETY = 3.0  # times that estimate
_ROUGHLY_KNOWN = 1000  # tolerances by which the last node may have been missed
_NEAR_POLE = 0.4  # which counts one that is ten times nearer to one end than to the other
_FEW = 4  # x that are computed rather than served by a further term
# A node's noise, as shares of its estimated error, which is pessimistic, and of the tolerance.
_OF_ERROR, _OF_TOLERANCE = 0.05, 0.01
# As a share of x. The rounding of x then moves a value by under a hundredth of the tightest tolerance that is
# interpolated, 1e-6, even if the function changes by as much as itself in one step.
_SHORTEST_STEP = 2e-8
_FREE_TERMS = 40  # a function that needs more, beside those for its poles, is not smooth
_NEVER_ZERO = 1e-290  # an allowed error, where the value is 0
_STATE = np.dtype(
    [
        (name, "i8")
        for name in ("count", "nodes", "least_nodes", "most_nodes", "wanted", "open", "ends_tested")
    ]
    + [("is_test", "?"), ("x_scale", "f8"), ("last_miss", "f8")],
    align=True,
)


class Interpolation(NamedTuple):
    state: np.ndarray
    x: Array
    order: np.ndarray  # the nodes; up to `wanted` x that may yet be; up to `open` those served; then tests
    nearness: Array  # 1/distance to a singularity that is no known pole: errors grow in that proportion
    flatness: Array  # the squared distance to the nearest pole
    basis: Array  # Newton's polynomial over the poles, or at a node its slope; then that of the last terms
    coefficients: Array  # of the last terms, over their node's nearness
    weighted: Array  # each node's value and noise, over that slope
    floors: Array  # from here on a row for each x; as in `Goal`
    values: Array
    errors: Array


@allocator
def make_interpolation(points: int) -> Interpolation:
    most = min(points, LONGEST)
    return Interpolation(
        np.empty(1, _STATE),
        np.empty(most),
        np.empty(most, np.int64),
        np.empty(most),
        np.empty(most),
        np.empty((1 + _TESTS, most)),
        empty_rows(_TESTS),
        empty_rows(2 * most),
        empty_rows(most),
        empty_rows(most),
        empty_rows(most),
    )


@formula
def goes_on(x: Array, start: int, i: int) -> bool:
    """Whether x[i] continues the rise or fall from x[start], by a step that rounding has not blurred."""
    step = x[i] - x[i - 1]
    return (step > 0) == (x[start + 1] > x[start]) and abs(step) > _SHORTEST_STEP * abs(x[i]) + 1e-100


@routine
def begin(curve: Interpolation, x: Array, left: float, right: float) -> None:
    """Each x `goes_on`. The function is analytic between `left` and `right`, but for its poles."""
    state, count = curve.state[0], len(x)
    state.count, state.nodes, state.last_miss = count, 0, math.inf
    state.wanted, state.most_nodes = count, _FREE_TERMS if count > _TESTS + 2 else 0
    state.open, state.least_nodes, state.ends_tested = count, 0, 0
    state.x_scale = 4 / (abs(x[count - 1] - x[0]) + 1e-300)  # which keeps long products near 1
    for i in range(count):
        curve.x[i], curve.order[i], curve.basis[0, i], curve.flatness[i] = x[i], i, 1.0, 1e100
        curve.nearness[i] = 1 / max(min(x[i] - left, right - x[i]), 1e-100)
        store(curve.floors, i, splat(0.0))
        store(curve.values, i, splat(0.0))


@routine
def add_pole(curve: Interpolation, centre: float, width: float) -> None:
    """A factor 1/((x − centre)² + width²)."""
    state, count = curve.state[0], curve.state[0].count
    first, last = curve.x[0] - centre, curve.x[count - 1] - centre
    scale = 0.25 * max(first * first, last * last) + width * width
    # Until the polynomial has terms for a pole that it meets, small terms say nothing of the peak.
    if first * last < scale * _NEAR_POLE:
        state.least_nodes += 2
    if state.most_nodes:
        state.most_nodes += 2
    for i in range(count):
        squared = (curve.x[i] - centre) ** 2 + width * width
        curve.basis[0, i] *= scale / squared
        curve.flatness[i] = min(curve.flatness[i], squared)


@formula
def node(curve: Interpolation) -> int:
    return curve.order[curve.state[0].nodes]


@formula
def is_fitting(curve: Interpolation) -> bool:
    """Whether the value at `node` will be compared with what the others predict."""
    return curve.state[0].nodes < curve.state[0].most_nodes


@formula
def _scale(curve: Interpolation, i: int) -> Lanes:
    return abs(load(curve.values, i)) + load(curve.floors, i)


@formula
def _over_allowed(curve: Interpolation, i: int, error: Lanes, goal: Goal) -> float:
    error, scale = where(goal.ignored > 0, 0.0, error), where(goal.ignored > 0, 0.0, _scale(curve, i))
    if not lane_sum(error + scale) < math.inf:
        return math.inf
    if goal.pooled:
        return lane_sum(error) / (goal.rtol * lane_sum(scale) + _NEVER_ZERO)
    return lane_max(error / (goal.rtol * scale + _NEVER_ZERO))


@formula
def _truncation(curve: Interpolation, i: int) -> Lanes:
    terms = splat(0.0)
    for k in range(_TESTS):
        terms += abs(curve.basis[1 + k, i]) * load(curve.coefficients, k)
    return _SAFETY * terms * curve.nearness[i]


@routine
def _weigh_nodes(curve: Interpolation, goal: Goal) -> None:
    for k in range(curve.state[0].nodes):
        i = curve.order[k]
        value, weight = load(curve.values, i), 1 / (curve.basis[0, i] * curve.state[0].x_scale)
        noise = _OF_ERROR * load(curve.errors, i) + _OF_TOLERANCE * goal.rtol * _scale(curve, i)
        store(curve.weighted, 2 * k, value * weight)
        store(curve.weighted, 2 * k + 1, where(value > 0, noise, 0.0) * abs(weight))


@formula
def _from_nodes(curve: Interpolation, i: int) -> tuple[Lanes, Lanes]:
    """The value and its noise in Lagrange's form, which is slower than Newton's but keeps its digits."""
    value, noise = splat(0.0), splat(0.0)
    for k in range(curve.state[0].nodes):
        share = splat(curve.basis[0, i] / (curve.x[i] - curve.x[curve.order[k]]))
        value += share * load(curve.weighted, 2 * k)
        noise += abs(share) * load(curve.weighted, 2 * k + 1)
    return value, noise


@formula
def _swap(curve: Interpolation, one: int, other: int) -> None:
    curve.order[one], curve.order[other] = curve.order[other], curve.order[one]


@routine
def _best_next_node(curve: Interpolation, goal: Goal) -> int:
    """The place in `order` where the next term is largest: against the values, once those are known."""
    state, recent = curve.state[0], splat(0.0)
    is_known = state.nodes > _TESTS and state.last_miss < _ROUGHLY_KNOWN
    if is_known:
        for k in range(_TESTS):
            recent += load(curve.coefficients, k)
    found, largest = state.nodes, 0.0
    for place in range(state.nodes, state.wanted):
        i = curve.order[place]
        weight = _over_allowed(curve, i, recent * curve.nearness[i], goal) if is_known else curve.flatness[i]
        if abs(curve.basis[0, i]) * weight > largest:
            found, largest = place, abs(curve.basis[0, i]) * weight
    return found


@routine
def _has_converged(curve: Interpolation, goal: Goal) -> bool:
    state = curve.state[0]
    is_quiet, place = state.nodes > max(_TESTS, state.least_nodes) and state.last_miss < 1, state.nodes
    while is_quiet and place < state.open:
        is_quiet = _over_allowed(curve, curve.order[place], _truncation(curve, curve.order[place]), goal) < 1
        place += 1
    return is_quiet


@routine
def _serve(curve: Interpolation, goal: Goal) -> None:
    """Moves the x that meet their tolerance past `wanted`."""
    state = curve.state[0]
    for place in range(state.open - 1, state.nodes - 1, -1):
        i = curve.order[place]
        value, noise = _from_nodes(curve, i)
        store(curve.values, i, value)
        store(curve.errors, i, _truncation(curve, i) + noise)
        if _over_allowed(curve, i, load(curve.errors, i), goal) < 1:
            state.wanted -= 1
            _swap(curve, place, state.wanted)


@routine
def advance(curve: Interpolation, goal: Goal) -> bool:
    """Chooses the next x to be computed, unless all are known."""
    state = curve.state[0]
    state.is_test = False
    if state.nodes < min(state.most_nodes, state.open) and _has_converged(curve, goal):
        if state.ends_tested < 2:  # a singularity outside shows there first
            for place in range(state.nodes + 1, state.open):
                if (curve.order[place] > node(curve)) == state.ends_tested:
                    _swap(curve, state.nodes, place)
            state.is_test = True
            return True
        _serve(curve, goal)
        if state.wanted - state.nodes <= _FEW or state.nodes + 1 == state.most_nodes:
            state.most_nodes = state.nodes
    if state.nodes < min(state.most_nodes, state.open):
        _swap(curve, state.nodes, _best_next_node(curve, goal))
        state.wanted = state.open
    return state.nodes < state.wanted


@formula
def _add_term(curve: Interpolation, index: int, miss: Lanes, goal: Goal) -> None:
    state = curve.state[0]
    coefficient, slot = miss / curve.basis[0, index], state.nodes % _TESTS
    store(curve.coefficients, slot, abs(coefficient) / curve.nearness[index])
    state.nodes += 1
    for i in curve.order[state.nodes : state.open]:
        store(curve.values, i, load(curve.values, i) + coefficient * curve.basis[0, i])
    own, at, x_scale = curve.basis[0, index], curve.x[index], state.x_scale
    for i in range(state.count):
        curve.basis[1 + slot, i] = curve.basis[0, i]
        curve.basis[0, i] *= (curve.x[i] - at) * x_scale
    curve.basis[0, index] = own
    _weigh_nodes(curve, goal)


@routine
def supply(curve: Interpolation, value: Lanes, error: Lanes, goal: Goal) -> None:
    state, index = curve.state[0], node(curve)
    store(curve.values, index, value)
    store(curve.errors, index, error)
    if not is_fitting(curve):
        state.nodes += 1
        return
    miss = value - _from_nodes(curve, index)[0]
    state.last_miss = _over_allowed(curve, index, abs(miss), goal)
    is_quiet = _SAFETY * state.last_miss < 1
    state.ends_tested = state.ends_tested + state.is_test if is_quiet else 0
    if state.is_test and is_quiet:  # so close to a node, it would only amplify noise
        state.wanted = state.open = state.open - 1
        _swap(curve, state.nodes, state.open)
    else:
        _add_term(curve, index, miss, goal)


@formula
def result(curve: Interpolation, i: int) -> tuple[Lanes, Lanes]:
    """The values at one x and their estimated errors."""
    value = load(curve.values, i)
    return where(value < 0, 0.0, value), load(curve.errors, i)
