"""The birefringence of the magnetised vacuum, at one loop."""

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Values
from physics._calls.channels import Channels
from physics._calls.validity import check_field, check_limits, warn
from physics._processes import costs, leptons
from physics._processes.entries import Features, TableKind
from physics._processes.pairs import highest_pair_level, photon_columns
from physics.kernels.processes.loop import vacuum as kernels
from physics.pair_creation import thresholds
from physics.particles import Photon
from physics.units import ALPHA

__all__ = ["refractivity", "refractivity_channels"]

_LARGE = 0.1


def refractivity(b: ArrayLike, photon: Photon) -> Values:
    """Re n − 1, on both sides of the pair threshold. 2ω Im n is `pair_creation.one_photon_rate`.

    It diverges just below most thresholds, and warns where |n − 1| > 0.1.

    Args:
        b: The field, in units of the critical one.
        photon: Its energy in mc², its angle from the field in radians, and its mode; None averages the modes.

    >>> from physics import Photon
    >>> f"{refractivity(1, Photon(1.5, np.pi / 2, 'O')):.6e}"
    '1.892781e-04'
    """
    return _checked(_both_modes(b, photon).select(mode=photon.mode))


def refractivity_channels(b: ArrayLike, photon: Photon) -> Channels:
    """`refractivity` by mode."""
    both = _both_modes(b, photon)
    _checked(both.values)
    return both


def _checked(values: Values) -> Values:
    if (largest := check.largest(abs(values))) > _LARGE:
        message = (
            f"|n − 1| reaches {largest:.3g}: above {_LARGE}, one loop does not give the photon's dispersion."
        )
        warn("large refractivity", message, largest=largest)
    return values


def _both_modes(b: ArrayLike, photon: Photon) -> Channels:
    shape, b, omega, sine = photon_columns(b, photon)
    photons = kernels.Point(b=b, k_perp=np.maximum(omega * sine, 1e-30))
    summed = np.zeros(b.size)
    kernels.needs_levels(check.table_of(photons), summed)
    highest = summed * highest_pair_level(b, photons.k_perp)
    check_limits(shape, (highest, leptons.ONE_VERTEX_LIMIT, "open Landau levels"))
    check_field(b)
    integrals = threads.over_points(kernels.integrals, photons, (2,), costs.refractivity(highest), 1)
    values = integrals * (ALPHA / (4 * np.pi) * b * sine**2)[:, None]
    return Channels(values.reshape(*shape, 2), ("mode",), ("mode",))


def _features(b: float, photon: Photon) -> Features:
    return Features(thresholds=[found.omega for found in thresholds(b, photon.theta, photon.omega)])


_EXAMPLE = {"b": 1.5, "photon": Photon(5.2, 1.0, phi=0.2)}
_TABLES = {
    "refractivity": TableKind(
        "Re n - 1 of the magnetised vacuum", "1", refractivity, refractivity_channels, features=_features
    )
}
