"""The plasma's modes and the light of a whole star, against their limits and against other codes."""

from collections.abc import Iterator

import numpy as np
from scipy import constants, special

from physics import MODES, Cold, Photon, polarisation, published
from physics.comparisons._comparison import EXACT, Array, Comparison, Curve
from physics.units import ALPHA, B_Q_GAUSS, LENGTH_CM, MC2_KEV

_HEYL = "Heyl, Shaviv & Lloyd 2003, MNRAS 342, 134"
_X_RAY, _RADIUS = 0.004, 1e6 / LENGTH_CM

# ω, and n − 1 of the faster and of the slower wave.
_PLASMAPY = np.array(
    [
        (1e-3, -0.10717057598, 0.0013093400238),
        (2e-3, -0.02427035958, 0.001780899015),
        (5e-3, -0.0038871066814, 0.0023679567946),
        (7e-3, -0.0020238518691, 0.003418670591),
        (2e-2, -0.0005265714101, -0.00027622549474),
    ]
).T
# The energy in keV, and log₁₀ of the electrons per cm³.
_ATMOSPHERE = np.array(
    [
        (0.01303846, 20.118847),
        (0.1418908, 22.192303),
        (1.303846, 24.118847),
        (9.695806, 25.861543),
        (30.8917, 26.867877),
    ]
).T
# The frequency in Hz, the inclination in degrees, and −Q.
_STARS = np.array([(1e15, 40, 0.409), (1e17, 30, 0.641)]).T


def _plasma_indices(omega: Array) -> Iterator[Curve]:
    found = [
        polarisation.normal_mode(0.01, Cold(5e25), Photon(omega, 1.0, mode), vacuum=False) for mode in MODES
    ]
    ours = np.sort([each.refractivity for each in found], axis=0)
    return map(Curve, ("faster wave", "slower wave"), ours, _PLASMAPY[1:])


def _atmosphere(omega: Array) -> Iterator[Curve]:
    ours = polarisation.resonance_density(10**14.093511 / B_Q_GAUSS, omega, ion_mass=None)
    yield Curve("resonance", ours, 10 ** _ATMOSPHERE[1])


def _weak_field_resonance(b: Array) -> Iterator[Curve]:
    omega = 1e-6
    limit = (b * omega) ** 2 / (60 * np.pi**2 * LENGTH_CM**3)
    yield Curve("resonance", polarisation.resonance_density(b, omega, ion_mass=None), limit)


def _conversion(omega: Array) -> Iterator[Curve]:
    ours = polarisation.conversion_probability(1, Photon(omega, np.pi / 4), 1.0)
    yield Curve("O → X", ours, published.adiabatic_conversion(1, omega, np.pi / 4, 1.0))


def _far_radius(b_pole: Array, inclination: float) -> Array:
    return (ALPHA * _X_RAY * _RADIUS * (b_pole * np.sin(inclination)) ** 2 / (360 * np.pi)) ** 0.2


def _limiting_radius(b_pole: Array) -> Iterator[Curve]:
    ours = polarisation.from_point(b_pole, 1.0, _X_RAY, 0, 0, compactness=0).limiting_radius
    yield Curve("X", ours, _far_radius(b_pole, 1.0))


def _flat_space(b_pole: Array) -> Iterator[Curve]:
    ours = polarisation.from_point(b_pole, 1.0, _X_RAY, 0.5, np.pi / 2, compactness=0)
    limit = (
        6
        * special.gamma(1.2)
        * np.exp(-0.1j * np.pi)
        * 0.5
        / np.tan(1.0)
        / (0.6**0.2 * _far_radius(b_pole, 1.0))
    )
    yield Curve("U", ours.U, limit.real)
    yield Curve("V", ours.V, limit.imag)


def _stored_stars(omega: Array) -> Iterator[Curve]:
    b_pole = 2e12 / B_Q_GAUSS  # of 10³⁰ G cm³ within 10 km
    yield Curve(
        "X", -polarisation.from_star(b_pole, np.radians(_STARS[1]), omega, compactness=0.42), _STARS[2]
    )


COMPARISONS = (
    Comparison(
        name="plasmapy-indices",
        title="Plasma modes: PlasmaPy",
        source="The function stix of PlasmaPy 2025.8",
        conditions="b = 0.01, θ = 1 rad, hydrogen with 5 × 10²⁵ electrons per cm³, without the vacuum",
        tolerance=EXACT,
        x_quantity="omega",
        y_quantity="refractivity",
        x=_PLASMAPY[0],
        evaluate=_plasma_indices,
        log_y=False,
        joined=False,
    ),
    Comparison(
        name="weak-field-resonance",
        title="Vacuum resonance: weak field",
        source="Its density from Euler and Heisenberg's indices: ω_p² = αb²ω²/15π",
        conditions="ω = 10⁻⁶, fixed ions; the limit's own error is of order b² and (ω/b)²",
        tolerance=2e-4,
        x_quantity="b",
        y_quantity="density",
        x=np.geomspace(1e-4, 3e-3, 8),
        evaluate=_weak_field_resonance,
    ),
    Comparison(
        name="atmosphere-resonance",
        title="Vacuum resonance: a model atmosphere",
        source="A sample atmosphere of the package Magnetar, by Heyl's group",
        conditions="B = 1.24 × 10¹⁴ G, fixed ions; they took their own values of the constants",
        tolerance=3e-4,
        x_quantity="omega",
        y_quantity="density",
        x=_ATMOSPHERE[0] / MC2_KEV,
        evaluate=_atmosphere,
        joined=False,
    ),
    Comparison(
        name="adiabatic-conversion",
        title="Vacuum resonance: conversion, after Lai and Ho",
        source=published.adiabatic_conversion.source,
        conditions="b = 1, θ = 45°, hydrogen, H = 1 cm; the limit's own error is of order (ω/b)²",
        tolerance=3e-4,
        x_quantity="omega",
        y_quantity="probability",
        x=np.geomspace(1.5e-3, 1.5e-2, 13),
        evaluate=_conversion,
    ),
    Comparison(
        name="limiting-radius",
        title="To the observer: the limiting radius",
        source=f"The far dipole in a weak field, (αωR b² sin²i/360π)^(1/5), after {_HEYL}",
        conditions="The image's centre, i = 1 rad, ω = 0.004, flat space, R = 10 km; the limit's own error "
        "is of order the local b²",
        tolerance=EXACT,
        x_quantity="b",
        y_quantity="radius",
        x=np.geomspace(0.01, 10, 10),
        evaluate=_limiting_radius,
    ),
    Comparison(
        name="flat-space-stokes",
        title="To the observer: U and V in flat space",
        source="The first order in R/r_pl: U + iV = 6 Γ(6/5) exp(−iπ/10) impact cot i R/(0.6^(1/5) r_pl)",
        conditions="Impact 0.5, azimuth 90°, i = 1 rad, ω = 0.004, R = 10 km; the limit's own error is of "
        "order (R/r_pl)²",
        tolerance=5e-4,
        x_quantity="b",
        y_quantity="Stokes parameter",
        x=np.geomspace(3, 300, 9),
        evaluate=_flat_space,
        log_y=False,
    ),
    Comparison(
        name="heyl-stars",
        title="To the observer: whole stars of Heyl's code",
        source=f"Two stored results of QEDSurface, the code of {_HEYL}",
        conditions="10³⁰ G cm³, R = 10 km, compactness 0.42; 10¹⁵ Hz at i = 40°, and 10¹⁷ Hz at 30°",
        tolerance=0.1,
        x_quantity="omega",
        y_quantity="degree of polarisation",
        x=_STARS[0] * constants.h / (constants.m_e * constants.c**2),
        evaluate=_stored_stars,
        log_y=False,
        joined=False,
        known_difference="That code keeps a flat dipole, and its rate of precession is lower by 1 − 2GM/rc². "
        "A separate calculation with both of those choices gave its values to 0.001.",
        known_ratios=np.array([[0.929, 0.971]]),
    ),
)
