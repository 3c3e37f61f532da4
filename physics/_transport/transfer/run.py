"""Shares a run's blocks of source photons among the threads, and says how long it will take.

Each block has its own stream, and they are added in order. So threads change nothing. A thread takes any
block for one turn of a few milliseconds, so a trapped photon holds up neither the others nor a cancellation.
"""

import math
import threading
import time
from collections.abc import Iterator
from contextvars import copy_context
from typing import Any

from physics._calls import threads
from physics._calls.arguments import Array
from physics._calls.validity import warn
from physics._transport.draws import check_overshoot, entropy_from, generator_for, stream_for
from physics._transport.transfer import tallies
from physics._transport.transfer.forecast import Forecast
from physics._transport.transfer.model import Model
from physics._transport.transfer.tallies import Scores, Spectrum
from physics._transport.transfer.walks import Medium, Walk, medium_of

_LARGEST_BLOCK = 1024
_BLOCKS_AHEAD = 256  # of the first that is unfinished. It bounds the memory
_TURNS = 64  # for each thread, before all wait for each other


class _Run:
    def __init__(self, medium: Medium, edges: tuple[Array, Array], photons: int, entropy: list[int]) -> None:
        self._medium, self._edges, self._photons, self._entropy = medium, edges, photons, entropy
        self._size = min(4 * math.isqrt(photons), _LARGEST_BLOCK)
        self._blocks, self._begun, self._added = -(-photons // self._size), 1, 0
        self._paused = {0: self._walk(0)}
        self._levels = self._levels_foreseen = self._paused[0].levels
        self._finished: dict[int, tuple[Scores, float]] = {}
        self._lock, self._busy = threading.Lock(), 0
        self.sums, self.overshoot, self.forecast = (
            tallies.no_sums(*edges),
            0.0,
            Forecast(medium.model, photons),
        )

    def _walk(self, block: int) -> Walk:
        count = min(self._size, self._photons - block * self._size)
        return Walk(self._medium, stream_for(self._entropy, block), count)

    def rounds(self) -> Iterator[None]:
        """Does the work, and yields a few times a second."""
        caller, forecast = copy_context(), self.forecast
        threads.report(0.0)
        self._paused[0].advance(is_idle=True)
        while left := self._blocks - self._added - len(self._finished):
            yield
            self._levels_foreseen = self._levels
            with threads.watch_progress(lambda _: caller.run(threads.report, forecast.fraction_done)):
                threads.run(self._take_turn, range(_TURNS * forecast.threads), parallel=left > 1)

    def _take_turn(self, _: int) -> None:
        with self._lock:
            if self._levels > self._levels_foreseen:  # which ends the round, for a new forecast
                return
            if self._paused:
                block = min(self._paused)
            elif self._begun < min(self._blocks, self._added + _BLOCKS_AHEAD):
                block, self._begun = self._begun, self._begun + 1
            else:
                return
            walk, self._busy = self._paused.pop(block, None), self._busy + 1
            self.forecast.threads = max(self.forecast.threads, self._busy)
        start, walk = time.thread_time(), walk or self._walk(block)
        done, scatterings = walk.families_done, walk.scatterings
        on_tables = walk.advance() if walk.levels <= self._levels_foreseen else 0.0
        scores = tallies.score(walk.log, walk.weights, *self._edges) if walk.is_done else None
        with self._lock:
            self._busy, self._levels = self._busy - 1, max(self._levels, walk.levels)
            seconds = time.thread_time() - start - on_tables
            self.forecast.count(seconds, walk.families_done - done, walk.scatterings - scatterings)
            if scores is None:
                self._paused[block] = walk
                return
            self._finished[block] = scores, walk.overshoot
            while self._added in self._finished:
                scores, overshoot = self._finished.pop(self._added)
                tallies.add(self.sums, scores)
                self._added, self.overshoot = self._added + 1, self.overshoot + overshoot

    def seconds(self) -> float | None:
        """Between rounds: those of the whole run, once they can be told."""
        on_tables = self._medium.amplitudes(self._levels).table_seconds
        return self.forecast.seconds([walk.in_flight for walk in self._paused.values()], on_tables)


def spectrum(model: Model, edges: tuple[Array, Array], photons: int, seed: Any) -> Spectrum:
    entropy, has_said = entropy_from(generator_for(seed)), False
    with medium_of(model) as medium:
        run = _Run(medium, edges, photons, entropy)
        for _ in run.rounds():
            has_said = has_said or run.forecast.warn_if_long(run.seconds())
    result = Spectrum(*edges, photons, model, frozenset([tuple(entropy)]), run.sums)
    check_overshoot(run.overshoot, max(run.forecast.scatterings, 1))
    if converted := result.converted.value:
        warn(
            "converted",
            f"{converted:.3g} photons per source photon reached ω sinθ = 2. They count as converted into "
            "pairs and were not followed, though below b ≈ 0.1 they could fly far.",
            converted=converted,
        )
    return result


def duration(model: Model, edges: tuple[Array, Array], photons: int) -> float:
    with medium_of(model) as medium:
        run = _Run(medium, edges, photons, entropy_from(generator_for(0)))
        for _ in run.rounds():
            if seconds := run.seconds():
                return seconds
        return run.seconds() or 0.0
