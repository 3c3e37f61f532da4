"""The notebook's server, without a browser."""

import http.client
from urllib.parse import urlsplit

import pytest

from dashboard import notebook


def test_it_starts_with_a_silent_log_and_ends_with_its_lifeline(monkeypatch):
    monkeypatch.setenv("BOKEH_PY_LOG_LEVEL", "warning")
    monkeypatch.setattr(notebook, "_servers", {})
    url = urlsplit(notebook.show().url)
    (server,) = notebook._servers.values()
    try:
        connection = http.client.HTTPConnection(url.netloc)
        connection.request("GET", "/")
        assert connection.getresponse().getheader("Location").endswith("dashboard")
    finally:
        server.lifeline.close()
    assert server.process.wait(60) == 0


def test_a_server_that_fails_gives_its_own_words(monkeypatch):
    monkeypatch.setattr(notebook, "_servers", {})
    with pytest.raises(OSError, match=r"(?s)did not start.*is not a path"):
        notebook.show(jupyter_url="http://localhost/a b")
