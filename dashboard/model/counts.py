"""The parameter that says how many random events are drawn."""

import math

from dashboard.model.parameters import Number
from dashboard.model.quantities import Quantity
from physics import tallies

MOST_EVENTS = 100_000


class Count(Number):
    """It is 0 until the visitor asks. Its page also has a `seed`, so the events follow from the link."""

    __slots__ = ()

    def __init__(self) -> None:
        super().__init__(
            0,
            Quantity("events drawn", "N", "N"),
            (0, MOST_EVENTS),
            log=True,
            whole=True,
            span=(self.after(0), MOST_EVENTS),
            doc="Each press adds events. A change of the settings draws as many anew.",
        )

    @staticmethod
    def after(count: float) -> int:
        """What a press leads to."""
        return next(end for end in tallies.round_ends() if end > count)

    def position(self, value: float) -> float:
        return math.log10(max(value, 1))

    def value_at(self, position: float) -> float:
        return 10**position
