"""The refractive index of the magnetised vacuum, at one loop. With k = ω sinθ and z = bT,

    n − 1 = sin²θ (αb/4π) ∫₀^∞dT ∫₀¹da N coth z exp[−T(1 − k²h)]

T is Schwinger's proper time, and a the share of the loop between its two vertices. N, for each mode, and h
are defined in `kernels/feynman/loop.py`. The integral is that of Adler 1971, Ann. Phys. 67, 599, and
converges for k < 2. Above, it is continued, and its real part is taken.

`kernels/processes/loop/vacuum.py` has Gauss rules up to the saddle point in T. Beyond it, it sums over pairs
of Landau levels, whose poles it integrates in closed form.
"""

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import threads
from physics._calls.arguments import MODES, Values, largest, table_of
from physics._calls.channels import Channels
from physics._calls.validity import check_field, check_limits, warn
from physics._processes import costs
from physics._processes.entries import Features, TableKind
from physics._processes.leptons import ONE_VERTEX_LIMIT
from physics._processes.pairs import highest_pair_level, photon_columns, threshold_energies
from physics.kernels.processes.loop import vacuum as kernels
from physics.particles import Photon
from physics.units import ALPHA

_LARGEST_TRUSTED = 0.1  # |n − 1|: the loop takes the photon as on the light cone, which it then no longer is
_LEAST_K_PERP = 1e-30  # stands in for 0


def refractivity(b: ArrayLike, photon: Photon) -> Values:
    values = _both_modes(b, photon).select(mode=photon.mode)
    _warn_if_large(values)
    return values


def channels(b: ArrayLike, photon: Photon) -> Channels:
    both = _both_modes(b, photon)
    _warn_if_large(both.values)
    return both


def _both_modes(b: ArrayLike, photon: Photon) -> Channels:
    shape, b, omega, sine = photon_columns(b, photon)
    point, has_level_sum = (
        kernels.Point(b=b, k_perp=np.maximum(omega * sine, _LEAST_K_PERP)),
        np.zeros(b.size),
    )
    kernels.needs_levels(table_of(point), has_level_sum)
    highest = has_level_sum * highest_pair_level(b, point.k_perp)
    check_limits(shape, (highest, ONE_VERTEX_LIMIT, "open Landau levels"))
    check_field(b)
    integrals = threads.over_points(kernels.integrals, point, (len(MODES),), costs.refractivity(highest), 1)
    values = integrals * (ALPHA / (4 * np.pi) * b * sine**2)[:, None]
    return Channels(values.reshape(*shape, len(MODES)), ("mode",), ("mode",))


def _warn_if_large(values: Values) -> None:
    if (most := largest(abs(values))) > _LARGEST_TRUSTED:
        warn(
            "large refractivity",
            f"|n − 1| reaches {most:.3g}: above {_LARGEST_TRUSTED}, one loop does not give the "
            "photon's dispersion.",
            largest=most,
        )


def _features(b: float, photon: Photon) -> Features:
    return Features(thresholds=threshold_energies(b, photon.theta, photon.omega))


EXAMPLES = {"vacuum.*": {"b": 1.5, "photon": Photon(5.2, 1.0, phi=0.2)}}
TABLES = {
    "refractivity": TableKind(
        "Re n - 1 of the magnetised vacuum",
        "1",
        "vacuum.refractivity",
        "vacuum.refractivity_channels",
        features=_features,
    )
}
