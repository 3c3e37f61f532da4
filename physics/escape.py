"""Whether a photon gets out of a neutron star's dipole field (Harding, Baring & Gonthier 1997).

The photon leaves the surface along the local field and keeps its mode; `mode=None` averages the rates.
`b_pole` is the polar field of the flat dipole with the same moment, and `compactness` is 2GM/Rc², 0 for flat
space. Energies are those at infinity. Splitting is taken at its low-frequency rate.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import costs, splitting, threads
from physics._calls.arguments import Array, Values
from physics._calls.averages.batches import checked
from physics._calls.averages.integrals import Result
from physics._calls.catalogue import Table
from physics._calls.validity import check_field, warn
from physics.kernels.processes import escape as kernels
from physics.kernels.processes.ray import Launch, follow
from physics.units import LENGTH_CM

__all__ = ["energy", "optical_depth", "ray"]

PROCESSES = ("splitting", "pair creation")


class Place(NamedTuple):
    """A point of a ray, the field there, the angle between them, and the blueshift from infinity."""

    colatitude: Values
    b: Values
    theta: Values
    blueshift: Values


def energy(
    b_pole: ArrayLike,
    colatitude: ArrayLike,
    mode: str | None,
    *,
    process: str = "splitting",
    compactness: ArrayLike = 0.0,
    selection: str = "dispersion",
    radius_km: ArrayLike = 10.0,
    rtol: float = 1e-6,
) -> Values:
    """The energy whose optical depth to `process`, "splitting" or "pair creation", is 1; inf if none is.

    >>> round(energy(100, np.radians(30), "X"), 4)
    0.3742
    >>> energy(100, np.radians(30), "O")
    inf
    """
    shape, photons = _leaving(b_pole, colatitude, compactness, None, radius_km=radius_km)
    return _solve(shape, photons, mode, process, selection, rtol)


def optical_depth(
    b_pole: ArrayLike,
    colatitude: ArrayLike,
    omega: ArrayLike,
    mode: str | None,
    *,
    height: ArrayLike | None = None,
    process: str = "splitting",
    compactness: ArrayLike = 0.0,
    selection: str = "dispersion",
    radius_km: ArrayLike = 10.0,
    rtol: float = 1e-6,
) -> Values:
    """The optical depth from the surface to `height` above it, in stellar radii; None is all the way out.

    Against height, the steps of all but the first few pair thresholds are smoothed.

    >>> limit = energy(10, 0.5, "O", process="pair creation")
    >>> round(optical_depth(10, 0.5, limit, "O", process="pair creation"), 3)
    1.0
    """
    shape, photons = _leaving(b_pole, colatitude, compactness, height, radius_km=radius_km, omega=omega)
    return _solve(shape, photons, mode, process, selection, rtol)


def ray(
    b_pole: ArrayLike, colatitude: ArrayLike, height: ArrayLike, *, compactness: ArrayLike = 0.0
) -> Place:
    """Where the ray is at `height` above the surface, in stellar radii, and what it meets there.

    >>> round(ray(8, 0, 1).b, 6)
    1.0
    """
    shape, photons = _leaving(b_pole, colatitude, compactness, height)
    found = threads.over_points(follow, _launch(photons), (4,), costs.RAY, 1).T
    southern = photons.colatitude > np.pi / 2
    found[::2] = np.where(southern, np.pi - found[::2], found[::2])
    return Place(*(check.result(values.reshape(shape)) for values in found))


def _leaving(
    b_pole: Any, colatitude: Any, compactness: Any, height: Any, **others: Any
) -> tuple[Any, kernels.Leaving]:
    given = {"b_pole": b_pole, "colatitude": colatitude, "compactness": compactness, **others}
    given |= {} if height is None else {"height": height}
    shape, columns = check.broadcast(
        **{name: check.range_of(name)(name, value) for name, value in given.items()}
    )
    known: dict[str, Any] = {"height": np.inf, "omega": kernels.SOUGHT} | dict(
        zip(given, columns, strict=True)
    )
    return shape, kernels.Leaving(radius=known.pop("radius_km", 0) * (1e5 / LENGTH_CM), **known)


def _launch(photons: kernels.Leaving) -> Launch:
    """The southern hemisphere mirrors the northern."""
    colatitude = np.minimum(photons.colatitude, np.pi - photons.colatitude)
    return Launch(photons.b_pole, colatitude, photons.compactness, photons.height)


def _solve(
    shape: tuple[int, ...], photons: kernels.Leaving, mode: Any, process: str, selection: str, rtol: float
) -> Values:
    mode, process = check.mode("mode", mode), check.one_of("process", process, PROCESSES)
    weights = splitting.soft_weights(splitting.channel_weights(selection, mode, None, None))
    goal = 0.3 * float(np.clip(check.tolerance(rtol), 1e-10, 1e-2))
    check_field(photons.b_pole)
    if process == "splitting":
        found = _by_splitting(photons, weights, goal)
    else:
        kernel = partial(kernels.pair_creation, {"O": 1.0, "X": 0.0, None: 0.5}[mode], goal)
        northern = photons._replace(colatitude=_launch(photons).colatitude)
        found = threads.over_points(kernel, northern, (2,), costs.PAIR_DEPTH, 1).T
    return checked(Result(*found[:, None]), shape, rtol)


def _by_splitting(photons: kernels.Leaving, weights: tuple[float, float], rtol: float) -> Array:
    """The depth goes as ω⁵."""
    kernel = partial(kernels.splitting, float(weights[0]), float(weights[1]), rtol)
    integral, error, slant = threads.over_points(kernel, _launch(photons), (3,), costs.SPLITTING_DEPTH, 1).T
    strength, splits = splitting.STRENGTH / 30 * photons.radius * integral, integral > 0
    if photons.omega is kernels.SOUGHT:
        with np.errstate(divide="ignore"):
            values = omega = strength**-0.2
    else:
        values, omega = strength * photons.omega**5, photons.omega
    if (k := check.largest(np.where(splits, omega, 0) * slant)) >= 2:
        warn(
            "low frequency",
            f"The depth to splitting builds up around ω sinθ = {k:.3g}, above the pair threshold at 2, "
            "where its low-frequency rate does not hold.",
        )
    return np.array([values, np.where(splits, values, 0) * error / np.maximum(integral, 1e-300)])


_STAR = {"compactness": 0.3, "radius_km": 12.0}
_EXAMPLE = {
    "b_pole": 1.5,
    "colatitude": 0.6,
    "omega": 1.2,
    "mode": "X",
    "height": 0.7,
    "energy": {"process": "pair creation", **_STAR},
    "optical_depth": {"height": 0.7, **_STAR},
}
_BY_PAIRS = {"process": "pair creation", "selection": "dispersion"}
_TABLES = {
    f"{kind}-{name}": Table(f"{summary}, for {name.replace('-', ' ')}", units, function, fixed=fixed)
    for kind, summary, units, function in (
        ("escape-energy", "energy at infinity whose optical depth is 1", "m c^2", energy),
        ("optical-depth", "optical depth of a ray that leaves a star", "1", optical_depth),
    )
    for name, fixed in (("splitting", {"process": "splitting"}), ("pair-creation", _BY_PAIRS))
}
