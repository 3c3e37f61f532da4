"""The play button, with the choice of what it sweeps and between which values."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import panel as pn
from bokeh import models

from dashboard.live.plot import LivePlot
from dashboard.live.sweep import Sweep
from dashboard.model import Page
from dashboard.model.lists import Listed
from dashboard.ui.mailbox import Mailbox
from dashboard.ui.panel_internals import TypesetInput
from dashboard.ui.parts import Component, Inputs, box, button, hint, html, mark, not_used, number_text, say
from dashboard.ui.typesetting import typeset


class Player(Component):
    """`bar` stands in for the sidebar over an enlarged plot: the swept value, the main settings and Pause."""

    def __init__(self, page: Page, controls: Sequence[str], plots: Sequence[LivePlot]) -> None:
        super().__init__()
        self._page, self._post = page, Mailbox().post
        sweep = self.sweep = Sweep(page, controls, plots)
        self._shown: tuple | None = None
        self._inputs = Inputs()
        self._buttons = [button("Play", self._play_or_pause, css="play") for _ in ("view", "bar")]
        self._values = html(css="swept-value")
        self.bar = box(self._buttons[1], self._values, css="row tight play-bar")
        self._menu = self._inputs.make(pn.widgets.Select, sweep.choose, label="Sweep", css="bare swept")
        self._ends = [
            self._inputs.make(TypesetInput, partial(self._type, side), label=label, css="bare end")
            for side, label in enumerate(("Sweep from", "Sweep to"))
        ]
        self._hint = hint("")
        # The browser answers once it has painted, and not at all from a hidden tab.
        self._screen = models.Spacer(visible=False)
        self._screen.js_on_change("tags", models.CustomJS(code="magneticQED.answerFrame(cb_obj)"))
        self._screen.on_change("tags", self._answered)
        row = box(self._buttons[0], self._menu, *self._ends, css="row tight")
        hidden = models.Row(children=[self._screen], visible=False)  # a pane's root would lose its callback
        self.view = box(row, self._hint, pn.pane.Bokeh(hidden), css="control player")
        sweep.param.watch(lambda *_: self._show(), ["changed", "playing"])
        sweep.param.watch(lambda *_: self._show_values(), "changed")
        sweep.param.watch(lambda event: self._screen.update(tags=["frame", event.new]), "frame")

    def _start(self) -> None:
        self._lead([self.sweep])
        self._watch(self.sweep.plots[0], "result", lambda _: self._show_values())
        # The usual ends depend on the kind of plot.
        self._watch(self.sweep.plots[0], "result", lambda _: self._show())

    def _play_or_pause(self) -> None:
        try:
            self.sweep.pause() if self.sweep.playing else self.sweep.play()
        except ValueError as error:
            say(self._hint, str(error), error=True)

    def _show_values(self) -> None:
        """Those of the curves on show, which may lag behind the controls."""
        page, plot = self._page, self.sweep.plots[0]
        if plot.options.enlarged and plot.result and (name := self.sweep.chosen):
            values = plot.result.values
            swept = page.parameters[name].describe(values.peek(name), page.settings.units)
            self._values.object = f"<p><b>{typeset(swept)}</b> {typeset(page.stated(values, but=name))}</p>"

    def _answered(self, attribute: str, old: Any, new: Any) -> None:
        if new == ["painted", self.sweep.frame]:
            self._post(self.sweep.step)

    def _type(self, side: int, text: str) -> None:
        if not self.sweep.chosen:
            return
        name, ends = self.sweep.chosen, list(self.sweep.ends)
        self._shown = None
        try:
            ends[side] = self.sweep.choices[name].read_typed(text, self._page.settings.units)
            if isinstance(ends[side], Listed):
                raise ValueError("an end of the sweep is one value")
            self.sweep.choose(name, (ends[0], ends[1]))
        except ValueError as error:
            say(self._hint, not_used(text, error), error=True)

    def _show(self) -> None:
        sweep, units = self.sweep, self._page.settings.units
        choices = sweep.choices
        name, ends = sweep.plan(choices)
        state = (list(choices), name, ends, units, sweep.playing)
        if state == self._shown:
            return
        self._shown = state
        for view in (self.view, self.bar):
            mark(view, "hidden", not name)
        if not name:
            return
        quantity = choices[name].quantity
        symbols = {number.quantity.symbols(units)[0]: key for key, number in choices.items()}
        with self._inputs.showing():
            self._menu.param.update(options=symbols, value=name)
            for field, end in zip(self._ends, ends, strict=True):
                shown = end * quantity.unit(units).factor
                field.value = number_text(shown, 4 if 0.01 <= abs(shown) < 1e4 else 2)
        for each in self._buttons:
            each.label = "Pause" if sweep.playing else "Play"
            mark(each, "playing", sweep.playing)
        say(
            self._hint,
            f"Sweeps {quantity.label(units)} to and fro, with the main plot's axes held still.",
            tip=True,
        )
