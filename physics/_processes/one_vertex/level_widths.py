"""Rest-frame decay rates of all levels up to some n, kept for the last few values of b."""

import itertools
import math
from functools import cache, partial

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array
from physics._calls.memory import Store
from physics._calls.validity import check_field, check_limits
from physics._processes import costs
from physics._processes.leptons import ONE_VERTEX_LIMIT, rest_energy
from physics.kernels.maths.laguerre import HIGHEST_LEVEL
from physics.kernels.processes.loop import self_energy
from physics.kernels.processes.one_vertex import synchrotron
from physics.units import ALPHA

SOURCES = ("synchrotron", "self-energy")
WIDTH_LIMIT = HIGHEST_LEVEL
"""The highest level whose width is computed."""

# Each level costs O(n²), but Γ is smooth in n. Above the first edge, each band is therefore found from a
# few of its levels, by a polynomial in ln n that is good to 1e-11 in the first band and 1e-9 above.
_EDGES = [40, *(round(128 * 2 ** (i / 2)) for i in range(13))]  # half octaves, up to `WIDTH_LIMIT`
_NODES_IN_FIRST_BAND, _NODES_IN_BAND = 11, 8

_tables = Store(most=4096, most_bytes=8 * 10**6)


def _compute(source: str, b: float, levels: Array) -> Array:
    if source == "self-energy":
        on_shell = self_energy.Point(b=b, n=levels, off_shell=0)
        return threads.over_points(self_energy.rates, on_shell, (2,), costs.decay(levels), 1)
    kernel = partial(synchrotron.rates, 0, WIDTH_LIMIT, False)
    rates = threads.over_points(kernel, synchrotron.AtRest(b=b, n=levels), (1, 8), costs.decay(levels), 1)
    return rates.reshape(-1, 2, 4).sum(axis=2)


@cache
def _band(low: int, high: int) -> tuple[Array, Array]:
    """A few levels, and the matrix that takes a smooth function of ln n from them to all low < n ≤ high."""
    count = _NODES_IN_BAND if low > _EDGES[0] else _NODES_IN_FIRST_BAND
    nodes = np.round(low * (high / low) ** (0.5 - 0.5 * np.cos(np.linspace(0, np.pi, count))))
    given, wanted = (
        chebvander(2 * np.log(n / low) / np.log(high / low) - 1, count - 1)
        for n in (nodes, np.arange(low + 1, high + 1))
    )
    return nodes, wanted @ np.linalg.inv(given)


def table(source: str, b: float, n_max: int) -> Array:
    """The electron's rates by level and spin, to level `n_max` ≤ WIDTH_LIMIT. Callers must not change it."""
    rates = _tables.get((source, b), np.zeros((1, 2)))
    if len(rates) <= n_max:
        exact = np.arange(len(rates), min(n_max, _EDGES[0]) + 1.0)
        bands = [
            _band(low, high) for low, high in itertools.pairwise(_EDGES) if len(rates) <= high and low < n_max
        ]
        levels = [exact, *(nodes for nodes, _ in bands)]
        found, *samples = np.split(
            _compute(source, b, np.concatenate(levels)), np.cumsum([len(n) for n in levels[:-1]], dtype=int)
        )
        interpolated = (
            each[0] * np.exp(matrix @ np.log(each / each[0]))
            for (_, matrix), each in zip(bands, samples, strict=True)
        )
        rates = np.concatenate([rates, found, *interpolated])
        _tables.keep((source, b), rates)
    return rates[: n_max + 1]


def continued(source: str, b: float, levels: Array, exact_to: int) -> Array:
    """`table` at any levels. Past `exact_to` it is interpolated towards the limit of infinite n.

    That is good to 10⁻⁶ for an octave, and from b = 0.3 to 10⁻⁴ for a decade: enough for a sum's far tail.
    """
    top = max(exact_to, _EDGES[1])
    rates, known = table(source, b, top), np.round(np.geomspace(top / 8, top, _NODES_IN_BAND))

    def limit(n: Array) -> Array:
        """The quasi-classical rate at χ ≫ 1, which is approached in powers of n^(−1/6)."""
        chi = b * np.sqrt(2 * n * b)
        return (14 / 27 * math.gamma(2 / 3) * ALPHA * (3 * chi) ** (2 / 3) / rest_energy(b, n))[:, None]

    given, wanted = (
        chebvander(2 * (n / known[0]) ** (-1 / 6) - 1, known.size) for n in (np.r_[known, np.inf], levels)
    )
    logarithms = np.r_[np.log(rates[known.astype(int)] / limit(known)), np.zeros((1, 2))]
    # A weak field nears the limit too late for a polynomial, but its far levels add nothing to any sum.
    log_ratios = np.clip(wanted @ np.linalg.solve(given, logarithms), logarithms.min(), logarithms.max())
    found = limit(levels) * np.exp(log_ratios)
    found[levels <= top] = rates[levels[levels <= top].astype(int)]
    return found


def tables(source: str, b: object, n_max: object) -> Array:
    """`table` for the public functions: checked, and for any array of b."""
    fields, top = check.field("b", b), check.level("n_max", n_max)
    check_limits(fields.shape, (top, ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(fields, top)
    rates = np.empty((*fields.shape, top + 1, 2))

    def fill(index: tuple[int, ...]) -> None:
        rates[index] = table(source, float(fields[index]), top)

    threads.run(fill, list(np.ndindex(fields.shape)))
    return rates
