"""Fields in plain HTML, which has the labels, groups and states that Panel's widgets lack."""

from collections.abc import Callable
from html import escape
from typing import Any, Literal

import param
from panel.custom import JSComponent

from dashboard.ui.panel_internals import light
from dashboard.ui.parts import asset

Stage = Literal["typing", "left", "entered"]
"""Whether the visitor is still in a field, has left it or has pressed Enter."""

STYLES = "styles/lesson_forms.css"


class Form(JSComponent):
    """Sends the `data-field`, the stage and the text of an input in its markup."""

    markup = param.String("")
    remark = param.String("", doc="Plain text under the fields, which a screen reader announces.")
    _esm = asset("scripts/lesson_form.js")


def form(css: str, on_text: Callable[[str, Stage, str], None]) -> Form:
    def received(event: Any) -> None:
        field, stage, text = event.data
        on_text(str(field), stage, str(text))

    made = light(Form)(css_classes=["lesson-form", *css.split()], margin=0, stylesheets=[asset(STYLES)])
    made.on_msg(received)
    return made


def text_field(field: str, label: str, text: str, longest: int, attributes: str = "") -> str:
    """`label` and `attributes` are markup. Another `field` gets a new box."""
    name = escape(field)
    return (
        f'<label for="{name}">{label}</label><input type="text" id="{name}" data-field="{name}" '
        f'value="{escape(text)}" maxlength="{longest}" autocomplete="off" {attributes}>'
    )
