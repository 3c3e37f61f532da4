"""A whole fit: the search, the refinement, the errors and what is to be said of them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dashboard.curves import Curve
from dashboard.fitting import remarks
from dashboard.fitting.errors import Quality, errors_of
from dashboard.fitting.problem import Problem
from dashboard.fitting.refining import Minimum, refined
from dashboard.fitting.result import Fit
from dashboard.fitting.search import EFFORTS, Search
from dashboard.fitting.theory import Theory, series_of, unlimited_values
from dashboard.fitting.unknowns import FACTOR, Unknown, unknowns_of, variable
from dashboard.model import LinePlot, Page, Values
from physics import collect_notes

_DIGITS = 10
_BEYOND_DOUBT = 0.13  # the mean distance of the points, in ln y
_OPEN, _AS_GOOD = 1, 4  # the error of a position; a difference in χ²
_USUAL_TRIALS = 130  # for each unknown; the progress bar slows down after them


@dataclass(frozen=True, eq=False)
class Task:
    """A snapshot of what is to be fitted, for any thread to solve. The `idle` parameters were asked for, but
    the plot does not read them."""

    theory: Theory
    vary: Sequence[str]
    unknowns: Sequence[Unknown]
    idle: Sequence[Unknown]

    @classmethod
    def of(cls, page: Page, view: str, curve: Curve, against: str, vary: Sequence[str]) -> "Task":
        """The curve's guesses must fit the axes. ValueError: there can be no such fit."""
        values = unlimited_values(page)
        with collect_notes():
            plot = page.views[view](values.among_lists())
        assert isinstance(plot, LinePlot)
        if lists := [name for name in values.lists() if name in values.used() and name != plot.x.picks]:
            listed = values.describe(lists[0], values.peek(lists[0]))
            raise ValueError(f"A fit needs one value of each parameter, and not {listed}.")
        if against not in series_of(plot):
            raise ValueError(f"A fit needs a curve that follows the controls, and “{against}” is none.")
        offered = variable(page, values, plot)
        if plot.x.picks in vary:
            raise ValueError(f"The {plot.x.quantity.name} runs along x, so a fit cannot vary it.")
        if plot.estimate is not None and set(vary) - {FACTOR}:
            raise ValueError("A Monte Carlo run is too slow and noisy for a fit of more than the factor.")
        unknowns = unknowns_of(page, vary, offered)
        read = [each for each in unknowns if each.name in offered]
        if not (read or FACTOR in vary):
            names = " or ".join(each.name for each in unknowns)
            raise ValueError(f"This plot does not depend on {names}. It does on {', '.join(offered)}.")
        with collect_notes():
            limit = getattr(page.views[view](_unmarked(page, plot)), "limit", None)
        theory = Theory(page.views[view], values, replace(plot, limit=limit), against, curve, lambda: None)
        return cls(theory, list(dict.fromkeys(vary)), read, [each for each in unknowns if each not in read])

    def solve(self, report: Callable[[float], object]) -> Fit:
        """Slow. `report` gets the fraction done, and may raise to end it. The result has no link yet."""
        trials = 0

        def tick() -> None:
            nonlocal trials
            trials += 1
            report(-math.expm1(-trials / (_USUAL_TRIALS * max(len(self.unknowns), 1))))

        with collect_notes(), np.errstate(all="ignore"):
            problem = Problem.of(replace(self.theory, tick=tick), self.unknowns, FACTOR in self.vary)
            minimum, quality = _best_minimum(problem)
            fit = self._result(minimum, quality)
        return replace(fit, trials=trials)

    def _result(self, minimum: Minimum, quality: Quality) -> Fit:
        spreads, correlations = errors_of(minimum, quality)
        if not quality.is_poor and (homely := _nearer_the_start(minimum, spreads)):
            minimum, quality = homely, Quality.of(homely)
            spreads, correlations = errors_of(minimum, quality)
        problem, place = minimum.descent.problem, minimum.place
        values = {name: float(f"{value:.{_DIGITS}g}") for name, value in problem.trial(place).items()}
        errors = {
            each.name: each.error_of(values[each.name], float(spread))
            for each, spread in zip(problem.unknowns, spreads, strict=False)
        }
        with collect_notes() as validity:
            ours = problem.theory(values, problem.theory.x(values)[problem.rows])
        if problem.has_factor:
            values[FACTOR] = math.exp(place[-1])
            errors[FACTOR] = values[FACTOR] * float(spreads[-1])
        notes = remarks.on_fit(problem, quality, place, spreads, correlations)
        notes += [remarks.without_effect(each.number.quantity.symbol) for each in self.idle]
        notes += remarks.on_points(problem, validity)
        values |= {each.name: each.start for each in self.idle}
        residuals, ratios = np.full((2, self.theory.curve.x.size), np.nan)
        residuals[problem.rows] = minimum.descent.misfit(place)
        ratios[problem.rows] = problem.y / (ours * values.get(FACTOR, 1.0))
        return Fit(
            values={name: values[name] for name in self.vary},
            errors={name: errors.get(name, math.inf) for name in self.vary},
            link="",
            against=self.theory.label,
            residuals=residuals,
            ratios=ratios,
            chi_square=quality.chi_square,
            degrees_of_freedom=quality.spare,
            scatter=quality.scatter,
            is_poor=quality.is_poor,
            notes=tuple(notes),
            trials=0,
        )


def _unmarked(page: Page, plot: LinePlot) -> Values:
    """With the marker at the start of the axis: past the limit it would have the plot go on without one."""
    marker = {plot.x.picks: plot.x.span[0]} if plot.x.picks and plot.x.span else {}
    return page.values(**marker).among_lists()


def _best_minimum(problem: Problem) -> tuple[Minimum, Quality]:
    search, best = Search(problem), None
    seen: list[np.ndarray] = []
    for effort in EFFORTS if problem.unknowns else EFFORTS[:1]:
        places = search(effort)
        seen += places
        if best is None or (places and search.cost(places[0]) < search.cost(best.place)):
            found = refined(problem, places[0])
            best = min(filter(None, (best, found)), key=lambda minimum: _standing(search, minimum))
        quality = Quality.of(best)
        if not (quality.is_poor or _is_doubtful(search, best, quality)):
            break
    assert best
    return replace(best, rivals=best.rivals + seen), quality


def _nearer_the_start(minimum: Minimum, errors: np.ndarray) -> Minimum | None:
    """A parameter that the points leave open keeps its first guess, if that fits as well. Or else noise would
    carry it off to a limit."""
    descent, problem = minimum.descent, minimum.descent.problem
    loose = np.flatnonzero(errors[: len(problem.unknowns)] > _OPEN)
    if not loose.size:
        return None
    index, place = loose[-1], problem.start
    if place.size > 1:
        others = [each for each in problem.unknowns if each is not problem.unknowns[index]]
        rest = Problem(problem.theory, others, problem.has_factor, problem.rows, quick=False)
        place = np.insert(refined(rest, Search(rest)(EFFORTS[0])[0]).place, index, place[index])
    if descent.cost(place) > descent.cost(minimum.place) + _AS_GOOD:
        return None
    return Minimum(descent, place, [minimum.place, *minimum.rivals])


def _is_doubtful(search: Search, minimum: Minimum, quality: Quality) -> bool:
    """Without error bars a wrong minimum can pass for noise, or for a curve read off a linear axis."""
    return quality.chi_square is None and search.cost(minimum.place) > _BEYOND_DOUBT


def _standing(search: Search, minimum: Minimum) -> tuple[float, float]:
    """What minima are compared by. Without error bars each has a scatter of its own, so their costs differ
    in unit."""
    descent = minimum.descent
    has_bars = descent.problem.bars is not None
    return -descent.problem.y.size, descent.cost(minimum.place) if has_bars else search.cost(minimum.place)
