"""The damping of a lepton in a heat bath: an integral over the rapidity x of each level in the loop."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from physics._calls import arguments, threads
from physics._calls.arguments import Array, Values, largest, table_of
from physics._calls.validity import check_field, check_limits
from physics._numerics.quadrature import Breakpoints, Integral, integrate, runs
from physics._processes import costs, leptons
from physics._processes.averages.batches import checked, in_batches
from physics._processes.two_vertex.virtual_lepton import VIRTUAL_LIMIT, highest_coupled_level
from physics.kernels.processes.averages import heat_bath as kernels
from physics.particles import Lepton
from physics.units import ALPHA

KT_RANGE = replace(arguments.temperature, low=0, allowed="a finite number, 0 or more")
PARTS = ("emission", "absorption", "annihilation")
EMISSION, ABSORPTION, ANNIHILATION = range(len(PARTS))
RTOL = 1e-8
_E_FOLDS = 28.0  # by which the terms are expected to fall before a sum over levels is first tested
_UNDERFLOW = 760.0
_COLDEST = 1e-200


def damping_rate(b: Any, lepton: Lepton, kT: Any, mu: Any, part: str | None) -> Values:
    leptons.check_lepton(lepton)
    names = PARTS if part is None else [arguments.one_of("part", part, PARTS)]
    parts = [PARTS.index(name) for name in names]
    shape, (fields, pz, temperature, potential) = arguments.broadcast(
        b=arguments.field("b", b), pz=lepton.pz, kT=KT_RANGE("kT", kT), mu=arguments.range_of("mu")("mu", mu)
    )
    own = -lepton.charge * potential
    check_limits(shape, (lepton.n, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    highest = check(shape, highest_levels(fields, lepton.n, pz, temperature, own), parts)
    check_field(fields, lepton.n)
    found = in_batches(
        lambda field, rows: rate(field, lepton, pz[rows], temperature[rows], own[rows], parts),
        fields,
        1,
        max(int(20_000 / (1 + lepton.n + highest)), 1),
    )
    return checked(found, shape, 1e-6)


def highest_levels(b: Any, n: int, pz: Array, kT: Array, mu: Array) -> tuple[Array, Array]:
    """Where the sums are expected to end: the one over the levels that the lepton is lifted to or the bath
    fills, and that over the bath's antiparticles, which is −1 if it has no terms."""
    mass = leptons.rest_energy(b, n)
    plus, warm = np.hypot(mass, pz) + np.abs(pz), _E_FOLDS * kT
    omega = warm + b / plus * (kT > 0)
    lifted = n + np.minimum(
        np.ceil(omega * (2 * plus + omega) / (2 * b)),
        highest_coupled_level(n, 1.3 * warm / np.sqrt(2 * b)) + 2 * n + 4,
    )
    sea = np.floor(((np.maximum(mu, 1) + warm) ** 2 - 1) / (2 * b))
    filled = np.maximum(sea * (mu + warm > 0.5 * plus), n)
    return np.maximum(lifted * (kT > 0), filled), _highest_partner(b, mass, kT, -mu)


def _highest_partner(b: Any, mass: Any, kT: Array, mu: Array) -> Array:
    """A pair's one photon is at least exp[−(2/3b)(1/E₀ + 1/E₀')] rare, so a weak field takes hot partners."""
    barrier = 2 / (3 * b)
    best = np.maximum(np.sqrt(barrier * kT), np.maximum(mu, 1))
    rarity = barrier * (1 / mass + 1 / best) + np.maximum(best - mu, 0) / np.maximum(kT, _COLDEST)
    # The E₀' at which E₀'/kT + barrier/E₀' has risen by `_E_FOLDS`.
    half = 0.5 * (best + (barrier / best + _E_FOLDS) * kT)
    last = half + np.sqrt(np.maximum(half * half - barrier * kT, 0))
    is_empty = (rarity > _UNDERFLOW) | ((kT == 0) & (mu <= 1))
    return np.where(is_empty, -1, np.floor((last * last - 1) / (2 * b)) + (kT > 0))


def check(shape: tuple[int, ...], highest: tuple[Array, Array], parts: list[int]) -> float:
    """Refuses too many levels in these parts. Returns the most that a point has."""
    lifted, partner = highest[0] * (ABSORPTION in parts), np.maximum(highest[1], 0) * (ANNIHILATION in parts)
    check_limits(
        shape,
        (lifted, leptons.ONE_VERTEX_LIMIT, "Landau levels"),
        (partner, VIRTUAL_LIMIT, "virtual Landau levels"),
    )
    return largest(lifted + partner)


def rate(b: float, lepton: Lepton, pz: Array, kT: Array, mu: Array, parts: list[int]) -> Integral:
    """The sum of these `PARTS`. `mu` is that of the lepton's own kind.

    The levels are taken in runs, until the last of a run leaves nothing to add.
    """
    n, is_asked = lepton.n, np.isin(range(len(PARTS)), parts)[:, None]
    lifted, partner = highest_levels(b, n, pz, kT, mu)
    start = np.array([0, n + 1, 0])[:, None] + np.zeros(pz.size, int)
    stop = np.where(is_asked, [np.full(pz.size, n), lifted + 1, partner + 1], start)
    total, stages = np.zeros((2, len(PARTS), pz.size)), threads.Stages()
    while (stop > start).any():
        with stages.take(0.9):
            found = _levels(b, lepton, pz, kT, mu, start, stop, total[0].sum(axis=0))
        total += found.sum(axis=1)
        # The terms still to come fall off, on a scale shorter than the levels so far.
        goes_on = (stop * found[0, 1] > RTOL * total[0].sum(axis=0)) & (kT > 0)
        goes_on[EMISSION] = False
        start, stop = stop, stop + goes_on * (stop // 4 + 2)
        check_limits((), (int(stop.max()), 2 * VIRTUAL_LIMIT, "virtual Landau levels"))
    return Integral(*(total.sum(axis=1, keepdims=True) * ALPHA / np.hypot(math.sqrt(1 + 2 * n * b), pz)))


def _levels(
    b: float, lepton: Lepton, pz: Array, kT: Array, mu: Array, start: Array, stop: Array, so_far: Array
) -> Array:
    """E Γ/α from a run of levels, by value or error, the run's bulk or last level, part and point."""
    n, mass, spins = lepton.n, math.sqrt(1 + 2 * lepton.n * b), list(leptons.spin_indices(lepton))
    run, place = runs((stop - start).ravel())
    (part, point), inner = np.divmod(run, pz.size), start.ravel()[run] + place
    rapidity, sign = np.arcsinh(pz / mass), np.where(part == ANNIHILATION, -1.0, 1.0)
    loop = kernels.Loop(b, inner, sign, rapidity[point], np.maximum(kT, _COLDEST)[point], mu[point])
    loops = table_of(loop)

    def integrand(rows: Array, x: Array) -> tuple[Array, float]:
        def work(some: slice) -> Array:
            kernels.damping(n, loops, rows[some], x[some], out := np.empty((2, *x[some].shape)))
            return out[spins].mean(axis=0)

        chunks = threads.even_chunks(2 * costs.vertex(n), rows.size)
        return np.concatenate(threads.run(work, chunks))[None], 0.0

    with np.errstate(all="ignore"):
        ends, breakpoints = _stretch(loop, n, mass)
    groups = run + start.size * (inner == stop.ravel()[run] - 1), 2 * start.size

    def floor(first: Array) -> Array:
        """A last level, or a further run, needs few digits of its own."""
        return 0.1 * np.tile(so_far + first.reshape(-1, pz.size).sum(axis=0), 2 * len(PARTS))

    found = integrate(integrand, ends, breakpoints, RTOL, groups=groups, floor=floor)
    return np.reshape(found, (2, 2, *start.shape))


def _stretch(loop: kernels.Loop, n: int, mass: float) -> tuple[tuple[Array, Array], list[Breakpoints]]:
    b, y, kT, every = loop.b, loop.rapidity, loop.kT, np.arange(loop.inner.size)
    inner_mass = leptons.rest_energy(b, loop.inner)
    span = np.abs(0.5 * np.log1p(2 * (n - loop.inner) * b / inner_mass**2))
    # The Laguerre functions end at this k⊥² = m² + m'² + 2mm' cosh x, or 60 e-folds beyond that at x = 0.
    least = (mass + inner_mass) ** 2
    beyond = np.maximum(2 * b * (n**0.5 + loop.inner**0.5 + 8) ** 2 - least, 0) + 1500 * b
    span = np.where(loop.sign > 0, span, 2 * np.arcsinh(np.sqrt(beyond / (4 * mass * inner_mass))))
    # At the ends the photon goes along B. One is the softest, and k⊥²/2b grows by 1 within the other width.
    thermal = np.where(kT > _COLDEST, kT / (inner_mass * np.cosh(np.abs(y) + span)), np.inf)
    fall = np.where(loop.sign < 0, np.inf, np.minimum(thermal, b / (mass * inner_mass * np.sinh(span))))
    soft = np.exp(-2 * np.abs(y)) * span  # the distance of the pole of n_B
    breakpoints = [
        Breakpoints(
            every, side * span, np.minimum(fall, np.where((side * y > 0) & (kT > _COLDEST), soft, np.inf))
        )
        for side in (-1, 1)
    ]
    breakpoints.append(
        Breakpoints(every, 0.0, np.where(loop.sign < 0, np.sqrt(b / (mass * inner_mass)), np.inf))
    )
    # The poles of n_F nearest the axis: a step at each Fermi momentum, or else the slowest leptons' peak.
    fermi = np.arccosh(
        np.maximum(loop.sign * loop.mu, inner_mass) / inner_mass + 1j * np.pi * kT / inner_mass
    )
    width = np.where(kT > _COLDEST, np.abs(fermi.imag), np.inf)
    return (-span, span), breakpoints + [
        Breakpoints(every, side * fermi.real * (loop.sign * loop.mu > inner_mass) - y, width)
        for side in (-1, 1)
    ]
