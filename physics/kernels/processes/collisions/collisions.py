"""Leptons that exchange a photon with each other or with a fixed charge. One point is one set of levels."""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel
from physics.kernels.compiler.lanes import join, lane, splat, sqrt
from physics.kernels.compiler.rows import Array, Column, empty_rows, load, point_at, row_sums, zero_modes
from physics.kernels.compiler.vectors import Lanes, Modes
from physics.kernels.feynman import photon_line
from physics.kernels.feynman.kinematics import Momentum
from physics.kernels.feynman.photon_line import Exchanged, Leg, Workspace
from physics.kernels.feynman.spinors import Spinor, level, spinor
from physics.kernels.feynman.vertex import four_current
from physics.kernels.maths import pole_panels
from physics.kernels.maths.laguerre import overlaps
from physics.kernels.maths.pole_panels import Band

DOWN, UP, SLOW, FAST = 0b0000, 0b1111, 0b1100, 0b1010
"""A lepton's spin index in each of the four channels, the first in the lowest bit."""


class External(NamedTuple):
    n: Column
    plus: Column  # E + p_z, negative for a hole
    spins: Column


class Meeting(NamedTuple):
    """Tables of `External` leptons, and of the photons that are `Exchanged` when 1 becomes 1 and when 2."""

    initial_1: Array
    final_1: Array
    initial_2: Array
    final_2: Array
    direct: Array
    crossed: Array


class Deflection(NamedTuple):
    b: Column
    q_z: Column


@formula
def _by_channel(spins: int, down: Lanes, up: Lanes) -> Modes:
    first = join(up if spins & 1 else down, up if spins & 2 else down)
    return join(first, join(up if spins & 4 else down, up if spins & 8 else down))


@formula
def _leg(b: float, table: Array, index: int) -> Leg:
    n, plus, pattern = point_at(External, table, index)
    of, kind, spins = level(splat(b), int(n)), math.copysign(1.0, plus), int(pattern)
    p = Momentum(splat(abs(plus)), of.mass * of.mass / abs(plus))
    down, up = spinor(of, 0, p, kind), spinor(of, 1, p, kind)
    state = Spinor(
        _by_channel(spins, down.up, up.up),  # type: ignore[arg-type]
        _by_channel(spins, down.down, up.down),  # type: ignore[arg-type]
        _by_channel(spins, down.right, up.right),  # type: ignore[arg-type]
        _by_channel(spins, down.left, up.left),  # type: ignore[arg-type]
    )
    return Leg(int(n), state)


@formula
def _last_pole(b: float, q: Exchanged, band: Band) -> float:
    """The a_k oscillate slowly only once k has passed a pole on the path."""
    pole = 0.5 * q.plus * q.minus / b
    return pole if 0 < pole < band.high**2 else 0.0


@kernel
def exchange(depth: float, highest: int, fields: Array, points: Meeting, out: Array) -> None:
    """∫|A|², ∫|B|², the real part of their overlap, W as one series, and what that series leaves out.

    Each is in four channels, with ψ†ψ = 2E.
    """
    scratch, most = photon_line.make_scratch(highest), photon_line.most_terms(highest)
    first, second = empty_rows(most), empty_rows(most)
    for index in range(len(fields)):
        b = fields[index]
        i_1, f_1 = _leg(b, points.initial_1, index), _leg(b, points.final_1, index)
        i_2, f_2 = _leg(b, points.initial_2, index), _leg(b, points.final_2, index)
        direct, crossed = (
            point_at(Exchanged, points.direct, index),
            point_at(Exchanged, points.crossed, index),
        )
        nu, degree = i_1.n + i_2.n - f_1.n - f_2.n, min(i_1.n + i_2.n, f_1.n + f_2.n)
        band = photon_line.band_of(abs(nu), degree, 0, depth)
        settled = max(degree + 1, int(1.5 * max(_last_pole(b, direct, band), _last_pole(b, crossed, band))))
        work = Workspace(b, depth, abs(nu), degree, min(settled + photon_line.euler_terms(depth), most))
        one = photon_line.diagram(work, scratch, (i_1, f_1, i_2, f_2), direct, first)
        other = photon_line.diagram(work, scratch, (i_1, f_2, i_2, f_1), crossed, second)
        photon_line.interference(work, first, second, out[index, 2])
        sign = -1.0 if nu < 0 and nu % 2 else 1.0
        photon_line.difference(work, first, second, sign, out[index, 3:])
        for channel in range(4):
            out[index, 0, channel], out[index, 1, channel] = lane(one, channel), lane(other, channel)
            out[index, 2, channel] *= sign
            out[index, 4, channel] += abs(lane(one, channel + 4)) + abs(lane(other, channel + 4))


@kernel
def deflection(depth: float, highest: int, initial: Array, final: Array, points: Array, out: Array) -> None:
    """∫dx |j⁰|²/(k⊥² + q_z²)² of each `Deflection`, in four channels."""
    panels = pole_panels.make_panels(250 + highest)
    for index in range(len(points)):
        b, q_z = point_at(Deflection, points, index)
        i, f = _leg(b, initial, index), _leg(b, final, index)
        inner, outer, margin = math.sqrt(min(i.n, f.n)), math.sqrt(max(i.n, f.n)), math.sqrt(depth + 4)
        band, total = Band(outer - inner - margin, outer + inner + margin, 4 * inner + 12), zero_modes()
        for row in range(pole_panels.lay(panels, band, -0.5 * q_z * q_z / b, 0.0, depth)[0]):
            j = four_current(f.state, overlaps(f.n, i.n, sqrt(load(panels.x, row))), i.state, 1.0)
            amplitude = (j.right + j.left) * (0.5 / b / load(panels.offset, row))
            total += amplitude * amplitude * load(panels.weight, row)
        for channel in range(4):
            out[index, channel] = lane(row_sums(join(total, 0.0)), channel)
