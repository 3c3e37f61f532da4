"""Verdicts on drawn events. Each would wrongly fail about one seed in 10⁵."""

import numpy as np
from scipy import stats

from tests.physics.helpers import energy

UNLIKELY = 1e-5


def assert_counts(indices, weights):
    """Pearson's test of an index along each axis of `weights`. Rare cells are pooled."""
    weights = np.asarray(weights)
    flat = np.ravel_multi_index([np.asarray(index, int) for index in indices], weights.shape).ravel()
    counts, expected = np.bincount(flat, minlength=weights.size), flat.size * weights.ravel() / weights.sum()
    assert not counts[expected == 0].any()
    is_rare = expected < 10
    is_rare[np.argmin(np.where(is_rare, np.inf, expected))] |= expected[is_rare].sum() < 10
    counts, expected = (np.r_[each[~is_rare], each[is_rare].sum()] for each in (counts, expected))
    assert stats.chisquare(counts, expected).pvalue > UNLIKELY


def assert_mean(values, expected):
    assert abs(np.mean(values - expected)) < 4.5 * np.std(values - expected) / np.sqrt(np.size(values))


def bin_nodes(edges, order=8):
    """Gauss nodes and weights, by bin and node."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    half = 0.5 * np.diff(edges)[:, None]
    return edges[:-1, None] + half * (1 + nodes), half * weights


def bin_of(values, edges):
    return np.digitize(values, edges[1:-1])


def momentum(b, *particles):
    """Their total energy and p_z."""
    parts = [
        (each.omega, each.omega * np.cos(each.theta))
        if hasattr(each, "omega")
        else (energy(b, each), each.pz)
        for each in particles
    ]
    return sum(part[0] for part in parts), sum(part[1] for part in parts)


def assert_conserved(b, before, after):
    (energy_in, pz_in), (energy_out, pz_out) = momentum(b, *before), momentum(b, *after)
    assert np.max(np.abs(energy_out - energy_in) / energy_in) < 1e-13
    assert np.max(np.abs(pz_out - pz_in) / energy_in) < 1e-13
