"""Grows the atlas of `kernels/transport/interactions.py` as photons need it, and keeps it for later runs."""

import threading
from collections import Counter
from typing import Any

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array
from physics._calls.memory import Store
from physics._transport.ceilings import Field, cells_of
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.transport.interactions import SHEET, Atlas, Reach, ends_of, key_of

_kept: Any = Store(most=16, most_bytes=64 * 10**6)


def _sheet(cells: Array) -> tuple[Array, int, int]:
    """The numbers, the cells and the levels of a `SHEET`. Spare cells repeat the last edge."""
    levels, padded = (
        cells.shape[1] // 2,
        cells[np.minimum(np.arange(-(-len(cells) // LANES) * LANES), len(cells) - 1)],
    )
    return np.concatenate([padded[:, ::levels].T.ravel(), padded[:, 1:].ravel()]), len(padded), levels


class GrowingAtlas:
    """For one field. Threads may share it: an `Atlas` that it has given out never changes."""

    def __init__(self) -> None:
        self.atlas = Atlas(np.zeros(0, SHEET), np.zeros(0), 0)
        self._keys: set[int] = set()
        self._rows: Counter[int] = Counter()
        self._filled, self._lock = 0, threading.Lock()

    @property
    def nbytes(self) -> int:
        return self.atlas.numbers.nbytes

    def copy(self) -> "GrowingAtlas":
        made = GrowingAtlas()
        with self._lock:
            made.atlas = self.atlas._replace(numbers=self.atlas.numbers[: self._filled])
            made._keys, made._rows, made._filled = self._keys.copy(), self._rows.copy(), self._filled
        return made

    def cover(self, field: Field, reach: Reach) -> None:
        for segment in range(reach.first, reach.last + 1):
            if key_of(reach.k_range, segment) not in self._keys:
                sheet = _sheet(cells_of(field, ends_of(reach.k_range), segment))
                if field.stop[0]:  # it may be unfinished
                    return
                self._add(reach.k_range, key_of(reach.k_range, segment), *sheet)
                threads.report(0.0)

    def _add(self, k_range: int, key: int, own: Array, cells: int, levels: int) -> None:
        with self._lock:
            if key in self._keys:
                return
            (sheets, numbers, most_rows), start = self.atlas, self._filled
            self._filled += own.size
            if self._filled > numbers.size:
                numbers = np.concatenate([numbers[:start], np.empty(own.size + start // 2)])
            numbers[start : self._filled] = own
            self._rows[k_range] += cells // LANES
            index, plain = 4 * np.searchsorted(sheets["key"], key), sheets.view(np.int64)
            sheets = np.concatenate([plain[:index], [key, start, cells, levels], plain[index:]]).view(SHEET)
            self.atlas = Atlas(sheets, numbers, max(most_rows, self._rows[k_range]))
            self._keys.add(key)


def kept_atlas(b: float) -> GrowingAtlas:
    """A run's own, which begins with what earlier runs made."""
    return _kept.get(b, GrowingAtlas()).copy()


def keep_atlas(b: float, atlas: GrowingAtlas) -> None:
    _kept.keep(b, atlas.copy())
