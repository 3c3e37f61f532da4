"""Lays out a Compton calculation for the kernels, and reads back its channels."""

import itertools
import math
from functools import cache, partial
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


class Wanted(NamedTuple):
    """Which results the caller will see, and so which must meet the tolerance."""

    n_final: int | None
    by_level: bool
    ignored: Array = np.zeros(8)  # the channels left out of a sum; all 0 if they stay apart
    summed: bool = False


@cache
def _ignored(charge: int, spin: int | None, mode: str | None, mode_final: str | None) -> Array:
    picks = itertools.product(SPINS, MODES, MODES)
    chosen = (None if spin is None else -charge * spin, mode, mode_final)
    return np.array(
        [any(c not in (None, p) for c, p in zip(chosen, pick, strict=True)) for pick in picks], float
    )


def selected(
    b: Any, lepton: Lepton, photon: Photon, towards: Direction | None, chosen: Options, *final: Any
) -> Values:
    """The sum over the channels that match `final`: n_final, spin_final and mode_final."""
    _check_particles(lepton, photon)
    n_final = check.optional_level("n_final", final[0])
    spin, mode = check.spin("spin_final", final[1]), check.mode("mode_final", final[2])
    wanted = Wanted(n_final, False, _ignored(lepton.charge, spin, photon.mode, mode), True)
    both = _compute(b, lepton, photon, towards, chosen, wanted)
    values, errors = both.select(spin_final=spin, mode=photon.mode, mode_final=mode)
    _two_vertex.check_accuracy(chosen, values, errors)
    return check.result(values)


def resolved(
    b: Any,
    lepton: Lepton,
    photon: Photon,
    towards: Direction | None,
    chosen: Options,
    n_final: Any,
    by_level: bool,
) -> Channels:
    _check_particles(lepton, photon)
    both = _compute(
        b, lepton, photon, towards, chosen, Wanted(check.optional_level("n_final", n_final), by_level)
    )
    for mode in MODES:
        _two_vertex.check_accuracy(chosen, *both.select(mode=mode))
    return Channels(both.values[0], both.axes, both.incoming)


def _check_particles(lepton: Lepton, photon: Photon) -> None:
    _leptons.check_lepton(lepton)
    check.instance("photon", photon, Photon)


def _plan(
    b: Any, lepton: Lepton, photon: Photon, towards: Direction | None, chosen: Options, n_final: int | None
) -> tuple[tuple[int, ...], Job, int]:
    """The broadcast shape, the job and its highest final level. Refuses or warns before any work."""
    theta_final, phi_final = (0.0, None) if towards is None else towards
    shape, table = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        theta_final=theta_final,
        phi_final=np.nan if phi_final is None else phi_final,
    )
    columns = table[0] if len(table) == 1 else table.T  # scalars are quicker than arrays of one
    fields, pz, omega, theta, phi, theta_final, phi_final = columns
    n, k_perp = lepton.n, omega * _leptons.sine(theta)
    reached = _leptons.level_reached(fields, n, pz, omega, theta)
    highest = reached if n_final is None else np.minimum(reached, n_final)
    # β' is largest when the lepton ends on the lowest level and the photon leaves across B.
    root_s = _leptons.rest_energy(fields, reached + 1)
    beta = np.maximum(k_perp, root_s - 1) / np.sqrt(2 * fields)
    external = np.maximum(highest, n)
    virtual = spread(n, beta)
    damped = np.maximum(virtual, external + 4)
    if chosen.n_virtual_max is not None:
        damped = np.maximum(np.minimum(damped, chosen.n_virtual_max), external)
    _two_vertex.check_size(shape, chosen, external, np.maximum(virtual, reached), damped)
    top = int(check.largest(highest))
    check_field(fields, n, n_final if n_final == top else 0)
    _two_vertex.check_approximation(chosen, fields, k_perp)
    _two_vertex.check_two_step(n > 0 and len(table) > 0, k_perp)

    points, fields = np.empty_like(table), table[:, 0]
    points[:, :3], points[:, 3:5] = table[:, 1:4], _two_vertex.pair_widths(chosen, fields, k_perp)
    points[:, 5], points[:, 6] = theta_final, lepton.charge * (phi - phi_final)
    levels = top + 1 if n_final is None else 1
    batch = (highest + 1 if n_final is None else 1) * damped * (0.03 + 3e-4 * damped)
    if towards is None:
        cost, multiple = batch * (2 + beta) * (1 + (n + 2 * (k_perp > 2)) ** 0.5), 1
    else:
        cost, multiple = batch / LANES, LANES
    return (
        shape,
        Job(fields, points, np.array(damped, ndmin=1), np.array(cost, ndmin=1), multiple, levels),
        top,
    )


def _total_kernel(chosen: Options, wanted: Wanted) -> Any:
    if chosen.strict or wanted.by_level:
        return partial(compton_total.cross_sections, np.zeros(8), compton_total.NONE_SHARE)
    sharing = compton_total.ALL_SHARE if wanted.summed else compton_total.LEVELS_SHARE
    return partial(compton_total.cross_sections, wanted.ignored, sharing)


def _compute(
    b: Any, lepton: Lepton, photon: Photon, towards: Direction | None, chosen: Options, wanted: Wanted
) -> Channels:
    """Values and errors along a first axis."""
    shape, job, highest = _plan(b, lepton, photon, towards, chosen, wanted.n_final)
    first = min(wanted.n_final or 0, highest + 1)
    levels = (highest + 1,) if wanted.by_level else ()
    kernel = _total_kernel(chosen, wanted) if towards is None else compton.differential
    kernels = [
        partial(kernel, (lepton.n, spin, first, highest + 1)) for spin in _leptons.spin_indices(lepton)
    ]
    both = _two_vertex.run(kernels, job, chosen, (math.prod(levels), 8)).reshape(2, *shape, *levels, 2, 2, 2)
    if towards is not None and towards.phi is None:
        both *= 2 * np.pi
    return Channels(_leptons.in_spin_order(lepton, both, -3), _AXES[0 if levels else 1 :], ("mode",))
