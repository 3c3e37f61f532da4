"""Two-photon annihilation, e⁻e⁺ → γγ. In the frame of zero total p_z, and with ψ†ψ = 2E,

    dσ/σ_T = 3/(64πb) |M|² dω dk_z dΔφ / (E₋E₊ |v₋ − v₊|)

Here ω and k_z are photon 1's, and M is the amplitude of `virtual_lepton`, in which the electron emits both
photons and fills the positron's hole. The ½ for identical photons is included. This is Eq. (110) of
arXiv:2603.26545, in variables that do not need its Jacobian 1/|cosθ − cosθ′|. The public docstrings have
ψ†ψ = 1, which divides |M|² by 4E₋E₊.

A call is planned below, run by `jobs.run`, and divided by E₋E₊|v₋ − v₊| in `_run`. Under `kernels/`:

    processes/two_vertex/annihilation_total.py   the integrals over ω and cosθ
    processes/two_vertex/annihilation.py         the kinematics and |M|²; a differential call starts here
    feynman/amplitude.py                         M, from `vertex.py` and `propagator.py`
"""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import Array, Values, table_of
from physics._calls.channels import Channels, check_options
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field
from physics._processes import costs, leptons, pairs
from physics._processes.entries import TableKind
from physics._processes.pairs import IncomingPair
from physics._processes.two_vertex import jobs, virtual_lepton
from physics._processes.two_vertex.jobs import SHORTEST_CURVE, Job
from physics._processes.two_vertex.truncation import compared_with_whole_sum
from physics._processes.two_vertex.virtual_lepton import Options, highest_coupled_level
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes.two_vertex import annihilation, annihilation_total
from physics.particles import Electron, Positron

Modes = dict[str, str | None]
"""`mode_1` and `mode_2`."""

_K_PERP_MARGIN = 1e-6  # of the pair's energy: it covers the rounding of a photon 2 that moves almost along B


@compared_with_whole_sum
def differential(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    omega: ArrayLike,
    theta: ArrayLike,
    delta_phi: ArrayLike | None,
    modes: Modes | None,
    *,
    options: Options,
) -> Values | Channels:
    """The sum that `modes` names, or without them all channels."""
    check_options(**modes or {})
    azimuth = np.nan if delta_phi is None else check.azimuth("delta_phi", delta_phi)
    pair = pairs.incoming_pair(
        b,
        electron,
        positron,
        omega=check.energy("omega", omega),
        theta=check.angle("theta", theta),
        delta_phi=azimuth,
    )
    omega, theta = pair.columns["omega"], pair.columns["theta"]
    plus, minus = -2 * omega * np.sin(0.5 * (np.pi - theta)) ** 2, -2 * omega * np.sin(0.5 * theta) ** 2
    for n, pz in ((electron.n, pair.columns["pz_electron"]), (positron.n, pair.columns["pz_positron"])):
        mass = leptons.rest_energy(pair.b, n)
        boost = np.exp(np.arcsinh(pz / mass))
        plus, minus = plus + mass * boost, minus + mass / boost  # E ± p_z left for photon 2
    is_open = (plus >= 0) & (minus >= 0) & (plus + minus > 0)
    k_1, k_2 = is_open * omega * leptons.sine(theta), np.sqrt(is_open * plus * minus)
    point = annihilation.Point(
        largest_k_perp=np.maximum(k_1, k_2) + _K_PERP_MARGIN * pair.frame.energy, **pair.columns
    )
    job = _plan(pair, point, options, mean_k_perp=np.sqrt(k_1 * k_2), rows_of_nodes=1 / LANES)
    estimate = _run(annihilation.differential, pair, job._replace(multiple=LANES), options, is_open)
    estimate.both.values[...] *= 2 * np.pi if delta_phi is None else 1
    return estimate.select(**modes) if modes else estimate.channels()


@compared_with_whole_sum
def integral(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    omega_min: ArrayLike,
    modes: Modes | None,
    *,
    options: Options,
    **held: ArrayLike,
) -> Values | Channels:
    """The total or, if photon 1's `omega` or `theta` is `held`, its distribution in that."""
    check_options(**modes or {})
    held = {name: check.range_of(name)(name, value) for name, value in held.items()}
    pair = pairs.incoming_pair(b, electron, positron, omega_min=check.energy("omega_min", omega_min), **held)
    energy, pz, least = pair.frame.energy, pair.frame.pz, pair.columns["omega_min"]
    is_open = least < 0.5 * energy
    if "omega" in held:
        is_open &= (least <= pair.columns["omega"]) & (pair.columns["omega"] <= energy - least)
    point = annihilation.Point(largest_k_perp=energy, **pair.columns)._replace(
        pz_electron=pz, pz_positron=-pz
    )
    poles = 1 + electron.n + positron.n
    rows_of_nodes = 2 * poles * (1 if held else 2 * LANES * poles)
    job = _plan(pair, point, options, mean_k_perp=0.5 * energy, rows_of_nodes=rows_of_nodes)
    pooled = modes is not None and not any(modes.values()) and not options.strict
    is_smooth = not held and electron.n == positron.n == 0  # a total that meets no pole
    if is_smooth and not options.strict and pz.size >= SHORTEST_CURVE and least[0] == least[1]:
        job = job._replace(is_curve=True)
    estimate = _run(partial(annihilation_total.integrals, job.is_curve, pooled), pair, job, options, is_open)
    return estimate.select(**modes) if modes else estimate.channels()


def _plan(
    pair: IncomingPair, point: annihilation.Point, options: Options, mean_k_perp: Array, rows_of_nodes: float
) -> Job:
    """Refuses too many levels. Warns of too strong a field, and of an excited lepton, which can radiate."""
    b, n = pair.b, max(pair.electron.n, pair.positron.n)
    virtual = highest_coupled_level(n, point.largest_k_perp / np.sqrt(2 * b))
    damped = virtual_lepton.crossed_levels(options, n, mean_k_perp / np.sqrt(2 * b))
    virtual_lepton.check_size(pair.shape, options, n, virtual, damped)
    check_field(b, n)
    virtual_lepton.check_two_step(n > 0 and len(b) > 0)
    cost = rows_of_nodes * costs.CROSSED_LEVEL * virtual
    return Job(b=b, points=table_of(point), damped_levels=damped, microseconds=cost, multiple=1)


def _run(kernel: Any, pair: IncomingPair, job: Job, options: Options, is_open: Array) -> Estimate:
    """Averages over the spins, and divides by the flux."""
    kernels = [
        partial(kernel, annihilation.States(pair.electron.n, spin, pair.positron.n, hole_spin))
        for spin in leptons.spin_indices(pair.electron)
        for hole_spin in leptons.spin_indices(pair.positron)
    ]
    wanted = is_open & (pair.frame.flux > 0)
    both = np.zeros((2, len(wanted), 4))
    both[:, wanted] = jobs.run(kernels, job.only(wanted), options, (1, 8))[:, :, 0, :4]  # OO, OX, XO, XX
    both = pairs.per_flux(both, pair.frame.flux[:, None], is_open[:, None])
    return Estimate(Channels(both.reshape(2, *pair.shape, 2, 2), ("mode_1", "mode_2")), options.rtol)


EXAMPLES = {
    "annihilation.two_photon_*": {
        "b": 1.5,
        "electron": Electron(pz=0.3),
        "positron": Positron(pz=-0.4),
        "omega": 1.1,
        "theta": 1.0,
        "delta_phi": 1.4,
        "omega_min": 0.05,
    }
}
TABLES = {
    "two-photon-annihilation": TableKind(
        "annihilation into two photons",
        "sigma_T",
        "annihilation.two_photon_cross_section",
        "annihilation.two_photon_channels",
    ),
    "two-photon-annihilation-differential": TableKind(
        "two-photon annihilation per omega, cos(theta) of photon 1 and, with delta_phi, radian",
        "sigma_T / (m c^2)",
        "annihilation.two_photon_differential_cross_section",
        "annihilation.two_photon_differential_channels",
    ),
}
