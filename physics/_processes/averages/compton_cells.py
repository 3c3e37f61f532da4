"""Fits (p·k) σ of a lepton at rest on level 0, within one cell.

It depends on two invariants only: x = (s − 1)/2b, in which line n lies at x = n, and a u that grows with k⊥²
from 0 along B. A cell is a rectangle in those. Within one, and with β² = k⊥²/2b,

    (p·k) σ = Σ_j c_j(u) T_j(x) + Σ_poles β^{2n−2} e^{−β²} [a(u) + a′(u)(x − n)] / [(x − n)² + (w/2b)²]

The poles are both spins of the two nearest lines, and c, a and a′ are polynomials. A few more terms follow
the edge at x = n, where a final level opens. `compton_terms.py` says how many should suffice. A fit also
takes the next ones, and what they change is its error. It needs a sample for each term.

An elliptical photon needs the two modes' interference too. Its cells hold that, so one fit serves every
ellipticity. Their modes are turned so that a faint ellipse is never the small difference of bright ones.
"""

import math
from typing import NamedTuple

import numpy as np

from physics._calls.arguments import Array
from physics._calls.estimate import UNDERFLOW
from physics._numerics.fits import nested_fits, telling_points
from physics._processes.averages.compton import ComptonAtRest
from physics._processes.averages.compton_terms import terms_of
from physics._processes.leptons import excitation_energy
from physics._processes.two_vertex.virtual_lepton import pole_widths
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.feynman.regulators import width_coefficients
from physics.kernels.processes.averages import fitted_compton as kernels
from physics.kernels.processes.averages.fitted_compton import (
    CHANNELS,
    LINE_SHAPES,
    POWERS,
    SHAPES,
    U_POWERS,
    Cell,
)

POLES_SHAPE = 2, 2, 2

_SAMPLES_SHARE = 0.8  # of a cell's tolerance
_MARGIN = 2  # on what the last terms change
_NEAR_B = 1e-4, 3e-3  # in u: a mode that is faint along B shows its errors there
_POLE_ZONE, _CORE = 0.1, 0.03  # the grid crowds towards a line from this of the cell's length, to this of w
_CORE_AT_THRESHOLD = 1e-5  # where σ starts from 0, and so a small error counts
_NODES_A_DECADE = 1.5  # of the distance from the line
_SPARE_NODES = 4
_MANY_DIGITS = 5


class Fitted(NamedTuple):
    """As `kernels.CellTree` takes them."""

    least_error: float
    worst_error: float
    poles: Array
    terms: Array
    coefficients: Array

    @property
    def nbytes(self) -> int:
        """By which a `Store` counts it."""
        return self.poles.nbytes + self.terms.nbytes + self.coefficients.nbytes


class _Plan(NamedTuple):
    poles: Array
    terms: Array  # the two factors of each
    enough: int  # of those. The others test them
    photons: Array  # the smaller and the larger k± on a grid
    design: Array  # by term and photon
    sampled: Array  # among the photons


def tolerance_of(digits: float) -> float:
    return 0.5 * 10.0**-digits


def digits_for(tolerance: float) -> int:
    digits = max(round(-math.log10(2 * tolerance)), 1)
    return digits + (tolerance < tolerance_of(digits))


def fit(compton: ComptonAtRest, cells: list[Cell], is_elliptical: bool) -> list[Fitted]:
    """The cells have the same digits, and are sampled in one call."""
    compton = compton.with_rtol(_SAMPLES_SHARE * tolerance_of(cells[0].digits))
    plans = [_plan(compton, cell, is_elliptical) for cell in cells]
    small, large = np.hstack([each.photons[:, each.sampled] for each in plans])
    counts = [each.sampled.size for each in plans]
    if is_elliptical:
        slope = kernels.basis_slope(np.repeat([cell.x_low for cell in cells], counts), small, large)
        # Without the modes' norm, which is no polynomial.
        values = compton.with_interference(small, large, np.arctan(slope)) * (1 + slope**2)[:, None]
    else:
        values = compton.cross_sections(small, large)[0]
    parts = np.split(values.T, np.cumsum(counts)[:-1], axis=1)
    return [_solved(plan, part, is_elliptical) for plan, part in zip(plans, parts, strict=True)]


def _plan(compton: ComptonAtRest, cell: Cell, is_elliptical: bool) -> _Plan:
    poles, below, widths = np.ones(POLES_SHAPE), math.floor(cell.x_low), {}
    for n in range(max(below, 1), below + 2) if cell.has_lines else ():
        on_pole = pole_widths(compton.options, compton.b, n)[n] / (2 * compton.b)
        poles[n - below] = np.transpose(width_coefficients(compton.options.regulator_index, n, on_pole))
        widths[n] = float(on_pole.min())
    enough, further = terms_of(compton.b, cell, widths, is_elliptical)
    terms = np.array(enough + further)
    shapes, polynomials = terms.T

    x = _x_nodes(cell, widths, np.unique(shapes), starts_from_0=cell.x_low == compton.least_final)
    photons = _photons(compton.b, cell, x, _u_nodes(polynomials.max() - SHAPES + 1, is_elliptical))
    factors = np.empty((photons.shape[1] // LANES, SHAPES + U_POWERS, LANES))
    kernels.factors(compton.b, np.array([cell], float), poles, photons[0], photons[1], factors)
    factors = factors.swapaxes(0, 1).reshape(SHAPES + U_POWERS, -1)
    design = factors[shapes] * factors[polynomials]

    peaks = factors[[POWERS + LINE_SHAPES * (n - below) for n in widths]].sum(axis=0)
    # Along B the O mode is faint below the lines, and one of the turned modes has none of their peaks.
    faint = factors[SHAPES + 1] + _NEAR_B[0] if cell.u_low == 0 else 1.0
    rough_size = 1 + peaks * (faint if is_elliptical else 1)
    sampled = telling_points(design / (rough_size * (faint if cell.x_low < kernels.LINEAR_BELOW else 1)))
    # Without the peak, or with many digits, the edge shows details that no term has. Spare samples find them.
    if cell.x_low in widths and (is_elliptical or compton.is_partial or cell.digits >= _MANY_DIGITS):
        at_edge = np.flatnonzero(x < cell.x_low + _POLE_ZONE * (cell.x_high - cell.x_low))
        per_x = photons.shape[1] // x.size
        sampled = np.union1d(sampled, at_edge * per_x + per_x * (2 + at_edge % 2) // 4)
    return _Plan(poles, terms, len(enough), photons, design, sampled)


def _solved(plan: _Plan, samples: Array, is_elliptical: bool) -> Fitted:
    """From the samples by channel."""

    def sizes(values: Array) -> Array:
        """To which the errors are relative."""
        modes = np.abs(values[:2])
        return (np.vstack([modes, np.sqrt(modes).prod(axis=0)]) if is_elliptical else abs(values)) + UNDERFLOW

    coefficients, (small, large) = np.zeros((2, len(plan.terms), CHANNELS)), plan.photons
    if not np.isfinite(samples).all():
        return Fitted(math.inf, math.inf, plan.poles, plan.terms, coefficients)
    odd = np.ones((len(samples), small.size))
    if is_elliptical:
        odd[2] = kernels.cos_theta(small, large)
    for channel, size in enumerate(sizes(samples)):
        design = plan.design[:, plan.sampled] * odd[channel, plan.sampled]
        every, gained = nested_fits(design, samples[channel], size, plan.enough)
        coefficients[..., channel] = every, _MARGIN * gained
    values, errors = np.einsum("tp,ktc->kcp", plan.design, coefficients[..., : len(samples)]) * odd
    residual = np.max(np.abs(values[:, plan.sampled] - samples) / sizes(samples))
    relative = np.sort(np.abs(errors) / sizes(values)) + _MARGIN * residual
    least, worst = relative[:, [3 * small.size // 4, -1]].max(axis=0)
    return Fitted(least, worst, plan.poles, plan.terms, coefficients)


def _x_nodes(cell: Cell, widths: dict[int, float], shapes: Array, starts_from_0: bool) -> Array:
    """Chebyshev's, and more towards each line, down into its core. There are more nodes than shapes, or a fit
    could go astray between them unseen."""
    below, length = math.floor(cell.x_low), cell.x_high - cell.x_low
    line_of = np.where(shapes < SHAPES - kernels.EDGE_SHAPES, below + (shapes - POWERS) // LINE_SHAPES, below)
    is_peaked = (shapes >= POWERS) & ((line_of == cell.x_low) | (line_of == cell.x_high))
    count = np.count_nonzero(~is_peaked) + _SPARE_NODES
    x = [cell.x_low + length * np.sin(0.5 * np.pi * (np.arange(count) + 0.5) / count) ** 2]
    for end, inwards in ((cell.x_low, 1), (cell.x_high, -1)):
        if end in widths:
            core = _CORE_AT_THRESHOLD if starts_from_0 and inwards > 0 else _CORE
            span = max(_POLE_ZONE * length / (core * widths[end]), 10)
            own = int(np.count_nonzero(is_peaked & (line_of == end)))
            steps = max(1 + math.ceil(_NODES_A_DECADE * math.log10(span)), own)
            x.append(end + inwards * _POLE_ZONE * length * span ** -(np.arange(steps + 1) / steps))
    return np.concatenate(x)


def _u_nodes(powers: int, is_elliptical: bool) -> Array:
    """From 0 to 1 between a cell's ends. Across B the interference is 0, and so would tell nothing."""
    last = 0.5 * np.pi * (0.98 if is_elliptical else 0.9999)
    count = LANES * math.ceil((powers + 2 + len(_NEAR_B)) / LANES) - len(_NEAR_B)
    return np.concatenate([_NEAR_B, np.sin(last * np.arange(count) / (count - 1)) ** 2])


def _photons(b: float, cell: Cell, x: Array, along_u: Array) -> Array:
    """The smaller and the larger k± at each x and u."""
    s_minus_1, u = 2 * b * x[:, None], cell.u_low + (cell.u_high - cell.u_low) * along_u
    k_perp = cell.k_perp or excitation_energy(b, x[:, None])
    if cell.k_perp or cell.is_even:
        squared = u * k_perp**2
        omega = 0.5 * (s_minus_1 - squared)
        small = squared / (omega + np.sqrt(omega * omega - squared))
    else:
        small = u * k_perp
    return np.array([small, (s_minus_1 - small) / (1 + small)]).reshape(2, -1)
