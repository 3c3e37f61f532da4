"""The optical depth of a ray to one-photon pair creation: τ = ∫dl Γ, with Eq. (59) of arXiv:2603.26545.

Γ has an inverse square root at every threshold, and n* = (k⊥²/4 − 1)/2b counts those. Where n* runs steadily
through them the sawtooth averages out. It does not among the first, where n* turns back, and at the ray's
end. There each pair of levels is integrated from where it opens. An error function in n* hands over to the
mean rate, and is wide enough to leave less than the tolerance. Under `kernels/processes/`:

    escape/escape.py                       the escape energy. τ rises about as ω²⁰, so it is taken with a
                                           digit less, and again in full where it proves flatter than ω¹⁵
    escape/pair_depth.py                   the integrals, in the zones of `escape/pair_depth_zones.py`
    escape/mean_table.py                   the mean Γ from a table, where the tolerance is loose
    one_vertex/pair_creation.py            Γ for one pair of levels
    one_vertex/pair_creation_smooth.py     the mean Γ: the loop along a path of steepest descent in T
"""

from functools import cache, partial

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array
from physics._processes import costs
from physics._processes.pairs import ORDINARY_SHARE
from physics.kernels.processes.escape import escape as kernels
from physics.kernels.processes.escape import mean_table

LOOSEST_RTOL = 1e-2
"""That the kernels work to."""
_CUBIC_ERROR = 3 / 128  # half-way between two nodes, over the fourth difference


def solve(photons: kernels.Emission, mode: str | None, rtol: float, of_integral: float) -> Array:
    """The depths or the escape energies, and their errors. `of_integral` is the quadrature's tolerance."""
    kernel = partial(kernels.pair_creation, ORDINARY_SHARE[mode], _mean_table(mode), of_integral)
    # Only a depth that is wanted closely can need the sawtooth summed over many levels.
    is_quick = photons.omega is kernels.FIND_ENERGY or rtol == LOOSEST_RTOL
    return threads.over_points(
        kernel, photons, (2,), costs.PAIR_DEPTH if is_quick else costs.SUMMED_PAIR_DEPTH, 1
    ).T


@cache
def _mean_table(mode: str | None) -> Array:
    """With NaN wherever cubics would miss its error, or that cannot be told."""
    table, error = np.empty(mean_table.SHAPE), np.zeros(mean_table.SHAPE)
    mean_table.tabulate(ORDINARY_SHARE[mode], table)
    for axis, padding in enumerate([((2, 2), (0, 0)), ((0, 0), (2, 2))]):
        error += _CUBIC_ERROR * np.pad(np.abs(np.diff(table, 4, axis)), padding, "edge")
    return np.where(error <= mean_table.ERROR, table, np.nan)
