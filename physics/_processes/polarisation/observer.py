"""The polarisation that reaches a distant observer, through the vacuum around a static, magnetised star.

The rays, the dipole and the blueshift are those of `escape/ray.py`. With φ the angle of B across the ray,
and q + m the vacuum's birefringence of `dielectric.py`, the Stokes vector S = (Q, U, V) obeys

    dS/dl = S × Ω (cos 2φ, sin 2φ, 0)        Ω = ½ ω_local (q + m) sin²θ

as in Heyl, Shaviv & Lloyd 2003, MNRAS 342, 134. Where the phase Φ = ∫Ω dl still to come falls through 10⁴,
the part of S that precesses is dropped: no detector resolves it. `kernels/processes/polarisation/observer.py`
integrates this. A star is the mean over rings of rays, whose number follows from the tolerance.
"""

from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from scipy.constants import golden

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._calls.validity import check_field, warn
from physics._numerics.batches import split_by_size
from physics._processes.entries import TableKind
from physics._processes.escape.ray import KILOMETRE
from physics._processes.leptons import sine
from physics._processes.polarisation.dielectric import check_soft, vacuum_terms
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes.polarisation import observer as kernels
from physics.kernels.processes.polarisation.observer import Accuracy, Source

_OF_POINT = Accuracy(0.008, 1e-9, resolved_phase=1e4, series_tolerance=1e-13, finds_radius=True)
_POINT_DEGREE = 40  # of the series of q + m, which is then good to 10⁻⁹
_STEP_MICROSECONDS = 0.5  # a ray takes this over `Accuracy.step`

STAR_RTOL, _LOOSEST_RTOL = 1e-3, 0.1
_FRINGED_SINE, _FRINGED_STRENGTH = 0.5, 1e13
"""Below this sin i and this ωR b_pole², the image has fringes that run round it, and do not average out."""
_FEW_AZIMUTHS_FROM, _ROUGH_FROM = 5e-3, 1e-2  # in rtol
_RAYS_AT_ONCE = 200_000


class _Effort(NamedTuple):
    """For a whole star. The more phase its rays resolve, the more fringes its rings must."""

    accuracy: Accuracy
    degree: int  # of the series of q + m
    rings: float  # times √rtol
    fringed_rings: float


_FINE = _Effort(Accuracy(0.35, 1e-4, 150.0, 1e-5, finds_radius=False), 12, rings=18.0, fringed_rings=80.0)
"""The fringes of phases from 150 up add at most 5 × 10⁻⁴ to the mean, but would need far more rays."""
_ROUGH = _Effort(Accuracy(0.55, 3e-3, 40.0, 1e-3, finds_radius=False), 6, rings=8.0, fringed_rings=24.0)


class Observed(NamedTuple):
    """The light from one point of a star's image.

    Attributes
    ----------
    Q, U, V : float or ndarray
        The Stokes parameters over I. Q > 0 is along the dipole's axis as it is seen on the sky, U > 0 is 45°
        anticlockwise from there, and V > 0 is positive helicity.
    limiting_radius : float or ndarray
        In stellar radii: about where the polarisation stops following the field.
    colatitude : float or ndarray
        Of the point on the surface that the light comes from, in radians from the magnetic pole.
    """

    Q: Values
    U: Values
    V: Values
    limiting_radius: Values
    colatitude: Values


class Orientation(NamedTuple):
    """How a spinning star's dipole is seen at some phase.

    Attributes
    ----------
    inclination : float or ndarray
        The angle from the dipole's axis to the line of sight, in radians.
    axis_angle : float or ndarray
        On the sky, anticlockwise from the spin axis to the dipole's, in radians from −π to π.
    """

    inclination: Values
    axis_angle: Values


def from_point(vacuum: bool, **given: Any) -> Observed:
    shape, stars, (impact, azimuth) = _stars(vacuum, **given)
    azimuth = azimuth - 2 * np.pi * np.round(azimuth / (2 * np.pi))
    mirror, folded = np.where(azimuth < 0, -1, 1), np.minimum(np.abs(azimuth), np.pi)
    rays = stars._replace(impact=impact, cos_azimuth=np.cos(folded), sin_azimuth=sine(folded))
    rays, which = _distinct(rays) if vacuum else (rays, slice(None))  # an image's two halves share theirs
    found = Observed(*_observe(rays, _OF_POINT, _POINT_DEGREE)[which].T)
    found = found._replace(U=mirror * found.U, V=mirror * found.V)
    return Observed(*(check.result(values.reshape(shape)) for values in found))


def from_star(vacuum: bool, rtol: float, **given: Any) -> Values:
    shape, stars, _ = _stars(vacuum, **given)
    if check.tolerance(rtol) < STAR_RTOL:
        warn("tolerance", f"rtol = {rtol:g} is missed: a whole star is worked to {STAR_RTOL:g} at best.")
    # Without the vacuum, the stars of a curve along b or ω are all one.
    stars, which = _distinct(stars if vacuum else stars._replace(b_pole=np.ones_like(stars.b_pole)))
    rtol, strength = min(max(rtol, STAR_RTOL), _LOOSEST_RTOL), stars.size * stars.b_pole**2
    has_fringes = (stars.sin_inclination < _FRINGED_SINE) & (strength > 0) & (strength < _FRINGED_STRENGTH)
    effort = _FINE if rtol < _ROUGH_FROM else _ROUGH
    rings = np.ceil(np.where(has_fringes, effort.fringed_rings, effort.rings) / rtol**0.5).astype(int)
    azimuths, means = LANES * (2 if rtol < _FEW_AZIMUTHS_FROM else 1), np.zeros(rings.size)

    def average(rows: Array) -> None:
        impact, azimuth, weights = _image_rule(rings[rows[0]], azimuths)
        # By ring, star and azimuth: the stars of one compactness share a ring's geometry.
        rays = Source(*(column[rows, None] for column in stars))._replace(
            impact=impact[:, None], cos_azimuth=np.cos(azimuth)[:, None], sin_azimuth=np.sin(azimuth)[:, None]
        )
        with threads.Stages().take(1):
            Q = _observe(rays, effort.accuracy, effort.degree)[:, 0].reshape(len(impact), rows.size, -1)
        means[rows] = np.einsum("rsa,ra->s", Q, weights)

    batches = [
        alike[part]
        for alike in (np.flatnonzero(has_fringes), np.flatnonzero(~has_fringes))
        for part in split_by_size(rings[alike] * azimuths, _RAYS_AT_ONCE)
    ]
    threads.run(average, batches, parallel=False)  # the kernel has the threads
    return check.result(means[which].reshape(shape))


def _image_rule(rings: int, azimuths: int) -> tuple[Array, Array, Array]:
    """The impacts of rings in a column, a row of azimuths from 0 to π on each, and the rays' weights.

    A ring's mean has kinks and fringes, so the rings are many and evenly spaced in δ. Their few azimuths are
    staggered by the golden ratio, and crowd towards 0 and π, where rays graze the field.
    """
    ring = np.arange(rings)[:, None] + 0.5
    delta, even = ring * (0.5 * np.pi / rings), (np.arange(azimuths) + ring * golden % 1) * (np.pi / azimuths)
    weights = np.sin(2 * delta) * np.sin(even) ** 2
    return np.sin(delta), even - 0.5 * np.sin(2 * even), weights / weights.sum()


def rotating_vector(**given: Any) -> Orientation:
    shape, (obliquity, viewing_angle, phase) = check.broadcast(**check.in_range(**given))
    # The dipole's axis: along the line of sight, and on the sky along and across the spin axis. Written
    # about the nearest approach, they keep their digits when the pole passes before us.
    swing, lag = sine(obliquity), 2 * np.sin(0.5 * phase) ** 2
    toward_us = np.cos(viewing_angle - obliquity) - swing * sine(viewing_angle) * lag
    along = np.sin(viewing_angle - obliquity) + swing * np.cos(viewing_angle) * lag
    across = -swing * np.sin(phase)
    angles = np.arctan2(np.hypot(along, across), toward_us), np.arctan2(across, along)
    return Orientation(*(check.result(each.reshape(shape)) for each in angles))


def _stars(vacuum: bool, **given: Any) -> tuple[tuple[int, ...], Source, list[Array]]:
    """Checks the arguments. Returns their shape, the rays from the images' centres, and any other columns."""
    vacuum = check.flag("vacuum", vacuum)
    shape, (b_pole, inclination, omega, compactness, radius, *others) = check.broadcast(
        **check.in_range(**given)
    )
    check_field(b_pole)
    if vacuum:
        check_soft(omega / np.sqrt(1 - compactness))
    size, zero = vacuum * omega * radius * KILOMETRE, np.zeros(b_pole.size)
    centres = Source(b_pole, size, compactness, zero, np.cos(inclination), sine(inclination), zero + 1, zero)
    return shape, centres, others


def _distinct(rays: Source) -> tuple[Source, Any]:
    """And which of them each ray is."""
    distinct, which = np.unique(check.table_of(rays), axis=0, return_inverse=True)
    return Source(*distinct.T), which.ravel()


def _observe(rays: Source, accuracy: Accuracy, degree: int) -> Array:
    kernel = partial(kernels.observe, _birefringence_series(degree), accuracy)
    return threads.over_points(kernel, rays, (len(Observed._fields),), _STEP_MICROSECONDS / accuracy.step)


@cache
def _birefringence_series(degree: int) -> Array:
    return kernels.birefringence_series(lambda b: np.add(*vacuum_terms(b)), degree)


_STAR = {"compactness": 0.3, "radius_km": 12.0}
EXAMPLES = {
    "polarisation.from_*": {"b_pole": 1.5, "inclination": 0.6, "omega": 0.004, "impact": 0.5, "azimuth": 1.2},
    "polarisation.from_point": _STAR,
    "polarisation.from_star": _STAR,
    "polarisation.rotating_vector": {"obliquity": 0.4, "viewing_angle": 1.0, "phase": 2.0},
}
TABLES = {
    "point-polarisation": TableKind(
        "polarisation seen at a point of a star's image", "1", "polarisation.from_point"
    ),
    "star-polarisation": TableKind(
        "Stokes Q over I of a uniform star whose light is born X; Q > 0 along the dipole",
        "1",
        "polarisation.from_star",
    ),
    "rotating-vector": TableKind("how a spinning dipole is seen", "degree", "polarisation.rotating_vector"),
}
