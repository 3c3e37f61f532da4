"""A panel that opens over the sidebar, so that its plot stays in view."""

from collections.abc import Callable
from typing import Any, Protocol

import panel as pn

from dashboard.model import Settings
from dashboard.ui.parts import box, button, html, mark, widget
from dashboard.ui.typesetting import typeset


class Content(Protocol):
    """One that computes has a method `stop` too, for when the drawer closes."""

    view: pn.Column

    def show(self) -> None:
        """Bring the widgets up to date."""


class Drawer:
    """`toggle` opens it and `view` holds it. The content is made when first needed. One is open at a time."""

    def __init__(self, settings: Settings, label: str, make_content: Callable[[], Content]) -> None:
        self._settings, self._make_content = settings, make_content
        self._content: Content | None = None
        self._watcher: Any = None
        self._heading = html(css="title")
        self.toggle = widget(pn.widgets.Toggle, label=label, css="small opens", visible=False)
        self.view = box(css=f"drawer {label.lower()} hidden")
        self.toggle.param.watch(lambda event: self._open() if event.new else self.close(), "value")

    def refresh(self, plot_title: str | None = None) -> None:
        if plot_title:
            self._heading.object = f"<h2>{self.toggle.label}: {typeset(plot_title)}</h2>"
        if self._content and self.toggle.value:
            self._content.show()

    def open(self) -> Any:
        """Returns its content."""
        self.toggle.value = True
        return self._content

    def close(self) -> None:
        self.toggle.value = False
        mark(self.view, "hidden", True)
        if self._watcher:
            self._settings.param.unwatch(self._watcher)
        self._watcher = None
        if stop := getattr(self._content, "stop", None):
            stop()

    def _open(self) -> None:
        self._settings.open_drawer = id(self)
        self._watcher = self._settings.param.watch(lambda _: self.close(), "open_drawer")
        if self._content is None:
            self._content = self._make_content()
            head = box(self._heading, button("Close", self.close, css="small"), css="row head tight")
            self.refresh()  # a menu that changes before the browser has drawn it stays empty
            self.view.objects = [head, self._content.view]
        else:
            self.refresh()
        mark(self.view, "hidden", False)
