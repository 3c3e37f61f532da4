"""(p·k) σ of a lepton at rest, at the many photons that an average needs.

Where a call asks for many photons in one cell of `kernels.processes.fitted`, the cell is fitted and read.
Every other photon, and any whose fitted value would miss the tolerance, is computed by itself.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from physics._calls import threads
from physics._calls.arguments import MODES, Array
from physics._calls.memory import Store
from physics._calls.validity import WorkLimitError, collect_notes
from physics._processes.one_vertex import level_widths
from physics._processes.two_vertex.compton import moments, scatter, transitions
from physics._processes.two_vertex.virtual_lepton import Options, highest_coupled_level, pole_widths
from physics.kernels.feynman.regulators import width_coefficients
from physics.kernels.processes.averages import fitted_compton as fitted
from physics.kernels.processes.averages.fitted_compton import POLES, POWERS, TERMS, U_NODES, Cell, Photons
from physics.particles import Electron, Photon, Positron
from physics.units import ALPHA

_cells = Store(10_000, 32 * 10**6)
_WORTH_A_FIT, _DEEPEST = 48, 7
_K_PERP_MAX = 1.9  # the pair threshold at 2 is no polynomial's
_READ_MICROSECONDS = 0.05
_ROUND_OF_FITS = 0.25  # its usual share of the work that is left


def live_lines(b: float, n: int, k_perp: Any, faintest: Any) -> Array:
    """How many lines above level n can be over `faintest` times the first. Line m takes m − 1 quanta."""
    most = float(highest_coupled_level(n, np.max(k_perp, initial=0) / math.sqrt(2 * b))) + 39
    quanta = np.arange(1, min(most, level_widths.WIDTH_LIMIT) + 1)
    # The k⊥²/2b from which each is strong enough, and from which it still is with the factor e^{−k⊥²/2b}.
    size = np.log(np.min(faintest)) + np.cumsum(2 * np.log(quanta) - np.log(n + quanta))
    needed = size / quanta
    for _ in range(0 if n else 3):
        needed = np.minimum((size + np.exp(needed)) / quanta, np.log(quanta))
    with np.errstate(divide="ignore"):
        return 1 + np.searchsorted(np.maximum.accumulate(needed), np.log(np.square(k_perp) / (2 * b)))


def sharpness(b: Any) -> Any:
    """A line's energy over its width. Its peak is the square of this above the continuum."""
    return 1 / (ALPHA * np.minimum(b, 1))


@dataclass(frozen=True)
class Scattering:
    """Its channels are the two incoming modes, or else the first so many `moments` for unpolarised light."""

    b: float
    chosen: Options
    charge: int = -1
    n: int = 0
    spin: int | None = None
    n_final: int | None = None
    spin_final: int | None = None
    mode_final: str | None = None
    moments: int = 0

    @property
    def channels(self) -> int:
        return self.moments or len(MODES)

    @property
    def least_final(self) -> int:
        """The lowest level in which the lepton can end: level 0 has only one spin."""
        return self.n_final or int(self.spin_final == -self.charge)

    @property
    def lepton(self) -> Electron | Positron:
        return (Electron if self.charge < 0 else Positron)(self.n, self.spin)

    @property
    def mass(self) -> float:
        return math.sqrt(1 + 2 * self.n * self.b)

    @property
    def picks(self) -> dict[str, Any]:
        return {"spin_final": self.spin_final, "mode_final": self.mode_final}

    def exactly(self, small: Array, large: Array) -> Array:
        """By value or error, photon and channel."""
        photon, picks = photon_of(small, large), self.picks
        given = self.b, self.lepton, photon
        with collect_notes():
            if self.moments:
                found = moments(*given, self.chosen, self.n_final, **picks)[..., : self.moments]
            else:
                both = scatter(*given, None, self.chosen, self.n_final).both
                found = np.stack([both.select(mode=mode, **picks) for mode in MODES], axis=-1)
        # Not `photon.omega`, which stops at the least energy that a call takes.
        return found * (0.5 * self.mass * (small + large))[:, None]

    def between(self, before: Array, after: Array) -> Array:
        """(p·k)(p'·k') (dσ/dcosθ')/ω'², which boosts keep, for photons k± in the lepton's frame.

        It is by value or error, mode and pair of photons.
        """
        assert self.n_final is not None
        with collect_notes():
            found = transitions(self.b, self.lepton, (before, after), self.chosen, self.n_final, **self.picks)
        return found.swapaxes(1, 2)


def photon_of(small: Array, large: Array) -> Photon:
    return Photon(np.maximum(0.5 * (small + large), 1e-30), 2 * np.arctan2(np.sqrt(small), np.sqrt(large)))


class Response:
    """Serves one call, whose photons have at most these k⊥ and x. Each comes with its own `rtol`.

    In the average, the first line can be `contrast` times the continuum.
    """

    def __init__(self, scattering: Scattering, k_perp: float, x: float, contrast: float) -> None:
        self._scattering, b = scattering, scattering.b
        # Past the last line that these photons can feel, a cell for their k⊥ spans an octave.
        self._cap = min(2.0 ** (math.ceil(2 * math.log2(min(k_perp, 2) + 1e-9)) / 2), _K_PERP_MAX)
        faintest = 0.1 * scattering.chosen.rtol / contrast
        self._live = int(live_lines(b, 0, self._cap, faintest)) + (scattering.n_final or 0)
        # Otherwise cells cover every angle, and so serve the next call too.
        self._is_narrow = 5 * self._cap < math.sqrt(1 + 2 * b * x) - 1
        lines = min(self._live, math.ceil(x))
        octaves = (lines + 0.5) * 2.0 ** np.arange(math.ceil(math.log2(max(x / (lines + 0.5), 1))) + 1)
        self._edges = np.r_[4.0 ** np.arange(-30, 0), 1 : lines + 1, octaves if lines < x else []]
        self._slots = np.full(len(self._edges) - 1, -1)
        self._cells: list[tuple[Cell, int]] = []  # each with its depth
        self._poles: list[Array] = []
        self._terms: list[Array] = []

    def __call__(self, small: Array, large: Array, rtol: Array) -> tuple[Array, Array]:
        """Values and errors, with the channel before the photons' axes."""
        shape, scattering = small.shape, self._scattering
        wanted, out = np.full(small.size, fitted.OUTSIDE), np.empty((2, scattering.channels, small.size))
        photons = Photons(small.ravel(), large.ravel(), np.full(shape, rtol).ravel(), wanted)
        stages, has_grown = threads.Stages(), scattering.n == 0 and scattering.chosen.damped
        while has_grown:
            self._read(photons, out)
            with stages.take(_ROUND_OF_FITS):
                has_grown = self._grow(wanted[wanted >= 0])
        if (left := np.flatnonzero(wanted != fitted.READ)).size:
            loosest = replace(scattering.chosen, rtol=min(float(photons.rtol[left].min()), 1e-3))
            with stages.take(1):
                found = replace(scattering, chosen=loosest).exactly(photons.small[left], photons.large[left])
            out[..., left] = found.swapaxes(1, 2)
        values, errors = out.reshape(2, -1, *shape)
        return values, errors

    def _read(self, photons: Photons, out: Array) -> None:
        cells = np.array([cell for cell, _ in self._cells], float).reshape(-1, len(Cell._fields))
        poles, terms = np.reshape(self._poles, (-1, POLES, 3)), np.ravel(self._terms).astype(float)
        tree = fitted.CellTree(self._scattering.b, self._cap, self._edges, self._slots, cells, poles, terms)
        with threads.preparing():
            threads.run(
                lambda part: fitted.read(tree, photons, part.start, part.stop, out),
                threads.even_chunks(_READ_MICROSECONDS, photons.small.size),
            )

    def _grow(self, wanted: Array) -> bool:
        """Fits the cells that enough photons ask for."""
        slots = np.flatnonzero(np.bincount(wanted) >= _WORTH_A_FIT).tolist()
        new = {slot: found for slot in slots if (found := self._cell_in(slot))[1] <= _DEEPEST}
        keys = {slot: (self._scattering, self._live < cell.x_low, cell) for slot, (cell, _) in new.items()}
        no_fit = np.r_[
            fitted.UNFITTED, np.zeros(3 * POLES + TERMS * len(U_NODES) * self._scattering.channels)
        ]
        fits: dict[int, Any] = {
            slot: no_fit if self._is_too_wide(cell) else _cells.get(keys[slot])
            for slot, (cell, _) in new.items()
        }
        if missing := [slot for slot, fit in fits.items() if fit is None]:
            try:
                fits |= zip(missing, self._fit([new[slot][0] for slot in missing]), strict=True)
            except WorkLimitError:  # a cell reaches further than its photons
                return False
        for slot in missing:
            _cells.keep(keys[slot], fits[slot])
        for slot, (cell, depth) in new.items():
            self._slots[slot] = len(self._cells)
            self._cells.append((cell._replace(x_error=fits[slot][0]), depth))
            self._poles.append(fits[slot][1 : 1 + 3 * POLES])
            self._terms.append(fits[slot][1 + 3 * POLES :])
        self._slots = np.r_[self._slots, np.full(4 * len(new), -1)]
        return bool(new)

    def _is_too_wide(self, cell: Cell) -> bool:
        """Whether it would be split anyway. Line n grows as uⁿ⁻¹, whose first digits a wide cell misses."""
        widest = 0.5 if cell.x_low >= 3 and self._scattering.chosen.rtol < 1e-4 else 1.0
        return 2 <= cell.x_low <= self._live and not cell.k_perp and cell.u_low == 0 and cell.u_high >= widest

    def _cell_in(self, slot: int) -> tuple[Cell, int]:
        if slot < len(self._edges) - 1:
            low, high = self._edges[slot : slot + 2].tolist()
            cap = self._cap if self._is_narrow or low > self._live else _K_PERP_MAX
            is_capped = math.sqrt(1 + 2 * self._scattering.b * low) - 1 >= 1.2 * cap
            return Cell(low, high, 0.0, 1.0, cap * is_capped, 0.0), 0
        parent, half = divmod(slot - len(self._edges) + 1, 4)
        cell, depth = self._cells[parent]
        x, u = 0.5 * (cell.x_low + cell.x_high), 0.5 * (cell.u_low + cell.u_high)
        change = [{"u_high": u}, {"u_low": u}, {"x_high": x}, {"x_low": x}][half]
        return cell._replace(x_error=0.0, **change), depth + 1

    def _fit(self, cells: list[Cell]) -> list[Array]:
        """For each: its error along x, its poles and its terms, in one flat array."""
        poles = [self._poles_of(cell) for cell in cells]
        grids = [self._samples(cell, own) for cell, own in zip(cells, poles, strict=True)]
        photons = [_photons(self._scattering.b, cell, *grid) for cell, grid in zip(cells, grids, strict=True)]
        values = self._scattering.exactly(*np.concatenate(photons, axis=1))[0]
        parts = np.split(values, np.cumsum([each.shape[1] for each in photons])[:-1])
        return [_fitted(*each) for each in zip(cells, poles, grids, parts, strict=True)]

    def _poles_of(self, cell: Cell) -> Array:
        """Both spins of the lines on either side. One that does not count is put at infinity."""
        scattering, below = self._scattering, math.floor(cell.x_low)
        poles = np.tile([1e100, 0.0, 0.0], (2, 2, 1))
        for side, n in enumerate((below, below + 1)):
            if 0 < n <= self._live and cell.x_low <= self._live and cell.x_high > 0.25:
                widths = pole_widths(scattering.chosen, scattering.b, n)[n] / (2 * scattering.b)
                poles[side, :, 0] = n
                poles[side, :, 1], poles[side, :, 2] = width_coefficients(
                    scattering.chosen.regulator_index, n, widths
                )
        return poles.reshape(POLES, 3)

    def _samples(self, cell: Cell, poles: Array) -> tuple[Array, Array]:
        """Their x, and their place between the cell's ends in u."""
        b, length = self._scattering.b, cell.x_high - cell.x_low
        is_tight, x = self._scattering.chosen.rtol < 1e-5, []
        for both, end, inwards in ((poles[:2], cell.x_low, 1), (poles[2:], cell.x_high, -1)):
            if (n := both[0, 0]) < 1e100:
                core = (0.1 if is_tight else 0.3) * (both[:, 1] + both[:, 2] * n).min()
                nearest = min(core + abs(n - end), 0.01 * length)
                count = 2 + is_tight + math.ceil(0.8 * math.log10(0.14 * length / nearest))
                x.append(end + inwards * np.geomspace(nearest, 0.14 * length, count))
        # Only the samples beyond the number of terms can show an error.
        terms = POWERS + 2 * int((poles[:, 0] < 1e100).sum())
        count = max(POWERS + 1, terms + 3 - sum(map(len, x))) + 3 * is_tight
        x.append(cell.x_low + length * np.sin(0.5 * np.pi * (np.arange(count) + 0.5) / count) ** 2)
        count = len(U_NODES)
        if cell.k_perp and cell.x_low > self._live:  # each power of k⊥² is smaller by about this
            step = 4 * cell.k_perp**2 * max(0.5 / b, 1, 1 / (math.sqrt(1 + 2 * b * cell.x_low) - 1) ** 2)
            count = min(
                math.ceil(math.log(0.01 * self._scattering.chosen.rtol) / math.log(min(step, 0.5))), count
            )
        return np.concatenate(x), np.sin(np.linspace(0, 0.5 * np.pi, max(count, 2))) ** 2


def _photons(b: float, cell: Cell, x: Array, place: Array) -> Array:
    gain, u = 2 * b * x[:, None], cell.u_low + (cell.u_high - cell.u_low) * place
    if cell.k_perp:
        squared = u * cell.k_perp**2
        omega = 0.5 * (gain - squared)
        small = squared / (omega + np.sqrt(omega * omega - squared))
    else:
        small = u * gain / (np.sqrt(1 + gain) + 1)
    return np.array([small, (gain - small) / (1 + small)]).reshape(2, -1)


def _fitted(cell: Cell, poles: Array, grid: tuple[Array, Array], values: Array) -> Array:
    """Least squares in the relative error. The samples outnumber the terms, so the residual is its error."""
    x, place = grid
    values = values.reshape(x.size, place.size, -1)
    if place.size < len(U_NODES):
        spread_out = np.vander(U_NODES, place.size) @ np.linalg.inv(np.vander(place))
        values = np.einsum("ij,xjc->xic", spread_out, values)
    series, basis = values.transpose(0, 2, 1).reshape(x.size, -1), np.empty((x.size, TERMS))
    fitted.bases(x, cell.x_low, cell.x_high, poles, basis)
    if not np.isfinite(series).all():
        return np.r_[np.inf, poles.ravel(), np.zeros(TERMS * series.shape[1])]
    sizes = np.maximum(series, 1e-250)
    weights = np.exp(-np.log(sizes / sizes.max(axis=0)).mean(axis=1, keepdims=True))
    design = basis * np.r_[np.ones(POWERS), np.repeat(poles[:, 0] < 1e100, 2)]
    scales = np.maximum(np.abs(design * weights).max(axis=0), 1e-300)
    terms = np.linalg.lstsq(design * weights / scales, series * weights, rcond=1e-13)[0]
    terms *= np.where(design.any(axis=0), 1 / scales, 0)[:, None]
    error = 6 * (np.abs(design @ terms - series) / sizes).max()
    return np.r_[error, poles.ravel(), terms.reshape(TERMS, -1, len(U_NODES)).transpose(1, 0, 2).ravel()]
