from itertools import product

from dashboard.model import Along, LinePlot
from dashboard.views import pages
from physics import collect_notes, published


def test_every_published_formula_is_offered_on_some_plot():
    offered = set()
    for slug, kind in pages().items():
        page = kind()
        changes = [{"process": name} for name in page.param.process.options] if slug == "collisions" else [{}]
        for view, change in product(page.views.values() if slug != "validation" else (), changes):
            with collect_notes():
                plot = view(page.values(**change))
            offered |= {overlay.name for overlay in plot.overlays} if isinstance(plot, LinePlot) else set()
    assert offered == {formula.name for formula in published.FORMULAS}


def test_every_page_of_a_process_lets_the_field_be_set_and_run_along_x():
    for page in (
        kind()
        for slug, kind in pages().items()
        if slug not in ("validation", "lessons", "overview", "landau", "paper", "transfer")
    ):
        names = page.open_tab.control_names
        assert "b" in names and "b" not in page.disabled()
        assert any(
            "b" in page.parameters[name].options for name in names if isinstance(page.parameters[name], Along)
        )
