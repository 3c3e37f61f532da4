"""Runs the parsers in a process of their own, so that no file can stall or end the caller.

It is a fresh interpreter and not one of `multiprocessing`, which would run a script without a main guard
again. The child watches its own time and memory, since neither Windows nor macOS enforces `setrlimit`.
"""

import io
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from dashboard.curves.model import CurveFileError
from dashboard.curves.notes import quote
from dashboard.tracing import limits

MOST_FAILURES = 3  # each may have taken the whole time limit
_OUT_OF_TIME, _OUT_OF_MEMORY = 71, 72
_WATCH_EVERY = 0.02  # seconds
_AT_ONCE = threading.BoundedSemaphore(max(2, min(4, os.cpu_count() or 1)))  # bounds a server's memory
_START = "import sys; sys.path.insert(0, sys.argv[1]); from dashboard.tracing.child import serve; serve()"


def ask(job: str, data: bytes, requests: Sequence[tuple[Any, ...]]) -> list[Any]:
    """The results of the document's method `job` for each request's arguments, in order.

    The list ends early with a `CurveFileError` if one fails. If the file cannot be opened, that is raised.
    """
    limits.check_file(data)
    order = pickle.dumps((job, data, requests, limits.MAX_SECONDS, limits.MAX_MEMORY))
    with _AT_ONCE:
        try:
            done = subprocess.run(
                [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2])],
                input=order,
                capture_output=True,
                timeout=limits.MAX_SECONDS * (len(requests) + 1) + 10,  # only if its own watch has failed
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )
        except subprocess.TimeoutExpired:
            raise _stopped(_OUT_OF_TIME, b"") from None
    replies = _replies(done.stdout)
    if done.returncode and len(replies) <= len(requests):
        replies.append(_stopped(done.returncode, done.stderr))
    if isinstance(replies[0], CurveFileError):
        raise replies[0]
    return replies[1:]


def ask_each(job: str, data: bytes, requests: Sequence[tuple[Any, ...]]) -> Iterator[Any]:
    """As `ask`, but one that fails does not cost the others, until `MOST_FAILURES` have."""
    for _ in range(MOST_FAILURES):
        yield from (results := ask(job, data, requests))
        if not (requests := requests[len(results) :]):
            return


def _replies(output: bytes) -> list[Any]:
    stream, replies = io.BytesIO(output), []
    while True:
        try:
            replies.append(pickle.load(stream))
        except (EOFError, pickle.UnpicklingError):
            return replies


def _stopped(status: int, complaint: bytes) -> CurveFileError:
    advice = "Take a screenshot of the figure, and trace that."
    if status == _OUT_OF_TIME:
        return CurveFileError(f"Reading was stopped after {limits.MAX_SECONDS:g} s. {advice}")
    if status == _OUT_OF_MEMORY:
        return CurveFileError(f"Reading was stopped at {limits.MAX_MEMORY >> 20:,} MB of memory. {advice}")
    last = complaint.decode(errors="replace").strip().rpartition("\n")[2]
    return CurveFileError(f"The file could not be read ({quote(last or status, 150)}). {advice}")


def serve() -> None:
    """In the child. The first reply says whether the file could be opened."""
    job, data, requests, seconds, memory = pickle.load(sys.stdin.buffer)
    deadline = [time.monotonic() + seconds]
    threading.Thread(target=_watch, args=(deadline, memory), daemon=True).start()

    def reply(result: object) -> None:
        sys.stdout.buffer.write(pickle.dumps(result))
        sys.stdout.buffer.flush()
        deadline[0] = time.monotonic() + seconds

    try:
        document = opened(data)
        reply(None)
        for request in requests:
            reply(getattr(document, job)(*request))
    except CurveFileError as error:
        reply(error)
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)
    os._exit(0)  # nothing is left to save, and freeing a large page takes a while


def opened(data: bytes) -> Any:
    """A document of either kind. Each loads only the libraries that it needs."""
    if limits.kind_of(data) == "PDF":
        from dashboard.tracing.pdf import Pdf

        return Pdf(data)
    from dashboard.tracing.picture import Picture

    return Picture(data)


def _watch(deadline: list[float], memory: int) -> None:
    """PDFium and Pillow release Python's lock while they work, so this thread runs meanwhile."""
    import psutil

    process = psutil.Process()
    while process.memory_info().rss < memory:
        if time.monotonic() > deadline[0]:
            os._exit(_OUT_OF_TIME)
        time.sleep(_WATCH_EVERY)
    os._exit(_OUT_OF_MEMORY)
