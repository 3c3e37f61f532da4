"""A ray by a general ODE solver, and its optical depth piece by piece between thresholds."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import hyp2f1

from physics import Photon, pair_creation, splitting, units

RADIUS = 1e6 / units.LENGTH_CM


def _field(compactness, r, colatitude):
    psi = compactness / r
    xi = hyp2f1(1, 3, 4, psi)
    return xi * np.cos(colatitude) / r**3, np.sqrt(1 - psi) * (1.5 / (1 - psi) - xi) * np.sin(
        colatitude
    ) / r**3


def ray(b_pole, colatitude, compactness):
    """r, the colatitude, b, θ and the blueshift, against the proper length in stellar radii."""

    def slopes(_, state):
        r, _, delta = state
        lapse = np.sqrt(1 - compactness / r)
        return (
            lapse * np.cos(delta),
            np.sin(delta) / r,
            -np.sin(delta) * (1 - 1.5 * compactness / r) / (r * lapse),
        )

    radial, polar = _field(compactness, 1, colatitude)
    start = 1, colatitude, np.arctan2(polar, radial)
    path = solve_ivp(slopes, (0, 1e3), start, "DOP853", dense_output=True, rtol=1e-13, atol=1e-15).sol

    def at(length):
        r, angle, delta = path(np.ravel(length)).reshape(3, *np.shape(length))
        radial, polar = _field(compactness, r, angle)
        theta = np.abs(np.angle((radial + 1j * polar) * np.exp(-1j * delta)))
        return r, angle, b_pole * np.hypot(radial, polar), theta, 1 / np.sqrt(1 - compactness / r)

    return at


def pieces(edges, order):
    y, weights = np.polynomial.legendre.leggauss(order)
    angle, lengths = (y + 1) * np.pi / 4, np.diff(edges)[:, None]
    return edges[:-1, None] + lengths * np.sin(angle) ** 2, lengths * np.sin(2 * angle) * weights * np.pi / 4


def splitting_depth(b_pole, colatitude, omega, mode, compactness, end=1e3):
    length, weights = pieces(np.append(0, np.geomspace(0.01, end, 30)), 16)
    *_, b, theta, blueshift = ray(b_pole, colatitude, compactness)(length)
    photon = Photon(omega * blueshift, theta, mode)
    return RADIUS * np.sum(weights * splitting.rate(b, photon, selection="cp", low_frequency=True))


def pair_depth(b_pole, colatitude, omega, mode, compactness):
    """Up to where the rate has fallen for good."""
    at = ray(b_pole, colatitude, compactness)

    def local(length):
        *_, b, theta, blueshift = at(length)
        return b, omega * blueshift * np.sin(theta)

    grid = np.append(0, np.geomspace(1e-3, 1e2, 1500))
    b, k = local(grid)
    e_folds = np.where(k > 1 + np.sqrt(1 + 2 * b * (mode == "X")), 8 / (3 * b * np.maximum(k, 2)), np.inf)
    last = np.flatnonzero(e_folds < e_folds.min() + 17)[-1] + 1
    grid, b, k = grid[: last + 1], b[: last + 1], k[: last + 1]
    edges = [grid[-1]]
    for low, high in zip(*np.triu_indices(int(np.max(k * (k - 2) / (2 * b))) + 2), strict=True):

        def gap(b, k, low=low, high=high):
            return k - np.sqrt(1 + 2 * low * b) - np.sqrt(1 + 2 * high * b)

        for i in np.flatnonzero(np.diff(gap(b, k) > 0)):
            edges.append(brentq(lambda length: gap(*local(length)), grid[i], grid[i + 1], xtol=1e-15))
    length, weights = pieces(np.unique(edges), 24)
    *_, b, theta, blueshift = at(length)
    return RADIUS * np.sum(weights * pair_creation.one_photon_rate(b, Photon(omega * blueshift, theta, mode)))
