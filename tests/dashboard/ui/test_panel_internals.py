"""The private names of Panel that the page relies on. A failure here means that a release has changed one."""

import inspect

import panel as pn
from bokeh.document import Document
from bokeh.models.dom import HTML
from panel.io.server import RootHandler
from panel.io.state import set_curdoc

from dashboard.ui.panel_internals import QuickSlider, TypesetInput
from dashboard.ui.parts import asset, box, html


def test_a_slider_can_still_skip_the_pause():
    assert "self._priority_changes" in inspect.getsource(pn.reactive.Syncable)
    assert QuickSlider._priority_changes == ["value"]
    assert "self._busy__ignore" in inspect.getsource(pn.reactive.Syncable)


def test_only_a_move_in_the_browser_counts_as_a_slider_s_move(monkeypatch):
    monkeypatch.setattr(QuickSlider, "last_move", 0.0)
    slider = QuickSlider()
    model = slider.get_root(Document())
    slider.value = 0.3
    assert QuickSlider.last_move == 0
    model.value = 0.6
    assert QuickSlider.last_move > 0 and slider.value == 0.6


def test_a_label_can_still_be_typeset():
    assert isinstance(inspect.getattr_static(pn.widgets.TextInput, "_linked_properties"), property)
    title = TypesetInput(label="Momentum pz").get_root(Document()).title
    assert isinstance(title, HTML) and title.html == ["Momentum p<sub>z</sub>"]


def test_messages_are_sent_by_our_patch_or_by_the_queue_that_needs_none():
    module = pn.io.document
    assert module._dispatch_msgs.__name__ == "dispatch_all" or hasattr(module, "_WRITE_EVENTS")


def test_the_bare_address_is_still_redirected_by_the_handler_that_we_patch():
    assert "self.redirect(" in inspect.getsource(RootHandler.get)


def test_a_stylesheet_is_sent_once_and_alone():
    first, second = box(html(css="a"), html(css="b")).get_root(Document()).children
    assert [sheet.css for sheet in first.stylesheets] == [asset("styles/text.css")]
    assert first.stylesheets[0] is second.stylesheets[0]
    assert html(css="a").get_root(Document()).stylesheets[0] is not first.stylesheets[0]


def test_a_text_that_changes_off_the_page_sends_no_stylesheet_to_another_host():
    with set_curdoc(document := Document()):
        document.template_variables["dist_url"] = "static/extensions/panel/"
        theirs, ours = pn.pane.Str("theirs").get_root(document), html("before", css="a")
        ours.get_root(document)
        ours.object = "after"
    addresses = [sheet.url for sheet in theirs.stylesheets if hasattr(sheet, "url")]
    assert addresses and not any(address.startswith("http") for address in addresses)
