"""Whether a photon gets out of a neutron star's dipole field.

The photon leaves the surface along the local field, follows a Schwarzschild geodesic and keeps its mode.
Energies are those at infinity. The formulas as the code has them are in
`physics/_processes/escape/escape.py` and the modules beside it.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values
from physics._calls.docstrings import documented_with
from physics._processes.escape import escape as depths
from physics._processes.escape import ray as rays
from physics._processes.escape.ray import Place

__all__ = ["energy", "optical_depth", "ray"]

PROCESSES = depths.PROCESSES
"""The values of the option `process`."""
COMPACTNESS = 0.41
"""2GM/Rc² of 1.4 solar masses within 10 km."""

_documented = documented_with(
    b_pole="""b_pole : float or array_like
        The polar field of the flat dipole with the star's moment, over B_Q, above 0. That is twice a
        spin-down field, 3.2 × 10¹⁹ √(PṖ) G, which is the equator's.""",
    colatitude="""colatitude : float or array_like
        Where the photon leaves the surface, in radians from 0 to π, from the magnetic pole.""",
    own_mode="""mode : {"O", "X"} or None
        The photon's polarisation. None averages the two rates.""",
    process="""process : {"splitting", "pair creation"}, default "splitting"
        What stops the photon.""",
    compactness="""compactness : float or array_like, default 0.41
        2GM/Rc², from 0 (flat space) to 0.66. The default is that of 1.4 solar masses within 10 km.""",
    selection="""selection : {"dispersion", "cp"}, default "dispersion"
        The open channels of splitting, as in `splitting.rate`.""",
    low_frequency="""low_frequency : bool, default False
        Whether splitting has its amplitude at ω → 0 everywhere.""",
    radius="""radius_km : float or array_like, default 10
        The star's radius, in km, above 0.""",
    warns="""ValidityWarning
        If b_pole > 300; if `rtol` is missed; and if more than `rtol` of the depth to splitting (or half of
        it, with `low_frequency`) builds up above the pair threshold, where it is only an estimate.""",
    harding="""Harding, Baring & Gonthier 1997, ApJ 476, 246.""",
)


@_documented
def energy(
    b_pole: ArrayLike,
    colatitude: ArrayLike,
    mode: str | None,
    *,
    process: str = "splitting",
    compactness: ArrayLike = COMPACTNESS,
    selection: str = "dispersion",
    low_frequency: bool = False,
    radius_km: ArrayLike = 10.0,
    rtol: float = 1e-6,
) -> Values:
    """The energy at which a photon's optical depth, all the way out, is 1.

    Parameters
    ----------
    $b_pole $colatitude $own_mode $process $compactness $selection $low_frequency $radius $rtol

    Returns
    -------
    float or ndarray
        The energy at infinity, in mc². It is inf if no energy has that depth.

    Raises
    ------
    $bad_input

    Warns
    -----
    $warns

    Notes
    -----
    It is the root of::

        τ(ω) = 1

    with τ that of `optical_depth`, so 37% of the photons get out there. Where a ray only grazes a pair
    threshold in a strong field, the depth jumps from 0 to far above 1, and the result is the energy of the
    jump. In weak fields the result for splitting lies above the pair threshold, and warns: pair creation
    stops the photon first. The code is in `physics/_processes/escape/escape.py`.

    References
    ----------
    $harding

    Examples
    --------
    >>> from physics import escape
    >>> limit = escape.energy(10, 0.5, "O", process="pair creation")
    >>> round(escape.optical_depth(10, 0.5, limit, "O", process="pair creation"), 3)
    1.0

    An O-mode photon does not split, unless ``selection="cp"``:

    >>> escape.energy(10, 0.5, "O")
    inf
    """
    opacity = depths.Opacity(mode, process, selection, low_frequency)
    return depths.energy(b_pole, colatitude, compactness, radius_km, opacity, rtol)


@_documented
def optical_depth(
    b_pole: ArrayLike,
    colatitude: ArrayLike,
    omega: ArrayLike,
    mode: str | None,
    *,
    height: ArrayLike | None = None,
    process: str = "splitting",
    compactness: ArrayLike = COMPACTNESS,
    selection: str = "dispersion",
    low_frequency: bool = False,
    radius_km: ArrayLike = 10.0,
    rtol: float = 1e-6,
) -> Values:
    """The optical depth of a ray, from the star's surface up.

    Parameters
    ----------
    $b_pole $colatitude
    omega : float or array_like
        The photon's energy at infinity, in mc², above 0.
    $own_mode
    height : float or array_like, optional
        Where the depth ends, in stellar radii above the surface, 0 or more. None is all the way out.
    $process $compactness $selection $low_frequency $radius $rtol

    Returns
    -------
    float or ndarray
        τ, a pure number. The share exp(−τ) of the photons gets that far.

    Raises
    ------
    $bad_input

    Warns
    -----
    $warns

    Notes
    -----
    Along the path of `ray`, with Γ that of `splitting.rate` or of `pair_creation.one_photon_rate`::

        τ = ∫dl Γ(b, ω_local, θ)

    Splitting is exact where k = ω sinθ < 1.9999. Beyond, its rate is not computed: an X photon keeps the
    amplitude that it has there, and an O photon, whose amplitude has a pole at k = 2, takes its low-frequency
    one. Both are right while bk ≪ 1. The first call fits the exact rate, which takes about a second for an X
    photon at the default `rtol`, and a few with ``selection="cp"``. Later calls reuse the fit.

    Pair creation meets `rtol` at any height and in any field, within one limit of work. Its sawtooth averages
    out along the ray, except where the ray ends and where the count of thresholds, (k²/4 − 1)/2b, turns back.
    There it is summed, up to a count of 600. Above that its mean is taken, with a warning if this may miss
    `rtol`.

    The code is in `physics/_processes/escape/escape.py`.

    References
    ----------
    $harding

    Examples
    --------
    Near the pole of a weak field in flat space, τ = (α³/60π²)(26/315)² (¾ b_pole ϑ)⁶ ω⁵ R B(7, 17):

    >>> from math import pi
    >>> from scipy.special import beta
    >>> from physics import escape, units
    >>> tau = escape.optical_depth(0.001, 0.01, 1.0, "X", compactness=0, low_frequency=True)
    >>> rate = units.ALPHA**3 / (60 * pi**2) * (26 / 315) ** 2 * (0.75 * 0.001 * 0.01) ** 6
    >>> print(f"{tau / (rate * 1e6 / units.LENGTH_CM * beta(7, 17)):.2f}")
    1.00
    """
    opacity = depths.Opacity(mode, process, selection, low_frequency)
    return depths.optical_depth(b_pole, colatitude, omega, height, compactness, radius_km, opacity, rtol)


@_documented
def ray(
    b_pole: ArrayLike, colatitude: ArrayLike, height: ArrayLike, *, compactness: ArrayLike = COMPACTNESS
) -> Place:
    """Where a ray is at some height, and the field that it meets there.

    Parameters
    ----------
    $b_pole $colatitude
    height : float or array_like
        In stellar radii above the surface, 0 or more.
    $compactness

    Returns
    -------
    named tuple
        ``colatitude`` of the ray and its angle ``theta`` from the field, both in radians; the field ``b``
        over B_Q; and ``blueshift``, the local energy over that at infinity. Each is a float or an ndarray.

    Raises
    ------
    $bad_input

    Notes
    -----
    With u = R/r, ψ = u × compactness, ξ = ₂F₁(1, 3; 4; ψ) and δ the ray's angle from the radius::

        B_r = b_pole u³ ξ cosϑ        B_ϑ = ½ b_pole u³ √(1 − ψ) [3/(1 − ψ) − 2ξ] sinϑ
        sin δ ∝ u√(1 − ψ)             blueshift = 1/√(1 − ψ)

    The code is in `physics/_processes/escape/ray.py`.

    References
    ----------
    $harding

    Examples
    --------
    In flat space the field falls as 1/r³:

    >>> from physics import escape
    >>> round(escape.ray(8, 0, 1, compactness=0).b, 6)
    1.0
    """
    return rays.place(b_pole, colatitude, height, compactness)
