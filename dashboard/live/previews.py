"""One job, which pauses for coarser pictures of itself while it is slow."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

import physics
from dashboard.drawing.sampling import COARSEST
from dashboard.live import turns

PATIENCE = 0.25
"""Seconds after which a job must have shown something, or give way to a newer one."""

_EARLY = 0.04  # a first preview is made this soon, to be ready in time
_HELD = 0.7  # of the patience: so long a preview is held back, in case the job ends
_NEXT_PREVIEW = 6  # after so many times as long as the last one took
_CROWDED = 8
_PROGRESS_INTERVAL = 0.25

Result = TypeVar("Result")


class Superseded(Exception):
    pass


@dataclass
class Previews(Generic[Result]):
    """Runs `job(0)`, and calls `show(result, is_complete)`. Its clock is the time that `turn` has used."""

    job: Callable[[int], Result]
    turn: turns.Turn
    show: Callable[[Result, bool], None]
    report: Callable[[float], object]
    is_outdated: Callable[[], bool]
    is_cancelled: Callable[[], bool]
    quick_level: int | None  # the finest that is likely to be quick, once that is known

    def run(self) -> None:
        self._due = self._reported = self._fraction = 0.0
        self._finest, self._is_shown = COARSEST + 1, False
        self._held: list[Result] = []
        # A plot that was quick last time is not held up for a preview that it will hardly need.
        self._first_due = PATIENCE if self.quick_level == 0 else _EARLY
        if self.quick_level and not turns.is_crowded():
            self._preview(self.quick_level)
            self._show_held()
        self.show(self._at(0), True)

    def _at(self, level: int) -> Result:
        started = self.turn.used
        with physics.watch_progress(partial(self._check, level)):
            result = self.job(level)
        if level:  # its last stretch counts too
            self.turn.wait()
        spent = self.turn.used - started
        self._due = self.turn.used + _NEXT_PREVIEW * spent
        if spent < PATIENCE:
            self.quick_level = max(level - (_NEXT_PREVIEW * spent < PATIENCE), 0)
        return result

    def _preview(self, level: int) -> None:
        # A few points may be refused where more would leave a range to draw. If not, the job will say so.
        with suppress(ValueError):
            self._held = [self._at(level)]
        self._finest = level

    def _show_held(self) -> None:
        while self._held:
            self._is_shown = True
            self.show(self._held.pop(), False)

    def _check(self, level: int, fraction: float) -> None:
        self.turn.wait()
        # On a crowded server previews would only add to the load.
        now = self.turn.used / (_CROWDED if turns.is_crowded() else 1)
        # The coarsest picture has more time, so that even a slow plot follows a drag.
        has_time = not self._is_shown and now < PATIENCE * (1 + (level == COARSEST))
        if not has_time and not self._is_shown:
            self.quick_level = max(self.quick_level or 0, min(level + 1, COARSEST))
        if self.is_cancelled() or (self.is_outdated() and not has_time):
            self._show_held()
            raise Superseded
        if level < COARSEST < self._finest and now >= self._first_due:
            self._preview(COARSEST)
        elif not level and 1 < self._finest <= COARSEST and now >= self._due and fraction < 0.6:
            self._preview(self._finest - 1)
        if self.turn.used >= _HELD * PATIENCE:
            self._show_held()
        self._fraction = self._fraction if level else fraction
        if now > self._reported + _PROGRESS_INTERVAL:
            self._reported = now
            self.report(self._fraction)
