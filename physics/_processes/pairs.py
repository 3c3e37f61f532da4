"""What processes with a pair share: its states, its frame and flux, and the thresholds of its levels."""

from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array, Values
from physics._calls.channels import Channels, from_kernel
from physics._calls.validity import check_limits
from physics._processes.leptons import ONE_VERTEX_LIMIT, ROUNDED_UP, rest_energy, sine
from physics.kernels.feynman.kinematics import pair_level, pair_threshold
from physics.particles import Electron, Photon, Positron

ORDINARY_SHARE = {"O": 1.0, "X": 0.0, None: 0.5}
"""Of the O mode in a photon's rate."""
_PAST_ROUNDING = 1 + 1e-13  # more than any other way to √s can differ by
_SAME_MOMENTUM = 1e-15  # relative: only rounding parts two that are closer
_LISTED_AT_ONCE = 50_000  # thresholds, between which Ctrl-C is heard


class Threshold(NamedTuple):
    """The photon energy at which a pair of levels opens, whichever lepton takes which.

    Attributes
    ----------
    n_electron, n_positron : int
        The two Landau levels, the lower first.
    omega : float
        The photon's energy, in mc².
    """

    n_electron: int
    n_positron: int
    omega: float


class PairStates(NamedTuple):
    """The levels and spins of a pair that is made. None is summed."""

    n_electron: int | None
    spin_electron: int | None
    n_positron: int | None
    spin_positron: int | None

    def highest_level(self, b: Array, root_s: Array) -> Array:
        """That either lepton takes at the energy √s."""
        highest = highest_pair_level(b, root_s)
        if self.n_electron is None or self.n_positron is None:
            return highest
        return np.minimum(highest, max(self.n_electron, self.n_positron))


ANY_PAIR = PairStates(None, None, None, None)
KERNEL_AXES = ("n_electron", "n_positron", "spin_positron", "spin_electron")
"""As kernels give them. They have the spin of the positron's hole, which is the opposite of its own."""


def checked_states(n_electron: Any, spin_electron: Any, n_positron: Any, spin_positron: Any) -> PairStates:
    return PairStates(
        check.optional_level("n_electron", n_electron),
        check.spin("spin_electron", spin_electron),
        check.optional_level("n_positron", n_positron),
        check.spin("spin_positron", spin_positron),
    )


def as_channels(values: Array, modes: tuple[str, ...], by_level: bool) -> Channels:
    """From a kernel's results by point, `KERNEL_AXES` and the incoming photons' `modes`."""
    states = PairStates._fields if by_level else ("spin_electron", "spin_positron")
    return from_kernel(
        values, KERNEL_AXES + modes, states + modes, flipped=("spin_positron",), incoming=modes
    )


class Frame(NamedTuple):
    """Two leptons, seen with zero total p_z."""

    energy: Array
    pz: Array  # of the first
    flux: Array  # E₁E₂|v₁ − v₂|, the same in every frame


def _relative_momentum(one: Array, other: Array) -> Array:
    """sinh(y₁ − y₂) from sinh y₁ and sinh y₂, with all its digits when both are fast."""
    first, second = one * np.hypot(1, other), other * np.hypot(1, one)
    together = np.sign(one) * np.sign(other) > 0
    gap = np.where(np.abs(one - other) > _SAME_MOMENTUM * np.abs(one), one - other, 0)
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
    """For a linear photon: the call's shape, then b, ω, sinθ and the others as flat arrays."""
    check.instance("photon", photon, Photon)
    shape, (b, omega, theta, _, _, *rest) = check.broadcast(
        b=check.field("b", b),
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        ellipticity=photon.ellipticity,
        **others,
    )
    return shape, b, omega, sine(theta), *rest


def highest_pair_level(b: Array, root_s: Array) -> Array:
    """The highest level that one of a pair of total mass √s can take, as a float; 0 below the threshold."""
    return np.floor(np.maximum(pair_level(b, root_s), 0) * ROUNDED_UP)


def highest_level_from(b: Array, *photons: Photon) -> Array:
    """`highest_pair_level` for these photons together, never too low."""
    plus, minus = (sum(2 * k.omega * part(k.theta / 2) ** 2 for k in photons) for part in (np.cos, np.sin))
    return highest_pair_level(b, np.sqrt(plus * minus) * _PAST_ROUNDING)


def _threshold_energy(b: Array, theta: Array, n_electron: Any, n_positron: Any) -> Array:
    with np.errstate(divide="ignore", over="ignore"):
        return pair_threshold(b, n_electron, n_positron) / sine(theta)


def threshold_energy(b: Any, theta: Any, n_electron: Any, n_positron: Any) -> Values:
    levels = check.level("n_electron", n_electron), check.level("n_positron", n_positron)
    shape, (b, theta) = check.broadcast(b=check.field("b", b), theta=check.angle("theta", theta))
    return check.result(_threshold_energy(b, theta, *levels).reshape(shape))


def thresholds(b: Any, theta: Any, omega_max: Any) -> list[Threshold]:
    """Those of a single photon up to `omega_max`, by rising energy."""
    field, angle = check.field("b", b), check.angle("theta", theta)
    limit = check.energy("omega_max", omega_max)
    for name, value in (("b", field), ("theta", angle), ("omega_max", limit)):
        check.single(name, value)
    highest = int(highest_pair_level(field, limit * sine(angle)))
    check_limits((), (highest, ONE_VERTEX_LIMIT, "open Landau levels"))
    # The lower of two levels has at most half the mass, and so at most half the highest level.
    low, high = np.triu_indices(highest // 2 + 1, m=highest + 1)
    energies = _threshold_energy(field, angle, low, high)
    below = np.flatnonzero(energies <= limit)
    order = below[np.argsort(energies[below], kind="stable")]
    found: list[Threshold] = []
    for part in np.array_split(order, order.size // _LISTED_AT_ONCE + 1):
        found += map(Threshold, low[part].tolist(), high[part].tolist(), energies[part].tolist())
    return found


def threshold_energies(b: float, theta: float, omega_max: float) -> list[float]:
    return [found.omega for found in thresholds(b, theta, omega_max)]


class IncomingPair(NamedTuple):
    """The checked arguments of an annihilation, the continuous ones as flat arrays."""

    shape: tuple[int, ...]
    b: Array
    electron: Electron
    positron: Positron
    frame: Frame
    columns: dict[str, Array]  # both p_z, and the other arguments by name


def incoming_pair(b: Any, electron: Electron, positron: Positron, **more: Any) -> IncomingPair:
    check.instance("electron", electron, Electron)
    check.instance("positron", positron, Positron)
    named = {"pz_electron": electron.pz, "pz_positron": positron.pz} | more
    shape, (fields, *flat) = check.broadcast(b=check.field("b", b), **named)
    columns = dict(zip(named, flat, strict=True))
    frame = zero_momentum_frame(
        fields, electron.n, columns["pz_electron"], positron.n, columns["pz_positron"]
    )
    return IncomingPair(shape, fields, electron, positron, frame, columns)
