"""The Viewer, in an app of someone else's."""

import holoviews as hv
import panel as pn
import pytest
from bokeh.document import Document
from panel.io.state import set_curdoc
from pyviz_comms import Comm

from dashboard import Viewer
from dashboard.live.workers import Worker
from tests.dashboard.ui.test_app import run_until


def energies(app):
    panes = app.select(pn.pane.HoloViews)
    return [pane.object[()].traverse(specs=[hv.Element])[0].kdims[0].unit for pane in panes]


def test_a_viewer_made_before_any_visitor_follows_its_values_until_it_is_taken_off_the_page(monkeypatch):
    viewer, document = Viewer("compton", b=1, lines=1), Document()
    app = pn.Column("Mine", viewer)
    with set_curdoc(document):
        document.add_root(app.get_root(document))
        run_until(document, lambda: "mc²" in energies(app))
        viewer.update(units="astro", omega="511 keV")
        run_until(document, lambda: "keV" in energies(app))
        assert viewer.value("omega") == pytest.approx(1, rel=1e-5) and "&units=astro&" in viewer.link
        app.pop(1)
        requests = []
        monkeypatch.setattr(Worker, "request", lambda worker, job: requests.append(job))
        viewer.update(b=2)
        run_until(document, lambda: True)
        assert not requests and not viewer.__panel__().select(pn.pane.HoloViews)


def test_viewers_are_independent_and_a_bad_value_sets_nothing():
    one, other = Viewer("?page=compton&b=1"), Viewer("compton")
    with pytest.raises(ValueError, match="theta = 200 cannot be used"):
        one.update(b=5, theta=200)
    assert (one.value("b"), other.value("b")) == (1, 0.1)
    with pytest.raises(ValueError, match="lessons needs the whole window"):
        Viewer("lessons")


def test_in_a_notebook_cell_it_says_what_to_use():
    (note,) = Viewer().__panel__().get_root(Document(), Comm()).children[0].children
    assert "notebook.show" in note.text
