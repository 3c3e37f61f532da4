"""What is kept between calls. Each store has a bound, and no result depends on what it holds."""

import os
import threading
from collections import OrderedDict
from collections.abc import Hashable

from physics._calls.arguments import Array

_stores: list["Store"] = []


class Store:
    """Arrays by key. The oldest go when there are more than `most` or they take over `most_bytes`."""

    def __init__(self, most: int, most_bytes: int) -> None:
        self._most, self._most_bytes, self._lock = most, most_bytes, threading.Lock()
        self._kept: OrderedDict[Hashable, Array] = OrderedDict()
        self.bytes, self.get = 0, self._kept.get
        _stores.append(self)
        if hasattr(os, "register_at_fork"):  # or a child could inherit the lock from a thread that it lacks
            lock = self._lock
            os.register_at_fork(
                before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release
            )

    def keep(self, key: Hashable, array: Array) -> None:
        with self._lock:
            self.bytes += array.nbytes - getattr(self._kept.pop(key, None), "nbytes", 0)
            self._kept[key] = array
            while len(self._kept) > self._most or self.bytes > self._most_bytes:
                self.bytes -= self._kept.popitem(last=False)[1].nbytes

    def clear(self) -> None:
        with self._lock:
            self._kept.clear()
            self.bytes = 0


def clear_caches() -> None:
    """Forgets all that is kept in memory between calls. No result depends on it.

    That is at most 8 MB of level widths, 43 MB of fitted cross sections and rates, and 168 MB of tables for
    events and transfer. Compiled kernels stay.

    Examples
    --------
    >>> import physics
    >>> physics.clear_caches()
    """
    for store in _stores:
        store.clear()
