"""Runs tasks in order, here or on a Dask cluster."""

import contextlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from functools import partial
from typing import Any

import physics
from physics.tables.request import Request

Task = Callable[[Request], Any]
Runner = Callable[[Task, Iterable[tuple[Any, Request]]], Iterator[tuple[Any, Any]]]
"""Takes labelled requests, and gives each label with the task's result."""

_SECONDS_TO_CONNECT = 10
_SECONDS_FOR_A_WORKER = 120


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
    with client:
        try:
            client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
            yield partial(_run_on_cluster, client)
        except (distributed.KilledWorker, CancelledError, TimeoutError) as error:
            raise ConnectionError(f"the cluster at {scheduler} failed: {error}") from None


def _run_on_cluster(
    client: Any, task: Task, requests: Iterable[tuple[Any, Request]]
) -> Iterator[tuple[Any, Any]]:
    """Only a few tasks a thread are out at a time, which bounds the memory at both ends."""
    pending: deque[tuple[Any, Any]] = deque()
    window = 0
    for count, (label, request) in enumerate(requests):
        if count % 64 == 0:  # Workers come and go.
            window = 4 * max(2, sum(client.nthreads().values()))
        pending.append((label, client.submit(_run_task, task, request, physics.__version__, pure=False)))
        while len(pending) > window:
            label, future = pending.popleft()
            yield label, future.result()
    for label, future in pending:
        yield label, future.result()


def _run_task(task: Task, request: Request, version: str) -> Any:
    if version != physics.__version__:
        raise ValueError(f"a worker has magnetic-qed {physics.__version__}, and this machine {version}")
    return task(request)
