"""The parts M_p of the two-photon amplitude, by diagram, virtual level and virtual spin, and their shares.

A share is the mean of Re(M_p M*) over the azimuth. With the terms and Bessel functions of `amplitude.py`,

    that of S_n is Re S_n (S_n + Σ U_m J_{n+m−n_i−n_f})*,    and that of U_m is the same with S ↔ U.

The two virtual spins of a soft photon cancel, and `soft_diagram.py` forms their sum without them. So a level
is kept as that sum and its part of spin +1, never as two spins to be added.
"""

from typing import NamedTuple

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import join, split
from physics.kernels.compiler.rows import Array, empty_rows, load, load_modes, store, zero_block, zero_modes
from physics.kernels.compiler.vectors import Block, Modes
from physics.kernels.feynman.amplitude import Workspace
from physics.kernels.feynman.diagram import FIRST, STOP, Diagram, term

DIRECT, EXCHANGED = range(2)


class Part(NamedTuple):
    """The diagrams and levels first ≤ … < stop. Of each level it takes a mix of both spins and spin +1."""

    first_diagram: int
    stop_diagram: int
    first_level: int
    stop_level: int
    of_both: float
    of_up: float


@allocator
def _with_own_terms(diagram: Diagram) -> Diagram:
    rows = len(diagram.terms) // LANES
    halves, terms = empty_rows(rows), empty_rows(rows)
    return Diagram(
        diagram.entry, diagram.exit, halves, diagram.made_for, terms, diagram.window, diagram.filled
    )


@allocator
def workspace_for_spin_up(work: Workspace) -> Workspace:
    """It shares the special functions and windows of `work`."""
    direct, exchanged = _with_own_terms(work.direct), _with_own_terms(work.exchanged)
    return Workspace(work.propagator, work.cuts, direct, exchanged, work.bessel, work.sums)


@formula
def diagram_of(work: Workspace, which: int) -> Diagram:
    return work.exchanged if which == EXCHANGED else work.direct


@formula
def includes(part: Part, which: int, n: int) -> bool:
    return part.first_diagram <= which < part.stop_diagram and part.first_level <= n < part.stop_level


@formula
def project_spin_up(whole: Diagram, up: Diagram) -> None:
    """After `fill_halves` of the whole. `fill_terms` of `up` then gives the terms of spin +1 alone."""
    for n in range(whole.window[FIRST], whole.window[STOP]):
        store(up.halves, n, join(zero_modes(), load_modes(whole.halves, 2 * n + 1)))


@routine
def keep_only(part: Part, which: int, whole: Diagram, up: Diagram) -> None:
    """Leaves only the part's terms in a diagram."""
    for n in range(whole.window[FIRST], whole.window[STOP]):
        kept = part.of_both * term(whole, n) + part.of_up * term(up, n)
        store(whole.terms, n - whole.window[FIRST], kept if includes(part, which, n) else zero_block())


@formula
def real_product(a: Block, b: Block) -> Modes:
    """Re(a b*)."""
    real, imaginary = split(a * b)
    return real + imaginary


@formula
def interfering(other: Diagram, bessel: Array, order: int, shift: int) -> Block:
    """What of the other diagram has the azimuth's dependence of term n, where `shift` is n − n_i − n_f."""
    total = zero_block()
    for m in range(max(other.window[FIRST], -shift - order), min(other.window[STOP], order - shift + 1)):
        total += load(bessel, order + shift + m) * term(other, m)
    return total


@routine
def coherency(work: Workspace, order: int, centre: int) -> tuple[Modes, Modes]:
    """`amplitude.average`, and beside it the mean of Re(M_O M_X*) over photon 1's modes, in both halves."""
    direct, exchanged = work.direct.window, work.exchanged.window
    squared, mixed = zero_modes(), split(zero_modes())[0]
    first, stop = centre - order - exchanged[STOP] + 1, centre + order - exchanged[FIRST] + 1
    for n in range(min(first, direct[FIRST]), max(stop, direct[STOP])):
        c = interfering(work.exchanged, work.bessel, order, n - centre)
        if direct[FIRST] <= n < direct[STOP]:
            c += term(work.direct, n)
        squared += real_product(c, c)
        for ordinary, extraordinary in (split(split(c)[0]), split(split(c)[1])):
            mixed += ordinary * extraordinary
    return squared, join(mixed, mixed)
