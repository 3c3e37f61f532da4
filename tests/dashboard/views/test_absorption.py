import numpy as np
import pytest

from dashboard.views.absorption import Absorption
from tests.dashboard.support import by_label, sampled

ALPHA = 1 / 137.035999


@pytest.mark.parametrize("b", [1e-4, 0.1])
def test_compton_scattering_agrees_on_each_line_and_not_between_them(b):
    result = sampled("absorption", "spectrum", b=b, theta=60, lines=2)
    centres = [2 * n * b / (1 + np.sqrt(1 + 1.5 * n * b)) for n in (1, 2)]
    assert [mark.x for mark in result.landmarks] == pytest.approx(centres, rel=1e-12)
    for difference in result.below:
        assert np.abs(difference.y[np.isin(difference.x, [mark.x for mark in result.landmarks])]).max() < 5e-3
        assert np.abs(difference.y).max() > 0.3


def test_along_the_field_the_peak_has_the_height_that_unitarity_gives():
    # Half of a linear mode has the right helicity: σ = ½ × 6π/ω², in units of σT = 8πα²/3.
    curve = sampled("absorption", "spectrum", b=1e-4, theta=0, split="spin", compton=False).curves[1]
    assert curve.y.max() == pytest.approx(3 * np.pi / 1e-8 / (8 * np.pi * ALPHA**2 / 3), rel=1e-3)


def test_the_close_up_is_a_lorentzian_of_the_classical_width():
    curve = by_label(sampled("absorption", "profile", b=1e-4, split="spin").curves)["to spin −1"]
    width = 4 / 3 * ALPHA * 1e-8
    assert curve.y / curve.y.max() == pytest.approx(1 / (1 + (2 * curve.x / width) ** 2), rel=2e-3)


def test_the_fundamental_has_the_classical_area():
    _, ordinary, extraordinary = sampled("absorption", "strengths", b=1e-4, theta=60).curves
    assert [ordinary.y[0], extraordinary.y[0]] == pytest.approx(
        3 * np.pi / (4 * ALPHA) * np.array([0.25, 1]), rel=1e-3
    )


def test_both_ways_of_taking_the_lines_apart_give_one_total():
    by_mode, by_spin = (
        sampled("absorption", "spectrum", b=1, split=s, compton=False) for s in ("mode", "spin")
    )
    (unpolarised, *modes), (total, *spins) = ([c.y for c in each.curves] for each in (by_mode, by_spin))
    for other in (unpolarised, total, sum(spins)):
        assert sum(modes) / 2 == pytest.approx(other)
    assert not by_mode.below


def test_a_harmonic_along_the_field_is_explained():
    with pytest.raises(ValueError, match="only the first line"):
        sampled("absorption", "profile", theta=180, line=2)


def test_a_control_stays_free_while_the_plots_beside_use_it():
    assert "omega" in Absorption(x="omega").disabled()
    assert "theta" not in Absorption(x="theta").disabled()
