"""Exact values, the panel below, a CSV on typed points, and a script's variables."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.picture import Picture
from dashboard.comparing.places import at_landmarks, at_markers
from dashboard.comparing.readings import Wording
from dashboard.comparing.waiting import finished_picture
from dashboard.curves import read_curves
from dashboard.drawing.exact import digits_of
from dashboard.drawing.scene import Look
from dashboard.export.numbers import csv_text
from dashboard.export.scripts import script
from dashboard.export.variables import variables_of
from dashboard.model import Series, X
from dashboard.model.links import write_link
from dashboard.model.lists import Listed
from dashboard.views.by_name import page_from
from physics import Electron, Photon, Positron, annihilation, compton
from tests.dashboard.support import Powers, by_label, live_powers, powers, sampled

KEV, SIGMA_T = 510.99895, 6.6524587e-25


def picture_of(link, view="spectrum"):
    page = page_from(link, {})
    return page, finished_picture(page, view)


def cross_section(b, omega, theta, mode):
    return compton.cross_section(b, Electron(), Photon(omega, np.radians(theta), mode))


def with_lower(choice, **values):
    live, settle = live_powers(**values)
    comparison = Comparison(live)
    live.options.lower = choice
    settle(lambda: comparison.is_settled)
    return comparison, lambda: settle(lambda: comparison.is_settled)


def run(text):
    exec(text, made := {"__name__": "test"})
    return made


def test_an_estimate_shows_two_digits():
    assert {digits_of(curve) for curve in sampled("overview", "paths").curves[:3]} == {2}


@pytest.mark.parametrize(("rtol", "digits"), [("1e-6", 6), ("1e-4", 4)])
def test_the_marker_has_the_value_at_its_own_x_to_the_digits_that_are_sure(rtol, digits):
    page, picture = picture_of(f"page=compton&lines=1&mode=X&omega=0.09661&rtol={rtol}&units=astro")
    (place,) = at_markers([page.omega], picture.sampled.curves)
    wording = Wording(picture.sampled.plot, picture.window, "astro")
    ((name, text),) = wording.values(place)
    mantissa = text.partition("×")[0]
    expected = cross_section(0.1, 0.09661, 60, "X") * SIGMA_T
    assert name == "X mode" and wording.where(place) == f"ω = {0.09661 * KEV:.7g} keV"
    assert digits - 1 <= len(mantissa.replace(".", "")) <= digits
    assert float(mantissa) == pytest.approx(
        expected / 10 ** np.floor(np.log10(expected)), rel=10.0 ** (1 - digits)
    )


def test_lines_and_thresholds_are_listed_at_their_closed_forms_for_each_member():
    _, picture = picture_of("page=compton&b=10&lines=1&mode=X&theta=45,90")
    found, _ = at_landmarks(picture.sampled, picture.sampled.curves)
    wording = Wording(picture.sampled.plot, picture.window, "natural")
    places = {f"{place.name}, for {wording.in_common(place)}": place for place in found}
    for theta in (45, 90):
        sine = np.sin(np.radians(theta))
        line, threshold = (places[f"{n}, for θ = {theta}°"] for n in ("n = 1", "pair threshold (just below)"))
        assert line.x == pytest.approx(20 / (1 + np.sqrt(1 + 20 * sine**2)), rel=1e-9)
        assert threshold.x == pytest.approx(2 / sine, rel=1e-9)
        assert [reading.curve.relations[1] for reading in line.readings] == [f"theta={theta}"]


def test_a_crossing_is_where_the_two_are_equal():
    live, _ = live_powers(b=3.0)
    (place,), count = at_landmarks(live.current.sampled, live.current.sampled.curves)
    assert (place.name, count) == ("linear = square", 1) and place.x == pytest.approx(1, rel=1e-6)
    assert [reading.y for reading in place.readings] == pytest.approx([3, 3], rel=1e-6)


def test_the_crossover_of_annihilation_is_exact():
    page, picture = picture_of("page=annihilation", "crossover")
    (place,), _ = at_landmarks(picture.sampled, picture.sampled.curves)
    pair = Electron(pz=page.pz), Positron(pz=-page.pz)
    two = annihilation.two_photon_cross_section(place.x, *pair, omega_min=page.omega_min)
    assert annihilation.one_photon_cross_section(place.x, *pair) == pytest.approx(two, rel=3 * page.rtol)


def test_one_curve_over_another_even_if_they_are_hidden():
    comparison, settle = with_lower(["square", "linear"], b=Listed([2, 5]))
    comparison.live.options.hidden = ["square", "b=2"]
    settle()
    (ratio,) = comparison.lower.value.curves
    assert ratio.series.label == "square, b = 5 ÷ linear, b = 5" and ratio.y == pytest.approx(ratio.x)


def test_members_over_one_of_them():
    comparison, _ = with_lower(["live", "b=2"], b=Listed([2, 5]))
    ratios = by_label(comparison.lower.value.curves)
    assert set(ratios) == {f"{kind}, b = 5 ÷ {kind}, b = 2" for kind in ("linear", "square")}
    assert all(ratio.y == pytest.approx(2.5) for ratio in ratios.values())


def test_the_panel_says_when_its_curve_is_absent_and_goes_with_its_pin():
    comparison, settle = with_lower(["live", "pin 1"], b=2.0)
    assert "needs a curve" in " ".join(Picture.of(comparison).notes())
    comparison.pin()
    comparison.live.page.update(b=6.0)
    settle()
    assert [curve.y.mean() for curve in comparison.lower.value.curves] == pytest.approx([3, 3])
    comparison.live.options.unpin("pin 1")
    settle()
    assert len(Picture.of(comparison).scenes(Look(), 100)) == 1


def test_live_over_a_pin_resolves_the_lines_of_both_and_reaches_the_script_and_the_link():
    link = "page=compton&lines=1&mode=X&theta=90&b=0.1&spectrum.pins=b:0.09&spectrum.lower=live;pin 1"
    page, picture = picture_of(link)
    (ratio,) = picture.lower.curves
    expected = cross_section(0.1, ratio.x, 90, "X") / cross_section(0.09, ratio.x, 90, "X")
    assert ratio.y == pytest.approx(expected, rel=5e-4)
    lines = [np.sqrt(1 + 2 * b) - 1 for b in (0.1, 0.09)]
    assert ratio.x[[ratio.y.argmax(), ratio.y.argmin()]] == pytest.approx(lines, rel=1e-4)
    assert run(script(picture, "natural"))["curves"][ratio.series.label][1] == pytest.approx(
        expected, rel=5e-4
    )
    assert page_from(write_link(page), {}).plot_options["spectrum"].lower == ["live", "pin 1"]


def test_the_slope_of_a_power_is_its_exponent_up_to_the_ends():
    comparison, _ = with_lower(["slope"])
    linear, square = comparison.lower.value.curves
    assert linear.y == pytest.approx(1, rel=1e-9) and square.y == pytest.approx(2, rel=1e-9)


def test_the_slope_through_a_line_is_the_library_s():
    _, picture = picture_of(
        "page=compton&lines=1&mode=X&theta=90&spectrum.lower=slope&spectrum.overlays=none"
    )
    (slope,) = picture.lower.curves
    x, step = slope.x[1:-1], 1e-7
    up, down = (
        [
            compton.cross_section(0.1, Electron(), Photon(at * (1 + s), np.pi / 2, "X"), rtol=1e-10)
            for at in x[::7]
        ]
        for s in (step, -step)
    )
    assert slope.y[1:-1:7] == pytest.approx(np.log(np.divide(up, down)) / (2 * step), rel=1e-2, abs=5e-3)
    # From ω²/(b − ω)² + ω²/(b + ω)²
    assert slope.y[0] == pytest.approx(2 + 6 * (slope.x[0] / 0.1) ** 2, abs=0.02)


def test_a_csv_on_typed_points_has_exactly_those(tmp_path):
    page, picture = picture_of("page=compton&units=astro&theta=30,60&spectrum.lower=O mode;X mode&lines=1")
    text = csv_text(picture, page, page.values(), "10, 1, 2, 5 keV, 0.3 MeV")
    (file := tmp_path / "grid.csv").write_text(text, "utf-8")
    curve = {curve.name: curve for curve in read_curves(file)}["X mode, θ = 30°"]
    energies = np.array([1, 2, 5, 10, 300])
    assert curve.x == pytest.approx(energies, rel=1e-12)
    assert curve.y == pytest.approx(cross_section(0.1, energies / KEV, 30, "X") * SIGMA_T, rel=2e-4, abs=0)
    head, *rows = csv.reader(line for line in text.splitlines() if not line.startswith("#"))
    ratio = [float(row[head.index("O mode, θ = 60° ÷ X mode, θ = 60°")]) for row in rows]
    o, x = (cross_section(0.1, energies / KEV, 60, mode) for mode in "OX")
    assert ratio == pytest.approx(o / x, rel=4e-4) and "Cut short" not in text


def test_a_point_out_of_reach_is_named_and_a_bad_grid_refused():
    page, picture = picture_of("page=compton&mode=X&lines=1&spectrum.overlays=none")
    text = csv_text(picture, page, page.values(), "0.01, 1000")
    assert "“X mode” has no finite value, or is out of reach, at 1000 mc²" in text
    for grid, why in (
        ("1, two", "not a number"),
        ("-1, 1", "between"),
        ("1:2:2001", "2,000"),
        ("3°", "unit"),
    ):
        with pytest.raises(ValueError, match=f"The points .* cannot be used.*{why}"):
            csv_text(picture, page, page.values(), grid)


def test_a_script_has_the_parameters_as_variables_but_not_a_pin_s():
    page = page_from("page=compton&lines=1&mode=X&theta=70&spectrum.pins=b:0.2", {})
    live, settle = live_powers(page=page, view="spectrum")
    comparison = Comparison(live)
    live.param.trigger("changed")
    settle(lambda: comparison.is_settled)
    text = script(
        Picture.of(comparison), "natural", "", variables_of(page.views["spectrum"], live.current.values)
    )
    assert "\nb = 0.1\n" in text and "\ntheta = 70.0  # deg\n" in text
    curves = run(text.replace("\nb = 0.1\n", "\nb = 0.11\n").replace("theta = 70.0", "theta = 50"))["curves"]
    for name, b, theta in (("X mode", 0.11, 50), ("X mode (b = 0.2)", 0.2, 70)):
        assert curves[name][1] == pytest.approx(cross_section(b, curves[name][0], theta, "X"), rel=3e-4)


def test_a_parameter_that_a_view_has_worked_into_a_number_is_no_variable():
    def view(p):
        return replace(powers(p), series=[Series("both", p.b * X + p.b**2 + p.theta * X)])

    assert list(variables_of(view, Powers(b=3.0).values()).names) == ["theta"]
