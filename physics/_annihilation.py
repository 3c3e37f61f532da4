"""Lays out an annihilation for the kernels, and reads back its channels."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics import _arguments as check
from physics import _leptons, _two_vertex
from physics._arguments import Array, Values
from physics._channels import Channels
from physics._two_vertex import Job, Options, spread
from physics._validity import check_field
from physics.kernels import annihilation, annihilation_total
from physics.kernels.annihilation import States
from physics.kernels.lane_type import LANES
from physics.particles import Electron, Positron


class Frame(NamedTuple):
    """A pair, seen with zero total p_z."""

    energy: Array
    pz: Array  # of the electron
    flux: Array  # E₋E₊|v₋ − v₊|, the same in every frame


def broadcast(b: Any, electron: Electron, positron: Positron, **more: Any) -> tuple[tuple[int, ...], Array]:
    check.instance("electron", electron, Electron)
    check.instance("positron", positron, Positron)
    return check.broadcast(b=check.field("b", b), electron_pz=electron.pz, positron_pz=positron.pz, **more)


def _relative_momentum(one: Array, other: Array) -> Array:
    """sinh(y₁ − y₂) from sinh y₁ and sinh y₂, with all its digits when both are fast."""
    first, second = one * np.hypot(1, other), other * np.hypot(1, one)
    together = np.sign(one) * np.sign(other) > 0
    gap = np.where(np.abs(one - other) > 1e-15 * np.abs(one), one - other, 0)  # 0 if only rounding parts them
    return np.where(together, gap * ((one + other) / np.where(together, first + second, 1)), first - second)


def zero_momentum_frame(table: Array, electron: Electron, positron: Positron) -> Frame:
    mass_1, mass_2 = (
        _leptons.rest_energy(table[:, 0], electron.n),
        _leptons.rest_energy(table[:, 0], positron.n),
    )
    relative = _relative_momentum(table[:, 1] / mass_1, table[:, 2] / mass_2)
    energy = np.sqrt(mass_1**2 + mass_2**2 + 2 * mass_1 * mass_2 * np.hypot(1, relative))
    signed_flux = mass_1 * mass_2 * relative
    return Frame(energy, signed_flux / energy, np.abs(signed_flux))


def per_flux(values: Array, flux: Array, is_open: Any) -> Array:
    """With no flux an open channel is inf, even where its amplitude underflowed."""
    with np.errstate(over="ignore"):
        return np.where(flux > 0, values / np.where(flux > 0, flux, 1), np.where(is_open, np.inf, 0))


def one_channel(both: Channels, chosen: Options, mode_1: str | None, mode_2: str | None) -> Values:
    values, errors = both.select(mode_1=mode_1, mode_2=mode_2)
    _two_vertex.check_accuracy(chosen, values, errors)
    return check.result(values)


def all_channels(both: Channels, chosen: Options) -> Channels:
    _two_vertex.check_accuracy(chosen, *both.select())
    return Channels(both.values[0].copy(), both.axes)


def differential(
    b: Any, electron: Electron, positron: Positron, chosen: Options, omega: Any, theta: Any, delta_phi: Any
) -> Channels:
    """Values and errors along a first axis."""
    shape, table = broadcast(
        b,
        electron,
        positron,
        omega=check.energy("omega", omega),
        theta=check.angle("theta", theta),
        delta_phi=np.nan if delta_phi is None else check.azimuth("delta_phi", delta_phi),
    )
    fields, pz_electron, pz_positron, omega, theta, _ = table.T
    plus, minus = -2 * omega * np.sin(0.5 * (np.pi - theta)) ** 2, -2 * omega * np.sin(0.5 * theta) ** 2
    for n, pz in ((electron.n, pz_electron), (positron.n, pz_positron)):  # E ± p_z left for photon 2
        mass = _leptons.rest_energy(fields, n)
        boost = np.exp(np.arcsinh(pz / mass))
        plus, minus = plus + mass * boost, minus + mass / boost
    is_open = (plus >= 0) & (minus >= 0) & (plus + minus > 0)
    k_1, k_2 = is_open * omega * _leptons.sine(theta), np.sqrt(is_open * plus * minus)
    # The margin covers the rounding of a photon 2 that moves almost along B.
    frame = zero_momentum_frame(table, electron, positron)
    points = np.column_stack([np.maximum(k_1, k_2) + 1e-6 * frame.energy, table[:, 1:]])
    job = _plan(shape, fields, points, np.sqrt(k_1 * k_2), (electron, positron), chosen, 1 / LANES)
    both = _run(
        annihilation.differential, job._replace(multiple=LANES), (electron, positron), chosen, is_open, frame
    )
    return Channels(
        both.reshape(2, *shape, 2, 2) * (2 * np.pi if delta_phi is None else 1), ("mode_1", "mode_2")
    )


def integral(
    kind: int,
    b: Any,
    electron: Electron,
    positron: Positron,
    chosen: Options,
    omega_min: Any,
    pooled: bool,
    **held: Array,
) -> Channels:
    """Values and errors along a first axis. `held` is photon 1's omega or theta, if either is fixed.

    `pooled` says that the caller will sum over both modes.
    """
    shape, table = broadcast(b, electron, positron, omega_min=check.energy("omega_min", omega_min), **held)
    frame, least = zero_momentum_frame(table, electron, positron), table[:, 3]
    is_open = least < 0.5 * frame.energy
    if kind == annihilation_total.SPECTRUM:
        is_open &= (least <= table[:, 4]) & (table[:, 4] <= frame.energy - least)
    points = np.column_stack([frame.energy, frame.pz, least, table[:, -1]])
    batches = (2 if held else 16) * (1 + electron.n + positron.n)
    job = _plan(shape, table[:, 0], points, 0.5 * frame.energy, (electron, positron), chosen, batches)
    both = _run(
        partial(annihilation_total.integrals, kind, pooled and not chosen.strict),
        job,
        (electron, positron),
        chosen,
        is_open,
        frame,
    )
    return Channels(both.reshape(2, *shape, 2, 2), ("mode_1", "mode_2"))


def _plan(
    shape: tuple[int, ...],
    b: Array,
    points: Array,
    mean_k_perp: Array,
    pair: tuple[Electron, Positron],
    chosen: Options,
    batches: float,
) -> Job:
    """Refuses or warns before any work. The points start with their largest k⊥."""
    n = max(pair[0].n, pair[1].n)
    virtual = spread(n, points[:, 0] / np.sqrt(2 * b))
    damped = _two_vertex.crossed_levels(chosen, n, mean_k_perp / np.sqrt(2 * b))
    _two_vertex.check_size(shape, chosen, n, virtual, damped)
    check_field(b, n)
    _two_vertex.check_approximation(chosen, b, points[:, 0])
    _two_vertex.check_two_step(n > 0 and len(b) > 0)
    return Job(b, points, damped, batches * 0.1 * virtual, 1)


def _run(
    kernel: Any, job: Job, pair: tuple[Electron, Positron], chosen: Options, is_open: Array, frame: Frame
) -> Array:
    electron, positron = pair
    kernels = [
        partial(kernel, States(electron.n, spin, positron.n, hole_spin))
        for spin in _leptons.spin_indices(electron)
        for hole_spin in _leptons.spin_indices(positron)
    ]
    wanted = is_open & (frame.flux > 0)
    both = np.zeros((2, len(wanted), 4))
    both[:, wanted] = _two_vertex.run(kernels, job.only(wanted), chosen, (1, 8))[:, :, 0, :4]
    return per_flux(both, frame.flux[:, None], is_open[:, None])
