"""The way back, from any thread, to a visitor's event loop."""

from collections.abc import Callable
from functools import partial

import panel as pn
from panel.io.state import set_curdoc


class Mailbox:
    """Belongs to the visitor being served when it is made."""

    def __init__(self) -> None:
        if pn.state.curdoc is None:
            raise RuntimeError("There is no visitor: components need a Bokeh document")
        self._document = pn.state.curdoc
        self._is_loaded = False
        self._waiting: list[Callable[[], None]] = []
        pn.state.onload(self._loaded)

    def post(self, callback: Callable[[], None]) -> None:
        self._document.add_next_tick_callback(partial(self._run, callback))

    def _loaded(self) -> None:
        self._is_loaded = True
        self.post(lambda: None)

    def _run(self, callback: Callable[[], None]) -> None:
        self._waiting.append(callback)
        # A change is lost between the browser's fetching the document and its having built the page.
        session = getattr(self._document.session_context, "session", None)
        if session and session.connection_count and not self._is_loaded:
            return
        # Held, the changes reach the browser in one message and cost one repaint.
        with set_curdoc(self._document), pn.io.hold(self._document):
            while self._waiting:
                self._waiting.pop(0)()
