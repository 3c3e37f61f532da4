"""Optical depths of rays that leave a star, and the energies at which they are 1."""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane, splat, with_lane
from physics.kernels.compiler.rows import Array, Column, lane_numbers, point_at, store
from physics.kernels.maths import quadrature
from physics.kernels.maths.bracket import best, bracket, guess, narrowed, width
from physics.kernels.maths.quadrature import Goal, Pole, Quadrature, make_quadrature
from physics.kernels.processes.pair_depth import GRID, Flight, Survey, pair_depth, survey
from physics.kernels.processes.ray import Launch, place, time_at, trace
from physics.kernels.processes.soft_splitting import soft_amplitudes

SOUGHT = 0.0
"""In place of an energy: find that at which the depth is 1."""

_TRANSPARENT = -60.0  # ln τ
_ROUGHEST = 3e-3
_STEEP = 10.0
"""By so much an escape energy is usually surer than the depth, which rises about as ω²⁰ or faster."""


class Leaving(NamedTuple):
    b_pole: Column
    colatitude: Column
    compactness: Column
    height: Column
    radius: Column  # in ħ/mc
    omega: Column  # at infinity


@formula
def _launch(point: Leaving) -> Launch:
    return Launch(point.b_pole, point.colatitude, point.compactness, point.height)


@kernel
def splitting(of_oo: float, of_xx: float, rtol: float, points: Array, out: Array) -> None:
    """∫dl (ω/ω_∞)⁵ (b sinθ)⁶ M² along each `Launch`, its error, and the mean of k⊥/ω_∞ that it weights.

    M² is so much of M_OO² and of M_XX², at low frequency.
    """
    q = make_quadrature(1)
    for index in range(len(points)):
        launch = point_at(Launch, points, index)
        ray = trace(launch)
        end = time_at(ray, launch.height)
        if not end:
            continue
        quadrature.begin(q, 0.0, end)
        # In a strong field the depth builds up far out, where b falls through 1.
        quadrature.add_pole(q, Pole(1.0, ray.b_pole ** (-1 / 3), 0, 0, 0.0))
        quadrature.lay_panels(q, 0.6 * end, rtol)
        while quadrature.advance(q, Goal(rtol, splat(0.0), lane_numbers(), False)):
            for row in range(quadrature.rows(q)):
                offset, jacobian = quadrature.nodes(q, row)
                there = place(ray, quadrature.pole_of(q).centre + offset)
                ordinary, extraordinary = soft_amplitudes(there.b + 1e-100)
                slant = there.sine * there.blueshift
                cube = (there.b * slant) * (there.b * slant) * (there.b * slant)
                values = (of_oo * ordinary * ordinary + of_xx * extraordinary * extraordinary) * cube * cube
                values *= there.path * jacobian / there.blueshift
                for i in range(LANES):
                    store(
                        q.samples, LANES * row + i, lane(values, i) * with_lane(splat(1.0), 1, lane(slant, i))
                    )
            quadrature.close_panel(q)
        value, error = quadrature.totals(q)
        out[index, 0], out[index, 1] = lane(value, 0), lane(error, 0)
        out[index, 2] = lane(value, 1) / max(lane(value, 0), 1e-300)


@routine
def _log_depth(
    q: Quadrature, seen: Survey, flight: Flight, radius: float, log_omega: float
) -> tuple[float, float]:
    """ln τ, and its error."""
    value, error = pair_depth(
        q, seen, Flight(math.exp(log_omega), flight.ordinary, flight.rtol, 0.1 / radius)
    )
    return (max(math.log(value * radius), _TRANSPARENT), error / value) if value > 0 else (_TRANSPARENT, 0.0)


@formula
def _first_guess(seen: Survey, radius: float) -> float:
    """Where the threshold is passed, and the rate b exp(−8/3kb) suffices."""
    omega = math.inf
    for node in range(1, GRID - 1):
        b = seen.fields[node]
        e_folds = max(math.log(1e-4 * b * radius), 1.0)
        omega = min(omega, max(2.0, 8 / (3 * b * e_folds)) / seen.slants[node])
    return omega


@routine
def _root(
    q: Quadrature, seen: Survey, flight: Flight, radius: float, rtol: float
) -> tuple[float, float, float]:
    """The energy, the error of ln τ and its slope in ln ω. It may jump, where a ray grazes a threshold."""
    first = math.log(_first_guess(seen, radius))
    if not first < 300:
        return math.inf, 0.0, math.inf
    x, (f, doubt), step = first, _log_depth(q, seen, flight, radius, first), 0.04
    last, f_last = x, f
    while (f > 0) == (f_last > 0):
        if x > first + 7:  # past its peak in ω the depth falls again
            return math.inf, 0.0, math.inf
        last, f_last, x, step = x, f, x - math.copysign(step, f), min(2 * step, 0.7)
        f, doubt = _log_depth(q, seen, flight, radius, x)
    found, wanted = bracket(x, f, last, f_last), 0.1 * rtol
    slope = abs((f - f_last) / (x - last))
    while width(found) > wanted and abs(found.f_newest) > flight.rtol * min(0.02 * slope, 1.0):
        f, doubt = _log_depth(q, seen, flight, radius, guess(found))
        found = narrowed(found, f, wanted)
    return math.exp(best(found)), doubt if abs(f) < 1 else 0.0, slope


@formula
def _escape_energy(q: Quadrature, seen: Survey, flight: Flight, radius: float) -> tuple[float, float]:
    """The energy and its error."""
    rough = Flight(flight.omega, flight.ordinary, min(_STEEP * flight.rtol, _ROUGHEST), flight.floor)
    omega, doubt, slope = _root(q, seen, rough, radius, flight.rtol)
    if slope < 1.5 * _STEEP:
        omega, doubt, slope = _root(q, seen, flight, radius, flight.rtol)
    return omega, omega * doubt / slope if doubt else 0.0


@kernel
def pair_creation(ordinary: float, rtol: float, points: Array, out: Array) -> None:
    """The depth of each `Leaving` photon, or the energy that is `SOUGHT`, and its error."""
    q = make_quadrature(0)
    for index in range(len(points)):
        point = point_at(Leaving, points, index)
        ray = trace(_launch(point))
        seen = survey(ray, time_at(ray, point.height))
        flight = Flight(point.omega, ordinary, rtol, 1e-300)
        if point.omega == SOUGHT:
            out[index, 0], out[index, 1] = _escape_energy(q, seen, flight, point.radius)
        elif seen.end:
            value, error = pair_depth(q, seen, flight)
            out[index, 0], out[index, 1] = value * point.radius, error * point.radius
