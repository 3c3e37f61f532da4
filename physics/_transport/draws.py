"""What every draw goes through: its shape, its random streams, its batches and its result.

Events are drawn in batches, so that memory is the result's own and a constant. A batch is cut into chunks by
their planned cost, and each chunk has the stream of its first event. So threads change nothing.
"""

import math
import operator
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeVar

import numpy as np
import psutil

from physics._calls import threads
from physics._calls.arguments import Array
from physics._calls.validity import WorkLimitError, collect_notes, warn
from physics._transport.particles import common_shape
from physics.kernels.maths.random_draws import Stream

Result = TypeVar("Result")
Columns = dict[str, Array]
"""Flat arrays of one length, by name."""

BATCH = 2**15
PHOTON_FIELDS = {"omega": float, "theta": float, "mode": np.int64, "phi": float}
LEPTON_FIELDS = {"n": np.int64, "spin": np.int64, "pz": float}

_FIELD_BYTES = 8
_GROWTH = 1.25  # at most, of a result whose length is not known beforehand
_SHORTEST_MICROSECONDS = 3000  # of a chunk, which takes about 100 to begin
_LARGEST_BIAS = 1e-4


def _shape_of(size: Any, of_arguments: tuple[int, ...]) -> tuple[int, ...]:
    if size is None:
        return of_arguments
    try:
        shape = tuple(map(operator.index, size if np.iterable(size) else [size]))
    except TypeError:
        shape = (-1,)
    if min(shape, default=0) < 0 or isinstance(size, bool):
        raise ValueError(f"size = {size!r}: it must be a whole number from 0, a tuple of them, or None.")
    pairs = zip(reversed(of_arguments), reversed(shape), strict=False)
    if len(of_arguments) > len(shape) or any(own not in (1, wanted) for own, wanted in pairs):
        raise ValueError(
            f"size = {size!r}: the arguments have shape {of_arguments}, and must broadcast to it."
        )
    return shape


def generator_for(seed: Any) -> Stream:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(
            f"seed = {seed!r}: it must be a whole number from 0, a Generator, or None."
        ) from None


def entropy_from(generator: Stream) -> list[int]:
    """For all the streams of one call."""
    return generator.integers(2**32, size=4).tolist()


def stream_for(entropy: list[int], *key: int) -> Stream:
    return np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=key))


def check_overshoot(overshoot: float, events: float) -> None:
    """Warns if the ceilings were passed too often. See `random_draws.accepts`."""
    if overshoot > 1 + _LARGEST_BIAS * events:
        worst = overshoot / events
        warn(
            "tolerance", f"Rounding or a narrow peak may have biased the events by {worst:.1g}.", worst=worst
        )


def _check_memory(rows: float, row_bytes: int) -> None:
    if rows * row_bytes > (free := psutil.virtual_memory().available):
        raise ValueError(
            f"The result would take {rows * row_bytes / 1e9:.3g} GB for {rows:.3g} rows, and "
            f"{free / 1e9:.3g} GB of memory is free. Draw fewer events at a time."
        )


class Batch:
    """Consecutive events of a draw. Its `columns` are their arguments."""

    def __init__(self, start: int, columns: Columns, entropy: list[int]) -> None:
        self.start, self.columns, self._entropy = start, columns, entropy
        self.size = len(columns["b"])
        self.overshoots: list[float] = []

    def stream(self, rows: Array, attempt: int = 0) -> Stream:
        """For a chunk of these events. No event may be in two chunks of one attempt."""
        return stream_for(self._entropy, self.start + rows[0], attempt)

    def run(
        self, work: Callable[[Array, Array], Result], rows: Array, microseconds: Any, multiple: int = 1
    ) -> list[Result]:
        """`work(rows, overshoot)` on chunks of these rows, given each one's cost.

        A chunk has a `multiple` of events, or more. `overshoot` is that of `random_draws.accepts`.
        """
        costs = np.broadcast_to(microseconds, rows.size)
        multiple = max(multiple, int(_SHORTEST_MICROSECONDS / costs.max()))

        def work_on(part: slice) -> Result:
            overshoot = np.zeros(1)
            result = threads.attended(partial(work, rows[part], overshoot), costs[part].sum())
            self.overshoots.append(overshoot[0])
            return result

        return threads.run(work_on, threads.chunks(costs, rows.size, multiple))


class Draw:
    """The events of one call. Each of the `tables` of its result names its fields, with their types."""

    def __init__(self, size: Any, seed: Any, arguments: dict[str, Any], *tables: dict[str, Any]) -> None:
        self._arguments, self._tables, self._generator = arguments, tables, generator_for(seed)
        self._points = common_shape(**arguments)
        self.shape = _shape_of(size, self._points)
        self.count = math.prod(self.shape)
        self._row_bytes = _FIELD_BYTES * sum(map(len, tables))
        self.check_memory(1)

    def check_memory(self, rows_per_event: float) -> None:
        _check_memory(self.count * rows_per_event, self._row_bytes)

    def _batches(self, shape: tuple[int, ...], length: int) -> Iterator[tuple[int, Columns]]:
        count = math.prod(shape)
        for start in range(0, count, length):
            stop = min(start + length, count)
            columns = {
                name: np.broadcast_to(value, shape).flat[start:stop]
                if np.ndim(value)
                else np.full(stop - start, value)
                for name, value in self._arguments.items()
            }
            yield start, columns

    def check(self, checks: Callable[[Columns], object]) -> None:
        """Runs the checks on all the arguments, a batch at a time, as if on all at once."""
        errors: dict[int, WorkLimitError] = {}
        with collect_notes() as notes:
            for start, columns in self._batches(self._points, BATCH):
                try:
                    checks(columns)
                except WorkLimitError as error:
                    errors[start] = error
        if errors:
            within, worst = np.ones(self._points, bool), max(errors.values(), key=lambda each: each.needed)
            for start, each in errors.items():
                within.flat[start : start + each.within.size] = each.within
            raise WorkLimitError(str(worst), worst.needed, worst.limit, within)
        for note in {note.kind: note for note in notes}.values():  # type: ignore[attr-defined]
            warn(note.kind, str(note), **note.numbers)  # type: ignore[attr-defined]

    def collect(self, work: Callable[[Batch], list[Columns]], events: int | None = None) -> list[Columns]:
        """The tables that `work` gives for each batch, joined, and in the draw's shape.

        With a number of `events` for a batch, each may have any number of rows, and the tables stay flat.
        """
        room, filled, overshoot = 0 if events else self.count, 0, 0.0
        tables = [{name: np.empty(room, kind) for name, kind in each.items()} for each in self._tables]
        arrays = [array for table in tables for array in table.values()]
        entropy = entropy_from(self._generator)
        for start, columns in self._batches(self.shape, events or BATCH):
            batch = Batch(start, columns, entropy)
            share = threads.part_of_progress(start / self.count, (start + batch.size) / self.count)
            with share, threads.Stages().take(1):  # within a stage, progress never runs back
                parts = work(batch)
            found = [part[name] for table, part in zip(tables, parts, strict=True) for name in table]
            if (stop := filled + len(found[0])) > room:
                room = min(int(_GROWTH * stop), stop * self.count // (start + batch.size))
                _check_memory(room - filled, self._row_bytes)
            for array, part in zip(arrays, found, strict=True):
                array.resize(room, refcheck=False)  # in place, where joining parts would hold all twice
                array[filled:stop] = part
            filled, overshoot = stop, overshoot + sum(batch.overshoots)
        for array in arrays:
            array.resize(filled if events else self.shape, refcheck=False)
        threads.report(1.0)
        check_overshoot(overshoot, filled)
        return tables
