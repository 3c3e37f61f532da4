"""The amplitude tab of the Compton page."""

import numpy as np
import pytest

from dashboard.drawing.sampled import Window
from dashboard.drawing.sampling import sample
from dashboard.model import evaluate
from dashboard.views.compton import Compton
from physics import Electron, Photon, compton, published
from tests.dashboard.support import by_label


def shown(view, **values):
    page = Compton(tab="amplitude", **values)
    return sample(page.views[view](page.values()))


@pytest.mark.parametrize("parts", ["diagram", "level", "spin"])
@pytest.mark.parametrize("state", [{"mode": "X"}, {"n": 3, "particle": "positron", "b": 0.05}])
def test_the_parts_make_up_the_total_and_negative_ones_are_dashed(parts, state, notes):
    curves = by_label(shown("shares", parts=parts, lines=2, **state).curves)
    total = curves.pop("total").y
    assert curves.pop("sum up to n = 12").y == pytest.approx(total, rel=3e-4)
    signed = {label: curve.y for label, curve in curves.items() if not label.startswith("−")}
    assert sum(signed.values()) == pytest.approx(total, rel=1e-6)
    for label, share in signed.items():
        if (share < 0).any():
            mirrored = curves[f"−({label})"]
            assert mirrored.series.style.dash == "dashed"
            np.testing.assert_array_equal(mirrored.y, np.where(share < 0, -share, np.nan))


def test_the_bars_show_the_two_spins_cancel():
    curves = by_label(shown("at_marker", b=10, omega=1e-9, mode="X").curves)
    size = 10 / (2e-9 * 21**0.5)  # b/2ωE₀
    bars = [curves[f"{diagram}, spin {spin}"].y[1] for diagram in "su" for spin in ("−1", "+1")]
    assert bars == pytest.approx([size, -size, -size, size], rel=1e-4)
    assert curves["whole level"].y == pytest.approx([0, 1, 0, 0], abs=1e-4)


def test_of_many_levels_the_bars_hold_the_largest_and_state_the_rest(notes):
    result = shown("at_marker", b=0.02, omega=0.8, theta=90)
    levels = by_label(result.curves)["whole level"]
    given = 0.02, Electron(), Photon(0.8, np.pi / 2)
    shares = compton.contribution_channels(*given, rtol=1e-4)
    assert np.argmax([shares.select(n_virtual=n) for n in range(200)]) in levels.x
    assert f"The levels that are not shown make up {1 - levels.y.sum():.1%}." in result.notes


def test_the_cut_sum_converges_without_a_warning_of_its_own():
    result = shown("convergence", omega=0.5)
    curves = by_label(result.curves)
    assert curves["too low"].y[[0, 5]] == pytest.approx([0.88, 0.54], abs=0.005)
    assert np.isfinite(curves["upper bound"].y[8:]).all() and not result.notes


def test_the_map_has_the_error_of_the_published_approximation(notes):
    result = shown("lowest_level", b=1, mode="O", n=2)
    bound = by_label(result.curves)["k⊥ = √b"]
    assert bound.y[1:] * np.sin(np.radians(bound.x[1:])) == pytest.approx(1)
    assert "The map is for a lepton at rest on n = 0." in result.notes
    theta, omega = np.array([5.0, 60.0]), np.array([0.9, 0.3])
    photon = Photon(omega, np.radians(theta), "O")
    expected = published.lowest_level(1, omega, photon.theta, mode="O") / compton.cross_section(
        1, Electron(), photon
    )
    assert evaluate(result.plot.values, theta, omega) == pytest.approx(abs(expected - 1), abs=2e-3)


@pytest.mark.parametrize("view", ["at_marker", "convergence"])
def test_an_infinite_cross_section_has_no_shares(view, notes):
    with pytest.raises(ValueError, match="Choose another regulator"):
        shown(view, b=1, omega=3, regulator="none")


def test_a_share_that_is_negative_throughout_is_not_said_to_be_out_of_range():
    page = Compton(tab="amplitude", b=10, mode="X", parts="spin")
    result = sample(page.views["shares"](page.values()), Window(x_range=(0.002, 1)))
    assert (by_label(result.curves)["s, spin +1"].y < 0).all() and not result.notes


@pytest.mark.parametrize(("b", "highest", "mode"), [(0.1, 0, "X"), (0.1, 3, None), (3, 2, "O")])
def test_the_band_is_the_cut_sum_at_every_point(b, highest, mode, notes):
    result = shown("shares", b=b, n_virtual_max=highest, mode=mode, lines=4)
    band = by_label(result.curves)[f"sum up to n = {highest}"]
    expected = compton.cross_section(b, Electron(), Photon(band.x, np.pi / 3, mode), n_virtual_max=highest)
    assert band.y == pytest.approx(expected, rel=2e-4, abs=0)
