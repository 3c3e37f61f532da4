"""The photon loop against its limits, the Heisenberg–Euler Lagrangian and another code."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy

from physics import MODES, Photon, escape, published, splitting, vacuum
from physics.comparisons._comparison import EXACT, Array, Comparison, Curve
from physics.units import ALPHA, LENGTH_CM

_ACROSS, _SOFT = np.pi / 2, 1e-6
_SOFT_RATE = ALPHA**3 / (60 * np.pi**2)
_ZETA_SLOPE = -0.16542114370045093  # ζ′(−1)
_ADLER, _HEYL = published.weak_field_splitting.source, published.strong_field_refractivity.source
_LAGRANGIAN = (
    "Heisenberg & Euler 1936, in the closed form of Karbstein & Shaisultanov 2015, Phys. Rev. D 91, 085027"
)


def _indices(formula: Any, omega: float, b: Array) -> Iterator[Curve]:
    for mode in MODES:
        yield Curve(mode, vacuum.refractivity(b, Photon(omega, 1.0, mode)), formula(b, omega, 1.0, mode))


def _from_lagrangian(b: Array) -> tuple[Array, Array]:
    """2π(n − 1)/α of both modes, and the amplitudes M_OO and M_XX that their slopes in b give."""
    x = 1 / (2 * b)
    gamma, psi, psi_1 = (
        scipy.special.gammaln(x) - np.log(2 * np.pi) / 2,
        scipy.special.psi(x),
        scipy.special.polygamma(1, x),
    )
    area = np.array([scipy.integrate.quad(scipy.special.gammaln, 1, end, epsabs=1e-14)[0] for end in x])
    zeta = _ZETA_SLOPE + area + (x - 1) * (x - np.log(2 * np.pi)) / 2
    indices = np.array(
        [
            4 * zeta - x * (2 * gamma - np.log(x) + x) - (2 * psi + 1 / x + 1) / 6,
            2 * x**2 * (psi - 1) - x * (2 * gamma + np.log(x) - 1) + 1 / 3,
        ]
    )
    slopes = np.array(
        [
            2 * x * (1 - psi) + 2 * gamma + np.log(x) - 1 - psi_1 / 3 + 1 / (6 * x**2),
            2 * x * (psi - 2 + x * psi_1) - 2 * gamma - np.log(x),
        ]
    )
    return indices, 8 * x**4 * np.abs(x * slopes + 2 * indices)


def _soft_indices(b: Array) -> Iterator[Curve]:
    ours = vacuum.refractivity_channels(b, Photon(_SOFT, _ACROSS)).values.T
    return map(Curve, MODES, ours, ALPHA / (2 * np.pi) * _from_lagrangian(b)[0])


def _splitting(b: Array, omega: float, amplitudes: Any) -> Iterator[Curve]:
    for mode, amplitude in zip(MODES, amplitudes, strict=True):
        ours = splitting.rate(b, Photon(omega, _ACROSS, "X"), mode_1=mode, selection="cp", rtol=1e-9)
        yield Curve(f"X → {mode}{mode}", ours, _SOFT_RATE * omega**5 * b**6 * amplitude**2)


def _strong_field_spectrum(k_1: Array) -> Iterator[Curve]:
    def h(k: Array) -> Array:
        return 4 * np.arcsin(k / 2) / (k * np.sqrt(4 - k * k)) - 1

    k, k_2 = 1.9, 1.9 - k_1
    limit = 30 * _SOFT_RATE * ((k_1 * h(k_2) + k_2 * h(k_1)) / k) ** 2
    yield Curve("X → OO", splitting.spectrum(1e7, Photon(k, _ACROSS, "X"), k_1), limit)


def _other_code(omega: Array) -> Iterator[Curve]:
    n_0, n_1, n_2 = 6.807079475672921e-3, -4.506875863157404e-2, 2.244039654627479e-2
    ours = vacuum.refractivity_channels(1, Photon(omega, _ACROSS)).values.T
    return map(Curve, MODES, ours, ALPHA / 2 * np.array([[n_0 - n_1], [n_2 - n_0]]))


def _polar_depth(b_pole: Array) -> Iterator[Curve]:
    colatitude, omega = 1e-3, 100.0
    limit = published.weak_field_splitting(0.75 * b_pole * colatitude, omega, _ACROSS)
    limit *= 1e6 / LENGTH_CM * scipy.special.beta(7, 17)
    yield Curve("X → OO", escape.optical_depth(b_pole, colatitude, omega, "X", compactness=0), limit)


_INDEX = partial(Comparison, x_quantity="b", y_quantity="refractivity")
_SPLITTING = partial(Comparison, x_quantity="b", y_quantity="rate")
_WEAK, _ANY = np.geomspace(1e-4, 3e-3, 8), np.geomspace(0.3, 300, 13)

COMPARISONS = (
    _INDEX(
        name="weak-field-index",
        title="Index of the vacuum: weak field",
        source=_ADLER,
        conditions="ω = 1, θ = 1 rad; the limit's own error is of order b²",
        tolerance=2e-5,
        x=_WEAK,
        evaluate=partial(_indices, published.weak_field_refractivity, 1.0),
    ),
    _INDEX(
        name="strong-field-index",
        title="Index of the vacuum: strong field",
        source=_HEYL,
        conditions="ω → 0, θ = 1 rad, in fields beyond any star's; the limit's own error is of order ln b/b",
        tolerance=2e-3,
        x=np.geomspace(1e4, 1e7, 7),
        evaluate=partial(_indices, published.strong_field_refractivity, _SOFT),
    ),
    _INDEX(
        name="heisenberg-euler-index",
        title="Index of the vacuum: Heisenberg–Euler Lagrangian",
        source=_LAGRANGIAN,
        conditions="ω → 0, θ = 90°; its second derivatives",
        tolerance=EXACT,
        x=_ANY,
        evaluate=_soft_indices,
    ),
    _INDEX(
        name="ishikawa-kimura",
        title="Index of the vacuum: the code of Ishikawa and Kimura",
        source="The vacuum-polarisation code of Ishikawa and Kimura",
        conditions="b = 1, θ = 90°; from the form factors that their code prints",
        tolerance=EXACT,
        x_quantity="omega",
        x=np.array([1.5]),
        evaluate=_other_code,
        log_x=False,
        joined=False,
    ),
    _SPLITTING(
        name="weak-field-splitting",
        title="Photon splitting: weak field",
        source=_ADLER,
        conditions="ω = 1.5, θ = 90°; the limit's own error is of order b²",
        tolerance=1e-4,
        x=_WEAK,
        evaluate=partial(_splitting, omega=1.5, amplitudes=(26 / 315, 48 / 315)),
    ),
    _SPLITTING(
        name="heisenberg-euler-splitting",
        title="Photon splitting: Heisenberg–Euler Lagrangian",
        source=_LAGRANGIAN,
        conditions="ω → 0, θ = 90°; its third derivatives",
        tolerance=EXACT,
        x=_ANY,
        evaluate=lambda b: _splitting(b, _SOFT, _from_lagrangian(b)[1]),
    ),
    Comparison(
        name="strong-field-splitting",
        title="Photon splitting: strong field",
        source="Baier, Milstein & Shaisultanov 1996, Phys. Rev. Lett. 77, 1691",
        conditions="b = 10⁷, ω = 1.9, θ = 90°, against a daughter's energy; the limit's own error is of "
        "order 1/b",
        tolerance=1e-6,
        x_quantity="omega",
        y_quantity="rate per energy",
        x=np.linspace(0.05, 1.85, 19),
        evaluate=_strong_field_spectrum,
        log_x=False,
        log_y=False,
    ),
    Comparison(
        name="polar-escape",
        title="Escape: splitting near the pole of a weak dipole",
        source="The closed form of the integral of Harding, Baring & Gonthier 1997, ApJ 476, 246",
        conditions="Colatitude 0.001 rad, ω = 100, flat space, R = 10 km; the limit's own error is of order "
        "b² and ϑ²",
        tolerance=2e-5,
        x_quantity="b",
        y_quantity="depth",
        x=_WEAK,
        evaluate=_polar_depth,
    ),
)
