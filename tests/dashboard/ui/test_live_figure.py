"""The page's figures are HoloViews objects, and the direct way to update one gives what HoloViews gives."""

import gc
import logging
import math
import weakref
from functools import cache

import holoviews as hv
import numpy as np
import panel as pn
import pytest
from bokeh import models
from bokeh.document import Document
from panel.io.state import set_curdoc

from dashboard.drawing.compose import compose
from dashboard.drawing.sampled import Window
from dashboard.drawing.sampling import sample
from dashboard.drawing.scene import Look
from dashboard.live import turns
from dashboard.ui.panel_internals import QuickSlider
from dashboard.ui.plots import figures, frame
from dashboard.ui.plots.frame import Frame
from dashboard.ui.plots.live_figure import Drawing, LiveFigure
from dashboard.views import pages
from tests.dashboard.support import Powers, sampled

# One of each kind of scene, and a change that alters how many marks it has.
CHANGES = {
    "lines": ("compton", "spectrum", {"b": 0.1}, {"b": 3, "mode": "X"}),
    "asinh": ("absorption", None, {"x": "pz"}, {"x": "pz", "b": 0.3}),
    "cells": ("resonances", None, {"b": 0.1}, {"b": 0.5}),
    "regions": ("overview", None, {"theta": 90}, {"theta": 5}),
    "side plots": ("synchrotron", -1, {"n": 2}, {"n": 5}),
}
SIDES = {"below": "bottom", "left": "left", "right": "right"}


@pytest.fixture(autouse=True)
def document(caplog):
    """HoloViews only logs the failure of a hook."""
    logger = logging.getLogger("param")
    logger.addHandler(caplog.handler)
    with set_curdoc(made := Document()):
        yield made
    logger.removeHandler(caplog.handler)
    assert not caplog.get_records("call")


@cache
def scenes(kind):
    slug, view, *settings = CHANGES[kind]
    views = [each.__name__ for each in pages()[slug]().open_tab.views]
    names = views[1:] if view == -1 else [view or views[0]]
    return [
        [compose(sampled(slug, name, **values), Window(), Look("astro")) for values in settings]
        for name in names
        if "Table" not in str(pages()[slug]().views[name].__annotations__["return"])
    ]


def plain(value):
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item) for item in value]
    if isinstance(value, models.Model):
        return plain(value.properties_with_values(include_defaults=False))
    return "NaN" if isinstance(value, float) and math.isnan(value) else value


def all_of(figure):
    layers = {layer.name: (dict(layer.data_source.data), layer.glyph) for layer in figure.renderers}
    sides = [(getattr(figure, side), getattr(figure, f"min_border_{edge}")) for side, edge in SIDES.items()]
    return plain([layers, figure.x_range, figure.y_range, sides, figure.tags])


@pytest.mark.parametrize("kind", CHANGES)
def test_writing_the_columns_gives_what_the_pipe_gives(kind, document):
    assert scenes(kind)
    for pair in scenes(kind):
        first, second = (Drawing(scene, (600, 400)) for scene in pair)
        shape, seen = figures.Shape.of(first.scene, True, "dark", 1.45), {}
        # The last step returns to what was written before the pipe was used.
        for ways in (["send", "send", "send"], ["write", "send", "write"]):
            live = LiveFigure(shape, first)
            figure = figures.renderer().get_plot(live.plot, doc=document).state
            for step, (way, drawing) in enumerate(zip(ways, (second, first, second), strict=True)):
                getattr(live, way)(drawing)
                assert all_of(figure) == seen.setdefault(step, all_of(figure))
                assert live.pipe.data is drawing
        assert seen[0] != seen[1]


def powers(b, units="natural", **window):
    page = Powers(b=b)
    return compose(sample(page.views["powers"](page.values())), Window(**window), Look(units))


def shown(document):
    made = Frame("frame", lambda: None)
    made.show(powers(1), "light", 1.0)
    document.add_root(root := made.view.get_root(document))
    return made, root


def test_a_frame_holds_one_dynamic_map_whose_elements_carry_the_numbers(document):
    made, _ = shown(document)
    (pane,) = made.view.select(pn.pane.HoloViews)
    made.show(powers(2, "astro"), "light", 1.0)
    assert made.view.select(pn.pane.HoloViews) == [pane]
    assert isinstance(pane.object, hv.DynamicMap) and isinstance(*pane.object.streams, hv.streams.Pipe)
    curves = pane.object[()].Curves.I
    assert [(each.name, each.label, each.unit) for each in curves.kdims] == [
        ("photon_energy", "ω", "keV"),
        ("cross_section", "σ", "cm²"),
    ]
    square = curves.split()[1]
    assert square["name"][0] == "square"
    expected = 2 * (square["photon_energy"] / 510.99895) ** 2 * 6.652459e-25
    assert square["cross_section"] == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize("hurry", [None, "slider", "play", "crowd"])
def test_only_a_hurry_passes_the_pipe_by(hurry, document, monkeypatch):
    now = [1000.0]
    monkeypatch.setattr(frame, "monotonic", lambda: now[0])
    monkeypatch.setattr(turns, "is_crowded", lambda: hurry == "crowd")
    monkeypatch.setattr(QuickSlider, "last_move", 1009.9 if hurry == "slider" else 0.0)
    made, root = shown(document)
    sent, send = [], hv.streams.Pipe.send
    monkeypatch.setattr(hv.streams.Pipe, "send", lambda pipe, data: (sent.append(data), send(pipe, data)))
    now[0] += 0.04 if hurry == "play" else 10
    made.show(powers(3), "light", 1.0)
    assert len(sent) == (hurry is None)
    data = root.select_one({"name": "curves"}).data_source.data
    assert data["ys"][0] == pytest.approx(3 * data["xs"][0])


def test_a_frame_that_has_left_the_page_is_freed(document):
    made, root = shown(document)
    made.view._cleanup(root)
    document.clear()
    pn.state._views.pop(root.ref["id"])
    left = weakref.ref(made)
    del made, root
    gc.collect()
    assert left() is None
