"""Cyclotron absorption, e γ → e. In the incoming lepton's rest frame, and with ψ†ψ = 2E, a line has

    ∫σ dω = π²α ω |J|² / [(p·k)(p′·k)]        full width = (Γ + Γ′)/(1 − v′ cosθ)

Here p·k = Eω − p_z k_z, and J is the vertex. This is Eq. (64) of arXiv:2603.26545, integrated over its delta
function. The public docstrings have ψ†ψ = 1, which divides |J|² by 4EE′. Results are divided by σ_T.

A call is checked here; `cyclotron.py` has the lines' positions. Then, under `kernels/`:

    processes/one_vertex/absorption.py   a line's kinematics, its profile, and the sum over lines
    feynman/vertex.py                    |J|²

In a strong field the lines above the photon fall off only as a power of their level. They are taken one by
one for a while, and from there to infinity as an integral over the level (Euler–Maclaurin), to 10⁻⁸.
"""

from functools import cache, partial
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values, table_of
from physics._calls.channels import Channels, check_options
from physics._calls.validity import check_field, check_limits
from physics._processes import costs, leptons
from physics._processes.entries import Features, TableKind
from physics._processes.one_vertex import cyclotron, level_widths, synchrotron
from physics._processes.one_vertex.cyclotron import Resonance
from physics._processes.photons import check_elliptical
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.maths.gauss import legendre_rule
from physics.kernels.processes.one_vertex import absorption as kernels
from physics.particles import Electron, Lepton, Photon

PROFILES = ("natural", "lorentz")

_SMOOTH_FROM = 32
"""So many levels above the photon, a line's wing changes slowly with its level."""
_TAIL_E_FOLDS = (0, 1.5, 3.25, 5.25, 7.5, 10.5, 14, 18)
"""The edges of the integral's panels, in the logarithm of the distance from the photon's level."""
_TAIL_NODES = 8  # in each panel


def line_energy(b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int) -> Values:
    return check.result(cyclotron.positions(b, lepton, theta, check.level("n_final", n_final))[0])


def line_strength(
    b: ArrayLike,
    lepton: Lepton,
    theta: ArrayLike,
    n_final: int,
    spin_final: int | None,
    mode: str | None,
    ellipticity: ArrayLike,
) -> Values:
    leptons.check_lepton(lepton)
    check_options(spin_final=spin_final, mode=mode)
    n_final = check.level("n_final", n_final)
    shape, (b, pz, theta, chi) = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        theta=check.angle("theta", theta),
        ellipticity=check.ellipticity("ellipticity", ellipticity),
    )
    check_limits(shape, (max(n_final, lepton.n), leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(b, lepton.n, n_final)
    strengths = np.zeros((len(b), 1, 8))
    if n_final > lepton.n:
        kernel = partial(kernels.strengths, lepton.n, n_final)
        point = kernels.Point(b=b, pz=pz, theta=theta, n_final=n_final, ellipticity=-lepton.charge * chi)
        strengths = threads.over_points(kernel, point, (1, 8), costs.vertex(lepton.n))
    return leptons.as_channels(lepton, strengths, shape, ("mode",)).select(spin_final=spin_final, mode=mode)


def line_width(
    b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int, spin_final: int | None
) -> Values:
    n_final, spin_final = check.level("n_final", n_final), check.spin("spin_final", spin_final)
    energy, lower, upper = cyclotron.positions(b, lepton, theta, n_final)
    if n_final <= lepton.n:
        return check.result(np.zeros_like(energy))
    before, after = type(lepton)(lepton.n, lepton.spin), type(lepton)(n_final, spin_final)
    lower_rate, upper_rate = (
        synchrotron.channels(b, each, by_level=False).select() for each in (before, after)
    )
    return check.result(lower * lower_rate + upper * upper_rate)


def lines(b: float, lepton: Lepton, theta: float, omega_max: float) -> list[Resonance]:
    return cyclotron.listed(b, lepton, theta, omega_max, with_lower_level=True)


def cross_section(
    b: ArrayLike, lepton: Lepton, photon: Photon, n_final: int | None, spin_final: int | None, profile: str
) -> Values:
    check_options(spin_final=spin_final)
    return profiles(b, lepton, photon, profile, n_final).select(spin_final=spin_final, mode=photon.mode)


def channels(b: ArrayLike, lepton: Lepton, photon: Photon, profile: str, n_max: int | None) -> Channels:
    return profiles(b, lepton, photon, profile, None, check.optional_level("n_max", n_max))


def last_single_line(reached: Any) -> Any:
    """The level after which the integral takes over. It moves in steps, so that photons can share it."""
    return _SMOOTH_FROM * (reached // _SMOOTH_FROM + 2)


@cache
def _tail() -> tuple[Array, Array]:
    """Offsets from the last single line, and weights that give the sum over all offsets from 1 on."""
    # The sum is the integral from ½, plus a 24th of the slope there.
    offsets, weights = [np.array([0.0, 1.0])], [np.array([-1, 1]) / 24]
    gauss, start = legendre_rule(_TAIL_NODES)[0], _SMOOTH_FROM + 0.5
    for low, radius in zip(_TAIL_E_FOLDS, np.diff(_TAIL_E_FOLDS) / 2, strict=False):
        # Levels are whole, so Gauss's nodes are rounded, and weighted anew.
        distance = np.round(start * np.exp(low + radius * (1 + gauss)))
        basis = legendre.legvander((np.log(distance / start) - low) / radius - 1, gauss.size - 1)
        offsets.append(distance - _SMOOTH_FROM)
        weights.append(2 * radius * distance * np.linalg.inv(basis)[0])
    return np.concatenate(offsets), np.concatenate(weights)


def _terms(b: float, n: int, n_final: int | None, last: int) -> Array:
    """A table of the kernel's `Term`s."""
    if n_final is not None:
        down, up = level_widths.table("synchrotron", b, n_final)[n_final]
        return table_of(kernels.Term(n_final, down, up, 1.0))[: int(n_final > n)]
    offsets, weights = _tail()
    levels = np.r_[n + 1 : last + 1, last + offsets]
    down, up = level_widths.continued("synchrotron", b, levels, last).T
    return table_of(kernels.Term(levels, down, up, np.r_[np.ones(last - n), weights]))


def profiles(
    b: ArrayLike, lepton: Lepton, photon: Photon, profile: str, n_final: int | None, n_max: int | None = 0
) -> Channels:
    """The sum of lines, or line `n_final` alone.

    The level `n_max` takes all higher ones too. None lists every line that is summed singly.
    """
    leptons.check_lepton(lepton)
    check_elliptical(photon)
    is_natural = check.one_of("profile", profile, PROFILES) == "natural"
    n, n_final = lepton.n, check.optional_level("n_final", n_final)
    shape, (b, pz, theta, omega, _, chi) = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        theta=photon.theta,
        omega=photon.omega,
        phi=photon.phi,
        ellipticity=photon.ellipticity,
    )
    reached = (
        leptons.level_reached(b, n, pz, omega, theta) if n_final is None else np.full(len(b), max(n_final, n))
    )
    check_limits(
        shape,
        (reached, leptons.ONE_VERTEX_LIMIT, "Landau levels"),
        (n_max or 0, last_single_line(leptons.ONE_VERTEX_LIMIT) + 1, "listed Landau levels"),
    )
    check_field(b, n, n_final)
    if n_max is None:
        n_max = int(last_single_line(reached.max(initial=n))) + 1
    last = np.maximum(last_single_line(reached), n_max - 1)
    points = table_of(
        kernels.Point(b=b, pz=pz, theta=theta, n_final=reached, omega=omega, ellipticity=-lepton.charge * chi)
    )
    cost = costs.vertex(n) * (last - n + _tail()[0].size if n_final is None else np.ones(len(b)))
    # Points with one field and one last line share their terms: the two make one key.
    order, parts = threads.by_field(b + 1j * last, cost, LANES)
    out = np.zeros((len(points), n_max + 1, 8))

    def work(part: slice) -> None:
        rows = part if order is None else order[part]
        field, values = b[rows][0], out[rows]
        with threads.preparing():
            terms = _terms(field, n, n_final, int(last[rows][0]))
        own = level_widths.table("synchrotron", field, n)[n]
        kernels.cross_sections(n, own, is_natural, terms, points[rows], values)
        out[rows] = values

    threads.run(work, parts)
    return leptons.as_channels(lepton, out, shape, ("mode",))


EXAMPLES = {
    "absorption.*": {
        "b": 1.5,
        "lepton": Electron(1, 1, 0.3),
        "photon": Photon(1.1, 1.0, phi=0.2),
        "theta": 1.0,
        "n_final": 2,
        "omega_max": 4,
    }
}
TABLES = {
    "absorption": TableKind(
        "cyclotron absorption, with lines of natural width",
        "sigma_T",
        "absorption.cross_section",
        "absorption.channels",
        highest_level=lambda b, lepton, photon: (
            last_single_line(leptons.highest_level(b, lepton, photon)) + 1
        ),
        features=lambda b, lepton, photon: Features(lines(b, lepton, photon.theta, photon.omega)),
        elliptical=True,
    ),
    "absorption-lines": TableKind(
        "cross section of an absorption line, integrated over omega",
        "sigma_T m c^2",
        "absorption.line_strength",
    ),
}
