"""The total Compton cross section, σ/σ_T = 3/(16 p·k) Σ_{n'} ∫dy ⟨|M|²⟩, at one point or along a curve.

`compton_level.to_level` gives the integral. For a lepton on the lowest level it is analytic in s − 1 from
its threshold on, but for the poles of the resonances. So a curve needs about four exact points for each
resonance, and the others are interpolated. A single point is a curve of one.

An elliptical photon adds a term that is odd in its k_z, as the lepton sees it. Along θ or p_z that is a
square root of s, so there the curve is interpolated in k_z.
"""

import cmath
from typing import NamedTuple

from physics.kernels.compiler.jit import allocator, formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane_sum, splat, sqrt, where
from physics.kernels.compiler.rows import (
    Array,
    empty_rows,
    gather,
    lane_numbers,
    load,
    point_at,
    repeat,
    store,
)
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman import amplitude
from physics.kernels.feynman.kinematics import dot, square
from physics.kernels.feynman.propagator import (
    ON_A_POLE,
    Propagator,
    Settings,
    narrowest_width,
    pole_width,
)
from physics.kernels.feynman.regulators import NONE, complex_pole
from physics.kernels.maths import interpolation, quadrature
from physics.kernels.maths.interpolation import Interpolation
from physics.kernels.maths.quadrature import Goal
from physics.kernels.processes.two_vertex.compton import (
    Point,
    States,
    incoming,
    is_open,
    s_minus_m2_of,
    soft_rounding,
    surviving_share,
    workspace_for,
)
from physics.kernels.processes.two_vertex.compton_level import Sums, to_level

EACH_TERM, EACH_CHANNEL, WHOLE_SUM, MOMENTS, INTERFERENCE = range(5)
"""What must meet the tolerance: each final level in each channel, each channel's sum over the levels, or the
sum of those too. The last two ask for the other `Sums` that `to_level` describes."""

# The error budget, in shares of rtol. Within the integrand, the cuts of `amplitude` end the virtual levels.
_FOR_INTERPOLATION = 0.45
_FOR_INTEGRAL = 0.45
_FOR_INTEGRAL_ON_A_CURVE = 0.3  # interpolation magnifies the errors of its nodes
_FOR_INTEGRAL_IF_EXCITED = 0.1  # the integrand oscillates, and its error is estimated less surely
_ROUNDING_NOISE = 1e-24  # of the total: a weaker channel may be only that, which no refining lessens

K_PERP_MAX = 1.8
"""Curves are interpolated only well below the pair threshold, past which every pair of levels is a cusp."""
_LONGEST_STEP = 0.2  # of the resonances' spacing: on a coarser grid, every point would be a node


class RestFrame(NamedTuple):
    """Each point's photon, in the lepton's rest frame."""

    s_minus_m2: Array
    k_perp: Array
    kz: Array
    prefactor: Array  # 3/(16 p·k)
    rounding: Array  # relative


class Path(NamedTuple):
    """How a curve runs, if it is interpolated in k_z. Along θ it keeps ω, and along p_z it keeps k⊥."""

    is_in_kz: bool
    keeps_omega: bool
    kept: float


@allocator
def _in_rest_frame(propagator: Propagator, states: States, points: Array) -> RestFrame:
    rows = len(points) // LANES + 1
    at_rest = RestFrame(
        empty_rows(rows), empty_rows(rows), empty_rows(rows), empty_rows(rows), empty_rows(rows)
    )
    for row in range(rows):
        before = incoming(propagator.settings.b, states.n, states.spin, gather(Point, points, LANES * row))
        store(at_rest.s_minus_m2, row, s_minus_m2_of(before))
        store(at_rest.k_perp, row, sqrt(square(before.k)))
        store(at_rest.kz, row, 0.5 * (before.k.plus - before.k.minus))
        store(at_rest.prefactor, row, 3 / (16 * dot(before.p, before.k)))
        store(at_rest.rounding, row, soft_rounding(propagator, before))
    return at_rest


@routine
def _end_of_curve(b: float, points: Array, at_rest: RestFrame, start: int) -> int:
    """One past the last point that follows from `start` in small steps of one quantity alone."""
    first, stop = point_at(Point, points, start), min(len(points), start + interpolation.LONGEST)
    in_omega = in_pz = in_theta = False
    for i in range(start + 1, stop):
        point, step = point_at(Point, points, i), at_rest.s_minus_m2[i] - at_rest.s_minus_m2[i - 1]
        in_omega |= point.omega != first.omega
        in_pz |= point.pz != first.pz
        in_theta |= point.theta != first.theta
        # For a moving lepton, s can turn round as θ grows.
        is_smooth = in_omega + in_pz + in_theta == 1 and not (in_theta and point.pz)
        is_smooth &= point.ellipticity == first.ellipticity
        is_step = interpolation.goes_on(at_rest.s_minus_m2, start, i) and abs(step) < 2 * b * _LONGEST_STEP
        if not (is_smooth and is_step and max(at_rest.k_perp[start], at_rest.k_perp[i]) < K_PERP_MAX):
            return i
    return stop


@formula
def _path_of(points: Array, at_rest: RestFrame, first: int, last: int) -> Path:
    one, other = point_at(Point, points, first), point_at(Point, points, last)
    if not one.ellipticity or one.omega != other.omega or first == last:
        return Path(False, False, 0.0)
    return Path(True, False, at_rest.k_perp[first]) if one.pz != other.pz else Path(True, True, one.omega)


@formula
def _kz_at(path: Path, s_minus_1: complex) -> complex:
    """The root with a positive real part, of s − 1 = 2ω + k⊥² on this path."""
    if path.keeps_omega:
        return cmath.sqrt(path.kept * (2 + path.kept) - s_minus_1)
    return cmath.sqrt((0.5 * (s_minus_1 - path.kept**2)) ** 2 - path.kept**2)


@formula
def _kz_bounds(path: Path, left: float, right: float, is_up: bool) -> tuple[float, float]:
    """From those in s − 1. One that no k_z reaches is put as far beyond 0 as it lies off the axis."""
    inner, outer = (right, left) if path.keeps_omega else (max(left, path.kept**2), right)
    near, far = _kz_at(path, complex(inner)), _kz_at(path, complex(outer)).real
    return (near.real - abs(near.imag), far) if is_up else (-far, abs(near.imag) - near.real)


@routine
def _begin_curve(
    curve: Interpolation,
    propagator: Propagator,
    at_rest: RestFrame,
    path: Path,
    first: int,
    stop: int,
    n_final: int,
) -> None:
    """Says where this level's term is analytic, and where its poles are."""
    settings, spacing = propagator.settings, 2 * propagator.settings.b
    low, high = (
        (first, stop - 1) if at_rest.s_minus_m2[first] < at_rest.s_minus_m2[stop - 1] else (stop - 1, first)
    )
    below, above = int(at_rest.s_minus_m2[low] / spacing), int(at_rest.s_minus_m2[high] / spacing) + 1
    left = max(n_final * spacing - narrowest_width(propagator, n_final), (below - 1) * spacing)
    right = min((above + 1) * spacing, at_rest.s_minus_m2[high] * 2 / at_rest.k_perp[high])
    if path.is_in_kz:
        left, right = _kz_bounds(path, left, right, at_rest.kz[low] + at_rest.kz[high] > 0)
    interpolation.begin(curve, (at_rest.kz if path.is_in_kz else at_rest.s_minus_m2)[first:stop], left, right)
    if stop == first + 1:
        return
    for n in range(max(below, 1), min(above + 1, settings.n_virtual_max + 1, len(propagator.table))):
        for spin in range(2):
            centre, half_width = complex_pole(
                settings.regulator, n * spacing, pole_width(propagator, n, spin)
            )
            if path.is_in_kz:
                root = _kz_at(path, complex(centre, half_width))
                centre, half_width = root.real, abs(root.imag)
                interpolation.add_pole(curve, -centre, half_width)
            interpolation.add_pole(curve, centre, half_width)


@formula
def _share_for_integral(n: int, is_curve: bool) -> float:
    if n:
        return _FOR_INTEGRAL_IF_EXCITED
    return _FOR_INTEGRAL_ON_A_CURVE if is_curve else _FOR_INTEGRAL


@formula
def error_floor(sum_so_far: Lanes, ignored: Lanes, open_levels: float) -> Lanes:
    """In a sum, a weak level needs fewer digits of its own: it may err by its share of the others'."""
    counted = where(ignored > 0, 0.0, sum_so_far)
    return (counted + _ROUNDING_NOISE * lane_sum(where(counted < ON_A_POLE, counted, 0.0))) / open_levels


@formula
def _open_points(
    b: float, at_rest: RestFrame, first: int, stop: int, n: int, n_final: int
) -> tuple[int, int]:
    """Those of a curve that reach this level. s only rises or only falls along it."""
    while first < stop and not is_open(b, at_rest.s_minus_m2[first], n, n_final):
        first += 1
    while first < stop and not is_open(b, at_rest.s_minus_m2[stop - 1], n, n_final):
        stop -= 1
    return first, stop


@formula
def _add(sums: Array, n_final: int, part: Lanes) -> None:
    row = min(n_final, len(sums) - 1)
    store(sums, row, load(sums, row) + part)


@kernel
def cross_sections(
    ignored: Array,
    converge: int,
    states: States,
    settings: Settings,
    widths: Array,
    points: Array,
    out: Array,
    errors: Array,
) -> int:
    """σ, laid out as in `compton.differential`. The tolerance is not enforced on `ignored` channels."""
    n, b = states.n, settings.b
    cut = amplitude.cut_for(settings.rtol, True) if n else amplitude.FULL_PRECISION
    work = workspace_for(settings, widths, states, points, cut)
    q = quadrature.make_quadrature(2 * len(work.propagator.table))
    curve, at_rest = (
        interpolation.make_interpolation(len(points)),
        _in_rest_frame(work.propagator, states, points),
    )
    if converge == MOMENTS:
        sums, unchecked = Sums(1 - load(ignored, 0), False), splat(0.0)
    elif converge == INTERFERENCE:  # it passes through 0, and the mesh of both modes resolves it too
        sums, unchecked = Sums(1 - load(ignored, 0), True), where(lane_numbers() < 2, 0.0, splat(1.0))
    else:
        sums, unchecked = Sums(splat(0.0), False), load(ignored, 0)
    pooled = converge == WHOLE_SUM
    of_curve = Goal(_FOR_INTERPOLATION * settings.rtol, splat(0.0), unchecked, pooled)
    has_curves = (pooled or converge == EACH_CHANNEL) and n == 0 and settings.regulator != NONE
    is_summed = converge != EACH_TERM and states.stop_final > states.first_final + 1
    end = 0
    while end < len(points):
        first = end
        stop = end = _end_of_curve(b, points, at_rest, first) if has_curves else first + 1
        rtol = _share_for_integral(n, stop > first + 1) * settings.rtol
        path = _path_of(points, at_rest, first, stop - 1)
        for n_final in range(states.first_final + settings.piece, states.stop_final, settings.pieces):
            first, stop = _open_points(b, at_rest, first, stop, n, n_final)
            if first == stop:
                break
            _begin_curve(curve, work.propagator, at_rest, path, first, stop, n_final)
            if converge != EACH_TERM:
                for i in range(first, stop):
                    open_levels = 1 + n + at_rest.s_minus_m2[i] / (2 * b)
                    store(curve.floors, i - first, error_floor(load(out[i], 0), unchecked, open_levels))
            while interpolation.advance(curve, of_curve):
                node = interpolation.node(curve)
                before = incoming(b, n, states.spin, repeat(Point, points, first + node))
                goal = Goal(rtol, load(curve.floors, node), unchecked, pooled)
                if n == 0:
                    amplitude.cut_for_mean(work, surviving_share(b, before), is_summed)
                value, error = to_level(work, q, before, n_final, goal, sums, interpolation.is_fitting(curve))
                interpolation.supply(curve, value, error, of_curve)
            for i in range(first, stop):
                value, error = interpolation.result(curve, i - first)
                _add(out[i], n_final, value)
                _add(errors[i], n_final, error)
    for i in range(len(points)):
        for row in range(out.shape[1]):
            value, error = load(out[i], row), load(errors[i], row)
            store(out[i], row, at_rest.prefactor[i] * value)
            store(errors[i], row, at_rest.prefactor[i] * (error + at_rest.rounding[i] * value))
    return amplitude.highest_damped_level(work)
