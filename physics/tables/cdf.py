"""The cumulative distribution that a Monte Carlo code samples to scatter a photon."""

from typing import Any

import numpy as np

from physics import compton
from physics.tables.axes import Array
from physics.tables.calls import Call, arranged
from physics.tables.request import Request

_GAUSS_COARSE, _GAUSS_FINE = (np.polynomial.legendre.leggauss(order) for order in (3, 5))
_CDF_TOLERANCE = 1e-6
_MOST_HALVINGS = 40


def cumulative(request: Request, call: Call, totals: Array, notes: list[str]) -> Array:
    """The running sum of the cross section over the bins of every outgoing channel, from 0 to 1."""
    bins = _bin_integrals(request, call, totals)
    steps = np.concatenate([np.zeros_like(bins[..., :1]), bins], axis=-1)
    running = steps.reshape(*totals.shape, -1).cumsum(axis=-1)
    sums = running[..., -1:]
    if not np.allclose(sums[..., 0], totals, rtol=max(1e-4, 10 * request.options["rtol"]), atol=0):
        notes.append(
            "At some points the bins of the cdf do not add up to the cross section: a pole is too narrow."
        )
    usable = np.isfinite(sums) & (sums > 0)
    return np.divide(running, sums, out=np.zeros_like(running), where=usable).reshape(steps.shape)


def _bin_integrals(request: Request, call: Call, totals: Array) -> Array:
    """dσ/dcosθ' integrated over each bin, which is halved for as long as two Gauss rules disagree."""
    channels, edges = request.variables["cdf"].channels[:-1], request.nodes("cos_theta_final")
    integrals = np.zeros((len(totals), request.cdf_bins, *request.sizes(channels)))
    point, bin_ = (index.ravel() for index in np.indices(integrals.shape[:2]))
    low, high, most_pieces = edges[bin_], edges[bin_ + 1], 4 * point.size + 64

    def integrate(rule: tuple[Array, Array]) -> Array:
        half = (high - low)[:, None] / 2
        cosines = np.clip(low[:, None] + half * (1 + rule[0]), -1, 1)
        at: dict[str, Any] = {
            k: v[point].repeat(rule[0].size) if np.ndim(v) else v for k, v in call.at.items()
        }
        towards = call._replace(at=at | {"theta_final": np.arccos(cosines).ravel()}, channels=channels)
        result = towards.make(compton.differential_channels)
        values = arranged(result, channels, request.level_count).reshape(*cosines.shape, *integrals.shape[2:])
        return np.einsum("pn,pn...->p...", half * rule[1], values)

    for halvings in range(_MOST_HALVINGS + 1):
        fine = integrate(_GAUSS_FINE)
        with np.errstate(invalid="ignore"):
            error = np.abs(fine - integrate(_GAUSS_COARSE)).reshape(point.size, 2, -1).sum(axis=-1)
        again = (error > max(_CDF_TOLERANCE, request.options["rtol"]) * totals[point]).any(axis=-1)
        again &= halvings < _MOST_HALVINGS and 2 * again.sum() <= most_pieces
        np.add.at(integrals, (point[~again], bin_[~again]), fine[~again])
        if not again.any():
            break
        middle = (low[again] + high[again]) / 2
        low, high = np.concatenate([low[again], middle]), np.concatenate([middle, high[again]])
        point, bin_ = np.tile(point[again], 2), np.tile(bin_[again], 2)
    return np.moveaxis(integrals, 1, -1)
