"""(p·k) σ of a lepton at rest, at the many photons that an average needs.

On level 0 it is read from the fits of `compton_cells.py`. A cell is fitted where a call asks for many photons
in it, and to the digits that the most exacting of them needs. One that misses them gets more terms, or is
quartered. Every other photon, and any on an excited level, is computed by itself in `compton.py`.

Fits are remembered, which makes another temperature or angle quicker, but which cells are used depends only
on the call: so does its result. `kernels/processes/averages/fitted_compton.py` reads them.
"""

import math
from itertools import groupby
from operator import attrgetter
from typing import Any

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array
from physics._calls.memory import Store
from physics._calls.validity import WorkLimitError
from physics._processes.averages import compton_cells
from physics._processes.averages.compton import ComptonAtRest, visible_harmonics
from physics._processes.averages.compton_cells import Fitted, digits_for, tolerance_of
from physics._processes.leptons import excitation_energy
from physics._processes.photons import cos_and_sin
from physics._processes.two_vertex.jobs import LOOSEST_RTOL
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes.averages import fitted_compton as kernels
from physics.kernels.processes.averages.fitted_compton import CHILDREN, Cell, Fit, Photons

_fits: Any = Store(10_000, 32 * 10**6)

_PHOTONS_A_DIGIT = 8  # make a cell worth a fit, which takes twice as many but serves later rounds too
_LEAST_DIGITS_OF_A_PART = 3  # one channel can have dips that a fit of a few terms steps over
_MOST_GENERATIONS = 6
_FAR_MISS = 30  # times its tolerance: such a cell is quartered
_K_PERP_MAX = 1.9  # the pair threshold at 2 is no polynomial's
_SOFT_EDGES = 4.0 ** np.arange(-30, 0)  # in x, below the first line, where σ is nearly a power of ω
_NEGLIGIBLE_LINE = 1e-4  # of the tolerance: the continuum of one channel in a strong field can be far fainter
_NEARLY_ALONG_B = 5  # photons whose k⊥ is this many times under their energy get cells for that k⊥ alone
_CLEAR_OF_90_DEGREES = 1.2  # the least ω/k⊥ for such a cell: σ has a square root in k⊥² where they meet

_NO_ELLIPSE = np.empty(0), np.empty(0)
_CELLS_AT_ONCE = 24  # a call cannot be cancelled while their samples are picked
_ROW_MICROSECONDS = 0.2
_ROUND_OF_FITS = 0.5  # its usual share of the work that is left


class FittedCompton:
    """Serves one call, whose photons have at most these k⊥ and x. Each comes with its own `rtol`.

    In the average, the first line can be `contrast` times the continuum. Either all photons come with an
    ellipticity, or none.
    """

    def __init__(self, compton: ComptonAtRest, k_perp: float, x: float, contrast: float) -> None:
        self._compton, b = compton.with_rtol(LOOSEST_RTOL), compton.b  # each cell has its own
        # Rounded up to a half octave, so that similar calls share their cells.
        self._k_perp = min(2.0 ** (math.ceil(2 * math.log2(min(k_perp, 2) + 1e-9)) / 2), _K_PERP_MAX)
        faintest = _NEGLIGIBLE_LINE * compton.options.rtol / contrast
        self._last_line = int(visible_harmonics(b, 0, self._k_perp, faintest)) + (compton.n_final or 0)
        # Otherwise cells cover every angle, and so serve the next call too.
        self._is_along_b = _NEARLY_ALONG_B * self._k_perp < excitation_energy(b, x)
        # A cell lies between two lines or, past the last that these photons can feel, spans an octave.
        lines = min(self._last_line, math.ceil(x))
        octaves = (lines + 0.5) * 2.0 ** np.arange(math.ceil(math.log2(max(x / (lines + 0.5), 1))) + 1)
        edges: Array = np.concatenate([_SOFT_EDGES, np.arange(1.0, lines + 1), octaves if lines < x else []])
        self._generations: list[int] = []
        self._tree = kernels.CellTree(
            b,
            self._k_perp,
            edges,
            slots=np.full(len(edges) - 1, -1),
            cells=np.empty((0, len(Cell._fields))),
            fits=np.empty((0, len(Fit._fields))),
            poles=np.empty((0, *compton_cells.POLES_SHAPE)),
            terms=np.empty((0, 2), int),
            coefficients=np.empty((2, 0, kernels.CHANNELS)),
        )

    def __call__(
        self, small: Array, large: Array, rtol: Array, ellipticity: Array | None = None
    ) -> tuple[Array, Array]:
        """Values and errors, with the channel before the photons' axes."""
        shape, count, compton = small.shape, small.size, self._compton

        def in_rows(column: Array) -> Array:
            flat = np.ravel(column if np.shape(column) == shape else np.full(shape, column))
            return np.pad(flat, (0, -count % LANES), "edge") if count % LANES else flat

        small, chi = in_rows(small), None if ellipticity is None else in_rows(ellipticity)
        slot, out = np.full(small.size, kernels.NEW), np.empty((2, compton.channels, small.size))
        ellipse = _NO_ELLIPSE if chi is None else cos_and_sin(chi)
        photons = Photons(small, in_rows(large), in_rows(rtol), slot, *ellipse)
        stages, has_new_cells = threads.Stages(), compton.n == 0 and compton.options.damped
        while has_new_cells:
            asked = self._read(photons, out)
            with stages.take(_ROUND_OF_FITS):
                has_new_cells = self._add_cells(asked, chi is not None)
        if (left := np.flatnonzero(slot[:count] != kernels.READ)).size:
            exact = compton.with_rtol(min(float(photons.rtol[left].min()), LOOSEST_RTOL))
            own_chi = 0.0 if chi is None else chi[left]
            with stages.take(1):
                found = exact.cross_sections(small[left], photons.large[left], own_chi)
            out[..., left] = found.swapaxes(1, 2)
        values, errors = out[..., :count].reshape(2, compton.channels, *shape)
        return values, errors

    def _read(self, photons: Photons, out: Array) -> dict[int, int]:
        """Returns the empty slots that are worth a fit, each with the digits that it needs."""

        def work(rows: slice) -> Array:
            asked = np.full((len(self._tree.slots), 2), [0.0, np.inf])
            kernels.read(self._tree, photons, rows.start, rows.stop, out, asked)
            return asked

        with threads.preparing():
            parts = threads.run(work, threads.even_chunks(_ROW_MICROSECONDS, photons.small.size // LANES))
        counts, rtol = np.reshape(parts, (-1, len(self._tree.slots), 2)).T
        counts, rtol = counts.sum(axis=1), rtol.min(axis=1, initial=np.inf)
        digits = {slot: digits_for(rtol[slot]) for slot in np.flatnonzero(counts).tolist()}
        return {slot: each for slot, each in digits.items() if counts[slot] >= _PHOTONS_A_DIGIT * each}

    def _add_cells(self, asked: dict[int, int], is_elliptical: bool) -> bool:
        """Fills those slots, and says whether there were any."""
        new = {slot: self._cell_in(slot, digits) for slot, digits in asked.items()}
        new = {slot: each for slot, each in new.items() if each[1] <= _MOST_GENERATIONS}
        cells, tree = [cell for cell, _ in new.values()], self._tree
        if not cells or not (fitted := self._fitted(cells, is_elliptical)):
            return False
        stops = len(tree.terms) + np.cumsum([len(each.terms) for each in fitted])
        fits = [
            _fit_of(cell, each, stop) for cell, each, stop in zip(cells, fitted, stops.tolist(), strict=True)
        ]
        tree.slots[list(new)] = len(tree.cells) + np.arange(len(new))
        self._generations += [generation for _, generation in new.values()]
        self._tree = tree._replace(
            slots=np.concatenate([tree.slots, np.full(CHILDREN * len(new), -1)]),
            cells=np.concatenate([tree.cells, cells]),
            fits=np.concatenate([tree.fits, fits]),
            poles=np.concatenate([tree.poles, [each.poles for each in fitted]]),
            terms=np.concatenate([tree.terms, *(each.terms for each in fitted)]),
            coefficients=np.concatenate([tree.coefficients, *(each.coefficients for each in fitted)], axis=1),
        )
        return True

    def _fitted(self, cells: list[Cell], is_elliptical: bool) -> list[Fitted]:
        """From memory, or else anew. Empty if a cell reaches past a limit that its photons keep to."""
        found: dict[Cell, Any] = {cell: _fits.get((self._compton, is_elliptical, cell)) for cell in cells}
        missing = sorted((cell for cell in cells if found[cell] is None), key=attrgetter("digits"))

        def work(alike: list[Cell]) -> None:
            made = compton_cells.fit(self._compton, alike, is_elliptical)
            for cell, fitted in zip(alike, made, strict=True):
                found[cell] = fitted
                _fits.keep((self._compton, is_elliptical, cell), fitted)

        groups = [list(alike) for _, alike in groupby(missing, attrgetter("digits"))]
        batches = [
            each[i : i + _CELLS_AT_ONCE] for each in groups for i in range(0, len(each), _CELLS_AT_ONCE)
        ]
        try:
            threads.run(work, batches, parallel=False)
        except WorkLimitError:
            return []
        return [found[cell] for cell in cells]

    def _cell_in(self, slot: int, digits: int) -> tuple[Cell, int]:
        """The cell that belongs there, and its generation."""
        tree, compton = self._tree, self._compton
        digits = max(digits, _LEAST_DIGITS_OF_A_PART * compton.is_partial)
        if slot < len(tree.edges) - 1:
            low, high = tree.edges[slot : slot + 2].tolist()
            k_perp = self._k_perp if self._is_along_b or low > self._last_line else _K_PERP_MAX
            stops_at_k_perp = excitation_energy(compton.b, low) >= _CLEAR_OF_90_DEGREES * k_perp
            has_lines = _SOFT_EDGES[-1] <= high and low <= self._last_line
            is_even = not compton.moments  # one of those is weighted with a k′±
            return Cell(low, high, 0.0, 1.0, k_perp * stops_at_k_perp, is_even, has_lines, digits), 0
        parent, child = divmod(slot - len(tree.edges) + 1, CHILDREN)
        cell, generation = Cell(*tree.cells[parent].tolist()), self._generations[parent] + 1
        if not Fit(*tree.fits[parent]).is_quartered:
            return cell._replace(digits=max(digits, cell.digits + 1)), generation
        x, u = 0.5 * (cell.x_low + cell.x_high), 0.5 * (cell.u_low + cell.u_high)
        along_u = {"u_low" if child % 2 else "u_high": u}
        return cell._replace(digits=digits, **along_u, **{"x_low" if child // 2 else "x_high": x}), generation


def _fit_of(cell: Cell, fitted: Fitted, stop_term: int) -> Fit:
    tolerance = tolerance_of(cell.digits)
    is_quartered = not fitted.worst_error < _FAR_MISS * tolerance
    return Fit(
        tolerance,
        fitted.least_error,
        fitted.worst_error,
        is_quartered,
        stop_term - len(fitted.terms),
        stop_term,
    )
