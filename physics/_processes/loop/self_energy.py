"""The decay rate from the imaginary part of the lepton's one-loop self-energy. For spin ±1,

    Γ = (2/E) Im[E₀² δv∥ − δm − 2nb δv⊥ ∓ E₀(ṽ − m̃)]

This is Eq. (C12) of arXiv:2603.26545. Each coefficient is a sum over the level of the lepton in the loop, and
an integral of squared Laguerre functions over the photon's k⊥: its Eqs. (C6) and (C10).

A call is checked here and run by `threads.over_points`. All of the arithmetic is in
`kernels/processes/loop/self_energy.py`. In a heat bath the call goes to `averages/heat_bath.py` instead.
"""

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._calls.channels import Channels
from physics._calls.validity import check_field, check_limits
from physics._processes import costs, leptons
from physics._processes.averages import heat_bath
from physics._processes.entries import TableKind
from physics.kernels.processes.loop import self_energy as kernels
from physics.particles import Electron, Lepton


def rate(
    b: ArrayLike, lepton: Lepton, p_parallel_squared: ArrayLike | None, kT: ArrayLike, mu: ArrayLike
) -> Values:
    leptons.check_lepton(lepton)
    is_default = type(kT) is type(mu) is int and kT == mu == 0  # any other may have a shape, or a unit
    if not is_default:
        if p_parallel_squared is None:
            return heat_bath.damping_rate(b, lepton, kT, mu, None)
        if np.any(heat_bath.KT_RANGE("kT", kT)) or np.any(check.range_of("mu")("mu", mu)):
            raise ValueError(
                "p_parallel_squared must be None in a heat bath: only the rate on the shell is known."
            )
    return check.result(leptons.over_initial_spin(lepton, _in_vacuum(b, lepton, p_parallel_squared), -1))


def spin_channels(b: ArrayLike, lepton: Lepton, p_parallel_squared: ArrayLike | None) -> Channels:
    leptons.check_lepton(lepton)
    return leptons.by_initial_spin(lepton, _in_vacuum(b, lepton, p_parallel_squared))


def _in_vacuum(b: ArrayLike, lepton: Lepton, p_parallel_squared: ArrayLike | None) -> Array:
    """By point, and spin in the kernels' order."""
    fields, n = check.field("b", b), lepton.n
    on_shell = 1 + 2 * n * fields
    squared = (
        on_shell
        if p_parallel_squared is None
        else check.momentum_squared("p_parallel_squared", p_parallel_squared)
    )
    shape, (all_b, _, all_squared) = check.broadcast(b=fields, pz=lepton.pz, p_parallel_squared=squared)
    highest = np.maximum((all_squared - 1) // (2 * all_b), n) if p_parallel_squared is not None else n
    check_limits(shape, (highest, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(fields, n)
    # p_z only dilates the time, so it is left out of the points.
    point = kernels.Point(b=fields, n=n, off_shell=np.maximum(squared, 0) - on_shell)
    cost = costs.decay(n + np.maximum(point.off_shell, 0) / (2 * fields)).ravel()
    rates = threads.over_points(kernels.rates, point, (2,), cost, 1).reshape(*point.off_shell.shape, 2)
    return rates * leptons.inverse_gamma(fields, n, lepton.pz)[..., None]


EXAMPLES = {"self_energy.*": {"b": 1.5, "lepton": Electron(2, pz=0.3), "n_max": 2, "kT": 0.2}}
TABLES = {
    "self-energy": TableKind(
        "decay rate from the self-energy", "m c^2 / hbar", "self_energy.rate", needs_level=True
    )
}
