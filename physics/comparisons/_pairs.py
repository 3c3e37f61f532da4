"""Pair creation and annihilation against published formulas and a third party's numbers."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.polynomial.legendre import leggauss

from physics import MODES, Electron, Photon, Positron, annihilation, pair_creation, published
from physics.comparisons._comparison import EXACT, Array, Comparison, Curve

_TABLE = published.tabulated_pair_creation()


def _tabulated(_points: Array) -> Iterator[Curve]:
    for mode in MODES:
        ours = pair_creation.one_photon_rate(_TABLE.b, Photon(_TABLE.omega, _TABLE.theta, mode))
        yield Curve(mode, ours, _TABLE.rates[mode])


def _lowest_level_creation(omega: Array) -> Iterator[Curve]:
    ours = pair_creation.one_photon_rate(10, Photon(omega, 1.0, "O"))
    yield Curve("O", ours, published.lowest_level_pair_creation(10, omega, 1.0, "O"))


def _one_photon_rate(mode: str, omega: Array) -> Array:
    return pair_creation.one_photon_rate(0.1, Photon(omega, np.pi / 2, mode))


def _quasi_classical_creation(omega: Array) -> Iterator[Curve]:
    # An irrational step does not fall in with the thresholds.
    nearby = omega[:, None] + np.linspace(-0.5, 0.5, 16) * np.sqrt(0.97)
    for mode in MODES:
        theirs = published.quasi_classical_pair_creation(0.1, nearby, np.pi / 2, mode)
        yield Curve(mode, _one_photon_rate(mode, nearby).mean(axis=1), theirs.mean(axis=1))


def _mean_between_thresholds(function: Callable[[Array], Array], b: float, index: Array) -> Array:
    """The mean in ω² between the thresholds ω² = 1 + 2nb of n = index and index + 1.

    Along B the peaks rise as 1/√ from their thresholds, which the variable t, with n = index + t², undoes.
    """
    nodes, weights = leggauss(8)
    t = (nodes + 1) / 2
    return function(np.sqrt(1 + 2 * b * (index[:, None] + t**2))) @ (t * weights)


def _head_on(b: float, omega: Array) -> Array:
    return pair_creation.two_photon_cross_section(b, Photon(omega, 0), Photon(omega, np.pi), regulator="none")


def _breit_wheeler(omega: Array) -> Iterator[Curve]:
    b = 0.02
    index = np.floor((omega**2 - 1) / (2 * b))
    theirs = _mean_between_thresholds(lambda each: published.breit_wheeler(b, each, 0, each, np.pi), b, index)
    yield Curve("unpolarised", _mean_between_thresholds(partial(_head_on, b), b, index), theirs)


def _one_photon_annihilation(pz: Array) -> Iterator[Curve]:
    ours = annihilation.one_photon_cross_section(3, Electron(pz=pz), Positron(pz=-pz))
    yield Curve("O", ours, published.lowest_level_annihilation(3, pz, -pz))


def _dirac(pz: Array) -> Iterator[Curve]:
    pair = Electron(pz=pz), Positron(pz=-pz)
    ours = annihilation.two_photon_cross_section(0.04, *pair, omega_min=1e-3, rtol=1e-3)
    yield Curve("all modes", ours, published.dirac_annihilation(0.04, pz, -pz))


COMPARISONS = (
    Comparison(
        name="third-party-pair-creation",
        title="One-photon pair creation: an independent code",
        source=_TABLE.source,
        conditions="θ = 90°, at 15 points with b from 0.1 to 100 and ω from 2.05 to 16",
        tolerance=EXACT,
        x_quantity="point",
        y_quantity="rate",
        x=np.arange(1, _TABLE.b.size + 1),
        evaluate=_tabulated,
        log_x=False,
        joined=False,
    ),
    Comparison(
        name="lowest-level-pair-creation",
        title="One-photon pair creation on the lowest level",
        source=published.lowest_level_pair_creation.source,
        conditions="b = 10, θ = 1 rad, between the first two thresholds",
        tolerance=EXACT,
        x_quantity="omega",
        y_quantity="rate",
        x=(2 + np.geomspace(1e-3, 3.5, 80)) / np.sin(1.0),
        evaluate=_lowest_level_creation,
        log_x=False,
    ),
    Comparison(
        name="quasi-classical-pair-creation",
        title="One-photon pair creation: quasi-classical limit",
        source=published.quasi_classical_pair_creation.source,
        conditions="b = 0.1, θ = 90°; each point is the mean of 16 samples of the sawtooth within 0.5 of ω",
        tolerance=3.5e-2,
        x_quantity="omega",
        y_quantity="rate",
        x=np.linspace(14, 20, 4),
        evaluate=_quasi_classical_creation,
        log_x=False,
        log_y=False,
    ),
    Comparison(
        name="breit-wheeler",
        title="Two-photon pair creation: Breit–Wheeler",
        source=published.breit_wheeler.source,
        conditions="b = 0.02, equal photons head-on along B; each point is the mean between two thresholds",
        tolerance=1e-2,
        x_quantity="omega",
        y_quantity="cross section",
        x=np.sqrt(1 + 0.04 * (np.arange(10, 70, 8) + 0.5)),
        evaluate=_breit_wheeler,
        log_x=False,
        log_y=False,
    ),
    Comparison(
        name="one-photon-annihilation",
        title="One-photon annihilation on the lowest level",
        source=published.lowest_level_annihilation.source,
        conditions="b = 3, opposite momenta",
        tolerance=EXACT,
        x_quantity="pz",
        y_quantity="cross section",
        x=np.geomspace(0.01, 4, 60),
        evaluate=_one_photon_annihilation,
    ),
    Comparison(
        name="dirac-annihilation",
        title="Two-photon annihilation: Dirac's limit",
        source=published.dirac_annihilation.source,
        conditions="b = 0.04, a slow pair on the lowest level, opposite momenta, omega_min = 0.001",
        tolerance=3e-2,
        x_quantity="pz",
        y_quantity="cross section",
        x=np.geomspace(0.005, 0.08, 5),
        evaluate=_dirac,
    ),
)
