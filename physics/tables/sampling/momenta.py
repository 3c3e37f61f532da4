"""The `pz` axis of a table of the scatterer's momentum.

All curves share it. Each halves the same first steps, in rapidity, until they are fine enough for it.
"""

import numpy as np

from physics import collect_notes
from physics.tables.axes import Array
from physics.tables.calls import Call, all_channels
from physics.tables.request import Request
from physics.tables.sampling import AIMED_ERROR, PROMISED_ERROR

_FIRST_RAPIDITIES = np.unique(np.outer([-1, 0, 1], 2.0 ** np.arange(7)))  # to the largest p_z there is
_TAIL = 1e-9  # the share of the leptons that the axis may leave out at each end
_LARGEST_SHARE = 1 / 16  # of a step: two peaks in it could pass for an even distribution
_NARROWEST = 1e-12  # step, relative to its rapidity


def needed_momenta(request: Request) -> Array:
    """The nodes that the request's curves need, whatever its own `pz`."""
    return np.unique(np.concatenate([_followed(request, call)[0] for call in _curves(request)]))


def error_of_momenta(request: Request) -> float:
    """The worst error of a mean or a spread that is sampled on the request's `pz`."""
    given, worst = np.sort(request.grid["pz"]), 0.0
    for call in _curves(request):
        first, last = _cdf(request, call, given[[0, -1]]).T
        if (missed := np.nan_to_num(first + 1 - last).max()) > PROMISED_ERROR:
            return float(missed)
        pz, by_mode = _followed(request, call)
        for cdf in by_mode:
            mean, spread = _mean_and_spread(pz, cdf)
            ends = np.concatenate([given[:1], given, given[-1:]])  # on which the draws beyond them land
            drawn = _mean_and_spread(ends, np.concatenate([[0], np.interp(given, pz, cdf), [1]]))
            worst = max(worst, abs(drawn[0] - mean) / spread, abs(drawn[1] / spread - 1))
    return worst


def _curves(request: Request) -> list[Call]:
    curves = request.with_axes(pz=np.zeros(1))
    return [call for box in curves.boxes(1) for _, call in curves.part(box).calls()]


def _cdf(request: Request, call: Call, pz: Array) -> Array:
    """By mode and node."""
    with collect_notes():  # computing the table gives them
        return all_channels(request.process.kind, call._replace(at=call.at | {"pz": pz})).values.T


def _mean_and_spread(pz: Array, cdf: Array) -> tuple[float, float]:
    """Of draws that are even between the nodes."""
    shares, middles = np.diff(cdf), 0.5 * (pz[1:] + pz[:-1])
    mean = shares @ middles / shares.sum()
    return mean, np.sqrt(shares @ ((middles - mean) ** 2 + np.diff(pz) ** 2 / 12))


def _followed(request: Request, call: Call) -> tuple[Array, Array]:
    """Momenta that follow one curve, and at them the cdf of each mode that scatters."""
    edges = _FIRST_RAPIDITIES
    known: dict[float, Array] = {}
    while True:
        rapidities = np.union1d(edges, 0.5 * (edges[1:] + edges[:-1]))
        new = np.array([y for y in rapidities if y not in known])
        known |= dict(zip(new, _cdf(request, call, np.sinh(new)).T, strict=True))
        pz, by_mode = np.sinh(rapidities), np.array([known[y] for y in rapidities]).T
        by_mode = np.maximum.accumulate(by_mode[np.isfinite(by_mode).all(axis=1)], axis=1)
        if not by_mode.size:
            return np.zeros(1), by_mode[:, :1]
        at_edges = by_mode[:, ::2]
        is_filled = ((at_edges[:, 1:] > _TAIL) & (at_edges[:, :-1] < at_edges[:, -1:] - _TAIL)).any(axis=0)
        first, last = np.flatnonzero(is_filled)[[0, -1]]
        rapidities, pz, by_mode = (each[..., 2 * first : 2 * last + 3] for each in (rapidities, pz, by_mode))
        edges, middles = rapidities[::2], rapidities[1::2]
        is_coarse = np.any([_is_coarse(pz, cdf) for cdf in by_mode], axis=0)
        is_coarse &= np.diff(edges) > _NARROWEST * np.maximum(np.abs(middles), _NARROWEST)
        if not is_coarse.any():
            return pz, by_mode
        edges = np.union1d(edges, middles[is_coarse])


def _is_coarse(pz: Array, cdf: Array) -> Array:
    """For each step, from one even node to the next: whether the node within it moves the draws too far."""
    mean, spread = _mean_and_spread(pz, cdf)
    edges, shares = pz[::2], np.diff(cdf[::2])
    shift = 0.5 * np.diff(edges) * np.abs(cdf[1::2] - np.interp(pz[1::2], edges, cdf[::2])) / spread
    lever = np.maximum(np.abs(edges[1:] - mean), np.abs(edges[:-1] - mean)) / spread
    errors = shift * np.maximum(lever, 1)  # of the mean, or of the spread
    return ((errors.sum() > AIMED_ERROR) & (errors >= errors.mean())) | (shares > _LARGEST_SHARE)
