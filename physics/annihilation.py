"""Annihilation into one photon, e⁻ e⁺ → γ, and into two. Cross sections are in σ_T.

The flux is |v₋ − v₊| along B, so they are inf when both leptons move alike. The two-photon functions take
`regulator`, `widths`, `n_virtual_max` and `rtol` as `compton` does.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values, table_of
from physics._calls.channels import Channels, check_options
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, check_limits
from physics._processes import costs, leptons, pairs
from physics._processes.entries import TableKind
from physics._processes.two_vertex import jobs, virtual_lepton
from physics._processes.two_vertex.jobs import SHORTEST_CURVE, Job
from physics._processes.two_vertex.truncation import warns_if_truncated
from physics._processes.two_vertex.virtual_lepton import Options, checked_options, highest_coupled_level
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes.one_vertex import annihilation as one_photon
from physics.kernels.processes.two_vertex import annihilation, annihilation_total
from physics.particles import Electron, Positron
from physics.units import ALPHA, THOMSON

__all__ = [
    "one_photon_channels",
    "one_photon_cross_section",
    "two_photon_angular_distribution",
    "two_photon_channels",
    "two_photon_cross_section",
    "two_photon_differential_channels",
    "two_photon_differential_cross_section",
    "two_photon_spectrum",
]


def one_photon_cross_section(
    b: ArrayLike, electron: Electron, positron: Positron, *, mode: str | None = None
) -> Values:
    """σ = 4π²α |J|² / (b |v₋ − v₊|), summed over the photon's modes unless one is given.

    >>> round(one_photon_cross_section(10, Electron(pz=1), Positron(pz=-1)), 2)
    15.3
    """
    check_options(mode=mode)
    return one_photon_channels(b, electron, positron).select(mode=mode)


def one_photon_channels(b: ArrayLike, electron: Electron, positron: Positron) -> Channels:
    """`one_photon_cross_section` by mode."""
    pair, highest = _pair(b, electron, positron), max(electron.n, positron.n)
    check_limits(pair.shape, (highest, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(pair.b, highest)
    kernel = partial(one_photon.squared_currents, electron.n, positron.n)
    point = one_photon.Point(b=pair.b, pz=pair.frame.pz)
    currents = threads.over_points(kernel, point, (1, 8), costs.vertex(highest))
    currents = leptons.over_initial_spin(positron, currents.reshape(-1, 2, 2, 2), -3)
    values = np.pi**2 * ALPHA / THOMSON * leptons.over_initial_spin(electron, currents, -2) / pair.b[:, None]
    is_open = np.array([True, highest > 0])  # the lowest level couples to the O mode alone
    values = pairs.per_flux(values, pair.frame.flux[:, None], is_open)
    return Channels(values.reshape(*pair.shape, 2), ("mode",))


@warns_if_truncated
def two_photon_differential_cross_section(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    omega: ArrayLike,
    theta: ArrayLike,
    delta_phi: ArrayLike | None = None,
    *,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """dσ/(dω dcosθ dΔφ) = α² ω |M|² / (2b |v₋ − v₊|) of photon 1; without `delta_phi`, dσ/(dω dcosθ).

    Δφ = φ₂ − φ₁. The factor ½ for identical photons is included. It is 0 where no photon 2 can take the
    remaining energy and p_z.

    >>> two_photon_differential_cross_section(1, Electron(pz=0.5), Positron(pz=-0.5), 2.0, 0.1)
    0.0
    """
    check_options(mode_1=mode_1, mode_2=mode_2)
    chosen = checked_options(regulator, widths, n_virtual_max, rtol)
    return _differential(b, electron, positron, chosen, omega, theta, delta_phi).select(
        mode_1=mode_1, mode_2=mode_2
    )


@warns_if_truncated
def two_photon_cross_section(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    *,
    omega_min: ArrayLike,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The total, over photons that both have at least `omega_min` in the frame of zero total p_z.

    It grows as ln(1/omega_min): a soft photon can accompany one-photon annihilation.

    >>> pair = Electron(pz=0.52687), Positron(pz=-0.52687)
    >>> round(two_photon_cross_section(1.0114, *pair, omega_min=0.01), 4)
    0.8689
    """
    chosen, modes = (
        checked_options(regulator, widths, n_virtual_max, rtol),
        {"mode_1": mode_1, "mode_2": mode_2},
    )
    return _integral(b, electron, positron, chosen, omega_min, modes).select(**modes)


@warns_if_truncated
def two_photon_spectrum(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    omega: ArrayLike,
    *,
    omega_min: ArrayLike,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """dσ/dω of photon 1 in the frame of zero total p_z. It integrates to `two_photon_cross_section`."""
    chosen, modes = (
        checked_options(regulator, widths, n_virtual_max, rtol),
        {"mode_1": mode_1, "mode_2": mode_2},
    )
    return _integral(
        b, electron, positron, chosen, omega_min, modes, omega=check.energy("omega", omega)
    ).select(**modes)


@warns_if_truncated
def two_photon_angular_distribution(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    theta: ArrayLike,
    *,
    omega_min: ArrayLike,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """dσ/dcosθ of photon 1 in the frame of zero total p_z. It integrates to `two_photon_cross_section`."""
    chosen, modes = (
        checked_options(regulator, widths, n_virtual_max, rtol),
        {"mode_1": mode_1, "mode_2": mode_2},
    )
    return _integral(
        b, electron, positron, chosen, omega_min, modes, theta=check.angle("theta", theta)
    ).select(**modes)


@warns_if_truncated
def two_photon_differential_channels(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    omega: ArrayLike,
    theta: ArrayLike,
    delta_phi: ArrayLike | None = None,
    *,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """`two_photon_differential_cross_section` by mode_1 and mode_2."""
    chosen = checked_options(regulator, widths, n_virtual_max, rtol)
    return _differential(b, electron, positron, chosen, omega, theta, delta_phi).channels()


@warns_if_truncated
def two_photon_channels(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    *,
    omega_min: ArrayLike,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """`two_photon_cross_section` by mode_1 and mode_2."""
    chosen = checked_options(regulator, widths, n_virtual_max, rtol)
    return _integral(b, electron, positron, chosen, omega_min, {}).channels()


class _Pair(NamedTuple):
    """The checked arguments of a call, the continuous ones as flat arrays."""

    shape: tuple[int, ...]
    b: Array
    electron: Electron
    positron: Positron
    frame: pairs.Frame
    at: dict[str, Array]


def _pair(b: ArrayLike, electron: Electron, positron: Positron, **more: Any) -> _Pair:
    check.instance("electron", electron, Electron)
    check.instance("positron", positron, Positron)
    named = {"pz_electron": electron.pz, "pz_positron": positron.pz} | more
    shape, (fields, *columns) = check.broadcast(b=check.field("b", b), **named)
    at = dict(zip(named, columns, strict=True))
    frame = pairs.zero_momentum_frame(fields, electron.n, at["pz_electron"], positron.n, at["pz_positron"])
    return _Pair(shape, fields, electron, positron, frame, at)


def _differential(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    chosen: Options,
    omega: Any,
    theta: Any,
    delta_phi: Any,
) -> Estimate:
    azimuth = np.nan if delta_phi is None else check.azimuth("delta_phi", delta_phi)
    pair = _pair(
        b,
        electron,
        positron,
        omega=check.energy("omega", omega),
        theta=check.angle("theta", theta),
        delta_phi=azimuth,
    )
    omega, theta = pair.at["omega"], pair.at["theta"]
    plus, minus = -2 * omega * np.sin(0.5 * (np.pi - theta)) ** 2, -2 * omega * np.sin(0.5 * theta) ** 2
    for n, pz in ((electron.n, pair.at["pz_electron"]), (positron.n, pair.at["pz_positron"])):
        mass = leptons.rest_energy(pair.b, n)
        boost = np.exp(np.arcsinh(pz / mass))
        plus, minus = plus + mass * boost, minus + mass / boost  # E ± p_z left for photon 2
    is_open = (plus >= 0) & (minus >= 0) & (plus + minus > 0)
    k_1, k_2 = is_open * omega * leptons.sine(theta), np.sqrt(is_open * plus * minus)
    # The margin covers the rounding of a photon 2 that moves almost along B.
    point = annihilation.Point(largest_k_perp=np.maximum(k_1, k_2) + 1e-6 * pair.frame.energy, **pair.at)
    job = _plan(pair, point, chosen, mean_k_perp=np.sqrt(k_1 * k_2), rows_of_nodes=1 / LANES)
    estimate = _run(annihilation.differential, pair, job._replace(multiple=LANES), chosen, is_open)
    estimate.both.values[...] *= 2 * np.pi if delta_phi is None else 1
    return estimate


def _integral(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    chosen: Options,
    omega_min: ArrayLike,
    modes: dict[str, Any],
    **held: Array,
) -> Estimate:
    """`held` is photon 1's omega or theta, if either is fixed, and `modes` what the caller will select."""
    check_options(**modes)
    pair = _pair(b, electron, positron, omega_min=check.energy("omega_min", omega_min), **held)
    energy, pz, least = pair.frame.energy, pair.frame.pz, pair.at["omega_min"]
    is_open = least < 0.5 * energy
    if "omega" in held:
        is_open &= (least <= pair.at["omega"]) & (pair.at["omega"] <= energy - least)
    point = annihilation.Point(largest_k_perp=energy, **pair.at)._replace(pz_electron=pz, pz_positron=-pz)
    poles = 1 + electron.n + positron.n
    rows_of_nodes = 2 * poles * (1 if held else 2 * LANES * poles)
    job = _plan(pair, point, chosen, mean_k_perp=0.5 * energy, rows_of_nodes=rows_of_nodes)
    pooled = set(modes.values()) == {None} and not chosen.strict
    is_curve = not (held or chosen.strict or electron.n or positron.n) and pz.size >= SHORTEST_CURVE
    job = job._replace(is_curve=is_curve and bool(least[0] == least[1]))
    return _run(partial(annihilation_total.integrals, job.is_curve, pooled), pair, job, chosen, is_open)


def _plan(
    pair: _Pair, point: annihilation.Point, chosen: Options, mean_k_perp: Array, rows_of_nodes: float
) -> Job:
    """Refuses or warns before any work."""
    b, n = pair.b, max(pair.electron.n, pair.positron.n)
    virtual = highest_coupled_level(n, point.largest_k_perp / np.sqrt(2 * b))
    damped = virtual_lepton.crossed_levels(chosen, n, mean_k_perp / np.sqrt(2 * b))
    virtual_lepton.check_size(pair.shape, chosen, n, virtual, damped)
    check_field(b, n)
    virtual_lepton.check_two_step(n > 0 and len(b) > 0)
    cost = rows_of_nodes * costs.CROSSED_LEVEL * virtual
    return Job(b=b, points=table_of(point), damped_levels=damped, microseconds=cost, multiple=1)


def _run(kernel: Any, pair: _Pair, job: Job, chosen: Options, is_open: Array) -> Estimate:
    kernels = [
        partial(kernel, annihilation.States(pair.electron.n, spin, pair.positron.n, hole_spin))
        for spin in leptons.spin_indices(pair.electron)
        for hole_spin in leptons.spin_indices(pair.positron)
    ]
    wanted = is_open & (pair.frame.flux > 0)
    both = np.zeros((2, len(wanted), 4))
    both[:, wanted] = jobs.run(kernels, job.only(wanted), chosen, (1, 8))[:, :, 0, :4]
    both = pairs.per_flux(both, pair.frame.flux[:, None], is_open[:, None])
    return Estimate(Channels(both.reshape(2, *pair.shape, 2, 2), ("mode_1", "mode_2")), chosen.rtol)


_EXAMPLE = {
    "b": 1.5,
    "electron": Electron(pz=0.3),
    "positron": Positron(pz=-0.4),
    "omega": 1.1,
    "theta": 1.0,
    "delta_phi": 1.4,
    "omega_min": 0.05,
}
_TABLES = {
    "one-photon-annihilation": TableKind(
        "annihilation into one photon", "sigma_T", one_photon_cross_section, one_photon_channels
    ),
    "two-photon-annihilation": TableKind(
        "annihilation into two photons", "sigma_T", two_photon_cross_section, two_photon_channels
    ),
    "two-photon-annihilation-differential": TableKind(
        "two-photon annihilation per omega, cos(theta) of photon 1 and, with delta_phi, radian",
        "sigma_T / (m c^2)",
        two_photon_differential_cross_section,
        two_photon_differential_channels,
    ),
}
