"""Run a command, with {port} filled in, and check in Chromium that it serves a dashboard that draws."""

import os
import signal
import socket
import subprocess
import sys
import time

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from tests.browser import harness
from tests.browser.visitor import Visitor


def listening_addresses(server, port):
    deadline = time.monotonic() + 120
    while server.poll() is None and time.monotonic() < deadline:
        sockets = psutil.net_connections("tcp")
        if found := {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN and s.laddr.port == port}:
            return found
        time.sleep(0.2)
    sys.exit("The server did not start.")


def check_page(browser, url):
    visitor = Visitor(browser, url).open()
    curves = visitor.curves("spectrum")
    drawn = max(np.count_nonzero(y > 0) for _, y in curves.values())
    assert drawn > 100, f"only {drawn} points were drawn"
    visitor.open(page="lessons", lesson="x-mode", answer=1)
    assert "X mode" in visitor.curves("spectrum"), "the lessons are missing"
    assert not visitor.errors + visitor.outside, visitor.errors + visitor.outside
    visitor.close()
    print(f"{url} draws {', '.join(curves)}")


def main():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [word.replace("{port}", str(port)) for word in sys.argv[1:]]
    # The checkout is on this script's path, and must not be on the server's.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    server = subprocess.Popen(command, env=environment, start_new_session=True)
    try:
        assert listening_addresses(server, port) == {"127.0.0.1"}
        with sync_playwright() as playwright:
            browser = harness.launch(playwright)
            for host in ("127.0.0.1", "localhost"):
                check_page(browser, f"http://{host}:{port}/")
    finally:
        if server.poll() is None:
            os.killpg(server.pid, signal.SIGKILL)
        server.wait()


if __name__ == "__main__":
    main()
