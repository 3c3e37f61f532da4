"""The downloads of a plot, the names of its curves, and its script."""

import asyncio
import io
from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import partial
from html import escape

import panel as pn

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.picture import Picture
from dashboard.drawing.scene import Look
from dashboard.export.frames import Film, filmed
from dashboard.export.numbers import csv_text
from dashboard.export.scripts import has_script, script
from dashboard.live.sweep import ends_of, sweepable
from dashboard.model import Table
from dashboard.model.links import shorten
from dashboard.ui.panel_internals import TypesetInput
from dashboard.ui.parts import Inputs, box, group, hint, html, mark, paragraphs, say, widget
from dashboard.ui.plots import markup, slides

_MOST_POINTS_SHOWN = 2000
_WIDTHS = {"Two columns (7 in)": 2, "One column (3.4 in)": 1}


class ExportPanel:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison, self._live, self._inputs = comparison, comparison.live, Inputs()
        self._copy = widget(pn.widgets.Button, label="Copy as Python", css="fit")
        self._copy.js_on_click(args={"button": self._copy}, code="magneticQED.copy(button.tags[0])")
        self._script, self._progress, self._sweep = html(css="script"), html(css="hint"), hint("")
        self._width = widget(pn.widgets.Select, label="Width", options=_WIDTHS, css="field")
        self._caption = self._inputs.make(
            TypesetInput, lambda text: self._live.options.update(caption=text), label="Caption", css="field"
        )
        self._curve = self._inputs.make(pn.widgets.Select, lambda _: self.show(), label="Rename", css="field")
        self._name = self._inputs.make(TypesetInput, self._rename, label="New name", css="field")
        figures = box(*(self._download(kind) for kind in ("svg", "pdf", "png")), css="row")
        sections: dict[str, list] = {
            "Figure": [figures, self._width, self._caption, self._curve, self._name],
            "Numbers": [
                self._download("csv"),
                hint("In the units shown, with the parameters and the citation."),
            ],
            "Page for slides": [self._download("html"), self._sweep, self._progress],
            "Script": [box(self._copy, self._download("py"), css="row"), self._script],
            "Link": [hint("The address bar holds every parameter: copy it to share this view.")],
        }
        self._sections = {name: box(group(name), *parts, css="control") for name, parts in sections.items()}
        self._failure = html(css="notes refusal")
        self.view = box(self._failure, *self._sections.values(), css="controls")
        self._live.param.watch(lambda _: self._show_sweep(), "changed")

    def show(self) -> None:
        plot = self._live.plot
        mark(self._sections["Figure"], "hidden", plot is None or isinstance(plot, Table))
        for name in ("Numbers", "Script"):
            mark(self._sections[name], "hidden", not has_script(plot))
        self._show_sweep()
        if plot is None:
            return
        picture, units = Picture.of(self._comparison), self._live.page.settings.units
        with self._inputs.showing():
            self._caption.param.update(placeholder=self._usual_caption(), value=self._live.options.caption)
        if not isinstance(plot, Table):
            self._show_names(replace(picture, window=replace(picture.window, names=())))
        is_short = has_script(plot) and sum(curve.x.size for curve in picture.own) <= _MOST_POINTS_SHOWN
        text = script(picture, units, self._live.options.caption or self._usual_caption()) if is_short else ""
        self._script.object = f'<pre tabindex="0">{escape(text)}</pre>' if text else ""
        self._copy.param.update(tags=[text], visible=is_short)

    def _usual_caption(self) -> str:
        page, result = self._live.page, self._live.current
        return f"{page.title}: {result.sampled.plot.title}. {page.stated(result.values)}".removesuffix(". ")

    def _show_names(self, picture: Picture) -> None:
        keys = {shorten(key.label): key.name for key in picture.scene(Look()).keys if key.name}
        chosen = self._curve.value if self._curve.value in keys.values() else next(iter(keys.values()), None)
        with self._inputs.showing():
            self._curve.param.update(options=keys, value=chosen, visible=bool(keys))
            self._name.param.update(value=self._live.options.names.get(chosen, ""), visible=bool(keys))

    def _rename(self, text: str) -> None:
        self._live.options.rename(self._curve.value, shorten(text.strip(), 200))

    def _show_sweep(self) -> None:
        page, plot = self._live.page, self._live.plot
        name = filmed(self._live) if plot and not isinstance(plot, Table) else ""
        mark(self._sections["Page for slides"], "hidden", not name)
        if name:
            ends = sorted(ends_of(self._live, name))
            start, stop = (sweepable(page)[name].describe(end, page.settings.units) for end in ends)
            say(
                self._sweep,
                f"One file that needs no server, with a slider from {start} to {stop}, as set beside Play.",
            )

    def _download(self, kind: str) -> pn.widgets.FileDownload:
        name = f"{self._live.page.slug}-{self._live.view.strip('_').replace('_', '-')}.{kind}"
        return widget(
            pn.widgets.FileDownload, label=kind.upper(), filename=name, callback=self._maker(kind), css="fit"
        )

    def _maker(self, kind: str) -> Callable[[], Awaitable[io.BytesIO]]:
        async def make() -> io.BytesIO:
            while self._live.active and not self._comparison.is_settled:  # a file never holds a coarse result
                await asyncio.sleep(0.05)
            self._report_failure("")
            try:
                made = await asyncio.to_thread(self._job(kind))
            except Exception as error:
                self._report_failure(f"The {kind.upper()} file could not be made: {error}")
                raise
            # A CSV file gets the mark that spreadsheets look for.
            return io.BytesIO(
                made.encode("utf-8-sig" if kind == "csv" else "utf-8") if isinstance(made, str) else made
            )

        return make

    def _report_failure(self, text: str) -> None:
        self._live.post(partial(setattr, self._failure, "object", paragraphs(filter(None, [text]), "alert")))

    def _job(self, kind: str) -> Callable[[], str | bytes]:
        live, picture = self._live, Picture.of(self._comparison)
        units, caption = live.page.settings.units, self._live.options.caption or self._usual_caption()
        if kind == "csv":
            return partial(csv_text, picture, live.page, live.current.values)
        if kind == "py":
            return partial(script, picture, units, caption)
        if kind == "html":
            return partial(self._slides, Film(self._comparison, replace(slides.LOOK, units=units)))
        return partial(_figure, picture, units, kind, caption, self._width.value)

    def _slides(self, film: Film) -> str:
        page, shown = self._live.page, [-1.0]

        def report(fraction: float | None) -> None:
            if fraction is None or fraction > shown[-1] + 0.02:
                shown.append(fraction or 0.0)
                self._live.post(partial(setattr, self._progress, "object", markup.progress(fraction, False)))
            if fraction is not None and not self._live.active:
                raise asyncio.CancelledError  # the visitor has left

        try:
            stills = film.shoot(report)
            return slides.slides_html(
                stills,
                film.first,
                page.title,
                self._live.options.caption or film.caption,
                page.settings.theme,
            )
        finally:
            report(None)


def _figure(picture: Picture, units: str, kind: str, caption: str, columns: int) -> bytes:
    from dashboard.export.figures import figure_bytes  # Matplotlib would slow the server's start

    return figure_bytes(picture, units, kind, caption, columns)
