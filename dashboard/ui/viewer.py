"""A page with its controls, as a component of anyone's Panel app."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import panel as pn
import param

from dashboard.model.links import write_link
from dashboard.model.lists import Listed
from dashboard.ui.panel_internals import PerVisitor
from dashboard.ui.parts import COMPONENT_SCRIPTS, asset, box, html, mark
from dashboard.ui.screen import PageScreen
from dashboard.views.by_name import page_from, set_parameters

_NO_SERVER = "<p>A Viewer needs a Panel server. In a notebook, use <code>dashboard.notebook.show</code>.</p>"


class Viewer(pn.viewable.Viewer):
    """A page with its controls, for a Panel app of your own. It computes only while it is on a page.

    It takes the width that it is given, and puts the controls above the plots when that is small. One that is
    made once and served to several visitors shares its values among them, as any widget does.

    Parameters
    ----------
    page_or_link : str
        A page's name, or a link.
    **parameters : dict
        The keys of links, as `dashboard.notebook.plot` takes them.

    Attributes
    ----------
    link : str
        What is on show now. It is a Param parameter, so other parts of the app can follow it.

    Examples
    --------
    >>> from dashboard import Viewer
    >>> viewer = Viewer("compton", b=1, theta=30)
    >>> viewer.update(theta=[10, 45])
    >>> viewer.value("theta")
    (10.0, 45.0)
    """

    link = param.String(constant=True, doc="What is on show now, as `dashboard.notebook.plot` takes it.")

    def __init__(self, page_or_link: str = "compton", **parameters: object) -> None:
        page = self._page = page_from(page_or_link, parameters)
        if not page.tabs:
            raise ValueError(f"the page {page.slug} needs the whole window, so a Viewer cannot show it")
        super().__init__(link=write_link(page))
        pn.extension("mathjax")
        page.watch(self._note_link)
        page.watch_options(self._note_link)
        self._view = pn.Column(PerVisitor(self._shown), sizing_mode="stretch_width")

    def __panel__(self) -> pn.Column:
        return self._view

    def value(self, name: str) -> Any:
        """The value of the parameter `name`, in natural units or degrees. That of a list is a tuple."""
        value = self._page.value(name)
        return value.values if isinstance(value, Listed) else value

    def update(self, **parameters: object) -> None:
        """Set parameters, as the constructor takes them. If one cannot be used, none is set."""
        page_from(self.link, parameters)
        set_parameters(self._page, parameters)

    def _note_link(self) -> None:
        with param.edit_constant(self):
            self.link = write_link(self._page)

    @contextmanager
    def _shown(self, has_server: bool) -> Iterator[pn.viewable.Viewable]:
        if not has_server:
            yield pn.pane.HTML(_NO_SERVER)
            return
        screen, settings = PageScreen(self._page), self._page.settings
        view = box(_scripts(), box(screen.sidebar, css="aside"), box(screen.main, css="shown"), css="viewer")
        view.stylesheets = [*view.stylesheets, asset("styles/theme.css"), asset("styles/viewer.css")]

        def follow_theme(*_: object) -> None:
            mark(view, "dark", settings.theme == "dark")

        watcher = settings.param.watch(follow_theme, "theme")
        follow_theme()
        screen.active = True
        try:
            yield view
        finally:
            screen.active = False
            settings.param.unwatch(watcher)


def _scripts() -> pn.pane.HTML:
    """The page's, once for all viewers, and of those only what leaves the rest of the app alone."""
    code = "".join(asset(f"scripts/{name}.js") for name in COMPONENT_SCRIPTS) + "magneticQED.embed()"
    return html(f"<script>if (!window.magneticQED) {{{code}}}</script>", css="scripts")
