"""Optical depths of rays that leave a star, and the energies at which they are 1."""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.rows import Array, Column, point_at
from physics.kernels.maths.bracket import best, bracket, guess, narrowed, width
from physics.kernels.maths.quadrature import Quadrature, make_quadrature
from physics.kernels.processes.escape.pair_depth import pair_depth
from physics.kernels.processes.escape.ray import Launch, time_at, trace
from physics.kernels.processes.escape.ray_survey import NODES, Survey, survey, turn
from physics.kernels.processes.escape.sawtooth_zones import Flight, make_breakpoints
from physics.kernels.processes.escape.splitting_depth import LAST_K, Fit, splitting_integral

SOUGHT = 0.0
"""In place of an energy: find that at which the depth is 1."""

_TRANSPARENT = -60.0  # ln τ
_UNDERFLOW = 1e-285  # an error of the depth over the radius that the quadrature does not refine
_ROUGHEST = 3e-3
SOFT_POWER = 5
"""Of ω, in the depth to splitting at low frequency. The exact depth is steeper."""
_USUAL_POWER = 20.0
"""The depth to pair creation rises about as this power of ω, or faster."""
_STEEP = 10.0
"""By so much an escape energy is therefore usually surer than the depth."""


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


@formula
def _grazing_energy(seen: Survey) -> float:
    """At which the first peak of k⊥ reaches the threshold; inf if it has none."""
    for node in range(1, NODES - 1):
        if turn(seen.slants[node - 1], seen.slants[node], seen.slants[node + 1]) > 0:
            return LAST_K / seen.slants[node]
    return math.inf


@routine
def _splitting_energy(
    q: Quadrature, seen: Survey, fit: Fit, strength: float, rtol: float
) -> tuple[float, float, float]:
    """With its relative error, and the share of the depth that is in doubt."""
    soft = strength * splitting_integral(q, seen, fit, 0.0, 1.0, _ROUGHEST)[0]
    if not soft > 0:
        return math.inf, 0.0, 0.0
    # An O parent's depth has a peak where the ray grazes the threshold, and may first reach 1 there.
    x = math.log(min(soft ** (-1 / SOFT_POWER), _grazing_energy(seen)))
    found, is_bracketed = bracket(x, 0.0, x, 0.0), False
    while True:
        value, error, doubt = splitting_integral(q, seen, fit, math.exp(x), 1.0, rtol)
        f = math.log(strength * value) + SOFT_POWER * x
        if is_bracketed:
            found = narrowed(found, f, 0.1 * rtol)
        else:
            found, is_bracketed = bracket(x, f, found.newest, found.f_newest), f * found.f_newest < 0
        if abs(f) < rtol or (is_bracketed and width(found) <= 0.1 * rtol):
            return math.exp(x), error / value, doubt / value
        x = guess(found) if is_bracketed else x - f / SOFT_POWER


@kernel
def splitting(series: Array, terms: Array, strength: float, rtol: float, points: Array, out: Array) -> None:
    """The depth of each `Leaving` photon, or the energy that is `SOUGHT`; the depth's relative error; and the
    share of it that k⊥ ≥ 2 puts in doubt. The rate is `strength` times ω⁵(b sinθ)⁶M², and M² has this `Fit`.
    """
    q, fit = make_quadrature(3), Fit(series, terms)
    for index in range(len(points)):
        point = point_at(Leaving, points, index)
        seen, scale = survey(trace(_launch(point))), strength * point.radius
        if point.omega == SOUGHT:
            out[index, 0], out[index, 1], out[index, 2] = _splitting_energy(q, seen, fit, scale, rtol)
            continue
        end = time_at(seen.ray, point.height)
        value, error, doubt = splitting_integral(q, seen, fit, point.omega, end, rtol)
        if value > 0:
            out[index, 0] = scale * value * point.omega**SOFT_POWER
            out[index, 1], out[index, 2] = error / value, doubt / value


class Room(NamedTuple):
    """For the work on one depth to pair creation."""

    q: Quadrature
    breakpoints: np.ndarray


@routine
def _log_depth(
    room: Room, seen: Survey, flight: Flight, radius: float, log_omega: float
) -> tuple[float, float]:
    """ln τ, and its error."""
    trial = Flight(math.exp(log_omega), flight.ordinary, flight.rtol, 0.1 / radius)
    value, error = pair_depth(room.q, seen, trial, 1.0, room.breakpoints)
    return (max(math.log(value * radius), _TRANSPARENT), error / value) if value > 0 else (_TRANSPARENT, 0.0)


@formula
def _first_guess(seen: Survey, radius: float) -> float:
    """Where the threshold is passed, and the rate b exp[−8/3b√(k² − 1)] suffices."""
    omega = math.inf
    for node in range(1, NODES - 1):
        b = seen.fields[node]
        e_folds = max(math.log(1e-4 * b * radius), 1.0)
        omega = min(omega, max(2.0, math.hypot(8 / (3 * b * e_folds), 1.0)) / seen.slants[node])
    return omega


@routine
def _root(room: Room, seen: Survey, flight: Flight, radius: float, rtol: float) -> tuple[float, float, float]:
    """The energy, the error of ln τ and its slope in ln ω. It may jump, where a ray grazes a threshold."""
    first = math.log(_first_guess(seen, radius))
    if not first < 300:
        return math.inf, 0.0, math.inf
    x, (f, doubt), boldness = first, _log_depth(room, seen, flight, radius, first), 1.0
    last, f_last = x, f
    while (f > 0) == (f_last > 0):
        if x > first + 7:  # past its peak in ω the depth falls again
            return math.inf, 0.0, math.inf
        step = min(boldness * min(abs(f) / _USUAL_POWER + rtol, 0.1), 0.7)
        last, f_last, x, boldness = x, f, x - math.copysign(step, f), 2 * boldness
        f, doubt = _log_depth(room, seen, flight, radius, x)
    found, wanted = bracket(x, f, last, f_last), 0.1 * rtol
    slope = abs((f - f_last) / (x - last))
    while width(found) > wanted and abs(found.f_newest) > flight.rtol * min(0.02 * slope, 1.0):
        f, doubt = _log_depth(room, seen, flight, radius, guess(found))
        found = narrowed(found, f, wanted)
    return math.exp(best(found)), doubt if abs(f) < 1 else 0.0, slope


@formula
def _pair_energy(room: Room, seen: Survey, flight: Flight, radius: float) -> tuple[float, float]:
    """The energy and its error."""
    rough = Flight(flight.omega, flight.ordinary, min(_STEEP * flight.rtol, _ROUGHEST), flight.floor)
    omega, doubt, slope = _root(room, seen, rough, radius, flight.rtol)
    if slope < 1.5 * _STEEP:
        omega, doubt, slope = _root(room, seen, flight, radius, flight.rtol)
    return omega, omega * doubt / slope if doubt else 0.0


@kernel
def pair_creation(ordinary: float, rtol: float, points: Array, out: Array) -> None:
    """The depth of each `Leaving` photon, or the energy that is `SOUGHT`, and its error."""
    room = Room(make_quadrature(2), make_breakpoints())
    for index in range(len(points)):
        point = point_at(Leaving, points, index)
        seen, flight = survey(trace(_launch(point))), Flight(point.omega, ordinary, rtol, 1e-300)
        if point.omega == SOUGHT:
            out[index, 0], out[index, 1] = _pair_energy(room, seen, flight, point.radius)
        else:
            value, error = pair_depth(room.q, seen, flight, time_at(seen.ray, point.height), room.breakpoints)
            out[index, 0], out[index, 1] = value * point.radius, error * point.radius * (error > _UNDERFLOW)
