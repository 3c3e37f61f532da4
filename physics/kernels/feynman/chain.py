"""The amplitude with three photons: ⟨f| V₃ S V₂ S V₁ |i⟩ in all six orders.

Each end of the line is half a term of the two-photon amplitude, and the middle vertex joins them level by
level. A vertex at azimuth φ that leads from level m to n has the phase e^{i(m−n)φ}, and each pair of photons
the phase ±β β′ sin(φ′ − φ) of their order, with + if both are absorbed or both emitted.
"""

from typing import Any, NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, cos, join, lane_max, sin, split, where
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
from physics.kernels.feynman.kinematics import Momentum
from physics.kernels.feynman.propagator import (
    LEAST_WIDTH,
    Propagator,
    Settings,
    VirtualLine,
    damping,
    detuning,
    level_at,
    over_denominator,
    running_factor,
    virtual_line,
)
from physics.kernels.feynman.rounding import coupling_sizes, inverse_size
from physics.kernels.feynman.spinors import PARTICLE, Spinor, orientation, spinor
from physics.kernels.feynman.vertex import Doublet, Wave, couplings, reverse, vertex
from physics.kernels.maths.columns import cutoff_level, empty_column, fill_column, overlaps_in
from physics.kernels.maths.laguerre import magnitude

LEAST_OVERLAP = 1e-14
"""The overlap below which a virtual level is left out."""
_CLEARLY_SMALLER = 100.0  # the factor in rounding for which a detuning is taken from the other end


class PhotonLeg(NamedTuple):
    """An external photon, and its azimuth."""

    wave: Wave
    phi: Lanes


class LeptonLeg(NamedTuple):
    """An external lepton, and the momentum by which the virtual one beside it differs."""

    n: int
    p: Momentum
    pz: Lanes  # with its own digits, which p₊ − p₋ of a slow lepton lacks
    kick: Momentum
    from_other_end: VirtualLine  # that virtual lepton, measured from the other end of the chain
    far_parts: Lanes  # the size of what makes up its gap


class End(NamedTuple):
    """S V|lepton⟩ by virtual level and spin."""

    column: Array
    window: np.ndarray  # its first level, and one past its last
    states: Array  # a `Block` of real and imaginary part × mode × right and left
    sizes: Array  # `Modes`: each mode's size, and then that of its parts


class Workspace(NamedTuple):
    propagator: Propagator
    first: End
    last: tuple[End, End]  # for each final spin
    column: Array
    joined: Array  # V₂ S V₁|i⟩ by level, spin and the middle photon's mode
    joined_sizes: Array


@allocator
def _empty_end(top: int) -> End:
    rows = LANES * (top + 1)
    return End(empty_column(top), np.empty(2, np.int64), empty_rows(2 * rows), empty_rows(rows))


@allocator
def make_workspace(propagator: Propagator, highest: int) -> Workspace:
    """`highest` is the last level of the middle vertex's columns."""
    top = len(propagator.table)
    ends, rows = (_empty_end(top), _empty_end(top)), LANES * (top + 1)
    return Workspace(
        propagator, _empty_end(top), ends, empty_column(highest), empty_rows(4 * rows), empty_rows(2 * rows)
    )


@formula
def _with_phase(block: Block, phase: Lanes) -> Block:
    """Real and imaginary parts, times e^{i phase}."""
    real, imaginary = split(block)
    cosine, sine = cos(phase), sin(phase)
    return join(real * cosine - imaginary * sine, real * sine + imaginary * cosine)


@formula
def _propagated(leg: LeptonLeg, state: Spinor, less: Lanes, more: Lanes) -> tuple[Doublet, Doublet]:
    """(P₀ + H) τ_z and (P₀ + H) τ_x on a state whose signed mass, ∓ the virtual one, is `less` and `more`.

    The Dirac equation has taken out the parts that would cancel for a soft photon.
    """
    kick, right, left = leg.kick, state.right, state.left
    along = Doublet(
        (2 * leg.pz + kick.plus) * right + less * left, (2 * leg.pz - kick.minus) * left - less * right
    )
    return along, Doublet(more * right + kick.plus * left, more * left + kick.minus * right)


@formula
def _detuning(settings: Settings, line: VirtualLine, leg: LeptonLeg, n: int) -> tuple[Lanes, Lanes]:
    """From whichever end of the chain loses clearly fewer digits, and the size of its parts."""
    near = abs(line.gap) + 2 * abs(line.n - n) * settings.b
    far = leg.far_parts + 2 * abs(leg.from_other_end.n - n) * settings.b
    stays = near <= _CLEARLY_SMALLER * far
    return where(stays, detuning(settings, line, n), detuning(settings, leg.from_other_end, n)), where(
        stays, near, far
    )


@formula
def _size(state: Doublet) -> Lanes:
    return abs(state.right) + abs(state.left)


@routine
def _fill_end(
    end: End, propagator: Propagator, leg: LeptonLeg, own_spin: int, photon: Wave, step: Lanes
) -> int:
    """Virtual level n gets the phase (n − leg.n) step. Returns the highest level whose width matters."""
    first, last = 0, cutoff_level(leg.n, lane_max(photon.beta), LEAST_OVERLAP)
    fill_column(end.column, leg.n, photon.beta, last)
    while first < last and not any_lane(magnitude(overlaps_in(end.column, first)) > LEAST_OVERLAP):
        first += 1
    end.window[0], end.window[1] = first, last + 1
    own = level_at(propagator, leg.n)
    lepton = spinor(own, own_spin, leg.p, PARTICLE)
    line = virtual_line(leg.n, leg.p, leg.kick)
    running = running_factor(propagator.settings, line)
    for n in range(first, last + 1):
        sign, virtual, d = (
            photon.sign if (n - leg.n) % 2 else 1.0,
            level_at(propagator, n),
            overlaps_in(end.column, n),
        )
        total = (2 * own_spin - 1) * (own.mass + virtual.mass)
        difference = 2 * (leg.n - n) * propagator.settings.b / total
        detuned, gap_parts = _detuning(propagator.settings, line, leg, n)
        for spin in range(2):
            less, more = (difference, total) if spin == own_spin else (total, difference)
            along, across = _propagated(leg, lepton, less, more)
            up, down = orientation(virtual, spin)
            z, x, y = couplings(up, down, d, photon, lepton)
            ordinary = Doublet(z * along.right + x * across.right, z * along.left + x * across.left)
            half = join(join(*ordinary), join(*across) * y)
            row, width = 2 * (n - first) + spin, damping(propagator, n, spin) * running + LEAST_WIDTH
            store(
                end.states, row, _with_phase(over_denominator(half, sign, detuned, width), (n - leg.n) * step)
            )
            sizes = join(_size(ordinary), abs(y) * _size(across))
            z, x, y = coupling_sizes(up, down, d, photon, lepton)
            parts = join(z * _size(along) + x * _size(across), y * _size(across))
            inverse = inverse_size(detuned, width)
            store(end.sizes, row, inverse * join(sizes, parts + sizes * (gap_parts * inverse)))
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
def _apply_middle_vertex(work: Workspace, photon: Wave) -> None:
    """The phases of the middle vertex are in the two ends already."""
    entry, window = work.first.window, work.last[0].window
    for row in range(4 * (window[1] - window[0])):
        store(work.joined, row, zero_block())
        store(work.joined_sizes, row, zero_modes())
    for m in range(entry[0], entry[1]):
        top = cutoff_level(m, lane_max(photon.beta), LEAST_OVERLAP)
        fill_column(work.column, m, photon.beta, top)
        for spin in range(2):
            up, down = orientation(level_at(work.propagator, m), spin)
            right, left = _doublets(load_block(work.first.states, 2 * (m - entry[0]) + spin))
            state = Spinor(up, down, right, left)  # type: ignore[arg-type]
            sizes = load_modes(work.first.sizes, 2 * (m - entry[0]) + spin)
            for n in range(window[0], min(window[1], top + 1)):
                sign, d = photon.sign if (n - m) % 2 else 1.0, overlaps_in(work.column, n)
                for final in range(2):
                    outgoing = orientation(level_at(work.propagator, n), final)
                    o, x = vertex(*outgoing, d, photon, state)
                    row = 2 * (n - window[0]) + final
                    _add(work.joined, 2 * row, sign, o)
                    _add(work.joined, 2 * row + 1, sign, x)
                    along, across, sideways = coupling_sizes(*outgoing, d, photon, state)
                    more = join((along + across) * sizes, sideways * sizes)
                    store(work.joined_sizes, row, load_block(work.joined_sizes, row) + more)


@routine
def _contract(work: Workspace, end: End, middle_mode: int) -> tuple[Block, Modes]:
    """The amplitude, as real and imaginary part × last mode × first mode, and the size of its parts."""
    total, size = zero_block(), zero_modes()
    for row in range(2 * (end.window[1] - end.window[0])):
        kets, bras = (
            split(load_block(work.joined, 2 * row + middle_mode)),
            _doublets(load_block(end.states, row)),
        )
        for side in range(2):
            (real, imaginary), (bra_real, bra_imaginary) = split(kets[side]), split(bras[side])
            (o, x), (i_o, i_x) = split(bra_real), split(bra_imaginary)
            re: Any = join(o * real - i_o * imaginary, x * real - i_x * imaginary)
            im: Any = join(o * imaginary + i_o * real, x * imaginary + i_x * real)
            total += join(re, im)
        # To first order, one end at a time is off by the rounding of its parts.
        own, parts = split(load_modes(work.joined_sizes, 2 * row + middle_mode))
        last_own, last_parts = split(load_modes(end.sizes, row))
        (o, x), (o_parts, x_parts) = split(last_own), split(last_parts)
        size += join(parts * o + own * o_parts, parts * x + own * x_parts) * 0.5
    return total, size


@formula
def _ordering_phase(earlier: PhotonLeg, later: PhotonLeg) -> Lanes:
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
    photons: tuple[PhotonLeg, PhotonLeg, PhotonLeg],
    legs: tuple[LeptonLeg, LeptonLeg],
    initial_spin: int,
    out: Array,
) -> int:
    """`legs` are the initial and the final lepton. Rows 2(2 spin + middle mode) and the next of `out` get
    what `_contract` gives. Returns the highest level whose width matters."""
    (first, middle, last), (initial, final) = photons, legs
    damped = _fill_end(work.first, work.propagator, initial, initial_spin, first.wave, middle.phi - first.phi)
    for spin in range(2):
        needed = _fill_end(
            work.last[spin], work.propagator, final, spin, reverse(last.wave), last.phi - middle.phi
        )
        damped = max(damped, needed)
    _apply_middle_vertex(work, middle.wave)
    phase = (
        (initial.n - final.n) * middle.phi
        + _ordering_phase(first, middle)
        + _ordering_phase(first, last)
        + _ordering_phase(middle, last)
    )
    for spin in range(2):
        for mode in range(2):
            value, size = _contract(work, work.last[spin], mode)
            store(out, 2 * (2 * spin + mode), _with_phase(value, phase))
            store(out, 2 * (2 * spin + mode) + 1, join(size, size))
    return damped
