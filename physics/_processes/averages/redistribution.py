"""A plasma's scattering from one given photon into another, per lepton.

For each pair of levels, at most two leptons can take the transfer q = k − k′. They replace the integral of
`maxwellian.py`. With ψ†ψ = 2E, and M as in Eq. (69) of arXiv:2603.26545,

    ⟨(1 − v cosθ) dσ/dω′dcosθ′⟩/σ_T = (ω′/ωγZ) Σ_{n, n′, ±} g_n e^{−(E − 1)/kT} (3⟨|M|²⟩/16)/|p_z q₀ − q_z E|

For the leptons of `populations.py`, f takes the place of the Boltzmann factor over γZ.

Between the lines only the rarest leptons take part, so the sum cannot end at a fixed energy. A term's
suppression is the e-folds that its Boltzmann factor and the overlap of its two orbits take from it. Terms are
added in shells of suppression, until one further out could not show in the sum even on a line's peak.

The amplitude comes through `compton.py`, from `kernels/processes/averages/compton_transitions.py`.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array, Values
from physics._numerics.batches import in_batches
from physics._processes.averages import thermal_scattering
from physics._processes.averages.compton import ComptonAtRest, quality_factor
from physics._processes.averages.maxwellian import spin_count
from physics._processes.averages.populations import photons_among
from physics._processes.averages.rapidity import POINTS_AT_ONCE, Photons, by_mode, in_plasma_frame
from physics._processes.entries import TableKind
from physics._processes.photons import linear_mode
from physics._processes.two_vertex.compton import channel_picks
from physics._processes.two_vertex.truncation import compared_with_whole_sum
from physics._processes.two_vertex.virtual_lepton import OPEN_LIMIT, Options
from physics.particles import Photon, Population

_UNDERFLOW = 745.0  # e-folds
_SPARE_E_FOLDS = 4.0  # by which an amplitude may be under Thomson's before a second shell is needed
_DIPOLE_STEPS = 2  # each vertex can change the level by one without any k⊥
_SHELL_SHARE = 0.8  # of the work that is left, which a shell over all points usually takes
_POINTS_AT_ONCE = 8 * POINTS_AT_ONCE  # a point takes little memory here, and a batch much Python


class _Transfers(NamedTuple):
    """The points of a call. Momenta are by sign, k±, and point, in the plasma's frame."""

    points: Photons
    final: Array

    def only(self, b: float, rows: Array) -> "_Transfers":
        return _Transfers(self.points.only(b, rows), self.final[:, rows])

    @property
    def initial(self) -> Array:
        return np.array([self.points.k_plus, self.points.k_minus])

    @property
    def q(self) -> Array:
        return self.initial - self.final


class _Leptons(NamedTuple):
    """Those that can take the transfer between one pair of levels, by root and point."""

    doppler: Array  # e^y
    exponent: Array  # infinite where there is none
    flux: Array  # |p_z q₀ − q_z E|


class _Sums(NamedTuple):
    """Of the terms so far. All but the last are by mode and point."""

    value: Array
    error: Array
    without_flux: Array  # which is what the suppression of a further term is held against
    least_suppression: Array


@compared_with_whole_sum
def cross_section(
    b: ArrayLike,
    thermal: Population,
    photon: Photon,
    towards: tuple[ArrayLike, ArrayLike],
    n_final: Any,
    spin_final: Any,
    mode_final: Any,
    *,
    options: Options,
) -> Values:
    """`towards` is the scattered photon's energy and angle."""
    picks = channel_picks(photon, spin_final, mode_final)
    mode, n_final = picks.pop("mode"), check.optional_level("n_final", n_final)
    final = {
        "omega_final": check.energy("omega_final", towards[0]),
        "theta_final": check.angle("theta_final", towards[1]),
    }
    shape, points, (omega, theta) = photons_among(b, thermal, photon, **final)
    transfers = _Transfers(points, np.array(in_plasma_frame(omega, theta, points.rapidity)))
    first = _first_shell(transfers, options.rtol)
    thermal_scattering.check_levels(
        shape,
        points,
        options,
        first,
        n_final,
        linear_mode(photon),
        _highest_final(transfers, first),
        _energy_given(transfers),
    )

    def work(field: float, rows: Array) -> Array:
        part, compton = (
            transfers.only(field, rows),
            ComptonAtRest(field, options, thermal.charge, n_final=n_final, **picks),
        )
        return _summed(part, compton) * omega[rows] / part.points.norm()

    return by_mode(in_batches(work, points.b, len(MODES), _POINTS_AT_ONCE), shape, options.rtol).select(
        mode=mode
    )


def _summed(transfers: _Transfers, compton: ComptonAtRest) -> Array:
    """The sum in the formula, by value or error, mode and point."""
    points, rtol = transfers.points, compton.options.rtol
    value, error, without_flux = np.zeros((3, len(MODES), points.size))
    sums = _Sums(value, error, without_flux, np.full(points.size, np.inf))
    done, wanted = np.full(points.size, -1.0), _first_shell(transfers, rtol)
    stages = threads.Stages()
    while (rows := np.flatnonzero(wanted > done)).size:
        with stages.take(_SHELL_SHARE * rows.size / done.size):
            _add_shell(sums, rows, transfers.only(points.b, rows), compton, done[rows], wanted[rows])
        done[rows] = wanted[rows]
        with np.errstate(divide="ignore"):
            smallness = -np.log(sums.without_flux.min(axis=0))
        if (empty := rows[np.isposinf(smallness[rows])]).size:
            least = _least_suppression(transfers.only(points.b, empty), compton.n_final)
            smallness[empty] = np.where(np.isfinite(least), np.maximum(least, done[empty]), -np.inf)
        # A very soft photon raises every term by more than a line would, so the terms are compared too.
        first_term = np.nan_to_num(sums.least_suppression, posinf=0) + points.tail(rtol).continuum
        needed = np.minimum(np.maximum(smallness + _margin(points, rtol), first_term), _UNDERFLOW)[rows]
        wanted[rows] = np.where(needed > done[rows], needed + _SPARE_E_FOLDS, done[rows])
    if points.all_levels or compton.n_final in (None, 0):
        # With no energy or momentum exchanged along B, every lepton scatters the photon into itself.
        sums.value[:, ~transfers.q.any(axis=0)] = np.inf
    return np.array([sums.value, sums.error])


def _add_shell(
    sums: _Sums, rows: Array, transfers: _Transfers, compton: ComptonAtRest, inner: Array, outer: Array
) -> None:
    """Adds, to these `rows` of the sums, the terms whose suppression is between `inner` and `outer`."""
    initial, is_one_pair = transfers.initial, not transfers.points.all_levels or compton.n_final is not None

    chi = transfers.points.ellipticity

    def add(lowest_pair: tuple[int, int]) -> None:
        for n, n_final, found in _along_harmonic(transfers, outer, lowest_pair, is_one_pair):
            suppression = found.exponent + _overlap_e_folds(transfers, n, n_final)
            within = (inner < suppression) & (suppression <= outer)
            if not (at := np.nonzero(within)[1]).size:
                continue
            weight = spin_count(n) * np.exp(-found.exponent[within])
            boost = np.array([1 / found.doppler[within], found.doppler[within]])
            with threads.preparing():
                squares = replace(compton, n=n, n_final=n_final).transitions(
                    initial[:, at] * boost, transfers.final[:, at] * boost, 0.0 if chi is None else chi[at]
                )
            if max(n, n_final) == OPEN_LIMIT:  # unless the sum has converged here, as many terms may follow
                squares[1] += OPEN_LIMIT * squares[0]
            with np.errstate(all="ignore"):
                value, error = np.where(squares > 0, squares * (weight / found.flux[within]), 0)
            for total, terms in (
                (sums.value, value),
                (sums.error, error),
                (sums.without_flux, squares[0] * weight),
            ):
                np.add.at(total.T, rows[at], terms.T)
            np.minimum.at(sums.least_suppression, rows[at], suppression[within])

    threads.run(add, _lowest_pairs(transfers, outer, compton.n_final), parallel=False)


def _leptons(transfers: _Transfers, n: int, n_final: int) -> _Leptons:
    """From (p + q)² = E₀′², a quadratic in e^y."""
    (plus, minus), b, mass = transfers.q, transfers.points.b, math.sqrt(1 + 2 * n * transfers.points.b)
    with np.errstate(all="ignore"):
        p_dot_q = (n_final - n) * b - 0.5 * plus * minus
        flux = np.sqrt(p_dot_q * p_dot_q - mass * mass * plus * minus)
        larger = p_dot_q + np.copysign(flux, p_dot_q)
        doppler = np.array([larger / (mass * minus), mass * plus / larger])
        exponent = transfers.points.exponent_at(n, doppler)
        exists = (doppler > 0) & (mass * doppler + plus > 0) & (exponent < _UNDERFLOW)
    return _Leptons(doppler, np.where(exists, exponent, np.inf), np.array([flux, flux]))


def _overlap_e_folds(transfers: _Transfers, n: int, n_final: int) -> Array:
    """By how many e-folds, at least, |M|² falls because the photons have too little k⊥ for this jump.

    Together they displace the orbit by at most β = (k⊥ + k⊥′)/√(2b). Chernoff's bound on the chance that this
    adds m quanta to an oscillator with n is the tail of a Poisson distribution with the mean β² + 2β√n.
    """
    from scipy.special import kl_div  # slow to import

    beta = (transfers.points.k_perp + np.sqrt(transfers.final.prod(axis=0))) / math.sqrt(
        2 * transfers.points.b
    )
    mean, quanta = beta * (beta + 2 * math.sqrt(min(n, n_final))), abs(n_final - n) - _DIPOLE_STEPS
    return kl_div(np.maximum(quanta, mean), mean)


def _along_harmonic(
    transfers: _Transfers, exponent: Array, lowest_pair: tuple[int, int], is_one_pair: bool
) -> Iterator[tuple[int, int, _Leptons]]:
    """The pairs of levels with one n′ − n that have leptons within this exponent, which rises with n."""
    n, n_final = lowest_pair
    while ((found := _leptons(transfers, n, n_final)).exponent <= exponent).any():
        yield n, n_final, found
        if is_one_pair or max(n, n_final) == OPEN_LIMIT:
            return
        n, n_final = n + 1, n_final + 1


def _harmonics(transfers: _Transfers, exponent: Any) -> tuple[Array, Array]:
    """The least and the greatest n′ − n = (p·q + q²/2)/b of the leptons within this exponent."""
    points, (plus, minus) = transfers.points, transfers.q
    (lowest, highest), half_square = points.products(transfers.q, exponent), 0.5 * plus * minus
    # If the photon gains more energy than momentum, the lepton must come down.
    most = np.where((plus < 0) & (minus < 0), 0, np.floor((highest + half_square) / points.b) + 1)
    least = np.ceil((lowest + half_square) / points.b) - 1
    return np.maximum(least, -points.highest_filled(exponent)), np.maximum(most, 0)


def _lowest_pairs(transfers: _Transfers, exponent: Any, n_final: int | None) -> list[tuple[int, int]]:
    """For each harmonic within this exponent, the lowest n and n′ that can take part."""
    least, most = _harmonics(transfers, exponent)
    harmonics = range(int(max(least.min(), -OPEN_LIMIT)), int(min(most.max(), OPEN_LIMIT)) + 1)
    if n_final is None:
        return [(max(-m, 0), max(m, 0)) for m in harmonics]
    filled = range(OPEN_LIMIT + 1 if transfers.points.all_levels and n_final <= OPEN_LIMIT else 1)
    return [(n_final - m, n_final) for m in harmonics if n_final - m in filled]


def _least_suppression(transfers: _Transfers, n_final: int | None) -> Array:
    """Among the first terms of all harmonics; infinite if there is none."""
    least = np.full(transfers.points.size, np.inf)
    for pair in _lowest_pairs(transfers, _UNDERFLOW, n_final):
        np.minimum(
            least,
            _leptons(transfers, *pair).exponent.min(axis=0) + _overlap_e_folds(transfers, *pair),
            out=least,
        )
    return least


def _highest_final(transfers: _Transfers, exponent: Any) -> Array:
    points = transfers.points
    energy = np.maximum(points.highest_energy(exponent) + 0.5 * transfers.q.sum(axis=0), 1)
    by_momentum = points.highest_filled(exponent) + _harmonics(transfers, exponent)[1]
    return np.minimum(by_momentum, np.floor((energy**2 - 1) / (2 * points.b)))


def _margin(points: Photons, rtol: float) -> Array:
    """By how many e-folds a term must be under the sum to be negligible, even on a line's peak."""
    return points.tail(rtol).continuum + 2 * np.log(quality_factor(points.b))


def _energy_given(transfers: _Transfers) -> Array:
    """The exponent that a lepton needs to have the energy that the photon gains; 0 if none has."""
    needed = transfers.points.exponent_to_give(-0.5 * transfers.q.sum(axis=0))
    return np.where(needed < _UNDERFLOW, needed, 0)


def _first_shell(transfers: _Transfers, rtol: float) -> Array:
    return _energy_given(transfers) + _margin(transfers.points, rtol) + _SPARE_E_FOLDS


EXAMPLES = {"plasma.redistribution": {"omega_final": 1.05, "theta_final": 1.3}}
TABLES = {
    "redistribution": TableKind(
        "thermal scattering per omega_final and cos(theta_final)",
        "sigma_T / (m c^2)",
        "plasma.redistribution",
        elliptical=True,
    )
}
TABLES["power-law-redistribution"] = TABLES["redistribution"]._replace(
    summary="scattering by a power law of leptons, per omega_final and cos(theta_final)", power_law=True
)
