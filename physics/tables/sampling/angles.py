"""The `cdf` of a Compton table, and its axis `cos_theta_final`.

All points share that axis. Each halves the bins of `FIRST_COSINES`, in θ', until they are fine enough for it.
Points that need the same bin halved thus add the same node, and the union of their nodes stays short.
"""

from typing import NamedTuple

import numpy as np

from physics import collect_notes
from physics._processes.photons import light_cone
from physics.kernels.maths.gauss import legendre_rule
from physics.tables.axes import Array
from physics.tables.calls import Call, all_channels, arranged
from physics.tables.request import Request
from physics.tables.sampling import AIMED_ERROR
from physics.tables.sampling.scattered import ComptonKinematics

LARGEST_LORENTZ_FACTOR = 3e6
"""The beam then lies within 500 doubles of cosθ' = ±1: no bins in that cosine can follow a narrower one."""

_NODES, _WEIGHTS = legendre_rule(8)  # for the moments of even draws within a bin
_ROUNDING = 1e-12  # a spread under this share of its mean is rounding noise
_SUM_RTOL = 1e-4  # to which the bins must add up to the cross section, unless `rtol` is looser
_CHANNELS = ("mode", "mode_final")


def cumulative(request: Request, call: Call, totals: Array, notes: list[str]) -> Array:
    """The running sum of the cross section over the bins of every outgoing channel, from 0 to 1."""
    channels = tuple(name for name in request.variables["cdf"].channels[:-1] if name != "n_final")
    kinematics, cosines = ComptonKinematics(call), request.nodes("cos_theta_final")
    point, upper, lower = _every_bin(len(totals), cosines)
    bins = point, np.arccos(upper), np.arccos(lower)
    steps = np.zeros((len(totals), 2, request.level_count, *request.sizes(channels[1:]), cosines.size))
    for level in _open_levels(kinematics, request):
        (found,) = kinematics.integrals(level, bins, channels, totals)
        steps[:, :, level, ..., 1:] = np.moveaxis(found.reshape(*found.shape[:-1], len(totals), -1), -2, 0)
    running = steps.reshape(*totals.shape, -1).cumsum(axis=-1)
    sums = running[..., -1:]
    usable = np.isfinite(sums) & (sums > 0)
    if not np.allclose(sums[..., 0], totals, rtol=max(_SUM_RTOL, 10 * request.options["rtol"]), atol=0):
        notes.append(
            "At some points the bins of the cdf do not add up to the cross section: a pole is too narrow."
        )
    return np.divide(running, sums, out=np.zeros_like(running), where=usable).reshape(steps.shape)


def check_beaming(request: Request, rows: Array, call: Call) -> None:
    """Refuses a point whose photons are beamed more narrowly than a cosine can tell."""
    if (too_fast := ComptonKinematics(call).largest_lorentz_factor() > LARGEST_LORENTZ_FACTOR).any():
        where = request.place(np.unravel_index(rows[too_fast][0], request.shape))
        raise ValueError(
            f"a cdf takes Lorentz factors along B up to {LARGEST_LORENTZ_FACTOR:g}, past which its cosines "
            f"round to ±1. One point past the limit is {where}. Make the table in a frame that moves along "
            "B, and boost what is drawn."
        )


def needed_cosines(request: Request) -> Array:
    """The request's cosines, and those that its points add."""
    return _surveyed(request, may_halve=True)[0]


def error_of_cosines(request: Request) -> float:
    """The worst error of a mean or a spread that is sampled with the request's cosines."""
    return _surveyed(request, may_halve=False)[1]


def with_bin_count(cosines: Array, bins: int) -> Array:
    """That many bins, which crowd where the given ones do."""
    places = np.linspace(0, cosines.size - 1, bins + 1)
    return np.unique(np.cos(np.interp(places, np.arange(cosines.size), np.arccos(cosines))))


def _every_bin(points: int, cosines: Array) -> tuple[Array, Array, Array]:
    point, index = (each.ravel() for each in np.indices((points, cosines.size - 1)))
    return point, cosines[index + 1], cosines[index]


def _open_levels(kinematics: ComptonKinematics, request: Request) -> list[int]:
    return [level for level in range(request.level_count) if (kinematics.excess(level) > 0).any()]


class _Moments(NamedTuple):
    """By quantity, mode, outgoing channel and bin: within the bin, as it is and as a code draws from it."""

    share: Array
    mean: Array
    spread: Array
    drawn_mean: Array
    drawn_spread: Array


def _surveyed(request: Request, may_halve: bool) -> tuple[Array, float]:
    """The cosines, with the coarse bins halved if they may be, and the worst error that is left."""
    cosines, worst = request.nodes("cos_theta_final"), 0.0
    found = [cosines]
    with collect_notes():  # computing the table gives them
        for _, call in request.calls():
            totals = arranged(all_channels(request.process.kind, call), ("mode",), request.level_count)
            kinematics, bins = ComptonKinematics(call), np.array(_every_bin(len(totals), cosines))
            levels = _open_levels(kinematics, request)
            moments = _moments(kinematics, levels, bins, totals)
            while True:
                error, is_coarse = _errors(moments, bins[0].astype(int))
                point, upper, lower = bins
                middle = np.cos(0.5 * (np.arccos(upper) + np.arccos(lower)))
                is_coarse &= (lower < middle) & (middle < upper)
                if not (may_halve and is_coarse.any()):
                    break
                halves = np.hstack([[point, upper, middle], [point, middle, lower]])[:, np.tile(is_coarse, 2)]
                bins = np.hstack([bins[:, ~is_coarse], halves])
                parts = zip(moments, _moments(kinematics, levels, halves, totals), strict=True)
                moments = _Moments(*(np.concatenate([old[..., ~is_coarse], new], -1) for old, new in parts))
            found.append(bins[1])
            worst = max(worst, error)
    return np.unique(np.concatenate(found)), worst


def _moments(kinematics: ComptonKinematics, levels: list[int], bins: Array, totals: Array) -> _Moments:
    point, (low, high) = bins[0].astype(int), np.arccos(bins[1:])
    by_level = [_of_level(kinematics, level, (point, low, high), totals) for level in levels]
    return _Moments(*(np.concatenate(each, axis=2) for each in zip(*by_level, strict=True)))


def _of_level(
    kinematics: ComptonKinematics, level: int, bins: tuple[Array, Array, Array], totals: Array
) -> _Moments:
    point, low, high = bins

    def quantities(rows: Array, theta: Array) -> Array:
        """ω', k⊥' and 1 ± cosθ'."""
        omega = kinematics.omega_final(level, point[rows], theta)
        return np.array([omega, omega * np.sin(theta), *light_cone(1.0, theta)])

    def deviations(rows: Array, theta: Array) -> Array:
        first = quantities(rows, theta) - drawn_mean[:, rows, None]
        return np.concatenate([first, first**2])

    theta = low[:, None] + 0.5 * (high - low)[:, None] * (1 + _NODES)
    evenly, values = _WEIGHTS * np.sin(theta), quantities(np.arange(point.size), theta)
    evenly /= evenly.sum(axis=-1, keepdims=True)
    drawn_mean = (evenly * values).sum(axis=-1)
    drawn_spread = np.sqrt((evenly * (values - drawn_mean[..., None]) ** 2).sum(axis=-1))
    found = kinematics.integrals(level, bins, _CHANNELS, totals, deviations)
    with np.errstate(all="ignore"):  # an empty bin, or an infinite cross section, has no share
        share = np.nan_to_num(found[:1] / totals[point].T[:, None], posinf=0)
        first, second = np.split(np.where(share > 0, found[1:] / found[0], 0), 2)
    drawn_mean, drawn_spread = drawn_mean[:, None, None], drawn_spread[:, None, None]
    spread = np.sqrt(np.maximum(second - first**2, 0))
    return _Moments(*np.broadcast_arrays(share, drawn_mean + first, spread, drawn_mean, drawn_spread))


def _errors(m: _Moments, point: Array) -> tuple[float, Array]:
    """The worst relative error of a sampled mean or spread, and which bins have too large a part in one."""

    def summed(by_bin: Array) -> Array:
        """For each bin, the sum over its point's."""
        return np.apply_along_axis(lambda each: np.bincount(point, each)[point], -1, by_bin)

    def expected(values: Array) -> Array:
        return (m.share * values).sum(axis=2, keepdims=True)

    def whole(means: Array, spreads: Array) -> tuple[Array, Array]:
        mean = summed(expected(means)) / summed(expected(np.ones(1)))
        spread = np.sqrt(summed(expected((means - mean) ** 2 + spreads**2)))
        return mean, np.maximum(spread, _ROUNDING * mean)

    with np.errstate(invalid="ignore", divide="ignore"):  # NaN, for a mode that does not scatter, is no error
        (mean, spread), (drawn_mean, drawn_spread) = whole(m.mean, m.spread), whole(*m[3:])
        scale = np.minimum(mean, spread)
        errors = np.maximum(np.abs(drawn_mean - mean) / scale, np.abs(drawn_spread / spread - 1))
        # How far a draw is displaced. No two bins cancel in this, so other points' nodes cannot spoil it.
        shift = np.abs(m.drawn_mean - m.mean) + np.abs(m.drawn_spread - m.spread)
        lever = np.abs(m.mean - mean) + np.abs(m.drawn_mean - mean) + m.spread + m.drawn_spread
        parts = np.array([expected(shift) / scale, expected(shift * lever) / (2 * spread**2)])
        is_coarse = (summed(parts) > AIMED_ERROR) & (parts > summed(parts) / np.bincount(point)[point])
    return float(np.nan_to_num(errors).max()), is_coarse.reshape(-1, point.size).sum(axis=0) > 0
