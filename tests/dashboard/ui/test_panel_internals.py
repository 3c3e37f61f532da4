"""The private names of Panel that the page relies on. A failure here means that a release has changed one."""

import asyncio
import inspect
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import panel as pn
import pytest
from bokeh.document import Document
from bokeh.models.dom import HTML
from panel.io.server import RootHandler
from tornado.iostream import StreamClosedError

from dashboard.ui.panel_internals import QuickSlider, TypesetInput, _in_one_write
from dashboard.ui.parts import asset, box, html


def test_a_slider_can_still_skip_the_pause():
    assert "self._priority_changes" in inspect.getsource(pn.reactive.Syncable)
    assert QuickSlider._priority_changes == ["value"]
    assert "self._busy__ignore" in inspect.getsource(pn.reactive.Syncable)


def test_a_label_can_still_be_typeset():
    assert isinstance(inspect.getattr_static(pn.widgets.TextInput, "_linked_properties"), property)
    title = TypesetInput(label="Momentum pz").get_root(Document()).title
    assert isinstance(title, HTML) and title.html == ["Momentum p<sub>z</sub>"]


def test_messages_are_sent_by_our_patch_or_by_the_queue_that_needs_none():
    module = pn.io.document
    assert module._dispatch_msgs.__name__ == "dispatch_all" or hasattr(module, "_WRITE_EVENTS")


def test_the_frames_of_a_message_leave_in_one_write():
    assert pn.io.document.dispatch_tornado.__name__ == "dispatch_together"
    assert "dispatch_tornado" in inspect.getsource(pn.io.document).split("def dispatch_tornado")[0]

    class Stream:
        def write(self, data):
            if len(sent) == 2:
                raise StreamClosedError
            sent.append(data)
            return asyncio.ensure_future(asyncio.sleep(0))

    async def send():
        await asyncio.gather(*dispatch(connection, frames=[b"a", b"bc"]))
        await stream.write(b"d")
        with pytest.raises(StreamClosedError):
            await dispatch(connection, frames=[b"e"])[0]

    sent, stream = [], Stream()
    connection = SimpleNamespace(_socket=SimpleNamespace(ws_connection=SimpleNamespace(stream=stream)))
    dispatch = _in_one_write(lambda _, frames: [stream.write(frame) for frame in frames])
    with ThreadPoolExecutor(1) as thread:  # Playwright may occupy this one's event loop
        thread.submit(asyncio.run, send()).result()
    assert sent == [b"abc", b"d"]


def test_the_bare_address_is_still_redirected_by_the_handler_that_we_patch():
    assert "self.redirect(" in inspect.getsource(RootHandler.get)


def test_a_stylesheet_is_sent_once_and_alone():
    first, second = box(html(css="a"), html(css="b")).get_root(Document()).children
    assert [sheet.css for sheet in first.stylesheets] == [asset("styles/text.css")]
    assert first.stylesheets[0] is second.stylesheets[0]
    assert html(css="a").get_root(Document()).stylesheets[0] is not first.stylesheets[0]


def test_a_new_text_is_sent_as_panel_would_send_it():
    markup = "<p>a &lt; b</p>"
    pane = html("before", css="a")
    model = pane.get_root(Document())
    pane.object = markup
    assert model.text == pn.pane.HTML(markup).get_root(Document()).text
