"""Double Compton scattering, e γ → e γγ. With ψ†ψ = 2E, and the ½ for identical photons included,

    (dσ/dω₁ dΩ₁ dΩ₂)/σ_T = (3α/256π³) Σ_{n′} ω₁ω₂² |M|²/[(p·k)(p′·k₂)]

where p·k = Eω − p_z k_z. M = Σ ⟨f| V₃ S V₂ S V₁ |i⟩ runs over the six orders of the photons, with the vertex
V and the propagator S of `two_vertex/virtual_lepton.py`: the Feynman rules of arXiv:2603.26545. Every excited
virtual level has the regulator's width, in the incoming lepton's frame, and none those of external particles.

A call passes through `scatter` below and `jobs.run`. Then, under `kernels/`:

    processes/three_vertex/double_compton.py   the kinematics, the factor above, and the six orders
    feynman/chain.py                           one order: each end is a vertex and a propagator, and the
                                               middle vertex joins them level by level
"""

from functools import partial
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Values, largest, table_of
from physics._calls.channels import check_options, from_kernel
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, warn
from physics._processes import costs, leptons
from physics._processes.leptons import rest_energy
from physics._processes.one_vertex.level_widths import WIDTH_LIMIT
from physics._processes.two_vertex import jobs
from physics._processes.two_vertex.jobs import Job
from physics._processes.two_vertex.virtual_lepton import check_size, checked_options, highest_coupled_level
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.feynman.kinematics import LOWEST_PAIR_THRESHOLD
from physics.kernels.processes.three_vertex import double_compton as kernels
from physics.kernels.processes.two_vertex.compton import States
from physics.particles import Electron, Lepton, Photon

_OUTGOING = ("omega_1", "theta_1", "phi_1", "theta_2", "phi_2")
_CHANNELS = ("spin_final", "mode", "mode_1", "mode_2")  # in the kernel's order
_MORE_WIDTHS = 1.8  # the kernel follows its levels to rounding, and with too few widths it must run again


def cross_section(
    b: Any,
    lepton: Lepton,
    photon: Photon,
    outgoing: tuple[Any, ...],
    n_final: Any,
    regulator: str,
    rtol: float,
    **picks: Any,
) -> Values:
    check_options(**picks)
    return scatter(b, lepton, photon, outgoing, n_final, regulator, rtol).select(mode=photon.mode, **picks)


def scatter(
    b: Any,
    lepton: Lepton,
    photon: Photon,
    outgoing: tuple[Any, ...],
    n_final: Any,
    regulator: str,
    rtol: float,
    *,
    by_level: bool = False,
) -> Estimate:
    """`outgoing` are ω₁, θ₁, φ₁, θ₂ and φ₂."""
    options = checked_options(regulator, "synchrotron", None, rtol)
    n_final, by_level = check.optional_level("n_final", n_final), check.flag("by_level", by_level)
    leptons.check_lepton(lepton)
    check.instance("photon", photon, Photon)
    shape, (b, pz, omega, theta, phi, _, omega_1, theta_1, phi_1, theta_2, phi_2) = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        ellipticity=photon.ellipticity,
        **{name: check.range_of(name)(name, value) for name, value in zip(_OUTGOING, outgoing, strict=True)},
    )
    n, k_perp = lepton.n, omega * leptons.sine(theta)
    reached = leptons.level_reached(b, n, pz, omega, theta)
    highest = reached if n_final is None else np.minimum(reached, n_final)
    beta = np.maximum(k_perp, rest_energy(b, reached + 1) - 1) / np.sqrt(2 * b)
    virtual = highest_coupled_level(np.maximum(highest, n), beta)
    check_size(shape, options, np.maximum(reached, n), virtual, virtual)
    check_field(b, n)
    if largest(reached) > 0 or largest(k_perp) >= LOWEST_PAIR_THRESHOLD:
        warn(
            "scatters first",
            "The intermediate lepton can be real: the result includes that two-step process, which Compton "
            "scattering and one-photon rates count too.",
        )

    count, sense = int(largest(highest)) + 1, -lepton.charge  # a positron gyrates the other way
    point = kernels.Point(
        pz, omega, theta, omega_1, theta_1, theta_2, sense * (phi_1 - phi), sense * (phi_2 - phi)
    )
    job = Job(
        b=b,
        points=table_of(point),
        damped_levels=np.minimum(_MORE_WIDTHS * virtual, WIDTH_LIMIT),
        microseconds=(highest + 1 if n_final is None else 1) * costs.three_photons(virtual) / LANES,
        multiple=LANES,
        most_pieces=count if n_final is None else 1,
    )
    first, levels = min(n_final or 0, count), count if by_level else 1
    by_spin = [
        partial(kernels.differential, States(n, spin, first, count)) for spin in leptons.spin_indices(lepton)
    ]
    both = jobs.run(by_spin, job, options, (2 * levels, 8)).reshape(2, *shape, levels, 2, 2, 2, 2)
    if np.isinf(both[0]).any():
        warn(
            "pole",
            "A virtual lepton is exactly on a level without a width, so the cross section is infinite.",
        )
    axes, flipped = ("n_final", *_CHANNELS), ("spin_final",) if lepton.charge > 0 else ()
    return Estimate(
        from_kernel(both, axes, axes if by_level else _CHANNELS, flipped=flipped, incoming=("mode",)),
        options.rtol,
    )


EXAMPLES = {
    "double_compton.*": {
        "b": 1.5,
        "lepton": Electron(pz=0.3),
        "photon": Photon(0.7, 1.0, phi=0.2),
        "omega_1": 0.15,
        "theta_1": 1.3,
        "phi_1": 0.9,
        "theta_2": 2.1,
        "phi_2": 2.9,
    }
}
