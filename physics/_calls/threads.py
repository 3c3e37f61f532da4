"""Runs serial kernels on chunks of points, in the caller's thread and on one shared pool.

Numba's own `parallel=True` can abort the process when two threads call it. Here a caller always works on
its own chunks and the pool only helps, so a long call never keeps another waiting.
"""

import itertools
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

import numpy as np

from physics._calls.arguments import Array, largest, table_of
from physics.kernels.compiler.lane_type import LANES

Task = TypeVar("Task")
Result = TypeVar("Result")

# A chunk must be long enough to outweigh Python's share, and short enough to cancel.
_CHUNKS, _SHORTEST_MICROSECONDS, _LONGEST_MICROSECONDS = 16, 300, 10_000
# Python hears Ctrl-C only outside a kernel. A point that is planned this long can take fifty times as much.
_CTRL_C_MICROSECONDS = 20_000
_SHARE_OF_A_CALL = 0.15  # of what is left, if their number is not known: four calls fill half of the bar
_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_pool: ThreadPoolExecutor
_threads = _CORES
_watcher: ContextVar[Callable[[float], object] | None] = ContextVar("watcher", default=None)
_is_alone = ContextVar("is_alone", default=False)


def _make_pool() -> None:
    global _pool
    _pool = ThreadPoolExecutor(max(_CORES - 1, 1), thread_name_prefix="physics")


_make_pool()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_make_pool)  # a child inherits the pool, but not its threads


def _ask_for_help(assist: Callable[[], None], count: int) -> list[Future[None]]:
    helpers: list[Future[None]] = []
    # Once the main thread has ended, or if no thread can be started, the caller works alone.
    with suppress(RuntimeError):
        for _ in range(count):
            helpers.append(_pool.submit(assist))
    return helpers


def set_threads(count: int | None) -> None:
    """Sets how many threads one call may use. Results do not depend on it.

    Calls may be made from any number of threads, and from forked processes. Each uses all cores by default,
    which is too many under MPI or in a pool of processes.

    Parameters
    ----------
    count : int or None
        At least 1. None, or more than there are cores, gives one for each core.

    Raises
    ------
    ValueError
        If `count` is no whole number, or is below 1.

    Examples
    --------
    >>> import physics
    >>> physics.set_threads(1)
    >>> physics.set_threads(None)
    """
    global _threads
    if count is not None and not (isinstance(count, int | np.integer) and count >= 1):
        raise ValueError(f"count = {count!r}: it must be a whole number of threads, at least 1, or None.")
    _threads = min(count or _CORES, _CORES)


@contextmanager
def one_thread() -> Iterator[None]:
    """A context in which this thread's calls use no other, as in a thread pool of your own.

    Yields
    ------
    None

    Examples
    --------
    >>> from physics import Electron, one_thread, synchrotron
    >>> with one_thread():
    ...     rates = synchrotron.rate([0.1, 1, 10], Electron(5))
    """
    token = _is_alone.set(True)
    try:
        yield
    finally:
        _is_alone.reset(token)


@contextmanager
def watch_progress(callback: Callable[[float], object] | None) -> Iterator[None]:
    """A context in which this thread's calls report their progress, and can be cancelled.

    Parameters
    ----------
    callback : callable or None
        Gets the fraction done, from 0 to 1, between the chunks of each call. The first report comes after the
        arguments are checked and before any work. None turns an outer watcher off.

    Yields
    ------
    None

    Notes
    -----
    An exception raised by the callback cancels the call. A long total with a virtual lepton then stops at
    once; another kernel may finish its chunk of points in the background.

    Examples
    --------
    >>> from physics import Electron, synchrotron, watch_progress
    >>> fractions = []
    >>> with watch_progress(fractions.append):
    ...     rates = synchrotron.rate([0.1, 1, 10], Electron(5))
    >>> fractions[-1]
    1.0
    """
    token = _watcher.set(callback)
    try:
        yield
    finally:
        _watcher.reset(token)


def part_of_progress(start: float, stop: float) -> AbstractContextManager[None]:
    """Let the calls in a block count for a part of the progress that is being watched.

    Parameters
    ----------
    start, stop : float
        The fractions, from 0 to 1, that the callback of `watch_progress` gets as a call begins and ends.

    Returns
    -------
    context manager

    Examples
    --------
    >>> from physics import Electron, part_of_progress, synchrotron, watch_progress
    >>> fractions = []
    >>> with watch_progress(fractions.append), part_of_progress(0.25, 0.5):
    ...     rates = synchrotron.rate([0.1, 1, 10], Electron(5))
    >>> fractions[-1]
    0.5
    """
    callback = _watcher.get()
    return watch_progress(lambda part: callback(start + part * (stop - start))) if callback else nullcontext()


def preparing() -> AbstractContextManager[None]:
    """Work that comes before the main work: it can be cancelled, and counts as no progress."""
    callback = _watcher.get()
    return watch_progress(lambda _: callback(0.0)) if callback else nullcontext()


def report(fraction: float) -> None:
    """Tells the watcher, who may cancel, how far a loop has come."""
    if callback := _watcher.get():
        callback(fraction)


class Stages:
    """Work in stages whose number is not known beforehand. Progress never runs back within them."""

    def __init__(self) -> None:
        self._callback, self._done = _watcher.get(), 0.0

    def take(self, share: float) -> AbstractContextManager[None]:
        """The next stage, which counts for this share of what is left."""
        callback, start = self._callback, self._done
        length, reached = share * (1 - start), 0.0
        self._done += length

        def within_stage(fraction: float) -> None:
            nonlocal reached
            assert callback
            reached = max(reached, fraction)
            callback(start + length * reached)

        return watch_progress(within_stage) if callback else nullcontext()


def open_ended() -> AbstractContextManager[None]:
    """Work of an unknown number of calls: each counts for a share of what is left."""
    callback, done, last = _watcher.get(), 0.0, 0.0

    def report(fraction: float) -> None:
        nonlocal done, last
        assert callback
        done += (1 - done) * _SHARE_OF_A_CALL * last * (fraction < last)
        last = fraction
        callback(done + (1 - done) * _SHARE_OF_A_CALL * fraction)

    return watch_progress(report) if callback else nullcontext()


def chunks(microseconds: Array | float, count: int, multiple: int = 1) -> list[slice]:
    """Cuts `count` points into runs of similar cost, given a rough cost for each point."""
    if count <= multiple:
        return [slice(0, count)] if count else []
    spent = np.cumsum(np.broadcast_to(microseconds, count))
    size = min(max(spent[-1] / _CHUNKS, _SHORTEST_MICROSECONDS), _LONGEST_MICROSECONDS)
    spent = spent[multiple - 1 :: multiple] // size
    starts = [0, *(multiple * (np.flatnonzero(np.diff(spent)) + 1)).tolist()]
    return [slice(start, stop) for start, stop in zip(starts, [*starts[1:], count], strict=True)]


def even_chunks(microseconds: float, count: int) -> list[slice]:
    """For very many points that cost the same, and little."""
    size = int(
        max(min(count / 4, _LONGEST_MICROSECONDS / microseconds), _SHORTEST_MICROSECONDS / microseconds)
    )
    return [slice(start, start + size) for start in range(0, count, size)]


def _await(result: Future[Result], fraction: float) -> Result:
    """The watcher can cancel meanwhile."""
    callback = _watcher.get()
    while callback and not wait([result], 1e-6 * _LONGEST_MICROSECONDS).done:
        callback(fraction)
    return result.result()


def run(
    work: Callable[[Task], Result], tasks: Sequence[Task], parallel: bool = True, costs: Sequence[float] = ()
) -> list[Result]:
    """The results of `work` on every task. Progress counts the tasks by their `costs`, or else alike."""
    callback, parallel = _watcher.get(), parallel and not _is_alone.get()
    if callback is None and (len(tasks) == 1 or not parallel):
        return [work(task) for task in tasks]
    waiting, lock = list(enumerate(tasks)), threading.Lock()
    results: list[Any] = [None] * len(tasks)
    helpers: list[Future[None]] = []
    reported, is_watching = 0.0, False

    def take() -> Iterator[tuple[int, Task]]:
        while True:
            with lock:
                if not waiting:
                    return
                task = waiting.pop()  # ranges usually end with their costliest points
            yield task

    def assist() -> None:
        for index, task in take():
            results[index] = work(task)
            if is_watching:  # the watcher may have put this call aside for a more urgent one
                return

    def fill_places() -> None:
        places = min(_threads if parallel else 1, len(waiting) + 1, len(tasks)) - 1
        helpers.extend(_ask_for_help(assist, places - sum(not helper.done() for helper in helpers)))

    def report(fraction: float, index: int) -> None:
        nonlocal reported, is_watching
        if callback:
            reported = 1 - (left[index] + (1 - fraction) * (left[index + 1] - left[index])) / left[-1]
            is_watching = True
            callback(reported)
            is_watching = False
            fill_places()

    if callback:
        left = [0.0, *itertools.accumulate(costs or [1.0] * len(tasks))]
        callback(0.0)
    fill_places()
    try:
        for index, task in take():
            within_task = partial(report, index=index)
            with watch_progress(callback and within_task):
                results[index] = work(task)
            within_task(1.0)
    finally:
        with lock:
            waiting.clear()
    for helper in helpers:
        if not helper.cancel():
            _await(helper, reported)
    if callback:
        callback(1.0)
    return results


def attended(work: Callable[[], Result], microseconds: float) -> Result:
    """Runs one long kernel beside the caller, who can then cancel. It runs on unless it is told to stop."""
    # Half, since a full chunk may take far longer than planned.
    if microseconds < (_LONGEST_MICROSECONDS / 2 if _watcher.get() else _CTRL_C_MICROSECONDS):
        return work()
    thread = ThreadPoolExecutor(1, thread_name_prefix="attended")
    try:
        result = thread.submit(work)
    except RuntimeError:  # the main thread has ended, or no thread can be started
        return work()
    thread.shutdown(wait=False)
    return _await(result, 0.0)


def over_points(
    kernel: Callable[[Array, Array], object],
    point: tuple[Any, ...],
    shape: tuple[int, ...],
    microseconds: Array | float,
    multiple: int = LANES,
) -> Array:
    """Has `kernel(points, out)` fill an array of one `shape` for each point, taking `multiple` at a time."""
    points = table_of(point)
    out = np.zeros((len(points), *shape))
    may_be_left = _watcher.get() or multiple * largest(microseconds) >= _CTRL_C_MICROSECONDS

    def work(part: slice) -> None:
        cost = np.broadcast_to(microseconds, len(points))[part].sum() if may_be_left else 0.0
        attended(partial(kernel, points[part], out[part]), cost)

    run(work, chunks(microseconds, len(points), multiple))
    return out


def by_field(b: Array, microseconds: Array, multiple: int) -> tuple[Array | None, list[slice]]:
    """An order that groups the points by b (None if they have one b), and chunks that keep to one b."""
    if len(b) < 2 or b.min() == b.max():
        return None, chunks(microseconds, len(b), multiple)
    order = np.argsort(b, kind="stable")
    edges = [0, *(np.flatnonzero(np.diff(b[order])) + 1).tolist(), len(b)]
    return order, [
        slice(start + part.start, start + part.stop)
        for start, stop in itertools.pairwise(edges)
        for part in chunks(microseconds[order[start:stop]], stop - start, multiple)
    ]
