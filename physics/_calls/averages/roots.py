"""Sums over the leptons for which a reaction conserves energy: at most two for each pair of levels."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from physics._calls import costs, threads
from physics._calls.arguments import Array
from physics._calls.averages.integrals import Result
from physics._calls.averages.maxwellian import DEPTH, Bath
from physics._calls.averages.response import Scattering
from physics._calls.scattering import between
from physics._calls.validity import collect_notes
from physics.kernels.processes import thermal as kernels
from physics.units import ALPHA, THOMSON


def sharp_absorption(bath: Bath, n_final: int | None) -> Result:
    """σ = Σ f 4π²α |J|²/(ω |v − v'|), by mode."""
    lower = bath.highest_filled(DEPTH)
    upper = bath.reached(DEPTH) + 2 if n_final is None else np.full(lower.size, n_final)
    point = kernels.Point(bath.kT, bath.k_plus, bath.k_minus, lower, upper)
    cost = (lower + 1) * (upper + 1) * costs.vertex(lower)
    sums = threads.over_points(partial(kernels.sharp_lines, bath.b, n_final or 0), point, (1, 8), cost)
    sigma = math.pi**2 * ALPHA / THOMSON * sums.reshape(-1, 4, 2).sum(axis=1).T / bath.norm()
    return Result(sigma, 0 * sigma)


def transitions(scattering: Scattering, before: Array, after: Array) -> Array:
    """(p·k)(p'·k') (dσ/dcosθ')/ω'² and its error, by mode, for photons k± in the lepton's frame.
    Boosts keep it."""
    assert scattering.n_final is not None
    given = scattering.b, scattering.lepton, (before, after), scattering.chosen, scattering.n_final
    with collect_notes():
        return between(*given, **scattering.picks).swapaxes(1, 2)


def redistribution(bath: Bath, final: Array, omega_final: Array, scattering: Scattering) -> Result:
    """`final` is the scattered photon's k± in the plasma's frame."""
    b, photon = bath.b, np.array([bath.k_plus, bath.k_minus])
    q, total = photon - final, np.zeros((2, 2, omega_final.size))
    highest, top = bath.highest_filled(DEPTH), highest_final(bath, final)
    for n in range(int(highest.max()) + 1):
        mass = math.sqrt(1 + 2 * n * b)
        for n_final in range(int(top.max()) + 1) if scattering.n_final is None else [scattering.n_final]:
            with np.errstate(all="ignore"):
                half = (n_final - n) * b - 0.5 * q[0] * q[1]  # p·q
                flux = np.sqrt(half * half - mass * mass * q[0] * q[1])
                far = half + np.copysign(flux, half)
                growth = np.array([far / (mass * q[1]), mass * q[0] / far])
                energy = 2 * n * b / (mass + 1) + 0.5 * mass * (growth - 1) ** 2 / growth
                weight = (2 - (n == 0)) * np.exp(-energy / bath.kT) / flux
                real = (growth > 0) & (mass * growth + q[0] > 0) & (weight > 0) & (n <= highest)
            if scattering.n_final is None:
                real &= n_final <= top
            if real.any():
                rows, boost = np.nonzero(real)[1], np.array([1 / growth[real], growth[real]])
                one = replace(scattering, n=n, n_final=n_final)
                found = transitions(one, photon[:, rows] * boost, final[:, rows] * boost)
                np.add.at(total.T, rows, np.where(found > 0, found * weight[real], 0).T)
    # With no energy or momentum exchanged along B, every lepton scatters the photon into itself.
    total[0][:, ~q.any(axis=0) & (scattering.n_final in (None, 0))] = np.inf
    return Result(*(total * omega_final / bath.norm()))


def highest_final(bath: Bath, final: Array) -> Array:
    """The final lepton has the transfer q = k − k' more than one within `DEPTH`."""
    return bath._replace(k_plus=bath.k_plus - final[0], k_minus=bath.k_minus - final[1]).reached(DEPTH) + 1
