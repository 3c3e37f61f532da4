"""The rates of the two processes that need only the field, at any energy."""

import numpy as np

from physics import pair_creation, splitting
from physics._calls.arguments import Array
from physics._processes.loop.splitting import channel_weights
from physics._processes.pairs import highest_pair_level
from physics.estimates._bracket import EXACT_RTOL, Bracket, Rays

PAIR_LEVELS = 12
"""Past this level the thresholds of pair creation lie too close to be told apart, and are averaged."""

# The exact rate of splitting is the soft one times 1 + c (b k⊥)², with c from 2.2 to 5.3 by channel.
_SOFT_IS_EXACT = 0.04
_SOFT_RATIOS = (1.0, 1.3)  # up to `WEAK_FIELD`
_BEHIND_PAIRS = 0.1  # splitting comes nearest, to 0.007, at the X mode's threshold in b = 0.1


def pair_rate(rays: Rays) -> Bracket:
    has_peaks, rate = highest_pair_level(rays.b, rays.k_perp) <= PAIR_LEVELS, np.empty(rays.b.size)
    for rows, function in (
        (has_peaks, pair_creation.one_photon_rate),
        (~has_peaks, pair_creation.one_photon_mean_rate),
    ):
        rate[rows] = function(rays.b[rows], rays.only(rows).photon)
    return Bracket.exactly(rate)


def _soft_rate(rays: Rays, selection: str) -> Array:
    """It goes as ω⁵, which takes it from below the threshold to any energy."""
    unit = rays._replace(omega=np.ones(rays.b.size))
    return rays.omega**5 * splitting.rate(rays.b, unit.photon, selection=selection, low_frequency=True)


def splitting_rate(rays: Rays, selection: str, pairs: Array) -> Bracket:
    """Past a strong field's threshold it is bounded by the rate of `pairs`, being two orders higher in α.

    Between k⊥ = 2 and the X mode's own threshold nothing bounds it: a daughter can be at its threshold.
    """
    if not channel_weights(selection, rays.mode, None, None):
        return Bracket.exactly(np.zeros(rays.b.size))
    found = Bracket.between(np.zeros(rays.b.size), np.where(pairs > 0, _BEHIND_PAIRS * pairs, np.inf))
    is_soft = rays.b * rays.k_perp <= _SOFT_IS_EXACT
    is_below, is_weak = ~is_soft & (rays.k_perp < 2), ~is_soft & (rays.k_perp >= 2) & ~rays.is_past_threshold
    below = rays.only(is_below)
    found.put(is_soft, Bracket.exactly(_soft_rate(rays.only(is_soft), selection)))
    found.put(is_weak, Bracket.around(_soft_rate(rays.only(is_weak), selection), _SOFT_RATIOS))
    exact = splitting.rate(below.b, below.photon, selection=selection, rtol=EXACT_RTOL)
    found.put(is_below, Bracket.exactly(exact))
    return found
