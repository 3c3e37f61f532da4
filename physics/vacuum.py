"""The birefringence of the magnetised vacuum, at one loop.

The formula as the code has it, and the way to its kernel, are in `physics/_processes/loop/vacuum.py`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values
from physics._calls.channels import Channels
from physics._calls.docstrings import documented_with
from physics._processes.loop import vacuum as process
from physics.particles import Photon

__all__ = ["refractivity", "refractivity_channels"]

_documented = documented_with(
    limit="""WorkLimitError
        If the photon can make pairs on more than 4,000 levels. That applies only where pairs count, from
        about bω sinθ = 0.09.""",
    warns="""ValidityWarning
        If b > 300, or if |n − 1| > 0.1, where one loop does not give the photon's dispersion.""",
    adler="""Adler 1971, Ann. Phys. 67, 599, below the pair threshold.""",
    ishikawa="""Ishikawa et al., arXiv:1304.3655, whose code the result is tested against.""",
)


@_documented
def refractivity(b: ArrayLike, photon: Photon) -> Values:
    """The refractive index of the vacuum less 1, on both sides of the pair threshold.

    Parameters
    ----------
    $b $photon

    Returns
    -------
    float or ndarray
        Re n − 1, a pure number.

    Raises
    ------
    $bad_input $limit

    Warns
    -----
    $warns

    See Also
    --------
    refractivity_channels : Both modes from one pass.

    Notes
    -----
    With k = ω sinθ, T the proper time and z = bT, below the threshold::

        n − 1 = sin²θ (αb/4π) ∫₀^∞dT ∫₀¹da N coth z exp[−T(1 − k²h)]

    where N, for each mode, and h are functions of z and a. Above, the integral is continued, and 2ω Im n is
    `pair_creation.one_photon_rate`. Re n diverges just below most thresholds. Exactly on one it has the large
    value that it takes one rounding error below. The code is in `physics/_processes/loop/vacuum.py`.

    References
    ----------
    $adler

    $ishikawa

    Examples
    --------
    In a weak field the O mode has 7αb² sin²θ/90π:

    >>> from math import pi
    >>> from physics import Photon, units, vacuum
    >>> round(vacuum.refractivity(1e-3, Photon(0.01, pi / 2, "O")) / (units.ALPHA * 1e-6 / (90 * pi)), 3)
    7.0
    """
    return process.refractivity(b, photon)


@_documented
def refractivity_channels(b: ArrayLike, photon: Photon) -> Channels:
    """The refractive index of the vacuum less 1, for both modes.

    Parameters
    ----------
    $b $photon_in_both_modes

    Returns
    -------
    Channels
        Re n − 1, with the axis mode.

    Raises
    ------
    $bad_input $limit

    Warns
    -----
    $warns

    Notes
    -----
    `refractivity` gives the formula. The code is in `physics/_processes/loop/vacuum.py`.

    References
    ----------
    $adler

    $ishikawa

    Examples
    --------
    In a weak field the two are as 7 to 4:

    >>> from math import pi
    >>> from physics import Photon, vacuum
    >>> both = vacuum.refractivity_channels(1e-3, Photon(0.01, pi / 2))
    >>> round(both.select(mode="O") / both.select(mode="X"), 3)
    1.75
    """
    return process.channels(b, photon)
