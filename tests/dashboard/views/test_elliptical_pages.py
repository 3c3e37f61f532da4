"""The ellipticity on the pages: their numbers and labels, and all that carries it."""

import numpy as np
import pytest

import physics
from dashboard.comparing.picture import Picture
from dashboard.curves import Curve
from dashboard.drawing.sampled import Window
from dashboard.export.numbers import csv_text
from dashboard.export.scripts import script
from dashboard.fitting import fit
from dashboard.live.plot import compute
from dashboard.model import LinePlot
from dashboard.model.links import apply_link, write_link
from dashboard.model.lists import Listed
from dashboard.views import pages
from physics import Electron, Photon, Positron, Thermal, absorption, compton, plasma
from tests.dashboard.support import by_label, sampled

THETA, CHI = np.radians([60, 30])
PLOTS = [
    (slug, name, view.__name__)
    for slug in ("compton", "absorption", "opacity")
    for name, tab in pages()[slug].tabs.items()
    if "ellipticity" in tab.control_names and name != "events"  # which refuses it
    for view in tab.views
    if view.__name__ != "population"  # which has no photon in it
]


def numbers(found):
    return found.cells if found.cells is not None else np.concatenate([curve.y for curve in found.curves])


@pytest.mark.parametrize(("slug", "tab", "view"), PLOTS)
def test_every_plot_beside_the_control_obeys_it(slug, tab, view):
    """A positron at −χ is an electron at χ, and at the same χ it is not."""
    quick = {"mode": "O", "lines": 2}
    electron, mirrored, positron = (
        np.sort(numbers(sampled(slug, view, particle=particle, ellipticity=chi, **quick)), axis=None)
        for particle, chi in [("electron", 30), ("positron", -30), ("positron", 30)]
    )
    np.testing.assert_allclose(mirrored, electron, rtol=1e-6)
    assert positron.shape != electron.shape or not np.allclose(positron, electron, 1e-3, 0, equal_nan=True)
    assert "ellipticity" not in pages()[slug].tabs[tab].first


@pytest.mark.parametrize(
    ("slug", "function", "target"),
    [
        ("compton", compton.cross_section, Electron()),
        ("absorption", absorption.cross_section, Electron()),
        ("opacity", plasma.scattering_cross_section, Thermal(0.01)),
    ],
)
@pytest.mark.parametrize("along", ["omega", "ellipticity"])
def test_the_curves_are_the_librarys_and_say_that_they_are_elliptical(slug, function, target, along):
    curves = by_label(sampled(slug, "spectrum", b=0.1, omega=0.09, ellipticity=30, x=along, lines=2).curves)
    assert not {"O mode", "X mode"} & set(curves) and "Unpolarised" in curves
    for mode in "OX":
        curve = curves[f"{mode} mode (elliptical)"]
        omega, chi = (curve.x[::25], CHI) if along == "omega" else (0.09, np.radians(curve.x[::25]))
        expected = function(0.1, target, Photon(omega, THETA, mode, ellipticity=chi))
        np.testing.assert_allclose(curve.y[::25], expected, rtol=1e-3)


@pytest.mark.parametrize(
    ("values", "label"),
    [
        ({"ellipticity": 0}, "O mode"),
        ({"ellipticity": -45}, "O mode (circular)"),
        ({"ellipticity": 90}, "O mode (turned by 90°)"),
        ({"ellipticity": 10, "split": "channel"}, "O (elliptical) → X"),
        ({"ellipticity": 10, "split": "level", "mode": "X"}, "total (elliptical)"),
    ],
)
def test_a_label_names_the_shape(values, label):
    assert label in by_label(sampled("compton", "pattern", **values).curves)


def test_a_hidden_curve_stays_hidden_when_the_slider_moves():
    window = Window(hidden=("O mode",))
    curves = sampled("compton", "pattern", window, ellipticity=20).curves
    assert [curve.series.label for curve in curves if window.hides(curve)] == ["O mode (elliptical)"]


def test_a_list_of_ellipticities_is_one_family():
    curves = sampled("compton", "pattern", mode="O", ellipticity=Listed([0, 20, 45])).curves
    assert [curve.series.label for curve in curves] == [f"O mode, χ = {chi}°" for chi in (0, 20, 45)]


@pytest.mark.parametrize(
    ("view", "name"),
    [
        *(("spectrum", name) for name in ("lowest_level", "along_field")),
        *(("pattern", f"{name}_differential") for name in ("lowest_level", "proper_time", "along_field")),
    ],
)
def test_a_formula_for_linear_photons_says_so_and_draws_nothing(view, name):
    found = sampled("compton", view, Window(overlays=(name,)), mode="O", ellipticity=30, lines=1)
    assert found.overlays and all(np.isnan(curve.y).all() for curve in found.overlays)
    assert any("holds for the linear modes" in note for note in found.notes)


def test_a_formula_for_unpolarised_light_is_still_drawn():
    found = sampled(
        "compton", "spectrum", Window(overlays=("lowest_level",)), split="spin", ellipticity=30, lines=1
    )
    assert np.isfinite(found.overlays[0].y).all()


@pytest.mark.parametrize("particle", ["electron", "positron"])
def test_the_thomson_overlay_obeys_it(particle):
    window = Window(overlays=("magnetic_thomson",))
    found = sampled(
        "compton", "spectrum", window, b=1e-4, omega=1e-5, ellipticity=30, particle=particle, lines=1
    )
    ours = by_label(found.curves)
    for mode, theirs in zip("OX", found.overlays, strict=True):
        below = theirs.x < 0.9e-4
        assert theirs.series.label == f"Magnetic Thomson, {mode} (elliptical)"
        np.testing.assert_allclose(theirs.y[below], ours[f"{mode} mode (elliptical)"].y[below], rtol=2e-3)


def test_no_linear_estimate_goes_on_past_the_lines():
    found = sampled("opacity", "spectrum", omega=0.5, lines=1, ellipticity=30)
    assert not any("estimate" in label for label in by_label(found.curves))
    assert any("No estimate" in note for note in found.notes)


def test_the_wrong_helicity_says_why_nothing_absorbs_it():
    for view in ("spectrum", "profile", "strengths"):
        found = sampled("absorption", view, theta=0, ellipticity=45, mode="X", compton=False)
        assert any("turns against the lepton" in note for note in found.notes)


def test_links_pins_exports_and_scripts_carry_it(capsys):
    page, again = pages()["compton"](ellipticity=30, mode="X", lines=1), pages()["compton"]()
    page.plot_options["spectrum"].pins = [page.pinnable() | {"ellipticity": -45}]
    query = dict(entry.split("=") for entry in write_link(page)[1:].split("&"))
    assert apply_link(again, query) == [] and again.ellipticity == 30
    assert again.plot_options["spectrum"].pins[0]["ellipticity"] == -45

    result = compute(
        page.views["spectrum"], page.values(), Window(overlays=("lowest_level",)), None, coarse=False
    )
    picture, names = Picture(result.sampled, result.sampled.window, [], [], []), {}
    assert "χ = 30°" in page.stated(result.values)
    assert "ellipticity=30" in csv_text(picture, page, result.values)
    with physics.collect_notes():
        exec(script(picture, "natural"), names)
    omega, sigma = names["curves"]["X mode (elliptical)"]
    expected = compton.cross_section(0.1, Electron(), Photon(omega, THETA, "X", ellipticity=CHI))
    np.testing.assert_allclose(sigma, expected, rtol=1e-4)


def test_a_fit_finds_it_from_a_linear_start():
    omega = np.linspace(0.03, 0.16, 30)
    sigma = compton.cross_section(0.1, Positron(), Photon(omega, THETA, "X", ellipticity=-CHI))
    found = fit(Curve("X", omega, sigma), "?page=compton&particle=positron&b=0.1", vary=["ellipticity"])
    assert found.values["ellipticity"] == pytest.approx(-30, abs=0.02)


@pytest.mark.parametrize(("particle", "sign"), [("electron", 1), ("positron", -1)])
def test_synchrotron_light_turns_as_the_lepton_does(particle, sign):
    found = sampled("synchrotron", "circular", b=1e-4, n=3, particle=particle, spin=-sign)
    assert isinstance(found.plot, LinePlot) and [*by_label(found.curves)] == [
        "3 → 2",
        "3 → 1",
        "3 → 0",
        "all lines",
    ]
    curve = by_label(found.curves)["all lines"]
    cos = np.cos(np.radians(curve.x))
    np.testing.assert_allclose(curve.y, sign * 2 * cos / (1 + cos**2), atol=1e-3)
