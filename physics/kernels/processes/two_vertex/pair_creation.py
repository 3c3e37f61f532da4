"""Two-photon pair creation: σ k₁·k₂/σ_T = (3b/16) Σ |M|² / (E₋E₊|v₋ − v₊|), with ψ†ψ = 2E.

A hole absorbs both photons and becomes the electron.
"""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import allocator, formula, kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, join, lane, splat, sqrt, where, with_lane
from physics.kernels.compiler.rows import Array, Column, gather_twice, point_at
from physics.kernels.compiler.vectors import Modes
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.amplitude import Collision, Workspace
from physics.kernels.feynman.kinematics import (
    AT_THRESHOLD,
    Momentum,
    add,
    direction,
    dot,
    in_frame_of,
    pair_momenta,
    scale,
    square,
    subtract,
)
from physics.kernels.feynman.propagator import Settings, VirtualLine, external_width, level_at
from physics.kernels.feynman.spinors import HOLE, PARTICLE, spin_count, spinor
from physics.kernels.feynman.vertex import ABSORBED, wave

POINTS_AT_ONCE = LANES // 2  # each point takes two lanes, one for each root of p_z


class Point(NamedTuple):
    omega_1: Column
    theta_1: Column
    omega_2: Column
    theta_2: Column
    delta_phi: Column
    pair_o_1: Column  # ωΓ of each photon's own decay into a pair, in each mode
    pair_x_1: Column
    pair_o_2: Column
    pair_x_2: Column


class Levels(NamedTuple):
    first_electron: int
    stop_electron: int
    first_positron: int
    stop_positron: int
    size: int


@formula
def _both_roots(p: Momentum) -> Momentum:
    """Reflects the odd lanes."""
    odd = splat(0.0)
    for i in range(1, LANES, 2):
        odd = with_lane(odd, i, 1.0)
    return Momentum(where(odd > 0, p.minus, p.plus), where(odd > 0, p.plus, p.minus))


@formula
def _line(n_positron: int, p_positron: Momentum, k: Momentum) -> VirtualLine:
    """The hole, once it has absorbed this photon."""
    return VirtualLine(subtract(k, p_positron), n_positron, square(k) - 2 * dot(p_positron, k))


@formula
def _add_roots(out: Array, start: int, index: int, spins: int, values: Modes) -> None:
    index = min(index, out.shape[1] - 1)
    for i in range(min(POINTS_AT_ONCE, len(out) - start)):
        for modes in range(4):
            both = lane(values, modes * LANES + 2 * i) + lane(values, modes * LANES + 2 * i + 1)
            out[start + i, index, 4 * spins + modes] += both


@allocator
def _workspace(settings: Settings, widths: Array, size: int, points: Array) -> Workspace:
    k_perp = 0.0
    for i in range(len(points)):
        at = point_at(Point, points, i)
        k_perp = max(k_perp, at.omega_1 * math.sin(at.theta_1), at.omega_2 * math.sin(at.theta_2))
    return amplitude.make_workspace(
        settings, widths, size, k_perp / math.sqrt(2 * settings.b), amplitude.FULL_PRECISION
    )


@kernel
def cross_sections(
    levels: Levels, settings: Settings, widths: Array, points: Array, out: Array, errors: Array
) -> int:
    """σ k₁·k₂.

    Results are indexed by point, size · n_electron + n_positron (summed if there is room for one only),
    the hole's spin, the electron's spin and the two modes.
    """
    work = _workspace(settings, widths, levels.size, points)
    propagator, b = work.propagator, splat(settings.b)
    for start in range(0, len(points), POINTS_AT_ONCE):
        at = gather_twice(Point, points, start)
        k_1, k_2 = scale(at.omega_1, direction(at.theta_1)), scale(at.omega_2, direction(at.theta_2))
        total = add(k_1, k_2)
        k_1, k_2 = in_frame_of(total, k_1), in_frame_of(total, k_2)
        photons = wave(b, k_1, ABSORBED), wave(b, k_2, ABSORBED)
        root_s = sqrt(square(total))
        # Both lines are crossed, and add the widths of both photons and both leptons to their own.
        first, second = join(at.pair_o_1, at.pair_x_1), join(at.pair_o_2, at.pair_x_2)
        direct = join(at.pair_o_1 + second, at.pair_x_1 + second)
        exchanged = join(at.pair_o_2 + first, at.pair_x_2 + first)
        for n_electron in range(
            levels.first_electron + settings.piece, levels.stop_electron, settings.pieces
        ):
            for n_positron in range(levels.first_positron, levels.stop_positron):
                electron, positron = level_at(propagator, n_electron), level_at(propagator, n_positron)
                is_open = root_s > (electron.mass + positron.mass) * AT_THRESHOLD
                if not any_lane(is_open):
                    break
                p, q, flux = pair_momenta(root_s, electron.mass, positron.mass)
                p, q = _both_roots(p), _both_roots(q)
                c = Collision(
                    n_positron, n_electron, *photons, _line(n_positron, q, k_1), _line(n_positron, q, k_2)
                )
                order, weight = amplitude.prepare(work, c, at.delta_phi), 3 * b / (16 * flux)
                for hole_spin in range(spin_count(n_positron)):
                    amplitude.set_initial_state(work, c, spinor(positron, hole_spin, q, HOLE))
                    for spin in range(spin_count(n_electron)):
                        width = external_width(propagator, n_positron, hole_spin)
                        width += external_width(propagator, n_electron, spin)
                        added = direct + width, exchanged + width
                        amplitude.set_final_state(work, c, spinor(electron, spin, p, PARTICLE), added)
                        value, noise = amplitude.squared(work, c, order, at.delta_phi)
                        index, spins = levels.size * n_electron + n_positron, 2 * hole_spin + spin
                        _add_roots(out, start, index, spins, where(is_open, weight * value, 0.0))
                        _add_roots(errors, start, index, spins, where(is_open, weight * noise, 0.0))
    return amplitude.highest_damped_level(work)
