"""What must hold for every plot of every page. A new page is tested here without being named."""

import contextlib
import functools
import io
import random
import re

import numpy as np
import pytest
from matplotlib.mathtext import MathTextParser

import physics
from dashboard.comparing.own_curves import curves_of
from dashboard.comparing.picture import Picture
from dashboard.comparing.ratios import Theirs, ratios
from dashboard.comparing.sources import Source
from dashboard.curves import read_text
from dashboard.drawing.sampled import Window
from dashboard.drawing.sampling import sample
from dashboard.drawing.scene import Look
from dashboard.drawing.tables import shown_values, table_of, table_texts
from dashboard.drawing.ticks import ticks_of
from dashboard.export.numbers import csv_text
from dashboard.export.scripts import has_script, script
from dashboard.live.plot import compute
from dashboard.model import Along, Choice, Diagram, LinePlot, MapPlot, Number, OwnFile, TablePlot, evaluate
from dashboard.model.distribution import read_distribution
from dashboard.model.presets import presets
from dashboard.model.symbols import symbols_of
from dashboard.views import pages
from dashboard.views.compton.parts import FRACTION
from dashboard.views.compton.virtual_sum import ERROR
from tests.dashboard.support import by_label, roughened

TABS = [(slug, name) for slug, page in pages().items() for name in page.tabs]
PLOTS = [(slug, name, view.__name__) for slug, name in TABS for view in pages()[slug].tabs[name].views]


def open_tab(slug, tab, **values):
    page = pages()[slug](**values)
    if len(page.tabs) > 1:
        page.tab = tab
    return page


@functools.cache
def variants(slug, tab, view):
    """The plot in astrophysical units with all its overlays, for each quantity that can run along x."""
    page, results = roughened(open_tab(slug, tab, units="astro")), []
    if "count" in page.open_tab.control_names:
        page.count = 100
    along = [name for name in page.open_tab.control_names if isinstance(page.parameters[name], Along)]
    for change in [{name: value} for name in along for value in page.parameters[name].options] or [{}]:
        page.update(**change)
        if not any(result.values.agrees_with(page.values()) for result in results):
            with physics.collect_notes():
                overlays = getattr(page.views[view](page.values()), "overlays", ())
            window = Window(overlays=tuple(overlay.name for overlay in overlays))
            results.append(compute(page.views[view], page.values(), window, None, coarse=True))
    return page, results


def draw(sampled, units):
    """Everything short of a renderer. Returns the titles of the axes."""
    if isinstance(sampled.plot, TablePlot):
        assert table_texts(sampled.plot, sampled.columns, units)[0]
        return []
    picture = Picture(sampled, sampled.window, [], [], [])
    scenes = [picture.scene(Look(units)), *picture.strips(Look(units))]
    if raster := scenes[0].raster:  # it may repeat and move the cells, but has no other values
        with np.errstate(over="ignore"):
            cells = (sampled.cells * raster.scale.factor).astype(raster.values.dtype)
        assert np.isin(raster.values[~np.isnan(raster.values)], cells).all()
    scales = [
        scale
        for scene in scenes
        for scale in (scene.x, scene.y, scene.raster and scene.raster.scale)
        if scale
    ]
    assert all(
        -np.inf < scale.low < scale.high < np.inf and (scale.low > 0 or not scale.log) for scale in scales
    )
    return [ticks_of(scale, 400, horizontal=False).title for scale in scales if scale.text]


@pytest.mark.parametrize(("slug", "tab"), TABS)
def test_a_tab_explains_itself_and_its_controls(slug, tab):
    page = open_tab(slug, tab)
    assert page.open_tab.summary
    assert [symbol for symbol, meaning in symbols_of(page.open_tab).items() if not meaning] == []
    assert set(page.open_tab.first) <= set(page.open_tab.control_names)
    assert len(page.open_tab.first or page.open_tab.control_names) <= 4
    # A lesson shows a control without the other plots, and without a click that picks.
    assert not [
        n for n in page.open_tab.control_names if re.search("beside|[Cc]lick", page.parameters[n].doc)
    ]
    assert all(page.parameters[name].doc for name in page.open_tab.control_names)
    assert len(page.views) == len({view for each in page.tabs.values() for view in each.views}), (
        "two views share a name"
    )


@pytest.mark.parametrize(("slug", "tab", "view"), PLOTS)
def test_a_plot_opens_on_something_and_has_its_controls(slug, tab, view):
    page, results = variants(slug, tab, view)
    assert results[0].sampled.plot.if_empty not in results[0].sampled.notes
    for result in results:
        assert set(result.values.used()) <= {*page.open_tab.control_names, "units", "tab"}
        for title in draw(result.sampled, "astro") + draw(result.sampled, "natural"):
            MathTextParser("path").parse(f"${title}$")  # or it could not be saved as a figure


@pytest.mark.parametrize(("slug", "tab", "view"), PLOTS)
def test_the_script_gives_the_plotted_numbers(slug, tab, view):
    for result in variants(slug, tab, view)[1]:
        sampled, plot, names = result.sampled, result.sampled.plot, {}
        if not has_script(plot):
            assert isinstance(plot, Diagram)
            continue
        picture = Picture(sampled, sampled.window, [], [], [])
        with (
            contextlib.redirect_stdout(io.StringIO()) as printed,
            physics.collect_notes(),
            np.errstate(divide="warn", over="warn"),  # a script must not warn; its own setting ends here
        ):
            exec(script(picture, "astro"), names)
        assert printed.getvalue()
        if "draw" in names and result is variants(slug, tab, view)[1][0]:
            assert names["draw"]().axes[0].has_data()
            names["plt"].close()
        if isinstance(plot := table_of(plot) or plot, TablePlot):
            for column, values, got in zip(
                plot.columns, sample(plot).columns, names["columns"].values(), strict=True
            ):
                for cell, shown in zip(got, shown_values(column, values, "astro"), strict=True):
                    assert cell == (
                        shown if isinstance(shown, str) else pytest.approx(shown, 1e-12, 0, nan_ok=True)
                    )
        elif isinstance(plot, MapPlot):
            np.testing.assert_allclose(
                names["values"], sampled.cells * plot.z.quantity.astro.factor, rtol=1e-12
            )
        else:
            assert len(names["curves"]) == len(sampled.curves + sampled.overlays + sampled.below)
            for curve in (curve for curve in sampled.curves + sampled.overlays if curve.series.label):
                x, y = names["curves"][curve.series.label]
                np.testing.assert_allclose(x, curve.x * plot.x.quantity.astro.factor, rtol=1e-12)
                np.testing.assert_allclose(y, curve.y * plot.y.quantity.astro.factor, rtol=1e-12)


@pytest.mark.parametrize(("slug", "tab", "view"), PLOTS)
def test_an_export_read_again_has_the_ratio_one(slug, tab, view):
    page, (result, *_) = variants(slug, tab, view)
    sampled, plot = result.sampled, result.sampled.plot
    if isinstance(plot, LinePlot | MapPlot):
        text = csv_text(Picture(sampled, sampled.window, [], [], []), page, result.values)
        reading = read_text(text)
        assert reading.curves and not [note for note in reading.notes if "no points" not in note]
    if isinstance(plot, LinePlot):
        source = (
            Source.of("export", text, plot.x.quantity, plot.y.quantity, "natural").read().fitted_to_axes()
        )
        own = [Theirs(each.points(0, page.value("b")), each.choice.name, None) for each in curves_of(source)]
        found = ratios(sampled, own, by_label(sampled.curves + sampled.overlays), coarse=False)
        values = np.concatenate([ratio.curve.y for ratio in found])
        assert values.size and values == pytest.approx(1, rel=1e-6)


class StillWorking(Exception):
    pass


def ends_of(parameter):
    if isinstance(parameter, Number):
        return sorted({*parameter.span, *parameter.limits})
    if isinstance(parameter, OwnFile):
        return [None, read_distribution("streams", "p,f\n-2,0\n-1,1\n0,0\n3,2")]
    return list(parameter.options) if isinstance(parameter, Choice) else [False, True]


def somewhere(parameter, chance):
    if not isinstance(parameter, Number) or chance.random() < 0.2:
        return chance.choice(ends_of(parameter))
    low, high = parameter.span
    if parameter.whole:
        return min(low + int(chance.expovariate(0.5)), high)
    return (
        float(np.exp(chance.uniform(np.log(low), np.log(high))))
        if parameter.log
        else chance.uniform(low, high)
    )


def outcome(view, values, patience):
    """A computation of more chunks than that is ended, as a visitor's next move would end it."""
    chunks = iter(range(patience))

    def impatient(fraction):
        if 0 < fraction < 1 and next(chunks, None) is None:
            raise StillWorking

    try:
        with physics.watch_progress(impatient):
            sampled = compute(view, values, Window(), None, coarse=True).sampled
    except StillWorking:
        return "working"
    except ValueError as error:
        # A sentence of ours or the library's, not one that NumPy or SciPy let out.
        *_, last = pytest.ExceptionInfo.from_exception(error).traceback
        assert "site-packages" not in str(last.path) and "raise" in str(last.statement), values.used()
        return "message"
    draw(sampled, values.units)
    assert not [note for note in sampled.notes if re.search(r"\w_\w|\^|k⊥|rtol", note)]
    assert values.units == "natural" or not [note for note in sampled.notes if re.search(r"mc²|\bb = ", note)]
    return "plot"


@pytest.mark.parametrize(("slug", "tab"), TABS)
def test_every_state_gives_a_plot_or_a_message(slug, tab):
    page, chance = open_tab(slug, tab), random.Random(f"{slug} {tab}")
    controls = {name: page.parameters[name] for name in [*page.open_tab.control_names, "units"]}
    states = [{}] + [{name: value} for name, parameter in controls.items() for value in ends_of(parameter)]
    states += [{name: somewhere(parameter, chance) for name, parameter in controls.items()} for _ in range(4)]
    states += [{"b": preset.b, "units": "astro"} for preset in presets() if "b" in controls]
    outcomes, patience = [], 300 if slug == "inverse-compton" else 25  # its integrals report every round
    for view in page.open_tab.views:
        tried = []
        for state in states:
            values = open_tab(slug, tab, **state).values()
            if not any(earlier.agrees_with(values) for earlier in tried):
                outcomes.append(outcome(view, values, patience if state else 10**6))
                tried.append(values)
    assert outcomes.count("plot") > outcomes.count("message")


@pytest.mark.parametrize(("slug", "tab", "view"), PLOTS)
def test_an_unpolarised_photon_gets_its_own_curve_in_every_split(slug, tab, view):
    """It is the mean over the modes of the curve that the controls name."""
    page = open_tab(slug, tab)
    modes = [name for name in page.open_tab.control_names if name.startswith("mode")]
    modes = [name for name in modes if None in page.parameters[name].options]
    splits = [name for name in page.open_tab.control_names if name.endswith("split")]

    def named(**values):
        plot = page.views[view](page.values(**values))
        (main,) = [series for series in plot.series if series.is_main]
        return plot, main

    with physics.collect_notes():
        if not modes or not isinstance(plot := page.views[view](page.values()), LinePlot):
            return
        # A ratio of two means, such as the distribution of events, is not the mean of the ratios.
        if plot.y.quantity in (FRACTION, ERROR) or "count" in page.open_tab.control_names:
            return
        for split in [{name: value} for name in splits for value in page.parameters[name].options] or [{}]:
            plot, main = named(**split)
            x = evaluate(main.at) if main.at is not None else np.interp([0.55, 0.8], [0, 1], plot.x.span)
            polarised = [named(**split, **{modes[0]: mode})[1] for mode in "OX"]
            mean = sum(np.array(evaluate(each.y, x)) for each in polarised) / 2
            assert evaluate(main.y, x) == pytest.approx(mean, rel=3e-4)
