"""Synchrotron self-absorption, e γ → e. Energies are in mc² and cross sections in σ_T.

At tree level each line is a delta function. It is given here by its area, or with its natural width.
"""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from physics import synchrotron
from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Values
from physics._calls.channels import Channels, check_options
from physics._calls.validity import check_field, check_limits
from physics._processes import costs, leptons
from physics._processes.entries import Features, TableKind
from physics._processes.one_vertex import cyclotron
from physics._processes.one_vertex.absorption import last_single_line, profiles
from physics._processes.one_vertex.cyclotron import Resonance
from physics.kernels.processes.one_vertex import absorption as kernels
from physics.particles import Electron, Lepton, Photon

__all__ = ["channels", "cross_section", "line_energy", "line_strength", "line_width", "lines"]


def line_energy(b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int) -> Values:
    """The energy of the photon at `theta` that lifts the lepton to `n_final`; 0 if that is no rise.

    >>> from physics import Electron
    >>> line_energy(4, Electron(), np.pi / 2, 1)
    2.0
    """
    return check.result(cyclotron.positions(b, lepton, theta, check.level("n_final", n_final))[0])


def line_strength(
    b: ArrayLike,
    lepton: Lepton,
    theta: ArrayLike,
    n_final: int,
    *,
    spin_final: int | None = None,
    mode: str | None = None,
) -> Values:
    """The line's area in σ_T mc², ∫σ dω = 4π²α |J|² / [ω (1 − v cosθ)(1 − v' cosθ)].

    A `spin_final` of None is summed and a `mode` of None averaged.

    >>> from physics import Electron
    >>> round(line_strength(1e-6, Electron(), 0.0, 1), 1)  # 3π/4α, the classical value
    322.9
    """
    leptons.check_lepton(lepton)
    check_options(spin_final=spin_final, mode=mode)
    n_final = check.level("n_final", n_final)
    shape, (b, pz, theta) = check.broadcast(
        b=check.field("b", b), pz=lepton.pz, theta=check.angle("theta", theta)
    )
    check_limits(shape, (max(n_final, lepton.n), leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(b, lepton.n, n_final)
    strengths = np.zeros((len(b), 1, 8))
    if n_final > lepton.n:
        kernel, point = (
            partial(kernels.strengths, lepton.n, n_final),
            kernels.Point(b=b, pz=pz, theta=theta, n_final=n_final),
        )
        strengths = threads.over_points(kernel, point, (1, 8), costs.vertex(lepton.n))
    return leptons.as_channels(lepton, strengths, shape, ("mode",)).select(spin_final=spin_final, mode=mode)


def line_width(
    b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int, *, spin_final: int | None = None
) -> Values:
    """The line's full width at half maximum, (Γ + Γ')/(1 − v' cosθ). An open spin's rate is averaged."""
    n_final, spin_final = check.level("n_final", n_final), check.spin("spin_final", spin_final)
    energy, lower, upper = cyclotron.positions(b, lepton, theta, n_final)
    if n_final <= lepton.n:
        return check.result(np.zeros_like(energy))
    before, after = type(lepton)(lepton.n, lepton.spin), type(lepton)(n_final, spin_final)
    return check.result(lower * synchrotron.rate(b, before) + upper * synchrotron.rate(b, after))


def lines(b: float, lepton: Lepton, theta: float, omega_max: float) -> list[Resonance]:
    """Every line up to `omega_max`, one for each level and spin, by rising energy."""
    return cyclotron.listed(b, lepton, theta, omega_max, with_lower_level=True)


def cross_section(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    profile: str = "natural",
) -> Values:
    """The sum of all lines in σ_T, each with its `line_strength` and `line_width`, at the field b = B/B_Q.

    `n_final` and `spin_final` pick lines by their upper state. A line of the "natural" `profile` is a
    Lorentzian that falls off as ω²/ω_line² below its centre, as a damped oscillator's does. "lorentz" leaves
    that factor out, and far below a line can then exceed the scattering of which absorption is a part.

    >>> from physics import Electron, Photon
    >>> peak = cross_section(4, Electron(), Photon(2, np.pi / 2), n_final=1, spin_final=-1)
    >>> area = line_strength(4, Electron(), np.pi / 2, 1, spin_final=-1)
    >>> round(peak * line_width(4, Electron(), np.pi / 2, 1, spin_final=-1) / area * np.pi, 6)
    2.0
    """
    check_options(spin_final=spin_final)
    return profiles(b, lepton, photon, profile, n_final).select(spin_final=spin_final, mode=photon.mode)


def channels(
    b: ArrayLike, lepton: Lepton, photon: Photon, *, profile: str = "natural", n_max: int | None = None
) -> Channels:
    """`cross_section` by n_final, spin_final and mode; the photon's own mode is ignored.

    The levels never end, so the last that is listed, `n_max`, holds all higher ones too. By default it lies
    over 32 levels above those that the photons reach.
    """
    return profiles(b, lepton, photon, profile, None, check.optional_level("n_max", n_max))


_EXAMPLE = {
    "b": 1.5,
    "lepton": Electron(1, 1, 0.3),
    "photon": Photon(1.1, 1.0, phi=0.2),
    "theta": 1.0,
    "n_final": 2,
    "omega_max": 4,
}
_TABLES = {
    "absorption": TableKind(
        "cyclotron absorption, with lines of natural width",
        "sigma_T",
        cross_section,
        channels,
        lambda b, lepton, photon: last_single_line(leptons.highest_level(b, lepton, photon)) + 1,
        lambda b, lepton, photon: Features(lines(b, lepton, photon.theta, photon.omega)),
    ),
    "absorption-lines": TableKind(
        "cross section of an absorption line, integrated over omega", "sigma_T m c^2", line_strength
    ),
}
