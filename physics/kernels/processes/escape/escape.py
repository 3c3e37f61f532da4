"""Optical depths of rays that leave a star, and the energies at which they are 1."""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.rows import Array, Column, point_at
from physics.kernels.maths.bracket import best, bracket, guess, narrowed, width
from physics.kernels.maths.quadrature import Quadrature, make_quadrature
from physics.kernels.processes.escape.pair_depth import pair_depth
from physics.kernels.processes.escape.pair_depth_zones import Flight, make_breakpoints
from physics.kernels.processes.escape.ray import Launch, t_at, trace
from physics.kernels.processes.escape.ray_survey import NODES, Survey, extremum_sign, make_survey
from physics.kernels.processes.escape.splitting_depth import LAST_K, Fit, splitting_integral

FIND_ENERGY = 0.0
"""In place of an energy: find that at which the depth is 1."""

_TRANSPARENT = -60.0  # ln τ
_UNDERFLOW = 1e-285  # an error of the depth over the radius that the quadrature does not refine
_ROUGHEST = 3e-3  # the tolerance of a depth that only guides the search
_LARGEST_LOG_ENERGY = 300.0  # a first guess above it is a ray along B, which nothing stops
_SEARCHED_E_FOLDS = 7.0  # in ω above the first guess. Past its peak in ω the depth falls again
_FIRST_STEP, _LONGEST_STEP = 0.1, 0.7  # at most, in ln ω, until the root is bracketed
_RATE_SCALE = 1e-4  # roughly, the pair rate over b exp[−8/3b√(k² − 1)]
LOW_FREQUENCY_POWER = 5
"""Of ω, in the depth to splitting at low frequency. The exact depth is steeper."""
_USUAL_POWER = 20.0
"""The depth to pair creation rises about as this power of ω, or faster."""
_STEEP = 10.0
"""By so much an escape energy is therefore usually surer than the depth."""


class Emission(NamedTuple):
    """A star, and a photon that leaves its surface."""

    b_pole: Column
    colatitude: Column
    compactness: Column
    height: Column
    radius: Column  # in ħ/mc
    omega: Column  # at infinity


@formula
def _launch(point: Emission) -> Launch:
    return Launch(point.b_pole, point.colatitude, point.compactness, point.height)


@formula
def _grazing_energy(survey: Survey) -> float:
    """At which the first peak of k⊥ reaches the threshold; inf if it has none."""
    for node in range(1, NODES - 1):
        if (
            extremum_sign(
                survey.k_per_omega[node - 1], survey.k_per_omega[node], survey.k_per_omega[node + 1]
            )
            > 0
        ):
            return LAST_K / survey.k_per_omega[node]
    return math.inf


@routine
def _splitting_energy(
    q: Quadrature, survey: Survey, fit: Fit, strength: float, rtol: float
) -> tuple[float, float, float]:
    """With its relative error, and the share of the depth that is only estimated."""
    at_low_frequency = strength * splitting_integral(q, survey, fit, 0.0, 1.0, _ROUGHEST)[0]
    if not at_low_frequency > 0:
        return math.inf, 0.0, 0.0
    # An O parent's depth has a peak where the ray grazes the threshold, and may first reach 1 there.
    x = math.log(min(at_low_frequency ** (-1 / LOW_FREQUENCY_POWER), _grazing_energy(survey)))
    found, is_bracketed = bracket(x, 0.0, x, 0.0), False
    while True:
        value, error, estimated = splitting_integral(q, survey, fit, math.exp(x), 1.0, rtol)
        f = math.log(strength * value) + LOW_FREQUENCY_POWER * x
        if is_bracketed:
            found = narrowed(found, f, 0.1 * rtol)
        else:
            found, is_bracketed = bracket(x, f, found.newest, found.f_newest), f * found.f_newest < 0
        if abs(f) < rtol or (is_bracketed and width(found) <= 0.1 * rtol):
            return math.exp(x), error / value, estimated / value
        x = guess(found) if is_bracketed else x - f / LOW_FREQUENCY_POWER


@kernel
def splitting(series: Array, terms: Array, strength: float, rtol: float, points: Array, out: Array) -> None:
    """For each `Emission`: its depth or escape energy, the depth's relative error, and the share of it that
    is only estimated, at k⊥ ≥ 2. The rate is `strength` times ω⁵(b sinθ)⁶M², and M² has this `Fit`."""
    q, fit = make_quadrature(3), Fit(series, terms)
    for index in range(len(points)):
        point = point_at(Emission, points, index)
        survey, scale = make_survey(trace(_launch(point))), strength * point.radius
        if point.omega == FIND_ENERGY:
            out[index, 0], out[index, 1], out[index, 2] = _splitting_energy(q, survey, fit, scale, rtol)
            continue
        end = t_at(survey.ray, point.height)
        value, error, estimated = splitting_integral(q, survey, fit, point.omega, end, rtol)
        if value > 0:
            out[index, 0] = scale * value * point.omega**LOW_FREQUENCY_POWER
            out[index, 1], out[index, 2] = error / value, estimated / value


class Workspace(NamedTuple):
    """For the work on one depth to pair creation."""

    q: Quadrature
    breakpoints: np.ndarray


@routine
def _log_depth(
    work: Workspace, survey: Survey, flight: Flight, radius: float, log_omega: float
) -> tuple[float, float]:
    """ln τ, and its error."""
    trial = Flight(math.exp(log_omega), flight.ordinary, flight.rtol, 0.1 / radius, flight.table)
    value, error = pair_depth(work.q, survey, trial, 1.0, work.breakpoints)
    return (max(math.log(value * radius), _TRANSPARENT), error / value) if value > 0 else (_TRANSPARENT, 0.0)


@formula
def _first_guess(survey: Survey, radius: float) -> float:
    """Where the threshold is passed, and the rate b exp[−8/3b√(k² − 1)] suffices."""
    omega = math.inf
    for node in range(1, NODES - 1):
        b = survey.fields[node]
        e_folds = max(math.log(_RATE_SCALE * b * radius), 1.0)
        omega = min(omega, max(2.0, math.hypot(8 / (3 * b * e_folds), 1.0)) / survey.k_per_omega[node])
    return omega


@routine
def _root(
    work: Workspace, survey: Survey, flight: Flight, radius: float, rtol: float
) -> tuple[float, float, float]:
    """The energy, the error of ln τ and its slope in ln ω. It may jump, where a ray grazes a threshold."""
    first = math.log(_first_guess(survey, radius))
    if not first < _LARGEST_LOG_ENERGY:
        return math.inf, 0.0, math.inf
    x, (f, log_error), widening = first, _log_depth(work, survey, flight, radius, first), 1.0
    last, f_last = x, f
    while (f > 0) == (f_last > 0):
        if x > first + _SEARCHED_E_FOLDS:
            return math.inf, 0.0, math.inf
        step = min(widening * min(abs(f) / _USUAL_POWER + rtol, _FIRST_STEP), _LONGEST_STEP)
        last, f_last, x, widening = x, f, x - math.copysign(step, f), 2 * widening
        f, log_error = _log_depth(work, survey, flight, radius, x)
    found, wanted = bracket(x, f, last, f_last), 0.1 * rtol
    slope = abs((f - f_last) / (x - last))
    while width(found) > wanted and abs(found.f_newest) > flight.rtol * min(0.02 * slope, 1.0):
        f, log_error = _log_depth(work, survey, flight, radius, guess(found))
        found = narrowed(found, f, wanted)
    return math.exp(best(found)), log_error if abs(f) < 1 else 0.0, slope


@formula
def _pair_energy(work: Workspace, survey: Survey, flight: Flight, radius: float) -> tuple[float, float]:
    """The energy and its error."""
    rtol = min(_STEEP * flight.rtol, _ROUGHEST)
    rough = Flight(flight.omega, flight.ordinary, rtol, flight.floor, flight.table)
    omega, log_error, slope = _root(work, survey, rough, radius, flight.rtol)
    if slope < 1.5 * _STEEP:
        omega, log_error, slope = _root(work, survey, flight, radius, flight.rtol)
    return omega, omega * log_error / slope if log_error else 0.0


@kernel
def pair_creation(ordinary: float, table: Array, rtol: float, points: Array, out: Array) -> None:
    """The depth of each `Emission`, or with `FIND_ENERGY` its escape energy, and its error."""
    work = Workspace(make_quadrature(2), make_breakpoints())
    for index in range(len(points)):
        point = point_at(Emission, points, index)
        survey = make_survey(trace(_launch(point)))
        flight = Flight(point.omega, ordinary, rtol, 1e-300, table)
        if point.omega == FIND_ENERGY:
            out[index, 0], out[index, 1] = _pair_energy(work, survey, flight, point.radius)
        else:
            value, error = pair_depth(
                work.q, survey, flight, t_at(survey.ray, point.height), work.breakpoints
            )
            out[index, 0], out[index, 1] = value * point.radius, error * point.radius * (error > _UNDERFLOW)
