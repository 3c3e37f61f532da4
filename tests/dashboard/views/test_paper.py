"""The page of the paper. The claims' numbers are tested in tests/physics/comparisons/test_claims.py."""

import numpy as np
import pytest
from bokeh.document import Document
from panel.io.state import set_curdoc

from dashboard.model import Number
from dashboard.model.links import write_link
from dashboard.state.visit import Visit
from dashboard.ui.paper import PaperScreen
from dashboard.views.paper import Paper
from physics import published
from physics.comparisons import CLAIMS, Claim
from tests.dashboard.support import by_label, sampled
from tests.dashboard.ui.test_app import run_until


def test_the_paper_s_one_plot_comes_first_and_then_its_sections_in_order():
    first, *others, last = Paper.tabs
    sections = [CLAIMS[name].section for name in others]
    assert (first, last, len(others)) == ("widths", "summary", len(CLAIMS) - 1)
    assert sections == sorted(sections, key=lambda name: (name.startswith("App"), name))
    curves = by_label(sampled("paper", "widths").curves)
    for route in ("Self-energy", "Synchrotron"):
        curve = curves[f"{route}, spin +1"]
        assert curve.y == pytest.approx(published.first_level_width(curve.x, 1), rel=1e-9, abs=0)


def test_the_verdict_follows_the_slider():
    strong, weak = (sampled("paper", "mass_shift_verdict", mass_shift_b=b) for b in (4, 0.01))
    assert (strong.plot.title, weak.plot.title) == ("Differs", "Holds")
    _, found, claimed, met = strong.columns
    assert found == pytest.approx([3, 1, 1], rel=0.01)
    assert (claimed[0].split(), met) == (["1", "±", "0.02"], ["no", "(yes)", "(yes)"])


@pytest.mark.parametrize("view", ["amplitudes", "proper_time"])
def test_the_printed_sign_moves_the_paper_s_curve_and_the_plot_says_which_it_is(view):
    mended, printed = (sampled("paper", view, as_printed=on) for on in (False, True))
    assert mended.plot.title.endswith("one sign reversed") and printed.plot.title.endswith("as printed")
    assert mended.curves[0].y == pytest.approx(mended.curves[1].y, abs=1e-9)
    assert np.abs(printed.curves[0].y - printed.curves[1].y).max() > 0.1
    assert sampled("paper", f"{view}_verdict", as_printed=True).plot.title == "Differs"


def test_the_summary_has_every_verdict_with_its_deciding_number():
    rows = {title: rest for _, title, *rest in zip(*sampled("paper", "every_claim").columns, strict=True)}
    assert list(rows) == [claim.title for claim in CLAIMS.values()]
    verdict, _, found, _ = rows[CLAIMS["mass-shift"].title]
    assert (verdict, found) == ("differs", pytest.approx(3**0.5, rel=5e-3))


@pytest.mark.parametrize("name", CLAIMS)
def test_a_claim_leads_to_a_page_that_shows_its_state(name):
    visit = Visit()
    visit.open_link({"page": "paper", "tab": name})
    paper = visit.page
    own = {name: paper.parameters[name] for name in paper.open_tab.control_names}
    paper.update(**{name: each.limits[1] for name, each in own.items() if isinstance(each, Number)})
    lead = paper.lead()
    visit.follow(lead)
    assert visit.slug == lead.page
    assert {key: visit.page.value(key) for key in lead.values} == lead.values
    assert set(lead.values) <= {"tab", *visit.page.open_tab.control_names}


def test_a_link_has_the_open_claim_s_settings_and_of_the_others_only_those_changed():
    link = write_link(Paper(tab="mass-shift", loops_b=5))
    assert "mass_shift_b=1" in link and "loops_b=5" in link and "boosts_b" not in link


def test_only_the_open_claim_is_computed(monkeypatch):
    asked, completed = set(), Claim._completed
    monkeypatch.setattr(
        Claim, "_completed", lambda claim, given: asked.add(claim.name) or completed(claim, given)
    )
    document, page = Document(), Paper(tab="absorption")
    with set_curdoc(document):
        screen = PaperScreen(page)
        screen.active = True
        for name, field in (("absorption", 1), ("highest-level", 2)):
            page.update(tab=name, absorption_b=field)
            run_until(document, lambda: all(card.live.result and not card.live.busy for card in screen.cards))
            assert asked == {name}
            asked.clear()
        screen.active = False


def test_presenting_leaves_the_claim_and_its_verdict_in_view():
    visit = Visit()
    visit.present(True)
    visit.go_to("paper")
    assert not visit.is_enlarged
    visit.go_to("compton")
    assert visit.is_enlarged
