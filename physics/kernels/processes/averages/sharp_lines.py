"""Cyclotron absorption by a thermal plasma in lines of no width: the sum over the leptons that resonate."""

from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, lane_max, maximum, minimum, splat, split, sqrt, where
from physics.kernels.compiler.rows import Array, Column, gather, load_block, store
from physics.kernels.compiler.vectors import Block, Lanes
from physics.kernels.feynman.kinematics import Momentum, add, at_rest
from physics.kernels.feynman.spinors import level
from physics.kernels.feynman.vertex import (
    ABSORBED,
    Ellipse,
    ellipse_of,
    elliptical_currents,
    is_elliptical,
    wave,
)
from physics.kernels.maths.elementary import exp
from physics.kernels.maths.laguerre import Overlaps, overlaps, overlaps_at, start_diagonal, step_diagonal
from physics.kernels.processes.averages.maxwellian import kinetic_energy

_CONVERGED = 1e-17  # a line within rounding of its cut-off is 10⁸ times its usual size
_ROUNDED_AWAY = (
    1e-15  # of the brighter mode: `_CONVERGED` times this is the square of an amplitude's rounding
)
_TERMS_A_CALL = 100_000  # about 10 ms
ALL_LEVELS = -1
"""In place of `n_final`."""
FINISHED = -1
"""The `state` of a sum that has converged."""


class Point(NamedTuple):
    """A temperature, and a photon's ω ± k_z and ellipticity."""

    kT: Column
    k_plus: Column
    k_minus: Column
    ellipticity: Column


@formula
def _resonant(b: Lanes, n: int, harmonic: int, point: Point) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """The photon's ω and |k_z| for the leptons of level n that absorb it in this harmonic, and the Boltzmann
    factors of the two: one sees it go up B, and one down. They merge at the line's cut-off, and end there."""
    mass, k_squared = sqrt(1 + 2 * n * b), point.k_plus * point.k_minus
    omega, rest = (harmonic * b - 0.5 * k_squared) / mass, 2 * n * b / (mass + 1)
    kz = sqrt(maximum(omega * omega - k_squared, 0.0))
    up = kinetic_energy(mass, (omega + kz) / maximum(point.k_plus, 1e-150))
    down = kinetic_energy(mass, (omega + kz) / maximum(point.k_minus, 1e-150))
    exists = omega >= sqrt(k_squared) + 1e-300
    up, down = exp(-(rest + up) / point.kT), exp(-(rest + down) / point.kT)
    return omega, kz, where(exists, up, 0.0), where(exists, down, 0.0)


@formula
def _can_add(b: Lanes, n: int, omega: Lanes, weight: Lanes, total: Block) -> bool:
    """Whether a term with this Boltzmann factor may still show in either mode's sum: |J|² is at most 4EE'."""
    half, other_half = split(total)
    spin_kept, spin_flipped = split(half + other_half)
    ordinary, extraordinary = split(spin_kept + spin_flipped)
    most = where(weight > 0, weight * (1 + sqrt(1 + 2 * n * b) / omega), 0.0)
    fainter = maximum(minimum(ordinary, extraordinary), _ROUNDED_AWAY * (ordinary + extraordinary))
    return any_lane(most > _CONVERGED * fainter)


@formula
def _term(currents: Block, weight: Lanes, flux: Lanes) -> Block:
    return where(weight > 0, where(currents > 0, currents * (weight / flux), 0.0), 0.0)


@routine
def _add_line(
    b: Lanes, n: int, upper: int, d: Overlaps, point: Point, ellipse: Ellipse, total: Block
) -> tuple[Block, bool]:
    """Adds one pair of levels, if it can show in the sum."""
    omega, kz, up, down = _resonant(b, n, upper - n, point)
    if not _can_add(b, n, omega, up + down, total):
        return total, False
    lower, k = level(b, n), Momentum(omega + kz, point.k_plus * point.k_minus / (omega + kz))
    p = at_rest(lower.mass * lower.mass)
    final, photon, flux = level(b, upper), wave(b, k, ABSORBED), lower.mass * kz
    currents = elliptical_currents(final, add(p, k), d, photon, lower, p, ellipse)
    if not is_elliptical(ellipse):
        return total + _term(currents, up + down, flux), True
    mirrored = elliptical_currents(final, add(p, k), d, photon, lower, p, Ellipse(ellipse.cos, -ellipse.sin))
    return total + _term(currents, up, flux) + _term(mirrored, down, flux), True


@kernel
def sharp_lines(b: float, all_levels: bool, n_final: int, points: Array, state: Array, sums: Array) -> bool:
    """Σ e^{−(E − 1)/kT} |J|²/|p_z ω − k_z E| over the leptons that absorb the photon, with ψ†ψ = 2E.

    For every eight points, `sums` has a block by initial spin,
    final spin and mode, and `state` counts the harmonics done, until it is `FINISHED`. So that
    it can be cancelled, it returns False after a while, to be called again.

    Within a harmonic the resonant energy rises with the lower level, and past the harmonic of a lepton at
    rest it rises with the harmonic. So each sum ends where the Boltzmann factor leaves nothing to add.
    """
    field, terms = splat(b), 0
    for group in range(len(state)):
        point, total = gather(Point, points, LANES * group), load_block(sums, group)
        k_squared, ellipse = point.k_plus * point.k_minus, ellipse_of(point.ellipticity)
        beta = sqrt(k_squared / (2 * b))
        harmonic_at_rest = lane_max(point.k_plus + point.k_minus + k_squared) / (2 * b)
        while state[group] != FINISHED and terms < _TERMS_A_CALL:
            harmonic = int(state[group]) + 1
            if n_final != ALL_LEVELS:
                n, is_last = n_final - harmonic, harmonic >= n_final
                if n == 0 or (n > 0 and all_levels):
                    total = _add_line(field, n, n_final, overlaps(n_final, n, beta), point, ellipse, total)[0]
            else:
                n, at = 0, start_diagonal(harmonic, beta)
                total, counts = _add_line(field, 0, harmonic, overlaps_at(at), point, ellipse, total)
                is_last = not counts and harmonic > harmonic_at_rest
                while counts and all_levels:
                    n += 1
                    at = step_diagonal(at, n + harmonic, n, beta)
                    total, counts = _add_line(field, n, n + harmonic, overlaps_at(at), point, ellipse, total)
            state[group], terms = FINISHED if is_last else harmonic, terms + 1 + max(n, 0)
        store(sums, group, total)
        if state[group] != FINISHED:
            return False
    return True
