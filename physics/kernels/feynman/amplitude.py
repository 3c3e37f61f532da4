"""The second-order amplitude of every two-photon process, at one azimuth or averaged over it.

With Δ = φ₂ − φ₁ and the terms S_n (photon 1 first) and U_m (photon 2 first), up to a phase

    M = Σ S_n e^{inΔ} + e^{iz sinΔ} Σ U_m e^{i(n_i + n_f − m)Δ},    z = ∓ k⊥₁k⊥₂/b,

with + when one photon is absorbed and the other emitted. A term is

    ⟨f| V₂ Q (P₀ + H) V₁ |i⟩ / (s − E₀² + iw),    summed over the virtual level's spins.

A process describes a `Collision`, and calls `prepare`, `set_initial_state`, `set_final_state` and `squared`.
Those use `diagram.py` for Q (P₀ + H) V₁ |i⟩, and `terms.py` for the rest. If photon 1 is elliptical,
`set_ellipse` comes before `squared`.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES, TILE
from physics.kernels.compiler.lanes import (
    any_lane,
    cos,
    join,
    lane,
    lane_max,
    maximum,
    sin,
    split,
    sqrt,
    where,
)
from physics.kernels.compiler.rows import (
    Array,
    empty_rows,
    load,
    load_modes,
    load_tile,
    store,
    zero_block,
    zero_modes,
)
from physics.kernels.compiler.vectors import Block, Lanes, Modes
from physics.kernels.feynman.diagram import (
    BESSEL,
    FIRST,
    HIGHEST_DAMPED,
    OVERLAP,
    STOP,
    TERM,
    Diagram,
    choose_window,
    empty_diagram,
    fill_halves,
    term,
)
from physics.kernels.feynman.kinematics import Momentum
from physics.kernels.feynman.propagator import Propagator, Settings, VirtualLine, make_propagator
from physics.kernels.feynman.soft_diagram import fill_soft_terms
from physics.kernels.feynman.spinors import Spinor
from physics.kernels.feynman.terms import Leg, fill_terms
from physics.kernels.feynman.vertex import Ellipse, Wave, is_elliptical, turned
from physics.kernels.maths.bessel import fill_bessel, highest_order
from physics.kernels.maths.columns import cutoff_level

FULL_PRECISION = 1e-17
"""The cut on the level sum at one azimuth, where its terms may cancel."""
_ROUNDING = 1e-15  # of one term
_EXCITED_CUT = 0.03  # of rtol: the larger terms of an excited lepton can cancel
_BESSEL_CUT = 1e-3  # of the cut on the level sum, as each order meets every level
_OVERLAP_CUT = 0.1  # of the root of that cut: a term is the product of two overlaps
# Those of `cut_for_mean`. In random totals each then errs by a quarter of rtol at most.
_MEAN_TERM_CUT, _RESONANT_TERM_CUT, _SUMMED_SLACK, _MEAN_BESSEL_CUT = 0.3, 30.0, 3.0, 0.03
_SOFT_BETA_SQUARED = 1e-3  # of both photons together: below it the two diagrams cancel
_BETA_MARGIN = 1 + 1e-9  # for the rounding of a β that is found again at each node
_SPARE_LEVELS, _SPARE_ROWS = 4, 9  # for cutoffs that are rounded up, and loops that take two at a time
_TILES, _ZEROS = LANES * LANES // TILE, np.zeros(TILE)


class Workspace(NamedTuple):
    """The propagator, and scratch space. One serves all the points of a call."""

    propagator: Propagator
    cuts: Array
    direct: Diagram
    exchanged: Diagram
    bessel: Array
    sums: Array


class Collision(NamedTuple):
    """All that the amplitude depends on but the spins."""

    n_initial: int
    n_final: int
    photon_1: Wave
    photon_2: Wave
    line_1: VirtualLine  # the lepton after photon 1 alone
    line_2: VirtualLine


@formula
def cut_for(rtol: float, excited: bool) -> float:
    """The cut on the level sum of an integral."""
    return _EXCITED_CUT * rtol if excited else rtol


@allocator
def make_workspace(settings: Settings, widths: Array, n: int, beta: float, cut: float) -> Workspace:
    """Room for external levels up to n and photons up to β."""
    beta *= _BETA_MARGIN
    cuts = np.empty(3)
    cuts[TERM], cuts[OVERLAP] = cut, _OVERLAP_CUT * math.sqrt(cut)
    cuts[BESSEL] = max(_BESSEL_CUT * cut, FULL_PRECISION)
    top = cutoff_level(n, beta, cuts[OVERLAP]) + _SPARE_LEVELS
    bessel = empty_rows(2 * highest_order(2 * beta * beta, cuts[BESSEL]) + _SPARE_ROWS)
    return Workspace(
        make_propagator(settings, widths, top),
        cuts,
        empty_diagram(top),
        empty_diagram(top),
        bessel,
        empty_rows(LANES),
    )


@formula
def cut_for_mean(work: Workspace, surviving: float, is_summed: bool) -> None:
    """Sets the cuts for an integral of the mean over the azimuth, if the leptons come in on the lowest level.

    The Fourier coefficients of both diagrams fall off together, so a term that is left out changes the mean
    by its square, and only faintly in proportion, through a resonance. A Bessel function acts in proportion.
    `surviving` is the share of an amplitude that is left where its terms cancel. If the result `is_summed`
    over final levels, the worst is only a part of it. `work` must be made for `FULL_PRECISION`.
    """
    rtol = work.propagator.settings.rtol
    allowed = rtol * surviving**2
    term_cut = min(_MEAN_TERM_CUT * math.sqrt(allowed), _RESONANT_TERM_CUT * rtol)
    work.cuts[TERM] = _SUMMED_SLACK * term_cut if is_summed else term_cut
    work.cuts[OVERLAP] = math.sqrt(max(allowed, FULL_PRECISION))
    work.cuts[BESSEL] = max(_MEAN_BESSEL_CUT * allowed, FULL_PRECISION)


@formula
def highest_damped_level(work: Workspace) -> int:
    """The caller must repeat the work if its table of widths ends before this level."""
    return max(work.direct.window[HIGHEST_DAMPED], work.exchanged.window[HIGHEST_DAMPED])


@formula
def _bessel_argument(c: Collision) -> Lanes:
    """z: the two photons' shifts of the guiding centre do not commute."""
    return -2 * c.photon_1.sign * c.photon_2.sign * c.photon_1.beta * c.photon_2.beta


@formula
def _add_square(total: Block, c: Block, direct: Diagram, n: int, tile: int, every_n: bool) -> Block:
    """Adds a tile of (S_n + c)². Unless `every_n` is formed, the total holds c² already."""
    if not direct.window[FIRST] <= n < direct.window[STOP]:
        return total + c * c if every_n else total
    s = load_tile(direct.terms, _TILES * (n - direct.window[FIRST]) + tile)
    return total + (s + c) * (s + c) if every_n else total + s * (s + c + c)


@routine
def average(work: Workspace, order: int, centre: int, every_n: bool) -> Modes:
    """The mean of |M|² over Δ: Σ|c_n|², with Fourier coefficients c_n = S_n + Σ U_m J_{n+m−n_i−n_f}(z).

    The parts of a term do not mix, so they are taken in tiles that fit the registers.
    """
    direct, exchanged, zero = work.direct, work.exchanged, load_tile(_ZEROS, 0)
    s_first, s_stop = direct.window[FIRST], direct.window[STOP]
    u_first, u_stop = exchanged.window[FIRST], exchanged.window[STOP]
    first = min(s_first, centre - order - u_stop + 1) if every_n else s_first
    stop = max(s_stop, centre + order - u_first + 1) if every_n else s_stop
    total = zero_block()
    for m in range(u_first, u_first if every_n else u_stop):
        total += term(exchanged, m) * term(exchanged, m)
    store(work.sums, 0, total)
    for n in range(first, stop, 2):  # two at a time, so that each U_m is loaded half as often
        low, high = max(u_first, centre - order - n), min(u_stop, centre + order - n)
        for tile in range(_TILES):
            c = c_next = zero
            for m in range(low, high):
                row, u = order + n + m - centre, load_tile(exchanged.terms, _TILES * (m - u_first) + tile)
                c += load(work.bessel, row) * u
                c_next += load(work.bessel, row + 1) * u
            part = load_tile(work.sums, tile)
            part = _add_square(part, c, direct, n, tile, every_n)
            store(work.sums, tile, _add_square(part, c_next, direct, n + 1, tile, every_n))
    return maximum(zero_modes(), load_modes(work.sums, 0) + load_modes(work.sums, 1))


@routine
def _phased_sum(diagram: Diagram, phase: Lanes, step: Lanes) -> tuple[Modes, Modes, Modes]:
    """Σ term_n e^{i(phase + n step)} as real and imaginary part, and the sum of the terms' sizes."""
    phase += diagram.window[FIRST] * step
    cosine, sine, step_cosine, step_sine = cos(phase), sin(phase), cos(step), sin(step)
    real, imaginary, size = zero_modes(), zero_modes(), zero_modes()
    for n in range(diagram.window[FIRST], diagram.window[STOP]):
        x, y = split(term(diagram, n))
        real += x * cosine - y * sine
        imaginary += x * sine + y * cosine
        size += abs(x) + abs(y)
        cosine, sine = cosine * step_cosine - sine * step_sine, sine * step_cosine + cosine * step_sine
    return real, imaginary, size


@formula
def _at_azimuth(work: Workspace, c: Collision, delta_phi: Lanes) -> tuple[Modes, Modes]:
    phase = _bessel_argument(c) * sin(delta_phi) + (c.n_initial + c.n_final) * delta_phi
    s_real, s_imaginary, s_size = _phased_sum(work.direct, 0 * delta_phi, delta_phi)
    u_real, u_imaginary, u_size = _phased_sum(work.exchanged, phase, -delta_phi)
    real, imaginary, noise = s_real + u_real, s_imaginary + u_imaginary, _ROUNDING * (s_size + u_size)
    value = real * real + imaginary * imaginary
    return value, noise * (2 * sqrt(value) + noise)


@formula
def prepare(work: Workspace, c: Collision, delta_phi: Lanes) -> int:
    """Finds the special functions and level windows, which all spins share.

    A Δφ of NaN asks for the average over it. The result is then the highest Bessel order, and else 0.
    """
    levels, beta_1, beta_2 = (c.n_initial, c.n_final), c.photon_1.beta, c.photon_2.beta
    choose_window(work.direct, work.propagator, c.line_1, levels, (beta_1, beta_2), work.cuts)
    choose_window(work.exchanged, work.propagator, c.line_2, levels, (beta_2, beta_1), work.cuts)
    if not math.isnan(lane(delta_phi, 0)):
        return 0
    order = highest_order(lane_max(abs(_bessel_argument(c))), work.cuts[BESSEL])
    fill_bessel(work.bessel, _bessel_argument(c), order)
    return order


@formula
def set_initial_state(work: Workspace, c: Collision, i: Spinor) -> None:
    """After `prepare`."""
    fill_halves(work.direct, work.propagator, c.line_1, i, c.photon_1)
    fill_halves(work.exchanged, work.propagator, c.line_2, i, c.photon_2)


@formula
def _legs(c: Collision) -> tuple[tuple[Leg, Leg], tuple[Leg, Leg]]:
    """Where the direct and the exchanged line start and end."""
    direct = Leg(c.n_initial, c.photon_1), Leg(c.n_final, c.photon_2)
    return direct, (Leg(c.n_initial, c.photon_2), Leg(c.n_final, c.photon_1))


@formula
def set_final_state(work: Workspace, c: Collision, f: Spinor, added: tuple[Modes, Modes]) -> None:
    """After `set_initial_state`. `added` is what each line adds to its width: see `fill_terms`."""
    direct, exchanged = _legs(c)
    fill_terms(work.direct, work.propagator, c.line_1, direct[0], direct[1], f, added[0], False)
    fill_terms(work.exchanged, work.propagator, c.line_2, exchanged[0], exchanged[1], f, added[1], True)


@formula
def set_soft_states(
    work: Workspace,
    c: Collision,
    kicks: tuple[Momentum, Momentum],
    states: tuple[Spinor, Spinor],
    added: tuple[Modes, Modes],
) -> None:
    """Sets both states, for soft photons on the lowest level. The `kicks` are their signed momenta."""
    direct, exchanged = _legs(c)
    fill_soft_terms(work.direct, work.propagator, c.line_1, kicks[0], direct, states, added[0], False)
    fill_soft_terms(work.exchanged, work.propagator, c.line_2, kicks[1], exchanged, states, added[1], True)


@routine
def _turn_terms(diagram: Diagram, beta: Lanes, ellipse: Ellipse) -> None:
    is_along_field = any_lane(beta <= 0)
    for row in range(2 * (diagram.window[STOP] - diagram.window[FIRST])):  # real and imaginary parts
        o, x = split(load_modes(diagram.terms, row))
        if is_along_field:  # a level then takes one helicity alone, and only rounding parts |O| from |X|
            x = where(beta <= 0, where(x < 0, -abs(o), abs(o)), x)
        store(diagram.terms, row, turned(join(o, x), ellipse))


@formula
def set_ellipse(work: Workspace, c: Collision, ellipse: Ellipse) -> None:
    """Of photon 1, after the final state: each linear part of it has its own width in the denominators."""
    if is_elliptical(ellipse):
        _turn_terms(work.direct, c.photon_1.beta, ellipse)
        _turn_terms(work.exchanged, c.photon_1.beta, ellipse)


@formula
def diagrams_cancel(c: Collision) -> bool:
    """As those of soft photons do."""
    beta_1, beta_2 = c.photon_1.beta, c.photon_2.beta
    return any_lane(beta_1 * beta_1 + beta_2 * beta_2 < _SOFT_BETA_SQUARED)


@formula
def squared(work: Workspace, c: Collision, order: int, delta_phi: Lanes) -> tuple[Modes, Modes]:
    """|M|² between the states that were set, and how far rounding may have moved it.

    `order` is what `prepare` returned.
    """
    if order:
        # Outside the window of S, Σ|c_n|² is what is left of Σ|U_m|². That difference is too coarse for
        # soft photons, whose two diagrams cancel, and there every c_n is formed.
        return average(work, order, c.n_initial + c.n_final, diagrams_cancel(c)), zero_modes()
    return _at_azimuth(work, c, delta_phi)
