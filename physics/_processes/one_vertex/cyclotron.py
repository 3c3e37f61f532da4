"""Where a lepton's cyclotron lines lie, and how wide they are."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array
from physics._calls.validity import check_field, check_limits
from physics._processes import costs, leptons
from physics._processes.one_vertex import level_widths
from physics.kernels.processes.one_vertex import absorption as kernels
from physics.particles import Lepton


class Resonance(NamedTuple):
    """A cyclotron line.

    Attributes
    ----------
    n : int
        The upper Landau level.
    spin : int
        The upper state's spin, −1 or +1.
    omega : float
        The photon's energy at the centre, in mc².
    width : float
        The full width at half maximum, in mc².
    """

    n: int
    spin: int
    omega: float
    width: float


def positions(b: Any, lepton: Lepton, theta: Any, n_final: Any) -> tuple[Array, Array, Array]:
    """The line energy, and the widths that a unit rest-frame rate of the lower and the upper level gives."""
    leptons.check_lepton(lepton)
    shape, (b, pz, theta, n_final) = check.broadcast(
        b=check.field("b", b), pz=lepton.pz, theta=check.angle("theta", theta), n_final=n_final
    )
    point = kernels.Point(b=b, pz=pz, theta=theta, n_final=np.maximum(n_final, lepton.n))
    out = threads.over_points(partial(kernels.positions, lepton.n), point, (3,), costs.KINEMATICS)
    out = out.reshape(*shape, 3)
    return out[..., 0], out[..., 1], out[..., 2]


def listed(b: Any, lepton: Lepton, theta: Any, omega_max: Any, with_lower_level: bool) -> list[Resonance]:
    """The lines up to `omega_max`, by rising level and spin."""
    leptons.check_lepton(lepton)
    field, angle = (
        check.single("b", check.field("b", b)),
        check.single("theta", check.angle("theta", theta)),
    )
    pz = check.single("pz", np.asarray(lepton.pz))
    limit = check.single("omega_max", check.energy("omega_max", omega_max))
    highest = int(leptons.level_reached(field, lepton.n, pz, limit, angle))
    check_limits((), (highest, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(np.asarray(field), highest)
    levels = np.arange(lepton.n + 1, highest + 1)
    energies, lower, upper = positions(field, lepton, angle, levels)
    rates = level_widths.table("synchrotron", field, highest)
    widths = upper[:, None] * leptons.in_spin_order(lepton, rates[levels], -1)
    if with_lower_level:
        widths += lower[:, None] * leptons.over_initial_spin(lepton, rates[lepton.n], -1)
    return [
        Resonance(n, spin, omega, width)
        for n, omega, both in zip(levels.tolist(), energies.tolist(), widths.tolist(), strict=True)
        for spin, width in zip(check.SPINS, both, strict=True)
    ]
