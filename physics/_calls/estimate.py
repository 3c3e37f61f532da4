"""Results that carry their estimated errors, and the warning when those miss the tolerance."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array, Values
from physics._calls.channels import Channels
from physics._calls.validity import warn

TIGHTEST_RTOL = 1e-12
"""Rounding allows no better."""
UNDERFLOW = 1e-280
"""Below this a value is a product of factors that have lost digits, and so has no relative accuracy."""
_FAINTEST = 1e-20  # of a sum of channels: a weaker one may be the square of an amplitude's rounding


@dataclass(frozen=True, eq=False)
class Estimate:
    """Channels with their values and errors along a first axis. Reading them checks the tolerance."""

    both: Channels
    rtol: float

    def select(self, **picks: Any) -> Values:
        values, errors = self.both.select(**picks)
        self._warn(values, errors, self._missed(values, errors))
        return check.result(values)

    def channels(self) -> Channels:
        """The tolerance holds for each, unless its error is too faint to show in its incoming mode's sum."""
        (values, errors), axes = self.both.values, self.both.axes
        missed = self._missed(values, errors)
        if np.count_nonzero(missed):
            apart = "mode" if "mode" in self.both.incoming else None
            summed = tuple(index - len(axes) for index, name in enumerate(axes) if name != apart)
            whole = values.sum(axis=summed, keepdims=True)
            missed = missed & (errors > _FAINTEST * np.where(np.isfinite(whole), whole, 0))
        self._warn(values, errors, missed)
        return replace(self.both, values=values.copy())

    def _missed(self, values: Array, errors: Array) -> Any:
        return np.asarray(errors > self.rtol * abs(values) + UNDERFLOW)

    def _warn(self, values: Array, errors: Array, missed: Any) -> None:
        if self.rtol < TIGHTEST_RTOL:
            warn("rounding", f"rtol = {self.rtol:g} cannot be met: rounding allows about {TIGHTEST_RTOL:g}.")
        elif np.count_nonzero(missed):
            worst = np.max(np.asarray(errors)[missed] / np.maximum(np.abs(values)[missed], 1e-300))
            warn(
                "tolerance",
                f"rtol = {self.rtol:g} was not met at {missed.sum()} of {missed.size} points, "
                f"where the relative error may reach {worst:.1g}.",
                worst=worst,
            )
