"""The window in which a visitor takes curves from a paper or a picture."""

import base64
from collections.abc import Callable
from typing import Any

import param
from panel.custom import JSComponent

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.paper import Paper
from dashboard.comparing.taking import Taking
from dashboard.model.links import shorten
from dashboard.tracing import Box
from dashboard.ui.drawers import paper_drawing, paper_forms
from dashboard.ui.panel_internals import light, tell_script
from dashboard.ui.parts import asset, box, button, mark

_SECTIONS = ("head", "pages", "image", "overlay", "axes", "ranges", "curves", "foot")


class PaperWindow(JSComponent):
    """A modal dialog of escaped markup, in sections so that a change of one leaves the others alone. It sends
    the `data-do` and `data-value` of what is clicked or typed in, and the places of clicks and drags."""

    is_open = param.Boolean(False)
    head, pages, image, overlay, axes, ranges, curves, foot = (param.String("") for _ in _SECTIONS)
    _esm = asset("scripts/taking.js")


class PaperDialog:
    """The window is made with the first file. It shows only while its drawer does."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._paper: Paper | None = None
        self._window: PaperWindow | None = None
        self._is_wanted = self._may_show = False
        self._image: tuple[bytes | None, str] = None, ""
        self._again = button("", self._reopen, css="small hidden")
        self.view = box(self._again)

    def open(self, name: str, content: bytes) -> None:
        if self._window is None:
            sheets = [asset("styles/taking.css")]
            self._window = light(PaperWindow)(margin=0, stylesheets=sheets)
            self._window.on_msg(self._received)
            self.view.append(self._window)
        paper = self._paper = Paper(name, content, self._comparison.live.post)
        paper.param.watch(lambda *_: self._follow(paper), "busy")
        self._reopen()

    def show(self) -> None:
        if not self._may_show:
            self._may_show = True
            self._draw()

    def stop(self) -> None:
        self._may_show = self._is_wanted = False
        if not self._comparison.live.active:  # or a visitor could leave a paper on every page
            self._paper = None
        self._draw()

    def _reopen(self) -> None:
        self._is_wanted = True
        self._draw()

    def _follow(self, paper: Paper) -> None:
        if paper is self._paper and paper.failure and not paper.count:
            self._paper = None
            self._comparison.refuse(paper.file_name, paper.failure)
        self._draw()

    def _draw(self) -> None:
        paper = self._paper
        mark(self._again, "hidden", not paper)
        if self._window is None:
            return
        if paper is None:
            self._window.param.update(dict.fromkeys(_SECTIONS, ""), is_open=False)
            return
        self._again.label = f"Back to {shorten(paper.file_name, 28)}"
        shown = paper.taking or paper.page
        if shown and shown.image is not self._image[0]:
            self._image = shown.image, f'<img alt="The original" src="{_address(shown.image)}">'
        self._window.param.update(
            paper_forms.sections(paper, self._comparison),
            image=self._image[1] if shown else "",
            overlay=paper_drawing.overlay(paper),
            is_open=self._is_wanted and self._may_show,
        )

    def _received(self, event: Any) -> None:
        action, *arguments = event.data
        if paper := self._paper:
            actions = self._on_paper(paper) | (self._on_panel(paper.taking) if paper.taking else {})
            if action in actions:  # or else it was meant for a view that has gone
                actions[action](*arguments)
        self._draw()

    def _on_paper(self, paper: Paper) -> dict[str, Callable[..., object]]:
        return {
            "close": lambda *_: setattr(self, "_is_wanted", False),
            "thumbnails": lambda numbers: paper.thumbnails(numbers, self._send_thumbnails),
            "all pages": lambda _: paper.show_all_pages(),
            "page": lambda number: paper.open_page(int(number)),
            "whole page": lambda _: paper.show_page(),
            "panel": lambda index: paper.open_panel(int(index)),
            "frame": lambda *sides: paper.open_region(Box(*sides)),
        }

    def _on_panel(self, taking: Taking) -> dict[str, Callable[..., object]]:
        """A tick is named as in "x0", and a piece by its trace and its place in that."""
        axes, panel = taking.axes, taking.panel

        def type_tick(tick: str, text: str) -> None:
            axes[tick[0]].texts[int(tick[1])] = text

        def tick_curve(trace: str, on: bool) -> None:
            taking.ticked[int(trace)] = on

        return {
            "by hand": lambda which: taking.take_scale(which, None),
            "as read": lambda which: taking.take_scale(which, getattr(panel, which)),
            "y option": lambda index: taking.take_scale("y", panel.y_options[int(index)]),
            "await": lambda tick: taking.await_tick(tick[0], int(tick[1])),
            "tick": taking.place_tick,
            "value": type_tick,
            "scale": lambda which, scale: setattr(axes[which], "log", scale == "log"),
            "unit": lambda which, unit: setattr(axes[which], "unit", unit),
            "take": tick_curve,
            "name": lambda trace, name: taking.rename(int(trace), name),
            "piece": lambda piece: taking.switch_piece(*map(int, piece.split())),
            "erase": lambda *sides: taking.drop_within(Box(*sides)),
            "bring back": lambda _: taking.bring_back(),
            "add": lambda _: self._add(taking),
        }

    def _add(self, taking: Taking) -> None:
        if self._paper and self._is_wanted and not taking.why_not_ready():
            self._is_wanted = False
            self._comparison.load(self._paper.source_name, taking.as_text(), **taking.chosen_units())

    def _send_thumbnails(self, images: dict[int, bytes]) -> None:
        assert self._window
        tell_script(self._window, [[number, _address(image)] for number, image in images.items()])


def _address(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}" if png else ""
