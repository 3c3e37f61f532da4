"""The decay e → e e e⁺, as an integral over the rapidity y of lepton 1 in the parent's frame.

The other two share the mass √q² that lepton 1 leaves. The photon's width jumps wherever a further pair of
levels opens, so the integral is cut there. Only the direct diagram's square is integrated: the other's is the
same with leptons 1 and 2 exchanged.
"""

from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._calls.channels import Channels
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, check_limits
from physics._numerics.quadrature import Breakpoints, Integral, integrate, runs
from physics._processes import costs, leptons
from physics._processes.averages.batches import checked
from physics._processes.collisions import photon_exchange as photon_line
from physics._processes.collisions.photon_exchange import Leg
from physics._processes.leptons import rest_energy
from physics._processes.pairs import highest_pair_level
from physics.kernels.processes.collisions.legs import FIRST_SPIN_AXIS, SECOND_SPIN_AXIS, SPIN_DOWN, SPIN_UP
from physics.kernels.processes.one_vertex import synchrotron
from physics.particles import Lepton
from physics.units import ALPHA

NAMES = ("1", "2", "opposite")
LEVEL_LIMIT = 40
"""The highest level that a lepton can end on: the work grows as its sixth power."""

_WORK_POWER = 6
_STRETCHES_AT_ONCE = 256


class Stretches(NamedTuple):
    """The final levels, and the values of √q² between which no threshold lies."""

    n_1: Array
    n_2: Array
    n_opposite: Array
    low: Array
    high: Array

    def only(self, chosen: Any) -> "Stretches":
        return Stretches(*(column[chosen] for column in self))


def _masses(b: float, n: int) -> Array:
    """Of the levels that a lepton can end on."""
    return rest_energy(b, np.arange(int(highest_pair_level(np.array(b), rest_energy(b, n) - 1)) + 1))


def _thresholds(masses: Array) -> Array:
    return np.unique(np.add.outer(masses, masses))


def _stretches(b: float, n: int, chosen: tuple[Any, ...]) -> Stretches:
    masses = _masses(b, n)
    n_1, n_2, n_opposite = np.nonzero(
        np.add.outer(masses, np.add.outer(masses, masses)) < rest_energy(b, n) * (1 - 1e-15)
    )
    wanted = (chosen[2] is None) | (n_opposite == chosen[2])
    is_first, is_second = ([(pick is None) | (level == pick) for level in (n_1, n_2)] for pick in chosen[:2])
    wanted &= (is_first[0] & is_second[1]) | (is_first[1] & is_second[0])
    n_1, n_2, n_opposite = n_1[wanted], n_2[wanted], n_opposite[wanted]
    thresholds, top = np.append(_thresholds(masses), np.inf), rest_energy(b, n) - masses[n_1]
    first = np.searchsorted(thresholds, masses[n_2] + masses[n_opposite])
    owner, step = runs(np.searchsorted(thresholds, top) - first)
    low, high = thresholds[first[owner] + step], np.minimum(thresholds[first[owner] + step + 1], top[owner])
    return Stretches(n_1[owner], n_2[owner], n_opposite[owner], low, high)


def _split(q: Array, m_2: Array, m_3: Array) -> Array:
    """The momentum of two leptons in the frame of their total mass q; 0 below their threshold."""
    return np.sqrt(np.maximum((q * q - (m_2 + m_3) ** 2) * (q * q - (m_2 - m_3) ** 2), 0)) / (2 * q)


def _broad_photons(b: float, n: int, stretches: Stretches) -> list[Breakpoints]:
    """Where either diagram's photon is just above a threshold, and so broad that its pole does not dominate.

    These places hold about α² of the rate.
    """
    mass, (m_1, m_2, m_3) = rest_energy(b, n), (rest_energy(b, level) for level in stretches[:3])
    thresholds = _thresholds(_masses(b, n))
    rows, which = np.nonzero((thresholds >= (m_1 + m_3)[:, None]) & (thresholds < (mass - m_2)[:, None]))
    m_1, m_2, m_3, low, high, pair = (
        *(each[rows] for each in (m_1, m_2, m_3, *stretches[3:])),
        thresholds[which],
    )
    moving, own = _split(mass, pair, m_2), _split(pair, m_1, m_3)
    breakpoints = [Breakpoints(np.arange(stretches.low.size), 0.0, 0.3 * ALPHA)]
    for sign in (1, -1):
        energy = (np.hypot(pair, moving) * np.hypot(m_1, own) + sign * moving * own) / pair
        share = (np.sqrt(np.maximum(mass**2 + m_1**2 - 2 * mass * energy, 0)) - low) / (high - low)
        inside = np.abs(share - 0.5) < 0.5
        width = np.where(pair > m_1 + m_3, ALPHA**2, 0.3 * ALPHA)[inside]
        breakpoints.append(Breakpoints(rows[inside], np.arcsin(np.sqrt(share[inside])), width))
    return breakpoints


def _integrand(
    b: float, lepton: Lepton, stretches: Stretches, depth: float, rows: Array, t: Array
) -> tuple[Array, Array]:
    """By the spins of leptons 1 and 2 and of the opposite one. √q² = low + (high − low) sin²t."""
    n_1, n_2, n_3, low, high = (np.repeat(column, t.shape[1]) for column in stretches.only(rows))
    mass, m_1, m_2, m_3 = (rest_energy(b, n) for n in (lepton.n, n_1, n_2, n_3))
    risen, left = (high - low) * np.sin(t.ravel()) ** 2, (high - low) * np.cos(t.ravel()) ** 2
    q, above, spare = low + risen, (low - (m_2 + m_3)) + risen, (mass - m_1 - high) + left
    p_1 = np.sqrt(spare * (spare + 2 * q) * (spare + 2 * m_1) * (mass + m_1 + q)) / (2 * mass)
    flux = 0.5 * np.sqrt(above * (above + 2 * m_2) * (above + 2 * m_3) * (q + m_2 + m_3))
    fields, total = np.full(q.size, b), np.zeros((2, q.size, 4, 2))
    spins = leptons.spin_indices(lepton)

    def add(case: tuple[int, ...]) -> None:
        root, spin, last = case
        p_2, p_3 = (
            (sign * flux / q * np.hypot(q, p_1) - np.hypot(m, flux / q) * p_1) / q
            for sign, m in ((root, m_2), (-root, m_3))
        )
        exists = np.flatnonzero(n_3 >= last)
        legs = (
            Leg(lepton.n, 0.0, SPIN_UP if spin else SPIN_DOWN),
            Leg(n_1[exists], p_1[exists], FIRST_SPIN_AXIS),
            Leg(n_3[exists], p_3[exists], SPIN_UP if last else SPIN_DOWN, hole=True),
            Leg(n_2[exists], p_2[exists], SECOND_SPIN_AXIS),
        )
        direct, crossed, overlap, *_ = photon_line.parts(fields[exists], *legs, depth)
        total[..., last][:, exists] += [
            direct - overlap,
            photon_line.noise(depth) * np.sqrt(direct * crossed),
        ]

    threads.run(add, list(product((1, -1), spins, (0, 1))), parallel=False)
    # Both signs of y count alike, and dy = q dq/(mass p₁).
    weight = (
        (ALPHA * b) ** 2
        / np.pi
        * 2
        * q
        * 2
        * np.sqrt(risen * left)
        / (16 * mass**2 * p_1 * flux * len(spins))
    )
    values, errors = (total.reshape(2, -1, 8) * weight[:, None]).swapaxes(1, 2).reshape(2, 8, *t.shape)
    return values, errors


def _at_rest(b: float, lepton: Lepton, chosen: tuple[Any, ...], rtol: float, side: int) -> Array:
    """Rates and errors by the three levels, which are summed if `side` is 1, and then the three spins."""
    stretches, depth = _stretches(b, lepton.n, chosen), photon_line.depth_for(rtol)
    out = np.zeros((2, side, side, side, 2, 2, 2))

    def work(start: int) -> None:
        part = stretches.only(slice(start, start + _STRETCHES_AT_ONCE))
        levels, group = np.unique(part[:3], axis=1, return_inverse=True)
        ends = np.zeros(part.low.size), np.full(part.low.size, np.pi / 2)
        breakpoints = _broad_photons(b, lepton.n, part) if rtol < 3e-4 else []
        integrand, groups = partial(_integrand, b, lepton, part, depth), (group.ravel(), levels.shape[1])
        found = integrate(integrand, ends, breakpoints, 0.5 * rtol, channels=8, groups=groups)
        both = np.array(found).swapaxes(1, 2).reshape(2, -1, 2, 2, 2)
        for order, values in (([0, 1, 2], both), ([1, 0, 2], both.swapaxes(2, 3))):
            wanted = np.all(
                [(pick is None) | (n == pick) for n, pick in zip(levels[order], chosen, strict=True)], axis=0
            )
            np.add.at(
                np.moveaxis(out, 0, 3),
                tuple(levels[order][:, wanted] * (side > 1)),
                values.swapaxes(0, 1)[wanted],
            )

    if stretches.low.size:
        photon_line.warn_of_real_photon()
    threads.run(work, range(0, stretches.low.size, _STRETCHES_AT_ONCE), parallel=False)
    return np.maximum(out, 0)


def _prepare(b: Any, lepton: Lepton) -> tuple[tuple[int, ...], Array, Array, Array]:
    """The shape, the distinct fields, which of them each point has, and its slowing."""
    leptons.check_lepton(lepton)
    shape, (b, pz) = check.broadcast(b=check.field("b", b), pz=lepton.pz)
    return shape, *np.unique(b, return_inverse=True), leptons.inverse_gamma(b, lepton.n, pz)


def decay(b: Any, lepton: Lepton, levels: tuple[Any, ...], rtol: float, by_level: bool) -> Estimate:
    chosen = tuple(check.optional_level(f"n_{name}", n) for name, n in zip(NAMES, levels, strict=True))
    (shape, fields, which, inverse_gamma), rtol = _prepare(b, lepton), check.tolerance(rtol)
    by_level = check.flag("by_level", by_level)
    highest = highest_pair_level(fields, rest_energy(fields, lepton.n) - 1)
    check_limits(
        shape,
        (highest[which], LEVEL_LIMIT, "open Landau levels"),
        (lepton.n, leptons.ONE_VERTEX_LIMIT, "Landau levels"),
    )
    check_field(fields, lepton.n)
    side = int(highest.max(initial=0)) + 1 if by_level else 1
    goal = max(rtol, 1e-10)
    at_rest = partial(_at_rest, lepton=lepton, chosen=chosen, rtol=goal, side=side)
    found = threads.run(at_rest, fields.tolist(), False, ((1 + highest) ** _WORK_POWER).tolist())
    both = np.reshape(found, (fields.size, 2, side, side, side, 2, 2, 2))[which] * inverse_gamma.reshape(
        -1, *(1,) * 7
    )
    # The kernels' index of the opposite lepton runs the other way.
    both = np.flip(both, (-3, -2) if lepton.charge > 0 else -1).transpose(1, 0, 2, 5, 3, 6, 4, 7)
    axes = tuple(f"{kind}_{name}" for name in NAMES for kind in ("n", "spin")[not by_level :])
    return Estimate(Channels(both.reshape(2, *shape, *((side, 2) if by_level else (2,)) * 3), axes), rtol)


def two_steps(b: Any, lepton: Lepton, rtol: float) -> Values:
    (shape, fields, which, inverse_gamma), rtol = _prepare(b, lepton), check.tolerance(rtol)
    check_limits(shape, (lepton.n, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(fields, lepton.n)
    # One integral for each field and mode, over the cosines at which the photon is above its threshold.
    b, mode = np.repeat(fields, 2), np.tile([0, 1], fields.size)
    mass, k = rest_energy(b, lepton.n), 1 + rest_energy(b, mode)

    def to_level(n_final: int) -> Integral:
        def integrand(rows: Array, cosine: Array) -> tuple[Array, float]:
            kernel = partial(synchrotron.differential_rates, lepton.n, n_final, n_final + 1)
            rays = synchrotron.Ray(b=b[rows, None], pz=0.0, theta=np.arccos(cosine))
            rates = threads.over_points(kernel, rays, (1, 8), costs.vertex(lepton.n)).reshape(
                *cosine.shape, 2, 2, 2
            )
            by_mode = leptons.over_initial_spin(lepton, rates, 2).sum(axis=2)
            return 2 * by_mode[np.arange(rows.size), :, mode[rows]][None], 0.0

        sine = 2 * mass * k / (2 * b * (lepton.n - n_final) + k * k)
        is_above = k < mass - rest_energy(b, n_final)
        ends = 0 * b, is_above * np.sqrt(np.maximum(1 - sine * sine, 0))
        return integrate(integrand, ends, [], 0.5 * rtol)

    both = np.reshape(threads.run(to_level, range(lepton.n), parallel=False), (lepton.n, 2, 1, b.size)).sum(
        axis=0
    )
    return checked(Integral(*both.reshape(2, 1, -1, 2).sum(axis=-1)[..., which] * inverse_gamma), shape, rtol)
