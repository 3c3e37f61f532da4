"""Adds up what left, and gives the means with their standard errors.

Only families are independent, so each one's photons are summed before any square. With its weight w and its
sum f, the mean is m = Σwf/Σw. Its variance is Σw²(f − m)²/(Σw)², times N/(N − 1).
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from physics._calls.arguments import Array
from physics._transport.transfer.model import Model
from physics.kernels.transport.flights import CONVERTED, ESCAPED

# The tallies are these, and then for each bin the O mode, the X mode and both.
_SOURCE, _ESCAPED, _SPAWNED, _CONVERTED, _SCATTERINGS, _ENERGY, _BINS = range(7)
_BOTH, _CHANNELS = 2, 3


class Mean(NamedTuple):
    """A Monte Carlo result.

    Attributes
    ----------
    value, error : float or ndarray
        The mean, and its standard error.
    """

    value: Any
    error: Any


class Scores(NamedTuple):
    """Of one block. A tally may come more than once."""

    tallies: Array
    terms: Array  # wf, w²f and w²f²


def no_sums(omega_edges: Array, cos_edges: Array) -> Array:
    return np.zeros((3, _BINS + _CHANNELS * (omega_edges.size - 1) * (cos_edges.size - 1)))


def _bin_of(values: Array, edges: Array) -> Array:
    """As `numpy.histogram` has it, and −1 outside."""
    return np.where(values <= edges[-1], np.searchsorted(edges[:-1], values, "right") - 1, -1)


def _terms(weights: Array, sums: Array) -> Array:
    weighted = weights * sums
    return np.array([weighted, weights * weighted, weighted * weighted])


def score(log: Array, weights: Array, omega_edges: Array, cos_edges: Array) -> Scores:
    family, has_left, size = log["family"], log["fate"] == ESCAPED, weights.size
    own = log["birth"] == 0, has_left, log["birth"] > 0, log["fate"] == CONVERTED, log["scatterings"]
    totals = np.array([np.bincount(family, each, size) for each in (*own, has_left * log["omega"])])
    row, column = _bin_of(log["omega"], omega_edges), _bin_of(log["cos"], cos_edges)
    is_binned = has_left & (row >= 0) & (column >= 0)
    first = (_BINS + _CHANNELS * (row * (cos_edges.size - 1) + column)) * size + family
    keys = np.concatenate([(first + size * log["mode"])[is_binned], first[is_binned] + size * _BOTH])
    keys, counts = np.unique(keys, return_counts=True)
    terms = _terms(weights, totals).sum(axis=2), _terms(weights[keys % size], counts)
    return Scores(np.concatenate([np.arange(_BINS), keys // size]), np.concatenate(terms, axis=1))


def add(sums: Array, scores: Scores) -> None:
    for row, terms in zip(sums, scores.terms, strict=True):
        np.add.at(row, scores.tallies, terms)


@dataclass(frozen=True, eq=False)
class Spectrum:
    """What leaves the plasma, per source photon. `transfer.spectrum` makes it.

    Two runs of one model, with other seeds, add up to one with smaller errors: `first + second`.

    Attributes
    ----------
    values, errors : ndarray
        The photons that leave through any wall, by bin of ω, bin of cosθ and mode; and their standard errors.
        They are numbers in a bin, not densities. A bin that no photon reached has 0 for both.
    omega_edges, cos_edges : ndarray
        The bins, in mc² and from +z.
    photons : int
        How many source photons were followed. With only one, every error is inf.
    both_modes : Mean
        The sum over the modes, by bin. Their errors are not independent, so take its error from here.
    polarisation : Mean
        (X − O)/(X + O) by bin. It is NaN where no photon left.
    escaped, spawned, converted : Mean
        The photons that left, in a bin or not; that excited leptons emitted; and that reached k⊥ = 2.
    scatterings : Mean
        Their number, with those of spawned photons.
    energy : Mean
        That left, in mc².
    """

    omega_edges: Array = field(repr=False)
    cos_edges: Array = field(repr=False)
    photons: int
    _model: Model = field(repr=False)
    _runs: frozenset[tuple[int, ...]] = field(repr=False)  # the entropy of each
    _sums: Array = field(repr=False)

    @cached_property
    def _means(self) -> Array:
        weighted, linear, squares = self._sums
        means = weighted / weighted[_SOURCE]
        spread = np.maximum(squares - means * (2 * linear - means * linear[_SOURCE]), 0)
        variances = spread * (self.photons / (self.photons - 1)) if self.photons > 1 else spread + np.inf
        both = np.array([means, np.sqrt(variances) / weighted[_SOURCE]])
        both.flags.writeable = False
        return both

    @property
    def _binned(self) -> Array:
        return self._means[:, _BINS:].reshape(2, self.omega_edges.size - 1, -1, _CHANNELS)

    def _total(self, tally: int) -> Mean:
        return Mean(*self._means[:, tally].tolist())

    @property
    def values(self) -> Array:
        return self._binned[0, ..., :_BOTH]

    @property
    def errors(self) -> Array:
        return self._binned[1, ..., :_BOTH]

    @property
    def both_modes(self) -> Mean:
        return Mean(*self._binned[..., _BOTH])

    @property
    def polarisation(self) -> Mean:
        (o, x, both), (error_o, error_x, error) = np.moveaxis(self._binned, -1, 1)
        with np.errstate(invalid="ignore", divide="ignore"):
            variance = both * (x * error_o**2 + o * error_x**2) - o * x * error**2
            return Mean((x - o) / both, 2 * np.sqrt(np.maximum(variance, 0)) / both**2)

    @property
    def escaped(self) -> Mean:
        return self._total(_ESCAPED)

    @property
    def spawned(self) -> Mean:
        return self._total(_SPAWNED)

    @property
    def converted(self) -> Mean:
        return self._total(_CONVERTED)

    @property
    def scatterings(self) -> Mean:
        return self._total(_SCATTERINGS)

    @property
    def energy(self) -> Mean:
        return self._total(_ENERGY)

    def __add__(self, other: "Spectrum") -> "Spectrum":
        if not isinstance(other, Spectrum):
            return NotImplemented
        differing = [
            name
            for name, one, two in zip(Model._fields, self._model, other._model, strict=True)
            if one != two
        ]
        differing += [
            name
            for name in ("omega_edges", "cos_edges")
            if not np.array_equal(getattr(self, name), getattr(other, name))
        ]
        if differing:
            raise ValueError(
                f"These spectra differ in {' and '.join(differing)}: only runs of one model add up."
            )
        if self._runs & other._runs:
            raise ValueError(
                "These spectra share a seed, so they are not independent. Give each run its own."
            )
        return replace(
            self,
            photons=self.photons + other.photons,
            _runs=self._runs | other._runs,
            _sums=self._sums + other._sums,
        )
