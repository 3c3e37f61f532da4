"""Reads (p·k) σ of a lepton at rest on the lowest level from a tree of fitted cells.

A photon is k± = ω ± k_z, the `small` and the `large` one. A cell spans a range of x = (s − 1)/2b, in which
line n lies at x = n, and one of u, which grows from 0 along B. Along x it is a polynomial plus the exact
poles of the two nearest lines; along u a polynomial through eight values, one to a lane.

For elliptical photons a cell has three channels: two modes of its own, and their interference. They are
`turned` from the linear modes by `basis_slope`, without the norm, for a photon that goes up B.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, kernel, routine, shared_formula
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane_sum, splat
from physics.kernels.compiler.rows import Array, Column, empty_rows, load, point_at, store

POWERS, POLES = 8, 4
"""Chebyshev polynomials in x; and poles, for both spins of the two lines. Each pole has two terms."""
TERMS = POWERS + 2 * POLES
READ, OUTSIDE = -1, -2
"""In place of a photon's slot: it has its value, or lies where no cell can."""
CHILDREN = 4
"""Of a cell: its lower and upper half along u, and then those along x."""
UNFITTED = -1.0
"""The `x_error` of a cell that only leads on to its halves along u."""
LINEAR_BELOW = 0.25
"""The x under which the linear modes hardly interfere. It is an edge of the cells."""
U_NODES = np.sin(np.linspace(0, 0.5 * np.pi, LANES)) ** 2
# The barycentric weights of those nodes.
_SIGNS = (-1.0) ** np.arange(LANES) * np.r_[0.5, np.ones(LANES - 2), 0.5]
# The last two Chebyshev coefficients, and the two before them.
_TAIL = np.linalg.inv(np.polynomial.chebyshev.chebvander(2 * U_NODES - 1, LANES - 1))[4:].copy()
_TAIL_MARGIN = 7.0  # on the next coefficients, as extrapolated from those
_ERROR_SLOPE = 30.0  # the error grows from 0 at the node u = 0, and is whole by about the next node


class Cell(NamedTuple):
    """A range of x and of u, in which one fit holds."""

    x_low: Column
    x_high: Column
    u_low: Column
    u_high: Column
    k_perp: Column  # u is (k⊥/this)²; if this is 0, `small` over its value across B
    x_error: Column  # relative


@shared_formula
def basis_slope(x_low: Any, small: Any, large: Any) -> Any:
    """The tanχ of a cell's own modes, which are chosen so that no ellipse cancels much in their sum.

    Among the lines it is −cosθ, whose "O" hardly resonates. Far below them the X mode is the faint one.
    """
    return (x_low >= LINEAR_BELOW) * (small - large) / (small + large)


@formula
def root_of(edges: Array, x: float, guess: int) -> int:
    """The interval that holds x. Neighbouring nodes mostly share it."""
    while guess > 0 and x < edges[guess]:
        guess -= 1
    while guess < len(edges) - 2 and x >= edges[guess + 1]:
        guess += 1
    return guess


@formula
def fill_basis(basis: Array, x: float, x_low: float, x_high: float, poles: Array) -> None:
    """A row of `poles` is its x, and a half width's constant part and slope in x."""
    t = (2 * x - x_low - x_high) / (x_high - x_low)
    before, now = t, 1.0
    for i in range(POWERS):
        basis[i] = now
        before, now = now, 2 * t * now - before
    for i in range(POLES):
        detuning, width = x - poles[i, 0], poles[i, 1] + poles[i, 2] * x
        inverse = 1 / (detuning * detuning + width * width)
        basis[POWERS + 2 * i], basis[POWERS + 2 * i + 1] = inverse, detuning * inverse


@kernel
def bases(x: Array, x_low: float, x_high: float, poles: Array, out: Array) -> None:
    """The functions of x that are fitted, at a cell's samples."""
    for i in range(len(x)):
        fill_basis(out[i], x[i], x_low, x_high, poles)


class CellTree(NamedTuple):
    """A slot holds the index of a cell, or −1. The roots' slots come first, then four for each cell."""

    b: float
    k_perp_max: float
    edges: Array
    slots: np.ndarray
    cells: Array
    poles: Array
    terms: Array  # by cell, channel, term and lane


class Photons(NamedTuple):
    """`slot` is the empty one whose cell each photon needs next, or else `READ` or `OUTSIDE`.

    `cos` and `sin` are of the ellipticity, as for an electron and up B. They are empty for linear photons.
    """

    small: Array
    large: Array
    rtol: Array
    slot: np.ndarray
    cos: Array
    sin: Array


@routine
def _section_at(tree: CellTree, index: int, x: float, basis: Array, along_u: Array, tails: Array) -> None:
    """For each channel of a cell at this x: its eight values, and the error of their polynomial."""
    cell, channels = point_at(Cell, tree.cells, index), len(tails)
    fill_basis(basis, x, cell.x_low, cell.x_high, tree.poles[index])
    for channel in range(channels):
        values = splat(0.0)
        for term in range(TERMS):
            values += basis[term] * load(tree.terms, (index * channels + channel) * TERMS + term)
        early = abs(lane_sum(values * load(_TAIL, 0))) + abs(lane_sum(values * load(_TAIL, 1)))
        late = abs(lane_sum(values * load(_TAIL, 2))) + abs(lane_sum(values * load(_TAIL, 3)))
        store(along_u, channel, values)
        tails[channel] = late * min(_TAIL_MARGIN * late / (early + 1e-300), 1.0)


@formula
def _to_ellipse(read: Array, slope: float, cos: float, sin: float) -> None:
    """From the three channels to "O" and "X". `read` has their values, errors along u, and sizes."""
    cos, sin = (cos + slope * sin) / (1 + slope * slope), (sin - slope * cos) / (1 + slope * slope)
    read[2, 2] = math.sqrt(read[2, 0] * read[2, 1])
    for row in range(3):
        first, second, mixed = read[row, 0], read[row, 1], 2 * cos * sin * read[row, 2]
        read[row, 0] = cos * cos * first + sin * sin * second + (abs(mixed) if row else -mixed)
        read[row, 1] = sin * sin * first + cos * cos * second + (abs(mixed) if row else mixed)


@kernel
def read(tree: CellTree, photons: Photons, start: int, stop: int, out: Array) -> None:
    """Reads the photons that are not `READ` yet. `out` is by value or error, channel and photon."""
    root, roots, is_elliptical = 0, len(tree.edges) - 1, len(photons.cos) > 0
    channels = out.shape[1] + is_elliptical
    basis, along_u, tails = np.empty(TERMS), empty_rows(channels), np.empty(channels)
    found = np.empty((3, channels))
    last_cell, last_x = -1, 0.0  # an average over light has many photons at one x
    for i in range(start, min(stop, len(photons.small))):
        if photons.slot[i] == READ:
            continue
        small, large = photons.small[i], photons.large[i]
        k_squared = small * large
        s_minus_1 = small + large + k_squared
        x = s_minus_1 / (2 * tree.b)
        root = slot = root_of(tree.edges, x, root)
        photons.slot[i] = OUTSIDE
        if k_squared > tree.k_perp_max**2 or not tree.edges[0] <= x <= tree.edges[roots]:
            continue
        while tree.slots[slot] >= 0:
            index = tree.slots[slot]
            cell = point_at(Cell, tree.cells, index)
            u = (
                k_squared / cell.k_perp**2
                if cell.k_perp
                else small * (math.sqrt(1 + s_minus_1) + 1) / s_minus_1
            )
            u = (u - cell.u_low) / (cell.u_high - cell.u_low)
            if cell.x_error == UNFITTED:
                slot = roots + CHILDREN * index + int(u > 0.5)
                continue
            if index != last_cell or abs(x - last_x) > 1e-15 * x:
                last_cell, last_x = index, x
                _section_at(tree, index, x, basis, along_u, tails)
            weights = load(_SIGNS, 0) / (u - load(U_NODES, 0) + 1e-200)
            norm, misses_in_u, misses = 1 / lane_sum(weights), False, False
            for channel in range(channels):
                value = lane_sum(weights * load(along_u, channel)) * norm
                # The fit is exact at u = 0, where the O mode can be many decades smaller than across B.
                u_error = tails[channel] * min(_ERROR_SLOPE * abs(u), 1.0)
                found[0, channel], found[1, channel], found[2, channel] = value, u_error, abs(value)
            if is_elliptical:
                _to_ellipse(found, basis_slope(cell.x_low, small, large), photons.cos[i], photons.sin[i])
            for channel in range(out.shape[1]):
                value, u_error = found[0, channel], found[1, channel]
                out[0, channel, i], out[1, channel, i] = value, u_error + cell.x_error * found[2, channel]
                allowed = photons.rtol[i] * value
                misses_in_u |= u_error > 0.5 * allowed
                misses |= not out[1, channel, i] <= allowed
            if not misses:
                slot = READ
                break
            half = int(u > 0.5) if misses_in_u else 2 + int(2 * x > cell.x_low + cell.x_high)
            slot = roots + CHILDREN * index + half
        photons.slot[i] = slot
