"""One-photon annihilation, e⁻e⁺ → γ. With ψ†ψ = 2E,

    σ = π²α Σ_modes |J|² / (b E₋E₊ |v₋ − v₊|)

J is the vertex between the electron and the positron's hole. This is Eq. (62) of arXiv:2603.26545. The public
docstrings have ψ†ψ = 1, which divides |J|² by 4E₋E₊. Results are divided by σ_T.

`channels` below is that formula, and `_processes/pairs.py` gives it E₋E₊|v₋ − v₊|. Under `kernels/`:

    processes/one_vertex/annihilation.py   the kinematics, in the frame of zero total p_z
    feynman/vertex.py                      |J|²
"""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import threads
from physics._calls.arguments import Values
from physics._calls.channels import Channels, check_options
from physics._calls.validity import check_field, check_limits
from physics._processes import costs, leptons, pairs
from physics._processes.entries import TableKind
from physics.kernels.processes.one_vertex import annihilation as kernels
from physics.particles import Electron, Positron
from physics.units import ALPHA, THOMSON


def cross_section(b: ArrayLike, electron: Electron, positron: Positron, mode: str | None) -> Values:
    check_options(mode=mode)
    return channels(b, electron, positron).select(mode=mode)


def channels(b: ArrayLike, electron: Electron, positron: Positron) -> Channels:
    pair, highest = pairs.incoming_pair(b, electron, positron), max(electron.n, positron.n)
    check_limits(pair.shape, (highest, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(pair.b, highest)
    kernel = partial(kernels.squared_currents, electron.n, positron.n)
    point = kernels.Point(b=pair.b, pz=pair.frame.pz)
    currents = threads.over_points(kernel, point, (1, 8), costs.vertex(highest))
    currents = currents.reshape(-1, 2, 2, 2)  # by point, the hole's spin, the electron's spin and mode
    currents = leptons.over_initial_spin(electron, leptons.over_initial_spin(positron, currents, 1), 1)
    values = np.pi**2 * ALPHA / THOMSON * currents / pair.b[:, None]
    is_open = np.array([True, highest > 0])  # the lowest level couples to the O mode alone
    values = pairs.per_flux(values, pair.frame.flux[:, None], is_open)
    return Channels(values.reshape(*pair.shape, 2), ("mode",))


EXAMPLES = {
    "annihilation.one_photon_*": {"b": 1.5, "electron": Electron(pz=0.3), "positron": Positron(pz=-0.4)}
}
TABLES = {
    "one-photon-annihilation": TableKind(
        "annihilation into one photon",
        "sigma_T",
        "annihilation.one_photon_cross_section",
        "annihilation.one_photon_channels",
    )
}
