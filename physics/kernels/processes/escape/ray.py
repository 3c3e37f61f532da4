"""A ray that leaves a star along its dipole field, in Schwarzschild's space.

With u = R/r, compactness C and δ the angle from the radius, let du = −cos δ ds. Then the ray turns about the
star at the constant rate L = sin δ₀/√(1 − C), and u'' = −L²(u − 3Cu²/2). Along t = s/s_∞, from 0 at the
surface to 1 at infinity, everything is smooth and is kept as a Chebyshev series.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, kernel, routine
from physics.kernels.compiler.lanes import lane, splat, sqrt
from physics.kernels.compiler.rows import Array, Column, point_at
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.bracket import best, bracket, guess, narrowed, width

NODES, _ORDER = 40, 16  # of the Chebyshev series along the ray, and of the Taylor series of one step
_XI_SERIES_BELOW = 0.2  # the ψ under which the closed form of ξ = ₂F₁(1, 3; 4; ψ) cancels
_ANGLES = np.pi * (np.arange(NODES) + 0.5) / NODES
T_NODES = np.sin(0.5 * _ANGLES) ** 2
TO_SERIES = np.cos(np.outer(_ANGLES, np.arange(NODES))) * 2 / NODES  # in 1 − 2t


class Launch(NamedTuple):
    b_pole: Column
    colatitude: Column  # up to 90°
    compactness: Column
    height: Column  # in stellar radii, where the ray is left


class Orbit(NamedTuple):
    length: float  # s_∞
    samples: Array  # u and u' = −cos δ, at `T_NODES`


class Ray(NamedTuple):
    b_pole: float
    compactness: float
    length: float  # s_∞
    turning: float  # L
    terms: int
    series: Array  # of u/(1 − t), B∥/u³ and B⊥/u³t, for a unit b_pole


class Place(NamedTuple):
    u: Lanes
    b: Lanes
    cosine: Lanes  # of the angle θ from the field
    sine: Lanes
    blueshift: Lanes  # the local energy over that at infinity
    path: Lanes  # dl/dt, in stellar radii


@formula
def dipole_factors(psi: float) -> tuple[float, float]:
    """B_r/cosϑ and B_ϑ/sinϑ, over b_pole u³. In flat space they are 1 and ½."""
    if psi > _XI_SERIES_BELOW:
        xi = -3 * (math.log1p(-psi) + psi + 0.5 * psi * psi) / psi**3
    else:
        xi = 0.0
        for n in range(22, -1, -1):
            xi = xi * psi + 3 / (n + 3)
    return xi, math.sqrt(1 - psi) * (1.5 / (1 - psi) - xi)


@formula
def _dipole(psi: float, colatitude: float) -> tuple[float, float]:
    """B_r and B_ϑ, over b_pole u³."""
    radial, polar = dipole_factors(psi)
    return radial * math.cos(colatitude), polar * math.sin(colatitude)


@routine
def _advance(
    u: float, slope: float, step: float, turning: float, compactness: float, c: Array
) -> tuple[float, float]:
    """u and u' a short step on, by their Taylor series."""
    c[0], c[1] = u, slope * step
    u, slope = c[0] + c[1], c[1]
    for n in range(_ORDER - 2):
        square = 0.0
        for i in range(n + 1):
            square += c[i] * c[n - i]
        c[n + 2] = (turning * step) ** 2 * (1.5 * compactness * square - c[n]) / ((n + 1) * (n + 2))
        u, slope = u + c[n + 2], slope + (n + 2) * c[n + 2]
    return u, slope / step


@allocator
def orbit(compactness: float, turning: float, start: float) -> Orbit:
    """Follows the ray that leaves with u' = `start`: once to find s_∞, and again to sample it."""
    samples, scratch = np.empty((2, NODES)), np.empty(_ORDER)
    u, slope, length, longest = 1.0, start, 0.0, 0.4 / max(turning, 1.0)
    while abs(u) > 1e-17:
        step = -u / slope if u < -slope * longest else longest
        u, slope = _advance(u, slope, step, turning, compactness, scratch)
        length += step
    u, slope, last = 1.0, start, 0.0
    for node in range(NODES):
        u, slope = _advance(u, slope, (T_NODES[node] - last) * length, turning, compactness, scratch)
        samples[0, node], samples[1, node], last = u, slope, T_NODES[node]
    return Orbit(length, samples)


@allocator
def trace(launch: Launch) -> Ray:
    compactness, series = launch.compactness, np.zeros((3, NODES))
    radial, polar = _dipole(compactness, launch.colatitude)
    turning = polar / math.hypot(radial, polar) / math.sqrt(1 - compactness)
    length, samples = orbit(compactness, turning, -radial / math.hypot(radial, polar))
    for node in range(NODES):
        t, u, slope = T_NODES[node], samples[0, node], samples[1, node]
        radial, polar = _dipole(compactness * u, launch.colatitude + turning * length * t)
        sine = turning * u * math.sqrt(1 - compactness * u)
        values = u / (1 - t), polar * sine - radial * slope, -(polar * slope + radial * sine) / t
        for row in range(3):
            for n in range(NODES):
                series[row, n] += values[row] * TO_SERIES[node, n]
    terms = NODES
    while terms > 2 and abs(series[2, terms - 1]) + abs(series[2, terms - 2]) < 1e-12 * abs(series[2, 0]):
        terms -= 1
    return Ray(launch.b_pole, compactness, length, turning, min(terms + 4, NODES), series)


@routine
def place(ray: Ray, t: Lanes) -> Place:
    twice, zero = 2 - 4 * t, splat(0.0)
    u, along, across, u_last, along_last, across_last = zero, zero, zero, zero, zero, zero
    for n in range(ray.terms - 1, -1, -1):
        half = 1.0 if n else 0.5
        u, u_last = half * (twice * u + ray.series[0, n]) - u_last, u
        along, along_last = half * (twice * along + ray.series[1, n]) - along_last, along
        across, across_last = half * (twice * across + ray.series[2, n]) - across_last, across
    u, across = u * (1 - t), abs(across) * t
    blueshift = 1 / sqrt(1 - ray.compactness * u)
    size = sqrt(along * along + across * across)
    over = 1 / size
    return Place(
        u,
        ray.b_pole * u * u * u * size,
        along * over,
        across * over,
        blueshift,
        ray.length * blueshift / (u * u),
    )


@routine
def t_at(ray: Ray, height: float) -> float:
    """The t at which the ray is so many stellar radii above the surface."""
    u = 1 / (1 + height)
    if not 0 < u < 1:
        return 1 - u
    found = bracket(0.0, 1 - u, 1.0, -u)
    while width(found) > 1e-15:
        found = narrowed(found, lane(place(ray, splat(guess(found))).u, 0) - u, 1e-15)
    return best(found)


@kernel
def follow(points: Array, out: Array) -> None:
    """The colatitude, b, θ and blueshift where each `Launch` is left."""
    for index in range(len(points)):
        launch = point_at(Launch, points, index)
        ray = trace(launch)
        t = t_at(ray, launch.height)
        there = place(ray, splat(t))
        out[index, 0], out[index, 1] = launch.colatitude + ray.turning * ray.length * t, lane(there.b, 0)
        out[index, 2], out[index, 3] = (
            math.atan2(lane(there.sine, 0), lane(there.cosine, 0)),
            lane(there.blueshift, 0),
        )
