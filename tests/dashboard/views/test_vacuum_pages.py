"""The vacuum, escape and overview pages."""

import numpy as np
import pytest

from dashboard.drawing.compose import compose
from dashboard.drawing.leads import lead_at
from dashboard.drawing.sampled import Window
from dashboard.drawing.scene import Look
from dashboard.model.presets import presets
from dashboard.views import pages
from physics import Photon, Thermal, pair_creation, plasma, splitting, units
from tests.dashboard.support import by_label, sampled

pytestmark = pytest.mark.usefixtures("notes")

LOOK = Look("astro", 600, 500)


def scene_of(*arguments, **values):
    return compose(sampled(*arguments, **values), Window(), LOOK)


def click(scene, x, y):
    return lead_at(scene, x * scene.x.factor, y * scene.y.factor, LOOK)


@pytest.fixture(scope="module")
def winners():
    return scene_of("overview", "winners")


def test_the_splitting_curves_end_at_the_pair_threshold():
    result = sampled("vacuum", "splitting", theta=30)
    for curve in result.curves:
        assert curve.x[np.isfinite(curve.y)].max() == pytest.approx(4, rel=2e-3)
    assert "below the pair threshold" in result.notes[0]
    assert list(by_label(sampled("vacuum", "daughters", selection="dispersion").curves)) == ["X → OO"]


def test_each_spectrum_of_the_daughters_adds_up_to_its_rate():
    rates = by_label(sampled("vacuum", "splitting", Window(x_range=(1.5, 1.6))).curves)
    for label, curve in by_label(sampled("vacuum", "daughters", omega=1.5).curves).items():
        assert np.trapezoid(curve.y, curve.x) == pytest.approx(rates[label[:6]].y[0], rel=1e-3, abs=0)


def test_the_ray_starts_along_its_field_line_and_the_star_is_round():
    result = sampled("escape", "star", colatitude=40)
    lines = {each.legend: each.x + 1j * each.y for each in result.plot.outlines}
    ray, line = lines["Ray"], lines["Its field line"]
    assert ray[0] == pytest.approx(line[0]) == pytest.approx(1j * np.exp(-1j * np.radians(40)))
    assert np.angle((ray[1] - ray[0]) / (line[1] - line[0])) == pytest.approx(0, abs=0.03)
    assert "Lost to splitting" in lines and "Lost to pair creation" not in lines
    scene = compose(result, Window(), LOOK)
    assert (scene.x.high - scene.x.low) / 600 == pytest.approx((scene.y.high - scene.y.low) / 500)


@pytest.mark.parametrize("mode", "OX")
def test_the_drawn_photon_has_the_depth_one(mode):
    curves = sampled("escape", "depth", mode=mode).curves
    assert sum(curve.y[-1] for curve in curves) == pytest.approx(1, abs=0.03)


def test_the_free_paths_are_the_library_s():
    curves = by_label(sampled("overview", "paths", b=0.5, density=1e20).curves)

    def near(label, omega):
        index = np.searchsorted(curves[label].x, omega)
        return Photon(curves[label].x[index], np.pi / 3, "X"), curves[label].y[index]

    photon, path = near("Scattering", 0.4)
    sigma = plasma.scattering_cross_section(0.5, Thermal(0.02), photon, rtol=1e-3) * units.SIGMA_T_CM2
    assert path * units.LENGTH_CM * 1e20 * sigma == pytest.approx(1, rel=1e-2)
    photon, path = near("Splitting", 2.0)
    assert path * splitting.rate(0.5, photon) == pytest.approx(1, rel=1e-2)
    photon, path = near("Pair creation", 3.5)
    assert path * pair_creation.one_photon_rate(0.5, photon) == pytest.approx(1)


def test_the_map_marks_every_preset(winners):
    assert {preset.name for preset in presets()} <= {label.text.strip() for label in winners.labels}
    assert {"Scattering", "Splitting", "Pair creation"} <= {label.text for label in winners.labels}


@pytest.mark.parametrize("b", [1e-3, 0.08, 5])
def test_the_map_and_the_curves_name_the_same_winner(winners, b):
    paths = scene_of("overview", "paths", b=b)
    for omega in np.geomspace(1.3e-3, 8e3, 15):
        assert click(winners, b, omega).page == click(paths, omega, 3e-10 / units.LENGTH_CM).page


@pytest.mark.parametrize(
    ("b", "omega", "slug"), [(0.01, 0.02, "opacity"), (10, 0.5, "vacuum"), (1, 100, "pair-creation")]
)
def test_a_region_leads_to_its_page_with_the_same_photon(winners, b, omega, slug):
    lead, page = click(winners, b, omega), pages()[slug](x="b")
    page.arrive(lead)
    assert lead.page == slug
    assert [page.value(name) for name in ("b", "omega", "theta", "x")] == [b, omega, 60, "omega"]
    assert slug != "opacity" or (page.density, page.kT, page.mode) == (1e17, 0.02, "X")
    assert click(winners, 1e3, omega) is None
