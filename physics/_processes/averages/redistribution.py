"""Scattering between two given photons: a sum over the leptons that can take the transfer q = k − k'.

At most two can for each pair of levels. They are taken in shells of (E − 1)/kT, the "depth", until even a
resonant one further out could not show in the sum.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array
from physics._numerics.quadrature import Integral
from physics._processes.averages.fitted_compton import Scattering, sharpness
from physics._processes.averages.maxwellian import Bath, depths
from physics._processes.averages.thermal_scattering import check_scattering
from physics._processes.two_vertex.virtual_lepton import OPEN_LIMIT, Options

_UNDERFLOW = 745.0
_SPARE = 4.0  # e-folds by which an amplitude may be under Thomson's before a second shell is needed


class Leptons(NamedTuple):
    """Those of one pair of levels, by root and point."""

    growth: Array  # e^rapidity
    depth: Array  # infinite where there is none
    flux: Array  # |p_z q₀ − q_z E|


def _margin(bath: Bath, rtol: float) -> Array:
    """By how many e-folds a term must be rarer than the sum to be negligible, even on a line's peak."""
    return depths(bath, rtol)[0] + 2 * np.log(sharpness(bath.b))


def _energy_given(bath: Bath, q: Array) -> Array:
    """The depth that a lepton needs to have the energy that the photon gains; 0 if none has."""
    needed = np.maximum(-0.5 * (q[0] + q[1]) / bath.kT, 0)
    return np.where(needed < _UNDERFLOW, needed, 0)


def _first_shell(bath: Bath, q: Array, rtol: float) -> Array:
    return _energy_given(bath, q) + _margin(bath, rtol) + _SPARE


def _harmonics(bath: Bath, q: Array, depth: Any) -> tuple[Array, Array]:
    """The least and the greatest n' − n = (p·q + q²/2)/b of the leptons within this depth."""
    energy, q0, qz = 1 + depth * bath.kT, 0.5 * (q[0] + q[1]), 0.5 * np.abs(q[0] - q[1])
    along, half_square = np.sqrt(energy * energy - 1) * qz, 0.5 * q[0] * q[1]
    # If the photon gains more energy than momentum, the lepton must come down.
    most = np.where(q0 < -qz, 0, np.floor((energy * q0 + along + half_square) / bath.b) + 1)
    least = np.ceil((np.minimum(energy * q0, q0) - along + half_square) / bath.b) - 1
    return np.maximum(least, -bath.highest_filled(depth)), np.maximum(most, 0)


def _highest_final(bath: Bath, q: Array, depth: Any) -> Array:
    energy = np.maximum(1 + depth * bath.kT + 0.5 * (q[0] + q[1]), 1)
    return np.minimum(
        bath.highest_filled(depth) + _harmonics(bath, q, depth)[1], np.floor((energy**2 - 1) / (2 * bath.b))
    )


def check(
    shape: tuple[int, ...], bath: Bath, final: Array, chosen: Options, n_final: int | None, mode: str | None
) -> None:
    """Refuses if the first shell has too many levels, and warns."""
    q = np.array([bath.k_plus, bath.k_minus]) - final
    depth = _first_shell(bath, q, chosen.rtol)
    check_scattering(
        shape, bath, chosen, depth, n_final, mode, _highest_final(bath, q, depth), _energy_given(bath, q)
    )


def _resonant(bath: Bath, q: Array, n: int, n_final: int) -> Leptons:
    mass = math.sqrt(1 + 2 * n * bath.b)
    with np.errstate(all="ignore"):
        product = (n_final - n) * bath.b - 0.5 * q[0] * q[1]  # p·q
        flux = np.sqrt(product * product - mass * mass * q[0] * q[1])
        far = product + np.copysign(flux, product)
        growth = np.array([far / (mass * q[1]), mass * q[0] / far])
        depth = (2 * n * bath.b / (mass + 1) + 0.5 * mass * (growth - 1) ** 2 / growth) / bath.kT
        is_real = (growth > 0) & (mass * growth + q[0] > 0) & (depth < _UNDERFLOW)
    return Leptons(growth, np.where(is_real, depth, np.inf), np.array([flux, flux]))


def _lowest_pairs(bath: Bath, q: Array, depth: Any, n_final: int | None) -> list[tuple[int, int]]:
    """For each harmonic within this depth, the lowest n and n' that can take part."""
    least, most = _harmonics(bath, q, depth)
    harmonics = range(int(max(least.min(), -OPEN_LIMIT)), int(min(most.max(), OPEN_LIMIT)) + 1)
    if n_final is None:
        return [(max(-m, 0), max(m, 0)) for m in harmonics]
    lower = range(OPEN_LIMIT + 1 if bath.is_filled and n_final <= OPEN_LIMIT else 1)
    return [(n_final - m, n_final) for m in harmonics if n_final - m in lower]


def _climb(
    bath: Bath, q: Array, depth: Array, pair: tuple[int, int], is_alone: bool
) -> Iterator[tuple[int, int, Leptons]]:
    """The pairs of levels of one harmonic, whose depth rises with the level."""
    n, n_final = pair
    while ((found := _resonant(bath, q, n, n_final)).depth <= depth).any():
        yield n, n_final, found
        if is_alone or max(n, n_final) == OPEN_LIMIT:
            return
        n, n_final = n + 1, n_final + 1


def _shell(bath: Bath, final: Array, scattering: Scattering, inner: Array, outer: Array) -> Array:
    """By value, error or value without its flux; mode; and point."""
    photon, total = np.array([bath.k_plus, bath.k_minus]), np.zeros((3, 2, bath.kT.size))
    q, is_alone = photon - final, not bath.is_filled or scattering.n_final is not None

    def add(pair: tuple[int, int]) -> None:
        for n, n_final, found in _climb(bath, q, outer, pair, is_alone):
            within = (inner < found.depth) & (found.depth <= outer)
            rows, weight = np.nonzero(within)[1], (2 - (n == 0)) * np.exp(-found.depth[within])
            boost = np.array([1 / found.growth[within], found.growth[within]])
            one = replace(scattering, n=n, n_final=n_final)
            with threads.preparing():
                amplitudes = one.between(photon[:, rows] * boost, final[:, rows] * boost)
            if max(n, n_final) == OPEN_LIMIT:  # unless the sum has converged here, as many terms may follow
                amplitudes[1] += OPEN_LIMIT * amplitudes[0]
            with np.errstate(all="ignore"):
                terms = np.where(amplitudes > 0, amplitudes * (weight / found.flux[within]), 0)
            np.add.at(total.T, rows, np.r_[terms, amplitudes[:1] * weight].T)

    threads.run(add, _lowest_pairs(bath, q, outer, scattering.n_final), parallel=False)
    return total


def _least_depth(bath: Bath, q: Array, n_final: int | None) -> Array:
    pairs = _lowest_pairs(bath, q, _UNDERFLOW, n_final)
    least = np.full(bath.kT.size, np.inf)
    for pair in pairs:
        np.minimum(least, _resonant(bath, q, *pair).depth.min(axis=0), out=least)
    return least


def cross_section(bath: Bath, final: Array, omega_final: Array, scattering: Scattering) -> Integral:
    """By mode. `final` is the scattered photon's k± in the plasma's frame."""
    q, rtol = np.array([bath.k_plus, bath.k_minus]) - final, scattering.chosen.rtol
    total, margin = np.zeros((3, 2, omega_final.size)), _margin(bath, rtol)
    done, wanted = np.full(omega_final.size, -1.0), _first_shell(bath, q, rtol)
    stages = threads.Stages()
    while (rows := np.flatnonzero(wanted > done)).size:
        with stages.take(0.8 * rows.size / done.size):
            total[..., rows] += _shell(
                bath.only(bath.b, rows), final[:, rows], scattering, done[rows], wanted[rows]
            )
        done[rows] = wanted[rows]
        with np.errstate(divide="ignore"):
            rarity = -np.log(total[2].min(axis=0))
        if (empty := rows[np.isinf(rarity[rows]) & (rarity[rows] > 0)]).size:
            least = _least_depth(bath.only(bath.b, empty), q[:, empty], scattering.n_final)
            rarity[empty] = np.where(np.isfinite(least), np.maximum(least, done[empty]), -np.inf)
        needed = np.minimum(rarity[rows] + margin[rows], _UNDERFLOW)
        wanted[rows] = np.where(needed > done[rows], needed + _SPARE, done[rows])
    # With no energy or momentum exchanged along B, every lepton scatters the photon into itself.
    total[0][:, ~q.any(axis=0) & (scattering.n_final in (None, 0) or bath.is_filled)] = np.inf
    return Integral(*(total[:2] * omega_final / bath.norm()))
