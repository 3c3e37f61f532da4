"""A photon in a hot plasma: averages over `Thermal`, `NonThermal` or `Tabulated` leptons.

Results are per lepton, in the frame in which the photon is given. The formulas as the code has them, and the
way to their kernels, are in `physics/_processes/averages/maxwellian.py` and the modules beside it.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values, angle
from physics._calls.channels import Channels
from physics._calls.docstrings import documented_with
from physics._processes.averages import redistribution as redistribution_process
from physics._processes.averages import rosseland, sharp_lines, thermal_absorption, thermal_scattering
from physics._processes.one_vertex.cyclotron import Resonance
from physics._processes.two_vertex.virtual_lepton import checked_options
from physics.particles import Photon, Population, Thermal

__all__ = [
    "absorption_channels",
    "absorption_cross_section",
    "cut_offs",
    "differential_cross_section",
    "emissivity",
    "emissivity_channels",
    "momentum_cdf",
    "redistribution",
    "rosseland_mean",
    "rosseland_means",
    "scattering_channels",
    "scattering_cross_section",
]

_documented = documented_with(
    thermal="""thermal : Thermal, NonThermal or Tabulated
        The leptons: a Maxwell–Jüttner distribution along B, a power law or a table.""",
    plasma_at_rest="""thermal : Thermal
        The leptons: their temperature in mc² and the levels that they fill. The mean belongs to the plasma's
        own frame, so the drift does not enter.""",
    rosseland_rtol="""rtol : float, default 1e-5
        The relative tolerance, above 0 and below 1. The mean takes milliseconds at kT ≪ b, and from seconds
        to minutes once the lines carry weight: ask for what you need.""",
    limit="""WorkLimitError
        If the leptons that count would start or end above level 400. They reach tens of kT, and
        usually the far end of a power law.""",
    warns="""ValidityWarning
        If b > 300; if `rtol` is missed, or `n_virtual_max` is too low; and if the intermediate lepton can be
        real, as excited leptons count or the photon can make a pair.""",
    warns_of_default="""ValidityWarning
        If b > 300; if `rtol` is missed; and if the intermediate lepton can be real, as excited leptons count
        or a photon can make a pair.""",
)


@_documented
def scattering_cross_section(
    b: ArrayLike,
    thermal: Population,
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
    """The cross section for Compton scattering by a hot plasma, per lepton.

    Parameters
    ----------
    $b $thermal $elliptical_photon $n_final $spin_final $mode_final $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        ⟨(1 − v cosθ) σ⟩ in σ_T. Times the density of leptons, it is one over the mean free path.

    Raises
    ------
    $bad_input $limit

    Warns
    -----
    $warns

    See Also
    --------
    scattering_channels : Both modes from one pass.
    redistribution : Where the photons go.
    cut_offs : Where the lines end.

    Notes
    -----
    With σ that of `compton.cross_section`, and f normalised to 1 over all states::

        ⟨(1 − v cosθ) σ⟩ = Σ_{n, spin} ∫dp_z f (1 − v cosθ) σ
        f ∝ exp[−(√(1 + drift²) E − drift·p_z)/kT]        for `Thermal` leptons

    With ``levels="thermal"`` this includes a lepton's emitting first and absorbing then. Even a few excited
    leptons raise the cross section of soft photons, and they cost much more time. On the lowest level a call
    keeps its fits of σ, so another temperature or angle is quicker. That changes no result.

    The code is in `physics/_processes/averages/thermal_scattering.py`.

    References
    ----------
    $paper
    Eq. (69) for the cross section that is averaged.

    Examples
    --------
    A cool plasma scatters a soft O-mode photon as one electron does, with σ_T sin²θ:

    >>> from math import pi
    >>> from physics import Photon, Thermal, plasma
    >>> round(plasma.scattering_cross_section(10, Thermal(1e-6), Photon(1e-4, pi / 3, "O")), 3)
    0.75
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return thermal_scattering.cross_section(
        b, thermal, photon, n_final, spin_final, mode_final, options=options
    )


@_documented
def scattering_channels(
    b: ArrayLike,
    thermal: Population,
    photon: Photon,
    *,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """The cross section for scattering by a hot plasma in both modes, from one pass.

    Parameters
    ----------
    $b $thermal $elliptical_photon_in_both_modes $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    Channels
        ⟨(1 − v cosθ) σ⟩ in σ_T per lepton, with the axis mode.

    Raises
    ------
    $bad_input $limit

    Warns
    -----
    $warns

    Notes
    -----
    `scattering_cross_section` gives the formula.
    The code is in `physics/_processes/averages/thermal_scattering.py`.

    References
    ----------
    $paper
    Eq. (69) for the cross section that is averaged.

    Examples
    --------
    Far below the cyclotron energy the O mode has σ_T sin²θ, and the X mode σ_T (ω/b)²:

    >>> from math import pi
    >>> from physics import Photon, Thermal, plasma
    >>> sigma = plasma.scattering_channels(10, Thermal(1e-6), Photon(1e-4, pi / 3))
    >>> [f"{sigma.select(mode=mode):.1e}" for mode in "OX"]
    ['7.5e-01', '1.0e-10']
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return thermal_scattering.channels(b, thermal, photon, options=options)


@_documented
def momentum_cdf(
    b: ArrayLike, thermal: Population, photon: Photon, pz: ArrayLike, *, rtol: float = 1e-6
) -> Values:
    """The probability that the lepton which scatters a photon has a momentum below `pz`.

    Parameters
    ----------
    $b $thermal $elliptical_photon
    pz : float or array_like
        The momentum along B, in mc and of either sign, in the frame in which the photon is given.
    rtol : float, default 1e-6
        The tolerance, above 0 and below 1. Here it is an absolute error.

    Returns
    -------
    float or ndarray
        A probability, from 0 to 1. A Monte Carlo code inverts it to draw the lepton.

    Raises
    ------
    $bad_input $limit

    Warns
    -----
    $warns_of_default

    Notes
    -----
    In the notation of `scattering_cross_section`, with its default options::

        P(pz) = Σ_{n, spin} ∫_{−∞}^{pz} dp_z f (1 − v cosθ) σ / ⟨(1 − v cosθ) σ⟩

    Near a line, most of it comes from the few leptons that see the photon on resonance.
    The code is in `physics/_processes/averages/thermal_scattering.py`.

    References
    ----------
    $paper
    Eq. (69) for the cross section that is averaged.

    Examples
    --------
    Across B, a photon cannot tell leptons that move up from those that move down:

    >>> from math import pi
    >>> from physics import Photon, Thermal, plasma
    >>> plasma.momentum_cdf(1, Thermal(0.01), Photon(0.1, pi / 2), [-10, 0, 10]).round(5)
    array([0. , 0.5, 1. ])
    """
    return thermal_scattering.momentum_cdf(b, thermal, photon, pz, rtol)


@_documented
def absorption_cross_section(
    b: ArrayLike,
    thermal: Population,
    photon: Photon,
    *,
    profile: str = "natural",
    n_final: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The cross section for cyclotron absorption by a hot plasma, per lepton.

    Parameters
    ----------
    $b $thermal $elliptical_photon
    profile : {"natural", "lorentz", "sharp"}, default "natural"
        The shape of a line in the lepton's frame. The first two are those of `absorption.cross_section`.
        "sharp" lines have no width of their own, and are much quicker.
    $n_final $rtol

    Returns
    -------
    float or ndarray
        ⟨(1 − v cosθ) σ⟩ in σ_T, without stimulated emission.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1, or if `rtol` is missed.

    See Also
    --------
    emissivity : The reverse process.
    cut_offs : Where the lines end.

    Notes
    -----
    It is the average of `scattering_cross_section`, with the σ of `absorption.cross_section`. A sharp line of
    strength S = ∫σ dω leaves a sum over the two momenta that resonate::

        ⟨(1 − v cosθ) σ⟩ = Σ f (1 − v cosθ)(1 − v′ cosθ) S/|v − v′|

    It diverges where they merge, at the cut-off ω sinθ = E₀′ − E₀, and is 0 above.
    The code is in `physics/_processes/averages/thermal_absorption.py`.

    References
    ----------
    $paper
    Eq. (64) for the cross section that is averaged.

    Examples
    --------
    In a weak field and along B, the line is a Gaussian of area 3π/4α and standard deviation b√kT:

    >>> from math import pi, sqrt
    >>> from physics import Photon, Thermal, plasma, units
    >>> b, kT = 1e-4, 1e-4
    >>> peak = plasma.absorption_cross_section(b, Thermal(kT), Photon(b, 0), profile="sharp")
    >>> round(peak * b * sqrt(2 * pi * kT) / (3 * pi / (4 * units.ALPHA)), 2)
    1.0
    """
    estimate = thermal_absorption.cross_section(b, thermal, photon, profile, n_final, rtol)
    return estimate.select(mode=photon.mode)


@_documented
def absorption_channels(
    b: ArrayLike,
    thermal: Population,
    photon: Photon,
    *,
    profile: str = "natural",
    n_final: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """Cyclotron absorption by a hot plasma in both modes, from one pass.

    Parameters
    ----------
    $b $thermal $elliptical_photon
    profile : {"natural", "lorentz", "sharp"}, default "natural"
        The shape of a line, as in `absorption_cross_section`.
    $n_final $rtol

    Returns
    -------
    Channels
        In σ_T per lepton, with the axis mode. The photon's own mode is ignored.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1, or if `rtol` is missed.

    Notes
    -----
    Each is the average of `absorption_cross_section`, which gives the formula.

    References
    ----------
    $paper
    Eq. (64) for the cross section that is averaged.

    Examples
    --------
    In a weak field, the first line takes the O mode cos²θ times as strongly as the X mode:

    >>> from math import pi
    >>> from physics import Photon, Thermal, plasma
    >>> sigma = plasma.absorption_channels(1e-4, Thermal(1e-4), Photon(1e-4, pi / 3), profile="sharp")
    >>> round(sigma.select(mode="O") / sigma.select(mode="X"), 2)
    0.25
    """
    return thermal_absorption.cross_section(b, thermal, photon, profile, n_final, rtol).channels()


@_documented
def emissivity(b: ArrayLike, thermal: Thermal, photon: Photon) -> Values:
    """The photons that a hot plasma emits in sharp cyclotron lines, per lepton.

    Parameters
    ----------
    $b
    thermal : Thermal
        The leptons: their temperature in mc², their drift γβ along B and their charge. They must have
        ``levels="thermal"``.
    photon : Photon
        The emitted photon: its energy in mc², its angle in radians, its mode (None sums both) and any
        ellipticity.

    Returns
    -------
    float or ndarray
        Photons per lepton, time (ħ/mc²), energy (mc²) and cosθ.

    Raises
    ------
    ValueError
        If only the lowest level is filled, an argument is outside its range, or the shapes do not broadcast.
    $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    By Kirchhoff's law, in each mode, with ω̃ the photon's energy in the plasma's frame::

        dΓ/(dω dcosθ) = (ω²/4π²) exp(−ω̃/kT) σ_T ⟨(1 − v cosθ) σ⟩

    where the average is `absorption_cross_section` with sharp lines. Stimulated emission is not included.
    The code is in `physics/_processes/averages/sharp_lines.py`.

    References
    ----------
    $paper
    Eqs. (56) and (64) for emission and absorption by one lepton.

    Examples
    --------
    In a weak field the first level holds 2 exp(−b/kT) of the leptons. Half of them decay at (4/3)αb², with
    (3/8)(1 + cos²θ) per cosθ, into a line whose Doppler width along B is b√kT:

    >>> from math import exp, pi, sqrt
    >>> from physics import Photon, Thermal, plasma, units
    >>> b, kT = 1e-3, 1e-4
    >>> peak = plasma.emissivity(b, Thermal(kT, levels="thermal"), Photon(b, 0))
    >>> round(peak * b * sqrt(2 * pi * kT) / (exp(-b / kT) * units.ALPHA * b**2), 2)
    1.0
    """
    return sharp_lines.emissivity(b, thermal, photon).select(mode=photon.mode)


@_documented
def emissivity_channels(b: ArrayLike, thermal: Thermal, photon: Photon) -> Channels:
    """The photons that a hot plasma emits in both modes, from one pass.

    Parameters
    ----------
    $b
    thermal : Thermal
        The leptons, which must have ``levels="thermal"``.
    photon : Photon
        The emitted photon: its energy in mc², its angle in radians and any ellipticity. Its mode is ignored.

    Returns
    -------
    Channels
        Photons per lepton, time (ħ/mc²), energy (mc²) and cosθ, with the axis mode.

    Raises
    ------
    ValueError
        If only the lowest level is filled, an argument is outside its range, or the shapes do not broadcast.
    $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    These are the terms of the sum in `emissivity`, which gives the formula.

    References
    ----------
    $paper
    Eqs. (56) and (64) for emission and absorption by one lepton.

    Examples
    --------
    In a weak field, the first line's O mode is cos²θ times as bright as its X mode:

    >>> from math import pi
    >>> from physics import Photon, Thermal, plasma
    >>> rates = plasma.emissivity_channels(1e-3, Thermal(1e-4, levels="thermal"), Photon(1e-3, pi / 3))
    >>> round(rates.select(mode="O") / rates.select(mode="X"), 2)
    0.25
    """
    return sharp_lines.emissivity(b, thermal, photon)


@_documented
def differential_cross_section(
    b: ArrayLike,
    thermal: Population,
    photon: Photon,
    theta_final: ArrayLike,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The cross section for a hot plasma to scatter a photon to a given angle, per lepton.

    Parameters
    ----------
    $b $thermal $elliptical_photon $theta_final
    $n_final $spin_final $mode_final $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        ⟨(1 − v cosθ) dσ/dcosθ′⟩ in σ_T.

    Raises
    ------
    $bad_input $limit

    Warns
    -----
    $warns

    Notes
    -----
    It is the average of `scattering_cross_section`, taken of `compton.differential_cross_section`. So it is
    also `redistribution` integrated over ω′, and its integral over cosθ′ is the whole cross section.
    The code is in `physics/_processes/averages/thermal_scattering.py`.

    References
    ----------
    $paper
    Eq. (69) for the cross section that is averaged.

    Examples
    --------
    A cool plasma sends soft O-mode photons into (3/4) sin²θ sin²θ′:

    >>> from math import pi
    >>> from physics import Photon, Thermal, plasma
    >>> round(plasma.differential_cross_section(10, Thermal(1e-6), Photon(1e-4, pi / 2, "O"), pi / 2), 3)
    0.75
    """
    options, theta = (
        checked_options(regulator, widths, n_virtual_max, rtol),
        angle("theta_final", theta_final),
    )
    return thermal_scattering.cross_section(
        b, thermal, photon, n_final, spin_final, mode_final, options=options, theta_final=theta
    )


@_documented
def redistribution(
    b: ArrayLike,
    thermal: Population,
    photon: Photon,
    omega_final: ArrayLike,
    theta_final: ArrayLike,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The cross section for a hot plasma to scatter a photon to a given energy and angle, per lepton.

    Parameters
    ----------
    $b $thermal $elliptical_photon
    omega_final : float or array_like
        The outgoing photon's energy, in mc², above 0.
    $theta_final $n_final $spin_final $mode_final $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        ⟨(1 − v cosθ) dσ/dω′dcosθ′⟩ in σ_T/mc². It is inf, but integrable, where the photon is unchanged.

    Raises
    ------
    $bad_input $limit

    Warns
    -----
    $warns

    Notes
    -----
    For each pair of levels, at most two momenta conserve energy. In the notation of
    `scattering_cross_section`, with dσ/dcosθ′ that of `compton.differential_cross_section`::

        R = Σ f (1 − v cosθ)(1 − v′ cosθ′) (dσ/dcosθ′)/|v − v′|

    In a `Thermal` plasma, detailed balance,
    ω² exp(−ω/kT) R(k → k′) = ω′² exp(−ω′/kT) R(k′ → k), needs ``levels="thermal"`` or
    ``n_final=0``: with the lowest level alone filled, an excitation has no reverse. It is then exact with
    ``regulator="none"``. A width breaks gauge invariance slightly, and the gauge is fixed in the frame of the
    incoming lepton, which differs between a scattering and its reverse.

    On the lowest level and below k⊥ = 2, the two directions differ by under 0.3% of R summed over both
    photons' modes, and by under 5 × 10⁻⁵ of it up to b = 0.1. A weak pair of modes can be off by far more of
    its own size: by 1% in one case of a hundred at b = 1, and by a factor where its amplitude nearly
    vanishes. A code that must relax to the Planck spectrum should compute one direction, and take the other
    from the balance.

    The code is in `physics/_processes/averages/redistribution.py`.

    References
    ----------
    $paper
    Eq. (69) for the cross section that is averaged.

    Examples
    --------
    Detailed balance:

    >>> from math import exp
    >>> from physics import Photon, Thermal, plasma
    >>> def flow(before, after, kT=0.02):
    ...     R = plasma.redistribution(0.1, Thermal(kT), Photon(*before), *after, n_final=0)
    ...     return before[0] ** 2 * exp(-before[0] / kT) * R
    >>> round(flow((0.05, 1.0), (0.06, 2.0)) / flow((0.06, 2.0), (0.05, 1.0)), 3)
    1.0
    """
    options, towards = checked_options(regulator, widths, n_virtual_max, rtol), (omega_final, theta_final)
    return redistribution_process.cross_section(
        b, thermal, photon, towards, n_final, spin_final, mode_final, options=options
    )


@_documented
def rosseland_mean(b: ArrayLike, thermal: Thermal, direction: str, *, rtol: float = 1e-5) -> Values:
    """The Rosseland mean of scattering, for a flux along B or across it.

    Parameters
    ----------
    $b $plasma_at_rest
    direction : {"parallel", "perpendicular"}
        That of the flux, relative to B.
    $rosseland_rtol

    Returns
    -------
    float or ndarray
        κ in σ_T per lepton. It has no absorption in it.

    Raises
    ------
    $bad_input $limit

    Warns
    -----
    $warns_of_default

    See Also
    --------
    rosseland_means : Both directions from one pass.

    Notes
    -----
    With x = ω/kT, μ = cosθ and σ that of `scattering_cross_section`::

        1/κ = (15/4π⁴) ∫dx x⁴eˣ/(eˣ − 1)² ∫₀¹dμ s(μ) ½ Σ_modes 1/σ

    where s = 3μ² along B and (3/2)(1 − μ²) across it. The code is in
    `physics/_processes/averages/rosseland.py`.

    References
    ----------
    $paper
    Eq. (69) for the cross section that is averaged.

    Suleimanov, Mushtukov, Ognev, Doroshenko & Werner 2022, arXiv:2210.09995, tabulate such means. Theirs
    differ from these in strong fields, as the manual's page on validation shows.

    Examples
    --------
    At kT ≪ b the X mode carries all the flux, and κ = (8π²/5)(kT/b)²:

    >>> from math import pi
    >>> from physics import Thermal, plasma
    >>> round(plasma.rosseland_mean(1, Thermal(1e-4), "parallel", rtol=1e-3) / (8 * pi**2 / 5 * 1e-8), 2)
    1.0
    """
    return rosseland.mean(b, thermal, direction, rtol)


@_documented
def rosseland_means(b: ArrayLike, thermal: Thermal, *, rtol: float = 1e-5) -> tuple[Values, Values]:
    """The Rosseland means of scattering along B and across it, from one pass.

    Parameters
    ----------
    $b $plasma_at_rest $rosseland_rtol

    Returns
    -------
    parallel, perpendicular : float or ndarray
        κ in σ_T per lepton, for a flux in each direction.

    Raises
    ------
    $bad_input $limit

    Warns
    -----
    $warns_of_default

    Notes
    -----
    `rosseland_mean` gives the formula. The code is in `physics/_processes/averages/rosseland.py`.

    References
    ----------
    $paper
    Eq. (69) for the cross section that is averaged.

    Suleimanov, Mushtukov, Ognev, Doroshenko & Werner 2022, arXiv:2210.09995, tabulate such means. Theirs
    differ from these in strong fields, as the manual's page on validation shows.

    Examples
    --------
    At kT ≪ b both are (8π²/5)(kT/b)², which here is 1.58 × 10⁻⁷:

    >>> from physics import Thermal, plasma
    >>> [f"{mean:.2e}" for mean in plasma.rosseland_means(1, Thermal(1e-4), rtol=1e-3)]
    ['1.58e-07', '1.58e-07']
    """
    return rosseland.means(b, thermal, rtol)


@_documented
def cut_offs(b: float, theta: float, omega_max: float) -> list[Resonance]:
    """The energies at which the lines from the lowest level end, at any temperature and drift.

    Parameters
    ----------
    $one_b $one_theta $omega_max

    Returns
    -------
    list of Resonance
        One for each upper level, by rising energy, in mc². Its width is that over which the line falls, which
        is that of the level's broader spin. Along B the list is empty.

    Raises
    ------
    $bad_input $one_vertex_limit

    Notes
    -----
    No lepton sees a photon softer than ω sinθ, so none resonates with level n above::

        ω sinθ = √(1 + 2nb) − 1

    The code is in `physics/_processes/averages/thermal_absorption.py`.

    References
    ----------
    $paper
    Eq. (65) for the resonance.

    Examples
    --------
    >>> from math import pi
    >>> from physics import plasma
    >>> [(line.n, round(line.omega, 9)) for line in plasma.cut_offs(4, pi / 6, 5)]
    [(1, 4.0)]
    """
    return thermal_absorption.cut_offs(b, theta, omega_max)
