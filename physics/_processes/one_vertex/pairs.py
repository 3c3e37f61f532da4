"""The kinematics of a pair, and its creation by one photon, which is also a width of other processes."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array
from physics._calls.leptons import rest_energy, sine
from physics._processes import costs
from physics.kernels.processes.one_vertex import one_photon_pairs
from physics.kernels.processes.one_vertex.one_photon_pairs import ANY_LEVEL, Decaying
from physics.particles import Photon

ORDINARY_SHARE = {"O": 1.0, "X": 0.0, None: 0.5}
"""Of the O mode in a photon's rate."""


class Frame(NamedTuple):
    """Two leptons, seen with zero total p_z."""

    energy: Array
    pz: Array  # of the first
    flux: Array  # E₁E₂|v₁ − v₂|, the same in every frame


def _relative_momentum(one: Array, other: Array) -> Array:
    """sinh(y₁ − y₂) from sinh y₁ and sinh y₂, with all its digits when both are fast."""
    first, second = one * np.hypot(1, other), other * np.hypot(1, one)
    together = np.sign(one) * np.sign(other) > 0
    gap = np.where(np.abs(one - other) > 1e-15 * np.abs(one), one - other, 0)  # 0 if only rounding parts them
    return np.where(together, gap * ((one + other) / np.where(together, first + second, 1)), first - second)


def zero_momentum_frame(b: Array, n_1: int, pz_1: Array, n_2: int, pz_2: Array) -> Frame:
    mass_1, mass_2 = rest_energy(b, n_1), rest_energy(b, n_2)
    relative = _relative_momentum(pz_1 / mass_1, pz_2 / mass_2)
    energy = np.sqrt(mass_1**2 + mass_2**2 + 2 * mass_1 * mass_2 * np.hypot(1, relative))
    signed_flux = mass_1 * mass_2 * relative
    return Frame(energy, signed_flux / energy, np.abs(signed_flux))


def per_flux(values: Array, flux: Array, is_open: Any) -> Array:
    """With no flux an open channel is inf, even where its amplitude underflowed."""
    with np.errstate(over="ignore"):
        return np.where(flux > 0, values / np.where(flux > 0, flux, 1), np.where(is_open, np.inf, 0))


def photon_columns(b: Any, photon: Photon, **others: Array) -> tuple[Any, ...]:
    """The call's shape, then b, ω, sinθ and the others as flat arrays."""
    check.instance("photon", photon, Photon)
    shape, (b, omega, theta, _, *rest) = check.broadcast(
        b=check.field("b", b), omega=photon.omega, theta=photon.theta, phi=photon.phi, **others
    )
    return shape, b, omega, sine(theta), *rest


def highest_pair_level(b: Array, root_s: Array) -> Array:
    """The highest level that one of a pair of total mass √s can take, as a float; 0 below the threshold."""
    return np.floor(np.maximum(root_s * (root_s - 2), 0) / (2 * b) * (1 + 1e-14))


def pair_rates(
    photons: Decaying,
    highest: Array,
    n_electron: int | None = None,
    n_positron: int | None = None,
    by_level: bool = False,
) -> Array:
    """ωΓ by point, both levels, the hole's spin, the electron's spin and the mode.

    Unless `by_level`, the levels are summed and their axes have length 1.
    """
    size = int(highest.max(initial=0)) + 1
    side = size if by_level else 1
    n_electron, n_positron = (ANY_LEVEL if n is None else n for n in (n_electron, n_positron))
    kernel = partial(one_photon_pairs.creation, n_electron, n_positron, size)
    rates = threads.over_points(kernel, photons, (side * side, 8), costs.pair_rate(highest))
    return rates.reshape(len(rates), side, side, 2, 2, 2)


def photon_widths(b: Array, k_perp: Array) -> Array:
    """ωΓ into any pair, by mode and point. As a line's width, it comes before a call's main work."""
    with threads.preparing():
        rates = pair_rates(Decaying(b=b, k_perp=k_perp), highest_pair_level(b, k_perp))
    return rates.reshape(-1, 4, 2).sum(axis=1).T
