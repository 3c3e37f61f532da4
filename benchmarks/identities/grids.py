"""Grids, against what each promises."""

import math

import numpy as np

from benchmarks.identities.judging import Trial, check
from physics import grids


def _span(trial: Trial) -> tuple[float, float, dict[str, bool]]:
    scale = trial.pick("even", "log", "asinh")
    if scale == "asinh":
        return trial.pick(0.0, -trial.log(1e-2, 1e6)), trial.log(1e-2, 1e6), {"asinh": True}
    start = trial.log(1e-14, 100)
    return start, start * (1 + trial.log(1e-4, 1e12)), {"log": scale == "log"}


def _axis(x: np.ndarray, scale: dict[str, bool]) -> np.ndarray:
    return np.arcsinh(x) if scale.get("asinh") else np.log(x) if scale["log"] else np.asarray(x)


def _inside(trial: Trial, start: float, stop: float, scale: dict[str, bool], count: int) -> np.ndarray:
    places = trial.random.uniform(*_axis(np.array([start, stop]), scale), count)
    return np.sort(np.sinh(places) if scale.get("asinh") else np.exp(places) if scale["log"] else places)


@check(100)
def plain_grids_are_even(trial: Trial) -> None:
    (start, stop, scale), count = _span(trial), trial.whole(2, 3000)
    points = trial.ask(grids.plain, start, stop, count, **scale)
    trial.holds((points[0], points[-1]) == (start, stop), "it has both ends")
    trial.agree(
        np.diff(_axis(points, scale)), np.full(count - 1, np.ptp(_axis(points, scale)) / (count - 1)), 1e-6
    )


@check(200)
def resolved_grids_hold_a_line(trial: Trial) -> None:
    """Straight lines between the points give a Lorentzian its height, and its area to a tenth."""
    (start, stop, scale), count = _span(trial), trial.whole(50, 1000)
    centre, threshold = trial.random.permutation(_inside(trial, start, stop, scale, 2)).tolist()
    width = min(centre - start, stop - centre, abs(centre)) * trial.log(1e-7, 1e-2)
    features = {"lines": [(centre, width)], "thresholds": [threshold], "finest": 1e-14}
    points = trial.ask(grids.resolved, start, stop, count, **scale, **features)
    trial.holds(np.diff(points) > 0, "it ascends")
    trial.holds(np.isin([start, centre, stop], points), "it has both ends and the centre")
    area = np.trapezoid(width / 2 / ((points - centre) ** 2 + width**2 / 4), points)
    trial.agree(area, math.atan(2 * (stop - centre) / width) + math.atan(2 * (centre - start) / width), 0.1)
    after = np.searchsorted(points, threshold)
    gap, whole = np.ptp(_axis(points[after - 1 : after + 1], scale)), np.ptp(_axis(points, scale))
    trial.holds(gap < 1e-9 * whole, "the threshold has a point close on each side")


@check(100)
def cells_hold_their_lines(trial: Trial) -> None:
    (start, stop, scale), count = _span(trial), trial.whole(3, 300)
    line = _inside(trial, start, stop, scale, 5)
    points = trial.ask(grids.cells, start, stop, count, **scale, lines=[line])
    trial.holds((points == line).any(axis=0), "each column has a point on its line")
    cell = np.floor(np.interp(_axis(points, scale), _axis(np.array([start, stop]), scale), [0, count]))
    trial.holds(cell == np.arange(count)[:, None], "each point is in its cell")


@check(100)
def rows_follow_their_line(trial: Trial) -> None:
    start, middle = trial.log(1e-14, 100), trial.whole(1, 100)
    stop = start * (1 + trial.log(1e-3, 1e12))
    line = _inside(trial, start, stop, {"log": True}, 5)
    points = trial.ask(grids.following, start, stop, 2 * middle + 1, line)
    trial.agree(points[[0, middle, -1]], [0 * line + start, line, 0 * line + stop], 1e-13)
    trial.holds(np.diff(points, axis=0) >= 0, "each column ascends")


@check(200)
def crossings_are_the_zeros(trial: Trial) -> None:
    """Also of two zeros close together, as where a line is about to reach its cut-off."""
    start, stop, scale = _span(trial)
    zeros = _inside(trial, start, stop, scale, trial.whole(1, 4))
    places, whole = _axis(zeros, scale), np.ptp(_axis(np.array([start, stop]), scale))
    found = trial.ask(
        grids.crossings, lambda x: np.prod(_axis(x, scale)[..., None] - places, axis=-1), start, stop, **scale
    )
    trial.agree(_axis(np.array([zero for zero, _ in found]), scale), places, 1e-13, 1e-9 * whole)
