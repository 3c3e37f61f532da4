"""Errors and remarks, on a page whose curve is σ = bω, so that the formulas of regression give them."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from dashboard.curves import Curve, Guess
from dashboard.fitting import FitWarning, fit
from dashboard.fitting.solving import Task
from dashboard.tracing import trace
from dashboard.ui.drawers.fit_report import with_error
from physics import Electron, Photon, compton
from tests.dashboard.support import Powers

X = np.geomspace(0.1, 10, 100)
NOISE = np.random.default_rng(1).normal(size=X.size)


def solved(y, vary=("b",), below=None, above=None, x=X):
    curve = Curve("", x, y, below, above, Guess("mc²"), Guess("σ_T"))
    return Task.of(Powers(b=1), "powers", curve, "linear", vary).solve(lambda fraction: None)


def test_error_bars_give_the_weighted_mean_and_its_error():
    bars = 0.05 * np.sqrt(X)
    y = 0.6 * X + bars * NOISE
    found, weight = solved(y, below=bars, above=bars), np.sum((X / bars) ** 2)
    b = np.sum(X * y / bars**2) / weight
    assert found.values["b"] == pytest.approx(b, rel=1e-6)
    assert found.errors["b"] == pytest.approx(weight**-0.5, rel=1e-3)
    assert found.residuals == pytest.approx((y - b * X) / bars, abs=1e-3)
    assert found.chi_square == pytest.approx(np.sum(((y - b * X) / bars) ** 2), rel=1e-6)
    assert (found.degrees_of_freedom, found.notes) == (99, ())


def test_the_bar_that_counts_is_the_one_towards_our_curve():
    x, y = np.ones(2), np.array([1.0, 2.0])
    found = solved(y, below=np.array([9, 1.0]), above=np.array([0.5, 9]), x=x)
    assert found.values["b"] == pytest.approx((1 / 0.5**2 + 2 / 1**2) / (1 / 0.5**2 + 1), rel=1e-4)


@pytest.mark.parametrize("is_relative", [True, False])
def test_without_bars_the_scatter_gives_the_error_and_a_stray_point_does_no_harm(is_relative):
    sigma = 0.03 * (0.6 * X if is_relative else np.ones_like(X))
    y = 0.6 * X + sigma * NOISE
    y[40] *= 30
    found, expected = solved(y), np.sum((X / sigma) ** 2) ** -0.5 * NOISE.std()
    assert 0.9 * expected < found.errors["b"] < 1.4 * expected
    assert abs(found.values["b"] - 0.6) < 3 * expected and not found.is_poor


@pytest.mark.parametrize("bars", [None, 0.01 * X])
def test_another_shape_is_called_poor(bars):
    found = solved(0.6 * X**1.1, below=bars, above=bars)
    assert found.is_poor and found.notes[0].startswith("The fit is poor")
    assert found.errors["b"] > 0.01  # ten times what the bars alone would give


def test_parameters_that_the_points_cannot_fix_are_named():
    found = solved(0.6 * X * (1 + 0.01 * NOISE), vary=["b", "factor", "theta"])
    assert found.values == pytest.approx({"b": 1, "factor": 0.6, "theta": 60}, rel=0.01)
    assert set(found.errors.values()) == {np.inf}
    assert "b and the factor cannot be told apart" in found.notes[0]
    assert "does not depend on θ" in found.notes[1]


def test_far_below_the_line_the_field_is_only_a_factor():
    omega = np.geomspace(1e-4, 1e-3, 30)
    y = compton.cross_section(0.1, Electron(), Photon(omega, np.pi / 3, "X")) * (1 + 0.02 * NOISE[:30])
    with pytest.warns(FitWarning, match="b and the factor cannot be told apart"):
        found = fit(Curve("", omega, y, 0.02 * y, 0.02 * y), "?page=compton&mode=X&b=0.2", ["b", "factor"])
    assert found.values == pytest.approx({"b": 0.2, "factor": 4}, rel=0.02)  # σ goes as (ω/b)²


def test_points_keep_their_order_and_those_without_a_value_are_counted():
    x = np.array([3, 1, np.nan, 2, 1e5])  # the last lies beyond the axis's bounds
    found = solved(2 * x * [1.1, 1, 1, 1 / 1.1, 1], vary=["factor"], x=x)
    assert found.values["factor"] == pytest.approx(2, rel=1e-3) and "Left out: 2" in found.notes[0]
    assert found.ratios == pytest.approx([1.1, 1, np.nan, 1 / 1.1, np.nan], rel=1e-3, nan_ok=True)


def test_a_cancel_ends_it_at_once():
    curve, fractions = Curve("", X, X, x_guess=Guess("mc²"), y_guess=Guess("σ_T")), []
    task = Task.of(Powers(), "powers", curve, "linear", ["b"])

    def report(fraction):
        fractions.append(fraction)
        if len(fractions) == 20:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        task.solve(report)
    assert len(fractions) == 20 and fractions == sorted(fractions) and fractions[-1] < 1


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.0712345, 0.000321, "0.07123 ± 0.00032"),
        (3.21449e12, 1.49e10, "(3.214 ± 0.015)×10¹²"),
        (-35.04, 0.996, "−35.0 ± 1.0"),
        (1234.0, 250.0, "1230 ± 250"),
        (0.0, 0.02, "0.000 ± 0.020"),
        (2.0, np.inf, "2 ± ∞"),
    ],
)
def test_a_value_is_written_to_its_error_s_second_digit(value, error, text):
    assert with_error(value, error) == text


@pytest.mark.parametrize("miss", [0.0, 0.6])
def test_the_errors_of_a_traced_picture_cover_a_tick_that_is_off_by_part_of_a_pixel(tmp_path, miss):
    omega = np.geomspace(0.01, 0.085, 300)
    figure = Figure(figsize=(5, 4), dpi=100)
    axes = figure.add_axes((0.1, 0.1, 0.8, 0.8), xlim=(0.01, 0.1), ylim=(1e-3, 100))
    axes.loglog(omega, compton.cross_section(0.1, Electron(), Photon(omega, np.pi / 3, "X")))
    figure.savefig(path := tmp_path / "figure.png")
    x, y = [(50 + miss, 0.01), (450 + miss, 0.1)], [(360, 1e-3), (40, 100)]
    (curve,) = trace(path, x, y, log_x=True, log_y=True)
    assert curve.x_pixel == pytest.approx(curve.x * (10 ** (1 / 400) - 1), rel=1e-6)
    found = fit(curve, "?page=compton&mode=X&b=0.13", vary=["b"])
    half_a_pixel = 0.1 * np.log(10) / 800  # of x, to which b is proportional
    assert abs(found.values["b"] - 0.1) < 2 * found.errors["b"] < 6 * half_a_pixel
