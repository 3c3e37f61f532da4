"""Where a lepton's cyclotron lines lie, and how wide they are."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics import _arguments as check
from physics import _leptons, _threads, _widths
from physics._arguments import Array
from physics._validity import check_limits
from physics.kernels import absorption as kernels
from physics.particles import Lepton


class Resonance(NamedTuple):
    """The line to level `n` and `spin`: its energy `omega` and full `width` at half maximum, in mc²."""

    n: int
    spin: int
    omega: float
    width: float


def positions(b: Any, lepton: Lepton, theta: Any, n_final: Any) -> tuple[Array, Array, Array]:
    """The line energy, and the widths that a unit rest-frame rate of the lower and the upper level gives."""
    _leptons.check_lepton(lepton)
    shape, points = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        theta=check.angle("theta", theta),
        n_final=np.maximum(n_final, lepton.n),
    )
    out = _threads.over_points(partial(kernels.positions, lepton.n), points, (3,), 0.02).reshape(*shape, 3)
    return out[..., 0], out[..., 1], out[..., 2]


def listed(b: Any, lepton: Lepton, theta: Any, omega_max: Any, with_lower_level: bool) -> list[Resonance]:
    """The lines up to `omega_max`, by rising level and spin."""
    _leptons.check_lepton(lepton)
    field, angle = (
        check.single("b", check.field("b", b)),
        check.single("theta", check.angle("theta", theta)),
    )
    pz = check.single("pz", np.asarray(lepton.pz))
    limit = check.single("omega_max", check.energy("omega_max", omega_max))
    highest = int(_leptons.level_reached(field, lepton.n, pz, limit, angle))
    check_limits((), (highest, _leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    levels = np.arange(lepton.n + 1, highest + 1)
    energies, lower, upper = positions(field, lepton, angle, levels)
    rates = _widths.table("synchrotron", field, highest)
    widths = upper[:, None] * _leptons.in_spin_order(lepton, rates[levels], -1)
    if with_lower_level:
        widths += lower[:, None] * _leptons.over_initial_spin(lepton, rates[lepton.n], -1)
    return [
        Resonance(n, spin, omega, width)
        for n, omega, both in zip(levels.tolist(), energies.tolist(), widths.tolist(), strict=True)
        for spin, width in zip(check.SPINS, both, strict=True)
    ]
