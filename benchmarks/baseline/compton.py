"""Total Compton cross section of an electron at rest on the lowest level."""

from functools import partial
from typing import NamedTuple

import numpy as np

from benchmarks.baseline import pair_creation, quadrature, synchrotron, vertex
from benchmarks.baseline.vertex import Array

_BLOCK = 10_000
"""Levels × nodes evaluated at a time."""


class _Photons(NamedTuple):
    omega: Array
    cos: Array
    sin: Array
    damping: Array
    """ωΓ_pair for O and X."""
    direct: Array
    """The s channel up to its second vertex: (mode, virtual spin, energy sign, level, 1, photon)."""


def _direct_half(b: float, omega: Array, cos: Array, sin: Array, widths: Array) -> Array:
    kets = vertex.ground_currents(np.zeros(()), (omega * sin / np.sqrt(2 * b))[None], cos, sin, len(widths))
    poles = np.array(vertex.denominators(b, omega * (2 + omega * sin**2), widths))[:, None]
    return np.array([vertex.numerators(b, ket, 1 + omega, omega * cos) for ket in kets]) / poles


def _squared_amplitude(
    b: float, level: int, widths: Array, rtol: float, photons: _Photons, y: Array
) -> Array:
    """E' Σ|M|² for O and X, averaged over azimuth, at the electron's final rapidity y."""
    omega, cos, sin, damping, direct_half = photons
    final_mass, spins = np.sqrt(1 + 2 * level * b), 2 if level else 1
    omega_out, k_z = 1 + omega - final_mass * np.cosh(y), omega * cos - final_mass * np.sinh(y)
    k_perp = np.sqrt(np.maximum((omega_out - k_z) * (omega_out + k_z), 0))
    cos_out, sin_out = k_z / omega_out, k_perp / omega_out
    alpha, alpha_out = (omega * sin / np.sqrt(2 * b))[None], -k_perp / np.sqrt(2 * b)
    bra = tuple(part[:spins, None] for part in vertex.spinors(b, level, y))

    rows = vertex.displacement_rows(level, direct_half.shape[3], alpha_out)
    ends = [vertex.by_spin(b, end) for end in vertex.currents(bra, rows, cos_out, sin_out)]
    direct = [
        sum(half[spin, sign] * end[spin][sign] for spin in (0, 1) for sign in (0, 1))
        for half in direct_half
        for end in ends
    ]

    count = min(vertex.window((alpha_out**2).max(), rtol), len(widths))
    kets = vertex.ground_currents(np.zeros(()), alpha_out, cos_out, sin_out, count)
    halves = [vertex.numerators(b, ket, 1 - omega_out, -k_z) for ket in kets]
    poles = vertex.denominators(b, k_perp**2 - 2 * omega_out, widths[:count])
    ends = vertex.currents(bra, vertex.displacement_rows(level, count, alpha), cos, sin)
    crossed = []
    for end, photon_width in zip(map(partial(vertex.by_spin, b), ends), damping, strict=True):
        extra = 1j * (final_mass * widths[level, :spins, None, None, None] + photon_width)
        inverse = [1 / (pole + extra) for pole in poles]
        crossed += [
            sum((e[0] * h[0] + e[1] * h[1]) * i for e, h, i in zip(end, half, inverse, strict=True))
            for half in halves
        ]

    squared = vertex.azimuth_mean(
        np.concatenate(direct), np.concatenate(crossed), level, -2 * alpha * alpha_out
    )
    return final_mass * np.cosh(y) * squared.reshape(2, -1, *y.shape).sum(axis=1)


def _integrand(
    b: float, level: int, widths: Array, rtol: float, photons: _Photons, counts: Array, owner: Array, y: Array
) -> Array:
    """`_squared_amplitude` in blocks, each with the virtual levels that its photons need."""
    values = np.empty((2, *y.shape))
    start = 0
    while start < len(owner):
        block = slice(start, start + max(_BLOCK // (len(y) * counts[owner[start]]), 1))
        index = owner[block]
        *plain, direct = photons
        some = _Photons._make(
            [*(part[..., index] for part in plain), direct[:, :, :, : counts[index].max(), :, index]]
        )
        values[..., block] = _squared_amplitude(b, level, widths, rtol, some, y[:, block])
        start = block.stop
    return values


def _crossed_poles(b: float, level: int, widths: Array, photons: _Photons) -> Array:
    """The complex final rapidities at which the crossed line is a real positron, or nearly."""
    k_perp, final_mass = (photons.omega * photons.sin)[:, None], np.sqrt(1 + 2 * level * b)
    count = min(int(max(k_perp.max() - final_mass, 0) ** 2 / (2 * b)) + 2, len(widths))
    masses = np.sqrt(1 + 2 * b * np.arange(count))
    width = masses * widths[:count, 1] + final_mass * widths[level, 1] + photons.damping.max(axis=0)[:, None]
    offset = np.arccosh(
        (final_mass**2 + k_perp**2 - masses**2 + 1j * (width + 1e-6)) / (2 * final_mass * k_perp)
    )
    return np.arctanh(photons.cos)[:, None] + np.hstack([offset, -offset])


def cross_section(b: float, omega: Array, theta: Array | float, rtol: float, node_count: int) -> Array:
    """σ/σ_T for O and X along a first axis, for 0 < θ < π."""
    shape = np.broadcast_shapes(np.shape(omega), np.shape(theta))
    omega, theta = (np.broadcast_to(part, shape).ravel() for part in (omega, theta))
    # In order of s, the photons that open a level are a slice, and neighbours need like windows.
    order = np.argsort(omega * (2 + omega * np.sin(theta) ** 2))
    omega, theta = omega[order], theta[order]
    cos, sin = np.cos(theta), np.sin(theta)
    opened = omega * (2 + omega * sin**2) / (2 * b)
    reach = [vertex.window(x, rtol) for x in (omega * sin) ** 2 / (2 * b)]
    counts = np.maximum(reach, opened.astype(int) + 3)
    widths = synchrotron.widths(b, counts.max() - 1)
    damping = omega * pair_creation.one_photon_rate(b, omega, theta)
    photons = _Photons(omega, cos, sin, damping, _direct_half(b, omega, cos, sin, widths))
    total = np.zeros((2, len(omega)))
    for level in range(int(np.ceil(opened[-1]))):
        first = np.searchsorted(opened, level, side="right")
        some = _Photons(*(part[..., first:] for part in photons))
        centre = np.arctanh(some.omega * some.cos / (1 + some.omega))
        half = np.log1p(2 * b * (opened[first:] - level) / (1 + 2 * b * level)) / 2
        segments = quadrature.around_poles(
            centre - half, centre + half, _crossed_poles(b, level, widths, some)
        )
        function = partial(_integrand, b, level, widths, rtol, some, counts[first:])
        quadrature.integrate(function, segments, total[:, first:], rtol, node_count)
    return (0.75 * total / omega)[:, np.argsort(order)].reshape(2, *shape)
