"""The downloads of a plot, the names of its curves, and its script."""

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
from dashboard.export.typed_grid import read_grid
from dashboard.export.variables import variables_of
from dashboard.live.derived import Derived
from dashboard.live.errands import Report
from dashboard.live.sweep import ends_of, sweepable
from dashboard.model import LinePlot, TablePlot
from dashboard.model.links import shorten
from dashboard.ui.download import Download, Job, downloads
from dashboard.ui.panel_internals import TypesetInput
from dashboard.ui.parts import Inputs, box, group, hint, html, mark, not_used, say, widget
from dashboard.ui.plots import slides

_MOST_POINTS_SHOWN = 2000
_COMPUTING = 0.8  # of the time that a page for slides takes, roughly; the rest is drawing
_WIDTHS = {"Two columns (7 in)": 2, "One column (3.4 in)": 1}


class ExportPanel:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison, self._live, self._inputs = comparison, comparison.live, Inputs()
        self._copy = widget(pn.widgets.Button, label="Copy as Python", css="fit")
        self._copy.js_on_click(args={"button": self._copy}, code="magneticQED.copy(button.tags[0])")
        self._script, self._sweep = html(css="script"), hint("")
        self._width = widget(pn.widgets.Select, label="Width", options=_WIDTHS, css="field")
        self._caption = self._inputs.make(
            TypesetInput, lambda text: self._live.options.update(caption=text), label="Caption", css="field"
        )
        self._curve = self._inputs.make(pn.widgets.Select, lambda _: self.show(), label="Rename", css="field")
        self._name = self._inputs.make(TypesetInput, self._rename, label="New name", css="field")
        self._grid = self._inputs.make(
            TypesetInput, self._type_grid, label="At", placeholder="The points drawn", css="field grid"
        )
        self._grid_hint = hint("")
        self._written = Derived(self._live.post)
        self._written.param.watch(lambda *_: self._show_script(), ["value", "busy"])
        figures = downloads(*map(self._download, ("svg", "pdf", "png")))
        sections: dict[str, list] = {
            "Figure": [figures, self._width, self._caption, self._curve, self._name],
            "Numbers": [
                downloads(self._download("csv")),
                self._grid,
                self._grid_hint,
            ],
            "Page for slides": [downloads(self._download("html")), self._sweep],
            "Script": [downloads(self._download("py"), after=[self._copy]), self._script],
            "Link": [hint("The address bar holds every parameter, but no file: copy it to share this view.")],
        }
        self._sections = {name: box(group(name), *parts, css="control") for name, parts in sections.items()}
        self.view = box(*self._sections.values(), css="controls")
        self._live.param.watch(lambda _: self._show_sweep(), "changed")

    def show(self) -> None:
        plot = self._live.plot
        mark(self._sections["Figure"], "hidden", plot is None or isinstance(plot, TablePlot))
        for name in ("Numbers", "Script"):
            mark(self._sections[name], "hidden", not has_script(plot))
        self._show_sweep()
        if plot is None:
            return
        picture = Picture.of(self._comparison)
        with self._inputs.showing():
            self._caption.param.update(placeholder=self._usual_caption(), value=self._live.options.caption)
        if not isinstance(plot, TablePlot):
            self._show_names(replace(picture, window=replace(picture.window, names=())))
        self._show_grid(picture)
        if has_script(plot) and sum(curve.x.size for curve in picture.own) <= _MOST_POINTS_SHOWN:
            if not self._live.busy:
                self._written.follow(picture, partial(self._job("py"), lambda _: None))
        else:
            self.stop()

    def stop(self) -> None:
        self._written.clear()

    def _show_script(self) -> None:
        text = self._written.value or ""
        self._script.tags = ["busy"] * self._written.busy
        self._script.object = f'<pre tabindex="0">{escape(text)}</pre>' if text else ""
        self._copy.param.update(tags=[text], visible=bool(text), disabled=self._written.busy)

    def _type_grid(self, text: str) -> None:
        self._live.options.csv_grid = text.strip()
        self.show()

    def _show_grid(self, picture: Picture) -> None:
        plot, text = self._live.plot, self._live.options.csv_grid
        mark(self._grid, "hidden", not isinstance(plot, LinePlot))
        with self._inputs.showing():
            self._grid.value = text
        about = "In the units shown, with the parameters and the citation."
        if not isinstance(plot, LinePlot):
            say(self._grid_hint, about)
        elif not text:
            say(self._grid_hint, f"{about} For points of your own, type a list or START:STOP:COUNT.")
        else:
            units = self._live.page.settings.units
            try:
                x, along = read_grid(text, picture, units), picture.window.shown(plot).x.quantity
            except ValueError as error:
                say(self._grid_hint, not_used(text, error), error=True)
            else:
                ends = " to ".join(dict.fromkeys(along.amount(end, units) for end in x[[0, -1]]))
                say(self._grid_hint, f"The file has {x.size:,} point{'s' * (x.size > 1)}: {ends}.")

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
        name = filmed(self._live) if plot and not isinstance(plot, TablePlot) else ""
        mark(self._sections["Page for slides"], "hidden", not name)
        if name:
            ends = sorted(ends_of(self._live, name))
            start, stop = (sweepable(page)[name].describe(end, page.settings.units) for end in ends)
            say(
                self._sweep,
                f"One file that needs no server, with a slider from {start} to {stop}, as set beside Play.",
            )

    def _download(self, kind: str) -> Download:
        name = f"{self._live.page.slug}-{self._live.view.strip('_').replace('_', '-')}.{kind}"
        return Download(name, self._live, partial(self._job, kind), lambda: self._comparison.is_settled)

    def _job(self, kind: str) -> Job:
        """Takes what the file needs from the page as it is now; another thread then makes it."""
        live, picture = self._live, Picture.of(self._comparison)
        page, values, columns = live.page, live.current.values, self._width.value
        units, caption = page.settings.units, live.options.caption or self._usual_caption()
        view, grid = page.views[live.view], live.options.csv_grid
        if kind == "csv":
            return lambda _: csv_text(picture, page, values, grid)
        if kind == "py":
            return lambda _: script(picture, units, caption, variables_of(view, values))
        if kind == "html":
            film = Film(self._comparison, replace(slides.LOOK, units=units))
            return partial(
                _slides, film, page.title, live.options.caption or film.caption, page.settings.theme
            )
        return lambda _: _figure(picture, units, kind, caption, columns)


def _slides(film: Film, title: str, caption: str, theme: str, report: Report) -> str:
    stills = film.shoot(lambda done: report(_COMPUTING * done))
    return slides.slides_html(
        stills, film.first, title, caption, theme, lambda done: report(_COMPUTING + (1 - _COMPUTING) * done)
    )


def _figure(picture: Picture, units: str, kind: str, caption: str, columns: int) -> bytes:
    from dashboard.export.figures import figure_bytes  # Matplotlib would slow the server's start

    return figure_bytes(picture, units, kind, caption, columns)
