"""Compton scattering, e γ → e γ. In the incoming lepton's rest frame, and with ψ†ψ = 2E,

    σ/σ_T = 3/(16 p·k) Σ_{n′} ∫dy ⟨|M|²⟩        (dσ/dΩ′)/σ_T = 3/(32π) ω′² |M|² / [(p·k)(p′·k′)]

Here p·k = Eω − p_z k_z, y is the final lepton's rapidity, ⟨ ⟩ is the mean over the azimuth, and M is the
amplitude of `virtual_lepton`. This is Eq. (69) of arXiv:2603.26545. The public docstrings have ψ†ψ = 1, which
divides |M|² by 4EE′; σ_T = 8πα²/3 and dy = ω′ dcosθ′/(E′ − p′_z cosθ′) then give their form.

A call passes through `scatter` below, which checks and plans it, and `jobs.run`. Then, under `kernels/`:

    processes/two_vertex/compton_total.py   the factor 3/(16 p·k), and the sum over n′
    processes/two_vertex/compton_level.py   ∫dy, around the poles of the crossed diagram
    processes/two_vertex/compton.py         the kinematics of |M|²; a call for dσ/dΩ′ starts here
    feynman/amplitude.py                    M, from `vertex.py` and `propagator.py`
"""

import itertools
import math
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import MODES, SPINS, Array, Values, table_of
from physics._calls.channels import Channels
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field
from physics._processes import costs, leptons
from physics._processes.entries import Features, TableKind
from physics._processes.one_vertex import cyclotron
from physics._processes.one_vertex.cyclotron import Resonance
from physics._processes.pairs import threshold_energies
from physics._processes.photons import check_elliptical, linear_mode
from physics._processes.two_vertex import jobs, virtual_lepton
from physics._processes.two_vertex.jobs import Job
from physics._processes.two_vertex.truncation import compared_with_whole_sum
from physics._processes.two_vertex.virtual_lepton import Options, highest_coupled_level
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.feynman.kinematics import LOWEST_PAIR_THRESHOLD
from physics.kernels.processes.averages import compton_transitions
from physics.kernels.processes.two_vertex import compton, compton_total
from physics.particles import Electron, Lepton, Photon

Direction = tuple[ArrayLike, ArrayLike | None]
"""θ′ and φ′ of the outgoing photon. Without φ′ the result is integrated over it."""

_CHANNELS = ("spin_final", "mode", "mode_final")  # the eight that a kernel gives, in its order
_SPARE_LEVELS = 4  # above the real leptons' levels, whose widths always matter


@compared_with_whole_sum
def cross_section(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    towards: Direction | None,
    n_final: int | None,
    spin_final: int | None,
    mode_final: str | None,
    *,
    options: Options,
) -> Values:
    """Differential if the photon leaves `towards` a direction, and otherwise the total."""
    picks = channel_picks(photon, spin_final, mode_final)
    return scatter(b, lepton, photon, towards, options, n_final, picks=picks).select(**picks)


@compared_with_whole_sum
def channels(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    towards: Direction | None,
    n_final: int | None,
    by_level: bool,
    *,
    options: Options,
) -> Channels:
    return scatter(b, lepton, photon, towards, options, n_final, by_level=by_level).channels()


def resonances(b: float, lepton: Lepton, theta: float, omega_max: float) -> list[Resonance]:
    return cyclotron.listed(b, lepton, theta, omega_max, with_lower_level=False)


def channel_picks(photon: Photon, spin_final: Any, mode_final: Any) -> dict[str, Any]:
    check_elliptical(photon)
    spin_final, mode_final = check.spin("spin_final", spin_final), check.mode("mode_final", mode_final)
    return {"spin_final": spin_final, "mode": photon.mode, "mode_final": mode_final}


def scatter(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    towards: Direction | None,
    options: Options,
    n_final: int | None,
    *,
    picks: dict[str, Any] | None = None,
    by_level: bool = False,
) -> Estimate:
    """All channels, with their errors. With `picks`, only that sum of them need meet a loose tolerance."""
    leptons.check_lepton(lepton)
    check_elliptical(photon)
    n_final, by_level = check.optional_level("n_final", n_final), check.flag("by_level", by_level)
    shape, job, highest = plan(
        b, lepton, photon, towards, options, n_final, linear_mode(photon) if picks else None
    )
    kernel: Any = compton.differential
    if towards is None:
        converge, ignored = compton_total.EACH_CHANNEL, np.zeros(8)
        if options.strict or by_level:
            converge = compton_total.EACH_TERM
        elif picks:
            converge, ignored = compton_total.WHOLE_SUM, _left_out(lepton.charge, **picks)
        if converge != compton_total.EACH_TERM and lepton.n == 0 and options.damped:
            job = _as_curve(job)
        kernel = partial(compton_total.cross_sections, ignored, converge)
    kernels, levels = by_spin(kernel, lepton, n_final, highest), (highest + 1,) if by_level else ()
    both = jobs.run(kernels, job, options, (math.prod(levels), 8)).reshape(2, *shape, *levels, 2, 2, 2)
    if towards is not None and towards[1] is None:
        both *= 2 * np.pi  # the kernel gave the mean over φ′
    axes = ("n_final",) * by_level + _CHANNELS
    return Estimate(
        Channels(leptons.in_spin_order(lepton, both, -len(_CHANNELS)), axes, ("mode",)), options.rtol
    )


def moments(
    b: float, lepton: Lepton, photon: Photon, options: Options, n_final: int | None, **finals: Any
) -> Array:
    """The three moments of σ for unpolarised light, by value or error, photon and moment."""
    return _sums(compton_total.MOMENTS, b, lepton, photon, options, n_final, finals)[..., :3] / len(MODES)


def with_interference(
    b: float, lepton: Lepton, photon: Photon, options: Options, n_final: int | None, **finals: Any
) -> Array:
    """For each photon: σ of "O" and "X", and the I with which `vertex.turned` by δ makes the first
    cos²δ σ_O + sin²δ σ_X − I sin 2δ."""
    found = _sums(compton_total.INTERFERENCE, b, lepton, photon, options, n_final, finals)[0]
    # The kernel keeps no negative result, so it gives the positive and the negative part.
    return np.column_stack([found[:, :2], found[:, 2] - found[:, 3]])


def _sums(
    which: int, b: float, lepton: Lepton, photon: Photon, options: Options, n_final: int | None, finals: Any
) -> Array:
    _, job, highest = plan(b, lepton, photon, None, options, n_final, None)
    kernel = partial(compton_total.cross_sections, _left_out(lepton.charge, mode=None, **finals), which)
    return jobs.run(by_spin(kernel, lepton, n_final, highest), job, options, (1, 8))[:, :, 0]


def transitions(
    b: float,
    lepton: Lepton,
    photons: tuple[Array, Array],
    options: Options,
    n_final: int,
    ellipticity: Array | float = 0.0,
    **finals: Any,
) -> Array:
    """`compton_transitions` for the k± of the photons before and after, by value or error, pair and mode."""
    (plus, minus), after = photons
    if not plus.size:
        return np.empty((2, 0, len(MODES)))
    k_perp, fields = np.sqrt(plus * minus), np.full(plus.size, b)
    s_minus_m2 = check.largest(leptons.rest_energy(b, lepton.n) * (plus + minus) + plus * minus)
    reached = max(lepton.n + math.floor(s_minus_m2 / (2 * b)), n_final)
    damped = check_work((), options, b, lepton.n, k_perp.max(), reached, n_final)[2]
    pair_o, pair_x = virtual_lepton.pair_widths(options, fields, k_perp)
    point = compton_transitions.Transition(
        plus, minus, after[0], after[1], pair_o, pair_x, -lepton.charge * ellipticity
    )
    usual_beta = np.sqrt(np.mean(plus * minus + after[0] * after[1]) / (2 * b))
    cost = costs.scattering(highest_coupled_level(max(lepton.n, n_final), usual_beta)) / LANES
    job = Job(fields, table_of(point), np.full(plus.size, damped), np.full(plus.size, cost), LANES)
    counted = 1 - np.array([_left_out(lepton.charge, mode=mode, **finals) for mode in MODES])
    kernels = by_spin(partial(compton_transitions.transitions, counted), lepton, n_final, n_final)
    return jobs.run(kernels, job, options, (1, len(MODES)))[:, :, 0]


def by_spin(kernel: Any, lepton: Lepton, n_final: int | None, highest: int) -> list[jobs.Kernel]:
    first = min(n_final or 0, highest + 1)
    return [
        partial(kernel, compton.States(n=lepton.n, spin=spin, first_final=first, stop_final=highest + 1))
        for spin in leptons.spin_indices(lepton)
    ]


def _as_curve(job: Job) -> Job:
    """If one quantity runs along the points, and most of the work is where the kernel can interpolate."""
    if len(job.points) < jobs.SHORTEST_CURVE:
        return job
    point = compton.Point(*job.points.T)
    middle = job.points[len(job.b) // 2 :][:3]
    moves = compton.Point(*(middle[1:] != middle[:-1]).T.astype(int))
    changes = moves.pz + moves.omega + moves.theta + 2 * moves.ellipticity  # no curve runs along the last
    is_smooth = point.omega * np.sin(point.theta) < compton_total.K_PERP_MAX
    if np.min(changes) == 1 and job.microseconds[is_smooth].sum() > 0.5 * job.microseconds.sum():
        return job._replace(
            is_curve=True, microseconds=job.microseconds * np.where(is_smooth, costs.INTERPOLATED, 1)
        )
    return job


@cache
def _left_out(charge: int, spin_final: int | None, mode: str | None, mode_final: str | None) -> Array:
    """1 for each of the kernel's channels that a sum does not take."""
    picks = (None if spin_final is None else -charge * spin_final, mode, mode_final)
    states = itertools.product(SPINS, MODES, MODES)
    return np.array(
        [any(p not in (None, s) for p, s in zip(picks, each, strict=True)) for each in states], float
    )


def check_work(
    shape: tuple[int, ...],
    options: Options,
    b: Any,
    n: int,
    k_perp: Any,
    reached: Any,
    n_final: int | None,
    mode: str | None = None,
) -> tuple[Any, Any, Any]:
    """Refuses too many levels. Warns of too strong a field, and of a real intermediate lepton.

    Returns the highest final level, the largest β of either photon, and the highest level whose width
    matters. `mode` is the linear one of the incoming photon, if only one is wanted.
    """
    highest = reached if n_final is None else np.minimum(reached, n_final)
    # β' is largest when the lepton ends on the lowest level and the photon leaves across B.
    beta = np.maximum(k_perp, leptons.rest_energy(b, reached + 1) - 1) / np.sqrt(2 * b)
    if n_final is not None:
        beta = np.minimum(beta, k_perp / np.sqrt(2 * b) + n**0.5 + highest**0.5 + compton.UNDERFLOWS)
    external, virtual = np.maximum(highest, n), highest_coupled_level(n, beta)
    # The product of the two vertices peaks where the geometric mean of their β would.
    mean_beta = np.sqrt(beta * k_perp / np.sqrt(2 * b))
    joined = virtual if n_final is None else np.minimum(virtual, highest_coupled_level(external, mean_beta))
    damped = np.maximum(joined, external + _SPARE_LEVELS)
    if options.n_virtual_max is not None:
        damped = np.maximum(np.minimum(damped, options.n_virtual_max), external)
    virtual_lepton.check_size(shape, options, external, virtual, damped)
    check_field(b, n, n_final if n_final == check.largest(highest) else 0)
    virtual_lepton.check_two_step(n > 0 and 0 not in shape, k_perp, b, mode)
    return highest, beta, damped


def plan(
    b: Any,
    lepton: Lepton,
    photon: Photon,
    towards: Direction | None,
    options: Options,
    n_final: int | None,
    mode: str | None,
) -> tuple[tuple[int, ...], Job, int]:
    """The broadcast shape, the job and its highest final level. All of `check_work` comes first."""
    theta_final, phi_final = towards or (0.0, None)
    shape, columns = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        ellipticity=photon.ellipticity,
        theta_final=check.angle("theta_final", theta_final) if towards else 0.0,
        phi_final=np.nan if phi_final is None else check.azimuth("phi_final", phi_final),
    )
    # Scalars are quicker than arrays of one.
    b, pz, omega, theta, phi, ellipticity, theta_final, phi_final = columns if shape else columns.ravel()
    n, k_perp = lepton.n, omega * leptons.sine(theta)
    highest, beta, damped = check_work(
        shape, options, b, n, k_perp, leptons.level_reached(b, n, pz, omega, theta), n_final, mode
    )
    top = int(check.largest(highest))
    pair_o, pair_x = virtual_lepton.pair_widths(options, b, k_perp)
    delta_phi = lepton.charge * (phi - phi_final)  # kernels know only electrons; NaN asks for the mean
    point = compton.Point(
        pz=pz,
        omega=omega,
        theta=theta,
        pair_o=pair_o,
        pair_x=pair_x,
        theta_final=theta_final,
        delta_phi=delta_phi,
        ellipticity=-lepton.charge * ellipticity,
    )
    crossed_poles = n + 2 * (k_perp > LOWEST_PAIR_THRESHOLD)
    rows_of_nodes = costs.rows_of_nodes(beta, crossed_poles) if towards is None else 1 / LANES
    cost = (
        (highest + 1 if n_final is None else 1)
        * rows_of_nodes
        * costs.scattering(damped if n_final is None else highest_coupled_level(n, beta))
    )
    job = Job(
        b=np.array(b, ndmin=1),
        points=table_of(point, np.shape(b)),
        damped_levels=np.array(damped, ndmin=1),
        microseconds=np.array(cost, ndmin=1),
        multiple=1 if towards is None else LANES,
        most_pieces=top + 1 if n_final is None else 1,
    )
    return shape, job, top


def _features(b: float, lepton: Lepton, photon: Photon) -> Features:
    """Above the pair threshold the photon's own width, with its sawtooth, regulates the crossed line."""
    theta, omega = photon.theta, photon.omega
    return Features(resonances(b, lepton, theta, omega), threshold_energies(b, theta, omega))


EXAMPLES = {
    "compton.*": {
        "b": 1.5,
        "lepton": Electron(pz=0.3),
        "photon": Photon(1.1, 1.0, phi=0.2),
        "theta_final": 2.3,
        "phi_final": 1.4,
        "theta": 1.0,
        "omega_max": 4,
    },
    "compton.contribution": {"diagram": "s"},
    "compton.final_energy": {"n_final": 0},
}
_TOTAL = TableKind(
    "Compton scattering",
    "sigma_T",
    "compton.cross_section",
    "compton.channels",
    leptons.highest_level,
    _features,
    elliptical=True,
)
TABLES = {
    "compton": _TOTAL,
    "compton-differential": _TOTAL._replace(
        summary="Compton scattering per cos(theta_final) or, with delta_phi, per steradian",
        function="compton.differential_cross_section",
        channels="compton.differential_channels",
    ),
}
