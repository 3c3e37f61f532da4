"""Photon splitting, γ → γγ, below the pair threshold. The daughters go on along the parent's path.

The formula as the code has it, and the way to its kernel, are in `physics/_processes/loop/splitting.py`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values
from physics._calls.docstrings import documented_with
from physics._processes.loop import splitting as process
from physics.particles import Photon

__all__ = ["rate", "spectrum"]

_documented = documented_with(
    parent="""photon : Photon
        The parent: its energy in mc², its angle in radians and its mode (None averages). It must have
        ω sinθ < 2.""",
    selection="""selection : {"dispersion", "cp"}, default "dispersion"
        The open channels. "dispersion" has X → OO alone, which is all that the vacuum's dispersion allows in
        a weak field. "cp" adds X → XX and O → OX, XO. The literature uses both.""",
    low_frequency="""low_frequency : bool, default False
        Whether to take the amplitude at ω → 0, in the full field.""",
    raises="""ValueError
        If ω sinθ ≥ 2, where the leptons of the loop can be real and the rate is not computed; if an argument
        is outside its range, or the shapes do not broadcast together.""",
    warns="""ValidityWarning
        If b > 300, or if `rtol` is missed. An O photon, parent or daughter, has a pole at ω sinθ = 2, and
        within about 10⁻⁶ of it rounding limits the accuracy.""",
    adler="""Adler 1971, Ann. Phys. 67, 599.""",
    baier="""Baier, Milstein & Shaisultanov 1996, Phys. Rev. Lett. 77, 1691, for the limit of strong
    fields.""",
)


@_documented
def rate(
    b: ArrayLike,
    photon: Photon,
    *,
    mode_1: str | None = None,
    mode_2: str | None = None,
    selection: str = "dispersion",
    low_frequency: bool = False,
    rtol: float = 1e-6,
) -> Values:
    """The rate at which a photon splits in two.

    Parameters
    ----------
    $b $parent $modes $selection $low_frequency $rtol

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ. A closed channel gives 0.

    Raises
    ------
    $raises

    Warns
    -----
    $warns

    See Also
    --------
    spectrum : How the daughters share the energy.
    escape.optical_depth : The rate along a ray from a star.

    Notes
    -----
    With M the amplitude of the lepton loop, summed over the open channels::

        Γ = (α³/2π²)(b sinθ)⁶ ∫dω₁ ω₁²ω₂² M²        at low frequency, Γ = (α³/60π²) ω⁵ (b sinθ)⁶ M²

    In a weak field M is 26/315 for X → OO, and 48/315 for X → XX. The code, with the integral for M, is in
    `physics/_processes/loop/splitting.py`.

    References
    ----------
    $adler

    $baier

    Examples
    --------
    >>> from math import pi
    >>> from physics import Photon, splitting, units
    >>> weak = units.ALPHA**3 / (60 * pi**2) * (26 / 315) ** 2 * 0.1**5 * 1e-3**6
    >>> round(splitting.rate(1e-3, Photon(0.1, pi / 2, "X")) / weak, 3)
    1.0
    """
    return process.rate(b, photon, (mode_1, mode_2), selection, low_frequency, rtol)


@_documented
def spectrum(
    b: ArrayLike,
    photon: Photon,
    omega_1: ArrayLike,
    *,
    mode_1: str | None = None,
    mode_2: str | None = None,
    selection: str = "dispersion",
    low_frequency: bool = False,
    rtol: float = 1e-6,
) -> Values:
    """The rate of splitting per energy of one daughter.

    Parameters
    ----------
    $b $parent
    omega_1 : float or array_like
        The energy of daughter 1, in mc², above 0.
    $modes $selection $low_frequency $rtol

    Returns
    -------
    float or ndarray
        dΓ/dω₁, in mc²/ħ per mc². It is 0 beyond ω, and its integral is `rate`.

    Raises
    ------
    $raises

    Warns
    -----
    $warns

    Notes
    -----
    In the notation of `rate`, with ω₂ = ω − ω₁::

        dΓ/dω₁ = (α³/2π²)(b sinθ)⁶ ω₁²ω₂² M²

    Each ordered pair of modes carries the ½ for identical photons. The code is in
    `physics/_processes/loop/splitting.py`.

    References
    ----------
    $adler

    Examples
    --------
    At low frequency a daughter's share x of the energy is distributed as 30x²(1 − x)², which peaks at 15/8:

    >>> from math import pi
    >>> from physics import Photon, splitting
    >>> parent = Photon(0.01, pi / 2, "X")
    >>> round(0.01 * splitting.spectrum(1, parent, 0.005) / splitting.rate(1, parent), 3)
    1.875
    """
    return process.spectrum(b, photon, omega_1, (mode_1, mode_2), selection, low_frequency, rtol)
