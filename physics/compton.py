"""Compton scattering, e γ → e γ, on any Landau level. Cross sections are in σ_T.

The formula as the code has it, and the way to its kernel, are in `physics/_processes/two_vertex/compton.py`.
"""

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import Values
from physics._calls.channels import Channels
from physics._calls.docstrings import documented_with
from physics._calls.validity import check_field
from physics._processes.leptons import check_lepton
from physics._processes.one_vertex.cyclotron import Resonance
from physics._processes.photons import check_elliptical
from physics._processes.two_vertex import compton as process
from physics._processes.two_vertex import compton_parts
from physics._processes.two_vertex.shares import Shares
from physics._processes.two_vertex.virtual_lepton import checked_options
from physics.kinematics import system
from physics.particles import Lepton, Photon

__all__ = [
    "channels",
    "contribution",
    "contribution_channels",
    "cross_section",
    "differential_channels",
    "differential_cross_section",
    "final_energy",
    "resonances",
]

_documented = documented_with(
    phi_final="""phi_final : float or array_like, optional
        Its azimuth, in radians. None integrates over it.""",
    only_level="""n_final : int, optional
        The only final level to compute; the others are left at 0. None computes all that are open.""",
    warns="""ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1; if `rtol` is missed, or `n_virtual_max` is too low; and if the
        intermediate lepton can be real, as the incoming one is excited or the photon can make a pair.""",
)


@_documented
def cross_section(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The total cross section for a photon to scatter off a lepton.

    Parameters
    ----------
    $b $lepton $elliptical_photon $n_final $spin_final $mode_final $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        The cross section in σ_T, with the broadcast shape of the arguments. A closed channel gives 0.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns

    See Also
    --------
    channels : All final states from one pass.
    contribution : The share of one diagram or virtual level.
    resonances : Where the peaks are, which a plain grid of energies misses.

    Notes
    -----
    With primes on the outgoing particles, v the lepton's velocity along B, and states with ψ†ψ = 1::

        σ = ∫ dΩ′ α² (ω′/ω) |M|² / [(1 − v cosθ)(1 − v′ cosθ′)]

    M sums both diagrams over every level and spin of the virtual lepton. σ does not change under boosts
    along B. The code is in `physics/_processes/two_vertex/compton.py`.

    With `n_final`, only that level counts towards the limit of levels, so far higher energies are in reach.

    An `rtol` above the default makes long curves on the lowest level several times quicker, as they are then
    interpolated between exact points. For that, let one quantity rise or fall along the last axis. Each
    value still meets `rtol`, but within it depends on its neighbours.

    At ω ≪ 1 the terms of M are each 1/ω times their sum. On the lowest level they are cancelled
    algebraically, so `rtol` holds at any ω. Rounding defeats it, with a warning, for an excited lepton that
    stays on its level, if both ω in its frame and the level's width are below 2 × 10⁻¹⁶/rtol. The other
    levels, and the total, then warn too but keep their digits.

    References
    ----------
    $paper
    Section IV B, Eq. (69).

    Examples
    --------
    Far below the cyclotron energy the O mode has σ_T sin²θ, and the X mode only σ_T (ω/b)²:

    >>> from math import pi
    >>> from physics import Electron, Photon, compton
    >>> round(compton.cross_section(10, Electron(), Photon(1e-4, pi / 3, "O")), 3)
    0.75
    >>> print(f"{compton.cross_section(10, Electron(), Photon(1e-4, pi / 3, 'X')):.2e}")
    1.00e-10
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return process.cross_section(b, lepton, photon, None, n_final, spin_final, mode_final, options=options)


@_documented
def differential_cross_section(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    theta_final: ArrayLike,
    phi_final: ArrayLike | None = None,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The cross section per solid angle of the scattered photon, or per cosθ′.

    Parameters
    ----------
    $b $lepton $elliptical_photon $theta_final $phi_final $n_final $spin_final $mode_final
    $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        dσ/dΩ′ in σ_T per steradian or, without `phi_final`, dσ/dcosθ′ in σ_T.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns

    Notes
    -----
    In the notation of `cross_section`, summed over the final levels, each of which has its own ω′::

        dσ/dΩ′ = α² (ω′/ω) |M|² / [(1 − v cosθ)(1 − v′ cosθ′)]

    The integral over the azimuth is exact, as a sum of Bessel functions. At one azimuth, rounding can
    defeat `rtol`, with a warning: in a result that is exponentially small, and in a weak channel beside a
    soft photon, with a change of level. The code is in `physics/_processes/two_vertex/compton.py`.

    References
    ----------
    $paper
    Eq. (69), and Eq. (89) for the azimuth.

    Examples
    --------
    A soft O-mode photon shakes the electron along B, which radiates as a dipole, (3/4) sin²θ sin²θ′:

    >>> from math import pi
    >>> from physics import Electron, Photon, compton
    >>> soft = Photon(1e-4, pi / 2, "O")
    >>> compton.differential_cross_section(10, Electron(), soft, [pi / 4, pi / 2]).round(3)
    array([0.375, 0.75 ])
    """
    options, towards = checked_options(regulator, widths, n_virtual_max, rtol), (theta_final, phi_final)
    return process.cross_section(b, lepton, photon, towards, n_final, spin_final, mode_final, options=options)


@_documented
def channels(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    *,
    n_final: int | None = None,
    by_level: bool = True,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """The total cross section for every final level, spin and pair of polarisations, from one pass.

    Parameters
    ----------
    $b $lepton $elliptical_photon_in_both_modes $only_level $by_level $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    Channels
        In σ_T, with the axes n_final, spin_final, mode and mode_final. Each channel meets `rtol`.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns

    Notes
    -----
    These are the terms of the sum in `cross_section`, which gives the formula.

    References
    ----------
    $paper
    Eq. (69), and Eq. (90) for the highest final level.

    Examples
    --------
    A quarter of the soft X-mode photons that scatter come out in the O mode:

    >>> from physics import Electron, Photon, compton
    >>> sigma = compton.channels(10, Electron(), Photon(1e-4, 1.0))
    >>> sigma.axes
    ('n_final', 'spin_final', 'mode', 'mode_final')
    >>> round(sigma.select(mode="X", mode_final="O") / sigma.select(mode="X"), 2)
    0.25
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return process.channels(b, lepton, photon, None, n_final, by_level, options=options)


@_documented
def differential_channels(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    theta_final: ArrayLike,
    phi_final: ArrayLike | None = None,
    *,
    n_final: int | None = None,
    by_level: bool = True,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """The differential cross section for every final level, spin and pair of polarisations, from one pass.

    Parameters
    ----------
    $b $lepton $elliptical_photon_in_both_modes $theta_final $phi_final $only_level $by_level
    $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    Channels
        In σ_T per steradian or, without `phi_final`, per cosθ′. The axes are n_final, spin_final, mode and
        mode_final.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns

    Notes
    -----
    These are the terms of the sum in `differential_cross_section`, which gives the formula.

    References
    ----------
    $paper
    Eq. (69).

    Examples
    --------
    A soft O-mode photon keeps its mode:

    >>> from math import pi
    >>> from physics import Electron, Photon, compton
    >>> sigma = compton.differential_channels(10, Electron(), Photon(1e-4, pi / 2), pi / 2)
    >>> [round(sigma.select(mode="O", mode_final=mode), 3) for mode in "OX"]
    [0.75, 0.0]
    """
    options, towards = checked_options(regulator, widths, n_virtual_max, rtol), (theta_final, phi_final)
    return process.channels(b, lepton, photon, towards, n_final, by_level, options=options)


@_documented
def contribution(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    *,
    diagram: str | None = None,
    n_virtual: int | None = None,
    spin_virtual: int | None = None,
    alone: bool = False,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The share of the total cross section that one diagram, virtual level or virtual spin makes.

    Parameters
    ----------
    $b $lepton $elliptical_photon
    diagram : {"s", "u"}, optional
        In "s" the lepton absorbs first, and in "u" it emits first. None sums both.
    n_virtual : int, optional
        The Landau level of the lepton between the two photons. None sums all.
    spin_virtual : {-1, +1}, optional
        Its spin. None sums both. Level 0 has only −1 for an electron, and +1 for a positron.
    alone : bool, default False
        With True, the cross section that the part would give if there were no other.
    $n_final $spin_final $mode_final $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        In σ_T, with the broadcast shape of the arguments. A share can be negative. Where the cross section
        is inf, so is every share.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns

    See Also
    --------
    contribution_channels : All shares from one pass.

    Notes
    -----
    The amplitude M of `cross_section` is a sum over diagram, virtual level and virtual spin, and the options
    choose a part M_p of it. In place of |M|² this takes::

        Re(M_p M*), so that the shares add up to the cross section;   or, alone, |M_p|²

    **A part depends on the gauge, and cannot be measured.** Ours is ε⁰ = 0 in the incoming lepton's rest
    frame, so a part does not change under boosts along B.

    A share passes through 0, so its error is `rtol` times the sum of its own size and the cross section.
    A level gives 0 if its terms, beside the largest, are below the square of `rtol`.

    For a soft X-mode photon the shares of the two virtual spins are about ±1/ω times the cross section. On
    the lowest level each keeps its digits within one diagram at any ω, and so does their sum. One spin's sum
    over both diagrams cancels again, and warns below ω ≈ 10⁻¹⁵/rtol.
    The code is in `physics/_processes/two_vertex/compton_parts.py`.

    References
    ----------
    $paper
    Section IV B and Appendix D.

    Examples
    --------
    Far below the line, each diagram gives half of the X mode's cross section. What cancels is the two spins
    of virtual level 1:

    >>> from physics import Electron, Photon, compton
    >>> given = 10, Electron(), Photon(0.02, 1.0, "X")
    >>> total = compton.cross_section(*given)
    >>> round(compton.contribution(*given, diagram="s") / total, 2)
    0.5
    >>> [
    ...     round(compton.contribution(*given, diagram="s", n_virtual=1, spin_virtual=spin) / total)
    ...     for spin in (-1, +1)
    ... ]
    [55, -55]
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    part = compton_parts.checked_part(diagram, n_virtual, spin_virtual)
    return compton_parts.contribution(
        b, lepton, photon, part, alone, n_final, spin_final, mode_final, options
    )


@_documented
def contribution_channels(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Shares:
    """The share of every diagram, virtual level and virtual spin in the total cross section, from one pass.

    Parameters
    ----------
    $b $lepton $elliptical_photon_in_both_modes $n_final $spin_final $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    Shares
        In σ_T, with the axes diagram, n_virtual, spin_virtual, mode and mode_final. It also has each diagram
        alone, and their interference.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns

    Notes
    -----
    `contribution` defines a share, which depends on the gauge. Here the error of each is `rtol` times the sum
    of all their sizes. That sum is taken by level, or by level and spin for the share of a spin.

    A level whose terms are below `rtol` of the largest gives 0. The axis of levels is as long as the hardest
    point needs, and each level takes about 200 bytes a point.

    References
    ----------
    $paper
    Section IV B and Appendix D.

    Examples
    --------
    Between the second and the third line, virtual levels 1 and 2 make nearly all of the X mode's scattering:

    >>> from physics import Electron, Photon, compton
    >>> shares = compton.contribution_channels(0.1, Electron(), Photon(0.235, 1.1), regulator="none")
    >>> shares.axes
    ('diagram', 'n_virtual', 'spin_virtual', 'mode', 'mode_final')
    >>> [round(shares.select(n_virtual=n, mode="X"), 2) for n in range(4)]
    [0.01, 0.88, 0.81, 0.07]
    >>> round(shares.select(mode="X"), 2)
    1.77
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return compton_parts.channels(b, lepton, photon, n_final, spin_final, options=options)


@_documented
def final_energy(
    b: ArrayLike, lepton: Lepton, photon: Photon, theta_final: ArrayLike, n_final: int
) -> Values:
    """The energy of the scattered photon.

    Parameters
    ----------
    $b $lepton
    photon : Photon
        The incoming photon. Only its energy and angle matter.
    $theta_final
    n_final : int
        The level on which the lepton ends.

    Returns
    -------
    float or ndarray
        ω′ in mc², and NaN where that level is closed.

    Raises
    ------
    $bad_input

    Warns
    -----
    ValidityWarning
        If b > 300.

    Notes
    -----
    With the total energy E and momentum p_z, Δ = E² − p_z² − 1 − 2n′b and D = E − p_z cosθ′::

        ω′ = Δ/(D + √(D² − Δ sin²θ′))

    The code is in `physics/kinematics/_system.py`.

    References
    ----------
    $paper
    Eqs. (3) and (45).

    Examples
    --------
    A photon along the field that is sent straight back obeys Compton's formula, ω/(1 + 2ω):

    >>> from math import pi
    >>> from physics import Electron, Photon, compton
    >>> [round(compton.final_energy(1, Electron(), Photon(0.5, 0), pi, n), 9) for n in (0, 1)]
    [0.25, nan]
    """
    check_lepton(lepton)
    check_elliptical(photon)
    given = {name: getattr(photon, name) for name in ("omega", "theta", "phi", "ellipticity")}
    theta = check.angle("theta_final", theta_final)
    b = check.field("b", b)
    shape, _ = check.broadcast(b=b, pz=lepton.pz, theta_final=theta, **given)
    check_field(b)
    omega = system(b, lepton, Photon(photon.omega, photon.theta)).photon_energy(theta, n_final)
    return check.result(np.where(np.broadcast_to(omega, shape) > 0, omega, np.nan))


@_documented
def resonances(b: float, lepton: Lepton, theta: float, omega_max: float) -> list[Resonance]:
    """The energies and widths of the cyclotron resonances in the cross section.

    Parameters
    ----------
    $one_b $one_lepton $one_theta $omega_max

    Returns
    -------
    list of Resonance
        One for each virtual level and spin, by rising energy. Energies and full widths are in mc².

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    The virtual lepton is on the shell of level n, and final level n opens, where::

        2ω (E − p_z cosθ) + ω² sin²θ = 2b (n − lepton.n)

    Along B only the first resonance has any strength. The widths are those of the "running" and "energy"
    regulators. Unlike those of `absorption.lines`, they leave out the decay of the incoming lepton. The code
    is in `physics/_processes/one_vertex/cyclotron.py`.

    References
    ----------
    $paper
    Eqs. (90) and (91).

    Examples
    --------
    Across B, the first lies at √(1 + 2b) − 1:

    >>> from math import pi
    >>> from physics import Electron, compton
    >>> [(line.n, line.spin, round(line.omega, 9)) for line in compton.resonances(4, Electron(), pi / 2, 3)]
    [(1, -1, 2.0), (1, 1, 2.0)]
    """
    return process.resonances(b, lepton, theta, omega_max)
