"""The terms of a diagram: ⟨f| V₂ Q (P₀ + H) V₁ |i⟩ / D for each level of its window."""

from typing import NamedTuple

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.lane_type import LANES, STRIPS
from physics.kernels.compiler.lanes import any_lane, join, splat, split, strip
from physics.kernels.compiler.rows import Array, load_block, store
from physics.kernels.compiler.vectors import Block, Modes
from physics.kernels.feynman.diagram import FIRST, STOP, Diagram
from physics.kernels.feynman.propagator import (
    LEAST_WIDTH,
    Propagator,
    VirtualLine,
    damping,
    detuning,
    over_denominator,
    projector_scale,
    running_factor,
    scaled_level_at,
)
from physics.kernels.feynman.spinors import Level, Spinor, orientation
from physics.kernels.feynman.vertex import Doublet, Wave, couplings, matrix_element, reverse
from physics.kernels.maths.columns import overlaps_in
from physics.kernels.maths.laguerre import Overlaps


class Leg(NamedTuple):
    """An external lepton's level, and the photon at its vertex."""

    n: int
    photon: Wave


_Inputs = tuple[VirtualLine, Leg, Leg, Spinor, Modes]


@formula
def emission_sign(n: int, start: Leg, end: Leg) -> float:
    """The signs that `vertex` leaves out of an emission, for virtual level n."""
    return (start.photon.sign if (n - start.n) % 2 else 1.0) * (-end.photon.sign if (n - end.n) % 2 else 1.0)


@formula
def _store_modes(rows: Array, first: int, modes: Modes, swapped: bool) -> None:
    ordinary, extraordinary = split(modes)
    (oo, ox), (xo, xx) = split(ordinary), split(extraordinary)
    store(rows, first, oo)
    store(rows, first + STRIPS * (1 + swapped), ox)
    store(rows, first + STRIPS * (2 - swapped), xo)
    store(rows, first + STRIPS * 3, xx)


@formula
def store_term(diagram: Diagram, index: int, part: int, value: Block, swapped: bool) -> None:
    """One strip of a term. Its modes come in the order of the line, and are kept in that of the photons."""
    (real, imaginary), first = split(value), STRIPS * LANES * index + part
    _store_modes(diagram.terms, first, real, swapped)
    _store_modes(diagram.terms, first + 4 * STRIPS, imaginary, swapped)


@formula
def _numerator(virtual: Level, spin: int, half: Modes, d: Overlaps, leaving: Wave, f: Spinor) -> Modes:
    coupled, (o, x) = couplings(*orientation(virtual, spin), d, leaving, f), split(half)
    return join(
        matrix_element(Doublet(*split(o)), coupled, f, True),
        matrix_element(Doublet(*split(x)), coupled, f, True),
    )


@formula
def _fill_strip(diagram: Diagram, propagator: Propagator, part: int, inputs: _Inputs, swapped: bool) -> None:
    """With few registers a term is formed a few lanes at a time: see `lane_type.STRIPS`."""
    line, start, end, f, added = strip(inputs, part)
    running, one = strip((running_factor(propagator.settings, inputs[0]), splat(1.0)), part)
    first, stop, is_damped = diagram.window[FIRST], diagram.window[STOP], any_lane(running > 0)
    leaving, sign = reverse(end.photon), emission_sign(first, start, end)
    f = Spinor(f.up * f.right, f.down * f.right, one, f.left / f.right)  # the 1 spares products
    for n in range(first, stop):
        virtual, d = strip((scaled_level_at(propagator, n), overlaps_in(diagram.exit, n)), part)
        halves = split(strip(load_block(diagram.halves, n), part))
        detuned, factor = detuning(propagator.settings, line, n), sign * projector_scale(propagator, n)
        down = _numerator(virtual, 0, halves[0], d, leaving, f)
        up = _numerator(virtual, 1, halves[1], d, leaving, f)
        if is_damped:
            total = over_denominator(down, factor, detuned, added + damping(propagator, n, 0) * running)
            total += over_denominator(up, factor, detuned, added + damping(propagator, n, 1) * running)
        else:  # as most crossed lines are: the spins then share their denominator
            total = over_denominator(down + up, factor, detuned, added)
        store_term(diagram, n - first, part, total, swapped)
        sign *= start.photon.sign * leaving.sign


@routine
def fill_terms(
    diagram: Diagram,
    propagator: Propagator,
    line: VirtualLine,
    start: Leg,
    end: Leg,
    f: Spinor,
    added: Modes,
    swapped: bool,
) -> None:
    """The terms in all four polarisations, after `fill_halves`; `swapped` says that photon 2 comes first.

    `added` goes by the mode at the line's start, then at its end. A narrower one needs fewer divisions.
    """
    inputs = line, start, end, f, added + LEAST_WIDTH
    _fill_strip(diagram, propagator, 0, inputs, swapped)
    if STRIPS > 1:  # not a loop: with a constant part, only that strip is loaded
        _fill_strip(diagram, propagator, 1, inputs, swapped)
