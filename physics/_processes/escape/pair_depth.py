"""The optical depth of a ray to one-photon pair creation: τ = ∫dl Γ, with Eq. (59) of arXiv:2603.26545.

Γ has an inverse square root at every threshold, and n* = (k⊥²/4 − 1)/2b counts those. Where n* runs steadily
through them the sawtooth averages out. It does not among the first, where n* turns back, and at the ray's
end. There each pair of levels is integrated from where it opens. An error function in n* hands over to the
mean rate, and is wide enough to leave less than the tolerance. Under `kernels/processes/`:

    escape/escape.py                       the escape energy. τ rises about as ω²⁰, so it is taken with a
                                           digit less, and again in full where it proves flatter than ω¹⁵
    escape/pair_depth.py                   the integrals, in the zones of `escape/pair_depth_zones.py`
    one_vertex/pair_creation.py            Γ for one pair of levels
    one_vertex/pair_creation_smooth.py     the mean Γ: the loop along a path of steepest descent in T
"""

from functools import partial

from physics._calls import threads
from physics._calls.arguments import Array
from physics._processes import costs
from physics._processes.pairs import ORDINARY_SHARE
from physics.kernels.processes.escape import escape as kernels

LOOSEST_RTOL = 1e-2
"""That the kernels work to."""


def solve(photons: kernels.Emission, mode: str | None, rtol: float, of_integral: float) -> Array:
    """The depths or the escape energies, and their errors. `of_integral` is the quadrature's tolerance."""
    kernel = partial(kernels.pair_creation, ORDINARY_SHARE[mode], of_integral)
    # Only a depth that is wanted closely can need the sawtooth summed over many levels.
    is_quick = photons.omega is kernels.FIND_ENERGY or rtol == LOOSEST_RTOL
    return threads.over_points(
        kernel, photons, (2,), costs.PAIR_DEPTH if is_quick else costs.SUMMED_PAIR_DEPTH, 1
    ).T
