"""Two leptons that exchange a photon: the W of `feynman/virtual_photon.py`. A point is one set of levels."""

from typing import NamedTuple

from physics.kernels.compiler.jit import formula, kernel
from physics.kernels.compiler.lanes import lane
from physics.kernels.compiler.rows import Array, empty_rows, point_at
from physics.kernels.feynman import virtual_photon
from physics.kernels.feynman.virtual_photon import Series, VirtualPhoton
from physics.kernels.maths.pole_panels import Band
from physics.kernels.processes.collisions.legs import leg_state

DIRECT, CROSSED, OVERLAP, SERIES, REMAINDER = range(5)
"""The results: ∫|A|², ∫|B|², the real part of their overlap, W as one series, and what that leaves out."""

_PAST_THE_POLE = 1.5  # times a pole's x: the k from which the terms alternate smoothly


class Tables(NamedTuple):
    """Of `External` leptons, and of each diagram's `VirtualPhoton`. In the direct one, 1 becomes 1."""

    initial_1: Array
    final_1: Array
    initial_2: Array
    final_2: Array
    direct: Array
    crossed: Array


@formula
def _last_pole(b: float, q: VirtualPhoton, band: Band) -> float:
    """The a_k oscillate slowly only once k has passed a pole on the path."""
    pole = 0.5 * q.plus * q.minus / b
    return pole if 0 < pole < band.high**2 else 0.0


@kernel
def exchange(e_folds: float, highest: int, fields: Array, points: Tables, out: Array) -> None:
    """`out` is by point, result and channel, with ψ†ψ = 2E. No lepton is above level `highest`."""
    scratch, most = virtual_photon.make_scratch(highest), virtual_photon.most_terms(highest)
    first, second = empty_rows(most), empty_rows(most)
    for index in range(len(fields)):
        b = fields[index]
        i_1, f_1 = leg_state(b, points.initial_1, index), leg_state(b, points.final_1, index)
        i_2, f_2 = leg_state(b, points.initial_2, index), leg_state(b, points.final_2, index)
        direct, crossed = (
            point_at(VirtualPhoton, points.direct, index),
            point_at(VirtualPhoton, points.crossed, index),
        )
        nu, degree = i_1.n + i_2.n - f_1.n - f_2.n, min(i_1.n + i_2.n, f_1.n + f_2.n)
        band = virtual_photon.band_of(abs(nu), degree, 0, e_folds)
        settled = max(
            degree + 1, int(_PAST_THE_POLE * max(_last_pole(b, direct, band), _last_pole(b, crossed, band)))
        )
        series = Series(b, e_folds, abs(nu), degree, min(settled + virtual_photon.euler_terms(e_folds), most))
        one = virtual_photon.diagram(series, scratch, (i_1, f_1, i_2, f_2), direct, first)
        other = virtual_photon.diagram(series, scratch, (i_1, f_2, i_2, f_1), crossed, second)
        virtual_photon.interference(series, first, second, out[index, OVERLAP])
        sign = -1.0 if nu < 0 and nu % 2 else 1.0
        virtual_photon.subtracted_series(series, first, second, sign, out[index, SERIES:])
        for channel in range(4):
            out[index, DIRECT, channel], out[index, CROSSED, channel] = (
                lane(one, channel),
                lane(other, channel),
            )
            out[index, OVERLAP, channel] *= sign
            out[index, REMAINDER, channel] += abs(lane(one, channel + 4)) + abs(lane(other, channel + 4))
