"""Which process takes a photon first, over more energies than any one exact calculation reaches.

Each rate is a `Bracket`: exact where that is quick, an estimate where its error has been measured, and
otherwise only bounded. The measurements cover b from 0.0001 to 1000 and kT from 1e-6 to 0.2, so other
values are refused. The photon must have a mode.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics.estimates import _scattering, _vacuum
from physics.estimates._bracket import TEMPERATURE, WEAK_FIELD, Bracket, rays_of, shaped
from physics.estimates._vacuum import PAIR_LEVELS
from physics.particles import Photon
from physics.units import LENGTH_CM, SIGMA_T_CM2

__all__ = [
    "ESCAPES",
    "PAIR_LEVELS",
    "PROCESSES",
    "Bracket",
    "Contest",
    "contest",
    "scattering_cross_section",
    "splitting_rate",
]

PROCESSES = ("scattering", "splitting", "pair creation")
ESCAPES = len(PROCESSES)
"""The winner where no process takes the photon within the given length."""

_DENSITY = check.Range("number", 1e-30, 1e40, "a number of electrons per cm³, from 1e-30 to 1e40")
_LENGTH = check.Range("number", 1e-30, 1e40, "a length in cm, from 1e-30 to 1e40")
# Scattering is worth computing where a rival is within these factors of its bounds: `margin` is then smooth.
_CLOSE_SPLITTING, _CLOSE_PAIRS = 5.0, 1e4
_LARGEST_MARGIN = 30.0
_MARGIN_PER_E_FOLD = 30.0  # of k⊥, from such an edge


class Contest(NamedTuple):
    """The rates in mc²/ħ, which are one over the mean free paths, and the fastest of them.

    `winner` is an index into `PROCESSES`, or `ESCAPES`, or −1 if the bounds leave it open. `margin` is the
    e-folds by which that verdict holds. It also falls to 0 at the pair thresholds and where the estimates
    end, and so wherever the verdict can change.
    """

    scattering: Bracket
    splitting: Bracket
    pair_creation: Bracket
    winner: Values
    margin: Values


def scattering_cross_section(b: ArrayLike, kT: ArrayLike, photon: Photon) -> Bracket:
    """`plasma.scattering_cross_section` in σ_T, at the field b = B/B_Q and the temperature kT in mc².

    It is exact through four lines, and through the first if ω sinθ ≥ 2. Past those it is Klein–Nishina's
    continuum plus the absorption lines, which is within 25% up to b = 0.3 and within a factor of 1.7 in any
    field. That needs ω sinθ < 2 or bω sinθ ≤ 0.2, and an O photon must keep clear of the threshold.

    >>> from physics import Photon
    >>> found = scattering_cross_section(0.0724, 0.02, Photon(0.33, np.pi / 3, "X"))
    >>> round(found.value), found.is_exact
    (14, False)
    """
    shape, rays, (kT,) = rays_of(b, photon, kT=TEMPERATURE("kT", kT))
    with threads.open_ended():
        return _scattering.best(rays, kT).shaped(shape)


def splitting_rate(b: ArrayLike, photon: Photon, *, selection: str = "dispersion") -> Bracket:
    """`splitting.rate` in mc²/ħ, at the field b = B/B_Q, over the channels that `selection` allows.

    It is exact if ω sinθ < 2 or bω sinθ ≤ 0.04. Up to bω sinθ = 0.2 it is the low-frequency rate, which is at
    most 25% low. Beyond that it is only bounded.

    >>> from physics import Photon
    >>> found = splitting_rate(0.01, Photon(10, np.pi / 2, "X"))
    >>> f"{found.value:.1e}", found.is_exact
    ('4.5e-19', False)
    """
    shape, rays, _ = rays_of(b, photon)
    with threads.open_ended():
        return _vacuum.splitting_rate(rays, selection, _vacuum.pair_rate(rays).value).shaped(shape)


def contest(
    b: ArrayLike,
    kT: ArrayLike,
    density_cm3: ArrayLike,
    photon: Photon,
    *,
    selection: str = "dispersion",
    only_winner: bool = False,
    length_cm: ArrayLike | None = None,
) -> Contest:
    """Scattering by electrons on the lowest level, against splitting and one-photon pair creation.

    Args:
        b: The field, in units of the critical one.
        kT: The electrons' temperature along the field, in mc².
        density_cm3: Their number per cm³.
        photon: Its energy in mc², its angle from the field in radians, and its mode.
        selection: The channels of splitting, as in `splitting.rate`.
        only_winner: Leaves scattering at its bounds where those settle the contest, which is far quicker.
        length_cm: How far the photon has to go. It escapes if every mean free path is longer.

    >>> from physics import Photon
    >>> contest(5, 0.02, 1e17, Photon([1e-3, 1, 2.6, 10], np.pi / 3, "X")).winner.tolist()
    [0, 1, -1, 2]
    """
    only_winner = check.flag("only_winner", only_winner)
    shape, rays, (kT, density, length) = rays_of(
        b,
        photon,
        kT=TEMPERATURE("kT", kT),
        density_cm3=_DENSITY("density_cm3", density_cm3),
        length_cm=np.array(np.inf) if length_cm is None else _LENGTH("length_cm", length_cm),
    )
    per_length = LENGTH_CM / length
    leaving = Bracket(per_length, per_length, per_length, np.ones(length.size, bool))
    per_sigma = density * SIGMA_T_CM2 * LENGTH_CM
    with threads.open_ended():
        pairs = _vacuum.pair_rate(rays)
        splitting = _vacuum.splitting_rate(rays, selection, pairs.value)
        scattering = _scattering.bounds(rays, kT).times(per_sigma)
        rows = _is_close(scattering, splitting, pairs, per_length) | (not only_winner)
        scattering.put(rows, _scattering.best(rays.only(rows), kT[rows]).times(per_sigma[rows]))
    # Splitting that is bounded by pair creation cannot win, and that bound would only blunt the margin.
    is_out = np.isnan(splitting.value) & (splitting.high < pairs.low)
    leads = _leads(scattering, splitting.times(~is_out), pairs, leaving)
    lead = leads.max(axis=0)
    edges = np.broadcast_arrays(2, 1 + np.sqrt(1 + 2 * rays.b), np.maximum(WEAK_FIELD / rays.b, 2))
    with np.errstate(divide="ignore"):
        from_edges = np.abs(np.log(rays.k_perp / edges)).min(axis=0)
    return Contest(
        scattering.shaped(shape),
        splitting.shaped(shape),
        pairs.shaped(shape),
        shaped(np.where(lead > 0, leads.argmax(axis=0), -1), shape),
        shaped(np.minimum(np.abs(lead), _MARGIN_PER_E_FOLD * from_edges), shape),
    )


def _is_close(scattering: Bracket, splitting: Bracket, pairs: Bracket, leaving: Array) -> Array:
    least = np.maximum(splitting.low / _CLOSE_SPLITTING, pairs.low / _CLOSE_PAIRS)
    most = np.maximum(splitting.high * _CLOSE_SPLITTING, pairs.high * _CLOSE_PAIRS)
    least, most = np.maximum(least, leaving), np.maximum(most, leaving)
    return (least < scattering.high) & (scattering.low < most) & np.isfinite(most)


def _leads(*rates: Bracket) -> Array:
    """For each process, ln of its rate over its best rival's. One without a value is taken at its worst."""
    least = np.array([np.where(np.isnan(rate.value), rate.low, rate.value) for rate in rates])
    most = np.array([np.where(np.isnan(rate.value), rate.high, rate.value) for rate in rates])
    rivals = np.max([np.roll(most, step, axis=0) for step in range(1, len(rates))], axis=0)
    with np.errstate(divide="ignore"):
        return np.clip(
            np.log(least) - np.log(rivals + np.finfo(float).tiny), -_LARGEST_MARGIN, _LARGEST_MARGIN
        )
