"""Plain adaptive quadrature for the second methods. It shares nothing with the library's."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from benchmarks.baseline.vertex import Array
from benchmarks.identities.judging import UnjudgedError

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_MOST_HALVINGS, _MOST_PANELS = 40, 40_000
_GRADING = 6.0  # ratio of successive distances from a narrow feature


def mesh(low: float, high: float, places: Any = (), widths: Any = np.inf, step: float = np.inf) -> Array:
    """Edges at most `step` apart, on the `places`, and around each at distances from its width up."""
    places, widths = np.broadcast_arrays(np.ravel(places), np.ravel(widths))
    distances = widths[:, None] * _GRADING ** np.arange(24)
    around = (places[:, None] + np.array([-1, 1])[:, None, None] * distances)[
        :, distances < min(step, high - low)
    ]
    even = np.linspace(low, high, 2 + int((high - low) / step))
    edges = np.unique(np.r_[even, places, around.ravel()])
    return edges[(edges >= low) & (edges <= high)]


def integrals(
    function: Callable[[Array, Array], Array],
    edges: Sequence[Array],
    rtol: float,
    *,
    atol: float = 0.0,
    singular: bool = False,
) -> Array:
    """Of `function(rows, x)` over each row's edges, by halving panels until the halves agree with the whole.

    The function may put channels on a first axis. It is `singular` if it can go as 1/√x from an edge.
    """
    rows = np.concatenate([np.full(len(each) - 1, row) for row, each in enumerate(edges)])
    starts, ends = (np.concatenate([each[part] for each in edges]) for part in (np.s_[:-1], np.s_[1:]))

    def rule(piece: Array, low: Array, high: Array) -> Array:
        t = low[:, None] + (high - low)[:, None] * (1 + _NODES) / 2
        share, slope = (np.sin(np.pi * t / 2) ** 2, np.pi / 2 * np.sin(np.pi * t)) if singular else (t, 1.0)
        length = (ends - starts)[piece, None]
        values = function(np.repeat(rows[piece], _NODES.size), (starts[piece, None] + length * share).ravel())
        return (values.reshape(*values.shape[:-1], *t.shape) * slope * length) @ _WEIGHTS * (high - low) / 2

    def by_row(values: Array, piece: Array) -> Array:
        sums = np.zeros((len(edges), *values.shape[:-1]))
        np.add.at(sums, rows[piece], values.T)
        return sums.T

    piece, low, high = np.arange(rows.size), np.zeros(rows.size), np.ones(rows.size)
    whole, settled, size = rule(piece, low, high), 0.0, 0.0
    for _ in range(_MOST_HALVINGS):
        middle = (low + high) / 2
        left, right = np.split(rule(np.r_[piece, piece], np.r_[low, middle], np.r_[middle, high]), 2, axis=-1)
        halves = left + right
        scale = (size + by_row(np.abs(halves), piece))[..., rows[piece]]
        with np.errstate(invalid="ignore"):
            rough = ~np.atleast_2d(np.abs(halves - whole) <= rtol * scale + atol + 1e-290).all(axis=0)
        settled = settled + by_row(halves[..., ~rough], piece[~rough])
        size = size + by_row(np.abs(halves[..., ~rough]), piece[~rough])
        if not rough.any():
            return settled
        if rough.sum() > _MOST_PANELS or not np.isfinite(halves).all():
            break
        piece, whole = (
            np.tile(piece[rough], 2),
            np.concatenate([left[..., rough], right[..., rough]], axis=-1),
        )
        low, high = np.r_[low[rough], middle[rough]], np.r_[middle[rough], high[rough]]
    raise UnjudgedError("the plain quadrature does not converge")


def integral(function: Callable[[Array], Array], edges: Array, rtol: float, **options: Any) -> Any:
    return integrals(lambda _, x: function(x), [np.asarray(edges)], rtol, **options)[..., 0]


def angle_at(rapidity: Any) -> Any:
    """The θ with cosθ = tanh(rapidity). A boost only shifts this variable, and dcosθ = sin²θ drapidity."""
    return 2 * np.arctan(np.exp(-rapidity))


def rapidity_of(theta: Any) -> Any:
    with np.errstate(divide="ignore"):
        return np.log(np.sin((np.pi - theta) / 2) / np.sin(theta / 2))
