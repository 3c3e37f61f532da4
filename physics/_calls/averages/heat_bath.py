"""The damping of a lepton in a heat bath: an integral over the rapidity x of each level in the loop."""

import math
from typing import Any

import numpy as np

from physics._calls import costs, leptons, threads
from physics._calls.arguments import Array, table_of
from physics._calls.averages.integrals import Marks, Result, integrate, runs
from physics._calls.two_vertex import spread
from physics.kernels.processes import self_energy as kernels
from physics.particles import Lepton
from physics.units import ALPHA

PARTS = ("emission", "absorption", "annihilation")
RTOL = 1e-8
_DEPTH = 28.0
_COLDEST = 1e-200


def highest_levels(b: Any, n: int, pz: Array, kT: Array, mu: Array) -> tuple[Array, Array]:
    """The highest that the lepton is lifted to or the bath fills; and that of the bath's antiparticles."""
    mass = leptons.rest_energy(b, n)
    plus, warm = np.hypot(mass, pz) + np.abs(pz), _DEPTH * kT
    omega = warm + b / plus * (kT > 0)
    lifted = n + np.minimum(
        np.ceil(omega * (2 * plus + omega) / (2 * b)), spread(n, 1.3 * warm / np.sqrt(2 * b)) + 2 * n + 4
    )
    sea, antisea = (np.floor(((np.maximum(side, 1) + warm) ** 2 - 1) / (2 * b)) for side in (mu, -mu))
    # In a weak field the pair's one photon is e^{−1/χ} rare.
    is_rare = (1 / mass + 1 / (np.maximum(-mu, 1) + warm)) / b > 800
    is_empty = (kT == 0) & (-mu <= 1)
    filled = np.maximum(sea * (mu + warm > 0.5 * plus), n)
    return np.maximum(lifted * (kT > 0), filled), np.where(is_rare | is_empty, -1, antisea + (kT > 0))


def rate(b: float, lepton: Lepton, pz: Array, kT: Array, mu: Array, parts: list[int]) -> Result:
    """The sum of these `PARTS`. `mu` is that of the lepton's own kind."""
    n, mass, spins = lepton.n, math.sqrt(1 + 2 * lepton.n * b), list(leptons.spin_indices(lepton))
    (one, level), (other, partner) = (runs(top + 1) for top in highest_levels(b, n, pz, kT, mu))
    part = np.r_[level > n, np.full(other.size, 2)]
    chosen = np.isin(part, parts)
    point, inner, part = np.r_[one, other][chosen], np.r_[level, partner][chosen], part[chosen]
    rapidity, sign = np.arcsinh(pz / mass), np.where(part == 2, -1.0, 1.0)
    loop = kernels.Loop(b, inner, sign, rapidity[point], np.maximum(kT, _COLDEST)[point], mu[point])
    loops = table_of(loop)

    def integrand(rows: Array, x: Array) -> tuple[Array, float]:
        def work(some: slice) -> Array:
            kernels.in_a_bath(n, loops, rows[some], x[some], out := np.empty((2, *x[some].shape)))
            return out[spins].mean(axis=0)

        chunks = threads.even_chunks(2 * costs.vertex(n), rows.size)
        return np.concatenate(threads.run(work, chunks))[None], 0.0

    with np.errstate(all="ignore"):
        ends, marks = _stretch(loop, n, mass)
    found = integrate(integrand, ends, marks, RTOL, groups=(part * pz.size + point, 3 * pz.size))
    return Result(*(np.reshape(found, (2, 3, -1)).sum(axis=1, keepdims=True) * ALPHA / np.hypot(mass, pz)))


def _stretch(loop: kernels.Loop, n: int, mass: float) -> tuple[tuple[Array, Array], list[Marks]]:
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
    marks = [
        Marks(every, side * span, np.minimum(fall, np.where((side * y > 0) & (kT > _COLDEST), soft, np.inf)))
        for side in (-1, 1)
    ]
    marks.append(Marks(every, 0.0, np.where(loop.sign < 0, np.sqrt(b / (mass * inner_mass)), np.inf)))
    # The poles of n_F nearest the axis: a step at each Fermi momentum, or else the slowest leptons' peak.
    fermi = np.arccosh(
        np.maximum(loop.sign * loop.mu, inner_mass) / inner_mass + 1j * np.pi * kT / inner_mass
    )
    width = np.where(kT > _COLDEST, np.abs(fermi.imag), np.inf)
    return (-span, span), marks + [
        Marks(every, side * fermi.real * (loop.sign * loop.mu > inner_mass) - y, width) for side in (-1, 1)
    ]
