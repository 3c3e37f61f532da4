"""The assembled page, on a Bokeh document that has no browser."""

import gc
import time
import weakref

import pytest
from bokeh.document import Document
from panel.io.state import set_curdoc

from dashboard import warm_up
from dashboard.ui.app import App
from dashboard.ui.card import PlotCard
from tests.dashboard.support import Powers


@pytest.fixture
def document():
    made = Document()
    with set_curdoc(made):
        yield made


def run_until(document, done):
    while document.session_callbacks or not done():
        for callback in list(document.session_callbacks):
            callback.callback()
        time.sleep(0.001)


def shown(component):
    return " ".join(
        pane.object for pane in component.select(lambda part: isinstance(getattr(part, "object", None), str))
    )


def test_a_card_says_that_the_kernels_are_compiling(document, monkeypatch):
    monkeypatch.setattr(warm_up, "is_compiling", lambda: True)
    card = PlotCard(Powers(), "powers")
    card.open()
    assert "Compiling the kernels" in shown(card.view)
    run_until(document, lambda: not card.live.busy)
    assert "Compiling" not in shown(card.view) and "square" in shown(card.view)


def test_an_unknown_page_is_named_as_text(document):
    app = App({"page": "<b>nowhere</b>", "b": "2"})
    app.close()
    assert "There is no page “&lt;b&gt;nowhere&lt;/b&gt;”" in shown(app.main)
    assert app.settings.b == 2


def test_nothing_keeps_a_visitor_who_has_left():
    document = Document()
    with set_curdoc(document):
        app = App({"page": "decay-rates"})
        run_until(document, lambda app=app: "Synchrotron, spin" in shown(app.main))
        app.close()
    state = weakref.ref(app.settings)
    del app, document
    gc.collect()
    assert state() is None
