"""Runs the kernel of two-photon emission, and integrates it over ω₁ and both directions."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values, table_of
from physics._calls.channels import Channels
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, check_limits, warn
from physics._numerics.quadrature import Breakpoints, Integral, integrate
from physics._processes import costs, leptons
from physics._processes.averages.batches import checked
from physics._processes.two_vertex import jobs, virtual_lepton
from physics._processes.two_vertex.jobs import Job
from physics._processes.two_vertex.virtual_lepton import OPEN_LIMIT, Options, highest_coupled_level
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes.three_vertex import two_photon_emission as kernels
from physics.particles import Lepton
from physics.units import ALPHA

FALL_LIMIT = 20
"""The most levels that a total can fall: each one between adds two lines to a triple integral."""

_AXES = ("spin_final", "mode_1", "mode_2")
_INTEGRALS_AT_ONCE = 512


def _finals(
    shape: tuple[int, ...], b: Array, lepton: Lepton, n_final: Any, deepest: int = OPEN_LIMIT
) -> range:
    """Refuses or warns."""
    chosen, n = check.optional_level("n_final", n_final), lepton.n
    check_limits(
        shape, (n, OPEN_LIMIT, "Landau levels"), (n - (chosen or 0), deepest, "levels from n down to n_final")
    )
    check_field(b, n)
    finals = range(n) if chosen is None else range(min(chosen, n), min(chosen + 1, n))
    if finals and n - finals[0] > 1 and b.size:
        warn(
            "cascade",
            "A fall by two levels or more can be a cascade: the result includes that two-step process, which "
            "one-photon emission counts too.",
        )
    return finals


def _run(b: Array, lepton: Lepton, finals: range, points: Array, chosen: Options, size: int) -> Array:
    """Values and errors by point, final level and the kernel's channels."""
    n, each = lepton.n, np.ones(len(points))
    cost = len(finals) * costs.scattering(highest_coupled_level(n, np.sqrt(n - finals.start))) / LANES
    job = Job(
        b * each, points, each * (n - 1) * (n - finals.start > 1), each * cost, LANES, max(len(finals), 1)
    )
    spins = leptons.spin_indices(lepton)
    runs = [
        partial(kernels.differential, kernels.States(n, spin, finals.start, finals.stop)) for spin in spins
    ]
    return jobs.run(runs, job, chosen, (size, 8))


def differential(
    b: Any,
    lepton: Lepton,
    photons: tuple[Any, ...],
    n_final: Any,
    regulator: str,
    rtol: float,
    by_level: bool,
) -> Estimate:
    leptons.check_lepton(lepton)
    chosen = virtual_lepton.checked_options(regulator, "synchrotron", None, rtol)
    omega_1, theta_1, theta_2, delta_phi = photons
    shape, (b, pz, omega_1, theta_1, theta_2, turn) = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        omega_1=check.energy("omega_1", omega_1),
        theta_1=check.angle("theta_1", theta_1),
        theta_2=check.angle("theta_2", theta_2),
        delta_phi=np.nan if delta_phi is None else check.azimuth("delta_phi", delta_phi),
    )
    points = table_of(kernels.Point(pz, omega_1, theta_1, theta_2, -lepton.charge * turn))
    levels = (max(lepton.n, 1),) * by_level
    both = _run(b, lepton, _finals(shape, b, lepton, n_final), points, chosen, levels[0] if by_level else 1)
    both = both.reshape(2, *shape, *levels, 2, 2, 2) * (2 * np.pi if delta_phi is None else 1)
    return Estimate(
        Channels(leptons.in_spin_order(lepton, both, -3), ("n_final",) * by_level + _AXES), chosen.rtol
    )


class _Fall(NamedTuple):
    """From rest to one level."""

    b: float
    lepton: Lepton
    n_final: int
    omega_min: float
    weights: Array  # of the kernel's channels
    chosen: Options

    @property
    def mass(self) -> float:
        return float(leptons.rest_energy(self.b, self.lepton.n))

    def energy(self, level: Any, cosine: Any, other: Any = 0.0, other_cosine: Any = 0.0) -> Array:
        """Of the photon that ends the fall to `level`, after one of energy `other`; 0 if none is left."""
        excess = 2 * self.b * (self.lepton.n - level) - other * (
            2 * self.mass - other * (1 - other_cosine**2)
        )
        excess = np.maximum(excess, 0) * (other < self.mass)
        doppler = np.maximum(self.mass - other * (1 - other_cosine * cosine), 1e-300)
        return excess / (doppler + np.sqrt(np.maximum(doppler**2 - excess * (1 - cosine**2), 0)))


def _lines(fall: _Fall, one: Array, two: Array) -> list[Breakpoints]:
    """Along ω₁: where either photon is that of a cascade's first step."""
    levels, rows = np.arange(fall.n_final + 1, fall.lepton.n)[:, None], np.arange(one.size)
    if not levels.size:
        return []
    on_pole = virtual_lepton.pole_widths(fall.chosen, fall.b, fall.lepton.n - 1)[levels[:, 0]]
    width = on_pole.min(axis=1, keepdims=True) / (2 * fall.mass)
    second = fall.energy(levels, two)
    centre, beside = (fall.energy(fall.n_final, one, second + shift, two) for shift in (0, -width))
    return [
        Breakpoints(rows, fall.energy(levels, one), width),
        Breakpoints(rows, centre, np.abs(beside - centre)),
    ]


def _over_energy(fall: _Fall, one: Array, two: Array) -> Array:
    """The integrals over ω₁ and Δφ at these cosines, and their errors.

    A soft photon's energy cannot be had as what the other leaves. So the upper half of the range is taken
    with the photons exchanged.
    """
    middle, low = 0.5 * fall.energy(fall.n_final, one), np.full(2 * one.size, fall.omega_min)
    halfway = np.r_[middle, fall.energy(fall.n_final, two, middle, one)]
    own, other, rows = np.r_[one, two], np.r_[two, one], np.arange(low.size)

    def integrand(rows: Array, omega: Array) -> tuple[Array, Array]:
        angles = np.arccos(own[rows, None]), np.arccos(other[rows, None])
        points = table_of(kernels.Point(0.0, omega, *angles, np.nan))
        finals = range(fall.n_final, fall.n_final + 1)
        both = _run(np.array(fall.b), fall.lepton, finals, points, fall.chosen, 1)[:, :, 0] @ fall.weights
        values, errors = 2 * np.pi * both.reshape(2, 1, *omega.shape)
        return values, errors

    ends = low, np.minimum(halfway, fall.energy(fall.n_final, own, low, other))
    breakpoints = [Breakpoints(rows, 0.0, 0.0), *_lines(fall, own, other)]
    return np.array(
        integrate(integrand, ends, breakpoints, 0.3 * fall.chosen.rtol, groups=(rows % one.size, one.size))
    )


def _over_directions(fall: _Fall) -> Integral:
    """Mirrors and the exchange of the photons leave a quarter to do: |cosθ₂| < cosθ₁."""
    is_cascade = fall.lepton.n - fall.n_final > 1
    across = (
        float(leptons.rest_energy(fall.b, fall.n_final)) / fall.mass
    )  # the energies change within this of 90°

    def breakpoints(rows: Array) -> list[Breakpoints]:
        # Both photons of a cascade can be on their lines at once if they leave together along B.
        return [Breakpoints(rows, 0.0, across)] * (across < 0.5) + [
            Breakpoints(rows, 1.0, ALPHA)
        ] * is_cascade

    def over_second(rows: Array, cosines: Array) -> tuple[Array, Array]:
        one = cosines.ravel()

        def integrand(rows: Array, two: Array) -> tuple[Array, Array]:
            pairs = np.array([np.repeat(one[rows], two.shape[1]), two.ravel()])
            parts = np.array_split(pairs, -(-two.size // _INTEGRALS_AT_ONCE), axis=1)
            both = np.concatenate(threads.run(lambda part: _over_energy(fall, *part), parts, False), axis=-1)
            return both[0].reshape(1, *two.shape), both[1].reshape(1, *two.shape)

        value, error = integrate(
            integrand, (-one, one), breakpoints(np.arange(one.size)), 0.3 * fall.chosen.rtol
        )
        return 2 * value.reshape(1, *cosines.shape), 2 * error.reshape(1, *cosines.shape)

    return integrate(
        over_second, (np.zeros(1), np.ones(1)), breakpoints(np.zeros(1, int)), 0.3 * fall.chosen.rtol
    )


def _at_rest(fall: _Fall) -> Integral:
    levels, cosines = np.arange(fall.n_final + 1, fall.lepton.n)[:, None, None], np.linspace(-1, 1, 41)
    first = fall.energy(levels, cosines)
    second = fall.energy(fall.n_final, cosines[:, None], first, cosines)
    if not fall.chosen.damped and (np.minimum(first, second) > fall.omega_min).any() and fall.weights.any():
        return Integral(np.full((1, 1), np.inf), np.zeros((1, 1)))
    return _over_directions(fall)


def total(
    b: Any, lepton: Lepton, omega_min: Any, n_final: Any, picks: dict[str, Any], regulator: str, rtol: float
) -> Values:
    leptons.check_lepton(lepton)
    chosen = virtual_lepton.checked_options(regulator, "synchrotron", None, max(check.tolerance(rtol), 1e-10))
    shape, (b, pz, omega_min) = check.broadcast(
        b=check.field("b", b), pz=lepton.pz, omega_min=check.energy("omega_min", omega_min)
    )
    finals = _finals(shape, b, lepton, n_final, FALL_LIMIT)
    singles = leptons.in_spin_order(lepton, np.eye(8).reshape(8, 2, 2, 2), 1)
    weights = np.reshape(Channels(singles, _AXES).select(**picks), (2, 2, 2))
    weights = (weights + weights.swapaxes(1, 2)).ravel()
    distinct, which = np.unique(b + 1j * omega_min, return_inverse=True)
    falls = [
        _Fall(at.real, lepton, level, at.imag, weights, chosen)
        for at in distinct.tolist()
        for level in finals
    ]
    work = [float(lepton.n - fall.n_final) ** 2 for fall in falls]
    found = np.reshape(threads.run(_at_rest, falls, False, work), (distinct.size, len(finals), 2)).sum(axis=1)
    return checked(Integral(*(found[which].T * leptons.inverse_gamma(b, lepton.n, pz))[:, None]), shape, rtol)
