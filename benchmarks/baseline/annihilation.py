"""Total two-photon annihilation of a pair on the lowest level, with momenta ±p."""

import numpy as np
from numpy.polynomial.legendre import leggauss

from benchmarks.baseline import vertex
from benchmarks.baseline.vertex import Array

_BLOCK = 10


def _diagram(b: float, rapidity: Array, first: tuple, second: tuple, count: int) -> Array:
    """The terms of one photon order: (mode of the first, mode of the second, level, ...)."""
    omega, alpha, cos, sin = first
    energy, pz = np.cosh(rapidity) - omega, np.sinh(rapidity) - omega * cos
    # Here s < 1, so the running width is 0, and both spins have one real denominator.
    inverse = 1 / (energy**2 - pz**2 - 1 - 2 * b * np.arange(count)[:, None, None])
    halves = [
        vertex.numerators(b, ket, energy, pz)
        for ket in vertex.ground_currents(rapidity, alpha, cos, sin, count)
    ]
    norm, zero = 1 / np.sqrt(np.cosh(rapidity)), np.zeros(())
    hole = zero, norm * np.sinh(rapidity / 2), zero, norm * np.cosh(rapidity / 2)
    _, alpha, cos, sin = second
    ends = [
        vertex.by_spin(b, end)
        for end in vertex.currents(hole, vertex.displacement_rows(0, count, alpha), cos, sin)
    ]
    return inverse * np.array(
        [
            [sum(e[0] * h[0] + e[1] * h[1] for e, h in zip(end, half, strict=True)) for end in ends]
            for half in halves
        ]
    )


def _total(b: float, p: Array, omega_min: float, rtol: float, rule: tuple[Array, Array, Array]) -> Array:
    rapidity, energy = np.arcsinh(p), np.hypot(1, p)
    along_energy, along_angle, weights = rule
    # ω = E ln(1 + e^t) is logarithmic for soft photons and linear for hard ones.
    low, high = np.log(np.expm1(4 * omega_min / energy)), np.log(np.expm1(4))
    t = low + (high - low) * along_energy
    omega = energy / 4 * np.logaddexp(0, t)
    # v cosθ = tanh u follows the beaming of the soft photon.
    cos = np.tanh(rapidity * along_angle) / np.tanh(rapidity)
    jacobian = (high - low) * energy / 4 / (1 + np.exp(-t)) * rapidity / np.tanh(rapidity)
    jacobian /= np.cosh(rapidity * along_angle) ** 2
    photons = []
    for each, k_z in ((omega, omega * cos), (2 * energy - omega, -omega * cos)):
        k_perp = np.sqrt(each**2 - k_z**2)
        photons.append((each, -k_perp / np.sqrt(2 * b), k_z / each, k_perp / each))
    twist = -2 * photons[0][1] * photons[1][1]
    count = vertex.window(np.abs(twist).max() / 2, rtol)
    direct = _diagram(b, rapidity, photons[0], photons[1], count).reshape(4, count, *twist.shape)
    crossed = _diagram(b, rapidity, photons[1], photons[0], count).swapaxes(0, 1).reshape(direct.shape)
    squared = vertex.azimuth_mean(direct, crossed, 0, twist).sum(axis=0)
    # The softer photon going forward is a quarter of the whole.
    return 4 * 3 / (16 * b * np.tanh(rapidity)) * (weights * jacobian * omega * squared).sum(axis=0)


def two_photon_cross_section(
    b: float, p: Array, omega_min: float, rtol: float, node_counts: tuple[int, int]
) -> Array:
    """σ/σ_T for a flat array p, by a product rule in the softer photon's energy and angle."""
    (energy, energy_weights), (angle, angle_weights) = leggauss(node_counts[0]), leggauss(2 * node_counts[1])
    energy, angle = np.meshgrid((energy + 1) / 2, angle[node_counts[1] :])
    weights = np.outer(angle_weights[node_counts[1] :], energy_weights / 2)
    rule = energy.reshape(-1, 1), angle.reshape(-1, 1), weights.reshape(-1, 1)
    return np.hstack([_total(b, p[i : i + _BLOCK], omega_min, rtol, rule) for i in range(0, len(p), _BLOCK)])
