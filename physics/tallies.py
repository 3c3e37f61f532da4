"""Counting random events: a draw that can grow, its histogram, and a run that stops at a given error."""

import dataclasses
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from physics._calls.threads import part_of_progress

__all__ = ["Estimate", "Histogram", "histogram", "in_rounds", "round_ends", "until_precise"]

_FIRST_PHOTONS, _WORK_OF_A_ROUND = 125, 100_000


class Histogram(NamedTuple):
    """The result of `histogram`, with a value for each bin.

    Attributes
    ----------
    density : ndarray
        The rows in a bin, per trial and per unit of its width.
    error : ndarray
        Its standard error.
    """

    density: NDArray[np.float64]
    error: NDArray[np.float64]


def histogram(values: ArrayLike, edges: ArrayLike, *, trial: ArrayLike | None = None) -> Histogram:
    """The distribution of drawn values.

    Parameters
    ----------
    values : array_like
        A number for each row of a draw. One outside the bins still counts as a trial.
    edges : array_like
        The ends of the bins, rising. A bin holds its lower end, and the last one both.
    trial : array_like of int, optional
        The trial of each row, where one gives several, as the `parent` of a cascade. Every trial must have a
        row. None makes each row a trial.

    Returns
    -------
    Histogram
        The `density` and its `error`, which is taken from the spread among the trials.

    Raises
    ------
    ValueError
        If there are no values, the edges do not rise, or `trial` has another length than `values`.

    Examples
    --------
    >>> from physics import tallies
    >>> tallies.histogram([0.5, 1.5, 2.5, 2.5], [0, 1, 3]).density.tolist()
    [0.25, 0.375]
    """
    values, edges = np.ravel(values), np.asarray(edges, float)
    trials = np.arange(values.size) if trial is None else np.unique(np.ravel(trial), return_inverse=True)[1]
    if edges.ndim != 1 or edges.size < 2 or not (np.diff(edges) > 0).all():
        raise ValueError(f"edges = {edges}: they must be two or more rising numbers.")
    if not values.size:
        raise ValueError("values is empty: a histogram needs at least one.")
    if trials.size != values.size:
        raise ValueError(f"trial has {trials.size} entries: it needs one for each of {values.size} values.")
    widths, count = np.diff(edges), trials.max() + 1
    inside = (values >= edges[0]) & (values <= edges[-1])
    bins = np.searchsorted(edges[1:-1], values[inside], side="right")
    cells, rows = np.unique(trials[inside] * widths.size + bins, return_counts=True)
    mean, square = (np.bincount(cells % widths.size, rows**power, widths.size) / count for power in (1, 2))
    return Histogram(mean / widths, np.sqrt((square - mean**2) / count) / widths)


def round_ends() -> Iterator[int]:
    """The counts at which the rounds of `in_rounds` end.

    Returns
    -------
    iterator of int
        100, 300, 1,000, 3,000 and so on, without end.

    Examples
    --------
    >>> from physics import tallies
    >>> next(end for end in tallies.round_ends() if end > 1000)
    3000
    """
    return (digit * 10**power for power in itertools.count(2) for digit in (1, 3))


def in_rounds(draw: Callable[..., Any], *arguments: Any, count: int, seed: int, **options: Any) -> Any:
    """Draws events so that a larger count keeps those of a smaller one, and adds to them.

    The last round is drawn whole, which takes up to three times as long as its part alone.

    Parameters
    ----------
    draw : callable
        A function of `physics.events`.
    *arguments : float or particle
        Its field and particles, for one event.
    count : int
        The number of events, from 1.
    seed : int
        A whole number from 0.
    **options : dict
        Its other keywords.

    Returns
    -------
    tuple
        What `draw` returns, for `count` events.

    Raises
    ------
    ValueError
        If `count` or `seed` is outside its range, or `draw` refuses its arguments.

    Examples
    --------
    >>> from physics import Electron, events, tallies
    >>> few, many = (tallies.in_rounds(events.decay, 0.1, Electron(3), count=n, seed=1) for n in (50, 500))
    >>> bool((few.photon.omega == many.photon.omega[:50]).all())
    True
    """
    for name, number, least in (("count", count, 1), ("seed", seed, 0)):
        if not (isinstance(number, int | np.integer) and number >= least):
            raise ValueError(f"{name} = {number!r}: it must be a whole number from {least}.")
    rounds = []
    for start, stop in itertools.pairwise(itertools.chain([0], round_ends())):
        if start >= count:
            break
        with part_of_progress(start / count, min(stop / count, 1)):
            drawn = draw(*arguments, size=stop - start, seed=np.random.default_rng([seed, start]), **options)
        rounds.append(drawn._replace(parent=start + drawn.parent) if "parent" in drawn._fields else drawn)
    whole = type(drawn)(*map(_joined, zip(*rounds, strict=True)))
    kept = whole.parent < count if "parent" in whole._fields else slice(count)
    return type(whole)(*(part[kept] for part in whole))


def _joined(parts: Sequence[Any]) -> Any:
    """Arrays, or particles that hold arrays, end to end."""
    if not dataclasses.is_dataclass(first := parts[0]):
        return np.concatenate(parts) if np.ndim(first) else first
    return parts[0].unchecked(**{name: _joined([vars(part)[name] for part in parts]) for name in vars(first)})


class Estimate(NamedTuple):
    """The result of `until_precise`.

    Attributes
    ----------
    result : transfer.Spectrum
        The sum of all rounds so far.
    error : float
        The median over its bins of the relative standard error, for both modes together. An empty bin has 1.
    is_precise : bool
        Whether that is within the error that was asked for.
    progress : float
        Roughly the share of the run that is done. It is 1 at its end, and only then.
    """

    result: Any
    error: float
    is_precise: bool
    progress: float


def until_precise(
    run: Callable[..., Any],
    *arguments: Any,
    error: float,
    most_work: float,
    seed: int,
    rounds: int | None = None,
    earlier: Estimate | None = None,
) -> Estimate:
    """Adds rounds of photons until the typical bin has a given error.

    No clock decides when it stops, so a seed always gives the same result.

    Parameters
    ----------
    run : callable
        `transfer.spectrum`.
    *arguments : float, array or part of a model
        Its model and bins.
    error : float
        The relative standard error that half of the bins must reach, above 0.
    most_work : float
        It also stops with the round in which the source photons and their scatterings together pass this.
    seed : int
        A whole number from 0.
    rounds : int, optional
        Return after so many rounds, even before the end.
    earlier : Estimate, optional
        What a call with the same arguments returned, to go on from. Such a pause changes no result.

    Returns
    -------
    Estimate
        The `result`, and the `error` that it has reached.

    Raises
    ------
    ValueError
        If `error`, `most_work` or `rounds` is not above 0, or `run` refuses its arguments.

    Examples
    --------
    >>> from physics import Thermal, tallies, transfer
    >>> model = 0.08, Thermal(0.012), transfer.Slab(1e-3), transfer.Source(0.15)
    >>> found = tallies.until_precise(transfer.spectrum, *model, [0, 1], error=0.1, most_work=1e6, seed=1)
    >>> found.is_precise, found.result.photons
    (True, 125)
    """
    for name, number in (("error", error), ("most_work", most_work), ("rounds", rounds)):
        if number is not None and not number > 0:
            raise ValueError(f"{name} = {number!r}: it must be above 0.")

    def after(last: Estimate | None) -> Estimate:
        done, photons = (last.result.photons, _next_photons(last.result)) if last else (0, _FIRST_PHOTONS)
        start = last.progress if last else 0.0
        with part_of_progress(start, min(start * (1 + photons / max(done, 1)), 1)):
            more = run(*arguments, photons=photons, seed=np.random.default_rng([seed, done]))
        total = last.result + more if last else more
        values, errors = total.both_modes
        reached = float(np.median(np.divide(errors, values, out=np.ones_like(values), where=values > 0)))
        progress = max((error / max(reached, error)) ** 2, min(_work(total) / most_work, 1))
        return Estimate(total, reached, reached <= error, progress)

    found, count = (earlier, 0) if earlier else (after(None), 1)
    while found.progress < 1 and count != rounds:
        found, count = after(found), count + 1
    return found


def _work(spectrum: Any) -> float:
    return spectrum.photons * (1 + spectrum.scatterings.value)


def _next_photons(spectrum: Any) -> int:
    """As many again, unless the round would be long."""
    return 25 * max(int(spectrum.photons * min(_WORK_OF_A_ROUND / _work(spectrum), 1)) // 25, 1)
