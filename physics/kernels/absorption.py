"""Absorption lines: ∫σ dω = 4π²α |J|² / [4 (p·k)(p'·k)/ω], with ψ†ψ = 2E."""

import math

from physics.kernels.jit import formula, kernel, routine
from physics.kernels.kinematics import (
    Momentum,
    absorbed_photon,
    add,
    at_rest,
    direction_at_rest,
    dot,
    energy,
    square,
)
from physics.kernels.laguerre import overlaps
from physics.kernels.lane_type import LANES
from physics.kernels.lanes import Block, Lanes, any_lane, join, sqrt, where
from physics.kernels.rows import Array, add_channels, gather, scatter
from physics.kernels.spinors import PARTICLE, level
from physics.kernels.vertex import ABSORBED, all_currents, wave
from physics.units import ALPHA, THOMSON


@formula
def _at_rest(n: int, points: Array, start: int) -> tuple[Lanes, Momentum, Momentum]:
    """b, and in the lepton's frame its momentum and that of a photon of unit energy in the laboratory."""
    b = gather(points, start, 0)
    way = direction_at_rest(1 + 2 * n * b, gather(points, start, 1), gather(points, start, 2))
    return b, at_rest(1 + 2 * n * b), way


@routine
def _line(b: Lanes, n: int, n_final: int, p: Momentum, way: Momentum) -> tuple[Momentum, Block]:
    """The photon, and the strengths by initial spin, final spin and mode."""
    k = absorbed_photon(p, 2 * (n_final - n) * b, way)
    p_final, photon = add(p, k), wave(b, k, ABSORBED)
    d = overlaps(n_final, n, photon.beta)
    currents = all_currents(level(b, n_final), p_final, d, photon, level(b, n), p, PARTICLE)
    return k, math.pi**2 * ALPHA / THOMSON / (dot(p, k) * dot(p_final, way)) * currents


@kernel
def strengths(n: int, n_final: int, points: Array, out: Array) -> None:
    """Line strengths of points (b, p_z, θ), by initial spin, final spin and mode."""
    for start in range(0, len(points), LANES):
        b, p, way = _at_rest(n, points, start)
        add_channels(out, start, 0, _line(b, n, n_final, p, way)[1])


@formula
def _broadening(p_final: Momentum, way: Momentum) -> tuple[Lanes, Lanes]:
    """The FWHM (Γ + Γ')/(1 − v' cosθ) for a unit rest-frame rate of each level; recoil slows the upper."""
    return energy(p_final) / dot(p_final, way), sqrt(square(p_final)) / dot(p_final, way)


@kernel
def positions(n: int, points: Array, out: Array) -> None:
    """The line energy and its two `_broadening` factors, at points (b, p_z, θ, final level ≥ n)."""
    for start in range(0, len(points), LANES):
        b, p, way = _at_rest(n, points, start)
        k = absorbed_photon(p, 2 * (gather(points, start, 3) - n) * b, way)
        before, after = _broadening(add(p, k), way)
        for field, values in enumerate((energy(k) / energy(way), before, after)):
            scatter(out, start, field, values)


@formula
def _lorentzian(detuning: Lanes, width: Lanes) -> Lanes:
    """Twice over, for the two modes."""
    profile = width / (2 * math.pi * (detuning * detuning + 0.25 * width * width))
    return join(profile, profile)


@kernel
def cross_sections(widths: Array, n: int, first: int, points: Array, out: Array) -> None:
    """Lorentzian lines at points (b, p_z, θ, ω, highest final level), which share b and its `widths`.

    `out` is indexed by point, n' − first, initial spin, final spin and mode.
    """
    for start in range(0, len(points), LANES):
        b, p, way = _at_rest(n, points, start)
        omega, highest = gather(points, start, 3), gather(points, start, 4)
        n_final = max(first, n + 1)
        while any_lane(highest >= n_final):
            k, strength = _line(b, n, n_final, p, way)
            detuning = omega - energy(k) / energy(way)
            before, after = _broadening(add(p, k), way)
            down, up = after * widths[n_final, 0], after * widths[n_final, 1]
            from_down, from_up = before * widths[n, 0], before * widths[n, 1]
            profile = join(
                join(_lorentzian(detuning, from_down + down), _lorentzian(detuning, from_down + up)),
                join(_lorentzian(detuning, from_up + down), _lorentzian(detuning, from_up + up)),
            )
            add_channels(out, start, n_final - first, where(highest >= n_final, strength * profile, 0.0))
            n_final += 1
