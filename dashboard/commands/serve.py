"""Serve the dashboard (the default)."""

import argparse
import os
import re
import secrets
import socket
from importlib.resources import files
from pathlib import Path

from dashboard.commands import grids
from dashboard.hosting.limits import MOST_WORKERS, VISITORS_A_WORKER, VISITORS_SETTING
from dashboard.lessons import FOLDER_SETTING

_DASHBOARD = Path(__file__).resolve().parents[1]
_USUAL_PORT = 5006


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=_port, help=f"default: {_USUAL_PORT}, or a free one if that is taken; 0: a free one"
    )
    parser.add_argument("--show", action="store_true", help="open the dashboard in a browser")
    parser.add_argument(
        "--address", default="127.0.0.1", help="where to listen (default: %(default)s, this machine only)"
    )
    parser.add_argument(
        "--allow-websocket-origin",
        action="append",
        default=[],
        type=_origin,
        metavar="HOST:PORT",
        help="a further name under which visitors reach this machine; may be repeated",
    )
    parser.add_argument(
        "--prefix",
        default="",
        type=_prefix,
        metavar="PATH",
        help="the path under which a proxy, such as JupyterHub's, passes requests on",
    )
    parser.add_argument(
        "--lessons",
        type=_folder,
        metavar="FOLDER",
        help=f"a folder of your own lessons (default: the environment variable {FOLDER_SETTING})",
    )
    parser.add_argument(
        "--workers",
        default=1,
        type=_workers,
        metavar="N",
        help="processes that share the visitors: for a class, one for each core (default: 1; not on Windows)",
    )
    parser.add_argument(
        "--max-visitors",
        type=grids.count,
        metavar="N",
        help=f"the next one is asked to wait (default: {VISITORS_A_WORKER} for each worker)",
    )


def run(options: argparse.Namespace) -> None:
    if options.lessons:
        os.environ[FOLDER_SETTING] = str(options.lessons)
    if options.max_visitors:
        os.environ[VISITORS_SETTING] = str(options.max_visitors)
    port = _choose_port(options.address, options.port)
    origins = dict.fromkeys(f"{host}:{port}" for host in ("localhost", "127.0.0.1", options.address.lower()))
    words = [str(_DASHBOARD), "--address", options.address, "--port", str(port)]
    words += ["--num-procs", str(options.workers)]
    for origin in (*origins, *options.allow_websocket_origin):
        words += ["--allow-websocket-origin", origin]
    if os.environ.get("PANEL_BASIC_AUTH"):
        os.environ.setdefault("PANEL_COOKIE_SECRET", secrets.token_urlsafe())
        words += [
            "--basic-login-template",
            str(files("assets") / "hosting/entrance.html"),
        ]  # Panel's calls a CDN
    if options.prefix:
        words += ["--prefix", options.prefix]
    if options.show:
        words.append("--show")
    address = f"http://{options.address}:{port}{options.prefix}/"
    print(f"Magnetic QED is starting at {address} (Ctrl+C stops it)", flush=True)

    from dashboard.hosting.workers import serve

    serve(words)


def _workers(text: str) -> int:
    if (count := grids.count(text)) > MOST_WORKERS:
        raise argparse.ArgumentTypeError(f"{count} is more than the limit of {MOST_WORKERS}")
    if count > 1 and not hasattr(os, "fork"):
        raise argparse.ArgumentTypeError(
            "Windows cannot fork a process, so it has one worker: leave this out"
        )
    return count


def _origin(text: str) -> str:
    """Bokeh compares it with what the browser sends: the host in lower case, and no scheme or path."""
    return text.lower().rpartition("://")[2].partition("/")[0]


def _prefix(text: str) -> str:
    if not re.fullmatch(r"[\w/.~%@-]*", text, re.ASCII):
        raise argparse.ArgumentTypeError(f"{text!r} is not a path such as /user/name/qed")
    return "".join(f"/{part}" for part in text.split("/") if part)


def _folder(text: str) -> Path:
    folder = Path(text).expanduser().resolve()
    if not folder.is_dir():
        raise argparse.ArgumentTypeError(f"{text!r} is not a folder")
    return folder


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port: give a whole number from 0 to 65535")
    return int(text)


def _choose_port(address: str, asked: int | None) -> int:
    try:
        return _try_port(address, _USUAL_PORT if asked is None else asked)
    except OSError as error:
        if asked is None:
            return _choose_port(address, 0)
        reason = (error.strerror or str(error)).partition(" (while")[0]
        raise OSError(f"cannot listen on {address}:{asked} ({reason}): change --port or --address") from None


def _try_port(address: str, port: int) -> int:
    with socket.create_server((address, port)) as probe:
        return probe.getsockname()[1]
