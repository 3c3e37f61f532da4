"""Decay rates against their published limits."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.polynomial.polynomial import polyfit

from physics import Electron, collect_notes, published, self_energy, synchrotron
from physics.comparisons._comparison import EXACT, Array, Comparison, Curve
from physics.units import ALPHA

_SPIN_LABELS = {-1: "spin −1", 1: "spin +1"}
_HIGH_LEVELS = np.array([250, 500, 1000, 2000, 3900])
_FAR_LEVEL = 10**15
# Γγ/αχ in T_Synch_tab030226.csv, of hel-astro-lab/External-field-QED-Monte-Carlo-implementation
_TABLE_CHI = np.array([0.010421216, 0.10394732, 1, 11.071898])
_TABLE_RATES = np.array([1.4299973, 1.3396990, 1.0339139, 0.5944647])


def _first_level(rate: Callable[[Array, Electron], Array], b: Array) -> Iterator[Curve]:
    for spin, label in _SPIN_LABELS.items():
        yield Curve(label, rate(b, Electron(1, spin)), published.first_level_width(b, spin))


def _weak_field(levels: Array) -> Iterator[Curve]:
    for spin, label in _SPIN_LABELS.items():
        ours = np.array([synchrotron.rate(1e-4, Electron(n, spin)) for n in levels.tolist()])
        yield Curve(label, ours, published.weak_field_width(1e-4, levels, spin))


def _extrapolated(chi: Array) -> Array:
    """γΓ, which in the limit depends on χ = b√(2nb) alone."""
    levels = _HIGH_LEVELS[:, None]
    b = np.cbrt(chi**2 / (2 * levels))
    gamma = np.sqrt(1 + 2 * levels * b)
    ours = gamma * [synchrotron.rate(fields, Electron(n)) for fields, n in zip(b, _HIGH_LEVELS, strict=True)]
    return np.array([polyfit(1 / each, rates, 3)[0] for each, rates in zip(gamma.T, ours.T, strict=True)])


def _times_gamma(rate: Callable[[Array], Array], chi: Array) -> Array:
    """Of a rate on the `_FAR_LEVEL`, given its field."""
    b = np.cbrt(chi**2 / (2 * _FAR_LEVEL))
    return np.sqrt(1 + 2 * _FAR_LEVEL * b) * rate(b)


def _quasi_classical(chi: Array) -> Iterator[Curve]:
    theirs = _times_gamma(lambda b: published.quasi_classical_synchrotron(b, _FAR_LEVEL), chi)
    yield Curve("spin average", _extrapolated(chi), theirs)


def _tabulated(chi: Array) -> Iterator[Curve]:
    theirs = ALPHA * chi * np.interp(chi, _TABLE_CHI, _TABLE_RATES)
    yield Curve("exact sums", _extrapolated(chi), theirs)
    with collect_notes():  # that it is quasi-classical
        past = _times_gamma(
            lambda b: synchrotron.rate(b, Electron(_FAR_LEVEL), beyond="quasi-classical"), chi
        )
    yield Curve("past the last level", past, theirs)


_FIRST_LEVEL = Comparison(
    name="first-level-width",
    title="Width of n = 1, from synchrotron radiation",
    source=published.first_level_width.source,
    conditions="n = 1, p_z = 0",
    tolerance=EXACT,
    x_quantity="b",
    y_quantity="rate",
    x=np.geomspace(1e-3, 100, 51),
    evaluate=partial(_first_level, synchrotron.rate),
)
COMPARISONS = (
    _FIRST_LEVEL,
    replace(
        _FIRST_LEVEL,
        name="first-level-self-energy",
        title="Width of n = 1, from the self-energy",
        conditions="n = 1, p_z = 0, on the mass shell",
        evaluate=partial(_first_level, self_energy.rate),
    ),
    Comparison(
        name="weak-field-widths",
        title="Widths in a weak field",
        source=published.weak_field_width.source,
        conditions="b = 0.0001, p_z = 0; the limit's own error is of order nb",
        tolerance=3e-3,
        x_quantity="n",
        y_quantity="rate",
        x=np.arange(1, 11),
        evaluate=_weak_field,
        log_x=False,
        joined=False,
    ),
    Comparison(
        name="quasi-classical-synchrotron",
        title="Synchrotron radiation: quasi-classical limit",
        source=published.quasi_classical_synchrotron.source,
        conditions="p_z = 0; extrapolated to γ = ∞ at fixed χ = b√(2nb), by a cubic in "
        "1/γ through five levels from 250 to 3,900",
        tolerance=5e-4,
        x_quantity="chi",
        y_quantity="rate times gamma",
        x=np.geomspace(0.01, 10, 7),
        evaluate=_quasi_classical,
    ),
    Comparison(
        name="tabulated-synchrotron",
        title="Synchrotron radiation: a Monte Carlo code's table",
        source="Sarjomaa & Nättilä 2026",
        conditions="p_z = 0, spin average; the exact sums extrapolated to γ = ∞ from levels 250 to 3,900, "
        "and the quasi-classical rate on level 10¹⁵",
        tolerance=5e-4,
        x_quantity="chi",
        y_quantity="rate times gamma",
        x=_TABLE_CHI,
        evaluate=_tabulated,
        joined=False,
    ),
)
