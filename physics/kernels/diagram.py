"""One order of the two photons: ⟨f| V₂ Q (P₀ + H) V₁ |i⟩ / D for each virtual level that matters."""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.columns import empty_column, fill_column, overlaps_in, reach
from physics.kernels.jit import allocator, formula, routine
from physics.kernels.lane_type import LANES
from physics.kernels.lanes import Block, Lanes, Modes, any_lane, join, lane_max, maximum, splat, split
from physics.kernels.propagator import (
    LEAST_WIDTH,
    Ladder,
    Line,
    damping,
    detuning,
    over_denominator,
    propagate,
    rung,
    running_factor,
)
from physics.kernels.rows import Array, empty_rows, load, load_block, store, zero_block
from physics.kernels.spinors import Spinor, orientation, spin_count
from physics.kernels.vertex import Doublet, Wave, reverse, vertex


class Diagram(NamedTuple):
    """Scratch space for one diagram."""

    entry: Array  # overlaps of the virtual levels with the initial lepton
    exit: Array  # and with the final lepton
    terms: Array  # a `Block` for each level of the window
    window: np.ndarray  # its first level, one past its last, and the highest level whose width was needed


class Leg(NamedTuple):
    """An external lepton, and the photon at its vertex."""

    n: int
    state: Spinor
    photon: Wave


@allocator
def empty_diagram(top: int) -> Diagram:
    window = np.empty(3, np.int64)
    window[2] = 0
    return Diagram(empty_column(top), empty_column(top), empty_rows(LANES * (top + 1)), window)


@formula
def term(diagram: Diagram, n: int) -> Block:
    return load_block(diagram.terms, n - diagram.window[0])


@formula
def column_depth(cut: float) -> float:
    """A term is the product of two columns, so each needs only half the decades."""
    return 0.1 * math.sqrt(cut)


@formula
def _size(column: Array, n: int) -> Lanes:
    d = overlaps_in(column, n)
    return abs(d.up_up) + abs(d.down_down) + abs(d.up_down) + abs(d.down_up)


@routine
def choose_window(
    diagram: Diagram,
    ladder: Ladder,
    line: Line,
    levels: tuple[int, int],
    betas: tuple[Lanes, Lanes],
    cut: float,
) -> None:
    """Finds the virtual levels whose terms can exceed `cut` times the largest ordinary one."""
    rules, depth = ladder.rules, column_depth(cut)
    resonant = int(max(line.n + lane_max(line.gap) / (2 * rules.b), 0.0)) + 1
    top = max(reach(levels[0], lane_max(betas[0]), depth), reach(levels[1], lane_max(betas[1]), depth))
    top = max(top, min(resonant, len(ladder.table) - 1))
    fill_column(diagram.entry, levels[0], betas[0], top)
    fill_column(diagram.exit, levels[1], betas[1], top)

    top = min(top, rules.n_virtual_max)
    sizes, largest = diagram.terms, splat(0.0)
    for n in range(top + 1):
        size = _size(diagram.entry, n) * _size(diagram.exit, n)
        largest = maximum(size, largest)
        store(sizes, n, size)
    # Under 1e-170 a term's square is lost to underflow anyway.
    least = maximum(cut * largest / (abs(detuning(rules, line, 0)) + 2 * (top + 1) * rules.b), 1e-170)
    first, last = 0, top
    while first <= last and not any_lane(load(sizes, first) > least * abs(detuning(rules, line, first))):
        first += 1
    while first <= last and not any_lane(load(sizes, last) > least * abs(detuning(rules, line, last))):
        last -= 1
    # One level more on each side: at ω ≪ b the leading terms of the two diagrams cancel.
    first, stop = (max(first - 1, 0), min(last + 1, top) + 1) if first <= last else (0, 0)
    diagram.window[0], diagram.window[1] = first, stop
    if any_lane(running_factor(rules, line) > 0):
        diagram.window[2] = max(diagram.window[2], stop - 1)


@formula
def _overlap(a: Doublet, b: Doublet) -> Lanes:
    return a.right * b.right + a.left * b.left


@formula
def _fill(
    diagram: Diagram, ladder: Ladder, line: Line, start: Leg, end: Leg, added_width: Modes, swapped: bool
) -> None:
    first, stop = diagram.window[0], diagram.window[1]
    leaving = reverse(end.photon)
    running, added_width = running_factor(ladder.rules, line), added_width + LEAST_WIDTH
    # The signs that `vertex` leaves out of an emission.
    sign = (start.photon.sign if (first - start.n) % 2 else 1.0) * (
        leaving.sign if (first - end.n) % 2 else 1.0
    )
    for n in range(first, stop):
        virtual, detuned = rung(ladder, n), detuning(ladder.rules, line, n)
        total = zero_block()
        for spin in range(spin_count(n)):
            up, down = orientation(virtual, spin)
            in_o, in_x = vertex(up, down, overlaps_in(diagram.entry, n), start.photon, start.state)
            out_o, out_x = vertex(up, down, overlaps_in(diagram.exit, n), leaving, end.state)
            mass = (2 * spin - 1) * virtual.mass
            in_o, in_x = propagate(line.momentum, mass, in_o), propagate(line.momentum, mass, in_x)
            ox, xo = _overlap(out_x, in_o), _overlap(out_o, in_x)
            if swapped:
                ox, xo = xo, ox
            numerator = join(join(_overlap(out_o, in_o), ox), join(xo, _overlap(out_x, in_x)))
            total += over_denominator(numerator, detuned, added_width + damping(ladder, n, spin) * running)
        store(diagram.terms, n - first, sign * total)
        sign *= start.photon.sign * leaving.sign


@routine
def fill_terms(
    diagram: Diagram, ladder: Ladder, line: Line, start: Leg, end: Leg, added_width: Modes, swapped: bool
) -> None:
    """The window's terms in all four polarisations; `swapped` says that photon 2 comes first."""
    common_width = split(split(added_width)[0])[0]
    if any_lane(abs(added_width - common_width) > 0):
        _fill(diagram, ladder, line, start, end, added_width, swapped)
    else:  # a quarter of the divisions
        _fill(diagram, ladder, line, start, end, common_width, swapped)
