"""Polarised light: the modes of a cold plasma with the vacuum, and what reaches a distant observer.

Fields go as exp(−iωt). A mode's ellipticity χ is that of `Photon`. These functions find it for themselves, so
they refuse a photon that has one. The formulas as the code has them are in the modules of
`physics/_processes/polarisation/`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values
from physics._calls.docstrings import documented_with
from physics._processes.polarisation import modes, observer, resonance
from physics._processes.polarisation.modes import NormalMode
from physics._processes.polarisation.observer import Observed, Orientation
from physics._processes.two_vertex.virtual_lepton import checked_options
from physics.escape import COMPACTNESS
from physics.particles import Cold, Photon

__all__ = [
    "conversion_probability",
    "from_point",
    "from_star",
    "normal_mode",
    "resonance_density",
    "resonance_energy",
    "rotating_vector",
    "scattering_cross_section",
]

_documented = documented_with(
    cold="""cold : Cold
        The plasma: its leptons per cm³, their share of positrons, and the ions' mass.""",
    composition="""positrons : float or array_like, default 0
        The share of the leptons that are positrons, from 0 to ½.""",
    ion_mass="""ion_mass : float or array_like or None, default 1
        The ions' mass per charge, in proton masses. None holds them fixed.""",
    vacuum="""vacuum : bool, default True
        Whether the vacuum is birefringent.""",
    b_pole="""b_pole : float or array_like
        The polar field of the flat dipole with the star's moment, over B_Q, above 0. That is twice a
        spin-down field.""",
    inclination="""inclination : float or array_like
        The angle from the dipole's axis to the line of sight, in radians from 0 to π.""",
    omega_far="""omega : float or array_like
        The photon's energy at infinity, in mc², above 0.""",
    compactness="""compactness : float or array_like, default 0.41
        2GM/Rc², from 0 (flat space) to 0.66. The default is that of 1.4 solar masses within 10 km.""",
    radius="""radius_km : float or array_like, default 10
        The star's radius, in km, above 0.""",
    warns="""ValidityWarning
        If the field is above 300; or if the photon's local energy is above 0.3, where the vacuum's index at
        ω → 0, which is used, can be 2% off.""",
    lai="""Lai & Ho 2002, ApJ 566, 373.""",
    heyl="""Heyl, Shaviv & Lloyd 2003, MNRAS 342, 134.""",
)


@_documented
def normal_mode(b: ArrayLike, cold: Cold, photon: Photon, *, vacuum: bool = True) -> NormalMode:
    """The shape and the refractive index of one of the two waves that a cold plasma carries.

    Parameters
    ----------
    $b $cold
    photon : Photon
        Its energy in mc², its angles in radians, and its mode, which must be named.
    $vacuum

    Returns
    -------
    named tuple
        ``ellipticity`` χ in radians; ``longitudinal``, the field along the ray over that across it; and
        ``refractivity``, Re n − 1. Each is a float or an ndarray.

    Raises
    ------
    $bad_input

    Warns
    -----
    $warns
    ValidityWarning
        If n² < 0, so that the wave cannot travel. n − 1 is then −1.

    Notes
    -----
    With Stix's R, L, P, S and D, the vacuum's q = 2(n_O − 1) in P, its m = −2(n_X − 1), s = sinθ, c = cosθ
    and r = 1 + ms²::

        W = (1 + m)SP − RL        G = 2DPc        t = G sign(W)/(|W|s² + √(W²s⁴ + rG²))
        tanχ_O = t                n_O² = (SP + Gt/2)/(Ss² + Pc²)
        tanχ_X = rt               n_X² = ((RLs² + SPc²)/r − Gt/2)/(Ss² + Pc²)

    O and X name the shape: the long axis of O lies in the plane of the ray and B. So at each root of W, such
    as the vacuum resonance, χ jumps between ±π/4 and the two smooth waves swap their names.

    There is no damping. Exactly on a cyclotron line the result is the limit from below, which may be inf.
    The code is in `physics/_processes/polarisation/modes.py`.

    References
    ----------
    $lai

    Examples
    --------
    Along the field the modes are circular:

    >>> from math import degrees
    >>> from physics import Cold, Photon, polarisation
    >>> round(degrees(polarisation.normal_mode(0.1, Cold(1e22), Photon(0.05, 0, "O")).ellipticity))
    45
    """
    return modes.normal_mode(b, cold, photon, vacuum)


@_documented
def scattering_cross_section(
    b: ArrayLike,
    cold: Cold,
    photon: Photon,
    *,
    vacuum: bool = True,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The cross section, per lepton, with which a cold plasma scatters one of its normal modes.

    Parameters
    ----------
    $b $cold $photon $vacuum $n_final $spin_final $mode_final $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        The cross section in σ_T. `mode_final` names a linear mode.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns
    ValidityWarning
        If the plasma's share of R, L or P is above 0.01, as it is below 10ω_p and beside a cyclotron line.
        And as `compton.cross_section` does.

    Notes
    -----
    With f the share of positrons, and `compton.cross_section` of leptons at rest at the χ of `normal_mode`::

        σ = (1 − f) σ₋ + f σ₊

    The field along the ray and n − 1 are left out. So the result errs by about twice the plasma's largest
    share of R, L or P, and the vacuum's share makes that of O too large by up to about 4(n_O − 1), which is
    15% at b = 100. Ions do not scatter here, though they rival leptons in the X mode below a few times their
    cyclotron energy. Free–free absorption is absent.

    The code is in `physics/_processes/polarisation/modes.py`.

    References
    ----------
    $lai

    Examples
    --------
    At the vacuum resonance the X mode loses its transparency:

    >>> from math import pi
    >>> from physics import Cold, Photon, polarisation
    >>> photon, resonant = Photon(0.004, pi / 4, "X"), polarisation.resonance_density(1, 0.004)
    >>> for density in (resonant / 10, resonant):
    ...     print(f"{polarisation.scattering_cross_section(1, Cold(density), photon):.1e}")
    1.6e-05
    2.5e-01
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return modes.scattering_cross_section(b, cold, photon, vacuum, (n_final, spin_final, mode_final), options)


@_documented
def resonance_energy(b: ArrayLike, cold: Cold) -> Values:
    """The photon energy of the vacuum resonance, where the plasma's birefringence cancels the vacuum's.

    Parameters
    ----------
    $b $cold

    Returns
    -------
    float or ndarray
        The energy in mc², at every angle. It is inf if there is no resonance.

    Raises
    ------
    $bad_input

    Warns
    -----
    $warns

    Notes
    -----
    It is the root of W in `normal_mode` below the cyclotron line that is nearest in ratio to::

        ω_p/√(q + m)

    if that is within a factor 1.5. There is none within about 2% of the protons' line, nor where that
    estimate is above b/2. The code is in `physics/_processes/polarisation/resonance.py`.

    References
    ----------
    $lai

    Examples
    --------
    At 10¹³ G, in a hundredth of a gram of hydrogen per cm³:

    >>> from physics import Cold, polarisation, units
    >>> omega = polarisation.resonance_energy(1e13 / units.B_Q_GAUSS, Cold(6e21))
    >>> print(f"{omega * units.MC2_KEV:.1f} keV")
    1.0 keV
    """
    return resonance.energy(b, cold)


@_documented
def resonance_density(
    b: ArrayLike, omega: ArrayLike, *, positrons: ArrayLike = 0.0, ion_mass: ArrayLike | None = 1.0
) -> Values:
    """The density at which a photon meets the vacuum resonance.

    Parameters
    ----------
    $b
    omega : float or array_like
        The photon's energy in mc², above 0.
    $composition $ion_mass

    Returns
    -------
    float or ndarray
        Leptons per cm³, at every angle. It is inf if there is no resonance, as from ω = b up.

    Raises
    ------
    $bad_input

    Warns
    -----
    $warns

    Notes
    -----
    It is the lowest positive root of W in `normal_mode`. Away from the ions' line that is near::

        ω_p² = 4πα × density = (q + m) ω² (1 − ω²/b²)

    The code is in `physics/_processes/polarisation/resonance.py`.

    References
    ----------
    $lai

    Examples
    --------
    >>> from physics import Cold, polarisation
    >>> density = polarisation.resonance_density(2, 0.004)
    >>> round(polarisation.resonance_energy(2, Cold(density)), 9)
    0.004
    """
    return resonance.density(b, omega, positrons, ion_mass)


@_documented
def conversion_probability(
    b: ArrayLike,
    photon: Photon,
    scale_height_cm: ArrayLike,
    *,
    positrons: ArrayLike = 0.0,
    ion_mass: ArrayLike | None = 1.0,
) -> Values:
    """The probability that O light from deep in an exponential atmosphere leaves it as X, or X as O.

    Parameters
    ----------
    $b $photon_in_both_modes
    scale_height_cm : float or array_like
        The length along the ray in which the density falls by a factor e, in cm, above 0.
    $composition $ion_mass

    Returns
    -------
    float or ndarray
        From 0 to 1. Where the density changes slowly, the photon follows its mode through the vacuum
        resonance, and the result is near 1.

    Raises
    ------
    $bad_input

    Warns
    -----
    $warns

    See Also
    --------
    physics.published.adiabatic_conversion : Lai and Ho's formula, the limit for κ ≫ 1 and ψ ≪ 1.

    Notes
    -----
    With the names of `normal_mode`, but S, D and P of the plasma alone and to first order in its density::

        probability = (1 − exp(−κ sin²ψ))/(1 − exp(−κ))
        κ = πωH(q + m) sin²θ sign(S − P)        tan 2ψ = 2D cosθ/((P − S) sin²θ)

    This solves the wave equation for the whole profile. It is ½ along B, and 0 across B or among pairs
    alone. The modes of the light that leaves a star are swapped only if the resonance lies above both
    photospheres, which in a magnetar it seldom does.

    The code is in `physics/_processes/polarisation/resonance.py`.

    References
    ----------
    $lai

    Examples
    --------
    >>> from math import pi
    >>> from physics import Photon, polarisation, units
    >>> photon = Photon([1 / units.MC2_KEV, 5 / units.MC2_KEV], pi / 4)
    >>> polarisation.conversion_probability(0.2, photon, 1.0).round(2)
    array([0.09, 1.  ])
    """
    return resonance.conversion_probability(b, photon, scale_height_cm, positrons, ion_mass)


@_documented
def from_point(
    b_pole: ArrayLike,
    inclination: ArrayLike,
    omega: ArrayLike,
    impact: ArrayLike,
    azimuth: ArrayLike,
    *,
    compactness: ArrayLike = COMPACTNESS,
    radius_km: ArrayLike = 10.0,
    vacuum: bool = True,
) -> Observed:
    """The polarisation that an observer sees at one point of a star's image, of light that was born X.

    Parameters
    ----------
    $b_pole $inclination $omega_far
    impact : float or array_like
        The distance from the image's centre over its radius, from 0 to 1.
    azimuth : float or array_like
        In radians, anticlockwise on the sky from the dipole's axis.
    $compactness $radius $vacuum

    Returns
    -------
    named tuple
        ``Q``, ``U`` and ``V`` over I, with the IAU's signs and Q > 0 along the dipole's axis; light born O
        has the opposite. ``limiting_radius`` in stellar radii, and the ``colatitude`` of the source in
        radians. Each is a float or an ndarray.

    Raises
    ------
    $bad_input

    Warns
    -----
    $warns

    Notes
    -----
    The star is static, and the ray is a Schwarzschild geodesic through the dipole of `escape.ray`. With φ the
    angle of B across the ray, and q + m = 2(n_O − n_X) of the vacuum across B::

        dS/dl = S × Ω (cos 2φ, sin 2φ, 0)        Ω = ½ ω_local (q + m) sin²θ

    S = (Q, U, V) starts as −(cos 2φ, sin 2φ, 0). Where the phase ∫Ω dl still to come falls through 10⁴, the
    part of S that precesses is dropped, as no detector resolves it. So a ray that grazes the field may arrive
    partly unpolarised. The integration is good to about 10⁻⁶ of I. The exception is a ray that grazes
    the field twice, as it can behind a very compact star: its fringes may be too fine to compute.

    The limiting radius is the outermost with Ωr = 3, or 1 if there is none. The code is in
    `physics/_processes/polarisation/observer.py`.

    References
    ----------
    $heyl

    Examples
    --------
    A magnetar's X-rays follow the field for a hundred radii, and arrive polarised across its axis:

    >>> from physics import polarisation
    >>> seen = polarisation.from_point(5, 1.0, 0.004, 0.5, 1.0)
    >>> round(seen.Q, 2), round(seen.limiting_radius)
    (-1.0, 103)
    """
    return observer.from_point(
        vacuum,
        b_pole=b_pole,
        inclination=inclination,
        omega=omega,
        compactness=compactness,
        radius_km=radius_km,
        impact=impact,
        azimuth=azimuth,
    )


@_documented
def from_star(
    b_pole: ArrayLike,
    inclination: ArrayLike,
    omega: ArrayLike,
    *,
    compactness: ArrayLike = COMPACTNESS,
    radius_km: ArrayLike = 10.0,
    vacuum: bool = True,
    rtol: float = observer.STAR_RTOL,
) -> Values:
    """The polarisation of a whole star, whose image is uniformly bright and whose light was born X.

    Parameters
    ----------
    $b_pole $inclination $omega_far $compactness $radius $vacuum
    rtol : float, default 1e-3
        The error allowed in Q, relative to I. A larger one is quicker: 0.01 takes a tenth of the time. A
        smaller one is missed, with a warning.

    Returns
    -------
    float or ndarray
        Q/I, from −1 to 1. It is negative for light polarised across the dipole's axis. U and V are 0.

    Raises
    ------
    $bad_input

    Warns
    -----
    $warns

    Notes
    -----
    With the Q of `from_point`::

        Q_star = ∫ Q impact d(impact) d(azimuth) / π

    A surface that emits both modes gives this times (X − O)/(X + O). That degree is not computed, nor is
    scattering in the magnetosphere. For a hot cap, weight `from_point` by its ``colatitude``.

    The code is in `physics/_processes/polarisation/observer.py`.

    References
    ----------
    $heyl

    Examples
    --------
    Without the vacuum's birefringence, most of the polarisation would cancel:

    >>> from physics import polarisation
    >>> [round(polarisation.from_star(5, 1.0, 0.004, vacuum=each), 2) for each in (True, False)]
    [-1.0, -0.18]
    """
    star = {"compactness": compactness, "radius_km": radius_km}
    return observer.from_star(vacuum, rtol, b_pole=b_pole, inclination=inclination, omega=omega, **star)


@_documented
def rotating_vector(obliquity: ArrayLike, viewing_angle: ArrayLike, phase: ArrayLike) -> Orientation:
    """How the dipole of a spinning star is seen at some phase.

    Parameters
    ----------
    obliquity : float or array_like
        The angle η from the angular velocity to the dipole's axis, in radians from 0 to π.
    viewing_angle : float or array_like
        The angle ζ from the angular velocity to the line of sight, likewise.
    phase : float or array_like
        τ in radians. It is 0 with the pole nearest to the observer.

    Returns
    -------
    named tuple
        The dipole's ``inclination`` i to the line of sight, and its ``axis_angle`` on the sky, anticlockwise
        from the spin axis, from −π to π. Each is a float or an ndarray, in radians.

    Raises
    ------
    $bad_input

    Notes
    -----
    ::

        cos i = cos η cos ζ + sin η sin ζ cos τ
        axis_angle = atan2(−sin η sin τ, cos η sin ζ − sin η cos ζ cos τ)

    Measured from the spin axis, Q + iU is that of `from_star` or `from_point` times exp(2i axis_angle). Work
    on radio pulsars often has the opposite sign for the swing. The code is in
    `physics/_processes/polarisation/observer.py`.

    References
    ----------
    Radhakrishnan & Cooke 1969, Astrophys. Lett. 3, 225.

    Examples
    --------
    >>> from physics import polarisation
    >>> round(polarisation.rotating_vector(0.25, 1.0, 0.0).inclination, 6)
    0.75
    """
    return observer.rotating_vector(obliquity=obliquity, viewing_angle=viewing_angle, phase=phase)
