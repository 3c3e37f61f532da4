"""Plans and runs the kernels of Compton scattering, for one collision or for an average over many."""

import itertools
import math
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import leptons
from physics._calls.arguments import MODES, SPINS, Array, table_of
from physics._calls.channels import Channels
from physics._calls.validity import check_field
from physics._processes import costs
from physics._processes.two_vertex import two_vertex
from physics._processes.two_vertex.two_vertex import Estimate, Job, Options, spread
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes.averages import compton_transitions
from physics.kernels.processes.two_vertex import compton, compton_total
from physics.particles import Lepton, Photon


class Direction(NamedTuple):
    """Of the outgoing photon; without `phi` the result is integrated over it."""

    theta: Array
    phi: Array | None


def direction(theta_final: ArrayLike, phi_final: ArrayLike | None) -> Direction:
    phi = None if phi_final is None else check.azimuth("phi_final", phi_final)
    return Direction(check.angle("theta_final", theta_final), phi)


def channel_picks(photon: Photon, spin_final: Any, mode_final: Any) -> dict[str, Any]:
    check.instance("photon", photon, Photon)
    spin_final, mode_final = check.spin("spin_final", spin_final), check.mode("mode_final", mode_final)
    return {"spin_final": spin_final, "mode": photon.mode, "mode_final": mode_final}


def scatter(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    towards: Direction | None,
    chosen: Options,
    n_final: int | None,
    *,
    picks: dict[str, Any] | None = None,
    by_level: bool = False,
) -> Estimate:
    """Runs the kernel. With `picks`, only that sum of channels need meet a loose tolerance."""
    leptons.check_lepton(lepton)
    check.instance("photon", photon, Photon)
    n_final, by_level = check.optional_level("n_final", n_final), check.flag("by_level", by_level)
    shape, job, highest = _plan(b, lepton, photon, towards, chosen, n_final, picks["mode"] if picks else None)
    kernel: Any = compton.differential
    if towards is None:
        sharing, ignored = compton_total.LEVELS_SHARE, np.zeros(8)
        if chosen.strict or by_level:
            sharing = compton_total.NONE_SHARE
        elif picks:
            sharing, ignored = compton_total.ALL_SHARE, _left_out(lepton.charge, **picks)
        if sharing != compton_total.NONE_SHARE and lepton.n == 0 and chosen.damped:
            job = _as_curve(job)
        kernel = partial(compton_total.cross_sections, ignored, sharing)
    kernels, levels = _by_spin(kernel, lepton, n_final, highest), (highest + 1,) if by_level else ()
    both = two_vertex.run(kernels, job, chosen, (math.prod(levels), 8)).reshape(2, *shape, *levels, 2, 2, 2)
    if towards is not None and towards.phi is None:
        both *= 2 * np.pi
    axes = ("n_final",) * by_level + ("spin_final", "mode", "mode_final")
    return Estimate(Channels(leptons.in_spin_order(lepton, both, -3), axes, ("mode",)), chosen.rtol)


def moments(
    b: float, lepton: Lepton, photon: Photon, chosen: Options, n_final: int | None, **finals: Any
) -> Array:
    """The three moments of σ for unpolarised light, by value or error, photon and moment."""
    _, job, highest = _plan(b, lepton, photon, None, chosen, n_final, None)
    ignored = _left_out(lepton.charge, mode=None, **finals)
    kernel = partial(compton_total.cross_sections, ignored, compton_total.MOMENTS)
    found = two_vertex.run(_by_spin(kernel, lepton, n_final, highest), job, chosen, (1, 8))
    return found[:, :, 0, :3] / len(MODES)


def between(
    b: float, lepton: Lepton, photons: tuple[Array, Array], chosen: Options, n_final: int, **finals: Any
) -> Array:
    """`compton_transitions` for the k± of the photons before and after, by value or error, pair and mode."""
    (plus, minus), after = photons
    if not plus.size:
        return np.empty((2, 0, len(MODES)))
    k_perp, fields = np.sqrt(plus * minus), np.full(plus.size, b)
    gain = check.largest(leptons.rest_energy(b, lepton.n) * (plus + minus) + plus * minus)
    reached = max(lepton.n + math.floor(gain / (2 * b)), n_final)
    damped = check_work((), chosen, b, lepton.n, k_perp.max(), reached, n_final)[2]
    pair_o, pair_x = two_vertex.pair_widths(chosen, fields, k_perp)
    point = compton_transitions.Transition(plus, minus, after[0], after[1], pair_o, pair_x)
    usual_beta = np.sqrt(np.mean(plus * minus + after[0] * after[1]) / (2 * b))
    cost = costs.scattering(spread(max(lepton.n, n_final), usual_beta)) / LANES
    job = Job(fields, table_of(point), np.full(plus.size, damped), np.full(plus.size, cost), LANES)
    counted = 1 - np.array([_left_out(lepton.charge, mode=mode, **finals) for mode in MODES])
    kernels = _by_spin(partial(compton_transitions.transitions, counted), lepton, n_final, n_final)
    return two_vertex.run(kernels, job, chosen, (1, len(MODES)))[:, :, 0]


def _by_spin(kernel: Any, lepton: Lepton, n_final: int | None, highest: int) -> list[two_vertex.Kernel]:
    first = min(n_final or 0, highest + 1)
    return [
        partial(kernel, compton.States(n=lepton.n, spin=spin, first_final=first, stop_final=highest + 1))
        for spin in leptons.spin_indices(lepton)
    ]


def _as_curve(job: Job) -> Job:
    """If one quantity runs along the points, and most of the work is where the kernel can interpolate."""
    if len(job.points) < two_vertex.SHORTEST_CURVE:
        return job
    point = compton.Point(*job.points.T)
    middle = slice(len(job.b) // 2, len(job.b) // 2 + 3)
    changes = sum(np.diff(column[middle]) != 0 for column in (point.pz, point.omega, point.theta))
    is_smooth = point.omega * np.sin(point.theta) < compton_total.K_PERP_MAX
    if np.min(changes) == 1 and job.microseconds[is_smooth].sum() > 0.5 * job.microseconds.sum():
        return job._replace(
            is_curve=True, microseconds=job.microseconds * np.where(is_smooth, costs.INTERPOLATED, 1)
        )
    return job


@cache
def _left_out(charge: int, spin_final: int | None, mode: str | None, mode_final: str | None) -> Array:
    """1 for each of the kernel's channels that a sum does not take."""
    picks = (None if spin_final is None else -charge * spin_final, mode, mode_final)
    states = itertools.product(SPINS, MODES, MODES)
    return np.array(
        [any(p not in (None, s) for p, s in zip(picks, each, strict=True)) for each in states], float
    )


def check_work(
    shape: tuple[int, ...],
    chosen: Options,
    b: Any,
    n: int,
    k_perp: Any,
    reached: Any,
    n_final: int | None,
    mode: str | None = None,
) -> tuple[Any, Any, Any]:
    """Refuses or warns. Returns the highest final level, the largest β and the highest damped level.

    `mode` is that of the incoming photon, if only one is wanted.
    """
    highest = reached if n_final is None else np.minimum(reached, n_final)
    # β' is largest when the lepton ends on the lowest level and the photon leaves across B.
    beta = np.maximum(k_perp, leptons.rest_energy(b, reached + 1) - 1) / np.sqrt(2 * b)
    if n_final is not None:
        beta = np.minimum(beta, k_perp / np.sqrt(2 * b) + n**0.5 + highest**0.5 + compton.UNDERFLOWS)
    external, virtual = np.maximum(highest, n), spread(n, beta)
    # The product of the two vertices peaks where the geometric mean of their β would.
    mean_beta = np.sqrt(beta * k_perp / np.sqrt(2 * b))
    joined = virtual if n_final is None else np.minimum(virtual, spread(external, mean_beta))
    damped = np.maximum(joined, external + 4)
    if chosen.n_virtual_max is not None:
        damped = np.maximum(np.minimum(damped, chosen.n_virtual_max), external)
    two_vertex.check_size(shape, chosen, external, virtual, damped)
    check_field(b, n, n_final if n_final == check.largest(highest) else 0)
    two_vertex.check_two_step(n > 0 and 0 not in shape, k_perp, b, mode)
    return highest, beta, damped


def _plan(
    b: Any,
    lepton: Lepton,
    photon: Photon,
    towards: Direction | None,
    chosen: Options,
    n_final: int | None,
    mode: str | None,
) -> tuple[tuple[int, ...], Job, int]:
    """The broadcast shape, the job and its highest final level. Refuses or warns before any work."""
    theta_final, phi_final = (0.0, None) if towards is None else towards
    shape, columns = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        theta_final=theta_final,
        phi_final=np.nan if phi_final is None else phi_final,
    )
    # Scalars are quicker than arrays of one.
    b, pz, omega, theta, phi, theta_final, phi_final = columns if shape else columns.ravel()
    n, k_perp = lepton.n, omega * leptons.sine(theta)
    highest, beta, damped = check_work(
        shape, chosen, b, n, k_perp, leptons.level_reached(b, n, pz, omega, theta), n_final, mode
    )
    top = int(check.largest(highest))
    pair_o, pair_x = two_vertex.pair_widths(chosen, b, k_perp)
    delta_phi = lepton.charge * (phi - phi_final)
    point = compton.Point(
        pz=pz,
        omega=omega,
        theta=theta,
        pair_o=pair_o,
        pair_x=pair_x,
        theta_final=theta_final,
        delta_phi=delta_phi,
    )
    crossed_poles = n + 2 * (k_perp > 2)
    rows_of_nodes = (2 + beta) * (1 + crossed_poles**0.5) if towards is None else 1 / LANES
    cost = (
        (highest + 1 if n_final is None else 1)
        * rows_of_nodes
        * costs.scattering(damped if n_final is None else spread(n, beta))
    )
    job = Job(
        b=np.array(b, ndmin=1),
        points=table_of(point, np.shape(b)),
        damped_levels=np.array(damped, ndmin=1),
        microseconds=np.array(cost, ndmin=1),
        multiple=1 if towards is None else LANES,
        most_pieces=top + 1 if n_final is None else 1,
    )
    return shape, job, top
