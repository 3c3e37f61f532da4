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
    return scene_of("overview", "winners", length=1e20)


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
    paths = scene_of("overview", "paths", b=b, length=1e20)
    for omega in np.geomspace(1.3e-3, 8e3, 15):
        on_map, on_curves = click(winners, b, omega), click(paths, omega, 3e-10 / units.LENGTH_CM)
        is_unknown = b == 5 and 2 < omega * np.sin(np.pi / 3) < 1 + np.sqrt(11)
        assert on_map is on_curves is None if is_unknown else on_map.page == on_curves.page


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


def cross_sections(b, **values):
    curve = by_label(sampled("overview", "paths", b=b, **values).curves)["Scattering"]
    return curve.x, 1 / (curve.y * units.LENGTH_CM * 1e17 * units.SIGMA_T_CM2), curve.valid


@pytest.mark.parametrize("preset", presets(), ids=lambda preset: preset.name)
def test_scattering_is_the_thermal_average_at_every_preset(preset):
    omega, sigma, is_solid = cross_sections(preset.b)
    lines = (2 * omega + 0.75 * omega**2) / (2 * preset.b)
    some = np.isfinite(sigma) & (lines < 8) & (np.arange(omega.size) % 4 == 0)
    photon = Photon(omega[some], np.pi / 3, "X")
    exact = plasma.scattering_cross_section(preset.b, Thermal(0.02), photon, rtol=1e-3)
    assert np.all(np.abs(sigma[some] / exact - 1) < np.where(is_solid[some], 0.01, 0.1))
    assert is_solid[lines < 1.4].all() and np.isnan(sigma[omega > 100]).all()


def test_a_magnetars_line_has_its_height_and_no_winner():
    omega, sigma, _ = cross_sections(4.939)
    assert np.interp(2.6, omega, sigma) == pytest.approx(247, rel=0.02)
    paths, regions = (
        scene_of("overview", "paths", density=1e24),
        scene_of("overview", "winners", density=1e24),
    )
    assert click(paths, 2.6, 3e-10 / units.LENGTH_CM) is None
    assert click(regions, 4.939, 2.6) is None and click(regions, 2, 4 / 3).page == "opacity"
    assert "Not known" in {key.label for key in regions.keys}
