"""The dashboard in a Jupyter notebook: `plot` for HoloViews objects, and `show` for the live page.

That runs in a process of its own, so that plots follow their sliders while a cell is busy.
"""

import http.client
import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from contextlib import closing, suppress
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import urlsplit

from dashboard.cli import main
from dashboard.comparing.waiting import finished_picture
from dashboard.model.links import write_link
from dashboard.views.by_name import page_from, showing_plot
from physics import ValidityWarning

if TYPE_CHECKING:
    import holoviews as hv

_PATIENCE = 180


class _Server(NamedTuple):
    """The process ends when `lifeline` closes, as it does however the kernel ends."""

    process: subprocess.Popen[bytes]
    url: str
    lifeline: socket.socket


_servers: dict[str, _Server] = {}


@dataclass(frozen=True)
class Shown:
    """A page that a notebook displays.

    Attributes
    ----------
    url : str
        Its address.
    height : int
        In pixels.
    """

    url: str
    height: int

    def _repr_html_(self) -> str:
        frame = f'style="width: 100%; height: {self.height:d}px; border: 0" allow="clipboard-write"'
        return f'<iframe title="Magnetic QED" src="{escape(self.url)}" {frame}></iframe>'


class PlotWarning(UserWarning):
    """A note that the page has under a plot, such as that its range was cut short."""


def plot(
    page_or_link: str, name: str | None = None, **parameters: object
) -> "hv.Overlay | hv.Layout | hv.Table":
    """One plot of a page as HoloViews objects, with no server.

    Parameters
    ----------
    page_or_link : str
        A page's name, such as ``"compton"``, or a link copied from the address bar.
    name : str, optional
        Which of the page's plots. By default it is the main one of the open tab.
    **parameters : dict
        The keys of links. Numbers are in natural units and degrees, and a text may have a unit, as in
        ``omega="37 keV"``. A sequence of up to 12 numbers gives a family of curves, and a second one gives
        panels. ``units="astro"`` puts the data in keV and cm².

    Returns
    -------
    holoviews.Overlay, holoviews.Layout or holoviews.Table
        In an Overlay a line is a ``Curve``, separate points are a ``Scatter``, and a map is a ``QuadMesh``.
        A plot with several panels is a Layout of such Overlays. The data are in the units that the page would
        show. Bokeh has no polar or asinh axis, so such a plot gets a linear one. The marker is left out.

    Raises
    ------
    ValueError
        If a parameter cannot be used, or the page would show a refusal in place of the plot.

    Warns
    -----
    physics.ValidityWarning, PlotWarning
        For each note that the page has under the plot.

    Examples
    --------
    >>> from dashboard import notebook
    >>> family = notebook.plot("compton", "pattern", b=1, mode="X", theta=[10, 80])
    >>> [curve.label for curve in family.Curve]
    ['X mode, θ = 10°', 'X mode, θ = 80°']
    """
    from dashboard.elements.composable import composable  # `show` need not wait for HoloViews

    page, name = showing_plot(page_from(page_or_link, parameters), name)
    picture = finished_picture(page, name)
    for note in [*picture.sampled.notes, *picture.notes()]:
        warnings.warn(
            note, ValidityWarning if note in picture.sampled.validity else PlotWarning, stacklevel=2
        )
    return composable(picture, page.value("units"), page.value("theme"))


def show(page: str = "compton", *, height: int = 720, jupyter_url: str = "", **parameters: object) -> Shown:
    """A page with its controls, as the result of a cell. It works for as long as the kernel lives.

    Parameters
    ----------
    page : str
        A page's name, or a link.
    height : int
        In pixels.
    jupyter_url : str, optional
        Jupyter's address, if it runs on another machine. The page then comes through jupyter-server-proxy.
    **parameters : dict
        The keys of links, as `plot` takes them.

    Returns
    -------
    Shown
        What the notebook displays. Its ``url`` opens the same page in a tab of its own.

    Examples
    --------
    >>> from dashboard import notebook
    >>> notebook.show("compton", b=1, theta=30, omega="37 keV")  # doctest: +SKIP
    """
    query = write_link(page_from(page, parameters))
    if jupyter_url not in _servers or _servers[jupyter_url].process.poll() is not None:
        _servers[jupyter_url] = _start(jupyter_url)
    return Shown(_servers[jupyter_url].url + query, height)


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
