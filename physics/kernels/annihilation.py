"""Two-photon annihilation: E₋E₊|v₋ − v₊| dσ/σ_T = 3/(64πb) |M|² dω dk_z dΔφ, with ψ†ψ = 2E.

The electron emits both photons and fills the hole. Results leave out the flux E₋E₊|v₋ − v₊|, and are
indexed by point, a single level, and eight channels of which the first four are the pairs of modes.
"""

import math
from typing import NamedTuple

from physics.kernels import amplitude
from physics.kernels.amplitude import Collision, Workspace
from physics.kernels.jit import allocator, formula, kernel, routine
from physics.kernels.kinematics import (
    Momentum,
    add,
    direction,
    dot,
    in_frame_of,
    on_shell,
    scale,
    square,
    subtract,
)
from physics.kernels.lane_type import LANES
from physics.kernels.lanes import Block, Lanes, join, maximum, splat
from physics.kernels.propagator import Ladder, Line, Rules, external_width, rung
from physics.kernels.rows import Array, add_channels, gather, zero_modes
from physics.kernels.spinors import HOLE, PARTICLE, spinor
from physics.kernels.vertex import EMITTED, wave


class States(NamedTuple):
    n_electron: int
    spin_electron: int
    n_positron: int
    spin_hole: int


class Pair(NamedTuple):
    states: States
    electron: Momentum
    positron: Momentum


@formula
def make_pair(b: float, states: States, pz_electron: Lanes, pz_positron: Lanes) -> Pair:
    electron = on_shell(splat(1 + 2 * states.n_electron * b), pz_electron)
    return Pair(states, electron, on_shell(splat(1 + 2 * states.n_positron * b), pz_positron))


@formula
def added_width(ladder: Ladder, states: States) -> float:
    electron = external_width(ladder, states.n_electron, states.spin_electron)
    return electron + external_width(ladder, states.n_positron, states.spin_hole)


@formula
def lines(pair: Pair, k: Momentum) -> tuple[Line, Line]:
    """The virtual lines when the electron, or else the positron, emits photon 1."""
    return (
        Line(subtract(pair.electron, k), pair.states.n_electron, square(k) - 2 * dot(pair.electron, k)),
        Line(subtract(k, pair.positron), pair.states.n_positron, square(k) - 2 * dot(pair.positron, k)),
    )


@routine
def density(
    work: Workspace, pair: Pair, k: Momentum, virtual: tuple[Line, Line], delta_phi: Lanes
) -> tuple[Block, Block]:
    """The cross section per dω dk_z dΔφ of photon 1, and its rounding error; a Δφ of NaN averages."""
    ladder, states, b = work.ladder, pair.states, splat(work.ladder.rules.b)
    rest = subtract(add(pair.electron, pair.positron), k)
    other = Momentum(maximum(rest.plus, 0.0), maximum(rest.minus, 0.0))
    c = Collision(
        states.n_electron, states.n_positron, wave(b, k, EMITTED), wave(b, other, EMITTED), *virtual
    )
    order = amplitude.prepare(work, c, delta_phi)
    amplitude.enter(
        work, c, spinor(rung(ladder, states.n_electron), states.spin_electron, pair.electron, PARTICLE)
    )
    hole = spinor(rung(ladder, states.n_positron), states.spin_hole, pair.positron, HOLE)
    width = zero_modes() + added_width(ladder, states)
    amplitude.leave(work, c, hole, (width, width))
    value, noise = amplitude.squared(work, c, order, delta_phi)
    weight = 3 / (64 * math.pi * b)
    return join(weight * value, 0.0), join(weight * noise, 0.0)


@allocator
def workspace_for(rules: Rules, widths: Array, states: States, points: Array, cut: float) -> Workspace:
    """The first field of each point is the largest k⊥ that either photon takes."""
    k_perp = 0.0
    for point in points:
        k_perp = max(k_perp, point[0])
    highest = max(states.n_electron, states.n_positron)
    return amplitude.make_workspace(rules, widths, highest, k_perp / math.sqrt(2 * rules.b), cut)


@kernel
def differential(
    states: States, rules: Rules, widths: Array, points: Array, out: Array, errors: Array
) -> int:
    """Per dω dcosθ dΔφ, at points (largest k⊥, p_z₋, p_z₊, ω, θ, Δφ) where photon 2 exists."""
    work = workspace_for(rules, widths, states, points, amplitude.FULL_PRECISION)
    for start in range(0, len(points), LANES):
        pair = make_pair(rules.b, states, gather(points, start, 1), gather(points, start, 2))
        omega, total = gather(points, start, 3), add(pair.electron, pair.positron)
        k = in_frame_of(total, scale(omega, direction(gather(points, start, 4))))
        pair = Pair(states, in_frame_of(total, pair.electron), in_frame_of(total, pair.positron))
        value, noise = density(work, pair, k, lines(pair, k), gather(points, start, 5))
        add_channels(out, start, 0, omega * value)
        add_channels(errors, start, 0, omega * noise)
    return amplitude.highest_damped_level(work)
