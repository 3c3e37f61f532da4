"""The private names of Panel that the page relies on. A failure here means that a release has changed one."""

import inspect
from contextlib import nullcontext

import panel as pn
import pytest
from bokeh import models
from bokeh.core.serialization import UnknownReferenceError
from bokeh.document import Document
from bokeh.models.dom import HTML
from bokeh.protocol import Protocol
from panel.io.server import RootHandler
from panel.io.state import set_curdoc

from dashboard.ui.panel_internals import QuickSlider, TypesetInput, one_message
from dashboard.ui.parts import asset, box, html


def test_a_slider_can_still_skip_the_pause():
    assert "value" not in pn.widgets.FloatSlider._priority_changes + pn.widgets.FloatSlider._busy__ignore
    assert QuickSlider._priority_changes == ["value"]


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


@pytest.mark.parametrize("together", [one_message, nullcontext])
def test_a_figure_that_comes_and_goes_within_a_message_does_not_spoil_it(together):
    (document := Document()).add_root(holder := models.Column(name="holder"))
    browser, events = Document.from_json(document.to_json(deferred=False)), []
    document.on_change(lambda event: events.append(event))
    document.hold("combine")
    with together(document):
        holder.children = [passing := models.Div(text="in keV")]
        passing.text = "in barn"
        holder.children = [staying := models.Div()]
        staying.text = "the verdict"
    document.unhold()
    message = Protocol().create("PATCH-DOC", events)
    if together is one_message:
        message.apply_to_document(browser)
        assert [child.text for child in browser.get_model_by_name("holder").children] == ["the verdict"]
    else:  # once this fails, Bokeh needs no help
        with pytest.raises(UnknownReferenceError):
            message.apply_to_document(browser)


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
