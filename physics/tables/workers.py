"""Runs tasks in order, here or on a Dask cluster."""

import asyncio
import contextlib
import logging
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from typing import Any

from tqdm import tqdm

import physics
from physics.kernels.compiler import source

Task = Callable[[Any], Any]
Runner = Callable[[Task, Iterable[tuple[Any, Any]]], Iterator[tuple[Any, Any]]]
"""Takes labelled requests, and gives each label with the task's result."""

_SECONDS_TO_CONNECT = 10
_SECONDS_FOR_A_WORKER = 120
_SECONDS_BETWEEN_LOOKS = 0.5


@contextlib.contextmanager
def open_runner(scheduler: str | None) -> Iterator[Runner]:
    """Without a scheduler, tasks run one after another, each on the library's threads."""
    if scheduler is None:
        yield lambda task, requests: ((label, task(request)) for label, request in requests)
        return
    try:
        import distributed
    except ImportError:
        raise ImportError(
            'a scheduler needs Dask, which is an optional extra: run pip install ".[cluster]" in the '
            'project\'s folder, or pip install "dask[distributed]"'
        ) from None
    try:
        client = distributed.Client(scheduler, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ConnectionError(f"no Dask scheduler answers at {scheduler!r} ({error})") from None
    with _without_tracebacks(), client:
        cluster = _Cluster(client, scheduler)
        with cluster.reporting_failure():
            cluster.await_workers()
        yield cluster.run


@contextlib.contextmanager
def _without_tracebacks() -> Iterator[None]:
    """A client that has lost its scheduler logs each attempt to reach it. The run's own error says so."""

    def is_news(record: logging.LogRecord) -> bool:
        return not (record.exc_info and isinstance(record.exc_info[1], OSError | asyncio.CancelledError))

    logger = logging.getLogger("distributed.client")
    logger.addFilter(is_news)
    try:
        yield
    finally:
        logger.removeFilter(is_news)


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address

    def run(self, task: Task, requests: Iterable[tuple[Any, Any]]) -> Iterator[tuple[Any, Any]]:
        """Only a few tasks a thread are out at a time, which bounds the memory at both ends."""
        pending: deque[tuple[Any, Any]] = deque()
        window = 0
        with self.reporting_failure():
            for count, (label, request) in enumerate(requests):
                if count % 64 == 0:  # Workers come and go.
                    window = 4 * max(2, self._threads())
                pending.append((label, self._client.submit(_run_task, task, request, _release(), pure=False)))
                while len(pending) > window:
                    label, future = pending.popleft()
                    yield label, self._result(future)
            for label, future in pending:
                yield label, self._result(future)

    def await_workers(self) -> None:
        if self._threads():
            return
        notice = f"The cluster has no worker. Waiting up to {_SECONDS_FOR_A_WORKER:g} s for one to join."
        tqdm.write(notice, file=sys.stderr)
        deadline = time.monotonic() + _SECONDS_FOR_A_WORKER
        while not self._threads():
            if time.monotonic() > deadline:
                raise TimeoutError(f"it has had no worker for {_SECONDS_FOR_A_WORKER:g} s")
            time.sleep(_SECONDS_BETWEEN_LOOKS)

    def _threads(self) -> int:
        return sum(self._client.nthreads().values())

    def _result(self, future: Any) -> Any:
        patience = _SECONDS_BETWEEN_LOOKS
        while True:
            try:
                return future.result(timeout=patience)
            except TimeoutError:
                patience *= 2 if future.done() else 1  # it is on its way here, over a slow network
                self.await_workers()

    @contextlib.contextmanager
    def reporting_failure(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except Exception as error:
            if self._client.status != "running":  # every use of it then fails, each in its own way
                raise ConnectionError(f"the scheduler at {self._address} was lost") from None
            if not isinstance(error, KilledWorker | CancelledError | OSError):
                raise
            raise ConnectionError(f"the cluster at {self._address} failed: {error}") from None


def _release() -> str:
    return f"{physics.__version__} (source {source.LIBRARY})"


def _run_task(task: Task, request: Any, release: str) -> Any:
    if release != _release():
        raise ValueError(f"a worker has magnetic-qed {_release()}, and this machine {release}")
    return task(request)
