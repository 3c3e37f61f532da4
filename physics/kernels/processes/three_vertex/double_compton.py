"""Double Compton scattering, e γ → e γγ, in the lepton's rest frame. With ψ†ψ = 2E,

    dσ/(dω₁ dΩ₁ dΩ₂) = (3α/256π³) ω₁ω₂² |M|²/[(p·k)(p'·k₂)]

Results are indexed by point, final level (summed if there is room for one only) × final spin, and the eight
channels mode × mode 1 × mode 2.
"""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import allocator, formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, lane_max, maximum, splat, sqrt, where
from physics.kernels.compiler.rows import (
    Array,
    Column,
    add_channels,
    empty_rows,
    gather,
    load,
    load_block,
    store,
    zero_block,
)
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman import chain
from physics.kernels.feynman.chain import LeptonLeg, PhotonLeg, Workspace
from physics.kernels.feynman.kinematics import (
    Momentum,
    add,
    at_rest,
    direction_at_rest,
    dot,
    emit,
    scale,
    square,
    subtract,
)
from physics.kernels.feynman.propagator import Settings, VirtualLine, make_propagator, virtual_line
from physics.kernels.feynman.rounding import error_of_square
from physics.kernels.feynman.vertex import ABSORBED, EMITTED, wave
from physics.kernels.maths.columns import cutoff_level
from physics.kernels.processes.two_vertex.compton import States
from physics.units import ALPHA

_ORDERS = ((0, 1, 2), (0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0))


class Point(NamedTuple):
    pz: Column
    omega: Column
    theta: Column
    omega_1: Column
    theta_1: Column
    theta_2: Column
    phi_1: Column  # from the incoming photon's
    phi_2: Column


class Event(NamedTuple):
    n: int
    n_final: int
    p: Momentum
    p_final: Momentum
    kicks: tuple[Momentum, Momentum, Momentum]  # what each photon gives the lepton
    photons: tuple[PhotonLeg, PhotonLeg, PhotonLeg]


@formula
def _photons(b: float, n: int, point: Point) -> tuple[Momentum, Momentum, Lanes]:
    """The incoming photon, photon 1, and the s − E₀² that they leave the lepton with."""
    mass_squared = splat(1 + 2 * n * b)
    k = scale(point.omega, direction_at_rest(mass_squared, point.pz, point.theta))
    k_1 = scale(point.omega_1, direction_at_rest(mass_squared, point.pz, point.theta_1))
    p, net = at_rest(mass_squared), subtract(k, k_1)
    return k, k_1, where(p.plus + net.plus > 0, 2 * dot(p, net) + square(net), -mass_squared)


@allocator
def _workspace(settings: Settings, widths: Array, states: States, points: Array) -> Workspace:
    k_perp = 0.0
    for start in range(0, len(points), LANES):
        k, _, _ = _photons(settings.b, states.n, gather(Point, points, start))
        p = at_rest(splat(1 + 2 * states.n * settings.b))
        k_perp = max(k_perp, lane_max(maximum(sqrt(square(add(p, k))) - 1, sqrt(square(k)))))
    beta = k_perp / math.sqrt(2 * settings.b) * (1 + 1e-6)
    top = cutoff_level(max(states.n, states.stop_final), beta, chain.LEAST_OVERLAP) + 4
    return chain.make_workspace(
        make_propagator(settings, widths, top), cutoff_level(top, beta, chain.LEAST_OVERLAP) + 4
    )


@formula
def _after_two_photons(n: int, p: Momentum, one: Momentum, other: Momentum) -> tuple[VirtualLine, Lanes]:
    """The line after two kicks, and the size of the parts of its gap."""
    return virtual_line(n, p, add(one, other)), 2 * (abs(dot(p, one)) + abs(dot(p, other)))


@routine
def _amplitudes(work: Workspace, event: Event, spin: int, term: Array, sums: Array) -> int:
    """For each final spin, `sums` gets three `Block`s of modes: real part, imaginary part and size."""
    recoil = add(add(event.kicks[0], event.kicks[1]), event.kicks[2])
    pz_final, damped = 0.5 * (recoil.plus - recoil.minus), 0
    for row in range(6):
        store(sums, row, zero_block())
    for first, middle, last in _ORDERS:
        early, central, late = event.kicks[first], event.kicks[middle], event.kicks[last]
        undone = scale(splat(-1.0), central), scale(splat(-1.0), late)
        initial = LeptonLeg(
            event.n, event.p, splat(0.0), early, *_after_two_photons(event.n_final, event.p_final, *undone)
        )
        final = LeptonLeg(
            event.n_final,
            event.p_final,
            pz_final,
            undone[1],
            *_after_two_photons(event.n, event.p, early, central),
        )
        photons = event.photons[first], event.photons[middle], event.photons[last]
        damped = max(damped, chain.one_order(work, photons, (initial, final), spin, term))
        for index in range(16):
            spin_final, of_middle, of_last, of_first = index >> 3, index >> 2 & 1, index >> 1 & 1, index & 1
            channel = (of_first << 2 - first) + (of_middle << 2 - middle) + (of_last << 2 - last)
            for part in range(3):
                row = LANES * (3 * spin_final + part) + channel
                store(sums, row, load(sums, row) + load(term, 16 * (index >> 2) + 4 * part + (index & 3)))
    return damped


@kernel
def differential(
    states: States, settings: Settings, widths: Array, points: Array, out: Array, errors: Array
) -> int:
    """dσ/(dω₁ dΩ₁ dΩ₂)."""
    n, b, work = states.n, splat(settings.b), _workspace(settings, widths, states, points)
    term, sums, p, damped = empty_rows(8 * LANES), empty_rows(6 * LANES), at_rest(1 + 2 * n * b), 0
    for start in range(0, len(points), LANES):
        point = gather(Point, points, start)
        k, k_1, s_minus_m2 = _photons(settings.b, n, point)
        direction_2 = direction_at_rest(1 + 2 * n * b, point.pz, point.theta_2)
        for n_final in range(states.first_final + settings.piece, states.stop_final, settings.pieces):
            excess = s_minus_m2 + 2 * (n - n_final) * b
            is_open = excess > 0
            if not any_lane(is_open):
                break
            # In a closed lane nothing is emitted.
            first = scale(where(is_open, splat(1.0), 0.0), k_1)
            total, mass_squared = subtract(add(p, k), first), 1 + 2 * n_final * b
            second, p_final = emit(total, mass_squared, where(is_open, excess, 0.0), direction_2)
            kicks = k, scale(splat(-1.0), first), scale(splat(-1.0), second)
            photons = (
                PhotonLeg(wave(b, k, ABSORBED), splat(0.0)),
                PhotonLeg(wave(b, first, EMITTED), point.phi_1),
                PhotonLeg(wave(b, second, EMITTED), point.phi_2),
            )
            event = Event(n, n_final, p, p_final, kicks, photons)
            damped = max(damped, _amplitudes(work, event, states.spin, term, sums))
            # ω₁ω₂/[ω (1 − v cosθ)(1 − v' cosθ₂)], over the 4EE' that ψ†ψ = 2E leaves in |M|².
            weight = (
                point.omega_1 * dot(p, second) / (dot(p, direction_2) * dot(p, k) * dot(p_final, direction_2))
            )
            weight *= 3 * ALPHA / (256 * math.pi**3)
            for spin in range(2):
                real, imaginary = load_block(sums, 3 * spin), load_block(sums, 3 * spin + 1)
                value = real * real + imaginary * imaginary
                noise = error_of_square(value, load_block(sums, 3 * spin + 2))
                index = 2 * min(n_final, out.shape[1] // 2 - 1) + spin
                add_channels(out, start, index, where(is_open, weight * value, 0.0))
                add_channels(errors, start, index, where(is_open, weight * noise, 0.0))
    return damped
