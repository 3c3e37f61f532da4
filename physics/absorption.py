"""Cyclotron absorption, e γ → e. Energies are in mc² and cross sections in σ_T.

At tree level each line is a delta function. It is given here by its area, or with its natural width. The
formula as the code has it, and the way to its kernel, are in `physics/_processes/one_vertex/absorption.py`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values
from physics._calls.channels import Channels
from physics._calls.docstrings import documented_with
from physics._processes.one_vertex import absorption as process
from physics._processes.one_vertex.cyclotron import Resonance
from physics.particles import Lepton, Photon

__all__ = ["channels", "cross_section", "line_energy", "line_strength", "line_width", "lines"]

_documented = documented_with(
    upper_level="""n_final : int
        The line's upper Landau level: 0, 1, 2, …""",
    profile="""profile : {"natural", "lorentz"}, default "natural"
        The shape of each line. A natural line is a Lorentzian that falls off as ω²/ω_line² below its centre,
        as a damped oscillator's does. "lorentz" leaves that factor out: a line's tail can then be thousands
        of times the scattering of which absorption is a part.""",
)


@_documented
def line_energy(b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int) -> Values:
    """The energy of the photon that lifts a lepton to a higher level.

    Parameters
    ----------
    $b $lepton $theta $upper_level

    Returns
    -------
    float or ndarray
        The energy in mc². It is 0 unless `n_final` is above the lepton's level.

    Raises
    ------
    $bad_input

    Notes
    -----
    Energy and p_z are conserved. With g = 2b (n′ − n) and d = E − p_z cosθ::

        ω = g / (d + √(d² + g sin²θ))

    References
    ----------
    $paper
    Eq. (65).

    Examples
    --------
    Along B the first line lies at b, and across B at √(1 + 2b) − 1:

    >>> from math import pi
    >>> from physics import Electron, absorption
    >>> absorption.line_energy(4, Electron(), [0, pi / 2], 1).round(9)
    array([4., 2.])
    """
    return process.line_energy(b, lepton, theta, n_final)


@_documented
def line_strength(
    b: ArrayLike,
    lepton: Lepton,
    theta: ArrayLike,
    n_final: int,
    *,
    spin_final: int | None = None,
    mode: str | None = None,
    ellipticity: ArrayLike = 0.0,
) -> Values:
    """The area under one absorption line.

    Parameters
    ----------
    $b $lepton $theta $upper_level $spin_final
    mode : {"O", "X"}, optional
        The incoming photon's polarisation. None averages both.
    $ellipticity

    Returns
    -------
    float or ndarray
        ∫σ dω in σ_T mc². It is 0 unless `n_final` is above the lepton's level.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    With v and v′ the lepton's velocities along B before and after, and J the vertex of `synchrotron.rate`::

        ∫σ dω = 4π²α |J|² / [ω (1 − v cosθ)(1 − v′ cosθ)]

    The code is in `physics/_processes/one_vertex/absorption.py`.

    References
    ----------
    $paper
    Eq. (64).

    Examples
    --------
    In a weak field, along B, the first line has the classical area 3π/4α:

    >>> from math import pi
    >>> from physics import Electron, absorption, units
    >>> round(absorption.line_strength(1e-6, Electron(), 0.0, 1) / (3 * pi / (4 * units.ALPHA)), 4)
    1.0

    One helicity has all of it:

    >>> linear = absorption.line_strength(1, Electron(), 0.0, 1)
    >>> circular = absorption.line_strength(1, Electron(), 0.0, 1, mode="O", ellipticity=[pi / 4, -pi / 4])
    >>> (circular / linear).round(9)
    array([2., 0.])
    """
    return process.line_strength(b, lepton, theta, n_final, spin_final, mode, ellipticity)


@_documented
def line_width(
    b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int, *, spin_final: int | None = None
) -> Values:
    """The natural width of one absorption line.

    Parameters
    ----------
    $b $lepton $theta $upper_level
    spin_final : {-1, +1}, optional
        The upper state's spin. None averages the rates of both.

    Returns
    -------
    float or ndarray
        The full width at half maximum, in mc². It is 0 unless `n_final` is above the lepton's level.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    With Γ and Γ′ the `synchrotron.rate` of the two states, for a lepton with no p_z::

        width = (Γ + Γ′) / (1 − v′ cosθ)

    For a moving one the rates are added in its own frame, and the width is boosted from there. The code is in
    `physics/_processes/one_vertex/absorption.py`.

    References
    ----------
    $paper
    Section IV A.

    Examples
    --------
    In a weak field the first line is as wide as the classical decay rate, (4/3)αb²:

    >>> from physics import Electron, absorption, units
    >>> width = absorption.line_width(1e-4, Electron(), 1.0, 1, spin_final=-1)
    >>> round(width / (4 / 3 * units.ALPHA * 1e-4**2), 2)
    1.0
    """
    return process.line_width(b, lepton, theta, n_final, spin_final)


@_documented
def lines(b: float, lepton: Lepton, theta: float, omega_max: float) -> list[Resonance]:
    """The energies and widths of all absorption lines up to some energy.

    Parameters
    ----------
    $one_b $one_lepton $one_theta $omega_max

    Returns
    -------
    list of Resonance
        One for each upper level and spin, by rising energy. Energies and full widths are in mc².

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    The formulas are those of `line_energy` and `line_width`. The code is in
    `physics/_processes/one_vertex/cyclotron.py`.

    References
    ----------
    $paper
    Eq. (65).

    Examples
    --------
    Across B they lie at √(1 + 2nb) − 1:

    >>> from math import pi
    >>> from physics import Electron, absorption
    >>> [(line.n, round(line.omega, 4)) for line in absorption.lines(4, Electron(), pi / 2, 3.5)]
    [(1, 2.0), (1, 2.0), (2, 3.1231), (2, 3.1231)]
    """
    return process.lines(b, lepton, theta, omega_max)


@_documented
def cross_section(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    profile: str = "natural",
) -> Values:
    """The cross section for absorption: the sum of all lines, each with its natural width.

    Parameters
    ----------
    $b $lepton $elliptical_photon
    n_final : int, optional
        Takes only the line to this upper level. None sums all, those above the photon's energy too.
    $spin_final $profile

    Returns
    -------
    float or ndarray
        The cross section in σ_T, good to 10⁻⁷.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    With each line's `line_strength` S, `line_energy` ω₀ and `line_width` γ::

        σ = Σ S (γ/2π) / [(ω − ω₀)² + γ²/4] × min(1, ω²/ω₀²)

    The profile "lorentz" has no last factor. On a line this agrees with `compton.cross_section`; between the
    lines, that is what is observed. The code is in `physics/_processes/one_vertex/absorption.py`.

    References
    ----------
    $paper
    Eq. (64), with its delta function broadened.

    Examples
    --------
    On the cyclotron line of Her X-1, absorption is all of the scattering:

    >>> from physics import Electron, Photon, absorption, compton
    >>> photon = Photon(absorption.line_energy(0.07, Electron(), 1.0, 1), 1.0)
    >>> absorbed = absorption.cross_section(0.07, Electron(), photon)
    >>> round(absorbed / compton.cross_section(0.07, Electron(), photon), 2)
    1.0
    """
    return process.cross_section(b, lepton, photon, n_final, spin_final, profile)


@_documented
def channels(
    b: ArrayLike, lepton: Lepton, photon: Photon, *, profile: str = "natural", n_max: int | None = None
) -> Channels:
    """The cross section for every upper level, spin and polarisation, from one pass.

    Parameters
    ----------
    $b $lepton $elliptical_photon_in_both_modes $profile
    n_max : int, optional
        The last level to list. The levels never end, so it holds all higher ones too. By default it lies
        over 32 levels above those that the photons reach.

    Returns
    -------
    Channels
        In σ_T, with the axes n_final, spin_final and mode.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    These are the terms of the sum in `cross_section`, which gives the formula.

    References
    ----------
    $paper
    Eq. (64).

    Examples
    --------
    Along B only the first line absorbs:

    >>> from physics import Electron, Photon, absorption
    >>> sigma = absorption.channels(1, Electron(), Photon(2.0, 0.0), n_max=3)
    >>> [round(sigma.select(n_final=n) / sigma.select(), 9) for n in range(4)]
    [0.0, 1.0, 0.0, 0.0]
    """
    return process.channels(b, lepton, photon, profile, n_max)
