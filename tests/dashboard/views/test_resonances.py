import numpy as np
import pytest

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
    assert (levels, list(energies)) == ([1, 2], pytest.approx([1e-4, 2e-4]))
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
