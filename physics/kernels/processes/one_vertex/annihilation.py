"""One-photon annihilation: |J|² between the electron and the hole that it fills, with ψ†ψ = 2E.

`_processes/one_vertex/annihilation.py` turns that into the cross section.
"""

from typing import NamedTuple

from physics.kernels.compiler.jit import kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.rows import Array, Column, add_channels, gather
from physics.kernels.feynman.kinematics import add, on_shell
from physics.kernels.feynman.spinors import HOLE, level
from physics.kernels.feynman.vertex import ABSORBED, all_currents, wave
from physics.kernels.maths.laguerre import overlaps


class Point(NamedTuple):
    b: Column
    pz: Column  # of the electron, in the frame of zero total p_z


@kernel
def squared_currents(n_electron: int, n_positron: int, points: Array, out: Array) -> None:
    """|J|² of each pair, by the hole's spin, the electron's spin and the mode."""
    for start in range(0, len(points), LANES):
        point = gather(Point, points, start)
        b, pz = point.b, point.pz
        p_electron, p_positron = on_shell(1 + 2 * n_electron * b, pz), on_shell(1 + 2 * n_positron * b, -pz)
        photon = wave(b, add(p_electron, p_positron), ABSORBED)
        d = overlaps(n_electron, n_positron, photon.beta)
        currents = all_currents(
            level(b, n_electron), p_electron, d, photon, level(b, n_positron), p_positron, HOLE
        )
        add_channels(out, start, 0, currents)
