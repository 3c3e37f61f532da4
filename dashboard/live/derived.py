"""Numbers that follow from a plot's, computed after it and off the event loop."""

from collections.abc import Callable
from typing import Any

import param

from dashboard.live.workers import Failure, Post, Worker


class Derived(param.Parameterized):
    value = param.Parameter(None, doc="The latest result; none after a failure, or where none is wanted.")
    failure = param.String("")
    busy = param.Boolean(False)

    def __init__(self, post: Post) -> None:
        super().__init__()
        self._worker: Worker[Any] = Worker(post, self._receive, lambda fraction: None)
        self._inputs: object = None

    def follow(self, inputs: object, job: Callable[[], object]) -> None:
        """Runs the job, unless the last one had the same `inputs`."""
        if inputs != self._inputs:
            self._inputs, self.busy = inputs, True
            self._worker.request(lambda coarse: None if coarse else job())

    def clear(self) -> None:
        if self._inputs is not None:
            self._worker.cancel()
            self._inputs = None
            self.param.update(value=None, failure="", busy=False)

    def _receive(self, result: object, final: bool) -> None:
        if isinstance(result, Failure):
            self.param.update(value=None, failure=result.message, busy=not final)
        elif result is not None:  # it has no coarse form
            self.param.update(value=result, failure="", busy=not final)
