"""Panel's handlers of the page and of its websocket, with what a class behind a proxy needs."""

import json
import time
from functools import cache
from importlib.resources import files
from typing import Any, ClassVar

from bokeh.core.serialization import Buffer
from bokeh.protocol.exceptions import ProtocolError
from bokeh.protocol.message import Message
from bokeh.server.urls import per_app_patterns
from bokeh.util.token import get_token_payload
from jinja2 import Template
from panel.io.server import DocHandler, WSHandler
from tornado.websocket import WebSocketClosedError

from dashboard.hosting import handover
from dashboard.hosting.seats import SEATS, this_worker
from dashboard.live import building

_TOKEN_LASTS = 7 * 24 * 3600  # seconds; Bokeh's five minutes would end all reconnecting
_NEXT_TRY = 5  # seconds, when the server is full
_GIVEN_UP = 120  # seconds without an answer to a ping


def install() -> None:
    """Before the server is made."""
    ours: dict[Any, Any] = {DocHandler: PageHandler, WSHandler: SocketHandler}
    per_app_patterns[:] = [(path, ours.get(kind, kind)) for path, kind, *_ in per_app_patterns]


def token_contents() -> dict[str, Any]:
    """The token travels in a header, which a site's cookies would swell past a proxy's limit."""
    expiry = int(time.time()) + _TOKEN_LASTS
    return {"cookies": {}, "headers": {}, "session_expiry": expiry, "worker": this_worker()}


@cache
def _please_wait(limit: int) -> str:
    return Template((files("assets") / "hosting/entrance.html").read_text("utf-8")).render(limit=limit)


class PageHandler(DocHandler):
    async def get(self, *args: Any, **options: Any) -> None:
        if not handover.was_handed(self):
            if SEATS.is_full():
                return self._turn_away()
            if handover.hand(self, SEATS.book()):
                return None
        SEATS.take(self)
        try:
            async with building.turn(time.monotonic()):
                if not handover.stream_of(self).closed():  # or they have not waited
                    await super().get(*args, **options)  # type: ignore[misc]
        finally:
            SEATS.free(self)

    async def get_session(self) -> Any:
        session = await super().get_session()  # type: ignore[misc]
        if session:
            SEATS.reserve(session.id)
        return session

    def _turn_away(self) -> None:
        self.set_status(503)
        for name in ("Retry-After", "Refresh"):
            self.set_header(name, _NEXT_TRY)
        self.set_header("Cache-Control", "no-store")
        self.write(_please_wait(SEATS.limit))


class SocketHandler(WSHandler):
    """A POST asks whether the websocket would be taken, since a browser does not tell why one fails."""

    application: Any
    _heard: ClassVar[dict["SocketHandler", float]] = {}  # when each open one last gave a sign of life

    async def prepare(self) -> None:
        handover.was_handed(self)
        if not self.request.body and handover.hand(self, self._worker()):
            return
        origin = self.request.headers.get("Origin")
        if origin and not self.check_origin(origin):  # Tornado does not ask about the name that it is called
            self.set_status(403)
            await self.finish({"unlisted": origin.rpartition("://")[2]})
            return
        await super().prepare()

    def _worker(self) -> int:
        try:
            if token := self.request.headers.get("Sec-WebSocket-Protocol"):
                return int(get_token_payload(token.rpartition(",")[2].strip())["worker"])
            return int(self.get_query_argument("worker"))
        except Exception:  # Bokeh says what is wrong with a token
            return this_worker()

    def check_origin(self, origin: str) -> bool:
        """`panel serve` lists only one of this machine's two names."""
        is_loopback = origin.startswith("http://127.0.0.1:")
        twin = origin.replace("http://127.0.0.1", "localhost")
        return (is_loopback and twin in self.application.websocket_origins) or super().check_origin(origin)

    def post(self) -> None:
        try:
            self.application_context.get_session(self.get_query_argument("session", ""))
            self.write({"known": True})
        except ProtocolError:
            self.write({"known": False})

    async def send_message(self, message: Message[Any]) -> None:
        if message.msgtype == "ACK" and self.connection:
            session = self.connection.session
            self._is_return = vars(session).get("_has_connected", False)
            vars(session)["_has_connected"], self._heard[self] = True, time.monotonic()
            SEATS.free(session.id)
            SEATS.take(self)
        elif message.msgtype == "PULL-DOC-REPLY" and self._is_return:
            # BokehJS 3.9 drops the buffers of a document that it fetches again, so they go into the text.
            content = json.loads(json.dumps(message.content, default=Buffer.to_base64))
            message = type(message)({**message.header, "num_buffers": 0}, message.metadata, content)
        await super().send_message(message)

    def on_pong(self, data: bytes) -> None:
        super().on_pong(data)
        if self in self._heard:
            self._heard[self] = time.monotonic()

    def on_close(self) -> None:
        self._heard.pop(self, None)
        SEATS.free(self)
        super().on_close()

    @classmethod
    def ping_all(cls) -> None:
        """A hidden tab sends nothing, and a proxy would drop it. One that has gone gives up its seat."""
        for each, heard in list(cls._heard.items()):
            try:
                each.close() if time.monotonic() > heard + _GIVEN_UP else each.ping(b"0")
            except WebSocketClosedError:
                cls._heard.pop(each, None)
