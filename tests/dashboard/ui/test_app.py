"""The assembled page, on a Bokeh document that has no browser."""

import gc
import random
import time
import weakref

import panel as pn
import pytest
from bokeh.document import Document
from panel.io.state import set_curdoc

from dashboard.live import warm_up
from dashboard.ui.app import App
from dashboard.ui.card import PlotCard
from dashboard.ui.controls.column import Controls
from dashboard.ui.screen import PageScreen
from dashboard.views import pages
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
    card.active = True
    assert "Compiling the kernels" in shown(card.view)
    run_until(document, lambda: not card.live.busy)
    assert "Compiling" not in shown(card.view) and "square" in card._legend.view.markup


def test_an_unknown_page_is_named(document):
    app = App({"page": "<b>nowhere</b>", "b": "2"})
    app.close()
    assert app.visit.notes[0].startswith("There is no page “<b>nowhere</b>”")
    assert app.visit.settings.b == 2


def test_nothing_keeps_a_visitor_who_has_left():
    document = Document()
    with set_curdoc(document):
        app = App({"page": "decay-rates"})
        run_until(document, lambda app=app: app._screens["decay-rates"].cards[0].live.result)
        app.close()
    state = weakref.ref(app.visit.settings)
    del app, document
    gc.collect()
    assert state() is None


def test_nothing_is_drawn_as_a_visitor_leaves(document, monkeypatch):
    app, drawn = App({"page": "compton", "spectrum.lower": "slope"}), []
    comparison = app._screens["compton"].cards[0].comparison
    run_until(document, lambda: comparison.is_settled and comparison.lower.value)
    monkeypatch.setattr(PlotCard, "_show", lambda card: drawn.append(card))
    app.close()
    assert not drawn


def move(widget, chance):
    """To one of its ends, or anywhere."""
    if isinstance(widget, pn.widgets.FloatSlider):
        widget.value = chance.choice([widget.start, widget.end, chance.uniform(widget.start, widget.end)])
    elif isinstance(widget, pn.widgets.Select):
        widget.value = chance.choice(widget.values or [None])
    elif isinstance(widget, pn.widgets.CheckBoxGroup):
        widget.value = [] if widget.value else widget.values
    elif isinstance(widget, pn.widgets.TextInput):
        widget.value = chance.choice(["", "nan", "-1", "1e999", "<b>", "1"])


@pytest.mark.parametrize(
    ("slug", "tab"), [(slug, tab) for slug, page in pages().items() for tab in page.tabs]
)
def test_no_stale_curve_is_left_by_a_flurry_of_moves(document, caplog, slug, tab):
    page, chance = pages()[slug](), random.Random(f"{slug} {tab}")
    if len(page.tabs) > 1:
        page.tab = tab
    screen = PageScreen(page)
    screen.active = True
    plots = [card.live for card in screen.cards]
    widgets = screen.sidebar.select(pn.widgets.Widget)
    try:
        for widget in chance.sample(widgets * 2, 2 * len(widgets)):
            if not widget.disabled:
                move(widget, chance)
                run_until(document, lambda: True)
        page.reset()
        page.update(b=0.12)
        run_until(document, lambda: not any(plot.busy for plot in plots))
    finally:
        screen.active = False
    assert all(plot.current.values.agrees_with(page.values()) for plot in plots)
    assert not [record for record in caplog.records if record.exc_info]


def test_a_closed_screen_leaves_nothing_on_the_shared_settings(document):
    page = Powers()
    screen = PageScreen(page)
    screen.active = True
    run_until(document, lambda: not screen.cards[0].live.busy)
    next(each for each in screen.main.select(pn.widgets.Toggle) if each.label == "Compare").value = True
    screen.active = False
    assert not any(kinds["value"] for kinds in page.settings.param.watchers.values())


def test_a_folded_control_shows_what_was_set_before_it_was_made(document):
    page = pages()["compton"]()
    controls = Controls(page, {"Field": ["b"], "Lepton": ["n", "spin"]}, first=["b"])
    controls.active = True
    page.update(n=3)
    controls.only(["b", "n"])
    assert len(controls.view.select(pn.widgets.TextInput)) == 1
    controls.unfold_changed()
    assert controls.view.select(pn.widgets.TextInput)[1].value == "3"
    (spin,) = (each for each in controls.view.select(pn.Column) if "control-spin" in each.css_classes)
    assert "hidden" in spin.css_classes
    page.update(n=4)
    assert controls.view.select(pn.widgets.TextInput)[1].value == "4"


def test_a_menu_that_cannot_apply_shows_no_choice_and_keeps_it(document):
    page = pages()["compton"](n=2, spin=1)
    controls = Controls(page, {"Lepton": ["spin"]})
    controls.active = True
    (menu,) = controls.view.select(pn.widgets.Select)
    page.update(n=0)
    assert menu.disabled and menu.labels == ["—"] and "always −1" in shown(controls.view)
    page.update(n=1)
    assert not menu.disabled and (menu.value, page.spin) == ("1", 1)
