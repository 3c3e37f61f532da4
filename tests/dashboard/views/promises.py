"""What every plot promises, at every preset and at both ends of every slider.

test_promises.py tries a seeded share of these states, and `python -m benchmarks.pages` all of them.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pytest

import physics
from dashboard.drawing.compose import compose
from dashboard.drawing.sampled import Window
from dashboard.drawing.sampling import CROWDED
from dashboard.drawing.scene import Look
from dashboard.drawing.unseen import is_mirrored, why_unseen
from dashboard.live.plot import compute
from dashboard.model import Along, LinePlot, MapPlot, Number, TablePlot, evaluate
from dashboard.model.presets import presets
from dashboard.views import pages
from tests.dashboard.support import roughened

# A line is true if it passes the curve within a quarter of a pixel along x, and within these along y.
ALONG_X, RELATIVE, OF_LOG_HEIGHT, OF_LINEAR_HEIGHT = 2.5e-4, 0.08, 2e-3, 0.01
PIXEL, PROBES = 1e-3, 48

ADVICE = re.compile(r"\b(Choose|choose|Raise|raise|Lower|lower|Move|Change|Zoom|A click|takes a|need)")
PART = re.compile(
    r"n′ |n₋ |(final|to) spin|e⁻ |Extra photon|(Emission|Absorption|Annihilation|[OX] mode|[OX] [→+] [OX]+)$"
)


class Case(NamedTuple):
    slug: str
    tab: str
    view: str
    state: dict

    def __str__(self):
        return " ".join([self.slug, self.view, *(f"{name}={value}" for name, value in self.state.items())])

    @property
    def page(self):
        page = roughened(pages()[self.slug]())
        if len(page.tabs) > 1:
            page.tab = self.tab
        return page


def states_of(page):
    """The opening one, the presets, the ends of each slider, and each other choice of a menu."""
    controls = {name: page.parameters[name] for name in page.open_tab.control_names}
    yield {}
    yield from ({"b": page.field_of(preset)} for preset in presets() if "b" in controls)
    for name, control in controls.items():
        values = control.span if isinstance(control, Number) else getattr(control, "options", (False, True))
        yield from ({name: value} for value in values if value != page.value(name))
        if isinstance(control, Along):  # and there the marker at both ends
            others = [x for x in control.options if x != page.value(name)]
            yield from ({name: x, x: end} for x in others for end in page.parameters[x].span)


def cases(slug, tab):
    page = Case(slug, tab, "", {}).page
    return [
        Case(slug, tab, view.__name__, state) for view in page.open_tab.views for state in states_of(page)
    ]


def split_cases(slug, tab):
    """Each way to take the main plot apart, at the presets and the ends of the sliders."""
    page = Case(slug, tab, "", {}).page
    splits = [name for name in page.open_tab.control_names if name.endswith("split")]
    return [
        Case(slug, tab, page.open_tab.main.__name__, {name: split} | state)
        for name in splits
        for split in page.parameters[name].options
        for state in states_of(page)
        if split != page.value(name) and state and name not in state
    ]


def broken(case, *, coarse=0, known=None):
    """The promises that a plot breaks, in words. `known` keeps results, to be used again."""
    page, known = case.page, [] if known is None else known
    values = page.values(**case.state)
    sampled = next(
        (r.sampled for view, r in known if view == case.view and r.values.agrees_with(values)), None
    )
    if sampled is not None:
        return list(dead_ends(sampled, values))
    try:
        result = compute(page.views[case.view], values, Window(), None, coarse)
    except ValueError as error:
        return [] if ADVICE.search(str(error)) else [f"refused without advice: {error}"]
    if coarse:  # a preview does not say what it lacks
        result.sampled.notes += why_unseen(result.sampled)
    known.append((case.view, result))
    found = [*dead_ends(result.sampled, values), *wrong_sums(result.sampled)]
    return found if coarse else [*found, *false_lines(result.sampled)]


def dead_ends(sampled, values) -> Iterator[str]:
    """There is a picture that holds the marker and every curve, or a sentence says why not."""
    plot, notes = sampled.plot, " ".join(sampled.notes)
    if "relative error" in notes:
        yield f"misses its tolerance: {notes}"
    if isinstance(plot, TablePlot) or not isinstance(plot, LinePlot | MapPlot):
        return
    if plot.if_empty in sampled.notes:
        if plot.if_empty == LinePlot.if_empty:
            yield "empty, with no reason"
        return
    marker = values.peek(plot.x.picks) if plot.x.picks and not getattr(plot, "polar", False) else None
    scene = compose(sampled, Window(), Look(), picked=marker)
    if marker is not None and not scene.x.shows(marker) and "marker" not in notes:
        yield "the marker is off the axis"
    if isinstance(plot, MapPlot) or plot.polar:
        return
    for curve in (curve for curve in sampled.curves if curve.series.fitted):
        if f"“{curve.series.label}”" in notes or is_mirrored(curve, sampled.curves):
            continue
        if not scene.y.shows(curve.y).any():
            yield f"{curve.series.label} is nowhere in the frame"


def wrong_sums(sampled) -> Iterator[str]:
    """Parts are summed, and polarisations that come in are averaged."""
    parts = [curve for curve in sampled.curves if PART.match(curve.series.label) and not curve.series.is_main]
    main = next((curve for curve in sampled.curves if curve.series.is_main), None)
    if len(parts) < 2 or main is None or parts[0].x.shape != main.x.shape:
        return
    labels = [curve.series.label for curve in parts]
    if "n′ = 0" in labels and "n′ = 1" not in labels:  # along the field it is drawn beside every split
        parts.pop(labels.index("n′ = 0"))
    is_sum = main.series.label.lower() == "total"
    count = 1 if is_sum else len({label.partition(" →")[0] for label in labels if label != "n′ = 0"})
    rates = np.array([curve.y for curve in parts])
    with np.errstate(all="ignore"):
        sums = [rates.sum(axis=0) / count]
        if sampled.plot.y.keeps == "least":  # a mean free path is one over a rate
            sums.append(count / np.nansum(1 / rates, axis=0))
    is_drawn = np.isfinite(main.y)
    if not any(each[is_drawn] == pytest.approx(main.y[is_drawn], rel=1e-6, abs=1e-250) for each in sums):
        yield f"{', '.join(labels)} do not make up {main.series.label}"


def false_lines(sampled) -> Iterator[str]:
    """The curves are computed at seeded places along the axis, and in its widest and steepest steps."""
    plot = sampled.plot
    if not isinstance(plot, LinePlot) or plot.x.whole or CROWDED in sampled.notes:
        return
    curves = [c for c in [*sampled.curves, *sampled.overlays] if c.series.at is None]
    if not curves:
        return
    scene = compose(replace(sampled, plot=replace(plot, polar=False)), Window(), Look())
    x, y = scene.x, scene.y
    places, chance = x.share(curves[0].x), np.random.default_rng(0)
    with np.errstate(all="ignore"):
        drawn = np.array([y.share(y.place(curve.y)) for curve in curves])
    widths = np.diff(places)
    rises = np.abs(np.diff(np.clip(np.nan_to_num(drawn), 0, 1))).max(axis=0)
    steps = np.argsort(-widths * (rises + 1e-3))[: PROBES // 3]
    shares = np.r_[places[steps] + 0.382 * widths[steps], chance.uniform(*places[[0, -1]], 2 * PROBES // 3)]
    at = np.array([x.at(share) for share in np.sort(shares)])
    with physics.collect_notes():
        truths = np.broadcast_arrays(*evaluate([curve.series.y for curve in curves], at), at)[:-1]
    allowed = max(RELATIVE / np.log(y.high / y.low), OF_LOG_HEIGHT) if y.log else OF_LINEAR_HEIGHT
    for curve, line, truth in zip(curves, drawn, truths, strict=True):
        with np.errstate(all="ignore"):
            heights = np.nan_to_num(y.share(y.place(truth)))
        for place, value, height in zip(at, truth, heights, strict=True):
            share = x.share(place)
            near = np.r_[share - ALONG_X, share + ALONG_X, places[np.abs(places - share) < ALONG_X]]
            beside = np.searchsorted(curve.x, place) + np.array([-1, 0])
            if np.isnan(value) or not np.isfinite(curve.y[beside]).all():  # a gap claims nothing
                continue
            if np.diff(places[beside])[0] <= PIXEL:  # as across a threshold, where a peak has no height
                continue
            passes = np.clip(np.nan_to_num(np.interp(near, places, line)), 0, 1)
            if not passes.min() - allowed <= np.clip(height, 0, 1) <= passes.max() + allowed:
                shown = y.at(float(np.nan_to_num(np.interp(share, places, line)))) / y.factor
                yield f"{curve.series.label} is drawn at {shown:.3g} for {value:.3g}, at x = {place:.6g}"
                break
