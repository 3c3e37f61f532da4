import numpy as np
import pytest

from physics import grids


def lorentzian(x, centre, width):
    return 1 / (1 + (2 * (x - centre) / width) ** 2)


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("width", [1e-2, 1e-4, 1e-6])
def test_a_line_keeps_its_height_and_area(log, width):
    x = grids.resolved(0.01, 1, 100, log=log, lines=[(0.1234, width)], finest=1e-9)
    y = lorentzian(x, 0.1234, width)
    area = width / 2 * (np.arctan(2 * (1 - 0.1234) / width) - np.arctan(2 * (0.01 - 0.1234) / width))
    assert y.max() == 1
    assert np.trapezoid(y, x) == pytest.approx(area, rel=0.05)
    assert (np.diff(x) > 0).all() and (x[0], x[-1]) == (0.01, 1) and x.size < 170


def test_a_line_narrower_than_the_finest_step_costs_few_points():
    x = grids.resolved(0, 1, 100, lines=[(0.5, 1e-12)], finest=1e-3)
    assert 0.5 in x and x.size < 120


def test_the_wing_of_a_line_outside_the_range_is_resolved():
    assert np.sum(grids.resolved(0, 1, 10, lines=[(1.001, 1e-4)]) > 0.95) > 5


def test_a_threshold_has_a_point_close_on_either_side_and_none_on_it():
    x = grids.resolved(1, 3, 10, thresholds=[2.1, 7.0], finest=1e-6)
    assert 2.1 - x[x < 2.1].max() == pytest.approx(2e-6) == x[x >= 2.1].min() - 2.1


def test_a_closing_is_a_threshold_mirrored():
    opening = grids.resolved(-1, 1, 11, thresholds=[0.3], finest=1e-4)
    assert grids.resolved(-1, 1, 11, closings=[-0.3], finest=1e-4) == pytest.approx(-opening[::-1])


def test_no_point_falls_nearer_to_a_threshold_by_chance():
    x = grids.resolved(1, 3, 5, thresholds=[1.5, 2 - 1e-9], finest=1e-4)
    assert [x[x >= edge].min() - edge for edge in (1.5, 2 - 1e-9)] == pytest.approx([2e-4, 2e-4])


def test_cells_take_the_line_that_crosses_them():
    assert grids.cells(1, 100, 2, log=True) == pytest.approx([10**0.5, 10**1.5])
    points = grids.cells(0, 2, 2, lines=[[0.1, 5.0], [0.2, 1.9]])
    assert points.tolist() == [[0.1, 0.5], [1.5, 1.9]]


def test_crossings_are_found_with_their_slopes():
    zeros, slopes = zip(*grids.crossings(np.sin, 1, 10), strict=True)
    assert zeros == pytest.approx(np.pi * np.arange(1, 4), rel=1e-14)
    assert slopes == pytest.approx([-1, 1, -1], rel=1e-6)
    assert grids.crossings(lambda x: 1.0, 0, 1) == []


def test_a_crossing_next_to_infinity_is_found():
    ((zero, _),) = grids.crossings(
        lambda x: np.divide(1, x, out=np.full_like(x, np.inf), where=x > 0) - 1e4, 0, 1
    )
    assert zero == pytest.approx(1e-4)


@pytest.mark.parametrize(
    ("args", "options", "named"),
    [
        ((1, 1, 5), {}, "start < stop"),
        ((0, np.nan, 5), {}, "finite"),
        ((0, 1, 5), {"log": True}, "positive"),
        ((0, 1, 1), {}, "count"),
        ((0, 1, 5), {"lines": [(0.5, -1)]}, "width"),
        ((0, 1, 5), {"finest": 0}, "finest"),
    ],
)
def test_bad_input_is_named(args, options, named):
    with pytest.raises(ValueError, match=named):
        grids.resolved(*args, **options)


@pytest.mark.parametrize("first", [1e-4, 0.3, 0.9991])
@pytest.mark.parametrize("apart", [1e-4, 1e-6])
def test_two_crossings_between_the_same_probes_are_both_found(first, apart):
    found = grids.crossings(lambda x: (x - first) * (x - first - apart), 0, 1)
    assert np.ravel(found) == pytest.approx([first, -apart, first + apart, apart], rel=1e-6, abs=0)
    assert grids.crossings(lambda x: (x - first) ** 2 + apart**2, 0, 1) == []
