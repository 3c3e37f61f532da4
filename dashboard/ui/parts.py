"""The small pieces that every component is made of."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any, TypeVar

import panel as pn

from dashboard.live.active import Active
from dashboard.model import Page
from dashboard.model.links import shorten
from dashboard.ui.panel_internals import light
from dashboard.ui.typesetting import typeset

Widget = TypeVar("Widget", bound=pn.widgets.Widget)

COMPONENT_SCRIPTS = (
    "page",
    "files",
    "components",
    "announcing",
    "names",
    "focus",
    "figures",
    "readings",
    "reader",
)
"""Those in `assets/scripts/` that the components need wherever they stand, in the order of their use."""


class Component(Active, pn.viewable.Viewer):
    """Its `view` follows the state while it is `active`."""

    view: Any

    def __panel__(self) -> Any:
        return self.view


@cache
def asset(path: str) -> str:
    return (files("assets") / path).read_text("utf-8")


def box(*children: Any, css: str = "") -> pn.Column:
    """A container that `assets/styles/layout.css` lays out by its classes."""
    return light(pn.Column)(
        *children, css_classes=css.split(), margin=0, stylesheets=[asset("styles/layout.css")]
    )


def html(markup: str = "", *, css: str, math: bool = False) -> pn.pane.HTML:
    """A pane styled by `assets/styles/text.css`. Whatever a user wrote goes through `typeset` first, and
    never into a pane with `math`."""
    return light(pn.pane.HTML)(
        markup,
        css_classes=css.split(),
        margin=0,
        disable_math=not math,
        stylesheets=[asset("styles/text.css")],
    )


def number_text(value: float, digits: int) -> str:
    """For a box, which has little room: 4.41e12."""
    return re.sub(r"e\+?(-?)0?", r"e\1", f"{value:.{digits}g}")


def paragraphs(texts: Iterable[str], role: str = "note") -> str:
    return "".join(f'<p role="{role}">{typeset(text)}</p>' for text in texts)


def group(heading: str) -> pn.pane.HTML:
    return html(f"<h2>{escape(heading)}</h2>", css="group")


def hint(text: str) -> pn.pane.HTML:
    """The line under a control that explains it."""
    return html(typeset(text), css="hint")


def widget(kind: Callable[..., Widget], *, css: str = "", **options: Any) -> Widget:
    """A widget styled by `assets/styles/widgets.css`."""
    return light(kind)(
        css_classes=css.split(), margin=0, width=None, stylesheets=[asset("styles/widgets.css")], **options
    )


def button(label: str, action: Callable[[], object], *, css: str = "") -> pn.widgets.Button:
    return widget(pn.widgets.Button, label=label, on_click=lambda _: action(), css=css)


def mark(component: pn.viewable.Layoutable, css: str, on: bool) -> None:
    """Give a component a CSS class, or take it away."""
    if (css in component.css_classes) != on:
        component.css_classes = [name for name in component.css_classes if name != css] + [css] * on


def offer(tool: pn.widgets.Widget, applies: bool, *, keep_room: bool) -> None:
    """Hide a tool that does not apply. With `keep_room` it is only greyed out, so that nothing moves."""
    visible = applies or (keep_room and tool.visible)
    if (tool.visible, tool.disabled) != (visible, not applies):  # even an idle update is slow
        tool.param.update(visible=visible, disabled=not applies)


def say(line: pn.pane.HTML, text: str, *, error: bool = False, tip: bool = False) -> None:
    """Put another text in a `hint`. A `tip` shows at the foot of the sidebar, while its control is in use."""
    line.object = typeset(text)
    mark(line, "tip", tip)
    mark(line, "error", error)


def not_used(typed: str, error: ValueError) -> str:
    return f"“{shorten(typed)}” was not used: {error}."


class Follower(Component):
    """Calls `_show` at the start, and then on every change of its page."""

    def __init__(self, page: Page) -> None:
        super().__init__()
        self._page = page

    def _start(self) -> None:
        self._at_end(self._page.watch(self._show))
        self._show()

    def _show(self) -> None:
        raise NotImplementedError


class Inputs:
    """Makes widgets that call back when the visitor changes them, and not when we do, within `showing`."""

    def __init__(self) -> None:
        self._is_showing = False

    def make(self, kind: Callable[..., Widget], on_change: Callable[[Any], object], **options: Any) -> Widget:
        made = widget(kind, **options)
        made.param.watch(lambda event: None if self._is_showing else on_change(event.new), "value")
        return made

    @contextmanager
    def showing(self) -> Iterator[None]:
        before, self._is_showing = self._is_showing, True
        try:
            yield
        finally:
            self._is_showing = before


class Tick:
    """A check box. Unlike Panel's, it can be clicked on its label, and has a name for screen readers."""

    def __init__(self, label: str, on_change: Callable[[bool], object]) -> None:
        self._inputs = Inputs()
        self.view = self._inputs.make(
            pn.widgets.CheckBoxGroup, lambda ticked: on_change(bool(ticked)), options=[label]
        )

    def show(self, on: bool) -> None:
        with self._inputs.showing():
            self.view.value = list(self.view.options) if on else []
