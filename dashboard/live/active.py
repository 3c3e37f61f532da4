"""Things that follow the state only while they are on show."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from typing import Any

import param


class Active(param.Parameterized):
    """Works only while it is `active`. Otherwise it computes nothing and watches nothing."""

    active = param.Boolean(False)

    def __init__(self) -> None:
        super().__init__()
        self._undo = ExitStack()
        self.param.watch(lambda event: self._start() if event.new else self._undo.close(), "active")

    def _start(self) -> None:
        """Begins the work, and says with the methods below how it ends."""
        raise NotImplementedError

    def _at_end(self, *callbacks: Callable[[], object]) -> None:
        for callback in callbacks:
            self._undo.callback(callback)

    def _watch(self, watched: param.Parameterized, name: str, callback: Callable[[Any], object]) -> None:
        self._undo.callback(watched.param.unwatch, watched.param.watch(callback, name))

    def _lead(self, parts: Iterable["Active"]) -> None:
        """They are active for as long as this is."""
        for part in parts:
            part.active = True
            self._undo.callback(setattr, part, "active", False)

    def _restart(self) -> None:
        if self.active:
            self._undo.close()
            self._start()
