"""Marking the narrow peaks at which an intermediate lepton is real."""

import math
from collections.abc import Callable, Iterable

from dashboard.model import Landmark
from physics.kinematics import Peak

UNRESOLVED = (
    "Real intermediate leptons make narrow peaks here, which the points of this plot can miss or cut short."
)
IN_SCATTERING = "A real intermediate lepton, on level {} before {}"
IN_A_CASCADE = "A cascade, whose first step is from level {} to {}"


def peak_marks(
    peaks: Iterable[Peak], name: str, shown: Callable[[float], float] = math.degrees
) -> list[Landmark]:
    """`name` takes the two levels, and `shown` turns a place into x."""
    return [Landmark(shown(place), kind="line", name=name.format(*levels)) for place, *levels in peaks]
