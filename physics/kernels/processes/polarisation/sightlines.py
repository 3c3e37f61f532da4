"""Rays that reach the observer, eight at a time, and the dipole's field along them.

A ray is that of `escape/ray.py`, followed backwards: x = 1 − t runs from 0 at the observer to 1 at the
surface. There the radius lies at the angle Ψ = L s_∞ x from the line of sight, and the dipole's axis has the
parts

    m_r = cos i cosΨ + sin i cos a sinΨ        m_Ψ = sin i cos a cosΨ − cos i sinΨ        m_n = −sin i sin a

for the inclination i and the azimuth a. With ξ and η the factors of `dipole_factors`, the field over
b_pole u³η is (ξ/η) m_r along the radius, and −m_Ψ and −m_n across it. So the part along the normal of the
ray's plane is constant, and the others are linear in cos i and sin i cos a: a ring of the image shares them.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import splat
from physics.kernels.compiler.rows import Array, load
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.processes.escape.ray import NODES, T_NODES, TO_SERIES, dipole_factors, orbit

SERIES = 4
_NEARNESS, _POLAR, _ALONG, _ACROSS = range(SERIES)
"""The Chebyshev series of a ray: u/x, η, and the field along the ray and across it within its plane."""


class Ring(NamedTuple):
    """The rays of one impact."""

    length: float  # s_∞
    bend: float  # Ψ at the surface
    terms: int
    series: Array  # by degree: u/x and η, then `_ALONG` and `_ACROSS` per cos i, and per sin i cos a


class Sightlines(NamedTuple):
    terms: int
    series: Array  # by degree, then `SERIES`, then lane
    normal: Lanes  # the field along the normal of the ray's plane, 0 or more


class Field(NamedTuple):
    u: Lanes
    polar: Lanes  # η
    along: Lanes
    across: Lanes


@allocator
def trace_ring(impact: float, compactness: float, tolerance: float) -> Ring:
    turning, series = impact / math.sqrt(1 - compactness), np.zeros((NODES, 6))
    length, samples = orbit(compactness, turning, -math.sqrt((1 - impact) * (1 + impact)))
    for node in range(NODES):
        x, u, cos_delta = 1 - T_NODES[node], samples[0, node], -samples[1, node]
        sin_delta = turning * u * math.sqrt(1 - compactness * u)
        cosine, sine = math.cos(turning * length * x), math.sin(turning * length * x)
        radial, polar = dipole_factors(compactness * u)
        along, across = radial / polar * cos_delta, radial / polar * sin_delta
        values = (
            u / x,
            polar,
            along * cosine - sin_delta * sine,
            across * cosine + cos_delta * sine,
            along * sine + sin_delta * cosine,
            across * sine - cos_delta * cosine,
        )
        for n in range(NODES):
            for row in range(6):
                series[n, row] += values[row] * TO_SERIES[node, n] * (1.0 if n else 0.5)
    terms = NODES
    while terms > 2 and _size(series, terms - 1) + _size(series, terms - 2) < tolerance:
        terms -= 1
    return Ring(length, turning * length, terms, series)


@routine
def _size(series: Array, degree: int) -> float:
    size = 0.0
    for row in range(series.shape[1]):
        size += abs(series[degree, row])
    return size


@routine
def place_in_lane(series: Array, which: int, ring: Ring, toward_us: float, outward: float) -> None:
    """Fills one lane of `Sightlines.series`. The last two are cos i and sin i cos a."""
    for n in range(NODES):
        kept, at = 1.0 if n < ring.terms else 0.0, n * SERIES * LANES + which
        for row in (_NEARNESS, _POLAR):
            series[at + row * LANES] = kept * ring.series[n, row]
        for row in (_ALONG, _ACROSS):
            value = toward_us * ring.series[n, row] + outward * ring.series[n, row + 2]
            series[at + row * LANES] = kept * value


@formula
def colatitude(ring: Ring, toward_us: float, outward: float, normal: float) -> float:
    """Of the point that a ray leaves, from m_r, m_Ψ and m_n there."""
    cosine, sine = math.cos(ring.bend), math.sin(ring.bend)
    off_axis = math.hypot(outward * cosine - toward_us * sine, normal)
    return math.atan2(off_axis, toward_us * cosine + outward * sine)


@formula
def _coefficient(rays: Sightlines, degree: int, row: int) -> Lanes:
    return load(rays.series, degree * SERIES + row)


@formula
def field_at(rays: Sightlines, x: Lanes) -> Field:
    """By Clenshaw's recurrence."""
    y, zero = 2 * x - 1, splat(0.0)
    now = last = Field(zero, zero, zero, zero)
    for n in range(rays.terms - 1, -1, -1):
        factor = (2.0 if n else 1.0) * y
        following = Field(
            factor * now.u + (_coefficient(rays, n, _NEARNESS) - last.u),
            factor * now.polar + (_coefficient(rays, n, _POLAR) - last.polar),
            factor * now.along + (_coefficient(rays, n, _ALONG) - last.along),
            factor * now.across + (_coefficient(rays, n, _ACROSS) - last.across),
        )
        now, last = following, now
    return Field(now.u * x, now.polar, now.along, now.across)


@formula
def across_with_derivatives(rays: Sightlines, x: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """`Field.across`, and its first two derivatives in x."""
    y = 2 * x - 1
    value = slope = curvature = value_last = slope_last = curvature_last = splat(0.0)
    for n in range(rays.terms - 1, -1, -1):
        factor = 2.0 if n else 1.0
        curvature, curvature_last = factor * (y * curvature + 4 * slope) - curvature_last, curvature
        slope, slope_last = factor * (y * slope + 2 * value) - slope_last, slope
        value, value_last = factor * y * value + (_coefficient(rays, n, _ACROSS) - value_last), value
    return value, slope, curvature
