"""The one plot component: any `Plot` of any page, with its legend, notes, comparisons and export."""

import logging
from dataclasses import replace
from functools import partial

import panel as pn

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.own_curves import OwnCurve
from dashboard.comparing.picture import Picture
from dashboard.comparing.verdicts import verdicts
from dashboard.drawing.scene import Key, Look, Scene
from dashboard.drawing.tables import table_texts
from dashboard.live import warm_up
from dashboard.live.plot import LivePlot
from dashboard.model import Lead, Page, TablePlot
from dashboard.model.options import MOST_PINS
from dashboard.ui.drawers.axes_panel import AxesPanel
from dashboard.ui.drawers.compare_panel import ComparePanel
from dashboard.ui.drawers.drawer import Drawer
from dashboard.ui.drawers.export_panel import ExportPanel
from dashboard.ui.drawers.fit_panel import FitPanel
from dashboard.ui.drawers.values_panel import MarkerLine
from dashboard.ui.legend import Legend
from dashboard.ui.mailbox import Mailbox
from dashboard.ui.panel_internals import one_message
from dashboard.ui.parts import Component, box, button, html, mark, offer, paragraphs, widget
from dashboard.ui.plots import first_draw, markup
from dashboard.ui.plots.axes_tools import AxesTools
from dashboard.ui.plots.description import description
from dashboard.ui.plots.frame import Frame
from dashboard.ui.plots.stack import Stack

_PRESENTATION_ZOOM = 1.45
_STRIP_HEIGHT = 100  # pixels, roughly
_UNZOOM, _REZOOM = "Zoomed: show all", "Back to your zoom"
_BLAME_ZOOM = " The plot is zoomed, which may be the cause: the button below undoes that."


class PlotCard(Component):
    """Shows the view of `page` called `view`.

    `size` is "main", "side" or "below". Put it anywhere: a card needs nothing else of its page's screen.
    It gives the card that it comes `after` a head start. Without `picking` a click sets no parameter
    and opens no page.
    """

    def __init__(
        self,
        page: Page,
        view: str,
        size: str = "main",
        after: "PlotCard | None" = None,
        *,
        picking: bool = True,
    ) -> None:
        super().__init__()
        self._page, self._after = page, after
        self._own_notes: list[str] = []
        self._last_title = ""
        post = Mailbox(patient=after is not None).post
        self.live: LivePlot = LivePlot(page, view, post, after.live if after else None)
        live = self.live
        comparison = self.comparison = Comparison(live)
        self._drawn: tuple | None = None
        self._axes = AxesTools(live, switches=size != "side", picking=picking)
        self._leads: dict[str, Lead] = {}
        self._may_lead = picking and page.settings.follow is not None
        follow = self._follow if self._may_lead else None
        tools = (self._axes.zoom, self._axes.double_click, self._axes.pick, follow)
        self._stack = Stack(partial(Frame, "frame", self._draw_soon, *tools), self._draw_soon)
        self._values = MarkerLine(comparison, self._axes.picked, small=size == "side")
        self._legend = Legend(
            hide=lambda name: live.options.switch(name),
            unpin=lambda name: live.options.unpin(name),
            lead=self._follow_entry,
        )
        self._pin = button("Pin", comparison.pin, css="small")
        self._unzoom = button(_UNZOOM, self._switch_zoom, css="small unzoom")
        self._remedy = button(_UNZOOM, self._axes.unzoom, css="small unzoom")  # beside a failure
        self._pin.visible = self._unzoom.visible = self._remedy.visible = False
        self._enlarge = widget(pn.widgets.Toggle, label="Enlarge", css="small enlarge")
        self._enlarge.param.watch(lambda event: setattr(live.options, "enlarged", event.new), "value")
        self._ranges = Drawer(page.settings, "Axes", partial(AxesPanel, self._axes))
        self._compare = Drawer(page.settings, "Compare", partial(ComparePanel, comparison, self._open_fit))
        self._export = Drawer(page.settings, "Export", partial(ExportPanel, comparison))
        self._drawers = [self._ranges, self._compare, self._export, self._values.drawer]
        self._fit: Drawer | None = None
        self._lay_out(f"card {size} plot-{view}")
        live.param.watch(lambda *_: self._draw(), ["result", "failure", "changed", "busy"])
        live.param.watch(lambda *_: self._show_status(), ["busy", "progress", "result"])
        comparison.param.watch(lambda *_: self._draw(), ["pins", "own", "astray", "ratios", "failure"])
        comparison.param.watch(lambda *_: self._show_status(), "busy")
        comparison.lower.param.watch(lambda *_: self._draw(), ["value", "failure"])
        comparison.lower.param.watch(lambda *_: self._show_status(), "busy")
        comparison.param.watch(lambda *_: self._compare.refresh(), "refusal")
        if after:
            after.live.param.watch(lambda _: self._show_notes(), "result")
        self._show_status()

    def _start(self) -> None:
        self._lead([self.live])
        self._at_end(self._values.stop, self._close_drawers)

    def _close_drawers(self) -> None:
        for drawer in self._drawers:
            drawer.close()

    def _fit_drawer(self) -> Drawer:
        """It is made with the visitor's first curve, so that a page opens without it."""
        if self._fit is None:
            self._fit = Drawer(self._page.settings, "Fit", partial(FitPanel, self.comparison))
            self._drawers.append(self._fit)
            self._tools.insert(self._tools.index(self._export.toggle), self._fit.toggle)
            self.view.insert(self.view.index(self._export.view), self._fit.view)
        return self._fit

    def _open_fit(self, curve: OwnCurve) -> None:
        self._fit_drawer().open().choose(curve)

    def _lay_out(self, css: str) -> None:
        self._title, self._table = html(css="title"), html(css="table")
        self.when_enlarged = box(css="when-enlarged")
        self._status, self._failure = html(css="status"), html(css="failure")
        self._notes, self._verdicts = html(css="notes footer"), html(css="verdicts")
        frames = box(self._stack.first.view, self._stack.rest, self._unzoom, css="frames")
        self._picture = box(self._legend.view, frames, self._values.view, self._verdicts, css="picture")
        self._body = box(self._picture, self._table, css="body")
        self._tools = box(
            *self._axes.switches.values(),
            self._ranges.toggle,
            self._pin,
            self._compare.toggle,
            self._export.toggle,
            self._enlarge,
            css="row tools",
        )
        head = box(self._title, self._tools, css="row head")
        drawers = [drawer.view for drawer in self._drawers]
        stage = box(self._body, self._status, self._failure, self._remedy, css="under-head")
        self.view = box(head, self.when_enlarged, *drawers, stage, self._notes, css=css)

    def _show_status(self) -> None:
        live = self.live
        # The browser dims what stays "busy". A change of class or style would have it paint everything again.
        self._body.tags = ["busy"] * live.busy + ["growing"] * live.is_growing
        self._verdicts.tags = ["busy"] * (self.comparison.busy and not live.busy)
        self._stack.rest.tags = self._verdicts.tags or ["busy"] * (
            self.comparison.lower.busy and not live.busy
        )
        compiling = first_draw.is_awaited(live) or (
            live.busy and live.result is None and warm_up.is_compiling()
        )
        progress = None if live.is_growing else live.progress  # its note tells
        self._status.object = markup.progress(progress, compiling, aside=live.plot is not None)

    def _draw_soon(self) -> None:
        """A frame learns its size while the page loads, when Panel would drop a change."""
        self.live.post(self._draw)

    def _draw(self) -> None:
        if not self.active:  # a visitor who has left has no figures any more
            return
        live, comparison, settings = self.live, self.comparison, self._page.settings
        self._enlarge.value = live.options.enlarged
        mark(self.view, "enlarged", live.options.enlarged)
        numbers = (live.result, live.failure)
        view = (live.window, self._axes.picked(), self._stack.sizes, self._page.hold_axes and not live.busy)
        options, lower = live.options, comparison.lower
        made = (options.on_axes, options.caption, options.pins, options.lower, lower.value, lower.failure)
        look = (settings.theme, settings.presentation, settings.units)
        theirs = (comparison.pins, comparison.own, comparison.astray, comparison.ratios, comparison.failure)
        self._values.show()
        state = (numbers, view, made, look, theirs)
        # While newer numbers are on their way, the old ones stay exactly as they are.
        if state == self._drawn or (live.busy and numbers == (self._drawn or [(None, "")])[0]):
            return
        self._drawn = state
        try:
            with one_message():  # Panel may call back without the lock that Bokeh's own models need
                self._show()
        except Exception as error:
            logging.getLogger(__name__).exception("A plot could not be drawn")
            # The numbers and the tools stay, so that whatever caused it can be undone.
            self._show_failure(f"This could not be drawn ({type(error).__name__}: {error}).")
            self._show_tools()

    def _show_failure(self, message: str) -> None:
        self._failure.object = paragraphs(filter(None, [message]), role="alert")
        mark(self._body, "covered", bool(message))

    def _show(self) -> None:
        live, plot = self.live, self.live.plot
        self._show_failure(live.failure and live.failure + _BLAME_ZOOM * live.options.is_zoomed)
        mark(self._picture, "hidden", isinstance(plot, TablePlot))
        mark(self.view, "of-table", isinstance(plot, TablePlot))
        notes, table = list(live.current.sampled.notes) if plot else [], ""
        scenes: list[Scene] = []
        if isinstance(plot, TablePlot):
            table = markup.table(*table_texts(plot, live.current.sampled.columns, self._page.settings.units))
        elif plot:
            picture = Picture.of(self.comparison)
            scenes = self._show_picture(picture)
            notes += picture.notes()
        self.view.tags = [description(self._page, live.current.values, plot, scenes)] if plot else []
        self._last_title = plot.title if plot else self._last_title
        self._title.object = markup.title(self._last_title, outdated=not plot)
        self._table.object, self._own_notes = table, notes
        self._show_notes()
        self._axes.show([scene for scene in scenes if not scene.is_strip])
        self._show_tools()

    def _show_notes(self) -> None:
        """Not those that stand under the main plot already."""
        main = self._after.live.result if self._after else None
        said = main.sampled.notes if main and self.live.plot else []
        why_empty = self.live.plot.if_empty if self.live.plot else ""
        notes = [note for note in self._own_notes if note not in said or note == why_empty]
        self._notes.object = markup.notes(notes, why_empty)

    def _show_picture(self, picture: Picture) -> list[Scene]:
        settings = self._page.settings
        zoom = _PRESENTATION_ZOOM if settings.presentation else 1.0
        look = Look(settings.units, *self._stack.first.size, zoom)
        scenes = picture.scenes(look, _STRIP_HEIGHT, self._axes.picked())
        self._stack.show(scenes, settings.theme, zoom)
        keys = [key if self._may_lead else replace(key, lead=None) for key in scenes[0].keys]
        self._leads = {key.label: key.lead for key in keys if key.lead}
        self._legend.show([*keys, *self._absent_pins(picture)], settings.theme)
        self._verdicts.object = paragraphs(verdicts(self.comparison), role="status")
        return scenes

    def _show_tools(self) -> None:
        comparison, plot, options = self.comparison, self.live.plot, self.live.options
        # A zoom that has made the plot fail can be undone under Axes.
        may_undo = not plot and bool(options.axes.pick(options.on_axes.own))
        for tool, applies in (
            (self._ranges.toggle, bool(self._axes.scales()) or may_undo),
            (self._pin, bool(comparison.plot)),
            (self._compare.toggle, bool(comparison.plot)),
            (self._export.toggle, bool(plot)),
        ):
            offer(tool, applies, keep_room=not plot)
        if comparison.own or self._fit:
            offer(self._fit_drawer().toggle, bool(comparison.plot and comparison.own), keep_room=not plot)
        self._pin.disabled = not comparison.plot or len(comparison.pins) >= MOST_PINS
        for drawer in self._drawers:
            drawer.refresh(plot.title if plot else None)
        self._remedy.visible = bool(self.live.failure) and options.is_zoomed
        label = _REZOOM if options.has_zoom_aside else _UNZOOM * options.is_zoomed
        if label != self._unzoom.label * self._unzoom.visible:
            self._unzoom.param.update(label=label or _UNZOOM, visible=bool(label))

    def _switch_zoom(self) -> None:
        options = self.live.options
        options.take_zoom_back() if options.has_zoom_aside else options.reset_ranges()

    def _absent_pins(self, picture: Picture) -> list[Key]:
        """Those with no curve on these axes can still be removed."""
        drawn = {curve.key.name for curve in picture.pinned}
        absent = (pin for pin in self.comparison.pins if pin.name not in drawn)
        return [replace(pin.key(self._page, self.live.current), hidden=True) for pin in absent]

    def _follow(self, lead: Lead) -> None:
        if follow := self._page.settings.follow:
            self.live.post(partial(follow, lead))

    def _follow_entry(self, label: str) -> None:
        if label in self._leads:
            self._follow(self._leads[label])
