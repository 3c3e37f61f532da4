"""Two-photon pair creation: σ k₁·k₂/σ_T = (3b/16) Σ |M|² / (E₋E₊|v₋ − v₊|), with ψ†ψ = 2E.

A hole absorbs both photons and becomes the electron. Points are (ω, θ, ωΓ_pair of O and of X) of each
photon, then Δφ.
"""

import math

from physics.kernels import amplitude
from physics.kernels.amplitude import Collision, Workspace
from physics.kernels.jit import allocator, formula, kernel
from physics.kernels.kinematics import (
    AT_THRESHOLD,
    Momentum,
    add,
    direction,
    dot,
    in_frame_of,
    scale,
    share,
    square,
    subtract,
)
from physics.kernels.lane_type import LANES
from physics.kernels.lanes import Lanes, Modes, any_lane, join, lane, splat, sqrt, where, with_lane
from physics.kernels.propagator import Line, Rules, external_width, rung
from physics.kernels.rows import Array
from physics.kernels.spinors import HOLE, PARTICLE, spin_count, spinor
from physics.kernels.vertex import ABSORBED, wave

POINTS_AT_ONCE = LANES // 2  # each point takes two lanes, one for each root of p_z


@formula
def _twice(points: Array, start: int, field: int) -> Lanes:
    result = splat(0.0)
    for i in range(LANES):
        result = with_lane(result, i, points[min(start + i // 2, len(points) - 1), field])
    return result


@formula
def _photon(points: Array, start: int, field: int) -> Momentum:
    return scale(_twice(points, start, field), direction(_twice(points, start, field + 1)))


@formula
def _pair_widths(points: Array, start: int) -> Modes:
    second = join(_twice(points, start, 6), _twice(points, start, 7))
    return join(_twice(points, start, 2) + second, _twice(points, start, 3) + second)


@formula
def _both_roots(p: Momentum) -> Momentum:
    """Reflects the odd lanes."""
    odd = splat(0.0)
    for i in range(1, LANES, 2):
        odd = with_lane(odd, i, 1.0)
    return Momentum(where(odd > 0, p.minus, p.plus), where(odd > 0, p.plus, p.minus))


@formula
def _line(n_positron: int, p_positron: Momentum, k: Momentum) -> Line:
    return Line(subtract(k, p_positron), n_positron, square(k) - 2 * dot(p_positron, k))


@formula
def _add_roots(out: Array, start: int, index: int, spins: int, values: Modes) -> None:
    index = min(index, out.shape[1] - 1)
    for i in range(min(POINTS_AT_ONCE, len(out) - start)):
        for modes in range(4):
            both = lane(values, modes * LANES + 2 * i) + lane(values, modes * LANES + 2 * i + 1)
            out[start + i, index, 4 * spins + modes] += both


@allocator
def _workspace(rules: Rules, widths: Array, size: int, points: Array) -> Workspace:
    k_perp = 0.0
    for point in points:
        k_perp = max(k_perp, point[0] * math.sin(point[1]), point[4] * math.sin(point[5]))
    return amplitude.make_workspace(
        rules, widths, size, k_perp / math.sqrt(2 * rules.b), amplitude.FULL_PRECISION
    )


@kernel
def cross_sections(
    levels: tuple[int, ...],
    rules: Rules,
    widths: Array,
    points: Array,
    out: Array,
    errors: Array,
) -> int:
    """σ k₁·k₂ for `levels`: the first and stop of the electron's, those of the positron's, and `size`.

    Results are indexed by point, size · n_electron + n_positron (summed if there is room for one only),
    the hole's spin, the electron's spin and the two modes.
    """
    first_electron, stop_electron, first_positron, stop_positron, size = levels
    work = _workspace(rules, widths, size, points)
    ladder, b = work.ladder, splat(rules.b)
    for start in range(0, len(points), POINTS_AT_ONCE):
        k_1, k_2, delta_phi = _photon(points, start, 0), _photon(points, start, 4), _twice(points, start, 8)
        total = add(k_1, k_2)
        k_1, k_2 = in_frame_of(total, k_1), in_frame_of(total, k_2)
        photons = wave(b, k_1, ABSORBED), wave(b, k_2, ABSORBED)
        root_s, pair_widths = sqrt(square(total)), _pair_widths(points, start)
        for n_electron in range(first_electron + rules.piece, stop_electron, rules.pieces):
            for n_positron in range(first_positron, stop_positron):
                electron, positron = rung(ladder, n_electron), rung(ladder, n_positron)
                is_open = root_s > (electron.mass + positron.mass) * AT_THRESHOLD
                if not any_lane(is_open):
                    break
                p, q, flux = share(root_s, electron.mass, positron.mass)
                p, q = _both_roots(p), _both_roots(q)
                c = Collision(
                    n_positron, n_electron, *photons, _line(n_positron, q, k_1), _line(n_positron, q, k_2)
                )
                order, weight = amplitude.prepare(work, c, delta_phi), 3 * b / (16 * flux)
                for hole_spin in range(spin_count(n_positron)):
                    amplitude.enter(work, c, spinor(positron, hole_spin, q, HOLE))
                    for spin in range(spin_count(n_electron)):
                        width = pair_widths + external_width(ladder, n_positron, hole_spin)
                        width += external_width(ladder, n_electron, spin)
                        amplitude.leave(work, c, spinor(electron, spin, p, PARTICLE), (width, width))
                        value, noise = amplitude.squared(work, c, order, delta_phi)
                        index, spins = size * n_electron + n_positron, 2 * hole_spin + spin
                        _add_roots(out, start, index, spins, where(is_open, weight * value, 0.0))
                        _add_roots(errors, start, index, spins, where(is_open, weight * noise, 0.0))
    return amplitude.highest_damped_level(work)
