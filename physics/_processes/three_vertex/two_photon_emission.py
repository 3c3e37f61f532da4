"""Two-photon emission, e → e γγ. With ψ†ψ = 2E, and the ½ for identical photons included,

    dΓ/(dω₁ dcosθ₁ dcosθ₂ dΔφ) = (α²/32π²) Σ_{n′} ω₁ω₂² |M|²/[E (p′·k₂)]

where p·k = Eω − p_z k_z. M is the amplitude of `two_vertex/virtual_lepton.py` with both photons outgoing:
Compton's of arXiv:2603.26545, crossed. Only the levels between n and n′ get a width, since only they can be
real. `two_photon_emission_total.py` integrates it.

A call passes through `differential` below and `jobs.run`. Then, under `kernels/`:

    processes/three_vertex/two_photon_emission.py   the kinematics and the factor above
    feynman/amplitude.py                            M, at one Δφ or averaged over it
"""

from functools import partial
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array, Values, table_of
from physics._calls.channels import check_options, from_kernel
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, check_limits, warn
from physics._processes import costs, leptons
from physics._processes.two_vertex import jobs
from physics._processes.two_vertex.jobs import Job
from physics._processes.two_vertex.virtual_lepton import (
    OPEN_LIMIT,
    Options,
    checked_options,
    highest_coupled_level,
)
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes.three_vertex import two_photon_emission as kernels
from physics.kernels.processes.two_vertex.compton import States
from physics.particles import Electron, Lepton

CHANNELS = ("spin_final", "mode_1", "mode_2")
"""The eight that the kernel gives, in its order."""


def differential_rate(
    b: Any, lepton: Lepton, photons: tuple[Any, ...], n_final: Any, regulator: str, rtol: float, **picks: Any
) -> Values:
    check_options(**picks)
    return differential(b, lepton, photons, n_final, regulator, rtol).select(**picks)


def differential(
    b: Any,
    lepton: Lepton,
    photons: tuple[Any, ...],
    n_final: Any,
    regulator: str,
    rtol: float,
    *,
    by_level: bool = False,
) -> Estimate:
    """`photons` are ω₁, θ₁, θ₂ and Δφ. A Δφ of None is integrated."""
    leptons.check_lepton(lepton)
    options = checked_options(regulator, "synchrotron", None, rtol)
    omega_1, theta_1, theta_2, delta_phi = photons
    shape, (b, pz, omega_1, theta_1, theta_2, azimuth) = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        omega_1=check.energy("omega_1", omega_1),
        theta_1=check.angle("theta_1", theta_1),
        theta_2=check.angle("theta_2", theta_2),
        delta_phi=np.nan if delta_phi is None else check.azimuth("delta_phi", delta_phi),
    )
    point, levels = (
        kernels.Point(pz, omega_1, theta_1, theta_2, -lepton.charge * azimuth),
        max(lepton.n, 1) if by_level else 1,
    )
    both = run(b, lepton, checked_final_levels(shape, b, lepton, n_final), point, options, levels)
    both = both.reshape(2, *shape, levels, 2, 2, 2) * (2 * np.pi if delta_phi is None else 1)
    axes, flipped = ("n_final", *CHANNELS), ("spin_final",) if lepton.charge > 0 else ()
    return Estimate(from_kernel(both, axes, axes if by_level else CHANNELS, flipped=flipped), options.rtol)


def checked_final_levels(
    shape: tuple[int, ...], b: Array, lepton: Lepton, n_final: Any, longest_fall: int = OPEN_LIMIT
) -> range:
    """Refuses a lepton above `OPEN_LIMIT`, and a fall by more levels than the work allows.

    It warns of too strong a field, and of a fall by two levels or more, whose intermediate lepton can be
    real.
    """
    only, n = check.optional_level("n_final", n_final), lepton.n
    check_limits(
        shape,
        (n, OPEN_LIMIT, "Landau levels"),
        (n - (only or 0), longest_fall, "levels from n down to n_final"),
    )
    check_field(b, n)
    finals = range(n) if only is None else range(min(only, n), min(only + 1, n))
    if finals and n - finals[0] > 1 and b.size:
        warn(
            "cascade",
            "A fall by two levels or more can be a cascade: the result includes that two-step process, which "
            "one-photon emission counts too.",
        )
    return finals


def run(b: Any, lepton: Lepton, finals: range, point: kernels.Point, options: Options, levels: int) -> Array:
    """Values and errors by point, final level (summed if `levels` is 1) and `CHANNELS` as one axis."""
    n, points, fall = lepton.n, table_of(point), lepton.n - finals.start
    cost = len(finals) * costs.scattering(highest_coupled_level(n, np.sqrt(fall))) / LANES
    job = Job(
        b=np.full(len(points), b),
        points=points,
        damped_levels=np.full(len(points), n - 1 if fall > 1 else 0),
        microseconds=np.full(len(points), cost),
        multiple=LANES,
        most_pieces=max(len(finals), 1),
    )
    by_spin = [
        partial(kernels.differential, States(n, spin, finals.start, finals.stop))
        for spin in leptons.spin_indices(lepton)
    ]
    return jobs.run(by_spin, job, options, (levels, 8))


EXAMPLES = {
    "synchrotron.two_photon_*": {
        "b": 1.5,
        "lepton": Electron(1, pz=0.3),
        "omega_1": 0.2,
        "theta_1": 1.0,
        "theta_2": 2.1,
        "delta_phi": 0.7,
        "omega_min": 0.05,
    }
}
