"""Photon splitting, γ → γγ, below the pair threshold. With the ½ for identical photons included,

    dΓ/dω₁ = (α³/2π²)(b sinθ)⁶ ω₁²ω₂² Σ M²        at low frequency, Γ = (α³/60π²) ω⁵ (b sinθ)⁶ Σ M²
    M = −(1/2b²) ∫dT T coth z ∫da₀ da₁ Q exp[−T(1 + k₁k₂h₀ + k₂k₀h₁ + k₀k₁h₂)]
    Q_OO = g₀(A₁D₂ + D₁A₂) + s₁K₂ + K₁s₂ − N_O,₀ (k₁A₂ + k₂A₁)/k₀
    Q_XX = 2(A₀A₁A₂ + s₀s₁s₂)
           + Σ_cyclic [A_i(S_jD_l + D_jS_l) + s_i(C_jK_l + K_jC_l) − N_X,i (k_jA_l + k_lA_j)/k_i]

In M the photons are numbered so that 0 is an X photon and the other two share a mode. Their k = ω sinθ are
signed, the parent's negative, and add to 0. T is the proper time, z = bT, and arc a_i of the loop faces
photon i. The normalisation of M is that of Adler 1971, Ann. Phys. 67, 599. Under `kernels/`:

    processes/loop/splitting.py                 M: the trapezoid rule in ln T, and Gauss rules over the arcs,
                                                all laid beforehand from b and the tolerance
    processes/loop/splitting_low_frequency.py   M at ω → 0
    feynman/loop.py                             the functions g, S, s, C, K, D, A, h and N of an arc
"""

from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array, Values, largest, table_of
from physics._calls.validity import check_field
from physics._numerics.quadrature import Integral, checked
from physics._processes import costs
from physics._processes.entries import TableKind
from physics._processes.pairs import photon_columns
from physics.kernels.feynman.kinematics import LOWEST_PAIR_THRESHOLD
from physics.kernels.maths.gauss import legendre_rule
from physics.kernels.processes.loop import splitting as kernels
from physics.kernels.processes.loop import splitting_low_frequency
from physics.particles import Photon
from physics.units import ALPHA

SELECTIONS = {"dispersion": ("XOO",), "cp": ("XOO", "XXX", "OXO", "OOX")}
"""The modes of the parent and of both daughters that each rule allows."""
PREFACTOR = ALPHA**3 / (2 * np.pi**2)
PHASE_SPACE = 1 / 30
"""∫dx x²(1 − x)², over a daughter's share x of the energy."""

_HIGHEST_K = LOWEST_PAIR_THRESHOLD - 1e-13  # nearer to it, the decay of the integrand is lost in rounding
_ROUNDING = 3e-13  # of M², times 1 − k²/4
_POINTS_OF_A_CHUNK = 32  # which share the functions of the loop
_POINTS_AT_ONCE = 2048  # each needs up to 100 amplitudes at once

Weights = Counter[str]
"""Of the channels in a sum, by their names in `SELECTIONS`."""


def rate(
    b: ArrayLike, photon: Photon, modes: tuple[Any, Any], selection: str, low_frequency: bool, rtol: float
) -> Values:
    """`modes` are the daughters'."""
    shape, b, omega, sine = photon_columns(b, photon)
    k, weights, e_folds = _checked(b, omega * sine, photon, modes, selection, low_frequency, rtol)
    if low_frequency:
        square, ordinary_k = (
            PHASE_SPACE * _in_batches(partial(low_frequency_square, weights=weights), b),
            0 * k,
        )
    else:
        square = _in_batches(partial(integrated_square, weights=weights, e_folds=e_folds), b, k)
        ordinary_k = k * _has_o_parent(weights)
    return _result(square * (b * sine) ** 6 * omega**5, ordinary_k, shape, rtol)


def spectrum(
    b: ArrayLike,
    photon: Photon,
    omega_1: ArrayLike,
    modes: tuple[Any, Any],
    selection: str,
    low_frequency: bool,
    rtol: float,
) -> Values:
    shape, b, omega, sine, omega_1 = photon_columns(b, photon, omega_1=check.energy("omega_1", omega_1))
    k, weights, e_folds = _checked(b, omega * sine, photon, modes, selection, low_frequency, rtol)
    omega_1 = np.minimum(omega_1, omega)
    omega_2 = omega - omega_1
    if low_frequency:
        square, ordinary_k = _in_batches(partial(low_frequency_square, weights=weights), b), 0 * k
    else:
        square = _in_batches(
            partial(_square, weights=weights, e_folds=e_folds), b, k, omega_1 / omega, omega_2 / omega
        )
        ordinary_k = k if _has_o_parent(weights) else k * np.maximum(omega_1, omega_2) / omega
    return _result(square * (b * sine) ** 6 * (omega_1 * omega_2) ** 2, ordinary_k, shape, rtol)


def channel_weights(selection: str, *modes: str | None) -> Weights:
    """The allowed channels among those asked for, with the parent's mode averaged if it is None."""
    allowed = SELECTIONS[check.one_of("selection", selection, tuple(SELECTIONS))]
    asked = map("".join, product(*(mode or MODES for mode in modes)))
    return Counter({channel: 1 if modes[0] else 0.5 for channel in asked if channel in allowed})  # type: ignore[misc]


def e_folds_for(rtol: float) -> float:
    """The accuracy to which the kernel must work, with a margin that was measured against finer rules."""
    return 2 - 1.15 * float(np.log(np.clip(rtol, 1e-12, 1e-2)))


def low_frequency_square(b: Array, weights: Weights) -> Array:
    """Σ M² at ω → 0, where the amplitude does not know which photon is the parent."""
    fields, which = np.unique(b, return_inverse=True)
    point = splitting_low_frequency.Point(b=fields)
    mixed_and_all_x = threads.over_points(splitting_low_frequency.amplitudes, point, (2,), costs.vertex(0))
    return (mixed_and_all_x**2 @ (weights.total() - weights["XXX"], weights["XXX"]))[which]


def integrated_square(b: Array, k: Array, weights: Weights, e_folds: float) -> Array:
    """∫dx x²(1 − x)² Σ M², over a daughter's share x.

    M is singular where a daughter reaches k = 2. The map 2x − 1 = tanh(ws)/tanh w moves that out of reach,
    and leaves the poles of tanh, at s = ±iπ/2w, to set the order of the Gauss rule.
    """
    weights = Counter(XOO=weights["XOO"], XXX=weights["XXX"], OXO=weights["OXO"] + weights["OOX"])
    w = -0.5 * np.log1p(-0.5 * np.maximum(k, 1e-30))
    orders = 2 * np.ceil(1 + (e_folds + 9) / (4 * np.arcsinh(0.5 * np.pi / w))).astype(int)
    rules = [_rule(order, is_even=not weights["OXO"]) for order in orders.tolist()]
    owner = np.repeat(np.arange(k.size), [rule.shape[1] for rule in rules])
    (s, ds), w = np.concatenate([np.zeros((2, 0)), *rules], axis=1), w[owner]
    share, rest = (np.sinh(w * (1 + sign * s)) / (2 * np.sinh(w) * np.cosh(w * s)) for sign in (1, -1))
    dx = ds * w / (2 * np.tanh(w) * np.cosh(w * s) ** 2)
    squares = _square(b[owner], k[owner], share, rest, weights, e_folds)
    return np.bincount(owner, dx * (share * rest) ** 2 * squares, k.size)


@cache
def _rule(order: int, is_even: bool) -> Array:
    """An even integrand needs only half of the nodes."""
    nodes, weights = legendre_rule(order)
    return np.array([nodes[order // 2 :], 2 * weights[order // 2 :]] if is_even else [nodes, weights])


def _square(b: Array, k: Array, share: Array, rest: Array, weights: Weights, e_folds: float) -> Array:
    """Σ M² over the channels, where the daughters take `share` and `rest` of the parent's k⊥."""
    # Each of the three photons in turn as photon 0, with the split of the other two.
    k_0 = k * np.array([-np.ones_like(share), share, rest])
    split = k * np.array([0.5 * (share - rest), 0.5 * (1 + rest), 0.5 * (1 + share)])
    mixed = np.array([weights[channel] for channel in ("XOO", "OXO", "OOX")], float)
    wanted, total = mixed > 0, np.zeros(share.shape)
    stages, parts = threads.Stages(), wanted.sum() + 3 * bool(weights["XXX"])
    if wanted.any():
        with stages.take(wanted.sum() / parts):
            total += mixed[wanted] @ _amplitudes(b, k, k_0[wanted], split[wanted], e_folds, all_x=False) ** 2
    if weights["XXX"]:
        with stages.take(1):
            total += weights["XXX"] * _amplitudes(b, k, k_0, split, e_folds, all_x=True).sum(axis=0) ** 2
    return total


def _amplitudes(b: Array, k: Array, k_0: Array, split: Array, e_folds: float, *, all_x: bool) -> Array:
    """The arguments broadcast, and so does the result."""
    shape = np.broadcast(b, k, k_0, split).shape
    k_0 = np.copysign(np.maximum(np.abs(k_0), 1e-100), k_0)
    fields = np.broadcast_to(b, shape).ravel()
    points = table_of(kernels.Photons(parent=k, k_0=k_0, split=split), shape)
    order = np.lexsort((points[:, 0], fields))
    fields, points, found = fields[order], points[order], np.zeros(order.size)
    threads.run(
        lambda part: kernels.amplitudes(fields[part.start], all_x, e_folds, points[part], found[part]),
        threads.by_field(fields, np.full(order.size, costs.splitting(e_folds)), _POINTS_OF_A_CHUNK)[1],
    )
    found[order] = found.copy()
    return found.reshape(shape)


def _in_batches(function: Callable[..., Array], b: Array, *columns: Array) -> Array:
    """`function(b, *columns)` in bounded memory. A batch may mix fields, but keeps each one together."""
    order, found = np.argsort(b, kind="stable"), np.zeros(b.size)
    batches = [order[start : start + _POINTS_AT_ONCE] for start in range(0, b.size, _POINTS_AT_ONCE)]

    def work(rows: Array) -> None:
        found[rows] = function(b[rows], *(each[rows] for each in columns))

    threads.run(work, batches, parallel=False, costs=[len(rows) for rows in batches])
    return found


def _checked(
    b: Array,
    k: Array,
    photon: Photon,
    modes: tuple[Any, Any],
    selection: str,
    low_frequency: Any,
    rtol: float,
) -> tuple[Array, Weights, float]:
    """Refuses a photon at or above the pair threshold, where the leptons of the loop can be real."""
    weights = channel_weights(
        selection, photon.mode, check.mode("mode_1", modes[0]), check.mode("mode_2", modes[1])
    )
    e_folds = e_folds_for(check.tolerance(rtol))
    check.flag("low_frequency", low_frequency)
    if largest(k) >= LOWEST_PAIR_THRESHOLD:
        raise ValueError(
            f"ω sinθ = {k.max():.6g}: splitting is computed only below the pair threshold, ω sinθ < 2. "
            "A photon can split above it too, but that rate is not computed."
        )
    check_field(b)
    return np.minimum(k, _HIGHEST_K), weights, e_folds


def _has_o_parent(weights: Weights) -> bool:
    return bool(weights["OXO"] or weights["OOX"])


def _result(values: Array, ordinary_k: Array, shape: tuple[int, ...], rtol: float) -> Values:
    """Rounding grows as an O photon, parent or daughter, nears its pole at k = 2."""
    rates, error = PREFACTOR * values[None], _ROUNDING / ((1 - 0.5 * ordinary_k) * (1 + 0.5 * ordinary_k))
    return checked(Integral(rates, rates * error), shape, rtol)


EXAMPLES = {
    "splitting.*": {"b": 1.5, "photon": Photon(1.2, 1.0, phi=0.2), "omega_1": 0.4},
    "splitting.spectrum": {"low_frequency": True},
}
TABLES = {
    "splitting": TableKind("photon splitting", "m c^2 / hbar", "splitting.rate"),
    "splitting-spectrum": TableKind(
        "photon splitting, per energy of photon 1", "1 / hbar", "splitting.spectrum"
    ),
}
