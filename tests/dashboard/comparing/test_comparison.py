import numpy as np
import pytest

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.conventions import convention_hint
from dashboard.comparing.picture import Picture
from dashboard.comparing.units import convert, shown_unit
from dashboard.comparing.verdicts import verdicts
from dashboard.curves import Guess
from dashboard.drawing.scene import Look
from dashboard.drawing.ticks import ticks_of
from dashboard.model import quantities
from dashboard.model.quantities import ANGLE, ENERGY, Quantity
from tests.dashboard.support import live_powers

KEV, BARN = 510.99895, 0.66524587


@pytest.fixture
def bench():
    """A comparison on σ = 2ω and 2ω², a function that loads a text into it, and one that waits."""
    live, settle = live_powers(b=2)
    comparison = Comparison(live)

    def wait():
        settle(lambda: comparison.is_settled)

    def load(text):
        comparison.load("file.csv", text)
        wait()

    return comparison, load, wait


def table(header, rows):
    return header + "\n" + "\n".join(",".join(map(repr, row)) for row in rows)


def test_the_ratio_is_taken_at_the_visitor_s_own_x(bench):
    comparison, load, _ = bench
    rows = [
        (x * KEV, 2 * x**2 * BARN * factor)
        for x, factor in [(50, 1.0), (0.123, 1.1), (3, 1.01), (3, 1.01), (500, 1.0)]
    ]
    load(table("E (keV),σ (barn)", rows))
    (ratio,) = comparison.ratios
    assert ratio.curve.y == pytest.approx([1, 1.1, 1.01, 1.01], rel=1e-7)
    assert ratio.verdict(ENERGY, "natural").startswith(
        "σ (barn) ÷ square: median ratio 1.01 over 4 points; median deviation 1%, worst 10% at ω = 0.123 "
        "mc². Left out: 1,"
    )


def test_the_ratio_follows_the_parameters_and_names_a_convention(bench):
    comparison, load, wait = bench
    load(table("x,y", [(x, 2 * x) for x in (1, 2, 3)]))
    comparison.live.page.update(b=1)
    wait()
    assert "÷ linear: median ratio 2 " in comparison.ratios[0].verdict(ENERGY, "natural")
    assert "constant near 2." in comparison.ratios[0].verdict(ENERGY, "natural")


def test_units_and_logarithms_can_be_set_for_a_whole_file(bench):
    comparison, load, wait = bench
    load(
        table(
            "x,first,second", [(x / 2, float(np.log10(2 * x)), float(np.log10(2 * x**2))) for x in (1, 2, 5)]
        )
    )
    first = comparison.own[0]
    assert first.x.origin == "The header names no unit: mc² is assumed."
    comparison.choose(first, x_unit="ω/b", y_log10=True)
    wait()
    assert [ratio.against for ratio in comparison.ratios] == ["linear", "square"]
    assert np.concatenate([ratio.curve.y for ratio in comparison.ratios]) == pytest.approx(1)


def test_error_bars_reach_the_plot_and_the_ratio(bench):
    comparison, load, _ = bench
    load(table("x,y,error", [(1, 2, 0.5), (2, 4, 0.5)]))
    assert comparison.ratios[0].curve.bars.tolist() == [[0.75, 0.875], [1.25, 1.125]]
    bars = Picture.of(comparison).scene(Look()).strokes[0]
    np.testing.assert_array_equal(bars.y, [1.5, 2.5, np.nan, 3.5, 4.5, np.nan])


@pytest.mark.parametrize(
    ("bad", "cause"),
    [("no numbers here", "number"), (b"1 2\n" * 2**21, "5 MB"), (b"", "empty")],
    ids=["words", "large", "empty"],
)
def test_a_bad_file_costs_no_curve(bench, bad, cause):
    comparison, load, _ = bench
    load("1 2\n2 4")
    load(bad)
    assert cause in comparison.refusal and len(comparison.own) == len(comparison.ratios) == 1


def test_curves_wait_while_the_axes_are_others(bench):
    comparison, load, wait = bench
    load("1 2\n2 4")
    comparison.pin()
    for x, count in (("b", 0), ("omega", 1)):
        comparison.live.page.update(x=x)
        wait()
        assert (len(comparison.own_curves()), len(comparison.ratios), len(comparison.pinned_curves())) == (
            count,
            count,
            2 * count,
        )


def test_a_curve_out_of_sight_is_pointed_out(bench):
    comparison, load, _ = bench
    load("x,far\n2e6,1\n3e6,1")
    assert "outside the plotted range: far" in Picture.of(comparison).notes()[0]


def test_the_range_makes_room_for_a_curve_unless_it_is_the_visitor_s_choice(bench):
    comparison, load, wait = bench
    options = comparison.live.options
    load("1 2\n30 60")
    x = comparison.live.current.sampled.curves[0].x
    assert x[0] == 0.1 and 30 < x[-1] < 40 and not Picture.of(comparison).notes()
    assert not comparison.live.options.is_zoomed
    comparison.remove(comparison.own[0])
    wait()
    assert comparison.live.current.sampled.curves[0].x[-1] == 10
    options.x_range = (0.5, 2)
    load("1 2\n30 60")
    assert options.x_range == (0.5, 2) and "1 of your points" in Picture.of(comparison).notes()[0]


@pytest.mark.parametrize(
    ("ranges", "note"),
    [({"y_range": (1e20, 1e21)}, "lie outside the range"), ({"x_range": (-5, -1)}, "only positive values")],
)
def test_a_range_that_cannot_show_the_curves_is_explained(bench, ranges, note):
    comparison, _, wait = bench
    comparison.live.options.update(**ranges)
    wait()
    assert note in " ".join(Picture.of(comparison).notes())


def test_a_far_y_of_assumed_unit_is_pointed_out(bench):
    comparison, load, _ = bench
    load(table("x,y", [(x, 2 * x * BARN * 1e-24) for x in (0.5, 1, 2)]))
    assert "is taken as σ_T" in verdicts(comparison)[-1]


def test_a_far_curve_of_assumed_unit_waits_for_its_unit(bench):
    comparison, load, wait = bench
    load(table("x,y", [(x * KEV, 2 * x) for x in (0.5, 1, 2)]))
    assert not comparison.ratios and comparison.live.options.x_range is None
    assert "only assumed" in verdicts(comparison)[0]
    comparison.choose(comparison.own[0], x_unit="keV")
    wait()
    assert not comparison.astray and comparison.ratios[0].curve.y == pytest.approx(1)


@pytest.mark.parametrize("units", quantities.UNIT_SYSTEMS)
@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("values", [(1, 1e300), (1e-320, 1.7e308), (-1e308, 1e308), (1e-249, 1e249), (0, 0)])
def test_any_numbers_can_be_drawn(bench, values, log, units):
    comparison, load, wait = bench
    load(table("x,y", enumerate(values, 1)))
    comparison.live.options.log_y = log
    wait()
    picture = Picture.of(comparison)
    for scene in (picture.scene(Look(units)), *picture.strips(Look(units))):
        assert ticks_of(scene.y, 400, horizontal=False).labels
    assert verdicts(comparison)


def test_a_pin_follows_a_zoom_and_says_where_it_cannot(bench):
    comparison, _, wait = bench
    comparison.pin()
    comparison.live.page.update(b=5)
    comparison.live.options.x_range = (20, 30)
    wait()
    kept = comparison.pinned_curves()[0]
    assert (kept.x[0], kept.x[-1]) == (20, 30) and kept.y == pytest.approx(2 * kept.x)
    comparison.live.options.pins = [comparison.live.page.pinnable() | {"b": 200}]
    wait()
    assert Picture.of(comparison).notes() == ["Pinned, but with nothing in this range: b = 200."]


def test_pins_are_labelled_by_what_differs(bench):
    comparison, _, wait = bench
    for b in (3, 4):
        comparison.pin()
        comparison.live.page.update(b=b, theta=b)
        wait()
    labels = [curve.series.label for curve in comparison.pinned_curves()]
    assert labels == ["linear (b = 2)", "square (b = 2)", "linear (b = 3)", "square (b = 3)"]
    comparison.live.options.unpin("pin 1")
    wait()
    kept = comparison.pinned_curves()[0]
    assert kept.y == pytest.approx(3 * kept.x)
    comparison.live.page.reset()
    wait()
    assert comparison.pins == []


@pytest.mark.parametrize(
    ("factor", "name"),
    [(2.01, "2"), (0.5, "1/2"), (np.pi, "π"), (1 / (2 * np.pi), "1/(2π)"), (12.5, "4π"), (1e3, "1000")],
)
def test_a_constant_ratio_is_recognised(factor, name):
    assert f"constant near {name}." in convention_hint(factor * np.array([0.99, 1, 1.01, 1]))


@pytest.mark.parametrize("ratios", [[1, 1, 1], [1.7, 1.7, 1.7], [1, 2, 3], [2, 2], [-2, -2, -2], [0, 0, 0]])
def test_no_convention_is_invented(ratios):
    assert convention_hint(np.array(ratios, float)) == ""


@pytest.mark.parametrize("system", quantities.UNIT_SYSTEMS)
def test_every_axis_offers_its_own_unit(system):
    for quantity in (value for value in vars(quantities).values() if isinstance(value, Quantity)):
        shown = np.array([0.7 * quantity.unit(system).factor])
        assert convert(shown, Guess(shown_unit(quantity, system)), quantity, 1.0) == pytest.approx(0.7)


def test_angles_arrive_in_degrees():
    assert convert(np.array([0.5, -1]), Guess("cosθ"), ANGLE, 1.0) == pytest.approx([60, 180])
    assert convert(np.array([np.pi]), Guess("rad"), ANGLE, 1.0) == pytest.approx([180])
