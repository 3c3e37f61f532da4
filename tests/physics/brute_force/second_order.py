"""The amplitude with two vertices, and the widths that regulate it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import common, synchrotron
from .dirac import scalar


class Line(NamedTuple):
    """How the virtual line is treated."""

    regulator: str = "none"
    n_virtual_max: int | None = None
    crossed_width: float = 0.0
    """What a crossed line adds to w."""
    weight: Callable = lambda crossed, level, spin: 1
    """A factor on each part of the amplitude."""


class Start(NamedTuple):
    """Where the fermion line begins. A positron that is created begins it with −E and −p_z."""

    psi: np.ndarray
    n: int
    energy: float
    pz: float


def external_width(b, n, spin, charge):
    return common.energy(b, n) * synchrotron.width(b, n, spin, charge)


def _level_width(field, line, spin, above_ground, needed):
    """w on each basis state; `above_ground` is s − 1. Levels from `needed` on are too faint to matter."""
    if line.regulator == "none":
        return 0
    n = field.level
    rates = np.array([synchrotron.width(field.b, k, spin, field.charge) for k in range(needed)])
    rate = rates[np.minimum(n, needed - 1)]
    if line.regulator == "mass":
        return rate
    running = np.maximum(above_ground, 0) / (2 * field.b * np.maximum(n, 1))
    return common.energy(field.b, n) * rate * (running if line.regulator == "running" else 1)


def _diagram(field, start, first, second, line, crossed):
    photon_energy = first.sign * first.omega
    gained = 2 * (start.energy * photon_energy - start.pz * first.k_z) + first.k_perp**2
    above_ground = scalar(gained + 2 * field.b * start.n)
    kicked = field.vertex(first, start.psi)
    needed = field.level[np.abs(kicked).reshape(-1, *field.level.shape).max(axis=0) > 1e-4].max() + 2
    kept = field.level <= (np.inf if line.n_virtual_max is None else line.n_virtual_max)

    def inverse_denominator(spin):
        width = _level_width(field, line, spin, above_ground, needed) + crossed * line.crossed_width
        numerator = kept * line.weight(crossed, field.level, spin)
        return numerator / (scalar(gained) + 2 * field.b * (start.n - field.level) + 1j * width)

    virtual = field.propagate(start.energy + photon_energy, start.pz + first.k_z, inverse_denominator, kicked)
    return scalar(field.guiding_centre_phase(first, second)) * field.vertex(second, virtual)


def scattered_wave(field, start, one, other, line):
    """Both diagrams applied to the start of the line. Its overlap with the end of the line is M."""
    # Only absorption by a real electron gives a line that is not crossed.
    direct = one.sign > 0 and np.all(start.energy > 0)
    return _diagram(field, start, one, other, line, not direct) + _diagram(
        field, start, other, one, line, True
    )
