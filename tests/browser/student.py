"""A visitor without a browser, who speaks Bokeh's protocol: forty browsers would measure their painting.

On the Compton page a student checks that the first line is where their own b and θ put it.
"""

import asyncio
import json
import math
import re
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from bokeh.core.serialization import Buffer, Deserializer, Serialized
from bokeh.util.token import get_token_payload
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

_PATIENCE = 120  # seconds


def _objects(tree: Any) -> Iterator[dict]:
    if isinstance(tree, dict):
        yield tree
    if isinstance(tree, dict | list):
        for branch in tree.values() if isinstance(tree, dict) else tree:
            yield from _objects(branch)


async def fetch(url: str, **options: Any) -> Any:
    client = AsyncHTTPClient(force_instance=True)  # a shared one makes ten requests at a time
    try:
        return await client.fetch(url, request_timeout=_PATIENCE, **options)
    finally:
        client.close()


def token_in(page: bytes) -> str:
    (token,) = re.findall(r'"token":"([^"]+)"', page.decode())
    return token


class Student:
    def __init__(self, theta: float, slug: str = "compton", b: float = 0.1) -> None:
        self.theta, self.slug, self._link = theta, slug, ""
        self.delays: list[float] = []
        self.full_delays: list[float] = []
        self._receiving: asyncio.Future | None = None
        self.crossed, self.is_lost = 0, False
        self._asked = [b]
        self._line, self._first_figure = math.nan, math.inf
        self._busy: set[str] = set()
        self._slider = self._main = ""

    async def join(self, url: str) -> None:
        """`waited` is then the time until every plot was there, and `waited_for_one` until the first was."""
        started, (b,) = time.perf_counter(), self._asked
        query = f"?page={self.slug}&b={b:g}" + f"&theta={self.theta}" * (self.slug == "compton")
        token = token_in((await fetch(url + query)).body)
        self.worker = get_token_payload(token).get("worker")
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
        await self._until(lambda: not self._busy, _PATIENCE)
        self.waited = time.perf_counter() - started
        self.waited_for_one = min(self._first_figure - started, self.waited)

    async def work(self, positions: Sequence[float], start: float = 0, interval: float = 0) -> None:
        """Moves the slider to each position, log₁₀ b: on time, but not before the main plot is there.

        `delays` are until the main plot has followed. `full_delays` are until all have, or else infinite.
        """
        for step, position in enumerate(positions):
            await asyncio.sleep(start + step * interval - time.perf_counter())
            sent, is_last = time.perf_counter(), step + 1 == len(positions)
            self._asked.append(float(f"{10**position:.3g}"))
            change = {"kind": "ModelChanged", "model": {"id": self._slider}, "attr": "value", "new": position}
            self._send("PATCH-DOC", {"events": [change]})
            try:
                await self._until(lambda: self._main not in self._busy, _PATIENCE)
            except (TimeoutError, json.JSONDecodeError):  # no answer, or the connection closed
                self.is_lost = True
                break
            self.delays.append(time.perf_counter() - sent)
            left = start + (step + 1) * interval - time.perf_counter()
            try:
                await self._until(lambda: not self._busy, _PATIENCE if is_last or not interval else left)
                self.full_delays.append(time.perf_counter() - sent)
            except TimeoutError:
                self.full_delays.append(math.inf)

    def leave(self) -> None:
        self._socket.close()

    def _is_line_of(self, b: float) -> bool:
        return math.isclose(
            self._line, 2 * b / (1 + math.sqrt(1 + 2 * b * math.sin(math.radians(self.theta)) ** 2))
        )

    def _shows(self, b: float) -> bool:
        return self._is_line_of(b) if self.slug == "compton" else f"&b={b:g}&" in self._link

    async def _until(self, is_drawn: Callable[[], bool], seconds: float) -> None:
        async with asyncio.timeout(seconds):
            while not (is_drawn() and self._shows(self._asked[-1])):
                self._receiving = self._receiving or asyncio.ensure_future(self._receive())
                await asyncio.shield(self._receiving)  # a message has several parts
                self._receiving = None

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
        if item.get("name") == "Figure":
            self._first_figure = min(self._first_figure, time.perf_counter())
        if "body" in attributes.get("css_classes", ()) and not self._main:
            self._main = item["id"]
        if item.get("name") == "Slider" and not self._slider:
            self._slider = item["id"]
        if item.get("attr") == "tags" or "tags" in attributes:
            model, tags = (
                (item["id"], attributes["tags"]) if attributes else (item["model"]["id"], item["new"])
            )
            is_awaited = "busy" in tags and "growing" not in tags  # a run counts from its first picture
            (self._busy.add if is_awaited else self._busy.discard)(model)
            self._link = next((tag for tag in tags if str(tag).startswith('{"link"')), self._link)
        columns = dict(item.get("entries", ())) if item.get("type") == "map" else {}
        if self.slug == "compton" and "'n = 1'" in str(columns.get("Label")) and "photon_energy" in columns:
            self._line = Deserializer().deserialize(Serialized(columns["photon_energy"], buffers))[0]
            self.crossed += not any(map(self._is_line_of, self._asked))
