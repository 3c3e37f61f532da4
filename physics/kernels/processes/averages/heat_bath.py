"""The self-energy's integrand in a heat bath: that of the vacuum, times the occupation numbers."""

import math
from typing import NamedTuple

import numpy as np

from physics.kernels.compiler.jit import formula, kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import maximum, where
from physics.kernels.compiler.rows import Array, Column, load, point_at, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import exp, expm1
from physics.kernels.processes.loop.self_energy import integrand

_BOSE, _FERMI = -1.0, 1.0
_OVERFLOW = 700.0  # of eˣ


class Loop(NamedTuple):
    """The loop with the lepton on level `inner`, in a heat bath. Its rapidity is x more than the
    outer one's."""

    b: Column
    inner: Column
    sign: Column  # +1 for emission and absorption, −1 for annihilation
    rapidity: Column
    kT: Column
    mu: Column  # of this kind of lepton
    soft_end: Column  # ±1 if the nodes are measured from that end of x, and 0 if from x = 0


@formula
def _occupation(energy: Lanes, kT: float, statistics: float) -> Lanes:
    """n_B or n_F."""
    return where(energy > _OVERFLOW * kT, 0.0, 1 / (expm1(energy / kT) + (1 + statistics)))


@kernel
def damping(n: int, loops: Array, rows: np.ndarray, x: Array, out: Array) -> None:
    """E Γ/α per dx for each spin, at the nodes of a panel for each of `rows` (Ghosh & Shovkovy 2024)."""
    per_panel = x.shape[1] // LANES
    for i in range(len(rows) * per_panel):
        loop, node = point_at(Loop, loops, rows[i // per_panel]), load(x, i)
        b, inner, kT = loop.b, int(loop.inner), loop.kT
        mass, inner_mass = math.sqrt(1 + 2 * n * b), math.sqrt(1 + 2 * inner * b)
        span = 0.5 * math.log1p(2 * (n - inner) * b / (1 + 2 * inner * b))
        origin = loop.soft_end * abs(span)
        energy = 0.5 * inner_mass * (exp(node + origin + loop.rapidity) + exp(-node - origin - loop.rapidity))
        # The photon's k± in the outer lepton's frame.
        plus, minus = -mass * expm1(node + (origin - span)), -mass * expm1(-node - (origin + span))
        if loop.sign < 0:
            plus, minus = 2 * mass - plus, 2 * mass - minus
        omega = 0.5 * abs(plus * math.exp(loop.rapidity) + minus * math.exp(-loop.rapidity))
        leptons = energy - loop.sign * loop.mu
        # Emission has 1 − n_F, which is n_F of the opposite energy.
        factor = _occupation(omega, kT, _BOSE) + _occupation(
            -leptons if loop.sign > 0 and inner < n else leptons, kT, _FERMI
        )
        down, up = integrand(b, n, inner, 2 * (n - inner) * b, maximum(plus * minus / (2 * b), 0.0))
        store(out[0], i, 0.5 * loop.sign * factor * down)
        store(out[1], i, 0.5 * loop.sign * factor * up)
