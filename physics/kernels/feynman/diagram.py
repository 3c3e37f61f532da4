"""One order of the two photons: the virtual levels that matter, and the first half of each one's term."""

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
    propagate,
    running_factor,
    scaled_level_at,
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

FIRST, STOP, HIGHEST_DAMPED = range(3)
"""A window's first level, one past its last, and the highest level whose width any window has needed."""
TERM, OVERLAP, BESSEL = range(3)
"""The cuts: a level's term, an overlap or a Bessel function is left out below this share of the largest."""

_UNDERFLOW = 1e-170  # the square of a smaller term is lost anyway
_POLE_MARGIN = 32  # levels past twice the overlaps' cutoff; further out, no pole makes up for them
_SHORT_WINDOW = 8  # levels. Soft photons have fewer, and their two diagrams' leading terms cancel
_NEXT_POLE = 3  # levels: what is left of that cancellation can be as weak as a pole so near


class Diagram(NamedTuple):
    """Scratch space for one diagram."""

    entry: Array  # overlaps of the virtual levels with the initial lepton
    exit: Array  # and with the final lepton
    halves: Array  # the first half of each level's term
    made_for: Array  # what the halves were last filled for
    terms: Array  # a `Block` for each level of the window
    window: np.ndarray  # the levels that matter
    filled: np.ndarray  # the levels that `halves` holds


@allocator
def empty_diagram(top: int) -> Diagram:
    window, filled, made_for = np.empty(3, np.int64), np.empty(2, np.int64), empty_rows(LANES)
    window[HIGHEST_DAMPED] = filled[FIRST] = filled[STOP] = 0
    halves, terms = empty_rows(LANES * (top + 1)), empty_rows(LANES * (top + 1))
    return Diagram(empty_column(top), empty_column(top), halves, made_for, terms, window, filled)


@formula
def term(diagram: Diagram, n: int) -> Block:
    return load_block(diagram.terms, n - diagram.window[FIRST])


@routine
def choose_window(
    diagram: Diagram,
    propagator: Propagator,
    line: VirtualLine,
    levels: tuple[int, int],
    betas: tuple[Lanes, Lanes],
    cuts: Array,
) -> None:
    """Finds the virtual levels whose terms pass the cut, beside the largest ordinary one."""
    settings = propagator.settings
    resonant = int(max(line.n + lane_max(line.gap) / (2 * settings.b), 0.0)) + 1
    top = joint_cutoff_level(levels, betas, cuts[OVERLAP])
    if resonant < 2 * top + _POLE_MARGIN:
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
    farthest = abs(detuning(settings, line, 0)) + 2 * (top + 1) * settings.b
    least = maximum(cuts[TERM] * largest / farthest, _UNDERFLOW)
    first, last = 0, top
    while first <= last and not any_lane(load(sizes, first) > least * abs(detuning(settings, line, first))):
        first += 1
    while first <= last and not any_lane(load(sizes, last) > least * abs(detuning(settings, line, last))):
        last -= 1
    spare = int(last - first < _SHORT_WINDOW)
    if spare and first <= last < resonant <= last + _NEXT_POLE:
        last = resonant
    first, stop = (max(first - spare, 0), min(last + spare, top) + 1) if first <= last else (0, 0)
    diagram.window[FIRST], diagram.window[STOP] = first, stop
    if any_lane(running_factor(settings, line) > 0):
        diagram.window[HIGHEST_DAMPED] = max(diagram.window[HIGHEST_DAMPED], stop - 1)


@routine
def fill_halves(diagram: Diagram, propagator: Propagator, line: VirtualLine, i: Spinor, photon: Wave) -> None:
    """Q (P₀ + H) V₁ |i⟩ for the window's levels, which every final state shares, and often every node.

    Q is not normalised here: `fill_terms` supplies the `projector_scale`.
    """
    first, stop, filled = diagram.window[FIRST], diagram.window[STOP], diagram.filled
    kick = join(join(line.momentum.plus, line.momentum.minus), join(photon.beta, photon.across))
    given = join(kick, join(join(i.up, i.down), join(i.left, top_of(diagram.entry))))
    if first < filled[FIRST] or first > filled[STOP] or any_lane(given != load_block(diagram.made_for, 0)):
        store(diagram.made_for, 0, given)
        filled[FIRST] = filled[STOP] = first
    first, filled[STOP] = filled[STOP], max(stop, filled[STOP])
    for n in range(first, stop):
        virtual, d = scaled_level_at(propagator, n), overlaps_in(diagram.entry, n)
        for spin in range(2):  # the spin that the lowest level lacks comes out as 0
            o, x = vertex(*orientation(virtual, spin), d, photon, i)
            mass = (2 * spin - 1) * virtual.mass
            o, x = propagate(line.momentum, mass, o), propagate(line.momentum, mass, x)
            store(diagram.halves, 2 * n + spin, join(join(*o), join(*x)))
