"""Choosing published results, and dropping or pasting curves."""

from functools import partial

import panel as pn

from dashboard.comparing.comparison import Comparison
from dashboard.curves import MAX_BYTES
from dashboard.model import Overlay
from dashboard.ui.curve_editor import CurveEditor
from dashboard.ui.parts import box, button, group, hint, html, mark, paragraphs, widget


class ComparePanel:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison, self._live = comparison, comparison.live
        self._published = box(css="controls")
        self._ticks: dict[str, pn.widgets.Checkbox] = {}
        self._dropper = box()
        self._renew_dropper()
        # One more than the limit, so that too long a text is refused and not cut.
        self._pasted = widget(
            pn.widgets.TextAreaInput,
            label="Or paste a table",
            max_length=MAX_BYTES + 1,
            placeholder="E (keV), σ/σ_T\n10, 0.76\n20, 0.81",
        )
        self._refusal = html(css="notes refusal")
        self._editor = CurveEditor(comparison)
        loader = box(
            self._dropper,
            hint("CSV and other tables, xlsx, digitiser and HEPData files, our exports. Up to 5 MB."),
            self._pasted,
            button(
                "Add pasted curves",
                lambda: comparison.load("pasted", self._pasted.value_input or ""),
            ),
            css="control loader",
        )
        self._yours = [group("Your curves"), self._refusal]
        self.view = box(*self._yours, self._editor.view, loader, self._published, css="controls")

    def show(self) -> None:
        plot = self._comparison.plot
        overlays = plot.overlays if plot else ()
        if [overlay.name for overlay in overlays] != list(self._ticks):
            self._ticks = {overlay.name: self._tick(overlay) for overlay in overlays}
            entries = [
                box(self._ticks[overlay.name], hint(f"{overlay.source}. {overlay.holds}."), css="control")
                for overlay in overlays
            ]
            self._published.objects = [
                group("Published results"),
                hint("Drawn faint outside their range."),
                *entries,
            ]
        mark(self._published, "hidden", not overlays)
        for overlay in overlays:
            self._ticks[overlay.name].value = self._live.window.shows(overlay)
        self._refusal.object = paragraphs(filter(None, [self._comparison.refusal]), role="alert")
        self._editor.show()

    def _tick(self, overlay: Overlay) -> pn.widgets.Checkbox:
        tick = widget(pn.widgets.Checkbox, label=overlay.title, value=self._live.window.shows(overlay))
        tick.param.watch(partial(self._choose, overlay), "value")
        return tick

    def _choose(self, overlay: Overlay, event: object) -> None:
        if self._ticks[overlay.name].value != self._live.window.shows(overlay):
            self._live.options.overlays = [name for name, tick in self._ticks.items() if tick.value]

    def _renew_dropper(self) -> None:
        """An empty one: a dropper keeps what it is given, and ignores a file of the same name."""
        dropper = widget(
            pn.widgets.FileDropper, max_file_size=f"{MAX_BYTES // 1000 + 1}KB", previews=[], layout="compact"
        )
        dropper.param.watch(self._dropped, "value")
        self._dropper.objects = [dropper]

    def _dropped(self, event: object) -> None:
        files = self._dropper.objects[0].value
        for name, content in files.items():
            # The dropper decodes what looks like UTF-8, as UTF-16 without a mark does.
            self._comparison.load(name, content.encode() if isinstance(content, str) else bytes(content))
        if files:
            self._renew_dropper()
