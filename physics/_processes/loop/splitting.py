"""The channels of photon splitting, and the squared amplitudes of each over the daughters' energies."""

from collections import Counter
from collections.abc import Callable
from functools import cache
from itertools import product

import numpy as np
from numpy.polynomial import legendre

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array
from physics._processes import costs
from physics.kernels.processes.loop import low_frequency_splitting as soft_splitting
from physics.kernels.processes.loop import splitting
from physics.units import ALPHA

SELECTIONS = {"dispersion": ("XOO",), "cp": ("XOO", "XXX", "OXO", "OOX")}
"""The modes of the parent and of both daughters that each rule allows."""

STRENGTH = ALPHA**3 / (2 * np.pi**2)
HIGHEST_K = 2 - 1e-13
"""Nearer to 2, the decay of the loop's integrand is lost in rounding."""

_SHARING = 32  # points of one chunk, which share the functions of the loop
_BATCH = 2048  # points, each of which needs up to 100 amplitudes at once


def channel_weights(selection: str, *modes: str | None) -> Counter[str]:
    """The allowed channels among those asked for, with the parent's mode averaged if it is None."""
    allowed = SELECTIONS[check.one_of("selection", selection, tuple(SELECTIONS))]
    asked = map("".join, product(*(mode or MODES for mode in modes)))
    return Counter({channel: 1 if modes[0] else 0.5 for channel in asked if channel in allowed})  # type: ignore[misc]


def _soft_weights(weights: Counter[str]) -> tuple[float, float]:
    """Of M_OO² and M_XX² at low frequency, where the amplitude does not know which photon is the parent."""
    return weights.total() - weights["XXX"], weights["XXX"]


def soft_square(b: Array, weights: Counter[str]) -> Array:
    fields, where = np.unique(b, return_inverse=True)
    both = threads.over_points(
        soft_splitting.amplitudes, soft_splitting.Point(b=fields), (2,), costs.vertex(0)
    )
    return (both**2 @ _soft_weights(weights))[where]


def depth_for(rtol: float) -> float:
    """The e-folds to which the kernel must work."""
    return 2 - 1.15 * float(np.log(np.clip(rtol, 1e-12, 1e-2)))


def rounding(k: Array) -> Array:
    """The relative error left as an O photon, parent or daughter, nears its pole at k = 2."""
    return 3e-13 / ((1 - 0.5 * k) * (1 + 0.5 * k))


def _amplitudes(b: Array, k: Array, k_0: Array, split: Array, all_x: bool, depth: float) -> Array:
    """The arguments broadcast, and so does the result."""
    shape = np.broadcast(b, k, k_0, split).shape
    k_0 = np.copysign(np.maximum(np.abs(k_0), 1e-100), k_0)
    fields = np.broadcast_to(b, shape).ravel()
    points = check.table_of(splitting.Photons(parent=k, k_0=k_0, split=split), shape)
    order = np.lexsort((points[:, 0], fields))
    fields, points, found = fields[order], points[order], np.zeros(order.size)
    threads.run(
        lambda part: splitting.amplitudes(fields[part.start], all_x, depth, points[part], found[part]),
        threads.by_field(fields, np.full(order.size, costs.splitting(depth)), _SHARING)[1],
    )
    found[order] = found.copy()
    return found.reshape(shape)


def square(b: Array, k: Array, share: Array, rest: Array, weights: Counter[str], depth: float) -> Array:
    """Σ M² over the channels, where the daughters take `share` and `rest` of the parent's k⊥."""
    # Each of the three photons in turn as photon 0, with the split of the other two.
    k_0 = k * np.array([-np.ones_like(share), share, rest])
    split = k * np.array([0.5 * (share - rest), 0.5 * (1 + rest), 0.5 * (1 + share)])
    mixed = np.array([weights[channel] for channel in ("XOO", "OXO", "OOX")], float)
    wanted, total = mixed > 0, np.zeros(share.shape)
    stages, parts = threads.Stages(), wanted.sum() + 3 * bool(weights["XXX"])
    if wanted.any():
        with stages.take(wanted.sum() / parts):
            total += mixed[wanted] @ _amplitudes(b, k, k_0[wanted], split[wanted], False, depth) ** 2
    if weights["XXX"]:
        with stages.take(1):
            total += weights["XXX"] * _amplitudes(b, k, k_0, split, True, depth).sum(axis=0) ** 2
    return total


@cache
def _rule(order: int, is_even: bool) -> Array:
    nodes, weights = legendre.leggauss(order)
    return np.array([nodes[order // 2 :], 2 * weights[order // 2 :]] if is_even else [nodes, weights])


def mean_square(b: Array, k: Array, weights: Counter[str], depth: float) -> Array:
    """∫dx x²(1 − x)² Σ M², over a daughter's share x.

    M is singular where a daughter reaches k = 2. The map 2x − 1 = tanh(ws)/tanh w moves that out of reach.
    """
    weights = Counter(XOO=weights["XOO"], XXX=weights["XXX"], OXO=weights["OXO"] + weights["OOX"])
    w = -0.5 * np.log1p(-0.5 * np.maximum(k, 1e-30))
    orders = 2 * np.ceil(1 + (depth + 9) / (4 * np.arcsinh(0.5 * np.pi / w))).astype(int)
    rules = [_rule(order, not weights["OXO"]) for order in orders.tolist()]
    owner = np.repeat(np.arange(k.size), [rule.shape[1] for rule in rules])
    (s, ds), w = np.concatenate([np.zeros((2, 0)), *rules], axis=1), w[owner]
    share, rest = (np.sinh(w * (1 + sign * s)) / (2 * np.sinh(w) * np.cosh(w * s)) for sign in (1, -1))
    dx = ds * w / (2 * np.tanh(w) * np.cosh(w * s) ** 2)
    squares = square(b[owner], k[owner], share, rest, weights, depth)
    return np.bincount(owner, dx * (share * rest) ** 2 * squares, k.size)


def in_batches(function: Callable[..., Array], b: Array, *columns: Array) -> Array:
    """`function(b, *columns)` in bounded memory. Points of one b stay together, to share their loop."""
    order, found = np.argsort(b, kind="stable"), np.zeros(b.size)
    batches = [order[start : start + _BATCH] for start in range(0, b.size, _BATCH)]

    def work(rows: Array) -> None:
        found[rows] = function(b[rows], *(each[rows] for each in columns))

    threads.run(work, batches, parallel=False, costs=[len(rows) for rows in batches])
    return found
