"""Maxwell's equations in a cold plasma, and a Jones vector carried along a ray in three dimensions."""

from functools import cache

import numpy as np
from scipy import constants
from scipy.integrate import quad, solve_ivp
from scipy.interpolate import CubicSpline
from scipy.linalg import eig
from scipy.special import hyp2f1

from physics import Photon, collect_notes, vacuum
from physics.units import ALPHA, LENGTH_CM

RADIUS = 1e6 / LENGTH_CM


def vacuum_terms(b):
    with collect_notes():
        ordinary, extraordinary = (vacuum.refractivity(b, Photon(1e-7, np.pi / 2, mode)) for mode in "OX")
    return 2 * ordinary, -2 * extraordinary


def plasma_tensor(b, cold, omega, theta):
    """ε − 1 from each species' equation of motion, on the axes e_O, e_X and k."""
    f, mu = cold.positrons, 0 if cold.ion_mass is None else constants.m_e / constants.m_p / cold.ion_mass
    cross_z, total = np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 0]]), np.zeros((3, 3), complex)
    for share, charge, lightness in ((1 - f, -1, 1), (f, 1, 1), (1 - 2 * f, 1, mu)):
        mobility = np.linalg.inv(-1j * omega * np.eye(3) - charge * lightness * b * cross_z)
        total += 1j / omega * share * lightness * mobility
    s, c = np.sin(theta), np.cos(theta)
    axes = np.array([[c, 0, -s], [0, 1, 0], [s, 0, c]])
    return 4 * np.pi * ALPHA * LENGTH_CM**3 * cold.density_cm3 * axes @ total @ axes.T


def normal_modes(b, cold, omega, theta, has_vacuum=True):
    """χ, ℓ and n − 1 by mode. O is the wave with more of its field along e_O."""
    (q, m), field = vacuum_terms(b) if has_vacuum else (0, 0), np.array([-np.sin(theta), 0, np.cos(theta)])
    response = plasma_tensor(b, cold, omega, theta) + q * np.outer(field, field)
    along = -response[2, :2] / (1 + response[2, 2])  # E_k for a unit E_O and E_X, since D_k = 0
    magnetic = np.diag([0, m * np.sin(theta) ** 2])
    excess, vectors = eig(
        response[:2, :2] + np.outer(response[:2, 2], along) - magnetic, np.eye(2) + magnetic
    )
    found = {}
    for main, index in enumerate(np.argsort(-np.abs(vectors[0] / np.linalg.norm(vectors, axis=0)))):
        E = vectors[:, index] / np.linalg.norm(vectors[:, index])
        E, y = E * np.abs(E[main]) / E[main], max(excess[index].real, -1)
        longitudinal = (along @ E / (1, 1j)[main]).real
        found["OX"[main]] = np.arcsin(E[1 - main].imag), longitudinal, y / (1 + np.sqrt(1 + y))
    return found


def conversion(b, cold, omega, theta, height_cm, depth=2000):
    """The wave equation across the ray, from `depth` times the density at which the vacuum matters."""
    plasma, of_vacuum = (
        plasma_tensor(b, cold, omega, theta)[:2, :2],
        sum(vacuum_terms(b)) * np.sin(theta) ** 2,
    )
    plasma -= np.trace(plasma) / 2 * np.eye(2)
    plasma *= depth * of_vacuum / np.linalg.norm(plasma)
    phase = 0.5 * omega * height_cm / LENGTH_CM

    def matrix(heights):
        return plasma * np.exp(-heights) + np.diag([of_vacuum, 0])

    start = np.linalg.eigh(matrix(0))[1]
    ordinary = start[:, np.argmax(np.abs(start[0]))]
    path = solve_ivp(
        lambda x, E: 1j * phase * matrix(x) @ E, (0, 24), ordinary, "DOP853", rtol=1e-8, atol=1e-10
    )
    return abs(path.y[1, -1]) ** 2


@cache
def _birefringence():
    """ln((q + m)/b²) against ln b."""
    b = np.geomspace(1e-5, 1e4, 600)
    return CubicSpline(np.log(b), np.log(sum(vacuum_terms(b)) / b**2))


def from_point(b_pole, inclination, omega, impact, azimuth, compactness):
    """Q, U, V and the colatitude. The observer is up the z axis, and sees the dipole's axis along x."""
    axis, up = np.array([np.sin(inclination), 0, np.cos(inclination)]), np.array([0, 0, 1.0])
    outward, normal = (np.array([np.cos(a), np.sin(a), 0]) for a in (azimuth, azimuth + np.pi / 2))
    L = impact / np.sqrt(1 - compactness)

    def cos_delta(u):
        return np.sqrt(1 - (L * u) ** 2 * (1 - compactness * u))

    def field(u, angle):
        """Its parts across the ray, in and out of the ray's plane; its size; and cos(colatitude)."""
        radial, back = (
            np.cos(angle) * up + np.sin(angle) * outward,
            np.cos(angle) * outward - np.sin(angle) * up,
        )
        psi, xi = compactness * u, hyp2f1(1, 3, 4, compactness * u)
        polar = 0.5 * np.sqrt(1 - psi) * (3 / (1 - psi) - 2 * xi)
        B = b_pole * u**3 * ((xi + polar) * (axis @ radial) * radial - polar * axis)
        in_plane = L * u * np.sqrt(1 - psi) * radial + cos_delta(u) * back
        return np.array([B @ in_plane, B @ normal]), np.linalg.norm(B), axis @ radial

    def slopes(u, state):
        across, b, _ = field(u, state[2].real)
        path = RADIUS / (u * u * cos_delta(u) * (1 - compactness * u))  # times the blueshift
        strength = 0.5 * omega * path * np.exp(_birefringence()(np.log(max(b, 1e-5))))
        return [*(-1j * strength * across * (across @ state[:2])), L / cos_delta(u)]

    bend = quad(lambda u: L / cos_delta(u), 0, 1, epsabs=1e-13)[0]
    across, _, cos_colatitude = field(1.0, bend)
    start = np.array([-across[1], across[0], 0j]) / np.linalg.norm(across) + [0, 0, bend]
    E = solve_ivp(slopes, (1, 1e-4), start, "DOP853", rtol=1e-9, atol=1e-10).y[:2, -1]
    x, y, _ = E[0] * outward + E[1] * normal
    product = 2 * np.conj(x) * y
    return abs(x) ** 2 - abs(y) ** 2, product.real, product.imag, np.arccos(cos_colatitude)
