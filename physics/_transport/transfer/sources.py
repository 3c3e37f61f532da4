"""Draws a source's photons, and gives its share in each bin.

A steep spectrum would leave the harmonics empty. So half of the photons follow it, half are even in ln ω, and
each has a weight. No weight is much above twice the mean.
"""

import math

import numpy as np

from physics._calls.arguments import MODES, Array
from physics._processes.photons import light_cone
from physics._transport.transfer.model import Planck, PowerLaw, Source
from physics.kernels.maths.random_draws import Stream
from physics.kernels.transport.flights import PACKET, Walls

_CELLS = 1024
_E_FOLDS = 60.0  # below its peak, a spectrum is 0 to all the digits of any sum
_FAINTEST = 1e-7  # of the peak: what is fainter gets no more than its own share of the photons
_ONE_ENERGY = 1e-11  # a narrower spectrum is lost in rounding
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


def _log_density(spectrum: PowerLaw | Planck, omega: Array) -> Array:
    """ln(dN/dln ω) but for a constant. It is concave in ln ω."""
    if isinstance(spectrum, PowerLaw):
        return (1 - spectrum.index) * np.log(omega) - omega / spectrum.cutoff
    return 3 * np.log(omega) - omega / spectrum.kT - np.log(-np.expm1(-omega / spectrum.kT))


def _grid(spectrum: PowerLaw | Planck | float) -> Array:
    """The edges of cells even in ln ω, over all that counts; or the one energy."""
    if not isinstance(spectrum, PowerLaw | Planck):
        return np.array([spectrum])
    low, high = spectrum.omega_min, spectrum.omega_max
    while high - low > _ONE_ENERGY * low:
        grid = np.geomspace(low, high, _CELLS + 1)
        logarithms = _log_density(spectrum, grid)
        counted = np.flatnonzero(logarithms >= logarithms.max() - _E_FOLDS)
        if counted[-1] - counted[0] > _CELLS // 2:
            return grid
        low, high = grid[max(counted[0] - 1, 0)], grid[min(counted[-1] + 1, _CELLS)]
    return np.array([(low + high) / 2])


class Energies:
    def __init__(self, spectrum: PowerLaw | Planck | float, is_weighted: bool = True) -> None:
        self._spectrum, self._grid = spectrum, _grid(spectrum)
        if self._grid.size > 1:
            self._peak = self._logarithms(self._grid).max()
            density = self._density(np.sqrt(self._grid[:-1] * self._grid[1:]))
            is_bright = density > _FAINTEST
            self._drawn = density + is_weighted * is_bright * density[is_bright].mean()
            self._running = np.cumsum(self._drawn)

    def _logarithms(self, omega: Array) -> Array:
        assert isinstance(self._spectrum, PowerLaw | Planck)
        return _log_density(self._spectrum, omega)

    def _density(self, omega: Array) -> Array:
        return np.exp(self._logarithms(omega) - self._peak)

    def draw(self, stream: Stream, count: int) -> tuple[Array, Array]:
        """The energies and their weights."""
        if self._grid.size == 1:
            return np.full(count, self._grid[0]), np.ones(count)
        cell = np.searchsorted(self._running[:-1], stream.random(count) * self._running[-1], "right")
        omega = self._grid[cell] * (self._grid[cell + 1] / self._grid[cell]) ** stream.random(count)
        return omega, self._density(omega) / self._drawn[cell]

    def shares(self, edges: Array) -> Array:
        if self._grid.size == 1:
            return np.histogram(self._grid, edges)[0]
        ends = np.union1d(self._grid, np.clip(edges, self._grid[0], self._grid[-1]))
        widths = np.log(ends[1:] / ends[:-1])
        parts = widths * (
            self._density(ends[:-1, None] * np.exp(np.outer(widths, 1 + _NODES) / 2)) @ _WEIGHTS
        )
        by_bin = np.bincount(np.searchsorted(edges, ends[:-1], "right"), parts, edges.size + 1)
        return by_bin[1:-1] / parts.sum()


def _angles(source: Source) -> Array:
    return np.minimum(
        [source.theta_min, source.theta_max], math.pi / 2 if source.place == "bottom" else math.pi
    )


def _measure(source: Source, plus: Array, minus: Array) -> tuple[Array, Array]:
    """1 ± G from 1 ± cosθ, where the law is even in G. Both keep their digits along B."""
    if source.law == "isotropic":
        return plus, minus
    square = plus * minus
    return np.where(plus < minus, square, 2 - square), np.where(plus < minus, 2 - square, square)


def _directions(source: Source, stream: Stream, count: int) -> tuple[Array, Array, Array]:
    """1 + cosθ, 1 − cosθ and cosθ."""
    angles = _angles(source)
    plus, minus = light_cone(np.ones(2), angles)
    if angles[0] == angles[1]:
        return plus[0], minus[0], np.cos(angles[0])
    share = stream.random(count)
    plus, minus = (ends[0] * (1 - share) + ends[1] * share for ends in _measure(source, plus, minus))
    cos = np.clip((plus - minus) / 2, -1, 1)
    if source.law == "isotropic":
        return plus, minus, cos
    cos = np.sign(cos) * np.sqrt(np.abs(cos))
    larger = 1 + np.abs(cos)
    return np.where(cos < 0, plus / larger, larger), np.where(cos < 0, larger, minus / larger), cos


def _angular_shares(source: Source, edges: Array) -> Array:
    ends = np.cos(_angles(source))
    cos = np.clip([*edges, *ends], ends[1], ends[0])
    measure = cos if source.law == "isotropic" else cos * np.abs(cos)
    whole = measure[-2] - measure[-1]
    return np.diff(measure[:-2]) / whole if whole else np.histogram(ends[:1], edges)[0]


def binned(source: Source, omega_edges: Array, cos_edges: Array) -> Array:
    modes = [0.5 if source.mode is None else float(source.mode == mode) for mode in MODES]
    energies, angles = Energies(source.spectrum).shares(omega_edges), _angular_shares(source, cos_edges)
    return energies[:, None, None] * angles[:, None] * modes


def emit(
    source: Source, energies: Energies, walls: Walls, has_azimuth: bool, stream: Stream, count: int
) -> tuple[Array, Array]:
    """So many packets, each the first of a family; and their weights."""
    packets, (omega, weights) = np.zeros(count, PACKET), energies.draw(stream, count)
    plus, minus, packets["cos"] = _directions(source, stream, count)
    packets["omega"], packets["plus"], packets["minus"] = omega, omega * plus, omega * minus
    packets["mode"] = stream.random(count) < 0.5 if source.mode is None else MODES.index(source.mode)
    packets["phi"] = 2 * math.pi * stream.random(count) if has_azimuth else math.nan
    packets["family"] = np.arange(count)
    is_slab = math.isinf(walls.radius)
    if source.place != "bottom" and math.isfinite(walls.top):
        packets["z"] = walls.top * (0.5 if is_slab and source.place == "centre" else stream.random(count))
    if source.place != "centre" and not is_slab:
        radius, azimuth = walls.radius * np.sqrt(stream.random(count)), 2 * math.pi * stream.random(count)
        packets["x"], packets["y"] = radius * np.cos(azimuth), radius * np.sin(azimuth)
    return packets, weights
