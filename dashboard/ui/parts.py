"""The small pieces that every component is made of."""

from collections.abc import Callable, Iterable
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any, TypeVar

import panel as pn

Widget = TypeVar("Widget", bound=pn.widgets.Widget)


@cache
def asset(path: str) -> str:
    return (files("assets") / path).read_text("utf-8")


def box(*children: Any, css: str = "") -> pn.Column:
    """A container that `assets/styles/layout.css` lays out by its classes."""
    return pn.Column(*children, css_classes=css.split(), margin=0, stylesheets=[asset("styles/layout.css")])


def html(markup: str = "", *, css: str, math: bool = False) -> pn.pane.HTML:
    """A pane styled by `assets/styles/text.css`. Whatever a user wrote goes through `escape` first, and
    never into a pane with `math`."""
    return pn.pane.HTML(
        markup,
        css_classes=css.split(),
        margin=0,
        disable_math=not math,
        stylesheets=[asset("styles/text.css")],
    )


def paragraphs(texts: Iterable[str], role: str = "note") -> str:
    return "".join(f'<p role="{role}">{escape(text)}</p>' for text in texts)


def group(heading: str) -> pn.pane.HTML:
    return html(f"<h2>{escape(heading)}</h2>", css="group")


def hint(text: str) -> pn.pane.HTML:
    """The line under a control that explains it."""
    return html(escape(text), css="hint")


def widget(kind: Callable[..., Widget], *, css: str = "", **options: Any) -> Widget:
    """A widget styled by `assets/styles/widgets.css`."""
    return kind(
        css_classes=css.split(), margin=0, width=None, stylesheets=[asset("styles/widgets.css")], **options
    )


def button(label: str, action: Callable[[], object], *, css: str = "") -> pn.widgets.Button:
    return widget(pn.widgets.Button, label=label, on_click=lambda _: action(), css=css)


def mark(component: pn.viewable.Layoutable, css: str, on: bool) -> None:
    """Give a component a CSS class, or take it away."""
    if (css in component.css_classes) != on:
        component.css_classes = [name for name in component.css_classes if name != css] + [css] * on


def dimmable(*children: Any, css: str = "") -> pn.Column:
    """A box that the browser dims once it has had the tag "busy" for long enough to notice.

    A change of class or style would have every plot laid out or painted again, on each step of a slider.
    """
    made = box(*children, css=css)
    made.jscallback(tags="magneticQED.dim(cb_obj)")
    return made
