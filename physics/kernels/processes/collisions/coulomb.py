"""A lepton on a fixed charge: ∫dx |j⁰|²/(k⊥² + q_z²)², with x = k⊥²/2b and ψ†ψ = 2E."""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import kernel
from physics.kernels.compiler.lanes import join, lane, sqrt
from physics.kernels.compiler.rows import Array, Column, load, point_at, row_sums, zero_modes
from physics.kernels.feynman.vertex import four_current
from physics.kernels.maths import pole_panels
from physics.kernels.maths.laguerre import overlaps
from physics.kernels.maths.pole_panels import Band
from physics.kernels.processes.collisions.legs import leg_state


class Point(NamedTuple):
    b: Column
    q_z: Column


@kernel
def integrals(e_folds: float, highest: int, initial: Array, final: Array, points: Array, out: Array) -> None:
    """For each `Point` and its two `External` leptons, up to level `highest`: by initial and final spin."""
    panels = pole_panels.make_panels(250 + highest)
    for index in range(len(points)):
        b, q_z = point_at(Point, points, index)
        i, f = leg_state(b, initial, index), leg_state(b, final, index)
        inner, outer, margin = math.sqrt(min(i.n, f.n)), math.sqrt(max(i.n, f.n)), math.sqrt(e_folds + 4)
        band, total = Band(outer - inner - margin, outer + inner + margin, 4 * inner + 12), zero_modes()
        for row in range(pole_panels.lay_panels(panels, band, -0.5 * q_z * q_z / b, 0.0, e_folds)[0]):
            j = four_current(f.state, overlaps(f.n, i.n, sqrt(load(panels.x, row))), i.state, 1.0)
            amplitude = (j.right + j.left) * (0.5 / b / load(panels.offset, row))
            total += amplitude * amplitude * load(panels.weight, row)
        for channel in range(4):
            out[index, channel] = lane(row_sums(join(total, 0.0)), channel)
