"""One-photon pair creation."""

from functools import partial

from physics._calls import threads
from physics._calls.arguments import Array
from physics._processes import costs
from physics._processes.pairs import highest_pair_level
from physics.kernels.processes.one_vertex import pair_creation as kernels
from physics.kernels.processes.one_vertex.pair_creation import ANY_LEVEL, Decaying


def pair_rates(
    photons: Decaying,
    highest: Array,
    n_electron: int | None = None,
    n_positron: int | None = None,
    by_level: bool = False,
) -> Array:
    """ωΓ by point, both levels, the hole's spin, the electron's spin and the mode.

    Unless `by_level`, the levels are summed and their axes have length 1.
    """
    size = int(highest.max(initial=0)) + 1
    side = size if by_level else 1
    n_electron, n_positron = (ANY_LEVEL if n is None else n for n in (n_electron, n_positron))
    kernel = partial(kernels.creation, n_electron, n_positron, size)
    rates = threads.over_points(kernel, photons, (side * side, 8), costs.pair_rate(highest))
    return rates.reshape(len(rates), side, side, 2, 2, 2)


def photon_widths(b: Array, k_perp: Array) -> Array:
    """ωΓ into any pair, by mode and point. As a line's width, it comes before a call's main work."""
    with threads.preparing():
        rates = pair_rates(Decaying(b=b, k_perp=k_perp), highest_pair_level(b, k_perp))
    return rates.reshape(-1, 4, 2).sum(axis=1).T
