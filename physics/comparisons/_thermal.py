"""Averages over plasmas and Planck light against published limits and tables."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from physics import Blackbody, Electron, Thermal, inverse_compton, plasma, published, self_energy
from physics.comparisons._comparison import KNOWN_BAND, Array, Comparison, Curve
from physics.units import ALPHA, B_Q_GAUSS

_WEAK = 1e-4
_TABLE = published.tabulated_rosseland_means()
_OTHER_PLASMA = (
    "Their plasma also has ions and absorption; ours is scattering by electrons on the lowest level."
)
_SPACING = (
    "Theirs are {} times ours. That is close to [b/(√(1 + 2b) − 1)]² = {}, so the likely cause is the level "
    "spacing standing for b in the X mode's (ω/b)². This is our inference; we have not checked their text."
)
# Theirs over ours, parallel and perpendicular, by log₁₀(B/G) and at the table's first temperatures: hotter
# ones take long. They record the difference, so that a change on our side shows; they do not vouch for it.
_KNOWN_RATIOS = {
    12: ([1.097, 1.026, 0.626, 0.629], [1.041, 1.010, 0.806, 0.715]),
    13: ([1.256, 1.231, 1.217, 1.199, 1.041], [1.253, 1.221, 1.193, 1.157, 1.052]),
    14: ([3.63, 3.15, 2.91, 2.74, 2.57], [3.63, 3.15, 2.91, 2.73, 2.56]),
    15: ([20.1, 22.3, 19.7, 16.8, 14.7], [20.1, 22.2, 19.7, 16.7, 14.7]),
}


def _resonant(pz: Array) -> Iterator[Curve]:
    arguments = _WEAK, Electron(pz=pz), Blackbody(1e-6)
    yield Curve(
        "scatterings",
        inverse_compton.rate(*arguments, n_final=0, rtol=1e-5),
        published.resonant_thomson_rate(_WEAK, pz, 1e-6),
    )
    yield Curve(
        "cooling, −dγ/dt",
        inverse_compton.loss_rate(*arguments, n_final=0, rtol=1e-5),
        published.resonant_thomson_loss(_WEAK, pz, 1e-6),
    )


def _lowest_level(kT: Array) -> Iterator[Curve]:
    classical = 4 / 3 * ALPHA * _WEAK**2 / np.expm1(_WEAK / kT)
    yield Curve("spin −1", self_energy.rate(_WEAK, Electron(), kT=kT), classical)


def _means(b: float, kT: Array, theirs: list[Array], rtol: float) -> Iterator[Curve]:
    ours = plasma.rosseland_means(b, Thermal(kT), rtol=rtol)
    return map(Curve, ("parallel", "perpendicular"), ours, theirs)


def _cool(kT: Array) -> Iterator[Curve]:
    return _means(1, kT, [published.cool_rosseland_mean(1, kT)] * 2, 1e-5)


def _tabulated(exponent: int, name: str, difference: str) -> Comparison:
    b, ratios = 10.0**exponent / B_Q_GAUSS, np.array(_KNOWN_RATIOS[exponent])
    rows = np.flatnonzero(np.isclose(_TABLE.b, b))[: ratios.shape[1]]
    return Comparison(
        name=f"rosseland-table-{exponent}",
        title=f"Rosseland means at {name}: Suleimanov et al.",
        source=_TABLE.source,
        conditions=f"B = {name}, their lowest density, without pairs. {_OTHER_PLASMA}",
        tolerance=float(np.max(np.abs(1 / ratios - 1) + KNOWN_BAND / ratios)),
        x_quantity="kT",
        y_quantity="cross section",
        x=_TABLE.kT[rows],
        evaluate=partial(_means, b, theirs=[each[rows] for each in _TABLE.means.values()], rtol=1e-2),
        known_difference=difference,
        known_ratios=ratios,
    )


COMPARISONS = (
    Comparison(
        name="resonant-thomson",
        title="Inverse Compton: resonant Thomson limit",
        source=published.resonant_thomson_rate.source,
        conditions="b = 0.0001, isotropic light of kT = 10⁻⁶; the limit's own error is of order b and 1/γ²",
        tolerance=1.5e-3,
        x_quantity="pz",
        y_quantity="rate",
        x=np.geomspace(30, 100, 9),
        evaluate=_resonant,
    ),
    Comparison(
        name="lowest-level-in-a-bath",
        title="Width of n = 0 in a heat bath",
        source="Einstein's relation for the classical cyclotron rate: Γ = (4/3) αb² n_B(b)",
        conditions="b = 0.0001, p_z = 0; the limit's own error is of order b",
        tolerance=2e-4,
        x_quantity="kT",
        y_quantity="rate",
        x=np.geomspace(2e-5, 1e-3, 18),
        evaluate=_lowest_level,
    ),
    Comparison(
        name="cool-rosseland-mean",
        title="Rosseland means: cool limit",
        source=published.cool_rosseland_mean.source,
        conditions="b = 1; the limit's own error is of order kT",
        tolerance=6e-5,
        x_quantity="kT",
        y_quantity="cross section",
        x=np.geomspace(1e-6, 1e-4, 5),
        evaluate=_cool,
    ),
    _tabulated(
        12,
        "10¹² G",
        "Up to 2 keV theirs are 1.0 to 1.1 times ours. At 4 and 8 keV, where the cyclotron line carries the "
        "weight, they are 0.6 to 0.8 times ours. We do not know why; the line's shape is a likely cause.",
    ),
    _tabulated(13, "10¹³ G", _SPACING.format("1.0 to 1.3", 1.22)),
    _tabulated(14, "10¹⁴ G", _SPACING.format("2.6 to 3.6", 2.81)),
    _tabulated(15, "10¹⁵ G", _SPACING.format("15 to 22", 15.2)),
)
