import numpy as np
import pytest

from dashboard.model.presets import presets
from tests.dashboard.support import by_label, sampled


@pytest.mark.parametrize("b", [1e-3, 1, 10])
def test_only_the_mass_shift_misses_the_absorption_strength(b):
    names, _, ratios = sampled("resonances", "areas", b=b).columns
    ratio = dict(zip(names, ratios, strict=True))
    assert (ratio["Running width"], ratio["Energy shift"]) == pytest.approx((1, 1), rel=5e-3)
    assert ratio["Mass shift"] == pytest.approx(np.sqrt(1 + 2 * b), rel=5e-3)


def test_the_mass_shift_makes_a_line_taller_by_the_square_of_the_level_s_energy():
    curves = by_label(sampled("resonances", "close_up", b=1).curves)
    assert curves["Mass shift"].y.max() / curves["Energy shift"].y.max() == pytest.approx(3, rel=1e-3)


def test_the_table_has_the_weak_field_lines():
    levels, energies, widths, _, heights = sampled(
        "resonances", "catalogue", b=1e-4, theta=0, lines=2
    ).columns
    assert (levels, list(energies)) == ([1], pytest.approx([1e-4]))
    assert list(sampled("resonances", "catalogue", b=1e-4, lines=2).columns[1]) == pytest.approx(
        [1e-4, 2e-4], 1e-3
    )
    assert widths[0] == pytest.approx(4 / 3 / 137.036 * 1e-8, rel=2e-3)
    # Each of the two spin states reaches 6π/ω² in one circular polarisation, whatever its width.
    assert heights[0] == pytest.approx(6 * np.pi / 1e-8 / (8 * np.pi / 3 / 137.036**2), rel=2e-3)


def test_the_map_is_brightest_on_the_first_resonance_curve():
    result = sampled("resonances", "landscape", lines=2)
    first = result.curves[0]
    assert first.y == pytest.approx(0.2 / (1 + np.sqrt(1 + 0.2 * np.sin(np.radians(first.x)) ** 2)))
    low, high = result.cell_spans[1]
    brightest = low * (high / low) ** ((result.cells.argmax(axis=0) + 0.5) / len(result.cells))
    assert brightest == pytest.approx(0.0975, rel=0.04)
    assert result.cells.max(axis=0).min() > 1e5


@pytest.mark.parametrize(
    "values",
    [*({"b": 4.939, "theta": theta} for theta in (50, 51, 60)), {"b": 1, "n": 1}, {"b": 0.1, "n": 1}],
    ids=str,
)
def test_a_threshold_or_another_line_nearby_is_no_part_of_the_area(values):
    assert sampled("resonances", "areas", **values).columns[2][1] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("b", [preset.b for preset in presets()])
def test_an_area_is_near_the_strength_or_a_dash_with_its_reason(b):
    for theta in range(5, 91, 5):
        table = sampled("resonances", "areas", b=b, theta=theta)
        ratio = table.columns[2][1]
        assert abs(ratio - 1) < 0.025 or (np.isnan(ratio) and "too close" in table.notes[0])


def test_a_line_on_a_pair_threshold_has_no_area():
    table = sampled("resonances", "areas", b=4, theta=90)  # the line is at ω = 2
    assert np.isnan(table.columns[2][1:4]).all() and "a pair threshold" in table.notes[0]


def test_the_close_up_marks_a_threshold_beside_its_line():
    (mark,) = [mark for mark in sampled("resonances", "close_up", b=4.02, theta=90).landmarks if mark.label]
    assert mark.x == pytest.approx(2 - (np.sqrt(1 + 2 * 4.02) - 1), rel=1e-6)
