"""Adaptive Gauss–Legendre quadrature of eight channels at once, on a mesh graded towards known poles.

Each stretch of the interval belongs to its nearest pole and is mapped by x = centre + width sinh t,
which makes a peak of any width smooth. The caller drives the loop:

    begin(q, low, high); add_pole(q, …); lay_panels(q, longest, rtol)
    while advance(q, goal):
        store the integrand times the Jacobian of `nodes` in q.samples; close_panel(q)
    totals(q)

This is the adaptive integral for kernels. `_numerics/quadrature.py` is that for integrands written in NumPy.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lanes import any_lane, lane_max, lane_sum, maximum, minimum, splat, sqrt, where
from physics.kernels.compiler.rows import Array, empty_rows, load, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import exp
from physics.kernels.maths.gauss import legendre_rule

NODES = 16


def _rule(count: int, early: range, late: range) -> tuple[Array, Array]:
    """The nodes; and for each its weight, then its share in the early and late Legendre coefficients."""
    nodes, weights = legendre_rule(count)
    table = np.zeros((NODES, 9))
    table[:count, 0] = weights
    for column, k in (*enumerate(early, 1), *enumerate(late, 5)):
        table[:count, column] = (k + 0.5) * weights * legendre.Legendre.basis(k)(nodes)
    return np.resize(nodes, NODES), table


# Indexed by a panel's rows of nodes, less one.
_RULES = _rule(8, range(4, 6), range(6, 8)), _rule(16, range(8, 12), range(12, 16))
LONG_RULE = _RULES[1]
_POSITIONS = np.concatenate([positions for positions, _ in _RULES])
_WEIGHTS = np.stack([table for _, table in _RULES])
_GAUSS_WEIGHTS = _WEIGHTS[:, :, 0].flatten()

_POLE = np.dtype([("centre", "f8"), ("width", "f8"), ("line", "i8"), ("n", "i8"), ("gap", "f8")])
_PANEL = np.dtype([("pole", "i8"), ("start", "f8"), ("end", "f8"), ("rows", "i8"), ("done", "i8")])
_STATE = np.dtype(
    [("low", "f8"), ("high", "f8"), *((name, "i8") for name in ("poles", "panels", "cursor", "is_trusted"))]
)
LONGEST_IN_T = 8.0
"""Of a panel. Sixteen nodes follow the map's eᵗ about this far."""
_SHORT, _SHORT_IN_T = 10.0, 25.0  # over the square of the digits wanted: what eight nodes usually cover

NEAR = 1.15
"""Poles beyond this many half-lengths from the middle of the interval are never kept."""

NEGLIGIBLE_ERROR = 1e-290
"""No panel is refined for less: the integrand is then about to underflow."""
_ROUNDING = 1e-14  # of an amplitude, and so of a faint channel: this times √(its value × the largest one's)
_WIDE_PEAK = 4.0  # in t. A panel that is longer, and holds a pole's centre, is split there
_RESOLVED = 0.05  # late Legendre coefficients under this share of the integral show a resolved function
_FASTEST_DECAY = 0.55  # of the coefficients that is believed, in units of (late/integral)^¼


class Pole(NamedTuple):
    """A singularity at centre ± i width. At the centre, virtual line `line` is `gap` above level n."""

    centre: float
    width: float  # 0 stands for no pole, and no map
    line: int  # 0 for a feature that is no level's pole
    n: int
    gap: float


class Goal(NamedTuple):
    """Each channel's error must be under rtol × (its value + floor). If `pooled`, only their sum's must."""

    rtol: float
    floor: Lanes
    ignored: Lanes  # above 0 for the channels that do not count
    pooled: bool


class Quadrature(NamedTuple):
    state: np.ndarray
    poles: np.ndarray
    panels: np.ndarray
    sums: Array  # each panel's integral and error, one channel to a lane
    samples: Array  # one row of channels for each node of the open panel


@formula
def peak(centre: float, width: float) -> Pole:
    """A feature of the integrand that is no level's pole."""
    return Pole(centre, width, 0, 0, 0.0)


@allocator
def make_quadrature(most_poles: int) -> Quadrature:
    most_panels = 512 + 16 * most_poles
    poles, panels = np.empty(most_poles + 1, _POLE), np.empty(most_panels, _PANEL)
    return Quadrature(np.empty(1, _STATE), poles, panels, empty_rows(2 * most_panels), empty_rows(NODES))


@formula
def begin(q: Quadrature, low: float, high: float) -> None:
    state = q.state[0]
    state.low, state.high, state.poles, state.panels, state.cursor = low, high, 0, 0, 0
    state.is_trusted = False


@formula
def trust_decay(q: Quadrature) -> None:
    """After `begin`: if there is no pole, the error estimate believes the coefficients' decay for longer.

    A faint, narrow feature could hide under them. So the integrand must have none, or its caller a check.
    """
    q.state[0].is_trusted = True


@formula
def _keep(q: Quadrature, pole: Pole) -> None:
    kept = q.poles[q.state[0].poles]
    kept.centre, kept.width, kept.line, kept.n, kept.gap = pole
    q.state[0].poles += 1


@routine
def add_pole(q: Quadrature, pole: Pole) -> None:
    """Keeps a pole that is near enough to slow the Gauss rule."""
    low, high = q.state[0].low, q.state[0].high
    distances = math.sqrt((pole.centre - low) ** 2 + pole.width**2) + math.sqrt(
        (pole.centre - high) ** 2 + pole.width**2
    )
    if distances < NEAR * (high - low) and q.state[0].poles < len(q.poles):
        _keep(q, pole)


@formula
def has_poles(q: Quadrature) -> bool:
    return q.state[0].poles > 0 and q.poles[0].width > 0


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
    panel.pole, panel.start, panel.end, panel.rows, panel.done = pole, start, end, 2, 0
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


@formula
def _grade_panels(q: Quadrature, longest: float) -> None:
    state = q.state[0]
    for index in range(state.poles):
        pole = q.poles[index]
        start, end = _territory(q, index)
        if start < end:
            start, end = math.asinh(start / pole.width), math.asinh(end / pole.width)
            if start < 0 < end and (pole.line or end - start > _WIDE_PEAK):
                _add_panel(q, index, start, 0.0)
                start = 0.0
            _add_panel(q, index, start, end)
    index = 0
    while index < state.panels:
        panel = q.panels[index]
        length = q.poles[panel.pole].width * (math.sinh(panel.end) - math.sinh(panel.start))
        if not ((length > longest or panel.end - panel.start > LONGEST_IN_T) and _halve(q, index)):
            index += 1


@routine
def lay_panels(q: Quadrature, longest: float, rtol: float) -> None:
    """Covers the interval with panels no longer than `longest`, so that no broad peak slips through.

    Those that are short for this tolerance start with eight nodes.
    """
    state, digits = q.state[0], -math.log10(rtol)
    if state.poles:
        _grade_panels(q, longest)
    else:
        _keep(q, peak(0.5 * (state.low + state.high), 0.0))
        length = state.high - state.low
        count = min(int(length / longest) + 1, len(q.panels) // 2)
        for index in range(count):
            _add_panel(q, 0, length * (index / count - 0.5), length * ((index + 1) / count - 0.5))
    for index in range(state.panels):
        panel = q.panels[index]
        width, stretch = q.poles[panel.pole].width, panel.end - panel.start
        length = width * (math.sinh(panel.end) - math.sinh(panel.start)) if width else stretch
        if length < _SHORT / digits**2 * longest and (not width or stretch < _SHORT_IN_T / digits**2):
            panel.rows = 1


@formula
def rows(q: Quadrature) -> int:
    """How many rows of eight nodes the open panel has."""
    return q.panels[q.state[0].cursor].rows


@formula
def sinh_map(width: float, t: Lanes) -> tuple[Lanes, Lanes]:
    """width sinh t, and its slope."""
    rising = exp(t)
    falling = 1 / rising
    return 0.5 * width * (rising - falling), 0.5 * width * (rising + falling)


@formula
def nodes(q: Quadrature, row: int) -> tuple[Lanes, Lanes]:
    """Eight of the open panel's nodes, as offsets from its pole's centre, and their Jacobians."""
    panel = q.panels[q.state[0].cursor]
    width, radius = q.poles[panel.pole].width, 0.5 * (panel.end - panel.start)
    t = panel.start + radius + radius * load(_POSITIONS, 2 * (panel.rows - 1) + row)
    if width == 0:
        return t, splat(radius)
    offset, slope = sinh_map(width, t)
    return offset, radius * slope


@formula
def weights(q: Quadrature, row: int) -> Lanes:
    """Those of the `nodes`, for a caller that integrates more on the same mesh."""
    return load(_GAUSS_WEIGHTS, 2 * (rows(q) - 1) + row)


@formula
def _weighted(samples: Array, rule: int, column: int) -> Lanes:
    total = splat(0.0)
    for node in range(8 * (rule + 1)):
        total += _WEIGHTS[rule, node, column] * load(samples, node)
    return total


@formula
def _decay(size: Lanes, early: Lanes, late: Lanes) -> Lanes:
    """It is believed only once the coefficients are small: those of an unresolved function fall by chance."""
    decay = maximum(late / early, _FASTEST_DECAY * sqrt(sqrt(late / size)))
    return where(late < _RESOLVED * size, minimum(decay, 1.0), 1.0)


@formula
def panel_error(size: Lanes, early: Lanes, late: Lanes, is_long: bool) -> Lanes:
    """From the sizes of the integral and of the early and late Legendre coefficients."""
    # A rule of n nodes first errs at degree 2n. The coefficients' decay is trusted for half of the way there.
    decay = _decay(size, early, late)
    return late * decay * decay * (sqrt(decay) if is_long else splat(1.0))


@routine
def close_panel(q: Quadrature) -> None:
    index, rule = q.state[0].cursor, rows(q) - 1
    value, early, late = _weighted(q.samples, rule, 0), splat(0.0), splat(0.0)
    for column in range(2 * rows(q)):
        early += abs(_weighted(q.samples, rule, 1 + column))
        late += abs(_weighted(q.samples, rule, 5 + column))
    error = panel_error(value, early, late, rule > 0)
    if q.state[0].is_trusted and not has_poles(q):
        error *= _decay(value, early, late)
    store(q.sums, 2 * index, value)
    store(q.sums, 2 * index + 1, error)
    q.panels[index].done = 1


@formula
def close_signed_panel(q: Quadrature, scale: Lanes) -> None:
    """For samples of either sign. The error is judged against |integral| + `scale`, which `totals` sums."""
    is_negative = _weighted(q.samples, rows(q) - 1, 0) < 0
    for node in range(8 * rows(q)):  # a constant changes none of the coefficients that show the error
        sample = load(q.samples, node)
        store(q.samples, node, where(is_negative, -sample, sample) + 0.5 * scale)
    close_panel(q)


@formula
def panel_count(q: Quadrature) -> int:
    return q.state[0].panels


@formula
def open_panel(q: Quadrature) -> int:
    """Its number. Of a panel that is halved, one half keeps that number."""
    return q.state[0].cursor


@formula
def reopen(q: Quadrature, index: int) -> None:
    q.state[0].cursor = index


@routine
def totals(q: Quadrature) -> tuple[Lanes, Lanes]:
    """The integrals and their estimated errors."""
    value, error = splat(0.0), splat(0.0)
    for index in range(q.state[0].panels):
        value += load(q.sums, 2 * index)
        error += load(q.sums, 2 * index + 1)
    return value, error


@formula
def _refine(q: Quadrature, goal: Goal) -> bool:
    """Refines the panels that keep a channel from its tolerance; says whether there were any."""
    value, error = totals(q)
    value, error = where(goal.ignored > 0, 0.0, value), where(goal.ignored > 0, 0.0, error)
    allowed = goal.rtol * (value + goal.floor) + _ROUNDING * sqrt(value) * math.sqrt(lane_max(value))
    if goal.pooled:
        allowed, error = splat(lane_sum(allowed)), splat(lane_sum(error))
    failing = error > maximum(allowed, NEGLIGIBLE_ERROR)
    if not any_lane(failing):
        return False
    count, refined = q.state[0].panels, False
    for index in range(count):
        error = where(goal.ignored > 0, 0.0, load(q.sums, 2 * index + 1))
        error = splat(lane_sum(error)) if goal.pooled else error
        if any_lane(where(failing, error, 0.0) > allowed / count):
            panel = q.panels[index]
            if panel.rows == 1:
                panel.rows, panel.done, refined = 2, 0, True
            else:
                refined |= _halve(q, index)
    return refined


@routine
def advance(q: Quadrature, goal: Goal) -> bool:
    """Opens the next panel, unless the goal is met or room has run out."""
    state = q.state[0]
    while True:
        while state.cursor < state.panels:
            if not q.panels[state.cursor].done:
                return True
            state.cursor += 1
        if not _refine(q, goal):
            return False
        state.cursor = 0


@formula
def add_peak(q: Quadrature, centre: float, width: float) -> None:
    """A narrow feature that is no level's pole."""
    add_pole(q, Pole(centre, width, 0, 0, 0.0))
