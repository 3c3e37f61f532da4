"""The way back, from any thread, to a visitor's event loop."""

import asyncio
import contextlib
import time
from collections import deque
from collections.abc import Callable
from contextvars import Context
from functools import partial
from typing import Any

import panel as pn
from bokeh.document import Document
from panel.io.state import set_curdoc

from dashboard.live import building, warm_up
from dashboard.live.errands import Errands
from dashboard.ui.panel_internals import one_message

_SCRIPTS = 0.2  # seconds for which the loop is left free to serve a new page's scripts
_AFTER_MAIN_PLOTS = 10  # seconds by which the main plot of a later visitor comes before a side plot
_LONGEST_STEP = 2  # seconds; a visitor on a slow line can keep their document locked


class Mailbox:
    """Belongs to the visitor being served when it is made. All mailboxes of a visitor share its queues.

    What a `patient` one posts waits until the page is on the screen, so that the main plot gets there sooner.
    """

    def __init__(self, *, patient: bool = False) -> None:
        document = pn.state.curdoc
        if document is None:
            raise RuntimeError("There is no visitor: components need a Bokeh document")
        # Kept on the document, the queue goes when the visitor does.
        if "_mail" not in vars(document):
            vars(document)["_mail"] = _Queue(document)
        queue: _Queue = vars(document)["_mail"]
        self.post: Callable[[Callable[[], None]], None] = queue.post_once_loaded if patient else queue.post
        self.errands: Errands = queue.errands


class _Queue:
    def __init__(self, document: Document) -> None:
        self._document, self.errands = document, Errands()
        self._waiting: deque[Callable[[], None]] = deque()
        self._held: deque[Callable[[], None]] = deque()
        self._is_loaded = False
        context: Any = document.session_context
        self._loop = context.server_context.application_context.io_loop if context else None
        self._has_scripts = False
        request = context.request if context else None
        self._since = time.monotonic() - (request.request_time() if request else 0)
        pn.state.onload(self._loaded)
        if self._loop:
            self._loop.add_callback(self._loop.call_later, _SCRIPTS, self._scripts_served)

    def post(self, callback: Callable[[], None]) -> None:
        self._waiting.append(self._in_turn(callback, self._since))
        if self._loop:
            self._on_loop(self._wake)  # a document that is being changed can lose a thread's call
        else:
            self._wake()

    def post_once_loaded(self, callback: Callable[[], None]) -> None:
        if self._loop:
            self._held.append(self._in_turn(callback, self._since + _AFTER_MAIN_PLOTS))
            self._on_loop(self._release)
        else:
            self.post(callback)

    def _on_loop(self, callback: Callable[[], None]) -> None:
        """Not in the context of the job that posts: a call of the library would then wait for its turn."""
        Context().run(self._loop.add_callback, callback)  # type: ignore[union-attr]

    def _in_turn(self, callback: Callable[[], None], since: float) -> Callable[[], None]:
        """Other mail does not wait behind a long step."""
        if self._loop and isinstance(callback, building.Step):
            return partial(self._loop.add_callback, self._build, callback, since)
        return callback

    async def _build(self, step: building.Step, since: float) -> None:
        loop, is_done = asyncio.get_running_loop(), asyncio.Event()

        def run() -> None:
            self._waiting.appendleft(step if self._is_ready() else self._in_turn(step, since))
            try:
                self._run()
            finally:
                loop.call_soon_threadsafe(is_done.set)

        async with building.turn(since):
            if not self._has_left():
                self._document.add_next_tick_callback(run)
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(is_done.wait(), _LONGEST_STEP)

    def _release(self) -> None:
        if self._is_loaded:
            self._waiting.extend(self._held.popleft() for _ in range(len(self._held)))
            self._wake()

    def _has_left(self) -> bool:
        return bool(self._loop) and not self._document.session_context

    def _wake(self) -> None:
        if self._waiting and not self._has_left():
            self._document.add_next_tick_callback(lambda: self._run())  # Bokeh wants a new function each time

    def _scripts_served(self) -> None:
        self._has_scripts = True
        self._wake()

    def _loaded(self) -> None:
        self._is_loaded = True
        self.post_once_loaded(lambda: None)

    def _is_ready(self) -> bool:
        # A change is lost between the browser's fetching the document and its having built the page.
        session = getattr(self._document.session_context, "session", None)
        is_early = not self._has_scripts or warm_up.is_starting()
        is_loading = session and not self._is_loaded and (session.connection_count or is_early)
        return not is_loading and not self._has_left()

    def _run(self) -> None:
        if self._waiting and self._is_ready():
            with set_curdoc(self._document), one_message(self._document):
                for _ in range(len(self._waiting)):
                    self._waiting.popleft()()
