"""The light that leaves a deep atmosphere which scatters by Rayleigh's law, from Chandrasekhar's H functions.

I_O ∝ q H_l(μ) and I_X ∝ (μ + c) H_r(μ), with q² = 2(1 − c²). The two are equal at μ = 1, which fixes c.
"""

import numpy as np

from physics.comparisons._comparison import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_ITERATIONS = 60


def _h_function(strength: float, mu: Array) -> Array:
    """For the characteristic function `strength` × (1 − μ²)."""
    root = (1 + _NODES) / 2  # of μ, since H has a logarithm at 0
    x, h = root**2, np.ones(root.size)
    weights = _WEIGHTS * root * x * strength * (1 - x**2)

    def improved(at: Array) -> Array:
        return 1 / (np.sqrt(1 - 4 * strength / 3) + (weights * h / (at[..., None] + x)).sum(axis=-1))

    for _ in range(_ITERATIONS):
        h = np.sqrt(h * improved(x))
    return improved(mu)


def intensities(mu: Array) -> Array:
    """I/F in the O and the X mode, where πF is the flux."""
    parallel, perpendicular = (_h_function(strength, np.append(mu, 1.0)) for strength in (3 / 4, 3 / 8))
    ratio = perpendicular[-1] / parallel[-1]
    c = (2 - ratio**2) / (2 + ratio**2)
    both = ratio * (1 + c) * parallel[:-1], (mu.ravel() + c) * perpendicular[:-1]
    return 3 / (8 * np.sqrt(2)) * np.reshape(both, (2, *mu.shape))


def shares(mu_edges: Array) -> Array:
    """Of the photons that leave, by mode and bin."""
    half = np.diff(mu_edges)[:, None] / 2
    mu = mu_edges[:-1, None] + half * (1 + _NODES)
    return 2 * (half * mu * intensities(mu)) @ _WEIGHTS
