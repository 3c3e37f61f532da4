"""Two-photon annihilation: E₋E₊|v₋ − v₊| dσ/σ_T = 3/(64πb) |M|² dω dk_z dΔφ, with ψ†ψ = 2E.

The electron emits both photons and fills the hole. Results leave out the flux E₋E₊|v₋ − v₊|, and are
indexed by point, a single level, and eight channels of which the first four are the pairs of modes.
"""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import allocator, formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import join, maximum, splat
from physics.kernels.compiler.rows import Array, Column, add_channels, gather, point_at
from physics.kernels.compiler.vectors import Block, Lanes
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.amplitude import Collision, Workspace
from physics.kernels.feynman.kinematics import (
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
from physics.kernels.feynman.propagator import Propagator, Settings, VirtualLine, external_width, level_at
from physics.kernels.feynman.spinors import HOLE, PARTICLE, spinor
from physics.kernels.feynman.vertex import EMITTED, wave


class Point(NamedTuple):
    largest_k_perp: Column  # that either photon takes
    pz_electron: Column
    pz_positron: Column
    omega: Column = math.nan  # of photon 1, where it is not integrated over
    theta: Column = math.nan
    delta_phi: Column = math.nan
    omega_min: Column = 0.0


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
def added_width(propagator: Propagator, states: States) -> float:
    electron = external_width(propagator, states.n_electron, states.spin_electron)
    return electron + external_width(propagator, states.n_positron, states.spin_hole)


@formula
def lines(pair: Pair, k: Momentum) -> tuple[VirtualLine, VirtualLine]:
    """The virtual lines when the electron, or else the positron, emits photon 1."""
    return (
        VirtualLine(
            subtract(pair.electron, k), pair.states.n_electron, square(k) - 2 * dot(pair.electron, k)
        ),
        VirtualLine(
            subtract(k, pair.positron), pair.states.n_positron, square(k) - 2 * dot(pair.positron, k)
        ),
    )


@routine
def density(
    work: Workspace, pair: Pair, k: Momentum, virtual: tuple[VirtualLine, VirtualLine], delta_phi: Lanes
) -> tuple[Block, Block]:
    """The cross section per dω dk_z dΔφ of photon 1, and its rounding error; a Δφ of NaN averages."""
    propagator, states, b = work.propagator, pair.states, splat(work.propagator.settings.b)
    rest = subtract(add(pair.electron, pair.positron), k)
    other = Momentum(maximum(rest.plus, 0.0), maximum(rest.minus, 0.0))
    c = Collision(
        states.n_electron, states.n_positron, wave(b, k, EMITTED), wave(b, other, EMITTED), *virtual
    )
    order = amplitude.prepare(work, c, delta_phi)
    amplitude.set_initial_state(
        work,
        c,
        spinor(level_at(propagator, states.n_electron), states.spin_electron, pair.electron, PARTICLE),
    )
    hole = spinor(level_at(propagator, states.n_positron), states.spin_hole, pair.positron, HOLE)
    width = splat(added_width(propagator, states))
    amplitude.set_final_state(work, c, hole, (width, width))
    value, noise = amplitude.squared(work, c, order, delta_phi)
    weight = 3 / (64 * math.pi * b)
    return join(weight * value, 0.0), join(weight * noise, 0.0)


@allocator
def workspace_for(settings: Settings, widths: Array, states: States, points: Array, cut: float) -> Workspace:
    k_perp = 0.0
    for i in range(len(points)):
        k_perp = max(k_perp, point_at(Point, points, i).largest_k_perp)
    highest = max(states.n_electron, states.n_positron)
    return amplitude.make_workspace(settings, widths, highest, k_perp / math.sqrt(2 * settings.b), cut)


@kernel
def differential(
    states: States, settings: Settings, widths: Array, points: Array, out: Array, errors: Array
) -> int:
    """Per dω dcosθ dΔφ, at points where photon 2 exists."""
    work = workspace_for(settings, widths, states, points, amplitude.FULL_PRECISION)
    for start in range(0, len(points), LANES):
        point = gather(Point, points, start)
        pair = make_pair(settings.b, states, point.pz_electron, point.pz_positron)
        omega, total = point.omega, add(pair.electron, pair.positron)
        k = in_frame_of(total, scale(omega, direction(point.theta)))
        pair = Pair(states, in_frame_of(total, pair.electron), in_frame_of(total, pair.positron))
        value, noise = density(work, pair, k, lines(pair, k), point.delta_phi)
        add_channels(out, start, 0, omega * value)
        add_channels(errors, start, 0, omega * noise)
    return amplitude.highest_damped_level(work)
