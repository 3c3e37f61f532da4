"""The paper laid out: a claim and its equation, the plot that tests it, and the verdict beside that."""

from functools import partial
from typing import TypeVar

import panel as pn

from dashboard.model import Tab
from dashboard.model.symbols import symbols_of
from dashboard.state.visit import enlarge_main
from dashboard.ui.card import PlotCard
from dashboard.ui.panel_internals import one_message
from dashboard.ui.parts import Component, Inputs, asset, box, button, group, hint, html
from dashboard.ui.screen import Screen
from dashboard.ui.sidebar import Sidebar, groups_of
from dashboard.ui.typesetting import prose, typeset
from dashboard.views import pages
from dashboard.views.paper import Paper
from physics.comparisons import CLAIMS, Claim

Part = TypeVar("Part", bound=pn.viewable.Viewable)

_SOURCE = '<a href="https://arxiv.org/abs/2603.26545" target="_blank" rel="noopener">Kiuru 2026</a>'
_RULE = (
    "A claim holds if every test is met at these settings, holds with conditions if some are, and differs if "
    "none is. Tests in brackets do not count. A deviation is relative, and the largest that we find."
)


def _styled(part: Part) -> Part:
    part.stylesheets = [*part.stylesheets, asset("styles/paper.css")]
    return part


def _entry(name: str, tab: Tab) -> str:
    return f"{CLAIMS[name].section} · {tab.title}" if name in CLAIMS else tab.title


def _statement(tab: Tab, claim: Claim | None) -> pn.pane.HTML:
    if not claim:
        return _styled(html(f"<p>{_SOURCE}. {prose(tab.summary)}</p>", css="claim"))
    section = claim.section if claim.section.startswith("App") else f"Sec. {claim.section}"
    meanings = "".join(
        f"<li><span>\\({symbol}\\)</span><span>{typeset(text or '')}</span></li>"
        for symbol, text in symbols_of(tab).items()
    )
    symbols = f"<summary>Symbols</summary><ul>{meanings}</ul>"
    source = f"<p>{_SOURCE}, {section}, {typeset(claim.place)}</p>"
    source += f"<details>{symbols}</details>" * bool(meanings)
    words = f'<div class="words"><div class="over">{source}</div><p>{prose(tab.summary)}</p></div>'
    equation = f'<div class="formula">$${tab.formula}$$</div>' * bool(tab.formula)
    return _styled(html(f"<div class='statement'>{words}{equation}</div>", css="claim", math=True))


class _OpenClaim:
    def __init__(self, page: Paper) -> None:
        tab, self._page = page.open_tab, page
        main = PlotCard(page, tab.main.__name__)
        others = [PlotCard(page, view.__name__, "side" if tab.beside else "below") for view in tab.views[1:]]
        self.cards = [main, *others]
        self.sidebar = Sidebar(page, groups_of(page), self.cards, tab.first)
        self.live: list[Component] = [*self.cards, self.sidebar]
        self.parts: list[pn.viewable.Viewable] = [_statement(tab, page.claim)]
        if page.claim:
            self.parts.append(_styled(box(main.view, self._judgement(tab, others[0]), css="plots upper")))
        else:
            self.parts += [box(card.view, css="plots") for card in self.cards]

    def _judgement(self, tab: Tab, card: PlotCard) -> pn.Column:
        verdict = _styled(box(card.view, css="verdict"))

        def colour(event: object) -> None:
            plot = card.live.plot
            verdict.css_classes = ["verdict", *([plot.title.lower().replace(" ", "-")] if plot else [])]

        card.live.param.watch(colour, "result")
        parts: list[pn.viewable.Viewable] = [
            verdict,
            _styled(html(f"<p>{prose(tab.explanation)}</p>", css="remark")),
        ]
        if self._page.settings.follow and (lead := self._page.lead()):
            label = f"Open in “{pages()[lead.page].title}” ↗"
            parts.append(_styled(button(label, partial(card.live.post, self._follow), css="fit once onward")))
        return _styled(box(*parts, css="judgement"))

    def _follow(self) -> None:
        if (follow := self._page.settings.follow) and (lead := self._page.lead()):
            follow(lead)


class PaperScreen(Screen):
    """Only the open claim is built and computed."""

    def __init__(self, page: Paper) -> None:
        super().__init__()
        self._page, self._inputs = page, Inputs()
        self._built: dict[str, _OpenClaim] = {}
        self._names = list(page.tabs)
        entries = {_entry(name, tab): name for name, tab in page.tabs.items()}
        make = partial(self._inputs.make, on_change=self._go, options=entries)
        self._menu = make(pn.widgets.Select, label="Claim", css="bare lesson-menu claim-menu")
        self._contents = _styled(make(pn.widgets.RadioButtonGroup, orientation="vertical", css="contents"))
        self._back = button("Back", partial(self._turn, -1), css="fit lesson-back")
        self._next = button("Next", partial(self._turn, 1), css="fit lesson-next")
        turning = box(self._back, self._next, css="row lesson-turning")
        self._side, self._shown = box(), _styled(box(css="open-claim"))
        keys = html(f"<script>{asset('scripts/lessons.js')}</script>", css="lesson-keys")
        self.main = box(box(self._menu, turning, css="row head"), self._shown, keys, css="fold lesson")
        # The lessons' frame: a menu, buttons and keys that turn the page, and plots that fill the window.
        for part in (self._menu, self._back, self._next, turning, keys, self.main):
            part.stylesheets = [*part.stylesheets, asset("styles/lessons.css")]
            _styled(part)
        reset = button("Reset this page", page.reset, css="reset once")
        self.sidebar = box(
            self._side, reset, hint(_RULE), group("Contents"), self._contents, css="side-parts"
        )
        page.param.watch(lambda _: self._restart(), "tab")

    @property
    def cards(self) -> list[PlotCard]:
        """Those of the open claim, its plot first."""
        return self._built[self._page.value("tab")].cards

    def _start(self) -> None:
        name = self._page.value("tab")
        if name not in self._built:
            self._built[name] = _OpenClaim(self._page)
        shown = self._built[name]
        self._lead(shown.live)
        with self._inputs.showing(), one_message():
            shown.sidebar.unfold_changed()
            self._menu.value = self._contents.value = name
            self._back.disabled, self._next.disabled = name == self._names[0], name == self._names[-1]
            self._side.objects, self._shown.objects = [shown.sidebar.view], shown.parts

    def _turn(self, offset: int) -> None:
        place = self._names.index(self._page.value("tab")) + offset
        if 0 <= place < len(self._names):
            self._go(self._names[place])

    def _go(self, name: str) -> None:
        self._page.update(tab=name)
        enlarge_main(self._page, False)
