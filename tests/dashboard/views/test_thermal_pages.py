"""The opacity and inverse-Compton pages, and the heat bath."""

import numpy as np
import pytest

from dashboard.drawing.sampled import Window
from dashboard.drawing.sampling import COARSEST, sample
from dashboard.model import evaluate
from dashboard.model.presets import field_of, presets
from dashboard.model.quantities import TEMPERATURE
from dashboard.model.typed import read_amount
from dashboard.views import pages
from physics import Blackbody, Electron, Photon, Thermal, inverse_compton, plasma, synchrotron, units
from tests.dashboard.support import by_label, sampled

pytestmark = pytest.mark.usefixtures("notes")


def test_opacity_opens_on_her_x_1_unless_a_field_was_chosen():
    page = pages()["opacity"]()
    assert page.value("b") == field_of("Her X-1")
    page.update(b=2)
    assert pages()["opacity"](page.settings).value("b") == 2
    page.reset()
    assert page.value("b") == field_of("Her X-1")


@pytest.mark.parametrize("coarse", [1, COARSEST])
def test_a_plasma_with_many_levels_filled_first_shows_its_absorption_and_says_so(coarse):
    page = pages()["opacity"]()
    page.update(b=0.05, kT=0.08, levels="thermal", mode="X")
    result = sample(page.views["spectrum"](page.values()), coarse=coarse)
    first, photon = result.curves[0], Photon(result.curves[0].x, np.radians(60), "X")
    absorbed = plasma.absorption_cross_section(0.05, Thermal(0.08, levels="thermal"), photon, profile="sharp")
    assert first.y == pytest.approx(absorbed, rel=1e-12) and 1e3 < first.y.max() < 1e7
    assert first.series.label.endswith("absorption") and not first.series.is_main
    assert any("show absorption" in note for note in result.notes)


def test_within_the_lines_absorption_is_nearly_all_of_the_scattering():
    arguments = 0.4, Thermal(0.03, levels="thermal"), Photon(np.array([0.3, 0.35, 0.6]), 1.05, "X")
    absorbed = plasma.absorption_cross_section(*arguments, profile="sharp")
    assert plasma.scattering_cross_section(*arguments, rtol=1e-2) == pytest.approx(absorbed, rel=0.1)


def test_the_lines_sharpen_towards_90_degrees_and_their_cut_offs_are_marked():
    b, heights = field_of("Her X-1"), []
    for theta in (30, 60, 80, 90):
        result = sampled("opacity", "spectrum", theta=theta)
        heights.append(by_label(result.curves)["X mode"].y.max())
        first = next(mark for mark in result.landmarks if mark.label == "cut-off 1")
        assert first.x == pytest.approx((np.sqrt(1 + 2 * b) - 1) / np.sin(np.radians(theta)))
    assert heights == sorted(heights) and heights[-1] > 30 * heights[0]


def test_the_free_path_is_one_over_density_and_cross_section():
    curve = by_label(sampled("opacity", "free_path", density=3e20).curves)["O mode"]
    sigma = plasma.scattering_cross_section(
        field_of("Her X-1"), Thermal(0.01), Photon(curve.x[0], np.pi / 3, "O")
    )
    assert curve.y[0] * units.LENGTH_CM == pytest.approx(1 / (3e20 * sigma * units.SIGMA_T_CM2), rel=2e-3)


@pytest.mark.parametrize("preset", presets(), ids=lambda preset: preset.name)
@pytest.mark.parametrize(
    ("slug", "view"), [("opacity", "spectrum"), ("inverse-compton", "cooling"), ("decay-rates", "heat_bath")]
)
def test_every_preset_has_a_whole_curve(slug, view, preset):
    curves = sampled(slug, view, b=preset.b).curves
    (main,) = [curve for curve in curves if curve.series.is_main]
    y = np.fmax.reduce([main.y, *(curve.y for curve in curves if "bound" in curve.series.label)])
    assert main.x.size > 40 and np.all(np.isfinite(y) & (y != 0))


def test_the_cooling_length_is_the_kinetic_energy_over_its_loss_per_distance():
    curve = by_label(sampled("inverse-compton", "lengths", b=1, theta_min=120, theta_max=30).curves)[
        "To cool"
    ]
    gamma, pz = curve.x[21], np.sqrt(curve.x[21] ** 2 - 1)
    loss = inverse_compton.loss_rate(1, Electron(pz=pz), Blackbody(1e-3, *np.radians([30, 120])))
    assert curve.y[21] == pytest.approx((gamma - 1) * pz / gamma / loss, rel=2e-3)


def test_cooling_takes_all_final_levels_or_is_named_a_bound():
    b, light = 0.0724, Blackbody(1e-3, 0, np.pi / 2)
    result = sampled("inverse-compton", "cooling", Window(x_range=(10, 1e5)), b=b, final="further")
    whole, bound = (by_label(result.curves)[name] for name in ("Cooling rate", "Cooling rate, lower bound"))
    last = np.flatnonzero(np.isfinite(whole.y))[-1]
    expected = inverse_compton.loss_rate(b, Electron(pz=np.sqrt(whole.x[last] ** 2 - 1)), light, rtol=1e-4)
    assert whole.y[last] == pytest.approx(expected, rel=1e-3) and bound.y[last] < 0.999 * whole.y[last]
    free = by_label(result.overlays)["Klein–Nishina cooling"]
    assert np.isnan(whole.y[-1]) and free.valid[-1] and free.y[-1] == pytest.approx(4.6e-11, rel=0.01)
    assert any("level 0" in note for note in result.notes)


def test_a_bound_that_is_out_of_view_is_not_mentioned():
    result = sampled("inverse-compton", "cooling", Window(x_range=(10, 1000)))
    assert list(by_label(result.curves)) == ["Cooling rate"] and not result.notes


def test_the_opening_spectrum_has_the_photons_that_excite_the_lepton():
    (curve,) = sampled("inverse-compton", "upscattered").curves
    at, given = np.argmin(np.abs(curve.x - 1)), (field_of("4U 0142+61"), Electron(pz=np.sqrt(1e6 - 1)))
    parts = [
        inverse_compton.spectrum(*given, Blackbody(1e-3, 0, np.pi / 2), curve.x[at], n_final=n, rtol=1e-4)
        for n in range(9)
    ]
    assert curve.y[at] == pytest.approx(curve.x[at] * sum(parts), rel=1e-3) and parts[0] < 0.8 * sum(parts)
    (beyond,) = sampled("inverse-compton", "upscattered", b=0.0724).curves
    assert beyond.series.label.endswith("lower bound")


def test_a_cool_bath_leaves_only_the_vacuum_rate():
    curves = by_label(sampled("decay-rates", "heat_bath", b=1).curves)
    assert curves["Total"].y[0] == pytest.approx(synchrotron.rate(1, Electron(1)), rel=1e-6)
    assert 0 < curves["Annihilation"].y[-1] < curves["Absorption"].y[-1] < curves["Total"].y[-1]


@pytest.mark.parametrize("text", ["1 keV", "1.16045e7 K", "11.6045 MK"])
def test_a_temperature_may_be_typed_in_kelvin(text):
    assert read_amount(text, TEMPERATURE, "natural") == pytest.approx(1 / units.MC2_KEV, rel=1e-5)


@pytest.mark.parametrize(("b", "gamma"), [(4.939, 100), (0.0724, 10), (0.0724, 1000)])
def test_the_scattered_spectrum_is_true_between_its_points(b, gamma):
    (curve,) = sampled("inverse-compton", "upscattered", b=b, gamma=gamma).curves
    seen = np.flatnonzero((curve.y[:-1] > 1e-4 * curve.y.max()) & (np.diff(np.log(curve.x)) > 0.05))
    between = evaluate(curve.series.y, np.sqrt(curve.x[seen] * curve.x[seen + 1]))
    assert np.sqrt(curve.y[seen] * curve.y[seen + 1]) == pytest.approx(between, rel=0.25, abs=0)
