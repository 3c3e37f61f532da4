"""A lepton on a fixed charge Ze, in the Born approximation. With x = k⊥²/2b and ψ†ψ = 2E,

    σ/σ_T = (3bZ²/4) Σ_{final states} ∫dx |j⁰|²/(k⊥² + q_z²)² / |p_z p′_z|

j⁰ = ⟨f|e^{ik·ρ}|i⟩ is the time component of the vertex of arXiv:2603.26545, and q_z = p_z − p′_z. The forward
channel in which neither level nor spin changes is no scattering, and is left out.

The integral is in `kernels/processes/collisions/coulomb.py`, and j⁰ in `kernels/feynman/vertex.py`.
"""

from functools import partial
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, table_of
from physics._calls.channels import from_kernel
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, check_limits
from physics._numerics.batches import split_by_size
from physics._processes import costs, leptons
from physics._processes.collisions import photon_exchange
from physics._processes.collisions.legs import (
    ROWS_AT_ONCE,
    Leg,
    directions,
    final_levels,
    state_axes,
    table_of_leg,
)
from physics._processes.entries import TableKind
from physics._processes.leptons import ONE_VERTEX_LIMIT
from physics._processes.pairs import per_flux
from physics.kernels.processes.collisions import coulomb as kernels
from physics.kernels.processes.collisions.legs import FIRST_SPIN_AXIS, SECOND_SPIN_AXIS
from physics.particles import Electron, Lepton

_AT_THRESHOLD = 1e-15  # of the rise in E₀²: with less to spare, rounding decides, and a level is closed


def scatter(
    b: Any,
    lepton: Lepton,
    n_final: Any,
    direction: Any,
    ion_charge: Any,
    rtol: float,
    *,
    by_level: bool = False,
) -> Estimate:
    leptons.check_lepton(lepton)
    only, signs = check.optional_level("n_final", n_final), directions(direction)
    e_folds, by_level = photon_exchange.e_folds_for(check.tolerance(rtol)), check.flag("by_level", by_level)
    shape, (b, pz, charge) = check.broadcast(
        b=check.field("b", b), pz=lepton.pz, ion_charge=check.real("ion_charge", ion_charge)
    )
    highest = np.broadcast_to(_highest_level(b.reshape(shape), lepton), shape).ravel()
    highest = highest if only is None else np.minimum(highest, only)
    check_limits(shape, (np.maximum(highest, lepton.n), ONE_VERTEX_LIMIT, "open Landau levels"))
    check_field(b, lepton.n)
    out = np.zeros((b.size, int(highest.max(initial=0)) + 1 if by_level else 1, 2))

    def work(points: Array) -> None:
        owner, levels = final_levels(highest[points], only)
        at = points[owner]
        one_direction = partial(_on_unit_charge, b[at], lepton.n, np.abs(pz[at]), levels, e_folds=e_folds)
        found = np.sum(threads.run(one_direction, signs, parallel=False), axis=0)
        np.add.at(out, (at, levels * by_level), leptons.over_initial_spin(lepton, found, 1))

    threads.run(
        work, split_by_size(highest + 1 if only is None else np.ones(b.size), ROWS_AT_ONCE), parallel=False
    )
    out[charge == 0] = 0  # even at a threshold, where it was inf
    sigma = leptons.in_spin_order(lepton, out * charge[:, None, None] ** 2, -1).reshape(
        *shape, *out.shape[1:]
    )
    both = np.array([sigma, photon_exchange.relative_error(e_folds) * sigma])
    return Estimate(from_kernel(both, state_axes("final"), state_axes("final", by_level=by_level)), rtol)


def _on_unit_charge(b: Array, n: int, pz: Array, n_final: Array, sign: int, e_folds: float) -> Array:
    """σ by row, initial spin and final spin. `sign` is that of p′_z, and p_z is not negative."""
    released = 2 * b * (n - n_final)  # p′_z² − p_z²
    pz_final = np.sqrt(np.maximum(pz * pz + released, 0))
    q_z = released / np.maximum(pz + pz_final, 1e-300) if sign > 0 else pz + pz_final
    initial = table_of_leg(b, Leg(n, pz, FIRST_SPIN_AXIS))
    final = table_of_leg(b, Leg(n_final, sign * pz_final, SECOND_SPIN_AXIS))
    points, out, highest = (
        table_of(kernels.Point(b=b, q_z=q_z)),
        np.zeros((b.size, 2, 2)),
        int(n_final.max(initial=n)),
    )

    def work(part: slice) -> None:
        kernels.integrals(
            e_folds, highest, initial[part], final[part], points[part], out[part].reshape(-1, 4)
        )

    threads.run(work, threads.chunks(costs.coulomb(np.minimum(n, n_final)), b.size))
    out[(sign > 0) & (n_final == n)] *= 1 - np.eye(2)  # no scattering, unless the spin flips
    out[(n_final > n) & (pz_final * pz_final <= -_AT_THRESHOLD * released)] = 0
    return per_flux(0.75 * b[:, None, None] * out, (pz * pz_final)[:, None, None], out > 0)


def _highest_level(b: Any, lepton: Lepton) -> Array:
    return lepton.n + np.floor(np.square(lepton.pz) / (2 * b))


EXAMPLES = {"collisions.coulomb_*": {"b": 1.5, "lepton": Electron(pz=2.1)}}
TABLES = {
    "coulomb": TableKind(
        "scattering on a fixed charge",
        "sigma_T",
        "collisions.coulomb_cross_section",
        "collisions.coulomb_channels",
        _highest_level,
    )
}
