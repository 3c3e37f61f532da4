"""Two lepton lines joined by a photon. With x = k⊥²/2b, one diagram is A(x) = j·j′/(k⊥² − q²), and

    W = ∫dx |A|² + ∫dx |B|² − 2 Re ∫∫dx dy A*(x) B(y) J_ν(2√(xy)),      ν = n_i₁ + n_i₂ − n_f₁ − n_f₂

The Laguerre functions l_k(x) = √2 D(k + |ν|, k) at β² = 2x are eigenfunctions of that Bessel transform, with
eigenvalues (−1)^k. So the double integral is Σ (−1)^k a_k* b_k, with a_k = ∫dx A l_k. Past the degree of the
currents its terms alternate smoothly, and Euler's transformation sums them. At high energy the two diagrams
can cancel to many digits. Their poles are then far away, and W = Σ |a_k − (−1)^k b_k|² converges at once.
"""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import allocator, formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import join, lane, splat, sqrt
from physics.kernels.compiler.rows import (
    Array,
    empty_rows,
    load,
    load_block,
    row_sums,
    store,
    zero_block,
    zero_modes,
)
from physics.kernels.compiler.vectors import Block, Lanes, Modes
from physics.kernels.feynman.spinors import Spinor
from physics.kernels.feynman.vertex import Current, four_current
from physics.kernels.maths import pole_panels
from physics.kernels.maths.laguerre import overlaps, start_diagonal, step_diagonal
from physics.kernels.maths.pole_panels import Band, Panels, over_pole

_LEAST_WIDTH = 1e-200  # stands in for none, since the partial fractions divide by the width


class LegState(NamedTuple):
    """An external lepton. Its spinor is `Modes`, with one part for each of four channels of spin."""

    n: int
    state: Spinor


class VirtualPhoton(NamedTuple):
    """The photon's E ± p_z, the w of the leptons' decay, and the ωΓ of its own in each mode."""

    plus: float
    minus: float
    width: float
    pair_o: float
    pair_x: float


class Series(NamedTuple):
    """The sum over k, which is to be right to e^−e_folds."""

    b: float
    e_folds: float
    order: int  # |ν|
    degree: int  # the last k of the currents' product
    terms: int


class Scratch(NamedTuple):
    panels: Panels
    sums: Array  # a `Block` for each k


@allocator
def make_scratch(highest: int) -> Scratch:
    return Scratch(pole_panels.make_panels(250 + 3 * highest), empty_rows(LANES * most_terms(highest)))


@formula
def most_terms(highest: int) -> int:
    """Room for the series of leptons up to this level, with a pole on the path and Euler's terms."""
    return 10 * highest + 200


@formula
def euler_terms(e_folds: float) -> int:
    """How many Euler's transformation takes: each gains a little over a factor of 2."""
    return int(1.3 * e_folds) + 4


@formula
def band_of(order: int, degree: int, terms: int, e_folds: float) -> Band:
    """The √x between the turning points of the currents' Laguerre functions, and their tails."""
    outer, inner, margin = math.sqrt(0.5 * (degree + order)), math.sqrt(0.5 * degree), math.sqrt(e_folds)
    return Band(outer - inner - margin, outer + inner + margin, math.sqrt(8 * terms) + 4 * inner + 6)


@formula
def _products(one: Current, two: Current, q: VirtualPhoton, b: float) -> tuple[Modes, Modes, Modes]:
    """The numerators of the O mode, the X mode and the Coulomb term. Below the pair threshold
    they share one pole, and the first has them all."""
    square = q.plus * q.minus
    if not q.pair_o:
        whole = 2 * (one.right * two.left + one.left * two.right) - one.x * two.x + one.y * two.y
        return whole, zero_modes(), zero_modes()
    ordinary = (q.minus * one.right - q.plus * one.left) * (q.plus * two.left - q.minus * two.right)
    return ordinary * (1 / square), one.y * two.y, one.x * two.x * (2 * b / square)


@formula
def _weighted(
    panels: Panels,
    row: int,
    half: float,
    widths: tuple[float, float, float],
    parts: tuple[Modes, Modes, Modes],
) -> tuple[Block, Modes]:
    """A and |A|², each times its weights. A product of two poles is split into partial fractions."""
    (w, w_o, w_x), (o, x, c), weight = widths, parts, load(panels.weight, row)
    re, im = over_pole(panels, row, half, w)
    re_o, im_o = over_pole(panels, row, half, w_o)
    re_x, im_x = over_pole(panels, row, half, w_x)
    re_c, im_c = weight - w * im, w * re
    norm = o * o * (im_o / w_o) + x * x * (im_x / w_x) + c * c * re_c
    norm += o * x * ((im_o + im_x) * (2 / (w_o + w_x)))
    norm += 2 * c * (o * (re_o + (re - re_o) * (w / (w + w_o))) + x * (re_x + (re - re_x) * (w / (w + w_x))))
    return join(o * re_o + x * re_x + c * re_c, o * im_o + x * im_x + c * im_c), norm


@routine
def _project(sums: Array, terms: int, order: int, x: Lanes, values: Block) -> None:
    """Adds these nodes' part of each a_k."""
    beta = sqrt(2 * x)
    at = start_diagonal(order, beta)
    for k in range(terms):
        if k:
            at = step_diagonal(at, k + order, k, beta)
        store(sums, k, load_block(sums, k) + (at.scaled.down_down * at.factor) * values)


@routine
def diagram(
    series: Series,
    scratch: Scratch,
    legs: tuple[LegState, LegState, LegState, LegState],
    q: VirtualPhoton,
    coefficients: Array,
) -> Lanes:
    """For the lines i₁ → f₁ and i₂ → f₂, in that order of `legs`. Returns ∫|A|² of the four channels, and
    then the part of it on the pole. Each row of `coefficients` gets their a_k: the real parts, then the
    imaginary ones."""
    (i_1, f_1, i_2, f_2), unit = legs, 0.5 / series.b
    w = q.width * unit + _LEAST_WIDTH
    widths = w, w + q.pair_o * unit, w + q.pair_x * unit
    band = band_of(series.order, series.degree, series.terms, series.e_folds)
    rows, half = pole_panels.lay_panels(scratch.panels, band, q.plus * q.minus * unit, w, series.e_folds)
    for k in range(series.terms):
        store(scratch.sums, k, zero_block())
    norm = on_pole = zero_modes()
    for row in range(rows):
        x = load(scratch.panels.x, row)
        one = four_current(f_1.state, overlaps(f_1.n, i_1.n, sqrt(x)), i_1.state, 1.0)
        two = four_current(f_2.state, overlaps(f_2.n, i_2.n, sqrt(x)), i_2.state, -1.0)
        values, squares = _weighted(scratch.panels, row, half, widths, _products(one, two, q, series.b))
        norm += squares
        if row < 2 and half:
            on_pole = norm
        _project(scratch.sums, series.terms, series.order, x, values)
    factor = math.sqrt(2) * unit * (-1 if (f_2.n - i_2.n) % 2 else 1)
    for k in range(series.terms):
        store(coefficients, k, factor * row_sums(load_block(scratch.sums, k)))
    return unit * unit * row_sums(join(norm, on_pole))


@routine
def interference(series: Series, first: Array, second: Array, out: Array) -> None:
    """Re Σ (−1)^k a_k* b_k, for each of the four channels."""
    total, tail = splat(0.0), euler_terms(series.e_folds)
    weight, binomial = 1.0, 0.5**tail
    for k in range(series.terms):
        step = k - (series.terms - tail)
        if step >= 0:
            weight, binomial = weight - binomial, binomial * (tail - step) / (step + 1)
        total += (-weight if k % 2 else weight) * load(first, k) * load(second, k)
    for channel in range(4):
        out[channel] = lane(total, channel) + lane(total, channel + 4)


@routine
def subtracted_series(series: Series, first: Array, second: Array, sign: float, out: Array) -> None:
    """Σ |a_k − sign (−1)^k b_k|² of the four channels, and in the next row of `out` its likely remainder."""
    total, last = splat(0.0), splat(0.0)
    for k in range(series.terms):
        a, b = load(first, k), (-sign if k % 2 else sign) * load(second, k)
        total += (a - b) * (a - b)
        if k >= series.terms - 2:
            last += a * a + b * b
    for channel in range(4):
        out[0, channel] = lane(total, channel) + lane(total, channel + 4)
        out[1, channel] = series.terms * (lane(last, channel) + lane(last, channel + 4))
