"""Drawn events against the exact curves that they lie under, and the pages past the last level."""

import contextlib
import io

import numpy as np
import pytest
from scipy import stats

import physics
from dashboard.comparing.picture import Picture
from dashboard.drawing.scene import Look
from dashboard.export.scripts import script
from dashboard.model import evaluate
from dashboard.model.lists import Listed
from dashboard.views import pages
from dashboard.views.shared.beyond import LAST_LEVEL
from physics import Electron, Photon, pair_creation, synchrotron, units
from tests.dashboard.support import by_label, sampled

MANY = 100_000


def chance_of(events, expected):
    """Of so large a χ², for these shares of the bins. The rarest are put together."""
    found, expected = events.y * np.diff(events.bins, axis=0)[0] * MANY, expected * MANY
    rare = expected < 10
    found, expected = (np.r_[each[~rare], MANY - each[~rare].sum()] for each in (found, expected))
    return stats.chi2.sf(np.sum((found - expected) ** 2 / np.maximum(expected, 10)), (~rare).sum())


@pytest.mark.parametrize(
    ("slug", "view", "values"),
    [
        ("compton", "scattered_angles", {}),
        ("compton", "scattered_angles", {"mode": "X", "pz": -30, "omega": 0.01, "particle": "positron"}),
        ("compton", "scattered_levels", {"omega": 0.5, "mode": "O"}),
        ("synchrotron", "emitted_angles", {"spin": 1, "pz": 1}),
        ("synchrotron", "emitted_angles", {"n": 300, "b": 1, "spin": None}),
        ("synchrotron", "landing_levels", {"n": 100, "b": 1}),
        ("pair-creation", "born_levels", {}),
        ("pair-creation", "born_levels", {"omega": 8, "theta": 50, "mode": "X"}),
    ],
)
def test_a_histogram_meets_its_curve_and_no_curve_that_is_a_few_per_cent_off(slug, view, values):
    events, exact = sampled(slug, view, count=MANY, **values).curves
    (starts, stops), (nodes, weights) = events.bins, np.polynomial.legendre.leggauss(8)
    means = exact.y
    if exact.series.at is None:
        means = (
            evaluate(exact.series.y, events.x[:, None] + (stops - starts)[:, None] * nodes / 2) @ weights / 2
        )
    expected = means * (stops - starts)
    assert chance_of(events, expected) > 1e-3
    skewed = expected * np.where(np.cumsum(expected) - expected / 2 < 0.5, 1.03, 0.97)
    assert chance_of(events, skewed / skewed.sum() * expected.sum()) < 1e-3


def test_a_press_adds_to_the_events_and_narrows_the_band():
    few, more, many = (sampled("pair-creation", "born_levels", count=n).curves[0] for n in (100, 300, 10_000))
    assert (np.rint(more.y * 300) >= np.rint(few.y * 100)).all()
    assert many.bars[1] - many.y == pytest.approx(np.sqrt(many.y * (1 - many.y) / 10_000))
    assert not np.array_equal(sampled("pair-creation", "born_levels", count=100, seed=2).curves[0].y, few.y)


@pytest.mark.parametrize("slug", ["compton", "synchrotron", "pair-creation"])
def test_nothing_is_drawn_until_it_is_asked_for(slug, monkeypatch):
    for process in ("scatter", "decay", "cascade", "pair"):
        monkeypatch.delattr(physics.events, process)
    for tab in (tab for tab in pages()[slug].tabs.values() if "count" in tab.control_names):
        for view in tab.views:
            assert all(curve.bins is None for curve in sampled(slug, view.__name__).curves)


@pytest.mark.parametrize(
    ("slug", "tab", "values", "why"),
    [
        ("compton", "events", {"n": 1}, "on n = 0"),
        ("compton", "events", {"mode": "O", "ellipticity": 45}, "linear mode"),
        ("pair-creation", "events", {"omega": 2}, "Pairs need ω sinθ > 2"),
        ("pair-creation", "events", {"omega": 2.05, "mode": "X"}, "X-mode pairs need"),
        ("pair-creation", "events", {"theta": 0}, "along the field"),
        ("pair-creation", "events", {"omega": 8, "b": 1e-3}, "stronger field"),
        ("synchrotron", "events", {"n": 5000, "b": 1e-3}, "stronger field"),
        ("synchrotron", "cascade", {"n": 10**6, "b": 1e-3}, "stronger field"),
    ],
)
def test_the_plot_and_the_button_say_why_there_are_no_events(slug, tab, values, why):
    page = pages()[slug](tab=tab, count=100, **values)
    assert why in page.disabled()["count"]
    for view in page.open_tab.views:
        with pytest.raises(ValueError, match=why):
            view(page.values())


@pytest.mark.parametrize("values", [{}, {"n": 40, "b": 10, "pz": -5}, {"n": 10**5, "b": 0.3}])
def test_the_spectrum_of_cascades_holds_all_their_photons(values):
    page = pages()["synchrotron"](count=300, **values)
    (light,) = sampled("synchrotron", "cascade_spectrum", count=300, **values).curves
    lepton = Electron(page.n, None if page.n > LAST_LEVEL else -1, page.pz)
    with physics.collect_notes():
        drawn = physics.events.cascade(page.value("b"), lepton, beyond="quasi-classical", size=1000, seed=9)
    photons = light.y * np.diff(np.log(light.bins), axis=0)[0]
    assert photons.sum() == pytest.approx(drawn.parent.size / 1000, rel=0.06)
    assert photons @ light.x == pytest.approx(drawn.photon.omega.sum() / 1000, rel=0.06)
    assert light.bins.min() < drawn.photon.omega.min() and drawn.photon.omega.max() < light.bins.max()


def test_one_cascade_steps_down_to_the_lowest_level_as_its_table_says():
    plot = sampled("synchrotron", "one_cascade", count=100, n=12, b=0.5).plot
    steps = [segment for segment in plot.segments if segment.legend.endswith("photon")]
    levels = evaluate(plot.numbers.columns[0].values)
    assert [step.end[1] for step in steps] == pytest.approx(np.sqrt(1 + levels))
    assert [step.start[1] for step in steps] == pytest.approx(np.sqrt(1 + np.r_[12, levels[:-1]]))
    assert levels[-1] == 0 and plot.outlines[0].legend == f"the lepton, in {levels.size} falls"


def test_a_histogram_is_steps_over_a_fill_and_a_band_and_its_script_draws_the_same():
    result = sampled("synchrotron", "cascade_spectrum", count=100)
    (light,), picture = result.curves, Picture(result, result.window, [], [], [])
    scene, names = picture.scene(Look("astro")), {}
    (steps,), (fill, band) = scene.strokes, scene.areas
    assert steps.x[1:-1] == pytest.approx(light.bins.T.ravel() * units.MC2_KEV)
    assert steps.y[1:-1:2] == pytest.approx(np.where(light.y > 0, light.y, scene.y.low))
    assert (fill.y.max(), band.y.max()) == (light.y.max(), light.bars.max())
    with contextlib.redirect_stdout(io.StringIO()):
        exec(script(picture, "astro"), names)
    patches = names["draw"]().axes[0].patches
    _, drawn_band, outline = (patch.get_data() for patch in patches)
    assert patches[-1].get_linestyle() == "solid"
    names["plt"].close()
    assert outline.edges[1:] == pytest.approx(light.bins[1] * units.MC2_KEV)
    assert np.array([drawn_band.baseline, drawn_band.values]) == pytest.approx(light.bars)


def test_the_histograms_of_a_family_do_not_fill_each_other_in():
    curves = sampled("pair-creation", "born_levels", count=100, omega=Listed([2.84, 3.0])).curves
    assert [curve.series.mark for curve in curves if curve.bins is not None] == ["steps"] * 2


@pytest.mark.parametrize(
    ("slug", "view", "along", "label"),
    [("synchrotron", "emission", "rate_x", "total"), ("decay-rates", "rates", "x", "Synchrotron")],
)
def test_the_rate_goes_on_past_the_last_level_where_the_lepton_is_fast(slug, view, along, label):
    """Along b it ends at γ = 9. In the classical limit it is 5αb/2√3 times the speed."""
    result = sampled(slug, view, n=10**6)
    rate = by_label(result.curves)[f"{label}, quasi-classical"]
    assert np.isfinite(rate.y).all() and any("quasi-classical" in note for note in result.validity)
    weak = sampled(slug, view, n=5000)
    rate = by_label(weak.curves)[f"{label}, quasi-classical"]
    assert np.array_equal(np.isfinite(rate.y), 1 + 10**4 * rate.x >= 81)
    with physics.collect_notes():
        classical = evaluate(by_label(result.curves)[rate.series.label].series.y, np.array([1e-4]))
    assert classical == pytest.approx(5 * units.ALPHA * 1e-4 / 12**0.5, rel=0.1)


def test_along_the_levels_the_two_curves_meet_at_a_marked_join():
    result = sampled("synchrotron", "emission", rate_x="n", n=10**5, spin=None)
    exact, beyond = (by_label(result.curves)[label] for label in ("total", "total, quasi-classical"))
    assert np.array_equal(np.isfinite(exact.y), exact.x <= LAST_LEVEL)
    assert np.array_equal(np.isfinite(beyond.y), beyond.x > LAST_LEVEL)
    assert [mark.x for mark in result.landmarks if mark.label] == [LAST_LEVEL]
    with physics.collect_notes():
        first = evaluate(beyond.series.y, np.array([LAST_LEVEL + 1]))
    assert first == pytest.approx(synchrotron.rate(0.1, Electron(LAST_LEVEL)), rel=2e-3)


@pytest.mark.parametrize("along", ["omega", "b", "theta"])
def test_pair_creation_reaches_a_marker_past_the_last_level_and_marks_the_join(along):
    result = sampled("pair-creation", "sawtooth", x=along, omega=50, theta=80, mode="X")
    place = {"omega": 50, "b": 0.1, "theta": 80}
    mean = by_label(result.curves)["X mode, averaged"]
    expected = pair_creation.one_photon_mean_rate(0.1, Photon(50, np.radians(80), "X"))
    assert np.interp(place[along], mean.x, mean.y) == pytest.approx(expected, rel=1e-3)
    joins = [place | {along: mark.x} for mark in result.landmarks if mark.label == "level 4,000"]
    assert len(joins) == 1 + (along == "theta")
    for at in joins:
        k_perp = at["omega"] * np.sin(np.radians(at["theta"]))
        assert k_perp == pytest.approx(1 + np.sqrt(1 + 2 * 4001 * at["b"]))
