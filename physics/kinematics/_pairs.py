"""Which levels of a pair are open, and where they open along any quantity."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics import grids
from physics._calls import arguments as check
from physics._calls.arguments import Array, Values
from physics._calls.docstrings import documented
from physics._processes import leptons, pairs
from physics.kernels.feynman.kinematics import pair_threshold
from physics.particles import Photon

_MASS = check.Range("energy", 0, 1e30, "an energy from 0 to 1e30")
_PROBES = 257
_BISECTIONS = 30  # with the probes, to 4e-12 of the range


class PairThreshold(NamedTuple):
    """A place at which two leptons can just be on these levels.

    Attributes
    ----------
    x : float
        The place, taken on its closed side.
    n_lower, n_upper : int
        The two levels. Either lepton can be on either.
    opens_upwards : bool
        Whether they are open at greater x.
    """

    x: float
    n_lower: int
    n_upper: int
    opens_upwards: bool


def transverse_momentum(photon: Photon) -> Values:
    """A photon's momentum across the field, which is the mass of any pair that it makes alone.

    Parameters
    ----------
    photon : Photon
        Its energy and angle broadcast.

    Returns
    -------
    float or ndarray
        k⊥, in mc.

    Notes
    -----
    k⊥ = ω sinθ = √(ω² − k_z²). Boosts along B keep it, and pairs need k⊥ > 2.

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equations (9) and (59).

    Examples
    --------
    >>> import numpy as np
    >>> from physics import Photon, kinematics
    >>> round(kinematics.transverse_momentum(Photon(4, np.pi / 6)), 12)
    2.0
    """
    check.instance("photon", photon, Photon)
    shape, (omega, theta) = check.broadcast(omega=photon.omega, theta=photon.theta)
    return check.result((omega * leptons.sine(theta)).reshape(shape))


@documented
def highest_pair_level(b: ArrayLike, mass: ArrayLike) -> Values:
    """The highest level that one of two leptons can reach, if the other is on the lowest.

    Parameters
    ----------
    $b
    mass : float or array_like
        Of the two together, √(E² − p_z²) in mc², 0 or more: `transverse_momentum` or `System.mass`.

    Returns
    -------
    float or ndarray
        A whole number; 0 also below the pair threshold.

    Notes
    -----
    It is the floor of M(M − 2)/2b, from M ≥ 1 + √(1 + 2nb).

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equations (3) and (59).

    Examples
    --------
    >>> from physics import kinematics
    >>> kinematics.highest_pair_level(4, [3.9, 4, 6.1]).tolist()
    [0.0, 1.0, 3.0]
    """
    shape, (b, mass) = check.broadcast(b=check.field("b", b), mass=_MASS("mass", mass))
    return check.result(pairs.highest_pair_level(b, mass).reshape(shape))


def pair_thresholds_along(
    field_and_mass: Callable[[Array], Any],
    start: float,
    stop: float,
    *,
    log: bool = False,
    asinh: bool = False,
    most: int = 1000,
    apart: int | None = None,
) -> list[PairThreshold]:
    """Where pairs of Landau levels open, along any quantity x.

    Along a photon's energy, `pair_creation.thresholds` needs no search.

    Parameters
    ----------
    field_and_mass : callable
        Takes an array of x, and returns b in B_Q and the mass √(E² − p_z²) of the pair in mc².
    start, stop : float
        The range of x, with `start` < `stop`.
    log, asinh : bool
        How the range is probed, as in `grids.plain`.
    most : int
        The search ends with this many.
    apart : int, optional
        Levels that differ by more than this are left out.

    Returns
    -------
    list of PairThreshold
        Those where the fewest levels are open come first.

    Notes
    -----
    They solve M = √(1 + 2nb) + √(1 + 2n′b). The range is probed at 257 places, so a pair of levels that opens
    and closes between two of them is missed.

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equations (3) and (59).

    Examples
    --------
    Along the field strength, for a photon with ω sinθ = 4:

    >>> from physics import kinematics
    >>> (found,) = kinematics.pair_thresholds_along(lambda b: (b, 4.0), 3, 10)
    >>> round(found.x, 9), found.n_lower, found.n_upper, found.opens_upwards
    (4.0, 0, 1, False)
    """
    most, apart = check.level("most", most), check.optional_level("apart", apart)
    probes = grids.plain(start, stop, _PROBES, log=log, asinh=asinh)
    b, mass = field_and_mass(probes)
    fields, masses, _ = np.broadcast_arrays(check.field("b", b), _MASS("mass", mass), probes)
    lower, upper, closed_at, opened_at = _brackets(fields, masses, most, np.inf if apart is None else apart)
    closed, opened = probes[closed_at], probes[opened_at]
    for _ in range(_BISECTIONS if lower.size else 0):
        middle = (closed + opened) / 2
        b, mass = field_and_mass(middle)
        is_open = mass > pair_threshold(b, lower, upper)
        closed, opened = np.where(is_open, closed, middle), np.where(is_open, middle, opened)
    columns = closed, lower, upper, opened_at > closed_at
    return [PairThreshold(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def _brackets(fields: Array, masses: Array, most: int, apart: float) -> Array:
    """Both levels of each threshold, and the probes on its closed and on its open side."""
    # The lower of the two levels has at most half the mass.
    reach = (masses**2 / 4 - 1) / (2 * fields)
    levels = np.arange(np.clip(reach.max(), 0, most) + 1, dtype=int)[:, None]
    rest = np.maximum(masses - leptons.rest_energy(fields, levels), 0)
    first_closed = np.ceil((rest**2 - 1) / (2 * fields))
    partners = np.clip(first_closed, levels, levels + apart + 1).astype(int)
    found: list[tuple[int, int, int, int]] = []
    changes = np.diff(partners) != 0
    steps = np.argsort(first_closed[0, :-1] + first_closed[0, 1:], kind="stable")
    for step in steps[changes.any(axis=0)[steps]].tolist():
        for lower in np.flatnonzero(changes[:, step]).tolist():
            closed, opened = sorted((step, step + 1), key=lambda probe: partners[lower, probe])
            uppers = range(partners[lower, closed], partners[lower, opened])
            found += [(lower, upper, closed, opened) for upper in uppers[: most - len(found)]]
        if len(found) == most:
            break
    return np.array(found, int).reshape(-1, 4).T
