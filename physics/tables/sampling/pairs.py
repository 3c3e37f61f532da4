"""The outcomes of one-photon pair creation: the lower level, and the other's gap below its highest.

On high levels the pairs lie in a thin strip along the edge of those that are open. Bins of the two levels
would cut across it, but these follow it. A lepton of rest energy M and energy E leaves the gap k⊥(E − M)/b.
"""

from collections.abc import Iterator

import numpy as np

from physics._calls.arguments import table_of
from physics._processes import beyond
from physics._processes.leptons import ONE_VERTEX_LIMIT, rest_energy, sine
from physics._processes.pairs import highest_pair_level
from physics._processes.photons import cos_and_sin
from physics.kernels.feynman.kinematics import AT_THRESHOLD, mode_threshold, threshold_count
from physics.kernels.processes import quasi_classical
from physics.kernels.transport import outcomes as kernels
from physics.particles import Photon
from physics.tables.axes import Array
from physics.tables.sampling.bins import count_for, nodes_within, whole_edges

_E_FOLDS = 20  # the rate falls by at least one for each k⊥ of gap


def highest_level(b: Array, photon: Photon) -> Array:
    return highest_pair_level(b, photon.omega * sine(photon.theta))


def _ranges(b: Array, photon: Photon) -> tuple[Array, Array]:
    """How many lower levels there are, and how many gaps count."""
    k_perp = photon.omega * sine(photon.theta)
    lower = np.maximum(np.ceil(threshold_count(b, k_perp)), 1)
    return lower, np.minimum(highest_level(b, photon), np.ceil(_E_FOLDS * k_perp)) + 1


def bin_counts(b: Array, photon: Photon) -> tuple[Array, Array]:
    """An exact point keeps every lower level apart, since p_z jumps from one to the next."""
    lower, gaps = _ranges(b, photon)
    is_exact = highest_level(b, photon) <= ONE_VERTEX_LIMIT
    return np.where(is_exact, lower, count_for(lower, 2)), count_for(gaps, 1)


def weights(b: Array, photon: Photon, counts: Array) -> Iterator[tuple[Array, Array, Array]]:
    """For each point: the weights by mode, the two spins and both bins, and the edges of those."""
    chi = np.broadcast_to(photon.ellipticity, b.shape)
    points = b, photon.omega * sine(photon.theta), *np.square(cos_and_sin(chi)), highest_level(b, photon)
    for field, k_perp, own, other, highest, levels, gaps, count in zip(
        *points, *_ranges(b, photon), counts, strict=True
    ):
        edges = whole_edges(levels, count[0], 2), whole_edges(gaps, count[1], 1)
        found = (_quasi_classical if highest > ONE_VERTEX_LIMIT else _exact)(field, k_perp, *edges)
        found[[k_perp <= mode_threshold(field, is_x) * AT_THRESHOLD for is_x in (False, True)]] = 0
        yield own * found + other * found[::-1], *edges


def _exact(b: float, k_perp: float, levels: Array, gaps: Array) -> Array:
    masses = rest_energy(b, np.arange(levels[-1]))
    partners = np.maximum(np.ceil(((k_perp - masses) ** 2 - 1) / (2 * b)) - 1, 0).astype(int)
    lower_bins, gap_bins = (np.repeat(np.arange(e.size - 1), np.diff(e).astype(int)) for e in (levels, gaps))
    found = np.zeros((levels.size - 1, gaps.size - 1, 8))
    if k_perp > mode_threshold(b, False):
        kernels.add_pairs(b, k_perp, partners, lower_bins, gap_bins, found)
    # The electron is the lower lepton. In the kernel's order a positron's spins are reversed.
    return np.einsum("lgepm->meplg", found.reshape(*found.shape[:2], 2, 2, 2))[:, :, ::-1]


def _quasi_classical(b: float, k_perp: float, levels: Array, gaps: Array) -> Array:
    """Each level takes the shares that round to it. The spins' axes hold the sum alone."""
    beyond.warn_of("the cdf is", beyond.PAIR_ERROR)
    least_z, kinetic = quasi_classical.pair_z(b, k_perp, 0.5, 0.5), b * gaps / k_perp
    found = np.empty((levels.size - 1, gaps.size - 1, 2))
    for cells, low, high in zip(found, levels[:-1] - 0.5, levels[1:] - 0.5, strict=True):
        momenta = np.sqrt(kinetic * (kinetic + 2 * rest_energy(b, (low + high) / 2)))
        pz, widths = nodes_within(momenta[:-1], momenta[1:], 2)
        least = np.hypot(rest_energy(b, low), pz) if low > 0 else 0 * pz
        first, last = np.cbrt(np.minimum(np.array([least, np.hypot(rest_energy(b, high), pz)]) / k_perp, 0.5))
        roots, steps = nodes_within(first, last, 2 if low > 0 else 16)  # the spectrum rises as share^−⅓
        share = roots**3
        z = quasi_classical.pair_z(b, k_perp, share, 1 - share)
        points = table_of(kernels.Outcome(z, pz[..., None], 1 - 2 * share, 1.0))
        kernels.densities(least_z, points, densities := np.empty((len(points), 2)))
        steps *= widths[..., None] / (roots * (1 - share))  # d(share)/|EE′|
        cells[:] = np.einsum("gpk,gpkm->gm", steps, densities.reshape(*steps.shape, 2))
    return np.moveaxis(found, -1, 0)[:, None, None]
