"""The Landau states, of which every process is made.

    E = √(1 + 2nb + p_z²)
    ψ†ψ = √b [up² φ²ₙ₋₁(x√b) + down² φ²ₙ(x√b)]
    I²(n, n′; x) = D(n′, n)² at β² = x

The first is Eq. (3) of arXiv:2603.26545. Under `kernels/`:

    processes/landau.py    the density and the overlap
    feynman/spinors.py     up and down
    maths/laguerre.py      φ and D, from one recurrence
"""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Values
from physics._calls.validity import check_field, check_limits
from physics._processes import costs, leptons
from physics._processes.two_vertex.virtual_lepton import VIRTUAL_LIMIT
from physics.kernels.processes import landau as kernels
from physics.particles import Electron, Lepton

_DISTANCE = check.Range("length", -1e30, 1e30, "a finite distance, in ħ/mc (at most 1e30 in size)")
_KICK = check.Range("number", 0, 1e30, "k⊥²/2b, a finite number from 0 to 1e30")


def energy(b: ArrayLike, lepton: Lepton) -> Values:
    leptons.check_lepton(lepton)
    shape, (fields, pz) = check.broadcast(b=check.field("b", b), pz=lepton.pz)
    check_field(fields, lepton.n)
    return check.result(np.hypot(leptons.rest_energy(fields, lepton.n), pz).reshape(shape))


def density(b: ArrayLike, lepton: Lepton, x: ArrayLike) -> Values:
    leptons.check_lepton(lepton)
    shape, (fields, _, places) = check.broadcast(b=check.field("b", b), pz=lepton.pz, x=_DISTANCE("x", x))
    check_limits(shape, (lepton.n, VIRTUAL_LIMIT, "Landau levels"))
    check_field(fields, lepton.n)
    kernel, point = partial(kernels.densities, lepton.n), kernels.Place(b=fields, x=places)
    by_spin = threads.over_points(kernel, point, (2,), costs.vertex(lepton.n // 2))
    return check.result(leptons.over_initial_spin(lepton, by_spin, -1).reshape(shape))


def overlap(n: int, n_final: int, x: ArrayLike) -> Values:
    levels, kicks = (check.level("n", n), check.level("n_final", n_final)), _KICK("x", x)
    check_limits(kicks.shape, (max(levels), VIRTUAL_LIMIT, "Landau levels"))
    kernel, point = partial(kernels.squared_overlaps, *levels), kernels.Kick(x=kicks.ravel())
    return check.result(
        threads.over_points(kernel, point, (1,), costs.vertex(min(levels))).reshape(kicks.shape)
    )


EXAMPLES = {"landau.*": {"b": 1.5, "lepton": Electron(2, pz=0.3), "n": 2, "n_final": 3, "x": 0.4}}
