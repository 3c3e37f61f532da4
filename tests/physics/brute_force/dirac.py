"""The Dirac equation in a magnetic field, as matrices.

A wave function has shape (..., 4, size): Dirac matrices act from the left on its spinor index, and
oscillator matrices on its last.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
ALPHA_X, ALPHA_Y, ALPHA_Z = (np.kron(PAULI[0], sigma) for sigma in PAULI)
BETA = np.kron(PAULI[2], np.eye(2))
SIGMA_Z = np.kron(np.eye(2), PAULI[2])


def scalar(value):
    """A number, or an array of them, shaped to multiply wave functions."""
    return np.asarray(value)[..., None, None]


def overlap(left, right):
    return np.sum(left.conj() * right, axis=(-2, -1))


class Leg(NamedTuple):
    """A photon at a vertex: absorbed for sign +1, emitted for −1. Mode "k" puts k in place of ε."""

    omega: float
    theta: float
    phi: float
    mode: str
    sign: int
    ellipticity: float = 0.0

    @property
    def k_perp(self):
        return self.sign * self.omega * np.sin(self.theta)

    @property
    def k_z(self):
        return self.sign * self.omega * np.cos(self.theta)

    @property
    def polarisation(self):
        """(ε⁰, ε_x, ε_y, ε_z)."""
        cos, sin = np.cos(self.theta), np.sin(self.theta)
        if self.ellipticity:  # an emitted photon has the conjugate vector
            own, other = (self._replace(mode=m, ellipticity=0) for m in ("OX" if self.mode == "O" else "XO"))
            weights = np.cos(self.ellipticity), 1j * self.sign * np.sin(self.ellipticity)
            return [
                weights[0] * a + weights[1] * b
                for a, b in zip(own.polarisation, other.polarisation, strict=True)
            ]
        return {
            "O": (0, -cos * np.cos(self.phi), -cos * np.sin(self.phi), sin),
            "X": (0, np.sin(self.phi), -np.cos(self.phi), 0),
            "k": (1, sin * np.cos(self.phi), sin * np.sin(self.phi), cos),
        }[self.mode]


@cache
def _quadrature_eigensystem(size):
    lowering = np.diag(np.sqrt(np.arange(1, size)), 1)
    return np.linalg.eigh(lowering + lowering.T)


class Field:
    """The operators of a particle of charge ±e, on a basis that holds level n after a kick k⊥."""

    def __init__(self, b, n, k_perp, charge=-1):
        self.b, self.charge = b, charge
        reach = np.sqrt(n) + np.max(k_perp) / np.sqrt(2 * b)
        self.size = 8 * int(((reach + 3.5) ** 2 + 12) / 8)
        lowering = np.diag(np.sqrt(np.arange(1, self.size)), 1)
        # [Π_x, Π_y] = iqB, and the gyration vector is ρ = (−Π_y, Π_x)/qB.
        self.pi_x = 1j * charge * np.sqrt(b / 2) * (lowering - lowering.T)
        self.pi_y = np.sqrt(b / 2) * (lowering + lowering.T)
        # (α⊥·Π)² = Π² − qBΣ_z = 2nb is diagonal, and gives each basis state its Landau level.
        self.level = np.arange(self.size) + (1 - charge * np.diag(SIGMA_Z).real.astype(int))[:, None] // 2

    def hamiltonian(self, pz, psi):
        transverse = ALPHA_X @ psi @ self.pi_x.T + ALPHA_Y @ psi @ self.pi_y.T
        return transverse + scalar(pz) * (ALPHA_Z @ psi) + BETA @ psi

    def magnetic_moment(self, psi):
        """μ_z = Σ_z − i(γ × Π)_z, whose eigenstates are Sokolov and Ternov's."""
        return SIGMA_Z @ psi - 1j * BETA @ (ALPHA_X @ psi @ self.pi_y.T - ALPHA_Y @ psi @ self.pi_x.T)

    def state(self, n, spin, pz, energy_sign=1):
        """The eigenstate of H and μ_z with ψ†ψ = 1, projected out of a basis state."""
        row = (np.diag(BETA) == energy_sign) & (np.diag(SIGMA_Z) == spin)
        psi = (row[:, None] & (self.level == n)).astype(complex)
        rest_energy = np.sqrt(1 + 2 * n * self.b)
        psi = psi + spin * self.magnetic_moment(psi) / rest_energy
        psi = psi + energy_sign * self.hamiltonian(pz, psi) / scalar(np.hypot(rest_energy, pz))
        return psi / scalar(np.sqrt(overlap(psi, psi).real))

    def hole(self, n, spin, pz):
        """The negative-energy state whose absence is a positron."""
        return self.state(n, -spin, -pz, energy_sign=-1)

    def vertex(self, leg, psi):
        """(α·ε − ε⁰) e^{ik·ρ} ψ."""
        # ρ_x = −Π_y/qB is diagonalised once; the number operator turns it to the photon's azimuth.
        values, vectors = _quadrature_eigensystem(self.size)
        rho_x = -self.charge * values / np.sqrt(2 * self.b)
        rotation = np.exp(1j * self.charge * scalar(leg.phi) * np.arange(self.size))
        psi = ((psi / rotation) @ vectors * np.exp(1j * scalar(leg.k_perp) * rho_x)) @ vectors.T * rotation
        time, x, y, z = (scalar(component) for component in leg.polarisation)
        return (x * ALPHA_X + y * ALPHA_Y + z * ALPHA_Z - time * np.eye(4)) @ psi

    def propagate(self, energy, pz, inverse_denominator, psi):
        """Σ Q (P₀ + H) ψ / D, where `inverse_denominator(spin)` gives 1/D on each basis state's level."""
        psi = scalar(energy) * psi + self.hamiltonian(pz, psi)
        moment = self.magnetic_moment(psi) / np.sqrt(1 + 2 * self.level * self.b)
        return sum((psi + spin * moment) / 2 * inverse_denominator(spin) for spin in (-1, 1))

    def guiding_centre_phase(self, first, second):
        """e^{ik₂·R} e^{ik₁·R} over e^{i(k₁+k₂)·R}, from [R_x, R_y] = −i/qB."""
        cross = second.k_perp * first.k_perp * np.sin(first.phi - second.phi)
        return np.exp(1j * cross / (2 * self.charge * self.b))
