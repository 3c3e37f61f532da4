"""Gauss–Legendre rules: `legendre_rule` for Python, and a table of them from which a kernel picks one.

They suit an integrand whose difficulty is known beforehand. For any other there is `quadrature`.
"""

import math
from functools import cache

import numpy as np
from numpy.polynomial import legendre

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.rows import load
from physics.kernels.compiler.vectors import Lanes

ORDERS = (*range(1, 16), *range(16, 33, 2), 40, 48, 56, 64)
HIGHEST_ORDER = ORDERS[-1]
_ROWS = HIGHEST_ORDER // LANES


@cache
def legendre_rule(order: int) -> tuple[np.ndarray, np.ndarray]:
    """The nodes and weights on (−1, 1). All callers share them, so they are read-only."""
    nodes, weights = legendre.leggauss(order)
    nodes.flags.writeable = weights.flags.writeable = False
    return nodes, weights


def _rules() -> tuple[np.ndarray, np.ndarray]:
    """Nodes and weights on (0, 1). What is left of a row has no weight."""
    nodes, weights = np.full((len(ORDERS), HIGHEST_ORDER), 0.5), np.zeros((len(ORDERS), HIGHEST_ORDER))
    for rule, order in enumerate(ORDERS):
        x, w = legendre_rule(order)
        nodes[rule, :order], weights[rule, :order] = 0.5 * (1 + x), 0.5 * w
    return nodes, weights


NODES, WEIGHTS = _rules()
_ORDERS = np.array(ORDERS)


@formula
def order_of(rule: int) -> int:
    return _ORDERS[rule]


@formula
def rows_of(rule: int) -> int:
    return (_ORDERS[rule] + LANES - 1) // LANES


@formula
def row_of(rule: int, row: int) -> tuple[Lanes, Lanes]:
    """Eight nodes, and their weights."""
    return load(NODES, _ROWS * rule + row), load(WEIGHTS, _ROWS * rule + row)


@routine
def rule_for(growth: float, e_folds: float, degree: int) -> int:
    """The shortest rule that errs by e^−e_folds on a polynomial times an exponential rise by e^growth."""
    half = 0.5 * growth + 1e-30
    for rule in range(len(_ORDERS)):
        spare = 2 * _ORDERS[rule] - degree
        # The Chebyshev coefficient of that degree is a Bessel function, here in Debye's form.
        if spare > 0 and spare * math.asinh(spare / half) - math.hypot(spare, half) + half > e_folds:
            return rule
    return len(_ORDERS) - 1
