"""Pairs an axis's labels with its ticks, and finds the one scale that they all lie on."""

from typing import NamedTuple

import numpy as np

from dashboard.tracing.model import Axis, Values

# Some programs round their places, to a quarter of a point at worst.
_ROUNDING, _ROUNDING_SHARE = 0.3, 0.002
_LEAST_LABELLED = 0.3  # of a linear axis: with less, the rest is likely another panel's, or past a break


class Label(NamedTuple):
    """`reach` is how far from `place`, its centre, its tick may lie."""

    place: float
    reach: float
    value: float
    is_power: bool


def calibrated(labels: list[Label], ticks: Values, lengths: Values) -> Axis | None:
    """Labels are tried on the longest ticks first, since a minor tick may be nearer than their own."""
    if len(labels) < 2 or ticks.size < 2:
        return None
    slack = max(_ROUNDING, _ROUNDING_SHARE * np.ptp(ticks))
    places, reaches, values, _ = np.array(labels).T
    classes = np.unique(lengths.round(1))[::-1]
    # An error bar that ends on the axis passes for a long tick, so each length is also tried by itself.
    choices = [lengths > length - 0.06 for length in classes] + [
        np.abs(lengths - each) < 0.06 for each in classes
    ]
    for majors in (ticks[chosen] for chosen in choices if chosen.sum() >= len(labels)):
        nearest = majors[np.abs(places[:, None] - majors).argmin(axis=1)]
        if (np.abs(nearest - places) > reaches).any() or np.unique(nearest).size < len(labels):
            continue
        fits = [_fitted(nearest, values, log, slack) for log in (False, True)]
        # −10¹, 0 and 10¹ are evenly spaced on a symmetric logarithmic axis too.
        is_symmetric = values.min() < 0 and all(label.is_power or not label.value for label in labels)
        if is_symmetric or np.ptp(nearest) < _LEAST_LABELLED * np.ptp(ticks):
            fits[0] = None
        if axis := _chosen(fits[0], fits[1], labels, ticks, slack):
            return axis
    return None


def _misfit(axis: Axis) -> float:
    places, values = np.array(axis.ticks).T
    return float(np.abs(axis.places(values) - places).max())


def _fitted(places: Values, values: Values, log: bool, slack: float) -> Axis | None:
    steps = np.diff(values[np.argsort(places)])
    if (log and values.min() <= 0) or not ((steps > 0).all() or (steps < 0).all()):
        return None
    axis = Axis(tuple(sorted(zip(places.tolist(), values.tolist(), strict=True))), log)
    return axis if _misfit(axis) <= slack else None


def _chosen(
    linear: Axis | None, log: Axis | None, labels: list[Label], ticks: Values, slack: float
) -> Axis | None:
    """Any two labels fit both scales, and so do three in a narrow range. The other ticks then decide."""
    known = np.array([place for place, _ in (linear or log or Axis(())).ticks])
    if not known.size:
        return None
    minors = ticks[np.abs(ticks[:, None] - known).min(axis=1) > slack]
    between = np.sort(ticks[(ticks > known.min() - slack) & (ticks < known.max() + slack)])
    is_even = np.ptp(np.diff(between)) < 2 * slack
    if log and not is_even and _share_on_round_values(log, minors, slack) < 0.6:
        log = None  # the labels were paired with the wrong ticks
    if not (linear and log):
        return linear or log
    if len(labels) > 2:
        return min(linear, log, key=_misfit)
    if minors.size and _share_on_round_values(log, minors, slack) == 1 and not is_even:
        return log
    if all(label.is_power for label in labels):
        return log
    steps = np.diff(np.sort(ticks))
    are_decades = all(abs(np.log10(label.value) % 1) < 1e-9 for label in labels)
    return linear if minors.size and np.ptp(steps) < 2 * slack and not are_decades else None


def _share_on_round_values(log: Axis, places: Values, slack: float) -> float:
    """A logarithmic axis has its minor ticks at 2, 3, … times a power of ten, or at halves between."""
    if not places.size:
        return 1.0
    values = np.clip(log.values(places), 1e-300, 1e300)
    step = 10 ** np.floor(np.log10(values)) / (1 if np.ptp(np.log10(values)) > 1 else 10)
    return float(np.mean(np.abs(log.places(np.round(values / step) * step) - places) < slack))
