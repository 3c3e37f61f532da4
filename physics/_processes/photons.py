"""An external photon: its ellipse, and its light-cone momentum, which keeps its digits under any boost."""

from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array
from physics.particles import Photon


def check_elliptical(photon: Photon) -> None:
    """For a process that obeys the ellipticity. `check.instance` alone refuses one."""
    check.instance("photon", photon, Photon, elliptical=True)


def linear_mode(photon: Photon) -> str | None:
    """The only linear mode that is in the photon, or None if both are."""
    return None if check.is_nonzero(photon.ellipticity) else photon.mode


def cos_and_sin(ellipticity: Any) -> tuple[Array, Array]:
    """As `vertex.ellipse_of` has them: the cosine is exactly 0 at ±π/2."""
    return np.sin(0.5 * np.pi - np.abs(ellipticity)), np.sin(ellipticity)


def light_cone(omega: Any, theta: Any) -> tuple[Array, Array]:
    """ω ± k_z. Each is exactly 0 where it should be, at θ = π or 0."""
    return 2 * omega * np.sin(0.5 * (np.pi - theta)) ** 2, 2 * omega * np.sin(0.5 * theta) ** 2
