"""The damping of a lepton among photons and pairs in equilibrium (Ghosh & Shovkovy 2024).

The lepton has the mass m = E₀ and the rapidity y. That in the loop has m′, on level n′, and y + x:

    Γ = (α/2E) Σ_n′ Σ_± ±∫dx K F        d = ±mm′ cosh x,   κ = (m² + m′² − 2d)/2b ≥ 0,   ω = E ∓ E′
    K = (d − 1 + bκ)(A + B) − (1 + b(n + n′))(C + D) − σ[(d/m − m)(A − B) − m(C − D)]

A, B, C and D are I²(κ) with the indices (n, n′−1), (n−1, n′), (n, n′) and (n−1, n′−1), and σ is the spin. The
upper sign is emission, with F = 1 + n_B − n_F, or absorption, with n_B + n_F. The lower is annihilation, with
n_B + n_F. At kT = 0 this is Appendix C of arXiv:2603.26545.

The levels are taken in runs, until the last of a run leaves nothing to add. In a weak field, annihilation
takes partners far hotter than kT. Without a Fermi step the terms are smooth in n′, and high levels are taken
in strides. `kernels/processes/averages/heat_bath.py` has F, and takes K from
`kernels/processes/loop/self_energy.py`.
"""

from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values, largest, table_of
from physics._calls.validity import check_field, check_limits
from physics._numerics.batches import in_batches, ragged_range
from physics._numerics.quadrature import Breakpoints, checked, integrate
from physics._processes import costs, leptons
from physics._processes.leptons import ONE_VERTEX_LIMIT, rest_energy
from physics._processes.two_vertex.virtual_lepton import VIRTUAL_LIMIT, highest_coupled_level
from physics.kernels.processes.averages import heat_bath as kernels
from physics.particles import Lepton
from physics.units import ALPHA

PARTS = ("emission", "absorption", "annihilation")
EMISSION, ABSORPTION, ANNIHILATION = range(len(PARTS))
KT_RANGE = replace(check.temperature, low=0, allowed="a finite number, 0 or more")

_PROMISED_RTOL, _RTOL = 1e-6, 1e-8  # a warning comes at the first; the sums and integrals work to the second
_E_FOLDS = 28.0  # by which the terms are expected to fall before a sum over levels is first tested
_UNDERFLOW = 760.0  # e-folds
_COLDEST = 1e-200  # stands in for kT = 0
_INTEGRALS_AT_ONCE = 20_000
_RUN_SHARE = 0.9  # of the work that is left, which a run of levels usually takes
_LAGUERRE_TAIL = 8.0  # in √κ past the turning point, where I² has fallen by e⁻⁶⁴ or more
_MOST_LEVELS = 2 * VIRTUAL_LIMIT
_STRIDES = 4 ** np.arange(1, 6)
# In strides: where each takes over, and within what width. The sum then errs by exp(−π² width²).
_TAKES_OVER, _HANDOVER = 20, 1.6
_FAINTEST_WEIGHT = 1e-11


class _Leptons(NamedTuple):
    """The points of a call, as flat arrays."""

    b: Any
    pz: Array
    kT: Array
    mu: Array  # of the lepton's own kind


def damping_rate(b: ArrayLike, lepton: Lepton, kT: ArrayLike, mu: ArrayLike, part: str | None) -> Values:
    leptons.check_lepton(lepton)
    is_asked = np.isin(PARTS, PARTS if part is None else check.one_of("part", part, PARTS))
    shape, (b, pz, kT, mu) = check.broadcast(
        b=check.field("b", b), pz=lepton.pz, kT=KT_RANGE("kT", kT), mu=check.range_of("mu")("mu", mu)
    )
    points = _Leptons(b, pz, kT, -lepton.charge * mu)
    check_limits(shape, (lepton.n, ONE_VERTEX_LIMIT, "Landau levels"))
    absorbing = _highest_absorbing(points, lepton.n) * is_asked[ABSORPTION]
    partner = np.maximum(_highest_partner(points, lepton.n), 0) * is_asked[ANNIHILATION]
    check_limits(
        shape,
        (absorbing, ONE_VERTEX_LIMIT, "Landau levels"),
        (partner, VIRTUAL_LIMIT, "virtual Landau levels"),
    )
    check_field(points.b, lepton.n)

    def work(field: float, rows: Array) -> Array:
        return _over_levels(
            _Leptons(field, points.pz[rows], points.kT[rows], points.mu[rows]), lepton, is_asked
        )

    terms = np.where(
        _is_smooth(points), np.searchsorted(_strided()[0], absorbing + partner), absorbing + partner
    )
    most = max(int(_INTEGRALS_AT_ONCE / (1 + lepton.n + largest(terms))), 1)
    return checked(in_batches(work, points.b, 1, most), shape, _PROMISED_RTOL)


def _highest_absorbing(points: _Leptons, n: int) -> Array:
    """Where the sum is expected to end, over the levels that a photon lifts it to or that the bath fills."""
    b, pz, kT, mu = points
    plus, hottest = np.hypot(rest_energy(b, n), pz) + np.abs(pz), _E_FOLDS * kT
    omega = hottest + b / plus * (kT > 0)
    by_energy = np.ceil(omega * (2 * plus + omega) / (2 * b))
    by_k_perp = highest_coupled_level(n, 1.3 * hottest / np.sqrt(2 * b)) + 2 * n + 4
    fermi_level = np.floor(((np.maximum(mu, 1) + hottest) ** 2 - 1) / (2 * b))
    filled = np.maximum(fermi_level * (mu + hottest > 0.5 * plus), n)
    return np.maximum((n + np.minimum(by_energy, by_k_perp)) * (kT > 0), filled)


def _highest_partner(points: _Leptons, n: int) -> Array:
    """The same over the levels of the bath's antiparticles; −1 if that sum has no terms.

    A pair's one photon is at least exp[−(2/3b)(1/E₀ + 1/E₀′)] rare, so a weak field takes hot partners.
    """
    b, kT, mu, barrier = points.b, points.kT, -points.mu, 2 / (3 * points.b)
    best = np.maximum(np.sqrt(barrier * kT), np.maximum(mu, 1))
    e_folds = barrier * (1 / rest_energy(b, n) + 1 / best) + np.maximum(best - mu, 0) / np.maximum(
        kT, _COLDEST
    )
    # The E₀′ at which E₀′/kT + barrier/E₀′ has risen by `_E_FOLDS`.
    half = 0.5 * (best + (barrier / best + _E_FOLDS) * kT)
    last = half + np.sqrt(np.maximum(half * half - barrier * kT, 0))
    is_empty = (e_folds > _UNDERFLOW) | ((kT == 0) & (mu <= 1))
    return np.where(is_empty, -1, np.floor((last * last - 1) / (2 * b)) + (kT > 0))


def _over_levels(points: _Leptons, lepton: Lepton, is_asked: Array) -> Array:
    """Γ and its error, summed over the parts that are asked for."""
    n, count = lepton.n, points.pz.size
    start = np.array([0, n + 1, 0])[:, None] + np.zeros(count, int)  # by part and point
    ends = [np.full(count, n), _highest_absorbing(points, n) + 1, _highest_partner(points, n) + 1]
    stop = np.where(is_asked[:, None], ends, start).astype(int)
    total, stages = np.zeros((2, len(PARTS), count)), threads.Stages()
    while (stop > start).any():
        with stages.take(_RUN_SHARE):
            bulk, last = _run_of_levels(points, lepton, start, stop, total[0].sum(axis=0))
        total += bulk + last
        # The terms still to come fall off, on a scale shorter than the levels so far.
        goes_on = (stop * last[0] > _RTOL * total[0].sum(axis=0)) & (points.kT > 0)
        goes_on[EMISSION] = False
        start, stop = stop, stop + goes_on * (stop // 4 + 2)
        check_limits((), (int(stop.max()), _MOST_LEVELS, "virtual Landau levels"))
    return total.sum(axis=1, keepdims=True) * ALPHA / np.hypot(rest_energy(points.b, n), points.pz)


def _is_smooth(points: _Leptons) -> Array:
    """Whether the terms have no Fermi step."""
    return np.abs(points.mu) <= 1


@cache
def _strided() -> tuple[Array, Array]:
    """Some places in a long, smooth sum, and the weights with which they stand for all.

    Smooth windows part the sum, and each part is taken by the trapezoidal rule with its own stride.
    """
    place, strides = np.arange(_MOST_LEVELS), np.r_[1, _STRIDES][:, None]
    begun = 0.5 * scipy.special.erfc((_TAKES_OVER - place / strides) / _HANDOVER)
    begun[0] = 1
    weights = (-np.diff(begun, axis=0, append=0) * strides * (place % strides == 0)).sum(axis=0)
    return place[weights > _FAINTEST_WEIGHT], weights[weights > _FAINTEST_WEIGHT]


def _levels_between(points: _Leptons, n: int, start: Array, stop: Array) -> tuple[Array, ...]:
    """For each term: its part and point as one index, its level, its weight, and whether it counts as their
    last. Of a sum in strides, the terms within a stride of the end do."""
    (places, weights), origin = _strided(), np.where(np.arange(len(PARTS)) == ABSORPTION, n + 1, 0)[:, None]
    is_strided = _is_smooth(points) & (np.arange(len(PARTS)) != EMISSION)[:, None]
    first, end = (
        np.where(is_strided, np.searchsorted(places, each - origin), each).ravel() for each in (start, stop)
    )
    run, step = ragged_range(end - first)
    index, own = first[run] + step, is_strided.ravel()[run]
    level = np.where(own, origin[run // points.mu.size, 0] + places[index * own], index)
    is_last = level >= (stop - 1 - is_strided * ((stop - origin) // _TAKES_OVER)).ravel()[run]
    return run, level, np.where(own, weights[index * own], 1), is_last


def _run_of_levels(points: _Leptons, lepton: Lepton, start: Array, stop: Array, so_far: Array) -> Array:
    """EΓ/α by the run's bulk or its last level, value or error, part and point."""
    (b, pz, kT, mu), n, spins = points, lepton.n, list(leptons.spin_indices(lepton))
    run, inner, weight, is_last = _levels_between(points, n, start, stop)
    part, point = np.divmod(run, pz.size)
    rapidity, sign = np.arcsinh(pz / rest_energy(b, n)), np.where(part == ANNIHILATION, -1.0, 1.0)
    # A fast lepton meets its thermal photons within e^(−2|y|) of one end, which x itself would round away.
    soft_end = np.sign(rapidity[point] * (n - inner)) * (sign > 0)
    loop = kernels.Loop(b, inner, sign, rapidity[point], np.maximum(kT, _COLDEST)[point], mu[point], soft_end)
    loops = table_of(loop)

    def integrand(rows: Array, x: Array) -> tuple[Array, float]:
        def work(some: slice) -> Array:
            kernels.damping(n, loops, rows[some], x[some], out := np.empty((2, *x[some].shape)))
            return out[spins].mean(axis=0)

        chunks = threads.even_chunks(2 * costs.vertex(n), rows.size)
        return (np.concatenate(threads.run(work, chunks)) * weight[rows, None])[None], 0.0

    def floor(first: Array) -> Array:
        """A last level, or a further run, needs few digits of its own."""
        return 0.1 * np.tile(so_far + first.reshape(-1, pz.size).sum(axis=0), 2 * len(PARTS))

    with np.errstate(all="ignore"):
        x_max = _x_max(loop, n)
        breakpoints = _photon_breakpoints(loop, n, x_max) + _fermi_breakpoints(loop)
    origin = soft_end * x_max
    ends = -x_max - origin, x_max - origin
    breakpoints = [each._replace(centre=each.centre - origin) for each in breakpoints]
    groups = run + start.size * is_last, 2 * start.size
    found = integrate(integrand, ends, breakpoints, _RTOL, groups=groups, floor=floor)
    return np.reshape(found, (2, 2, *start.shape)).swapaxes(0, 1)


def _x_max(loop: kernels.Loop, n: int) -> Array:
    """Where κ = 0 or, for annihilation, where the Laguerre functions have ended."""
    b, mass, inner_mass = loop.b, rest_energy(loop.b, n), rest_energy(loop.b, loop.inner)
    along_b = np.abs(0.5 * np.log1p(2 * (n - loop.inner) * b / inner_mass**2))
    # k⊥² = m² + m′² + 2mm′ cosh x. Even if x = 0 is past their end, they may fall until they underflow.
    turning = 2 * b * (n**0.5 + loop.inner**0.5 + _LAGUERRE_TAIL) ** 2
    beyond = np.maximum(turning - (mass + inner_mass) ** 2, 0) + 1500 * b
    return np.where(loop.sign > 0, along_b, 2 * np.arcsinh(np.sqrt(beyond / (4 * mass * inner_mass))))


def _photon_breakpoints(loop: kernels.Loop, n: int, x_max: Array) -> list[Breakpoints]:
    """At both ends the photon goes along B, and at one it is softest. Annihilation peaks at x = 0."""
    b, y, every, is_warm = loop.b, loop.rapidity, np.arange(loop.inner.size), loop.kT > _COLDEST
    mass, inner_mass = rest_energy(b, n), rest_energy(b, loop.inner)
    # Within these the energy changes by kT, and κ by 1.
    thermal = np.where(is_warm, loop.kT / (inner_mass * np.cosh(np.abs(y) + x_max)), np.inf)
    width = np.where(loop.sign < 0, np.inf, np.minimum(thermal, b / (mass * inner_mass * np.sinh(x_max))))
    bose_pole = np.exp(-2 * np.abs(y)) * x_max  # its distance from the soft end
    ends = [
        Breakpoints(
            every,
            side * x_max,
            np.minimum(width, np.where((side == loop.soft_end) & is_warm, bose_pole, np.inf)),
        )
        for side in (-1, 1)
    ]
    return [*ends, Breakpoints(every, 0.0, np.where(loop.sign < 0, np.sqrt(b / (mass * inner_mass)), np.inf))]


def _fermi_breakpoints(loop: kernels.Loop) -> list[Breakpoints]:
    """The poles of n_F nearest the axis: a step at each Fermi momentum, or else the slowest leptons' peak."""
    inner_mass, mu = rest_energy(loop.b, loop.inner), loop.sign * loop.mu
    pole = np.arccosh(np.maximum(mu, inner_mass) / inner_mass + 1j * np.pi * loop.kT / inner_mass)
    centre, width = pole.real * (mu > inner_mass), np.where(loop.kT > _COLDEST, np.abs(pole.imag), np.inf)
    return [Breakpoints(np.arange(mu.size), side * centre - loop.rapidity, width) for side in (-1, 1)]
