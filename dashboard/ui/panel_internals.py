"""Every use of a name that Panel does not promise to keep.

`pyproject.toml` holds Panel to the releases that have them, and `test_panel_internals.py` fails without them.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cache, cached_property
from typing import Any, ClassVar, TypeVar, cast

import panel as pn
from bokeh.document import Document
from bokeh.models import Column, InlineStyleSheet
from bokeh.models.dom import HTML
from bokeh.models.ui.panes import Pane
from panel.io.server import RootHandler
from panel.io.state import set_curdoc
from tornado.ioloop import IOLoop

from dashboard.ui.typesetting import typeset

Kind = TypeVar("Kind")


class _Light:
    @cached_property
    def _synced_params(self) -> list[str]:
        """Panel would list them again for each one."""
        return super()._synced_params  # type: ignore[misc]

    def _get_properties(self: Any, document: Document | None) -> dict[str, Any]:
        # Given none, Panel would point the stylesheets of the visitor's other components to its CDN.
        document = document or pn.state.curdoc
        properties = super()._get_properties(document)  # type: ignore[misc]
        sent = vars(document).setdefault("_stylesheets", {}) if document else {}
        for css in self.stylesheets:
            if css not in sent:
                sent[css] = InlineStyleSheet(css=css)
        return properties | {"stylesheets": [sent[css] for css in self.stylesheets]}


@cache
def _light(kind: Any) -> type:
    return type(kind.__name__, (_Light, kind), {})


def light(kind: Kind) -> Kind:
    """A component with no stylesheets but those it is given, each sent once to a visitor.

    Panel adds five, which the browser would link and apply anew for each of a page's hundreds of components.
    """
    return cast(Kind, _light(kind))


class Apart(pn.Column):
    """It fills its parent, and is laid out alone. Otherwise a new tick on one plot has every plot laid out
    again. The parent's list of objects must not change."""

    def _get_model(self, *args: Any, **options: Any) -> Column:
        filling: Any = {"width": "100%", "height": "100%", "display": "flex"}
        contents: Any = super()._get_model(*args, **options)
        alone = Pane(elements=[contents], styles=filling)
        return Column(children=[alone], sizing_mode="stretch_both")


class PerVisitor(pn.viewable.Viewable):
    """Made anew in each visitor's document, from `shown(has_server)`, which lasts while it is on the page."""

    def __init__(self, shown: Callable[[bool], AbstractContextManager[pn.viewable.Viewable]]) -> None:
        super().__init__()
        self._shown = shown
        self._parts: dict[str, tuple[pn.viewable.Viewable, ExitStack]] = {}

    def select(self, selector: Any = None) -> list[pn.viewable.Viewable]:
        return [
            *super().select(selector),
            *(found for part, _ in self._parts.values() for found in part.select(selector)),
        ]

    def _get_model(self, doc: Document, root: Any = None, parent: Any = None, comm: Any = None) -> Any:
        with set_curdoc(doc):
            part = (stay := ExitStack()).enter_context(self._shown(comm is None))
        # Or Panel would have the whole app stretch to the window's height, as the plots do to their frames'.
        model: Any = Column(sizing_mode="stretch_width")
        model.children = [part._get_model(doc, root, model, comm)]
        self._parts[root.ref["id"]], self._models[root.ref["id"]] = (part, stay), (model, parent)
        return model

    def _cleanup(self, root: Any = None) -> None:
        if root and root.ref["id"] in self._parts:
            part, stay = self._parts.pop(root.ref["id"])
            stay.close()
            part._cleanup(root)
            del self._models[root.ref["id"]]


class QuickSlider(pn.widgets.FloatSlider):
    last_move: ClassVar[float] = -math.inf
    """When any visitor last moved one, by `time.monotonic`."""

    # Without Panel's pause of 50 ms: the workers see to it that a drag queues no work.
    _priority_changes: ClassVar[list[str]] = ["value"]
    _busy__ignore: ClassVar[list[str]] = ["value", "value_throttled"]  # the plots say when they are busy

    def _process_events(self, events: dict[str, Any]) -> None:
        QuickSlider.last_move = time.monotonic()
        with one_message():
            super()._process_events(events)


class TypesetInput(pn.widgets.TextInput):
    """Its label can have a subscript."""

    def _server_change(
        self, doc: Document, ref: str, subpath: str | None, attr: str, old: Any, new: Any
    ) -> None:
        """At once, as a click is. Panel would wait, and a busy server would then keep only the last text."""
        self._comm_change(doc, ref, None, subpath, attr, old, new)

    @property
    def _linked_properties(self) -> tuple[str, ...]:
        return ("value",)

    def _process_param_change(self, params: dict[str, Any]) -> dict[str, Any]:
        properties = super()._process_param_change(params)
        if "<sub>" in (title := typeset(properties.get("title", ""))):
            properties["title"] = HTML(html=[title])
        return properties


def tell_script(component: pn.custom.JSComponent, data: object) -> None:
    """It gets the data in its handler of "msg:custom"."""
    component._send_msg(data)


@contextmanager
def one_message(document: Document | None = None) -> Iterator[None]:
    """The changes made within reach the browser together, and cost one repaint.

    Bokeh keeps only the last of a box's contents, but every change to those before it. The browser has never
    heard of a figure that came and went within the message, and would refuse the whole of it.
    """
    document = document or pn.state.curdoc
    with pn.io.hold(document):
        try:
            yield
        finally:
            held = document.callbacks._held_events if document else []
            held[:] = [event for event in held if getattr(event, "model", event).document is not None]


def keep_query_on_redirect() -> None:
    """Panel sends `/?page=…` on to a bare `./dashboard`, and `/prefix` out of its prefix."""

    def redirect(handler: RootHandler, url: str, *args: Any, **options: Any) -> None:
        if url.startswith("./"):
            folder, query = handler.request.path.rpartition("/")[2], handler.request.query
            url = f"./{folder}{url[1:]}" if folder else url
            url += f"?{query}" * bool(query and "?" not in url)  # the way to the login has it already
        super(RootHandler, handler).redirect(url, *args, **options)

    RootHandler.redirect = redirect  # type: ignore[method-assign,assignment]


def _send_every_message(module: Any) -> None:
    """Panel 1.9 sits on a message that was queued while it wrote another, which leaves a stale curve."""
    dispatch, waiting, blocked = module._dispatch_msgs, module._WRITE_MSGS, module._WRITE_BLOCK

    async def dispatch_all(document: Document) -> None:
        if waiting.get(document):
            blocked[document] = True
        await dispatch(document)

    module._dispatch_msgs = dispatch_all


# Later releases queue events, not messages, and send them all.
if hasattr(pn.io.document, "_WRITE_MSGS"):
    _send_every_message(pn.io.document)


def start_housekeeping() -> None:
    """Left to start by itself, Panel's endless clean-up task would keep the first visitor's document."""
    if start := getattr(pn.state, "_schedule_busy_cleanup", None):
        IOLoop.current().add_callback(start)
