"""Kinematics of a photon that scatters off an electron on the lowest level, and leaves it there."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from physics.published._formula import Array


class Ray(NamedTuple):
    """A photon as the incoming electron sees it."""

    omega: Array
    cos: Array
    sin: Array

    @property
    def k_perp(self) -> Array:
        return self.omega * self.sin

    @property
    def k_z(self) -> Array:
        return self.omega * self.cos


def _light_cone(theta: Array, pz: Array | float) -> tuple[Array, Array]:
    """(ω ± k_z)/2 in the electron's rest frame, for unit energy in the laboratory."""
    boost = np.exp(np.arcsinh(pz))
    return np.sin((np.pi - theta) / 2) ** 2 / boost, np.sin(theta / 2) ** 2 * boost


def doppler(theta: Array, pz: Array | float) -> Array:
    """E − p_z cosθ: a photon's energy in the electron's rest frame over its energy in the laboratory."""
    return np.add(*_light_cone(theta, pz))


def rest_frame_direction(theta: Array, pz: Array | float) -> tuple[Array, Array]:
    """cosθ and sinθ in the electron's rest frame. There, dcosθ is the laboratory's over doppler²."""
    up, down = _light_cone(theta, pz)
    return (up - down) / (up + down), 2 * np.sqrt(up * down) / (up + down)


def rest_frame_ray(omega: Array, theta: Array, pz: Array | float) -> Ray:
    return Ray(omega * doppler(theta, pz), *rest_frame_direction(theta, pz))


def scattered(ray: Ray, cos: Array, sin: Array) -> Ray:
    """The photon that leaves in the given direction."""
    excess = 2 * ray.omega + ray.k_perp**2
    d = 1 + ray.omega - ray.k_z * cos
    return Ray(excess / (d + np.sqrt(d**2 - excess * sin**2)), cos, sin)


def recoil(ray: Ray, out: Ray) -> tuple[Array, Array]:
    """The electron's final energy and momentum."""
    momentum = ray.k_z - out.k_z
    return np.hypot(1, momentum), momentum


def over_final_angle(differential: Callable[[Array, Ray, Ray], Array], b: Array, ray: Ray) -> Array:
    """∫ dcosθ' of `differential(b, ray, out)`, split where the integrand can be sharp."""

    def integrand(cos: Array, b: Array, *incoming: Array) -> Array:
        ray = Ray(*incoming)
        return differential(b, ray, scattered(ray, cos, np.sqrt(np.maximum(1 - cos**2, 0))))

    sideways = ray.k_z / (1 + ray.omega)
    nearest_pole = np.nan_to_num((ray.k_perp - 1) * ray.cos / (ray.k_perp + ray.sin - 1)).clip(-1, 1)
    edges = np.sort(np.broadcast_arrays(-1.0, sideways, nearest_pole, 1.0), axis=0)
    pieces = scipy.integrate.tanhsinh(
        integrand, edges[:-1], edges[1:], args=(b, *ray), rtol=1e-11, minlevel=4
    ).integral
    return np.where(np.diff(edges, axis=0) > 1e-14, pieces, 0).sum(axis=0)
