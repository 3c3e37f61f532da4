"""A network between a browser and a server on this machine, which a test can cut."""

import contextlib
import socket
import threading
from urllib.parse import urlsplit


class PoorLine:
    """It listens from the start, and passes on to the `server`'s address once that is set."""

    def __init__(self):
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.host = f"127.0.0.1:{self._listener.getsockname()[1]}"
        self.server, self._ends, self._is_cut = None, [], False
        self._frames_left = None  # of the server's, while the line works one way
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                try:
                    if self._is_cut:
                        raise ConnectionError
                    far = socket.create_connection(("127.0.0.1", urlsplit(self.server).port))
                except OSError:
                    near.close()
                    continue
                self._ends += [near, far]
                for ends in ((near, far, False), (far, near, True)):
                    threading.Thread(target=self._carry, args=ends, daemon=True).start()

    def _carry(self, source, sink, is_answer):
        with contextlib.suppress(OSError):
            while data := source.recv(2**16):
                if is_answer and self._frames_left is not None:
                    # A short websocket frame has its length in its second byte.
                    data, self._frames_left = data[: 2 + sum(data[1:2])] * self._frames_left, 0
                sink.sendall(data)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)

    def _drop(self):
        while self._ends:
            with contextlib.suppress(OSError), self._ends.pop() as end:
                end.shutdown(socket.SHUT_RDWR)

    @contextlib.contextmanager
    def cut(self):
        self._is_cut = True
        self._drop()
        yield
        self._is_cut = False

    @contextlib.contextmanager
    def one_way(self):
        """The server hears the browser, but its next message breaks off after the header. A cut follows."""
        self._frames_left = 1
        yield
        with self.cut():
            self._frames_left = None

    def close(self):
        self._listener.close()
        self._drop()
