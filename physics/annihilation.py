"""Annihilation into one photon, e⁻ e⁺ → γ, and into two. Cross sections are in σ_T.

The flux is |v₋ − v₊| along B, so they are inf when both leptons move alike. The two-photon functions take
`regulator`, `widths`, `n_virtual_max` and `rtol` as `compton` does.
"""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from physics import _annihilation, _leptons, _threads
from physics import _arguments as check
from physics._annihilation import all_channels, one_channel
from physics._arguments import Values
from physics._channels import Channels, check_options
from physics._two_vertex import options
from physics._validity import check_field, check_limits
from physics.kernels import one_photon_pairs
from physics.kernels.annihilation_total import ANGULAR, SPECTRUM, TOTAL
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
    shape, table = _annihilation.broadcast(b, electron, positron)
    fields, highest = table[:, 0], max(electron.n, positron.n)
    check_limits(shape, (highest, _leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(fields, highest)
    frame = _annihilation.zero_momentum_frame(table, electron, positron)
    kernel = partial(one_photon_pairs.annihilation, electron.n, positron.n)
    currents = _threads.over_points(kernel, np.column_stack([fields, frame.pz]), (1, 8), 0.1 + 1e-3 * highest)
    currents = _leptons.over_initial_spin(positron, currents.reshape(-1, 2, 2, 2), -3)
    values = np.pi**2 * ALPHA / THOMSON * _leptons.over_initial_spin(electron, currents, -2) / fields[:, None]
    is_open = np.array([True, highest > 0])  # the lowest level couples to the O mode alone
    return Channels(
        _annihilation.per_flux(values, frame.flux[:, None], is_open).reshape(*shape, 2), ("mode",)
    )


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
    chosen = options(regulator, widths, n_virtual_max, rtol)
    both = _annihilation.differential(b, electron, positron, chosen, omega, theta, delta_phi)
    return one_channel(both, chosen, mode_1, mode_2)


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
    check_options(mode_1=mode_1, mode_2=mode_2)
    chosen = options(regulator, widths, n_virtual_max, rtol)
    both = _annihilation.integral(TOTAL, b, electron, positron, chosen, omega_min, mode_1 is mode_2 is None)
    return one_channel(both, chosen, mode_1, mode_2)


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
    check_options(mode_1=mode_1, mode_2=mode_2)
    chosen = options(regulator, widths, n_virtual_max, rtol)
    both = _annihilation.integral(
        SPECTRUM,
        b,
        electron,
        positron,
        chosen,
        omega_min,
        mode_1 is mode_2 is None,
        omega=check.energy("omega", omega),
    )
    return one_channel(both, chosen, mode_1, mode_2)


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
    check_options(mode_1=mode_1, mode_2=mode_2)
    chosen = options(regulator, widths, n_virtual_max, rtol)
    both = _annihilation.integral(
        ANGULAR,
        b,
        electron,
        positron,
        chosen,
        omega_min,
        mode_1 is mode_2 is None,
        theta=check.angle("theta", theta),
    )
    return one_channel(both, chosen, mode_1, mode_2)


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
    chosen = options(regulator, widths, n_virtual_max, rtol)
    return all_channels(
        _annihilation.differential(b, electron, positron, chosen, omega, theta, delta_phi), chosen
    )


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
    chosen = options(regulator, widths, n_virtual_max, rtol)
    return all_channels(
        _annihilation.integral(TOTAL, b, electron, positron, chosen, omega_min, False), chosen
    )
