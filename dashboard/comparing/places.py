"""The exact values of a plot's curves at the marker, at lines and thresholds, and where they cross."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from dashboard.drawing.exact import Exact, digits_of
from dashboard.drawing.sampled import Sampled, SampledCurve
from dashboard.model import LinePlot
from physics import collect_notes

MOST_PLACES = 60
_MOST_CROSSINGS = 16  # for each member of a family
_DISTINCT = 1e-3  # curves that stay closer than this agree, and cross only by rounding


@dataclass(frozen=True, eq=False)
class Reading:
    """A curve's value at a place, good to so many `digits`."""

    curve: SampledCurve
    y: float
    digits: int
    is_valid: bool


@dataclass(frozen=True, eq=False)
class Place:
    """`x` is good to so many `digits`."""

    name: str
    x: float
    readings: Sequence[Reading]
    digits: int = 7


Spot = tuple[str, float, int]
"""A place's name, its x and the digits of that."""


def at_markers(markers: Sequence[float], curves: Sequence[SampledCurve]) -> list[Place]:
    with collect_notes():  # the plot has shown them
        return _read([("Marker", x, 7) for x in markers], curves, Exact(patient=False))


def at_landmarks(sampled: Sampled, curves: Sequence[SampledCurve]) -> tuple[list[Place], int]:
    """The first `MOST_PLACES`, the crossings before the others; and how many there are.

    A member of a family is read at its own landmarks.
    """
    groups = [
        ([c for c in curves if member.has(c)], member.sampled, member.stretch) for member in sampled.members
    ] or [(list(curves), sampled, 1.0)]
    places, count = [], 0
    with collect_notes():
        for own, part, stretch in (group for group in groups if group[0]):
            spots = [*_crossings(own), *_landmarks(part, stretch)]
            count += len(spots)
            places += _read(spots[: max(MOST_PLACES // len(groups), 2)], own, Exact(patient=False))
    return places, count


def _landmarks(sampled: Sampled, stretch: float) -> Iterator[Spot]:
    assert isinstance(sampled.plot, LinePlot)
    for mark in sorted(sampled.landmarks, key=lambda mark: (not mark.label, mark.x)):
        if mark.title and mark.title != sampled.plot.crossing:
            # A rate is infinite on the open side of most thresholds.
            side = {"threshold": " (just below)", "closing": " (just above)"}.get(mark.kind, "")
            yield mark.title + side, mark.x * stretch, 7


def _read(spots: Sequence[Spot], curves: Sequence[SampledCurve], exact: Exact) -> list[Place]:
    x = np.array([at for _, at, _ in spots])
    found = [(curve, exact(curve, x), digits_of(curve)) for curve in curves]
    return [
        Place(
            name,
            at,
            [
                Reading(curve, float(there.y[index]), digits, bool(there.valid[index]))
                for curve, there, digits in found
                if not np.isnan(there.y[index])
            ],
            x_digits,
        )
        for index, (name, at, x_digits) in enumerate(spots)
    ]


def _crossings(curves: Sequence[SampledCurve]) -> list[Spot]:
    """Where two lines cross. A mean crosses its parts where they cross each other, which counts once."""
    lines = [c for c in curves if c.series.at is None and c.plot and not c.plot.x.whole and not c.pin]
    brackets: dict[tuple[float, float], tuple[SampledCurve, SampledCurve]] = {}
    for one, other in combinations(sorted(lines, key=lambda curve: curve.series.is_main), 2):
        if np.array_equal(one.x, other.x):
            gap = _gap(one.y, other.y)
            apart = np.flatnonzero(np.abs(gap) > _DISTINCT)
            for step in np.flatnonzero(np.diff(gap[apart] > 0)):
                brackets.setdefault((one.x[apart[step]], one.x[apart[step + 1]]), (one, other))
    kept = sorted(brackets, key=lambda ends: (brackets[ends][1].is_published, ends))[:_MOST_CROSSINGS]
    if not kept:
        return []
    pairs = [brackets[ends] for ends in kept]

    def gaps(x: np.ndarray, which: np.ndarray) -> np.ndarray:
        exact = Exact(patient=False)
        y = {curve: exact(curve, x).y for index in which for curve in pairs[index]}
        return np.array([_gap(*(y[curve][row] for curve in pairs[index])) for row, index in enumerate(which)])

    from scipy.optimize.elementwise import find_root  # slow to import, and no first plot needs it

    roots = find_root(
        gaps, tuple(np.transpose(kept)), args=(np.arange(len(kept)),), tolerances={"xrtol": 1e-7}
    )
    spots = {
        f"{x:.5g}": (f"{_kind(one)} = {_kind(other)}", float(x), min(map(digits_of, (one, other))))
        for (one, other), x, gap in reversed([*zip(pairs, roots.x, roots.f_x, strict=True)])
        if abs(gap) < _DISTINCT  # or else one jumps past the other
    }
    return sorted(spots.values(), key=lambda spot: spot[1])


def _gap(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    with np.errstate(all="ignore"):
        return (one - other) / (np.abs(one) + np.abs(other))


def _kind(curve: SampledCurve) -> str:
    return curve.kin.kind.label if curve.kin else curve.series.label
