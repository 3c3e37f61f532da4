"""Reads (p·k) σ of a lepton at rest on the lowest level from a tree of fitted cells.

A photon is k± = ω ± k_z, the `small` and the `large` one. A cell spans a range of x = (s − 1)/2b, in which
line n lies at x = n, and one of u, which grows from 0 along B. Each of its terms is a `shape` times a
polynomial in u. The shapes are the `POWERS` polynomials in x, then four for each of the two nearest lines,
and then three for the edge at the lower one.

For elliptical photons a cell has three channels: two modes of its own, and their interference over cosθ.
They are `turned` from the linear modes by `basis_slope`, without the norm, for a photon that goes up B.
"""

from typing import Any, NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, kernel, routine, shared_formula
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, lane, lane_max, lane_sum, splat, sqrt, where
from physics.kernels.compiler.rows import Array, Column, empty_rows, load, point_at, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import exp, log

POWERS, U_POWERS, LINE_SHAPES, EDGE_SHAPES = 14, 20, 4, 3
SHAPES = POWERS + 2 * LINE_SHAPES + EDGE_SHAPES
CHANNELS = 3
NEW, READ, OUTSIDE = -1.0, -2.0, -3.0
"""In place of a photon's slot: it has none yet, has its value, or lies where no cell can."""
CHILDREN = 4
"""Of a cell: its quarters, with u changing first. If it is not quartered, the first has more digits."""
_EASILY = 0.4  # of a photon's rtol: if a cell's worst error is less, the photon's own is not worked out
LINEAR_BELOW = 0.25
"""The x under which the linear modes hardly interfere. It is an edge of the cells."""


Channels = tuple[Lanes, Lanes, Lanes]


class Cell(NamedTuple):
    """A range of x and of u, and the digits to which its samples are computed."""

    x_low: Column
    x_high: Column
    u_low: Column
    u_high: Column
    k_perp: Column  # u is (k⊥/this)². If this is 0, u is 1 across B
    is_even: Column  # in k_z. Then that u grows as k⊥², which takes fewer terms, and otherwise as `small`
    has_lines: Column  # that these photons can feel
    digits: Column


class Fit(NamedTuple):
    tolerance: Column  # the tightest that its samples serve
    least_error: Column  # relative; for where the sum that estimates the error passes through 0
    worst_error: Column
    is_quartered: Column
    first_term: Column
    stop_term: Column


class CellTree(NamedTuple):
    """A slot holds the index of a cell, or −1. The roots' slots come first, then the cells' `CHILDREN`."""

    b: float
    k_perp_max: float
    edges: Array
    slots: np.ndarray
    cells: Array
    fits: Array
    poles: Array  # by cell, line and spin: a half width's constant part, and its slope in x
    terms: np.ndarray  # the two factors of each
    coefficients: Array  # by value or error, term and channel


class Photons(NamedTuple):
    """Whole rows of `Lanes`. `slot` is the empty one whose cell each needs next.

    `cos` and `sin` are of the ellipticity, as for an electron and up B. They are empty for linear photons.
    """

    small: Array
    large: Array
    rtol: Array
    slot: Array
    cos: Array
    sin: Array


@shared_formula
def cos_theta(small: Any, large: Any) -> Any:
    return (large - small) / (large + small)


@shared_formula
def basis_slope(x_low: Any, small: Any, large: Any) -> Any:
    """The tanχ of a cell's own modes, which are chosen so that no ellipse cancels much in their sum.

    Among the lines it is −cosθ, whose "O" hardly resonates. Far below them the X mode is the faint one.
    """
    return (x_low >= LINEAR_BELOW) * -1.0 * cos_theta(small, large)


@formula
def _harmonic(b: float, small: Lanes, large: Lanes) -> Lanes:
    return (small + large + small * large) * (0.5 / b)


@formula
def _place(b: float, cell: Cell, small: Lanes, large: Lanes) -> tuple[Lanes, Lanes]:
    """x and u, each from 0 to 1 within the cell."""
    x = _harmonic(b, small, large)
    over_k_perp = splat(1 / cell.k_perp) if cell.k_perp else (sqrt(1 + 2 * b * x) + 1) / (2 * b * x)
    u = small * over_k_perp * (large * over_k_perp if cell.k_perp or cell.is_even else splat(1.0))
    per_x, per_u = 1 / (cell.x_high - cell.x_low), 1 / (cell.u_high - cell.u_low)
    return (x - cell.x_low) * per_x, (u - cell.u_low) * per_u


@formula
def _chebyshev(out: Array, first: int, count: int, factor: Lanes, place: Lanes) -> None:
    t = 2 * place - 1
    before, now = factor * t, factor
    for i in range(first, first + count):
        store(out, i, now)
        before, now = now, 2 * t * now - before


@routine
def _fill_factors(b: float, cell: Cell, poles: Array, small: Lanes, large: Lanes, out: Array) -> None:
    """The `SHAPES`, and then the polynomials in u. Only the first of those is not 0 along B, where the O mode
    can be many decades smaller than across it."""
    along_x, along_u = _place(b, cell, small, large)
    _chebyshev(out, 0, POWERS, splat(1.0), along_x)
    store(out, SHAPES, splat(1.0))
    _chebyshev(out, SHAPES + 1, U_POWERS - 1, along_u, along_u)
    x, coupling, below = _harmonic(b, small, large), small * large * (0.5 / b), float(int(cell.x_low))
    # Line n is as strong as Poisson's probability of n − 1, here scaled to a peak of 1.
    order = max(below - 1, 0.0)
    strength = exp(order * (log(coupling * (1 / max(order, 1.0))) + 1) - coupling)
    for side in range(2):
        detuning, first = x - (below + side), POWERS + LINE_SHAPES * side
        one, other = poles[side, 0, 0] + poles[side, 0, 1] * x, poles[side, 1, 0] + poles[side, 1, 1] * x
        peak = strength / (detuning * detuning + one * one)
        other_spin = strength / (detuning * detuning + other * other) - peak
        store(out, first, peak)
        store(out, first + 1, other_spin)
        store(out, first + 2, detuning * peak)
        store(out, first + 3, detuning * other_spin)
        if side == 0:
            edge = strength * one / (detuning + one)
            for i in range(EDGE_SHAPES):
                store(out, SHAPES - EDGE_SHAPES + i, edge)
                edge *= one / (detuning + one)
            strength = strength * coupling * (1 / below) if below else strength


@kernel
def factors(b: float, cells: Array, poles: Array, small: Array, large: Array, out: Array) -> None:
    """Those of one cell's terms, by row of photons, factor and lane."""
    for row in range(len(out)):
        _fill_factors(b, point_at(Cell, cells, 0), poles, load(small, row), load(large, row), out[row])


@routine
def _root_slots(tree: CellTree, small: Lanes, large: Lanes) -> Lanes:
    x, edges = _harmonic(tree.b, small, large), tree.edges
    slot, left = (
        splat(OUTSIDE),
        where(small * large <= tree.k_perp_max**2, where(x <= edges[-1], x, 0.0), 0.0),
    )
    root = len(edges) - 2
    while lane_max(left) >= edges[0]:
        while lane_max(left) < edges[root]:
            root -= 1
        slot, left = where(left >= edges[root], float(root), slot), where(left >= edges[root], 0.0, left)
    return slot


@routine
def _sum_terms(terms: np.ndarray, coefficients: Array, factors: Array) -> Channels:
    one = two = three = splat(0.0)
    for i in range(len(terms)):
        term = load(factors, terms[i, 0]) * load(factors, terms[i, 1])
        one += coefficients[i, 0] * term
        two += coefficients[i, 1] * term
        three += coefficients[i, 2] * term
    return one, two, three


@formula
def _to_ellipse(channels: Channels, cos: Lanes, sin: Lanes, sign: float) -> Channels:
    """To "O" and "X", which are turned from the cell's modes by this angle. `sign` is 1 to add up sizes."""
    first, second, mixed = channels
    mixed = 2 * cos * sin * mixed
    return (
        cos * cos * first + sin * sin * second + sign * mixed,
        sin * sin * first + cos * cos * second + mixed,
        splat(0.0),
    )


@routine
def _read_cell(tree: CellTree, index: int, photons: Photons, row: int, scratch: Array, found: Array) -> Lanes:
    """Fills `found` with each channel's value and error. Returns 1 for each photon that needs more digits."""
    cell, fit = point_at(Cell, tree.cells, index), point_at(Fit, tree.fits, index)
    small, large, rtol = load(photons.small, row), load(photons.large, row), load(photons.rtol, row)
    _fill_factors(tree.b, cell, tree.poles[index], small, large, scratch)
    own, is_elliptical = slice(int(fit.first_term), int(fit.stop_term)), len(photons.cos) > 0
    values = _sum_terms(tree.terms[own], tree.coefficients[0, own], scratch)
    errors, least_error = (splat(0.0), splat(0.0), splat(0.0)), fit.worst_error
    if is_elliptical or any_lane(_EASILY * rtol < fit.worst_error):
        errors, least_error = _sum_terms(tree.terms[own], tree.coefficients[1, own], scratch), fit.least_error
    sizes = abs(values[0]), abs(values[1]), abs(values[2])
    if is_elliptical:
        slope, cos, sin = (
            basis_slope(cell.x_low, small, large),
            load(photons.cos, row),
            load(photons.sin, row),
        )
        cos, sin = (cos + slope * sin) / (1 + slope * slope), (sin - slope * cos) / (1 + slope * slope)
        sizes = _to_ellipse((sizes[0], sizes[1], sqrt(sizes[0] * sizes[1])), abs(cos), abs(sin), 1.0)
        odd = cos_theta(small, large)
        values = _to_ellipse((values[0], values[1], odd * values[2]), cos, sin, -1.0)
        errors = _to_ellipse((errors[0], errors[1], odd * errors[2]), cos, sin, -1.0)
    misses = where(rtol < fit.tolerance, 1.0, splat(0.0))
    for channel in range(CHANNELS):
        error = abs(errors[channel]) + least_error * sizes[channel]
        store(found, 2 * channel, values[channel])
        store(found, 2 * channel + 1, error)
        misses = where(error <= rtol * values[channel], misses, 1.0)
    return misses


@formula
def _children(tree: CellTree, index: int, small: Lanes, large: Lanes) -> Lanes:
    first = splat(float(len(tree.edges) - 1 + CHILDREN * index))
    if not point_at(Fit, tree.fits, index).is_quartered:
        return first
    along_x, along_u = _place(tree.b, point_at(Cell, tree.cells, index), small, large)
    return first + where(along_u > 0.5, 1.0, splat(0.0)) + where(along_x > 0.5, 2.0, splat(0.0))


@kernel
def read(tree: CellTree, photons: Photons, start: int, stop: int, out: Array, asked: Array) -> None:
    """Reads these rows of photons as far as their cells are there. `out` is by value or error, channel and
    photon. `asked` has for each empty slot the number of photons that need it, and their least rtol."""
    scratch, found = empty_rows(SHAPES + U_POWERS), empty_rows(2 * CHANNELS)
    for row in range(start, min(stop, len(photons.small) // LANES)):
        small, large, slots = load(photons.small, row), load(photons.large, row), load(photons.slot, row)
        if lane(slots, 0) == NEW:
            slots = _root_slots(tree, small, large)
        left = slots
        while lane_max(left) >= 0:
            slot = lane_max(left)
            is_here, index = left >= slot, tree.slots[int(slot)]
            if index < 0:
                tightest = -lane_max(where(is_here, -load(photons.rtol, row), -np.inf))
                asked[int(slot), 0] += lane_sum(where(is_here, 1.0, splat(0.0)))
                asked[int(slot), 1] = min(asked[int(slot), 1], tightest)
                left = where(is_here, READ, left)
                continue
            misses = _read_cell(tree, index, photons, row, scratch, found)
            for channel in range(out.shape[1]):
                for part in range(2):
                    before = load(out[part, channel], row)
                    store(out[part, channel], row, where(is_here, load(found, 2 * channel + part), before))
            following = where(misses > 0, _children(tree, index, small, large), READ)
            slots, left = where(is_here, following, slots), where(is_here, following, left)
        store(photons.slot, row, slots)
