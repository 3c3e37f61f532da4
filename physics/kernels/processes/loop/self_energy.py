"""The decay rate from the imaginary part of the one-loop self-energy, as in the paper's appendix.

It shares only the Laguerre functions with synchrotron emission: no spinor, vertex or kinematics.
With κ = q⊥²/2b = (p∥² + E₀'² − 2 p∥ E₀' cosh y)/2b, the appendix's dκ/√((κ − κ⁻)(κ − κ⁺)) is dy.
"""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane_sum, maximum, splat, sqrt
from physics.kernels.compiler.rows import Array, Column, load, point_at
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import expm1
from physics.kernels.maths.gauss import legendre_rule
from physics.kernels.maths.laguerre import negligible_below, overlaps
from physics.units import ALPHA

_NODES, _WEIGHTS = legendre_rule(32)
_LONGEST_IN_Y = 2.0  # the integrand is a function of cosh y, which one rule cannot follow for longer
_TAIL = 6  # in √κ, past the Laguerre functions' last turning point: their squares have then fallen by e⁻³⁶
_PANEL = 3  # in √κ, times the functions' wavenumber: a few of their zeros
_CONVERGED = 1e-18  # of the sum over levels


class Point(NamedTuple):
    b: Column
    n: Column
    off_shell: Column  # p∥² − E₀²


@formula
def integrand(b: float, n: int, inner: int, excess: float, kappa: Lanes) -> tuple[Lanes, Lanes]:
    """2[E₀² δv∥ − δm − 2nb δv⊥ ± E₀(ṽ − m̃)] per α dy, for spin −1 and +1; excess = p∥² − E₀'².

    The terms of order 1, which cancel in a weak field, are cancelled here by hand.
    """
    d = overlaps(n, inner, sqrt(kappa))
    both_lowered, neither = d.up_up * d.up_up, d.down_down * d.down_down
    outer_lowered, inner_lowered = d.up_down * d.up_down, d.down_up * d.down_up
    mass_squared = 1 + 2 * n * b
    # δv∥'s factor (p∥² + E₀'² − q⊥²)/2p∥², less 1
    recoil = -(excess + 2 * b * kappa) / (2 * (1 + 2 * inner * b + excess))
    mean = (mass_squared * recoil + b * (2 * n + kappa)) * (outer_lowered + inner_lowered)
    mean -= b * (n + inner) * (both_lowered + neither)
    mass = math.sqrt(mass_squared)
    splitting = mass * recoil * (outer_lowered - inner_lowered) + 2 * n * b / (mass + 1) * (
        neither - both_lowered
    )
    return mean - splitting - 2 * neither, mean + splitting - 2 * both_lowered


@formula
def _rapidity(kappa: float, largest: float, coupling: float) -> float:
    return 2 * math.asinh(math.sqrt(max(largest - kappa, 0.0) / coupling))


@routine
def _inner_level(b: float, n: int, inner: int, excess: float) -> tuple[float, float]:
    """E Γ/α of both spins, from the loop with the lepton on level `inner`."""
    inner_mass, p = math.sqrt(1 + 2 * inner * b), math.sqrt(1 + 2 * inner * b + excess)
    largest, coupling = (excess / (p + inner_mass)) ** 2 / (2 * b), 2 * p * inner_mass / b
    span = _rapidity(0.0, largest, coupling)
    root_n, root_inner = math.sqrt(n), math.sqrt(inner)
    low = math.sqrt(negligible_below(n, inner, largest))
    high = min(math.sqrt(largest), root_n + root_inner + _TAIL)
    # Above the mass shell the range takes in zeros of the Laguerre functions.
    panels = 1 + int(max(high - abs(root_n - root_inner), 0.0) * (1 + min(root_n, root_inner)) / _PANEL)
    down, up, rows = splat(0.0), splat(0.0), len(_NODES) // LANES
    end = _rapidity(low * low, largest, coupling)
    for panel in range(1, panels + 1):
        edge = low + (high - low) * panel / panels
        start = (
            0.0
            if panel == panels and high == math.sqrt(largest)
            else _rapidity(edge * edge, largest, coupling)
        )
        pieces = 1 + int((end - start) / _LONGEST_IN_Y)
        radius = 0.5 * (end - start) / pieces
        for node in range(pieces * rows):
            row = node % rows
            y = start + radius * (2 * (node // rows) + 1 + load(_NODES, row))
            kappa = maximum(p * p / (2 * b) * expm1(y - span) * expm1(-y - span), 0.0)
            spin_down, spin_up = integrand(b, n, inner, excess, kappa)
            down += radius * load(_WEIGHTS, row) * spin_down
            up += radius * load(_WEIGHTS, row) * spin_up
        end = start
    return lane_sum(down), lane_sum(up)


@kernel
def rates(points: Array, out: Array) -> None:
    """Rest-frame rates by spin."""
    for i in range(len(points)):
        point = point_at(Point, points, i)
        b, n, off_shell = point.b, int(point.n), point.off_shell
        down = up = 0.0
        for inner in range(n + math.ceil(off_shell / (2 * b)), -1, -1):
            excess = off_shell + 2 * (n - inner) * b
            if excess > 0:
                more_down, more_up = _inner_level(b, n, inner, excess)
                down, up = down + more_down, up + more_up
                if off_shell == 0 and abs(more_down) + abs(more_up) < _CONVERGED * up:
                    break  # in a weak field the lower levels only add less
        factor = ALPHA / math.sqrt(1 + 2 * n * b)
        out[i, 0], out[i, 1] = factor * down, factor * up if n else 0.0
