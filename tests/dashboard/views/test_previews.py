"""Plots without a grid, whose previews have some of the final numbers."""

import numpy as np
import pytest

from dashboard.drawing.sampling import COARSEST, sample
from dashboard.views import pages
from physics.comparisons import COMPARISONS


@pytest.mark.parametrize("process", ["moller", "bhabha", "coulomb"])
@pytest.mark.parametrize(("b", "levels"), [(0.045, [1, 3, 5]), (0.2, [1])])
def test_a_first_picture_of_a_collision_has_a_few_of_its_levels(process, b, levels):
    page = pages()["collisions"](b=b, free_pz=0.7, process=process)
    plot = page.views["by_angle"](page.values())
    (first,), (final,) = sample(plot, coarse=COARSEST).curves, sample(plot).curves
    assert first.x == pytest.approx(2 * b * np.array(levels) / 0.7**2)
    assert first.y == pytest.approx(final.y[np.array(levels) - 1], rel=2e-3)


def test_the_table_of_comparisons_fills_from_the_top():
    page = pages()["validation"]()
    verdicts = sample(page.views["overview"](page.values()), coarse=COARSEST).columns[3]
    assert verdicts == ["agrees"] * 3 + ["…"] * (len(COMPARISONS) - 3)
