"""The line that says what a tab shows, with its formula and Feynman diagrams a click away."""

import io
from functools import cached_property
from typing import TypeVar

import panel as pn

from dashboard.drawing import feynman
from dashboard.model import Page, Tab
from dashboard.model.feynman import Graph
from dashboard.model.symbols import symbols_of
from dashboard.ui.parts import Component, Follower, asset, box, html, mark, widget
from dashboard.ui.typesetting import typeset

Part = TypeVar("Part", bound=pn.viewable.Viewable)

_KEY = (
    "Time runs to the right, and a double line is a lepton in the field. "
    "An open choice is averaged if it comes in, and summed if it goes out."
)


def _styled(part: Part) -> Part:
    part.stylesheets = [*part.stylesheets, asset("styles/introduction.css")]
    return part


class FeynmanDiagrams(Follower):
    """Those of the page's open tab. They are drawn again only when a label or the theme changes."""

    def __init__(self, page: Page) -> None:
        super().__init__(page)
        self._drawn: tuple[list[Graph], str] | None = None
        self._pictures = _styled(html(css="feynman"))
        save = widget(
            pn.widgets.FileDownload,
            label="Save as SVG",
            filename=f"{page.slug}-diagrams.svg",
            callback=lambda: io.BytesIO(feynman.as_file(self._graphs()).encode()),
            css="small",
        )
        key = box(html(_KEY, css="hint making"), save, css="row tight key")
        self.view = _styled(box(self._pictures, _styled(key), css="graphs"))

    def _graphs(self) -> list[Graph]:
        graphs = self._page.open_tab.graphs
        return list(graphs(self._page.values())) if graphs else []

    def _show(self) -> None:
        wanted = self._graphs(), self._page.settings.theme
        if wanted[0] and wanted != self._drawn:
            self._drawn = wanted
            self._pictures.object = f"<figure>{feynman.on_the_page(*wanted)}</figure>"


class Introduction(Component):
    """What the button opens is made at its first click, and follows the controls only while it is open."""

    def __init__(self, page: Page, tab: Tab) -> None:
        super().__init__()
        self._page, self._tab = page, tab
        label = (
            "Formula and diagram" if tab.formula and tab.graphs else "Diagram" if tab.graphs else "Formula"
        )
        self._more = _styled(widget(pn.widgets.Toggle, label=label, css="fit opens more"))
        self._more.param.watch(self._switch, "value")
        summary = _styled(html(f"<p>{typeset(tab.summary)}</p>", css="summary"))
        self._sheet = _styled(box(css="row sheet hidden"))
        more = [self._more, self._sheet] * bool(tab.formula or tab.explanation or tab.graphs)
        self.view = _styled(box(summary, *more, css="row introduction"))

    def _start(self) -> None:
        if self._more.value and self._tab.graphs:
            self._lead([self._diagrams])

    def _switch(self, event: object) -> None:
        self._restart()
        if not self._sheet.objects:
            self._sheet.objects = [*([self._diagrams.view] if self._tab.graphs else []), self._words()]
        mark(self._sheet, "hidden", not self._more.value)

    @cached_property
    def _diagrams(self) -> FeynmanDiagrams:
        return FeynmanDiagrams(self._page)

    def _words(self) -> pn.pane.HTML:
        tab = self._tab
        meanings = "".join(
            f"<li><span>\\({symbol}\\)</span>{typeset(text)}</li>"
            for symbol, text in symbols_of(tab).items()
            if text
        )
        formula = f'<div class="formula">$${tab.formula}$$</div>' if tab.formula else ""
        words = html(f"{formula}<ul>{meanings}</ul><p>{typeset(tab.explanation)}</p>", css="words", math=True)
        return _styled(words)
