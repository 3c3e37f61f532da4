"""Constants, sums over states, kinematics and quadrature of the brute-force calculation."""

from dataclasses import replace

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.constants import fine_structure as ALPHA

SIGMA_T = 8 * np.pi * ALPHA**2 / 3

_NODES, _WEIGHTS = leggauss(16)


def charge(lepton):
    return {"Electron": -1, "Positron": 1}[type(lepton).__name__]


def spins(n, charge, chosen=None):
    """The spins that a level has, or the chosen one if it is among them."""
    return [spin for spin in ((-1, 1) if n else (charge,)) if chosen in (None, spin)]


def lepton_spins(lepton):
    return spins(lepton.n, charge(lepton), lepton.spin)


def modes(chosen):
    return [chosen] if chosen else ["O", "X"]


def levels(b, mass, chosen=None):
    """The levels lighter than `mass`, or the chosen one if it is among them."""
    count = int(np.ceil((mass**2 - 1) / (2 * b))) if mass > 1 else 0
    return [n for n in range(count) if chosen in (None, n)]


def energy(b, n, pz=0.0):
    return np.sqrt(1 + 2 * n * b + pz**2)


def seen_moving(photon, rapidity):
    """The photon for an observer who moves along B with this rapidity."""
    k_z, k_perp = photon.omega * np.cos(photon.theta), photon.omega * np.sin(photon.theta)
    along = k_z * np.cosh(rapidity) - photon.omega * np.sinh(rapidity)
    return replace(photon, omega=np.hypot(along, k_perp), theta=np.arctan2(k_perp, along))


def rapidity(b, lepton):
    return np.arcsinh(lepton.pz / energy(b, lepton.n))


def emitted_energy(total_energy, total_pz, excess, theta):
    """ω of the photon that takes a system with s = E₀f² + excess down to level f."""
    d = total_energy - total_pz * np.cos(theta)
    return excess / (d + np.sqrt(d**2 - excess * np.sin(theta) ** 2))


def pair_momenta(b, n_electron, n_positron, total_energy, total_pz):
    """The electron's two possible p_z, when a pair shares this energy and momentum."""
    s = total_energy**2 - total_pz**2
    first, second = energy(b, n_electron), energy(b, n_positron)
    root = np.sqrt((s - (first + second) ** 2) * (s - (first - second) ** 2))
    return (total_pz * (s + first**2 - second**2) + np.array([-1, 1]) * total_energy * root) / (2 * s)


def relative_speed(b, n_electron, pz_electron, n_positron, pz_positron):
    return np.abs(
        pz_electron / energy(b, n_electron, pz_electron) - pz_positron / energy(b, n_positron, pz_positron)
    )


def over_azimuth(function, count):
    """∫ dφ of a periodic function of an array φ, which goes along its result's last axis."""
    return 2 * np.pi * function(2 * np.pi * np.arange(count) / count).mean(axis=-1)


def integrate(function, edges, rtol=1e-8, atol=0.0):
    """∫ function over consecutive intervals, each halved until its halves agree with it."""

    def rule(low, high):
        half = (high - low)[:, None] / 2
        points = low[:, None] + half * (1 + _NODES)
        return (half * function(points.ravel()).reshape(points.shape)) @ _WEIGHTS

    low, high = np.asarray(edges[:-1], float), np.asarray(edges[1:], float)
    whole, settled = rule(low, high), 0.0
    while low.size:
        assert low.size < 4000, "the integral does not converge"
        middle = (low + high) / 2
        left, right = np.split(rule(np.r_[low, middle], np.r_[middle, high]), 2)
        halves = left + right
        rough = ~(np.abs(halves - whole) <= rtol * abs(settled + halves.sum()) + atol)
        settled += halves[~rough].sum()
        low, high = np.r_[low[rough], middle[rough]], np.r_[middle[rough], high[rough]]
        whole = np.r_[left[rough], right[rough]]
    return settled
