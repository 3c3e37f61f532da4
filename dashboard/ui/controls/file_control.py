"""The control that takes a visitor's distribution from a file, or from pasted text."""

from functools import partial
from typing import Any

import panel as pn

from dashboard.curves import MAX_BYTES
from dashboard.live.workers import Failure, run_once
from dashboard.model.distribution import Distribution, read_distribution
from dashboard.model.links import shorten
from dashboard.ui.controls.control import Control
from dashboard.ui.drawers.dropper import Dropper
from dashboard.ui.mailbox import Mailbox
from dashboard.ui.parts import box, button, hint, html, mark, paragraphs, widget

_NOT_IN_LINKS = "This tab keeps it, but a link cannot carry it: send the file too."


class FileControl(Control):
    """It is large, so it hides where it cannot apply. A file that is refused leaves the last one in use."""

    def _make_widgets(self) -> list[Any]:
        self._post, self._newest = Mailbox().post, object()
        self._dropper, self._slot = Dropper(self._read, self._refuse), box(css="dropper-room")
        # One more than the limit, so that too long a text is refused and not cut.
        self._pasted = widget(
            pn.widgets.TextAreaInput,
            label="Or paste a table",
            max_length=MAX_BYTES + 1,
            placeholder="p_z (mc), dN/dp\n-1, 0\n0, 5\n3, 0",
        )
        self._refusal, self._in_use = html(css="notes refusal hidden"), hint("")
        self._remove = button("Remove", partial(self._take, None), css="small")
        use = button(
            "Use pasted table", lambda: self._read("pasted", self._pasted.value_input or ""), css="small"
        )
        buttons = box(use, self._remove, css="row tight")
        self._all = box(self._in_use, self._refusal, self._slot, self._pasted, buttons, css="control loader")
        return [self._all]

    def show(self, why_disabled: str) -> None:
        mark(self._all, "hidden", bool(why_disabled))
        if not (why_disabled or self._slot.objects):
            # It comes later: while its script loads the browser draws none of the menus.
            self._post(partial(setattr, self._slot, "objects", [self._dropper.view]))
        super().show("")

    def forget(self) -> None:
        self._say_refusal("")
        super().forget()

    def _show_value(self, value: Distribution | None) -> None:
        lines = (
            [f"“{value.name}”, {value.pz.size:,} points. {_NOT_IN_LINKS}"] if value else [self.parameter.doc]
        )
        self._in_use.object = paragraphs(lines, role="status")
        mark(self._remove, "hidden", value is None)

    def _explanation(self) -> str:
        return ""

    def _read(self, name: str, content: bytes | str) -> None:
        request = self._newest = object()

        def done(found: Distribution | Failure) -> None:
            if request is not self._newest:
                return
            if isinstance(found, Failure):
                self._refuse(name, found.message)
            else:
                self._take(found)

        run_once(self._post, partial(read_distribution, name, content), done)

    def _take(self, distribution: Distribution | None) -> None:
        self._say_refusal("")
        self._set(distribution)

    def _refuse(self, name: str, reason: str) -> None:
        self._say_refusal(f"“{shorten(name)}” was not used. {reason}")

    def _say_refusal(self, text: str) -> None:
        self._refusal.object = paragraphs(filter(None, [text]), role="alert")
        mark(self._refusal, "hidden", not text)
