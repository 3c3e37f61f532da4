"""One-photon pair creation, which is both a process and a width of the two-vertex ones."""

from functools import partial

import numpy as np

from physics import _threads
from physics._arguments import Array
from physics.kernels import one_photon_pairs


def highest_pair_level(b: Array, root_s: Array) -> Array:
    """The highest level that one of a pair of total mass √s can take, as a float; 0 below the threshold."""
    return np.floor(np.maximum(root_s * (root_s - 2), 0) / (2 * b) * (1 + 1e-14))


def pair_rates(
    points: Array,
    highest: Array,
    n_electron: int | None = None,
    n_positron: int | None = None,
    by_level: bool = False,
) -> Array:
    """ωΓ at points (b, k⊥): by point, both levels, the hole's spin, the electron's spin and the mode.

    Unless `by_level`, the levels are summed and their axes have length 1.
    """
    size = int(highest.max(initial=0)) + 1
    side = size if by_level else 1
    levels = (-1 if n_electron is None else n_electron, -1 if n_positron is None else n_positron)
    kernel = partial(one_photon_pairs.creation, *levels, size)
    rates = _threads.over_points(kernel, points, (side * side, 8), 0.1 + 4e-4 * highest**2)
    return rates.reshape(len(points), side, side, 2, 2, 2)
