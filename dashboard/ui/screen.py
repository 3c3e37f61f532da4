"""A page laid out: its open tab's plots in the middle and its controls at the side."""

from typing import Any

import panel as pn

from dashboard.model import Page, Tab, TablePlot
from dashboard.state.visit import enlarge_main
from dashboard.ui.card import PlotCard
from dashboard.ui.introduction import Introduction
from dashboard.ui.parts import Component, box, button, mark, widget
from dashboard.ui.sidebar import Sidebar, groups_of


class Screen(Component):
    """What `Page.screen` names. It is made once for a visitor, from the page."""

    sidebar: pn.Column
    main: pn.Column

    def __panel__(self) -> pn.Row:
        return pn.Row(self.sidebar, self.main)


class _TabParts:
    def __init__(self, page: Page, tab: Tab) -> None:
        main = PlotCard(page, tab.main.__name__)
        beside = [PlotCard(page, view.__name__, "side", main) for view in tab.beside]
        below = [PlotCard(page, view.__name__, "below", main) for view in tab.below]
        cards = self.cards = [main, *beside, *below]
        self.sidebar = Sidebar(page, groups_of(page), cards, tab.first)
        introduction = Introduction(page, tab)
        self.live: list[Component] = [*cards, self.sidebar, introduction]
        has_tables_only = all(view.__annotations__.get("return") is TablePlot for view in tab.beside)
        side = (
            [box(*(card.view for card in beside), css="beside" + " narrow" * has_tables_only)]
            if beside
            else []
        )
        self.above = [introduction.view, box(main.view, *side, css="plots upper")]
        self.below = [box(*(card.view for card in below), css="plots")] if below else []


class PageScreen(Screen):
    """Only the open tab is built and computed."""

    def __init__(self, page: Page) -> None:
        super().__init__()
        self._page = page
        self._built: dict[str, _TabParts] = {}
        self._shown: _TabParts | None = None
        self._reset = button("Reset this page", page.reset, css="reset once")
        self._menu = [self._tab_menu()] if len(page.tabs) > 1 else []
        self.sidebar, self.main, self._fold = box(css="side-parts"), box(css="screen"), box(css="fold")
        mark(self._fold, "with-tabs", bool(self._menu))

    @property
    def cards(self) -> list[PlotCard]:
        """Those of the open tab, the main one first."""
        return self._shown.cards if self._shown else []

    def _start(self) -> None:
        tab = self._page.open_tab
        if tab.title not in self._built:
            self._built[tab.title] = _TabParts(self._page, tab)
        self._shown = self._built[tab.title]
        self._lead(self._shown.live)
        self._shown.sidebar.unfold_changed()
        self.sidebar.objects = [self._shown.sidebar.view, self._reset]
        mark(self._fold, "over-more", bool(self._shown.below))
        self._fold.objects = [*self._menu, *self._shown.above]
        self.main.objects = [self._fold, *self._shown.below]

    def _tab_menu(self) -> pn.widgets.RadioButtonGroup:
        page = self._page
        options = {tab.title: name for name, tab in page.tabs.items()}
        menu = widget(
            pn.widgets.RadioButtonGroup, options=options, value=page.value("tab"), css="tabs of-page"
        )

        def choose(event: Any) -> None:
            if event.new != page.value("tab"):
                was_enlarged = any(options.enlarged for options in page.plot_options.values())
                page.update(tab=event.new)
                enlarge_main(page, was_enlarged)

        def follow(event: object) -> None:
            menu.value = page.value("tab")
            self._restart()

        menu.param.watch(choose, "value")
        page.param.watch(follow, "tab")
        return menu
