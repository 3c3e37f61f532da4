"""The optical depth of a ray to photon splitting: τ = (α³/60π²) ω⁵ ∫dl (ω_local/ω)⁵ (b sinθ)⁶ M².

M² is the squared amplitude, averaged over the daughters' energies. `_processes/escape/splitting_depth.py`
fits its logarithm as a Chebyshev series in b and k, for each strip of b.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import (
    any_lane,
    floor,
    lane,
    lane_max,
    minimum,
    splat,
    sqrt,
    where,
    with_lane,
)
from physics.kernels.compiler.rows import Array, lane_numbers, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths import quadrature
from physics.kernels.maths.elementary import exp, log, log1p
from physics.kernels.maths.quadrature import Goal, Quadrature, peak
from physics.kernels.processes.escape.ray import place
from physics.kernels.processes.escape.ray_survey import PairThreshold, Survey, open_intervals

LAST_K = 1.9999
"""Up to this k⊥ the rate is exact. An O parent's has a pole at 2, whose integral would diverge."""

_WEAK, _STRONG, _STRIP = 0.1, 3.0, 0.4
"""The strips are even in arsinh(u/_STRONG), with u = arsinh(b/_WEAK): they widen as M² nears a power of b."""
_BEND = 3.0  # the series is in ln(1 + s/_BEND), where s = −ln(1 − k²/4) spreads out the threshold
_SPAN = math.log1p(-math.log1p(-0.25 * LAST_K**2) / _BEND)
_NEAR_THRESHOLD = 0.01  # the 1 − k/2 from which the amplitude's rise needs a graded mesh
_DEPARTURE = 5.0
"""In a weak field the rate exceeds its low-frequency form by under this times (bk)², at any k."""


class Fit(NamedTuple):
    """Both are indexed by the parent's mode, O first, and the strip."""

    series: Array  # then by the degree in b, and in k
    terms: Array  # then by b or k; none if that mode does not split


def field_at(strips: Any) -> Any:
    """The b that lies so many strips from 0."""
    return _WEAK * np.sinh(_STRONG * np.sinh(_STRIP * strips))


def strips_to(b: float) -> int:
    return int(math.asinh(math.asinh(b / _WEAK) / _STRONG) / _STRIP) + 1


def k_at(share: Any) -> Any:
    """The k⊥ that lies this share of the way along the series' variable."""
    return 2 * np.sqrt(-np.expm1(-_BEND * np.expm1(_SPAN * share)))


@formula
def _arsinh(x: Lanes) -> Lanes:
    return log(x + sqrt(1 + x * x))


@routine
def _series(fit: Fit, mode: int, strip: int, x: Lanes, y: Lanes) -> Lanes:
    """By Clenshaw's recurrence, in y within x."""
    outer, outer_last = splat(0.0), splat(0.0)
    for i in range(fit.terms[mode, strip, 0] - 1, -1, -1):
        inner, inner_last = splat(0.0), splat(0.0)
        for j in range(fit.terms[mode, strip, 1] - 1, -1, -1):
            inner, inner_last = 2 * y * inner + (fit.series[mode, strip, i, j] - inner_last), inner
        outer, outer_last = 2 * x * outer + (inner - y * inner_last - outer_last), outer
    return outer - x * outer_last


@routine
def _mean_square(fit: Fit, b: Lanes, k: Lanes, is_beyond: bool) -> Lanes:
    """Beyond `LAST_K` an X parent keeps its amplitude there, and an O parent takes its low-frequency one."""
    position, k = _arsinh(_arsinh(b / _WEAK) / _STRONG) / _STRIP, minimum(k, LAST_K)
    strips = minimum(floor(position), fit.terms.shape[1] - 1.0)
    along_k, total = log1p(-log((1 - 0.5 * k) * (1 + 0.5 * k)) / _BEND) * (2 / _SPAN) - 1, splat(0.0)
    for mode in range(2):
        y = splat(-1.0) if is_beyond and not mode else along_k
        for strip in range(int(-lane_max(-strips)), int(lane_max(strips)) + 1):
            inside = abs(strips - strip) < 0.5
            if fit.terms[mode, strip, 0] and any_lane(inside):
                total += where(inside, exp(_series(fit, mode, strip, 2 * (position - strip) - 1, y)), 0.0)
    return total


@routine
def _of_interval(
    q: Quadrature,
    survey: Survey,
    fit: Fit,
    omega: float,
    ends: tuple[float, float],
    is_beyond: bool,
    goal: Goal,
) -> Lanes:
    start, end = ends
    quadrature.begin(q, start, end)
    # In a strong field the depth builds up far out, where b falls through 1.
    quadrature.add_pole(q, peak(1.0, survey.ray.b_pole ** (-1 / 3)))
    for t in ends:
        there = place(survey.ray, splat(t))
        gap = 1 - 0.5 * omega * lane(there.sine * there.blueshift, 0)
        if not is_beyond and gap < _NEAR_THRESHOLD:
            quadrature.add_pole(q, peak(t, gap * t))
    quadrature.lay_panels(q, 0.6 * end, goal.rtol)
    while quadrature.advance(q, goal):
        for row in range(quadrature.rows(q)):
            offset, jacobian = quadrature.nodes(q, row)
            there = place(survey.ray, quadrature.pole_of(q).centre + offset)
            k_per_omega = there.sine * there.blueshift
            square = (there.b * k_per_omega) * (there.b * k_per_omega)
            values = _mean_square(fit, there.b, omega * k_per_omega, is_beyond) * square * square * square
            values *= there.path * jacobian / there.blueshift
            estimated = (
                values * minimum(_DEPARTURE * omega * omega * square, 1.0) * (1.0 if is_beyond else 0.0)
            )
            for i in range(LANES):
                store(q.samples, LANES * row + i, with_lane(splat(lane(values, i)), 2, lane(estimated, i)))
        quadrature.close_panel(q)
    value, error = quadrature.totals(q)
    return with_lane(value, 1, lane(error, 0))


@routine
def splitting_integral(
    q: Quadrature, survey: Survey, fit: Fit, omega: float, end: float, rtol: float
) -> tuple[float, float, float]:
    """From t = 0 to `end`, with l in stellar radii; its error; and its estimated part, at k⊥ ≥ 2."""
    crossings = 2 * open_intervals(survey, PairThreshold(omega * (2 / LAST_K), 0.0, 0.0), 0.0, end)
    total, start = splat(0.0), 0.0
    for index in range(crossings + 1):
        stop = survey.crossings[index] if index < crossings else end
        if start < stop:
            goal = Goal(rtol, splat(0.5 * lane(total, 0)), lane_numbers(), False)
            total += _of_interval(q, survey, fit, omega, (start, stop), index % 2 == 1, goal)
        start = stop
    return lane(total, 0), lane(total, 1), lane(total, 2)
