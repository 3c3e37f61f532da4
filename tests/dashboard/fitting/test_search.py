"""Fits from a field that is off by a factor of two. The points come from the library, not from a page."""

from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pytest

from benchmarks.fits import CASES, GOAL, drawn
from dashboard.curves import Curve, Guess
from dashboard.fitting import fit
from physics import Electron, Photon, Thermal, collect_notes, compton, plasma

KEV, THOMSON = 510.99895, 6.6524587e-25


def assert_found(found, truth, within):
    assert not found.is_poor and found.trials < GOAL
    for name, value in truth.items():
        assert abs(found.values[name] - value) < 4 * found.errors[name] < within * value, name


@pytest.mark.parametrize(
    ("case", "kind", "seed"),  # an even seed starts from twice the field, an odd one from half
    [
        ("compton", "digitised", 1),
        ("one line", "error bars", 3),  # the second line of half the field lies on it
        ("pairs", "error bars", 0),  # its last point lies a hair below a threshold
        ("pairs", "digitised", 1),
    ],
)
def test_narrow_lines_and_thresholds_are_found(case, kind, seed):
    with collect_notes():
        curve, link, truth = drawn(CASES[case], kind, seed)
    assert_found(fit(curve, link, list(truth)), truth, within=0.06)


def test_a_line_that_nearly_meets_a_point_is_put_on_the_right_side_of_it():
    omega = np.geomspace(0.02, 0.2, 100)
    sigma = 2 * compton.cross_section(0.07, Electron(), Photon(omega, np.radians(50), "X"))
    y = sigma * (1 + 0.03 * np.random.default_rng(0).normal(size=523)[-100:])
    truth = {"b": 0.07, "theta": 50, "factor": 2}
    found = fit(Curve("", omega, y, 0.03 * y, 0.03 * y), "?page=compton&mode=X&b=0.035", list(truth))
    assert_found(found, truth, within=0.04)


def test_across_the_field_the_angle_has_an_error_though_the_curve_is_stationary():
    omega = np.geomspace(0.02, 0.2, 60)
    y = compton.cross_section(0.07, Electron(), Photon(omega, np.pi / 2, "X"))
    found = fit(Curve("", omega, y, 0.03 * y, 0.03 * y), "?page=compton&mode=X&b=0.1", ["b", "theta"])
    assert found.values["theta"] == pytest.approx(90, abs=0.5) and 1 < found.errors["theta"] < 10


def test_a_hot_line_in_kev_and_square_centimetres():
    omega = np.geomspace(0.03, 0.12, 40)
    sigma = plasma.scattering_cross_section(0.08, Thermal(0.02), Photon(omega, np.radians(50), "X"))
    y = sigma * THOMSON * (1 + 0.02 * np.random.default_rng(0).normal(size=40))
    curve = Curve("hot", omega * KEV, y, 0.02 * y, 0.02 * y, Guess("keV"), Guess("cm²"))
    found = fit(curve, "?page=opacity&mode=X&theta=50&b=0.16&kT=0.006", vary=["b", "kT"])
    assert_found(found, {"b": 0.08, "kT": 0.02}, within=0.04)
    query = dict(parse_qsl(found.link[1:]))
    assert {name: float(query[name]) for name in ("b", "kT", "theta")} == found.values | {"theta": 50}


def test_units_are_the_link_s_and_the_angle_stays_on_its_side():
    omega = np.geomspace(0.02, 0.2, 50)
    sigma = compton.cross_section(0.07, Electron(), Photon(omega, np.radians(35), "O"))
    curve = Curve("O mode", omega * KEV, sigma * THOMSON)
    found = fit(curve, "?page=compton&units=astro&b=0.04&theta=100", ["theta", "b"])
    assert found.against == "O mode" and found.values == pytest.approx({"theta": 145, "b": 0.07}, rel=1e-5)
    with pytest.raises(ValueError, match="x has no unit"):
        fit(curve, "compton", ["b"])
    with pytest.raises(ValueError, match="no unit of cross section"):
        fit(replace(curve, x_guess=Guess("keV"), y_guess=Guess("keV")), "compton", ["b"])


def test_an_x_that_counts_in_the_cyclotron_energy_follows_the_field():
    ratio = np.geomspace(0.3, 2.5, 50)
    sigma = compton.cross_section(0.2, Electron(), Photon(0.2 * ratio, np.radians(60), "X"))
    found = fit(Curve("", ratio, sigma, x_guess=Guess("ω/b")), "?page=compton&mode=X&b=0.1", "b")
    assert found.values["b"] == pytest.approx(0.2, rel=1e-5)


@pytest.mark.parametrize(
    ("link", "options", "cause"),
    [
        (
            "compton",
            {"vary": []},
            "Nothing is varied. A fit of this plot can vary b, theta, ellipticity, pz, factor",
        ),
        ("compton", {"vary": ["kT"]}, "'kT' is no parameter of this page"),
        ("compton", {"vary": ["n"]}, "'n' is not continuous"),
        ("compton", {"vary": ["omega"]}, "runs along x"),
        ("compton", {"vary": ["b", "theta", "factor"]}, "more points than parameters"),
        ("?page=compton&theta=10,20", {"vary": ["b"]}, "one value of each parameter, and not θ = 10°, 20°"),
        ("compton", {"vary": ["b"], "against": "Y mode"}, "no curve 'Y mode', only .*'X mode'"),
        ("compton", {"vary": ["b"], "plot": "sky"}, "no curves to fit"),
        ("opacity", {"vary": ["density"]}, "does not depend on density"),
    ],
)
def test_what_cannot_be_fitted_is_named(link, options, cause):
    with pytest.raises(ValueError, match=cause):
        fit(Curve("three", [0.02, 0.03, 0.05], [1, 2, 3]), link, **options)
