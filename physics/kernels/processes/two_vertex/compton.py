"""Compton scattering in the lepton's rest frame: |M|², and dσ/dΩ' = σ_T 3/(32π) ω'² |M|² / [(p·k)(p'·k')].

States have ψ†ψ = 2E. `compton_total` integrates `squared_amplitudes` over the outgoing photon.

Results are indexed by point, final level (summed if there is room for one only), and the eight channels
final spin × mode × final mode. `errors` is laid out alike.
"""

import math
from typing import Any, NamedTuple

from physics.kernels.compiler.jit import allocator, formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import (
    any_lane,
    join,
    lane,
    lane_max,
    maximum,
    minimum,
    splat,
    sqrt,
    where,
)
from physics.kernels.compiler.rows import Array, Column, add_channels, gather, zero_block, zero_modes
from physics.kernels.compiler.vectors import Block, Lanes
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.amplitude import Collision, Workspace
from physics.kernels.feynman.kinematics import (
    AT_THRESHOLD,
    Momentum,
    add,
    at_rest,
    direction_at_rest,
    dot,
    emit,
    energy,
    scale,
    square,
    subtract,
)
from physics.kernels.feynman.parts import coherency
from physics.kernels.feynman.propagator import Propagator, Settings, VirtualLine, external_width, level_at
from physics.kernels.feynman.rounding import amplitude_parts, error_of_square, turned_sizes
from physics.kernels.feynman.spinors import PARTICLE, spin_count, spinor
from physics.kernels.feynman.vertex import ABSORBED, EMITTED, Ellipse, Wave, ellipse_of, is_elliptical, wave

UNDERFLOWS, NEGLIGIBLE = 28.0, 9.0
"""Margins for `widest_beta`. Past it |M|² has fallen by e to the square of the margin."""

_ROUNDING = 2e-16  # of one term
_BESIDE_POLE = 1e-3  # of b: beside a softer photon's pole, rounding is estimated from the parts of each term
_ELLIPTICAL_CUT = 0.1  # of the cut on the level sum: the largest terms cancel in a faint ellipse
_SOFT = 1e-3
"""Below this ω the cancellation between the virtual spins would cost more than three digits."""


class Point(NamedTuple):
    pz: Column
    omega: Column
    theta: Column
    pair_o: Column  # ωΓ of the photon's decay into a pair, in each mode
    pair_x: Column
    theta_final: Column
    delta_phi: Column  # NaN asks for the average
    ellipticity: Column = 0.0


class States(NamedTuple):
    """The incoming lepton's level and spin index, and the final levels first ≤ n' < stop."""

    n: int
    spin: int
    first_final: int
    stop_final: int


class Incoming(NamedTuple):
    """In the lepton's rest frame."""

    n: int
    spin: int
    p: Momentum
    k: Momentum
    pair_o: Lanes
    pair_x: Lanes
    ellipse: Ellipse


@formula
def incoming(b: float, n: int, spin: int, point: Point) -> Incoming:
    p = at_rest(splat(1 + 2 * n * b))
    k = scale(point.omega, direction_at_rest(splat(1 + 2 * n * b), point.pz, point.theta))
    return Incoming(n, spin, p, k, point.pair_o, point.pair_x, ellipse_of(point.ellipticity))


@formula
def s_minus_m2_of(before: Incoming) -> Lanes:
    """s − E₀² of the incoming level."""
    return 2 * dot(before.p, before.k) + square(before.k)


@formula
def is_open(b: float, s_minus_m2: Any, n: int, n_final: int) -> Any:
    return s_minus_m2 > 2 * (n_final - n) * b * AT_THRESHOLD


@formula
def excess_over(b: float, before: Incoming, n_final: int) -> Lanes:
    """s − E₀² of the final level, or 0 where that level is closed."""
    s_minus_m2 = s_minus_m2_of(before)
    return where(is_open(b, s_minus_m2, before.n, n_final), s_minus_m2 - 2 * (n_final - before.n) * b, 0.0)


@formula
def soft_rounding(propagator: Propagator, before: Incoming) -> Lanes:
    """The relative rounding error of a soft photon, whose terms are each 1/ω and cancel.

    A width of the incoming level cuts that short, and on the lowest level `soft_diagram` avoids it.
    """
    nearest = external_width(propagator, before.n, before.spin) if before.n else _SOFT
    return _ROUNDING * square(before.p) / maximum(dot(before.p, before.k), nearest)


@formula
def crossed_line(before: Incoming, n_final: int, k_final: Momentum, p_final: Momentum) -> VirtualLine:
    """Its u is measured from the level of the lepton that a soft photon meets, whose pole is then near.

    On the way down only the incoming photon can be soft, and on the way up only the outgoing one.
    """
    momentum = subtract(before.p, k_final)
    if n_final < before.n:
        return VirtualLine(momentum, n_final, square(before.k) - 2 * dot(p_final, before.k))
    return VirtualLine(momentum, before.n, square(k_final) - 2 * dot(before.p, k_final))


@formula
def widest_beta(b: float, before: Incoming, n_final: int, margin: float) -> Lanes:
    """The largest β' that counts: the orbits and the incoming photon can make up for no more k⊥'."""
    return sqrt(square(before.k) / (2 * b)) + (math.sqrt(before.n) + math.sqrt(n_final) + margin)


@formula
def collision(
    b: float, before: Incoming, n_final: int, k: Momentum, crossed: VirtualLine, margin: float
) -> tuple[Collision, Any]:
    """With the outgoing photon `k`; and the lanes that count, within the `margin` of `widest_beta`."""
    direct = VirtualLine(add(before.p, before.k), before.n, s_minus_m2_of(before))
    out = wave(splat(b), k, EMITTED)
    counts = out.beta < widest_beta(b, before, n_final, margin)
    out = Wave(where(counts, out.beta, 1.0), out.along, out.across, out.sign)
    return Collision(before.n, n_final, wave(splat(b), before.k, ABSORBED), out, direct, crossed), counts


@formula
def needs_soft_terms(before: Incoming) -> bool:
    return before.n == 0 and any_lane(energy(before.k) < _SOFT)


@formula
def added_width(propagator: Propagator, before: Incoming, n_final: int, spin_final: int) -> float:
    """What the two leptons add to the crossed line's width. The photon adds its own."""
    return external_width(propagator, before.n, before.spin) + external_width(propagator, n_final, spin_final)


@routine
def squared_amplitudes(
    work: Workspace,
    before: Incoming,
    n_final: int,
    k: Momentum,
    p: Momentum,
    crossed: VirtualLine,
    delta_phi: Lanes,
    margin: float,
    with_interference: bool,
) -> tuple[Block, Block]:
    """|M|² in the eight channels and its rounding error; averaged over the azimuth if that is NaN.

    `k` and `p` are the outgoing photon and lepton, and `margin` is that of `widest_beta`. An average has no
    error, and `with_interference` has that of the two incoming modes in its place.
    """
    propagator, b = work.propagator, work.propagator.settings.b
    c, counts = collision(b, before, n_final, k, crossed, margin)
    if not any_lane(counts):
        return zero_block(), zero_block()
    order = amplitude.prepare(work, c, delta_phi)
    initial = spinor(level_at(propagator, before.n), before.spin, before.p, PARTICLE)
    is_soft = needs_soft_terms(before)
    if not is_soft:
        amplitude.set_initial_state(work, c, initial)
    # A soft photon beside a change of level: a weak channel is what is left of that pole's parts.
    softer = minimum(energy(before.k), energy(k))
    is_beside_pole = n_final != before.n and not is_soft and any_lane(softer < _BESIDE_POLE * b)
    # The crossed line adds the widths of the photon and of both leptons to its own; the direct one adds none.
    photon_width, none = join(before.pair_o, before.pair_x), splat(0.0)
    down = up = (zero_modes(), zero_modes())
    for spin in range(spin_count(n_final)):
        final = spinor(level_at(propagator, n_final), spin, p, PARTICLE)
        leptons = added_width(propagator, before, n_final, spin)
        if is_soft:
            kicks, added = (before.k, scale(splat(-1.0), k)), (0 * photon_width, photon_width + leptons)
            amplitude.set_soft_states(work, c, kicks, (initial, final), added)
        elif any_lane(photon_width > 0):
            amplitude.set_final_state(work, c, final, (none, photon_width + leptons))
        else:  # the same, but a width that both modes share needs fewer divisions
            amplitude.set_final_state(work, c, final, (none, splat(leptons)))
        amplitude.set_ellipse(work, c, before.ellipse)
        if with_interference:
            value, noise = coherency(work, order, before.n + n_final)
        else:
            value, noise = amplitude.squared(work, c, order, delta_phi)
        if is_beside_pole and not order:
            sizes = turned_sizes(amplitude_parts(work, c, (initial, final)), before.ellipse)
            noise += error_of_square(value, sizes)
        result = value, noise
        down, up = (down, result) if spin else (result, up)
    return where(counts, join(down[0], up[0]), 0.0), where(counts, join(down[1], up[1]), 0.0)


@formula
def bounds_of(b: float, before: Incoming, stop_final: int) -> tuple[Lanes, Lanes]:
    """The highest final level, not rounded, and the largest β of either photon."""
    excess = s_minus_m2_of(before) + 2 * before.n * b
    k_perp = maximum(sqrt(square(before.k)), excess / (sqrt(1 + excess) + 1))
    widest = widest_beta(b, before, stop_final, UNDERFLOWS)
    return minimum(excess / (2 * b), 1.0 * stop_final), minimum(k_perp / math.sqrt(2 * b), widest)


@allocator
def workspace_for(settings: Settings, widths: Array, states: States, points: Array, cut: float) -> Workspace:
    n, highest, beta, has_ellipse = states.n, float(states.n), 0.0, False
    for start in range(0, len(points), LANES):
        before = incoming(settings.b, n, 0, gather(Point, points, start))
        levels, betas = bounds_of(settings.b, before, states.stop_final)
        highest, beta = max(highest, lane_max(levels)), max(beta, lane_max(betas))
        has_ellipse |= is_elliptical(before.ellipse)
    if has_ellipse:
        cut = max(_ELLIPTICAL_CUT * cut, amplitude.FULL_PRECISION)
    return amplitude.make_workspace(settings, widths, int(highest) + 1, beta, cut)


@formula
def surviving_share(b: float, before: Incoming) -> float:
    """Roughly, what is left of the terms in a weak channel's amplitude, at one point.

    The two diagrams of a soft photon cancel but for a share ω, and near B a channel can be weaker by β.
    """
    omega, beta = lane(energy(before.k), 0), math.sqrt(lane(square(before.k), 0) / (2 * b))
    share = min(omega, 1.0) * min(beta, 1.0)
    return share * math.sqrt(_ELLIPTICAL_CUT) if is_elliptical(before.ellipse) else share


@kernel
def differential(
    states: States, settings: Settings, widths: Array, points: Array, out: Array, errors: Array
) -> int:
    """dσ/dΩ'."""
    n = states.n
    work = workspace_for(settings, widths, states, points, amplitude.FULL_PRECISION)
    for start in range(0, len(points), LANES):
        point = gather(Point, points, start)
        before = incoming(settings.b, n, states.spin, point)
        k_hat = direction_at_rest(splat(1 + 2 * n * settings.b), point.pz, point.theta_final)
        rounding = soft_rounding(work.propagator, before)
        for n_final in range(states.first_final + settings.piece, states.stop_final, settings.pieces):
            excess = excess_over(settings.b, before, n_final)
            if not any_lane(excess > 0):
                break
            k, p = emit(add(before.p, before.k), splat(1 + 2 * n_final * settings.b), excess, k_hat)
            crossed = crossed_line(before, n_final, k, p)
            squared, noise = squared_amplitudes(
                work, before, n_final, k, p, crossed, point.delta_phi, UNDERFLOWS, False
            )
            omega_final = energy(k) / energy(k_hat)  # in the frame of the arguments, where k' = ω' k_hat
            weight = 3 / (32 * math.pi) * omega_final / (dot(before.p, before.k) * dot(p, k_hat))
            add_channels(out, start, n_final, where(excess > 0, weight * squared, 0.0))
            add_channels(
                errors, start, n_final, where(excess > 0, weight * (noise + rounding * squared), 0.0)
            )
    return amplitude.highest_damped_level(work)
