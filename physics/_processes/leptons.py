"""An external lepton: its energy, the levels that it can reach, and its spins in the kernels' order.

The kernels know only electrons: a positron is an electron with the opposite spin, azimuth and ellipticity.
"""

from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array
from physics._calls.channels import Channels
from physics.particles import Electron, Lepton, Photon, Positron

ONE_VERTEX_LIMIT = 4000
"""The highest level of an external lepton in a process with one photon."""
ROUNDED_UP = 1 + 1e-14
"""Times a count of open levels, so that rounding cannot drop the last. The kernel decides if it is open."""


def check_lepton(lepton: Lepton) -> None:
    check.instance("lepton", lepton, Electron, Positron)


def spin_indices(lepton: Lepton) -> tuple[int, ...]:
    """The kernels' indices of the spins to average over."""
    if lepton.spin is None:
        return (0, 1) if lepton.n else (0,)
    return (int(lepton.spin != lepton.charge),)


def over_initial_spin(lepton: Lepton, values: Array, axis: int) -> Array:
    """Picks or averages an `axis` that holds the lepton's spin in the kernels' order."""
    spins = spin_indices(lepton)
    first = values.take(spins[0], axis)
    return first if len(spins) == 1 else 0.5 * (first + values.take(1, axis))


def by_initial_spin(lepton: Lepton, values: Array) -> Channels:
    """From a last axis that holds the lepton's spin in the kernels' order. Level 0 has its one spin twice."""
    both = in_spin_order(lepton, values, -1) if lepton.n else values[..., [0, 0]]
    return Channels(both, ("spin",), ("spin",))


def in_spin_order(lepton: Lepton, values: Array, axis: int) -> Array:
    """Turns an axis of final spins from the kernels' order into that of `SPINS`."""
    return np.flip(values, axis) if lepton.charge > 0 else values


def as_channels(
    lepton: Lepton, values: Array, shape: tuple[int, ...], incoming: tuple[str, ...] = ()
) -> Channels:
    """From a one-vertex kernel's results by point, final level, initial spin, final spin and mode."""
    by_spin = over_initial_spin(lepton, values.reshape(*shape, values.shape[-2], 2, 2, 2), -3)
    return Channels(in_spin_order(lepton, by_spin, -2), ("n_final", "spin_final", "mode"), incoming)


def rest_energy(b: Array | float, n: int | Array) -> Array:
    """E₀, the energy of level n with no p_z."""
    return np.sqrt(1 + 2 * n * b)


def excitation_energy(b: Any, n: Any) -> Any:
    """E₀ − 1, with all its digits in a weak field. A photon across B has this ω at the harmonic n."""
    return 2 * n * b / (rest_energy(b, n) + 1)


def inverse_gamma(b: Array, n: int, pz: Array) -> Array:
    """E₀/E, by which motion along B slows every decay."""
    mass_squared = 1 + 2 * n * b
    return np.sqrt(mass_squared / (mass_squared + pz * pz))


def sine(theta: Array) -> Array:
    """sinθ, exactly 0 at θ = π."""
    return np.sin(np.minimum(theta, np.pi - theta))


def level_reached(b: Any, n: int, pz: Any, omega: Any, theta: Any) -> Array:
    """The highest level that a lepton can reach with this photon's energy, as a float."""
    mass = rest_energy(b, n)
    boost = np.exp(np.arcsinh(pz / mass))
    forward, backward = np.sin(0.5 * (np.pi - theta)) ** 2, np.sin(0.5 * theta) ** 2
    s_minus_m2 = 2 * omega * (mass * (boost * backward + forward / boost) + 2 * omega * forward * backward)
    return n + np.floor(s_minus_m2 / (2 * b) * ROUNDED_UP)


def highest_level(b: Any, lepton: Lepton, photon: Photon) -> Array:
    return level_reached(b, lepton.n, lepton.pz, photon.omega, photon.theta)
