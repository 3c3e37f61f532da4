"""Collisions and double Compton scattering, against their limits."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy

from physics import Channels, Electron, Photon, Positron, collisions, double_compton, published
from physics.comparisons._comparison import EXACT, Array, Comparison, Curve
from physics.published._free_leptons import free_double_compton

_LEVELS = np.array([12.5, 16.5, 22.5, 30.5, 40.5])  # p²/2b
_FIELDS = np.array([0.005, 0.007, 0.01, 0.014])
_DIRECTIONS = (0.9, 0.0), (1.9, 1.1), (1.2, 2.6)

Scattering = Callable[[float, float], Channels]


def _without_field(b: Array, values: Any) -> Array:
    return np.polynomial.polynomial.polyfit(b / b.max(), values, b.size - 1)[0]


def _window(share: Array) -> Array:
    """Of p⊥²/p²: smooth, and 0 where the cross sections diverge or have thresholds."""
    return np.clip(4 * share * (1 - share), 0, None) ** 6


def across(b: float, pz: float, shape: tuple[int, ...]) -> Array:
    """1 − (p_z′/p_z)² for each final level of one lepton, or of two."""
    gained = 2 * b * np.indices(shape)
    if len(shape) == 1:
        return gained[0] / pz**2
    return (gained.sum(axis=0) / 2 - (gained[0] - gained[1]) ** 2 / (16 * (1 + pz**2))) / pz**2


def _windowed(formula: published.Formula, scattering: Scattering, momenta: Array) -> Iterator[Curve]:
    def ours(pz: float, levels: float) -> float:
        b = pz**2 / (2 * levels)
        values = scattering(b, pz).values
        by_level = values.sum(axis=tuple(range(1, values.ndim, 2)))
        return float(np.sum(by_level * _window(across(b, pz, by_level.shape))))

    cosine, weights = (each[20:] for each in np.polynomial.legendre.leggauss(40))
    free = formula(1, momenta[:, None], np.outer(momenta**2, 1 - cosine**2))
    found = _without_field(1 / _LEVELS, [[ours(pz, levels) for pz in momenta] for levels in _LEVELS])
    yield Curve("large angles", found, free @ (_window(1 - cosine**2) * 2 * cosine * weights) * momenta**2)


def _free(formula: published.Formula, tolerance: float, scattering: Scattering) -> Comparison:
    return Comparison(
        name=formula.name.replace("_", "-"),
        title=f"{formula.title} scattering without a field",
        source=formula.source,
        conditions="From the lowest level, with the weight sin¹²2θ; extrapolated to b = 0 from five fields",
        tolerance=tolerance,
        x_quantity="pz",
        y_quantity="cross section",
        x=np.array([0.3, 0.5, 0.8]),
        evaluate=partial(_windowed, formula, scattering),
    )


def _reflection(pz: Array) -> Iterator[Curve]:
    b, a = 3.0, 2 * pz**2 / 3.0
    ours = collisions.coulomb_cross_section(b, Electron(pz=pz), n_final=0, rtol=1e-9)
    yield Curve("0 → 0", ours, 3 * (1 / a - np.exp(a) * scipy.special.exp1(a)) / (4 * b * pz**2))


def _double_compton(omega_1: Array) -> Iterator[Curve]:
    photon, (first, second) = Photon(1.0, _DIRECTIONS[0][0]), _DIRECTIONS[1:]
    ours = double_compton.differential_cross_section(
        _FIELDS[:, None], Electron(), photon, omega_1, *first, *second, regulator="none"
    )
    free = [free_double_compton(1.0, each, *_DIRECTIONS) for each in omega_1]
    yield Curve("all levels", _without_field(_FIELDS, ours), np.array(free))


COMPARISONS = (
    _free(published.mott, 5e-4, lambda b, p: collisions.coulomb_channels(b, Electron(pz=p))),
    _free(
        published.free_moller,
        2e-5,
        lambda b, p: collisions.moller_channels(b, Electron(pz=p), Electron(pz=-p), rtol=1e-5),
    ),
    _free(
        published.free_bhabha,
        2e-5,
        lambda b, p: collisions.bhabha_channels(b, Electron(pz=p), Positron(pz=-p), rtol=1e-5),
    ),
    Comparison(
        name="coulomb-reflection",
        title="Coulomb reflection on the lowest level",
        source="The closed form 3[1/a − eᵃE₁(a)]/(4bp²), with a = 2p²/b",
        conditions="b = 3",
        tolerance=EXACT,
        x_quantity="pz",
        y_quantity="cross section",
        x=np.geomspace(0.01, 10, 16),
        evaluate=_reflection,
    ),
    Comparison(
        name="free-double-compton",
        title="Double Compton scattering without a field",
        source="The six diagrams of Mandl & Skyrme 1952",
        conditions="ω = 1, against ω₁, for one set of directions; extrapolated to b = 0 from four fields",
        tolerance=1e-3,
        x_quantity="omega",
        y_quantity="three-particle cross section",
        x=np.array([0.22, 0.24, 0.26, 0.28]),
        evaluate=_double_compton,
        log_x=False,
        log_y=False,
    ),
)
