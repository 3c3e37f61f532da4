"""The downloads of a plot, and its script."""

import asyncio
import io
from collections.abc import Awaitable, Callable
from html import escape

import panel as pn

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.picture import Picture
from dashboard.export.numbers import csv_text
from dashboard.export.scripts import has_script, script
from dashboard.model import Diagram, LinePlot, MapPlot, Table
from dashboard.ui.parts import box, group, hint, html, mark, widget


class ExportPanel:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison, self._live = comparison, comparison.live
        self._copy = widget(pn.widgets.Button, label="Copy as Python")
        self._copy.js_on_click(args={"button": self._copy}, code="magneticQED.copy(button.tags[0])")
        self._script = html(css="script")
        figures = box(*(self._download(kind) for kind in ("svg", "pdf", "png")), css="row")
        self._sections = {
            "numbers": box(
                group("Numbers"),
                self._download("csv"),
                hint("In the units shown, with the parameters and the citation."),
                css="control",
            ),
            "diagram": box(
                hint("The numbers behind this diagram are in the plots beside it."), css="control"
            ),
            "figure": box(
                group("Figure"), figures, hint("Seven inches wide, on white, for a paper."), css="control"
            ),
            "script": box(
                group("Script"),
                self._copy,
                hint("It prints the plotted numbers."),
                self._script,
                css="control",
            ),
        }
        link = hint("The address bar holds every parameter: copy it to share this view.")
        self.view = box(*self._sections.values(), box(group("Link"), link, css="control"), css="controls")

    def show(self) -> None:
        sampled = self._live.result.sampled if self._live.result else None
        plot = sampled.plot if sampled else None
        mark(self._sections["numbers"], "hidden", not isinstance(plot, LinePlot | MapPlot))
        mark(self._sections["figure"], "hidden", plot is None or isinstance(plot, Table))
        mark(self._sections["diagram"], "hidden", not isinstance(plot, Diagram))
        text = (
            script(sampled, self._live.page.settings.units, self._live.drawn_window)
            if sampled and has_script(sampled)
            else ""
        )
        mark(self._sections["script"], "hidden", not text)
        self._script.object = f'<pre tabindex="0">{escape(text)}</pre>'
        self._copy.tags = [text]

    def _download(self, kind: str) -> pn.widgets.FileDownload:
        name = f"{self._live.page.slug}-{self._live.view.strip('_').replace('_', '-')}.{kind}"
        return widget(
            pn.widgets.FileDownload, label=kind.upper(), filename=name, callback=self._maker(kind), css="fit"
        )

    def _maker(self, kind: str) -> Callable[[], Awaitable[io.BytesIO]]:
        async def make() -> io.BytesIO:
            live = self._live
            while live.is_open and not self._comparison.is_settled:  # a file never holds a coarse result
                await asyncio.sleep(0.05)
            picture = Picture.of(self._comparison)
            if kind == "csv":
                text = await asyncio.to_thread(csv_text, picture, live.page, live.current.values)
                return io.BytesIO(text.encode("utf-8-sig"))  # with the mark that spreadsheets look for
            return io.BytesIO(await asyncio.to_thread(_figure, picture, live.page.settings.units, kind))

        return make


def _figure(picture: Picture, units: str, kind: str) -> bytes:
    from dashboard.export.figures import figure_bytes  # Matplotlib would slow the server's start

    return figure_bytes(picture, units, kind)
