"""The dashboard in a Jupyter notebook.

It runs in a process of its own, so that plots follow their sliders while a cell is busy.
"""

import http.client
import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from dashboard.cli import main

_PATIENCE = 180


class _Server(NamedTuple):
    """The process ends when `lifeline` closes, as it does however the kernel ends."""

    process: subprocess.Popen[bytes]
    url: str
    lifeline: socket.socket


_servers: dict[str, _Server] = {}


@dataclass(frozen=True)
class Shown:
    """A notebook displays it as the page at `url`."""

    url: str
    height: int

    def _repr_html_(self) -> str:
        frame = f'style="width: 100%; height: {self.height:d}px; border: 0" allow="clipboard-write"'
        return f'<iframe title="Magnetic QED" src="{escape(self.url)}" {frame}></iframe>'


def show(page: str = "compton", *, height: int = 720, jupyter_url: str = "", **parameters: object) -> Shown:
    """A page with its controls, as the result of a cell. It works for as long as the kernel lives.

    `page` is a page's name or a link. `parameters` are the keys of links, in natural units and degrees unless
    they have a unit: `show("compton", b=1, theta=30, omega="37 keV")`. If Jupyter runs on another machine,
    give its address as `jupyter_url`; the page then comes through jupyter-server-proxy.
    """
    query = _query(page, parameters)
    if jupyter_url not in _servers or _servers[jupyter_url].process.poll() is not None:
        _servers[jupyter_url] = _start(jupyter_url)
    return Shown(_servers[jupyter_url].url + query, height)


def _query(link: str, parameters: dict[str, object]) -> str:
    from dashboard.model.links import apply_entry, apply_link, write_link
    from dashboard.views import pages

    given = dict(parse_qsl(link.partition("?")[2] or link)) if "=" in link else {"page": link}
    slug = given.get("page", next(iter(pages())))
    if slug not in pages():
        raise ValueError(f"there is no page {slug!r}: the pages are {', '.join(pages())}")
    page = pages()[slug]()
    if notes := apply_link(page, given):
        raise ValueError(
            " ".join(notes)
            .replace("was replaced by the default", "cannot be used")
            .replace("was ignored", "cannot be used")
        )
    for key in sorted(parameters, key=lambda key: key not in page.leading):
        try:
            apply_entry(page, key, "any" if parameters[key] is None else str(parameters[key]))
        except KeyError:
            raise ValueError(
                f"the page {slug} has no parameter {key!r}, only {', '.join(page.parameters)}"
            ) from None
        except ValueError as error:
            raise ValueError(f"{key} = {parameters[key]!r} cannot be used: {error}") from None
    return write_link(page)


def _start(jupyter_url: str) -> _Server:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    words, address = ["--port", str(port)], f"http://127.0.0.1:{port}"
    if jupyter_url:
        jupyter = urlsplit(jupyter_url)
        if jupyter.scheme not in ("http", "https"):
            raise ValueError(f"jupyter_url = {jupyter_url!r} must be like https://hub.example.org/user/name")
        prefix = f"{jupyter.path.rstrip('/')}/proxy/absolute/{port}"
        words += ["--prefix", prefix, "--allow-websocket-origin", jupyter.netloc]
        address = f"{jupyter.scheme}://{jupyter.netloc}{prefix}"
    # Not a pipe on standard input: while a thread reads that, importing NumPy hangs on Windows.
    lifeline = socket.create_server(("127.0.0.1", 0))
    command = [sys.executable, "-m", __name__, str(lifeline.getsockname()[1]), *words]
    root = Path(__file__).resolve().parents[1]
    with tempfile.TemporaryFile("a+b") as log:
        # In a session of its own, it is spared when a cell is interrupted.
        server = subprocess.Popen(
            command, cwd=root, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
        )
        deadline = time.monotonic() + _PATIENCE
        try:
            while not _answers(port):
                if server.poll() is not None or time.monotonic() > deadline:
                    log.seek(0)
                    raise OSError(f"the dashboard did not start:\n{log.read().decode(errors='replace')}")
                time.sleep(0.1)
        except BaseException:
            server.kill()
            server.wait()
            lifeline.close()
            raise
    return _Server(server, f"{address}/dashboard", lifeline)


def _answers(port: int) -> bool:
    """Any answer will do, and that for a path which does not exist costs no session."""
    with suppress(OSError), closing(http.client.HTTPConnection("127.0.0.1", port, timeout=1)) as connection:
        connection.request("HEAD", "/is-it-up")
        return bool(connection.getresponse())
    return False


def _end_with_the_kernel(lifeline_port: int) -> None:
    with suppress(OSError), socket.create_connection(("127.0.0.1", lifeline_port)) as lifeline:
        lifeline.recv(1)
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_kernel, args=[int(sys.argv[1])], daemon=True).start()
    sys.exit(main(sys.argv[2:]))
