"""The whole course on a Bokeh document that has no browser."""

from bokeh.document import Document
from panel.io.state import set_curdoc

from dashboard.ui.lessons.screen import LessonScreen
from dashboard.ui.typesetting import typeset
from dashboard.views.lessons import Lessons
from tests.dashboard.ui.test_app import run_until, shown


def test_every_step_is_drawn_as_its_file_sets_it():
    document, page = Document(), Lessons()
    with set_curdoc(document):
        screen = LessonScreen(page)
        screen.active = True
        while place := page.neighbour(1):
            page.go(*place)
            cards = screen._stage.cards
            run_until(document, lambda cards=cards: all(card.comparison.is_settled for card in cards))
            assert not page.has_strayed and all(card.live.result for card in cards), place
            assert bool(cards[0].comparison.pins) == (page.answer and page.open_step.keep), place
            assert (typeset(page.open_step.explanation.split()[-1]) in shown(screen._answer)) == page.answer
        screen.active = False


def test_a_step_can_show_its_feynman_diagrams(tmp_path, monkeypatch):
    step = '[[step]]\nlink = "page=landau"\nquestion = "?"\nthen = "n=2"\nexplanation = "."\n'
    (tmp_path / "mine.toml").write_text(f'version = 1\ntitle = "Mine"\n{step}diagram = true\n{step}')
    monkeypatch.setenv("MAGNETIC_QED_LESSONS", str(tmp_path))
    page, drawn = Lessons(lesson="mine"), []
    with set_curdoc(Document()):
        screen = LessonScreen(page)
        screen.active = True
        for change in ({}, {"answer": True}, {"step": 2}):
            page.update(**change)
            panes = screen.main.select(lambda each: "feynman" in each.css_classes)
            drawn.append("".join(pane.object for pane in panes))
        screen.active = False
    assert "e⁻, n = 0" in drawn[0] and "e⁻, n = 2" in drawn[1] and not drawn[2]
