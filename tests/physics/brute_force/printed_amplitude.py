"""The paper's final Compton amplitudes T_s and T_u, term by term as printed."""

from itertools import product

import numpy as np

from tests.physics.brute_force import common
from tests.physics.brute_force.compton import final_energy
from tests.physics.brute_force.self_energy import laguerre_function

# The four terms of each bracket: how far the initial and the final index are lowered, and the phase.
TERMS = [(1, 1, 1), (0, 1, 1j), (1, 0, -1j), (0, 0, 1)]
# The four brackets: which 𝓜 and its sign, and how far n is lowered at the first and the second vertex.
BRACKETS = [(1, 1, 0, 0), (1, -1, 1, 1), (2, -1, 0, 1), (2, 1, 1, 0)]


def _coefficients(b, n, spin, pz):
    """C₁ to C₄ of the paper's Sokolov–Ternov spinor, scaled to ψ†ψ = 1."""
    p_n, rest, energy = np.sqrt(2 * n * b), common.energy(b, n), common.energy(b, n, pz)
    if spin == -1:
        c = [-1j * pz * p_n, (energy + rest) * (rest + 1), -1j * p_n * (energy + rest), -pz * (rest + 1)]
    else:
        c = [(energy + rest) * (rest + 1), -1j * pz * p_n, pz * (rest + 1), 1j * p_n * (energy + rest)]
    return np.array(c) / np.linalg.norm(c)


def _shorthand(products, which, sign, energy, pz):
    """The four 𝓜^(s, sign)_(which, ·), from products[i, j] = C_i C'_j*."""

    def c(i, j):
        return products[i - 1, j - 1]

    mixed = [c(1, 3) + c(3, 1), c(2, 3) + c(4, 1), c(3, 2) + c(1, 4), c(2, 4) + c(4, 2)]
    if which == 2:
        return [-mixed[0], -sign * mixed[1], sign * mixed[2], mixed[3]]
    pairs = [(1, 1), (2, 1), (1, 2), (2, 2)]
    plain = [c(i, j) * (energy - 1) + c(i + 2, j + 2) * (energy + 1) for i, j in pairs]
    return [
        plain[0] - sign * mixed[0] * pz,
        -sign * plain[1] + mixed[1] * pz,
        -sign * plain[2] + mixed[2] * pz,
        plain[3] - sign * mixed[3] * pz,
    ]


def _f(theta, mode, helicity):
    """f^z for helicity 0, else f^±."""
    if mode == "O":
        return -np.cos(theta) if helicity else np.sin(theta)
    return -1j * helicity


def differential_cross_section(b, electron, photon, theta, delta_phi, final, *, bracket_sign):
    """dσ/dΩ' into final = (n, spin, mode), with the bracket after √(2bn) times `bracket_sign`."""
    n_i, (n_f, spin_final, mode_final) = electron.n, final
    omega = final_energy(b, electron, photon, n_f, theta)
    k_z, k_z_out = photon.omega * np.cos(photon.theta), omega * np.cos(theta)
    k_perp, k_perp_out = photon.omega * np.sin(photon.theta), omega * np.sin(theta)
    energy, pz_final = common.energy(b, n_i, electron.pz), electron.pz + k_z - k_z_out
    initial = _coefficients(b, n_i, electron.spin, electron.pz)
    products = np.outer(initial, _coefficients(b, n_f, spin_final, pz_final).conj())

    def absorbed(level, n, lowered, n_lowered, channel):
        f = _f(photon.theta, photon.mode, channel * (lowered - n_lowered))
        return f * laguerre_function(level - lowered, n - n_lowered, k_perp**2 / (2 * b))

    def emitted(level, n, lowered, n_lowered, channel):
        f = np.conj(_f(theta, mode_final, channel * (lowered - n_lowered)))
        return f * laguerre_function(level - lowered, n - n_lowered, k_perp_out**2 / (2 * b))

    channels = [
        (1, energy + photon.omega, electron.pz + k_z, absorbed, emitted),
        (-1, energy - omega, electron.pz - k_z_out, emitted, absorbed),
    ]
    total = 0
    for (channel, e_virtual, p_virtual, first, second), n, (which, sign, p, q) in product(
        channels, range(20), BRACKETS
    ):
        angle = -k_perp * k_perp_out * np.sin(delta_phi) / (2 * b) + (n - (n_i + n_f) / 2) * delta_phi
        factor = 1j ** (channel * (n_i - n_f)) * np.exp(1j * channel * angle)
        factor /= e_virtual**2 - p_virtual**2 - 1 - 2 * b * n
        factor *= 1 if which == 1 else bracket_sign * channel * np.sqrt(2 * b * n)
        for m, (i, f, phase) in zip(
            _shorthand(products, which, sign, e_virtual, p_virtual), TERMS, strict=True
        ):
            total += (
                factor * m * phase**channel * first(n_i, n, i, p, channel) * second(n_f, n, f, q, channel)
            )
    flux = 1 - np.cos(photon.theta) * electron.pz / energy
    recoil = 1 - np.cos(theta) * pz_final / common.energy(b, n_f, pz_final)
    return 3 / (8 * np.pi) * omega / photon.omega * abs(total) ** 2 / (flux * recoil)
