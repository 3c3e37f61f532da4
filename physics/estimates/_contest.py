"""Which process takes a photon first."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._calls.docstrings import documented_with
from physics.estimates import _scattering, _vacuum
from physics.estimates._bracket import TEMPERATURE, WEAK_FIELD, Bracket, rays_of, shaped
from physics.kernels.feynman.kinematics import mode_threshold
from physics.particles import Photon
from physics.units import LENGTH_CM, SIGMA_T_CM2

PROCESSES = ("scattering", "splitting", "pair creation")
"""The rivals, in the order in which `Contest.winner` numbers them."""
ESCAPES = len(PROCESSES)
"""The winner where no process takes the photon within the given length."""

_DENSITY = check.Range("number", 1e-30, 1e40, "a number of electrons per cm³, from 1e-30 to 1e40")
_LENGTH = check.Range("number", 1e-30, 1e40, "a length in cm, from 1e-30 to 1e40")
# Scattering is worth computing where a rival is within these factors of its bounds: `margin` is then smooth.
_CLOSE_SPLITTING, _CLOSE_PAIRS = 5.0, 1e4
_LARGEST_MARGIN = 30.0
# A margin should change as quickly across every border, or a contour drawn through it is ragged.
_MARGIN_PER_E_FOLD = 3.0  # of k⊥, from a threshold
_WEIGHTS = np.array([1, 1, 0.1, 1])  # the rate of pair creation rises by some 30 e-folds in one of energy

_documented = documented_with(
    field="""b : float or array_like
        The field in B_Q, from 0.0001 to 1000: the range over which the errors were measured.""",
    kT="""kT : float or array_like
        The electrons' temperature along the field in mc², from 1e-6 to 0.2. They are on the lowest level.""",
    polarised="""photon : Photon
        With a mode, since the two meet different fates. Its energy and angle broadcast.""",
    selection="""selection : {"dispersion", "cp"}, default "dispersion"
        The channels of splitting, as in `splitting.rate`.""",
)


class Contest(NamedTuple):
    """The three rates, and the fastest of them.

    Attributes
    ----------
    scattering, splitting, pair_creation : Bracket
        In mc²/ħ, which is one over the mean free path in ħ/mc.
    winner : int or ndarray
        An index into `PROCESSES`, or `ESCAPES`, or −1 if the bounds leave it open.
    margin : float or ndarray
        The e-folds by which that verdict holds, of which those for or against pair creation count a tenth. It
        also falls to 0 at the pair thresholds and where the estimates end, and so wherever the verdict can
        change.
    """

    scattering: Bracket
    splitting: Bracket
    pair_creation: Bracket
    winner: Values
    margin: Values


@_documented
def scattering_cross_section(b: ArrayLike, kT: ArrayLike, photon: Photon) -> Bracket:
    """`plasma.scattering_cross_section` at any energy: exact, estimated or bounded.

    Parameters
    ----------
    $field $kT $polarised

    Returns
    -------
    Bracket
        In σ_T.

    Notes
    -----
    It is exact through four lines, and through the first if k⊥ = ω sinθ ≥ 2.

    Past those, where k⊥ < 2 or bk⊥ ≤ 0.2, it is Klein–Nishina's continuum plus the absorption lines. In 2,200
    thermal and 19,600 cold random cases the exact result was 0.96 to 1.01 times that for b ≤ 0.01, 0.84 to
    1.24 times for b ≤ 0.3, and 0.65 to 1.53 times in any field.

    It is only bounded elsewhere, for an O photon just below k⊥ = 2 in a strong field, and where a hot plasma
    reaches very many lines. The bounds are fitted, not proven. They hold with a factor of 1.7 or more to
    spare in 144,000 random cases with up to 125 open levels, on lines and beside thresholds.

    References
    ----------
    $paper

    Examples
    --------
    >>> import numpy as np
    >>> from physics import Photon, estimates
    >>> found = estimates.scattering_cross_section(0.0724, 0.02, Photon(0.33, np.pi / 3, "X"))
    >>> round(found.value), found.is_exact
    (14, False)
    """
    shape, rays, (kT,) = rays_of(b, photon, kT=TEMPERATURE("kT", kT))
    with threads.open_ended():
        return _scattering.best(rays, kT).shaped(shape)


@_documented
def splitting_rate(b: ArrayLike, photon: Photon, *, selection: str = "dispersion") -> Bracket:
    """`splitting.rate` at any energy: exact, estimated or bounded.

    Parameters
    ----------
    $field $polarised $selection

    Returns
    -------
    Bracket
        In mc²/ħ, summed over the channels.

    Notes
    -----
    It is exact if k⊥ = ω sinθ < 2 or bk⊥ ≤ 0.04. Up to bk⊥ = 0.2 it is the low-frequency rate, which is at
    most 25% low. Beyond that it is only bounded, by a tenth of the rate of pair creation. An X photon from k⊥
    = 2 to its own threshold, 1 + √(1 + 2b), has no bound.

    References
    ----------
    Those of `splitting.rate`.

    Examples
    --------
    >>> import numpy as np
    >>> from physics import Photon, estimates
    >>> found = estimates.splitting_rate(0.01, Photon(10, np.pi / 2, "X"))
    >>> f"{found.value:.1e}", found.is_exact
    ('4.5e-19', False)
    """
    shape, rays, _ = rays_of(b, photon)
    with threads.open_ended():
        return _vacuum.splitting_rate(rays, selection, _vacuum.pair_rate(rays).value).shaped(shape)


@_documented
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

    Parameters
    ----------
    $field $kT
    density_cm3 : float or array_like
        The electrons per cm³, from 1e-30 to 1e40.
    $polarised $selection
    only_winner : bool, default False
        Leaves scattering at its bounds where those settle the contest, which is far quicker.
    length_cm : float or array_like, optional
        How far the photon has to go, from 1e-30 to 1e40. It escapes if every mean free path is longer.

    Returns
    -------
    Contest
        The three rates and the winner.

    Notes
    -----
    The rates are n_e c times `estimates.scattering_cross_section`, `estimates.splitting_rate`, and
    `pair_creation.one_photon_rate`, which past level `PAIR_LEVELS` is averaged over its threshold sawtooth.
    A rate without a value is taken at its worst, so a winner is named only if the bounds settle it.

    References
    ----------
    $paper

    Examples
    --------
    >>> import numpy as np
    >>> from physics import Photon, estimates
    >>> estimates.contest(5, 0.02, 1e17, Photon([1e-3, 1, 2.6, 10], np.pi / 3, "X")).winner.tolist()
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
    edges = np.broadcast_arrays(2, mode_threshold(rays.b, True), np.maximum(WEAK_FIELD / rays.b, 2))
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
    with np.errstate(divide="ignore"):
        ratios = np.log(least)[:, None] - np.log(most + np.finfo(float).tiny)
    ratios *= np.minimum.outer(_WEIGHTS, _WEIGHTS)[..., None]
    ratios[np.diag_indices(len(rates))] = np.inf
    return np.clip(ratios.min(axis=1), -_LARGEST_MARGIN, _LARGEST_MARGIN)
