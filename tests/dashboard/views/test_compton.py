import numpy as np
import pytest

from dashboard.drawing.sampled import Window
from physics import Electron, Photon, compton, published
from tests.dashboard.support import by_label, sampled


def line_energy(n, b, theta):
    return 2 * n * b / (1 + np.sqrt(1 + 2 * n * b * np.sin(np.radians(theta)) ** 2))


@pytest.mark.filterwarnings("ignore:Above k⊥ = 2")
@pytest.mark.parametrize("b", [1e-4, 1e-2, 1, 100])
def test_peaks_are_labelled_and_have_their_true_height(b):
    result = sampled("compton", "spectrum", b=b, lines=3)
    lines = [mark for mark in result.landmarks if mark.kind == "line"]
    assert [mark.label for mark in lines] == ["n = 1", "2", "3"]
    assert [mark.x for mark in lines] == pytest.approx(line_energy(np.arange(1, 4), b, 60), rel=1e-12)
    across = lines[0].x + compton.resonances(b, Electron(), np.pi / 3, 1.01 * lines[0].x)[
        0
    ].width * np.linspace(-2, 2, 81)
    curve = by_label(result.curves)["X mode"]
    peak = curve.y[curve.x < (lines[0].x + lines[1].x) / 2].max()
    assert peak == pytest.approx(
        compton.cross_section(b, Electron(), Photon(across, np.pi / 3, "X")).max(), rel=2e-3
    )


@pytest.mark.parametrize(("x", "place"), [("b", 0.15 + 0.15**2 * 0.75 / 2), ("pz", None), ("theta", None)])
def test_a_line_is_met_along_any_quantity(x, place):
    # ω = 0.15 is on the first line at b = ω + ω² sin²θ/2; the other two scans start from just beside it.
    b = 0.15 + 0.15**2 * 0.75 / 2
    result = sampled("compton", "spectrum", x=x, b=b, theta=60, lines=2, mode="X")
    expected = place or {"pz": 0, "theta": 60}[x]
    assert min(abs(mark.x - expected) for mark in result.landmarks) < 1e-9
    height = compton.cross_section(b, Electron(), Photon(0.15, np.pi / 3, "X"))
    assert np.interp(expected, result.curves[0].x, result.curves[0].y) == pytest.approx(height, rel=1e-3)


def test_the_pair_threshold_is_marked():
    (mark,) = [
        mark
        for mark in sampled("compton", "spectrum", b=10, lines=2).landmarks
        if mark.label == "pair threshold"
    ]
    assert mark.x == pytest.approx(2 / np.sin(np.pi / 3))


@pytest.mark.parametrize("split", ["level", "spin"])
@pytest.mark.parametrize("view", ["spectrum", "pattern"])
@pytest.mark.parametrize(
    "values", [{}, {"lines": 4, "omega": 0.15}, {"n": 5, "lines": 2, "mode": "X"}], ids=str
)
def test_the_parts_add_up_to_the_total(split, view, values):
    window = Window(x_range=(0.1, 0.102) if view == "spectrum" and "n" in values else None)
    *parts, total = sampled("compton", view, window, **{"split": split, "omega": 0.5} | values).curves
    assert sum(part.y for part in parts) == pytest.approx(total.y, rel=1e-12)


@pytest.mark.parametrize(("b", "theta"), [(1e-4, 0), (3, 180), (300, 0)])
@pytest.mark.parametrize("split", ["mode", "level", "accuracy"])
def test_along_the_field_the_lowest_level_is_followed_past_lines_that_do_not_exist(b, theta, split):
    result = sampled("compton", "spectrum", b=b, theta=theta, split=split)
    curve = by_label(result.curves)["Lowest external level" if split == "accuracy" else "n′ = 0"]
    far = curve.x > 10 * b
    assert curve.x[-1] >= 1e4 * b
    assert curve.y[far] == pytest.approx(published.along_field(b, curve.x[far], 0), rel=1e-2, abs=0)
    assert [mark.x for mark in result.landmarks] == pytest.approx([b])
    (total,) = [curve for curve in result.curves if curve.series.is_main]
    assert np.array_equal(np.isfinite(total.y), total.x < 100 * b)


def test_the_lowest_level_approximation_has_a_note_only_where_it_fails():
    def notes(**values):
        window = Window(x_range=(0.01, 1))
        return " ".join(sampled("compton", "spectrum", window, b=10, split="accuracy", **values).notes)

    assert "approximation" not in notes(mode="O")
    assert "approximation" in notes(mode="X") and "approximation" in notes(mode="O", theta=5)


def test_low_energies_give_the_magnetic_thomson_limit():
    curves = by_label(
        sampled("compton", "spectrum", Window(x_range=(1e-5, 1e-4)), b=1e-2, split="channel").curves
    )
    omega = curves["X → X"].x
    assert curves["O → O"].y == pytest.approx(0.75, rel=1e-3)
    assert curves["X → X"].y + curves["X → O"].y == pytest.approx((omega / 1e-2) ** 2, rel=1e-2)


def test_the_three_accuracies_agree_only_at_low_energy():
    lowest, external, everything = (
        c.y for c in sampled("compton", "spectrum", b=1, split="accuracy", mode="O", lines=3).curves
    )
    assert lowest[0] == pytest.approx(everything[0], rel=1e-2) and external[0] == pytest.approx(
        everything[0], rel=1e-3
    )
    assert lowest[-1] < external[-1] < everything[-1]


def test_the_pattern_and_the_map_integrate_to_the_cross_section():
    total = compton.cross_section(0.1, Electron(), Photon(0.15, np.pi / 3, "O"))
    (curve,) = sampled("compton", "pattern", mode="O").curves
    assert -np.trapezoid(curve.y, np.cos(np.radians(curve.x))) == pytest.approx(total, rel=1e-3)
    cells = sampled("compton", "sky", mode="O").cells
    theta = np.pi * (np.arange(len(cells)) + 0.5) / len(cells)
    assert 2 * np.pi**2 * np.mean(cells * np.sin(theta)[:, None]) == pytest.approx(total, rel=1e-3)


def test_zooming_past_the_lines_shown_says_how_to_go_on():
    result = sampled("compton", "spectrum", Window(x_range=(0.01, 100)), lines=2)
    assert line_energy(2, 0.1, 60) < result.curves[0].x[-1] < line_energy(3, 0.1, 60)
    assert "Raise “Lines shown”" in result.notes[0]


def test_the_rise_just_below_the_pair_threshold_is_resolved():
    x = sampled("compton", "spectrum", b=10, theta=90, lines=2).curves[0].x
    assert np.sum((x > 1.98) & (x < 2)) >= 3


def test_a_warning_about_many_levels_is_given_once():
    notes = sampled("compton", "spectrum", b=300, theta=0).notes
    assert len([note for note in notes if "perturbation theory" in note]) == 1


def test_a_curve_that_is_missing_alone_says_why():
    assert (
        "“n′ = 2”, “n′ = 3”, “n′ = 4”: level n′ opens"
        in sampled("compton", "pattern", split="level").notes[0]
    )
    assert "“No width”: it is infinite" in " ".join(sampled("resonances", "close_up", b=10).notes)
