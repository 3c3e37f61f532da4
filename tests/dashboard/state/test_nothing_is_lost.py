"""Seeded random runs of every action of a visitor.

The machine keeps its own ledger of what was made, from the actions alone. After each one the visit must hold
exactly that, and so must a new visit that is restored from what the browser would have kept.
"""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from typing import ClassVar
from urllib.parse import parse_qsl

import numpy as np
import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.own_curves import curves_of
from dashboard.comparing.taking import Taking
from dashboard.lessons.reading import read_lesson
from dashboard.lessons.shelf import Shelf
from dashboard.live.plot import LivePlot
from dashboard.live.sweep import Sweep
from dashboard.model import Lead, Tab
from dashboard.model.links import write_link
from dashboard.model.lists import Listed
from dashboard.model.options import MOST_PINS
from dashboard.state import files
from dashboard.state.visit import Visit
from dashboard.tracing import Axis, Box, Panel, Trace
from dashboard.views import lessons
from tests.dashboard.support import Loop, Powers, powers


def again(p):
    return powers(p)


class Tabbed(Powers):
    slug, title, opens_on = "tabbed", "Tabbed", "Her X-1"
    tabs: ClassVar = {
        name: Tab(name, view, summary="", controls=Powers.tabs["only"].controls)
        for name, view in (("first", powers), ("second", again))
    }


KINDS = {kind.slug: kind for kind in (Powers, Tabbed, lessons.Lessons)}
STEP = (
    "[[step]]\nlink = 'page=powers&b=7&powers.x_range=1:4'\nthen = 'b=8'\nquestion = 'Q'\nexplanation = 'E'\n"
)
LESSON = read_lesson(f"version = 1\ntitle = 'T'\n{STEP}{STEP}".encode(), {"powers": Powers})
TABLES = ["x,mine\n1,2\n2,5", "x,mine\n1,3\n2,7", b"x;a;c\n1,5;2;3\n2,5;4;5"]
PIECES = np.array([[10.0, 90], [50, 40]]), np.array([[60.0, 30], [90, 20]])
SCALES = Axis.from_ticks([(0, 1), (100, 3)]), Axis.from_ticks([(100, 1), (0, 10)], log=True)
PANEL = Panel(Box(0, 0, 100, 100), Box(0, 0, 100, 100), (Trace("curve 1", "#000000", PIECES),), *SCALES)

FIELDS = st.sampled_from([0.1, 0.5, 3.0])
SPANS = st.sampled_from([(0.5, 2.0), (1.0, 3.0)])
TEXTS = st.sampled_from(["mine", "a;b:c&d %", "</script>"])
NAMES = st.sampled_from(["linear", "square"])
SLUGS = st.sampled_from(list(KINDS))
INDICES = st.integers(0, 7)


@dataclass
class Made:
    """Of one plot. Zooms, scales and units are by the quantity along x."""

    zooms: dict = field(default_factory=dict)
    on_axes: dict = field(default_factory=dict)
    pins: list = field(default_factory=list)
    hidden: set = field(default_factory=set)
    names: dict = field(default_factory=dict)
    caption: str = ""
    ends: dict = field(default_factory=dict)
    lower: list = field(default_factory=list)
    csv_grid: str = ""


def along(axis):
    return "b" if axis.startswith("magnetic") else "omega"


def made_in(options):
    on_axes = {(name, along(axis)): value for (name, axis), value in options.on_axes.own.items()}
    aside = {along(axis): span for (_, axis), span in options.on_axes.aside.items()}
    return Made(
        aside | {x: span for (name, x), span in on_axes.items() if name == "x_range"},
        {key: value for key, value in on_axes.items() if key[0] != "x_range"},
        sorted(sorted(pin.items()) for pin in options.pins if pin),
        set(options.hidden),
        options.names,
        options.caption,
        options.sweep_ends,
        options.lower,
        options.csv_grid,
    )


def curves_in(options):
    return {
        (source.content, along(source.x_quantity.name), curve.label): (curve.x.guess.unit, curve.against)
        for source in options.sources
        for curve in curves_of(source)
    }


def plots_of(visit):
    for slug, page in visit.pages.items():
        for subject in page.subjects:
            for view, options in page.showing(subject).options_for(subject).items():
                yield (slug, subject, view), options


def of_step(plot):
    """A question and its answer have their curves in common."""
    slug, subject, view = plot
    return slug, subject[:-1], view


class Visitor(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.loop, self.visit, self.live = Loop(), Visit(KINDS), None
        self.made, self.curves, self.units = defaultdict(Made), defaultdict(dict), "natural"
        self.stored_files, self.at = {}, 0
        self.history = [(self.visit.entry(), None)]  # each with what a reset took when it was left
        self.place, self.taken = self.visit.place, None
        self.show()

    # What the screen and the browser do

    def show(self):
        page = self.visit.page
        shown = page.stage, page.shown_plots[0]
        if not self.live or (self.live.page, self.live.view) != shown:
            self.teardown()
            self.live = LivePlot(*shown, self.loop.post)
            self.comparison = Comparison(self.live)
            self.sweep = Sweep(page.stage, ["b", "omega", "theta"], [self.live])
            self.live.active = True
            self.sweep.active = True
        self.loop.run_until(lambda: self.comparison.is_settled)

    def teardown(self):
        for part in (self.sweep, self.live) if self.live else ():
            part.active = False

    def write_history(self):
        visit = self.visit
        left = visit.left or [self.history[self.at][0]] * (visit.place != self.place)
        for entry in left:
            self.history[self.at :] = [(entry, self.taken), None]
            self.at += 1
        self.history[self.at] = (visit.entry(), None)
        self.place, self.taken, visit.left = visit.place, None, []

    def restored(self):
        visit = Visit(KINDS)
        assert visit.restore(json.loads(json.dumps(self.visit.saved()))), visit.notes
        for source in visit.awaited():
            visit.settle(source, files.filled(source, self.stored_files[source.digest]))
        return visit

    @property
    def plot(self):
        return self.visit.slug, self.live.page.subject, self.live.view

    @property
    def here(self):
        return self.made[self.plot]

    @property
    def x(self):
        return self.live.page.x

    @invariant()
    def all_that_was_made_is_there_and_comes_back(self):
        self.show()
        self.write_history()
        self.stored_files |= {each.digest: files.packed(each.content) for each in self.visit.sources()}
        restored = self.restored()
        for visit in (self.visit, restored):
            found = dict(plots_of(visit))
            for plot in {*found, *self.made}:
                assert (made_in(found[plot]) if plot in found else Made()) == self.made[plot], plot
            for plot, options in found.items():
                assert curves_in(options) == self.curves[of_step(plot)], plot
            assert visit.settings.units == self.units
        assert json.dumps(restored.saved(), sort_keys=True) == json.dumps(self.visit.saved(), sort_keys=True)
        assert write_link(restored.page) == write_link(self.visit.page)

    # Controls

    @rule(name=st.sampled_from(["b", "omega"]), values=st.sampled_from([(0.5, 3.0), (3.0, 1.0, 2.0)]))
    def type_a_list(self, name, values):
        self.live.page.update(**{name: Listed(values)})
        assert self.restored().page.value(name) == Listed(values)

    @rule(lower=st.sampled_from([[], ["slope"], ["square", "linear"]]), grid=TEXTS)
    def choose_the_panel_below_and_a_grid(self, lower, grid):
        self.live.options.update(lower=lower, csv_grid=grid)
        self.here.lower, self.here.csv_grid = lower, grid

    @rule(name=st.sampled_from(["b", "omega", "theta"]), value=FIELDS)
    def set_a_number(self, name, value):
        before = self.visit.settings.b
        self.live.page.update(**{name: value})
        assert self.visit.slug != "lessons" or self.visit.settings.b == before

    @rule(x=st.sampled_from(["omega", "b"]))
    def choose_what_runs_along_x(self, x):
        self.live.page.update(x=x)

    @rule(units=st.sampled_from(["natural", "astro"]))
    def choose_units(self, units):
        self.visit.page.update(units=units)
        self.units = self.units if self.visit.slug == "lessons" else units

    @rule(on=st.booleans())
    def present_and_hold_the_axes(self, on):
        self.visit.present(on)
        self.live.page.update(hold_axes=on)
        if on:
            self.live.options.hold({"x_range": (0.2, 5.0), "y_range": (0.1, 9.0)})

    # Looking

    @rule(span=SPANS)
    def zoom(self, span):
        self.live.options.x_range = self.here.zooms[self.x] = span
        self.show()
        assert tuple(self.live.current.sampled.curves[0].x[[0, -1]]) == pytest.approx(span)

    @rule()
    def press_the_zoom_s_button(self):
        options = self.live.options
        if options.has_zoom_aside:
            options.take_zoom_back()
            self.here.zooms[self.x] = options.x_range
        else:
            options.reset_axes()
            self.here.zooms.pop(self.x, None)
            self.here.on_axes = {key: value for key, value in self.here.on_axes.items() if key[1] != self.x}

    @rule(choice=st.sampled_from([("log_y", False), ("log_x", False), ("unit_y", "barn")]))
    def choose_a_scale_or_unit(self, choice):
        self.live.options.update(**dict([choice]))
        self.here.on_axes[choice[0], self.x] = choice[1]

    @rule(name=NAMES)
    def hide_or_show(self, name):
        self.live.options.switch(name)
        self.here.hidden ^= {name}

    @rule(name=NAMES, text=TEXTS)
    def rename_and_caption(self, name, text):
        self.live.options.rename(name, text)
        self.live.options.caption = self.here.caption = text
        self.here.names[name] = text

    @precondition(lambda self: len(self.here.pins) < MOST_PINS // 2)
    @rule(b=FIELDS)
    def type_a_field_and_pin_at_once(self, b):
        self.live.page.update(b=b, x="omega")
        self.comparison.pin()
        pins = made_in(self.live.options).pins
        assert any(("b", b) in pin for pin in pins) and all(pin in pins for pin in self.here.pins)
        self.here.pins = pins

    @precondition(lambda self: self.comparison.pins)
    @rule(index=INDICES)
    def unpin(self, index):
        pin = self.comparison.pins[index % len(self.comparison.pins)]
        self.live.options.unpin(pin.name)
        self.here.pins.remove(sorted(pin.pinned.items()))

    @rule(ends=SPANS, pause=st.booleans())
    def play(self, ends, pause):
        self.sweep.choose("theta", ends)
        self.here.ends["theta"], frame = ends, self.sweep.frame
        self.sweep.play()
        self.loop.run_until(lambda: self.sweep.frame > frame)
        self.sweep.step()
        self.loop.run_until(lambda: self.sweep.frame > frame + 1)
        if pause:
            self.sweep.pause()

    # The visitor's curves

    @rule(table=st.sampled_from(TABLES))
    def add_a_table(self, table):
        self.comparison.load("mine.csv", table)
        shown = self.live.window.shown(self.live.plot).x.quantity.unit(self.live.page.settings.units).text
        content, ledger = (
            table if isinstance(table, bytes) else table.encode(),
            self.curves[of_step(self.plot)],
        )
        self.show()
        for name in ("a", "c") if isinstance(table, bytes) else ("mine",):
            found = curves_in(self.live.options)[content, self.x, name]
            is_new_file = not any(key[:2] == (content, self.x) for key in ledger)
            assert not is_new_file or found == (shown or "B_Q", None)
            ledger.setdefault((content, self.x, name), found)

    @rule(drops_a_part=st.booleans(), name=TEXTS)
    def take_a_curve_from_a_figure(self, drops_a_part, name):
        taking, unit = Taking(PANEL, b""), "T" if self.x == "b" else "keV"
        taking.rename(0, name)
        taking.axes["x"].unit = unit
        if drops_a_part:
            taking.switch_piece(0, 1)
        self.comparison.load("paper.pdf", text := taking.as_text(), **taking.chosen_units())
        ledger, key = self.curves[of_step(self.plot)], (text.encode(), self.x, name)
        ledger[key] = unit, ledger.get(key, (None, None))[1]

    @rule(b=FIELDS)
    def fit_and_go_back(self, b):
        before = self.live.page.value("b")
        self.live.page.settings.follow(Lead("", {"b": b}))
        self.write_history()
        assert self.live.page.value("b") == b
        self.go_back_or_forward(-1)
        assert self.visit.page.value("b") == before

    def pick(self, index):
        curve = self.comparison.own[index % len(self.comparison.own)]
        key = curve.source.content, along(curve.source.x_quantity.name), curve.choice.name
        return curve, key, self.curves[of_step(self.plot)]

    @precondition(lambda self: self.comparison.own)
    @rule(index=INDICES, against=NAMES)
    def choose_a_unit_and_a_divisor(self, index, against):
        curve, key, ledger = self.pick(index)
        unit = "T" if key[1] == "b" else "MeV"
        self.comparison.choose(curve, x_unit=unit, against=against)
        old = ledger[key][0]
        ledger |= {k: (unit, v[1]) for k, v in ledger.items() if k[:2] == key[:2] and v[0] == old}
        ledger[key] = unit, against

    @precondition(lambda self: self.comparison.own)
    @rule(index=INDICES)
    def read_a_file_again(self, index):
        curve, *_ = self.pick(index)
        self.comparison.read_again(curve, decimal="." if curve.source.is_text else ",")

    @precondition(lambda self: self.comparison.own)
    @rule(index=INDICES, whole_file=st.booleans())
    def remove_a_curve(self, index, whole_file):
        curve, key, ledger = self.pick(index)
        (self.comparison.remove_file if whole_file else self.comparison.remove)(curve)
        for gone in [k for k in ledger if k == key or (whole_file and k[:2] == key[:2])]:
            del ledger[gone]

    # Going somewhere

    @rule(slug=SLUGS)
    def open_a_page(self, slug):
        b = self.visit.settings.b
        self.visit.go_to(slug)
        assert self.visit.settings.b == b

    @rule(second=st.booleans(), answer=st.booleans())
    def open_a_tab_or_a_step(self, second, answer):
        if self.visit.slug == "lessons":
            self.visit.page.go("only", 1 + second, answer)
        else:
            self.visit.go_to("tabbed")
            self.write_history()
            self.visit.page.update(tab="second" if second else "first")

    @rule(slug=st.sampled_from(["powers", "tabbed"]), omega=FIELDS)
    def follow_a_lead(self, slug, omega):
        self.visit.follow(Lead(slug, {"omega": omega}))
        self.show()
        assert self.live.page.omega == omega and self.live.window.x_range is None

    @rule(slug=SLUGS, b=FIELDS)
    def open_a_link_in_the_same_tab(self, slug, b):
        self.visit = self.restored()
        self.visit.left = [self.history[self.at][0]]
        self.visit.open_link({"page": slug, "b": str(b), "nonsense": "1"})
        assert self.visit.page.value("b") == b and len(self.visit.notes) == 1

    @rule()
    def reload_or_restart_the_server(self):
        self.visit = self.restored()

    @rule()
    def share_the_link(self):
        other = Visit(KINDS)
        other.open_link(dict(parse_qsl(write_link(self.visit.page)[1:])))
        assert (
            not other.notes and other.page.plot_options[self.live.view].chosen() == self.live.options.chosen()
        )

    @rule()
    def reset(self):
        slug, subject, _ = self.plot
        self.taken = {plot: self.made.pop(plot) for plot in list(self.made) if plot[:2] == (slug, subject)}
        self.visit.page.reset()

    @rule(steps=st.sampled_from([-1, -1, -2, 1]))
    def go_back_or_forward(self, steps):
        self.at = min(max(self.at + steps, 0), len(self.history) - 1)
        entry, taken = self.history[self.at]
        self.visit.return_to(json.loads(json.dumps(entry)))
        self.place = self.visit.place
        assert self.visit.entry()["values"] == entry["values"] and not self.visit.notes
        for plot, then in (taken or {}).items():
            now = self.made[plot]
            self.made[plot] = Made(
                then.zooms | now.zooms,
                then.on_axes | now.on_axes,
                sorted(then.pins + [pin for pin in now.pins if pin not in then.pins]),
                then.hidden | now.hidden,
                then.names | now.names,
                now.caption or then.caption,
                then.ends | now.ends,
                now.lower or then.lower,
                now.csv_grid or then.csv_grid,
            )


def test_only_the_action_meant_to_remove_something_removes_it(monkeypatch):
    monkeypatch.setattr(lessons, "find_lessons", lambda pages: Shelf({"only": LESSON}))
    seeded = settings(
        max_examples=20,
        stateful_step_count=40,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(Visitor, settings=seeded)
