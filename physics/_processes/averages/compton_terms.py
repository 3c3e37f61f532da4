"""How many terms a cell of `compton_cells.py` needs. Each part of σ gets the digits that its size calls for.

The numbers here are rules of thumb, read off fits with many more terms. They decide only how quick a fit is:
one with too few terms says so by its error, and is made again.
"""

import math
from typing import NamedTuple

from physics._processes.leptons import excitation_energy
from physics.kernels.feynman.kinematics import LOWEST_PAIR_THRESHOLD
from physics.kernels.processes.averages.fitted_compton import (
    EDGE_SHAPES,
    LINE_SHAPES,
    POWERS,
    SHAPES,
    U_POWERS,
    Cell,
)

Term = tuple[int, int]
"""The places of its shape and of its polynomial in u, among a cell's factors."""
_Counts = dict[int, tuple[float, float]]
"""By shape: the polynomials in u that should be enough, and how many are taken to test that."""

_SPARE_DIGITS = 0.9  # so that most fits meet their tolerance at once
_LN_10 = math.log(10)


class _LineShape(NamedTuple):
    height: float  # over the continuum, times w to the `power`, for a line of Poisson's probability 1
    power: int
    free_digits: float  # that two polynomials give
    per_digit: float  # and the polynomials for each further one


# The peak, what the other spin's differs by, and the same of the wings.
_LINE = (
    _LineShape(3, 2, 5, 1),
    _LineShape(1, 2, 5.5, 1),
    _LineShape(3, 1, 2.5, 0.5),
    _LineShape(0.3, 1, 5, 0.6),
)


def terms_of(
    b: float, cell: Cell, widths: dict[int, float], is_elliptical: bool
) -> tuple[list[Term], list[Term]]:
    """Those that should be enough, and the next ones. `widths` are the least w/2b of the lines that count."""
    scales = _Scales(b, cell, is_elliptical)
    counts = scales.of_continuum(bool(widths))
    for n, width in widths.items():
        counts |= scales.of_line(n, width) | (scales.of_edge(n, width) if n == cell.x_low else {})
    enough, further = [], []
    for shape, (wanted, taken) in counts.items():
        first = min(max(math.ceil(wanted), 0), U_POWERS - 1)
        enough += [(shape, SHAPES + power) for power in range(first)]
        further += [(shape, SHAPES + power) for power in range(first, min(math.ceil(taken), U_POWERS))]
    return enough, further


def _to_converge(digits: float, distance: float, length: float) -> float:
    """The terms of a polynomial on an interval that lies so far from a pole."""
    return digits * _LN_10 / math.acosh(1 + 2 * distance / length)


class _Scales:
    """On which σ changes within a cell."""

    def __init__(self, b: float, cell: Cell, is_elliptical: bool) -> None:
        self.b, self.cell, self.is_elliptical = b, cell, is_elliptical
        self.digits, self.below = cell.digits + _SPARE_DIGITS, math.floor(cell.x_low)
        self.u_span, self.is_in_k_z = cell.u_high - cell.u_low, not (cell.is_even or cell.k_perp)
        self.k_perp_squared = (cell.k_perp or excitation_energy(b, cell.x_high)) ** 2
        self.beta_squared = self.k_perp_squared / (2 * b)
        # 1 if the cell spans all angles.
        self.turning = (
            min(self.u_span * self.k_perp_squared / excitation_energy(b, cell.x_low) ** 2, 1) ** 0.25
        )

    def digits_of(self, n: int, height: float) -> float:
        """Those that a part of line n needs of its own. A weak one needs fewer, or less than none."""
        mean = min(self.beta_squared * self.cell.u_high, max(n - 1, 1e-3))
        poisson = ((n - 1) * math.log(mean) - mean - math.lgamma(n)) / _LN_10
        return self.digits + min(math.log10(height) + poisson, 0)

    def of_continuum(self, has_lines: bool) -> _Counts:
        """The higher its power of x, the fewer polynomials in u a shape needs."""
        # The wings of the lines beyond the nearest ripple it.
        ripples = max(self.digits_of(max(self.below - 1, 1), 30), 0) if has_lines else self.digits
        along_x, along_u = min(self._along_x(ripples * has_lines), POWERS - 1), self._along_u(ripples)
        # Soft photons' σ starts with this power of x.
        leading = 0 if self.below else 1 if self.cell.is_even else 3
        counts: _Counts = {math.ceil(along_x): (0, 2)}
        for power in range(math.ceil(along_x)):
            wanted = (along_u + (leading > 0)) * (1 - (max(power - leading, 0) / (along_x - leading)) ** 1.7)
            counts[power] = wanted, wanted + 1
        return dict(sorted(counts.items()))

    def _along_x(self, ripples: float) -> float:
        cell, below, length = self.cell, self.below, self.cell.x_high - self.cell.x_low
        recoil = min(2 * self.b * cell.x_high, 1)
        for_x_0 = 1 + _to_converge(self.digits, cell.x_low, length) * (0.55 + 0.35 * recoil)
        if below == 0:
            return max(for_x_0 + (1.5 if cell.is_even else 3), _to_converge(ripples, 1, length))
        for_line_1 = 1 + _to_converge(self.digits, cell.x_low - 1, length) if below > 1 else 0
        for_ripples = _to_converge(ripples, 1, length) - 0.5 * (below > 5)
        return max(for_x_0, for_line_1 * (1 if below == 2 else 0.85), for_ripples)

    def _along_u(self, ripples: float) -> float:
        to_pairs = LOWEST_PAIR_THRESHOLD**2 / self.k_perp_squared - self.cell.u_high
        degree = (
            0.45 * self.digits * self.turning
            + 0.65 * ripples * (self.beta_squared * self.u_span) ** 0.4
            + 0.5 * _to_converge(self.digits, max(to_pairs, 0.01), self.u_span) / (1 + to_pairs)
        )
        stretch = 1.7 + 0.6 * min(self.k_perp_squared, 1) if self.is_in_k_z else 1
        return 1 + stretch * degree + 1.5 * self.is_elliptical * self.turning

    def of_line(self, n: int, width: float) -> _Counts:
        counts: _Counts = {}
        for place, shape in enumerate(_LINE, POWERS + LINE_SHAPES * (n - self.below)):
            own = self.digits_of(n, shape.height / width**shape.power)
            if self.is_in_k_z:
                wanted = min(2 * own, 5 + max(own - 3, 0) * max(self.beta_squared, self.b, 1) ** 0.3)
            else:
                more = max(own - shape.free_digits, 0) * shape.per_digit
                wanted = min(own, 2 + more * max(self.beta_squared, 8 * self.b, 1) ** 0.3)
                wanted += self.is_elliptical * self.turning * min(own, 1 + 0.4 * self.digits)
            counts[place] = wanted, max(wanted, 0) + (own > -2)
        return counts

    def of_edge(self, n: int, width: float) -> _Counts:
        own = self.digits_of(n, 0.1 / width**2) + math.log10(width * min(self.b, 10) ** 0.5)
        own += 3 * self.is_elliptical
        return {SHAPES - EDGE_SHAPES + i: (own - 3 - i, own - 1.5 - i) for i in range(EDGE_SHAPES)}
