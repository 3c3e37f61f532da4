"""The optical depth of a ray that leaves a star, and the energy at which it is 1.

    τ(ω) = ∫dl Γ(b, ω_local, θ)

runs along the ray of `ray.py`, as in Harding, Baring & Gonthier 1997, ApJ 476, 246. The photon keeps its
mode. Γ is the rate of splitting (`splitting_depth.py`) or of one-photon pair creation (`pair_depth.py`).

The escape energy is the root of ln τ in ln ω, which `kernels/processes/escape/escape.py` brackets and
narrows.
"""

from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Values
from physics._calls.validity import check_field
from physics._numerics.quadrature import checked
from physics._processes.entries import TableKind
from physics._processes.escape import pair_depth, ray, splitting_depth
from physics._processes.loop.splitting import channel_weights

PROCESSES = ("splitting", "pair creation")

_TIGHTEST_RTOL = 1e-10  # that the kernels work to
_QUADRATURE_SHARE = 0.3  # of the tolerance


class Opacity(NamedTuple):
    """The options that say what stops the photon."""

    mode: str | None
    process: str
    selection: str
    low_frequency: bool


def energy(
    b_pole: Any, colatitude: Any, compactness: Any, radius_km: Any, opacity: Opacity, rtol: float
) -> Values:
    return _solve(*ray.emitted(b_pole, colatitude, compactness, None, radius_km=radius_km), opacity, rtol)


def optical_depth(
    b_pole: Any,
    colatitude: Any,
    omega: Any,
    height: Any,
    compactness: Any,
    radius_km: Any,
    opacity: Opacity,
    rtol: float,
) -> Values:
    return _solve(
        *ray.emitted(b_pole, colatitude, compactness, height, radius_km=radius_km, omega=omega), opacity, rtol
    )


def _solve(shape: tuple[int, ...], photons: ray.Emission, opacity: Opacity, rtol: float) -> Values:
    mode, process = check.mode("mode", opacity.mode), check.one_of("process", opacity.process, PROCESSES)
    weights = channel_weights(opacity.selection, mode, None, None)
    low_frequency = check.flag("low_frequency", opacity.low_frequency)
    allowed = float(np.clip(check.tolerance(rtol), _TIGHTEST_RTOL, pair_depth.LOOSEST_RTOL))
    check_field(photons.b_pole)
    photons, of_integral = ray.northern(photons), _QUADRATURE_SHARE * allowed
    if process == "splitting":
        found = splitting_depth.solve(photons, weights, low_frequency, allowed, of_integral)
    else:
        found = pair_depth.solve(photons, mode, allowed, of_integral)
    return checked(found[:, None], shape, rtol)


_STAR = {"compactness": 0.3, "radius_km": 12.0}
EXAMPLES = {
    "escape.*": {"b_pole": 1.5, "colatitude": 0.6, "omega": 1.2, "mode": "X", "height": 0.7},
    "escape.energy": {"process": "pair creation", **_STAR},
    "escape.optical_depth": {"height": 0.7, **_STAR},
}
_BY_PAIRS = {"process": "pair creation", "selection": "dispersion", "low_frequency": False}
TABLES = {
    f"{kind}-{name}": TableKind(f"{summary}, for {name.replace('-', ' ')}", units, function, fixed=fixed)
    for kind, summary, units, function in (
        ("escape-energy", "energy at infinity whose optical depth is 1", "m c^2", "escape.energy"),
        ("optical-depth", "optical depth of a ray that leaves a star", "1", "escape.optical_depth"),
    )
    for name, fixed in (("splitting", {"process": "splitting"}), ("pair-creation", _BY_PAIRS))
}
