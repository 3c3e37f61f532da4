"""(p·k) σ of a lepton at rest, at the many photons that an average needs.

On level 0 it depends on two invariants only: x = (s − 1)/2b, in which line n lies at x = n, and a u that
grows with k⊥² from 0 along B. A cell is a rectangle in those. Within one,

    (p·k) σ = Σ_j c_j(u) T_j(x) + Σ_poles [a(u) + a′(u)(x − n)] / [(x − n)² + (w/2b)²]

with both spins of the two nearest lines as poles, and polynomials in u. A fit has more samples than terms,
so that its residual shows its error.

An elliptical photon needs the two modes' interference too. Its cells hold that, so one fit serves every
ellipticity. Their modes are turned so that a faint ellipse is never the small difference of bright ones.

A cell is fitted where a call asks for many photons in it, and halved until it meets their tolerance. Every
other photon, and any on an excited level, is computed by itself in `compton.py`. Fits are remembered, which
makes another temperature or angle quicker, but which cells are used depends only on the call: so does its
result. `kernels/processes/averages/fitted_compton.py` reads them.
"""

import math
from typing import Any

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array
from physics._calls.memory import Store
from physics._calls.validity import WorkLimitError
from physics._numerics.fits import relative_least_squares
from physics._processes.averages.compton import ComptonAtRest, visible_harmonics
from physics._processes.photons import cos_and_sin
from physics._processes.two_vertex.jobs import LOOSEST_RTOL
from physics._processes.two_vertex.virtual_lepton import pole_widths
from physics.kernels.feynman.regulators import width_coefficients
from physics.kernels.processes.averages import fitted_compton as kernels
from physics.kernels.processes.averages.fitted_compton import (
    CHILDREN,
    POLES,
    POWERS,
    TERMS,
    U_NODES,
    Cell,
    Photons,
)

_fits = Store(10_000, 32 * 10**6)

_WORTH_A_FIT = 48  # photons in a cell. A fit takes about three times as many, but serves the later rounds too
_MOST_HALVINGS = 7
_K_PERP_MAX = 1.9  # the pair threshold at 2 is no polynomial's
_SOFT_EDGES = 4.0 ** np.arange(-30, 0)  # in x, below the first line, where σ is nearly a power of ω
_NEGLIGIBLE_LINE = 0.1  # of the tolerance
_NEARLY_ALONG_B = 5  # photons whose k⊥ is this many times under their energy get cells for that k⊥ alone
_CLEAR_OF_90_DEGREES = 1.2  # the least ω/k⊥ for such a cell: σ has a square root in k⊥² where they meet

_NO_ELLIPSE = np.empty(0), np.empty(0)
_NO_POLE = 1e100  # the x of one that does not count
_POLE_ZONE = 0.14  # of a cell's length: the part beside a line that gets samples of its own
_SAMPLES_A_DECADE = 0.8  # of the distance from the line, within that
_SPARE_SAMPLES = 3  # beyond the number of terms: only they can show an error
_RESIDUAL_MARGIN = 6  # the error between the samples, over the largest residual
_TIGHT = 1e-5  # an rtol under which more samples are taken
_NARROW_CELLS = 1e-4  # an rtol under which the cells from the third line up span half of u at most

_READ_MICROSECONDS = 0.05
_ROUND_OF_FITS = 0.25  # its usual share of the work that is left


class FittedCompton:
    """Serves one call, whose photons have at most these k⊥ and x. Each comes with its own `rtol`.

    In the average, the first line can be `contrast` times the continuum. Either all photons come with an
    ellipticity, or none.
    """

    def __init__(self, compton: ComptonAtRest, k_perp: float, x: float, contrast: float) -> None:
        self._compton, b = compton, compton.b
        # Rounded up to a half octave, so that similar calls share their cells.
        self._k_perp = min(2.0 ** (math.ceil(2 * math.log2(min(k_perp, 2) + 1e-9)) / 2), _K_PERP_MAX)
        faintest = _NEGLIGIBLE_LINE * compton.options.rtol / contrast
        self._last_line = int(visible_harmonics(b, 0, self._k_perp, faintest)) + (compton.n_final or 0)
        # Otherwise cells cover every angle, and so serve the next call too.
        self._is_along_b = _NEARLY_ALONG_B * self._k_perp < _energy_across(b, x)
        # A cell lies between two lines or, past the last that these photons can feel, spans an octave.
        lines = min(self._last_line, math.ceil(x))
        octaves = (lines + 0.5) * 2.0 ** np.arange(math.ceil(math.log2(max(x / (lines + 0.5), 1))) + 1)
        self._edges = np.r_[_SOFT_EDGES, 1 : lines + 1, octaves if lines < x else []]
        self._slots = np.full(len(self._edges) - 1, -1)
        self._cells: list[tuple[Cell, int]] = []  # each with how often it was halved
        self._poles: list[Array] = []
        self._terms: list[Array] = []

    def __call__(
        self, small: Array, large: Array, rtol: Array, ellipticity: Array | None = None
    ) -> tuple[Array, Array]:
        """Values and errors, with the channel before the photons' axes."""
        shape, compton = small.shape, self._compton
        slot, out = np.full(small.size, kernels.OUTSIDE), np.empty((2, compton.channels, small.size))
        ellipse = _NO_ELLIPSE if ellipticity is None else cos_and_sin(ellipticity.ravel())
        photons = Photons(small.ravel(), large.ravel(), np.full(shape, rtol).ravel(), slot, *ellipse)
        stages, has_new_cells = threads.Stages(), compton.n == 0 and compton.options.damped
        while has_new_cells:
            self._read(photons, out)
            with stages.take(_ROUND_OF_FITS):
                has_new_cells = self._add_cells(slot[slot >= 0], ellipticity is not None)
        if (left := np.flatnonzero(slot != kernels.READ)).size:
            exact = compton.with_rtol(min(float(photons.rtol[left].min()), LOOSEST_RTOL))
            chi = 0.0 if ellipticity is None else ellipticity.ravel()[left]
            with stages.take(1):
                found = exact.cross_sections(photons.small[left], photons.large[left], chi)
            out[..., left] = found.swapaxes(1, 2)
        values, errors = out.reshape(2, -1, *shape)
        return values, errors

    def _read(self, photons: Photons, out: Array) -> None:
        cells = np.array([cell for cell, _ in self._cells], float).reshape(-1, len(Cell._fields))
        poles, terms = np.reshape(self._poles, (-1, POLES, 3)), np.ravel(self._terms).astype(float)
        tree = kernels.CellTree(self._compton.b, self._k_perp, self._edges, self._slots, cells, poles, terms)
        with threads.preparing():
            threads.run(
                lambda part: kernels.read(tree, photons, part.start, part.stop, out),
                threads.even_chunks(_READ_MICROSECONDS, photons.small.size),
            )

    def _add_cells(self, asked: Array, is_elliptical: bool) -> bool:
        """Fills the slots that enough photons have `asked` for, and says whether there were any."""
        slots = np.flatnonzero(np.bincount(asked) >= _WORTH_A_FIT).tolist()
        new = {slot: found for slot in slots if (found := self._cell_in(slot))[1] <= _MOST_HALVINGS}
        keys = {
            slot: (self._compton, is_elliptical, self._has_lines(cell), cell)
            for slot, (cell, _) in new.items()
        }
        channels = self._compton.channels + is_elliptical
        no_fit = _packed(kernels.UNFITTED, np.zeros((POLES, 3)), np.zeros(TERMS * len(U_NODES) * channels))
        fits: dict[int, Any] = {
            slot: no_fit if self._is_too_wide(cell) else _fits.get(keys[slot])
            for slot, (cell, _) in new.items()
        }
        if missing := [slot for slot, fit in fits.items() if fit is None]:
            try:
                fits |= zip(
                    missing, self._fit([new[slot][0] for slot in missing], is_elliptical), strict=True
                )
            except WorkLimitError:  # a cell reaches further than its photons
                return False
        for slot in missing:
            _fits.keep(keys[slot], fits[slot])
        for slot, (cell, halvings) in new.items():
            error, poles, terms = _unpacked(fits[slot])
            self._slots[slot] = len(self._cells)
            self._cells.append((cell._replace(x_error=error), halvings))
            self._poles.append(poles)
            self._terms.append(terms)
        self._slots = np.r_[self._slots, np.full(CHILDREN * len(new), -1)]
        return bool(new)

    def _has_lines(self, cell: Cell) -> bool:
        return cell.x_low <= self._last_line

    def _is_too_wide(self, cell: Cell) -> bool:
        """Whether it would be split anyway. Line n grows as uⁿ⁻¹, whose first digits a wide cell misses."""
        has_higher_line = cell.x_low >= 2 and self._has_lines(cell)
        starts_along_b = cell.u_low == 0 and not cell.k_perp
        widest = 0.5 if cell.x_low >= 3 and self._compton.options.rtol < _NARROW_CELLS else 1.0
        return has_higher_line and starts_along_b and cell.u_high >= widest

    def _cell_in(self, slot: int) -> tuple[Cell, int]:
        """The cell that belongs there, and how often it was halved."""
        if slot < len(self._edges) - 1:
            low, high = self._edges[slot : slot + 2].tolist()
            k_perp = self._k_perp if self._is_along_b or low > self._last_line else _K_PERP_MAX
            stops_at_k_perp = _energy_across(self._compton.b, low) >= _CLEAR_OF_90_DEGREES * k_perp
            return Cell(low, high, 0.0, 1.0, k_perp * stops_at_k_perp, 0.0), 0
        parent, child = divmod(slot - len(self._edges) + 1, CHILDREN)
        cell, halvings = self._cells[parent]
        x, u = 0.5 * (cell.x_low + cell.x_high), 0.5 * (cell.u_low + cell.u_high)
        change = [{"u_high": u}, {"u_low": u}, {"x_high": x}, {"x_low": x}][child]
        return cell._replace(x_error=0.0, **change), halvings + 1

    def _fit(self, cells: list[Cell], is_elliptical: bool) -> list[Array]:
        """The samples of all come from one call."""
        poles = [self._poles_of(cell) for cell in cells]
        grids = [
            (self._x_samples(cell, own), self._u_samples(cell))
            for cell, own in zip(cells, poles, strict=True)
        ]
        photons = [_photons(self._compton.b, cell, *grid) for cell, grid in zip(cells, grids, strict=True)]
        (small, large), counts = np.concatenate(photons, axis=1), [each.shape[1] for each in photons]
        if is_elliptical:
            slope = kernels.basis_slope(np.repeat([cell.x_low for cell in cells], counts), small, large)
            # Without the modes' norm, which is no polynomial.
            values = self._compton.with_interference(small, large, np.arctan(slope)) * (1 + slope**2)[:, None]
        else:
            values = self._compton.cross_sections(small, large)[0]
        parts = np.split(values, np.cumsum(counts)[:-1])
        return [_fitted(*each, is_elliptical) for each in zip(cells, poles, grids, parts, strict=True)]

    def _poles_of(self, cell: Cell) -> Array:
        """For both spins of the lines on either side: x, and the constant and the slope of w/2b."""
        options, b, below = self._compton.options, self._compton.b, math.floor(cell.x_low)
        poles = np.tile([_NO_POLE, 0.0, 0.0], (2, 2, 1))
        feels_lines = self._has_lines(cell) and cell.x_high > _SOFT_EDGES[-1]
        for side, n in enumerate((below, below + 1)):
            if feels_lines and 0 < n <= self._last_line:
                on_pole = pole_widths(options, b, n)[n] / (2 * b)
                poles[side, :, 0] = n
                poles[side, :, 1], poles[side, :, 2] = width_coefficients(options.regulator_index, n, on_pole)
        return poles.reshape(POLES, 3)

    def _x_samples(self, cell: Cell, poles: Array) -> Array:
        """Chebyshev's nodes, and more towards each line, down into its core."""
        length, is_tight, x = cell.x_high - cell.x_low, self._compton.options.rtol < _TIGHT, []
        for spins, end, inwards in ((poles[:2], cell.x_low, 1), (poles[2:], cell.x_high, -1)):
            if (n := spins[0, 0]) < _NO_POLE:
                core = (0.1 if is_tight else 0.3) * (spins[:, 1] + spins[:, 2] * n).min()
                nearest, farthest = min(core + abs(n - end), 0.01 * length), _POLE_ZONE * length
                count = 2 + is_tight + math.ceil(_SAMPLES_A_DECADE * math.log10(farthest / nearest))
                x.append(end + inwards * np.geomspace(nearest, farthest, count))
        terms = POWERS + 2 * int((poles[:, 0] < _NO_POLE).sum())
        count = max(POWERS + 1, terms + _SPARE_SAMPLES - sum(map(len, x))) + _SPARE_SAMPLES * is_tight
        x.append(cell.x_low + length * np.sin(0.5 * np.pi * (np.arange(count) + 0.5) / count) ** 2)
        return np.concatenate(x)

    def _u_samples(self, cell: Cell) -> Array:
        """From 0 to 1 between the cell's ends. Past the lines, a few powers of k⊥² suffice."""
        b, count = self._compton.b, len(U_NODES)
        if cell.k_perp and not self._has_lines(cell):
            ratio_of_powers = 4 * cell.k_perp**2 * max(0.5 / b, 1, 1 / _energy_across(b, cell.x_low) ** 2)
            powers = math.log(0.01 * self._compton.options.rtol) / math.log(min(ratio_of_powers, 0.5))
            count = min(math.ceil(powers), count)
        return np.sin(np.linspace(0, 0.5 * np.pi, max(count, 2))) ** 2


def _energy_across(b: float, x: float) -> float:
    """Of the photon across B that has this x."""
    return math.sqrt(1 + 2 * b * x) - 1


def _photons(b: float, cell: Cell, x: Array, u_share: Array) -> Array:
    """The smaller and the larger k± of each sample."""
    s_minus_1, u = 2 * b * x[:, None], cell.u_low + (cell.u_high - cell.u_low) * u_share
    if cell.k_perp:
        squared = u * cell.k_perp**2
        omega = 0.5 * (s_minus_1 - squared)
        small = squared / (omega + np.sqrt(omega * omega - squared))
    else:
        small = u * s_minus_1 / (np.sqrt(1 + s_minus_1) + 1)
    return np.array([small, (s_minus_1 - small) / (1 + small)]).reshape(2, -1)


def _fitted(cell: Cell, poles: Array, grid: tuple[Array, Array], values: Array, is_elliptical: bool) -> Array:
    """One fit along x for each channel and each of `U_NODES`."""
    x, u_share = grid
    values = values.reshape(x.size, u_share.size, -1)
    if u_share.size < len(U_NODES):
        to_all_nodes = np.vander(U_NODES, u_share.size) @ np.linalg.inv(np.vander(u_share))
        values = np.einsum("ij,xjc->xic", to_all_nodes, values)
    series, basis = values.transpose(0, 2, 1).reshape(x.size, -1), np.empty((x.size, TERMS))
    kernels.bases(x, cell.x_low, cell.x_high, poles, basis)
    if not np.isfinite(series).all():
        return _packed(np.inf, poles, np.zeros(TERMS * series.shape[1]))
    is_used = np.r_[np.ones(POWERS), np.repeat(poles[:, 0] < _NO_POLE, 2)]
    fit = _fitted_apart if is_elliptical else relative_least_squares
    terms, residual = fit(basis * is_used, series)
    return _packed(_RESIDUAL_MARGIN * residual, poles, terms.reshape(TERMS, -1, len(U_NODES)).swapaxes(0, 1))


def _fitted_apart(design: Array, series: Array) -> tuple[Array, float]:
    """`relative_least_squares` of two modes and their interference, whose columns cannot all share weights.

    One mode has little of the lines' peaks, and along B none.
    """
    nodes, (first, second, _) = len(U_NODES), np.split(abs(series), 3, axis=1)
    sizes, groups = (
        np.hstack([first, second, np.sqrt(first) * np.sqrt(second)]),
        [1, nodes, 2 * nodes, 2 * nodes + 1],
    )
    fits = [
        relative_least_squares(design, *each)
        for each in zip(np.hsplit(series, groups), np.hsplit(sizes, groups), strict=True)
    ]
    return np.hstack([terms for terms, _ in fits]), max(residual for _, residual in fits)


def _packed(error: float, poles: Array, terms: Array) -> Array:
    """A fit as one flat array, which a `Store` can keep."""
    return np.r_[error, poles.ravel(), terms.ravel()]


def _unpacked(fit: Array) -> tuple[float, Array, Array]:
    return fit[0], fit[1 : 1 + 3 * POLES], fit[1 + 3 * POLES :]
