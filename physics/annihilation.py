"""Annihilation into one photon, e⁻e⁺ → γ, and into two. Cross sections are in σ_T.

The flux is the leptons' relative velocity along B, so a cross section is inf when both move alike. The
formulas as the code has them, and the ways to their kernels, are under `physics/_processes/`: in
`one_vertex/annihilation.py` and `two_vertex/annihilation.py`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values
from physics._calls.channels import Channels
from physics._calls.docstrings import documented_with
from physics._processes.one_vertex import annihilation as one_photon
from physics._processes.two_vertex import annihilation as two_photon
from physics._processes.two_vertex.virtual_lepton import checked_options
from physics.particles import Electron, Positron

__all__ = [
    "one_photon_channels",
    "one_photon_cross_section",
    "two_photon_angular_channels",
    "two_photon_angular_distribution",
    "two_photon_channels",
    "two_photon_cross_section",
    "two_photon_differential_channels",
    "two_photon_differential_cross_section",
    "two_photon_spectrum",
    "two_photon_spectrum_channels",
]

_documented = documented_with(
    omega="""omega : float or array_like
        The energy of photon 1, in mc², above 0.""",
    theta="""theta : float or array_like
        The angle of photon 1 from B, in radians from 0 to π.""",
    delta_phi="""delta_phi : float or array_like, optional
        The difference φ₂ − φ₁ of the photons' azimuths, in radians. None integrates over it.""",
    omega_min="""omega_min : float or array_like
        The least energy of either photon in the frame of zero total p_z, in mc², above 0.""",
    two_photon_warnings="""ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1; if `rtol` is missed, or `n_virtual_max` is too low; and if an incoming
        lepton is excited, so that the intermediate one can be real.""",
)


@_documented
def one_photon_cross_section(
    b: ArrayLike, electron: Electron, positron: Positron, *, mode: str | None = None
) -> Values:
    """The cross section for a pair to annihilate into one photon.

    Parameters
    ----------
    $b $electron $positron $mode

    Returns
    -------
    float or ndarray
        The cross section in σ_T. It is inf if the leptons have the same velocity.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    With v∓ the leptons' velocities along B, and J the vertex of `synchrotron.rate` between them::

        σ = 4π²α Σ_modes |J|² / (b |v₋ − v₊|)

    The photon takes the pair's whole energy and p_z, and the field takes up its transverse momentum.
    The code is in `physics/_processes/one_vertex/annihilation.py`.

    References
    ----------
    $paper
    Eq. (62). On the lowest level it is the cross section of Wunner 1979.

    Examples
    --------
    On the lowest level, with momenta ±p, it is 3π exp(−2E²/b) / (4αbEp):

    >>> from math import exp, pi, sqrt
    >>> from physics import Electron, Positron, annihilation, units
    >>> sigma = annihilation.one_photon_cross_section(10, Electron(pz=1), Positron(pz=-1))
    >>> round(sigma / (3 * pi * exp(-4 / 10) / (4 * units.ALPHA * 10 * sqrt(2))), 9)
    1.0
    """
    return one_photon.cross_section(b, electron, positron, mode)


@_documented
def one_photon_channels(b: ArrayLike, electron: Electron, positron: Positron) -> Channels:
    """The cross section of one-photon annihilation in both polarisations, from one pass.

    Parameters
    ----------
    $b $electron $positron

    Returns
    -------
    Channels
        In σ_T, with the axis mode.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    These are the terms of the sum in `one_photon_cross_section`, which gives the formula.

    References
    ----------
    $paper
    Eq. (62).

    Examples
    --------
    A pair on the lowest level gives only the O mode:

    >>> from physics import Electron, Positron, annihilation
    >>> sigma = annihilation.one_photon_channels(10, Electron(pz=1), Positron(pz=-1))
    >>> (sigma.values / sigma.select()).tolist()
    [1.0, 0.0]
    """
    return one_photon.channels(b, electron, positron)


@_documented
def two_photon_differential_cross_section(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    omega: ArrayLike,
    theta: ArrayLike,
    delta_phi: ArrayLike | None = None,
    *,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The cross section of two-photon annihilation, per energy and direction of one photon.

    Parameters
    ----------
    $b $electron $positron $omega $theta $delta_phi $modes $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        dσ/(dω dcosθ dΔφ) or, without `delta_phi`, dσ/(dω dcosθ), in σ_T/mc². It is 0 where no photon 2 can
        take the remaining energy and p_z.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $two_photon_warnings

    Notes
    -----
    In the frame of the arguments, with v∓ the leptons' velocities along B and ψ†ψ = 1::

        dσ/(dω dcosθ dΔφ) = α² ω |M|² / (2b |v₋ − v₊|)

    The ½ for identical photons is included. M is the amplitude of `compton.cross_section`, crossed.
    The code is in `physics/_processes/two_vertex/annihilation.py`.

    References
    ----------
    $paper
    Eq. (110).

    Examples
    --------
    Explicit Dirac matrices give 0.003267273 here:

    >>> from physics import Electron, Positron, annihilation
    >>> pair = Electron(pz=-0.1507), Positron(pz=0.4382)
    >>> sigma = annihilation.two_photon_differential_cross_section(
    ...     0.43238, *pair, 0.97786, 0.8549, 5.989, mode_1="O", mode_2="O", regulator="none"
    ... )
    >>> round(sigma, 6)
    0.003267
    """
    modes = {"mode_1": mode_1, "mode_2": mode_2}
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return two_photon.differential(b, electron, positron, omega, theta, delta_phi, modes, options=options)


@_documented
def two_photon_cross_section(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    *,
    omega_min: ArrayLike,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The total cross section for a pair to annihilate into two photons.

    Parameters
    ----------
    $b $electron $positron $omega_min $modes $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        The cross section in σ_T. It is inf if the leptons have the same velocity.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $two_photon_warnings

    Notes
    -----
    This is `two_photon_differential_cross_section`, integrated over both photons above `omega_min`. It grows
    without bound as that falls, since a soft photon can accompany one-photon annihilation. For a pair on the
    lowest level with velocities ±v::

        dσ/dln(1/omega_min) = σ₁γ (2α/π) [(1 + v²)/(2v) ln((1 + v)/(1 − v)) − 1]

    An `rtol` above the default makes a long curve on the lowest level several times quicker, as it is then
    interpolated between exact points. For that, let the pair's energy rise or fall along the last axis. Each
    value still meets `rtol`, but within it depends on its neighbours. The code is in
    `physics/_processes/two_vertex/annihilation.py`.

    References
    ----------
    $paper
    Eq. (110).

    Examples
    --------
    A slow pair in a weak field has twice Dirac's spin average, as half of its state is the singlet. That is
    (3/4) σ_T over the relative velocity:

    >>> from physics import Electron, Positron, annihilation
    >>> pair = Electron(pz=0.01), Positron(pz=-0.01)
    >>> round(annihilation.two_photon_cross_section(0.005, *pair, omega_min=0.1) * 0.02, 2)
    0.75
    """
    modes = {"mode_1": mode_1, "mode_2": mode_2}
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return two_photon.integral(b, electron, positron, omega_min, modes, options=options)


@_documented
def two_photon_spectrum(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    omega: ArrayLike,
    *,
    omega_min: ArrayLike,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The cross section of two-photon annihilation per energy of one photon.

    Parameters
    ----------
    $b $electron $positron $omega $omega_min $modes $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        dσ/dω in σ_T/mc², with ω in the frame of zero total p_z.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $two_photon_warnings

    Notes
    -----
    This is `two_photon_differential_cross_section` integrated over cosθ and Δφ, in that frame. Its own
    integral is `two_photon_cross_section`. The code is in `physics/_processes/two_vertex/annihilation.py`.

    References
    ----------
    $paper
    Eq. (110).

    Examples
    --------
    >>> import numpy as np
    >>> from physics import Electron, Positron, annihilation
    >>> pair, omega = (Electron(pz=0.75), Positron(pz=-0.75)), np.linspace(0.501, 1.999, 100)
    >>> spectrum = annihilation.two_photon_spectrum(1, *pair, omega, omega_min=0.5)
    >>> total = annihilation.two_photon_cross_section(1, *pair, omega_min=0.5)
    >>> round(float(np.trapezoid(spectrum, omega)) / total, 2)
    1.0
    """
    modes = {"mode_1": mode_1, "mode_2": mode_2}
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return two_photon.integral(b, electron, positron, omega_min, modes, omega=omega, options=options)


@_documented
def two_photon_angular_distribution(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    theta: ArrayLike,
    *,
    omega_min: ArrayLike,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The cross section of two-photon annihilation per cosθ of one photon.

    Parameters
    ----------
    $b $electron $positron $theta $omega_min $modes $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        dσ/dcosθ in σ_T, with θ in the frame of zero total p_z.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $two_photon_warnings

    Notes
    -----
    This is `two_photon_differential_cross_section` integrated over ω and Δφ, in that frame. Its own
    integral is `two_photon_cross_section`. The code is in `physics/_processes/two_vertex/annihilation.py`.

    References
    ----------
    $paper
    Eq. (110).

    Examples
    --------
    A slow pair in a weak field emits isotropically, with (3/8) σ_T over the relative velocity:

    >>> from physics import Electron, Positron, annihilation
    >>> pair = Electron(pz=0.01), Positron(pz=-0.01)
    >>> sigma = annihilation.two_photon_angular_distribution(0.005, *pair, [0.5, 1.5], omega_min=0.1)
    >>> (sigma * 0.02 / (3 / 8)).round(1)
    array([1., 1.])
    """
    modes = {"mode_1": mode_1, "mode_2": mode_2}
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return two_photon.integral(b, electron, positron, omega_min, modes, theta=theta, options=options)


@_documented
def two_photon_differential_channels(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    omega: ArrayLike,
    theta: ArrayLike,
    delta_phi: ArrayLike | None = None,
    *,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """The differential cross section of two-photon annihilation in all polarisations, from one pass.

    Parameters
    ----------
    $b $electron $positron $omega $theta $delta_phi $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    Channels
        In σ_T/mc², per cosθ and, with `delta_phi`, per radian. The axes are mode_1 and mode_2.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $two_photon_warnings

    Notes
    -----
    These are the terms of the sum in `two_photon_differential_cross_section`, which gives the formula.

    References
    ----------
    $paper
    Eq. (110).

    Examples
    --------
    The singlet decays into photons with perpendicular polarisations:

    >>> from math import pi
    >>> from physics import Electron, Positron, annihilation
    >>> pair = Electron(pz=0.01), Positron(pz=-0.01)
    >>> sigma = annihilation.two_photon_differential_channels(0.005, *pair, 1.0, 1.0, pi)
    >>> (sigma.values / sigma.select()).round(1).tolist()
    [[0.0, 0.5], [0.5, 0.0]]
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return two_photon.differential(b, electron, positron, omega, theta, delta_phi, None, options=options)


@_documented
def two_photon_channels(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    *,
    omega_min: ArrayLike,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """The total cross section of two-photon annihilation in all polarisations, from one pass.

    Parameters
    ----------
    $b $electron $positron $omega_min $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    Channels
        In σ_T, with the axes mode_1 and mode_2. Each channel meets `rtol`.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $two_photon_warnings

    Notes
    -----
    These are the terms of the sum in `two_photon_cross_section`, which gives the formula.

    References
    ----------
    $paper
    Eq. (110).

    Examples
    --------
    The singlet decays into photons with perpendicular polarisations:

    >>> from physics import Electron, Positron, annihilation
    >>> pair = Electron(pz=0.01), Positron(pz=-0.01)
    >>> sigma = annihilation.two_photon_channels(0.005, *pair, omega_min=0.1, rtol=1e-3)
    >>> (sigma.values / sigma.select()).round(1).tolist()
    [[0.0, 0.5], [0.5, 0.0]]
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return two_photon.integral(b, electron, positron, omega_min, None, options=options)


@_documented
def two_photon_spectrum_channels(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    omega: ArrayLike,
    *,
    omega_min: ArrayLike,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """The cross section of two-photon annihilation per energy of one photon, in all polarisations.

    Parameters
    ----------
    $b $electron $positron $omega $omega_min $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    Channels
        In σ_T/mc², with the axes mode_1 and mode_2. Each channel meets `rtol`.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $two_photon_warnings

    Notes
    -----
    These are the terms of the sum in `two_photon_spectrum`, from one pass.

    References
    ----------
    $paper
    Eq. (110).

    Examples
    --------
    The singlet decays into photons with perpendicular polarisations:

    >>> from physics import Electron, Positron, annihilation
    >>> pair = Electron(pz=0.01), Positron(pz=-0.01)
    >>> sigma = annihilation.two_photon_spectrum_channels(0.005, *pair, 1.0, omega_min=0.1, rtol=1e-3)
    >>> (sigma.values / sigma.select()).round(1).tolist()
    [[0.0, 0.5], [0.5, 0.0]]
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return two_photon.integral(b, electron, positron, omega_min, None, omega=omega, options=options)


@_documented
def two_photon_angular_channels(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    theta: ArrayLike,
    *,
    omega_min: ArrayLike,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """The cross section of two-photon annihilation per cosθ of one photon, in all polarisations.

    Parameters
    ----------
    $b $electron $positron $theta $omega_min $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    Channels
        In σ_T, with the axes mode_1 and mode_2. Each channel meets `rtol`.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $two_photon_warnings

    Notes
    -----
    These are the terms of the sum in `two_photon_angular_distribution`, from one pass.

    References
    ----------
    $paper
    Eq. (110).

    Examples
    --------
    The singlet decays into photons with perpendicular polarisations:

    >>> from physics import Electron, Positron, annihilation
    >>> pair = Electron(pz=0.01), Positron(pz=-0.01)
    >>> sigma = annihilation.two_photon_angular_channels(0.005, *pair, 1.0, omega_min=0.1, rtol=1e-3)
    >>> (sigma.values / sigma.select()).round(1).tolist()
    [[0.0, 0.5], [0.5, 0.0]]
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return two_photon.integral(b, electron, positron, omega_min, None, theta=theta, options=options)
