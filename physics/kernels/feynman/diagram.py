"""One order of the two photons: ⟨f| V₂ Q (P₀ + H) V₁ |i⟩ / D for each virtual level that matters."""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, join, lane_max, maximum, splat, split
from physics.kernels.compiler.rows import Array, empty_rows, load, load_block, load_modes, store, zero_block
from physics.kernels.compiler.vectors import Block, Lanes, Modes
from physics.kernels.feynman.propagator import (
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
from physics.kernels.feynman.spinors import Spinor, orientation
from physics.kernels.feynman.vertex import Doublet, Polarised, Wave, reverse, vertex
from physics.kernels.maths.columns import empty_column, fill_column, joint_reach, overlaps_in
from physics.kernels.maths.laguerre import magnitude


class Diagram(NamedTuple):
    """Scratch space for one diagram."""

    entry: Array  # overlaps of the virtual levels with the initial lepton
    exit: Array  # and with the final lepton
    halves: Array  # the first half of each term of the window
    terms: Array  # a `Block` for each level of the window
    window: np.ndarray  # its first level, one past its last, and the highest level whose width was needed


class Leg(NamedTuple):
    """An external lepton's level, and the photon at its vertex."""

    n: int
    photon: Wave


@allocator
def empty_diagram(top: int) -> Diagram:
    window = np.empty(3, np.int64)
    window[2] = 0
    halves, terms = empty_rows(LANES * (top + 1)), empty_rows(LANES * (top + 1))
    return Diagram(empty_column(top), empty_column(top), halves, terms, window)


@formula
def term(diagram: Diagram, n: int) -> Block:
    return load_block(diagram.terms, n - diagram.window[0])


@formula
def column_depth(cut: float) -> float:
    """A term is the product of two columns, so each needs only half the decades."""
    return 0.1 * math.sqrt(cut)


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
    rules = ladder.rules
    resonant = int(max(line.n + lane_max(line.gap) / (2 * rules.b), 0.0)) + 1
    top = joint_reach(levels, betas, column_depth(cut))
    if resonant < 2 * top + 32:  # further out, no pole makes up for the overlaps
        top = max(top, min(resonant, len(ladder.table) - 1))
    fill_column(diagram.entry, levels[0], betas[0], top)
    fill_column(diagram.exit, levels[1], betas[1], top)

    top = min(top, rules.n_virtual_max)
    sizes, largest = diagram.terms, splat(0.0)
    for n in range(top + 1):
        size = magnitude(overlaps_in(diagram.entry, n)) * magnitude(overlaps_in(diagram.exit, n))
        largest = maximum(size, largest)
        store(sizes, n, size)
    # Under 1e-170 a term's square is lost to underflow anyway.
    least = maximum(cut * largest / (abs(detuning(rules, line, 0)) + 2 * (top + 1) * rules.b), 1e-170)
    first, last = 0, top
    while first <= last and not any_lane(load(sizes, first) > least * abs(detuning(rules, line, first))):
        first += 1
    while first <= last and not any_lane(load(sizes, last) > least * abs(detuning(rules, line, last))):
        last -= 1
    # Soft photons have short windows, and need one level more: their two diagrams' leading terms cancel.
    spare = int(last - first < 8)
    if spare and first <= last < resonant <= last + 3:  # what is left can be as weak as the next line
        last = resonant
    first, stop = (max(first - spare, 0), min(last + spare, top) + 1) if first <= last else (0, 0)
    diagram.window[0], diagram.window[1] = first, stop
    if any_lane(running_factor(rules, line) > 0):
        diagram.window[2] = max(diagram.window[2], stop - 1)


@routine
def fill_halves(diagram: Diagram, ladder: Ladder, line: Line, i: Spinor, photon: Wave) -> None:
    """Q (P₀ + H) V₁ |i⟩ for the window's levels, which every final state shares."""
    for n in range(diagram.window[0], diagram.window[1]):
        virtual, d = rung(ladder, n), overlaps_in(diagram.entry, n)
        for spin in range(2):  # the spin that the lowest level lacks comes out as 0
            o, x = vertex(*orientation(virtual, spin), d, photon, i)
            mass = (2 * spin - 1) * virtual.mass
            o, x = propagate(line.momentum, mass, o), propagate(line.momentum, mass, x)
            store(diagram.halves, 2 * (n - diagram.window[0]) + spin, join(join(*o), join(*x)))


@formula
def _half(diagram: Diagram, n: int, spin: int) -> Polarised:
    o, x = split(load_modes(diagram.halves, 2 * (n - diagram.window[0]) + spin))
    return Doublet(*split(o)), Doublet(*split(x))


@formula
def _overlap(a: Doublet, b: Doublet) -> Lanes:
    return a.right * b.right + a.left * b.left


@formula
def overlap_by_mode(out: Polarised, into: Polarised, swapped: bool) -> Modes:
    """The two halves of a term, joined for each mode of photons 1 and 2."""
    ox, xo = _overlap(out[1], into[0]), _overlap(out[0], into[1])
    if swapped:
        ox, xo = xo, ox
    return join(join(_overlap(out[0], into[0]), ox), join(xo, _overlap(out[1], into[1])))


@formula
def emission_sign(n: int, start: Leg, end: Leg) -> float:
    """The signs that `vertex` leaves out of an emission, for virtual level n."""
    return (start.photon.sign if (n - start.n) % 2 else 1.0) * (-end.photon.sign if (n - end.n) % 2 else 1.0)


@formula
def _fill(
    diagram: Diagram, ladder: Ladder, line: Line, start: Leg, end: Leg, f: Spinor, added: Modes, swapped: bool
) -> None:
    first, stop = diagram.window[0], diagram.window[1]
    leaving = reverse(end.photon)
    running, added = running_factor(ladder.rules, line), added + LEAST_WIDTH
    sign = emission_sign(first, start, end)
    for n in range(first, stop):
        virtual, d = rung(ladder, n), overlaps_in(diagram.exit, n)
        detuned, total = detuning(ladder.rules, line, n), zero_block()
        for spin in range(2):
            out = vertex(*orientation(virtual, spin), d, leaving, f)
            numerator = overlap_by_mode(out, _half(diagram, n, spin), swapped)
            width = added + damping(ladder, n, spin) * running
            total += over_denominator(numerator, sign, detuned, width)
        store(diagram.terms, n - first, total)
        sign *= start.photon.sign * leaving.sign


@routine
def fill_terms(
    diagram: Diagram, ladder: Ladder, line: Line, start: Leg, end: Leg, f: Spinor, added: Modes, swapped: bool
) -> None:
    """The terms in all four polarisations, after `fill_halves`; `swapped` says that photon 2 comes first."""
    common_width = split(split(added)[0])[0]
    if any_lane(abs(added - common_width) > 0):
        _fill(diagram, ladder, line, start, end, f, added, swapped)
    else:  # a quarter of the divisions
        _fill(diagram, ladder, line, start, end, f, common_width, swapped)
