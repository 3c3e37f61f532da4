import itertools

import numpy as np
import pytest

from dashboard.drawing.compose import compose
from dashboard.drawing.sampled import Window
from dashboard.drawing.sampling import sample
from dashboard.drawing.scene import Look, Scale
from dashboard.drawing.ticks import ticks_of
from dashboard.model import Axis, Diagram, Landmark, LinePlot, MapPlot, Segment, Series, X, Y, lib
from dashboard.model.quantities import ANGLE, CROSS_SECTION, ENERGY, NUMBER, UNLABELLED


def scene(*series, x=None, log=True, look=None, **options):
    plot = LinePlot("A plot", x or Axis(ENERGY, (0, 10)), Axis(CROSS_SECTION, log=log), series, **options)
    return compose(sample(plot), Window(), look or Look())


def test_units_scale_both_axes():
    (stroke,) = scene(Series("one", 1.0), look=Look("astro")).strokes
    assert (stroke.x[-1], stroke.y[0]) == pytest.approx((5109.99, 6.65246e-25), rel=1e-5, abs=0)


def test_a_log_axis_masks_what_it_cannot_show_and_keeps_poles():
    drawn = scene(Series("odd", np.array([-1, 0, 2, np.inf]), at=[1, 2, 3, 4]))
    y = drawn.strokes[0].y
    assert np.isnan(y[:2]).all() and drawn.y.low < y[2] < y[3] < drawn.y.high
    assert drawn.y.share(y[3]) > 0.95 and any("infinite at" in name for d in drawn.dots for name in d.names)


def test_no_range_is_wasted_on_values_far_down():
    drawn = scene(Series("falling", lib.np.exp(-10 * X)))
    assert drawn.y.high > 1 and 1e-16 < drawn.y.low < 1e-6


def test_a_tall_line_does_not_push_the_continuum_out():
    line = Landmark(5.0, kind="line", width=1e-9)
    drawn = scene(Series("peak", 1 + 1e14 / (1 + ((X - 5) / 1e-9) ** 2)), landmarks=lambda *span: [line])
    assert drawn.y.low < 1 and drawn.y.high > 1e14


def test_a_curve_is_faint_outside_its_range():
    faint, solid = scene(Series("formula", 1 + X, valid=X < 5)).strokes
    assert faint.style.alpha < 0.5 and np.isfinite(faint.y).all()
    assert solid.style.alpha == 1 and (np.isfinite(solid.y) == (solid.x < 5)).all()


def test_crowded_landmarks_lose_labels_but_not_their_names():
    marks = [Landmark(5 + i / 100, f"line {i}", "line", name=f"name {i}") for i in range(20)]
    drawn = scene(Series("flat", 1.0), landmarks=lambda *span: marks)
    assert [label.text for label in drawn.labels] == ["line 0"]
    assert [name.partition(": ω = ")[0] for name in drawn.dots[0].names] == [f"name {i}" for i in range(20)]
    assert drawn.dots[0].names[0] == "name 0: ω = 5 mc²"


def test_stems_stand_on_zero():
    drawn = scene(Series("lines", [3, 4], mark="stems", at=[1, 2], names=["a", "b"]), log=False)
    np.testing.assert_array_equal(drawn.strokes[0].y, [0, 3, np.nan, 0, 4, np.nan])
    assert drawn.dots[0].names == ["a", "b"]


def test_an_isotropic_pattern_is_a_circle_on_the_screen():
    drawn = scene(
        Series("even", 2.0), x=Axis(ANGLE, (0, 180)), log=False, polar=True, look=Look(width=500, height=300)
    )
    assert (drawn.x.high - drawn.x.low) / (drawn.y.high - drawn.y.low) == pytest.approx(5 / 3)
    radii = np.hypot(drawn.strokes[-2].x, drawn.strokes[-2].y)
    assert radii == pytest.approx(radii[0]) and 0.5 < radii[0] <= 1


def test_an_arrow_points_to_its_end():
    down = Segment((0.5, 2), (0.5, 1), arrow=True, legend="decay")
    drawn = compose(
        sample(Diagram("Ladder", Axis(UNLABELLED, (0, 1)), Axis(ENERGY, (0, 3)), [down])), Window(), Look()
    )
    assert abs(drawn.dots[0].angle) == pytest.approx(np.pi) and 1 < drawn.dots[0].y[0] < 1.1
    assert (drawn.x.text, drawn.keys[0].label) == ("", "decay")


@pytest.mark.parametrize(
    ("scale", "labels", "title"),
    [
        (Scale(1e-3, 1e2, True, ENERGY), "10⁻³ 10⁻² 10⁻¹ 1 10 10²", r"\omega\;\;[mc^2]"),
        (Scale(0, 180, False, ANGLE), "0 30 60 90 120 150 180", r"\theta\;\;[\mathrm{deg}]"),
        (Scale(-1e-25, 6e-25, False, ENERGY), "−1 0 1 2 3 4 5 6", r"\omega\;\;[10^{-25}\,mc^2]"),
    ],
)
def test_ticks_read_as_in_a_journal(scale, labels, title):
    ticks = ticks_of(scale, 450, horizontal=True)
    assert (" ".join(ticks.labels.values()), ticks.title) == (labels, title)


@pytest.mark.parametrize("log", [False, True])
def test_every_range_has_distinct_ticks(log):
    for low, ratio, pixels in itertools.product(
        [1.3e-27, 0.0965, 4.4e13], [1 + 1e-9, 1.01, 7, 30, 1e3, 1e20], [200, 900]
    ):
        labels = list(
            ticks_of(Scale(low, low * ratio, log, ENERGY), pixels, horizontal=ratio > 2).labels.values()
        )
        assert len(set(labels)) == len(labels) >= 2, (low, ratio, pixels, labels)


def test_a_ridge_follows_its_curve_in_the_colour_of_its_cells():
    ridge = Series("line", 0.2 + 0.6 * X)
    values = lib.np.where(lib.np.abs(Y - ridge.y) < 1e-9, 1.0, 0.0)
    axis = Axis(NUMBER, (0, 1))
    plot = MapPlot("", axis, axis, axis, values, series=[ridge], ridges=True, cells=(20, 100))
    band, _ = compose(sample(plot), Window(), Look(height=400)).strokes
    assert (band.style.colour, band.style.width) == ("#fde725", 8)  # the top of viridis, two cells wide
    assert band.y == pytest.approx(0.2 + 0.6 * np.linspace(0, 1, 21))
