"""Collisions without a field, from Feynman's rules with explicit spinors.

Each lepton has the spin of the lowest level, and in a pair both have the momentum `pz_electron`. The
results are dσ/dp⊥², so that 2b times them is what one Landau level gets.
"""

from itertools import permutations, product
from types import SimpleNamespace
from typing import Any

import numpy as np

from physics.published._formula import Array, formula
from physics.units import ALPHA

_PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
_GAMMA = np.array([np.kron(_PAULI[2], np.eye(2)), *(np.kron(1j * _PAULI[1], sigma) for sigma in _PAULI)])
_METRIC, _UP, _DOWN = np.array([1, -1, -1, -1]), 0, 1
_VALIDITY = "From about the tenth level on, and more than a few levels below the highest"


def _dot(one: Array, other: Array) -> Array:
    return (one * other) @ _METRIC


def _slash(p: Array) -> Array:
    return np.tensordot(p * _METRIC, _GAMMA, 1)


def _spinor(p: Array, spin: int, sign: int = 1) -> Array:
    """u of an electron, or with sign −1 the v of a positron of the other spin."""
    return (sign * _slash(p) + np.eye(4))[..., spin + 1 - sign] / np.sqrt(p[..., :1] + 1)


def _current(final: Array, initial: Array) -> Array:
    return np.einsum("...i,mij,...j->...m", final.conj(), _GAMMA[0] @ _GAMMA, initial)


def _pair(pz: Array, p_perp_squared: Array, sign: int, way: int) -> Array:
    """The partner is an electron if `sign` is 1; `way` is that of the first after the collision."""
    energy, after, across = np.hypot(1, pz), np.sqrt(pz**2 - p_perp_squared), np.sqrt(p_perp_squared)
    p_1, p_2, q_1, q_2 = (
        np.stack([energy, side * x, 0 * x, side * z], axis=-1)
        for x, z in ((0 * pz, np.abs(pz)), (across, way * after))
        for side in (1, -1)
    )
    total = 0.0
    for spin_1, spin_2 in product((_UP, _DOWN), repeat=2):
        i_1, f_1 = _spinor(p_1, _DOWN), _spinor(q_1, spin_1)
        i_2, f_2 = (_spinor(p_2, _DOWN, sign), _spinor(q_2, spin_2, sign))[::sign]
        crossed = p_1 - q_2 if sign > 0 else p_1 + p_2
        direct = _dot(_current(f_1, i_1), _current(f_2, i_2)) / _dot(p_1 - q_1, p_1 - q_1)
        total += np.abs(direct - _dot(_current(f_2, i_1), _current(f_1, i_2)) / _dot(crossed, crossed)) ** 2
    return np.where(p_perp_squared < pz**2, 3 * total / (128 * energy**2 * np.abs(pz) * after), 0)


def _many_levels(at: SimpleNamespace) -> Array:
    return (at.p_perp_squared >= 20 * at.b) & (at.p_perp_squared <= at.pz_electron**2 - 6 * at.b)


@formula(
    "Mott",
    source="Mott 1929",
    validity=_VALIDITY,
    holds=_many_levels,
    compares_with="collisions.coulomb_cross_section",
)
def mott(b: Array, pz_electron: Array, p_perp_squared: Array) -> Array:
    """An electron that scatters on a fixed unit charge, without a field.

    Returns
    -------
    float or ndarray
        dσ/dp⊥² in σ_T/m²c². One Landau level gets 2b times that.

    Notes
    -----
    With s = sin²(θ/2), forward and backward scattering to the same p⊥ are added from::

        dσ/dcosθ = (3σ_T/16) (1 − v²s)/(pv s)²

    Examples
    --------
    At small angles it is Rutherford's 3/(2v²p⊥⁴):

    >>> from physics import published
    >>> round(published.mott(1e-6, pz_electron=1, p_perp_squared=1e-4) * 1e-4**2, 2)
    3.0
    """
    square, cosine = pz_electron**2, np.sqrt(1 - p_perp_squared / pz_electron**2)
    speed = square / (1 + square)
    both = sum(
        (1 - speed * s) / s**2 for s in (p_perp_squared / (2 * square * (1 + cosine)), (1 + cosine) / 2)
    )
    return np.where(p_perp_squared < square, 3 * both / (32 * square**2 * speed * cosine), 0)


@formula(
    "Møller",
    source="Møller 1932",
    validity=_VALIDITY,
    holds=_many_levels,
    compares_with="collisions.moller_cross_section",
)
def free_moller(b: Array, pz_electron: Array, p_perp_squared: Array) -> Array:
    """Two electrons with parallel spins and opposite momenta, without a field.

    Returns
    -------
    float or ndarray
        dσ/dp⊥² in σ_T/m²c². One Landau level gets 2b times that.

    Notes
    -----
    With j the currents between explicit spinors, summed over the final spins, and p′ the final p_z::

        dσ/dp⊥² = 3σ_T Σ |j₁₁·j₂₂/t − j₂₁·j₁₂/u|² / (128 E² p p′)

    Examples
    --------
    At small angles it is 3/(2v²p⊥⁴), with v the relative velocity:

    >>> from physics import published
    >>> round(published.free_moller(1e-6, pz_electron=1, p_perp_squared=1e-4) * 1e-4**2, 2)
    1.69
    """
    return _pair(pz_electron, p_perp_squared, 1, 1)


@formula(
    "Bhabha",
    source="Bhabha 1936",
    validity=_VALIDITY,
    holds=_many_levels,
    compares_with="collisions.bhabha_cross_section",
)
def free_bhabha(b: Array, pz_electron: Array, p_perp_squared: Array) -> Array:
    """An electron and a positron with opposite spins and momenta, without a field.

    Returns
    -------
    float or ndarray
        dσ/dp⊥² in σ_T/m²c². One Landau level gets 2b times that.

    Notes
    -----
    As `free_moller`, with the annihilation diagram, and forward and backward scattering added::

        dσ/dp⊥² = 3σ_T Σ |j₁₁·j₂₂/t − j_in·j_out/s|² / (128 E² p p′)

    Examples
    --------
    At small angles it is 3/(2v²p⊥⁴), with v the relative velocity:

    >>> from physics import published
    >>> round(published.free_bhabha(1e-6, pz_electron=1, p_perp_squared=1e-4) * 1e-4**2, 2)
    1.69
    """
    return _pair(pz_electron, p_perp_squared, -1, 1) + _pair(pz_electron, p_perp_squared, -1, -1)


def free_double_compton(omega: float, omega_1: float, *directions: tuple[float, float]) -> float:
    """dσ/(dω₁ dΩ₁ dΩ₂) of unpolarised light on an electron at rest, given (θ, φ) of the three photons."""
    ways = [np.array([1, np.sin(t) * np.cos(f), np.sin(t) * np.sin(f), np.cos(t)]) for t, f in directions]
    p = np.array([1.0, 0, 0, 0])
    left = p + omega * ways[0] - omega_1 * ways[1]
    omega_2 = (_dot(left, left) - 1) / (2 * _dot(left, ways[2]))
    kicks, final = (omega * ways[0], -omega_1 * ways[1], -omega_2 * ways[2]), left - omega_2 * ways[2]

    def line(momentum: Array) -> Array:
        return (_slash(momentum) + np.eye(4)) / (_dot(momentum, momentum) - 1)

    total: Any = 0.0
    for indices in product(range(4), repeat=3):
        chain = sum(
            _GAMMA[indices[c]]
            @ line(final - kicks[c])
            @ _GAMMA[indices[m]]
            @ line(p + kicks[a])
            @ _GAMMA[indices[a]]
            for a, m, c in permutations(range(3))
        )
        ends = (_spinor(final, spin).conj() @ _GAMMA[0] @ chain @ _spinor(p, _DOWN) for spin in (_UP, _DOWN))
        total -= np.prod(_METRIC[list(indices)]) * sum(abs(each) ** 2 for each in ends) / 2
    return float(3 * ALPHA / (256 * np.pi**3) * omega_1 * omega_2 * total / (omega * _dot(final, ways[2])))
