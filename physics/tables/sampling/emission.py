"""The outcomes of synchrotron emission: the final level, and |cosθ| in the frame of p_z = 0."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from physics import SPINS, synchrotron
from physics._calls.arguments import table_of
from physics._processes import beyond
from physics._processes.leptons import ONE_VERTEX_LIMIT, rest_energy
from physics.kernels.processes import quasi_classical
from physics.kernels.transport import outcomes as kernels
from physics.particles import Lepton
from physics.tables.axes import Array
from physics.tables.sampling.bins import GROWTH, count_for, nodes_within, whole_edges

_BEAM = 0.5  # over γ: the |cosθ| from which the bins grow
_FEWEST_ANGLES = 24
_WIDEST = 0.5  # of a panel in ln z


def highest_level(lepton: Lepton) -> int:
    return lepton.n


def bin_counts(b: Array, lepton: Lepton) -> tuple[Array, Array]:
    angles = np.ceil(np.arcsinh(rest_energy(b, lepton.n) / _BEAM) / GROWTH)
    return count_for(np.full(b.shape, max(lepton.n, 1)), 2), np.maximum(angles, _FEWEST_ANGLES)


def weights(b: Array, lepton: Lepton, counts: Array) -> Iterator[tuple[Array, Array, Array]]:
    """For each point: the weights by mode, final spin and both bins, and the edges of those."""
    for field, (level_bins, angle_bins) in zip(b.tolist(), counts, strict=True):
        levels = whole_edges(max(lepton.n, 1), level_bins, 2)
        reach = np.arcsinh(rest_energy(field, lepton.n) / _BEAM)
        cosines = np.r_[np.sinh(reach * np.arange(angle_bins) / angle_bins) / np.sinh(reach), 1]
        nodes = nodes_within(cosines[:-1], cosines[1:], 3)
        integrated = _quasi_classical if lepton.n > ONE_VERTEX_LIMIT else _exact
        yield integrated(field, lepton, levels, *nodes), levels, cosines


def _exact(b: float, lepton: Lepton, levels: Array, cosines: Array, widths: Array) -> Array:
    """An open spin counts half and half, whatever the two rates: each lepton decays in the end."""
    by_spin = []
    for spin in SPINS if lepton.spin is None and lepton.n else [lepton.spin]:
        rates = synchrotron.differential_channels(b, replace(lepton, spin=spin, pz=0.0), np.arccos(cosines))
        cells = np.einsum("cn,cnlsm->mslc", widths, np.add.reduceat(rates.values, levels[:-1].astype(int), 2))
        by_spin.append(cells / (cells.sum() or 1))
    return np.sum(by_spin, axis=0)


def _quasi_classical(b: float, lepton: Lepton, levels: Array, cosines: Array, widths: Array) -> Array:
    """Each level takes the shares that round to it. The spin's axis holds the sum alone."""
    beyond.warn_of("the cdf is", beyond.EMISSION_ERROR)
    n, gamma = lepton.n, float(rest_energy(b, lepton.n))
    z_per_odds = quasi_classical.emission_z(b, n, 1.0, 1.0)
    after = rest_energy(b, levels[1:-1] - 0.5)
    z_edges = np.r_[np.inf, z_per_odds * 2 * b * (n - levels[1:-1] + 0.5) / ((gamma + after) * after), 0]
    sines = np.sqrt(1 - cosines**2)
    found = np.zeros((2, 1, levels.size - 1, len(cosines)))
    for mode, softest in enumerate(quasi_classical.softest_z(gamma)):
        edges = np.log(np.clip(z_edges, softest, quasi_classical.HARDEST_Z))
        panels = np.union1d(edges, np.arange(edges[-1], edges[0], _WIDEST))
        logarithms, steps = nodes_within(panels[:-1], panels[1:], 2)
        z = np.exp(logarithms)[..., None, None]
        share, rest = z / (z + z_per_odds), z_per_odds / (z + z_per_odds)
        points = table_of(kernels.Outcome(z, gamma * cosines / sines, 1 + rest, share))
        kernels.densities(0.0, points, densities := np.empty((len(points), 2)))
        # |EE′| is the rest, and d(share) = share × rest × d ln z.
        rates = share * densities[:, mode].reshape(*steps.shape, *cosines.shape)
        by_panel = np.einsum("pk,cn,pkcn->pc", steps, widths / sines**3, rates)
        np.add.at(found[mode, 0], np.searchsorted(-edges, -panels[:-1]) - 1, by_panel)
    return found
