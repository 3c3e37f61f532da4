"""A real server with two workers, and visitors who speak its protocol."""

import asyncio
import json
import os
import time
from urllib.parse import urlsplit

import psutil
import pytest
from bokeh.util.token import get_session_id, get_token_payload
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from tests.browser import harness
from tests.browser.student import Student, fetch, token_in
from tests.dashboard.support import on_own_loop

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="Windows has one worker")
SEATS = 4


async def _connect(url, token, **headers):
    request = HTTPRequest(url.replace("http", "ws", 1) + "/ws", headers=headers)
    return await websocket_connect(request, subprotocols=["bokeh", token])


async def _is_known(url, token, **options):
    query = f"session={get_session_id(token)}&worker={get_token_payload(token)['worker']}"
    return json.loads((await fetch(f"{url}/ws?{query}", method="POST", body="", **options)).body)["known"]


async def _check_seats(url):
    students = [Student(30 + 10 * index) for index in range(SEATS)]
    for student in students:  # one by one, when either worker is free to take them all
        await student.join(url)
    assert sorted(student.worker for student in students) == [0, 0, 1, 1]

    refused = await fetch(url, raise_error=False)
    assert (refused.code, refused.headers["Refresh"]) == (503, "5")
    assert f"takes {SEATS} at a time" in refused.body.decode()

    # All ask for the same b, and get the line of their own θ.
    await asyncio.gather(*(student.work([-1.2, -1.1]) for student in students))
    assert [(len(each.delays), each.crossed) for each in students] == [(2, 0)] * SEATS

    for student in students:
        student.leave()
    while await _is_full(url):
        await asyncio.sleep(0.05)


async def _is_full(url):
    return (await fetch(url + "?page=decay-rates", raise_error=False)).code == 503


async def _check_token_and_names(url):
    site = {"Cookie": f"site={os.urandom(3500).hex()}", "X-Site": "private"}
    token = token_in((await fetch(url + "?page=decay-rates", headers=site)).body)
    payload = get_token_payload(token)
    assert (payload["cookies"], payload["headers"]) == ({}, {})
    assert len(token) < 500

    for _ in range(10):  # whichever worker is woken
        assert await _is_known(url, token)

    name = f"other.example:{urlsplit(url).port}"
    unlisted = {"Host": name, "Origin": f"http://{name}"}
    with pytest.raises(HTTPClientError, match="403"):
        await _connect(url, token, **unlisted)
    reason = await fetch(url + "/ws", method="POST", body="", headers=unlisted, raise_error=False)
    assert json.loads(reason.body) == {"unlisted": name}
    (await _connect(url, token, Origin=f"http://{urlsplit(url).netloc}")).close()
    return name


def test_two_workers_share_a_class_and_end_with_the_first_process(tmp_path):
    with harness.hosting(tmp_path / "log", "--max-visitors", str(SEATS), workers=2) as server:
        workers = psutil.Process(server.pid).children()
        on_own_loop(_check_seats(server.url))
        name = on_own_loop(_check_token_and_names(server.url))
    assert f"--allow-websocket-origin={name}" in server.log.read_text()
    assert not harness.tracebacks_in(server.log.read_text())
    assert len(workers) == 2
    while any(each.is_running() and each.status() != psutil.STATUS_ZOMBIE for each in workers):
        time.sleep(0.1)
