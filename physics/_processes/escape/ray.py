"""A photon that leaves a star's surface along its dipole field, on a Schwarzschild geodesic.

With u = R/r, ψ = u × compactness and ξ = ₂F₁(1, 3; 4; ψ), as in Harding, Baring & Gonthier 1997, ApJ 476,
246:

    B_r = b_pole u³ ξ cosϑ        B_ϑ = ½ b_pole u³ √(1 − ψ) [3/(1 − ψ) − 2ξ] sinϑ
    sin δ ∝ u√(1 − ψ)             ω_local = ω/√(1 − ψ)        dl = dr/(√(1 − ψ) cos δ)

where δ is the ray's angle from the radius. `kernels/processes/escape/ray.py` takes Taylor steps of the orbit
equation, and keeps the ray as Chebyshev series. `ray_survey.py` beside it finds where it passes a threshold.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Values
from physics._processes import costs
from physics.kernels.processes.escape import ray as kernels
from physics.kernels.processes.escape.escape import FIND_ENERGY, Emission
from physics.units import LENGTH_CM

KILOMETRE = 1e5 / LENGTH_CM


class Place(NamedTuple):
    """A point of a ray, and what the photon meets there.

    Attributes
    ----------
    colatitude : float or ndarray
        The point's angle from the magnetic pole, in radians.
    b : float or ndarray
        The local field B/B_Q.
    theta : float or ndarray
        The angle between the ray and that field, in radians.
    blueshift : float or ndarray
        The photon's local energy over that at infinity.
    """

    colatitude: Values
    b: Values
    theta: Values
    blueshift: Values


def place(b_pole: ArrayLike, colatitude: ArrayLike, height: ArrayLike, compactness: ArrayLike) -> Place:
    shape, photons = emitted(b_pole, colatitude, compactness, height)
    launch = kernels.Launch(photons.b_pole, northern(photons).colatitude, photons.compactness, photons.height)
    found = Place(*threads.over_points(kernels.follow, launch, (len(Place._fields),), costs.RAY, 1).T)
    is_southern = photons.colatitude > np.pi / 2
    colatitude, theta = (
        np.where(is_southern, np.pi - angle, angle) for angle in (found.colatitude, found.theta)
    )
    found = found._replace(colatitude=colatitude, theta=theta)
    return Place(*(check.result(values.reshape(shape)) for values in found))


def emitted(
    b_pole: Any, colatitude: Any, compactness: Any, height: Any, **others: Any
) -> tuple[tuple[int, ...], Emission]:
    """Checks the arguments, and returns their broadcast shape and the points.

    `others` are `radius_km` and `omega`, where they are needed. A `height` of None is all the way out.
    """
    given = {"b_pole": b_pole, "colatitude": colatitude, "compactness": compactness, **others}
    given |= {} if height is None else {"height": height}
    shape, columns = check.broadcast(**check.in_range(**given))
    known: dict[str, Any] = {"height": np.inf, "omega": FIND_ENERGY, **dict(zip(given, columns, strict=True))}
    return shape, Emission(radius=known.pop("radius_km", 0) * KILOMETRE, **known)


def northern(photons: Emission) -> Emission:
    """The southern hemisphere mirrors the northern."""
    return photons._replace(colatitude=np.minimum(photons.colatitude, np.pi - photons.colatitude))
