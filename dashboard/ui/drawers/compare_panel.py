"""Choosing published results, and dropping or pasting curves, papers and pictures."""

from collections.abc import Callable
from functools import partial

import panel as pn

from dashboard import tracing
from dashboard.comparing.comparison import Comparison
from dashboard.comparing.own_curves import OwnCurve
from dashboard.curves import MAX_BYTES
from dashboard.model import Overlay
from dashboard.ui.drawers.curve_editor import CurveEditor
from dashboard.ui.drawers.dropper import Dropper
from dashboard.ui.drawers.lower_menus import LowerMenus
from dashboard.ui.drawers.paper_dialog import PaperDialog
from dashboard.ui.parts import Tick, box, button, group, hint, html, mark, paragraphs, widget

_WHAT_TO_DROP = (
    "A paper as a PDF, or a figure as a PNG or JPEG, up to 30 MB; or a table as text, xlsx, FITS, HEPData "
    "and more, up to 5 MB. You can also drop it on the plot, or paste a screenshot."
)


class ComparePanel:
    def __init__(self, comparison: Comparison, fit: Callable[[OwnCurve], None]) -> None:
        self._comparison, self._live = comparison, comparison.live
        self._published = box(css="controls")
        self._ticks: dict[str, Tick] = {}
        self._dropper = Dropper(self._take, comparison.refuse)
        # It comes later: while its script loads the browser draws none of the menus, and they miss changes.
        slot = box(css="dropper-room")
        self._live.post(partial(slot.append, self._dropper.view))
        self._paper = PaperDialog(comparison)
        # One more than the limit, so that too long a text is refused and not cut.
        self._pasted = widget(
            pn.widgets.TextAreaInput,
            label="Or paste a table",
            max_length=MAX_BYTES + 1,
            placeholder="E (keV), σ/σ_T\n10, 0.76\n20, 0.81",
        )
        self._refusal = html(css="notes refusal in-view")
        self._editor, self._lower = CurveEditor(comparison, fit), LowerMenus(comparison)
        loader = box(
            slot,
            hint(_WHAT_TO_DROP),
            self._paper.view,
            self._pasted,
            button("Add pasted curves", lambda: comparison.load("pasted", self._pasted.value_input or "")),
            css="control loader",
        )
        yours = (group("Your curves"), self._refusal, self._editor.view, loader)
        self.view = box(*yours, self._lower.view, self._published, css="controls")

    def show(self) -> None:
        plot = self._comparison.plot
        overlays = plot.overlays if plot else ()
        if [overlay.name for overlay in overlays] != list(self._ticks):
            self._ticks = {
                overlay.name: Tick(overlay.title, partial(self._choose, overlay)) for overlay in overlays
            }
            entries = [
                box(
                    self._ticks[overlay.name].view, hint(f"{overlay.source}. {overlay.holds}."), css="control"
                )
                for overlay in overlays
            ]
            self._published.objects = [
                group("Published results"),
                hint("Drawn faint outside their range."),
                *entries,
            ]
        mark(self._published, "hidden", not overlays)
        for overlay in overlays:
            self._ticks[overlay.name].show(self._live.window.shows(overlay))
        self._refusal.object = paragraphs(filter(None, [self._comparison.refusal]), role="alert")
        mark(self._refusal, "hidden", not self._comparison.refusal)
        self._editor.show()
        self._lower.show()
        self._paper.show()

    def stop(self) -> None:
        self._paper.stop()

    def _choose(self, overlay: Overlay, on: bool) -> None:
        plot, window = self._comparison.plot, self._live.window
        self._live.options.overlays = [
            other.name
            for other in (plot.overlays if plot else ())
            if (on if other.name == overlay.name else window.shows(other))
        ]

    def _take(self, name: str, content: bytes) -> None:
        if tracing.kind_of(content):
            self._comparison.refusal = ""
            self._paper.open(name, content)
        else:
            self._comparison.load(name, content)
