"""Whether a photon gets out of a neutron star's dipole field (Harding, Baring & Gonthier 1997).

The photon leaves the surface along the local field and keeps its mode. Energies are those at infinity.
"""

from collections import Counter
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._calls.validity import check_field, warn
from physics._numerics.quadrature import Integral
from physics._processes import costs
from physics._processes.averages.batches import checked
from physics._processes.entries import TableKind
from physics._processes.escape import splitting_depth as splitting_fit
from physics._processes.loop import splitting
from physics._processes.pairs import ORDINARY_SHARE
from physics.kernels.processes.escape import escape as kernels
from physics.kernels.processes.escape.ray import Launch, follow
from physics.units import LENGTH_CM

__all__ = ["energy", "optical_depth", "ray"]

PROCESSES = ("splitting", "pair creation")
COMPACTNESS = 0.41
"""2GM/Rc² of 1.4 solar masses within 10 km."""

_TIGHTEST, _LOOSEST = 1e-10, 1e-2  # the tolerances that the kernels work to
_QUADRATURE_SHARE = 0.3  # of the tolerance
_MOST_CONCENTRATED = 2.5  # b over b_pole, anywhere outside the most compact star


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
    compactness: ArrayLike = COMPACTNESS,
    selection: str = "dispersion",
    low_frequency: bool = False,
    radius_km: ArrayLike = 10.0,
    rtol: float = 1e-6,
) -> Values:
    """The energy at infinity, in mc², whose optical depth all the way out is 1; inf if none is.

    The arguments are those of `optical_depth`.

    >>> round(energy(4.939, np.radians(30), "X"), 3)
    1.004
    >>> energy(100, np.radians(30), "O")
    inf
    """
    shape, photons = _leaving(b_pole, colatitude, compactness, None, radius_km=radius_km)
    return _solve(shape, photons, mode, process, selection, low_frequency, rtol)


def optical_depth(
    b_pole: ArrayLike,
    colatitude: ArrayLike,
    omega: ArrayLike,
    mode: str | None,
    *,
    height: ArrayLike | None = None,
    process: str = "splitting",
    compactness: ArrayLike = COMPACTNESS,
    selection: str = "dispersion",
    low_frequency: bool = False,
    radius_km: ArrayLike = 10.0,
    rtol: float = 1e-6,
) -> Values:
    """The optical depth along the ray, from the surface up.

    Splitting is exact where ω sinθ < 2. Beyond, its rate is not computed: an X photon keeps the amplitude
    that it has at the threshold, and an O photon takes its low-frequency one. Both hold while bω sinθ ≪ 1,
    and a warning comes if more than `rtol` of the depth is in doubt.

    Args:
        b_pole: The polar field of the flat dipole with the star's moment, in units of the critical field.
            That is twice a spin-down field, 3.2×10¹⁹ √(PṖ) G, which is the equator's.
        colatitude: Where the photon leaves the surface, in radians from the magnetic pole.
        omega: Its energy at infinity, in mc².
        mode: "O" or "X"; None averages the rates.
        height: Where the depth ends, in stellar radii above the surface; None is all the way out.
        process: "splitting" or "pair creation".
        compactness: 2GM/Rc², from 0 (flat space) to 0.66.
        selection: The channels of splitting, as in `splitting.rate`.
        low_frequency: Whether splitting has its amplitude at ω → 0 everywhere.
        radius_km: The star's radius.
        rtol: The relative error allowed.

    >>> limit = energy(10, 0.5, "O", process="pair creation")
    >>> round(optical_depth(10, 0.5, limit, "O", process="pair creation"), 3)
    1.0
    """
    shape, photons = _leaving(b_pole, colatitude, compactness, height, radius_km=radius_km, omega=omega)
    return _solve(shape, photons, mode, process, selection, low_frequency, rtol)


def ray(
    b_pole: ArrayLike, colatitude: ArrayLike, height: ArrayLike, *, compactness: ArrayLike = COMPACTNESS
) -> Place:
    """Where the ray is at `height` above the surface, in stellar radii, and what it meets there.

    The arguments are those of `optical_depth`.

    >>> round(ray(8, 0, 1, compactness=0).b, 6)
    1.0
    """
    shape, photons = _leaving(b_pole, colatitude, compactness, height)
    found = threads.over_points(follow, Launch(*_northern(photons)[:4]), (4,), costs.RAY, 1).T
    southern = photons.colatitude > np.pi / 2
    found[::2] = np.where(southern, np.pi - found[::2], found[::2])
    return Place(*(check.result(values.reshape(shape)) for values in found))


def _leaving(
    b_pole: Any, colatitude: Any, compactness: Any, height: Any, **others: Any
) -> tuple[Any, kernels.Emission]:
    given = {"b_pole": b_pole, "colatitude": colatitude, "compactness": compactness, **others}
    given |= {} if height is None else {"height": height}
    shape, columns = check.broadcast(
        **{name: check.range_of(name)(name, value) for name, value in given.items()}
    )
    known: dict[str, Any] = {"height": np.inf, "omega": kernels.FIND_ENERGY} | dict(
        zip(given, columns, strict=True)
    )
    return shape, kernels.Emission(radius=known.pop("radius_km", 0) * (1e5 / LENGTH_CM), **known)


def _northern(photons: kernels.Emission) -> kernels.Emission:
    """The southern hemisphere mirrors the northern."""
    return photons._replace(colatitude=np.minimum(photons.colatitude, np.pi - photons.colatitude))


def _solve(
    shape: tuple[int, ...],
    photons: kernels.Emission,
    mode: Any,
    process: str,
    selection: str,
    low_frequency: bool,
    rtol: float,
) -> Values:
    mode, process = check.mode("mode", mode), check.one_of("process", process, PROCESSES)
    weights = splitting.channel_weights(selection, mode, None, None)
    check.flag("low_frequency", low_frequency)
    allowed = float(np.clip(check.tolerance(rtol), _TIGHTEST, _LOOSEST))
    check_field(photons.b_pole)
    if process == "splitting":
        found = _by_splitting(_northern(photons), weights, low_frequency, allowed)
    else:
        kernel = partial(kernels.pair_creation, ORDINARY_SHARE[mode], _QUADRATURE_SHARE * allowed)
        # Only a depth that is wanted closely can need the sawtooth summed over many levels.
        is_quick = photons.omega is kernels.FIND_ENERGY or allowed == _LOOSEST
        cost = costs.PAIR_DEPTH if is_quick else costs.SUMMED_PAIR_DEPTH
        found = threads.over_points(kernel, _northern(photons), (2,), cost, 1).T
    return checked(Integral(*found[:, None]), shape, rtol)


def _by_splitting(
    photons: kernels.Emission, weights: Counter[str], low_frequency: bool, rtol: float
) -> Array:
    """The values and their errors."""
    strongest = _MOST_CONCENTRATED * check.largest(photons.b_pole)
    pieces = splitting_fit.pieces(weights, strongest, rtol, low_frequency=low_frequency)
    stages, fitting = threads.Stages(), sum(map(splitting_fit.microseconds, pieces))
    with stages.take(fitting / (fitting + costs.SPLITTING_DEPTH * max(photons.b_pole.size, 1))):
        fit, misfit = splitting_fit.fit(pieces)
    kernel = partial(kernels.splitting, *fit, splitting.STRENGTH / 30, _QUADRATURE_SHARE * rtol)
    with stages.take(1):
        values, errors, doubts = threads.over_points(kernel, photons, (3,), costs.SPLITTING_DEPTH, 1).T
    steepness = kernels.LOW_FREQUENCY_POWER if photons.omega is kernels.FIND_ENERGY else 1
    # Whoever asks for the low-frequency rate has accepted an error of its own size.
    if (doubt := check.largest(doubts)) > (0.5 if low_frequency else steepness * rtol):
        warn(
            "splitting above threshold",
            f"Up to {100 * doubt:.3g}% of the depth to splitting is only an estimate: it builds up above the "
            "pair threshold, ω sinθ = 2, where the exact rate is not computed.",
            worst=doubt,
        )
    return np.array([values, np.where(np.isfinite(values), values, 0) * (errors + misfit) / steepness])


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
_BY_PAIRS = {"process": "pair creation", "selection": "dispersion", "low_frequency": False}
_TABLES = {
    f"{kind}-{name}": TableKind(f"{summary}, for {name.replace('-', ' ')}", units, function, fixed=fixed)
    for kind, summary, units, function in (
        ("escape-energy", "energy at infinity whose optical depth is 1", "m c^2", energy),
        ("optical-depth", "optical depth of a ray that leaves a star", "1", optical_depth),
    )
    for name, fixed in (("splitting", {"process": "splitting"}), ("pair-creation", _BY_PAIRS))
}
