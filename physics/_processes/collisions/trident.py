"""The trident, e → e e⁻e⁺. Leptons 1 and 2 have the parent's charge, and the third the opposite one.

In the parent's frame, lepton 1 has the rapidity y and leaves the other two the mass q, in whose frame they
have the momentum p. With ψ†ψ = 2E,

    Γ = (α²b²/16π E₀) Σ_{states, ±p} ∫dy W/(qp)        |dy| = q dq/(E₀ p₁)

W is that of `photon_exchange.py`, which names the kernels. With ψ†ψ = 1 this is (α²b²/π) Σ ∫dp₁ W/|v₂ − v₊|.
The photon's width jumps wherever a further pair of levels opens, so the integral is cut there. Only the
direct diagram's square is integrated: the other's is the same with leptons 1 and 2 exchanged.

Nearly all of it is the photon's pole. `two_step_rate` is that part: the synchrotron emission of
`kernels/processes/one_vertex/synchrotron.py`, over the angles at which the photon can make a pair.
"""

import math
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array, Values
from physics._calls.channels import from_kernel
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, check_limits
from physics._numerics.batches import ragged_range
from physics._numerics.quadrature import Breakpoints, Integral, checked, integrate
from physics._processes import costs, leptons
from physics._processes.collisions import photon_exchange
from physics._processes.collisions.legs import Leg, spin_pattern, state_axes
from physics._processes.entries import TableKind
from physics._processes.leptons import ONE_VERTEX_LIMIT, rest_energy
from physics._processes.pairs import highest_pair_level
from physics.kernels.feynman.kinematics import mode_threshold, pair_threshold
from physics.kernels.processes.collisions.legs import FIRST_SPIN_AXIS, SECOND_SPIN_AXIS
from physics.kernels.processes.one_vertex import synchrotron
from physics.particles import Electron, Lepton
from physics.units import ALPHA

LEVEL_LIMIT = 40
"""The highest level that a lepton can end on: the work grows as its sixth power."""

_NAMES = ("1", "2", "opposite")
_LEVEL_AXES, _SPIN_AXES = tuple(f"n_{name}" for name in _NAMES), state_axes(*_NAMES, by_level=False)
_WORK_POWER = 6
_INTERVALS_AT_ONCE = 256
_TIGHTEST_RTOL = 1e-10  # to which the integral is refined
_BROAD_PHOTON_RTOL = 3e-4  # a few times α², the share of the rate that needs `_broad_photons`
_AT_THRESHOLD = 1 - 1e-15  # of the parent's mass: three leptons that are heavier are closed


class _Intervals(NamedTuple):
    """The final levels, and the values of q between which no threshold lies."""

    n_1: Array
    n_2: Array
    n_opposite: Array
    low: Array
    high: Array

    def only(self, rows: Any) -> "_Intervals":
        return _Intervals(*(column[rows] for column in self))

    @property
    def levels(self) -> tuple[Array, Array, Array]:
        return self.n_1, self.n_2, self.n_opposite


def decay(
    b: Any, lepton: Lepton, levels: tuple[Any, ...], rtol: float, *, by_level: bool = False
) -> Estimate:
    """`levels` are the final ones asked for."""
    asked = tuple(check.optional_level(name, n) for name, n in zip(_LEVEL_AXES, levels, strict=True))
    (shape, fields, which, inverse_gamma), rtol = _distinct_fields(b, lepton), check.tolerance(rtol)
    by_level, highest = check.flag("by_level", by_level), _highest_level(fields, lepton.n)
    check_limits(
        shape,
        (highest[which], LEVEL_LIMIT, "open Landau levels"),
        (lepton.n, ONE_VERTEX_LIMIT, "Landau levels"),
    )
    check_field(fields, lepton.n)
    sizes = (int(highest.max(initial=0)) + 1 if by_level else 1,) * len(_NAMES) + (2,) * len(_NAMES)
    at_rest = partial(_at_rest, lepton=lepton, asked=asked, rtol=max(rtol, _TIGHTEST_RTOL), sizes=sizes)
    found = threads.run(
        at_rest, fields.tolist(), parallel=False, costs=((1 + highest) ** _WORK_POWER).tolist()
    )
    by_field = np.reshape(found, (fields.size, 2, math.prod(sizes))).swapaxes(0, 1)
    both = (by_field[:, which] * inverse_gamma[:, None]).reshape(2, *shape, *sizes)
    positrons = ("spin_1", "spin_2") if lepton.charge > 0 else ("spin_opposite",)
    wanted = state_axes(*_NAMES, by_level=by_level)
    return Estimate(from_kernel(both, _LEVEL_AXES + _SPIN_AXES, wanted, flipped=positrons), rtol)


def two_step_rate(b: Any, lepton: Lepton, rtol: float) -> Values:
    (shape, fields, which, inverse_gamma), rtol = _distinct_fields(b, lepton), check.tolerance(rtol)
    check_limits(shape, (lepton.n, ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(fields, lepton.n)
    # One integral for each field and mode, over the cosines at which the photon is above its threshold.
    b, mode = np.repeat(fields, len(MODES)), np.tile(range(len(MODES)), fields.size)
    mass, k_perp = rest_energy(b, lepton.n), np.where(mode, mode_threshold(b, True), mode_threshold(b, False))

    def to_level(n_final: int) -> Integral:
        def integrand(rows: Array, cosine: Array) -> tuple[Array, float]:
            kernel = partial(synchrotron.differential_rates, lepton.n, n_final, n_final + 1)
            rays = synchrotron.Emission(b=b[rows, None], pz=0.0, theta=np.arccos(cosine))
            rates = threads.over_points(kernel, rays, (1, 8), costs.vertex(lepton.n))
            channels = leptons.as_channels(lepton, rates, cosine.shape)
            ordinary, extraordinary = (channels.select(mode=each) for each in MODES)
            return 2 * np.where(mode[rows, None], extraordinary, ordinary)[None], 0.0

        sine = 2 * mass * k_perp / (2 * b * (lepton.n - n_final) + k_perp * k_perp)
        is_above = k_perp < mass - rest_energy(b, n_final)
        return integrate(
            integrand, (0 * b, is_above * np.sqrt(np.maximum(1 - sine * sine, 0))), [], 0.5 * rtol
        )

    found = np.reshape(
        threads.run(to_level, range(lepton.n), parallel=False), (lepton.n, 2, 1, fields.size, len(MODES))
    )
    return checked(found.sum(axis=(0, -1))[..., which] * inverse_gamma, shape, rtol)


def _distinct_fields(b: Any, lepton: Lepton) -> tuple[tuple[int, ...], Array, Array, Array]:
    """The shape, the distinct fields, which of them each point has, and its 1/γ: p_z only slows the clock."""
    leptons.check_lepton(lepton)
    shape, (b, pz) = check.broadcast(b=check.field("b", b), pz=lepton.pz)
    return shape, *np.unique(b, return_inverse=True), leptons.inverse_gamma(b, lepton.n, pz)


def _highest_level(b: Any, n: int) -> Array:
    """That a lepton can end on, with the other two on the lowest."""
    return highest_pair_level(b, rest_energy(b, n) - 1)


def _is_asked(levels: Any, asked: tuple[Any, ...]) -> Array:
    return np.all([(only is None) | (n == only) for n, only in zip(levels, asked, strict=True)], axis=0)


def _at_rest(b: float, lepton: Lepton, asked: tuple[Any, ...], rtol: float, sizes: tuple[int, ...]) -> Array:
    """Rates and errors, along `_LEVEL_AXES` and `_SPIN_AXES`. A level whose axis has size 1 is summed."""
    intervals, e_folds = _intervals(b, lepton.n, asked), photon_exchange.e_folds_for(rtol)
    out, by_level = np.zeros((2, *sizes)), sizes[0] > 1

    def work(start: int) -> None:
        part = intervals.only(slice(start, start + _INTERVALS_AT_ONCE))
        levels, group = np.unique(part.levels, axis=1, return_inverse=True)
        ends = np.zeros(part.low.size), np.full(part.low.size, np.pi / 2)
        breakpoints = _broad_photons(b, lepton.n, part) if rtol < _BROAD_PHOTON_RTOL else []
        integrand, groups = partial(_integrand, b, lepton, part, e_folds), (group.ravel(), levels.shape[1])
        found = integrate(integrand, ends, breakpoints, 0.5 * rtol, channels=8, groups=groups)
        direct = np.array(found).swapaxes(1, 2).reshape(2, -1, 2, 2, 2)
        crossed = from_kernel(direct, ("spin_2", "spin_1", "spin_opposite"), _SPIN_AXES).values
        for own_levels, rates in ((levels, direct), (levels[[1, 0, 2]], crossed)):
            rows = _is_asked(own_levels, asked)
            places: Any = (slice(None), *(own_levels[:, rows] * by_level))
            np.add.at(out, places, rates[:, rows])

    if intervals.low.size:
        photon_exchange.warn_of_real_photon()
    threads.run(work, range(0, intervals.low.size, _INTERVALS_AT_ONCE), parallel=False)
    return np.maximum(out, 0)


def _pair_thresholds(b: float, n: int) -> Array:
    levels = np.arange(int(_highest_level(b, n)) + 1)
    return np.unique(pair_threshold(b, levels[:, None], levels))


def _intervals(b: float, n: int, asked: tuple[Any, ...]) -> _Intervals:
    masses, thresholds = (
        rest_energy(b, np.arange(int(_highest_level(b, n)) + 1)),
        np.append(_pair_thresholds(b, n), np.inf),
    )
    n_1, n_2, n_opposite = np.nonzero(
        np.add.outer(masses, np.add.outer(masses, masses)) < rest_energy(b, n) * _AT_THRESHOLD
    )
    wanted = _is_asked((n_1, n_2, n_opposite), asked) | _is_asked((n_2, n_1, n_opposite), asked)
    n_1, n_2, n_opposite = n_1[wanted], n_2[wanted], n_opposite[wanted]
    first, q_max = (
        np.searchsorted(thresholds, pair_threshold(b, n_2, n_opposite)),
        rest_energy(b, n) - masses[n_1],
    )
    owner, step = ragged_range(np.searchsorted(thresholds, q_max) - first)
    low, high = thresholds[first[owner] + step], np.minimum(thresholds[first[owner] + step + 1], q_max[owner])
    return _Intervals(n_1[owner], n_2[owner], n_opposite[owner], low, high)


def _decay_momentum(mass: Array, m_1: Array, m_2: Array) -> Array:
    """Of two particles in the frame of their total mass; 0 below their threshold."""
    return np.sqrt(np.maximum((mass * mass - (m_1 + m_2) ** 2) * (mass * mass - (m_1 - m_2) ** 2), 0)) / (
        2 * mass
    )


def _broad_photons(b: float, n: int, intervals: _Intervals) -> list[Breakpoints]:
    """Where either diagram's photon is just above a threshold, so broad that its pole does not dominate."""
    mass, (m_1, m_2, m_3) = rest_energy(b, n), (rest_energy(b, level) for level in intervals.levels)
    thresholds, at_own_threshold = _pair_thresholds(b, n), 0.3 * ALPHA  # the width in t of such a place
    rows, which = np.nonzero((thresholds >= (m_1 + m_3)[:, None]) & (thresholds < (mass - m_2)[:, None]))
    m_1, m_2, m_3, low, high = (each[rows] for each in (m_1, m_2, m_3, intervals.low, intervals.high))
    crossed_q = thresholds[which]
    moving, own = _decay_momentum(mass, crossed_q, m_2), _decay_momentum(crossed_q, m_1, m_3)
    breakpoints = [Breakpoints(np.arange(intervals.low.size), 0.0, at_own_threshold)]
    for sign in (1, -1):
        energy_1 = (np.hypot(crossed_q, moving) * np.hypot(m_1, own) + sign * moving * own) / crossed_q
        share = (np.sqrt(np.maximum(mass**2 + m_1**2 - 2 * mass * energy_1, 0)) - low) / (high - low)
        inside = np.abs(share - 0.5) < 0.5
        width = np.where(crossed_q > m_1 + m_3, ALPHA**2, at_own_threshold)[inside]
        breakpoints.append(Breakpoints(rows[inside], np.arcsin(np.sqrt(share[inside])), width))
    return breakpoints


def _integrand(
    b: float, lepton: Lepton, intervals: _Intervals, e_folds: float, rows: Array, t: Array
) -> tuple[Array, Array]:
    """The direct diagram's dΓ/dt, by `_SPIN_AXES` as one axis. q = low + (high − low) sin²t."""
    n_1, n_2, n_3, low, high = (np.repeat(column, t.shape[1]) for column in intervals.only(rows))
    mass, m_1, m_2, m_3 = (rest_energy(b, n) for n in (lepton.n, n_1, n_2, n_3))
    from_low, to_high = (high - low) * np.sin(t.ravel()) ** 2, (high - low) * np.cos(t.ravel()) ** 2
    # The kinetic energies of the two decays, each with its own digits.
    q, inner, outer = low + from_low, (low - (m_2 + m_3)) + from_low, (mass - m_1 - high) + to_high
    p_1 = np.sqrt(outer * (outer + 2 * q) * (outer + 2 * m_1) * (mass + m_1 + q)) / (2 * mass)
    flux = 0.5 * np.sqrt(inner * (inner + 2 * m_2) * (inner + 2 * m_3) * (q + m_2 + m_3))  # qp
    fields, total, spins = np.full(q.size, b), np.zeros((2, q.size, 4, 2)), leptons.spin_indices(lepton)

    def add(case: tuple[int, ...]) -> None:
        root, spin, spin_3 = case
        p_2, p_3 = (
            (sign * flux / q * np.hypot(q, p_1) - np.hypot(m, flux / q) * p_1) / q
            for sign, m in ((root, m_2), (-root, m_3))
        )
        exists = np.flatnonzero(n_3 >= spin_3)
        legs = (
            Leg(lepton.n, 0.0, spin_pattern(spin)),
            Leg(n_1[exists], p_1[exists], FIRST_SPIN_AXIS),
            Leg(n_3[exists], p_3[exists], spin_pattern(spin_3), hole=True),
            Leg(n_2[exists], p_2[exists], SECOND_SPIN_AXIS),
        )
        parts = photon_exchange.parts(fields[exists], *legs, e_folds)
        error = photon_exchange.relative_error(e_folds) * np.sqrt(parts.direct * parts.crossed)
        total[..., spin_3][:, exists] += [parts.direct - parts.overlap, error]

    threads.run(add, list(product((1, -1), spins, (0, 1))), parallel=False)
    dy = 2 * q / (mass * p_1) * 2 * np.sqrt(from_low * to_high)  # per dt; both signs of y count alike
    weight = (ALPHA * b) ** 2 / (16 * np.pi * mass) * dy / (flux * len(spins))
    values, errors = (total.reshape(2, -1, 8) * weight[:, None]).swapaxes(1, 2).reshape(2, 8, *t.shape)
    return values, errors


EXAMPLES = {"pair_creation.trident_*": {"b": 1.5, "lepton": Electron(3, pz=0.3)}}
TABLES = {
    "trident": TableKind(
        "pair creation by a lepton",
        "m c^2 / hbar",
        "pair_creation.trident_rate",
        needs_level=True,
        fixed=dict.fromkeys(state_axes(*_NAMES)),
    )
}
