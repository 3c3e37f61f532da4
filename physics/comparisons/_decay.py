"""Decay rates against their published limits."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.polynomial.polynomial import polyfit

from physics import Electron, published, self_energy, synchrotron
from physics.comparisons._comparison import EXACT, Array, Comparison, Curve

_SPIN_LABELS = {-1: "spin −1", 1: "spin +1"}
_HIGH_LEVELS = np.array([250, 500, 1000, 2000, 3900])


def _first_level(rate: Callable[[Array, Electron], Array], b: Array) -> Iterator[Curve]:
    for spin, label in _SPIN_LABELS.items():
        yield Curve(label, rate(b, Electron(1, spin)), published.first_level_width(b, spin))


def _weak_field(levels: Array) -> Iterator[Curve]:
    for spin, label in _SPIN_LABELS.items():
        ours = np.array([synchrotron.rate(1e-4, Electron(n, spin)) for n in levels.tolist()])
        yield Curve(label, ours, published.weak_field_width(1e-4, levels, spin))


def _quasi_classical(chi: Array) -> Iterator[Curve]:
    """γΓ, which in the limit depends on χ = b√(2nb) alone."""
    levels = _HIGH_LEVELS[:, None]
    b = np.cbrt(chi**2 / (2 * levels))
    gamma = np.sqrt(1 + 2 * levels * b)
    ours = gamma * [synchrotron.rate(fields, Electron(n)) for fields, n in zip(b, _HIGH_LEVELS, strict=True)]
    limit = [polyfit(1 / each, rates, 3)[0] for each, rates in zip(gamma.T, ours.T, strict=True)]
    theirs = gamma[0] * published.quasi_classical_synchrotron(b[0], levels[0])
    yield Curve("spin average", np.array(limit), theirs)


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
)
