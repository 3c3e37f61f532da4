"""Two-photon emission, e → e γγ, in the lepton's rest frame. With ψ†ψ = 2E,

    dΓ/(dω₁ dcosθ₁ dcosθ₂ dΔφ) = (α²/32π²) ω₁ω₂² |M|²/[E (p'·k₂)]

Results are indexed by point, final level (summed if there is room for one only), and the eight channels
final spin × mode 1 × mode 2.
"""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, join, splat, sqrt, where
from physics.kernels.compiler.rows import Array, Column, add_channels, gather, zero_modes
from physics.kernels.compiler.vectors import Block, Lanes
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.amplitude import Collision, Workspace
from physics.kernels.feynman.kinematics import (
    Momentum,
    at_rest,
    direction_at_rest,
    dot,
    emit,
    scale,
    square,
    subtract,
)
from physics.kernels.feynman.propagator import Settings, VirtualLine, level_at, undamp, virtual_line
from physics.kernels.feynman.rounding import amplitude_parts, error_of_square
from physics.kernels.feynman.spinors import PARTICLE, spin_count, spinor
from physics.kernels.feynman.vertex import EMITTED, wave
from physics.kernels.processes.two_vertex.compton import States
from physics.units import ALPHA


class Point(NamedTuple):
    pz: Column
    omega_1: Column
    theta_1: Column
    theta_2: Column
    delta_phi: Column  # NaN asks for the average


@formula
def _after_emitting(n: int, p: Momentum, k: Momentum) -> VirtualLine:
    return VirtualLine(subtract(p, k), n, square(k) - 2 * dot(p, k))


@formula
def _squared(
    work: Workspace, c: Collision, spin: int, p: Momentum, p_final: Momentum, delta_phi: Lanes
) -> tuple[Block, Block]:
    order = amplitude.prepare(work, c, delta_phi)
    initial = spinor(level_at(work.propagator, c.n_initial), spin, p, PARTICLE)
    amplitude.set_initial_state(work, c, initial)
    down = up = (zero_modes(), zero_modes())
    for final in range(spin_count(c.n_final)):
        state = spinor(level_at(work.propagator, c.n_final), final, p_final, PARTICLE)
        amplitude.set_final_state(work, c, state, (splat(0.0), splat(0.0)))
        if order:  # in a weak field the two diagrams cancel, so every harmonic is formed
            value, noise = amplitude.average(work, order, c.n_initial + c.n_final, True), zero_modes()
        else:
            value, noise = amplitude.squared(work, c, order, delta_phi)
        result = value, noise + error_of_square(value, amplitude_parts(work, c, (initial, state)))
        down, up = (down, result) if final else (result, up)
    return join(down[0], up[0]), join(down[1], up[1])


@kernel
def differential(
    states: States, settings: Settings, widths: Array, points: Array, out: Array, errors: Array
) -> int:
    """dΓ/(dω₁ dcosθ₁ dcosθ₂ dΔφ). Only the levels of a cascade have a width."""
    n, b, mass_squared = states.n, splat(settings.b), splat(1 + 2 * states.n * settings.b)
    work, p = (
        amplitude.make_workspace(settings, widths[:n], n, math.sqrt(n), amplitude.FULL_PRECISION),
        at_rest(mass_squared),
    )
    for n_final in range(states.stop_final):
        undamp(work.propagator, n_final)
        if n_final < states.first_final or n_final % settings.pieces != settings.piece:
            continue
        for start in range(0, len(points), LANES):
            point = gather(Point, points, start)
            direction_1 = direction_at_rest(mass_squared, point.pz, point.theta_1)
            direction_2 = direction_at_rest(mass_squared, point.pz, point.theta_2)
            fall, first = 2 * (n - n_final) * b, _after_emitting(n, p, scale(point.omega_1, direction_1))
            is_open = where(first.momentum.plus > 0, fall + first.gap, 0.0) > 0
            if not any_lane(is_open):
                continue
            # A closed lane gets a photon that it can emit, so that it needs no more levels than the others.
            omega_1 = where(is_open, point.omega_1, 0.25 * fall / dot(p, direction_1))
            k_1 = scale(omega_1, direction_1)
            first = _after_emitting(n, p, k_1)
            k_2, p_final = emit(first.momentum, 1 + 2 * n_final * b, fall + first.gap, direction_2)
            # Measured from the final level, this line keeps its digits however soft photon 1 is.
            second = virtual_line(n_final, p_final, k_1)
            c = Collision(n, n_final, wave(b, k_1, EMITTED), wave(b, k_2, EMITTED), first, second)
            squared, noise = _squared(work, c, states.spin, p, p_final, point.delta_phi)
            omega_2, energy = dot(p, k_2) / dot(p, direction_2), sqrt(mass_squared + point.pz * point.pz)
            weight = ALPHA**2 / (32 * math.pi**2) * omega_1 * omega_2 / (energy * dot(p_final, direction_2))
            add_channels(out, start, n_final, where(is_open, weight * squared, 0.0))
            add_channels(errors, start, n_final, where(is_open, weight * noise, 0.0))
    return 0
