from dataclasses import replace

import numpy as np
import pytest

from physics.comparisons import COMPARISONS, Curve
from tests.dashboard.support import by_label, sampled

ALPHA = 1 / 137.035999


@pytest.mark.parametrize("name", COMPARISONS)
def test_each_comparison_is_drawn_with_its_residual(name):
    result = sampled("validation", "overlay", comparison=name)
    for theirs, ours, residual in zip(result.curves[::2], result.curves[1::2], result.below, strict=True):
        assert ours.y == pytest.approx(theirs.y * (1 + residual.y), rel=1e-12, abs=0)
        assert np.abs(residual.y).max() <= COMPARISONS[name].tolerance


def test_the_third_partys_points_are_named_and_in_our_units():
    curves = by_label(sampled("validation", "overlay", comparison="third-party-pair-creation").curves)
    assert curves["Published, O"].y[5] == pytest.approx(8.018300726595e-02 * ALPHA)
    assert curves["Ours, O"].series.names[5] == "b = 1, ω = 2.2 mc²"


def test_angles_are_shown_in_degrees():
    assert sampled("validation", "overlay", comparison="along-field-angles").curves[0].x[-1] == pytest.approx(
        179
    )


def test_a_disagreement_is_shown_with_its_size_and_place(monkeypatch):
    def wrong(b):
        yield Curve("O", np.array([1.0, 2.5, 3.0]), np.array([1.0, 2.0, 3.0]))

    broken = replace(COMPARISONS["first-level-width"], x=np.array([1.0, 2.0, 4.0]), evaluate=wrong)
    monkeypatch.setitem(COMPARISONS, "first-level-width", broken)
    result = sampled("validation", "verdict", comparison="first-level-width")
    facts = dict(zip(*result.columns, strict=True))
    assert "DISAGREES" in result.plot.title
    assert (facts["Worst deviation"], facts["Found at"], facts["Source"]) == (0.25, "b = 2, O", broken.source)
    verdicts = sampled("validation", "overview").columns[3]
    assert sorted(verdicts) == ["DISAGREES"] + ["agrees"] * (len(COMPARISONS) - 6) + ["known difference"] * 5


def test_a_known_difference_is_neither_agreement_nor_failure():
    result = sampled("validation", "verdict", comparison="rosseland-table-15")
    facts = dict(zip(*result.columns, strict=True))
    assert result.plot.title == "A known difference"
    assert 1 - 1 / 15 < facts["Worst deviation"] < 1 - 1 / 23
    assert "likely" in facts["The difference"]
    assert facts["Ratios moved by"] < 0.02 and facts["Allowed"] == "known ratios ± 2%"


def test_a_known_difference_that_has_moved_is_shown_with_its_place(monkeypatch):
    known = COMPARISONS["rosseland-table-15"]
    ratios = known.known_ratios.copy()
    ratios[1, 0] *= 1.5
    monkeypatch.setitem(COMPARISONS, known.name, replace(known, known_ratios=ratios))
    result = sampled("validation", "verdict", comparison=known.name)
    facts = dict(zip(*result.columns, strict=True))
    assert "DISAGREES" in result.plot.title
    assert facts["Ratios moved by"] == pytest.approx(0.5, abs=0.02)
    assert facts["Most at"].endswith("perpendicular")
