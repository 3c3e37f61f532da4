"""Integrals of two-photon annihilation, in the frame of zero total p_z, where the pair has energy W.

Photon 1 ranges over the square 0 ≤ k± ≤ W. Fixed energy and fixed angle are both straight paths across
it, along which each virtual line's s is a quadratic with known poles. The total integrates over the
half where photon 1 is the softer, in ω and then in cosθ.
"""

import cmath
import math
from typing import NamedTuple

from physics.kernels import amplitude, quadrature
from physics.kernels.amplitude import Workspace
from physics.kernels.annihilation import Pair, States, added_width, density, lines, make_pair, workspace_for
from physics.kernels.jit import formula, kernel, routine
from physics.kernels.kinematics import Momentum, add, direction, dot, energy, scale, square
from physics.kernels.lane_type import LANES
from physics.kernels.lanes import Block, Lanes, lane, maximum, splat, transpose, where, with_lane
from physics.kernels.propagator import ON_A_POLE, Line, Rules, narrowest_width
from physics.kernels.quadrature import Pole, Quadrature
from physics.kernels.rows import Array, row_sums, store

SPECTRUM, ANGULAR, TOTAL = range(3)


class Path(NamedTuple):
    """k = origin + x · step for low ≤ x ≤ high; `radial` if it leads away from k = 0."""

    origin: Momentum
    step: Momentum
    low: float
    high: float
    radial: bool


@formula
def _at_energy(omega: float, largest_kz: float) -> Path:
    """x is cosθ."""
    step, cosine = Momentum(splat(omega), splat(-omega)), largest_kz / omega
    return Path(Momentum(splat(omega), splat(omega)), step, -cosine, cosine, False)


@formula
def _at_angle(way: Momentum, low: float, high: float) -> Path:
    """x is ω."""
    return Path(Momentum(splat(0.0), splat(0.0)), way, low, high, True)


@formula
def _point(path: Path, x: Lanes) -> Momentum:
    k = add(path.origin, scale(x, path.step))
    return Momentum(maximum(k.plus, 0.0), maximum(k.minus, 0.0))


@formula
def _from_pole(line: Line, lepton: Momentum, path: Path, pole: Pole, offset: Lanes) -> Line:
    """Measured from the pole, s resolves a peak of any width."""
    slope = 2 * (dot(path.origin, path.step) - dot(lepton, path.step) + pole.centre * square(path.step))
    return Line(line.momentum, pole.n, pole.gap + offset * (slope + offset * square(path.step)))


@routine
def _integrand(work: Workspace, pair: Pair, path: Path, pole: Pole, offset: Lanes) -> Block:
    x = pole.centre + offset
    k = _point(path, x)
    first, second = lines(pair, k)
    if pole.line == 1:
        first = _from_pole(first, pair.electron, path, pole, offset)
    elif pole.line == 2:
        second = _from_pole(second, pair.positron, path, pole, offset)
    return 2 * math.pi * energy(k) * density(work, pair, k, (first, second), splat(math.nan))[0]


@routine
def _mark_poles(work: Workspace, q: Quadrature, pair: Pair, path: Path, probe: bool) -> Lanes:
    """Hands the poles on a path to the quadrature.

    With `probe`, returns inf for each channel that diverges on an undamped one.
    """
    ladder, states, divergent = work.ladder, pair.states, splat(0.0)
    curvature = lane(square(path.step), 0)
    for line in range(1, 3):
        lepton, level = (
            (pair.electron, states.n_electron) if line == 1 else (pair.positron, states.n_positron)
        )
        slope = lane(dot(path.origin, path.step) - dot(lepton, path.step), 0)
        constant = lane(square(path.origin) - 2 * dot(lepton, path.origin), 0)
        for n in range(min(max(states.n_electron, states.n_positron), ladder.rules.n_virtual_max) + 1):
            width = added_width(ladder, states) + narrowest_width(ladder, n)
            value = complex(constant + 2 * (level - n) * ladder.rules.b, width)
            larger = -slope - math.copysign(1.0, slope) * cmath.sqrt(slope * slope - curvature * value)
            for which in range(2):
                if (curvature if which else abs(larger)) == 0:
                    continue
                x = larger / curvature if which else value / larger
                pole = Pole(x.real, max(abs(x.imag), 1e-100), line, n, curvature * x.imag**2)
                if x.imag != 0 or not path.low < x.real < path.high:
                    quadrature.add_pole(q, pole)
                elif probe:
                    divergent += row_sums(_integrand(work, pair, path, pole, splat(0.0)))
    return where(divergent > ON_A_POLE, math.inf, 0.0)


@formula
def _total_energy(pair: Pair) -> float:
    return lane(energy(add(pair.electron, pair.positron)), 0)


@routine
def _along(work: Workspace, q: Quadrature, pair: Pair, path: Path, rtol: float) -> tuple[Lanes, Lanes]:
    """∫dx of the cross section per dω dcosθ."""
    if path.low >= path.high:
        return splat(0.0), splat(0.0)
    quadrature.begin(q, path.low, path.high)
    divergent = _mark_poles(work, q, pair, path, True)
    if path.radial:  # in a weak field the photons share the energy to within the leptons' k⊥
        ridge = Pole(0.5 * _total_energy(pair), 2 * math.sqrt(work.ladder.rules.b), 0, 0, 0.0)
        quadrature.add_pole(q, ridge)
    quadrature.lay_panels(q, math.inf)
    while quadrature.advance(q, rtol, divergent):
        for half in range(2):
            offset, jacobian = quadrature.nodes(q, half)
            values = _integrand(work, pair, path, quadrature.pole_of(q), offset)
            store(q.samples, half, transpose(jacobian * values))
        quadrature.close_panel(q)
    value, error = quadrature.totals(q)
    return value + divergent, error


@formula
def _add_exchanged(channels: Lanes) -> Lanes:
    """Adds the half in which photon 2 is the softer: OX and XO change places."""
    return channels + with_lane(with_lane(channels, 1, lane(channels, 2)), 2, lane(channels, 1))


@routine
def _total(
    work: Workspace, inner: Quadrature, outer: Quadrature, pair: Pair, omega_min: float
) -> tuple[Lanes, Lanes]:
    half_energy, rtol = 0.5 * _total_energy(pair), work.ladder.rules.rtol
    quadrature.begin(outer, -1.0, 1.0)
    for edge in (omega_min, half_energy):  # the inner integral steps where a pole crosses one of its ends
        _mark_poles(work, outer, pair, _at_energy(edge, edge), False)
    quadrature.lay_panels(outer, math.inf)
    divergent, inner_error = splat(0.0), splat(0.0)
    while quadrature.advance(outer, 0.5 * rtol, divergent):
        centre = quadrature.pole_of(outer).centre
        for node in range(quadrature.NODES):
            offsets, jacobians = quadrature.nodes(outer, node // LANES)
            offset, jacobian = splat(lane(offsets, node % LANES)), lane(jacobians, node % LANES)
            way = Momentum(maximum(1 + centre + offset, 0.0), maximum(1 - centre - offset, 0.0))
            value, error = _along(work, inner, pair, _at_angle(way, omega_min, half_energy), 0.25 * rtol)
            divergent = where(value > ON_A_POLE, math.inf, divergent)
            inner_error = maximum(error / value, inner_error)
            store(outer.samples, node, jacobian * where(value > ON_A_POLE, 0.0, value))
        quadrature.close_panel(outer)
    value, error = quadrature.totals(outer)
    return _add_exchanged(value + divergent), _add_exchanged(error + inner_error * value)


@kernel
def integrals(
    kind: int, states: States, rules: Rules, widths: Array, points: Array, out: Array, errors: Array
) -> int:
    """The `SPECTRUM`, `ANGULAR` distribution or `TOTAL` at points (W, p_z₋, ω_min, ω or θ)."""
    work = workspace_for(rules, widths, states, points, 1e-2 * rules.rtol)
    most_poles = 8 * (max(states.n_electron, states.n_positron) + 2)
    inner, outer = quadrature.make_quadrature(most_poles), quadrature.make_quadrature(most_poles)
    for i in range(len(points)):
        pz, omega_min, x = splat(points[i, 1]), points[i, 2], points[i, 3]
        pair = make_pair(rules.b, states, pz, -pz)
        total_energy = _total_energy(pair)
        if kind == TOTAL:
            value, error = _total(work, inner, outer, pair, omega_min)
        else:
            if kind == SPECTRUM:
                softer = min(x, total_energy - x)
                path = _at_energy(x, softer if softer >= omega_min else 0.0)
            else:
                way = direction(splat(x))
                highest = min(total_energy - omega_min, total_energy / lane(maximum(way.plus, way.minus), 0))
                path = _at_angle(way, omega_min, highest)
            value, error = _along(work, inner, pair, path, 0.5 * rules.rtol)
        store(out[i], 0, value)
        store(errors[i], 0, error)
    return amplitude.highest_damped_level(work)
