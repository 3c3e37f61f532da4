"""Starting the dashboard and a browser, for the tests and the benchmark."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HOW_TO_GET_CHROMIUM = (
    "No Chromium was found. Install it (Debian: apt install chromium; macOS: brew install chromium), "
    "or set MAGNETIC_QED_CHROMIUM to the path of a Chromium or Chrome."
)
_AFTER_CLOSING = re.compile(r"exception=WebSocketClosedError|in session\n +assert self._session is not None")
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def find_chromium():
    """The setting's browser or, without the setting, the first on PATH. None if there is no such program."""
    setting = os.environ.get("MAGNETIC_QED_CHROMIUM")
    names = [setting] if setting else ["chromium", "chromium-browser", "google-chrome", "chrome"]
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=find_chromium(), args=_FLAGS)


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    log: Path


def tracebacks_in(log):
    """But for Tornado's and Bokeh's, of a message that was on its way when the browser closed."""
    entries = re.split(r"(?m)^(?=\d{4}-\d\d-\d\d )", log)
    return [each for each in entries if "Traceback" in each and not _AFTER_CLOSING.search(each)]


def free_port(port=0):
    with socket.create_server(("127.0.0.1", port)) as probe:
        return probe.getsockname()[1]


def serving(log, app="dashboard", *options, environment=None, port=0):
    """`panel serve` on a free port of this machine, from when it listens until the block ends."""
    port = free_port(port)
    command = ["panel", "serve", str(app), "--address", "127.0.0.1", "--port", str(port)]
    command += [f"--allow-websocket-origin={host}:{port}" for host in ("127.0.0.1", "localhost")]
    return _running([*command, *options], f"http://127.0.0.1:{port}/{Path(app).stem}", log, environment)


def hosting(log, *options, workers=1, environment=None, port=0):
    """The same, through the `magnetic-qed` command."""
    port = free_port(port)
    command = ["dashboard.cli", "--port", str(port), "--workers", str(workers), *options]
    return _running(command, f"http://127.0.0.1:{port}/dashboard", log, environment, workers)


@contextlib.contextmanager
def _running(module, url, log, environment, workers=1):
    with log.open("w") as output:
        process = subprocess.Popen(
            [sys.executable, "-m", *module],
            cwd=ROOT,
            stdout=output,
            stderr=subprocess.STDOUT,
            env=environment,
        )
    try:
        deadline = time.monotonic() + 120
        while log.read_text(errors="replace").count("app running at") < workers:
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start:\n{log.read_text(errors='replace')}")
            time.sleep(0.05)
        yield Server(url, process.pid, log)
    finally:
        process.kill()  # its workers follow it
        process.wait()
