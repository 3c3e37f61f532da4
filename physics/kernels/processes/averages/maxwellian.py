"""A photon among leptons with a Maxwell–Jüttner distribution along B, in the plasma's own frame."""

from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import maximum, minimum, splat
from physics.kernels.compiler.rows import Array, Column, load, repeat, store
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import exp

_BULK = 0.1  # under this Boltzmann factor the tolerance widens


class Point(NamedTuple):
    """A temperature, and a photon's ω ± k_z."""

    kT: Column
    k_plus: Column
    k_minus: Column
    rtol: Column  # of (p·k) σ among the many leptons
    loosest: Column  # and far out in their tail


@formula
def kinetic_energy(mass: Lanes, doppler: Lanes) -> Lanes:
    """E − E₀ at the rapidity ln(doppler)."""
    return 0.5 * mass * (doppler - 1) * (doppler - 1) / doppler


@kernel
def as_leptons_see_it(mass: float, points: Array, rows: Array, rapidity: Array, out: Array) -> None:
    """For the leptons of one level, at the nodes of a panel for each of `rows`: the photon's smaller and
    larger k± as each sees it, its Boltzmann factor over that at rest, and the tolerance of its σ."""
    per_panel = rapidity.shape[1] // LANES
    for i in range(len(rows) * per_panel):
        point, doppler = repeat(Point, points, int(rows[i // per_panel])), exp(load(rapidity, i))
        plus, minus = point.k_plus / doppler, point.k_minus * doppler
        store(out[0], i, minimum(plus, minus))
        store(out[1], i, maximum(plus, minus))
        boltzmann = exp(-kinetic_energy(splat(mass), doppler) / point.kT)
        store(out[2], i, boltzmann)
        # Few leptons are out in the tail, which can do with fewer digits unless a line lies there.
        store(out[3], i, maximum(minimum(point.rtol * _BULK / boltzmann, point.loosest), point.rtol))
