"""Pair creation by one photon, by two, and by a lepton. Rates are in mc²/ħ and cross sections in σ_T.

The two-photon functions take `regulator`, `widths`, `n_virtual_max` and `rtol` as `compton` does.
"""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values, table_of
from physics._calls.channels import Channels, check_options
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, check_limits
from physics._processes import costs, leptons, pairs
from physics._processes.collisions import trident
from physics._processes.entries import Features, TableKind
from physics._processes.one_vertex.pair_creation import pair_rates
from physics._processes.pairs import ORDINARY_SHARE, Threshold, highest_pair_level, photon_columns
from physics._processes.two_vertex import jobs, virtual_lepton
from physics._processes.two_vertex.jobs import Job
from physics._processes.two_vertex.truncation import warns_if_truncated
from physics._processes.two_vertex.virtual_lepton import Options, checked_options, highest_coupled_level
from physics.kernels.processes.one_vertex import pair_creation_mean as mean_pairs
from physics.kernels.processes.one_vertex.pair_creation import Decaying
from physics.kernels.processes.two_vertex import pair_creation as kernels
from physics.particles import Electron, Lepton, Photon

__all__ = [
    "one_photon_channels",
    "one_photon_mean_rate",
    "one_photon_rate",
    "threshold_energy",
    "thresholds",
    "trident_channels",
    "trident_rate",
    "trident_two_step_rate",
    "two_photon_channels",
    "two_photon_cross_section",
]

_PAIR_AXES = ("n_electron", "spin_electron", "n_positron", "spin_positron")


def one_photon_rate(
    b: ArrayLike,
    photon: Photon,
    *,
    n_electron: int | None = None,
    spin_electron: int | None = None,
    n_positron: int | None = None,
    spin_positron: int | None = None,
) -> Values:
    """Γ = (αb/ω) Σ |J|² / |v₋ − v₊|, summed over both roots of p_z and the states left at None.

    It is 0 at and below a threshold, and diverges just above most.

    >>> from physics import Photon
    >>> round(one_photon_rate(10, Photon(3, np.pi / 2, "O")), 6)
    0.009248
    """
    check_options(spin_electron=spin_electron, spin_positron=spin_positron)
    rates = _one_photon(b, photon, *_levels(n_electron, n_positron), by_level=False)
    return rates.select(spin_electron=spin_electron, spin_positron=spin_positron, mode=photon.mode)


def one_photon_channels(b: ArrayLike, photon: Photon, *, by_level: bool = True) -> Channels:
    """`one_photon_rate` by n_electron, spin_electron, n_positron, spin_positron and mode.

    With N levels open, each point takes 64 N² bytes. With `by_level=False` the levels are summed and
    have no axes.
    """
    check.flag("by_level", by_level)
    return _one_photon(b, photon, None, None, by_level)


def one_photon_mean_rate(b: ArrayLike, photon: Photon) -> Values:
    """`one_photon_rate` averaged over its threshold sawtooth, in mc²/ħ, for any number of open levels.

    It is 0 where the photon's mode is closed. Up to b = 0.06 it is the rate less its oscillating part. In a
    stronger field it is the mean of ωΓ over n* ± ¾ with the weight cos², where n* = (ω² sin²θ/4 − 1)/2b
    counts the thresholds; the window narrows so as to end at the mode's threshold. From n* = 12 to 16 that
    mean passes into the rate less its oscillating part, from which it differs by under 1%.

    Args:
        b: The field, in units of the critical one.
        photon: Its energy in mc², its angle from the field in radians, and its mode; None averages the modes.

    >>> from physics import Photon
    >>> f"{one_photon_mean_rate(1e-4, Photon(2e4, np.pi / 2)):.4e}"
    '3.6248e-08'
    """
    shape, b, omega, sine = photon_columns(b, photon)
    check_field(b)
    kernel = partial(mean_pairs.creation, ORDINARY_SHARE[photon.mode])
    means = threads.over_points(kernel, Decaying(b=b, k_perp=omega * sine), (), costs.MEAN_PAIR_RATE, 1)
    return check.result((means / omega).reshape(shape))


def threshold_energy(b: ArrayLike, theta: ArrayLike, n_electron: int = 0, n_positron: int = 0) -> Values:
    """The energy (E₀ + E₀')/sinθ above which one photon can make a pair on these levels; inf along B.

    >>> threshold_energy(4, np.pi / 2, 1, 0)
    4.0
    """
    return pairs.threshold_energy(b, theta, n_electron, n_positron)


def thresholds(b: float, theta: float, omega_max: float) -> list[Threshold]:
    """Every one-photon threshold up to `omega_max`, by rising energy, with n_electron ≤ n_positron."""
    return pairs.thresholds(b, theta, omega_max)


def trident_rate(
    b: ArrayLike,
    lepton: Lepton,
    *,
    n_1: int | None = None,
    spin_1: int | None = None,
    n_2: int | None = None,
    spin_2: int | None = None,
    n_opposite: int | None = None,
    spin_opposite: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """e → e e e⁺: Γ = (α²b²/π) Σ ∫dp₁ W/|v₂ − v₊|. Leptons 1 and 2 have the parent's charge.

    Nearly all of it is a real synchrotron photon that makes a pair, and it warns of that.

    >>> from physics import Electron
    >>> trident_rate(3.9, Electron(1))  # level 1 must be heavier than three leptons
    0.0
    """
    spins = {"spin_1": spin_1, "spin_2": spin_2, "spin_opposite": spin_opposite}
    check_options(**spins)
    return trident.decay(b, lepton, (n_1, n_2, n_opposite), rtol, by_level=False).select(**spins)


def trident_channels(b: ArrayLike, lepton: Lepton, *, by_level: bool = True, rtol: float = 1e-6) -> Channels:
    """`trident_rate` by n_1, spin_1, n_2, spin_2, n_opposite and spin_opposite."""
    check.flag("by_level", by_level)
    return trident.decay(b, lepton, (None, None, None), rtol, by_level).channels()


def trident_two_step_rate(b: ArrayLike, lepton: Lepton, *, rtol: float = 1e-6) -> Values:
    """The rate of those synchrotron photons that lie above the pair threshold of their mode."""
    return trident.two_steps(b, lepton, rtol)


@warns_if_truncated
def two_photon_cross_section(
    b: ArrayLike,
    photon_1: Photon,
    photon_2: Photon,
    *,
    n_electron: int | None = None,
    spin_electron: int | None = None,
    n_positron: int | None = None,
    spin_positron: int | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """σ = 2πα² b Σ |M|² / |v₋ − v₊| / [ω₁ω₂ (1 − cosθ₁₂)].

    It is inf for parallel photons that can make a pair.

    >>> from physics import Photon
    >>> two_photon_cross_section(1, Photon([1.0, 1.2], 0), Photon([1.0, 1.2], np.pi)) > 0
    array([False,  True])
    """
    check_options(spin_electron=spin_electron, spin_positron=spin_positron)
    chosen = checked_options(regulator, widths, n_virtual_max, rtol)
    both = _two_photon(b, photon_1, photon_2, chosen, *_levels(n_electron, n_positron), by_level=False)
    return both.select(
        spin_electron=spin_electron, spin_positron=spin_positron, mode_1=photon_1.mode, mode_2=photon_2.mode
    )


@warns_if_truncated
def two_photon_channels(
    b: ArrayLike,
    photon_1: Photon,
    photon_2: Photon,
    *,
    by_level: bool = True,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """`two_photon_cross_section` by the levels and spins of `one_photon_channels`, mode_1 and mode_2."""
    check.flag("by_level", by_level)
    chosen = checked_options(regulator, widths, n_virtual_max, rtol)
    return _two_photon(b, photon_1, photon_2, chosen, None, None, by_level).channels()


def _levels(n_electron: Any, n_positron: Any) -> tuple[int | None, int | None]:
    return check.optional_level("n_electron", n_electron), check.optional_level("n_positron", n_positron)


def _as_channels(values: Array, modes: tuple[str, ...], by_level: bool) -> Channels:
    """From the kernels' order: both levels, the hole's spin, the electron's spin, the modes."""
    last = -len(modes)
    values = np.moveaxis(np.flip(values, last - 2), last - 1, last - 3)
    if by_level:
        return Channels(values, _PAIR_AXES + modes, modes)
    return Channels(values.squeeze((last - 4, last - 2)), _PAIR_AXES[1::2] + modes, modes)


def _highest(b: Array, root_s: Array, n_electron: int | None, n_positron: int | None) -> Array:
    highest = highest_pair_level(b, root_s)
    return (
        highest
        if n_electron is None or n_positron is None
        else np.minimum(highest, max(n_electron, n_positron))
    )


def _one_photon(
    b: ArrayLike, photon: Photon, n_electron: int | None, n_positron: int | None, by_level: bool
) -> Channels:
    check.instance("photon", photon, Photon)
    shape, columns = check.broadcast(
        b=check.field("b", b), omega=photon.omega, theta=photon.theta, phi=photon.phi
    )
    b, omega, theta, _ = columns if shape else columns.ravel()
    k_perp = omega * leptons.sine(theta)
    highest = _highest(b, k_perp, n_electron, n_positron)
    check_limits(shape, (highest, leptons.ONE_VERTEX_LIMIT, "open Landau levels"))
    check_field(b, n_electron, n_positron)
    rates = pair_rates(Decaying(b=b, k_perp=k_perp), highest, n_electron, n_positron, by_level)
    rates /= omega.reshape(-1, 1, 1, 1, 1, 1)
    return _as_channels(rates.reshape(*shape, *rates.shape[1:]), ("mode",), by_level)


def _two_photon(
    b: ArrayLike,
    photon_1: Photon,
    photon_2: Photon,
    chosen: Options,
    n_electron: int | None,
    n_positron: int | None,
    by_level: bool,
) -> Estimate:
    arguments = {"b": check.field("b", b)}
    for name, photon in (("photon_1", photon_1), ("photon_2", photon_2)):
        check.instance(name, photon, Photon)
        arguments |= {f"{name}.{field}": getattr(photon, field) for field in ("omega", "theta", "phi")}
    shape, (fields, omega_1, theta_1, phi_1, omega_2, theta_2, phi_2) = check.broadcast(**arguments)
    k_1, k_2 = omega_1 * leptons.sine(theta_1), omega_2 * leptons.sine(theta_2)
    in_plane = 2 * omega_1 * omega_2 * np.sin(0.5 * (theta_1 - theta_2)) ** 2
    root_s, k_perp = np.sqrt((k_1 + k_2) ** 2 + 2 * in_plane), np.maximum(k_1, k_2)
    is_open = root_s > 2
    highest = _highest(fields, root_s * (1 + 1e-14), n_electron, n_positron)
    virtual = is_open * highest_coupled_level(highest, k_perp / np.sqrt(2 * fields))
    damped = virtual_lepton.crossed_levels(chosen, highest, is_open * np.sqrt(k_1 * k_2 / (2 * fields)))
    pair_levels = highest_pair_level(fields, k_perp) * chosen.damped
    virtual_lepton.check_size(shape, chosen, np.maximum(highest, pair_levels), virtual, damped)
    check_field(fields, n_electron, n_positron)
    virtual_lepton.check_two_step(False, k_perp)

    (o_1, x_1), (o_2, x_2) = (virtual_lepton.pair_widths(chosen, fields, k) for k in (k_1, k_2))
    point = kernels.Point(
        omega_1=omega_1,
        theta_1=theta_1,
        omega_2=omega_2,
        theta_2=theta_2,
        delta_phi=phi_2 - phi_1,
        pair_o_1=o_1,
        pair_x_1=x_1,
        pair_o_2=o_2,
        pair_x_2=x_2,
    )
    size = int(highest.max(initial=0)) + 1
    electron, positron = ((0, size) if n is None else (n, min(n + 1, size)) for n in (n_electron, n_positron))
    open_pairs = 1 + highest**2 / 6
    job = Job(
        b=fields,
        points=table_of(point),
        damped_levels=damped,
        microseconds=costs.CROSSED_LEVEL * virtual * open_pairs,
        multiple=kernels.POINTS_AT_ONCE,
        most_pieces=size if n_electron is None else 1,
    )
    kernel, side = (
        partial(kernels.cross_sections, kernels.Levels(*electron, *positron, size)),
        size if by_level else 1,
    )
    both = np.zeros((2, len(fields), side * side, 16))
    both[:, is_open] = jobs.run([kernel], job.only(is_open), chosen, (side * side, 16))
    flux = (in_plane + 2 * k_1 * k_2 * np.sin(0.5 * (phi_2 - phi_1)) ** 2)[:, None, None]  # k₁·k₂
    with np.errstate(divide="ignore", over="ignore"):
        np.divide(both, flux, out=both, where=both > 0)
    both = both.reshape(2, *shape, side, side, 2, 2, 2, 2)
    return Estimate(_as_channels(both, ("mode_1", "mode_2"), by_level), chosen.rtol)


def _highest_with(b: Array, *photons: Photon) -> Array:
    plus, minus = (sum(2 * k.omega * part(k.theta / 2) ** 2 for k in photons) for part in (np.cos, np.sin))
    return highest_pair_level(b, np.sqrt(plus * minus) * (1 + 1e-13))  # never too low by rounding


def _features(b: float, photon: Photon) -> Features:
    return Features(thresholds=[found.omega for found in thresholds(b, photon.theta, photon.omega)])


def _two_photon_features(b: float, photon_1: Photon, photon_2: Photon) -> Features:
    """The ω₁ at which E² − p_z² of the two photons reaches the squared mass M² of a pair of levels."""
    square, constant = np.sin(photon_1.theta) ** 2, (photon_2.omega * np.sin(photon_2.theta)) ** 2
    linear = photon_2.omega * (1 - np.cos(photon_1.theta) * np.cos(photon_2.theta))
    heaviest = np.sqrt(square * photon_1.omega**2 + 2 * linear * photon_1.omega + constant)
    masses = [found.omega for found in thresholds(b, np.pi / 2, max(heaviest, 1))]
    excess = np.array([mass**2 - constant for mass in masses if mass**2 > constant])
    roots = excess / (linear + np.sqrt(linear**2 + square * excess))
    return Features(thresholds=[*roots.tolist(), *_features(b, photon_1).thresholds])


_EXAMPLE = {
    "b": 1.5,
    "photon": Photon(5.2, 1.0, phi=0.2),
    "photon_1": Photon(1.1, 1.0, phi=0.2),
    "photon_2": Photon(2.1, 2.3, phi=1.4),
    "theta": 1.0,
    "omega_max": 4,
    "lepton": Electron(3, pz=0.3),
}
_TABLES = {
    "one-photon-pair-creation": TableKind(
        "pair creation by one photon",
        "m c^2 / hbar",
        one_photon_rate,
        one_photon_channels,
        lambda b, photon: _highest_with(b, photon),
        _features,
    ),
    "two-photon-pair-creation": TableKind(
        "pair creation by two photons",
        "sigma_T",
        two_photon_cross_section,
        two_photon_channels,
        lambda b, photon_1, photon_2: _highest_with(b, photon_1, photon_2),
        _two_photon_features,
    ),
    "trident": TableKind(
        "pair creation by a lepton",
        "m c^2 / hbar",
        trident_rate,
        needs_level=True,
        fixed=dict.fromkeys(f"{kind}_{name}" for name in trident.NAMES for kind in ("n", "spin")),
    ),
}
