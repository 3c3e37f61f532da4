"""Passing a connection to another worker.

Panel's workers share one port, and whichever wakes first gets a connection. Left to that, a class that comes
in slowly sits with one worker, a page is built in one and again in the next, and a lost connection comes back
to a worker that does not know it.
"""

import socket
from collections.abc import Callable
from typing import Any

from tornado.ioloop import IOLoop
from tornado.iostream import IOStream
from tornado.web import RequestHandler

from dashboard.hosting.seats import this_worker

_LONGEST_HEAD = 2**17  # bytes; Tornado takes half of it

_chutes: list[tuple[socket.socket, socket.socket]] = []


class _Handed(IOStream):
    """It first gives what the other worker has read of it."""

    def __init__(self, connection: socket.socket, head: bytes) -> None:
        super().__init__(connection)
        self._head, self.is_new = head, True

    def read_from_fd(self, buf: bytearray | memoryview) -> int | None:
        if not self._head:
            return super().read_from_fd(buf)
        part, self._head = self._head[: len(buf)], self._head[len(buf) :]
        buf[: len(part)] = part
        return len(part)


def prepare(workers: int) -> None:
    """Before they are forked."""
    _chutes[:] = [socket.socketpair(type=socket.SOCK_DGRAM) for _ in range(workers)]
    for ends in _chutes:
        for end, buffer in zip(ends, (socket.SO_SNDBUF, socket.SO_RCVBUF), strict=True):
            end.setsockopt(socket.SOL_SOCKET, buffer, 4 * _LONGEST_HEAD)
            end.setblocking(False)


def listen(loop: IOLoop, serve: Callable[[IOStream, Any], None]) -> None:
    """In each worker. `serve` takes a connection and its peer's address."""
    _, inlet = _chutes[this_worker()]

    def receive(*events: object) -> None:
        head, (descriptor,), *_ = socket.recv_fds(inlet, _LONGEST_HEAD, 1)
        peer, _, head = head.partition(b" ")
        serve(_Handed(socket.socket(fileno=descriptor), head), (peer.decode(), 0))

    loop.add_handler(inlet, receive, IOLoop.READ)


def was_handed(handler: RequestHandler) -> bool:
    """Ask once for each request: the next one on the same connection is new to everyone."""
    return bool(vars(stream_of(handler)).pop("is_new", False))


def hand(handler: RequestHandler, worker: int) -> bool:
    """Whether the request, which has no body, is now that worker's. If not, it is to be served here."""
    request = handler.request
    if worker == this_worker() or worker not in range(len(_chutes)):
        return False
    lines = [f"{request.remote_ip} {request.method} {request.uri} {request.version}"]
    lines += [f"{name}: {value}" for name, value in request.headers.get_all()]
    head = "\r\n".join([*lines, "", ""]).encode("latin-1")
    try:
        socket.send_fds(_chutes[worker][0], [head], [stream_of(handler).fileno().fileno()])
    except OSError:  # it has not taken the last hundred
        return False
    handler.detach().close()
    return True


def stream_of(handler: RequestHandler) -> Any:
    return handler.request.connection.stream  # type: ignore[union-attr]
