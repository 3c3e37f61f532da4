"""What is known of a rate, and the points at which it is wanted."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import Array, Values
from physics._processes import leptons
from physics.particles import Photon

EXACT_RTOL = 1e-2
"""The tolerance of what counts as exact here."""
WEAK_FIELD = 0.2
"""The b k⊥ up to which a photon above the pair threshold hardly feels it: pairs go as e^{−8/(3b k⊥)}."""

# The ranges over which the errors of the estimates, and the bounds, were measured.
_FIELD = check.Range("field", 1e-4, 1e3, "from 0.0001 to 1000")
TEMPERATURE = check.Range("temperature", 1e-6, 0.2, "from 1e-6 to 0.2")


class Bracket(NamedTuple):
    """What is known of a quantity.

    Attributes
    ----------
    value : float or ndarray
        Good to 1% where it `is_exact`. Elsewhere it is an estimate, or NaN if there is none.
    low, high : float or ndarray
        The quantity lies between these.
    is_exact : bool or ndarray
        Whether the value comes from the exact calculation.
    """

    value: Values
    low: Values
    high: Values
    is_exact: Values

    @classmethod
    def exactly(cls, value: Array) -> "Bracket":
        return cls(value, value * (1 - EXACT_RTOL), value * (1 + EXACT_RTOL), np.ones(value.shape, bool))

    @classmethod
    def between(cls, low: Array, high: Array) -> "Bracket":
        return cls(np.full(low.shape, np.nan), low, high, np.zeros(low.shape, bool))

    @classmethod
    def around(cls, value: Array, ratios: tuple[float, float]) -> "Bracket":
        """`ratios` are the least and the most that the quantity can be over its estimate."""
        return cls(value, value * ratios[0], value * ratios[1], np.zeros(value.shape, bool))

    def put(self, rows: Array, known: "Bracket") -> None:
        for whole, part in zip(self, known, strict=True):
            whole[rows] = part

    def times(self, factor: Array) -> "Bracket":
        return Bracket(self.value * factor, self.low * factor, self.high * factor, self.is_exact)

    def shaped(self, shape: tuple[int, ...]) -> "Bracket":
        return Bracket(*(shaped(each, shape) for each in self))


def shaped(values: Array, shape: tuple[int, ...]) -> Values:
    return values.reshape(shape) if shape else values.item()


class Rays(NamedTuple):
    """Photons of one mode, each in its field, as flat arrays."""

    b: Array
    omega: Array
    theta: Array
    mode: str

    @property
    def k_perp(self) -> Array:
        return self.omega * leptons.sine(self.theta)

    @property
    def photon(self) -> Photon:
        return Photon(self.omega, self.theta, self.mode)

    @property
    def is_past_threshold(self) -> Array:
        """Where the real pairs of k⊥ ≥ 2 make themselves felt."""
        return (self.k_perp >= 2) & (self.b * self.k_perp > WEAK_FIELD)

    def only(self, rows: Array) -> "Rays":
        return Rays(self.b[rows], self.omega[rows], self.theta[rows], self.mode)


def rays_of(b: ArrayLike, photon: Photon, **more: Any) -> tuple[tuple[int, ...], Rays, Array]:
    """The broadcast shape, the photons, and `more` as flat arrays."""
    check.instance("photon", photon, Photon)
    if photon.mode is None:
        raise ValueError("mode = None: the two modes meet different fates, so the photon must be 'O' or 'X'.")
    shape, columns = check.broadcast(
        b=_FIELD("b", b),
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        ellipticity=photon.ellipticity,
        **more,
    )
    return shape, Rays(columns[0], columns[1], columns[2], photon.mode), columns[5:]
