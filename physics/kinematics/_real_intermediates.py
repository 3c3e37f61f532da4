"""Where the lepton between two vertices can be real, which makes a peak too narrow for a fixed grid."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls.docstrings import documented
from physics._calls.validity import check_limits
from physics._processes import leptons
from physics.kinematics._system import System, light_cone, system
from physics.particles import Electron, Lepton, Photon, Positron

_MOST_LEVELS = 1000  # every pair of them is tried at once


class Peak(NamedTuple):
    """A place at which a process goes through a real intermediate lepton.

    Attributes
    ----------
    place : float
        An angle in radians, or an energy in mc².
    n_before, n_after : int
        The levels of the lepton before and after its first step in annihilation, or after its first and
        second step in scattering.
    """

    place: float
    n_before: int
    n_after: int


def _single(b: float, *particles: Lepton | Photon) -> System:
    total = system(b, *particles)
    check.single("b, or a field of a particle,", np.asarray(total.plus))
    return total


@documented
def scattering_peak_angles(b: float, lepton: Lepton, photon: Photon) -> list[Peak]:
    """The angles of the scattered photon at which Compton's crossed diagram has a real lepton.

    An excited lepton can emit first and absorb afterwards, and a photon with ω sinθ > 2 can make a pair.

    Parameters
    ----------
    $one_b
    lepton : Electron or Positron
        With one momentum.
    photon : Photon
        With one energy and angle. It may open up to 1,000 levels.

    Returns
    -------
    list of Peak
        θ′ in radians, with the intermediate and the final level.

    Notes
    -----
    With k± = ω ± k_z and the final lepton at E′ + p_z′ = q, the intermediate one is on level n where
    k₋q + k₊(1 + 2n′b)/q = 2(n′ − n)b + k₊k₋.

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equations (39) and (71).

    Examples
    --------
    >>> from physics import Electron, Photon, kinematics
    >>> kinematics.scattering_peak_angles(0.1, Electron(), Photon(0.097, 1.0))
    []
    >>> {peak[1:] for peak in kinematics.scattering_peak_angles(0.1, Electron(1), Photon(0.097, 1.0))}
    {(0, 1)}
    """
    leptons.check_lepton(lepton)
    check.instance("photon", photon, Photon)
    total, (k_plus, k_minus) = _single(b, lepton, photon), light_cone(photon.omega, photon.theta)
    if lepton.n == 0 and k_plus * k_minus <= 4:
        return []
    top = int(total.highest_level)
    check_limits((), (top, _MOST_LEVELS, "open Landau levels"))
    final, middle = np.indices((top + 1, top + 1)).reshape(2, -1)
    mass_squared, reach = 1 + 2 * final * total.b, 2 * (final - middle) * total.b + k_plus * k_minus
    with np.errstate(all="ignore"):
        larger = (reach + np.sqrt(reach**2 - 4 * k_plus * k_minus * mass_squared)) / 2
        q = np.array([larger / k_minus, k_plus * mass_squared / larger])
        angles = 2 * np.arctan2(np.sqrt(total.minus - mass_squared / q), np.sqrt(total.plus - q))
    return [
        Peak(float(angles[root, pair]), int(middle[pair]), int(final[pair]))
        for pair, root in np.argwhere(((q > 0) & np.isfinite(angles)).T)
    ]


def _falls(b: float, electron: Electron, positron: Positron) -> Iterator[tuple[System, System, int, int]]:
    """The pair, the lepton that radiates first, and its two levels. The shortest falls come first."""
    check.instance("electron", electron, Electron)
    check.instance("positron", positron, Positron)
    check_limits((), (max(electron.n, positron.n), leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    pair = _single(b, electron, positron)
    for lepton in (electron, positron):
        yield from ((pair, system(b, lepton), lepton.n, lower) for lower in reversed(range(lepton.n)))


@documented
def annihilation_peak_energies(b: float, electron: Electron, positron: Positron) -> list[Peak]:
    """The edges and peaks of a two-photon spectrum in which an excited lepton radiates and then annihilates.

    Parameters
    ----------
    $one_b
    electron : Electron
        With one momentum.
    positron : Positron
        With one momentum.

    Returns
    -------
    list of Peak
        The energy of either photon in mc², with the levels of the fall. It is empty for the lowest level.

    Notes
    -----
    The first photon's energy ranges between its values along B, (n − n′)b/(E ∓ p_z). It piles up at
    E − √(1 + 2n′b) if it can take all of the lepton's p_z. The second photon has the rest of the pair's
    energy.

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equations (3), (56) and (62).

    Examples
    --------
    >>> from physics import Electron, Positron, kinematics
    >>> peaks = kinematics.annihilation_peak_energies(4, Electron(1), Positron())
    >>> sorted({round(peak.place, 3) for peak in peaks})
    [1.333, 2.0, 2.667]
    """
    peaks = []
    for pair, lepton, n, lower in _falls(b, electron, positron):
        greatest = lepton.energy - float(leptons.rest_energy(pair.b, lower))
        first = [lepton.photon_energy(way, lower) for way in (0, np.pi)]
        first += [greatest] * (abs(lepton.pz) < greatest)
        peaks += [Peak(each, n, lower) for omega in first for each in (omega, pair.energy - omega)]
    return list(dict.fromkeys(peaks))


@documented
def annihilation_peak_angles(b: float, electron: Electron, positron: Positron) -> list[Peak]:
    """The edges of a two-photon angular pattern in which an excited lepton radiates and then annihilates.

    Parameters
    ----------
    $one_b
    electron : Electron
        With one momentum.
    positron : Positron
        With one momentum.

    Returns
    -------
    list of Peak
        The angle of the second photon in radians, with the levels of the fall.

    Notes
    -----
    At an edge the first photon leaves along B with ω = (n − n′)b/(E ∓ p_z). The second takes the rest of the
    pair's energy and momentum, so cosθ = (P_z ∓ ω)/(E_pair − ω).

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equations (3), (56) and (62).

    Examples
    --------
    >>> import numpy as np
    >>> from physics import Electron, Positron, kinematics
    >>> peaks = kinematics.annihilation_peak_angles(4, Electron(1), Positron())
    >>> [round(float(np.degrees(peak.place)), 6) for peak in peaks]
    [120.0, 60.0]
    """
    peaks = []
    for pair, lepton, n, lower in _falls(b, electron, positron):
        for way in (0, np.pi):
            second = pair.after_emitting(lepton.photon_energy(way, lower), way)
            peaks.append(Peak(2 * math.atan2(math.sqrt(second.minus), math.sqrt(second.plus)), n, lower))
    return list(dict.fromkeys(peaks))
