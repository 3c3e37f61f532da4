"""The shell: the menu of pages, the look, and the open page's screen. One `App` for each visitor."""

import pkgutil
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any
from urllib.parse import quote

import jinja2
import panel as pn
from panel.io.resources import parse_template
from panel.theme import Design

from dashboard.live import warm_up
from dashboard.model import Page
from dashboard.model.quantities import UNIT_SYSTEMS
from dashboard.state.visit import Visit
from dashboard.ui.browser import TITLE, Browser
from dashboard.ui.parts import COMPONENT_SCRIPTS, Inputs, asset, box
from dashboard.ui.screen import Screen
from dashboard.views import pages

_SCRIPTS = (*COMPONENT_SCRIPTS, "server", "reconnect", "tab", "menu", "printed_figure", "handout", "framed")


@cache
def _page() -> jinja2.Template:
    return parse_template(asset("page.html"))


class App:
    """Shows a `Visit`."""

    def __init__(self, query: Mapping[str, str]) -> None:
        visit = self.visit = Visit()
        visit.open_link(query)
        self.browser = Browser(visit, query)
        self._screens: dict[str, Screen] = {}
        self.sidebar, self.main = box(), box()
        # Before the page is filled, since a template spells out all that it is given.
        self.template = self._template(query)
        self._open()
        visit.param.watch(lambda event: self.close() if event.new else self._open(), "is_moving")

    def close(self) -> None:
        for screen in self._screens.values():
            screen.active = False

    def _open(self) -> None:
        page = self.visit.page
        if page.slug not in self._screens:
            self._screens[page.slug] = pkgutil.resolve_name(page.screen)(page)
        screen = self._screens[page.slug]
        screen.active = True
        if self.main.objects != [screen.main]:
            self.sidebar.objects, self.main.objects = [screen.sidebar], [screen.main]

    def _linked(
        self, kind: Any, shown: Callable[[], Any], action: Callable[[Any], None], **options: Any
    ) -> Any:
        """A widget that shows something of the visit."""
        inputs = Inputs()
        made = inputs.make(kind, action, value=shown(), **options)

        def follow(event: object) -> None:
            if made.value != shown():
                with inputs.showing():
                    made.value = shown()

        self.visit.param.watch(follow, "changed")
        return made

    def _look(self) -> pn.Column:
        visit, settings, toggle = self.visit, self.visit.settings, pn.widgets.Toggle
        units = self._linked(
            pn.widgets.Select,
            lambda: visit.page.value("units"),  # a lesson has its own
            lambda units: visit.page.update(units=units),
            label="Units",
            options={label: name for name, label in UNIT_SYSTEMS.items()},
            css="bare control-units",
        )
        present = self._linked(
            toggle, lambda: settings.presentation, visit.present, label="Present", css="small presentation"
        )
        dark = self._linked(
            toggle,
            lambda: settings.theme == "dark",
            lambda on: visit.page.update(theme="dark" if on else "light"),
            label="Dark",
            css="small theme",
        )
        return box(units, present, dark, css="row tight")

    def _template(self, query: Mapping[str, str]) -> pn.Template:
        items = {
            "look": self._look(),
            "sidebar": self.sidebar,
            "main": self.main,
            "browser": self.browser.view,
        }
        template = pn.Template(_page(), items=items, design=Design)
        groups: dict[str, list[type[Page]]] = {}
        for page in pages().values():
            groups.setdefault(page.group, []).append(page)
        variables = {
            "page_css": "".join(asset(f"styles/{name}.css") for name in ("theme", "page", "menu", "handout")),
            "page_js": "".join(asset(f"scripts/{name}.js") for name in _SCRIPTS),
            "icon": asset("icon.svg"),
            "app_favicon": "data:image/svg+xml," + quote(asset("icon.svg")),
            "state": self.browser.message(),
            "theme_given": "theme" in query,
            "ungrouped": groups.pop("", []),
            "groups": groups,
        }
        for name, value in variables.items():
            template.add_variable(name, value)
        return template


def serve_visitor() -> App:
    """Build the page that the visitor's address asks for."""
    # Panel would take a link's theme=dark for its own, whose plots have no ticks.
    pn.extension("mathjax", theme="default")
    arguments = pn.state.session_args
    app = App({key: values[-1].decode("utf-8", "replace") for key, values in arguments.items() if values})
    pn.state.on_session_destroyed(lambda context: app.close())
    app.template.servable(title=TITLE)
    warm_up.page_is_sent()
    return app
