"""A class of visitors who each move the field's slider every two seconds: on one page, then on all.

Twenty browsers would measure this machine's painting, so the visitors speak Bokeh's protocol directly: an
update counts from the slider's message until all plots have arrived. On the Compton page each visitor has an
angle of their own, and checks that the first line is where their own b and θ put it.
"""

import asyncio
import json
import math
import re
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from bokeh.core.serialization import Buffer, Deserializer, Serialized
from playwright.sync_api import Browser
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

from benchmarks.browser_row import Row
from dashboard.views import pages
from tests.browser import harness

VISITORS, SECONDS, INTERVAL = 20, 60, 2.0
_SLUGS = [slug for slug in pages() if slug not in ("validation", "lessons", "paper")]
_QUICK_CLEANING = ("--unused-session-lifetime=3000", "--check-unused-sessions=1000")


def _objects(tree: Any) -> Iterator[dict]:
    if isinstance(tree, dict):
        yield tree
    if isinstance(tree, dict | list):
        for branch in tree.values() if isinstance(tree, dict) else tree:
            yield from _objects(branch)


class Student:
    def __init__(self, theta: float, slug: str = "compton") -> None:
        self.theta, self.slug, self._link = theta, slug, ""
        self.delays: list[float] = []
        self.crossed, self.is_lost = 0, False
        self._asked = [0.1]
        self._line = math.nan
        self._busy: set[str] = set()
        self._slider = ""

    async def join(self, url: str) -> None:
        page = await AsyncHTTPClient().fetch(
            f"{url}?page={self.slug}&b=0.1" + f"&theta={self.theta}" * (self.slug == "compton"),
            request_timeout=120,
        )
        (token,) = re.findall(r'"token":"([^"]+)"', page.body.decode())
        self._socket = await websocket_connect(
            url.replace("http", "ws", 1) + "/ws", subprotocols=["bokeh", token]
        )
        await self._receive()
        self._send("PULL-DOC-REQ", {})
        await self._receive()
        ready = {"type": "event", "name": "document_ready", "values": {"type": "map"}}
        self._send(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": ready}]}
        )
        await self._until_drawn()

    async def work(self, start: float, seconds: float) -> None:
        for step in range(int(seconds / INTERVAL)):
            await asyncio.sleep(start + step * INTERVAL - time.perf_counter())
            position, sent = -1.3 + 0.02 * ((step + round(self.theta)) % 30), time.perf_counter()
            self._asked.append(float(f"{10**position:.3g}"))
            change = {"kind": "ModelChanged", "model": {"id": self._slider}, "attr": "value", "new": position}
            self._send("PATCH-DOC", {"events": [change]})
            try:
                await self._until_drawn()
            except (TimeoutError, json.JSONDecodeError):  # no answer, or the connection closed
                self.is_lost = True
                break
            self.delays.append(time.perf_counter() - sent)
        self._socket.close()

    def _is_line_of(self, b: float) -> bool:
        return math.isclose(
            self._line, 2 * b / (1 + math.sqrt(1 + 2 * b * math.sin(math.radians(self.theta)) ** 2))
        )

    def _shows(self, b: float) -> bool:
        return self._is_line_of(b) if self.slug == "compton" else f"&b={b:g}&" in self._link

    async def _until_drawn(self) -> None:
        while self._busy or not self._shows(self._asked[-1]):
            await asyncio.wait_for(self._receive(), 30)

    def _send(self, kind: str, content: dict) -> None:
        for part in ({"msgid": str(time.perf_counter_ns()), "msgtype": kind}, {}, content):
            self._socket.write_message(json.dumps(part))

    async def _receive(self) -> None:
        header, _, content = [json.loads(await self._socket.read_message() or "") for _ in range(3)]
        buffers = []
        for _ in range(header.get("num_buffers", 0)):
            name, data = [await self._socket.read_message() for _ in range(2)]
            buffers.append(Buffer(json.loads(name)["id"], data))
        for item in _objects(content):
            self._notice(item, buffers)

    def _notice(self, item: dict, buffers: list[Buffer]) -> None:
        attributes = item.get("attributes", {})
        if item.get("name") == "Slider" and not self._slider:
            self._slider = item["id"]
        if item.get("attr") == "tags" or "tags" in attributes:
            model, tags = (
                (item["id"], attributes["tags"]) if attributes else (item["model"]["id"], item["new"])
            )
            (self._busy.add if "busy" in tags else self._busy.discard)(model)
            self._link = next((tag for tag in tags if str(tag).startswith('{"link"')), self._link)
        columns = dict(item.get("entries", ())) if item.get("type") == "map" else {}
        if self.slug == "compton" and "'n = 1'" in str(columns.get("Label")) and "photon_energy" in columns:
            self._line = Deserializer().deserialize(Serialized(columns["photon_energy"], buffers))[0]
            self.crossed += not any(map(self._is_line_of, self._asked))


async def _lesson(
    url: str, seconds: float, server: psutil.Process, slugs: Sequence[str] = ("compton",)
) -> tuple[list[Student], int]:
    """The students afterwards, and the server's greatest memory."""
    students = [Student(20 + 3 * index, slugs[index % len(slugs)]) for index in range(VISITORS)]
    for student in students:
        await student.join(url)
    start, peak = time.perf_counter() + 1, 0
    working = asyncio.gather(
        *(s.work(start + i * INTERVAL / VISITORS, seconds) for i, s in enumerate(students))
    )
    while not working.done():
        peak = max(peak, server.memory_info().rss)
        await asyncio.sleep(0.5)
    await working
    return students, peak


def rows(browser: Browser, folder: Path) -> Iterator[Row]:
    # Playwright occupies this thread's event loop.
    with (
        harness.serving(folder / "class.log", "dashboard", *_QUICK_CLEANING) as server,
        ThreadPoolExecutor(1) as thread,
    ):
        process = psutil.Process(server.pid)
        time.sleep(3)  # the kernels load
        idle = process.memory_info().rss
        students, peak = thread.submit(asyncio.run, _lesson(server.url, SECONDS, process)).result()
        left = _memory_once_alone(process)
        thread.submit(asyncio.run, _lesson(server.url, 6, process)).result()
        left_again = _memory_once_alone(process)
        spread, spread_peak = thread.submit(asyncio.run, _lesson(server.url, 30, process, _SLUGS)).result()
        errors = server.log.read_text().count("Traceback") + sum(each.is_lost for each in students + spread)
    crossed = sum(student.crossed for student in students + spread)
    yield _delays("on `compton`", students)
    yield _delays("over all pages", spread)
    yield Row("Errors; curves of another visitor", f"{errors}; {crossed}", "0; 0", not errors + crossed)
    yield Row(
        "Server memory: idle; with the class; over all pages",
        _megabytes(idle, peak, spread_peak),
        "1 GB",
        max(peak, spread_peak) < 1e9,
    )
    # The allocator keeps freed pages, so release shows as their reuse by the next class.
    yield Row(
        "After the class has left; after a second class has",
        _megabytes(left, left_again),
        "the second adds under a quarter of what the first took",
        left_again - left < (peak - idle) / 4,
    )


def _delays(where: str, students: list[Student]) -> Row:
    delays = np.concatenate([student.delays for student in students])
    median, high = np.quantile(delays, [0.5, 0.95]) * 1e3
    return Row(
        f"Class of {VISITORS} {where}, {delays.size} updates",
        f"{np.mean(delays < 1):.1%} within 1 s; median {median:.0f} ms, 95th percentile {high:.0f} ms",
        "95% within 1 s",
        high < 1000,
    )


def _memory_once_alone(server: psutil.Process) -> int:
    time.sleep(12)  # the sessions expire, and Panel collects their garbage
    return server.memory_info().rss


def _megabytes(*sizes: int) -> str:
    return "; ".join(f"{size / 1e6:.0f} MB" for size in sizes)
