"""The shell: the menu of pages, the look, and the address bar. One `App` for each visitor."""

import json
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl, quote

import panel as pn
from bokeh import models
from panel.theme import Design

from dashboard.curves import MAX_BYTES
from dashboard.live import warm_up
from dashboard.model import Lead, Page, Settings
from dashboard.model.links import apply_link, shorten, write_link
from dashboard.model.quantities import UNIT_SYSTEMS
from dashboard.ui.channel import Channel
from dashboard.ui.keeper import CurveKeeper
from dashboard.ui.mailbox import Mailbox
from dashboard.ui.parts import asset, box, widget
from dashboard.ui.screen import Screen
from dashboard.views import pages

TITLE = "Magnetic QED"

_PLACE = ("tab", "lesson", "step")
"""With the page, what makes an entry of the browser's history."""


class App:
    """`notes` say what could not be used, of a link or of what the browser kept."""

    def __init__(self, query: Mapping[str, str]) -> None:
        self.settings = Settings(follow=self.follow)
        self._post = Mailbox().post
        self._pages: dict[str, Page] = {}
        self._screens: dict[str, Screen] = {}
        self._stop_watching: Callable[[], None] | None = None
        self._is_due, self._restored = False, 0
        self.sidebar, self.main = box(), box()
        self._keeper = CurveKeeper(self._post, self._count_restored, lambda note: self.notes.append(note))
        # The browser applies what is written in the first two, and asks through the third: see page.js.
        self._browser, self._kept, requests = (
            models.Spacer(name=name, visible=False) for name in ("address", "kept", "requests")
        )
        self._browser.js_on_change("tags", models.CustomJS(code="magneticQED.follow(cb_obj.tags[0])"))
        self._kept.js_on_change("tags", models.CustomJS(code="magneticQED.keep(cb_obj.tags[0])"))
        self._channel = Channel(
            requests, {"go": self.go_to, "back": self.go_back, "restore": self._keeper.restore}
        )

        self._slug, self.notes = _requested_page(query)
        self.notes += apply_link(self._page(), query)
        # Before the page is filled, since a template spells out all that it is given.
        self.template = self._template(query, models.Row(children=[self._browser, self._kept, requests]))
        self._open()

    def close(self) -> None:
        self._screens[self._slug].close()
        if self._stop_watching:
            self._stop_watching()

    def go_to(self, slug: str) -> None:
        if slug != self._slug and slug in pages():
            stays_enlarged = self.settings.presentation and self._is_enlarged()
            preset = self._page().preset
            self.close()
            self._slug, self.notes = slug, []
            if preset:  # pages differ in which of its fields they take
                self.settings.b = self._page().field_of(preset)
            self._enlarge(stays_enlarged)
            self._open()

    def follow(self, lead: Lead) -> None:
        stays_enlarged, b = self.settings.presentation and self._is_enlarged(), self.settings.b
        self.close()
        self._slug, self.notes = lead.page, []
        self._page().arrive(replace(lead, values={"b": b, **lead.values}))
        self._enlarge(stays_enlarged)
        self._open()

    def go_back(self, link: str) -> None:
        """To an address of the history. The look stays as it is now."""
        query = {key: text for key, text in parse_qsl(link[1:]) if key not in ("theme", "presentation")}
        self.close()
        self._slug, self.notes = _requested_page(query)
        for options in self._page().plot_options.values():
            options.reset()
        self.notes += apply_link(self._page(), query)
        self._open()

    def _page(self) -> Page:
        if self._slug not in self._pages:
            page = self._pages[self._slug] = pages()[self._slug](self.settings)
            for options in page.plot_options.values():
                options.param.watch(lambda *_: self._tell_browser(), list(options.param))
        return self._pages[self._slug]

    def _open(self) -> None:
        page = self._page()
        if self._slug not in self._screens:
            self._screens[self._slug] = pkgutil.resolve_name(page.screen)(page)
        screen = self._screens[self._slug]
        screen.open()
        self.sidebar.objects, self.main.objects = [screen.sidebar], [screen.main]
        self._stop_watching = page.watch(self._tell_browser)
        self._browser.tags = [self._browser_state()]
        self._tell_browser()

    def _is_enlarged(self) -> bool:
        page = self._page()
        shown = [view.__name__ for view in page.open_tab.views] if page.tabs else page.plot_options
        return any(page.plot_options[name].enlarged for name in shown)

    def _enlarge(self, on: bool) -> None:
        """The main plot of a page of tabs. A lesson's question must stay in view."""
        page = self._page()
        for name, options in page.plot_options.items():
            options.enlarged = bool(on and page.tabs and name == page.open_tab.main.__name__)

    def _browser_state(self) -> str:
        page = self._page()
        return json.dumps(
            {
                "link": write_link(page),
                "page": page.slug,
                "place": repr([page.slug, *(page.value(name) for name in _PLACE if name in page.parameters)]),
                "title": f"{page.title} · {TITLE}",
                "theme": self.settings.theme,
                "presentation": self.settings.presentation,
                "enlarged": self._is_enlarged(),
                "notes": self.notes,
                "restored": self._restored,
            }
        )

    def _count_restored(self) -> None:
        self._restored += 1
        self._tell_browser()

    def _tell_browser(self) -> None:
        if not self._is_due:
            self._is_due = True
            self._post(self._send)

    def _send(self) -> None:
        changes, self._is_due = self._keeper.changes(self._page()), False
        self._browser.tags = [self._browser_state()]
        if changes:
            self._kept.tags = [json.dumps(changes)]

    def _linked(self, kind: Any, name: str, values: tuple[Any, Any] | None = None, **options: Any) -> Any:
        """A widget for one of the settings. A toggle has its `values` for off and on."""

        def shown() -> Any:
            return getattr(self.settings, name) == values[1] if values else getattr(self.settings, name)

        made = widget(kind, value=shown(), **options)
        made.param.watch(
            lambda event: setattr(self.settings, name, values[event.new] if values else event.new), "value"
        )
        self.settings.param.watch(lambda _: setattr(made, "value", shown()), name)
        return made

    def _look(self) -> pn.Column:
        systems, toggle = {label: name for name, label in UNIT_SYSTEMS.items()}, pn.widgets.Toggle
        units = self._linked(
            pn.widgets.Select, "units", label="Units", options=systems, css="bare control-units"
        )
        present = self._linked(
            toggle, "presentation", (False, True), label="Present", css="small presentation"
        )
        present.param.watch(lambda event: self._enlarge(event.new), "value")
        dark = self._linked(toggle, "theme", ("light", "dark"), label="Dark", css="small theme")
        return box(units, present, dark, css="row tight")

    def _template(self, query: Mapping[str, str], hidden: models.Row) -> pn.Template:
        items = {
            "look": self._look(),
            "sidebar": self.sidebar,
            "main": self.main,
            "browser": pn.pane.Bokeh(hidden),
        }
        template = pn.Template(asset("page.html"), items=items, design=Design)
        groups: dict[str, list[type[Page]]] = {}
        for page in pages().values():
            groups.setdefault(page.group, []).append(page)
        variables = {
            "page_css": asset("styles/page.css") + asset("styles/menu.css"),
            "page_js": "".join(asset(f"scripts/{name}.js") for name in ("page", "menu", "files", "kept")),
            "most_bytes": MAX_BYTES,
            "icon": asset("icon.svg"),
            "app_favicon": "data:image/svg+xml," + quote(asset("icon.svg")),
            "state": self._browser_state(),
            "theme_given": "theme" in query,
            "is_bare": not query,
            "ungrouped": groups.pop("", []),
            "groups": groups,
        }
        for name, value in variables.items():
            template.add_variable(name, value)
        return template


def _requested_page(query: Mapping[str, str]) -> tuple[str, list[str]]:
    first = next(iter(pages()))
    slug = query.get("page", first)
    if slug in pages():
        return slug, []
    return first, [f"There is no page “{shorten(slug)}”. The pages are: {', '.join(pages())}."]


def serve_visitor() -> App:
    """Build the page that the visitor's address asks for."""
    pn.extension("mathjax")
    arguments = pn.state.session_args
    app = App({key: values[-1].decode("utf-8", "replace") for key, values in arguments.items() if values})
    pn.state.on_session_destroyed(lambda context: app.close())
    app.template.servable(title=TITLE)
    warm_up.page_is_sent()
    return app
