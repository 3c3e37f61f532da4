"""Single events for Monte Carlo codes: the outcome of a process, given that it happens.

Levels, spins, modes, energies and directions are drawn from the amplitudes that give the library's rates, in
the frame of the arguments. Every event conserves energy and p_z. The particles come as `Photons` and
`Leptons`, which may go in again.

Arguments broadcast, and `size` and `seed` act as in NumPy. A seed gives the same events on any number of
threads. The way to the kernels is in `physics/_transport/`.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from physics._calls.docstrings import documented_with
from physics._transport import decay as emission
from physics._transport import pair as pair_creation
from physics._transport import scatter as scattering
from physics._transport import split as splitting
from physics._transport.particles import Leptons, Photons
from physics.particles import Lepton, Photon, Thermal

__all__ = [
    "Cascade",
    "Decay",
    "Leptons",
    "Pair",
    "Photons",
    "Scattering",
    "Splitting",
    "cascade",
    "decay",
    "pair",
    "scatter",
    "split",
]

Size: TypeAlias = int | Sequence[int] | None
Seed: TypeAlias = int | np.random.Generator | None

_documented = documented_with(
    photons="""photon : Photon or Photons
        The incoming photon: its energy in mc², its angles in radians and its mode. An open mode is drawn by
        its rate or cross section.""",
    leptons="""lepton : Electron, Positron or Leptons
        The lepton: its level, its spin and its p_z in mc. An open spin is drawn half and half.""",
    beyond="""beyond : {"refuse", "quasi-classical"}, default "refuse"
        What happens past level 4,000. "quasi-classical" draws from the spectrum of Baier and Katkov there,
        which needs γ = √(1 + 2nb) ≥ 9. The events still end on whole levels, and conserve energy and p_z.""",
    size="""size : int or tuple of int, optional
        The shape of the draw, to which the arguments must broadcast. None draws one event for each of their
        points.""",
    seed="""seed : int or numpy.random.Generator, optional
        The same integer gives the same events for the same call. A generator moves on. None takes a new seed
        from the system.""",
    refused="""ValueError
        If the process is closed for any of the events, or the result cannot fit in memory; if an argument is
        outside its range, a photon has an ellipticity, or the shapes do not broadcast together.""",
    limit="""WorkLimitError
        If a level above 4,000 is needed, and `beyond` refuses it or γ is below 9.""",
    warns="""ValidityWarning
        If any event is quasi-classical, or outside the theory's validity.""",
    baier="""The quasi-classical spectra are those of Baier & Katkov.""",
)


class Scattering(NamedTuple):
    """The events of `scatter`.

    Attributes
    ----------
    photon : Photons
        The scattered photon.
    lepton : Leptons
        The lepton afterwards. It may be excited.
    target : Leptons
        The lepton before, as given or as drawn from the plasma.
    """

    photon: Photons
    lepton: Leptons
    target: Leptons


class Decay(NamedTuple):
    """The events of `decay`.

    Attributes
    ----------
    photon : Photons
        The emitted photon.
    lepton : Leptons
        The lepton afterwards.
    """

    photon: Photons
    lepton: Leptons


class Cascade(NamedTuple):
    """The emissions of `cascade`, a row for each: by their parent, and then in the order of time.

    Attributes
    ----------
    photon : Photons
        The emitted photon.
    lepton : Leptons
        The lepton just after it.
    parent : ndarray of int
        The cascade's flat index in the draw.
    """

    photon: Photons
    lepton: Leptons
    parent: NDArray[np.int64]


class Pair(NamedTuple):
    """The events of `pair`.

    Attributes
    ----------
    electron, positron : Leptons
        The two leptons that are made.
    """

    electron: Leptons
    positron: Leptons


class Splitting(NamedTuple):
    """The events of `split`.

    Attributes
    ----------
    photon_1, photon_2 : Photons
        The daughters, which keep their parent's direction.
    """

    photon_1: Photons
    photon_2: Photons


@_documented
def scatter(
    b: ArrayLike,
    target: Lepton | Leptons | Thermal,
    photon: Photon | Photons,
    *,
    size: Size = None,
    seed: Seed = None,
) -> Scattering:
    """Draws Compton scatterings, on a lepton or in a thermal plasma.

    Parameters
    ----------
    $b
    target : Electron, Positron, Leptons or Thermal
        The lepton, or the plasma from which it is drawn. It must be on level 0.
    $photons $size $seed

    Returns
    -------
    Scattering
        The `photon` and the `lepton` afterwards, and the `target` before, each with the draw's shape.

    Raises
    ------
    $refused $two_vertex_limit

    Warns
    -----
    ValidityWarning
        If b > 300, or ω sinθ ≥ 2, where the events include pair creation followed by annihilation.

    See Also
    --------
    cascade : The photons of a lepton that is left excited.

    Notes
    -----
    The events follow `compton.differential_cross_section` with its default options. A plasma's lepton is
    drawn from f (1 − v cosθ) σ, whose integral is `plasma.scattering_cross_section`. The amplitude holds both
    the absorption and the first emission on a cyclotron line.

    References
    ----------
    $paper

    Examples
    --------
    On the second line the lepton is mostly left on level 1:

    >>> import numpy as np
    >>> from physics import Photon, Thermal, events
    >>> drawn = events.scatter(0.07, Thermal(0.01), Photon(0.13, 1.2, "X"), size=10_000, seed=1)
    >>> print(drawn.photon.omega.shape, np.mean(drawn.lepton.n == 1) > 0.8)
    (10000,) True
    """
    return Scattering(*scattering.scatter(b, target, photon, size, seed))


@_documented
def decay(
    b: ArrayLike, lepton: Lepton | Leptons, *, beyond: str = "refuse", size: Size = None, seed: Seed = None
) -> Decay:
    """Draws the next synchrotron photon of an excited lepton.

    Parameters
    ----------
    $b $leptons $beyond $size $seed

    Returns
    -------
    Decay
        The `photon`, and the `lepton` afterwards, each with the draw's shape.

    Raises
    ------
    $refused $limit

    Warns
    -----
    $warns

    See Also
    --------
    cascade : All its photons, down to level 0.

    Notes
    -----
    The events follow `synchrotron.differential_rate`, and the azimuth is uniform. Level 0 is closed.

    Past level 4,000 the spectrum is averaged over the spin. So the spin of an `Electron` or a `Positron` must
    be None there, and that of `Leptons` is ignored.

    References
    ----------
    $paper

    $baier

    Examples
    --------
    In a weak field three photons in four are in the X mode:

    >>> from physics import Electron, events
    >>> drawn = events.decay(0.001, Electron(1, -1), size=100_000, seed=1)
    >>> print(drawn.photon.mode.mean().round(2), drawn.lepton.n.max())
    0.75 0
    """
    return Decay(*emission.decay(b, lepton, beyond, size, seed))


@_documented
def cascade(
    b: ArrayLike, lepton: Lepton | Leptons, *, beyond: str = "refuse", size: Size = None, seed: Seed = None
) -> Cascade:
    """Draws all the synchrotron photons of a lepton, down to level 0.

    Parameters
    ----------
    $b $leptons $beyond $size $seed

    Returns
    -------
    Cascade
        Flat arrays, with a row for each emission: its `photon`, the `lepton` after it, and as `parent` the
        flat index of its cascade in the draw. A lepton on level 0 has no rows.

    Raises
    ------
    $refused $limit

    Warns
    -----
    $warns

    Notes
    -----
    Each step is a `decay` from the level, spin and p_z that the last one left. The photons are not followed.
    A cascade from past level 4,000 needs γ ≥ 9 all the way down to that level, and so b ≥ 0.01.

    References
    ----------
    $paper

    $baier

    Examples
    --------
    Level 4 has the energy 3 at b = 1. The photons take all of it but the lepton's last:

    >>> import numpy as np
    >>> from physics import Electron, events
    >>> drawn = events.cascade(1, Electron(4), size=3, seed=1)
    >>> last = drawn.lepton[drawn.lepton.n == 0]
    >>> np.bincount(drawn.parent, drawn.photon.omega) + np.hypot(1, last.pz)
    array([3., 3., 3.])
    """
    return Cascade(*emission.cascade(b, lepton, beyond, size, seed))


@_documented
def pair(
    b: ArrayLike, photon: Photon | Photons, *, beyond: str = "refuse", size: Size = None, seed: Seed = None
) -> Pair:
    """Draws the pair that one photon makes.

    Parameters
    ----------
    $b $photons $beyond $size $seed

    Returns
    -------
    Pair
        The `electron` and the `positron`, each with the draw's shape.

    Raises
    ------
    $refused $limit

    Warns
    -----
    $warns

    Notes
    -----
    Levels and spins follow `pair_creation.one_photon_channels`, and the two roots for p_z are equally likely.
    The process is closed up to ω sinθ = 2, and for the X mode up to 1 + √(1 + 2b). A rate that is too small
    for a float still has its events.

    An event is quasi-classical if the photon opens a level past 4,000. That level must have γ ≥ 9, which
    means ω sinθ ≥ 10.

    References
    ----------
    $paper

    $baier

    Examples
    --------
    Just above the threshold, both leptons are on level 0:

    >>> from math import pi
    >>> from physics import Photon, events
    >>> electron, positron = events.pair(1, Photon(2.5, pi / 2), seed=1)
    >>> electron.n, electron.spin, positron.spin, round(abs(electron.pz), 6)
    (0, -1, 1, 0.75)
    """
    return Pair(*pair_creation.pair(b, photon, beyond, size, seed))


@_documented
def split(
    b: ArrayLike,
    photon: Photon | Photons,
    *,
    mode_1: str | None = None,
    mode_2: str | None = None,
    selection: str = "dispersion",
    low_frequency: bool = False,
    rtol: float = 1e-6,
    size: Size = None,
    seed: Seed = None,
) -> Splitting:
    """Draws the two photons into which one splits.

    Parameters
    ----------
    $b $photons
    mode_1, mode_2 : {"O", "X"}, optional
        The polarisation of each daughter. None draws it.
    selection : {"dispersion", "cp"}, default "dispersion"
        The open channels: X → OO alone, or also X → XX and O → OX, XO.
    low_frequency : bool, default False
        Whether to take the amplitude at ω → 0, in the full field.
    rtol : float, default 1e-6
        The tolerance of the spectrum from which they are drawn, beside its peak. Above 0 and below 1.
    $size $seed

    Returns
    -------
    Splitting
        `photon_1` and `photon_2`, each with the draw's shape.

    Raises
    ------
    $refused

    Warns
    -----
    ValidityWarning
        If b > 300, or if `rtol` is missed, as within about 10⁻⁶ of ω sinθ = 2.

    Notes
    -----
    The events follow `splitting.spectrum`, which needs ω sinθ < 2. The process is closed along B, and for
    modes that `selection` does not allow: by default, for an O photon.

    References
    ----------
    Adler 1971, Ann. Phys. 67, 599.

    Examples
    --------
    At low frequency a daughter's share x is distributed as 30x²(1 − x)², whose variance is 1/28:

    >>> from physics import Photon, events
    >>> drawn = events.split(1, Photon(0.01, 1.0, "X"), size=100_000, seed=1)
    >>> print(round(1 / (drawn.photon_1.omega / 0.01).var()))
    28
    """
    return Splitting(
        *splitting.split(b, photon, (mode_1, mode_2), selection, low_frequency, rtol, size, seed)
    )
