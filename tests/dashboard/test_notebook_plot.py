"""`notebook.plot`: every plot as HoloViews objects that hold the library's values."""

import logging
import warnings

import holoviews as hv
import numpy as np
import pytest
from bokeh import models

from dashboard import notebook
from dashboard.comparing.picture import Picture
from dashboard.drawing.sampled import Window
from dashboard.drawing.sampling import COARSEST
from dashboard.live.plot import compute
from dashboard.notebook import PlotWarning, plot
from dashboard.views import pages
from physics import Electron, Photon, ValidityWarning, compton, units

pytestmark = pytest.mark.filterwarnings("ignore::dashboard.notebook.PlotWarning")
EVERY_PLOT = [(slug, name) for slug, page in pages().items() if page.tabs for name in page().views]
RENDERED = set()


@pytest.fixture(autouse=True)
def holoviews_has_no_complaint(caplog):
    logger = logging.getLogger("param")
    logger.addHandler(caplog.handler)
    yield
    logger.removeHandler(caplog.handler)
    assert not caplog.get_records("call")


def curves(made):
    return {curve.label: curve for curve in made.traverse(specs=[hv.Curve])}


def sigma(b, omega, degrees, mode):
    return compton.cross_section(b, Electron(), Photon(omega, np.radians(degrees), mode))


@pytest.mark.filterwarnings("ignore::physics.ValidityWarning")
@pytest.mark.parametrize(("slug", "name"), EVERY_PLOT)
def test_every_plot_holds_all_that_was_sampled(slug, name, monkeypatch):
    pictures = []

    def coarsely(page, view):
        result = compute(page.views[view], page.values(), Window(), None, COARSEST).sampled
        pictures.append(Picture(result, Window(), [], [], []))
        return pictures[0]

    monkeypatch.setattr(notebook, "finished_picture", coarsely)
    drawn = {"count": 100} if "count" in pages()[slug].param else {}
    made, result = plot(slug, name, **drawn), pictures[0].sampled
    assert sum(map(len, made.traverse(specs=[hv.Element]))) > 0
    found = {each.label: each for each in made.traverse(specs=[hv.Curve, hv.Scatter])}
    for curve in result.curves:
        factor = result.plot.y.quantity.unit("natural").factor
        heights = curve.y if curve.bins is None else np.repeat(curve.y, 2)  # a bin has two corners
        np.testing.assert_array_equal(found[curve.series.label].dimension_values(1), heights * factor)
    if (kind := (type(result.plot), type(made))) not in RENDERED:  # one of each, for time's sake
        RENDERED.add(kind)
        assert list(hv.render(made).select({"type": models.ColumnDataSource}))


def test_curves_hold_the_library_s_values_under_named_dimensions_with_units():
    made = curves(plot("compton", b="4.414e12 G", theta=30, units="astro"))
    assert {"O mode", "X mode", "Unpolarised"} <= set(made)
    curve = made["X mode"]
    assert [(each.name, each.label, each.unit) for each in curve.dimensions()] == [
        ("photon_energy", "ω", "keV"),
        ("cross_section", "σ", "cm²"),
    ]
    omega, found = curve.array()[::25].T
    expected = sigma(4.414e12 / units.B_Q_GAUSS, omega / units.MC2_KEV, 30, "X") * units.SIGMA_T_CM2
    assert found == pytest.approx(expected, rel=2e-3, abs=0)


def test_a_link_s_choices_apply_and_its_zoom_clips_no_value():
    made = plot(
        "http://127.0.0.1:5006/dashboard?page=compton&b=0.1&spectrum.x_range=0.05:0.15&spectrum.log_y=0"
        "&spectrum.y_range=0:1&spectrum.hidden=O mode&spectrum.names=X mode:Mine&spectrum.pins=b:0.07"
    )
    found, figure = curves(made), hv.render(made)
    assert "O mode" not in found and "X mode" not in found
    assert found["Mine"].array()[:, 1].max() > 1e6
    assert (figure.y_range.start, figure.y_range.end, type(figure.y_scale)) == (0, 1, models.LinearScale)
    omega, pinned = found["X mode (b = 0.07)"].array()[::40].T
    assert omega[0] == pytest.approx(0.05) and pinned == pytest.approx(sigma(0.07, omega, 60, "X"), rel=2e-3)


def test_an_overlay_with_one_s_own_keeps_the_axes():
    figure = hv.render(hv.Scatter([(0.02, 1.0)], label="Mine") * plot("compton"))
    assert isinstance(figure.x_scale, models.LogScale) and isinstance(figure.y_scale, models.LogScale)
    assert figure.x_range.start > 0 and "Mine" in [item.label.value for item in figure.legend[0].items]


def test_a_map_s_cells_lie_at_their_own_coordinates():
    (cells,) = plot("resonances", b=0.1, mode="X").traverse(specs=[hv.QuadMesh])
    theta, omega, found = (cells.dimension_values(each) for each in cells.dimensions())
    soft = np.flatnonzero(omega < 0.05)[::200]  # well below the line
    assert found[soft] == pytest.approx(sigma(0.1, omega[soft], theta[soft], "X"), rel=5e-3)


def test_a_lesson_s_link_gives_its_plot():
    assert "X mode" in curves(plot("?page=lessons&lesson=x-mode&answer=1"))


def test_the_page_s_notes_are_warnings_at_the_caller_s_line():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        plot("?page=compton&b=500&spectrum.x_range=0.01:0.1")
        plot("?page=compton&b=0.1&mode=X&theta=60&spectrum.x_range=0.02:0.05&spectrum.y_range=1e20:1e30")
    assert [each.category for each in caught if "vacuum itself" in str(each.message)] == [ValidityWarning]
    assert caught[-1].category is PlotWarning and {each.filename for each in caught} == {__file__}


@pytest.mark.parametrize(
    ("arguments", "parameters", "cause"),
    [
        (["comton"], {}, "no page 'comton': the pages are compton"),
        ([3], {}, "a name or a link"),
        (["compton", "spectra"], {}, "no plot 'spectra', only spectrum"),
        (["compton"], {"angle": 20}, "no parameter 'angle', only b"),
        (["compton"], {"theta": 200}, "theta = 200 cannot be used: it must lie between"),
        (["compton"], {"b": float("nan")}, "not a finite number"),
        (["compton"], {"mode": "Z"}, "one of any, O, X"),
        (["?page=compton&b=-1"], {}, "b = “-1” cannot be used"),
        (["?page=compton&spectrum.x_range=1e30:1e31"], {}, "range"),
    ],
)
def test_what_cannot_be_used_is_named(arguments, parameters, cause):
    with pytest.raises(ValueError, match=cause):
        plot(*arguments, **parameters)
