"""The amplitude with three photons: ⟨f| V₃ S V₂ S V₁ |i⟩ in all six orders.

Each end of the line is half a term of the two-photon amplitude, and the middle vertex joins them level by
level. A vertex at azimuth φ that leads from level m to n has the phase e^{i(m−n)φ}, and each pair of photons
the phase ±β β′ sin(φ′ − φ) of their order, with + if both are absorbed or both emitted.
"""

from typing import Any, NamedTuple

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, cos, join, lane_max, sin, split
from physics.kernels.compiler.rows import (
    Array,
    empty_rows,
    load_block,
    load_modes,
    store,
    zero_block,
    zero_modes,
)
from physics.kernels.compiler.vectors import Block, Lanes, Modes
from physics.kernels.feynman.diagram import Diagram, empty_diagram, fill_halves
from physics.kernels.feynman.propagator import (
    LEAST_WIDTH,
    Ladder,
    Line,
    damping,
    detuning,
    over_denominator,
    rung,
    running_factor,
)
from physics.kernels.feynman.spinors import Spinor, orientation
from physics.kernels.feynman.vertex import Doublet, Wave, reverse, vertex
from physics.kernels.maths.columns import empty_column, fill_column, overlaps_in, reach
from physics.kernels.maths.laguerre import magnitude

DEPTH = 1e-14
"""The overlap below which a virtual level is left out."""


class Photon(NamedTuple):
    wave: Wave
    phi: Lanes


class End(NamedTuple):
    """S V|lepton⟩ by virtual level and spin: a `Block` of real and imaginary part × mode × right and left."""

    diagram: Diagram
    states: Array


class Workspace(NamedTuple):
    ladder: Ladder
    first: End
    last: tuple[End, End]  # for each final spin
    column: Array
    joined: Array  # V₂ S V₁|i⟩ by level, spin and the middle photon's mode


@allocator
def _empty_end(top: int) -> End:
    return End(empty_diagram(top), empty_rows(2 * LANES * (top + 1)))


@allocator
def make_workspace(ladder: Ladder, highest: int) -> Workspace:
    """`highest` is the last level of the middle vertex's columns."""
    top = len(ladder.table)
    ends = _empty_end(top), _empty_end(top)
    return Workspace(ladder, _empty_end(top), ends, empty_column(highest), empty_rows(4 * LANES * (top + 1)))


@formula
def _turned(block: Block, phase: Lanes) -> Block:
    real, imaginary = split(block)
    cosine, sine = cos(phase), sin(phase)
    return join(real * cosine - imaginary * sine, real * sine + imaginary * cosine)


@routine
def _fill_end(end: End, ladder: Ladder, line: Line, lepton: Spinor, photon: Wave, step: Lanes) -> int:
    """Virtual level n gets the phase (n − line.n) step. Returns the highest level whose width matters."""
    column, window = end.diagram.entry, end.diagram.window
    first, last = 0, reach(line.n, lane_max(photon.beta), DEPTH)
    fill_column(column, line.n, photon.beta, last)
    while first < last and not any_lane(magnitude(overlaps_in(column, first)) > DEPTH):
        first += 1
    window[0], window[1] = first, last + 1
    fill_halves(end.diagram, ladder, line, lepton, photon)
    running = running_factor(ladder.rules, line)
    for n in range(first, last + 1):
        sign = photon.sign if (n - line.n) % 2 else 1.0
        for spin in range(2):
            row, width = 2 * (n - first) + spin, damping(ladder, n, spin) * running + LEAST_WIDTH
            state = over_denominator(
                load_modes(end.diagram.halves, 2 * n + spin), sign, detuning(ladder.rules, line, n), width
            )
            store(end.states, row, _turned(state, (n - line.n) * step))
    return last if any_lane(running > 0) else 0


@formula
def _doublets(block: Block) -> tuple[Modes, Modes]:
    """The right and the left component, each as real and imaginary part × mode."""
    real, imaginary = split(block)
    (real_o, real_x), (imaginary_o, imaginary_x) = split(real), split(imaginary)
    a, b, c, d = split(real_o), split(real_x), split(imaginary_o), split(imaginary_x)
    return join(join(a[0], b[0]), join(c[0], d[0])), join(join(a[1], b[1]), join(c[1], d[1]))


@formula
def _add(rows: Array, row: int, sign: float, state: Doublet) -> None:
    store(rows, row, load_block(rows, row) + sign * join(state.right, state.left))


@routine
def _cross_middle(work: Workspace, photon: Wave) -> None:
    """The phases of the middle vertex are in the two ends already."""
    entry, window = work.first.diagram.window, work.last[0].diagram.window
    for row in range(4 * (window[1] - window[0])):
        store(work.joined, row, zero_block())
    for m in range(entry[0], entry[1]):
        top = reach(m, lane_max(photon.beta), DEPTH)
        fill_column(work.column, m, photon.beta, top)
        for spin in range(2):
            up, down = orientation(rung(work.ladder, m), spin)
            right, left = _doublets(load_block(work.first.states, 2 * (m - entry[0]) + spin))
            state = Spinor(up, down, right, left)  # type: ignore[arg-type]
            for n in range(window[0], min(window[1], top + 1)):
                sign, d = photon.sign if (n - m) % 2 else 1.0, overlaps_in(work.column, n)
                for final in range(2):
                    o, x = vertex(*orientation(rung(work.ladder, n), final), d, photon, state)
                    row = 4 * (n - window[0]) + 2 * final
                    _add(work.joined, row, sign, o)
                    _add(work.joined, row + 1, sign, x)


@routine
def _close(work: Workspace, end: End, middle_mode: int) -> tuple[Block, Modes]:
    """The amplitude, as real and imaginary part × last mode × first mode, and the sum of its terms' sizes."""
    total, size = zero_block(), zero_modes()
    for row in range(2 * (end.diagram.window[1] - end.diagram.window[0])):
        kets, bras = (
            split(load_block(work.joined, 2 * row + middle_mode)),
            _doublets(load_block(end.states, row)),
        )
        for side in range(2):
            (real, imaginary), (bra_real, bra_imaginary) = split(kets[side]), split(bras[side])
            (o, x), (i_o, i_x) = split(bra_real), split(bra_imaginary)
            re: Any = join(o * real - i_o * imaginary, x * real - i_x * imaginary)
            im: Any = join(o * imaginary + i_o * real, x * imaginary + i_x * real)
            total, size = total + join(re, im), size + abs(re) + abs(im)
    return total, size


@formula
def _twist(earlier: Photon, later: Photon) -> Lanes:
    return (
        earlier.wave.sign
        * later.wave.sign
        * earlier.wave.beta
        * later.wave.beta
        * sin(later.phi - earlier.phi)
    )


@routine
def one_order(
    work: Workspace,
    photons: tuple[Photon, Photon, Photon],
    lines: tuple[Line, Line],
    initial: Spinor,
    finals: tuple[Spinor, Spinor],
    out: Array,
) -> int:
    """`lines` are measured from the initial and from the final level. Rows 2(2 spin + middle mode) and the
    next of `out` get what `_close` gives. Returns the highest level whose width matters."""
    first, middle, last = photons
    damped = _fill_end(work.first, work.ladder, lines[0], initial, first.wave, middle.phi - first.phi)
    for spin in range(2):
        needed = _fill_end(
            work.last[spin], work.ladder, lines[1], finals[spin], reverse(last.wave), last.phi - middle.phi
        )
        damped = max(damped, needed)
    _cross_middle(work, middle.wave)
    phase = (
        (lines[0].n - lines[1].n) * middle.phi
        + _twist(first, middle)
        + _twist(first, last)
        + _twist(middle, last)
    )
    for spin in range(2):
        for mode in range(2):
            value, size = _close(work, work.last[spin], mode)
            store(out, 2 * (2 * spin + mode), _turned(value, phase))
            store(out, 2 * (2 * spin + mode) + 1, join(size, size))
    return damped
