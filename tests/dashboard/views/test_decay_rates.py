import numpy as np
import pytest

from dashboard.drawing.sampled import Window
from dashboard.views.decay_rates import DecayRates
from tests.dashboard.support import by_label, sampled

ALPHA = 1 / 137.035999


@pytest.mark.parametrize("x", ["b", "n", "pz"])
def test_the_two_routes_agree(x):
    result = sampled("decay-rates", "rates", x=x, n=2)
    assert [curve.series.style.dash for curve in result.curves] == ["solid", "dashed"] * 2
    assert max(np.abs(curve.y).max() for curve in result.below) < 1e-6


@pytest.mark.parametrize(("particle", "fast", "slow"), [("electron", "−1", "+1"), ("positron", "+1", "−1")])
def test_the_first_level_has_its_weak_field_widths(particle, fast, slow):
    result = sampled("decay-rates", "rates", Window(overlays=("first_level_width",)), particle=particle)
    curves = by_label(result.curves + result.overlays)
    assert curves[f"Synchrotron, spin {fast}"].y[0] == pytest.approx(4 / 3 * ALPHA * 1e-6, rel=1e-2)
    assert curves[f"Self-energy, spin {slow}"].y[0] == pytest.approx(2 / 3 * ALPHA * 1e-9, rel=1e-2, abs=0)
    assert curves[f"Width of n = 1, spin {slow}"].y / curves[f"Synchrotron, spin {slow}"].y == pytest.approx(
        1
    )


def test_motion_along_the_field_dilates_the_lifetime():
    curve = sampled("decay-rates", "rates", x="pz", b=1).curves[0]
    proper = curve.y * np.sqrt(3 + curve.x**2)
    assert proper == pytest.approx(proper[0], rel=1e-6)


def test_off_the_shell_the_rate_turns_negative_and_the_page_says_so():
    result = sampled("decay-rates", "off_shell", b=1)
    curves = by_label(result.curves)
    assert np.interp(3, curves["Spin +1"].x, curves["Spin +1"].y) == pytest.approx(
        curves["Synchrotron, spin +1"].y[0], rel=2e-2
    )
    assert np.interp(3.2, curves["Spin +1"].x, curves["Spin +1"].y) < 0
    assert "gauge" in DecayRates.tabs["off-shell"].summary


def test_the_table_gives_the_classical_lifetime():
    assert sampled("decay-rates", "lifetimes", b=1e-4).columns[3][0] == pytest.approx(
        3e8 / (4 * ALPHA), rel=1e-3
    )
