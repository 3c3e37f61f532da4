"""Lays out a Compton calculation for the kernels, and reads back its channels."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics import _arguments as check
from physics import _leptons, _two_vertex
from physics._arguments import MODES, SPINS, Array, Values
from physics._channels import Channels
from physics._two_vertex import Job, Options, spread
from physics._validity import check_field
from physics.kernels import compton, compton_total
from physics.kernels.lane_type import LANES
from physics.particles import Lepton, Photon

_AXES = ("n_final", "spin_final", "mode", "mode_final")


class Direction(NamedTuple):
    """Of the outgoing photon; without `phi` the result is integrated over it."""

    theta: Array
    phi: Array | None


def selected(
    b: Any, lepton: Lepton, photon: Photon, towards: Direction | None, chosen: Options, *final: Any
) -> Values:
    """The sum over the channels that match `final`: n_final, spin_final and mode_final."""
    _check_particles(lepton, photon)
    spin, mode = check.spin("spin_final", final[1]), check.mode("mode_final", final[2])
    ignored = np.array(
        [
            float(
                spin not in (None, -lepton.charge * s)
                or photon.mode not in (None, m)
                or mode not in (None, m_final)
            )
            for s in SPINS
            for m in MODES
            for m_final in MODES
        ]
    )
    both = _compute(b, lepton, photon, towards, chosen, check.optional_level("n_final", final[0]), ignored)
    values, errors = both.select(spin_final=spin, mode=photon.mode, mode_final=mode)
    _two_vertex.check_accuracy(chosen, values, errors)
    return check.result(values)


def resolved(
    b: Any, lepton: Lepton, photon: Photon, towards: Direction | None, chosen: Options, n_final: Any
) -> Channels:
    _check_particles(lepton, photon)
    both = _compute(b, lepton, photon, towards, chosen, check.optional_level("n_final", n_final), None)
    _two_vertex.check_accuracy(chosen, *both.values.sum(axis=(-4, -3, -1)))
    return Channels(both.values[0].copy(), both.axes, both.incoming)


def _check_particles(lepton: Lepton, photon: Photon) -> None:
    _leptons.check_lepton(lepton)
    check.instance("photon", photon, Photon)


def _plan(
    b: Any, lepton: Lepton, photon: Photon, towards: Direction | None, chosen: Options, n_final: int | None
) -> tuple[tuple[int, ...], Job, int]:
    """The broadcast shape, the job and its highest final level. Refuses or warns before any work."""
    theta_final, phi_final = (0.0, None) if towards is None else towards
    shape, table = check.broadcast(
        b=check.positive("b", b),
        pz=lepton.pz,
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        theta_final=theta_final,
        phi_final=np.nan if phi_final is None else phi_final,
    )
    fields, pz, omega, theta, phi, theta_final, phi_final = table.T
    n, k_perp = lepton.n, omega * _leptons.sine(theta)
    reached = _leptons.level_reached(fields, n, pz, omega, theta)
    highest = reached if n_final is None else np.minimum(reached, n_final)
    # β' is largest when the lepton ends on the lowest level and the photon leaves across B.
    root_s = _leptons.rest_energy(fields, reached + 1)
    beta = np.maximum(k_perp, root_s - 1) / np.sqrt(2 * fields)
    external = np.maximum(highest, n)
    damped = np.maximum(spread(n, beta), external + 4)
    if chosen.n_virtual_max is not None:
        damped = np.maximum(np.minimum(damped, chosen.n_virtual_max), external)
    _two_vertex.check_size(shape, chosen, external, np.maximum(spread(n, beta), reached), damped)
    check_field(fields, n, n_final)
    _two_vertex.check_approximation(chosen, fields, k_perp)
    _two_vertex.check_two_step(n > 0 and len(fields) > 0, k_perp)

    points = np.empty_like(table)
    points[:, :3], points[:, 3:5] = table[:, 1:4], _two_vertex.pair_widths(chosen, fields, k_perp)
    points[:, 5], points[:, 6] = theta_final, lepton.charge * (phi - phi_final)
    batch = (highest + 1 if n_final is None else 1) * damped * (0.1 + 5e-4 * damped)
    if towards is None:
        job = Job(fields, points, damped, batch * (2 + beta) * (1 + (n + 2 * (k_perp > 2)) ** 0.5), 1)
    else:
        job = Job(fields, points, damped, batch / LANES, LANES)
    return shape, job, int(highest.max(initial=0))


def _compute(
    b: Any,
    lepton: Lepton,
    photon: Photon,
    towards: Direction | None,
    chosen: Options,
    n_final: int | None,
    ignored: Array | None,
) -> Channels:
    """Values and errors along a first axis. With `ignored` channels given, the final levels are summed."""
    shape, job, highest = _plan(b, lepton, photon, towards, chosen, n_final)
    first = min(n_final or 0, highest + 1)
    size = max(highest + 1 - first, 1) if ignored is None else 1
    kernel: Any = compton.differential
    if towards is None:
        kernel = partial(compton_total.cross_sections, np.zeros(8) if ignored is None else ignored)
    kernels = [
        partial(kernel, (lepton.n, spin, first, highest + 1)) for spin in _leptons.spin_indices(lepton)
    ]
    both = _two_vertex.run(kernels, job, chosen, (size, 8)).reshape(2, *shape, size, 2, 2, 2)
    if towards is not None and towards.phi is None:
        both *= 2 * np.pi
    if ignored is None and first:
        both = np.concatenate([np.zeros((2, *shape, first, 2, 2, 2)), both], axis=-4)
    return Channels(_leptons.in_spin_order(lepton, both, -3), _AXES, ("mode",))
