from dataclasses import replace

import numpy as np
import pytest

from dashboard.drawing.compose import compose
from dashboard.drawing.sampled import Window
from dashboard.drawing.scene import Look, Scale
from dashboard.drawing.ticks import ticks_of
from dashboard.model.quantities import MOMENTUM
from tests.dashboard.support import sampled


@pytest.mark.parametrize("units", ["natural", "astro"])
@pytest.mark.parametrize("pixels", [250, 480, 1100])
@pytest.mark.parametrize(
    "ends", [(-4.5, 13.7), (-2, 40), (-60, 3), (-3, 3), (-0.4, 0.9), (-1e5, 1e5), (-1.5, 900)]
)
def test_ticks_along_the_momentum_leave_no_long_stretch_bare(ends, pixels, units):
    factor = MOMENTUM.unit(units).factor
    scale = Scale(ends[0] * factor, ends[1] * factor, quantity=MOMENTUM, units=units, asinh=True)
    places = list(ticks_of(scale, pixels, horizontal=True).labels)
    assert np.diff([0, *scale.share(places), 1]).max() * pixels < max(130, pixels / 4)
    if 100 < scale.share(0) * pixels < pixels - 100:  # each side has room for a label
        assert min(places) < 0 < max(places)


def test_a_map_keeps_values_that_single_precision_would_lose():
    result = sampled("resonances", "landscape")
    cells = compose(replace(result, cells=result.cells * 1e-70), Window(), Look()).raster.values
    assert (cells > 0).all()
