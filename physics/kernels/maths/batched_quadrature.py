"""The compiled loops of `_numerics/quadrature.py`: the panels of many integrals at once.

The rule, the map towards each peak and the error estimate are those of `quadrature`.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lanes import lane, lane_sum, splat
from physics.kernels.compiler.rows import Array, Column, load, point_at, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.quadrature import LONG_RULE, panel_error, sinh_map

_POSITIONS, _SHARES = LONG_RULE[0], np.ascontiguousarray(LONG_RULE[1].T)


class Breakpoints(NamedTuple):
    """Peaks, steps and kinks, each in one `interval`, towards which the panels shrink down to its `width`.

    An infinite width only makes a panel's edge, and one of 0 is ignored.
    """

    interval: Column
    centre: Column
    width: Column

    def only(self, chosen: Array) -> "Breakpoints":
        return Breakpoints(*(column[chosen] for column in self))


class Panel(NamedTuple):
    """On it, x = centre + width sinh t."""

    interval: Column
    centre: Column
    width: Column
    start: Column
    end: Column


@formula
def _insert(centres: Array, widths: Array, count: int, centre: float, width: float) -> int:
    """Keeps them in the order of their centres. Returns the new count."""
    if not (width > 0 and centre == centre):
        return count
    place = count
    while place and centres[place - 1] > centre:
        centres[place], widths[place] = centres[place - 1], widths[place - 1]
        place -= 1
    centres[place], widths[place] = centre, width
    return count + 1


@formula
def _write(out: Array, count: int, panel: Panel) -> int:
    out[count, 0], out[count, 1], out[count, 2], out[count, 3], out[count, 4] = panel
    return count + (panel.start < panel.end)


@routine
def _fill_gaps(row: float, centres: Array, widths: Array, kept: int, out: Array, count: int) -> int:
    """Gives each gap to the breakpoints at its ends."""
    for i in range(1, kept):  # near a sharp breakpoint, every other is as sharp
        widths[i] = min(widths[i], widths[i - 1] + (centres[i] - centres[i - 1]))
    for i in range(kept - 1, 0, -1):
        widths[i - 1] = min(widths[i - 1], widths[i] + (centres[i] - centres[i - 1]))
    for i in range(1, kept):
        gap, near, far = centres[i] - centres[i - 1], widths[i - 1], widths[i]
        # The narrower breakpoint takes the whole gap, unless the other is sharp on that scale too.
        share = gap * (near <= far) if max(near, far) > 0.5 * gap else 0.5 * (gap + far - near)
        if share > 0:
            count = _write(out, count, Panel(row, centres[i - 1], near, 0.0, math.asinh(share / near)))
        if share < gap:
            count = _write(out, count, Panel(row, centres[i], far, math.asinh((share - gap) / far), 0.0))
    return count


@kernel
def graded(ends: Array, breakpoints: Array, out: Array) -> int:
    """Covers each interval with up to two `Panel`s for each gap between its `Breakpoints`; counts them."""
    newest, earlier = np.zeros(len(ends), np.int64), np.empty(len(breakpoints) + 1, np.int64)
    for i in range(len(breakpoints)):  # a linked list for each interval, counted from 1
        row = int(point_at(Breakpoints, breakpoints, i).interval)
        earlier[i + 1], newest[row] = newest[row], i + 1
    centres, widths, count = np.empty(len(breakpoints) + 2), np.empty(len(breakpoints) + 2), 0
    for row in range(len(ends)):
        low, high, link = ends[row, 0], ends[row, 1], newest[row]
        widest = 4 * (high - low)
        if not widest > 0:
            continue
        kept = _insert(centres, widths, _insert(centres, widths, 0, low, widest), high, widest)
        while link:
            point, link = point_at(Breakpoints, breakpoints, link - 1), earlier[link]
            inside = low if point.centre < low else high if point.centre > high else point.centre
            # A peak beyond an end is, from within, a wider one on it.
            width = math.hypot(point.width, point.centre - inside) if inside != point.centre else point.width
            kept = _insert(centres, widths, kept, inside, widest if width > widest else width)
        count = _fill_gaps(row, centres, widths, kept, out, count)
    return count


@kernel
def nodes(panels: Array, x: Array, jacobian: Array) -> None:
    """By panel and node."""
    for i in range(len(panels)):
        panel = point_at(Panel, panels, i)
        radius = 0.5 * (panel.end - panel.start)
        for row in range(2):
            offset, slope = sinh_map(panel.width, panel.start + radius + radius * load(_POSITIONS, row))
            store(x, 2 * i + row, panel.centre + offset)
            store(jacobian, 2 * i + row, radius * slope)


@formula
def _sum(first: Lanes, second: Lanes, column: int) -> float:
    return lane_sum(first * load(_SHARES, 2 * column) + second * load(_SHARES, 2 * column + 1))


@formula
def _weighted(samples: Array, jacobian: Array, panel: int) -> tuple[Lanes, Lanes]:
    first, second = 2 * panel, 2 * panel + 1
    return load(samples, first) * load(jacobian, first), load(samples, second) * load(jacobian, second)


@kernel
def sums(values: Array, noise: Array, jacobian: Array, out: Array) -> None:
    """From samples by channel, panel and node: each integral, the rule's error and the integrand's."""
    for channel in range(len(values)):
        for i in range(len(jacobian)):
            first, second = _weighted(values[channel], jacobian, i)
            value, early, late = _sum(first, second, 0), 0.0, 0.0
            for column in range(4):
                early += abs(_sum(first, second, 1 + column))
                late += abs(_sum(first, second, 5 + column))
            error = panel_error(splat(abs(value)), splat(early), splat(late), True)
            first, second = _weighted(noise[channel], jacobian, i)
            out[0, channel, i], out[1, channel, i] = value, lane(error, 0)
            out[2, channel, i] = _sum(first, second, 0)
