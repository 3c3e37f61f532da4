"""The page on polarised light, as an observer would use it."""

import numpy as np
import pytest

from tests.browser.test_comparing import drop

MEASURED = "phase,PD (%),PD_err (%),PA (deg),PA_err (deg)\n0.05,38,3,-84,4\n0.25,41,3,-50,4\n0.7,36,3,40,5\n"


@pytest.mark.tour
def test_one_file_of_measurements_lies_on_both_plots_and_survives_a_reload(visit):
    visitor = visit(page="polarisation", tab="phase", units="astro", surface=0.4)
    for view in ("degree", "angle"):
        drop(visitor, "measured.csv", MEASURED, view=view)
    for _ in range(2):
        visitor.expect("degree", "verdicts", "PD (%) ÷ Birefringent vacuum")
        visitor.expect("angle", "verdicts", "median difference")
        visitor.settle()
        for view, name, expected in (("degree", "PD", [38, 41, 36]), ("angle", "PA", [96, 130, 40])):
            dots = visitor.layer(view, "dots")
            assert np.array(dots["y"])[[name in each for each in dots["name"]]] == pytest.approx(expected)
        visitor.page.reload()
