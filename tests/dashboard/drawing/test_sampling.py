from dataclasses import replace

import numpy as np
import pytest

from dashboard.drawing.sampled import Window
from dashboard.drawing.sampling import COARSEST, sample
from dashboard.model import Axis, Landmark, Limit, LinePlot, MapPlot, Series, X, Y, each, lib
from dashboard.model.quantities import ANGLE, ENERGY, LEVEL, RATE, TEMPERATURE

AXIS = Axis(ENERGY, (1, 100), log=True, bounds=(0.5, 200))


def line(y, x=AXIS, **options):
    return LinePlot("A plot", x, Axis(RATE), [Series("curve", y)], **options)


@pytest.mark.parametrize("coarse", [False, True])
def test_a_narrow_line_has_its_true_height(coarse):
    plot = line(
        5 / (1 + ((X - 7.3) / 1e-9) ** 2), landmarks=lambda *span: [Landmark(7.3, kind="line", width=2e-9)]
    )
    assert sample(plot, coarse=coarse).curves[0].y.max() == 5


def test_nothing_is_computed_outside_the_bounds():
    assert tuple(sample(line(X), Window(x_range=(1e-3, 1e3))).curves[0].x[[0, -1]]) == (0.5, 200)
    with pytest.raises(ValueError, match="Reset the zoom"):
        sample(line(X), Window(x_range=(300, 400)))


def test_a_limit_cuts_the_range_and_says_where():
    result = sample(line(X, limit=Limit(X < 10.01, "it is too far.")), units="astro")
    assert result.curves[0].x[-1] == pytest.approx(10)
    assert result.notes == ["Cut short at ω = 5110 keV: it is too far."]
    with pytest.raises(ValueError, match="it is too far"):
        sample(line(X, limit=Limit(X < 0, "it is too far.")))


def test_the_library_s_limit_cuts_the_range_too():
    rate = lib.pair_creation.one_photon_rate(1.0, lib.Photon(X, np.pi / 2))
    result = sample(line(rate, Axis(ENERGY, (3, 3e6), log=True), points=7))
    assert 3 < result.curves[0].x[-1] < 3e6 and (result.curves[0].y > 0).all()
    assert "Cut short at ω" in result.notes[0] and "Landau levels" in result.notes[0]


def test_a_preview_closes_in_on_the_one_point_that_the_library_accepts():
    rate = lib.pair_creation.one_photon_rate(1.0, lib.Photon(X, np.pi / 2))
    curve = sample(line(rate, Axis(ENERGY, (3, 3e8), log=True)), coarse=COARSEST).curves[0]
    assert curve.x[[0, -1]] == pytest.approx([3, 30]) and (curve.y > 0).all()


def test_an_all_zero_curve_says_why():
    assert sample(line(0 * X, if_empty="The channel is closed.")).notes == ["The channel is closed."]


def test_a_stretched_theory_becomes_a_note():
    (note,) = sample(line(lib.synchrotron.rate(400, lib.Electron(1, pz=X)), points=3)).notes[:1]
    assert "300" in note


def test_a_level_axis_takes_whole_numbers():
    plot = line(each(X**2), Axis(LEVEL, (0, 50), whole=True))
    assert sample(plot, Window(x_range=(1.5, 4.2))).curves[0].y.tolist() == [4, 9, 16]


def test_a_map_is_blank_beyond_its_limit_and_exact_on_its_ridges():
    ridge = 0.3 + X / 1000
    plot = MapPlot(
        "A map",
        Axis(ANGLE, (0, 180)),
        Axis(ENERGY, (0, 1)),
        Axis(RATE),
        1 / (1 + ((Y - ridge) / 1e-9) ** 2),
        series=[Series("ridge", ridge)],
        limit=Limit(Y < 0.8, "it is too high."),
        ridges=True,
        cells=(6, 10),
    )
    result = sample(plot)
    assert np.isnan(result.cells[8:]).all() and (result.cells[:8].max(axis=0) == 1).all()
    assert result.notes == ["Part of the map is left blank: it is too high."]


@pytest.mark.parametrize(("end", "expected"), [("low", [1e2, 1e3, 1e4]), ("high", [1, 10, 100])])
def test_the_coarsest_picture_leaves_out_the_costly_half(end, expected):
    plot = line(X, Axis(ENERGY, (1, 1e4), log=True), costly_end=end)
    assert sample(plot, coarse=COARSEST).curves[0].x == pytest.approx(expected)
    assert sample(plot).curves[0].x[[0, -1]] == pytest.approx([1, 1e4])


def test_the_coarsest_picture_alone_leaves_out_the_hotter_half():
    plot = LinePlot("", Axis(TEMPERATURE, (1e-4, 1), log=True), Axis(TEMPERATURE), [Series("y", 2 * X)])
    coarsest, next_one = (sample(plot, coarse=level).curves[0] for level in (COARSEST, COARSEST - 1))
    assert coarsest.y == pytest.approx([2e-4, 2e-3, 2e-2])
    assert next_one.x[[0, -1]] == pytest.approx([1e-4, 1])


def test_the_coarsest_picture_keeps_to_where_it_is_quick():
    plot = line(X, Axis(ENERGY, (1, 1e4), log=True), costly_end="high", quick=X < 10.1)
    assert sample(plot, coarse=COARSEST).curves[0].x == pytest.approx([1, 10**0.5, 10])
    assert sample(replace(plot, first_points=2), coarse=COARSEST).curves[0].x == pytest.approx([1, 10])


def test_the_coarsest_picture_goes_on_from_a_half_that_is_empty():
    plot = line(X * (X > 200), Axis(ENERGY, (1, 1e4), log=True), costly_end="high")
    assert sample(plot, coarse=COARSEST).curves[0].y == pytest.approx([0, 10**2.5, 1e3])


@pytest.mark.parametrize("coarse", range(COARSEST + 1))
@pytest.mark.parametrize("others", [[], [Series("other", X)]])
def test_no_preview_says_that_a_curve_which_it_misses_is_not_there(coarse, others):
    window = Series("window", 1.0 * ((X > 50) & (X < 60)))
    plot = LinePlot("", AXIS, Axis(RATE), [window, *others], costly_end="high")
    assert sample(plot, coarse=coarse).notes == []


def test_a_plot_makes_no_call_twice(monkeypatch):
    calls = []
    monkeypatch.setattr(np, "counted", lambda x: calls.append(x) or x, raising=False)
    constant, by_level = lib.np.counted(0.5), lib.np.counted(X)
    series = [Series("peak", constant / (X - 7.3) ** 2), Series("dot", constant, at=[2 * constant])]
    assert sample(LinePlot("", AXIS, Axis(RATE, log=True), series, points=9)).curves[0].x.size > 9
    levels = [Series("one", each(by_level)), Series("two", each(2 * by_level))]
    sample(LinePlot("", Axis(LEVEL, (1, 3), whole=True), Axis(RATE), levels))
    assert calls == [0.5, 1, 2, 3]
