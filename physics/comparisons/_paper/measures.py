"""The measurements that several claims share."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from physics import Electron, compton, kinematics
from physics.comparisons._comparison import Array, Curve
from physics.comparisons._paper.claim import Check, Feature, Setting, Sides

FIELDS = (1.0, 300.0)
"""From the critical field to the strongest that the paper admits."""
STRONGEST, MODERATE = (100, 300), (3, 10)
SLOPE_TOLERANCE = 0.1
"""Enough to tell a power law from its neighbours, and from one that is still bending."""
_ROUNDING = 1e-12  # of the strongest channel: one below this vanishes but for rounding

FINAL_ANGLES = np.radians(np.arange(5.0, 180, 10))
ALL_DIRECTIONS = (0.0, np.pi)
CHANNELS = {f"{one} → {other}": (one, other) for one in "OX" for other in "OX"}


def angle(default: float, low: float = 0, high: float = 180) -> Setting:
    """From degrees."""
    return Setting(*np.radians([default, low, high]).tolist())


def deviation(ours: ArrayLike, theirs: ArrayLike) -> float:
    """The largest size of ours/theirs − 1."""
    return float(np.abs(Curve("", np.asarray(ours), np.asarray(theirs)).residual).max())


def deviations(cases: Iterable[str], sides: Sides) -> Iterator[Check]:
    for case, both in zip(cases, sides, strict=True):
        yield Check(f"Deviation, {case}" if case else "Deviation", deviation(*both))


def deviation_of_pattern(sides: Sides) -> float:
    """Relative to each channel's peak, since a pattern has zeros. It is NaN if all channels are closed."""
    patterns = np.array(list(sides))
    peaks, gaps = patterns[:, 0].max(axis=-1), np.abs(patterns[:, 0] - patterns[:, 1]).max(axis=-1)
    if not patterns.any():
        return np.nan
    return float((gaps / np.maximum(peaks, _ROUNDING * patterns.max())).max())


def slope(case: str, of_field: Callable[[Array], ArrayLike], fields: tuple[int, int], power: int) -> Check:
    """d ln y/d ln b between two fields."""
    low, high = np.asarray(of_field(np.array(fields, float)))
    found = np.log(high / low) / np.log(fields[1] / fields[0]) if low > 0 and high > 0 else np.nan
    label = f"Slope{' of ' * bool(case)}{case}, b = {fields[0]} to {fields[1]}"
    return Check(label, float(found), power, SLOPE_TOLERANCE)


def power_law(b: Array, of_field: Callable[[Array], ArrayLike], power: int) -> tuple[Array, Array]:
    """Our curve, and the power of b that meets it in the strongest field."""
    values = np.asarray(of_field(np.append(b, FIELDS[1])))
    return values[:-1], values[-1] * (b / FIELDS[1]) ** power


def closing_levels(mass: float) -> Iterator[Feature]:
    """The fields above which a pair of this mass no longer reaches two levels."""
    for each in kinematics.pair_thresholds_along(lambda b: (b, mass), *FIELDS, log=True):
        yield Feature(each.x, "only level 0 from here" * (each.n_lower + each.n_upper == 1), "closing")


def cyclotron_lines(b: float, theta: float, omega_max: float) -> Iterator[Feature]:
    for line in compton.resonances(b, Electron(), theta, omega_max):
        yield Feature(line.omega, kind="line", width=line.width)
