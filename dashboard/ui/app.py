"""The shell: the menu of pages, the look, and the address bar. One `App` for each visitor."""

import json
import pkgutil
from collections.abc import Callable, Mapping
from urllib.parse import quote

import panel as pn
from bokeh import models

from dashboard.curves import MAX_BYTES
from dashboard.model import Page, Settings
from dashboard.model.links import apply_link, shorten, write_link
from dashboard.ui.mailbox import Mailbox
from dashboard.ui.parts import asset, box, html, paragraphs, widget
from dashboard.ui.screen import Screen
from dashboard.views import pages

TITLE = "Magnetic QED"


class App:
    def __init__(self, query: Mapping[str, str]) -> None:
        self.settings = Settings()
        self._post = Mailbox().post
        self._pages: dict[str, Page] = {}
        self._screens: dict[str, Screen] = {}
        self._stop_watching: Callable[[], None] | None = None
        self.sidebar, self.main = box(), box()
        # The browser applies what is written here: see assets/scripts/page.js.
        self._browser = models.Spacer(name="address", visible=False)
        self._browser.js_on_change("tags", models.CustomJS(code="magneticQED.follow(cb_obj.tags[0])"))

        self._slug, notes = _requested_page(query)
        notes += apply_link(self._page(), query)
        self._notes = html(paragraphs(notes), css="notes link-notes")
        self.menu = self._menu()
        # Before the page is filled, since a template spells out all that it is given.
        self.template = self._template(theme_given="theme" in query)
        self._open()

    def close(self) -> None:
        self._screens[self._slug].close()
        if self._stop_watching:
            self._stop_watching()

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
        self.sidebar.objects, self.main.objects = [screen.sidebar], [self._notes, screen.main]
        self._stop_watching = page.watch(self._tell_browser)
        self._browser.tags = [self._browser_state()]

    def _go_to(self, slug: str) -> None:
        with pn.io.hold():
            self.close()
            self._slug, self._notes.object = slug, ""
            self._open()

    def _browser_state(self) -> str:
        page = self._page()
        state = {"link": write_link(page), "title": f"{page.title} · {TITLE}"}
        return json.dumps(state | {"theme": self.settings.theme, "presentation": self.settings.presentation})

    def _tell_browser(self) -> None:
        self._post(lambda: self._browser.update(tags=[self._browser_state()]))

    def _menu(self) -> pn.Column:
        """A row of buttons, and a list for a narrow screen: the style sheet shows one of them."""
        options = {page.title: slug for slug, page in pages().items()}
        row = widget(pn.widgets.RadioButtonGroup, options=options, value=self._slug, css="menu")
        listed = widget(
            pn.widgets.Select, label="Page", options=options, value=self._slug, css="bare short-menu"
        )
        row.link(listed, value="value", bidirectional=True)
        row.param.watch(lambda event: self._go_to(event.new), "value")
        return box(row, listed)

    def _toggle(self, label: str, name: str, off: object, on: object) -> pn.widgets.Toggle:
        toggle = widget(
            pn.widgets.Toggle, label=label, value=getattr(self.settings, name) == on, css=f"small {name}"
        )
        toggle.param.watch(lambda event: setattr(self.settings, name, on if event.new else off), "value")
        self.settings.param.watch(lambda event: setattr(toggle, "value", event.new == on), name)
        return toggle

    def _template(self, theme_given: bool) -> pn.Template:
        dark = self._toggle("Dark", "theme", "light", "dark")
        look = box(self._toggle("Present", "presentation", False, True), dark, css="row")
        template = pn.Template(
            asset("page.html"),
            items={
                "menu": self.menu,
                "look": look,
                "sidebar": self.sidebar,
                "main": self.main,
                "browser": pn.pane.Bokeh(self._browser),
            },
        )
        variables = {
            "page_css": asset("styles/page.css"),
            "page_js": asset("scripts/page.js") + asset("scripts/files.js"),
            "most_bytes": MAX_BYTES,
            "icon": asset("icon.svg"),
            "app_favicon": "data:image/svg+xml," + quote(asset("icon.svg")),
            "state": self._browser_state(),
            "theme_given": theme_given,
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
    return app
