"""The escape page."""

import numpy as np
import pytest
from bokeh.document import Document
from panel.io.state import set_curdoc

from dashboard.drawing.compose import compose
from dashboard.drawing.sampled import Window
from dashboard.drawing.scene import Look
from dashboard.model.links import apply_link
from dashboard.model.presets import preset_named, presets
from dashboard.ui.app import App
from dashboard.views import pages
from physics import units
from tests.dashboard.support import by_label, sampled

pytestmark = pytest.mark.usefixtures("notes")


def outlines(result):
    return {each.legend: each.x + 1j * each.y for each in result.plot.outlines}


def test_the_ray_starts_along_its_field_line_and_the_star_is_round():
    result = sampled("escape", "star", colatitude=40)
    lines = outlines(result)
    ray, line = lines["Ray"], lines["Its field line"]
    assert ray[0] == pytest.approx(line[0]) == pytest.approx(1j * np.exp(-1j * np.radians(40)))
    assert np.angle((ray[1] - ray[0]) / (line[1] - line[0])) == pytest.approx(0, abs=0.03)
    assert "Lost to splitting" in lines and "Lost to pair creation" not in lines
    scene = compose(result, Window(), Look("astro", 600, 500))
    assert (scene.x.high - scene.x.low) / 600 == pytest.approx((scene.y.high - scene.y.low) / 500)


@pytest.mark.parametrize("compactness", [0, 0.41, 0.66])
def test_a_ray_from_the_equator_goes_round_the_star_and_not_through_it(compactness):
    ray = outlines(sampled("escape", "star", colatitude=90, compactness=compactness))["Ray"]
    assert abs((ray[1:] + ray[:-1]) / 2).min() > 0.998
    assert abs(np.diff(np.unwrap(np.angle(np.diff(ray))))).max() < 0.15


@pytest.mark.parametrize("mode", "OX")
def test_the_drawn_photon_has_the_depth_one(mode):
    curves = sampled("escape", "depth", mode=mode).curves
    assert sum(curve.y[-1] for curve in curves) == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("excess", [6, 10, 100])
def test_a_photon_that_splits_before_it_can_make_a_pair_shows_that_depth(excess):
    curves = by_label(sampled("escape", "depth", excess=excess).curves)
    assert curves["Splitting"].y.max() > 3


def test_the_depth_of_an_o_photon_at_a_magnetar_has_no_gap():
    (curve,) = sampled("escape", "depth", mode="O", colatitude=60).curves
    assert curve.y[-1] > 1e6
    assert (np.diff(curve.y) >= -1e-2 * curve.y[1:]).all()


def test_the_polar_field_is_twice_a_spin_down_field_but_that_of_a_cyclotron_line():
    page = pages()["escape"]()
    assert page.preset.name == "SGR 1935+2154"
    assert page.value("b") == pytest.approx(2 * 2.18e14 / units.B_Q_GAUSS, rel=1e-3)
    doubled = {each.name for each in presets() if page.field_of(each) == 2 * each.b}
    assert doubled == {"Crab pulsar", "4U 0142+61", "SGR 1935+2154", "SGR 1806−20"}
    assert page.field_of(preset_named("Her X-1")) == preset_named("Her X-1").b
    assert "twice" in page.source_of(page.preset)
    assert "twice" not in page.source_of(preset_named("Her X-1"))


def test_it_opens_on_the_escape_energy_of_that_polar_field():
    curve = by_label(sampled("escape", "escape_energy").curves)["Splitting"]
    energy = np.exp(np.interp(np.log(30), np.log(curve.x), np.log(curve.y))) * units.MC2_KEV
    assert energy == pytest.approx(349, rel=5e-3)


def test_the_b_of_a_link_is_the_polar_field():
    page = pages()["escape"]()
    assert not apply_link(page, {"v": "1", "b": "4.939"})
    assert (page.value("b"), page.preset) == (4.939, None)


@pytest.mark.parametrize(("elsewhere", "here"), [(44.4, 88.8), (0.07241, 0.07241), (3.0, 3.0)])
def test_an_object_stays_chosen_from_page_to_page(elsewhere, here):
    with set_curdoc(Document()):
        app = App({"page": "vacuum", "b": str(elsewhere)})
        app.visit.go_to("escape")
        assert app.visit.settings.b == here
        app.visit.go_to("vacuum")
        assert app.visit.settings.b == elsewhere
        app.close()
