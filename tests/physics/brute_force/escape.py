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


def length_at(at, height):
    return 1e3 if height is None else brentq(lambda length: at(length)[0] - 1 - height, 0, 1e3, xtol=1e-15)


def _local(at, omega, length):
    *_, b, theta, blueshift = at(length)
    return b, omega * blueshift * np.sin(theta)


def _roots(function, grid, values):
    changes = np.flatnonzero(np.diff(values > 0))
    return [brentq(function, grid[i], grid[i + 1], xtol=1e-15) for i in changes]


def splitting_depth(b_pole, colatitude, omega, mode, compactness, height=None, rtol=1e-7, **options):
    """Every rate is computed afresh. Beyond k⊥ = 1.9999 the amplitude is the one that the manual states."""
    at, last = ray(b_pole, colatitude, compactness), 1.9999
    end = length_at(at, height)
    grid = np.append(0, np.geomspace(min(0.01, end / 10), end, 2000))
    crossings = _roots(lambda at_: _local(at, omega, at_)[1] - last, grid, _local(at, omega, grid)[1] - last)
    near = np.ravel(np.outer(crossings, 1 + np.outer([-1, 1], [0, 1e-4, 1e-3, 1e-2, 0.1])))
    length, weights = pieces(np.unique([0, *grid[1::125], end, *near[near < end]]), 14)
    (b, k), energy = _local(at, omega, length), omega * at(length)[-1]
    total = 0.0
    for parent in mode or "OX":
        held = np.where(k < last, k, last if parent == "X" else 1e-6)
        rates = splitting.rate(b, Photon(held, np.pi / 2, parent), rtol=rtol, **options)
        total += RADIUS * np.sum(weights * rates * (k / held) ** 5 * k / energy)
    return total if mode else total / 2


def pair_depth(b_pole, colatitude, omega, mode, compactness, height=None):
    """Up to `height`, or to where the rate has fallen for good."""
    at = ray(b_pole, colatitude, compactness)
    grid = np.append(0, np.geomspace(1e-3, 1, 3000) * min(length_at(at, height), 1e2))
    b, k = _local(at, omega, grid)
    e_folds = np.where(k > 1 + np.sqrt(1 + 2 * b * (mode == "X")), 8 / (3 * b * np.maximum(k, 2)), np.inf)
    last = np.flatnonzero(e_folds <= e_folds.min() + 17)[-1] + 1
    grid, b, k = grid[: last + 1], b[: last + 1], k[: last + 1]
    edges = [0, grid[-1]]
    for low, high in zip(*np.triu_indices(int(np.max(k * (k - 2) / (2 * b))) + 2), strict=True):

        def gap(b, k, low=low, high=high):
            return k - np.sqrt(1 + 2 * low * b) - np.sqrt(1 + 2 * high * b)

        edges += _roots(lambda length: gap(*_local(at, omega, length)), grid, gap(b, k))
    length, weights = pieces(np.unique(edges), 24)
    *_, b, theta, blueshift = at(length)
    return RADIUS * np.sum(weights * pair_creation.one_photon_rate(b, Photon(omega * blueshift, theta, mode)))
