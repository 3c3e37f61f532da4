import re

import numpy as np
import pytest

from dashboard.drawing.compose import compose
from dashboard.drawing.sampled import Window
from dashboard.drawing.scene import Look
from tests.dashboard.support import by_label, sampled

ALPHA = 1 / 137.035999


def mass(b, n, m):
    return np.sqrt(1 + 2 * n * b) + np.sqrt(1 + 2 * m * b)


def named(result):
    """The two levels and the place of each threshold that is named on hover."""
    return [(*map(int, re.findall(r"\d+", mark.name)), mark.x) for mark in result.landmarks if mark.name]


def test_every_threshold_in_range_is_named_once():
    result = sampled("pair-creation", "sawtooth", b=0.3, theta=50, levels=20)
    sine, last = np.sin(np.radians(50)), result.curves[0].x[-1]
    expected = {(n, m): mass(0.3, n, m) / sine for m in range(30) for n in range(m + 1)}
    assert {(n, m): x for n, m, x in named(result)} == pytest.approx(
        {levels: x for levels, x in expected.items() if x < last}, rel=1e-9
    )
    assert len(named(result)) == len({found[:2] for found in named(result)}) > 60


def test_thresholds_are_found_along_the_field_strength():
    found = named(sampled("pair-creation", "sawtooth", x="b", omega=3))
    assert len(found) > 30
    assert [mass(b, n, m) for n, m, b in found] == pytest.approx([3] * len(found))


def test_the_teeth_are_the_same_on_both_sides_of_ninety_degrees():
    curve = sampled("pair-creation", "sawtooth", x="theta", b=1, omega=6).curves[0]
    assert curve.x == pytest.approx(180 - curve.x[::-1])
    assert curve.y == pytest.approx(curve.y[::-1], rel=1e-4, abs=0)


def test_the_first_tooth_is_that_of_daugherty_and_harding():
    curves = by_label(sampled("pair-creation", "sawtooth", b=1).curves)
    k, rate = curves["O mode"].x, curves["O mode"].y
    first = (k > 2) & (k < 1 + 3**0.5)
    expected = 4 * ALPHA * np.exp(-(k[first] ** 2) / 2) / (k[first] ** 2 * np.sqrt(k[first] ** 2 - 4))
    assert rate[first] == pytest.approx(expected, rel=1e-6)
    assert k[first][0] - 2 < 2e-3 and not curves["X mode"].y[first].any()


def test_the_mean_free_path_is_one_over_the_rate_and_its_axis_keeps_the_shortest():
    window = Window(overlays=("quasi_classical_pair_creation",))
    rate, path = (
        sampled("pair-creation", "sawtooth", window, b=0.02, levels=300, shown=s) for s in ("rate", "path")
    )
    for one, other in zip(rate.curves + rate.overlays, path.curves + path.overlays, strict=True):
        assert (one.y * other.y)[one.y > 0] == pytest.approx(1)
    y = compose(path, window, Look()).y
    assert y.low < np.nanmin(path.curves[0].y) and y.high / y.low < 1e15


def test_the_spins_add_up_to_the_total():
    *parts, total = sampled("pair-creation", "sawtooth", b=1, split="spin").curves
    assert sum(part.y for part in parts) == pytest.approx(total.y, rel=1e-12, abs=0)


def test_crowded_thresholds_get_a_note_and_a_zoom_resolves_them():
    assert "Zoom in" in sampled("pair-creation", "sawtooth", levels=100).notes[0]
    zoomed = sampled("pair-creation", "sawtooth", Window(x_range=(5.2, 5.23)), levels=100)
    expected = {(n, m) for m in range(100) for n in range(m + 1) if 5.2 < mass(0.1, n, m) < 5.23}
    assert not zoomed.notes and {found[:2] for found in named(zoomed)} == expected


@pytest.mark.parametrize(
    ("values", "window", "reason"),
    [
        ({"b": 10, "mode": "X"}, (2, 5), "X-mode pairs need ω sinθ > 5.5826 mc² here"),
        ({"b": 10}, (2, 5), "“X mode”: its pairs need ω sinθ > 5.5826 mc² here"),
        ({"theta": 180}, None, "a photon along the field"),
        ({"b": 1e-4}, None, "so weak a field"),
        ({"b": 1e-4, "shown": "path"}, None, "so weak a field"),
        ({}, (2, 30), "Raise “Levels shown”"),
    ],
)
def test_what_is_not_drawn_is_explained(values, window, reason):
    assert reason in sampled("pair-creation", "sawtooth", Window(x_range=window), **values).notes[0]


def test_pairs_are_born_on_the_open_levels_alone():
    shares = sampled("pair-creation", "birth_levels", b=1, omega=6.1).cells
    n = np.arange(13)
    assert np.array_equal(shares > 0, mass(1, n, n[:, None]) < 6.1)
    assert np.nansum(shares) == pytest.approx(1) and shares == pytest.approx(shares.T, nan_ok=True)


def test_the_electrons_levels_add_up_to_the_third_partys_rate():
    curves = sampled("pair-creation", "birth_spectrum", b=1, omega=5).curves
    assert [curve.y.sum() / ALPHA for curve in curves] == pytest.approx(
        [6.230722715e-2, 8.185491436e-2, 4.275953994e-2]
    )


def test_too_many_levels_for_the_map_say_what_to_do():
    with pytest.raises(ValueError, match=r"1,800 levels are open.*lower energy"):
        sampled("pair-creation", "birth_levels", omega=20.001)


def test_head_on_photons_make_teeth_about_breit_and_wheeler():
    head_on = {"b": 0.02, "theta_1": 0, "theta_2": 180, "pair_split": "total", "pair_levels": 60}
    curve = sampled("pair-creation", "two_photon", Window(x_range=(1.28, 1.4)), **head_on).curves[0]
    v = np.sqrt(1 - 1 / curve.x**2)
    free = 3 / 16 * (1 - v**2) * ((3 - v**4) * np.log((1 + v) / (1 - v)) - 2 * v * (2 - v**2))
    assert np.trapezoid(curve.y, curve.x) == pytest.approx(np.trapezoid(free, curve.x), rel=0.05)


def test_the_energy_axis_opens_at_the_threshold_of_unequal_photons():
    result = sampled(
        "pair-creation", "two_photon", equal=False, omega_1=3, omega_2=0.4, theta_1=0, theta_2=180
    )
    assert named(result)[0] == pytest.approx((0, 0, 1 / 0.4))
    assert 0.8 / 0.4 < result.curves[0].x[0] < 1 / 0.4


def test_the_azimuth_has_mirror_symmetry_and_meets_the_plot_against_the_angle():
    round_b = sampled("pair-creation", "by_azimuth", rtol=1e-6).curves
    by_angle = sampled("pair-creation", "by_angle", Window(x_range=(150, 160)), rtol=1e-6).curves
    for one, other in zip(round_b, by_angle, strict=True):
        assert one.y == pytest.approx(one.y[::-1], rel=1e-5)
        assert one.y[one.x == 180] == pytest.approx(other.y[0], rel=1e-5)


@pytest.mark.parametrize(("mode", "threshold"), [("O", 2), ("X", 4), (None, 2)])
def test_the_labelled_threshold_is_that_of_the_photon_s_mode(mode, threshold):
    plot = sampled("pair-creation", "sawtooth", b=4, mode=mode).plot
    assert [mark.x for mark in plot.landmarks(1.5, 6) if mark.label] == pytest.approx([threshold])
