"""Adaptive Gauss–Legendre quadrature of eight channels at once, on a mesh graded towards known poles.

Each stretch of the interval belongs to its nearest pole and is mapped by x = centre + width sinh t,
which makes a peak of any width smooth. The caller drives the loop:

    begin(q, low, high); add_pole(q, …); lay_panels(q, longest)
    while advance(q, rtol, ignored):
        store the integrand times the Jacobian of `nodes` in q.samples; close_panel(q)
    totals(q)
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from physics.kernels.jit import allocator, formula, routine
from physics.kernels.lanes import Lanes, any_lane, exp, lane_max, maximum, minimum, splat, sqrt, where
from physics.kernels.rows import Array, empty_rows, load, store

NODES = 16
_POSITIONS, _WEIGHTS = legendre.leggauss(NODES)
# Rows that give the Legendre coefficients of degree 10, 11, 14 and 15: their decay measures the error.
_COEFFICIENTS = np.array(
    [(k + 0.5) * _WEIGHTS * legendre.Legendre.basis(k)(_POSITIONS) for k in (10, 11, 14, 15)]
)

_POLE = np.dtype([("centre", "f8"), ("width", "f8"), ("line", "i8"), ("n", "i8"), ("gap", "f8")])
_PANEL = np.dtype([("pole", "i8"), ("start", "f8"), ("end", "f8"), ("done", "i8")])
_STATE = np.dtype([("low", "f8"), ("high", "f8"), ("poles", "i8"), ("panels", "i8"), ("cursor", "i8")])
_LONGEST_IN_T = 8.0


class Pole(NamedTuple):
    """A singularity at centre ± i width. At the centre, virtual line `line` is `gap` above level n."""

    centre: float
    width: float
    line: int  # 0 for a feature that is no level's pole
    n: int
    gap: float


class Quadrature(NamedTuple):
    state: np.ndarray
    poles: np.ndarray
    panels: np.ndarray
    sums: Array  # each panel's integral and error, one channel to a lane
    samples: Array  # one row of channels for each node of the open panel


@allocator
def make_quadrature(most_poles: int) -> Quadrature:
    most_panels = 512 + 16 * most_poles
    poles, panels = np.empty(most_poles + 1, _POLE), np.empty(most_panels, _PANEL)
    return Quadrature(np.empty(1, _STATE), poles, panels, empty_rows(2 * most_panels), empty_rows(NODES))


@formula
def begin(q: Quadrature, low: float, high: float) -> None:
    state = q.state[0]
    state.low, state.high, state.poles, state.panels, state.cursor = low, high, 0, 0, 0


@formula
def _keep(q: Quadrature, pole: Pole) -> None:
    kept = q.poles[q.state[0].poles]
    kept.centre, kept.width, kept.line, kept.n, kept.gap = pole
    q.state[0].poles += 1


@routine
def add_pole(q: Quadrature, pole: Pole) -> None:
    """Keeps a pole that is near enough to slow the Gauss rule."""
    low, high = q.state[0].low, q.state[0].high
    distances = math.hypot(pole.centre - low, pole.width) + math.hypot(pole.centre - high, pole.width)
    if distances < 1.15 * (high - low) and q.state[0].poles < len(q.poles):
        _keep(q, pole)


@formula
def pole_of(q: Quadrature) -> Pole:
    """The pole from which the open panel is measured."""
    pole = q.poles[q.panels[q.state[0].cursor].pole]
    return Pole(pole.centre, pole.width, pole.line, pole.n, pole.gap)


@formula
def _territory(q: Quadrature, index: int) -> tuple[float, float]:
    """The stretch that is nearer to this pole than to any other, measured from its centre."""
    own = q.poles[index]
    start, end = q.state[0].low - own.centre, q.state[0].high - own.centre
    for other in range(q.state[0].poles):
        distance, wider = q.poles[other].centre - own.centre, q.poles[other].width ** 2 - own.width**2
        if distance > 0:
            end = min(end, 0.5 * (distance + wider / distance))
        elif distance < 0:
            start = max(start, 0.5 * (distance + wider / distance))
        elif wider < 0 or (wider == 0 and other < index):
            return 0.0, 0.0
    return start, end


@formula
def _add_panel(q: Quadrature, pole: int, start: float, end: float) -> None:
    panel = q.panels[q.state[0].panels]
    panel.pole, panel.start, panel.end, panel.done = pole, start, end, 0
    q.state[0].panels += 1


@routine
def _halve(q: Quadrature, index: int) -> bool:
    if q.state[0].panels == len(q.panels):
        return False
    panel = q.panels[index]
    middle = 0.5 * (panel.start + panel.end)
    _add_panel(q, panel.pole, middle, panel.end)
    panel.end, panel.done = middle, 0
    return True


@routine
def lay_panels(q: Quadrature, longest: float) -> None:
    """Covers the interval with panels no longer than `longest`, so that no broad peak slips through."""
    state = q.state[0]
    if state.poles == 0:
        _keep(q, Pole(0.5 * (state.low + state.high), 8 * (state.high - state.low), 0, 0, 0.0))
    for index in range(state.poles):
        pole = q.poles[index]
        start, end = _territory(q, index)
        if start < end:
            start, end = math.asinh(start / pole.width), math.asinh(end / pole.width)
            if start < 0 < end and (pole.line or end - start > 4):
                _add_panel(q, index, start, 0.0)
                start = 0.0
            _add_panel(q, index, start, end)
    index = 0
    while index < state.panels:
        panel = q.panels[index]
        length = q.poles[panel.pole].width * (math.sinh(panel.end) - math.sinh(panel.start))
        if not ((length > longest or panel.end - panel.start > _LONGEST_IN_T) and _halve(q, index)):
            index += 1


@formula
def nodes(q: Quadrature, half: int) -> tuple[Lanes, Lanes]:
    """Eight of the open panel's nodes, as offsets from its pole's centre, and their Jacobians."""
    panel = q.panels[q.state[0].cursor]
    width, radius = q.poles[panel.pole].width, 0.5 * (panel.end - panel.start)
    rising = exp(panel.start + radius + radius * load(_POSITIONS, half))
    falling = 1 / rising
    return 0.5 * width * (rising - falling), 0.5 * width * radius * (rising + falling)


@formula
def _weighted(samples: Array, weights: Array) -> Lanes:
    total = splat(0.0)
    for node in range(NODES):
        total += weights[node] * load(samples, node)
    return total


@routine
def close_panel(q: Quadrature) -> None:
    index = q.state[0].cursor
    early = abs(_weighted(q.samples, _COEFFICIENTS[0])) + abs(_weighted(q.samples, _COEFFICIENTS[1]))
    late = abs(_weighted(q.samples, _COEFFICIENTS[2])) + abs(_weighted(q.samples, _COEFFICIENTS[3]))
    # The rule first errs at degree 32. Trust the decay for only half of the way there.
    decay = minimum(late / early, 1.0)
    store(q.sums, 2 * index, _weighted(q.samples, _WEIGHTS))
    store(q.sums, 2 * index + 1, late * decay * decay)
    q.panels[index].done = 1


@routine
def totals(q: Quadrature) -> tuple[Lanes, Lanes]:
    """The integrals and their estimated errors."""
    value, error = splat(0.0), splat(0.0)
    for index in range(q.state[0].panels):
        value += load(q.sums, 2 * index)
        error += load(q.sums, 2 * index + 1)
    return value, error


@formula
def _refine(q: Quadrature, rtol: float, ignored: Lanes) -> bool:
    """Halves the panels that keep a channel from its tolerance; says whether there were any."""
    value, error = totals(q)
    value = where(ignored > 0, 0.0, value)
    # A channel far below the largest carries the largest one's rounding.
    allowed = rtol * value + 1e-14 * sqrt(value) * math.sqrt(lane_max(value))
    count, refined = q.state[0].panels, False
    allowed = where(where(ignored > 0, 0.0, error) > maximum(allowed, 1e-290), allowed / count, math.inf)
    for index in range(count):
        if any_lane(load(q.sums, 2 * index + 1) > allowed):
            refined |= _halve(q, index)
    return refined


@routine
def advance(q: Quadrature, rtol: float, ignored: Lanes) -> bool:
    """Opens the next panel, unless every channel not `ignored` has converged or room has run out."""
    state = q.state[0]
    while True:
        while state.cursor < state.panels:
            if not q.panels[state.cursor].done:
                return True
            state.cursor += 1
        if not _refine(q, rtol, ignored):
            return False
        state.cursor = 0
