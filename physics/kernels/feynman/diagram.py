"""One order of the two photons: the virtual levels that matter, and the first half of each one's term."""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, join, lane_max, maximum, splat
from physics.kernels.compiler.rows import Array, empty_rows, load, load_block, store
from physics.kernels.compiler.vectors import Block, Lanes
from physics.kernels.feynman.propagator import (
    Propagator,
    VirtualLine,
    detuning,
    level_at,
    propagate,
    running_factor,
)
from physics.kernels.feynman.spinors import Spinor, orientation
from physics.kernels.feynman.vertex import Wave, vertex
from physics.kernels.maths.columns import (
    empty_column,
    fill_column,
    joint_cutoff_level,
    overlaps_in,
    size_in,
    top_of,
)


class Diagram(NamedTuple):
    """Scratch space for one diagram."""

    entry: Array  # overlaps of the virtual levels with the initial lepton
    exit: Array  # and with the final lepton
    halves: Array  # the first half of each level's term
    made_for: Array  # what the halves were last filled for
    terms: Array  # a `Block` for each level of the window
    window: np.ndarray  # its first level, one past its last, and the highest level whose width was needed
    filled: np.ndarray  # the first level of the halves, and one past their last


@allocator
def empty_diagram(top: int) -> Diagram:
    window, filled, made_for = np.empty(3, np.int64), np.empty(2, np.int64), empty_rows(LANES)
    window[2] = filled[0] = filled[1] = 0
    halves, terms = empty_rows(LANES * (top + 1)), empty_rows(LANES * (top + 1))
    return Diagram(empty_column(top), empty_column(top), halves, made_for, terms, window, filled)


@formula
def term(diagram: Diagram, n: int) -> Block:
    return load_block(diagram.terms, n - diagram.window[0])


@formula
def column_cutoff(cut: float) -> float:
    """A term is the product of two columns, so each needs only half the decades."""
    return 0.1 * math.sqrt(cut)


@routine
def choose_window(
    diagram: Diagram,
    propagator: Propagator,
    line: VirtualLine,
    levels: tuple[int, int],
    betas: tuple[Lanes, Lanes],
    cut: float,
) -> None:
    """Finds the virtual levels whose terms can exceed `cut` times the largest ordinary one."""
    settings = propagator.settings
    resonant = int(max(line.n + lane_max(line.gap) / (2 * settings.b), 0.0)) + 1
    top = joint_cutoff_level(levels, betas, column_cutoff(cut))
    if resonant < 2 * top + 32:  # further out, no pole makes up for the overlaps
        top = max(top, min(resonant, len(propagator.table) - 1))
    fill_column(diagram.entry, levels[0], betas[0], top)
    fill_column(diagram.exit, levels[1], betas[1], top)

    top = min(top, settings.n_virtual_max)
    sizes, largest = diagram.terms, splat(0.0)
    into = out = splat(0.0)
    for n in range(top + 1):
        into_below, out_below = into, out
        into, out = size_in(diagram.entry, n), size_in(diagram.exit, n)
        size = (into + into_below) * (out + out_below)
        largest = maximum(size, largest)
        store(sizes, n, size)
    # Under 1e-170 a term's square is lost to underflow anyway.
    least = maximum(cut * largest / (abs(detuning(settings, line, 0)) + 2 * (top + 1) * settings.b), 1e-170)
    first, last = 0, top
    while first <= last and not any_lane(load(sizes, first) > least * abs(detuning(settings, line, first))):
        first += 1
    while first <= last and not any_lane(load(sizes, last) > least * abs(detuning(settings, line, last))):
        last -= 1
    # Soft photons have short windows, and need one level more: their two diagrams' leading terms cancel.
    spare = int(last - first < 8)
    if spare and first <= last < resonant <= last + 3:  # what is left can be as weak as the next line
        last = resonant
    first, stop = (max(first - spare, 0), min(last + spare, top) + 1) if first <= last else (0, 0)
    diagram.window[0], diagram.window[1] = first, stop
    if any_lane(running_factor(settings, line) > 0):
        diagram.window[2] = max(diagram.window[2], stop - 1)


@routine
def fill_halves(diagram: Diagram, propagator: Propagator, line: VirtualLine, i: Spinor, photon: Wave) -> None:
    """Q (P₀ + H) V₁ |i⟩ for the window's levels, which every final state shares, and often every node."""
    first, stop, filled = diagram.window[0], diagram.window[1], diagram.filled
    kick = join(join(line.momentum.plus, line.momentum.minus), join(photon.beta, photon.across))
    given = join(kick, join(join(i.up, i.down), join(i.left, top_of(diagram.entry))))
    if first < filled[0] or first > filled[1] or any_lane(given != load_block(diagram.made_for, 0)):
        store(diagram.made_for, 0, given)
        filled[0] = filled[1] = first
    first, filled[1] = filled[1], max(stop, filled[1])
    for n in range(first, stop):
        virtual, d = level_at(propagator, n), overlaps_in(diagram.entry, n)
        for spin in range(2):  # the spin that the lowest level lacks comes out as 0
            o, x = vertex(*orientation(virtual, spin), d, photon, i)
            mass = (2 * spin - 1) * virtual.mass
            o, x = propagate(line.momentum, mass, o), propagate(line.momentum, mass, x)
            store(diagram.halves, 2 * n + spin, join(join(*o), join(*x)))
