"""The Stokes vector of an X photon, carried through the birefringent vacuum to the observer.

In the frame that turns with φ, the angle of the field across the ray,

    dS/dl = S × (Ω, 0, 2 dφ/dl)        Ω = ½ ω_local (q + m) sin²θ        S starts as (−1, 0, 0)

The rays are followed inwards, so that the phase Φ = ∫Ω dl still to come is known at each step. Where it is
`Accuracy.resolved_phase`, only the part of S along the axis of that precession is kept.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from numpy.polynomial import chebyshev

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import any_lane, maximum, minimum, splat, sqrt, where, with_lane
from physics.kernels.compiler.rows import Array, Column, empty_rows, gather, point_at, scatter
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import exp, log
from physics.kernels.maths.trigonometry import arctan2, sine_and_cosine
from physics.kernels.processes.escape.ray import NODES
from physics.kernels.processes.polarisation.rotations import Rotation, Stokes, after, precession, turned
from physics.kernels.processes.polarisation.sightlines import (
    SERIES,
    Sightlines,
    across_with_derivatives,
    colatitude,
    field_at,
    place_in_lane,
    trace_ring,
)

_KNEE = 0.3  # the b about which the series of q + m is most detailed
_LIMITING_PHASE = 3.0  # Ωr at the limiting radius
_BISECTIONS = 32
_LEAST_STEP = 1e-14  # of x: a shorter one would be lost in rounding
_NEWTON_MARGIN = 1e3  # the projection may lie so many negligible phases from its place
_TINY = 1e-300


class Source(NamedTuple):
    b_pole: Column
    size: Column  # ωR, or 0 without the vacuum's birefringence
    compactness: Column
    impact: Column
    cos_inclination: Column
    sin_inclination: Column
    cos_azimuth: Column
    sin_azimuth: Column  # 0 or more


class Accuracy(NamedTuple):
    step: float  # over the length in which Ω or φ changes
    negligible_phase: float  # a step with less is never shortened
    resolved_phase: float
    series_tolerance: float
    finds_radius: bool


class Bundle(NamedTuple):
    """Eight rays, and the vacuum that they cross."""

    rays: Sightlines
    source: Source
    length: Lanes  # s_∞
    birefringence: Array  # from `birefringence_series`


class Sample(NamedTuple):
    rate: Lanes  # |dΦ/dx|
    angle: Lanes  # φ less the azimuth
    phase_per_radius: Lanes  # Ωr
    u: Lanes


def birefringence_series(q_plus_m: Callable[[Array], Array], degree: int) -> Array:
    """The Chebyshev series of (q + m)(1 + b)/b², which is finite from b = 0 to ∞."""

    def scaled(y: Array) -> Any:
        b = _KNEE * ((2 / (1 + y)) ** 2 - 1)
        return q_plus_m(b) * (1 + b) / b**2

    return chebyshev.chebinterpolate(scaled, degree)


@formula
def _birefringence(series: Array, b: Lanes) -> Lanes:
    """(q + m)/b²."""
    y = 2 * sqrt(_KNEE / (_KNEE + b)) - 1
    now = last = splat(0.0)
    for n in range(len(series) - 1, 0, -1):
        now, last = 2 * y * now + (series[n] - last), now
    return (y * now + (series[0] - last)) / (1 + b)


@formula
def _sample(bundle: Bundle, x: Lanes) -> Sample:
    field, normal, source = field_at(bundle.rays, x), bundle.rays.normal, bundle.source
    u, transverse_squared = field.u, field.across * field.across + normal * normal
    unit = source.b_pole * field.polar * u * u  # of the field, over u
    b = unit * u * sqrt(transverse_squared + field.along * field.along)
    blueshift = 1 / sqrt(1 - source.compactness * u)
    strength = 0.5 * source.size * blueshift * unit * unit * transverse_squared  # Ω R/u², but for the vacuum
    strength *= _birefringence(bundle.birefringence, b)
    angle = where(normal > 0.0, arctan2(normal, field.across), 0.0)  # else φ only jumps by π
    return Sample(strength * blueshift * bundle.length, angle, strength * u, u)


@formula
def _first_step(bundle: Bundle, accuracy: Accuracy) -> Lanes:
    """Across the far zone, in which Φ ∝ x⁵ is negligible."""
    source = bundle.source
    weak_field = (
        source.size * source.b_pole * source.b_pole * _birefringence(bundle.birefringence, splat(0.0))
    )
    return exp(0.2 * log(accuracy.negligible_phase / maximum(weak_field, 1e-200))) / bundle.length


@formula
def _scale_and_twist(rays: Sightlines, x: Lanes) -> tuple[Lanes, Lanes]:
    """The length in x over which Ω or φ changes, which is short where the ray grazes B; and −2 dφ/dx."""
    across, slope, curvature = across_with_derivatives(rays, x)
    transverse_squared = maximum(across * across + rays.normal * rays.normal, _TINY)
    transverse = sqrt(transverse_squared)
    change = abs(slope) + sqrt(transverse * abs(curvature))
    return 1 / (2 / x + change / transverse), 2 * rays.normal * slope / transverse_squared


@formula
def _either(test: Any, one: Stokes, other: Stokes) -> Stokes:
    return Stokes(where(test, one.Q, other.Q), where(test, one.U, other.U), where(test, one.V, other.V))


@routine
def _limiting_radius(bundle: Bundle, outside: Lanes, inside: Lanes) -> Lanes:
    for _ in range(_BISECTIONS):
        middle = 0.5 * (outside + inside)
        is_inside = _sample(bundle, middle).phase_per_radius > _LIMITING_PHASE
        outside, inside = where(is_inside, outside, middle), where(is_inside, middle, inside)
    return where(outside < 1.0, 1 / _sample(bundle, inside).u, 1.0)


@routine
def _follow(bundle: Bundle, accuracy: Accuracy) -> tuple[Stokes, Lanes, Lanes]:
    """S and φ less the azimuth at the observer, and the limiting radius."""
    zero, one = splat(0.0), splat(1.0)
    x, step, outer = zero, _first_step(bundle, accuracy), _sample(bundle, zero)
    final_angle, onwards = outer.angle, Rotation(one, zero, zero, zero)
    phase_left = splat(accuracy.resolved_phase)  # until the projection; inf after it
    kept = Stokes(zero, zero, zero)  # the axis of the projection, carried to the observer
    outside = inside = one  # of the limiting radius
    while any_lane(x < 1.0):
        # Newton's method lands a step on the projection, backwards if need be.
        end = minimum(x + maximum(minimum(phase_left / outer.rate, step), -step), 1.0)
        width, middle, inner = end - x, _sample(bundle, 0.5 * (x + end)), _sample(bundle, end)
        phase = width * (outer.rate + 4 * middle.rate + inner.rate) * (1 / 6)
        bend = outer.angle - 2 * middle.angle + inner.angle
        turn = precession(phase, 2 * (outer.angle - inner.angle), width * (outer.rate - inner.rate), 8 * bend)
        onwards, phase_left = after(onwards, turn), phase_left - phase

        crosses = where(outside < 1.0, zero, inner.phase_per_radius) > _LIMITING_PHASE
        outside, inside = where(crosses, x, outside), where(crosses, end, inside)

        scale, twist = _scale_and_twist(bundle.rays, end)
        is_there = abs(phase_left) < _NEWTON_MARGIN * accuracy.negligible_phase
        if any_lane(is_there):
            norm = 1 / sqrt(inner.rate * inner.rate + twist * twist + _TINY)
            kept = _either(is_there, turned(onwards, Stokes(norm * inner.rate, zero, norm * twist)), kept)
            phase_left = where(is_there, math.inf, phase_left)

        shortest = where(inner.rate * step < accuracy.negligible_phase, step, _LEAST_STEP * end)
        x, step, outer = end, maximum(accuracy.step * scale, shortest), inner
    S = turned(onwards, Stokes(-one, zero, zero))
    share = S.Q * kept.Q + S.U * kept.U + S.V * kept.V
    S = _either(phase_left < math.inf, S, Stokes(share * kept.Q, share * kept.U, share * kept.V))
    return S, final_angle, _limiting_radius(bundle, outside, inside) if accuracy.finds_radius else one


@kernel
def observe(birefringence: Array, accuracy: Accuracy, points: Array, out: Array) -> None:
    """Q, U, V, the limiting radius and the colatitude of each `Source`. Neighbours may share a `Ring`."""
    series, traced = empty_rows(NODES * SERIES), point_at(Source, points, 0)
    ring = trace_ring(traced.impact, traced.compactness, accuracy.series_tolerance)
    for start in range(0, len(points), LANES):
        terms, length, normal, origin = 0, splat(0.0), splat(0.0), splat(0.0)
        for i in range(LANES):
            each = point_at(Source, points, start + i)
            if each.impact != traced.impact or each.compactness != traced.compactness:
                ring, traced = trace_ring(each.impact, each.compactness, accuracy.series_tolerance), each
            outward, aside = each.sin_inclination * each.cos_azimuth, each.sin_inclination * each.sin_azimuth
            place_in_lane(series, i, ring, each.cos_inclination, outward)
            origin = with_lane(origin, i, colatitude(ring, each.cos_inclination, outward, aside))
            length, normal = with_lane(length, i, ring.length), with_lane(normal, i, aside)
            terms = max(terms, ring.terms)
        source, rays = gather(Source, points, start), Sightlines(terms, series, normal)
        S, angle, radius = _follow(Bundle(rays, source, length, birefringence), accuracy)
        sine, cosine = sine_and_cosine(2 * (angle + arctan2(source.sin_azimuth, source.cos_azimuth)))
        found = cosine * S.Q - sine * S.U, sine * S.Q + cosine * S.U, S.V, radius, origin
        for column in range(len(found)):
            scatter(out, start, column, found[column])
