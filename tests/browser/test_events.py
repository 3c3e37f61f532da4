"""Drawing events, as a lecturer would."""

import numpy as np
import pytest

from tests.browser.audit import serious_findings


def histogram(visitor, view="born_levels"):
    dots = visitor.layer(view, "dots")
    return np.array(dots["y"])[[name.startswith("Events,") for name in dots["name"]]]


@pytest.mark.tour
def test_presses_fill_a_histogram_that_follows_the_settings_and_survives_a_reload(visit):
    visitor = visit(page="pair-creation", tab="events")
    assert not histogram(visitor).size
    visitor.page.get_by_role("button", name="Draw 100 events").focus()
    for count in ("100", "300", "1,000"):
        with visitor.changing():
            visitor.page.keyboard.press("Enter")
        visitor.expect("born_levels", "title", f"{count} pairs")
    assert not serious_findings(visitor.page)
    drawn = histogram(visitor)
    assert drawn.size == 12 and drawn.sum() == pytest.approx(1)  # levels up to ω(ω − 2)/2b = 11.9

    visitor.page.reload()
    visitor.expect("born_levels", "title", "1,000 pairs")
    visitor.settle()
    assert histogram(visitor).tolist() == drawn.tolist()

    visitor.type("omega", 2.5)
    visitor.expect("born_levels", "title", "1,000 pairs at ω = 2.5")
    assert histogram(visitor).size == 7
    visitor.go_to("Clear")
    visitor.expect("born_levels", "title", "No pairs yet")
    assert not histogram(visitor).size
