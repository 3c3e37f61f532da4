"""Absorption lines: ∫σ dω = π²α ω |J|² / [(p·k)(p'·k)], with ψ†ψ = 2E."""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, join, minimum, splat, sqrt
from physics.kernels.compiler.rows import Array, Column, add_channels, gather, point_at, scatter, zero_block
from physics.kernels.compiler.vectors import Block, Lanes, Twin
from physics.kernels.feynman.kinematics import (
    Momentum,
    absorbed_photon,
    add,
    at_rest,
    direction_at_rest,
    dot,
    energy,
    square,
)
from physics.kernels.feynman.spinors import level
from physics.kernels.feynman.vertex import ABSORBED, Ellipse, ellipse_of, elliptical_currents, wave
from physics.kernels.maths.laguerre import overlaps
from physics.units import ALPHA, THOMSON

_CONVERGED = 1e-16  # of a sum: the rest of it is lost to rounding


class Point(NamedTuple):
    b: Column
    pz: Column
    theta: Column
    n_final: Column  # the line's upper level; of a sum of lines, the highest that the photon reaches
    omega: Column = 0.0
    ellipticity: Column = 0.0


class Term(NamedTuple):
    """A line of a sum: its upper level, the rates of that level's spins, and how many lines it stands for."""

    n_final: Column
    width_down: Column
    width_up: Column
    weight: Column


@formula
def _at_rest(n: int, point: Point) -> tuple[Momentum, Momentum]:
    """In the lepton's frame, its momentum and that of a photon of unit energy in the laboratory."""
    mass_squared = 1 + 2 * n * point.b
    return at_rest(mass_squared), direction_at_rest(mass_squared, point.pz, point.theta)


@routine
def _line(
    b: Lanes, n: int, n_final: int, p: Momentum, k_hat: Momentum, ellipse: Ellipse
) -> tuple[Momentum, Block]:
    """The photon, and the strengths by initial spin, final spin and mode."""
    k = absorbed_photon(p, 2 * (n_final - n) * b, k_hat)
    p_final, photon = add(p, k), wave(b, k, ABSORBED)
    d = overlaps(n_final, n, photon.beta)
    currents = elliptical_currents(level(b, n_final), p_final, d, photon, level(b, n), p, ellipse)
    return k, math.pi**2 * ALPHA / THOMSON / (dot(p, k) * dot(p_final, k_hat)) * currents


@kernel
def strengths(n: int, n_final: int, points: Array, out: Array) -> None:
    """Line strengths by initial spin, final spin and mode."""
    for start in range(0, len(points), LANES):
        point = gather(Point, points, start)
        p, k_hat = _at_rest(n, point)
        add_channels(out, start, 0, _line(point.b, n, n_final, p, k_hat, ellipse_of(point.ellipticity))[1])


@formula
def _broadening(p_final: Momentum, k_hat: Momentum) -> tuple[Lanes, Lanes]:
    """The FWHM (Γ + Γ')/(1 − v' cosθ) for a unit rest-frame rate of each level; recoil slows the upper."""
    return energy(p_final) / dot(p_final, k_hat), sqrt(square(p_final)) / dot(p_final, k_hat)


@kernel
def positions(n: int, points: Array, out: Array) -> None:
    """The line energy and its two `_broadening` factors."""
    for start in range(0, len(points), LANES):
        point = gather(Point, points, start)
        p, k_hat = _at_rest(n, point)
        k = absorbed_photon(p, 2 * (point.n_final - n) * point.b, k_hat)
        before, after = _broadening(add(p, k), k_hat)
        for field, values in enumerate((energy(k) / energy(k_hat), before, after)):
            scatter(out, start, field, values)


@formula
def _lorentzian(detuning: Lanes, width: Lanes) -> Twin:
    """Twice over, for the two modes."""
    profile = width / (2 * math.pi * (detuning * detuning + 0.25 * width * width))
    return join(profile, profile)


@kernel
def cross_sections(n: int, own: Array, is_natural: bool, terms: Array, points: Array, out: Array) -> None:
    """Sums lines at points that share b. `own` has the rates of level n, and `terms` are by rising level.

    A natural line is a Lorentzian times min(1, ω²/ω_line²), as for a damped oscillator. `out` is indexed by
    point, n', initial spin, final spin and mode; its last n' takes the higher ones too.
    """
    for start in range(0, len(points), LANES):
        point, total = gather(Point, points, start), zero_block()
        p, k_hat = _at_rest(n, point)
        ellipse = ellipse_of(point.ellipticity)
        for row in range(len(terms)):
            term = point_at(Term, terms, row)
            k, strength = _line(point.b, n, int(term.n_final), p, k_hat, ellipse)
            centre = energy(k) / energy(k_hat)
            detuning, (before, after) = point.omega - centre, _broadening(add(p, k), k_hat)
            down, up = after * term.width_down, after * term.width_up
            from_down, from_up = before * own[0], before * own[1]
            profile = join(
                join(_lorentzian(detuning, from_down + down), _lorentzian(detuning, from_down + up)),
                join(_lorentzian(detuning, from_up + down), _lorentzian(detuning, from_up + up)),
            )
            ratio = minimum(point.omega / centre, 1.0) if is_natural else splat(1.0)
            line = strength * profile * (ratio * ratio)
            add_channels(out, start, row + n + 1, term.weight * line)
            total += term.weight * line
            # Above the photon the lines fall off faster than 1/n'², so the rest is under n' times this one.
            is_past = row + n + 2 >= out.shape[1] and not any_lane(point.n_final >= term.n_final)
            if is_past and not any_lane(term.n_final * line > _CONVERGED * total):
                break
