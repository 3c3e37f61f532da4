"""What a user must know before trusting a fit."""

from collections.abc import Iterator, Sequence

import numpy as np

from dashboard.drawing.wording import in_plain_words
from dashboard.fitting.errors import Quality
from dashboard.fitting.problem import MOST_POINTS, Problem
from dashboard.model.quantities import pretty

_SAME, _ALIKE = 0.9995, 0.95  # correlations: the second matters only where an error is large
_LARGE, _LOOSE = 0.15, 1.0  # errors of a position
_AT_BOUND = 1e-6


def on_fit(
    problem: Problem, quality: Quality, place: np.ndarray, errors: np.ndarray, correlations: np.ndarray
) -> list[str]:
    names = [each.number.quantity.symbol for each in problem.unknowns] + ["the factor"] * problem.has_factor
    notes = [_why_poor(problem, quality)] if quality.is_poor else []
    notes += _on_errors(names, np.zeros_like(errors) if quality.is_poor else errors, errors, correlations)
    for each, position, error in zip(problem.unknowns, place, errors, strict=False):
        for limit in each.number.limits:
            if abs(position - each.position(limit)) < _AT_BOUND and np.isfinite(error):
                notes.append(f"The fit ended at the limit {each.number.describe(limit, 'natural')}.")
    return notes


def _why_poor(problem: Problem, quality: Quality) -> str:
    if quality.chi_square is not None:
        how = f"χ² is {pretty(quality.chi_square, 3)} for {quality.spare:,} degrees of freedom"
    else:
        how = f"the points lie {distance(quality.scatter)} from our curve"
        how += ", and not at random" * bool(quality.trend)
    more = "another parameter" if problem.has_factor else "the factor or another parameter"
    return (
        f"The fit is poor: {how}. The errors are widened for that, but the values may be wrong by more. "
        f"Check the units and that “{problem.theory.label}” is the right curve, or vary {more}."
    )


def distance(scatter: float) -> str:
    """From a difference of logarithms."""
    return f"{pretty(100 * scatter, 2)}%" if scatter < 0.5 else f"a factor of {pretty(np.exp(scatter), 2)}"


def _on_errors(
    names: Sequence[str], sizes: np.ndarray, errors: np.ndarray, correlations: np.ndarray
) -> Iterator[str]:
    """The `sizes` are the errors, as far as they say anything of the parameters."""
    strengths = np.abs(correlations)
    is_large = (sizes > _LARGE) | np.isinf(errors)
    tied = (strengths > _ALIKE) & (is_large[:, None] | is_large)
    np.fill_diagonal(tied, False)
    for one, other in zip(*np.nonzero(np.triu(tied | (strengths > _SAME), 1)), strict=True):
        both, correlation = f"{names[one]} and {names[other]}", pretty(correlations[one, other], 4)
        if tied[one, other]:
            yield (
                f"With these points {both} cannot be told apart: a change of one makes up for the other "
                f"(correlation {correlation}). Fix one of them."
            )
        else:
            yield (
                f"Only by fine detail can {both} be told apart (correlation {correlation}). A slight fault "
                "in the points would move both by more than their errors."
            )
    for index in np.flatnonzero(~tied.any(axis=1) & ((sizes > _LOOSE) | np.isinf(errors))).tolist():
        is_alone = np.count_nonzero(strengths[index]) == 1 and np.isinf(errors[index])
        yield without_effect(names[index]) if is_alone else f"These points hardly fix {names[index]}."


def without_effect(name: str) -> str:
    return f"Our curve does not depend on {name} at these points, so they cannot fix it."


def on_points(problem: Problem, validity: Sequence[str]) -> list[str]:
    """`validity` is what the library said at the result."""
    given, used, notes = problem.theory.curve.x.size, problem.rows.size, []
    if given > MOST_POINTS:
        notes.append(f"The fit used {used:,} of the {given:,} points, evenly spread.")
    elif given > used:
        notes.append(f"Left out: {given - used:,} of the points, where one of the curves has no value.")
    return notes + list(in_plain_words(validity, problem.theory.values.peek("units")).values())
