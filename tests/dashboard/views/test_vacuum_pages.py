"""The page of the vacuum's index and splitting."""

import numpy as np
import pytest

from dashboard.drawing.sampled import Window
from tests.dashboard.support import by_label, sampled

pytestmark = pytest.mark.usefixtures("notes")


def test_the_splitting_curves_end_at_the_pair_threshold():
    result = sampled("vacuum", "splitting", theta=30)
    for curve in result.curves:
        assert curve.x[np.isfinite(curve.y)].max() == pytest.approx(4, rel=2e-3)
    assert "below the pair threshold" in result.notes[0]
    assert list(by_label(sampled("vacuum", "daughters", selection="dispersion").curves)) == ["X → OO"]


def test_each_spectrum_of_the_daughters_adds_up_to_its_rate():
    rates = by_label(sampled("vacuum", "splitting", Window(x_range=(1.5, 1.6))).curves)
    for label, curve in by_label(sampled("vacuum", "daughters", omega=1.5).curves).items():
        assert np.trapezoid(curve.y, curve.x) == pytest.approx(rates[label[:6]].y[0], rel=1e-3, abs=0)
